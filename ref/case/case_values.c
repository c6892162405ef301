/* Reading the fields that are neither blocks nor parameters. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"

_Static_assert(sizeof(mas_conventions) == sizeof(int), "a choice is stored as an int");

static mas_status refuse(const mas_reading *reading, const char *expected, const cJSON *found)
{
    return mas_refuse_item(reading->messages, reading->path, expected, found);
}

static mas_status read_number(const mas_reading *reading, const cJSON *item, double *number)
{
    if (!cJSON_IsNumber(item) || !isfinite(item->valuedouble)) {
        return refuse(reading, "a number", item);
    }
    if (!mas_in_range(reading->field->range, item->valuedouble)) {
        return refuse(reading, reading->field->range->words, item);
    }
    *number = item->valuedouble;
    return MAS_OK;
}

/* The plus group's age may be the text "9+". */
static bool is_plus_age(const mas_reading *reading, const cJSON *item, double *age)
{
    const char *text = cJSON_GetStringValue(item);
    char *rest = NULL;
    if (text == NULL || *text < '0' || *text > '9' || strcmp(reading->path, "ages.plus") != 0) {
        return false;
    }
    *age = (double)strtol(text, &rest, 10);
    return strcmp(rest, "+") == 0;
}

static mas_status read_integer(const mas_reading *reading, const cJSON *item, int *integer)
{
    double number = 0.0;
    cJSON age = {.type = cJSON_Number};
    item = is_plus_age(reading, item, &age.valuedouble) ? &age : item;
    mas_status status = read_number(reading, item, &number);
    if (status != MAS_OK) {
        return status;
    }
    if (number != floor(number)) {
        return refuse(reading, "a whole number", item);
    }
    if (fabs(number) > INT_MAX) {
        return refuse(reading, "a whole number no larger than 2147483647", item);
    }
    *integer = (int)number;
    return MAS_OK;
}

static mas_status read_flag(const mas_reading *reading, const cJSON *item, bool *flag)
{
    *flag = cJSON_IsTrue(item);
    return cJSON_IsBool(item) ? MAS_OK : refuse(reading, "true or false", item);
}

static mas_status read_text(const mas_reading *reading, const cJSON *item, const char **text)
{
    if (!cJSON_IsString(item)) {
        return refuse(reading, "a text in quotes", item);
    }
    *text = mas_pool_text(&reading->model->pool, item->valuestring);
    return *text == NULL ? mas_out_of_memory(reading->messages) : MAS_OK;
}

/* A blank label would read as "the total" in a result table. */
static mas_status read_name(const mas_reading *reading, const cJSON *item, const char **name)
{
    if (!cJSON_IsString(item)) {
        return refuse(reading, "a name in quotes", item);
    }
    if (item->valuestring[strspn(item->valuestring, " \t\r\n")] == '\0') {
        return refuse(reading, "a name that is not empty", item);
    }
    return read_text(reading, item, name);
}

static mas_status read_choice(const mas_reading *reading, const cJSON *item, int *choice)
{
    const mas_field *field = reading->field;
    if (!cJSON_IsString(item)) {
        char expected[MAS_MESSAGE_SIZE] = "one of";
        char choices[MAS_MESSAGE_SIZE];
        mas_append(expected, " ", "%s", mas_list_choices(field, 0, choices));
        return refuse(reading, expected, item);
    }
    size_t first = field->choices[0][0] == '\0' ? 1 : 0;
    size_t count = 0;
    while (field->choices[first + count] != NULL) {
        count++;
    }
    size_t position = 0;
    mas_status status = mas_find_name(reading->messages, reading->path, "choice", item->valuestring,
                                      field->choices + first, count, &position);
    *choice = (int)(first + position);
    return status;
}

static mas_status read_area(const mas_reading *reading, const cJSON *item, mas_area_choice *area)
{
    if (!cJSON_IsString(item)) {
        return refuse(reading, "an area's name in quotes", item);
    }
    area->given = true;
    return mas_find_name(reading->messages, reading->path, "area", item->valuestring,
                         reading->model->areas, reading->model->area_count, &area->index);
}

const cJSON *mas_first_name(const cJSON *names)
{
    return names != NULL && cJSON_IsArray(names) ? names->child : names;
}

const cJSON *mas_next_name(const cJSON *names, const cJSON *name)
{
    return cJSON_IsArray(names) ? name->next : NULL;
}

static mas_status refuse_repeated(const mas_reading *reading, const cJSON *name)
{
    return mas_refuse(reading->messages, reading->path, "the name \"%s\" is repeated",
                      name->valuestring);
}

