/* What fleets catch and surveys count in one time step. */
#include <math.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* Fish caught = N * F * selectivity * (1 - exp(-Z)) / Z, with every fleet in Z (SDD eq. 57 and 58,
 * corrected: see the errata). */
static inline double caught(const mas_step *step, size_t fleet, size_t place, size_t cell,
                            bool has_pulse)
{
    double f =
        step->f[fleet * step->places + place] * step->selectivity[fleet * step->cells + cell];
    if (has_pulse) {
        return mas_catch_with_pulse(step, fleet, place, cell);
    }
    if (mas_moves_by_rates(step, cell)) {
        return f * mas_mean_numbers(step, cell);
    }
    return mas_baranov_catch(mas_present(step, step->numbers, cell), f, step->z[cell]);
}

/* Discards = fish caught * (1 - retention) (EXT 13). */
double mas_step_discards(const mas_step *step, size_t fleet, size_t cell)
{
    size_t place = cell / (step->cells / step->places);
    return caught(step, fleet, place, cell, mas_has_pulse(step)) *
           (1.0 - mas_step_retained(step, fleet, cell));
}

/* Landings = fish caught * retention, and their biomass is landings * weight. */
double mas_step_catch(mas_step *step, size_t fleet)
{
    const mas_case *model = step->model;
    size_t per_place = model->sex_count * model->age_count;
    const double *weight = &step->weight[(MAS_USE_GEAR + fleet) * step->cells];
    double *numbers = &step->gear_numbers[fleet * step->cells];
    double *biomass = &step->gear_biomass[fleet * step->cells];
    bool has_pulse = mas_has_pulse(step);
    double total_numbers = 0.0;
    double total_biomass = 0.0;
    for (size_t place = 0; place < step->places; place++) {
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            numbers[cell] =
                caught(step, fleet, place, cell, has_pulse) * mas_step_retained(step, fleet, cell);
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
    size_t moment = MAS_AT_USE + MAS_USE_GEAR + gear;
    const double *selectivity = &step->selectivity[gear * step->cells];
    const double *weight = &step->weight[(MAS_USE_GEAR + gear) * step->cells];
    double *numbers = &step->gear_numbers[gear * step->cells];
    double *biomass = &step->gear_biomass[gear * step->cells];
    for (size_t place = 0; place < step->places; place++) {
        double elapsed = step->elapsed[(MAS_USE_GEAR + gear) * step->places + place];
        double q = step->catchability[survey * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            double seen = q * selectivity[cell];
            if (mas_moves_by_rates(step, cell)) {
                numbers[cell] = seen * mas_numbers_reaching(step, moment, step->numbers, cell);
            } else {
                double alive = isnan(elapsed) ? 0.0 : mas_alive(step, cell, elapsed);
                numbers[cell] = seen * mas_present(step, step->numbers, cell) * alive;
            }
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
