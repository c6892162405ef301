/* Validation: the rules that tie one field to another. */
#include <string.h>

#include "case/case_choices.h"
#include "case/case_record.h"

/* A sum of seasons' lengths carries rounding. */
static const double time_rounding = 1e-12;

mas_status mas_refuse_cell(const mas_case *model, const mas_parameter *parameter, unsigned axes,
                           mas_cell at, mas_messages *messages)
{
    char place[MAS_MESSAGE_SIZE];
    return mas_fail_within(
        messages, MAS_BAD_INPUT, "%s",
        mas_describe_cell(model, mas_path_of(model, parameter), axes, at, place));
}

static mas_status refuse_population(const mas_population *population, const char *key,
                                    const char *problem, mas_messages *messages)
{
    return mas_fail(messages, MAS_BAD_INPUT, "populations.%s.%s: %s", population->name, key,
                    problem);
}

static mas_status check_not_both(const mas_case *model, const mas_parameter *one,
                                 const mas_parameter *other, mas_messages *messages)
{
    if (mas_in_use(one) && mas_in_use(other)) {
        return mas_refuse(messages, mas_path_of(model, one),
                          "cannot be used together with %s; give one of them",
                          mas_path_of(model, other));
    }
    return MAS_OK;
}

static mas_status check_time_by_season(const mas_case *model, const mas_parameter *time,
                                       mas_messages *messages)
{
    if (!mas_varies(time, MAS_SEASON)) {
        return MAS_OK;
    }
    unsigned axes = mas_varying_axes(time);
    mas_cell at = {0};
    do {
        double start = mas_season_start(model, at.season);
        double end = at.season + 1 == model->season_count ? 1.0 : start + model->seasons[at.season];
        double value = mas_value(time, &at);
        if (value < start - time_rounding || value > end + time_rounding) {
            mas_refuse(messages, "",
                       "expected a time of year within that season, %.12g to %.12g, found %.12g",
                       start, end, value);
            return mas_refuse_cell(model, time, axes, at, messages);
        }
    } while (mas_next_cell(model, axes, &at));
    return MAS_OK;
}

static mas_status check_spawning_time(const mas_case *model, const mas_population *population,
                                      mas_messages *messages)
{
    const mas_parameter *time = &population->spawning_time;
    if (mas_varies(time, MAS_SEASON)) {
        return check_time_by_season(model, time, messages);
    }
    unsigned axes = mas_varying_axes(time);
    mas_cell at = {0};
    size_t season = mas_season_at(model, mas_value(time, &at));
    while (mas_next_cell(model, axes, &at)) {
        double value = mas_value(time, &at);
        if (mas_season_at(model, value) != season) {
            mas_refuse(messages, "",
                       "expected the same season (%zu) in all areas and years, found %.12g, in "
                       "season %zu",
                       season + 1, value, mas_season_at(model, value) + 1);
            return mas_refuse_cell(model, time, axes, at, messages);
        }
    }
    return MAS_OK;
}

static mas_status check_season_share(const mas_case *model, const mas_population *population,
                                     mas_messages *messages)
{
    const mas_parameter *share = &population->recruitment.season_share;
    if (!share->given) {
        return MAS_OK;
    }
    if (!mas_varies(&population->spawning_time, MAS_SEASON)) {
        return mas_refuse(messages, mas_path_of(model, share),
                          "needs spawning_time to be given by season");
    }
    double total = 0.0;
    for (mas_cell at = {0}; at.season < model->season_count; at.season++) {
        total += mas_value(share, &at);
    }
    return mas_sums_to_one(total)
               ? MAS_OK
               : mas_refuse(messages, mas_path_of(model, share),
                            "expected the seasons' shares to sum to 1, found %.12g", total);
}

static mas_status check_growth(const mas_case *model, const mas_population *population,
                               mas_messages *messages)
{
    const mas_growth *growth = &population->growth;
    if (!growth->a_max.given) {
        return MAS_OK;
    }
    unsigned axes = mas_varying_axes(&growth->a_min) | mas_varying_axes(&growth->a_max) |
                    mas_varying_axes(&growth->l_min) | mas_varying_axes(&growth->beta);
    mas_cell at = {0};
    do {
        double a_min = mas_value(&growth->a_min, &at);
        double a_max = mas_value(&growth->a_max, &at);
        if (a_max <= a_min) {
            mas_refuse(messages, "", "expected more than a_min (%.12g), found %.12g", a_min, a_max);
            return mas_refuse_cell(model, &growth->a_max, axes, at, messages);
        }
        if (growth->beta.given && mas_value(&growth->beta, &at) <= 0.0 &&
            mas_value(&growth->l_min, &at) == 0.0) {
            mas_refuse(messages, "", "expected more than 0 where beta is 0 or less, found 0");
            return mas_refuse_cell(model, &growth->l_min, axes, at, messages);
        }
    } while (mas_next_cell(model, axes, &at));
    return MAS_OK;
}

