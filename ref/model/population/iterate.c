/* The equilibria by the published iteration, to the letter (SDD App. 1 and 2). */
#include <math.h>
#include <string.h>

#include "masref/work.h"
#include "model/population/population.h"

/* Iterate 1: one group's numbers at age as if nothing moved. */
static void fill_without_movement(mas_equilibrium *equilibrium, size_t group)
{
    const mas_case *model = equilibrium->model;
    size_t plus = model->age_count - 1;
    double alive = 0.0;
    for (size_t age = 0; age <= plus; age++) {
        size_t cell = group * model->age_count + age;
        if (age == plus && alive > 0.0) {
            double survival = 1.0;
            for (size_t season = 0; season < model->season_count; season++) {
                survival *= equilibrium->steps[season].survival[cell];
            }
            alive /= 1.0 - survival;
        }
        for (size_t season = 0; season < model->season_count; season++) {
            mas_step *step = &equilibrium->steps[season];
            alive += age == 0 ? step->recruits[group] : 0.0;
            step->numbers[cell] = alive;
            alive *= step->survival[cell];
        }
    }
}

void mas_equilibrium_stay(mas_equilibrium *equilibrium)
{
    mas_equilibrium_let_move(equilibrium, false);
    for (size_t group = 0; group < equilibrium->steps->groups; group++) {
        fill_without_movement(equilibrium, group);
    }
}

/* Each later iterate is the year after the one before. */
static void go_through_year(mas_equilibrium *equilibrium)
{
    const mas_case *model = equilibrium->model;
    mas_step *before = &equilibrium->steps[model->season_count - 1];
    mas_equilibrium_let_move(equilibrium, true);
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = &equilibrium->steps[season];
        mas_step_pass_on(before, step);
        for (size_t group = 0; group < step->groups; group++) {
            step->numbers[group * model->age_count] += step->recruits[group];
        }
        before = step;
    }
}

/* Makes iterate number `iterations`, and returns its L1 distance from the one before. */
static double next_iterate(mas_equilibrium *equilibrium, bool unfished)
{
    const mas_case *model = equilibrium->model;
    size_t groups = equilibrium->steps->groups;
    bool first = equilibrium->iterations == 1;
    for (size_t population = 0; population < model->population_count; population++) {
        if (!first && !unfished && !mas_keeps_r0(equilibrium, population)) {
            mas_equilibrium_produce(equilibrium, population, equilibrium->production);
        }
        mas_equilibrium_settle(equilibrium, population);
    }
    if (first) {
        mas_equilibrium_stay(equilibrium);
    } else {
        go_through_year(equilibrium);
    }
    for (size_t population = 0; population < model->population_count; population++) {
        mas_equilibrium_spawn(equilibrium, population);
    }
    double distance = 0.0;
    for (size_t season = 0; season < model->season_count; season++) {
        double *last = &equilibrium->work->last_biomass[season * groups];
        for (size_t group = 0; group < groups; group++) {
            double biomass = equilibrium->steps[season].spawning_biomass[group];
            distance += fabs(biomass - last[group]);
            last[group] = biomass;
        }
    }
    return distance;
}

/* SDD App. 1 and 2. */
mas_status mas_equilibrium_iterate(mas_equilibrium *equilibrium, const double *unfished_production,
                                   bool unfished, mas_messages *messages)
{
    const mas_case *model = equilibrium->model;
    const mas_equilibrium_settings *settings = &model->equilibrium;
    const size_t first_tested = 3;
    const int most = mas_most_iterations(model);
    size_t sources = model->season_count * equilibrium->steps->places;
    mas_status status = mas_equilibrium_prepare(equilibrium, messages);
    if (status != MAS_OK) {
        return status;
    }
    memcpy(equilibrium->production, unfished_production, sources * sizeof *unfished_production);
    double distance = NAN;
    for (equilibrium->iterations = 1; equilibrium->iterations <= (size_t)most;
         equilibrium->iterations++) {
        distance = next_iterate(equilibrium, unfished);
        if (equilibrium->iterations >= first_tested && distance < settings->tolerance) {
            return unfished ? mas_equilibrium_define_unfished(equilibrium, messages) : MAS_OK;
        }
    }
    return mas_fail(messages, MAS_NOT_CONVERGED,
                    "%s: equilibrium.max_iterations: the %s equilibrium did not converge in %d "
                    "iterations; the last distance was %g and the tolerance is %g",
                    model->source, unfished ? "unfished" : "initial", most, distance,
                    settings->tolerance);
}
