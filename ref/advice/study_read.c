/* Reading a study, and the files that it names. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "advice/monitoring.h"
#include "advice/study.h"
#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/json.h"

static mas_status read_fields(mas_study *study, const cJSON *document, mas_messages *messages)
{
    const mas_field *version = &mas_study_block.fields[0];
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(document, version->key);
    if (item == NULL) {
        return mas_refuse(messages, version->key,
                          "missing; expected a study, {\"%s\": 1, ...}, which names its cases",
                          version->key);
    }
    /* The reader takes its memory from a case. The version comes first, as there. */
    mas_case holder = {.pool = study->pool};
    const mas_reading reading = {&holder, messages, version, (char *)study, version->key};
    mas_status status = mas_read_value(&reading, item);
    if (status == MAS_OK) {
        status = mas_read_document(&holder, &mas_study_block, study, document, messages);
    }
    study->pool = holder.pool;
    return status;
}

static mas_status read_case(mas_study *study, const char *file, mas_case **model,
                            mas_messages *messages)
{
    char beside[PATH_MAX];
    mas_case_file(&(mas_case){.source = study->source}, file, beside, sizeof beside);
    /* A case never comes from standard input, even if it is called "-". */
    const char *path = mas_pool_text(&study->pool, strcmp(beside, "-") == 0 ? "./-" : beside);
    if (path == NULL) {
        return mas_out_of_memory(messages);
    }
    study->inputs[study->input_count++] = path;
    const mas_status status = mas_case_read(path, model, messages);
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "case");
}

static mas_status make_change(const mas_change *change, mas_case *model, mas_messages *messages)
{
    mas_parameter *parameter = NULL;
    if (mas_case_parameter(model, change->parameter, &parameter, messages) != MAS_OK) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "parameter");
    }
    if (change->value_count != 1 && change->value_count != parameter->count) {
        return mas_refuse(messages, "values", "expected 1, or %zu as %s has, found %zu",
                          parameter->count, change->parameter, change->value_count);
    }
    for (size_t i = 0; i < parameter->count; i++) {
        parameter->values[i] = change->values[i % change->value_count];
    }
    parameter->given = true;
    return MAS_OK;
}

static mas_status make_changes(mas_operating_model *operating, mas_messages *messages)
{
    for (size_t i = 0; i < operating->change_count; i++) {
        if (make_change(&operating->changes[i], operating->model, messages) != MAS_OK) {
            return mas_fail_within(messages, MAS_BAD_INPUT, "changes.%zu", i + 1);
        }
    }
    return mas_case_validate(operating->model, messages) == MAS_OK
               ? MAS_OK
               : mas_fail_within(messages, MAS_BAD_INPUT, "changes");
}

static mas_status check_name(const char *name, mas_messages *messages)
{
    return strchr(name, '/') == NULL
               ? MAS_OK
               : mas_refuse(messages, "name",
                            "expected one without a /, which results put between "
                            "names");
}

static bool needs_data(const mas_study *study)
{
    bool needs = false;
    for (size_t i = 0; i < study->strategy_count; i++) {
        needs = needs || study->strategies[i].assessment.model != MAS_ASSESS_PERFECT;
    }
    return needs;
}

static mas_status load_operating_model(mas_study *study, mas_operating_model *operating,
                                       mas_messages *messages)
{
    if (strcmp(operating->name, MAS_ALL_MODELS) == 0) {
        return mas_refuse(messages, "name", "expected another; results call their mean \"%s\"",
                          MAS_ALL_MODELS);
    }
    mas_status status = check_name(operating->name, messages);
    status =
        status == MAS_OK ? read_case(study, operating->file, &operating->model, messages) : status;
    status = status == MAS_OK ? make_changes(operating, messages) : status;
    if (status != MAS_OK) {
        return status;
    }
    const mas_case *model = operating->model;
    if (!model->years.given || !mas_has_recruitment(model) || model->fleet_count == 0) {
        return mas_refuse(messages, "case",
                          "%s: expected years, a fleet, and recruitment in every population",
                          model->source);
    }
    if (needs_data(study)) {
        status =
            mas_plan_observations(model, (size_t)study->years, &operating->observations, messages);
    }
    if (operating->observations.source != NULL) {
        study->inputs[study->input_count++] = operating->observations.source;
    }
    return status;
}