static mas_status check_weight(const mas_case *model, const mas_population *population,
                               mas_messages *messages)
{
    const mas_weight *weight = &population->weight;
    mas_growth_model growth = population->growth.model;
    if (weight->model == MAS_WEIGHT_ALLOMETRIC && growth == MAS_GROWTH_NONE) {
        return refuse_population(population, "growth", "missing; allometric weight needs it",
                                 messages);
    }
    if (mas_in_use(&weight->density_dependence) && growth != MAS_GROWTH_VON_BERTALANFFY &&
        growth != MAS_GROWTH_MODIFIED_VON_BERTALANFFY) {
        return mas_refuse(messages, mas_path_of(model, &weight->density_dependence),
                          "needs von_bertalanffy or modified_von_bertalanffy growth");
    }
    if (weight->time.given && mas_varies(&weight->at_age, MAS_SEASON)) {
        return mas_refuse(messages, mas_path_of(model, &weight->time),
                          "cannot be used when at_age is given by season");
    }
    return MAS_OK;
}

static mas_status check_recruitment(const mas_case *model, const mas_population *population,
                                    mas_messages *messages)
{
    const mas_recruitment *curve = &population->recruitment;
    if (curve->model == MAS_RECRUITMENT_BEVERTON_HOLT || curve->model == MAS_RECRUITMENT_RICKER) {
        bool in_pairs =
            curve->r0.given == curve->steepness.given && curve->alpha.given == curve->beta.given;
        if (!in_pairs || curve->r0.given == curve->alpha.given) {
            return refuse_population(population, "recruitment",
                                     "expected either r0 and steepness, or alpha and beta",
                                     messages);
        }
    }
    if (population->fecundity.model == MAS_FECUNDITY_NONE &&
        curve->spawning_output == MAS_OUTPUT_EGGS) {
        return refuse_population(population, "fecundity",
                                 "missing; the spawning_output \"eggs\" needs it", messages);
    }
    if (population->fecundity.model == MAS_FECUNDITY_LINEAR &&
        population->growth.model == MAS_GROWTH_NONE) {
        return refuse_population(population, "growth", "missing; linear fecundity needs it",
                                 messages);
    }
    if (model->sex_count == 1 && mas_in_use(&curve->female_fraction)) {
        mas_warn(messages,
                 "%s: %s: unused, because the sexes are pooled; to count a share of the spawners, "
                 "give the population a female_share",
                 model->source, mas_path_of(model, &curve->female_fraction));
    }
    return MAS_OK;
}

static mas_status check_initial(const mas_case *model, const mas_population *population,
                                mas_messages *messages)
{
    return check_not_both(model, &population->initial.numbers, &population->initial.deviations,
                          messages);
}

static mas_status check_population(const mas_case *model, const mas_population *population,
                                   mas_messages *messages)
{
    mas_status (*const rules[])(const mas_case *, const mas_population *, mas_messages *) = {
        check_growth,       check_weight,  check_recruitment, check_spawning_time,
        check_season_share, check_initial, mas_check_choices, mas_check_spatial};
    mas_status status = MAS_OK;
    for (size_t i = 0; i < sizeof rules / sizeof rules[0] && status == MAS_OK; i++) {
        status = rules[i](model, population, messages);
    }
    return status;
}

static mas_status check_gear(const mas_case *model, size_t position, mas_messages *messages)
{
    const mas_gear *gear = mas_case_gear(model, position);
    for (size_t fleet = 0; position >= model->fleet_count && fleet < model->fleet_count; fleet++) {
        if (strcmp(model->fleets[fleet].name, gear->name) == 0) {
            return mas_refuse(messages, "surveys",
                              "the name \"%s\" is a fleet's too; results tell them apart by name",
                              gear->name);
        }
    }
    mas_status status = check_not_both(model, &gear->f, &gear->given_catch, messages);
    if (status == MAS_OK) {
        status = check_not_both(model, &gear->initial_f, &gear->initial_catch, messages);
    }
    status = status == MAS_OK ? mas_check_gear_choices(model, position, messages) : status;
    return status == MAS_OK ? check_time_by_season(model, &gear->time, messages) : status;
}

static mas_status check_settings(const mas_case *model, mas_messages *messages)
{
    double year = mas_season_start(model, model->season_count);
    if (!mas_sums_to_one(year)) {
        return mas_refuse(messages, "seasons", "expected lengths that sum to 1, found %.12g", year);
    }
    if (model->conventions != MAS_CONVENTIONS_DESIGN && model->season_count > 1) {
        return mas_refuse(messages, "conventions", "r2018 and r2021 need one season, found %zu",
                          model->season_count);
    }
    const mas_plus_group *plus = &model->plus_group;
    if (plus->given && plus->first_age < model->ages.plus) {
        return mas_refuse(messages, "plus_group.first_age",
                          "expected ages.plus (%d) or more, found %d", model->ages.plus,
                          plus->first_age);
    }
    if (plus->given && plus->last_age < plus->first_age) {
        return mas_refuse(messages, "plus_group.last_age",
                          "expected first_age (%d) or more, found %d", plus->first_age,
                          plus->last_age);
    }
    return MAS_OK;
}

mas_status mas_check_rules(const mas_case *model, mas_messages *messages)
{
    mas_status status = check_settings(model, messages);
    for (size_t i = 0; i < model->population_count && status == MAS_OK; i++) {
        status = check_population(model, &model->populations[i], messages);
    }
    for (size_t gear = 0; gear < mas_gear_count(model) && status == MAS_OK; gear++) {
        status = check_gear(model, gear, messages);
    }
    return status;
}
