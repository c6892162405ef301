#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/files.h"
#include "masref/json.h"
#include "readers/cpp.h"

mas_cpp_file mas_cpp_open(mas_file *file, mas_reading *reading, mas_messages *messages)
{
    /* The program writes NaN as a number beyond the range, which would read as infinity. */
    static const char not_a_number[] = "2.696539702293474e308";
    for (char *at = strstr(file->text, not_a_number); at != NULL; at = strstr(at, not_a_number)) {
        at -= at > file->text && at[-1] == '-';
        size_t length = strlen(not_a_number) + (*at == '-');
        for (size_t i = 0; i < length; i++) {
            at[i] = "null "[i < 4 ? i : 4];
        }
    }
    mas_cpp_file opened = {
        .source = mas_input_name(file->path), .reading = reading, .messages = messages};
    opened.status = mas_json_parse_unchecked(file->text, opened.source, &opened.document, messages);
    return opened;
}

void mas_cpp_refuse(mas_cpp_file *file, const cJSON *block, const char *member,
                    const char *expected)
{
    if (file->status != MAS_OK) {
        return;
    }
    file->status = mas_fail(file->messages, MAS_BAD_INPUT, "%s: expected %s", member, expected);
    if (block != NULL && block->string != NULL) {
        int id = mas_cpp_id(block, "id");
        mas_fail_within(file->messages, MAS_BAD_INPUT, id > 0 ? "%s %d" : "%s", block->string, id);
    }
    mas_fail_within(file->messages, MAS_BAD_INPUT, "%s", file->source);
}

const cJSON *mas_cpp_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const char *mas_cpp_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(mas_cpp_member(object, key));
    return text != NULL ? text : "";
}

void mas_cpp_list_others(mas_cpp_file *file, const cJSON *object, const char *known,
                         const char *whose)
{
    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member != NULL;
         member = member->next) {
        char word[MAS_MESSAGE_SIZE];
        snprintf(word, sizeof word, " %s ", member->string);
        if (strstr(known, word) == NULL) {
            mas_leave_out(file->reading, "%s %s", whose, member->string);
        }
    }
}

double mas_cpp_number(const cJSON *object, const char *key, double fallback)
{
    const cJSON *member = mas_cpp_member(object, key);
    member = cJSON_IsObject(member) ? mas_cpp_member(member, "value") : member;
    return cJSON_IsNumber(member) ? member->valuedouble : fallback;
}

double mas_cpp_setting(mas_cpp_file *file, const cJSON *block, const char *key, double fallback)
{
    if (mas_cpp_member(block, key) != NULL && isnan(mas_cpp_number(block, key, NAN))) {
        mas_cpp_refuse(file, block, key, "a number");
    }
    return mas_cpp_number(block, key, fallback);
}

int mas_cpp_sex(const cJSON *block)
{
    char letter = *mas_cpp_text(block, "sex");
    return letter == 'f' || letter == 'F' ? 1 : (letter == 'm' || letter == 'M' ? 2 : 0);
}

int mas_cpp_id(const cJSON *object, const char *key)
{
    double id = mas_cpp_number(object, key, 0.0);
    return id >= 1.0 && id <= 1e5 && id == floor(id) ? (int)id : 0;
}

const cJSON *mas_cpp_next(const cJSON *object, const char *key, const cJSON *after)
{
    size_t length = strlen(key);
    if (after != NULL && after->string == NULL) {
        return after->next;
    }
    const cJSON *member =
        after != NULL ? after->next : (cJSON_IsObject(object) ? object->child : NULL);
    for (; member != NULL; member = member->next) {
        bool named = strncmp(member->string, key, length) == 0;
        if (named && member->string[length] == '\0' && cJSON_IsObject(member)) {
            return member;
        }
        if (named && cJSON_IsArray(member) &&
            (member->string[length] == '\0' || strcmp(member->string + length, "s") == 0)) {
            return member->child;
        }
    }
    return NULL;
}

/* Counts, and stores too unless `values` is NULL. */
static void gather(const cJSON *item, mas_cpp_array *array)
{
    if (cJSON_IsArray(item)) {
        for (const cJSON *inner = item->child; inner != NULL; inner = inner->next) {
            gather(inner, array);
        }
    } else if (item != NULL) {
        if (array->values != NULL) {
            array->values[array->count] = cJSON_IsNumber(item) ? item->valuedouble : NAN;
        }
        array->count++;
    }
}

const cJSON *mas_cpp_values(const cJSON *item)
{
    const cJSON *values = mas_cpp_member(item, "values");
    return !cJSON_IsObject(item) ? item : (values != NULL ? values : mas_cpp_member(item, "value"));
}

const cJSON *mas_cpp_first_females(const mas_cpp_file *output)
{
    const cJSON *dynamics = mas_cpp_member(output->document, "population_dynamics");
    return mas_cpp_member(mas_cpp_next(mas_cpp_next(dynamics, "population", NULL), "area", NULL),
                          "females");
}

mas_cpp_array mas_cpp_flatten(mas_cpp_file *file, const cJSON *item)
{
    item = mas_cpp_values(item);
    mas_cpp_array array = {0};
    gather(item, &array);
    array = (mas_cpp_array){mas_pool_doubles(&file->reading->pool, array.count), 0};
    if (array.values != NULL) {
        gather(item, &array);
    }
    return array;
}
