/* The Hessian by differences. */
#include "fitting/differences.h"

/* f(x + d) - 2 f(x) + f(x - d), which is d'Hd but for terms of fourth order. */
static double difference_along(mas_problem *own, const mas_differencing *job, size_t i,
                               double along_i, size_t j, double along_j)
{
    return mas_rise(own, job, i, along_i, j, along_j) +
           mas_rise(own, job, i, -along_i, j, -along_j);
}

/* Richardson's extrapolation from one step and two cancels the error of second order. */
static double extrapolated(const mas_differencing *job, const double differences[2])
{
    return job->order != MAS_FOURTH_ORDER ? differences[0]
                                          : (16.0 * differences[0] - differences[1]) / 12.0;
}

static int step_count(const mas_differencing *job)
{
    return job->order == MAS_FOURTH_ORDER ? 2 : 1;
}

static void find_diagonal(mas_problem *own, size_t i, void *context)
{
    mas_differencing *job = context;
    double *differences = &job->axis_differences[2 * i];
    double step = job->steps[i];
    for (int k = 0; k < step_count(job) && !mas_is_fixed(job->fixed, i); k++) {
        differences[k] = difference_along(own, job, i, (k + 1) * step, i, 0.0);
    }
    if (job->order == MAS_FIRST_ORDER && !mas_is_fixed(job->fixed, i)) {
        job->axis_rises[i] = mas_rise(own, job, i, step, i, 0.0);
    }
    job->hessian[i * own->estimation->count + i] = extrapolated(job, differences) / (step * step);
}

/* Twice the product of both steps and the mixed derivative. */
static double mixed_difference(mas_problem *own, const mas_differencing *job, size_t i, size_t j)
{
    const double *steps = job->steps;
    if (job->order == MAS_FIRST_ORDER) {
        return 2.0 * (mas_rise(own, job, i, steps[i], j, steps[j]) - job->axis_rises[i] -
                      job->axis_rises[j]);
    }
    double differences[2] = {0.0, 0.0};
    for (int k = 0; k < step_count(job); k++) {
        differences[k] = difference_along(own, job, i, (k + 1) * steps[i], j, (k + 1) * steps[j]) -
                         job->axis_differences[2 * i + k] - job->axis_differences[2 * j + k];
    }
    return extrapolated(job, differences);
}

/* The longest rows go first, so that the threads end together. */
static void find_row(mas_problem *own, size_t i, void *context)
{
    mas_differencing *job = context;
    size_t count = own->estimation->count;
    const double *steps = job->steps;
    for (size_t j = i + 1; j < count; j++) {
        bool wanted = !mas_is_fixed(job->fixed, i) && !mas_is_fixed(job->fixed, j);
        job->hessian[i * count + j] = job->hessian[j * count + i] =
            wanted ? mixed_difference(own, job, i, j) / (2.0 * steps[i] * steps[j]) : 0.0;
    }
    size_t done = 0;
#pragma omp atomic capture
    done = job->done += count - i;
    mas_report_progress(job->progress, "Hessian", done, job->total);
}

/* The row of a parameter beside a bound, as a one-sided difference of gradients. `scratch` has room
 * for three vectors. Returns false if a gradient is not finite. */
static bool find_edge_row(mas_problem *problem, const mas_differencing *job, const bool *fixed,
                          size_t i, double *scratch)
{
    const mas_estimation *estimation = problem->estimation;
    size_t count = estimation->count;
    mas_difference_order order = job->order == MAS_FIRST_ORDER ? MAS_SECOND_ORDER : job->order;
    const mas_stencil *rule = &mas_one_sided[order];
    double *point = scratch;
    double *gradient = scratch + count;
    double *steps = scratch + 2 * count;
    double *row = &job->hessian[i * count];
    bool upwards = job->x[i] - estimation->lower[i] < estimation->upper[i] - job->x[i];
    double step = job->chosen_steps[i] * (upwards ? 0.5 : -0.5);
    for (size_t j = 0; j < count; j++) {
        point[j] = job->x[j];
        steps[j] = 4.0 * job->chosen_steps[j];
        row[j] = 0.0;
    }
    bool finite = true;
    for (int k = 0; k < rule->count && finite; k++) {
        point[i] = job->x[i] + rule->offsets[k] * step;
        finite = mas_gradient_by_steps(problem, point, fixed, order, steps, gradient);
        for (size_t j = 0; j < count; j++) {
            row[j] += rule->weights[k] * gradient[j] / step;
            job->hessian[j * count + i] = row[j];
        }
    }
    return finite;
}

bool mas_problem_hessian(mas_problem *problem, const double *x, const bool *fixed,
                         mas_difference_order order, mas_progress progress, double *hessian)
{
    const double shortening[] = {
        [MAS_FIRST_ORDER] = 64, [MAS_SECOND_ORDER] = 8, [MAS_FOURTH_ORDER] = 1};
    const mas_estimation *estimation = problem->estimation;
    size_t count = estimation->count;
    mas_pool pool = {0};
    bool *not_central = mas_pool_take(&pool, count, sizeof *not_central);
    double *steps = mas_pool_doubles(&pool, count);
    double *scratch = mas_pool_doubles(&pool, 3 * count);
    mas_differencing job = {.x = x,
                            .fixed = not_central,
                            .value = mas_problem_value(problem, x),
                            .order = order,
                            .steps = steps,
                            .chosen_steps = mas_pool_doubles(&pool, count),
                            .hessian = hessian,
                            .axis_differences = mas_pool_doubles(&pool, 2 * count),
                            .axis_rises = mas_pool_doubles(&pool, count),
                            .progress = progress,
                            .total = count * (count + 1) / 2};
    bool done = !pool.failed;
    problem->pool.failed |= pool.failed; /* so that a fit can tell this from a missing value */
    if (done) {
        mas_choose_steps(problem, x, fixed, job.chosen_steps, scratch);
        for (size_t i = 0; i < count; i++) {
            steps[i] = job.chosen_steps[i] / shortening[order];
            not_central[i] = mas_is_fixed(fixed, i) || mas_beside_bound(estimation, x, i, steps[i]);
        }
        mas_problem_each(problem, count, find_diagonal, &job);
        mas_problem_each(problem, count, find_row, &job);
    }
    for (size_t i = 0; i < count && done; i++) {
        if (not_central[i] && !mas_is_fixed(fixed, i)) {
            done = find_edge_row(problem, &job, fixed, i, scratch);
        }
    }
    mas_pool_free(&pool);
    return done && mas_all_finite(hessian, count * count);
}
