/* The JSON of a FIMS file, with each value's line. cJSON keeps no lines, so they are put into
 * `valueint`, which is made negative once a number has been read. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/json.h"
#include "readers/fims/fims.h"

typedef struct {
    const char *at;
    int line;
} cursor;

static void skip_punctuation(cursor *text)
{
    for (; *text->at != '\0' && ((unsigned char)*text->at <= ' ' || strchr(",:]}", *text->at));
         text->at++) {
        text->line += *text->at == '\n';
    }
}

static void skip_string(cursor *text)
{
    for (text->at += *text->at != '\0'; *text->at != '\0' && *text->at != '"'; text->at++) {
        text->at += text->at[0] == '\\' && text->at[1] != '\0';
        text->line += *text->at == '\n';
    }
    text->at += *text->at != '\0';
}

/* Goes through the text, which is valid JSON, in step with its values. */
static void number_lines(cJSON *item, cursor *text)
{
    skip_punctuation(text);
    if (item->string != NULL) {
        skip_string(text);
        skip_punctuation(text);
    }
    item->valueint = text->line;
    if (cJSON_IsString(item)) {
        skip_string(text);
    } else if (cJSON_IsArray(item) || cJSON_IsObject(item)) {
        text->at += *text->at != '\0';
    } else {
        text->at += strcspn(text->at, ",]}\n");
    }
    for (cJSON *inner = item->child; inner != NULL; inner = inner->next) {
        number_lines(inner, text);
    }
}

void fims_parse(fims_document *document, const char *text)
{
    if (document->status == MAS_OK) {
        document->status =
            mas_json_parse(text, document->source, &document->root, document->messages);
    }
    if (document->status == MAS_OK) {
        number_lines(document->root, &(cursor){text, 1});
    }
}

uint32_t fims_line(const cJSON *item)
{
    return item == NULL ? 1 : (uint32_t)abs(item->valueint);
}

static void mark_as_read(cJSON *item)
{
    item->valueint = -abs(item->valueint);
}

void fims_refuse(fims_document *document, const cJSON *item, const char *format, ...)
{
    char words[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (document->status == MAS_OK) {
        document->status = mas_fail(document->messages, MAS_BAD_INPUT, "%s: line %u: %s",
                                    document->source, (unsigned)fims_line(item), words);
    }
}

void *fims_take(fims_document *document, size_t count, size_t size)
{
    void *taken =
        document->status == MAS_OK ? mas_pool_take(&document->reading->pool, count, size) : NULL;
    if (taken == NULL && document->status == MAS_OK) {
        document->status = mas_out_of_memory(document->messages);
    }
    return taken;
}

cJSON *fims_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const char *fims_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(fims_member(object, key));
    return text != NULL ? text : "";
}

cJSON *fims_section(fims_document *document, const char *key, size_t least, size_t most)
{
    cJSON *list = fims_member(document->root, key);
    size_t count = (size_t)cJSON_GetArraySize(list);
    document->section = key;
    if (!cJSON_IsArray(list)) {
        fims_refuse(document, list != NULL ? list : cJSON_GetArrayItem(document->root, 0),
                    "expected the list \"%s\" in the output of FIMS", key);
    } else if (count < least || count > most) {
        fims_refuse(document, list, "%s: %zu entries; expected %zu to %zu", key, count, least,
                    most);
    }
    return document->status == MAS_OK ? list : NULL;
}

int fims_whole(fims_document *document, const cJSON *object, const char *key, int least, int most)
{
    const cJSON *item = fims_member(object, key);
    double value = cJSON_IsNumber(item) ? item->valuedouble : NAN;
    if (!(value >= least && value <= most && value == floor(value))) {
        fims_refuse(document, item != NULL ? item : object,
                    "%s: %s: expected a whole number from %d to %d", document->section, key, least,
                    most);
        return least;
    }
    return (int)value;
}

