#include "base/shard_file.h"

#include <cjson/cJSON.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/files.h"
#include "masref/json.h"
#include "masref/text.h"

enum {
    HEX_SIZE = 17
};

static const char *hexadecimal(uint64_t value, char text[HEX_SIZE])
{
    snprintf(text, HEX_SIZE, "%016" PRIx64, value);
    return text;
}

/* Keys and values in their order, whatever the layout. Only the ASCII of a text counts: a path need
 * not be UTF-8, and reading would then change it. */
static void add_to_checksum(mas_sharding *sum, const cJSON *item)
{
    char number[MAS_NUMBER_SIZE];
    mas_sharding_text(sum, item->string != NULL ? item->string : "");
    if (cJSON_IsNumber(item) && !isnan(item->valuedouble)) {
        mas_sharding_text(sum, mas_format_number(item->valuedouble, number));
    }
    for (const char *at = cJSON_GetStringValue(item); at != NULL && *at != '\0'; at++) {
        if ((unsigned char)*at < 0x80U) {
            mas_sharding_text(sum, (const char[]){*at, '\0'});
        }
    }
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        add_to_checksum(sum, member);
    }
}

uint64_t mas_shard_checksum(const cJSON *document)
{
    mas_sharding sum = {0};
    add_to_checksum(&sum, document);
    return sum.fingerprint;
}

static const char *checksum(const cJSON *document, char text[HEX_SIZE])
{
    return hexadecimal(mas_shard_checksum(document), text);
}

/* JSON has neither NaN, which is printed as null, nor infinities, which are texts. */
static bool add_replicate(cJSON *list, const mas_replicates *results, size_t replicate)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON *values = cJSON_AddArrayToObject(entry, "values");
    bool whole = cJSON_AddItemToArray(list, entry) && values != NULL;
    for (size_t i = 0; i < results->width && whole; i++) {
        char text[MAS_NUMBER_SIZE];
        const double value = mas_replicate(results, replicate)[i];
        whole = cJSON_AddItemToArray(
            values, !isinf(value) ? cJSON_CreateNumber(value)
                                  : cJSON_CreateString(mas_format_number(value, text)));
    }
    const char *note = mas_replicate_note(results, replicate);
    return whole && (note == NULL || cJSON_AddStringToObject(entry, "note", note) != NULL);
}

static bool add_heading(cJSON *document, const mas_replicates *results)
{
    const mas_sharding *sharding = results->sharding;
    char text[HEX_SIZE];
    bool whole = cJSON_AddNumberToObject(document, "masref_shard", MAS_SHARD_FORMAT) &&
                 cJSON_AddStringToObject(document, "version", mas_version());
    cJSON *words = cJSON_AddArrayToObject(document, "command");
    for (size_t i = 0; i < sharding->word_count && whole; i++) {
        whole = words && cJSON_AddItemToArray(words, cJSON_CreateString(sharding->words[i]));
    }
    return whole &&
           cJSON_AddStringToObject(document, "fingerprint",
                                   hexadecimal(sharding->fingerprint, text)) &&
           cJSON_AddNumberToObject(document, "shard", (double)sharding->shard) &&
           cJSON_AddNumberToObject(document, "shards", (double)sharding->shard_count) &&
           cJSON_AddNumberToObject(document, "replicates", (double)results->count) &&
           cJSON_AddNumberToObject(document, "width", (double)results->width);
}

mas_status mas_shard_file_write(const mas_replicates *results, mas_messages *messages)
{
    char text[HEX_SIZE];
    cJSON *document = cJSON_CreateObject();
    cJSON *list = document != NULL && add_heading(document, results)
                      ? cJSON_AddArrayToObject(document, "results")
                      : NULL;
    bool whole = list != NULL;
    for (size_t i = 0; i < results->held && whole; i++) {
        whole = add_replicate(list, results, results->held_from + i);
    }
    whole = whole && cJSON_AddStringToObject(document, "checksum", checksum(document, text));
    const mas_status status = whole ? mas_json_write(document, results->sharding->path, messages)
                                    : mas_out_of_memory(messages);
    cJSON_Delete(document);
    return status;
}

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool read_count(const cJSON *document, const char *key, size_t least, size_t most,
                       size_t *count)
{
    const double value = cJSON_GetNumberValue(member(document, key));
    const bool valid = value >= (double)least && value <= (double)most && value == floor(value);
    *count = valid ? (size_t)value : 0;
    return valid;
}

