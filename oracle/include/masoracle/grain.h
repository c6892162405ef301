/* The value of a table at a key, at any grain: a row of its own, or what its finer rows give. */
#ifndef MASORACLE_GRAIN_H
#define MASORACLE_GRAIN_H

#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Look-ups build hash tables as they need them, so one grain serves one thread. */
typedef struct mas_grain mas_grain;

typedef struct {
    unsigned ignored;       /* axes that count as blank, in rows and in keys */
    const double *rounding; /* NULL, or how far each row may be off */
} mas_grain_options;

/* The table and the options' arrays must outlive it, unchanged. NULL when out of memory. */
mas_grain *mas_grain_create(const mas_table *table, mas_grain_options options);
void mas_grain_free(mas_grain *grain);

/* Whether a look-up ran out of memory and so found nothing. Check once, after the last. */
bool mas_grain_failed(const mas_grain *grain);

/* A key in the labels of one grain's table. */
typedef struct {
    struct mas_grain_series *series; /* the rows of its quantity; NULL if none can be found */
    mas_label index[MAS_AXES];
} mas_grain_key;

/* The key of a row of `table`: the grain's own, or another. Fast for many rows of one table. */
mas_grain_key mas_grain_key_of_row(mas_grain *grain, const mas_table *table, const mas_row *row);

typedef enum {
    MAS_ABSENT,
    MAS_AMBIGUOUS, /* the quantity is not summed, and the rows under the key differ */
    MAS_EXACT,     /* the table has this very row */
    MAS_COMMON,    /* the one value that all rows under the key hold */
    MAS_TOTAL,     /* the sum of the rows under the key */
    MAS_DERIVED    /* an age share or a ratio, from the totals of other quantities */
} mas_match;

typedef struct {
    mas_match match;
    double value, rounding; /* when the match is MAS_EXACT or a later one */
    const mas_row *row;     /* when it is MAS_EXACT */
} mas_found;

/* Follows masref/quantities.h. A total stands in for its parts, so nothing counts twice. `item`
 * is never summed over. */
mas_found mas_grain_find(mas_grain *grain, mas_grain_key key);

typedef struct {
    double value, rounding;
    size_t count;
} mas_parts;

/* The sum of the rows under a key that name its axes and exactly these further ones. */
mas_parts mas_grain_parts(mas_grain *grain, mas_grain_key key, unsigned further);

/* Remembers the rows that make up the value at a key. The second sets `used`, by row, for all that
 * were remembered. */
void mas_grain_use(mas_grain *grain, mas_grain_key key);
void mas_grain_mark_used(const mas_grain *grain, bool *used);

/* The coarsest row of the key's quantity that lies at or over the key; NULL if none does. */
const mas_row *mas_grain_cover(mas_grain *grain, mas_grain_key key);

/* Whether the table has any row of the key's quantity. */
bool mas_grain_has_quantity(mas_grain_key key);

#ifdef __cplusplus
}
#endif

#endif
