/* What is measured in the equilibrium at one F, by population, by area and overall (MSY eq. 3 to
 * 23). */
#include <string.h>

#include "model/refpoints/basis.h"

/* Follows a fixed production of recruits through the ages, whatever the spawners would produce. */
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
        double *measures = basis->measures[scope].of;
        measures[MAS_YPR] = mas_yield_per_recruit(equilibrium->steps, scope);
        measures[MAS_SBPR] = mas_spawning_biomass_per_recruit(equilibrium->steps, scope);
        measures[MAS_OUTPUT_PER_RECRUIT] = mas_output_per_recruit(equilibrium->steps, scope);
        measures[MAS_MEAN_F] =
            model->reference_points.mean_f_ages.given
                ? mas_scope_mean_f((mas_fishing){equilibrium->steps, NULL}, scope)
                : 0.0;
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
        double *measures = basis->measures[scope].of;
        measures[MAS_YIELD] = mas_year_sum(equilibrium->steps, scope, mas_yield_in);
        measures[MAS_SPAWNERS] = mas_year_sum(equilibrium->steps, scope, mas_spawning_biomass_in);
        measures[MAS_RECRUITS] = mas_year_sum(equilibrium->steps, scope, mas_recruits_in);
    }
    mas_equilibrium_stay(equilibrium);
    mas_equilibrium_catch(equilibrium);
    for (size_t scope = 0; scope < mas_scope_count(basis->model); scope++) {
        basis->measures[scope].of[MAS_YIELD_CLOSED] =
            mas_year_sum(equilibrium->steps, scope, mas_yield_in);
    }
}

void mas_measure_persistence(mas_basis *basis)
{
    if (basis->status == MAS_OK) {
        basis->status = mas_equilibrium_find_persisting(basis->equilibrium, basis->messages);
    }
    for (size_t scope = 0; scope < mas_scope_count(basis->model); scope++) {
        basis->measures[scope].of[MAS_RECRUITS] =
            mas_year_sum(basis->equilibrium->steps, scope, mas_recruits_in);
    }
}
