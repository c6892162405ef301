/* Walks the field table and the document together, filling the case's structs. */
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"

enum {
    MOST_KEYS = 64 /* in one block of the table */
};

static mas_status read_block(const mas_reading *holder, const mas_block *block, char *owner,
                             const cJSON *object);

static const char *join_path(mas_case *model, const char *path, const char *key)
{
    size_t size = strlen(path) + strlen(key) + 2;
    char *joined = mas_pool_take(&model->pool, size, 1);
    if (joined != NULL) {
        snprintf(joined, size, "%s%s%s", path, path[0] != '\0' ? "." : "", key);
    }
    return joined;
}

/* The keys of the rows that apply to any of a set of models, each once. */
static size_t list_keys(const mas_block *block, unsigned models, const char *keys[MOST_KEYS])
{
    size_t count = 0;
    for (const mas_field *field = block->fields; field->key != NULL && count < MOST_KEYS; field++) {
        if ((field->models == 0 || (field->models & models)) &&
            (count == 0 || strcmp(keys[count - 1], field->key) != 0)) {
            keys[count++] = field->key;
        }
    }
    return count;
}

static mas_status check_keys_are_known(const mas_reading *holder, const mas_block *block,
                                       const cJSON *object)
{
    const char *keys[MOST_KEYS];
    size_t count = list_keys(block, ~0U, keys);
    mas_status status = MAS_OK;
    for (const cJSON *item = object->child; item != NULL && status == MAS_OK; item = item->next) {
        size_t position = 0;
        status = mas_find_name(holder->messages, holder->path, "key", item->string, keys, count,
                               &position);
    }
    return status;
}

static mas_status check_keys_belong(const mas_reading *holder, const mas_block *block,
                                    const cJSON *object, int model, const char *model_name)
{
    const char *keys[MOST_KEYS];
    size_t count = list_keys(block, MODEL(model), keys);
    for (const cJSON *item = object->child; item != NULL; item = item->next) {
        bool belongs = false;
        char list[MAS_MESSAGE_SIZE] = "";
        for (size_t i = 0; i < count; i++) {
            belongs = belongs || strcmp(keys[i], item->string) == 0;
            mas_append(list, ", ", "%s", keys[i]);
        }
        if (!belongs) {
            return mas_fail(holder->messages, MAS_BAD_INPUT,
                            "%s.%s: does not belong to the model \"%s\", whose keys are: %s",
                            holder->path, item->string, model_name, list);
        }
    }
    return MAS_OK;
}

/* Where the entries of a list keep their names; NULL if they have none. */
static const mas_field *name_field(const mas_block *block)
{
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        if (field->type == MAS_FIELD_NAME) {
            return field;
        }
    }
    return NULL;
}

/* Reads one entry of a list, and gives its label: its name, or else its position from 1. */
static mas_status read_entry(const mas_reading *list, char *owner, const cJSON *object,
                             size_t position, const char **label)
{
    const mas_field *naming = name_field(list->field->block);
    const char *name =
        naming == NULL
            ? NULL
            : cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, naming->key));
    char number[MAS_LABEL_SIZE];
    snprintf(number, sizeof number, "%d", (int)position + 1);
    *label = mas_pool_text(&list->model->pool, name != NULL && name[0] != '\0' ? name : number);
    mas_reading entry = *list;
    entry.path = *label == NULL ? NULL : join_path(list->model, list->path, *label);
    if (entry.path == NULL) {
        return mas_out_of_memory(list->messages);
    }
    if (naming != NULL) {
        memcpy(owner + naming->offset, label, sizeof *label);
    }
    return read_block(&entry, list->field->block, owner, object);
}

