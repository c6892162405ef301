/* What the gradient and the Hessian share. */
#ifndef MASREF_INFERENCE_DIFFERENCES_H
#define MASREF_INFERENCE_DIFFERENCES_H

#include "case/estimation.h"

typedef struct {
    const double *x;
    const bool *fixed;
    double value; /* at x */
    mas_difference_order order;
    const double *steps;
    double *chosen_steps, *curvatures, *gradient, *hessian;
    double *axis_differences; /* [parameter][1 or 2 steps], second differences */
    double *axis_rises;       /* [parameter], over one step */
    mas_progress progress;
    size_t done, total;
} mas_differencing;

/* A first derivative is the sum of weight * f(x + offset * step), over the step. Of first order
 * there is no central one. */
typedef struct {
    int count;
    double offsets[5], weights[5];
} mas_stencil;

/* By order. */
extern const mas_stencil mas_one_sided[];

double mas_rise(mas_problem *own, const mas_differencing *job, size_t i, double along_i, size_t j,
                double along_j);
bool mas_all_finite(const double *values, size_t count);

#endif
