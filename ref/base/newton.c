#include "masref/newton.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#include "masref/status.h"

enum {
    MOST_ITERATIONS = 200,
    QUICK_ITERATIONS = 8,
    MOST_HALVINGS = 10,
    RELAXATIONS = 20
};

static const double rounding = 1e-15;       /* a residual this small is 0 */
static const double last_move = 1e-10;      /* what such a move leaves is below rounding error */
static const double largest_move = 2.0;     /* in the logarithm */
static const double difference_step = 1e-5; /* the Jacobian's error slows but does not mislead */
static const double accepted = 1e-12;       /* after the last move */
static const double flat = 1e-9; /* the Jacobian cannot resolve a slope much below this */

typedef struct {
    mas_newton *newton;
    size_t count;
    mas_residuals *residuals;
    void *context;
} problem;

void mas_newton_allocate(mas_newton *newton, size_t most_unknowns, mas_pool *pool)
{
    /* Every equilibrium has one of these, so this covers the whole model's use of GSL. */
    mas_gsl_never_abort();
    newton->unknowns = mas_pool_doubles(pool, most_unknowns);
    newton->residual = mas_pool_doubles(pool, most_unknowns);
    newton->trial = mas_pool_doubles(pool, most_unknowns);
    newton->trial_residual = mas_pool_doubles(pool, most_unknowns);
    newton->jacobian = mas_pool_doubles(pool, most_unknowns * most_unknowns);
    newton->move = mas_pool_doubles(pool, most_unknowns);
    newton->order = mas_pool_take(pool, most_unknowns, sizeof *newton->order);
}

/* The largest magnitude; infinite if any is not a number. */
static double largest(const double *values, size_t count)
{
    double result = 0.0;
    for (size_t i = 0; i < count; i++) {
        result = isnan(values[i]) ? INFINITY : fmax(result, fabs(values[i]));
    }
    return result;
}

static const double *shifted_residuals(const problem *task, size_t unknown, double shift)
{
    mas_newton *newton = task->newton;
    memcpy(newton->trial, newton->unknowns, task->count * sizeof *newton->trial);
    newton->trial[unknown] *= exp(shift);
    task->residuals(task->context, newton->trial, newton->trial_residual);
    return newton->trial_residual;
}

/* Sets `move` to the Newton step. False if the Jacobian is singular. Near collapse it almost is,
 * and only central differences are accurate enough. */
static bool find_move(const problem *task, bool central)
{
    mas_newton *newton = task->newton;
    size_t count = task->count;
    double span = central ? 2.0 * difference_step : difference_step;
    for (size_t j = 0; j < count; j++) {
        const double *above = shifted_residuals(task, j, difference_step);
        for (size_t i = 0; i < count; i++) {
            newton->jacobian[i * count + j] = above[i];
        }
        const double *below =
            central ? shifted_residuals(task, j, -difference_step) : newton->residual;
        for (size_t i = 0; i < count; i++) {
            newton->jacobian[i * count + j] = (newton->jacobian[i * count + j] - below[i]) / span;
        }
        newton->move[j] = -newton->residual[j];
    }
    gsl_matrix_view jacobian = gsl_matrix_view_array(newton->jacobian, count, count);
    gsl_vector_view move = gsl_vector_view_array(newton->move, count);
    gsl_permutation order = {count, newton->order};
    int sign = 0;
    gsl_linalg_LU_decomp(&jacobian.matrix, &order, &sign);
    sign = gsl_linalg_LU_sgndet(&jacobian.matrix, sign);
    newton->rising = sign > 0;
    return sign != 0 && gsl_linalg_LU_svx(&jacobian.matrix, &order, &move.vector) == 0 &&
           isfinite(largest(newton->move, count));
}

/* Goes a share of `move`, if the largest residual there is below `limit`. */
static bool try_move(const problem *task, double share, double limit)
{
    mas_newton *newton = task->newton;
    for (size_t i = 0; i < task->count; i++) {
        newton->trial[i] = newton->unknowns[i] * exp(share * newton->move[i]);
    }
    task->residuals(task->context, newton->trial, newton->trial_residual);
    double distance = largest(newton->trial_residual, task->count);
    if (distance >= limit) {
        return false;
    }
    memcpy(newton->unknowns, newton->trial, task->count * sizeof *newton->trial);
    memcpy(newton->residual, newton->trial_residual, task->count * sizeof *newton->trial);
    newton->distance = distance;
    return true;
}

static bool search_along_move(const problem *task)
{
    double share = fmin(1.0, largest_move / largest(task->newton->move, task->count));
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
        if (try_move(task, ldexp(share, -halving), task->newton->distance)) {
            return true;
        }
    }
    return false;
}

/* Where Newton's step does not help, damped fixed-point steps lead to somewhere that it does. */
static bool relax(const problem *task)
{
    mas_newton *newton = task->newton;
    for (int relaxation = 0; relaxation < RELAXATIONS; relaxation++) {
        for (size_t i = 0; i < task->count; i++) {
            newton->move[i] = -newton->residual[i];
        }
        if (!try_move(task, fmin(0.3, largest_move / newton->distance), INFINITY)) {
            return false;
        }
    }
    return true;
}

bool mas_newton_solve(mas_newton *newton, size_t count, mas_residuals *residuals, void *context)
{
    problem task = {newton, count, residuals, context};
    newton->rising = true;
    residuals(context, newton->unknowns, newton->residual);
    newton->distance = largest(newton->residual, count);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        if (newton->distance <= rounding || isinf(newton->distance)) {
            return newton->distance <= rounding;
        }
        bool found = find_move(&task, iteration >= QUICK_ITERATIONS);
        if (found && largest(newton->move, count) < last_move && try_move(&task, 1.0, accepted)) {
            return true;
        }
        if (found && search_along_move(&task)) {
            continue;
        }
        if (newton->distance < flat && iteration >= QUICK_ITERATIONS) {
            /* A nearly flat problem: rounding hides any further gain. */
            residuals(context, newton->unknowns, newton->residual);
            return true;
        }
        if (!relax(&task)) {
            return false;
        }
    }
    return false;
}
