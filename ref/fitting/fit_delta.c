/* Standard errors of values that follow from the parameters (SDD 5.1.5.1). */
#include <float.h>
#include <math.h>
#include <string.h>

#include "case/estimation.h"
#include "masref/limits.h"

/* SDD eq. 86. A value that changes along a flat direction is not identified: there its slope is
 * more than a trace of the slopes that make it up. */
static double standard_error(const mas_fit_result *fit, const double *slopes)
{
    if (fit->saddle) {
        return NAN;
    }
    size_t count = fit->count;
    double variance = 0.0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count && slopes[i] != 0.0; j++) {
            variance += slopes[i] * fit->covariance[i * count + j] * slopes[j];
        }
    }
    double se = sqrt(variance < 0.0 ? 0.0 : variance);
    for (size_t k = 0; k < fit->flat_count; k++) {
        double along = 0.0;
        double parts = 0.0;
        for (size_t i = 0; i < count; i++) {
            double part = slopes[i] * fit->flat_directions[k * count + i];
            along += fit->status[i] == MAS_UNIDENTIFIED ? part : 0.0;
            parts += fabs(part);
        }
        if (fabs(along) > 1e-2 * parts && fabs(along) > 1e-7 * se) {
            return NAN;
        }
    }
    return se;
}

double mas_parameter_se(const mas_estimation *estimation, const mas_fit_result *fit,
                        size_t position)
{
    double slopes[MAS_MOST_FREE_PARAMETERS];
    double se = NAN;
    if (fit->covariance != NULL && fit->status[position] == MAS_ESTIMATED) {
        for (size_t i = 0; i < fit->count; i++) {
            slopes[i] = mas_natural_derivative(estimation, fit->x, position, i);
        }
        se = standard_error(fit, slopes);
    }
    return se;
}

typedef struct {
    const mas_fit_result *fit;
    mas_derived *derive;
    const void *context;
    size_t count;
    double *above, *below; /* [parameter][value] */
    double *widths;        /* [parameter]; NaN if a side has no values */
} derivation;

/* Returns where the parameter was put, or NaN. */
static double derive_at(mas_problem *own, const derivation *job, size_t i, double step,
                        double *values)
{
    mas_messages unread = {0};
    memcpy(own->point, job->fit->x, job->fit->count * sizeof *own->point);
    own->point[i] = mas_within_bounds(own->estimation, i, own->point[i] + step);
    return mas_problem_run(own, own->point, &unread) == MAS_OK &&
                   job->derive(own, job->context, values)
               ? own->point[i]
               : NAN;
}

/* The step is long enough for a value that a solver finds to 1e-9, such as F_MSY. */
static void derive_both_sides(mas_problem *own, size_t i, void *context)
{
    derivation *job = context;
    const mas_fit_result *fit = job->fit;
    job->widths[i] = 1.0;
    if (fit->status[i] == MAS_ESTIMATED || fit->status[i] == MAS_UNIDENTIFIED) {
        double step = 1e-4 * mas_typical_size(own->estimation, fit->x, i);
        job->widths[i] = derive_at(own, job, i, step, &job->above[i * job->count]) -
                         derive_at(own, job, i, -step, &job->below[i * job->count]);
    }
}

/* A total that no parameter moves still differs by rounding, which is not uncertainty. */
static double change(double above, double below)
{
    return fabs(above - below) <= 16.0 * DBL_EPSILON * fabs(above) ? 0.0 : above - below;
}

mas_status mas_delta_method(mas_problem *problem, const mas_fit_result *fit, mas_derived *derive,
                            const void *context, size_t count, double *standard_errors,
                            mas_messages *messages)
{
    mas_pool pool = {0};
    derivation job = {.fit = fit,
                      .derive = derive,
                      .context = context,
                      .count = count,
                      .above = mas_pool_doubles(&pool, fit->count * count),
                      .below = mas_pool_doubles(&pool, fit->count * count),
                      .widths = mas_pool_doubles(&pool, fit->count)};
    double *slopes = mas_pool_doubles(&pool, fit->count);
    if (pool.failed) {
        mas_pool_free(&pool);
        return mas_out_of_memory(messages);
    }
    mas_problem_each(problem, fit->count, derive_both_sides, &job);
    for (size_t value = 0; value < count; value++) {
        for (size_t i = 0; i < fit->count; i++) {
            slopes[i] =
                change(job.above[i * count + value], job.below[i * count + value]) / job.widths[i];
        }
        standard_errors[value] = standard_error(fit, slopes);
    }
    mas_pool_free(&pool);
    double objective = 0.0;
    return mas_problem_evaluate(problem, fit->x, &objective, messages);
}
