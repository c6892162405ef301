/* Whether a case fits a declaration. An obstacle is put as the word that would remove it. */
#include <string.h>

#include "masref/case_io.h"
#include "suite/declaration/rules.h"

typedef struct {
    const mas_case *model;
    const char *command;
    mas_messages *messages;
} trial;

static mas_status check_number(const mas_rule *rule, double value, mas_messages *messages)
{
    const bool above = value > rule->high;
    return above || value < rule->low
               ? mas_fail(messages, MAS_FAILED_CHECK, "it needs %s %s %g", rule->path,
                          above ? "above" : "below", above ? rule->high : rule->low)
               : MAS_OK;
}

static mas_status check_numbers(const mas_rule *rule, const cJSON *item, mas_messages *messages)
{
    mas_status status =
        cJSON_IsNumber(item) ? check_number(rule, item->valuedouble, messages) : MAS_OK;
    for (const cJSON *inner = item->child; inner != NULL && status == MAS_OK; inner = inner->next) {
        status = check_numbers(rule, inner, messages);
    }
    return status;
}

static mas_status check_axes(const mas_rule *rule, const cJSON *by, mas_messages *messages)
{
    bool in_order = (size_t)cJSON_GetArraySize(by) == rule->axis_count;
    for (int i = 0; i < cJSON_GetArraySize(by); i++) {
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            if (strcmp(mas_word_of(cJSON_GetArrayItem(by, i)), mas_axis_name(axis)) != 0) {
                continue;
            }
            if (!(rule->axes & (1U << axis))) {
                return mas_fail(messages, MAS_FAILED_CHECK, "it needs %s[%s]", rule->path,
                                mas_axis_name(axis));
            }
            in_order = in_order && rule->order[i] == axis;
        }
    }
    return in_order || !rule->exact
               ? MAS_OK
               : mas_fail(messages, MAS_FAILED_CHECK,
                          "it does not give %s by just the declared axes", rule->path);
}

static mas_status check_block(const trial *with, const mas_rule *block, const cJSON *object);

static mas_status check_given(const trial *with, const mas_rule *rule, const cJSON *item)
{
    const mas_field *field = rule->field;
    mas_messages *messages = with->messages;
    if (!rule->taken && !(cJSON_IsArray(item) && item->child == NULL)) {
        const bool by_model = rule[-1].field->with_model == field;
        return mas_fail(messages, MAS_FAILED_CHECK, "it needs %s%s%s", rule->path,
                        by_model ? "=" : "",
                        by_model ? mas_word_of(cJSON_GetObjectItem(item, "model")) : "");
    }
    mas_status status = MAS_OK;
    switch (field->type) {
    case MAS_FIELD_BLOCK:
        return check_block(with, rule, item);
    case MAS_FIELD_LIST:
    case MAS_FIELD_NAMES:
    case MAS_FIELD_NUMBERS:
        status = check_number(rule, cJSON_IsArray(item) ? cJSON_GetArraySize(item) : 1, messages);
        for (const cJSON *entry = item->child;
             field->block != NULL && entry != NULL && status == MAS_OK; entry = entry->next) {
            status = check_block(with, rule, entry);
        }
        return status;
    default:
        if (!mas_listed(rule->values, mas_word_of(item))) {
            return mas_fail(messages, MAS_FAILED_CHECK, "it needs %s=%s",
                            strcmp(field->key, "model") == 0 ? rule->parent->path : rule->path,
                            mas_word_of(item));
        }
        status = check_axes(rule, cJSON_GetObjectItem(item, "by"), messages);
        return status == MAS_OK ? check_numbers(rule, item, messages) : status;
    }
}

static mas_status check_absent(const trial *with, const mas_rule *rule, const cJSON *object)
{
    const char *key = rule->field->key;
    /* These are two ways to say that one curve serves all areas. */
    const bool said_otherwise =
        mas_listed("natal_area,area_shares", key) &&
        (cJSON_HasObjectItem(object, "natal_area") || cJSON_HasObjectItem(object, "area_shares"));
    if (strcmp(key, "sexes") == 0) {
        return check_number(rule, (double)with->model->sex_count, with->messages);
    }
    if (mas_rule_needed(rule) && !said_otherwise &&
        mas_rule_has_use(rule, with->model->area_count, with->model->sex_count)) {
        return mas_fail(with->messages, MAS_FAILED_CHECK, "it does not give %s", rule->path);
    }
    const bool defaults_act =
        mas_rule_has_defaults(rule) ||
        (strcmp(rule->path, "reference_points") == 0 && strcmp(with->command, "run") != 0) ||
        strcmp(rule->path, with->command) == 0;
    return defaults_act ? check_block(with, rule, NULL) : MAS_OK;
}

static mas_status check_block(const trial *with, const mas_rule *block, const cJSON *object)
{
    mas_status status = MAS_OK;
    for (const mas_rule *rule = block + 1; rule < block->end && status == MAS_OK;
         rule = rule->end) {
        const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, rule->field->key);
        if (mas_rule_applies(rule, object)) {
            status =
                item != NULL ? check_given(with, rule, item) : check_absent(with, rule, object);
        }
    }
    return status;
}

mas_status mas_declaration_takes(const mas_declaration *declaration, const mas_case *model,
                                 const char *const *words, size_t count, mas_messages *messages)
{
    if (!mas_listed(declaration->commands, words[0])) {
        return mas_fail(messages, MAS_FAILED_CHECK, "it needs commands=%s", words[0]);
    }
    if (count > 1 && !declaration->options) {
        return mas_fail(messages, MAS_FAILED_CHECK, "it needs options");
    }
    if (model == NULL) {
        return MAS_OK;
    }
    cJSON *document = mas_case_document(model);
    const mas_status status = document != NULL ? check_block(&(trial){model, words[0], messages},
                                                             declaration->root, document)
                                               : mas_out_of_memory(messages);
    cJSON_Delete(document);
    return status;
}
