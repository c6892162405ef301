/* The F by area that gives the largest total yield, keeping a share of every population. */
#include <math.h>
#include <nlopt.h>
#include <string.h>

#include "model/refpoints/basis.h"

typedef struct {
    mas_basis *basis;
    const mas_refpoint_options *options;
    const mas_measures *unfished; /* by scope */
    double *upper;                /* by area; 0 where there is no fleet */
    double *shifted;              /* by area */
    double *tolerances;           /* by population */
} problem;

static const double slack = 1e-8; /* in a depletion */

static void solve_at(const problem *task, const double *f)
{
    for (size_t area = 0; area < task->basis->model->area_count; area++) {
        /* The optimiser can propose NaN where every slope is 0. */
        task->basis->f_by_area[area] = isnan(f[area]) ? 0.0 : f[area];
    }
    mas_basis_fish(task->basis);
    mas_measure_equilibrium(task->basis);
}

static double depletion(const problem *task, size_t population)
{
    double unfished = task->unfished[1 + population].of[MAS_SPAWNERS];
    return unfished > 0.0 ? task->basis->measures[1 + population].of[MAS_SPAWNERS] / unfished : 1.0;
}

/* The total yield, scaled to be of the size of the constraints; or for a population the constraint,
 * which is above 0 when it is left too small. */
static double outcome(const problem *task, size_t scope)
{
    if (scope == 0) {
        return task->basis->measures[0].of[MAS_YIELD] / task->unfished[0].of[MAS_SPAWNERS];
    }
    return task->options->least_depletion - depletion(task, scope - 1);
}

/* The outcomes of `count` scopes and, if asked, their slopes [scope][area] by central differences.
 */
static void find_outcomes(const problem *task, size_t first, size_t count, const double *f,
                          double *values, double *slopes)
{
    const double step = 1e-6;
    size_t areas = task->basis->model->area_count;
    for (size_t area = 0; area < areas && slopes != NULL; area++) {
        for (int side = -1; side <= 1; side += 2) {
            memcpy(task->shifted, f, areas * sizeof *f);
            task->shifted[area] += side * step;
            solve_at(task, task->shifted);
            for (size_t i = 0; i < count; i++) {
                double *slope = &slopes[i * areas + area];
                *slope = side < 0 ? outcome(task, first + i)
                                  : (outcome(task, first + i) - *slope) / (2.0 * step);
            }
        }
    }
    solve_at(task, f);
    for (size_t i = 0; i < count; i++) {
        values[i] = outcome(task, first + i);
    }
}

static double objective(unsigned areas, const double *f, double *gradient, void *context)
{
    (void)areas;
    double value = 0.0;
    find_outcomes(context, 0, 1, f, &value, gradient);
    return value;
}

static void shortfalls(unsigned populations, double *result, unsigned areas, const double *f,
                       double *gradient, void *context)
{
    (void)areas;
    find_outcomes(context, 1, populations, f, result, gradient);
}

/* The total yield, or -1 if a population is left too small by more than `allowed`. */
static double feasible_yield(const problem *task, const double *f, double allowed)
{
    solve_at(task, f);
    for (size_t population = 0; population < task->basis->model->population_count; population++) {
        if (depletion(task, population) < task->options->least_depletion - allowed) {
            return -1.0;
        }
    }
    return task->basis->measures[0].of[MAS_YIELD];
}

/* Sequential quadratic programming, from `f` to a local maximum. */
static void climb(problem *task, double *f)
{
    const mas_case *model = task->basis->model;
    nlopt_opt optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)model->area_count);
    if (optimiser == NULL) {
        task->basis->status = mas_out_of_memory(task->basis->messages);
        return;
    }
    double best = 0.0;
    nlopt_set_max_objective(optimiser, objective, task);
    const nlopt_result constrained = nlopt_add_inequality_mconstraint(
        optimiser, (unsigned)model->population_count, shortfalls, task, task->tolerances);
    nlopt_set_lower_bounds1(optimiser, 0.0);
    nlopt_set_upper_bounds(optimiser, task->upper);
    const nlopt_result limited = nlopt_set_xtol_abs1(optimiser, 1e-10);
    nlopt_set_maxeval(optimiser, 2000);
    /* Its own verdict is not relied on: the answer is checked. */
    if (constrained == NLOPT_OUT_OF_MEMORY || limited == NLOPT_OUT_OF_MEMORY ||
        nlopt_optimize(optimiser, f, &best) == NLOPT_OUT_OF_MEMORY) {
        task->basis->status = mas_out_of_memory(task->basis->messages);
    }
    nlopt_destroy(optimiser);
}

/* No small change in one area's F may be both allowed and better. */
static bool is_local_maximum(const problem *task, double *f, double yield)
{
    bool best = true;
    for (size_t area = 0; area < task->basis->model->area_count; area++) {
        double found = f[area];
        for (int side = -1; side <= 1; side += 2) {
            f[area] = fmin(task->upper[area], fmax(0.0, found + side * 1e-3));
            best = best && feasible_yield(task, f, 0.0) <= yield * (1.0 + 1e-7);
        }
        f[area] = found;
    }
    return best;
}

