/* An equilibrium's schedules as the mean of several years'. */
#include <string.h>

#include "model/population/population.h"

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
        average(step->schedules, added->schedules, step->schedules_length, count);
        for (size_t place = 0; place < step->places; place++) {
            average(&step->curve[place].female_fraction, &added->curve[place].female_fraction, 1,
                    count);
        }
    }
    average(equilibrium->work->plus_curves, other->work->plus_curves,
            mas_plus_curve_count(equilibrium->steps), count);
}

/* The plus group's weight is not linear in its curve, so each year's curve is kept. */
mas_status mas_equilibrium_widen(mas_equilibrium *equilibrium, mas_equilibrium *other,
                                 size_t first_year, mas_pool *pool, mas_messages *messages)
{
    struct mas_equilibrium_work *work = equilibrium->work;
    size_t last_year = equilibrium->steps->year;
    size_t earlier = equilibrium->steps->varying == 0 ? 0 : last_year - first_year;
    size_t kept = equilibrium->steps->varying & MAS_SCHEDULE_SIZE ? earlier : 0;
    size_t size = mas_plus_curve_count(equilibrium->steps);
    double *curves = mas_pool_doubles(pool, (kept + 1) * size);
    if (curves == NULL) {
        return mas_out_of_memory(messages);
    }
    memcpy(curves, work->plus_curves, size * sizeof *curves);
    mas_status status = MAS_OK;
    for (size_t back = 1; back <= earlier && status == MAS_OK; back++) {
        status = mas_equilibrium_set_year(other, last_year - back, NULL, messages);
        mas_equilibrium_average(equilibrium, other, back + 1);
        if (back <= kept) {
            memcpy(&curves[back * size], other->work->plus_curves, size * sizeof *curves);
        }
    }
    work->plus_curves = curves;
    work->earlier_curves = kept;
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        equilibrium->steps[season].earlier_years = earlier;
    }
    return status;
}

double mas_mean_value(const mas_step *step, const mas_parameter *parameter, mas_cell at)
{
    double mean = 0.0;
    for (size_t back = 0; back <= step->earlier_years; back++, at.year--) {
        mean += mas_value(parameter, &at) / (double)(step->earlier_years + 1);
    }
    return mean;
}
