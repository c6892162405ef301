/* Putting the objective together, and adding it up. */
#include "objective/objective.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/estimation.h"

bool mas_has_objective(const mas_case *model)
{
    return model->observations.given || model->prior_count > 0 || model->penalty_count > 0;
}

/* The words that are not NULL, with dots between. */
static const char *dotted(mas_pool *pool, const char *const *words, size_t count)
{
    char name[MAS_MESSAGE_SIZE] = "";
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(name);
        if (words[i] != NULL) {
            snprintf(name + used, sizeof name - used, "%s%s", used > 0 ? "." : "", words[i]);
        }
    }
    const char *copy = mas_pool_text(pool, name);
    return copy == NULL ? "" : copy;
}

static const char *check_length_key(const mas_case *model, const mas_component *component)
{
    const mas_observation_settings *settings = &model->observations;
    for (size_t bin = 1; bin < settings->length_bin_count; bin++) {
        if (settings->length_bins[bin] <= settings->length_bins[bin - 1]) {
            return "expected observations.length_bins to rise";
        }
    }
    for (size_t population = 0; population < model->population_count; population++) {
        if (model->populations[population].growth.model == MAS_GROWTH_NONE) {
            return "a size composition needs `growth` in every population";
        }
    }
    return component->length_cv.given && settings->length_bin_count > 0
               ? NULL
               : "a size composition needs length_cv, and observations.length_bins";
}

/* What is wrong with a component, or NULL. */
static const char *check_component(const mas_case *model, const mas_component *component)
{
    mas_observable observable;
    if (!mas_find_observable(component->quantity, &observable)) {
        return "quantity: expected a total of a run, a mean weight, or an age, sex or length "
               "proportion";
    }
    if (mas_is_composition(component) != (observable.bins != MAS_AXES)) {
        return "likelihood: multinomial, robust_normal, dirichlet_multinomial and logistic_normal "
               "are for "
               "proportions, and the others are not";
    }
    if (component->likelihood == MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL &&
        component->beta.given == component->theta.given) {
        return "expected one of beta and theta";
    }
    if ((observable.axes & MAS_BY_FLEET) && mas_gear_count(model) == 0) {
        return "quantity: the case has no fleet or survey";
    }
    if (mas_is_of_discards(observable.summed) && !mas_has_discards(model)) {
        return "quantity: the case has no fleet with `retention`, so nothing is discarded";
    }
    return observable.bins == MAS_ITEM ? check_length_key(model, component) : NULL;
}

static mas_status plan_component(mas_objective *objective, size_t position, bool to_simulate,
                                 bool *taken, mas_messages *messages)
{
    const mas_case *model = objective->model;
    const mas_component *component = &model->observations.components[position];
    const char *problem = check_component(model, component);
    if (problem != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: observations.components.%s: %s",
                        model->source, component->name, problem);
    }
    char unnamed[MAS_LABEL_SIZE + 8];
    snprintf(unnamed, sizeof unnamed, "%zu", position + 1);
    const char *choices[] = {component->quantity, component->fleet, component->population,
                             component->area};
    mas_part *part = &objective->parts[objective->part_count];
    *part = (mas_part){.component = component, .weight = component->weight};
    part->name = strcmp(component->name, unnamed) != 0 ? component->name
                                                       : dotted(&objective->pool, choices, 4);
    objective->part_count += component->active;
    return mas_match_component(objective, part, to_simulate, taken, messages);
}

/* Those that are switched off come last, so that they only claim rows that are left. */
static mas_status plan_components(mas_objective *objective, bool to_simulate,
                                  mas_messages *messages)
{
    const mas_observation_settings *settings = &objective->model->observations;
    const mas_table *table = &objective->observations->table;
    bool *taken = mas_pool_take(&objective->pool, table->count, sizeof *taken);
    mas_status status = taken == NULL ? mas_out_of_memory(messages) : MAS_OK;
    for (int active = 1; active >= 0; active--) {
        for (size_t i = 0; i < settings->component_count && status == MAS_OK; i++) {
            if (settings->components[i].active == active) {
                status = plan_component(objective, i, to_simulate, taken, messages);
            }
        }
    }
    for (size_t i = 0; i < table->count && taken != NULL && status == MAS_OK; i++) {
        if (!taken[i]) {
            mas_warn(messages, "%s: some rows of %s are in no component, and are not used",
                     objective->observations->source,
                     mas_table_text(table, table->rows[i].quantity));
        }
    }
    return status;
}

enum {
    KINDS_OF_DEVIATION = 3
};

