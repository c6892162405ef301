/* The biology and fishing pattern of reference points: the case's, or the candidate's own where
 * it reports another M, maturity, weight, selectivity, retention or past F.
 *
 * A stock's `inputs` are how far the candidate's schedules are from the case's, by
 * [season][schedule][cell], first as a mean over the window of years and then in the first year.
 * The pattern of F follows; see pattern.c. */
#include <string.h>

#include "audit/points/points.h"

enum {
    PER_FLEET = MAS_AT_AGE_RETENTION + 1 - MAS_AT_AGE_SELECTIVITY
};

static size_t schedule_count(const mas_case *model)
{
    return MAS_AT_AGE_SELECTIVITY + PER_FLEET * model->fleet_count;
}

static size_t shift_count(const mas_step *step)
{
    return step->model->season_count * schedule_count(step->model) * step->cells;
}

static size_t input_count(const mas_step *step)
{
    const mas_case *model = step->model;
    return 2 * shift_count(step) + (model->season_count * model->fleet_count + 1) * step->places;
}

static size_t fleet_of(size_t schedule)
{
    return schedule < MAS_AT_AGE_SELECTIVITY ? 0 : (schedule - MAS_AT_AGE_SELECTIVITY) / PER_FLEET;
}

static mas_term term_of(size_t schedule)
{
    static const mas_term terms[] = {MAS_TERM_NATURAL_MORTALITY, MAS_TERM_MATURITY,
                                     MAS_TERM_SPAWNING_WEIGHT,   MAS_TERM_SELECTIVITY,
                                     MAS_TERM_GEAR_WEIGHT,       MAS_TERM_RETENTION};
    return terms[schedule - PER_FLEET * fleet_of(schedule)];
}

/* `weights` are the step's, with density dependence or without. NULL for the retention of a case
 * without discards. */
static double *values_of(const mas_step *step, double *weights, size_t schedule)
{
    switch (term_of(schedule)) {
    case MAS_TERM_NATURAL_MORTALITY:
        return step->natural_mortality;
    case MAS_TERM_MATURITY:
        return step->maturity;
    case MAS_TERM_SELECTIVITY:
        return &step->selectivity[fleet_of(schedule) * step->cells];
    case MAS_TERM_RETENTION:
        return step->retention == NULL ? NULL : &step->retention[fleet_of(schedule) * step->cells];
    case MAS_TERM_SPAWNING_WEIGHT:
        return &weights[MAS_USE_SPAWNING * step->cells];
    default:
        return &weights[(MAS_USE_GEAR + fleet_of(schedule)) * step->cells];
    }
}

static size_t shift_index(const mas_step *step, size_t season, size_t schedule, size_t cell)
{
    return (season * schedule_count(step->model) + schedule) * step->cells + cell;
}

mas_figure mas_at_age_of(const mas_stock *stock, mas_schedule schedule, mas_cell at)
{
    const mas_step *step = &stock->equilibrium->steps[at.season];
    size_t cell = mas_cell_index(step->model, &at);
    size_t which = schedule + (schedule < MAS_AT_AGE_SELECTIVITY ? 0 : PER_FLEET * at.fleet);
    const double *values = values_of(step, step->weight, which);
    return (mas_figure){
        .value = values == NULL ? 1.0 : values[cell],
        .error =
            stock->is_own ? stock->inputs[shift_index(step, at.season, which, cell)].error : 0.0};
}

mas_figure mas_killed_of(const mas_stock *stock, mas_cell at)
{
    const mas_step *step = &stock->equilibrium->steps[at.season];
    mas_figure selected = mas_at_age_of(stock, MAS_AT_AGE_SELECTIVITY, at);
    if (step->retention == NULL) {
        return selected;
    }
    size_t cell = at.fleet * step->cells + mas_cell_index(step->model, &at);
    return mas_lethal(selected, mas_at_age_of(stock, MAS_AT_AGE_RETENTION, at),
                      step->discard_mortality[cell]);
}

