/* Summaries of replicates, and how far other random numbers can move them. Each limit is six
 * standard errors, with more for what a skewed sample may have missed. */
#include <gsl/gsl_sort_double.h>

#include "audit/forecast/rows.h"

static const double standard_errors = 6.0;

static double mean_power(mas_sample sample, double centre, int power)
{
    double total = 0.0;
    for (size_t i = 0; i < sample.count; i++) {
        double gap = sample.values[i] - centre;
        total += power == 1 ? gap : (power == 2 ? gap * gap : gap * gap * gap * gap);
    }
    return total / (double)sample.count;
}

/* About the first value, so that equal values have exactly that mean and no spread. */
static double mean_of(mas_sample sample)
{
    return sample.values[0] + mean_power(sample, sample.values[0], 1);
}

/* The values, each moved by a multiple of its error, in rising order. NULL when out of memory. */
static const double *sorted(mas_sample sample, double errors, mas_pool *pool)
{
    double *values = mas_pool_doubles(pool, sample.count);
    for (size_t i = 0; i < sample.count && values != NULL; i++) {
        values[i] = sample.values[i] + (sample.errors != NULL ? errors * sample.errors[i] : 0.0);
    }
    if (values != NULL) {
        gsl_sort(values, 1, sample.count);
    }
    return values;
}

/* R's type 2: the inverse of the distribution function, averaged where that is flat. */
static double quantile(const double *values, size_t count, double share)
{
    double rank = share * (double)count;
    double last = (double)count - 1.0;
    size_t lower = (size_t)fmin(last, fmax(0.0, ceil(rank - 1e-11 * (double)count) - 1.0));
    size_t upper = (size_t)fmin(last, floor(rank + 1e-11 * (double)count));
    return values == NULL ? NAN : (values[lower] + values[upper]) / 2.0;
}

mas_figure mas_summary_of(mas_sample sample, mas_item_kind kind, double percent, mas_pool *pool)
{
    mas_sample errors = {sample.errors, .count = sample.count};
    bool rounded = sample.errors != NULL;
    if (kind == MAS_PERCENTILE) {
        double value = quantile(sorted(sample, 0.0, pool), sample.count, percent / 100.0);
        double high = quantile(sorted(sample, 1.0, pool), sample.count, percent / 100.0);
        double low = quantile(sorted(sample, -1.0, pool), sample.count, percent / 100.0);
        return (mas_figure){value, .error = fmax(high - value, value - low)};
    }
    double mean = mean_of(sample);
    if (kind == MAS_SD) {
        return (mas_figure){sqrt(mean_power(sample, mean, 2)),
                            .error = (rounded ? sqrt(mean_power(errors, 0.0, 2)) : 0.0) +
                                     1e-11 * fabs(mean)};
    }
    return (mas_figure){mean, .error = rounded ? mean_of(errors) : 0.0};
}

/* On the scale of arcsin √share the standard error is the same everywhere. */
static double limit_of_share(double share, size_t count, size_t others, bool above)
{
    double side = above ? 1.0 : -1.0;
    double error = 0.5 * sqrt(1.0 / (double)count + 1.0 / (double)others);
    double angle = fmin(asin(1.0), fmax(0.0, asin(sqrt(share)) + side * standard_errors * error));
    return fmin(1.0, fmax(0.0, sin(angle) * sin(angle) + side / (double)others));
}

mas_figure mas_sampled_share(double share, size_t count, size_t others, double got)
{
    return (mas_figure){share,
                        .error = fabs(limit_of_share(share, count, others, got > share) - share)};
}

/* How far from the mean one replicate of another run may lie, on one side: well beyond the furthest
 * here, and at least the size of the series, since a rare event may not have happened here at all.
 */
static double stray(mas_sample sample, double mean, bool above)
{
    double furthest = 0.0;
    for (size_t i = 0; i < sample.count; i++) {
        furthest = fmax(furthest, above ? sample.values[i] - mean : mean - sample.values[i]);
    }
    return fmax(5.0 * furthest, 2.0 * sample.typical);
}

static double limit_of_percentile(mas_sample sample, double share, size_t others, bool above,
                                  mas_pool *pool)
{
    double limit = limit_of_share(share, sample.count, others, above);
    if (fmin(limit, 1.0 - limit) * (double)sample.count >= 2.0 || above == (limit < 0.5)) {
        return quantile(sorted(sample, 0.0, pool), sample.count, limit);
    }
    return above ? mean_of(sample) + stray(sample, mean_of(sample), true) : 0.0;
}

/* A variance that rests on few replicates can be 0 in another run, as a small count can. */
static double limit_of_sd(mas_sample sample, size_t others, bool above)
{
    double n = (double)others;
    double mean = mean_of(sample);
    double variance = mean_power(sample, mean, 2);
    double spread = fmax(0.0, mean_power(sample, mean, 4) - variance * variance);
    double error =
        sqrt(spread * (1.0 / n + 1.0 / (double)sample.count) + 2.0 * variance * variance / (n * n));
    if (!above) {
        return variance > 0.0 ? sqrt(variance) * fmax(0.0, 1.0 - 4.0 * error / variance) : 0.0;
    }
    double furthest = fmax(stray(sample, mean, true), fmin(mean, stray(sample, mean, false)));
    return sqrt(variance + standard_errors * error + furthest * furthest / n);
}

mas_figure mas_sampled_statistic(mas_sample sample, mas_item_kind kind, double percent,
                                 size_t others, double got, mas_pool *pool)
{
    mas_figure figure = mas_summary_of(sample, kind, percent, pool);
    bool above = got > figure.value;
    if (kind == MAS_PERCENTILE) {
        figure.error +=
            fabs(limit_of_percentile(sample, percent / 100.0, others, above, pool) - figure.value);
    } else if (kind == MAS_SD) {
        figure.error += fabs(limit_of_sd(sample, others, above) - figure.value);
    } else {
        double variance = mean_power(sample, figure.value, 2);
        figure.error +=
            standard_errors * sqrt(variance / (double)others + variance / (double)sample.count) +
            0.5 * stray(sample, figure.value, above) / (double)others;
    }
    return figure;
}
