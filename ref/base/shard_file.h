/* One shard's file (docs/shards.md). */
#ifndef MASREF_IO_SHARD_FILE_H
#define MASREF_IO_SHARD_FILE_H

#include "masref/pool.h"
#include "masref/shards.h"

typedef struct {
    const char *path, *version;
    const char **words;
    size_t word_count, shard, shard_count;
    uint64_t fingerprint;
    mas_replicates results; /* its arrays are in the pool */
} mas_shard_file;

struct mas_shard_set {
    mas_shard_file *files; /* in the order of their shards */
    size_t count, capacity;
    mas_pool pool;
};

/* Sets which replicates a shard holds. Shards are consecutive, and differ by one at most. */
static inline void mas_shard_share(size_t shard, size_t shard_count, mas_replicates *results)
{
    const uint64_t count = results->count;
    results->held_from = (size_t)(count * (shard - 1) / shard_count);
    results->held = (size_t)(count * shard / shard_count) - results->held_from;
}

struct cJSON;

/* Of a shard's document without its "checksum". */
uint64_t mas_shard_checksum(const struct cJSON *document);

mas_status mas_shard_file_write(const mas_replicates *results, mas_messages *messages);
mas_status mas_shard_file_read(const char *path, mas_shard_file *file, mas_pool *pool,
                               mas_messages *messages);

#endif
