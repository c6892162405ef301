/* The mean length of the plus group (SDD App. 5). */
#include <math.h>

#include "model/population/population.h"

size_t mas_plus_age_count(const mas_case *model)
{
    const mas_plus_group *plus = &model->plus_group;
    return plus->given ? (size_t)(plus->last_age - plus->first_age + 1) : 0;
}

size_t mas_plus_curve_count(const mas_step *step)
{
    return step->model->season_count * step->uses * step->groups * mas_plus_age_count(step->model);
}

static bool has_mean_length(const mas_case *model, size_t use, const mas_cell *at)
{
    return model->populations[at->population].growth.model != MAS_GROWTH_NONE &&
           mas_use_applies(model, use, at->area);
}

static mas_cell first_plus_cell(const mas_step *step)
{
    return (mas_cell){
        .age = step->model->age_count - 1, .year = step->year, .season = step->season};
}

/* Where the lengths of one season, use and group start in `curves`. */
static size_t curve_index(const mas_step *step, size_t use, const mas_cell *at)
{
    size_t group = mas_group_index(step->model, at);
    return ((step->season * step->uses + use) * step->groups + group) *
           mas_plus_age_count(step->model);
}

/* The curve's length at each age within the plus group, which does not depend on F. */
mas_status mas_plus_curves(const mas_step *step, double *curves, mas_messages *messages)
{
    const mas_case *model = step->model;
    for (size_t use = 0; use < step->uses && model->plus_group.given; use++) {
        mas_cell at = first_plus_cell(step);
        do {
            double *lengths = &curves[curve_index(step, use, &at)];
            double time = mas_size_time(model, use, &at);
            for (size_t k = 0; k < mas_plus_age_count(model) && has_mean_length(model, use, &at);
                 k++) {
                double age = model->plus_group.first_age + (double)k;
                if (mas_length_at(model, &at, age, time, &lengths[k], messages) != MAS_OK) {
                    return MAS_BAD_INPUT;
                }
            }
        } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
    }
    return MAS_OK;
}

/* Mean length = sum of exp(-k Z) L[k] / sum of exp(-k Z), over the ages k within the plus group
 * (SDD App. 5.1). */
static double mean_length(const double *lengths, size_t count, double z)
{
    double survival = exp(-z);
    double alive = 1.0;
    double total_alive = 0.0;
    double total_length = 0.0;
    for (size_t k = 0; k < count; k++) {
        total_alive += alive;
        total_length += alive * lengths[k];
        alive *= survival;
    }
    return total_length / total_alive;
}

/* Over a window of years, the mean of each year's length and of each year's weight. */
static void set_mean_size(const mas_equilibrium *equilibrium, mas_step *step, size_t use,
                          mas_cell at, double z)
{
    const struct mas_equilibrium_work *work = equilibrium->work;
    size_t years = 1 + (step->earlier_years > 0 ? work->earlier_curves : 0);
    size_t cell = use * step->cells + mas_cell_index(step->model, &at);
    double length = 0.0;
    double weight = 0.0;
    for (size_t back = 0; back < years; back++, at.year--) {
        const double *curve =
            &work->plus_curves[back * mas_plus_curve_count(step) + curve_index(step, use, &at)];
        mas_set_length(step, use, &at, mean_length(curve, mas_plus_age_count(step->model), z));
        length += (step->length[cell] - length) / (double)(back + 1);
        weight += (step->uncrowded_weight[cell] - weight) / (double)(back + 1);
    }
    step->length[cell] = length;
    step->uncrowded_weight[cell] = weight;
}

static void set_mean_lengths(mas_equilibrium *equilibrium, mas_cell at, double z)
{
    const mas_case *model = equilibrium->model;
    for (at.season = 0; at.season < model->season_count; at.season++) {
        mas_step *step = &equilibrium->steps[at.season];
        for (size_t use = 0; use < step->uses; use++) {
            if (has_mean_length(model, use, &at)) {
                set_mean_size(equilibrium, step, use, at, z);
            }
        }
    }
}

void mas_plus_group_at_equilibrium(mas_equilibrium *equilibrium)
{
    const mas_case *model = equilibrium->model;
    if (!model->plus_group.given) {
        return;
    }
    mas_cell at = first_plus_cell(equilibrium->steps);
    do {
        double z = 0.0;
        for (size_t season = 0; season < model->season_count; season++) {
            z += equilibrium->steps[season].z[mas_cell_index(model, &at)];
        }
        set_mean_lengths(equilibrium, at, mas_plus_mortality_by_convention(equilibrium, at, z));
    } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
}

/* Next length = (n1 L1 + n2 L) / (n1 + n2), where n1 survivors arrive in the plus group `at` and n2
 * stay in it (SDD App. 5.2). An empty group keeps its length. */
double mas_weighted_plus_length(const mas_step *survived, mas_cell at, double entering,
                                double present)
{
    size_t plus = mas_cell_index(survived->model, &at);
    double arriving = survived->survivors[plus - 1];
    double staying = survived->survivors[plus];
    if (arriving + staying == 0.0) {
        return present;
    }
    return (arriving * entering + staying * present) / (arriving + staying);
}

static double next_length(const mas_run *run, size_t year, size_t use, const mas_cell *at)
{
    const mas_case *model = run->model;
    const mas_step *before =
        year == 0 ? &run->initial->steps[at->season] : mas_run_step(run, year - 1, at->season);
    double present = before->length[use * before->cells + mas_cell_index(model, at)];
    if (model->conventions != MAS_CONVENTIONS_DESIGN) {
        return mas_plus_length_by_convention(run, year, use, *at, present);
    }
    if (model->plus_group.update == MAS_UPDATE_CONSTANT || year == 0) {
        return present;
    }
    double entering = mas_curve_length(&model->populations[at->population].growth, at,
                                       model->ages.plus + mas_size_time(model, use, at));
    return mas_weighted_plus_length(mas_run_step(run, year - 1, model->season_count - 1), *at,
                                    entering, present);
}

/* Brings the plus group's size into a step, from the year before or the initial equilibrium. */
void mas_plus_group_carry(const mas_run *run, size_t year, mas_step *step)
{
    const mas_case *model = run->model;
    for (size_t use = 0; use < step->uses && model->plus_group.given; use++) {
        mas_cell at = first_plus_cell(step);
        do {
            if (has_mean_length(model, use, &at)) {
                mas_set_length(step, use, &at, next_length(run, year, use, &at));
            }
        } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
    }
}
