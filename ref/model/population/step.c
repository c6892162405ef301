/* The equations of one time step: dying, spawning, being caught or counted, and moving on. */
#include <math.h>
#include <string.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* The share of a cell's fish that is alive when a share `elapsed` of the step has gone by
 * (SDD eq. 20). */
double mas_alive(const mas_step *step, size_t cell, double elapsed)
{
    if (elapsed == 0.0) {
        return 1.0;
    }
    double alive = exp(-elapsed * step->z[cell]);
    return elapsed > step->pulse_time ? alive * (1.0 - step->pulsed[cell]) : alive;
}

/* SDD eq. 17 and 18, and the share that the pulses would take together. */
static void add_up_fleets(mas_step *step)
{
    const mas_case *model = step->model;
    size_t per_place = model->sex_count * model->age_count;
    memcpy(step->z, step->natural_mortality, step->cells * sizeof *step->z);
    memset(step->pulsed, 0, step->cells * sizeof *step->pulsed);
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        const double *selectivity = &step->selectivity[fleet * step->cells];
        for (size_t place = 0; place < step->places; place++) {
            double f = step->f[fleet * step->places + place];
            for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
                step->z[cell] += f * selectivity[cell];
                step->pulsed[cell] += step->pulse[fleet] * selectivity[cell];
            }
        }
    }
}

/* SDD eq. 51 to 56: Z acts before and after the pulse, which may not take everything. */
static void survive_pulse(mas_step *step, size_t cell)
{
    double z = step->z[cell];
    double before = step->pulse_time;
    double after = 1.0 - before;
    double wanted = step->pulsed[cell];
    double taken = fmin(wanted, step->model->removal.max_harvest);
    double reached = exp(-before * z);
    step->pulsed[cell] = taken;
    step->pulse_exposure[cell] = reached * taken / wanted;
    step->exposure[cell] = mas_baranov_catch(1.0, before, before * z) +
                           mas_baranov_catch(reached * (1.0 - taken), after, after * z);
    step->survival[cell] = exp(-z) * (1.0 - taken);
}

/* Sexes and areas often have the same Z at an age, and then need no new exponentials. */
static void survive_steadily(mas_step *step, size_t cell)
{
    size_t ages = step->model->age_count;
    bool repeated =
        cell >= ages && step->z[cell - ages] == step->z[cell] && step->pulsed[cell - ages] == 0.0;
    step->pulse_exposure[cell] = 0.0;
    step->exposure[cell] =
        repeated ? step->exposure[cell - ages] : mas_mean_survival(step->z[cell]);
    step->survival[cell] = repeated ? step->survival[cell - ages] : exp(-step->z[cell]);
}

void mas_step_mortality(mas_step *step)
{
    size_t per_place = step->model->sex_count * step->model->age_count;
    add_up_fleets(step);
    for (size_t place = 0; place < step->places; place++) {
        double spawning = step->elapsed[MAS_USE_SPAWNING * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            if (step->pulsed[cell] > 0.0) {
                survive_pulse(step, cell);
            } else {
                survive_steadily(step, cell);
            }
            step->spawning_survival[cell] = isnan(spawning) ? 0.0 : mas_alive(step, cell, spawning);
        }
    }
}

/* The mature fish of a cell that are alive at spawning. */
static double spawners(const mas_step *step, size_t cell, size_t age, const double *age_zero)
{
    const double *numbers = age == 0 && step->model->ages.first == 0 ? age_zero : step->numbers;
    if (numbers == NULL) {
        return 0.0;
    }
    return numbers[cell] * step->spawning_survival[cell] * step->maturity[cell];
}

/* SDD eq. 41 and 43, over mature females. */
static double eggs(const mas_step *step, mas_cell at, const double *age_zero)
{
    const mas_case *model = step->model;
    const mas_fecundity *fecundity = &model->populations[at.population].fecundity;
    at.sex = MAS_FEMALE;
    if (fecundity->model == MAS_FECUNDITY_PROPORTIONAL) {
        return mas_proportional_eggs(step->spawning_biomass[mas_group_index(model, &at)],
                                     mas_mean_value(step, &fecundity->eggs_per_weight, at));
    }
    double total = 0.0;
    for (at.age = 0; at.age < model->age_count; at.age++) {
        size_t cell = mas_cell_index(model, &at);
        total += spawners(step, cell, at.age, age_zero) *
                 mas_linear_eggs(step->length[MAS_USE_SPAWNING * step->cells + cell],
                                 mas_mean_value(step, &fecundity->intercept, at),
                                 mas_mean_value(step, &fecundity->slope, at));
    }
    return total;
}

