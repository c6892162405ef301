/* Parsing JSON, with the place of what is wrong. */
#include <cjson/cJSON.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "masref/json.h"
#include "masref/limits.h"

enum {
    EXCERPT_BYTES = 24
};

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static mas_status fail_at(const char *text, const char *place, const char *source,
                          const char *problem, mas_messages *messages)
{
    size_t line = 1;
    size_t column = 1;
    for (; text < place; text++) {
        if (*text == '\n') {
            line++;
            column = 1;
        } else if (!continues_character(*text)) {
            column++;
        }
    }
    if (place[strspn(place, " \t\r\n")] == '\0') {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu, column %zu: the JSON ends before it is complete", source,
                        line, column);
    }
    int shown = 0;
    while (strchr("\r\n", place[shown]) == NULL &&
           (shown < EXCERPT_BYTES || continues_character(place[shown]))) {
        shown++;
    }
    return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu, column %zu: at '%.*s': %s", source,
                    line, column, shown, place, problem);
}

/* The comma, if cJSON stopped because one stands before a closing bracket. It stops at a "]",
 * but one past a "}". */
static const char *find_last_comma(const char *text, const char *end)
{
    const char *place = end > text && end[-1] == '}' ? end - 1 : end;
    if (*place != '}' && *place != ']') {
        return NULL;
    }
    while (place > text && strchr(" \t\r\n", place[-1]) != NULL) {
        place--;
    }
    return place > text && place[-1] == ',' ? place - 1 : NULL;
}

/* cJSON would silently cut a text short at this escape. */
static const char *find_escaped_nul(const char *text)
{
    for (text = strchr(text, '\\'); text != NULL; text = strchr(text + 2, '\\')) {
        if (strncmp(text, "\\u0000", strlen("\\u0000")) == 0) {
            return text;
        }
    }
    return NULL;
}

/* cJSON takes some forty times the bytes of a short value, so the values are counted first. */
static mas_status check_limits(const char *text, const char *source, mas_messages *messages)
{
    char problem[MAS_MESSAGE_SIZE];
    size_t values = 1;
    int depth = 0;
    bool quoted = false;
    for (const char *at = text; *at != '\0' && depth >= 0; at++) {
        if (quoted || *at == '"') {
            quoted ^= *at == '"';
            at += at[0] == '\\' && at[1] != '\0';
            continue;
        }
        const bool opens = *at == '[' || *at == '{';
        depth += opens - (*at == ']' || *at == '}');
        values += opens || *at == ',';
        if (depth > MAS_DEEPEST_NESTING || values > MAS_MOST_VALUES) {
            const bool deep = depth > MAS_DEEPEST_NESTING;
            snprintf(problem, sizeof problem, "more than the limit of %d %s",
                     deep ? MAS_DEEPEST_NESTING : MAS_MOST_VALUES,
                     deep ? "levels of nesting" : "values");
            return fail_at(text, at, source, problem, messages);
        }
    }
    return MAS_OK;
}

mas_status mas_json_parse_unchecked(const char *text, const char *source, cJSON **document,
                                    mas_messages *messages)
{
    const char *end = text;
    *document = NULL;
    if (check_limits(text, source, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    errno = 0;
    *document = cJSON_ParseWithOpts(text, &end, true);
    if (*document == NULL && errno == ENOMEM) { /* cJSON reports it as a fault in the text */
        return mas_out_of_memory(messages);
    }
    if (*document == NULL) {
        const char *comma = find_last_comma(text, end);
        if (comma != NULL) {
            return fail_at(text, comma, source, "JSON allows no comma after the last entry",
                           messages);
        }
        return fail_at(text, end, source,
                       "not valid JSON; look here or just before for a missing or extra comma, "
                       "quote or bracket, a comment, or a value such as NA, .5 or 1.0D+03",
                       messages);
    }
    const char *nul = find_escaped_nul(text);
    if (nul != NULL) {
        cJSON_Delete(*document);
        *document = NULL;
        return fail_at(text, nul, source, "a text cannot hold the character 0", messages);
    }
    return MAS_OK;
}

static int compare_keys(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static mas_status find_repeated_key(const cJSON *object, const char **repeated,
                                    mas_messages *messages)
{
    const char **keys = calloc((size_t)cJSON_GetArraySize(object) + 1, sizeof *keys);
    if (keys == NULL) {
        return mas_out_of_memory(messages);
    }
    size_t count = 0;
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        keys[count++] = member->string;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 1; i < count; i++) {
        if (strcmp(keys[i - 1], keys[i]) == 0) {
            *repeated = keys[i];
        }
    }
    free(keys);
    return MAS_OK;
}

/* Extends a path by a member's key, or else its "name", or else its position from 1. */
static void extend_path(char path[MAS_MESSAGE_SIZE], const cJSON *holder, const cJSON *member,
                        size_t position)
{
    const char *label =
        cJSON_IsObject(holder)
            ? member->string
            : cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(member, "name"));
    size_t used = strlen(path);
    if (label != NULL) {
        snprintf(path + used, MAS_MESSAGE_SIZE - used, "%s.", label);
    } else {
        snprintf(path + used, MAS_MESSAGE_SIZE - used, "%zu.", position);
    }
}

static mas_status check_keys(const cJSON *item, char path[MAS_MESSAGE_SIZE], mas_messages *messages)
{
    const char *repeated = NULL;
    mas_status status =
        cJSON_IsObject(item) ? find_repeated_key(item, &repeated, messages) : MAS_OK;
    if (repeated != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s%s: this key is repeated; give it once", path,
                        repeated);
    }
    size_t length = strlen(path);
    size_t position = 1;
    for (const cJSON *member = item->child; member != NULL && status == MAS_OK;
         member = member->next, position++) {
        if (member->child != NULL) {
            extend_path(path, item, member, position);
            status = check_keys(member, path, messages);
            path[length] = '\0';
        }
    }
    return status;
}

mas_status mas_json_check(const cJSON *document, const char *source, mas_messages *messages)
{
    char path[MAS_MESSAGE_SIZE] = "";
    mas_status status = document == NULL ? MAS_OK : check_keys(document, path, messages);
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "%s", source);
}

mas_status mas_json_parse(const char *text, const char *source, cJSON **document,
                          mas_messages *messages)
{
    mas_status status = mas_json_parse_unchecked(text, source, document, messages);
    if (status != MAS_OK) {
        return status;
    }
    status = mas_json_check(*document, source, messages);
    if (status != MAS_OK) {
        cJSON_Delete(*document);
        *document = NULL;
    }
    return status;
}
