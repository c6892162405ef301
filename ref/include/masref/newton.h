/* Newton's method for a few positive unknowns, as recruitment and F are.
 *
 * GSL's root finders allocate for each size of problem and may step below 0. This one works on
 * logarithms, in memory taken beforehand, and leaves the linear algebra to GSL. */
#ifndef MASREF_NEWTON_H
#define MASREF_NEWTON_H

#include "masref/pool.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Fills `residual`, as logs of ratios that are positive where an unknown is too large. */
typedef void mas_residuals(void *context, const double *unknowns, double *residual);

typedef struct {
    double *unknowns; /* the caller sets the start here and finds the root here */
    double distance;  /* the largest residual at the end */
    bool rising;      /* whether the last Jacobian's determinant was positive */
    double *residual, *trial, *trial_residual, *jacobian, *move;
    size_t *order;
} mas_newton;

void mas_newton_allocate(mas_newton *newton, size_t most_unknowns, mas_pool *pool);

/* True if it found a root, to rounding error. The last call of `residuals` is then at the root. */
bool mas_newton_solve(mas_newton *newton, size_t count, mas_residuals *residuals, void *context);

#ifdef __cplusplus
}
#endif

#endif
