/* A fit of SPoRC, or a simulation by its predecessor (docs/programs/sporc.md). */
#ifndef MASORACLE_SPORC_H
#define MASORACLE_SPORC_H

#include "readers/rdat/fits.h"

enum {
    SPORC_MOST_REGIONS = 50,
    SPORC_MOST_FLEETS = 200
};

/* data$fish_idx_type and data$srv_idx_type */
enum {
    SPORC_NUMBERS,
    SPORC_BIOMASS
};

/* An array of the file, read by the cells of the case. It has no value if it is absent, and is the
 * same along an axis whose length is 0. Further axes borrow a member of the cell: see arrays.c. */
typedef struct {
    const mas_rdat_value *value;
    mas_cell stride, length;
    size_t first_fleet;
} sporc_array;

/* A catch or an index, and its part of the likelihood. */
typedef struct {
    sporc_array predicted, observed, used, sd, terms;
    sporc_array constant; /* added before the logs are taken */
} sporc_series;

typedef struct {
    sporc_array expected, observed, used, size, weight, grouping, likelihood, terms;
    bool of_ages;
} sporc_composition;

/* The fleets, or the surveys. */
typedef struct {
    size_t first, count;
    sporc_array selectivity, weight, q, index_type, at_age, at_length;
    sporc_series index;
    sporc_composition ages, lengths;
} sporc_gears;

/* Arrays of numbers are [region][year]. */
typedef struct {
    double *r0, *deviation, *sigma, *ramp; /* the last is by year alone */
    size_t deviation_years, lag;
    double first_sigma; /* also that of the initial deviations */
    bool has_curve, is_global, is_ramped, moves;
    const char *unknown; /* what the recruits need, if they cannot be checked */
    sporc_array steepness, sex_ratio, reported;
} sporc_recruitment;

typedef struct {
    sporc_array releases, released, reporting, available, recaptured;
    double first_year_share; /* of the year that is left after a release */
    bool lose_more;          /* than to M and one fleet */
} sporc_tags;

typedef struct {
    mas_rdat *file; /* only while it is read */
    bool is_simulation, moves_after_last_year;
    size_t regions, years, ages, sexes;
    int first_year, first_age;
    double spawning_time;
    sporc_array numbers, z, m, weight, maturity, movement, f, survey_time;
    sporc_array spawning_biomass, biomass, ageing_error, length_key, catch_type;
    sporc_gears fleets, surveys;
    sporc_series catches;
    sporc_recruitment recruitment;
    sporc_tags tags;

    /* Parameters, at their estimates. Each is absent if those are not in the fit. */
    sporc_array log_mean_f, f_deviations, log_sd_f, initial_deviations, log_m;
    double initial_f, initial_method, initial_deviates, m_prior[2], added_to_shares;

    double *unfished; /* spawning biomass without fishing, [region][year] */
    double joint_likelihood;
    const char *doubt; /* NULL for the version and options that were examined */
    mas_fit_doubts *doubts;
} sporc_fit;

static inline const sporc_fit *sporc_fit_of(const mas_auditor *audit)
{
    return mas_program_data(audit);
}

static inline const sporc_gears *sporc_gears_of(const sporc_fit *fit, mas_cell at)
{
    return at.fleet < fit->fleets.count ? &fit->fleets : &fit->surveys;
}

static inline size_t sporc_place(const sporc_fit *fit, mas_cell at)
{
    return at.area * fit->years + at.year;
}

/* arrays.c. `layouts` has a letter for each dimension, and a space between alternatives. */

/* Absent, and named as not read, if it has none of the layouts. Nothing is marked as used. */
sporc_array mas_sporc_find(const sporc_fit *fit, const char *path, const char *layouts);

/* The same, marked as input. */
sporc_array mas_sporc_input(const sporc_fit *fit, const char *path, const char *layouts);

/* It must be there. With a `most` above 0 it is input, and its values are from 0 to that. */
sporc_array mas_sporc_need(const sporc_fit *fit, const char *path, const char *layouts,
                           double most);

/* A parameter at its estimates. */
sporc_array mas_sporc_estimates(const sporc_fit *fit, const char *name, const char *layouts);

/* SIZE_MAX and NaN beyond the array. */
size_t mas_sporc_position(const sporc_array *array, mas_cell at);
double mas_sporc_at(const sporc_array *array, mas_cell at);
double mas_sporc_or(const sporc_array *array, mas_cell at, double otherwise);

/* Steps through an array's cells, from {.fleet = first_fleet}. False after the last. */
bool mas_sporc_next(const sporc_array *array, mas_cell *at);

/* inputs.c, recruitment.c, tags.c */
void mas_sporc_read_inputs(sporc_fit *fit);
void mas_sporc_read_recruitment(sporc_fit *fit);
void mas_sporc_read_tags(sporc_fit *fit);

/* movement.c */

/* The share that goes from `area` to the region in `fleet` as the year of `at` begins. */
double mas_sporc_moving(const sporc_fit *fit, mas_cell at);
void mas_sporc_examine_movement(sporc_fit *fit);
void mas_sporc_project_unfished(sporc_fit *fit);

/* compositions.c */

/* The likelihood's term, or NaN if its kind is not known. */
double mas_sporc_composition_term(const sporc_fit *fit, const sporc_composition *composition,
                                  mas_cell at);
void mas_sporc_summarise_ages(const sporc_fit *fit, mas_program_rows *rows, mas_cell at);

cJSON *mas_sporc_case(const sporc_fit *fit);
void mas_sporc_rows(sporc_fit *fit);
void mas_sporc_tag_rows(const sporc_fit *fit, mas_program_rows *rows);
void mas_sporc_summary(const sporc_fit *fit);

/* The number in a row's item, like "cohort 3", from 0. */
size_t mas_sporc_item(const mas_auditor *audit, const mas_claim *claim);

/* Equations of the dialect, in likelihood.c and tags.c. */
mas_fit_equation mas_sporc_catch_term, mas_sporc_index_term, mas_sporc_age_term,
    mas_sporc_length_term, mas_sporc_f_term, mas_sporc_recruitment_term, mas_sporc_initial_term,
    mas_sporc_m_term, mas_sporc_tags_available, mas_sporc_recaptures;
double mas_sporc_weighted_total(const sporc_fit *fit);
mas_figure mas_sporc_undiminished_f(mas_auditor *audit, const mas_claim *claim, mas_figure right);

extern const mas_program mas_sporc_dialect;

#endif
