/* Memory that is freed all at once. Allocate everything, then look at `failed` once. */
#ifndef MASREF_POOL_H
#define MASREF_POOL_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Start with `mas_pool pool = {0};`. */
typedef struct {
    struct mas_pool_block *blocks;
    bool failed;
    double asked; /* bytes, whether or not they were given */
} mas_pool;

/* Zeroed memory, or NULL with `failed` set. A count of 0 is allowed. */
void *mas_pool_take(mas_pool *pool, size_t count, size_t size);
double *mas_pool_doubles(mas_pool *pool, size_t count);
double *mas_pool_unknowns(mas_pool *pool, size_t count); /* each is NaN */
char *mas_pool_text(mas_pool *pool, const char *text);

/* Formatted text, or "" with `failed` set. */
const char *mas_pool_format(mas_pool *pool, const char *format, va_list values) MAS_PRINTF(2, 0);

void mas_pool_free(mas_pool *pool);

#ifdef __cplusplus
}
#endif

#endif
