/* One generation in an equilibrium: from recruits to spawners, and from spawners to recruits. */
#include "model/population/population.h"

/* What the present spawners would produce, by season and place. */
void mas_equilibrium_produce(const mas_equilibrium *equilibrium, size_t population,
                             double *production)
{
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        const mas_step *step = &equilibrium->steps[season];
        size_t first = season * step->places;
        mas_step_produce(step, population, step->spawning_output,
                         &equilibrium->unfished_output[first], &production[first]);
    }
}

/* Whether a population produces its unfished recruits, whatever its spawners (EXT 6). */
bool mas_keeps_r0(const mas_equilibrium *equilibrium, size_t population)
{
    return equilibrium->is_initial && equilibrium->model->populations[population].initial.keeps_r0;
}

/* The usual size of a source's production: see mas_recruitment_scale. */
double mas_source_scale(const mas_equilibrium *equilibrium, size_t index)
{
    size_t places = equilibrium->steps->places;
    return mas_recruitment_scale(&equilibrium->steps[index / places].curve[index % places]);
}

/* Lists a population's sources, and sets its production to the scale of each. */
mas_sources mas_start_at_scale(mas_equilibrium *equilibrium, size_t population)
{
    const mas_case *model = equilibrium->model;
    mas_sources found = {equilibrium, population, equilibrium->work->sources, 0};
    for (size_t season = 0; season < model->season_count; season++) {
        for (mas_cell at = {.population = population}; at.area < model->area_count; at.area++) {
            size_t index = season * equilibrium->steps->places + mas_place_index(model, &at);
            equilibrium->production[index] = mas_source_scale(equilibrium, index);
            if (equilibrium->production[index] > 0.0) {
                found.index[found.count++] = index;
            }
        }
    }
    return found;
}

/* Renewed R = curve(spawning output of R), where R is `production`. */
const double *mas_renew(const mas_sources *from)
{
    mas_equilibrium_follow(from->equilibrium, from->population);
    mas_equilibrium_produce(from->equilibrium, from->population, from->equilibrium->work->renewed);
    return from->equilibrium->work->renewed;
}
