#include "masref/ledger.h"

#include <math.h>

#include "model/population/population.h"

/* Fish are valued at their weight at the start of the step. */
static void add_deaths(const mas_step *step, size_t cell, mas_ledger *ledger)
{
    double weight = step->weight[cell];
    double dying = step->natural_mortality[cell] * mas_mean_numbers(step, cell);
    ledger->numbers.natural_deaths += dying;
    ledger->biomass.natural_deaths += dying * weight;
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        double caught = step->gear_numbers[fleet * step->cells + cell];
        double weight_caught = step->weight[(MAS_USE_GEAR + fleet) * step->cells + cell];
        ledger->numbers.caught += caught;
        ledger->biomass.caught += step->gear_biomass[fleet * step->cells + cell];
        ledger->biomass.growth += caught * (weight_caught - weight);
        if (step->retention != NULL) {
            double dead = mas_step_discards(step, fleet, cell) *
                          step->discard_mortality[fleet * step->cells + cell];
            ledger->numbers.dead_discards += dead;
            ledger->biomass.dead_discards += dead * weight;
        }
    }
}

/* The fish that go from one area to another: survivors * T, or N * T if they move before mortality,
 * or the rate in the step * their mean numbers if they move while they die. */
static double migrants(const mas_step *step, mas_cell at, size_t from, size_t to)
{
    const mas_case *model = step->model;
    at.area = from;
    size_t cell = mas_cell_index(model, &at);
    size_t route = from * model->area_count + to;
    const double *at_the_end = mas_final_movement(step, &at);
    if (at_the_end != NULL) {
        return step->survivors[cell] * at_the_end[route];
    }
    double moving = mas_step_movement(step, &at)[route];
    return mas_moves_by_rates(step, cell)
               ? moving * model->seasons[step->season] * mas_mean_numbers(step, cell)
               : moving * step->numbers[cell];
}

/* Immigrants take on the weight of the area that they reach. */
static void add_movement(const mas_step *step, const mas_cell *at, mas_ledger *ledger)
{
    double weight = step->weight[mas_cell_index(step->model, at)];
    mas_cell other = *at;
    for (other.area = 0; other.area < step->model->area_count; other.area++) {
        if (other.area != at->area) {
            double source_weight = step->weight[mas_cell_index(step->model, &other)];
            double arriving = migrants(step, *at, other.area, at->area);
            double leaving = migrants(step, *at, at->area, other.area);
            ledger->numbers.immigrants += arriving;
            ledger->biomass.immigrants += arriving * source_weight;
            ledger->biomass.growth += arriving * (weight - source_weight);
            ledger->numbers.emigrants += leaving;
            ledger->biomass.emigrants += leaving * weight;
        }
    }
}

/* The fish that end the step in an area grow to their next weight, and then meet any survival
 * deviation. */
static void add_growth(const mas_step *step, const mas_step *next, const mas_cell *at,
                       mas_ledger *ledger)
{
    size_t cell = mas_cell_index(step->model, at);
    double ending = step->survivors[cell];
    if (mas_final_movement(step, at) != NULL) {
        ending = 0.0;
        for (size_t from = 0; from < step->model->area_count; from++) {
            ending += migrants(step, *at, from, at->area);
        }
    }
    mas_cell aged = *at;
    aged.age += mas_years_aged(step, at->age);
    double next_weight = next->weight[mas_cell_index(step->model, &aged)];
    double gain = ending * (mas_survival_multiplier(step, aged) - 1.0);
    ledger->biomass.growth += ending * (next_weight - step->weight[cell]);
    ledger->numbers.survival_gain += gain;
    ledger->biomass.survival_gain += gain * next_weight;
}

/* The stock and recruits at the start of a step. */
static mas_ledger opening(const mas_step *step, const mas_cell *at)
{
    size_t group = mas_group_index(step->model, at);
    size_t first = group * step->model->age_count;
    mas_ledger ledger = {.numbers.recruits = step->recruits[group],
                         .biomass.recruits = step->recruits[group] * step->weight[first]};
    for (size_t cell = first; cell < first + step->model->age_count; cell++) {
        ledger.numbers.stock += step->numbers[cell];
        ledger.biomass.stock += step->numbers[cell] * step->weight[cell];
    }
    return ledger;
}

mas_ledger mas_step_ledger(const mas_step *step, const mas_step *next, mas_cell at)
{
    mas_ledger ledger = opening(step, &at);
    for (at.age = 0; at.age < step->model->age_count; at.age++) {
        add_deaths(step, mas_cell_index(step->model, &at), &ledger);
        add_movement(step, &at, &ledger);
        add_growth(step, next, &at, &ledger);
    }
    return ledger;
}

/* SDD eq. 115 and 124, as a share of all that passed through. Eq. 118, 121, 126 and 128 are their
 * sums. */
static double imbalance(const mas_flows *flows, const mas_flows *next)
{
    double gains =
        flows->stock + flows->immigrants + next->recruits + flows->growth + flows->survival_gain;
    double losses = flows->natural_deaths + flows->caught + flows->dead_discards +
                    flows->emigrants + next->stock;
    double size = fmax(losses, flows->stock + flows->immigrants + next->recruits);
    return gains == losses ? 0.0 : fabs(gains - losses) / size;
}

/* Unlike fmax, keeps a NaN. */
static double worse(double so_far, double error)
{
    return isnan(so_far) || error <= so_far ? so_far : error;
}

mas_imbalance mas_run_imbalance(const mas_run *run)
{
    mas_imbalance worst = {0.0, 0.0};
    mas_cell at = {0};
    do {
        const mas_step *step = mas_run_step(run, at.year, at.season);
        mas_ledger ledger = mas_step_ledger(step, step + 1, at);
        mas_ledger next = opening(step + 1, &at);
        worst.numbers = worse(worst.numbers, imbalance(&ledger.numbers, &next.numbers));
        worst.biomass = worse(worst.biomass, imbalance(&ledger.biomass, &next.biomass));
    } while (mas_next_cell(run->model, MAS_EACH_GROUP | MAS_BY_YEAR | MAS_BY_SEASON, &at));
    return worst;
}
