/* What the files on estimation share. */
#ifndef MASREF_INFERENCE_ESTIMATION_H
#define MASREF_INFERENCE_ESTIMATION_H

#include "masref/fit_results.h"

static inline bool mas_is_fixed(const bool *fixed, size_t position)
{
    return fixed != NULL && fixed[position];
}

/* Whether two steps to either side would pass a bound. */
static inline bool mas_beside_bound(const mas_estimation *estimation, const double *x, size_t i,
                                    double step)
{
    return x[i] - 2.0 * step < estimation->lower[i] || x[i] + 2.0 * step > estimation->upper[i];
}

/* estimation_scales.c. `values` are those of the case's parameter. */
double mas_to_scale(const mas_free_parameter *parameter, double value);
double mas_read_free(const mas_free_parameter *parameter, const double *values);
void mas_write_free(const mas_estimation *estimation, const double *x, size_t position,
                    double *values);
double mas_within_bounds(const mas_estimation *estimation, size_t position, double x);
double mas_typical_size(const mas_estimation *estimation, const double *x, size_t position);

/* estimation_bounds.c: sets the start and the bounds of a parameter that `entry` frees. */
mas_status mas_settle_free(const mas_case *model, const mas_estimated *entry,
                           const mas_parameter *source, mas_estimation *estimation, size_t position,
                           mas_messages *messages);

/* problem.c: the same value as mas_problem_value. It keeps the equilibria of its last call if
 * nothing that they depend on has moved. */
double mas_nearby_value(mas_problem *own, const double *x);

/* derivatives.c. A step is as long as a fourth-order second difference allows. */
double mas_rounding_of(double objective);
void mas_choose_steps(mas_problem *problem, const double *x, const bool *fixed, double *steps,
                      double *curvatures);
bool mas_gradient_by_steps(mas_problem *problem, const double *x, const bool *fixed,
                           mas_difference_order order, const double *steps, double *gradient);

/* fit_curvature.c: the Hessian of the parameters that are not held, scaled to a unit diagonal. */
typedef struct {
    size_t count;
    size_t *positions;
    double *scales;      /* x = scale times the scaled coordinate */
    double *eigenvalues; /* rising */
    double *vectors;     /* [coordinate][eigenvalue] */
    double *matrix;
} mas_curvature;

void mas_curvature_allocate(mas_curvature *curvature, size_t most, mas_pool *pool);

double mas_newton_direction(const mas_curvature *curvature, size_t count, const double *gradient,
                            double *direction);

/* A fit under way. */
typedef struct {
    mas_problem *problem;
    const mas_fit_options *options;
    mas_fit_result *fit;
    bool *held;                 /* fixed, not yet free, or pressed against a bound */
    double *steps, *curvatures; /* of mas_choose_steps */
    double *trial, *direction, *last_gradient, *scratch;
    mas_curvature curvature;
    mas_pool pool;
} mas_search;

/* fit_curvature.c: sets `search->curvature`; then eigenvalues, flat directions and covariance. */
bool mas_curvature_find(mas_search *search);
void mas_judge_curvature(mas_search *search);

/* fit_quasi_newton.c: moves the parameters that are not held, until it gains under `tolerance`. */
mas_status mas_quasi_newton(mas_search *search, const char *stage, double tolerance,
                            mas_messages *messages);

/* fit_newton.c */
void mas_newton_steps(mas_search *search, const double *hessian);
void mas_hold_at_bounds(mas_search *search);
bool mas_measure_distance(mas_search *search);

/* fit_derived.c: the `se` rows of the run's results, or with `points` those points and theirs. */
mas_status mas_add_derived(mas_problem *problem, const mas_fit_result *fit,
                           const mas_refpoint_options *points, mas_table *table,
                           mas_messages *messages);

#endif