/* The starts are each area fished alone, then all fished evenly, then each at its own F_MSY. */
static double starting_f(const mas_case *model, const double *f_msy, size_t start, size_t area)
{
    if (start < model->area_count) {
        return area == start ? f_msy[0] : 0.0;
    }
    return start == model->area_count ? 0.5 * f_msy[0] : f_msy[1 + model->population_count + area];
}

/* The yield can have several peaks, so this climbs from several starts. */
static double find_best(problem *task, const double *f_msy, double *f, double *best_f)
{
    size_t areas = task->basis->model->area_count;
    double best = -1.0;
    for (size_t start = 0; start < areas + 2 && task->basis->status == MAS_OK; start++) {
        for (size_t area = 0; area < areas; area++) {
            f[area] = fmin(task->upper[area], starting_f(task->basis->model, f_msy, start, area));
        }
        /* A collapsed population gives no slope to follow, so the start must be allowed. */
        for (int halving = 0; halving < 60 && feasible_yield(task, f, 0.0) < 0.0; halving++) {
            for (size_t area = 0; area < areas; area++) {
                f[area] *= 0.5;
            }
        }
        climb(task, f);
        double yield = feasible_yield(task, f, slack);
        if (yield > best) {
            best = yield;
            memcpy(best_f, f, areas * sizeof *f);
        }
    }
    return best;
}

/* Where F makes no difference, as in an area without fish, it is 0. */
static void drop_idle_f(const problem *task, double *f, double yield)
{
    for (size_t area = 0; area < task->basis->model->area_count; area++) {
        double found = f[area];
        f[area] = 0.0;
        f[area] = feasible_yield(task, f, slack) >= yield * (1.0 - 1e-13) ? 0.0 : found;
    }
}

static void write_rows(const problem *task, const double *f, mas_table *table)
{
    const mas_case *model = task->basis->model;
    bool at_edge = false;
    solve_at(task, f);
    for (size_t area = 0; area < model->area_count; area++) {
        at_edge = at_edge || f[area] >= task->options->f_max * (1.0 - 1e-6);
        mas_table_add(table, "optimal_f", (mas_key){.area = model->areas[area]}, f[area]);
    }
    for (size_t scope = 0; scope < mas_scope_count(model); scope++) {
        mas_table_add(table, "optimal_yield", mas_scope_key(model, scope),
                      task->basis->measures[scope].of[MAS_YIELD]);
    }
    for (size_t population = 0; population < model->population_count; population++) {
        mas_table_add(table, "optimal_depletion", mas_scope_key(model, 1 + population),
                      depletion(task, population));
    }
    mas_table_add(table, "optimal_status", (mas_key){0},
                  at_edge ? MAS_POINT_AT_EDGE : MAS_POINT_FOUND);
}

void mas_write_optimum(mas_basis *basis, const mas_refpoint_options *options,
                       const mas_measures *unfished, const double *f_msy, mas_table *table)
{
    const mas_case *model = basis->model;
    problem task = {basis,
                    options,
                    unfished,
                    mas_pool_doubles(&basis->pool, model->area_count),
                    mas_pool_doubles(&basis->pool, model->area_count),
                    mas_pool_doubles(&basis->pool, model->population_count)};
    double *f = mas_pool_doubles(&basis->pool, model->area_count);
    double *best_f = mas_pool_doubles(&basis->pool, model->area_count);
    if (basis->pool.failed) {
        basis->status = mas_out_of_memory(basis->messages);
        return;
    }
    mas_basis_share(basis, MAS_PATTERN_SAME_IN_EVERY_AREA);
    if (basis->status != MAS_OK) {
        return;
    }
    for (size_t population = 0; population < model->population_count; population++) {
        task.tolerances[population] = 0.1 * slack;
    }
    for (size_t i = 0; i < model->fleet_count * model->area_count; i++) {
        if (mas_gear_works_in(&model->fleets[i / model->area_count], i % model->area_count)) {
            task.upper[i % model->area_count] = options->f_max;
        }
    }
    double yield = unfished[0].of[MAS_SPAWNERS] > 0.0 ? find_best(&task, f_msy, f, best_f) : 0.0;
    if (yield == 0.0) {
        mas_table_add(table, "optimal_status", (mas_key){0}, MAS_POINT_DOES_NOT_EXIST);
    } else if (yield > 0.0 && is_local_maximum(&task, best_f, yield)) {
        drop_idle_f(&task, best_f, yield);
        write_rows(&task, best_f, table);
    } else if (basis->status == MAS_OK) {
        basis->status = mas_fail(basis->messages, MAS_NOT_CONVERGED,
                                 "%s: the search for the best F by area did not end at a maximum",
                                 model->source);
    }
}
