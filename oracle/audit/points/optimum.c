/* The best F by area, judged by the yield that a search from it can still gain. The search is
 * COBYLA, which the reference does not use. */
#include <nlopt.h>
#include <string.h>

#include "audit/points/points.h"

static const double slack = 1e-8; /* in a share kept */

typedef struct mas_optimum {
    uint64_t stamp;
    double *best, *tried, *upper, *unfished; /* the last by population, the others by area */
    double yield, kept;
    const mas_working *working; /* during a search */
} optimum;

/* Puts the candidate's F in the work's `f`. False if an area has none. */
static bool take_own_f(const mas_working *working)
{
    mas_auditor *audit = working->audit;
    const mas_area_work *work = mas_area_work_of(working);
    mas_label label = MAS_BLANK;
    if (work == NULL || !mas_table_find_label(audit->table, "optimal_f", &label)) {
        return false;
    }
    for (size_t area = 0; area < working->model->area_count; area++) {
        work->f[area] = exact(NAN);
    }
    for (size_t i = audit->sources[label].first_row; i < audit->sources[label].end_row; i++) {
        const mas_row *row = &audit->table->rows[i];
        mas_claim claim = mas_claim_of(audit, row);
        if (row->quantity == label && claim.placed && row->index[MAS_ITEM] == MAS_BLANK &&
            !(audit->long_axes & ~claim.named & MAS_BY_AREA)) {
            work->f[claim.at.area] = mas_f_figure(audit, row);
        }
    }
    bool all = true;
    for (size_t area = 0; area < working->model->area_count; area++) {
        all = all && work->f[area].value >= 0.0 && work->f[area].value < 1e3;
    }
    return all;
}

/* Lacks nothing if the rows at the candidate's F can be worked out. */
static mas_figure obstacle(const mas_working *working)
{
    return !take_own_f(working)
               ? mas_needs(working->audit, "an `optimal_f` of 0 or more for every area")
           : mas_curves_are_wrong(working) ? mas_needs_right_curves(working)
                                           : exact(0.0);
}

static mas_working in_population(const mas_working *working, size_t population)
{
    mas_working part = *working;
    part.scope = MAS_WHOLE_SYSTEM;
    part.scope.population = population;
    part.worked = NULL;
    return part;
}

/* A population that has no spawners unfished has none to lose. */
static mas_figure depletion(const mas_working *working)
{
    mas_figure spawners = mas_sum_by_rounded_area(working, MAS_SUM_SPAWNERS);
    mas_figure unfished = mas_exact_curve(working, MAS_CURVE_SPAWNERS, 0.0);
    mas_show(working, "spawning biomass there", spawners.value);
    mas_show(working, "spawning biomass at F = 0", unfished.value);
    return unfished.value == 0.0 ? exact(1.0) : quotient(spawners, unfished);
}

/* The table does not say what share of each population was to be kept. Where that limit binds, the
 * most depleted one is left at it; so it is that population's share if this is a round one. */
static double share_kept(const mas_working *working)
{
    mas_figure least = exact(1.0);
    for (size_t population = 0; population < working->model->population_count; population++) {
        mas_working part = in_population(working, population);
        mas_figure share = depletion(&part);
        least = share.value < least.value ? share : least;
    }
    least.error += 1e-6;
    return least.value < 0.9995 && mas_is_multiple(least, 0.001) ? least.value : 0.0;
}

static double shortfall(const optimum *task, const double *f, size_t population)
{
    mas_working part = in_population(task->working, population);
    double unfished = task->unfished[population];
    double spawners = mas_sum_by_area(&part, f, MAS_SUM_SPAWNERS).value;
    return unfished > 0.0 && isfinite(spawners) ? task->kept - spawners / unfished : -1.0;
}

static void shortfalls(unsigned populations, double *result, unsigned areas, const double *f,
                       double *gradient, void *context)
{
    (void)areas;
    (void)gradient;
    for (size_t population = 0; population < populations; population++) {
        result[population] = shortfall(context, f, population);
    }
}

