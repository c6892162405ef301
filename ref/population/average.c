/* An equilibrium's schedules as the mean of several years'. */
#include "population/population.h"

static void average(double *mean, const double *other, size_t length, size_t count)
{
    for (size_t i = 0; i < length; i++) {
        mean[i] += (other[i] - mean[i]) / (double)count;
    }
}

void mas_equilibrium_average(mas_equilibrium *equilibrium, const mas_equilibrium *other,
                             size_t count)
{
    const mas_case *model = equilibrium->model;
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = &equilibrium->steps[season];
        const mas_step *added = &other->steps[season];
        average(step->natural_mortality, added->natural_mortality, step->cells, count);
        average(step->maturity, added->maturity, step->cells, count);
        average(step->selectivity, added->selectivity, mas_gear_count(model) * step->cells, count);
        average(step->elapsed, added->elapsed, step->uses * step->places, count);
        average(step->length, added->length, step->uses * step->cells, count);
        average(step->uncrowded_weight, added->uncrowded_weight, step->uses * step->cells, count);
        average(step->movement, added->movement,
                model->population_count * step->movement_stride.population, count);
        average(step->distribution, added->distribution, step->places * model->area_count, count);
    }
    const mas_step *step = equilibrium->steps;
    average(equilibrium->work->plus_curves, other->work->plus_curves,
            model->season_count * step->uses * step->groups * mas_plus_age_count(model), count);
}
