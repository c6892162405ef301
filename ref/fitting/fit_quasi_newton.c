/* One phase of a fit, by NLopt's quasi-Newton method with bounds. */
#include <math.h>
#include <nlopt.h>
#include <string.h>

#include "case/estimation.h"

/* NLopt sees only the free parameters, as steps from `origin` in units of `scales`. */
typedef struct {
    mas_search *search;
    const char *stage;
    size_t *positions;
    double *origin, *scales;
    size_t iterations, most_iterations;
    nlopt_opt optimiser;
} phase;

static double objective_at(unsigned size, const double *point, double *gradient, void *context)
{
    phase *now = context;
    mas_search *search = now->search;
    mas_fit_result *fit = search->fit;
    for (size_t k = 0; k < size; k++) {
        size_t i = now->positions[k];
        search->trial[i] = isnan(point[k])
                               ? NAN
                               : mas_within_bounds(search->problem->estimation, i,
                                                   now->origin[k] + now->scales[k] * point[k]);
    }
    double value = mas_problem_value(search->problem, search->trial);
    if (value < fit->objective) {
        fit->objective = value;
        memcpy(fit->x, search->trial, fit->count * sizeof *fit->x);
    }
    if (gradient == NULL) {
        return value;
    }
    bool finite =
        isfinite(value) && mas_problem_gradient(search->problem, search->trial, search->held,
                                                MAS_FIRST_ORDER, fit->gradient);
    for (size_t k = 0; k < size; k++) {
        gradient[k] = finite ? now->scales[k] * fit->gradient[now->positions[k]] : 0.0;
    }
    mas_report_progress(search->options->progress, now->stage, ++now->iterations, 0);
    if (now->iterations >= now->most_iterations) {
        nlopt_force_stop(now->optimiser);
    }
    return finite ? value : HUGE_VAL;
}

/* The unit of each parameter makes its curvature 1, but is never so long that the first step
 * would change it by more than its typical size. */
static unsigned choose_units(phase *now, double *lower, double *upper)
{
    mas_search *search = now->search;
    const mas_estimation *estimation = search->problem->estimation;
    mas_fit_result *fit = search->fit;
    mas_choose_steps(search->problem, fit->x, search->held, search->steps, search->curvatures);
    mas_problem_gradient(search->problem, fit->x, search->held, MAS_FIRST_ORDER, fit->gradient);
    unsigned size = 0;
    for (size_t i = 0; i < fit->count; i++) {
        if (search->held[i]) {
            continue;
        }
        double typical = mas_typical_size(estimation, fit->x, i);
        double curvature = fmax(fabs(search->curvatures[i]), fabs(fit->gradient[i]) / typical);
        now->positions[size] = i;
        now->origin[size] = fit->x[i];
        now->scales[size] = fmin(1.0 / sqrt(curvature), typical);
        lower[size] = (estimation->lower[i] - fit->x[i]) / now->scales[size];
        upper[size] = (estimation->upper[i] - fit->x[i]) / now->scales[size];
        size++;
    }
    return size;
}

/* However NLopt ends, the best point is kept, and the Newton steps judge it. */
mas_status mas_quasi_newton(mas_search *search, const char *stage, double tolerance,
                            mas_messages *messages)
{
    mas_fit_result *fit = search->fit;
    size_t most = search->options->most_iterations;
    mas_pool pool = {0};
    phase now = {.search = search,
                 .stage = stage,
                 .positions = mas_pool_take(&pool, fit->count, sizeof(size_t)),
                 .origin = mas_pool_doubles(&pool, fit->count),
                 .scales = mas_pool_doubles(&pool, fit->count),
                 .most_iterations = most > 0 ? most : 200 + 5 * fit->count};
    double *lower = mas_pool_doubles(&pool, fit->count);
    double *upper = mas_pool_doubles(&pool, fit->count);
    double *point = mas_pool_doubles(&pool, fit->count);
    unsigned size = pool.failed ? 0 : choose_units(&now, lower, upper);
    now.optimiser = size == 0 ? NULL : nlopt_create(NLOPT_LD_SLSQP, size);
    bool failed = pool.failed || (size > 0 && now.optimiser == NULL);
    if (now.optimiser != NULL) {
        double value = 0.0;
        memcpy(search->trial, fit->x, fit->count * sizeof *fit->x);
        nlopt_set_min_objective(now.optimiser, objective_at, &now);
        nlopt_set_lower_bounds(now.optimiser, lower);
        nlopt_set_upper_bounds(now.optimiser, upper);
        nlopt_set_ftol_abs(now.optimiser, tolerance);
        nlopt_set_maxeval(now.optimiser, (int)fmin(20.0 * (double)now.most_iterations, 1e9));
        failed = nlopt_optimize(now.optimiser, point, &value) == NLOPT_OUT_OF_MEMORY;
        nlopt_destroy(now.optimiser);
    }
    fit->iterations += now.iterations;
    mas_pool_free(&pool);
    return failed ? mas_out_of_memory(messages) : MAS_OK;
}
