/* The indices, the likelihood, the reference points and the derived quantities.
 *
 * Nearly all of them follow from other printed numbers, and no term of the audit carries them. So
 * each is worked out once, as its line is read, and is held with its formula and its inputs until
 * the audit asks. A figure that cannot be had is NaN. */
#ifndef MASORACLE_SS3_MORE_H
#define MASORACLE_SS3_MORE_H

#include "readers/ss3/parts.h"

/* In the order of their rules. */
typedef enum {
    MAS_SS3_INDEX_VULNERABLE,
    MAS_SS3_INDEX_EXPECTED,
    MAS_SS3_INDEX_CATCHABILITY,
    MAS_SS3_CATCH_REPEATED,
    MAS_SS3_CATCH_EXPECTED,
    MAS_SS3_DISCARD_EXPECTED,
    MAS_SS3_RESIDUAL,
    MAS_SS3_OBSERVATION_LIKELIHOOD,
    MAS_SS3_FLEET_LIKELIHOOD,
    MAS_SS3_LIKELIHOOD,
    MAS_SS3_DERIVED_SPAWNERS,
    MAS_SS3_DERIVED_RECRUITS,
    MAS_SS3_DEPLETION,
    MAS_SS3_ANNUAL_F,
    MAS_SS3_FORECAST_CATCH,
    MAS_SS3_SPR_RATIO,
    MAS_SS3_YEARLY_EQUILIBRIUM,
    MAS_SS3_BENCHMARK_F,
    MAS_SS3_POINT,
    MAS_SS3_PROFILE,
    MAS_SS3_DEVIATION_PARAMETER,
    MAS_SS3_MORTALITY_PARAMETER,
    MAS_SS3_QUANTITIES
} mas_ss3_quantity;

typedef enum {
    MAS_SS3_NO_FAULT,
    MAS_SS3_PROFILE_BIOLOGY,
    MAS_SS3_PROFILE_SHARES,
    MAS_SS3_F01_RATIOS,
    MAS_SS3_FORECAST_WEIGHTS
} mas_ss3_fault;

enum {
    MAS_SS3_MOST_INPUTS = 4
};

typedef struct mas_ss3_held {
    mas_ss3_quantity quantity;
    const mas_ss3_line *line;
    size_t column;
    mas_label item;
    mas_figure want;
    const char *formula, *needs;
    mas_input inputs[MAS_SS3_MOST_INPUTS];
    mas_ss3_fault fault;
    mas_figure faulty; /* what a program with that fault prints */

    /* An index of abundance is left to the audit's terms. */
    bool by_terms, weighed;
    mas_figure time; /* after the season's start, in years */

    const char *doubt;
    struct mas_ss3_held *next_in_line, *next_doubted;
} mas_ss3_held;

/* What a year's F is, in DERIVED_QUANTITIES and at the reference points. */
typedef struct {
    enum {
        MAS_SS3_UNKNOWN_F,
        MAS_SS3_BIOMASS_CAUGHT,
        MAS_SS3_NUMBERS_CAUGHT,
        MAS_SS3_SUMMED_F,
        MAS_SS3_Z_LESS_M,
        MAS_SS3_UNWEIGHTED_Z_LESS_M
    } kind;
    size_t first_age, last_age;
    const char *words;
    const char *doubt;
} mas_ss3_f_measure;

typedef struct {
    mas_ss3 *ss3;
    mas_pool *pool;
    mas_program_rows *rows, *summary;
    mas_ss3_held **held; /* by line */
    mas_ss3_held spare;  /* stands in for one that is not held */

    /* The line being read. With no header, its first word names the number after it. */
    const mas_ss3_line *header, *line;
    unsigned axes;
    mas_cell at;
    /* An item is the column's name, and then this unless it is NULL. With "" there is no item. */
    const char *label;
    mas_input inputs[MAS_SS3_MOST_INPUTS];
    size_t input_count;

    /* While it is set, what is held rests on something that the file does not show, and which these
     * words name. See mas_ss3_settle. */
    const char *doubt;
    mas_ss3_held *doubted;

    const mas_ss3_section *derived;
    mas_ss3_f_measure measure;
    mas_figure *spr;   /* by year */
    bool has_negative; /* an observation, which is flagged once */
} mas_ss3_work;

