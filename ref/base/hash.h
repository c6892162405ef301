#ifndef MASREF_CORE_HASH_H
#define MASREF_CORE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* FNV-1a, with the high half folded in so that the low bits alone make a good slot number. */
static inline size_t mas_hash(const void *data, size_t size)
{
    const unsigned char *bytes = data;
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ bytes[i]) * 0x100000001b3U;
    }
    return (size_t)(hash ^ (hash >> 32U));
}

#endif
