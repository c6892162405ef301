/* The wording that the case reader's messages share. */
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/text.h"

enum {
    MOST_NAMES_LISTED = 24
};

mas_status mas_refuse(mas_messages *messages, const char *path, const char *format, ...)
{
    char problem[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    return mas_fail(messages, MAS_BAD_INPUT, "%s%s%s", path, path[0] != '\0' ? ": " : "", problem);
}

mas_status mas_refuse_item(mas_messages *messages, const char *path, const char *expected,
                           const cJSON *found)
{
    if (cJSON_IsString(found)) {
        return mas_refuse(messages, path, "expected %s, found the text \"%s\"", expected,
                          found->valuestring);
    }
    if (cJSON_IsArray(found)) {
        return mas_refuse(messages, path, "expected %s, found a list of %d", expected,
                          cJSON_GetArraySize(found));
    }
    char number[MAS_NUMBER_SIZE];
    const char *words = "null";
    if (cJSON_IsNumber(found)) {
        words = isfinite(found->valuedouble) ? mas_format_number(found->valuedouble, number)
                                             : "a number that is not finite";
    } else if (cJSON_IsBool(found)) {
        words = cJSON_IsTrue(found) ? "true" : "false";
    } else if (cJSON_IsObject(found)) {
        words = "an object";
    }
    return mas_refuse(messages, path, "expected %s, found %s", expected, words);
}

mas_status mas_find_name(mas_messages *messages, const char *path, const char *what,
                         const char *name, const char *const *known, size_t count, size_t *position)
{
    for (*position = 0; *position < count; ++*position) {
        if (strcmp(known[*position], name) == 0) {
            return MAS_OK;
        }
    }
    const char *nearest = mas_nearest_name(name, known, count);
    if (nearest != NULL) {
        return mas_refuse(messages, path, "unknown %s \"%s\"; did you mean \"%s\"?", what, name,
                          nearest);
    }
    if (count == 0 || count > MOST_NAMES_LISTED) {
        return mas_refuse(messages, path, "unknown %s \"%s\"", what, name);
    }
    char list[MAS_MESSAGE_SIZE] = "";
    for (size_t i = 0; i < count; i++) {
        mas_append(list, ", ", "%s", known[i]);
    }
    return mas_refuse(messages, path, "unknown %s \"%s\"; expected one of: %s", what, name, list);
}

const char *mas_describe_cell(const mas_case *model, const char *path, unsigned axes, mas_cell at,
                              char text[MAS_MESSAGE_SIZE])
{
    char labels[MAS_MESSAGE_SIZE] = "";
    for (mas_axis axis = MAS_POPULATION; axis < MAS_ITEM; axis++) {
        if (axes & (1U << axis)) {
            char label[MAS_LABEL_SIZE];
            mas_append(labels, ", ", "%s %s", mas_axis_name(axis),
                       mas_axis_label(model, axis, *mas_cell_member(&at, axis), label));
        }
    }
    snprintf(text, MAS_MESSAGE_SIZE, "%s", path);
    if (axes != 0) {
        mas_append(text, " ", "(%s)", labels);
    }
    return text;
}
