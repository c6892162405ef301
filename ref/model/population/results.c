/* Where each result quantity is found in a run. */
#include "masref/results.h"

#include <math.h>
#include <string.h>

#include "masref/ledger.h"
#include "model/population/population.h"

static const mas_step *step_at(const mas_run *run, const mas_cell *at)
{
    return mas_run_step(run, at->year, at->season);
}

/* A cell's entry in an array by cell, or in the `part`th of several. */
static double in_cell(const mas_step *step, const double *values, size_t part, const mas_cell *at)
{
    return values[part * step->cells + mas_cell_index(step->model, at)];
}

/* Whether spawning or a survey happens in this place and step. */
static bool happens(const mas_step *step, size_t use, const mas_cell *at)
{
    return !isnan(step->elapsed[use * step->places + mas_place_index(step->model, at)]);
}

static bool fishes(const mas_case *model, const mas_cell *at)
{
    return at->fleet < model->fleet_count && mas_gear_works_in(&model->fleets[at->fleet], at->area);
}

static bool discards(const mas_case *model, const mas_cell *at)
{
    return fishes(model, at) && mas_has_retention(&model->fleets[at->fleet]);
}

static bool surveys(const mas_step *step, const mas_cell *at)
{
    return at->fleet >= step->model->fleet_count && happens(step, MAS_USE_GEAR + at->fleet, at);
}

/* Age 0 may enter in any season, so the first age is given as the year's recruits. */
static double equilibrium_numbers(const mas_equilibrium *equilibrium, const mas_cell *at)
{
    if (at->age > 0) {
        return in_cell(equilibrium->steps, equilibrium->steps->numbers, 0, at);
    }
    double total = 0.0;
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        total += equilibrium->steps[season].recruits[mas_group_index(equilibrium->model, at)];
    }
    return total;
}

static double spawning_biomass_in(const mas_step *step, const mas_cell *at)
{
    return happens(step, MAS_USE_SPAWNING, at)
               ? step->spawning_biomass[mas_group_index(step->model, at)]
               : NAN;
}

static double iterations(const mas_equilibrium *equilibrium)
{
    return equilibrium->iterations > 0 ? (double)equilibrium->iterations : NAN;
}

static double f_in(const mas_step *step, const mas_cell *at)
{
    return fishes(step->model, at)
               ? step->f[at->fleet * step->places + mas_place_index(step->model, at)]
               : NAN;
}

static mas_ledger ledger_at(const mas_run *run, const mas_cell *at)
{
    return mas_step_ledger(step_at(run, at), step_at(run, at) + 1, *at);
}

static double unfished_numbers(const mas_run *run, const mas_cell *at)
{
    return equilibrium_numbers(run->unfished, at);
}

static double unfished_spawning_biomass(const mas_run *run, const mas_cell *at)
{
    return spawning_biomass_in(&run->unfished->steps[at->season], at);
}

static double unfished_iterations(const mas_run *run, const mas_cell *at)
{
    (void)at;
    return iterations(run->unfished);
}

static double initial_numbers(const mas_run *run, const mas_cell *at)
{
    return equilibrium_numbers(run->initial, at);
}

static double initial_spawning_biomass(const mas_run *run, const mas_cell *at)
{
    return spawning_biomass_in(&run->initial->steps[at->season], at);
}

static double initial_iterations(const mas_run *run, const mas_cell *at)
{
    (void)at;
    return iterations(run->initial);
}

static double initial_fishing_mortality(const mas_run *run, const mas_cell *at)
{
    return f_in(&run->initial->steps[at->season], at);
}

static double initial_collapsed(const mas_run *run, const mas_cell *at)
{
    return mas_equilibrium_collapsed(run->exact_initial, at->population);
}

static double natural_mortality(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return in_cell(step, step->natural_mortality, 0, at);
}

static double selectivity(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return fishes(run->model, at) || surveys(step, at)
               ? in_cell(step, step->selectivity, at->fleet, at)
               : NAN;
}

