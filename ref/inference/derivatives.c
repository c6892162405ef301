/* The gradient and the Hessian by differences, so that the model itself stays plain doubles. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "inference/estimation.h"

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
} differencing;

/* The error of an objective that is a sum of rounded terms. */
double mas_rounding_of(double objective)
{
    return 4.0 * DBL_EPSILON * fmax(fabs(objective), 10.0);
}

/* How much the objective rises when two parameters move. Taking off its value at once keeps the
 * digits of the sums that follow. */
static double rise(mas_problem *own, const differencing *job, size_t i, double along_i, size_t j,
                   double along_j)
{
    if (along_i == 0.0 && along_j == 0.0) {
        return 0.0;
    }
    memcpy(own->point, job->x, own->estimation->count * sizeof *own->point);
    own->point[i] += along_i;
    own->point[j] += along_j;
    return mas_nearby_value(own, own->point) - job->value;
}

/* With a power of two, x + step is exact, or nearly. */
static double power_of_two_below(double step)
{
    return ldexp(1.0, ilogb(step));
}

/* The second difference over a step, and the size of the fourth. Beside a bound, all five points
 * are moved away from it. */
static double second_difference(mas_problem *own, const differencing *job, size_t i, double step,
                                double *fourth)
{
    const mas_estimation *estimation = own->estimation;
    double first = job->x[i] - 2.0 * step < estimation->lower[i]   ? 0.0
                   : job->x[i] + 2.0 * step > estimation->upper[i] ? -4.0
                                                                   : -2.0;
    double f[5];
    for (int k = 0; k < 5; k++) {
        f[k] = rise(own, job, i, (first + k) * step, i, 0.0);
    }
    *fourth = fabs(f[0] - 4.0 * f[1] + 6.0 * f[2] - 4.0 * f[3] + f[4]);
    return f[1] - 2.0 * f[2] + f[3];
}

/* The step is shortened until the fourth difference is 1e-4 of the second, which leaves an error
 * near 1e-8 in a fourth-order formula; or until rounding stops that ratio from falling. */
static void choose_step(mas_problem *own, size_t i, void *context)
{
    const int most_tries = 8;
    differencing *job = context;
    double step = power_of_two_below(0.01 * mas_typical_size(own->estimation, job->x, i));
    double best = INFINITY;
    job->chosen_steps[i] = step;
    job->curvatures[i] = 0.0;
    for (int try = 0; try < most_tries && !mas_is_fixed(job->fixed, i); try++, step /= 4.0) {
        double fourth = 0.0;
        double second = second_difference(own, job, i, step, &fourth);
        double ratio = fourth <= 100.0 * mas_rounding_of(job->value) ? 0.0 : fourth / fabs(second);
        if (ratio < best) {
            best = ratio;
            job->chosen_steps[i] = step;
            job->curvatures[i] = second / (step * step);
        }
        if (best <= 1e-4 || (ratio > best && best < 1e-2)) {
            return;
        }
    }
}

void mas_choose_steps(mas_problem *problem, const double *x, const bool *fixed, double *steps,
                      double *curvatures)
{
    differencing job = {.x = x, .fixed = fixed, .value = mas_problem_value(problem, x)};
    job.chosen_steps = steps;
    job.curvatures = curvatures;
    mas_problem_each(problem, problem->estimation->count, choose_step, &job);
}

/* A first derivative is the sum of weight * f(x + offset * step), over the step. Of first order
 * there is no central one. */
typedef struct {
    int count;
    double offsets[5], weights[5];
} stencil;

static const stencil central[] = {
    [MAS_FIRST_ORDER] = {2, {0, 1}, {-1, 1}},
    [MAS_SECOND_ORDER] = {2, {-1, 1}, {-0.5, 0.5}},
    [MAS_FOURTH_ORDER] = {4, {-2, -1, 1, 2}, {1.0 / 12, -2.0 / 3, 2.0 / 3, -1.0 / 12}}};
static const stencil one_sided[] = {
    [MAS_FIRST_ORDER] = {2, {0, 1}, {-1, 1}},
    [MAS_SECOND_ORDER] = {3, {0, 1, 2}, {-1.5, 2, -0.5}},
    [MAS_FOURTH_ORDER] = {5, {0, 1, 2, 3, 4}, {-25.0 / 12, 4, -3, 4.0 / 3, -0.25}}};

static double slope_by(const stencil *rule, mas_problem *own, const differencing *job, size_t i,
                       double step)
{
    double total = 0.0;
    for (int k = 0; k < rule->count && isfinite(total); k++) {
        total += rule->weights[k] * rise(own, job, i, rule->offsets[k] * step, i, 0.0);
    }
    return total / step;
}

/* Each step balances its formula's error against rounding. That harms a first difference less than
 * a second, so the fitted step is shortened too. */
static double slope_step(const mas_problem *own, const differencing *job, size_t i)
{
    if (job->order == MAS_FOURTH_ORDER) {
        return job->steps[i] / 8.0;
    }
    return power_of_two_below((job->order == MAS_FIRST_ORDER ? 1e-7 : 1e-5) *
                              mas_typical_size(own->estimation, job->x, i));
}