/* A weight that depends on density, or is the plus group's mean, is another at each F. */
static bool holds_at_any_f(const mas_case *model, mas_term term, mas_cell at)
{
    return (term != MAS_TERM_SPAWNING_WEIGHT && term != MAS_TERM_GEAR_WEIGHT) ||
           !(mas_in_use(&model->populations[at.population].weight.density_dependence) ||
             (model->plus_group.given && at.age + 1 == model->age_count));
}

static void gather_shifts(const mas_working *working, size_t first, size_t last, mas_figure *shifts)
{
    mas_auditor *audit = working->audit;
    const mas_case *model = working->model;
    for (size_t year = first; year <= last; year++) {
        for (size_t schedule = 0; schedule < schedule_count(model); schedule++) {
            mas_term term = term_of(schedule);
            mas_cell at = {.fleet = fleet_of(schedule), .year = year};
            if (term == MAS_TERM_RETENTION && !mas_has_retention(&model->fleets[at.fleet])) {
                continue;
            }
            do {
                const mas_step *step = mas_schedules(audit, at);
                if (step == NULL || !mas_applies(audit, term, at) ||
                    !holds_at_any_f(model, term, at)) {
                    continue;
                }
                size_t cell = mas_cell_index(model, &at);
                mas_figure right = exact(values_of(step, step->uncrowded_weight, schedule)[cell]);
                mas_figure own = mas_get(audit, term, at);
                if (mas_differs(working, right, own)) {
                    mas_figure *shift = &shifts[shift_index(step, at.season, schedule, cell)];
                    shift->value += (own.value - right.value) / (double)(last - first + 1);
                    shift->error += own.error / (double)(last - first + 1);
                }
            } while (mas_next_cell(model, MAS_PER_CELL | MAS_BY_SEASON, &at));
        }
    }
}

static void shift_schedules(mas_equilibrium *equilibrium, const mas_figure *shifts)
{
    const mas_case *model = equilibrium->model;
    for (size_t season = 0; season < model->season_count; season++) {
        const mas_step *step = &equilibrium->steps[season];
        for (size_t schedule = 0; schedule < schedule_count(model); schedule++) {
            double *values = values_of(step, step->uncrowded_weight, schedule);
            for (size_t cell = 0; cell < step->cells && values != NULL; cell++) {
                values[cell] += shifts[shift_index(step, season, schedule, cell)].value;
            }
        }
    }
}

/* The stock-recruit curves keep the first year's S0. Per recruit, recruits are produced as they
 * are unfished; where a population dies out even then, one in each area that spawns. */
static mas_status set_biology(mas_stock *stock, size_t first, size_t last, mas_pool *pool)
{
    mas_equilibrium *equilibrium = stock->equilibrium;
    const mas_case *model = equilibrium->model;
    size_t places = equilibrium->steps->places;
    size_t sources = model->season_count * places;
    mas_messages unheard = {0};
    mas_status status = mas_equilibrium_set_year(equilibrium, last, NULL, &unheard);
    if (status == MAS_OK) {
        status = mas_equilibrium_widen(equilibrium, stock->first_year, first, pool, &unheard);
    }
    if (status == MAS_OK) {
        status = mas_equilibrium_set_year(stock->first_year, 0, NULL, &unheard);
    }
    if (status == MAS_OK) {
        shift_schedules(equilibrium, stock->inputs);
        shift_schedules(stock->first_year, stock->inputs + shift_count(equilibrium->steps));
        status = mas_equilibrium_solve_unfished(stock->first_year, &unheard);
    }
    if (status == MAS_OK) {
        memcpy(equilibrium->unfished_output, stock->first_year->unfished_output,
               sources * sizeof *equilibrium->unfished_output);
        status = mas_equilibrium_solve(equilibrium, &unheard);
    }
    for (size_t source = 0; source < sources && status == MAS_OK; source++) {
        size_t place = source % places;
        stock->unfished_production[source] =
            mas_equilibrium_collapsed(equilibrium, place / model->area_count)
                ? equilibrium->steps[source / places].curve[place].share
                : equilibrium->production[source];
    }
    return status;
}