static mas_status load_strategy(mas_study *study, mas_strategy *strategy, mas_messages *messages)
{
    mas_assessment *assessment = &strategy->assessment;
    const mas_harvest_rule *rule = &strategy->rule;
    if (check_name(strategy->name, messages) != MAS_OK ||
        mas_harvest_rule_check(rule, "rule", messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    if (strategy->control == MAS_CONTROL_F && (rule->max_change >= 0.0 || rule->max_catch >= 0.0)) {
        return mas_refuse(messages, "rule",
                          "max_change and max_catch limit a catch; expected control \"catch\"");
    }
    mas_status status = MAS_OK;
    if (assessment->file != NULL) {
        status = read_case(study, assessment->file, &assessment->assessed, messages);
        status =
            status == MAS_OK ? mas_prepare_assessed_case(&assessment->assessed, messages) : status;
    }
    if (status != MAS_OK) {
        return mas_fail_within(messages, status, "assessment");
    }
    for (size_t i = 0; i < study->operating_model_count && status == MAS_OK; i++) {
        status = mas_check_pairing(strategy, &study->operating_models[i], messages);
    }
    return status;
}

static mas_status load_files(mas_study *study, mas_messages *messages)
{
    study->inputs = (const char **)mas_pool_take(
        &study->pool, 2 * study->operating_model_count + study->strategy_count,
        sizeof *study->inputs);
    if (study->inputs == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < study->operating_model_count; i++) {
        mas_operating_model *operating = &study->operating_models[i];
        const mas_status status = load_operating_model(study, operating, messages);
        if (status != MAS_OK) {
            return mas_fail_within(messages, status, "operating_models.%s", operating->name);
        }
    }
    for (size_t i = 0; i < study->strategy_count; i++) {
        const mas_status status = load_strategy(study, &study->strategies[i], messages);
        if (status != MAS_OK) {
            return mas_fail_within(messages, status, "strategies.%s", study->strategies[i].name);
        }
    }
    return MAS_OK;
}

static mas_status fill(mas_study *study, const char *path, mas_messages *messages)
{
    char *text = NULL;
    cJSON *document = NULL;
    study->source = mas_pool_text(&study->pool, mas_input_name(path));
    mas_status status =
        study->source != NULL ? mas_read_text(path, &text, messages) : mas_out_of_memory(messages);
    status = status == MAS_OK ? mas_json_parse(text, study->source, &document, messages) : status;
    free(text);
    if (status != MAS_OK) {
        return status;
    }
    status = read_fields(study, document, messages);
    cJSON_Delete(document);
    status = status == MAS_OK ? load_files(study, messages) : status;
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "%s", study->source);
}

mas_status mas_study_read(const char *path, mas_study **study, mas_messages *messages)
{
    *study = calloc(1, sizeof **study);
    const mas_status status =
        *study != NULL ? fill(*study, path, messages) : mas_out_of_memory(messages);
    if (status != MAS_OK) {
        mas_study_free(*study);
        *study = NULL;
    }
    return status;
}

void mas_study_free(mas_study *study)
{
    if (study == NULL) {
        return;
    }
    for (size_t i = 0; study->operating_models != NULL && i < study->operating_model_count; i++) {
        mas_case_free(study->operating_models[i].model);
        mas_observations_free(&study->operating_models[i].observations);
    }
    for (size_t i = 0; study->strategies != NULL && i < study->strategy_count; i++) {
        mas_case_free(study->strategies[i].assessment.assessed);
    }
    mas_pool_free(&study->pool);
    free(study);
}
