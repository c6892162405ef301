/* Length and weight for each use: the start of the step, spawning, and each gear. */
#include "audit/auditor.h"
#include "masref/curves.h"

/* A term for a use, with the cell's gear set to match. */
static mas_figure length_for(mas_auditor *audit, size_t use, mas_cell at)
{
    at.fleet = use < MAS_USE_GEAR ? 0 : use - MAS_USE_GEAR;
    return mas_get(audit,
                   use == MAS_USE_START      ? MAS_TERM_LENGTH
                   : use == MAS_USE_SPAWNING ? MAS_TERM_SPAWNING_LENGTH
                                             : MAS_TERM_GEAR_LENGTH,
                   at);
}

static mas_figure scheduled_length(mas_auditor *audit, size_t use, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL ? lacking(MAS_LACKS_CASE)
                        : exact(step->length[use * step->cells + mas_cell_index(step->model, &at)]);
}

/* SDD App. 5.1. It is the reference's, unless a cause has changed Z. */
static mas_figure equilibrium_plus_length(mas_auditor *audit, size_t use, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure length = scheduled_length(audit, use, at);
    if (mas_has_other_z(audit) && model->conventions != MAS_CONVENTIONS_R2018) {
        double z = mas_total(audit, MAS_TERM_Z, MAS_BY_SEASON, at).value;
        double alive = 0.0;
        double total = 0.0;
        at = mas_parameter_cell(model, at);
        for (int k = 0; k <= model->plus_group.last_age - model->plus_group.first_age; k++) {
            mas_messages unheard = {0};
            double on_curve = NAN;
            mas_length_at(model, &at, model->plus_group.first_age + k,
                          mas_use_time(model, use, &at), &on_curve, &unheard);
            alive += exp(-k * z);
            total += exp(-k * z) * on_curve;
        }
        length.value = total / alive;
    }
    if (audit->worked != NULL) {
        mas_total(audit, MAS_TERM_Z, MAS_BY_SEASON, at);
        mas_show_input(audit, "first age of the mean", 0, at, model->plus_group.first_age);
        mas_show_input(audit, "last age of the mean", 0, at, model->plus_group.last_age);
    }
    length.assumed |= MAS_ASSUMES_PLUS_LENGTH;
    return length;
}

/* SDD App. 5.2, with the survivors of one year's last season. */
static mas_figure merged_length(mas_auditor *audit, mas_cell at, size_t year, mas_figure entering,
                                mas_figure present)
{
    at.year = year;
    at.season = mas_model(audit)->season_count - 1;
    mas_figure arriving = mas_get(audit, MAS_TERM_SURVIVORS, mas_at_age(at, at.age - 1));
    mas_figure all = sum(arriving, mas_get(audit, MAS_TERM_SURVIVORS, at));
    mas_figure share = quotient(arriving, all);
    share.error = fmin(share.error, 1.0);
    return sum(present, product(share, difference(entering, present)));
}

static mas_figure plus_length(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    size_t use = at.fleet;
    if (at.year == 0) {
        return equilibrium_plus_length(audit, use, mas_in_period(model, at, MAS_INITIAL_YEAR));
    }
    mas_cell before = at;
    before.year--;
    mas_figure length = length_for(audit, use, before);
    if (model->conventions == MAS_CONVENTIONS_R2018 && at.year >= 2) {
        mas_figure unfished =
            scheduled_length(audit, use, mas_in_period(model, at, MAS_UNFISHED_YEAR));
        for (int pass = 0; pass < (use == MAS_USE_SPAWNING ? 2 : 1); pass++) {
            length = merged_length(audit, at, at.year - 2, unfished, length);
        }
    }
    return model->conventions == MAS_CONVENTIONS_DESIGN &&
                   model->plus_group.update == MAS_UPDATE_WEIGHTED
               ? merged_length(audit, at, at.year - 1, scheduled_length(audit, use, at), length)
               : length;
}

