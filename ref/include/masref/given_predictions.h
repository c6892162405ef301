/* The objective's parts from predictions that were made elsewhere, as by another program. */
#ifndef MASREF_GIVEN_PREDICTIONS_H
#define MASREF_GIVEN_PREDICTIONS_H

#include "masref/objective.h"

/* One observation that needs a prediction. */
typedef struct {
    const char *part;
    const mas_component *component;
    const mas_row *row; /* of the observations' table */
    mas_cell at;
    unsigned axes; /* that it names */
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

#endif
