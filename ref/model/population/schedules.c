/* From parameters to a step's schedules at age. Each is computed once for as long as it holds. */
#include <math.h>
#include <string.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* The schedules that follow from those parameters of a population or gear that vary by year. */
static unsigned varying_in(const void *owner, const mas_schedule_input *inputs)
{
    unsigned varying = 0;
    for (const mas_schedule_input *input = inputs; input != NULL; input = input->next) {
        const void *parameter = (const char *)owner + input->offset;
        if (mas_varies(parameter, MAS_YEAR)) {
            varying |= input->schedules;
        }
    }
    return varying;
}

unsigned mas_varying_schedules(const mas_case *model)
{
    unsigned varying = 0;
    for (size_t population = 0; population < model->population_count; population++) {
        varying |= varying_in(&model->populations[population], model->population_inputs);
    }
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        varying |= varying_in(&model->fleets[fleet], model->fleet_inputs);
    }
    for (size_t survey = 0; survey < model->survey_count; survey++) {
        varying |= varying_in(&model->surveys[survey], model->survey_inputs);
    }
    return varying;
}

static double yearly_natural_mortality(const mas_population *population, const mas_cell *at)
{
    const mas_parameter *maximum_age = &population->longevity.maximum_age;
    switch (population->longevity.model) {
    case MAS_LONGEVITY_HOENIG:
        return mas_hoenig_mortality(mas_value(maximum_age, at));
    case MAS_LONGEVITY_THEN:
        return mas_then_mortality(mas_value(maximum_age, at));
    case MAS_LONGEVITY_HAMEL:
        return mas_hamel_mortality(mas_value(maximum_age, at));
    default:
        return mas_value(&population->natural_mortality, at);
    }
}

/* SDD eq. 21. */
static void schedule_mortality(mas_step *step)
{
    const mas_case *model = step->model;
    mas_cell at = mas_step_origin(step);
    do {
        const mas_population *population = &model->populations[at.population];
        for (at.age = 0; at.age < model->age_count; at.age++) {
            step->natural_mortality[mas_cell_index(model, &at)] =
                yearly_natural_mortality(population, &at) * model->seasons[step->season];
        }
    } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
}

static double ogive_value(const mas_ogive *ogive, const mas_cell *at, double age)
{
    if (ogive->model == MAS_OGIVE_EMPIRICAL) {
        return mas_value(&ogive->at_age, at);
    }
    double a50 = mas_value(&ogive->a50, at);
    double slope = mas_value(&ogive->slope, at);
    switch (ogive->model) {
    case MAS_OGIVE_DOUBLE_LOGISTIC:
        return mas_double_logistic(age, a50, slope, mas_value(&ogive->a50_descending, at),
                                   mas_value(&ogive->slope_descending, at));
    case MAS_OGIVE_THOMPSON:
        return mas_thompson(age, a50, slope, mas_value(&ogive->shape, at));
    default:
        if (ogive->a95.given) {
            return mas_logistic_by_a95(age, a50, mas_value(&ogive->a95, at));
        }
        return ogive->rate.given ? mas_logistic_by_rate(age, a50, mas_value(&ogive->rate, at))
                                 : mas_logistic(age, a50, slope);
    }
}

/* One group's part of a schedule by cell. */
static void fill_ogive(const mas_case *model, const mas_ogive *ogive, mas_cell at, double *by_cell)
{
    double *at_age = &by_cell[mas_group_index(model, &at) * model->age_count];
    double largest = 0.0;
    for (at.age = 0; at.age < model->age_count; at.age++) {
        at_age[at.age] = ogive_value(ogive, &at, model->ages.first + (double)at.age);
        largest = at_age[at.age] > largest ? at_age[at.age] : largest;
    }
    if (ogive->rescale && largest > 0.0) {
        for (size_t age = 0; age < model->age_count; age++) {
            at_age[age] /= largest;
        }
    }
}

static void schedule_maturity(mas_step *step)
{
    const mas_case *model = step->model;
    mas_cell at = mas_step_origin(step);
    do {
        fill_ogive(model, &model->populations[at.population].maturity, at, step->maturity);
    } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
}

static void schedule_selectivity(mas_step *step)
{
    const mas_case *model = step->model;
    for (size_t position = 0; position < mas_gear_count(model); position++) {
        const mas_gear *gear = mas_case_gear(model, position);
        mas_cell at = mas_step_origin(step);
        do {
            if (mas_gear_works_in(gear, at.area)) {
                fill_ogive(model, &gear->selectivity, at,
                           &step->selectivity[position * step->cells]);
            }
        } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
    }
    for (size_t survey = 0; survey < model->survey_count; survey++) {
        mas_cell at = mas_step_origin(step);
        do {
            step->catchability[survey * step->places + mas_place_index(model, &at)] =
                mas_value(&model->surveys[survey].catchability, &at);
        } while (mas_next_cell(model, MAS_EACH_PLACE, &at));
    }
}

/* A fleet without a retention curve lands all that it catches. */
static void schedule_discards(mas_step *step, size_t fleet)
{
    const mas_case *model = step->model;
    const mas_gear *gear = &model->fleets[fleet];
    double *retention = &step->retention[fleet * step->cells];
    mas_cell at = mas_step_origin(step);
    do {
        for (at.age = 0; at.age < model->age_count; at.age++) {
            size_t cell = mas_cell_index(model, &at);
            retention[cell] = 1.0;
            step->discard_mortality[fleet * step->cells + cell] =
                mas_value(&gear->discard_mortality, &at);
        }
        if (mas_has_retention(gear)) {
            fill_ogive(model, &gear->retention, at, retention);
        }
    } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
}

static void schedule_movement(mas_step *step)
{
    const mas_case *model = step->model;
    unsigned axes = MAS_BY_POPULATION | (step->movement_stride.sex != 0 ? MAS_BY_SEX : 0) |
                    (step->movement_stride.age != 0 ? MAS_BY_AGE : 0);
    mas_cell at = mas_step_origin(step);
    do {
        mas_matrix(mas_movement_of(&model->populations[at.population]), &at, model->area_count,
                   mas_step_movement(step, &at));
    } while (mas_next_cell(model, axes, &at));
}

mas_status mas_step_schedule(mas_step *step, size_t year, const mas_step *like,
                             mas_messages *messages)
{
    unsigned needed = ~0U;
    step->year = year;
    step->earlier_years = 0;
    if (like != NULL) {
        needed = like->year == year ? 0 : step->varying;
        /* Interpolated weights look into the neighbouring years. */
        needed |= like->steady == step->steady ? 0 : step->varying & MAS_SCHEDULE_SIZE;
        memcpy(step->schedules, like->schedules, step->schedules_length * sizeof *step->schedules);
        memcpy(step->curve, like->curve, step->places * sizeof *step->curve);
    }
    if (needed & MAS_SCHEDULE_MORTALITY) {
        schedule_mortality(step);
    }
    if (needed & MAS_SCHEDULE_MATURITY) {
        schedule_maturity(step);
    }
    if (needed & MAS_SCHEDULE_SELECTIVITY) {
        schedule_selectivity(step);
        for (size_t fleet = 0; step->retention != NULL && fleet < step->model->fleet_count;
             fleet++) {
            schedule_discards(step, fleet);
        }
    }
    if (needed & MAS_SCHEDULE_MOVEMENT) {
        schedule_movement(step);
    }
    if (needed & MAS_SCHEDULE_RECRUITMENT) {
        mas_schedule_recruitment(step);
    }
    return needed & MAS_SCHEDULE_SIZE ? mas_schedule_sizes(step, messages) : MAS_OK;
}
