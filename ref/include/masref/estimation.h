/* The free parameters of a case, and its objective as a function of them (SDD 3.2.4, 5.1.4).
 *
 * `x` is always a vector of every free parameter on its estimation scale, and a matrix is
 * count x count, row by row. `fixed` is NULL, or says which parameters are held where they are. */
#ifndef MASREF_ESTIMATION_H
#define MASREF_ESTIMATION_H

#include "masref/objective.h"
#include "masref/progress.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const char *name; /* like "fleets.trawl.f[year=1990]" or "...movement[from=north,to=south]" */
    const char *path;
    mas_cell at;   /* its cell, along `axes`; shared cells have no axes */
    unsigned axes; /* a matrix's row counts as MAS_BY_AREA */
    mas_scale scale;
    int phase;
    double low, high; /* of its value; the ends of the logit scale */

    /* Its value goes to values[cells[i] + offset] of the parameter at `path`. */
    const size_t *cells;
    size_t cell_count, offset;

    /* On the simplex, x is the log of a share over the row's reference share. The row's free
     * shares are the parameters from `row_first` on. */
    size_t row_first, row_count, reference_offset;
} mas_free_parameter;

/* It keeps no pointer into a case and never changes, so threads can share it, and it serves any
 * case whose freed parameters have the same shapes. */
typedef struct {
    size_t count;
    mas_free_parameter *parameters;
    double *start;         /* the case's own values, as x */
    double *lower, *upper; /* bounds on x; infinite where there are none */
    bool tied;             /* a rule of the case ties some free parameter to another field */
    mas_pool pool;
} mas_estimation;

/* Reads and checks the case's `estimate` block. A case that frees nothing is MAS_BAD_INPUT. */
mas_status mas_estimation_create(const mas_case *model, mas_estimation **estimation,
                                 mas_messages *messages);
void mas_estimation_free(mas_estimation *estimation);

/* How many parameters the block frees, whether or not a fit could start from their values. */
mas_status mas_count_free(const mas_case *model, size_t *count, mas_messages *messages);

/* The position of a parameter by its name. The refusal suggests the nearest. */
mas_status mas_estimation_find(const mas_estimation *estimation, const char *name, size_t *position,
                               mas_messages *messages);

/* One parameter's value, as the case holds it. */
double mas_natural_value(const mas_estimation *estimation, const double *x, size_t position);

/* Sets x[position] to give that value; the other shares of a row keep their proportions. False,
 * with x unchanged, if the value is outside the bounds. */
bool mas_set_natural_value(const mas_estimation *estimation, double *x, size_t position,
                           double value);

/* The derivative of the value of parameter `of` with respect to x[by]. */
double mas_natural_derivative(const mas_estimation *estimation, const double *x, size_t of,
                              size_t by);

/* log |d values / dx|. The log posterior density of x is this less the objective. `gradient`, if
 * not NULL, gets its exact gradient. */
double mas_log_jacobian(const mas_estimation *estimation, const double *x, double *gradient);

/* Puts x into a case, and marks the freed parameters as given. */
mas_status mas_estimation_apply(const mas_estimation *estimation, const double *x, mas_case *model,
                                mas_messages *messages);

/* The reverse: a case's values as x, moved onto any bound that they pass. */
mas_status mas_estimation_read(const mas_estimation *estimation, const mas_case *model, double *x,
                               mas_messages *messages);

/* What one thread needs to evaluate the objective. After an evaluation `model`, `run` and
 * `objective` are those of that x; after a derivative or a fit, of some point nearby. */
typedef struct mas_problem {
    const mas_estimation *estimation;
    mas_case *model; /* its own copy */
    mas_run *run;
    mas_observations *observations;
    mas_objective *objective;
    size_t evaluations; /* so far, by all its threads */
    double *point;      /* room for one x, for the tasks of mas_problem_each */
    struct mas_problem_work *work;
    mas_pool pool;
} mas_problem;

/* Copies the case. The estimation and the observations must outlive the problem; they are only
 * read, so problems can share them. For other observations or weights, make another problem. */
mas_status mas_problem_create(const mas_estimation *estimation, const mas_case *model,
                              mas_observations *observations, mas_problem **problem,
                              mas_messages *messages);
void mas_problem_free(mas_problem *problem);

/* Runs the model at x, without the objective. */
mas_status mas_problem_run(mas_problem *problem, const double *x, mas_messages *messages);

/* The objective at x, priors included and no Jacobian. It fails, and says why, outside the bounds,
 * where the model cannot run, and where an observation is impossible. */
mas_status mas_problem_evaluate(mas_problem *problem, const double *x, double *value,
                                mas_messages *messages);

/* The same without messages: INFINITY where that fails. */
double mas_problem_value(mas_problem *problem, const double *x);

/* Does tasks 0 to count - 1 in threads, each thread with its own copy of the problem. Inside
 * another parallel region it stays in the calling thread, as does all that is built on it. */
typedef void mas_problem_task(mas_problem *own, size_t task, void *context);
void mas_problem_each(mas_problem *problem, size_t count, mas_problem_task *task, void *context);

/* Derivatives by central differences, in threads; one-sided beside a bound. They do not depend on
 * the number of threads, and docs/fit.md gives their accuracy. The entries of fixed parameters are
 * 0. They return false if some entry is not finite. */
typedef enum {
    MAS_SECOND_ORDER, /* a gradient takes 2n evaluations, and a Hessian about n^2 */
    MAS_FOURTH_ORDER, /* steps fitted to each parameter: about 10n, and 2n^2 */
    MAS_FIRST_ORDER   /* forward differences, good only for steering: n, and n^2 / 2 */
} mas_difference_order;

bool mas_problem_gradient(mas_problem *problem, const double *x, const bool *fixed,
                          mas_difference_order order, double *gradient);
bool mas_problem_hessian(mas_problem *problem, const double *x, const bool *fixed,
                         mas_difference_order order, mas_progress progress, double *hessian);

#ifdef __cplusplus
}
#endif

#endif