static double retention(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return discards(run->model, at) ? in_cell(step, step->retention, at->fleet, at) : NAN;
}

static double fishing_mortality(const mas_run *run, const mas_cell *at)
{
    return f_in(step_at(run, at), at);
}

static double total_mortality(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return in_cell(step, step->z, 0, at) - log1p(-in_cell(step, step->pulsed, 0, at));
}

static double length(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    bool grows = run->model->populations[at->population].growth.model != MAS_GROWTH_NONE;
    return grows ? in_cell(step, step->length, MAS_USE_START, at) : NAN;
}

static double weight(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return in_cell(step, step->weight, MAS_USE_START, at);
}

static double spawning_weight(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return happens(step, MAS_USE_SPAWNING, at) ? in_cell(step, step->weight, MAS_USE_SPAWNING, at)
                                               : NAN;
}

static double maturity(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return happens(step, MAS_USE_SPAWNING, at) ? in_cell(step, step->maturity, 0, at) : NAN;
}

static double numbers(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return in_cell(step, step->numbers, 0, at);
}

/* SDD eq. 33. */
static double biomass(const mas_run *run, const mas_cell *at)
{
    return numbers(run, at) * weight(run, at);
}

static double spawning_biomass(const mas_run *run, const mas_cell *at)
{
    return spawning_biomass_in(step_at(run, at), at);
}

static double eggs(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    bool counted = run->model->populations[at->population].fecundity.model != MAS_FECUNDITY_NONE;
    return counted && happens(step, MAS_USE_SPAWNING, at)
               ? step->eggs[mas_place_index(run->model, at)]
               : NAN;
}

static double recruits(const mas_run *run, const mas_cell *at)
{
    return step_at(run, at)->recruits[mas_group_index(run->model, at)];
}

static double catch_numbers(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return fishes(run->model, at) ? in_cell(step, step->gear_numbers, at->fleet, at) : NAN;
}

static double catch_biomass(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return fishes(run->model, at) ? in_cell(step, step->gear_biomass, at->fleet, at) : NAN;
}

static double discard_numbers(const mas_run *run, const mas_cell *at)
{
    return discards(run->model, at)
               ? mas_step_discards(step_at(run, at), at->fleet, mas_cell_index(run->model, at))
               : NAN;
}

static double discard_biomass(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return discard_numbers(run, at) * in_cell(step, step->weight, MAS_USE_GEAR + at->fleet, at);
}

static double catch_shortfall(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    bool given = at->fleet < run->model->fleet_count && !isnan(step->target_catch[at->fleet]);
    return given ? step->shortfall[at->fleet] : NAN;
}

static double survey_numbers(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return surveys(step, at) ? in_cell(step, step->gear_numbers, at->fleet, at) : NAN;
}

static double survey_biomass(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    return surveys(step, at) ? in_cell(step, step->gear_biomass, at->fleet, at) : NAN;
}

/* SDD 3.2.4.4.5. */
static double exploitable_biomass(const mas_run *run, const mas_cell *at)
{
    const mas_step *step = step_at(run, at);
    if (!fishes(run->model, at)) {
        return NAN;
    }
    double total = 0.0;
    mas_cell aged = *at;
    for (aged.age = 0; aged.age < run->model->age_count; aged.age++) {
        total += numbers(run, &aged) * selectivity(run, &aged) *
                 in_cell(step, step->weight, MAS_USE_GEAR + at->fleet, &aged);
    }
    return total;
}

static double natural_deaths(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).numbers.natural_deaths;
}

static double dead_discards(const mas_run *run, const mas_cell *at)
{
    return mas_has_discards(run->model) ? ledger_at(run, at).numbers.dead_discards : NAN;
}

static bool survival_deviates(const mas_run *run, const mas_cell *at)
{
    return mas_in_use(&run->model->populations[at->population].survival.deviations);
}

