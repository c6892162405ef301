/* Yield, spawners and recruits at one F, by population, by area and overall (MSY eq. 3 to 23). */
#include <string.h>

#include "model/refpoints/basis.h"

/* MSY eq. 3, 6 and 13. */
mas_measures mas_place_totals(const mas_step *steps, size_t count, size_t place)
{
    const mas_case *model = steps->model;
    size_t cells = model->sex_count * model->age_count;
    mas_measures totals = {{0}};
    for (const mas_step *step = steps; step < steps + count; step++) {
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            for (size_t cell = place * cells; cell < (place + 1) * cells; cell++) {
                totals.of[MAS_YIELD] += step->gear_biomass[fleet * step->cells + cell];
            }
        }
        for (size_t sex = 0; sex < model->sex_count; sex++) {
            totals.of[MAS_RECRUITS] += step->recruits[place * model->sex_count + sex];
        }
        totals.of[MAS_SPAWNERS] += step->spawning_biomass[place * model->sex_count + MAS_FEMALE];
        totals.of[MAS_OUTPUT_PER_RECRUIT] += step->spawning_output[place];
    }
    return totals;
}

/* The totals of the equilibrium's steps in one scope. MSY eq. 7 to 9 and 14 to 16. */
static mas_measures scope_totals(const mas_basis *basis, size_t scope)
{
    const mas_step *steps = basis->equilibrium->steps;
    mas_measures totals = {{0}};
    for (size_t place = 0; place < steps->places; place++) {
        if (mas_in_scope(basis->model, scope, place)) {
            mas_measures part = mas_place_totals(steps, basis->model->season_count, place);
            for (size_t measure = 0; measure < MAS_MEASURES; measure++) {
                totals.of[measure] += part.of[measure];
            }
        }
    }
    return totals;
}

/* The females' yearly F, averaged over the stated ages and the places where the fish live. */
static double mean_f(const mas_basis *basis, size_t scope)
{
    const mas_case *model = basis->model;
    const mas_span *ages = &model->reference_points.mean_f_ages;
    double total = 0.0;
    double count = 0.0;
    mas_cell at = {0};
    do {
        bool counts = mas_in_scope(model, scope, mas_place_index(model, &at)) &&
                      model->populations[at.population].habitat[at.area];
        const mas_step *step = &basis->equilibrium->steps[at.season];
        for (int age = ages->first; age <= ages->last && counts; age++) {
            at.age = (size_t)(age - model->ages.first);
            total += step->z[mas_cell_index(model, &at)] -
                     step->natural_mortality[mas_cell_index(model, &at)];
            count += at.season == 0;
        }
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON, &at));
    return count > 0.0 ? total / count : 0.0;
}

/* SDD eq. 74 and 77, with movement: what is caught or spawns in a scope, for each recruit that
 * enters it. */
void mas_measure_per_recruit(mas_basis *basis)
{
    const mas_case *model = basis->model;
    mas_equilibrium *equilibrium = basis->equilibrium;
    if (basis->status == MAS_OK) {
        basis->status = mas_equilibrium_prepare(equilibrium, basis->messages);
    }
    if (basis->status != MAS_OK) {
        return;
    }
    memcpy(equilibrium->production, basis->fixed_production,
           model->season_count * equilibrium->steps->places * sizeof *equilibrium->production);
    for (size_t population = 0; population < model->population_count; population++) {
        mas_equilibrium_follow(equilibrium, population);
    }
    mas_equilibrium_catch(equilibrium);
    for (size_t scope = 0; scope < mas_scope_count(model); scope++) {
        mas_measures totals = scope_totals(basis, scope);
        double per_recruit = totals.of[MAS_RECRUITS] > 0.0 ? 1.0 / totals.of[MAS_RECRUITS] : 0.0;
        double *measures = basis->measures[scope].of;
        measures[MAS_YPR] = totals.of[MAS_YIELD] * per_recruit;
        measures[MAS_SBPR] = totals.of[MAS_SPAWNERS] * per_recruit;
        measures[MAS_OUTPUT_PER_RECRUIT] = totals.of[MAS_OUTPUT_PER_RECRUIT] * per_recruit;
        measures[MAS_MEAN_F] =
            model->reference_points.mean_f_ages.given ? mean_f(basis, scope) : 0.0;
    }
}

/* Yield is the catch equation on the equilibrium's numbers. MSY eq. 4 and 5 instead follow each
 * area's recruits as if they stayed there. */
void mas_measure_equilibrium(mas_basis *basis)
{
    mas_equilibrium *equilibrium = basis->equilibrium;
    if (basis->status == MAS_OK) {
        basis->status = mas_equilibrium_solve(equilibrium, basis->messages);
    }
    if (basis->status != MAS_OK) {
        return;
    }
    mas_equilibrium_catch(equilibrium);
    for (size_t scope = 0; scope < mas_scope_count(basis->model); scope++) {
        mas_measures totals = scope_totals(basis, scope);
        basis->measures[scope].of[MAS_YIELD] = totals.of[MAS_YIELD];
        basis->measures[scope].of[MAS_SPAWNERS] = totals.of[MAS_SPAWNERS];
        basis->measures[scope].of[MAS_RECRUITS] = totals.of[MAS_RECRUITS];
    }
    mas_equilibrium_stay(equilibrium);
    mas_equilibrium_catch(equilibrium);
    for (size_t scope = 0; scope < mas_scope_count(basis->model); scope++) {
        basis->measures[scope].of[MAS_YIELD_CLOSED] = scope_totals(basis, scope).of[MAS_YIELD];
    }
}

void mas_measure_persistence(mas_basis *basis)
{
    if (basis->status == MAS_OK) {
        basis->status = mas_equilibrium_find_persisting(basis->equilibrium, basis->messages);
    }
    for (size_t scope = 0; scope < mas_scope_count(basis->model); scope++) {
        basis->measures[scope].of[MAS_RECRUITS] = scope_totals(basis, scope).of[MAS_RECRUITS];
    }
}