static void allocate(mas_stock *stock, const mas_case *model, mas_pool *pool)
{
    stock->equilibrium = mas_equilibrium_allocate(model, pool);
    stock->first_year = mas_equilibrium_allocate(model, pool);
    if (pool->failed) {
        return;
    }
    const mas_step *step = stock->equilibrium->steps;
    size_t areas = model->area_count;
    stock->equilibrium->settings = stock->first_year->settings = &model->reference_points;
    stock->inputs = mas_pool_take(pool, input_count(step), sizeof(mas_figure));
    stock->gathered = mas_pool_take(pool, input_count(step), sizeof(mas_figure));
    stock->unfished_production = mas_pool_doubles(pool, model->season_count * step->places);
    for (size_t kind = 0; kind < 2; kind++) {
        stock->shares[kind] = mas_pool_take(
            pool, model->season_count * model->fleet_count * step->places, sizeof(mas_figure));
    }
    stock->production = mas_pool_take(pool, model->season_count * step->places, sizeof(mas_figure));
    stock->recruits = mas_pool_take(pool, model->season_count * areas, sizeof(mas_figure));
    stock->cohort = mas_pool_take(pool, 2 * areas, sizeof(mas_figure));
    mas_allocate_season(stock, pool);
    stock->plus_system = mas_pool_take(pool, areas * areas, sizeof(mas_figure));
}

static bool same_inputs(const mas_stock *stock, const mas_figure *other)
{
    for (size_t i = 0; i < input_count(stock->equilibrium->steps); i++) {
        if (stock->inputs[i].value != other[i].value || stock->inputs[i].error != other[i].error) {
            return false;
        }
    }
    return true;
}

/* `plain` is the case's stock, or NULL if this is it. */
static void refresh(mas_working working, mas_stock *stock, const mas_stock *plain, mas_span years)
{
    const mas_case *model = working.model;
    mas_pool *pool = &working.audit->variant->pool;
    if (stock->generation == 0) {
        allocate(stock, model, pool);
    }
    stock->generation = working.audit->generation;
    if (pool->failed) {
        stock->usable = false;
        return;
    }
    const mas_step *step = stock->equilibrium->steps;
    size_t last = years.given ? (size_t)(years.last - model->years.first) : model->year_count - 1;
    size_t first = years.given ? (size_t)(years.first - model->years.first) : last;
    mas_figure *gathered = stock->gathered;
    working.own = plain != NULL;
    memset(gathered, 0, input_count(step) * sizeof *gathered);
    if (plain != NULL) {
        gather_shifts(&working, first, last, gathered);
        gather_shifts(&working, 0, 0, gathered + shift_count(step));
    }
    mas_gather_pattern(&working, gathered + 2 * shift_count(step));
    stock->is_own = plain != NULL && !same_inputs(plain, gathered);
    if ((plain == NULL || stock->is_own) &&
        (stock->version == 0 || !same_inputs(stock, gathered))) {
        stock->gathered = stock->inputs;
        stock->inputs = gathered;
        stock->version++;
        stock->usable = set_biology(stock, first, last, pool) == MAS_OK;
        mas_scale_pattern(stock, stock->inputs + 2 * shift_count(step));
    }
}

mas_stock *mas_stock_of(const mas_working *working)
{
    mas_points_work *work = working->work;
    if (!work->runs || working->model->fleet_count == 0) {
        return NULL;
    }
    bool dynamic = working->dynamic && work->run != NULL && work->run->steps->varying != 0;
    mas_span years = dynamic ? mas_dynamic_years(working->model)
                             : working->model->reference_points.biology_years;
    mas_stock *plain = &work->stocks[dynamic][0];
    mas_stock *own = &work->stocks[dynamic][1];
    if (plain->generation == 0) {
        refresh(*working, plain, NULL, years);
    }
    if (plain->usable && working->own_biology && own->generation != working->audit->generation) {
        refresh(*working, own, plain, years);
    }
    mas_stock *stock = working->own_biology && own->is_own ? own : plain;
    return stock->usable ? stock : NULL;
}
