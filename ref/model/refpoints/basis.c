/* Choosing the biology, and fishing its equilibrium. */
#include "model/refpoints/basis.h"

bool mas_in_scope(const mas_case *model, size_t scope, size_t place)
{
    return scope == 0 || scope == 1 + place / model->area_count ||
           scope == 1 + model->population_count + place % model->area_count;
}

mas_key mas_scope_key(const mas_case *model, size_t scope)
{
    if (scope > model->population_count) {
        return (mas_key){.area = model->areas[scope - 1 - model->population_count]};
    }
    return (mas_key){.population = scope == 0 ? NULL : model->populations[scope - 1].name};
}

/* The stock-recruit curves keep the first year's unfished spawning output, as in a run. */
static mas_status set_biology(mas_basis *basis, mas_equilibrium *other, mas_span years)
{
    const mas_case *model = basis->model;
    size_t last = years.given ? (size_t)(years.last - model->years.first) : model->year_count - 1;
    size_t first = years.given ? (size_t)(years.first - model->years.first) : last;
    mas_status status = mas_equilibrium_set_year(other, 0, NULL, basis->messages);
    if (status == MAS_OK) {
        status = mas_equilibrium_solve_unfished(other, basis->messages);
    }
    if (status == MAS_OK) {
        status = mas_equilibrium_set_year(basis->equilibrium, last, other, basis->messages);
    }
    return status == MAS_OK ? mas_equilibrium_widen(basis->equilibrium, other, first, &basis->pool,
                                                    basis->messages)
                            : status;
}

/* Recruits are produced where the unfished equilibrium produces them. A population that cannot
 * persist even then has one from each area that spawns. */
static void fix_production(mas_basis *basis)
{
    const mas_case *model = basis->model;
    const mas_equilibrium *unfished = basis->equilibrium;
    mas_cell at = {0};
    do {
        size_t place = mas_place_index(model, &at);
        size_t source = at.season * unfished->steps->places + place;
        basis->fixed_production[source] = mas_equilibrium_collapsed(unfished, at.population)
                                              ? unfished->steps[at.season].curve[place].share
                                              : unfished->production[source];
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON, &at));
}

void mas_basis_open(mas_basis *basis, const mas_case *model, const mas_run *run, mas_span years,
                    mas_messages *messages)
{
    *basis = (mas_basis){
        .model = model, .run = run, .has_curves = mas_has_recruitment(model), .messages = messages};
    mas_pool *pool = &basis->pool;
    size_t sources = model->season_count * model->population_count * model->area_count;
    mas_equilibrium *other = mas_equilibrium_allocate(model, pool);
    basis->equilibrium = mas_equilibrium_allocate(model, pool);
    basis->shares = mas_pool_doubles(pool, model->fleet_count * sources);
    basis->fixed_production = mas_pool_doubles(pool, sources);
    basis->f_by_area = mas_pool_doubles(pool, model->area_count);
    basis->measures = mas_pool_take(pool, mas_scope_count(model), sizeof *basis->measures);
    if (pool->failed) {
        basis->status = MAS_NO_MEMORY;
        mas_out_of_memory(messages);
        return;
    }
    basis->equilibrium->settings = other->settings = &model->reference_points;
    basis->status = set_biology(basis, other, years);
    if (basis->status == MAS_OK) {
        basis->status = mas_equilibrium_solve(basis->equilibrium, messages);
    }
    fix_production(basis);
    mas_basis_share(basis, model->reference_points.f_pattern);
}

void mas_basis_share(mas_basis *basis, mas_f_pattern kind)
{
    if (basis->status == MAS_OK) {
        basis->status =
            mas_share_f(basis->equilibrium->steps, basis->run, basis->model->year_count - 1, kind,
                        basis->shares, basis->messages);
    }
}

void mas_basis_free(mas_basis *basis)
{
    mas_pool_free(&basis->pool);
}

void mas_basis_fish(mas_basis *basis)
{
    const mas_case *model = basis->model;
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = &basis->equilibrium->steps[season];
        size_t count = model->fleet_count * step->places;
        for (size_t first = 0; first < count; first += model->area_count) {
            for (size_t area = 0; area < model->area_count; area++) {
                step->f[first + area] =
                    basis->f_by_area[area] * basis->shares[season * count + first + area];
            }
        }
    }
}

void mas_basis_fish_evenly(mas_basis *basis, double f)
{
    for (size_t area = 0; area < basis->model->area_count; area++) {
        basis->f_by_area[area] = f;
    }
    mas_basis_fish(basis);
}
