/* An evaluated objective's observations beside their predictions, for plots. */
#ifndef MASREF_FITTED_H
#define MASREF_FITTED_H

#include "masref/objective.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    mas_cell at;
    unsigned axes; /* that its row names */
    size_t bin;    /* its age, sex or length bin, in a composition */
    double observed, predicted, residual;
    double spread; /* the scale of its error, as its likelihood has it; NaN in a composition */
} mas_fitted_value;

typedef struct {
    const char *name;
    const mas_component *component;
    mas_axis bins; /* what a composition is over, MAS_ITEM for length; else MAS_AXES */
    size_t count;
    mas_fitted_value *values; /* in the pool */
    bool over_sexes;          /* a composition over age whose bins run through each sex in turn */
} mas_fitted;

/* The active component at a position. False after the last, or if the pool failed. */
bool mas_objective_fitted(const mas_objective *objective, size_t position, mas_pool *pool,
                          mas_fitted *fitted);

#ifdef __cplusplus
}
#endif

#endif
