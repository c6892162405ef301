/* The equations of one time step: dying, spawning, being caught or counted, and moving on.
 * U is the share that a pulse takes (pulse.c), and is 0 in an ordinary step. */
#include <math.h>
#include <string.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* Total mortality: Z = M + sum over fleets of F * selectivity (SDD eq. 17 and 18). */
static double total_mortality(const mas_step *step, size_t place, size_t cell)
{
    double z = step->natural_mortality[cell];
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        z += step->f[fleet * step->places + place] * step->selectivity[fleet * step->cells + cell];
    }
    return z;
}

/* Survival to the end of the step: exp(-Z) (1 - U). */
static double survival(const mas_step *step, size_t cell)
{
    return exp(-step->z[cell]) * (1.0 - step->pulsed[cell]);
}

/* Survival until a share x of the step has elapsed: exp(-x Z), times 1 - U once the pulse is past
 * (SDD eq. 20). */
double mas_alive(const mas_step *step, size_t cell, double elapsed)
{
    double pulsed = elapsed > step->pulse_time ? step->pulsed[cell] : 0.0;
    return exp(-elapsed * step->z[cell]) * (1.0 - pulsed);
}

void mas_step_mortality(mas_step *step)
{
    size_t per_place = step->model->sex_count * step->model->age_count;
    bool has_pulse = mas_has_pulse(step);
    for (size_t place = 0; place < step->places; place++) {
        double spawning = step->elapsed[MAS_USE_SPAWNING * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            step->z[cell] = total_mortality(step, place, cell);
            if (has_pulse) {
                mas_take_pulse(step, cell);
            } else {
                step->pulsed[cell] = 0.0;
                step->pulse_exposure[cell] = 0.0;
                step->exposure[cell] = mas_mean_survival(step->z[cell]);
            }
            step->survival[cell] = survival(step, cell);
            step->spawning_survival[cell] = isnan(spawning) ? 0.0 : mas_alive(step, cell, spawning);
        }
    }
}

/* Spawners = N * survival until spawning * maturity. Age 0 has none (see the errata), unless a
 * convention gives its numbers in `age_zero`. */
static double spawners(const mas_step *step, size_t cell, size_t age, const double *age_zero)
{
    const double *numbers = age == 0 && step->model->ages.first == 0 ? age_zero : step->numbers;
    if (numbers == NULL) {
        return 0.0;
    }
    return numbers[cell] * step->spawning_survival[cell] * step->maturity[cell];
}

/* Spawning biomass = sum over ages of spawners * weight at spawning (SDD eq. 38 to 40). */
static double spawning_biomass(const mas_step *step, size_t group, const double *age_zero)
{
    const double *weight = &step->weight[MAS_USE_SPAWNING * step->cells];
    double biomass = 0.0;
    for (size_t age = 0; age < step->model->age_count; age++) {
        size_t cell = group * step->model->age_count + age;
        biomass += spawners(step, cell, age, age_zero) * weight[cell];
    }
    return biomass;
}

/* Eggs = eggs per weight * female spawning biomass, or the sum over ages of female spawners * eggs
 * at their length (SDD eq. 41 and 43). */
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

/* Spawning output, which drives recruitment, is female spawning biomass or eggs. */
void mas_step_spawn(mas_step *step, size_t population, const double *age_zero)
{
    const mas_case *model = step->model;
    const mas_population *fish = &model->populations[population];
    mas_cell at = {.population = population, .year = step->year, .season = step->season};
    for (at.area = 0; at.area < model->area_count; at.area++) {
        size_t place = mas_place_index(model, &at);
        for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
            size_t group = mas_group_index(model, &at);
            step->spawning_biomass[group] = spawning_biomass(step, group, age_zero);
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

/* Catch = N * F * selectivity * (1 - exp(-Z)) / Z, with every fleet in Z, and its biomass is
 * catch * weight (SDD eq. 57 and 58, corrected: see the errata). */
double mas_step_catch(mas_step *step, size_t fleet)
{
    const mas_case *model = step->model;
    size_t per_place = model->sex_count * model->age_count;
    const double *selectivity = &step->selectivity[fleet * step->cells];
    const double *weight = &step->weight[(MAS_USE_GEAR + fleet) * step->cells];
    double *numbers = &step->gear_numbers[fleet * step->cells];
    double *biomass = &step->gear_biomass[fleet * step->cells];
    bool has_pulse = mas_has_pulse(step);
    double total_numbers = 0.0;
    double total_biomass = 0.0;
    for (size_t place = 0; place < step->places; place++) {
        double f = step->f[fleet * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            numbers[cell] = has_pulse ? mas_catch_with_pulse(step, fleet, place, cell)
                                      : mas_baranov_catch(step->numbers[cell],
                                                          f * selectivity[cell], step->z[cell]);
            biomass[cell] = numbers[cell] * weight[cell];
            total_numbers += numbers[cell];
            total_biomass += biomass[cell];
        }
    }
    return model->fleets[fleet].catch_unit == MAS_CATCH_NUMBERS ? total_numbers : total_biomass;
}

/* Survey numbers = q * selectivity * N * survival until the survey (CS1 2.3.8, with q on the
 * numbers). */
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

/* Next N[to] = sum over areas `from` of N[from] * survival[from] * T[from][to], where T is the
 * movement of the age that the fish had. After the last season they are a year older, and the plus
 * group also keeps its own survivors (SDD App. 3): mas_years_aged is 0 for it and 1 for the age
 * below, and mas_move adds both to the same cell. */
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