/* Keeps the best that is allowed, so that the optimiser's own verdict is not relied on. */
static double try_f(unsigned areas, const double *f, double *gradient, void *context)
{
    (void)gradient;
    optimum *task = context;
    mas_working whole = in_population(task->working, MAS_NOWHERE);
    double yield = mas_sum_by_area(&whole, f, MAS_SUM_YIELD).value;
    double spawners = 0.0;
    bool better = yield > task->yield;
    for (size_t population = 0; population < whole.model->population_count; population++) {
        better = better && shortfall(task, f, population) <= slack;
        spawners += task->unfished[population];
    }
    if (better) {
        task->yield = yield;
        memcpy(task->best, f, areas * sizeof *f);
    }
    return isfinite(yield) && spawners > 0.0 ? yield / spawners : 0.0;
}

static void climb(optimum *task)
{
    const mas_case *model = task->working->model;
    nlopt_opt search = nlopt_create(NLOPT_LN_COBYLA, (unsigned)model->area_count);
    double reached = 0.0;
    bool starved = search == NULL || nlopt_set_max_objective(search, try_f, task) < 0 ||
                   nlopt_add_inequality_mconstraint(search, (unsigned)model->population_count,
                                                    shortfalls, task, NULL) < 0 ||
                   nlopt_set_lower_bounds1(search, 0.0) < 0 ||
                   nlopt_set_upper_bounds(search, task->upper) < 0 ||
                   nlopt_set_initial_step1(search, 0.02) < 0 ||
                   nlopt_set_xtol_abs1(search, 1e-8) < 0 ||
                   nlopt_set_maxeval(search, 150 * (int)model->area_count) < 0 ||
                   nlopt_optimize(search, task->tried, &reached) == NLOPT_OUT_OF_MEMORY;
    mas_pool *pool = &task->working->audit->variant->pool;
    pool->failed = pool->failed || starved;
    nlopt_destroy(search);
}

/* From the candidate's F, and from light fishing everywhere in case that is past a crash. */
static void search_for_best(const mas_working *working, optimum *task)
{
    const mas_case *model = working->model;
    const mas_figure *own = working->work->by_area->f;
    task->working = working;
    task->yield = -1.0;
    task->kept = share_kept(working);
    for (size_t population = 0; population < model->population_count; population++) {
        mas_working part = in_population(working, population);
        task->unfished[population] = mas_exact_curve(&part, MAS_CURVE_SPAWNERS, 0.0).value;
    }
    for (int start = 0; start < 2 && task->yield <= 0.0; start++) {
        for (size_t area = 0; area < model->area_count; area++) {
            task->upper[area] = fmax(mas_grid_top(working->audit), own[area].value);
            task->tried[area] = start == 0 ? own[area].value : fmin(0.01, task->upper[area]);
        }
        climb(task);
    }
}

static const optimum *optimum_of(const mas_working *working)
{
    mas_area_work *work = working->work->by_area;
    mas_pool *pool = &working->audit->variant->pool;
    size_t areas = working->model->area_count;
    if (work->optimum == NULL) {
        optimum made = {.best = mas_pool_doubles(pool, areas),
                        .tried = mas_pool_doubles(pool, areas),
                        .upper = mas_pool_doubles(pool, areas),
                        .unfished = mas_pool_doubles(pool, working->model->population_count)};
        optimum *kept = mas_pool_take(pool, 1, sizeof *kept);
        work->optimum = pool->failed ? NULL : memcpy(kept, &made, sizeof made);
    }
    if (work->optimum != NULL && work->optimum->stamp != mas_stamp(working)) {
        work->optimum->stamp = mas_stamp(working);
        search_for_best(working, work->optimum);
    }
    return work->optimum;
}

