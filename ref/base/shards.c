/* Which replicates to compute, and where the others come from. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "base/shard_file.h"
#include "masref/files.h"

void mas_sharding_text(mas_sharding *sharding, const char *text)
{
    char link[2 * sizeof "0123456789abcdef"];
    const int length =
        snprintf(link, sizeof link, "%llx %zx", (unsigned long long)sharding->fingerprint,
                 mas_hash(text, strlen(text)));
    sharding->fingerprint = mas_hash(link, (size_t)length);
}

static bool is_regular_file(const char *path)
{
    struct stat file;
    return strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

mas_status mas_sharding_file(mas_sharding *sharding, const char *path, mas_messages *messages)
{
    if (path == NULL || (sharding->shard == 0 && sharding->merged == NULL)) {
        return MAS_OK;
    }
    if (!is_regular_file(path)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: no such file; expected one that every shard and the merge can read",
                        mas_input_name(path));
    }
    char *text = NULL;
    const mas_status status = mas_read_text(path, &text, messages);
    if (status == MAS_OK) {
        mas_sharding_text(sharding, text);
    }
    free(text);
    return status;
}

static bool is_of_this_run(const mas_shard_file *file, const mas_replicates *results)
{
    return file->fingerprint == results->sharding->fingerprint &&
           strcmp(file->version, mas_version()) == 0 && file->results.count == results->count &&
           file->results.width == results->width;
}

static mas_status copy_from(const mas_shard_file *file, mas_replicates *results,
                            mas_messages *messages)
{
    const mas_replicates *from = &file->results;
    memcpy(mas_replicate(results, from->held_from), from->values,
           from->held * from->width * sizeof *from->values);
    for (size_t i = 0; i < from->held; i++) {
        if (!mas_replicate_set_note(results, from->held_from + i, from->notes[i])) {
            return mas_out_of_memory(messages);
        }
    }
    return MAS_OK;
}

static mas_status take_merged(const mas_shard_set *set, mas_replicates *results,
                              mas_messages *messages)
{
    results->end = results->first;
    if (!is_of_this_run(&set->files[0], results)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: the inputs have changed since this shard was made; expected the same "
                        "files",
                        set->files[0].path);
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < set->count && status == MAS_OK; i++) {
        status = copy_from(&set->files[i], results, messages);
    }
    return status;
}

static mas_status resume(mas_replicates *results, mas_messages *messages)
{
    const mas_sharding *sharding = results->sharding;
    mas_shard_file file;
    mas_pool pool = {0};
    mas_messages ignored = {0};
    mas_status status = MAS_OK;
    if (mas_shard_file_read(sharding->path, &file, &pool, &ignored) == MAS_OK &&
        is_of_this_run(&file, results) && file.shard == sharding->shard &&
        file.shard_count == sharding->shard_count) {
        results->end = results->first;
        status = copy_from(&file, results, messages);
    } else {
        mas_warn(messages, "%s was not shard %zu of %zu of this run, so that was run again",
                 sharding->path, sharding->shard, sharding->shard_count);
    }
    mas_pool_free(&pool);
    return status;
}

mas_status mas_replicates_begin(const mas_sharding *sharding, size_t count, size_t width,
                                mas_replicates *results, mas_messages *messages)
{
    *results = (mas_replicates){.count = count,
                                .width = width,
                                .held = count,
                                .whole = sharding == NULL || sharding->shard == 0,
                                .sharding = sharding};
    if (sharding != NULL && !results->whole) {
        mas_shard_share(sharding->shard, sharding->shard_count, results);
        /* A shard that could not be read back is refused before it is computed. */
        if ((double)results->held * ((double)width + 3.0) > 0.99 * MAS_MOST_VALUES) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "--shard: %zu replicates of %zu values are too many for one file; "
                            "expected more shards",
                            results->held, width);
        }
    }
    results->values = calloc(results->held + 1, (width > 0 ? width : 1) * sizeof(double));
    results->notes = (char **)calloc(results->held + 1, sizeof *results->notes);
    if (results->values == NULL || results->notes == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < results->held * width; i++) {
        results->values[i] = NAN;
    }
    results->first = results->held_from;
    results->end = results->held_from + results->held;
    if (sharding != NULL && sharding->merged != NULL) {
        return take_merged(sharding->merged, results, messages);
    }
    return sharding != NULL && sharding->resume && is_regular_file(sharding->path)
               ? resume(results, messages)
               : MAS_OK;
}

bool mas_replicate_set_note(mas_replicates *results, size_t replicate, const char *note)
{
    char **kept = &results->notes[replicate - results->held_from];
    char *copy = note != NULL ? strdup(note) : NULL;
    free(*kept);
    *kept = copy;
    return note == NULL || copy != NULL;
}

mas_status mas_replicates_end(const mas_replicates *results, mas_messages *messages)
{
    const bool finished_before = results->end - results->first < results->held;
    return results->whole || finished_before ? MAS_OK : mas_shard_file_write(results, messages);
}

void mas_replicates_free(mas_replicates *results)
{
    for (size_t i = 0; results->notes != NULL && i < results->held; i++) {
        free(results->notes[i]);
    }
    free((void *)results->notes);
    free(results->values);
    *results = (mas_replicates){0};
}