/* The 2018 R program updates the plus group's length at spawning twice, whatever its time. */
bool mas_is_sized_at_start(const mas_case *model, size_t use, mas_cell at)
{
    if (use != MAS_USE_SPAWNING) {
        return use != MAS_USE_START && mas_case_gear(model, use - MAS_USE_GEAR)->weighed_at_start;
    }
    return model->populations[at.population].weight.spawning_at_start &&
           !(model->conventions == MAS_CONVENTIONS_R2018 && model->plus_group.given &&
             at.age + 1 == model->age_count);
}

static mas_figure length_at(mas_auditor *audit, size_t use, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (mas_is_sized_at_start(model, use, at)) {
        return mas_get(audit, MAS_TERM_LENGTH, at);
    }
    if (model->years.given && model->populations[at.population].growth.model == MAS_GROWTH_NONE) {
        return lacking(MAS_LACKS_SETTING);
    }
    if (!model->plus_group.given || at.age + 1 < model->age_count) {
        mas_show_growth(audit, &model->populations[at.population].growth, at);
        return scheduled_length(audit, use, at);
    }
    if (mas_is_equilibrium(model, at)) {
        return equilibrium_plus_length(audit, use, at);
    }
    at.fleet = use;
    return mas_get(audit, MAS_TERM_PLUS_LENGTH, at);
}

static bool has_own_weights(const mas_case *model, size_t use, mas_cell at)
{
    return use == MAS_USE_SPAWNING
               ? model->populations[at.population].weight.spawning_at_age.given
               : use != MAS_USE_START &&
                     mas_case_gear(model, use - MAS_USE_GEAR)->weight_at_age.given;
}

/* SDD eq. 32. */
static mas_figure weight_of_length(const mas_case *model, mas_cell at, mas_figure length)
{
    const mas_weight *weight = &model->populations[at.population].weight;
    at = mas_parameter_cell(model, at);
    double a = mas_value(&weight->a, &at);
    double b = mas_value(&weight->b, &at);
    double value = mas_allometric_weight(length.value, a, b);
    return from_both(length, length, value,
                     length.error == 0.0
                         ? 0.0
                         : mas_allometric_weight(length.value + length.error, a, b) - value);
}

static mas_figure uncrowded_weight(mas_auditor *audit, size_t use, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_step *step = mas_schedules(audit, at);
    if (step == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    const mas_weight *weight = &model->populations[at.population].weight;
    if (weight->model == MAS_WEIGHT_ALLOMETRIC && !has_own_weights(model, use, at)) {
        mas_show_parameter(audit, "a", &weight->a, at);
        mas_show_parameter(audit, "b", &weight->b, at);
        return weight_of_length(model, at, length_for(audit, use, at));
    }
    double given = step->uncrowded_weight[use * step->cells + mas_cell_index(model, &at)];
    mas_show_input(audit, "the case's weight", MAS_BY_AGE, at, given);
    return exact(given);
}

/* gamma / W_inf of SDD eq. 30. */
static double loss_per_biomass(const mas_case *model, mas_cell at)
{
    const mas_population *population = &model->populations[at.population];
    const mas_growth *growth = &population->growth;
    at = mas_parameter_cell(model, at);
    double l_inf = growth->model == MAS_GROWTH_VON_BERTALANFFY
                       ? mas_value(&growth->l_inf, &at)
                       : mas_von_bertalanffy_from_modified(
                             mas_value(&growth->a_min, &at), mas_value(&growth->a_max, &at),
                             mas_value(&growth->l_min, &at), mas_value(&growth->l_max, &at),
                             mas_value(&growth->c, &at))
                             .l_inf;
    return mas_value(&population->weight.density_dependence, &at) /
           weight_of_length(model, at, exact(l_inf)).value;
}

/* SDD eq. 30: 1 - gamma B / W_inf, where B is at the reduced weights, over ages from 1. */
static mas_figure crowding(mas_auditor *audit, mas_cell group)
{
    const mas_case *model = mas_model(audit);
    mas_figure uncrowded = exact(0.0);
    mas_figure divisor = exact(1.0);
    mas_cell at = group;
    for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
        for (at.age = model->ages.first == 0; at.age < model->age_count; at.age++) {
            mas_figure biomass = product(mas_get(audit, MAS_TERM_NUMBERS, at),
                                         uncrowded_weight(audit, MAS_USE_START, at));
            uncrowded = sum(uncrowded, biomass);
            divisor = sum(divisor, scaled(biomass, loss_per_biomass(model, at)));
        }
    }
    return difference(exact(1.0),
                      scaled(quotient(uncrowded, divisor), loss_per_biomass(model, group)));
}