static void find_slope(mas_problem *own, size_t i, void *context)
{
    differencing *job = context;
    double slope = 0.0;
    if (!mas_is_fixed(job->fixed, i)) {
        double step = slope_step(own, job, i);
        slope = slope_by(&central[job->order], own, job, i, step);
        slope = isfinite(slope) ? slope : slope_by(&one_sided[job->order], own, job, i, step);
        slope = isfinite(slope) ? slope : slope_by(&one_sided[job->order], own, job, i, -step);
    }
    job->gradient[i] = slope;
}

static bool all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

/* Only the fourth order uses the steps. */
bool mas_gradient_by_steps(mas_problem *problem, const double *x, const bool *fixed,
                           mas_difference_order order, const double *steps, double *gradient)
{
    differencing job = {
        .x = x, .fixed = fixed, .order = order, .steps = steps, .gradient = gradient};
    job.value = mas_problem_value(problem, x);
    mas_problem_each(problem, problem->estimation->count, find_slope, &job);
    return all_finite(gradient, problem->estimation->count);
}

bool mas_problem_gradient(mas_problem *problem, const double *x, const bool *fixed,
                          mas_difference_order order, double *gradient)
{
    if (order != MAS_FOURTH_ORDER) {
        return mas_gradient_by_steps(problem, x, fixed, order, NULL, gradient);
    }
    mas_pool pool = {0};
    double *steps = mas_pool_doubles(&pool, problem->estimation->count);
    if (steps != NULL) {
        mas_choose_steps(problem, x, fixed, steps, gradient);
    }
    bool finite = steps != NULL && mas_gradient_by_steps(problem, x, fixed, order, steps, gradient);
    mas_pool_free(&pool);
    return finite;
}

/* f(x + d) - 2 f(x) + f(x - d), which is d'Hd but for terms of fourth order. */
static double difference_along(mas_problem *own, const differencing *job, size_t i, double along_i,
                               size_t j, double along_j)
{
    return rise(own, job, i, along_i, j, along_j) + rise(own, job, i, -along_i, j, -along_j);
}

/* Richardson's extrapolation from one step and two cancels the error of second order. */
static double extrapolated(const differencing *job, const double differences[2])
{
    return job->order != MAS_FOURTH_ORDER ? differences[0]
                                          : (16.0 * differences[0] - differences[1]) / 12.0;
}

static int step_count(const differencing *job)
{
    return job->order == MAS_FOURTH_ORDER ? 2 : 1;
}

static void find_diagonal(mas_problem *own, size_t i, void *context)
{
    differencing *job = context;
    double *differences = &job->axis_differences[2 * i];
    double step = job->steps[i];
    for (int k = 0; k < step_count(job) && !mas_is_fixed(job->fixed, i); k++) {
        differences[k] = difference_along(own, job, i, (k + 1) * step, i, 0.0);
    }
    if (job->order == MAS_FIRST_ORDER && !mas_is_fixed(job->fixed, i)) {
        job->axis_rises[i] = rise(own, job, i, step, i, 0.0);
    }
    job->hessian[i * own->estimation->count + i] = extrapolated(job, differences) / (step * step);
}

/* Twice the product of both steps and the mixed derivative. */
static double mixed_difference(mas_problem *own, const differencing *job, size_t i, size_t j)
{
    const double *steps = job->steps;
    if (job->order == MAS_FIRST_ORDER) {
        return 2.0 *
               (rise(own, job, i, steps[i], j, steps[j]) - job->axis_rises[i] - job->axis_rises[j]);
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
    differencing *job = context;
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

/* Beside a bound the step is shortened, and if that is not enough the centre moves inside. */
static void make_room(const mas_estimation *estimation, size_t i, double *centre, double *step)
{
    const int most_halvings = 5;
    double room = fmin(*centre - estimation->lower[i], estimation->upper[i] - *centre);
    for (int halving = 0; halving < most_halvings && 2.5 * *step > room; halving++) {
        *step /= 2.0;
    }
    *centre =
        fmin(fmax(*centre, estimation->lower[i] + 2.5 * *step), estimation->upper[i] - 2.5 * *step);
}

bool mas_problem_hessian(mas_problem *problem, const double *x, const bool *fixed,
                         mas_difference_order order, mas_progress progress, double *hessian)
{
    const double shortening[] = {
        [MAS_FIRST_ORDER] = 64, [MAS_SECOND_ORDER] = 8, [MAS_FOURTH_ORDER] = 1};
    size_t count = problem->estimation->count;
    mas_pool pool = {0};
    double *centre = mas_pool_doubles(&pool, count);
    double *steps = mas_pool_doubles(&pool, count);
    differencing job = {.x = centre,
                        .fixed = fixed,
                        .order = order,
                        .steps = steps,
                        .hessian = hessian,
                        .axis_differences = mas_pool_doubles(&pool, 2 * count),
                        .axis_rises = mas_pool_doubles(&pool, count),
                        .progress = progress,
                        .total = count * (count + 1) / 2};
    bool done = !pool.failed;
    if (done) {
        mas_choose_steps(problem, x, fixed, steps, hessian);
        for (size_t i = 0; i < count; i++) {
            centre[i] = x[i];
            steps[i] /= shortening[order];
            if (!mas_is_fixed(fixed, i)) {
                make_room(problem->estimation, i, &centre[i], &steps[i]);
            }
        }
        job.value = mas_problem_value(problem, centre);
        mas_problem_each(problem, count, find_diagonal, &job);
        mas_problem_each(problem, count, find_row, &job);
    }
    mas_pool_free(&pool);
    return done && all_finite(hessian, count * count);
}
