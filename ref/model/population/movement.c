/* When in a step fish move by the shares T of `movement`: after mortality, as in SDD App. 3, or
 * before it. movement_rates.c has fish that move while they die. */
#include "model/population/population.h"

const mas_parameter *mas_movement_of(const mas_population *population)
{
    return population->movement_rates.given ? &population->movement_rates : &population->movement;
}

static bool moves_early(const mas_population *population)
{
    return population->movement_rates.given ||
           population->movement_timing == MAS_MOVE_BEFORE_MORTALITY;
}

bool mas_any_moves_early(const mas_case *model)
{
    for (size_t population = 0; population < model->population_count; population++) {
        if (moves_early(&model->populations[population])) {
            return true;
        }
    }
    return false;
}

/* With movement before mortality, N'[to] = sum over `from` of N[from] * T[from][to] (EXT 11). */
double mas_moved_first(const mas_step *step, const double *numbers, size_t cell)
{
    const mas_case *model = step->model;
    const mas_cell to = mas_cell_at(step, cell);
    if (model->populations[to.population].movement_timing != MAS_MOVE_BEFORE_MORTALITY) {
        return numbers[cell];
    }
    const double *matrix = mas_step_movement(step, &to);
    double moved = 0.0;
    mas_cell from = to;
    for (from.area = 0; from.area < model->area_count; from.area++) {
        moved +=
            numbers[mas_cell_index(model, &from)] * matrix[from.area * model->area_count + to.area];
    }
    return moved;
}

/* The T by which survivors move at the end of a step: that of the age which they had, or after
 * ageing that of their new age. NULL if they have moved already (EXT 10). */
const double *mas_final_movement(const mas_step *step, const mas_cell *at)
{
    const mas_population *population = &step->model->populations[at->population];
    if (moves_early(population)) {
        return NULL;
    }
    if (population->movement_timing == MAS_MOVE_AFTER_AGEING) {
        mas_cell aged = *at;
        aged.age += mas_years_aged(step, at->age);
        return mas_step_movement(step, &aged);
    }
    return mas_step_movement(step, at);
}

/* Adds the survivors of one population, sex and age to `after`, in the areas where they end the
 * step. */
void mas_move_survivors(const mas_step *step, const mas_cell *at, const double *survivors,
                        double *after, size_t stride)
{
    size_t areas = step->model->area_count;
    const double *matrix = mas_final_movement(step, at);
    if (matrix != NULL) {
        mas_move(areas, matrix, survivors, after, stride);
        return;
    }
    for (size_t area = 0; area < areas; area++) {
        after[area * stride] += survivors[area * stride];
    }
}
