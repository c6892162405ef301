/* When in the year fish are weighed for each use, and how long and heavy they are then. */
#include <math.h>

#include "masref/curves.h"
#include "model/population/population.h"

bool mas_use_applies(const mas_case *model, size_t use, size_t area)
{
    return use < MAS_USE_GEAR || mas_gear_works_in(mas_case_gear(model, use - MAS_USE_GEAR), area);
}

static const mas_parameter *time_parameter(const mas_case *model, size_t use, const mas_cell *at)
{
    return use == MAS_USE_SPAWNING ? &model->populations[at->population].spawning_time
                                   : &mas_case_gear(model, use - MAS_USE_GEAR)->time;
}

/* A fraction of the year. A fleet that states none is weighed in the middle of each season. */
double mas_use_time(const mas_case *model, size_t use, const mas_cell *at)
{
    double start = mas_season_start(model, at->season);
    if (use == MAS_USE_START) {
        return start;
    }
    double time = mas_value(time_parameter(model, use, at), at);
    return isnan(time) ? start + 0.5 * model->seasons[at->season] : time;
}

/* The time of year whose length and weight a use takes: its own, or the start of the step (EXT 2).
 */
double mas_size_time(const mas_case *model, size_t use, const mas_cell *at)
{
    bool at_start = use >= MAS_USE_GEAR
                        ? mas_case_gear(model, use - MAS_USE_GEAR)->weighed_at_start
                        : model->populations[at->population].weight.spawning_at_start;
    return mas_use_time(model, at_start ? MAS_USE_START : use, at);
}

/* The share of the step that has gone by at a use's time; NaN if that is in another season. */
static double elapsed(const mas_case *model, size_t use, const mas_cell *at, double time)
{
    if (use != MAS_USE_START && mas_season_at(model, time) != at->season &&
        !mas_varies(time_parameter(model, use, at), MAS_SEASON)) {
        return NAN;
    }
    double share = (time - mas_season_start(model, at->season)) / model->seasons[at->season];
    return fmin(1.0, fmax(0.0, share));
}

/* The three shorter Schnute forms are the limits where a missing parameter is 0. */
static double value_or_zero(const mas_parameter *parameter, const mas_cell *at)
{
    return parameter->values == NULL ? 0.0 : mas_value(parameter, at);
}

double mas_curve_length(const mas_growth *growth, const mas_cell *at, double age)
{
    if (growth->model == MAS_GROWTH_VON_BERTALANFFY) {
        return mas_von_bertalanffy_length(age, mas_value(&growth->l_inf, at),
                                          mas_value(&growth->k, at), mas_value(&growth->a0, at));
    }
    double a_min = mas_value(&growth->a_min, at);
    double a_max = mas_value(&growth->a_max, at);
    double l_min = mas_value(&growth->l_min, at);
    double l_max = mas_value(&growth->l_max, at);
    if (growth->model == MAS_GROWTH_MODIFIED_VON_BERTALANFFY) {
        return mas_modified_von_bertalanffy_length(age, a_min, a_max, l_min, l_max,
                                                   mas_value(&growth->c, at));
    }
    return mas_schnute_length(age, a_min, a_max, l_min, l_max, value_or_zero(&growth->alpha, at),
                              value_or_zero(&growth->beta, at));
}

mas_status mas_length_at(const mas_case *model, const mas_cell *at, double age, double time,
                         double *length, mas_messages *messages)
{
    const mas_population *population = &model->populations[at->population];
    /* Age 0 grows in a straight line to the curve's length at age 1, unless the case keeps it on
     * the curve (EXT 22). */
    bool on_line = age == 0.0 && population->growth.age_zero == MAS_AGE_ZERO_ON_A_LINE;
    double curve_age = on_line ? 1.0 : age + time;
    double on_curve = mas_curve_length(&population->growth, at, curve_age);
    *length = on_line ? time * on_curve : on_curve;
    if (isfinite(on_curve) && on_curve >= 0.0) {
        return MAS_OK;
    }
    return mas_fail(messages, MAS_BAD_INPUT,
                    "%s: populations.%s.growth: the length at age %g is %g (area %s, sex %s, year "
                    "%d); expected a curve that is 0 or more at every age",
                    model->source, population->name, curve_age, on_curve, model->areas[at->area],
                    model->sexes[at->sex], model->years.first + (int)at->year);
}

