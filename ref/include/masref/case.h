/* A case: everything that defines a model. The field table says what each member may hold. */
#ifndef MASREF_CASE_H
#define MASREF_CASE_H

#include "masref/forecast_settings.h"
#include "masref/objective_settings.h"
#include "masref/parameter.h"
#include "masref/pool.h"

#ifdef __cplusplus
extern "C" {
#endif

/* In every choice below, 0 is the default or stands for a block that is absent. */

typedef enum {
    MAS_GROWTH_NONE,
    MAS_GROWTH_VON_BERTALANFFY,
    MAS_GROWTH_MODIFIED_VON_BERTALANFFY,
    MAS_GROWTH_SCHNUTE,
    MAS_GROWTH_SCHNUTE_GOMPERTZ,
    MAS_GROWTH_SCHNUTE_POWER,
    MAS_GROWTH_SCHNUTE_EXPONENTIAL
} mas_growth_model;

typedef enum {
    MAS_AGE_ZERO_ON_A_LINE,
    MAS_AGE_ZERO_ON_THE_CURVE
} mas_age_zero;

typedef struct {
    mas_growth_model model;
    mas_parameter l_inf, k, a0;
    mas_parameter a_min, a_max, l_min, l_max, c, alpha, beta;
    mas_age_zero age_zero;
} mas_growth;

typedef enum {
    MAS_WEIGHT_NONE,
    MAS_WEIGHT_ALLOMETRIC,
    MAS_WEIGHT_EMPIRICAL
} mas_weight_model;

typedef struct {
    mas_weight_model model;
    mas_parameter a, b, density_dependence;
    mas_parameter at_age, time;
    mas_parameter spawning_at_age;
    bool spawning_at_start;
} mas_weight;

typedef enum {
    MAS_OGIVE_NONE,
    MAS_OGIVE_LOGISTIC,
    MAS_OGIVE_DOUBLE_LOGISTIC,
    MAS_OGIVE_THOMPSON,
    MAS_OGIVE_EMPIRICAL
} mas_ogive_model;

/* Maturity, selectivity or retention at age. */
typedef struct {
    mas_ogive_model model;
    mas_parameter a50, slope, a50_descending, slope_descending, shape, at_age;
    bool rescale;
    mas_parameter a95, rate; /* a logistic has one of these or `slope` */
} mas_ogive;

typedef enum {
    MAS_LONGEVITY_NONE,
    MAS_LONGEVITY_HOENIG,
    MAS_LONGEVITY_THEN,
    MAS_LONGEVITY_HAMEL
} mas_longevity_model;

/* `natural_mortality` given as a block with a model. */
typedef struct {
    mas_longevity_model model;
    mas_parameter maximum_age;
} mas_longevity;

typedef enum {
    MAS_FECUNDITY_NONE,
    MAS_FECUNDITY_PROPORTIONAL,
    MAS_FECUNDITY_LINEAR
} mas_fecundity_model;

typedef struct {
    mas_fecundity_model model;
    mas_parameter eggs_per_weight, intercept, slope;
} mas_fecundity;

typedef enum {
    MAS_RECRUITMENT_NONE,
    MAS_RECRUITMENT_BEVERTON_HOLT,
    MAS_RECRUITMENT_RICKER,
    MAS_RECRUITMENT_SHEPHERD,
    MAS_RECRUITMENT_MEAN
} mas_recruitment_model;

typedef enum {
    MAS_OUTPUT_BIOMASS,
    MAS_OUTPUT_EGGS
} mas_spawning_output;

/* A field that names one area. */
typedef struct {
    bool given;
    size_t index;
} mas_area_choice;

typedef struct {
    mas_recruitment_model model;
    mas_parameter r0, steepness, alpha, beta, c;
    mas_parameter female_fraction, distribution, season_share;
    mas_parameter deviations, sigma, autocorrelation;
    bool bias_correction;
    mas_spawning_output spawning_output;
    bool *spawning_areas; /* by area; all true by default */
    mas_area_choice natal_area;
    mas_parameter area_shares, bias_ramp;
    mas_span deviation_years;
} mas_recruitment;

typedef enum {
    MAS_FIRST_FROM_CURVE,
    MAS_FIRST_AS_EQUILIBRIUM
} mas_first_recruits;

typedef struct {
    mas_parameter numbers, deviations, sigma;
    bool bias_correction;
    mas_first_recruits first_recruits;
    bool keeps_r0;
} mas_initial;

/* Process error in the numbers that enter each age. */
typedef struct {
    mas_parameter deviations, sigma;
    bool bias_correction;
} mas_survival;

typedef enum {
    MAS_MOVE_AFTER_MORTALITY,
    MAS_MOVE_AFTER_AGEING,
    MAS_MOVE_BEFORE_MORTALITY
} mas_movement_timing;

typedef struct {
    const char *name;
    mas_parameter natural_mortality;
    mas_longevity longevity;
    mas_growth growth;
    mas_weight weight;
    mas_ogive maturity;
    mas_fecundity fecundity;
    mas_parameter spawning_time;
    mas_recruitment recruitment;
    mas_parameter movement, adjacency;
    bool *habitat; /* by area; all true by default */
    mas_initial initial;
    mas_parameter female_share, f_before_spawning, m_before_spawning;
    mas_movement_timing movement_timing;
    mas_parameter movement_rates; /* if given, fish move while they die */
    mas_survival survival;
} mas_population;

typedef enum {
    MAS_CATCH_BIOMASS,
    MAS_CATCH_NUMBERS
} mas_catch_unit;

/* A fleet or a survey. */
typedef struct {
    const char *name;
    mas_area_choice area;
    mas_parameter time, weight_at_age;
    mas_ogive selectivity;
    mas_parameter f, given_catch, initial_f, initial_catch; /* fleets only */
    mas_catch_unit catch_unit;                              /* fleets only */
    mas_parameter catchability;                             /* surveys only */
    bool weighed_at_start;
    mas_ogive retention;             /* fleets only */
    mas_parameter discard_mortality; /* fleets only */
} mas_gear;

typedef enum {
    MAS_CONVENTIONS_DESIGN,
    MAS_CONVENTIONS_R2018,
    MAS_CONVENTIONS_R2021
} mas_conventions;

typedef enum {
    MAS_METHOD_SOLVE,
    MAS_METHOD_ITERATE
} mas_equilibrium_method;

typedef enum {
    MAS_UPDATE_CONSTANT,
    MAS_UPDATE_WEIGHTED
} mas_plus_update;

typedef enum {
    MAS_REMOVAL_BARANOV,
    MAS_REMOVAL_PULSE
} mas_removal_method;

typedef struct {
    int first, plus;
} mas_ages;

typedef struct {
    bool given;
    int first_age, last_age;
    mas_plus_update update;
} mas_plus_group;

typedef struct {
    mas_equilibrium_method method;
    double tolerance;
    int max_iterations;
} mas_equilibrium_settings;

/* How a given catch is taken. */
typedef struct {
    mas_removal_method method;
    double max_f, max_harvest;
    mas_parameter season_fraction;
} mas_removal;

typedef enum {
    MAS_PATTERN_SAME_IN_EVERY_AREA,
    MAS_PATTERN_AS_FISHED
} mas_f_pattern;

typedef enum {
    MAS_F_SUMMED,
    MAS_F_APICAL,
    MAS_F_MEAN
} mas_f_measure;

/* What reference points are based on, and which are wanted. */
typedef struct {
    mas_span biology_years, dynamic_years, mean_f_ages;
    bool plus_group, as_r2021_grid;
    double f_before_spawning, m_before_spawning; /* NaN for the spawning time */
    double *percentages;
    size_t percentage_count;
    mas_f_pattern f_pattern;
    mas_f_measure f_measure;
    mas_span f_years;
} mas_reference_settings;

/* Words for reports, each NULL if the case has none. Nothing is converted by them. */
typedef struct {
    const char *numbers, *weight, *length, *biomass, *spawning_biomass;
} mas_units;

/* What a step works out from the parameters, as members of a set. */
enum {
    MAS_SCHEDULE_MORTALITY = 1 << 0,
    MAS_SCHEDULE_MATURITY = 1 << 1,
    MAS_SCHEDULE_SELECTIVITY = 1 << 2,
    MAS_SCHEDULE_SIZE = 1 << 3,
    MAS_SCHEDULE_MOVEMENT = 1 << 4,
    MAS_SCHEDULE_RECRUITMENT = 1 << 5,
    MAS_UNSCHEDULED = 1 << 6 /* what is read when needed, such as fecundity */
};

/* A parameter of every population, fleet or survey, and the schedules that follow from it. It is
 * found by its place in the struct, so it holds for a copy of that struct too. */
typedef struct mas_schedule_input {
    size_t offset;
    unsigned schedules;
    const struct mas_schedule_input *next;
} mas_schedule_input;

typedef struct {
    int format;
    const char *title; /* "" if none */
    mas_ages ages;
    mas_span years; /* one year, 1, if not given */
    size_t age_count, year_count;
    size_t sex_count, area_count, season_count;
    const char **sexes, **areas;
    double *seasons; /* lengths */
    mas_conventions conventions;
    mas_equilibrium_settings equilibrium;
    mas_plus_group plus_group;
    mas_removal removal;

    size_t population_count, fleet_count, survey_count, series_count, link_count;
    mas_population *populations;
    mas_gear *fleets, *surveys;
    mas_series *environment;
    mas_link *links;
    mas_reference_settings reference_points;
    mas_observation_settings observations;
    size_t prior_count, penalty_count, estimate_count;
    mas_prior *priors, *penalties;
    mas_estimated *estimate;

    const char *source;             /* the file's name, for messages */
    struct mas_case_record *record; /* the reader's: the document and the parameters' paths */
    mas_pool pool;

    mas_forecast_settings forecast;

    /* From the field table: every parameter but the controls. */
    const mas_schedule_input *population_inputs, *fleet_inputs, *survey_inputs;

    size_t added_years; /* the last so many are beyond the case as it was read, as in a forecast */
    mas_units units;
} mas_case;

static inline size_t mas_gear_count(const mas_case *model)
{
    return model->fleet_count + model->survey_count;
}

/* The gear at a position on the fleet axis. */
static inline const mas_gear *mas_case_gear(const mas_case *model, size_t gear)
{
    return gear < model->fleet_count ? &model->fleets[gear]
                                     : &model->surveys[gear - model->fleet_count];
}

static inline bool mas_gear_works_in(const mas_gear *gear, size_t area)
{
    return !gear->area.given || gear->area.index == area;
}

/* Whether every population has a stock-recruit curve. */
static inline bool mas_has_recruitment(const mas_case *model)
{
    for (size_t population = 0; population < model->population_count; population++) {
        if (model->populations[population].recruitment.model == MAS_RECRUITMENT_NONE) {
            return false;
        }
    }
    return true;
}

/* Whether one curve sees the spawners of all areas. */
static inline bool mas_pools_spawners(const mas_population *population)
{
    return population->recruitment.natal_area.given || population->recruitment.area_shares.given;
}

static inline bool mas_has_retention(const mas_gear *gear)
{
    return gear->retention.model != MAS_OGIVE_NONE;
}

/* Whether any fleet has a retention curve. */
bool mas_has_discards(const mas_case *model);

/* Whether a year, counted from 0, has a recruitment deviation. */
bool mas_has_deviation(const mas_case *model, size_t population, size_t year);

/* Whether the numbers that start a year at an age have a survival deviation. */
bool mas_has_survival_deviation(const mas_case *model, const mas_cell *at);

size_t mas_axis_length(const mas_case *model, mas_axis axis);

enum {
    MAS_LABEL_SIZE = 16
};

/* The label of a position: a name, or a number written into `buffer`. */
const char *mas_axis_label(const mas_case *model, mas_axis axis, size_t position,
                           char buffer[MAS_LABEL_SIZE]);

/* Steps `at` through every combination of a set of axes, the last column fastest. False when it
 * is back at the start: `do { ... } while (mas_next_cell(model, axes, &at));`. */
bool mas_next_cell(const mas_case *model, unsigned axes, mas_cell *at);

/* The fraction of the year at which a season starts. */
double mas_season_start(const mas_case *model, size_t season);

/* The season that holds a time of year. A boundary belongs to the later season. */
size_t mas_season_at(const mas_case *model, double time);

#ifdef __cplusplus
}
#endif

#endif
