/* Reading a parameter: a bare value, or {"by": [axes]} with "values" in nested lists or in a
 * "file". */
#include <math.h>

#include "case/case_array.h"
#include "case/fields.h"
#include "masref/text.h"

/* The levels of nesting are the parameter's axes and then, for a matrix, "from" and "to". */
typedef struct {
    const mas_reading *reading;
    mas_parameter *parameter;
    size_t depth;
    size_t position[MAS_AXES + 2];
} nesting;

static mas_axis axis_of_level(const nesting *nest, size_t level)
{
    return level < nest->parameter->axis_count ? nest->parameter->by[level] : MAS_AREA;
}

static const char *name_of_level(const nesting *nest, size_t level)
{
    if (level < nest->parameter->axis_count) {
        return mas_axis_name(nest->parameter->by[level]);
    }
    return level == nest->parameter->axis_count ? "from area" : "to area";
}

static mas_status refuse_level(const nesting *nest, size_t level, const cJSON *found)
{
    const mas_case *model = nest->reading->model;
    char place[MAS_MESSAGE_SIZE] = "";
    mas_append(place, "", "%s", nest->reading->path);
    for (size_t outer = 0; outer < level; outer++) {
        char label[MAS_LABEL_SIZE];
        mas_append(place, outer == 0 ? " (" : ", ", "%s %s%s", name_of_level(nest, outer),
                   mas_axis_label(model, axis_of_level(nest, outer), nest->position[outer], label),
                   outer + 1 == level ? ")" : "");
    }
    char expected[MAS_MESSAGE_SIZE] = "a number";
    if (level < nest->depth) {
        mas_axis axis = axis_of_level(nest, level);
        size_t length = mas_axis_length(model, axis);
        char first[MAS_LABEL_SIZE];
        char last[MAS_LABEL_SIZE];
        snprintf(expected, sizeof expected, "a list of %zu, one for each %s (%s to %s)", length,
                 mas_axis_name(axis), mas_axis_label(model, axis, 0, first),
                 mas_axis_label(model, axis, length - 1, last));
    }
    if (level == nest->parameter->axis_count && level < nest->depth) {
        mas_append(expected, ", ", "the rows of a matrix [from][to]");
    }
    return mas_refuse_item(nest->reading->messages, place, expected, found);
}

/* Counts the numbers, and stores them too once there is room. */
static mas_status read_level(nesting *nest, size_t level, const cJSON *item)
{
    mas_parameter *parameter = nest->parameter;
    if (level == nest->depth) {
        if (!cJSON_IsNumber(item) || !isfinite(item->valuedouble)) {
            return refuse_level(nest, level, item);
        }
        if (parameter->values != NULL) {
            parameter->values[parameter->count] = item->valuedouble;
        }
        parameter->count++;
        return MAS_OK;
    }
    size_t length = mas_axis_length(nest->reading->model, axis_of_level(nest, level));
    if (!cJSON_IsArray(item) || (size_t)cJSON_GetArraySize(item) != length) {
        return refuse_level(nest, level, item);
    }
    mas_status status = MAS_OK;
    nest->position[level] = 0;
    for (item = item->child; item != NULL && status == MAS_OK; item = item->next) {
        status = read_level(nest, level + 1, item);
        nest->position[level]++;
    }
    return status;
}

/* Once its values are counted. */
static void mark_given(const mas_case *model, mas_parameter *parameter)
{
    size_t stride = parameter->count;
    for (size_t i = 0; i < parameter->axis_count; i++) {
        stride /= mas_axis_length(model, parameter->by[i]);
        *mas_cell_member(&parameter->stride, parameter->by[i]) = stride;
    }
    parameter->given = true;
}