/* The best F in one area, with an error that the candidate's is within if it gives up no yield. */
static mas_figure judged_f(const mas_working *working, size_t area)
{
    mas_working whole = *working;
    whole.scope = MAS_WHOLE_SYSTEM;
    mas_figure yield = mas_sum_by_rounded_area(&whole, MAS_SUM_YIELD);
    const optimum *found = yield.lacks != 0 ? NULL : optimum_of(working);
    if (found == NULL) {
        return mas_needs_equilibrium(working);
    }
    mas_show(working, "total yield at your F", yield.value);
    mas_show(working, "largest total yield", found->yield);
    mas_show(working, "share to be kept, as far as your F shows one", found->kept);
    double distance = fabs(working->work->by_area->f[area].value - found->best[area]);
    /* An area with little yield gives little up, however far off its F is. */
    double allowed = distance <= MAS_MOST_OFF * found->best[area] ? MAS_GIVEN_UP : 3.0 * slack;
    bool meets = found->yield - yield.value <= allowed * found->yield + yield.error;
    return (mas_figure){.value = found->best[area], .error = meets ? distance : MAS_SOLVED_F};
}

mas_figure mas_wanted_optimal_f(const mas_working *working)
{
    mas_claim *claim = working->claim;
    claim->formula = "no other F by area gives a larger total yield, while every population keeps "
                     "the share that was asked for; without a fleet F is 0";
    claim->got = mas_f_figure(working->audit, claim->row);
    if (!mas_has_fleet(working->model, claim->at.area)) {
        return exact(0.0);
    }
    mas_figure missing = obstacle(working);
    return missing.lacks != 0 ? missing : judged_f(working, claim->at.area);
}

/* A value that a wrong F does not give may be that of the F which was meant. */
static mas_figure at_own_f(const mas_working *working, mas_figure value)
{
    mas_working quiet = *working;
    quiet.worked = NULL;
    working->claim->formula = "the equilibrium at the candidate's own F by area, and depletion is "
                              "its spawning biomass over that at F = 0 (MSY steps 2 to 8)";
    bool in_doubt = working->own && mas_differs(working, value, working->claim->got);
    for (size_t area = 0; area < working->model->area_count && in_doubt; area++) {
        if (mas_differs(working, judged_f(&quiet, area), working->work->by_area->f[area])) {
            return mas_needs(working->audit, "`optimal_f` put right");
        }
    }
    return value;
}

mas_figure mas_wanted_optimal_yield(const mas_working *working)
{
    mas_figure missing = obstacle(working);
    return missing.lacks != 0 ? missing
                              : at_own_f(working, mas_sum_by_rounded_area(working, MAS_SUM_YIELD));
}

mas_figure mas_wanted_optimal_depletion(const mas_working *working)
{
    mas_figure missing = obstacle(working);
    return missing.lacks != 0 ? missing : at_own_f(working, depletion(working));
}

mas_figure mas_wanted_optimal_status(const mas_working *working)
{
    mas_auditor *audit = working->audit;
    double got = working->claim->got.value;
    working->claim->formula = "the status is 0 if the best F is found, 1 if an area's is at the "
                              "grid's edge, and 2 if there is no yield";
    mas_figure yield = mas_exact_curve(working, MAS_CURVE_YIELD, 1e-8);
    mas_show(working, "yield at F = 1e-8", yield.value);
    if (yield.lacks != 0 || yield.value == 0.0) {
        return yield.lacks != 0 ? yield : exact(MAS_POINT_DOES_NOT_EXIST);
    }
    if (!take_own_f(working)) {
        return got == MAS_POINT_DOES_NOT_EXIST ? exact(MAS_POINT_FOUND) : obstacle(working);
    }
    mas_figure largest = exact(0.0);
    for (size_t area = 0; area < working->model->area_count; area++) {
        mas_figure f = working->work->by_area->f[area];
        largest = f.value > largest.value ? f : largest;
    }
    double edge = mas_grid_top(audit) * (1.0 - 1e-6);
    mas_show(working, "largest optimal_f", largest.value);
    mas_show(working, "the grid's largest F", mas_grid_top(audit));
    /* The edge is up to a step past the last F of the grid. */
    bool may_be_at_edge = largest.value + largest.error >= edge;
    bool may_be_within = largest.value - largest.error < edge + mas_own_curves_of(audit)->step &&
                         !(largest.error < 1e-9 && fabs(largest.value - edge) <= 2e-6 * edge);
    return exact(may_be_at_edge && (got == MAS_POINT_AT_EDGE || !may_be_within) ? MAS_POINT_AT_EDGE
                                                                                : MAS_POINT_FOUND);
}
