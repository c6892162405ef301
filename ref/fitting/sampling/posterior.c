/* A case's posterior as a target for the samplers. They move on an open scale u, which puts the
 * bounds of x at infinity, so that no chain runs into a wall. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "fitting/sampling/sampling.h"
#include "masref/densities.h"

typedef struct {
    const mas_estimation *estimation;
    bool without_jacobian;
    mas_problem **problems; /* by chain */
    double *x;              /* [chain][parameter] */
} posterior;

/* x at u; `log_slope` gets log |dx/du|. */
static double close_scale(double lower, double upper, double u, double *log_slope)
{
    if (isfinite(lower) && isfinite(upper)) {
        double gap = (upper - lower) / (1.0 + exp(fabs(u)));
        *log_slope = log(gap) - log1p(exp(-fabs(u)));
        return u < 0.0 ? lower + gap : upper - gap;
    }
    *log_slope = isfinite(lower) ? u : isfinite(upper) ? -u : 0.0;
    return isfinite(lower) ? lower + exp(u) : isfinite(upper) ? upper - exp(-u) : u;
}

/* The reverse. A value on a bound is taken as just inside it. */
static double open_scale(double lower, double upper, double x)
{
    double least = 1e-9 * fmin(x == 0.0 ? 1.0 : fabs(x), upper - lower);
    if (isinf(lower) && isinf(upper)) {
        return x;
    }
    return (isfinite(lower) ? log(fmax(x - lower, least)) : 0.0) -
           (isfinite(upper) ? log(fmax(upper - x, least)) : 0.0);
}

/* Returns log |dx/du|. `x` may be `u`. */
static double close_all(const mas_estimation *estimation, const double *u, double *x)
{
    double total = 0.0;
    for (size_t i = 0; i < estimation->count; i++) {
        double log_slope = 0.0;
        x[i] = close_scale(estimation->lower[i], estimation->upper[i], u[i], &log_slope);
        total += log_slope;
    }
    return total;
}

/* exp(-objective) is the density of the values, so each change of scale brings its Jacobian. */
static double log_posterior(void *context, size_t chain, const double *u)
{
    const posterior *target = context;
    double *x = &target->x[chain * target->estimation->count];
    double log_jacobian = close_all(target->estimation, u, x);
    for (size_t i = 0; i < target->estimation->count; i++) {
        if (target->estimation->parameters[i].scale == MAS_SCALE_LOG && x[i] >= log(DBL_MAX)) {
            return -INFINITY; /* an improper posterior gets this far */
        }
    }
    log_jacobian += target->without_jacobian ? 0.0 : mas_log_jacobian(target->estimation, x, NULL);
    return log_jacobian - mas_problem_value(target->problems[chain], x);
}

/* Climbs along one parameter in steps from 64 down to 2^-40, and returns the longest step from the
 * top that loses less than 1 in log density: about a standard deviation. */
static double feel_along(posterior *target, double *u, size_t position)
{
    double best = log_posterior(target, 0, u);
    double spread = 0.0;
    for (int power = 6; power >= -40 && spread == 0.0; power--) {
        double step = ldexp(1.0, power);
        double from = u[position];
        u[position] = from - step;
        double below = log_posterior(target, 0, u);
        u[position] = from + step;
        double above = log_posterior(target, 0, u);
        double higher = fmax(below, above);
        u[position] = !(higher > best + 0.1) ? from : higher == above ? from + step : from - step;
        spread = u[position] == from && higher > best - 1.0 ? step : 0.0;
        best = u[position] == from ? best : higher;
    }
    return spread > 0.0 ? spread : 1.0;
}

/* The fit and its covariance, moved to the open scale. They say nothing useful of a parameter that
 * is not identified, or within a standard error of the end of its scale; that one is felt for. */
static void first_guess(posterior *target, const mas_fit_result *fit, bool use_covariance,
                        double *slopes, double *centre, double *covariance)
{
    const mas_estimation *estimation = target->estimation;
    size_t n = estimation->count;
    for (size_t i = 0; i < n; i++) {
        double lower = estimation->lower[i];
        double upper = estimation->upper[i];
        centre[i] = open_scale(lower, upper, fit->x[i]);
        close_scale(lower, upper, centre[i], &slopes[i]);
        slopes[i] = exp(slopes[i]);
        bool linear = estimation->parameters[i].scale == MAS_SCALE_LINEAR;
        double widest = fmin(fmin(fit->x[i] - lower, upper - fit->x[i]), linear ? INFINITY : 2.0);
        if (!use_covariance || fit->status[i] != MAS_ESTIMATED ||
            !(sqrt(fit->covariance[i * n + i]) < widest)) {
            slopes[i] = 0.0;
        }
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            double both = slopes[i] * slopes[j];
            covariance[i * n + j] = covariance[j * n + i] =
                use_covariance && both > 0.0 ? fit->covariance[i * n + j] / both : 0.0;
        }
        if (slopes[i] == 0.0) {
            covariance[i * n + i] = pow(feel_along(target, centre, i), 2.0);
        }
    }
}

static mas_status run(posterior *context, mas_sampling *sampling, double *points,
                      mas_messages *messages)
{
    const mas_fit_result *fit = &sampling->fit;
    size_t n = fit->count;
    double *centre = mas_pool_doubles(&sampling->pool, n);
    double *covariance = mas_pool_doubles(&sampling->pool, n * n);
    double *scratch = mas_pool_doubles(&sampling->pool, n * n);
    if (sampling->pool.failed) {
        return mas_out_of_memory(messages);
    }
    first_guess(context, fit, fit->covariance != NULL, scratch, centre, covariance);
    memcpy(scratch, covariance, n * n * sizeof *scratch);
    if (!mas_factorise_covariance(scratch, n)) {
        first_guess(context, fit, false, scratch, centre, covariance);
    }
    mas_target target = {n, log_posterior, context, centre, covariance};
    return mas_run_chains(&target, &sampling->options.chains, points, sampling->records, messages);
}

mas_status mas_draw_posterior(mas_problem *problem, mas_sampling *sampling, double *points,
                              mas_messages *messages)
{
    const mas_chain_options *options = &sampling->options.chains;
    const mas_estimation *estimation = problem->estimation;
    mas_pool *pool = &sampling->pool;
    posterior target = {estimation, sampling->options.without_jacobian,
                        (mas_problem **)mas_pool_take(pool, options->chains, sizeof(mas_problem *)),
                        mas_pool_doubles(pool, options->chains * estimation->count)};
    sampling->records = mas_pool_take(pool, options->chains, sizeof *sampling->records);
    if (pool->failed) {
        return mas_out_of_memory(messages);
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < options->chains && status == MAS_OK; i++) {
        status = mas_problem_create(estimation, problem->model, problem->observations,
                                    &target.problems[i], messages);
    }
    status = status == MAS_OK ? run(&target, sampling, points, messages) : status;
    for (size_t i = 0; i < options->chains * options->draws && status == MAS_OK; i++) {
        close_all(estimation, &points[i * estimation->count], &points[i * estimation->count]);
        mas_label_draw(&sampling->draws, i / options->draws + 1, i % options->draws + 1);
    }
    for (size_t i = 0; i < options->chains; i++) {
        mas_problem_free(target.problems[i]);
    }
    return status;
}