static inline mas_figure mas_ss3_rounded(double value)
{
    return mas_printed(value, MAS_SS3_DIGITS);
}

static inline bool mas_ss3_agree(mas_figure one, mas_figure other)
{
    return fabs(one.value - other.value) <= one.error + other.error + 1e-9 * fabs(one.value);
}

static inline mas_figure mas_ss3_log(mas_figure figure)
{
    return (mas_figure){log(figure.value), .error = -log1p(-figure.error / fabs(figure.value))};
}

static inline mas_figure mas_ss3_exp(mas_figure figure)
{
    return decay(scaled(figure, -1.0));
}

/* more.c */

const char *mas_ss3_words(mas_ss3_work *work, const char *format, ...) MAS_PRINTF(2, 3);

/* Goes to a line, which has no place until it is given one. */
void mas_ss3_go_to(mas_ss3_work *work, const mas_ss3_line *header, const mas_ss3_line *line);

/* The same, with the place that its columns of fleet, year and season give. False if the case has
 * no such place. */
bool mas_ss3_go_to_place(mas_ss3_work *work, const mas_ss3_line *header, const mas_ss3_line *line);

/* The fleet that a line starts with, or NaN. */
double mas_ss3_fleet_number(const mas_ss3_line *line);

/* A column of that line. The first is not counted as read; the second is an input of the next
 * number that is held, as is the third. */
const char *mas_ss3_entry(const mas_ss3_work *work, const char *columns);
mas_figure mas_ss3_input(mas_ss3_work *work, const char *columns);
mas_figure mas_ss3_shown(mas_ss3_work *work, const char *name, mas_figure figure);

/* Makes a row of a column's number, if the line has one. Never NULL. */
mas_ss3_held *mas_ss3_hold(mas_ss3_work *work, mas_ss3_quantity quantity, const char *columns,
                           mas_figure want, const char *formula);

/* Ends a doubt. One line that differs among others that agree is wrong, and fails. If several
 * differ, or the only one, the presumption may be what is wrong: those that differ are then not
 * checked, with a reason that says by how much, and this gives false. */
bool mas_ss3_settle(mas_ss3_work *work);

/* A number of DERIVED_QUANTITIES, as an input. */
mas_figure mas_ss3_derived(mas_ss3_work *work, const char *labels);

/* The sum of a column of TIME_SERIES over a year's seasons, and its areas or fleets. */
mas_figure mas_ss3_year_total(const mas_ss3 *ss3, mas_ss3_series series, size_t year);

/* indices.c */
void mas_ss3_add_indices(mas_ss3_work *work);
mas_figure mas_ss3_vulnerable(mas_auditor *audit, const mas_claim *claim, const mas_ss3_held *held);

/* catches.c */
void mas_ss3_add_catches(mas_ss3_work *work);

/* likelihood.c */

/* Holds the line's Dev, Like and Like+log(s). `freedom` is that of Student's t, or else 0. */
void mas_ss3_hold_terms(mas_ss3_work *work, const char *sd, bool logged, double freedom);

/* Holds the fleets' numbers in a row of LIKELIHOOD to the sums of a table's terms, each with
 * the doubt unless that is NULL. */
void mas_ss3_hold_fleet_sums(mas_ss3_work *work, mas_ss3_table table, const char *row,
                             const char *doubt);

bool mas_ss3_is_fitted(const mas_ss3_work *work);
void mas_ss3_add_likelihood(mas_ss3_work *work);

/* derived.c */
void mas_ss3_read_f_measure(mas_ss3_work *work);
void mas_ss3_add_derived(mas_ss3_work *work);

/* parameters.c */
void mas_ss3_add_parameters(mas_ss3_work *work);

/* spr_series.c */
void mas_ss3_add_spr_series(mas_ss3_work *work);

/* points.c */
void mas_ss3_add_points(mas_ss3_work *work);

#endif
