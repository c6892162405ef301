/* The age-structured production model (SDD 5.1.6.8): what catches and indices alone say of the
 * stock, when recruitment follows its curve and all else keeps its fitted shape. */
#include <string.h>

#include "fitting/model_checks/refit.h"
#include "masref/fields.h"

/* Whether a parameter sets the level of the stock, of fishing or of an index. */
static bool sets_level(mas_case *model, const mas_free_parameter *parameter)
{
    const mas_parameter *holder = mas_holder_of(model, parameter);
    for (size_t i = 0; i < model->population_count; i++) {
        const mas_recruitment *recruitment = &model->populations[i].recruitment;
        if (holder == &recruitment->alpha || holder == &recruitment->beta) {
            return true;
        }
    }
    const char *key = mas_case_field(model, holder)->key;
    return strcmp(key, "r0") == 0 || strcmp(key, "f") == 0 || strcmp(key, "initial_f") == 0 ||
           strcmp(key, "catchability") == 0;
}

/* Without deviations there is no bias to correct. */
static void remove_deviations(mas_case *model)
{
    for (size_t i = 0; i < model->population_count; i++) {
        mas_population *population = &model->populations[i];
        mas_parameter *all[] = {&population->recruitment.deviations,
                                &population->initial.deviations, &population->survival.deviations};
        for (size_t which = 0; which < sizeof all / sizeof(mas_parameter *); which++) {
            for (size_t cell = 0; cell < all[which]->count; cell++) {
                all[which]->values[cell] = 0.0;
            }
        }
        population->recruitment.bias_correction &= !population->recruitment.deviations.given;
        population->initial.bias_correction &= !population->initial.deviations.given;
        population->survival.bias_correction &= !population->survival.deviations.given;
    }
    model->observations.recruitment_deviations.active = false;
    model->observations.initial_deviations.active = false;
    model->observations.survival_deviations.active = false;
}

/* Mean weights go with the compositions, since they too tell of the ages. */
static void remove_compositions(mas_case *model)
{
    for (size_t i = 0; i < model->observations.component_count; i++) {
        mas_component *component = &model->observations.components[i];
        mas_observable observable;
        mas_find_observable(component->quantity, &observable);
        component->active &= !mas_is_composition(component) && observable.divisor == NULL;
    }
}

static mas_status fit_production_model(const mas_model_checks *checks, size_t task,
                                       mas_attempt *attempt, mas_messages *messages)
{
    (void)task;
    remove_deviations(attempt->model);
    remove_compositions(attempt->model);
    for (size_t i = 0; i < checks->estimation->count; i++) {
        attempt->fixed[i] = !sets_level(attempt->model, &checks->estimation->parameters[i]);
    }
    attempt->options.hessian = NULL;
    mas_status status =
        mas_estimation_read(checks->estimation, attempt->model, attempt->start, messages);
    status = status == MAS_OK ? mas_attempt_fit(checks, attempt, messages) : status;
    if (attempt->refit->converged) {
        mas_take_predictions(checks, attempt->problem, &checks->of[MAS_PRODUCTION_MODEL], NULL);
    }
    return status;
}

mas_status mas_plan_production_model(mas_model_checks *checks, mas_messages *messages)
{
    checks->of[MAS_PRODUCTION_MODEL].count = 1;
    for (size_t i = 0; i < checks->part_count; i++) {
        if (mas_holds_index(&checks->problem->objective->parts[i])) {
            return MAS_OK;
        }
    }
    return mas_fail(messages, MAS_BAD_INPUT, "expected observations of an index of abundance");
}

mas_status mas_make_production_model(mas_model_checks *checks, mas_messages *messages)
{
    mas_refits *refits = &checks->of[MAS_PRODUCTION_MODEL];
    bool *indices = mas_pool_take(&checks->pool, checks->part_count, sizeof *indices);
    if (indices == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < checks->part_count; i++) {
        indices[i] = mas_holds_index(&checks->problem->objective->parts[i]);
    }
    mas_plan_predictions(checks, indices, refits);
    refits->refits->label = "production model";
    return mas_make_refits(checks, MAS_PRODUCTION_MODEL, 0, 1, fit_production_model, messages);
}