static double survival_gain(const mas_run *run, const mas_cell *at)
{
    return survival_deviates(run, at) ? ledger_at(run, at).numbers.survival_gain : NAN;
}

static double immigrants(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).numbers.immigrants;
}

static double emigrants(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).numbers.emigrants;
}

static double recruit_biomass(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).biomass.recruits;
}

static double natural_death_biomass(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).biomass.natural_deaths;
}

static double dead_discard_biomass(const mas_run *run, const mas_cell *at)
{
    return mas_has_discards(run->model) ? ledger_at(run, at).biomass.dead_discards : NAN;
}

static double survival_gain_biomass(const mas_run *run, const mas_cell *at)
{
    return survival_deviates(run, at) ? ledger_at(run, at).biomass.survival_gain : NAN;
}

static double immigrant_biomass(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).biomass.immigrants;
}

static double emigrant_biomass(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).biomass.emigrants;
}

static double growth_biomass(const mas_run *run, const mas_cell *at)
{
    return ledger_at(run, at).biomass.growth;
}

static double final_numbers(const mas_run *run, const mas_cell *at)
{
    mas_cell after = *at;
    after.year = run->model->year_count;
    return numbers(run, &after);
}

static double final_biomass(const mas_run *run, const mas_cell *at)
{
    mas_cell after = *at;
    after.year = run->model->year_count;
    return biomass(run, &after);
}

const mas_run_quantity *mas_run_quantities(void)
{
    static const mas_run_quantity quantities[] = {
        {"unfished_numbers", unfished_numbers},
        {"unfished_spawning_biomass", unfished_spawning_biomass},
        {"unfished_iterations", unfished_iterations},
        {"initial_numbers", initial_numbers},
        {"initial_spawning_biomass", initial_spawning_biomass},
        {"initial_iterations", initial_iterations},
        {"initial_fishing_mortality", initial_fishing_mortality},
        {"initial_collapsed", initial_collapsed},
        {"natural_mortality", natural_mortality},
        {"selectivity", selectivity},
        {"retention", retention},
        {"fishing_mortality", fishing_mortality},
        {"total_mortality", total_mortality},
        {"length", length},
        {"weight", weight},
        {"spawning_weight", spawning_weight},
        {"maturity", maturity},
        {"numbers", numbers},
        {"biomass", biomass},
        {"spawning_biomass", spawning_biomass},
        {"eggs", eggs},
        {"recruits", recruits},
        {"catch_numbers", catch_numbers},
        {"catch_biomass", catch_biomass},
        {"catch_proportion", NULL},
        {"discard_numbers", discard_numbers},
        {"discard_biomass", discard_biomass},
        {"discard_proportion", NULL},
        {"catch_shortfall", catch_shortfall},
        {"survey_numbers", survey_numbers},
        {"survey_biomass", survey_biomass},
        {"survey_proportion", NULL},
        {"exploitable_biomass", exploitable_biomass},
        {"harvest_rate", NULL},
        {"exploitation_rate", NULL},
        {"natural_deaths", natural_deaths},
        {"dead_discards", dead_discards},
        {"survival_gain", survival_gain},
        {"immigrants", immigrants},
        {"emigrants", emigrants},
        {"recruit_biomass", recruit_biomass},
        {"natural_death_biomass", natural_death_biomass},
        {"dead_discard_biomass", dead_discard_biomass},
        {"survival_gain_biomass", survival_gain_biomass},
        {"immigrant_biomass", immigrant_biomass},
        {"emigrant_biomass", emigrant_biomass},
        {"growth_biomass", growth_biomass},
        {"final_numbers", final_numbers},
        {"final_biomass", final_biomass},
        {NULL, NULL},
    };
    return quantities;
}

mas_result *mas_result_named(const char *quantity)
{
    const mas_run_quantity *entry = mas_run_quantities();
    while (entry->quantity != NULL && strcmp(entry->quantity, quantity) != 0) {
        entry++;
    }
    return entry->value;
}