static mas_status read_values(const mas_reading *reading, const cJSON *values)
{
    mas_parameter *parameter = mas_reading_member(reading);
    size_t matrix_levels = reading->field->type == MAS_FIELD_MATRIX ? 2 : 0;
    nesting nest = {reading, parameter, parameter->axis_count + matrix_levels, {0}};

    /* The shape is checked first, so that memory is only taken for numbers that are there. */
    mas_status status = read_level(&nest, 0, values);
    if (status != MAS_OK) {
        return status;
    }
    parameter->values = mas_pool_doubles(&reading->model->pool, parameter->count);
    if (parameter->values == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    mark_given(reading->model, parameter);
    parameter->count = 0;
    return read_level(&nest, 0, values);
}

static mas_status read_axis(const mas_reading *reading, const cJSON *name)
{
    if (!cJSON_IsString(name)) {
        return mas_refuse_item(reading->messages, reading->path, "names of axes in \"by\"", name);
    }
    const char *names[MAS_ITEM];
    for (mas_axis axis = MAS_POPULATION; axis < MAS_ITEM; axis++) {
        names[axis] = mas_axis_name(axis);
    }
    const char *spelling = mas_same_word(name->valuestring, "gender") ? "sex" : name->valuestring;
    size_t axis = 0;
    for (size_t i = 0; i < MAS_ITEM; i++) {
        spelling = mas_same_name(spelling, names[i]) ? names[i] : spelling;
    }
    mas_status status =
        mas_find_name(reading->messages, reading->path, "axis", spelling, names, MAS_ITEM, &axis);
    if (status != MAS_OK) {
        return status;
    }
    if (!(reading->field->axes & (1U << axis))) {
        char allowed[MAS_MESSAGE_SIZE];
        return mas_refuse(reading->messages, reading->path, "cannot be given by %s; its axes: %s",
                          name->valuestring,
                          reading->field->axes ? mas_list_axes(reading->field->axes, allowed)
                                               : "none");
    }
    mas_parameter *parameter = mas_reading_member(reading);
    if (mas_varies(parameter, (mas_axis)axis)) {
        return mas_refuse(reading->messages, reading->path, "the axis \"%s\" is repeated in \"by\"",
                          name->valuestring);
    }
    parameter->by[parameter->axis_count++] = (mas_axis)axis;
    return MAS_OK;
}

static mas_status check_keys(const mas_reading *reading, const cJSON *object)
{
    static const char *const keys[] = {"by", "values", "file", "column", "where", "model"};
    const size_t key_count = sizeof keys / sizeof *keys - (reading->field->with_model == NULL);
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        size_t position = 0;
        const mas_status status = mas_find_name(reading->messages, reading->path, "key",
                                                member->string, keys, key_count, &position);
        if (status != MAS_OK) {
            return status;
        }
    }
    /* A matrix has its own two axes. */
    const bool in_file = cJSON_HasObjectItem(object, "file");
    const bool lacks_axes = !cJSON_HasObjectItem(object, "by") &&
                            !(in_file && reading->field->type == MAS_FIELD_MATRIX);
    const bool listed = cJSON_HasObjectItem(object, "values");
    if (lacks_axes || !(in_file || listed)) {
        return mas_refuse(reading->messages, reading->path,
                          "\"%s\" is missing; expected {\"by\": [axes], \"values\": [...]} or "
                          "{\"by\": [axes], \"file\": \"NAME.csv\"}",
                          lacks_axes ? "by" : "values");
    }
    return listed && cJSON_GetArraySize(object) > 2 - in_file
               ? mas_refuse(reading->messages, reading->path,
                            "expected \"values\", or else a \"file\" with its \"column\" and "
                            "\"where\"; found both")
               : MAS_OK;
}

static mas_status read_array(const mas_reading *reading, const cJSON *object)
{
    mas_status status = check_keys(reading, object);
    const cJSON *by = cJSON_GetObjectItemCaseSensitive(object, "by");
    for (const cJSON *name = mas_first_name(by); name != NULL && status == MAS_OK;
         name = mas_next_name(by, name)) {
        status = read_axis(reading, name);
    }
    const cJSON *values = cJSON_GetObjectItemCaseSensitive(object, "values");
    if (status != MAS_OK || values != NULL) {
        return status == MAS_OK ? read_values(reading, values) : status;
    }
    status = mas_read_array_file(reading, object);
    if (status == MAS_OK) {
        mark_given(reading->model, mas_reading_member(reading));
    }
    return status;
}

mas_status mas_read_parameter(const mas_reading *reading, const cJSON *item)
{
    if (cJSON_IsObject(item)) {
        return read_array(reading, item);
    }
    if (reading->field->type == MAS_FIELD_PARAMETER && reading->field->axes != 0 &&
        cJSON_IsArray(item)) {
        return mas_refuse_item(reading->messages, reading->path,
                               "a number, or {\"by\": [axes], \"values\": [...]}", item);
    }
    return read_values(reading, item);
}