static fims_number read_number(fims_document *document, cJSON *entry, const char *name)
{
    static const struct {
        const char *text;
        double value;
    } words[] = {{"Infinity", INFINITY}, {"-Infinity", -INFINITY}, {"NaN", NAN}};
    cJSON *item = cJSON_IsObject(entry) ? fims_member(entry, "estimated_value") : entry;
    if (cJSON_IsNumber(item)) {
        mark_as_read(item);
        return (fims_number){item->valuedouble, .line = fims_line(item)};
    }
    for (size_t i = 0; i < sizeof words / sizeof *words && cJSON_IsString(item); i++) {
        if (strcmp(item->valuestring, words[i].text) == 0) {
            return (fims_number){words[i].value, .line = fims_line(item)};
        }
    }
    fims_refuse(document, item != NULL ? item : entry, "%s: %s: expected %s", document->section,
                name, item != NULL ? "a number" : "an estimated_value");
    return (fims_number){0};
}

void fims_read_series(fims_document *document, cJSON *item, fims_series *series)
{
    size_t count = cJSON_IsArray(item) ? (size_t)cJSON_GetArraySize(item) : item != NULL;
    series->section = document->section;
    series->at = count == 0 ? NULL : fims_take(document, count, sizeof *series->at);
    if (series->at == NULL) {
        return;
    }
    for (cJSON *entry = cJSON_IsArray(item) ? item->child : item; series->count < count;
         entry = entry->next) {
        series->at[series->count++] = read_number(document, entry, series->name);
    }
    series->next = document->file->all;
    document->file->all = series;
}

static bool is_label(const char *key)
{
    const char *last = strrchr(key, '_');
    last = last != NULL ? last + 1 : key;
    return strcmp(last, "id") == 0 || strcmp(last, "ids") == 0 || strncmp(key, "n_", 2) == 0 ||
           strcmp(key, "dimensionality") == 0;
}

static size_t count_unread(cJSON *item)
{
    size_t count = cJSON_IsNumber(item) && item->valueint > 0;
    for (cJSON *inner = item->child; inner != NULL; inner = inner->next) {
        count += count_unread(inner);
    }
    mark_as_read(item);
    return count;
}

static bool is_all_zero(const cJSON *list)
{
    const cJSON *item = cJSON_IsArray(list) ? list->child : list;
    while (item != NULL && cJSON_IsNumber(item) && item->valuedouble == 0.0) {
        item = item->next;
    }
    return item == NULL;
}

/* `name` is that of the nearest parameter or quantity around it, or NULL. */
static void count_within(fims_document *document, cJSON *item, const cJSON *holder,
                         const char *name)
{
    mas_reading *reading = document->reading;
    const char *key = item->string != NULL ? item->string : "";
    bool is_value = strcmp(key, "value") == 0;
    if (is_label(key)) {
        mas_count_part(reading, "identifiers and sizes", MAS_PART_INPUT, count_unread(item), NULL);
    } else if (is_value && fims_member(holder, "estimated_value") != NULL) {
        mas_count_part(reading, "starting values", MAS_PART_NOT_READ, count_unread(item),
                       "no result depends on them");
    } else if (strcmp(key, "uncertainty") == 0) {
        mas_count_part(reading, key, MAS_PART_NOT_READ, count_unread(item),
                       "the densities have their own standard deviations");
    } else if (is_value && strcmp(fims_text(holder, "name"), "catch_index") == 0 &&
               is_all_zero(item)) {
        mas_count_part(reading, "catch_index", MAS_PART_NOT_READ, count_unread(item),
                       "FIMS leaves it at 0");
    } else if (cJSON_IsObject(item) || (cJSON_IsArray(item) && cJSON_IsObject(item->child))) {
        name = *fims_text(item, "name") != '\0' ? fims_text(item, "name") : name;
        for (cJSON *inner = item->child; inner != NULL; inner = inner->next) {
            count_within(document, inner, item, name);
        }
    } else {
        size_t count = count_unread(item);
        if (count > 0) {
            mas_count_part(reading, document->section, MAS_PART_NOT_READ, count,
                           "the reader has no equation for it");
            mas_leave_out(reading, "%s: %s", document->section, name != NULL ? name : key);
        }
    }
}

void fims_count_the_rest(fims_document *document)
{
    for (cJSON *section = document->root->child; section != NULL; section = section->next) {
        document->section = section->string;
        count_within(document, section, document->root, NULL);
    }
}