static void plan_deviations(mas_objective *objective, size_t position, mas_messages *messages)
{
    const mas_population *population = &objective->model->populations[position];
    const mas_observation_settings *settings = &objective->model->observations;
    const struct {
        const char *name;
        const mas_deviation_term *term;
        const mas_parameter *deviations, *sigma;
    } kinds[KINDS_OF_DEVIATION] = {{"recruitment_deviations", &settings->recruitment_deviations,
                                    &population->recruitment.deviations,
                                    &population->recruitment.sigma},
                                   {"initial_deviations", &settings->initial_deviations,
                                    &population->initial.deviations, &population->initial.sigma},
                                   {"survival_deviations", &settings->survival_deviations,
                                    &population->survival.deviations, &population->survival.sigma}};
    for (size_t i = 0; i < KINDS_OF_DEVIATION; i++) {
        if (kinds[i].term->active && kinds[i].deviations->given) {
            const char *words[] = {kinds[i].name, population->name};
            mas_part *part = &objective->parts[objective->part_count++];
            *part = (mas_part){.name = dotted(&objective->pool, words, 2),
                               .weight = kinds[i].term->weight,
                               .population = position,
                               .deviations = kinds[i].deviations,
                               .sigma = kinds[i].sigma,
                               .term = kinds[i].term};
            mas_warn_of_unequal_sigmas(objective->model, part, messages);
        }
    }
}

static mas_status plan_parameters(mas_objective *objective, mas_case *model, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t i = 0; i < model->population_count; i++) {
        plan_deviations(objective, i, messages);
    }
    for (size_t i = 0; i < model->prior_count + model->penalty_count && status == MAS_OK; i++) {
        bool is_prior = i < model->prior_count;
        const mas_prior *prior =
            is_prior ? &model->priors[i] : &model->penalties[i - model->prior_count];
        const char *words[] = {is_prior ? "priors" : "penalties", prior->name};
        mas_part *part = &objective->parts[objective->part_count];
        *part = (mas_part){
            .name = dotted(&objective->pool, words, 2), .weight = prior->weight, .prior = prior};
        objective->part_count += prior->active;
        status = mas_plan_prior(model, part, words[0], &objective->pool, messages);
    }
    return status == MAS_OK ? mas_count_free(model, &objective->parameter_count, messages) : status;
}

mas_status mas_objective_create(mas_case *model, const mas_run *run, mas_observations *observations,
                                bool to_simulate, mas_objective **objective, mas_messages *messages)
{
    mas_objective *made = *objective = calloc(1, sizeof *made);
    if (made == NULL) {
        return mas_out_of_memory(messages);
    }
    *made = (mas_objective){.model = model, .run = run, .observations = observations};
    const mas_observation_settings *settings = &model->observations;
    made->parts =
        mas_pool_take(&made->pool,
                      settings->component_count + KINDS_OF_DEVIATION * model->population_count +
                          model->prior_count + model->penalty_count,
                      sizeof *made->parts);
    made->scratch = mas_pool_doubles(&made->pool, 2 * mas_most_bins(model));
    mas_status status =
        made->pool.failed ? MAS_NO_MEMORY : plan_components(made, to_simulate, messages);
    status = status == MAS_OK ? plan_parameters(made, model, messages) : status;
    status = made->pool.failed ? mas_out_of_memory(messages) : status;
    if (status != MAS_OK) {
        mas_objective_free(made);
        *objective = NULL;
    }
    return status;
}

void mas_objective_free(mas_objective *objective)
{
    if (objective != NULL) {
        mas_pool_free(&objective->pool);
        free(objective);
    }
}

static mas_status refuse_impossible(const mas_objective *objective, const mas_part *part,
                                    const mas_sample *sample, mas_messages *messages)
{
    size_t i = 0;
    while (i + 1 < sample->count && !(sample->observed[i] > 0.0 && sample->expected[i] == 0.0)) {
        i++;
    }
    mas_fail(messages, MAS_BAD_INPUT,
             "%g is impossible under the likelihood of %s, where %g is predicted; mark it missing, "
             "or change the likelihood",
             sample->observed[i], part->name, sample->expected[i]);
    return mas_refuse_row(objective, sample->data[i].row, messages);
}

static mas_status evaluate_part(mas_objective *objective, mas_part *part, mas_messages *messages)
{
    const mas_case *model = objective->model;
    const mas_constants kept =
        part->component != NULL
            ? mas_constants_kept(&model->observations, part->component->constants)
            : (mas_constants){0};
    double total = 0.0;
    for (size_t i = 0; i < part->sample_count; i++) {
        mas_predict(objective, part->component, &part->samples[i]);
        total += mas_sample_nll_with(objective, part->component, &part->samples[i], kept);
        if (!isfinite(total)) {
            return refuse_impossible(objective, part, &part->samples[i], messages);
        }
    }
    if (part->component == NULL) {
        total = part->prior != NULL ? mas_prior_nll(part) : mas_deviations_nll(model, part);
    }
    part->value = part->weight * total;
    if (!isfinite(total)) {
        return mas_fail(
            messages, MAS_BAD_INPUT, "%s: %s: %s", model->source, part->name,
            part->prior != NULL
                ? "a value is impossible under this prior"
                : "expected a sigma above 0, or this term switched off under `observations`");
    }
    return MAS_OK;
}

/* SDD eq. 62. */
mas_status mas_objective_evaluate(mas_objective *objective, double *value, mas_messages *messages)
{
    objective->value = 0.0;
    for (size_t i = 0; i < objective->part_count; i++) {
        if (evaluate_part(objective, &objective->parts[i], messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        objective->value += objective->parts[i].value;
    }
    *value = objective->value;
    return MAS_OK;
}