/* SDD eq. 38 to 40. */
void mas_step_spawn(mas_step *step, size_t population, const double *age_zero)
{
    const mas_case *model = step->model;
    const mas_population *fish = &model->populations[population];
    const double *weight = &step->weight[MAS_USE_SPAWNING * step->cells];
    mas_cell at = {.population = population, .year = step->year, .season = step->season};
    for (at.area = 0; at.area < model->area_count; at.area++) {
        size_t place = mas_place_index(model, &at);
        for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
            size_t group = mas_group_index(model, &at);
            double biomass = 0.0;
            for (size_t age = 0; age < model->age_count; age++) {
                size_t cell = group * model->age_count + age;
                biomass += spawners(step, cell, age, age_zero) * weight[cell];
            }
            step->spawning_biomass[group] = biomass;
        }
        if (fish->fecundity.model != MAS_FECUNDITY_NONE) {
            step->eggs[place] = eggs(step, at, age_zero);
        }
        step->spawning_output[place] =
            fish->recruitment.spawning_output == MAS_OUTPUT_EGGS
                ? step->eggs[place]
                : step->spawning_biomass[place * model->sex_count + MAS_FEMALE];
    }
}

/* SDD eq. 57 and 58, with every fleet in Z; eq. 51 for a pulse. */
double mas_step_catch(mas_step *step, size_t fleet)
{
    const mas_case *model = step->model;
    size_t per_place = model->sex_count * model->age_count;
    const double *selectivity = &step->selectivity[fleet * step->cells];
    const double *weight = &step->weight[(MAS_USE_GEAR + fleet) * step->cells];
    double *numbers = &step->gear_numbers[fleet * step->cells];
    double *biomass = &step->gear_biomass[fleet * step->cells];
    double pulse = step->pulse[fleet];
    double total_numbers = 0.0;
    double total_biomass = 0.0;
    for (size_t place = 0; place < step->places; place++) {
        double f = step->f[fleet * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            numbers[cell] = step->numbers[cell] * selectivity[cell] *
                            (f * step->exposure[cell] + pulse * step->pulse_exposure[cell]);
            biomass[cell] = numbers[cell] * weight[cell];
            total_numbers += numbers[cell];
            total_biomass += biomass[cell];
        }
    }
    return model->fleets[fleet].catch_unit == MAS_CATCH_NUMBERS ? total_numbers : total_biomass;
}

/* CS1 2.3.8, with q on the numbers. */
static void take_survey(mas_step *step, size_t survey)
{
    const mas_case *model = step->model;
    size_t per_place = model->sex_count * model->age_count;
    size_t gear = model->fleet_count + survey;
    const double *selectivity = &step->selectivity[gear * step->cells];
    const double *weight = &step->weight[(MAS_USE_GEAR + gear) * step->cells];
    double *numbers = &step->gear_numbers[gear * step->cells];
    double *biomass = &step->gear_biomass[gear * step->cells];
    for (size_t place = 0; place < step->places; place++) {
        double elapsed = step->elapsed[(MAS_USE_GEAR + gear) * step->places + place];
        double q = step->catchability[survey * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            double alive = isnan(elapsed) ? 0.0 : mas_alive(step, cell, elapsed);
            numbers[cell] = q * selectivity[cell] * step->numbers[cell] * alive;
            biomass[cell] = numbers[cell] * weight[cell];
        }
    }
}

void mas_step_observe(mas_step *step)
{
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        mas_step_catch(step, fleet);
    }
    for (size_t survey = 0; survey < step->model->survey_count; survey++) {
        take_survey(step, survey);
    }
}

/* SDD App. 3: survivors move by the matrix of the age that they had. */
void mas_step_pass_on(mas_step *step, mas_step *next)
{
    const mas_case *model = step->model;
    size_t area_stride = model->sex_count * model->age_count;
    for (size_t cell = 0; cell < step->cells; cell++) {
        step->survivors[cell] = step->numbers[cell] * step->survival[cell];
    }
    memset(next->numbers, 0, next->cells * sizeof *next->numbers);
    for (mas_cell at = {0}; at.population < model->population_count; at.population++) {
        for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
            for (at.age = 0; at.age < model->age_count; at.age++) {
                size_t cell = mas_cell_index(model, &at);
                mas_move(model->area_count, mas_step_movement(step, &at), &step->survivors[cell],
                         &next->numbers[cell + mas_years_aged(step, at.age)], area_stride);
            }
        }
    }
}
