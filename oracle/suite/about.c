/* Reading a case's about.json. */
#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/suite.h"
#include "masref/files.h"
#include "masref/json.h"
#include "masref/text.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const mas_tier tiers[] = {
    {"exact", 1e-12, MAS_DIGITS_IGNORED},       {"tight", 1e-10, MAS_DIGITS_IGNORED},
    {"loose", 1e-6, MAS_DIGITS_IGNORED},        {"printed", 1e-12, MAS_DIGITS_ROUNDED},
    {"truncated", 1e-12, MAS_DIGITS_TRUNCATED},
};

static const char *const origins[] = {"published", "analytic", "outside program", "R oracle",
                                      "pinned"};

static const char *const keys[] = {"title",   "tolerance", "origin",  "source",    "equations",
                                   "catches", "tags",      "command", "quantities"};

static bool is_among(const char *name, const char *const *known, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(name, known[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Keeps the first complaint, so that the fields can be read one after another. */
typedef struct {
    const cJSON *document;
    mas_pool *pool;
    mas_messages *messages;
    mas_status status;
} reader;

static void expect(reader *in, bool holds, const char *key, const char *expected)
{
    if (!holds && in->status == MAS_OK) {
        in->status = mas_fail(in->messages, MAS_BAD_INPUT, "%s: expected %s", key, expected);
    }
}

static const char *text_of(reader *in, const cJSON *item, const char *key)
{
    const char *text = cJSON_GetStringValue(item);
    expect(in, text != NULL && *text != '\0', key, "some text");
    const char *copy = text == NULL ? NULL : mas_pool_text(in->pool, text);
    return copy == NULL ? "" : copy;
}

static const char *read_text(reader *in, const char *key)
{
    return text_of(in, cJSON_GetObjectItemCaseSensitive(in->document, key), key);
}

static mas_texts read_texts(reader *in, const char *key, bool required)
{
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(in->document, key);
    size_t count = cJSON_IsArray(list) ? (size_t)cJSON_GetArraySize(list) : 0;
    expect(in, required ? count > 0 : list == NULL || cJSON_IsArray(list), key, "a list of texts");
    mas_texts read = {mas_pool_take(in->pool, count, sizeof *read.texts), 0};
    for (; read.texts != NULL && read.count < count; read.count++) {
        read.texts[read.count] = text_of(in, cJSON_GetArrayItem(list, (int)read.count), key);
    }
    return read;
}

static void read_about(reader *in, mas_about *about)
{
    expect(in, cJSON_IsObject(in->document), "the top level", "an object");
    for (const cJSON *item = in->document->child; item != NULL && in->status == MAS_OK;
         item = item->next) {
        if (!is_among(item->string, keys, COUNT(keys))) {
            const char *nearest = mas_nearest_name(item->string, keys, COUNT(keys));
            in->status = mas_fail(in->messages, MAS_BAD_INPUT, "%s: unknown key%s%s", item->string,
                                  nearest != NULL ? "; the nearest is " : "",
                                  nearest != NULL ? nearest : "");
        }
    }
    about->title = read_text(in, "title");
    const char *tier = read_text(in, "tolerance");
    for (size_t i = 0; i < COUNT(tiers); i++) {
        about->tier = strcmp(tier, tiers[i].name) == 0 ? &tiers[i] : about->tier;
    }
    expect(in, about->tier != NULL, "tolerance", "exact, tight, loose, printed or truncated");
    about->origin = read_text(in, "origin");
    expect(in, is_among(about->origin, origins, COUNT(origins)), "origin",
           "published, analytic, outside program, R oracle or pinned");
    about->source = read_text(in, "source");
    about->equations = read_texts(in, "equations", true);
    about->catches = read_text(in, "catches");
    about->tags = read_texts(in, "tags", false);
    about->command = read_texts(in, "command", false);
    read_texts(in, "quantities", false);
}

mas_status mas_about_read(const char *path, mas_about *about, mas_pool *pool,
                          mas_messages *messages)
{
    char *text = NULL;
    cJSON *document = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    if (status == MAS_OK) {
        status = mas_json_parse(text, path, &document, messages);
    }
    if (status == MAS_OK) {
        reader in = {document, pool, messages, MAS_OK};
        read_about(&in, about);
        status = in.status == MAS_OK ? MAS_OK : mas_fail_within(messages, in.status, "%s", path);
    }
    cJSON_Delete(document);
    free(text);
    return status == MAS_OK && pool->failed ? mas_out_of_memory(messages) : status;
}