static mas_figure weight_at(mas_auditor *audit, size_t use, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (mas_is_sized_at_start(model, use, at)) {
        return mas_get(audit, MAS_TERM_WEIGHT, at);
    }
    mas_figure weight = uncrowded_weight(audit, use, at);
    return mas_in_use(&model->populations[at.population].weight.density_dependence) &&
                   !has_own_weights(model, use, at)
               ? product(weight, mas_get(audit, MAS_TERM_CROWDING, at))
               : weight;
}

static mas_figure length(mas_auditor *audit, mas_cell at)
{
    return length_at(audit, MAS_USE_START, at);
}

static mas_figure spawning_length(mas_auditor *audit, mas_cell at)
{
    return length_at(audit, MAS_USE_SPAWNING, at);
}

static mas_figure gear_length(mas_auditor *audit, mas_cell at)
{
    return length_at(audit, MAS_USE_GEAR + at.fleet, at);
}

static mas_figure weight(mas_auditor *audit, mas_cell at)
{
    return weight_at(audit, MAS_USE_START, at);
}

static mas_figure spawning_weight(mas_auditor *audit, mas_cell at)
{
    return weight_at(audit, MAS_USE_SPAWNING, at);
}

static mas_figure gear_weight(mas_auditor *audit, mas_cell at)
{
    return weight_at(audit, MAS_USE_GEAR + at.fleet, at);
}

#define LENGTH "the growth curve at age + time (SDD eq. 22 to 29); in the plus group, SDD App. 5"
#define WEIGHT "a × length^b (SDD eq. 32), or the case's weight at age"

const mas_term_entry mas_size_terms[] = {
    {MAS_TERM_PLUS_LENGTH, NULL, plus_length, MAS_CHECK_SIZE, MAS_PER_GROUP | MAS_BY_FLEET,
     .kept = true},
    {MAS_TERM_LENGTH, "length", length, MAS_CHECK_SIZE, MAS_PER_CELL, .formula = LENGTH},
    {MAS_TERM_SPAWNING_LENGTH, "spawning_length", spawning_length, MAS_CHECK_SIZE, MAS_PER_CELL,
     MAS_WHERE_SPAWNED, .formula = LENGTH},
    {MAS_TERM_GEAR_LENGTH, "length at the gear's time", gear_length, MAS_CHECK_SIZE,
     MAS_PER_GEAR_CELL, MAS_WHERE_GEAR_WORKS, .formula = LENGTH},
    {MAS_TERM_CROWDING, "density dependence", crowding, MAS_CHECK_SIZE, MAS_PER_GROUP,
     .kept = true},
    {MAS_TERM_WEIGHT, "weight", weight, MAS_CHECK_SIZE, MAS_PER_CELL, .formula = WEIGHT},
    {MAS_TERM_SPAWNING_WEIGHT, "spawning_weight", spawning_weight, MAS_CHECK_SIZE, MAS_PER_CELL,
     MAS_WHERE_SPAWNED, .formula = WEIGHT},
    {MAS_TERM_GEAR_WEIGHT, "weight at the gear's time", gear_weight, MAS_CHECK_SIZE,
     MAS_PER_GEAR_CELL, MAS_WHERE_GEAR_WORKS, .formula = WEIGHT},
    {.term = MAS_NO_TERM}};
