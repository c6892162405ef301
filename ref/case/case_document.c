/* A case's present values, written back into a copy of the document that it came from. */
#include <math.h>
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/case_io.h"

/* The functions that return bool return false when out of memory. */
static bool update_block(const mas_case *model, const mas_block *block, const char *owner,
                         cJSON *object);

/* Gives `item` to an object under a key, or to a list if `key` is NULL; else deletes it. */
static bool put(cJSON *holder, const char *key, cJSON *item)
{
    bool done = false;
    if (key == NULL) {
        done = cJSON_AddItemToArray(holder, item);
    } else if (cJSON_GetObjectItemCaseSensitive(holder, key) != NULL) {
        done = cJSON_ReplaceItemInObjectCaseSensitive(holder, key, item);
        if (done && item != NULL && item->string == NULL) {
            return false; /* cJSON has no memory for the key, and does not say so */
        }
    } else {
        done = cJSON_AddItemToObject(holder, key, item);
    }
    if (!done) {
        cJSON_Delete(item);
    }
    return done;
}

/* Nested lists of the numbers from `*next` on. */
static cJSON *nested(const size_t *lengths, size_t depth, const double **next)
{
    if (depth == 0) {
        return cJSON_CreateNumber(*(*next)++);
    }
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < lengths[0]; i++) {
        if (!put(list, NULL, nested(lengths + 1, depth - 1, next))) {
            cJSON_Delete(list);
            return NULL;
        }
    }
    return list;
}

static cJSON *parameter_item(const mas_case *model, const mas_parameter *parameter, bool is_matrix)
{
    size_t lengths[MAS_AXES + 2] = {0};
    const char *axes[MAS_AXES] = {0};
    size_t depth = 0;
    for (; depth < parameter->axis_count; depth++) {
        lengths[depth] = mas_axis_length(model, parameter->by[depth]);
        axes[depth] = mas_axis_name(parameter->by[depth]);
    }
    if (is_matrix) {
        lengths[depth++] = model->area_count;
        lengths[depth++] = model->area_count;
    }
    const double *next = parameter->values;
    if (parameter->axis_count == 0) {
        return nested(lengths, depth, &next);
    }
    cJSON *array = cJSON_CreateObject();
    if (put(array, "by", cJSON_CreateStringArray(axes, (int)parameter->axis_count)) &&
        put(array, "values", nested(lengths, depth, &next))) {
        return array;
    }
    cJSON_Delete(array);
    return NULL;
}

/* Numbers must be the same exactly; cJSON_Compare allows them an epsilon. */
static bool is_default(const cJSON *fallback, const cJSON *item)
{
    return fallback != NULL && cJSON_Compare(fallback, item, true) &&
           fallback->valuedouble == item->valuedouble;
}

/* A field that was left out stays out while it holds its default. */
static bool put_value(cJSON *object, const mas_field *field, cJSON *item, bool given)
{
    if (item == NULL || given || field->fallback == NULL) {
        return put(object, field->key, item);
    }
    cJSON *fallback = cJSON_Parse(field->fallback);
    bool parsed = fallback != NULL;
    bool same = is_default(fallback, item);
    cJSON_Delete(fallback);
    if (same || !parsed) {
        cJSON_Delete(item);
        return parsed;
    }
    return put(object, field->key, item);
}

static bool update_inner_block(const mas_case *model, const mas_field *field, const char *owner,
                               cJSON *object)
{
    cJSON *inner = cJSON_GetObjectItemCaseSensitive(object, field->key);
    if (inner != NULL) {
        return update_block(model, field->block, owner + field->offset, inner);
    }
    if (field->block->marks_given && !*(const bool *)(owner + field->offset)) {
        return true;
    }
    inner = cJSON_CreateObject();
    bool done = inner != NULL && update_block(model, field->block, owner + field->offset, inner);
    if (done && inner->child != NULL) {
        return put(object, field->key, inner);
    }
    cJSON_Delete(inner);
    return done;
}

static bool update_list(const mas_case *model, const mas_field *field, const char *owner,
                        const cJSON *list)
{
    const char *entry = NULL;
    memcpy(&entry, owner + field->offset, sizeof entry);
    for (cJSON *object = list->child; object != NULL; object = object->next) {
        if (!update_block(model, field->block, entry, object)) {
            return false;
        }
        entry += field->block->size;
    }
    return true;
}

static bool update_field(const mas_case *model, const mas_field *field, const char *owner,
                         cJSON *object)
{
    const void *member = owner + field->offset;
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, field->key);
    bool given = item != NULL;
    switch (field->type) {
    case MAS_FIELD_PARAMETER:
    case MAS_FIELD_MATRIX: {
        const mas_parameter *parameter = member;
        if (parameter->values == NULL) {
            return field->with_model == NULL ||
                   update_inner_block(model, field->with_model, owner, object);
        }
        return put_value(object, field,
                         parameter_item(model, parameter, field->type == MAS_FIELD_MATRIX),
                         given || parameter->given);
    }
    case MAS_FIELD_NUMBER:
        return isnan(*(const double *)member) ||
               put_value(object, field, cJSON_CreateNumber(*(const double *)member), given);
    case MAS_FIELD_INTEGER:
        return (!given && field->fallback == NULL && *(const int *)member == 0) ||
               put_value(object, field, cJSON_CreateNumber(*(const int *)member), given);
    case MAS_FIELD_FLAG:
        return (!given && field->fallback == NULL && !*(const bool *)member) ||
               put_value(object, field, cJSON_CreateBool(*(const bool *)member), given);
    case MAS_FIELD_CHOICE:
        return (!given && field->fallback == NULL && *(const int *)member == 0) ||
               put_value(object, field, cJSON_CreateString(field->choices[*(const int *)member]),
                         given);
    case MAS_FIELD_BLOCK:
        return update_inner_block(model, field, owner, object);
    case MAS_FIELD_LIST:
        return item == NULL || update_list(model, field, owner, item);
    default:
        return true; /* names, axes and models do not change */
    }
}

static bool update_block(const mas_case *model, const mas_block *block, const char *owner,
                         cJSON *object)
{
    int chosen = 0;
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        if (field->type == MAS_FIELD_MODEL) {
            memcpy(&chosen, owner + field->offset, sizeof chosen);
        }
        if (mas_field_applies(field, chosen) && !update_field(model, field, owner, object)) {
            return false;
        }
    }
    return true;
}

cJSON *mas_case_document(const mas_case *model)
{
    cJSON *document = cJSON_Duplicate(model->record->document, true);
    if (document != NULL && !update_block(model, &mas_case_block, (const char *)model, document)) {
        cJSON_Delete(document);
        return NULL;
    }
    return document;
}