/* `item` is NULL for every area. */
static mas_status read_area_set(const mas_reading *reading, const cJSON *item, bool **set)
{
    *set = mas_pool_take(&reading->model->pool, reading->model->area_count, sizeof **set);
    if (*set == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    for (size_t area = 0; area < reading->model->area_count; area++) {
        (*set)[area] = item == NULL;
    }
    if (item != NULL && mas_first_name(item) == NULL) {
        return refuse(reading, "at least one area", item);
    }
    for (const cJSON *name = mas_first_name(item); name != NULL; name = mas_next_name(item, name)) {
        mas_area_choice area = {0};
        mas_status status = read_area(reading, name, &area);
        if (status != MAS_OK) {
            return status;
        }
        if ((*set)[area.index]) {
            return refuse_repeated(reading, name);
        }
        (*set)[area.index] = true;
    }
    return MAS_OK;
}

mas_status mas_read_count(const mas_reading *reading, size_t found, bool may_be_empty)
{
    size_t most = reading->field->most > 0 ? reading->field->most : MAS_MOST_ENTRIES;
    if (found == 0 && !may_be_empty) {
        return mas_refuse(reading->messages, reading->path,
                          "expected at least one entry, found an empty list");
    }
    if (found > most) {
        return mas_refuse(reading->messages, reading->path,
                          "expected at most %zu entries, found %zu", most, found);
    }
    memcpy(reading->owner + reading->field->count_offset, &found, sizeof found);
    return MAS_OK;
}

static mas_status read_names(const mas_reading *reading, const cJSON *item, const char ***names)
{
    size_t count = cJSON_IsArray(item) ? (size_t)cJSON_GetArraySize(item) : 1;
    mas_status status = mas_read_count(reading, count, false);
    *names = mas_pool_take(&reading->model->pool, count, sizeof **names);
    if (*names == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    const cJSON *name = mas_first_name(item);
    for (size_t i = 0; i < count && status == MAS_OK; i++, name = mas_next_name(item, name)) {
        status = read_name(reading, name, &(*names)[i]);
        for (size_t earlier = 0; earlier < i && status == MAS_OK; earlier++) {
            if (strcmp((*names)[earlier], name->valuestring) == 0) {
                status = refuse_repeated(reading, name);
            }
        }
    }
    return status;
}

static mas_status read_numbers(const mas_reading *reading, const cJSON *item, double **numbers)
{
    bool bare = cJSON_IsNumber(item); /* as R writes a list of one */
    if (!bare && !cJSON_IsArray(item)) {
        return refuse(reading,
                      reading->field->may_be_bare ? "a number, or a list of numbers"
                                                  : "a list of numbers",
                      item);
    }
    size_t count = bare ? 1 : (size_t)cJSON_GetArraySize(item);
    mas_status status = mas_read_count(reading, count, false);
    *numbers = mas_pool_doubles(&reading->model->pool, count);
    if (*numbers == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    if (bare) {
        return read_number(reading, item, *numbers);
    }
    const cJSON *number = item->child;
    for (size_t i = 0; i < count && status == MAS_OK; i++, number = number->next) {
        char place[MAS_MESSAGE_SIZE];
        snprintf(place, sizeof place, "%s (entry %zu)", reading->path, i + 1);
        mas_reading entry = *reading;
        entry.path = place;
        status = read_number(&entry, number, &(*numbers)[i]);
    }
    return status;
}

mas_status mas_read_value(const mas_reading *reading, const cJSON *item)
{
    void *member = mas_reading_member(reading);
    switch (reading->field->type) {
    case MAS_FIELD_NUMBER:
        return read_number(reading, item, member);
    case MAS_FIELD_INTEGER:
        return read_integer(reading, item, member);
    case MAS_FIELD_FLAG:
        return read_flag(reading, item, member);
    case MAS_FIELD_TEXT:
        return read_text(reading, item, member);
    case MAS_FIELD_NAME:
        return read_name(reading, item, member);
    case MAS_FIELD_CHOICE:
    case MAS_FIELD_MODEL:
        return read_choice(reading, item, member);
    case MAS_FIELD_AREA:
        return read_area(reading, item, member);
    case MAS_FIELD_AREA_SET:
        return read_area_set(reading, item, member);
    case MAS_FIELD_NAMES:
        return read_names(reading, item, member);
    case MAS_FIELD_NUMBERS:
        return read_numbers(reading, item, member);
    default:
        return mas_read_parameter(reading, item);
    }
}

static mas_status read_fallback(const mas_reading *reading)
{
    cJSON *fallback = cJSON_Parse(reading->field->fallback);
    if (fallback == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    mas_status status = mas_read_value(reading, fallback);
    cJSON_Delete(fallback);
    if (reading->field->type == MAS_FIELD_PARAMETER) {
        mas_parameter *parameter = mas_reading_member(reading);
        parameter->given = false;
    }
    return status;
}

mas_status mas_read_absent(const mas_reading *reading)
{
    if (reading->field->fallback != NULL) {
        return read_fallback(reading);
    }
    if (reading->field->type == MAS_FIELD_AREA_SET) {
        return read_area_set(reading, NULL, mas_reading_member(reading));
    }
    if (reading->field->type == MAS_FIELD_NUMBER) {
        double *number = mas_reading_member(reading);
        *number = NAN;
    }
    return MAS_OK;
}