/* SDD 3.2.4.1.6, cases 1 and 2: as sampled, or interpolated along the cohort. */
static double empirical_weight(const mas_step *step, const mas_weight *weight, const mas_cell *at,
                               double time)
{
    const mas_case *model = step->model;
    double sampled = mas_value(&weight->at_age, at);
    if (!weight->time.given) {
        return sampled;
    }
    double since = time - mas_value(&weight->time, at);
    mas_cell other = *at;
    if (since >= 0.0) {
        other.age += at->age + 1 < model->age_count;
        other.year += !step->steady && at->year + 1 < model->year_count;
    } else {
        other.age -= at->age > 0;
        other.year -= !step->steady && at->year > 0;
    }
    return mas_interpolated_weight(sampled, mas_value(&weight->at_age, &other), fabs(since));
}

/* The weights given for this use alone, or NULL. */
const mas_parameter *mas_own_weights(const mas_case *model, size_t use, size_t population)
{
    if (use == MAS_USE_START) {
        return NULL;
    }
    const mas_parameter *own = use == MAS_USE_SPAWNING
                                   ? &model->populations[population].weight.spawning_at_age
                                   : &mas_case_gear(model, use - MAS_USE_GEAR)->weight_at_age;
    return own->given ? own : NULL;
}

/* Sets a cell's length, and its weight if that follows from length. */
void mas_set_length(mas_step *step, size_t use, const mas_cell *at, double length)
{
    const mas_weight *weight = &step->model->populations[at->population].weight;
    size_t index = use * step->cells + mas_cell_index(step->model, at);
    step->length[index] = length;
    if (weight->model == MAS_WEIGHT_ALLOMETRIC &&
        mas_own_weights(step->model, use, at->population) == NULL) {
        step->uncrowded_weight[index] =
            mas_allometric_weight(length, mas_value(&weight->a, at), mas_value(&weight->b, at));
    }
}

static mas_status size_group(mas_step *step, size_t use, mas_cell at, mas_messages *messages)
{
    const mas_case *model = step->model;
    const mas_population *population = &model->populations[at.population];
    const mas_parameter *own = mas_own_weights(model, use, at.population);
    double time = mas_size_time(model, use, &at);
    step->elapsed[use * step->places + mas_place_index(model, &at)] =
        elapsed(model, use, &at, mas_use_time(model, use, &at));
    for (at.age = 0; at.age < model->age_count; at.age++) {
        double *weight = &step->uncrowded_weight[use * step->cells + mas_cell_index(model, &at)];
        if (own != NULL) {
            *weight = mas_value(own, &at);
        } else if (population->weight.model == MAS_WEIGHT_EMPIRICAL) {
            *weight = empirical_weight(step, &population->weight, &at, time);
        }
        if (population->growth.model != MAS_GROWTH_NONE) {
            double length = 0.0;
            double age = model->ages.first + (double)at.age;
            if (mas_length_at(model, &at, age, time, &length, messages) != MAS_OK) {
                return MAS_BAD_INPUT;
            }
            mas_set_length(step, use, &at, length);
        }
    }
    return MAS_OK;
}

mas_status mas_schedule_sizes(mas_step *step, mas_messages *messages)
{
    const mas_case *model = step->model;
    for (size_t use = 0; use < step->uses; use++) {
        mas_cell at = mas_step_origin(step);
        do {
            if (!mas_use_applies(model, use, at.area)) {
                step->elapsed[use * step->places + mas_place_index(model, &at)] = NAN;
            } else if (size_group(step, use, at, messages) != MAS_OK) {
                return MAS_BAD_INPUT;
            }
        } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
    }
    return MAS_OK;
}
