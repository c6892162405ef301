/* Summaries of draws or replicates that all weigh the same. */
#ifndef MASREF_STATISTICS_H
#define MASREF_STATISTICS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The 97.5% point of the standard normal. */
static const double mas_normal_975 = 1.959963984540054;

/* What too few values cannot give is NaN. */
typedef struct {
    const double *sorted;
    size_t count;
    double mean, sd; /* the variance divides by count - 1 */
    double se;       /* of the mean, if the values are independent */
} mas_description;

/* Leaves out each NaN, and sorts the rest in place. */
mas_description mas_describe(double *values, size_t count);

/* Interpolated between the values, as by R's `quantile` (its type 7). `share` is from 0 to 1. */
double mas_percentile(const mas_description *of, double share);

#ifdef __cplusplus
}
#endif

#endif
