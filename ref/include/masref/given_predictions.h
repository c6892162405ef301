/* The objective's parts from predictions that were made elsewhere, as by another program. */
#ifndef MASREF_GIVEN_PREDICTIONS_H
#define MASREF_GIVEN_PREDICTIONS_H

#include "masref/objective.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One observation that needs a prediction. */
typedef struct {
    const char *part;
    const mas_component *component;
    const mas_row *row; /* of the observations' table */
    mas_cell at;
    unsigned axes;               /* that it names */
    size_t bin;                  /* its age, sex or length bin, in a composition */
    mas_observation_error error; /* the row's own, or else its component's */
} mas_observed_value;

/* Gives the prediction, or NaN, and how far it may be off. */
typedef double mas_predictor(void *context, const mas_observed_value *observed, double *error);

typedef struct {
    const char *name;
    double value; /* weighted; NaN if a prediction was */
    double error; /* what the predictions' errors can change it by, to first order */
} mas_part_value;

/* The list belongs to the objective, whose run need not have been run. NULL when out of memory. */
const mas_part_value *mas_objective_parts_from(mas_objective *objective, mas_predictor *predict,
                                               void *context, size_t *count);

/* One term of a likelihood: a single value, or the bins of one composition. */
typedef struct {
    mas_observed_value *values;
    double *predicted; /* for the caller to fill */
    size_t count;
    bool whole; /* no bin is missing */
} mas_listed_term;

typedef struct {
    const char *name;
    double weight;

    const mas_component *component; /* NULL for a part on parameters */
    mas_listed_term *terms;
    size_t term_count;

    const mas_prior *prior; /* NULL for deviations */
    double *parameters;     /* the values that the part is on */
    double *sigmas;         /* of deviations, likewise */
    size_t parameter_count;
    double nll; /* of those values, before the weight */

    /* Of deviations; else NULL. */
    const mas_population *population;
    const mas_parameter *deviations; /* one of that population's */
    const mas_deviation_term *term;
} mas_listed_part;

/* The parts and their terms. The list belongs to the objective. NULL when out of memory. */
const mas_listed_part *mas_objective_list(mas_objective *objective, size_t *count);

/* Minus the log density of a listed term at its `predicted`; with `full`, constants included, and
 * without, those that the SDD keeps. */
double mas_listed_nll(const mas_objective *objective, size_t part, size_t term, bool full);

/* What that gains if one of the term's predictions is `other` instead. */
double mas_listed_change(const mas_objective *objective, size_t part, size_t term, size_t value,
                         double other);

/* What the quantities `observation_count`, `parameter_count` and `data_checksum` hold. */
size_t mas_observation_count(const mas_objective *objective);
size_t mas_parameter_count(const mas_objective *objective);
uint32_t mas_data_checksum(const mas_objective *objective);

#ifdef __cplusplus
}
#endif

#endif
