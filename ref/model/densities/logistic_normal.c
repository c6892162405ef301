/* The logistic-normal density of a composition (Schnute and Richards 1995; Francis 2014).
 *
 * Observed shares are in proportion to expected x exp(sigma z), with a standard normal z for each
 * bin. Only the B bins whose observed share is above 0 take part. */
#include <math.h>

#include "masref/densities.h"

typedef struct {
    double count;          /* B */
    double observed_total; /* by which the observed shares are rescaled */
    double mean_log_ratio;
} observed_bins;

/* Infinite if the bin is expected to be empty. */
static double log_ratio(const mas_composition *sample, size_t bin)
{
    return log(sample->observed[bin]) - log(sample->expected[bin]);
}

static observed_bins observed_bins_of(const mas_composition *sample)
{
    observed_bins bins = {0};
    for (size_t bin = 0; bin < sample->bins; bin++) {
        if (sample->observed[bin] > 0.0) {
            bins.count += 1.0;
            bins.observed_total += sample->observed[bin];
            bins.mean_log_ratio += log_ratio(sample, bin);
        }
    }
    bins.mean_log_ratio /= bins.count;
    return bins;
}

/* EXT 17. With e = log(O/P) less its mean, which rescaling O or P does not change:
 *
 *   sum e^2 / (2 sigma^2) + (B - 1) log sigma + [(B - 1) log 2 pi + log B] / 2 + sum log O
 *
 * The B - 1 logs of a share over the last one are normal with covariance sigma^2 (I + 1 1'), whose
 * determinant is B sigma^(2 (B - 1)). The Jacobian from them to the shares is 1 / product of O. */
double mas_logistic_normal_nll(const mas_composition *sample, double sigma, mas_constants kept)
{
    const observed_bins bins = observed_bins_of(sample);
    const double b = bins.count;
    if (b < 2.0) {
        return 0.0;
    }
    if (!isfinite(bins.mean_log_ratio)) {
        return INFINITY;
    }
    double squares = 0.0;
    double logs = 0.0;
    for (size_t bin = 0; bin < sample->bins; bin++) {
        if (sample->observed[bin] > 0.0) {
            double e = log_ratio(sample, bin) - bins.mean_log_ratio;
            squares += e * e;
            logs += kept.log_observed ? log(sample->observed[bin] / bins.observed_total) : 0.0;
        }
    }
    return squares / (2.0 * sigma * sigma) + (kept.log_sigma ? (b - 1.0) * log(sigma) : 0.0) +
           (kept.two_pi ? (b - 1.0) * mas_normal_constant() + 0.5 * log(b) : 0.0) + logs;
}

/* e / (sigma sqrt(1 - 1/B)), which has a variance of 1. */
double mas_logistic_normal_residual(const mas_composition *sample, size_t bin, double sigma)
{
    const observed_bins bins = observed_bins_of(sample);
    if (bins.count < 2.0 || !(sample->observed[bin] > 0.0)) {
        return NAN;
    }
    return (log_ratio(sample, bin) - bins.mean_log_ratio) / (sigma * sqrt(1.0 - 1.0 / bins.count));
}

/* share = total x exp(log share) / sum of those. The largest is taken out, so none overflows. */
void mas_shares_from_logs(double *logs, size_t count, double total)
{
    double largest = -INFINITY;
    double sum = 0.0;
    for (size_t bin = 0; bin < count; bin++) {
        largest = fmax(largest, logs[bin]);
    }
    for (size_t bin = 0; bin < count; bin++) {
        logs[bin] = exp(logs[bin] - largest);
        sum += logs[bin];
    }
    for (size_t bin = 0; bin < count; bin++) {
        logs[bin] = total * logs[bin] / sum;
    }
}
