/* What is kept of a Stock Synthesis report, for its case, its rows and its equations.
 *
 * A place is a mas_cell of the case. Its ages start at 0. A population is the morphs of one growth
 * pattern, settlement and platoon, so that a morph is a population and a sex. `fleet` is a position
 * among the case's gears, in which the fleets that fish come first. The years include those of the
 * forecast, and three more follow them: see mas_ss3_period. */
#ifndef MASORACLE_SS3_H
#define MASORACLE_SS3_H

#include "audit/program.h"
#include "readers/ss3/text.h"

/* They follow the years as mas_period does. */
typedef enum {
    MAS_SS3_BENCHMARK, /* the means that the reference points use */
    MAS_SS3_VIRGIN,
    MAS_SS3_INITIAL,
    MAS_SS3_PERIODS
} mas_ss3_period;

/* A number as printed. `line` is NULL, and the value NaN, where the file has none. */
typedef struct {
    double value;
    const mas_ss3_line *line;
    size_t column;
    double error; /* of its rounding */
} mas_ss3_value;

/* Tables at age. Those of a fleet have no area. */
typedef enum {
    MAS_SS3_NUMBERS,
    MAS_SS3_MID_NUMBERS,
    MAS_SS3_BIOMASS,
    MAS_SS3_Z,           /* per year */
    MAS_SS3_M,           /* per year */
    MAS_SS3_WEIGHT,      /* at the start of the season */
    MAS_SS3_FECUNDITY,   /* maturity × eggs or weight; of females, in any season */
    MAS_SS3_SELECTIVITY, /* Asel2 */
    MAS_SS3_GEAR_WEIGHT, /* bodywt */
    MAS_SS3_F_AT_AGE,
    MAS_SS3_DEAD_CATCH, /* CATCH_AT_AGE */
    MAS_SS3_DEAD,       /* this and the next three are from DISCARD_AT_AGE */
    MAS_SS3_SELECTED,
    MAS_SS3_RETAINED,
    MAS_SS3_DISCARDED,
    MAS_SS3_MOVEMENT, /* from `area` to the area that `fleet` holds; the same in every year */
    MAS_SS3_AGE_TABLES
} mas_ss3_age_table;

/* A row of such a table. Rows that hold for several years or places are shared. */
typedef struct {
    const mas_ss3_line *line;
    size_t column; /* of age 0 */
    struct {
        double value, error;
    } ages[];
} mas_ss3_ages;

/* Columns of TIME_SERIES, by year and season: the first four by area, and the rest by fleet. */
typedef enum {
    MAS_SS3_TOTAL_BIOMASS,
    MAS_SS3_SUMMARY_BIOMASS,
    MAS_SS3_SPAWNING_OUTPUT,
    MAS_SS3_AREA_RECRUITS,
    MAS_SS3_F, /* per year; under Pope's method, the season's harvest rate */
    MAS_SS3_OBSERVED_CATCH,
    MAS_SS3_SELECTED_BIOMASS,
    MAS_SS3_DEAD_BIOMASS,
    MAS_SS3_RETAINED_BIOMASS,
    MAS_SS3_SELECTED_NUMBERS,
    MAS_SS3_DEAD_NUMBERS,
    MAS_SS3_RETAINED_NUMBERS,
    MAS_SS3_SERIES
} mas_ss3_series;

/* Columns of SPAWN_RECRUIT, in their order after the year. */
typedef enum {
    MAS_SS3_SPAWNERS,
    MAS_SS3_CURVE_RECRUITS,
    MAS_SS3_REGIME_RECRUITS,
    MAS_SS3_ADJUSTED_RECRUITS,
    MAS_SS3_RECRUITS,
    MAS_SS3_DEVIATION,
    MAS_SS3_BIAS_SHARE,
    MAS_SS3_RECRUIT_COLUMNS
} mas_ss3_recruit_column;

typedef struct {
    mas_ss3_value columns[MAS_SS3_RECRUIT_COLUMNS];
    const char *era; /* like "Main"; NULL if the year has no row */
} mas_ss3_recruit_row;

/* Each value is NaN where the file does not give it. */
typedef struct {
    int function; /* SS3's number of the curve; 0 if it is not known */
    double r0, s0, steepness, third_parameter, sigma;
    double ramp[5];             /* four years, and the largest bias adjustment */
    int deviation_method;       /* 0 if it is not known */
    bool initial_from_curve;    /* the initial equilibrium's recruits may be other than R0 */
    bool initial_known;         /* the file says which */
    mas_ss3_recruit_row *years; /* with the periods */
    mas_ss3_recruit_row *early; /* by the age that they have in the first year */
} mas_ss3_recruitment;

typedef struct {
    int number; /* SS3's, from 1 */
    const char *name;
    int type; /* 1 catch, 2 bycatch, 3 survey, 4 predator; 0 if it is not known */
    size_t area;
    bool area_known;
    double timing;      /* -1 for the whole season; NaN if it is not known */
    int catch_units;    /* 1 biomass, 2 numbers; 0 if they are not known */
    bool discards;      /* it does not keep all that it selects */
    bool releases_live; /* nor kill it all */
    /* For a survey in the case; NaN for 0.5 and 1. */
    double survey_time, catchability;
} mas_ss3_fleet;

