/* The one table of result quantities. */
#ifndef MASREF_QUANTITIES_H
#define MASREF_QUANTITIES_H

#include "masref/axes.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a blank index means. */
typedef enum {
    MAS_NOT_SUMMED, /* nothing is added up */
    MAS_SUMMED,     /* the total over that index */
    MAS_AGE_SHARE,  /* the total of `numerator`, as a share of its total over ages; 0 of 0 is 0 */
    MAS_RATIO       /* the total of `numerator` over the total of `denominator`, each over the
                       indices that it has; 0 where the denominator is 0 */
} mas_aggregation;

typedef struct {
    const char *name;
    unsigned axes; /* its finest grain */
    mas_aggregation aggregation;
    const char *unit, *meaning;
    const char *numerator, *denominator;
} mas_quantity;

size_t mas_quantity_count(void);
const mas_quantity *mas_quantity_at(size_t position);

/* NULL if there is none of that name. */
const mas_quantity *mas_quantity_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
