#include "masref/pool.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each request is its own allocation, so that the sanitizers see every overrun. */
struct mas_pool_block {
    struct mas_pool_block *next;
    max_align_t data[];
};

void *mas_pool_take(mas_pool *pool, size_t count, size_t size)
{
    struct mas_pool_block *block = NULL;
    pool->asked += (double)sizeof *block + (double)count * (double)size;
    if (!pool->failed && (size == 0 || count <= (SIZE_MAX / 2) / size)) {
        block = calloc(1, sizeof *block + count * size);
    }
    if (block == NULL) {
        pool->failed = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    return block->data;
}

double *mas_pool_doubles(mas_pool *pool, size_t count)
{
    return mas_pool_take(pool, count, sizeof(double));
}

double *mas_pool_unknowns(mas_pool *pool, size_t count)
{
    double *values = mas_pool_doubles(pool, count);
    for (size_t i = 0; i < count && values != NULL; i++) {
        values[i] = NAN;
    }
    return values;
}

char *mas_pool_text(mas_pool *pool, const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = mas_pool_take(pool, size, 1);
    return copy == NULL ? NULL : memcpy(copy, text, size);
}

const char *mas_pool_format(mas_pool *pool, const char *format, va_list values)
{
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = mas_pool_take(pool, length < 0 ? SIZE_MAX : (size_t)length + 1, 1);
    if (text == NULL) {
        return "";
    }
    vsnprintf(text, (size_t)length + 1, format, values);
    return text;
}

void mas_pool_free(mas_pool *pool)
{
    while (pool->blocks != NULL) {
        struct mas_pool_block *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    *pool = (mas_pool){0};
}
