/* Density-dependent weight (SDD eq. 30). */
#include <math.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* A model without density dependence has one array for both weights. */
static bool has_crowding(const mas_step *step)
{
    return step->weight != step->uncrowded_weight;
}

static double asymptotic_weight(const mas_population *population, const mas_cell *at)
{
    double l_inf = mas_curve_length(&population->growth, at, INFINITY);
    return mas_allometric_weight(l_inf, mas_value(&population->weight.a, at),
                                 mas_value(&population->weight.b, at));
}

/* gamma / W_inf, as a mean over the step's years. */
static double loss_per_biomass(const mas_step *step, mas_cell at)
{
    const mas_population *population = &step->model->populations[at.population];
    double total = 0.0;
    for (size_t back = 0; back <= step->earlier_years; back++, at.year--) {
        total += mas_value(&population->weight.density_dependence, &at) /
                 asymptotic_weight(population, &at);
    }
    return total / (double)(step->earlier_years + 1);
}

/* With U a sex's uncrowded biomass, B = sum of U (1 - gamma B / W_inf), solved for B. Age 0 is left
 * out, because its recruits depend on the spawners' weight. */
static double crowded_biomass(const mas_step *step, mas_cell at)
{
    const mas_case *model = step->model;
    double total = 0.0;
    double loss = 0.0;
    for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
        double uncrowded = 0.0;
        for (at.age = model->ages.first == 0; at.age < model->age_count; at.age++) {
            size_t cell = mas_cell_index(model, &at);
            uncrowded += step->numbers[cell] * step->uncrowded_weight[cell];
        }
        total += uncrowded;
        loss += uncrowded * loss_per_biomass(step, at);
    }
    return total / (1.0 + loss);
}

static void scale_weights(mas_step *step, const mas_cell *at, double factor)
{
    const mas_case *model = step->model;
    for (size_t use = 0; use < step->uses; use++) {
        double scale = mas_own_weights(model, use, at->population) == NULL ? factor : 1.0;
        size_t first = use * step->cells + mas_group_index(model, at) * model->age_count;
        for (size_t cell = first; cell < first + model->age_count; cell++) {
            step->weight[cell] = scale * step->uncrowded_weight[cell];
        }
    }
}

void mas_step_crowd(mas_step *step, size_t population)
{
    if (!has_crowding(step)) {
        return;
    }
    const mas_case *model = step->model;
    const mas_population *fish = &model->populations[population];
    const mas_parameter *gamma = &fish->weight.density_dependence;
    mas_cell at = {.population = population, .year = step->year, .season = step->season};
    for (at.area = 0; at.area < model->area_count; at.area++) {
        double biomass = mas_in_use(gamma) ? crowded_biomass(step, at) : NAN;
        for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
            /* 1 - gamma B / W_inf: SDD eq. 30, in units of W_inf. */
            scale_weights(step, &at,
                          mas_in_use(gamma) ? mas_density_dependent_weight(
                                                  1.0, loss_per_biomass(step, at), biomass)
                                            : 1.0);
        }
    }
}

/* The sexes share one biomass, so the one with the smaller W_inf can be left with less than none.
 */
mas_status mas_check_crowding(const mas_step *step, mas_messages *messages)
{
    const mas_case *model = step->model;
    if (!has_crowding(step)) {
        return MAS_OK;
    }
    mas_cell at = {.age = model->age_count - 1};
    do {
        if (!(step->weight[mas_cell_index(model, &at)] >= 0.0)) {
            return mas_fail(
                messages, MAS_BAD_INPUT,
                "%s: populations.%s.weight.density_dependence: leaves no positive "
                "asymptotic weight (area %s, sex %s, year %d); expected a smaller value",
                model->source, model->populations[at.population].name, model->areas[at.area],
                model->sexes[at.sex], model->years.first + (int)step->year);
        }
    } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
    return MAS_OK;
}