typedef struct {
    int pattern, settlement, platoon; /* SS3's numbers */
    size_t season, age, lag;          /* at settlement, and its years after spawning */
    double delay;                     /* within that season, in years; NaN if it is not known */
} mas_ss3_population;

typedef struct {
    mas_ss3_text text;
    mas_reading *reading; /* only while the file is being read */
    const char *version;  /* like "3.30.22.1" */
    int release;          /* like 33022; 32400 for any 3.24 */

    int first_year;
    size_t years, history; /* with and without the forecast */
    size_t seasons, areas, sexes, ages;
    size_t population_count, fleet_count, gear_count;
    mas_ss3_population *populations;
    mas_ss3_fleet *fleets;
    size_t morph_count;
    mas_cell *morphs;  /* the population and sex of each of SS3's numbers, less 1 */
    double *durations; /* by season, in years; NaN if they are not known */
    size_t spawning_season;
    double spawning_time; /* after that season's start, in years */
    double female_share;  /* by which spawning output is multiplied; nearly always 1 */
    int summary_age;      /* -1 if it is not known */
    bool pope;

    /* What PARAMETERS shows. The equations that it would change are not checked. */
    bool m_varies, movement_varies, curve_varies, shares_vary, has_regime, has_cycle, changes_sex;

    /* Which of two rules the file's numbers follow. */
    bool years_move_by_new_age, equilibria_move_by_new_age;
    bool years_count_age_0, equilibria_count_age_0, forecast_counts_age_0;
    bool f_at_age_is_dead;

    struct {
        mas_cell stride;
        const mas_ss3_ages **rows; /* NULL if the file has none */
    } tables[MAS_SS3_AGE_TABLES];
    mas_ss3_value *series[MAS_SS3_SERIES];
    mas_ss3_recruitment recruitment;
    void *more; /* what mas_ss3_read_more keeps */
} mas_ss3;

static inline const mas_ss3 *mas_ss3_of(const mas_auditor *audit)
{
    return mas_program_data(audit);
}

static inline mas_cell mas_ss3_in(const mas_ss3 *ss3, mas_cell at, mas_ss3_period period)
{
    at.year = ss3->years + period;
    return at;
}

/* values.c */

/* The position of a year as the file numbers it, periods included; or MAS_NOWHERE. */
size_t mas_ss3_year_position(const mas_ss3 *ss3, int year);

/* That of SS3's fleet number among the gears; or MAS_NOWHERE. */
size_t mas_ss3_gear_position(const mas_ss3 *ss3, int number);

/* NULL if the file has none. Both equilibria have the first year's inputs unless it prints theirs,
 * and a forecast has those that never varied. The benchmark has only its own, but for an M or
 * movement that is printed with no year. */
const mas_ss3_ages *mas_ss3_ages_at(const mas_ss3 *ss3, mas_ss3_age_table table, mas_cell at);

/* As printed, or NaN. Movement is there for any pair of areas, and sums to 1 only roughly. */
double mas_ss3_at(const mas_ss3 *ss3, mas_ss3_age_table table, mas_cell at);
mas_ss3_value *mas_ss3_series_at(const mas_ss3 *ss3, mas_ss3_series series, mas_cell at);

/* With their rounding, or else saying which section they need. */
mas_figure mas_ss3_figure(mas_auditor *audit, mas_ss3_age_table table, mas_cell at);
mas_figure mas_ss3_duration(mas_auditor *audit, size_t season);

/* `needs` is for a value that is NaN. */
mas_figure mas_ss3_printed(mas_auditor *audit, double value, const char *needs);

/* The value of the first parameter with such a label, which is then an input; or NaN. */
double mas_ss3_parameter(mas_ss3 *ss3, const char *labels);

/* Adds a row to the result, and counts its number as checked; nothing if the file has no value
 * there. */
void mas_ss3_check(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                   const char *item, mas_ss3_value printed);

/* The equations. The audit's terms NUMBERS, Z (of the step), NATURAL_MORTALITY (likewise), F
 * (likewise, or the harvest rate), SELECTIVITY, GEAR_WEIGHT, RETENTION and EXPOSURE hold for any
 * gear and year, and in both equilibria. */

/* The curve's recruits, with the 0.1 that SS3 adds to the spawners; NaN for an unknown curve. */
double mas_ss3_curve(const mas_ss3_recruitment *recruitment, double spawners, double s0, double r0);

/* more.c: the indices, the likelihood and the reference points. */

/* Before the case is made. */
void mas_ss3_read_more(mas_ss3 *ss3);

/* After it is: rows, flags and the summary's. */
void mas_ss3_add_more(mas_ss3 *ss3, mas_program_rows *rows, mas_program_rows *summary);

/* Its lists are joined to those of the dynamics. */
extern const mas_program mas_ss3_more;

#endif
