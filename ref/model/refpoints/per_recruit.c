/* Yield per recruit (YPR) and spawning biomass per recruit (SBPR), and the sums that make them.
 *
 * `year` is the steps of an equilibrium. In one area its numbers are N[a] = R * survival to age a,
 * with the plus group's divided by 1 - exp(-Z) (population/cohort.c). So a sum over its ages,
 * divided by R, is the SDD's sum over the life of one recruit. With movement it is what is caught
 * or spawns in a scope for each recruit that enters that scope. */
#include "model/refpoints/basis.h"

/* Yield = sum over fleets, sexes and ages of landings * weight, which mas_step_catch has left in
 * `gear_biomass` (MSY eq. 3, 6 and 13). */
double mas_yield_in(const mas_step *step, size_t place)
{
    size_t per_place = step->model->sex_count * step->model->age_count;
    double yield = 0.0;
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            yield += step->gear_biomass[fleet * step->cells + cell];
        }
    }
    return yield;
}

/* The females' sum over ages of N * survival until spawning * maturity * weight, from
 * mas_step_spawn. A pooled sex counts by its `female_share`. */
double mas_spawning_biomass_in(const mas_step *step, size_t place)
{
    return step->spawning_biomass[place * step->model->sex_count + MAS_FEMALE];
}

double mas_spawning_output_in(const mas_step *step, size_t place)
{
    return step->spawning_output[place];
}

/* R = the recruits of both sexes. */
double mas_recruits_in(const mas_step *step, size_t place)
{
    double recruits = 0.0;
    for (size_t sex = 0; sex < step->model->sex_count; sex++) {
        recruits += step->recruits[place * step->model->sex_count + sex];
    }
    return recruits;
}

/* The sum of a term over a year's seasons and a scope's places (MSY eq. 7 to 9 and 14 to 16). */
double mas_year_sum(const mas_step *year, size_t scope, mas_place_term *term)
{
    double sum = 0.0;
    for (size_t season = 0; season < year->model->season_count; season++) {
        for (size_t place = 0; place < year->places; place++) {
            if (mas_in_scope(year->model, scope, place)) {
                sum += term(&year[season], place);
            }
        }
    }
    return sum;
}

/* A scope that no recruit enters has 0. */
static double per_recruit(double total, double recruits)
{
    return recruits > 0.0 ? total / recruits : 0.0;
}

/* YPR = sum of N * F * selectivity * retention * (1 - exp(-Z)) / Z * weight, divided by R (SDD eq.
 * 74, corrected: see the errata). */
double mas_yield_per_recruit(const mas_step *year, size_t scope)
{
    return per_recruit(mas_year_sum(year, scope, mas_yield_in),
                       mas_year_sum(year, scope, mas_recruits_in));
}

/* SBPR = sum of N * survival until spawning * maturity * weight, divided by R (SDD eq. 77,
 * corrected: see the errata). */
double mas_spawning_biomass_per_recruit(const mas_step *year, size_t scope)
{
    return per_recruit(mas_year_sum(year, scope, mas_spawning_biomass_in),
                       mas_year_sum(year, scope, mas_recruits_in));
}

/* The same as SBPR, or eggs per recruit where eggs drive recruitment. */
double mas_output_per_recruit(const mas_step *year, size_t scope)
{
    return per_recruit(mas_year_sum(year, scope, mas_spawning_output_in),
                       mas_year_sum(year, scope, mas_recruits_in));
}
