/* Independent replicates, run at once or in shards that are joined later (docs/shards.md).
 *
 * A computation is written once, and serves a whole run, one shard and the merge:
 *
 *     mas_replicates results;
 *     status = mas_replicates_begin(sharding, count, width, &results, messages);
 *     for (size_t i = results.first; i < results.end; i++) {
 *         fill mas_replicate(&results, i), from random stream i alone
 *     }
 *     status = mas_replicates_end(&results, messages);
 *     if (results.whole) {
 *         summarise replicates 0 to count - 1, from their values and notes alone
 *     }
 *     mas_replicates_free(&results);
 *
 * In a merge the loop is empty, and the values are those that the shards computed, bit for bit. */
#ifndef MASREF_SHARDS_H
#define MASREF_SHARDS_H

#include <stdbool.h>
#include <stdint.h>

#include "masref/limits.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAS_SHARD_FORMAT = 1
};

/* Shard files that have been found to be one whole run. */
typedef struct mas_shard_set mas_shard_set;

/* All zero for a whole run. Commands get theirs from cli_sharding. */
typedef struct {
    size_t shard, shard_count; /* K of N, from 1; 0 unless one shard is to be run */
    const char *path;          /* of that shard's file */
    bool resume;               /* keep that file if it is this shard, finished */
    const char *const *words;  /* the command line that a merge repeats */
    size_t word_count;
    const mas_shard_set *merged; /* not NULL in a merge */
    uint64_t fingerprint;        /* of all that the replicates depend on */
} mas_sharding;

/* Adds a setting to the fingerprint. */
void mas_sharding_text(mas_sharding *sharding, const char *text);

/* Adds a file's text. Does nothing in a whole run, or if `path` is NULL. */
mas_status mas_sharding_file(mas_sharding *sharding, const char *path, mas_messages *messages);

typedef struct {
    size_t count, width; /* replicates in the whole run, and values in each */
    size_t first, end;   /* those to compute now: first <= i < end */
    bool whole;          /* after that all are here; false for one shard */
    size_t held_from, held;
    double *values; /* [held][width], NaN at first */
    char **notes;   /* [held] */
    const mas_sharding *sharding;
} mas_replicates;

/* `sharding` may be NULL for a whole run, and must outlive the results. A merge is refused if its
 * fingerprint is not the shards'. Free the results whatever the status. */
mas_status mas_replicates_begin(const mas_sharding *sharding, size_t count, size_t width,
                                mas_replicates *results, mas_messages *messages);

static inline double *mas_replicate(const mas_replicates *results, size_t replicate)
{
    return &results->values[(replicate - results->held_from) * results->width];
}

/* A replicate's text, such as why it failed; NULL if it has none. */
static inline const char *mas_replicate_note(const mas_replicates *results, size_t replicate)
{
    return results->notes[replicate - results->held_from];
}

/* Keeps a copy of UTF-8 text; false when out of memory. Threads may each set their own. */
bool mas_replicate_set_note(mas_replicates *results, size_t replicate, const char *note);

/* Writes the shard's file, if this is one shard and it was not finished already. */
mas_status mas_replicates_end(const mas_replicates *results, mas_messages *messages);

void mas_replicates_free(mas_replicates *results);

/* Reads shard files, and all the files in folders, in any order. Refuses a set in which a shard is
 * missing, doubled, damaged or from another run. */
mas_status mas_shard_set_read(const char *const *paths, size_t count, mas_shard_set **set,
                              mas_messages *messages);

/* The command line that made them, the command's name first. */
const char *const *mas_shard_set_words(const mas_shard_set *set, size_t *count);

/* The count of values in each replicate. */
size_t mas_shard_set_width(const mas_shard_set *set);

/* The path of each shard in turn, from 0; then NULL. */
const char *mas_shard_set_path(const mas_shard_set *set, size_t position);

void mas_shard_set_free(mas_shard_set *set);

#ifdef __cplusplus
}
#endif

#endif
