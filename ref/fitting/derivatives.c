/* The gradient by differences, so that the model itself stays plain doubles. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "fitting/differences.h"

/* The error of an objective that is a sum of rounded terms. */
double mas_rounding_of(double objective)
{
    return 4.0 * DBL_EPSILON * fmax(fabs(objective), 10.0);
}

/* How much the objective rises when two parameters move. Taking off its value at once keeps the
 * digits of the sums that follow. */
double mas_rise(mas_problem *own, const mas_differencing *job, size_t i, double along_i, size_t j,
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
static double second_difference(mas_problem *own, const mas_differencing *job, size_t i,
                                double step, double *fourth)
{
    const mas_estimation *estimation = own->estimation;
    double first = job->x[i] - 2.0 * step < estimation->lower[i]   ? 0.0
                   : job->x[i] + 2.0 * step > estimation->upper[i] ? -4.0
                                                                   : -2.0;
    double f[5];
    for (int k = 0; k < 5; k++) {
        f[k] = mas_rise(own, job, i, (first + k) * step, i, 0.0);
    }
    *fourth = fabs(f[0] - 4.0 * f[1] + 6.0 * f[2] - 4.0 * f[3] + f[4]);
    return f[1] - 2.0 * f[2] + f[3];
}

/* Takes a step if its fourth difference is a smaller share of its second than `*best`, which it
 * then becomes. Returns the second difference. */
static double try_step(mas_problem *own, mas_differencing *job, size_t i, double step, double *best)
{
    double fourth = 0.0;
    double second = second_difference(own, job, i, step, &fourth);
    double share = fourth <= 100.0 * mas_rounding_of(job->value) ? 0.0 : fourth / fabs(second);
    if (share < *best) {
        *best = share;
        job->chosen_steps[i] = step;
        job->curvatures[i] = second / (step * step);
    }
    return second;
}

/* The step is shortened until the fourth difference is 1e-4 of the second, which leaves an error
 * near 1e-8 in a fourth-order formula; or until rounding stops that share from falling. A linear
 * parameter's unit is arbitrary, so its step may instead grow until it is clear of rounding. */
static void choose_step(mas_problem *own, size_t i, void *context)
{
    const int most_tries = 8;
    const double wanted = 1e-4;
    mas_differencing *job = context;
    double step = power_of_two_below(0.01 * mas_typical_size(own->estimation, job->x, i));
    job->chosen_steps[i] = step;
    job->curvatures[i] = 0.0;
    if (mas_is_fixed(job->fixed, i)) {
        return;
    }
    double best = INFINITY;
    double second = try_step(own, job, i, step, &best);
    bool grows = best <= wanted && own->estimation->parameters[i].scale == MAS_SCALE_LINEAR;
    for (int tries = 1; tries < most_tries && best > wanted; tries++) {
        step /= 4.0;
        try_step(own, job, i, step, &best);
        best = job->chosen_steps[i] != step && best < 1e-2 ? wanted : best;
    }
    for (int tries = 1;
         tries < most_tries && grows && fabs(second) < 1e7 * mas_rounding_of(job->value); tries++) {
        step *= 8.0;
        best = wanted;
        second = try_step(own, job, i, step, &best);
        grows = job->chosen_steps[i] == step;
    }
}

void mas_choose_steps(mas_problem *problem, const double *x, const bool *fixed, double *steps,
                      double *curvatures)
{
    mas_differencing job = {.x = x, .fixed = fixed, .value = mas_problem_value(problem, x)};
    job.chosen_steps = steps;
    job.curvatures = curvatures;
    mas_problem_each(problem, problem->estimation->count, choose_step, &job);
}

static const mas_stencil central[] = {
    [MAS_FIRST_ORDER] = {2, {0, 1}, {-1, 1}},
    [MAS_SECOND_ORDER] = {2, {-1, 1}, {-0.5, 0.5}},
    [MAS_FOURTH_ORDER] = {4, {-2, -1, 1, 2}, {1.0 / 12, -2.0 / 3, 2.0 / 3, -1.0 / 12}}};
const mas_stencil mas_one_sided[] = {
    [MAS_FIRST_ORDER] = {2, {0, 1}, {-1, 1}},
    [MAS_SECOND_ORDER] = {3, {0, 1, 2}, {-1.5, 2, -0.5}},
    [MAS_FOURTH_ORDER] = {5, {0, 1, 2, 3, 4}, {-25.0 / 12, 4, -3, 4.0 / 3, -0.25}}};

static double slope_by(const mas_stencil *rule, mas_problem *own, const mas_differencing *job,
                       size_t i, double step)
{
    double total = 0.0;
    for (int k = 0; k < rule->count && isfinite(total); k++) {
        total += rule->weights[k] * mas_rise(own, job, i, rule->offsets[k] * step, i, 0.0);
    }
    return total / step;
}

/* Each step balances its formula's error against rounding. That harms a first difference less than
 * a second, so the fitted step is shortened too. */
static double slope_step(const mas_problem *own, const mas_differencing *job, size_t i)
{
    if (job->order == MAS_FOURTH_ORDER) {
        return job->steps[i] / 8.0;
    }
    return power_of_two_below((job->order == MAS_FIRST_ORDER ? 1e-7 : 1e-5) *
                              mas_typical_size(own->estimation, job->x, i));
}

static void find_slope(mas_problem *own, size_t i, void *context)
{
    mas_differencing *job = context;
    double slope = 0.0;
    if (!mas_is_fixed(job->fixed, i)) {
        double step = slope_step(own, job, i);
        slope = slope_by(&central[job->order], own, job, i, step);
        slope = isfinite(slope) ? slope : slope_by(&mas_one_sided[job->order], own, job, i, step);
        slope = isfinite(slope) ? slope : slope_by(&mas_one_sided[job->order], own, job, i, -step);
    }
    job->gradient[i] = slope;
}

bool mas_all_finite(const double *values, size_t count)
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
    mas_differencing job = {
        .x = x, .fixed = fixed, .order = order, .steps = steps, .gradient = gradient};
    job.value = mas_problem_value(problem, x);
    mas_problem_each(problem, problem->estimation->count, find_slope, &job);
    return mas_all_finite(gradient, problem->estimation->count);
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