static bool read_words(const cJSON *list, mas_shard_file *file, mas_pool *pool)
{
    file->word_count = cJSON_IsArray(list) ? (size_t)cJSON_GetArraySize(list) : 0;
    file->words = (const char **)mas_pool_take(pool, file->word_count, sizeof *file->words);
    const cJSON *word = file->word_count > 0 ? list->child : NULL;
    for (size_t i = 0; word != NULL && !pool->failed; i++, word = word->next) {
        if (!cJSON_IsString(word)) {
            return false;
        }
        file->words[i] = mas_pool_text(pool, word->valuestring);
    }
    return file->word_count > 0;
}

static bool read_heading(const cJSON *document, mas_shard_file *file, mas_pool *pool)
{
    const char *version = cJSON_GetStringValue(member(document, "version"));
    const char *fingerprint = cJSON_GetStringValue(member(document, "fingerprint"));
    if (version == NULL || fingerprint == NULL) {
        return false;
    }
    file->version = mas_pool_text(pool, version);
    file->fingerprint = strtoull(fingerprint, NULL, 16);
    return read_words(member(document, "command"), file, pool) &&
           read_count(document, "shards", 1, MAS_MOST_SHARDS, &file->shard_count) &&
           read_count(document, "shard", 1, file->shard_count, &file->shard) &&
           read_count(document, "replicates", 0, UINT32_MAX, &file->results.count) &&
           read_count(document, "width", 0, INT32_MAX, &file->results.width);
}

static bool read_values(const cJSON *list, double *values)
{
    for (const cJSON *item = list->child; item != NULL; item = item->next, values++) {
        *values = cJSON_IsNull(item) ? NAN : item->valuedouble;
        if (!cJSON_IsNumber(item) && !cJSON_IsNull(item) &&
            !(cJSON_IsString(item) && mas_parse_number(item->valuestring, values, NULL))) {
            return false;
        }
    }
    return true;
}

static bool is_list_of(const cJSON *list, size_t count)
{
    return cJSON_IsArray(list) && (size_t)cJSON_GetArraySize(list) == count;
}

static bool read_results(const cJSON *list, mas_replicates *results, mas_pool *pool)
{
    bool valid = is_list_of(list, results->held);
    for (const cJSON *entry = valid ? list->child : NULL; entry != NULL; entry = entry->next) {
        valid = valid && is_list_of(member(entry, "values"), results->width);
    }
    if (!valid) {
        return false;
    }
    results->values = mas_pool_doubles(pool, results->held * results->width);
    results->notes = (char **)mas_pool_take(pool, results->held, sizeof *results->notes);
    const cJSON *entry = list->child;
    for (size_t i = 0; entry != NULL && valid && !pool->failed; i++, entry = entry->next) {
        const char *note = cJSON_GetStringValue(member(entry, "note"));
        results->notes[i] = note != NULL ? mas_pool_text(pool, note) : NULL;
        valid = read_values(member(entry, "values"), &results->values[i * results->width]);
    }
    return valid;
}

static mas_status read_document(cJSON *document, mas_shard_file *file, mas_pool *pool,
                                mas_messages *messages)
{
    const cJSON *format = member(document, "masref_shard");
    if (!cJSON_IsNumber(format)) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: masref_shard: expected a format number, as in a file written with --shard",
            file->path);
    }
    if (format->valuedouble != MAS_SHARD_FORMAT) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: masref_shard: expected format %d, not %g",
                        file->path, MAS_SHARD_FORMAT, format->valuedouble);
    }
    char text[HEX_SIZE];
    cJSON *stated = cJSON_DetachItemFromObjectCaseSensitive(document, "checksum");
    bool valid = cJSON_IsString(stated) &&
                 strcmp(stated->valuestring, checksum(document, text)) == 0 &&
                 read_heading(document, file, pool);
    cJSON_Delete(stated);
    if (valid) {
        mas_shard_share(file->shard, file->shard_count, &file->results);
        valid = read_results(member(document, "results"), &file->results, pool);
    }
    if (pool->failed) {
        return mas_out_of_memory(messages);
    }
    return valid ? MAS_OK
                 : mas_fail(messages, MAS_BAD_INPUT,
                            "%s: changed or damaged since it was written; run that shard again",
                            file->path);
}

mas_status mas_shard_file_read(const char *path, mas_shard_file *file, mas_pool *pool,
                               mas_messages *messages)
{
    *file = (mas_shard_file){.path = mas_pool_text(pool, mas_input_name(path))};
    char *text = NULL;
    cJSON *document = NULL;
    mas_status status =
        pool->failed ? mas_out_of_memory(messages) : mas_read_text(path, &text, messages);
    if (text != NULL && text[strspn(text, " \t\n")] != '{') {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "%s: not a shard; expected a file written with --shard", file->path);
    }
    status = status == MAS_OK ? mas_json_parse(text, file->path, &document, messages) : status;
    free(text);
    status = status == MAS_OK ? read_document(document, file, pool, messages) : status;
    cJSON_Delete(document);
    return status;
}
