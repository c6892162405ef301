#include "masref/statistics.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

mas_description mas_describe(double *values, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i])) {
            values[kept++] = values[i];
        }
    }
    gsl_sort(values, 1, kept);
    double mean = kept > 0 ? gsl_stats_mean(values, 1, kept) : NAN;
    double sd = kept > 1 ? gsl_stats_sd_m(values, 1, kept, mean) : NAN;
    return (mas_description){values, kept, mean, sd, sd / sqrt((double)kept)};
}

double mas_percentile(const mas_description *of, double share)
{
    return of->count > 0 ? gsl_stats_quantile_from_sorted_data(of->sorted, 1, of->count, share)
                         : NAN;
}
