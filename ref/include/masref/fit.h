/* The minimum of the objective, and its uncertainty (SDD 5.1.4, 5.1.5.1). Vectors and matrices are
 * as in estimation.h.
 *
 *     mas_estimation_create(model, &estimation, messages);
 *     mas_case_observations(model, NULL, &observations, messages);
 *     mas_problem_create(estimation, model, &observations, &problem, messages);
 *     mas_fit(problem, &(mas_fit_options){.standard_errors = true}, &fit, messages);
 *
 * Fits may run side by side in an OpenMP loop, each with its own problem and messages. */
#ifndef MASREF_FIT_H
#define MASREF_FIT_H

#include "masref/estimation.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Zeroed, it fits from the case's values, in phases, without a covariance. */
typedef struct {
    const double *start; /* NULL for the estimation's own; it is moved inside the bounds */
    const bool *fixed;   /* these keep their starting values */
    bool skip_phases;    /* free everything at once, as suits a start near the minimum */

    /* The Hessian of a like fit whose minimum is `start`, or NULL. With it the search begins with
     * Newton steps and skips the phases, which makes a refit many times faster. */
    const double *hessian;

    bool standard_errors;   /* end with an accurate Hessian, its checks and the covariance */
    size_t most_iterations; /* gradients in each phase, and Newton steps; 0 for the default */
    mas_progress progress;
    bool no_search; /* only judge the start, as one would another program's optimum */
} mas_fit_options;

/* The values of the quantity parameter_status. */
typedef enum {
    MAS_ESTIMATED,
    MAS_HELD_FIXED,
    MAS_AT_LOWER_BOUND,
    MAS_AT_UPPER_BOUND,
    MAS_UNIDENTIFIED /* part of a direction in which the objective does not curve upwards */
} mas_parameter_status;

/* Start with `mas_fit_result fit = {0};`. */
typedef struct {
    size_t count;
    double *x, *gradient;
    mas_parameter_status *status;
    double objective, start_objective;
    double largest_gradient; /* in size, of the parameters neither fixed nor at a bound */
    double distance;         /* to the minimum by one more Newton step, in standard errors */
    bool stationary;         /* that distance is below mas_fit_tolerance */
    bool converged;          /* stationary and, if standard errors were asked for, all identified */
    size_t evaluations, iterations, newton_steps;

    /* Without a covariance, only the approximation that the last Newton step used. */
    double *hessian;

    /* The rest is NULL or 0 without standard errors, or if the Hessian is not finite. Parameters
     * that are fixed or at a bound count as known: their covariances are 0. */
    double *covariance;  /* of x (SDD eq. 84); it leaves out the flat directions */
    double *eigenvalues; /* of the other parameters' Hessian, rising */
    size_t eigenvalue_count;
    double *flat_directions; /* [direction][parameter], those that are not identified */
    size_t flat_count;
    bool saddle; /* the objective curves downwards in one of them */
    mas_pool pool;
} mas_fit_result;

extern const double mas_fit_tolerance;

/* MAS_OK whether or not it converged: see `fit->converged`. It fails if the objective has no value
 * at the start. On MAS_OK the problem's case, run and objective are those of `fit->x`. Free the
 * result whatever the status. */
mas_status mas_fit(mas_problem *problem, const mas_fit_options *options, mas_fit_result *fit,
                   mas_messages *messages);
void mas_fit_free(mas_fit_result *fit);

/* The standard error of a parameter's value; NaN unless it is MAS_ESTIMATED with a covariance. */
double mas_parameter_se(const mas_estimation *estimation, const mas_fit_result *fit,
                        size_t position);

/* Fills `values` from `own->model` and `own->run`. Several threads call it at once. */
typedef bool mas_derived(const mas_problem *own, const void *context, double *values);

/* Standard errors of `count` derived values by the delta method (SDD eq. 86); NaN for one that is
 * not identified. The fit must have a covariance. It leaves the problem at `fit->x`. */
mas_status mas_delta_method(mas_problem *problem, const mas_fit_result *fit, mas_derived *derive,
                            const void *context, size_t count, double *standard_errors,
                            mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
