/* What a strategy needs of an operating model, and of its assessment's case. */
#include <string.h>

#include "advice/monitoring.h"
#include "advice/study.h"
#include "masref/case_io.h"

static bool estimates_f(const mas_case *model, const mas_gear *fleet)
{
    const char *path = mas_path_of(model, &fleet->f);
    for (size_t i = 0; i < model->estimate_count; i++) {
        if (strcmp(model->estimate[i].parameter, path) == 0) {
            return true;
        }
    }
    return false;
}

/* Zeros by year and season, in place of the fleet's `f` or `catch`. */
static bool make_room_for_catch(const mas_case *model, cJSON *fleet)
{
    static const char *const axes[] = {"year", "season"};
    const bool seasonal = model->season_count > 1;
    cJSON_DeleteItemFromObjectCaseSensitive(fleet, "f");
    cJSON_DeleteItemFromObjectCaseSensitive(fleet, "catch");
    cJSON *array = cJSON_AddObjectToObject(fleet, "catch");
    bool whole = array != NULL &&
                 cJSON_AddItemToObject(array, "by", cJSON_CreateStringArray(axes, 1 + seasonal));
    cJSON *years = cJSON_AddArrayToObject(array, "values");
    for (size_t year = 0; year < model->year_count && whole; year++) {
        cJSON *list = seasonal ? cJSON_CreateArray() : years;
        whole = !seasonal || cJSON_AddItemToArray(years, list);
        for (size_t season = 0; season < model->season_count && whole; season++) {
            whole = cJSON_AddItemToArray(list, cJSON_CreateNumber(0.0));
        }
    }
    return whole;
}

mas_status mas_prepare_assessed_case(mas_case **model, mas_messages *messages)
{
    const mas_case *read = *model;
    if (!read->years.given || read->observations.component_count == 0) {
        return mas_refuse(messages, "case", "%s: expected years and observations.components",
                          read->source);
    }
    cJSON *document = mas_case_document(read);
    cJSON *observations = cJSON_GetObjectItemCaseSensitive(document, "observations");
    const cJSON *fleets = cJSON_GetObjectItemCaseSensitive(document, "fleets");
    cJSON_DeleteItemFromObjectCaseSensitive(observations, "file");
    bool whole = cJSON_AddStringToObject(observations, "file", "observed.csv") != NULL;
    for (size_t i = 0; i < read->fleet_count && whole; i++) {
        whole = estimates_f(read, &read->fleets[i]) ||
                make_room_for_catch(read, cJSON_GetArrayItem(fleets, (int)i));
    }
    mas_case *prepared = NULL;
    const mas_status status =
        whole ? mas_case_from_document(document, read->source, &prepared, messages)
              : mas_out_of_memory(messages);
    cJSON_Delete(document);
    mas_case_free(*model);
    *model = prepared;
    return status;
}

static mas_status check_index(const mas_strategy *strategy, const mas_operating_model *operating,
                              mas_messages *messages)
{
    const mas_case *model = operating->model;
    const mas_assessment *index = &strategy->assessment;
    const mas_span *span = &index->reference_years;
    const int last = model->years.last + 1 - strategy->lag;
    if (span->given &&
        !(model->years.first <= span->first && span->first <= span->last && span->last <= last)) {
        return mas_refuse(messages, "assessment.reference_years",
                          "expected first to last within %d to %d, found %d to %d",
                          model->years.first, last, span->first, span->last);
    }
    for (size_t i = 0; i < model->observations.component_count; i++) {
        const mas_component *component = &model->observations.components[i];
        if (mas_is_index(component, index->quantity)) {
            return MAS_OK;
        }
    }
    return mas_refuse(messages, "assessment.quantity",
                      "expected one that %s observes, and no composition, found \"%s\"",
                      model->source, index->quantity);
}

static mas_status check_assessed(const mas_strategy *strategy, const mas_case *truth,
                                 mas_messages *messages)
{
    const mas_case *assessed = strategy->assessment.assessed;
    const int last = truth->years.last + 1 - strategy->lag;
    if (assessed->years.first < truth->years.first || assessed->years.first > last) {
        return mas_refuse(messages, "years.first", "expected %d to %d, found %d",
                          truth->years.first, last, assessed->years.first);
    }
    if (assessed->season_count != 1 && assessed->season_count != truth->season_count) {
        return mas_refuse(messages, "seasons", "expected one, or %zu as in %s, found %zu",
                          truth->season_count, truth->source, assessed->season_count);
    }
    if (truth->observations.component_count == 0) {
        return mas_refuse(messages, "", "has no data; expected observations.components in %s",
                          truth->source);
    }
    for (size_t i = 0; i < assessed->fleet_count; i++) {
        const char *name = assessed->fleets[i].name;
        if (mas_position_named(truth, MAS_FLEET, name) >= truth->fleet_count) {
            return mas_refuse(messages, "fleets", "expected fleets of %s, found \"%s\"",
                              truth->source, name);
        }
    }
    for (size_t i = 0; i < truth->fleet_count; i++) {
        if (mas_position_named(assessed, MAS_FLEET, truth->fleets[i].name) >=
            assessed->fleet_count) {
            mas_warn(messages, "%s: has no fleet \"%s\", so that catch goes unreported",
                     assessed->source, truth->fleets[i].name);
        }
    }
    for (size_t i = 0; i < truth->area_count && strategy->manage == MAS_MANAGE_AREA; i++) {
        if (mas_position_named(assessed, MAS_AREA, truth->areas[i]) == assessed->area_count) {
            return mas_refuse(messages, "areas", "expected \"%s\" too, to manage by area",
                              truth->areas[i]);
        }
    }
    return MAS_OK;
}

mas_status mas_check_pairing(const mas_strategy *strategy, const mas_operating_model *operating,
                             mas_messages *messages)
{
    const mas_case *model = operating->model;
    if ((size_t)strategy->lag > model->year_count) {
        return mas_refuse(messages, "lag", "expected at most the %zu years of %s, found %d",
                          model->year_count, model->source, strategy->lag);
    }
    const bool area_limits = strategy->manage == MAS_MANAGE_AREA &&
                             strategy->control == MAS_CONTROL_CATCH && model->area_count > 1;
    for (size_t i = 0; i < model->fleet_count && area_limits; i++) {
        if (!model->fleets[i].area.given) {
            return mas_refuse(messages, "manage",
                              "%s: fleets.%s works in every area; expected fleets that each have "
                              "one, for catch limits by area",
                              model->source, model->fleets[i].name);
        }
    }
    if (strategy->assessment.model == MAS_ASSESS_INDEX) {
        return check_index(strategy, operating, messages);
    }
    const mas_case *assessed = strategy->assessment.assessed;
    return assessed == NULL || check_assessed(strategy, model, messages) == MAS_OK
               ? MAS_OK
               : mas_fail_within(messages, MAS_BAD_INPUT, "assessment.case: %s", assessed->source);
}
