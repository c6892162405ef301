/* Gathering shard files, and checking that they are one whole run. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/shard_file.h"

static mas_status add_file(mas_shard_set *set, const char *path, mas_messages *messages)
{
    if (set->count == set->capacity) {
        const size_t capacity = 2 * set->capacity + 1;
        mas_shard_file *files = realloc(set->files, capacity * sizeof *files);
        if (files == NULL) {
            return mas_out_of_memory(messages);
        }
        set->files = files;
        set->capacity = capacity;
    }
    return mas_shard_file_read(path, &set->files[set->count++], &set->pool, messages);
}

/* What an interrupted writer leaves behind is hidden. */
static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static mas_status add_path(mas_shard_set *set, const char *path, mas_messages *messages)
{
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_visible, alphasort);
    if (count < 0) {
        return add_file(set, path, messages);
    }
    mas_status status = count > 0 ? MAS_OK
                                  : mas_fail(messages, MAS_BAD_INPUT,
                                             "%s: empty; expected a folder of shards", path);
    for (int i = 0; i < count; i++) {
        char inner[PATH_MAX];
        snprintf(inner, sizeof inner, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                 entries[i]->d_name);
        status = status == MAS_OK ? add_file(set, inner, messages) : status;
        free(entries[i]);
    }
    free((void *)entries);
    return status;
}

static mas_status check_alike(const mas_shard_file *first, const mas_shard_file *file,
                              mas_messages *messages)
{
    if (strcmp(file->version, mas_version()) != 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: made by masref %s; expected this version, %s",
                        file->path, file->version, mas_version());
    }
    if (strcmp(file->words[0], first->words[0]) != 0) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s is a shard of '%s' and %s of '%s'; expected shards of one run",
                        first->path, first->words[0], file->path, file->words[0]);
    }
    if (file->fingerprint != first->fingerprint || file->results.count != first->results.count ||
        file->results.width != first->results.width) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s and %s were made from different inputs, options or seeds; expected "
                        "shards of one run",
                        first->path, file->path);
    }
    if (file->shard_count != first->shard_count) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s is one of %zu shards and %s one of %zu; expected shards of one run",
                        first->path, first->shard_count, file->path, file->shard_count);
    }
    return MAS_OK;
}

static int by_shard(const void *left, const void *right)
{
    const mas_shard_file *one = left;
    const mas_shard_file *other = right;
    return one->shard != other->shard ? (one->shard > other->shard) - (one->shard < other->shard)
                                      : strcmp(one->path, other->path);
}

/* The gaps are listed as a job array takes them, like 2,5-7. */
static mas_status check_complete(const mas_shard_set *set, mas_messages *messages)
{
    const size_t shards = set->files[0].shard_count;
    char gaps[MAS_MESSAGE_SIZE / 2] = "";
    size_t used = 0;
    for (size_t i = 0, previous = 0; i <= set->count; i++) {
        const size_t next = i < set->count ? set->files[i].shard : shards + 1;
        if (next == previous) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s and %s are both shard %zu of %zu; expected each once",
                            set->files[i - 1].path, set->files[i].path, next, shards);
        }
        if (next > previous + 1 && used < sizeof gaps) {
            used += (size_t)snprintf(&gaps[used], sizeof gaps - used,
                                     next > previous + 2 ? "%s%zu-%zu" : "%s%zu",
                                     used > 0 ? "," : "", previous + 1, next - 1);
        }
        previous = next;
    }
    return used == 0 ? MAS_OK
                     : mas_fail(messages, MAS_BAD_INPUT, "%zu of %zu shards missing: %s%s",
                                shards - set->count, shards, gaps, used < sizeof gaps ? "" : "...");
}

mas_status mas_shard_set_read(const char *const *paths, size_t count, mas_shard_set **set,
                              mas_messages *messages)
{
    *set = NULL;
    mas_shard_set *read = calloc(1, sizeof *read);
    if (read == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = count > 0 ? MAS_OK : mas_fail(messages, MAS_BAD_INPUT, "expected shards");
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        status = add_path(read, paths[i], messages);
    }
    for (size_t i = 0; i < read->count && status == MAS_OK; i++) {
        status = check_alike(&read->files[0], &read->files[i], messages);
    }
    if (status == MAS_OK && read->files != NULL) {
        qsort(read->files, read->count, sizeof *read->files, by_shard);
        status = check_complete(read, messages);
    }
    if (status != MAS_OK) {
        mas_shard_set_free(read);
        return status;
    }
    *set = read;
    return MAS_OK;
}

const char *const *mas_shard_set_words(const mas_shard_set *set, size_t *count)
{
    *count = set->files[0].word_count;
    return set->files[0].words;
}

size_t mas_shard_set_width(const mas_shard_set *set)
{
    return set->files[0].results.width;
}

const char *mas_shard_set_path(const mas_shard_set *set, size_t position)
{
    return position < set->count ? set->files[position].path : NULL;
}

void mas_shard_set_free(mas_shard_set *set)
{
    if (set != NULL) {
        mas_pool_free(&set->pool);
        free(set->files);
        free(set);
    }
}
