/* A fit: quasi-Newton phases, Newton steps, then the covariance (SDD 5.1.4). */
#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "case/estimation.h"
#include "masref/work.h"

const double mas_fit_tolerance = 1e-4;

static void allocate(mas_search *search)
{
    mas_fit_result *fit = search->fit;
    size_t count = fit->count;
    fit->x = mas_pool_doubles(&fit->pool, count);
    fit->gradient = mas_pool_doubles(&fit->pool, count);
    fit->status = mas_pool_take(&fit->pool, count, sizeof *fit->status);
    fit->hessian = mas_pool_doubles(&fit->pool, count * count);
    search->held = mas_pool_take(&search->pool, count, sizeof *search->held);
    search->steps = mas_pool_doubles(&search->pool, count);
    search->curvatures = mas_pool_doubles(&search->pool, count);
    search->trial = mas_pool_doubles(&search->pool, count);
    search->direction = mas_pool_doubles(&search->pool, count);
    search->last_gradient = mas_pool_doubles(&search->pool, count);
    search->scratch = mas_pool_doubles(&search->pool, count);
    mas_curvature_allocate(&search->curvature, count, &search->pool);
}

/* The next phase that frees a parameter; 0 after the last. */
static int phase_after(const mas_search *search, int phase)
{
    const mas_estimation *estimation = search->problem->estimation;
    int next = 0;
    for (size_t i = 0; i < estimation->count; i++) {
        int own = estimation->parameters[i].phase;
        if (own > phase && (next == 0 || own < next) && !mas_is_fixed(search->options->fixed, i)) {
            next = own;
        }
    }
    return next;
}

/* An early phase only finds a start for the next. */
static mas_status take_phase(mas_search *search, int phase, mas_messages *messages)
{
    const mas_estimation *estimation = search->problem->estimation;
    for (size_t i = 0; i < estimation->count; i++) {
        search->held[i] =
            mas_is_fixed(search->options->fixed, i) || estimation->parameters[i].phase > phase;
    }
    char stage[2 * MAS_LABEL_SIZE];
    snprintf(stage, sizeof stage, phase == INT_MAX ? "Search" : "Phase %d", phase);
    return mas_quasi_newton(search, stage, phase_after(search, phase) == 0 ? 1e-3 : 1e-1, messages);
}

static mas_status find_minimum(mas_search *search, mas_messages *messages)
{
    const mas_fit_options *options = search->options;
    mas_status status = MAS_OK;
    int phase = options->skip_phases ? INT_MAX : phase_after(search, 0);
    for (; phase > 0 && options->hessian == NULL && status == MAS_OK;
         phase = phase_after(search, phase)) {
        status = take_phase(search, phase, messages);
    }
    if (status != MAS_OK) {
        return status;
    }
    mas_newton_steps(search, options->hessian);
    /* Where Newton steps fail, the minimum was not near: the search gets one more try. */
    if (!(search->fit->distance < mas_fit_tolerance) && options->most_iterations == 0) {
        status = take_phase(search, INT_MAX, messages);
        mas_newton_steps(search, NULL);
    }
    return status;
}

static void find_covariance(mas_search *search)
{
    mas_fit_result *fit = search->fit;
    const bool *fixed = search->options->fixed;
    mas_choose_steps(search->problem, fit->x, fixed, search->steps, search->curvatures);
    bool finite = mas_gradient_by_steps(search->problem, fit->x, fixed, MAS_FOURTH_ORDER,
                                        search->steps, fit->gradient);
    mas_hold_at_bounds(search);
    fit->distance = INFINITY;
    finite = finite && mas_problem_hessian(search->problem, fit->x, fixed, MAS_FOURTH_ORDER,
                                           search->options->progress, fit->hessian);
    if (finite && mas_measure_distance(search)) {
        mas_judge_curvature(search);
    }
}

static mas_status search_from_start(mas_search *search, mas_messages *messages)
{
    const mas_estimation *estimation = search->problem->estimation;
    const mas_fit_options *options = search->options;
    mas_fit_result *fit = search->fit;
    const double *start = options->start != NULL ? options->start : estimation->start;
    for (size_t i = 0; i < fit->count; i++) {
        fit->x[i] = mas_within_bounds(estimation, i, start[i]);
    }
    /* The warnings of the starting point are not those of the fit. */
    mas_messages at_start = {0};
    mas_status status = mas_problem_evaluate(search->problem, fit->x, &fit->objective, &at_start);
    if (status != MAS_OK) {
        return mas_fail(messages, status, "%s (at the starting values)", at_start.error);
    }
    fit->start_objective = fit->objective;
    status = options->no_search ? MAS_OK : find_minimum(search, messages);
    if (status == MAS_OK && (options->standard_errors || options->no_search)) {
        find_covariance(search);
    }
    fit->stationary = fit->distance < mas_fit_tolerance;
    fit->converged = fit->stationary && (!options->standard_errors ||
                                         (fit->covariance != NULL && fit->flat_count == 0));
    return status == MAS_OK
               ? mas_problem_evaluate(search->problem, fit->x, &fit->objective, messages)
               : status;
}

/* SDD 5.1.4. */
mas_status mas_fit(mas_problem *problem, const mas_fit_options *options, mas_fit_result *fit,
                   mas_messages *messages)
{
    size_t evaluations = problem->evaluations;
    *fit = (mas_fit_result){.count = problem->estimation->count};
    const double count = (double)fit->count;
    const double runs =
        mas_search_runs(count) + (options->standard_errors ? 2.0 * count * count : 0.0);
    if (mas_check_work(problem->model, runs * mas_run_years(problem->model),
                       "free fewer parameters, or use --no-se", messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    mas_search search = {.problem = problem, .options = options, .fit = fit};
    allocate(&search);
    mas_status status = fit->pool.failed || search.pool.failed
                            ? MAS_NO_MEMORY
                            : search_from_start(&search, messages);
    fit->evaluations = problem->evaluations - evaluations;
    mas_report_progress(options->progress, NULL, 0, 0);
    status = fit->pool.failed || search.pool.failed || problem->pool.failed
                 ? mas_out_of_memory(messages)
                 : status;
    mas_pool_free(&search.pool);
    return status;
}

void mas_fit_free(mas_fit_result *fit)
{
    mas_pool_free(&fit->pool);
    *fit = (mas_fit_result){0};
}