static mas_status read_list(const mas_reading *reading, const cJSON *list)
{
    if (!cJSON_IsArray(list)) {
        return mas_refuse_item(reading->messages, reading->path, "a list of objects, [{...}]",
                               list);
    }
    size_t count = (size_t)cJSON_GetArraySize(list);
    mas_status status = mas_read_count(reading, count, !reading->field->required);
    if (status != MAS_OK) {
        return status;
    }
    size_t size = reading->field->block->size;
    char *entries = mas_pool_take(&reading->model->pool, count, size);
    const char **labels = mas_pool_take(&reading->model->pool, count, sizeof *labels);
    if (entries == NULL || labels == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    memcpy(mas_reading_member(reading), &entries, sizeof entries);
    const cJSON *object = list->child;
    for (size_t i = 0; i < count && status == MAS_OK; i++, object = object->next) {
        status = read_entry(reading, entries + i * size, object, i, &labels[i]);
        for (size_t earlier = 0; earlier < i && status == MAS_OK; earlier++) {
            if (strcmp(labels[earlier], labels[i]) == 0) {
                status = mas_refuse(reading->messages, reading->path,
                                    "the name \"%s\" is repeated (entries %zu and %zu)", labels[i],
                                    earlier + 1, i + 1);
            }
        }
    }
    return status;
}

/* `item` is NULL for a field that is absent. */
static mas_status read_member(const mas_reading *reading, const cJSON *item)
{
    const mas_field *field = reading->field;
    if (field->type == MAS_FIELD_BLOCK) {
        return read_block(reading, field->block, mas_reading_member(reading), item);
    }
    if (item == NULL) {
        return mas_read_absent(reading);
    }
    return field->type == MAS_FIELD_LIST ? read_list(reading, item) : mas_read_value(reading, item);
}

static mas_status refuse_missing(const mas_reading *reading)
{
    if (reading->field->choices != NULL) {
        char choices[MAS_MESSAGE_SIZE];
        return mas_refuse(reading->messages, reading->path, "missing; expected one of: %s",
                          mas_list_choices(reading->field, 0, choices));
    }
    return mas_refuse(reading->messages, reading->path, "missing, and it has no default (%s)",
                      reading->field->meaning);
}

/* `reading` comes with the path of the block. `object` is NULL for a block that is absent. */
static mas_status read_field(mas_reading reading, const cJSON *object)
{
    const mas_field *field = reading.field;
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, field->key);
    reading.path = join_path(reading.model, reading.path, field->key);
    if (reading.path == NULL) {
        return mas_out_of_memory(reading.messages);
    }
    if (object != NULL && item == NULL && field->required) {
        return refuse_missing(&reading);
    }
    if (field->with_model != NULL && cJSON_GetObjectItemCaseSensitive(item, "model") != NULL) {
        reading.field = field->with_model;
    }
    mas_status status = read_member(&reading, item);
    if (status == MAS_OK &&
        (field->type == MAS_FIELD_PARAMETER || field->type == MAS_FIELD_MATRIX)) {
        reading.field = field;
        status = mas_record_parameter(&reading);
    }
    if (status == MAS_OK && field->settle != NULL) {
        status = field->settle(reading.model, reading.messages);
    }
    return status;
}

static mas_status read_block(const mas_reading *holder, const mas_block *block, char *owner,
                             const cJSON *object)
{
    if (object != NULL && !cJSON_IsObject(object)) {
        return mas_refuse_item(holder->messages, holder->path, "an object, {...}", object);
    }
    mas_status status = object == NULL ? MAS_OK : check_keys_are_known(holder, block, object);
    if (block->marks_given) {
        *(bool *)owner = object != NULL;
    }
    int model = 0;
    for (const mas_field *field = block->fields; field->key != NULL && status == MAS_OK; field++) {
        mas_reading reading = {holder->model, holder->messages, field, owner, holder->path};
        status = mas_field_applies(field, model) ? read_field(reading, object)
                                                 : mas_read_absent(&reading);
        if (status == MAS_OK && field->type == MAS_FIELD_MODEL && object != NULL) {
            memcpy(&model, owner + field->offset, sizeof model);
            status = check_keys_belong(holder, block, object, model, field->choices[model]);
        }
    }
    return status;
}

mas_status mas_read_fields(mas_case *model, mas_messages *messages)
{
    const cJSON *document = model->record->document;
    const mas_field *version = &mas_case_block.fields[0];
    mas_reading reading = {model, messages, version, (char *)model, ""};
    if (!cJSON_IsObject(document)) {
        return mas_refuse_item(messages, "", "a case, {\"masref\": 1, ...}", document);
    }
    /* The version comes first, since the keys of another format would only mislead. */
    if (cJSON_GetObjectItemCaseSensitive(document, version->key) == NULL) {
        return mas_refuse(messages, version->key, "missing; a case must hold \"masref\": 1");
    }
    mas_status status = read_field(reading, document);
    return status == MAS_OK ? read_block(&reading, &mas_case_block, (char *)model, document)
                            : status;
}

mas_status mas_read_document(mas_case *holder, const mas_block *block, void *owner,
                             const cJSON *document, mas_messages *messages)
{
    const mas_reading reading = {holder, messages, block->fields, owner, ""};
    return read_block(&reading, block, owner, document);
}
