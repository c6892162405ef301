/* Densities of age, size and sex compositions, and weights for their sample sizes. */
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "masref/densities.h"

/* SDD eq. 71. A bin that was not observed adds nothing, even if none were expected. */
double mas_multinomial_nll(const mas_composition *sample, double floor)
{
    double total = 0.0;
    for (size_t bin = 0; bin < sample->bins; bin++) {
        if (sample->observed[bin] > 0.0) {
            total -= sample->observed[bin] *
                     log(sample->expected[bin] < floor ? floor : sample->expected[bin]);
        }
    }
    return sample->n * total;
}

/* log Gamma(a + x) - log Gamma(a). For large a the two nearly cancel, so Stirling's series is
 * subtracted term by term. */
static double log_rising(double a, double x)
{
    if (a < 1e3) {
        return gsl_sf_lngamma(a + x) - gsl_sf_lngamma(a);
    }
    return (a - 0.5) * log1p(x / a) + x * log(a + x) - x +
           log(gsl_sf_gammastar(a + x) / gsl_sf_gammastar(a));
}

/* SDD App. 6. Its linear form has beta = theta n. */
double mas_dirichlet_multinomial_nll(const mas_composition *sample, double beta)
{
    double total = log_rising(beta, sample->n);
    for (size_t bin = 0; bin < sample->bins; bin++) {
        double concentration = beta * sample->expected[bin];
        if (sample->observed[bin] > 0.0) {
            total -= concentration > 0.0
                         ? log_rising(concentration, sample->n * sample->observed[bin])
                         : -INFINITY;
        }
    }
    return total;
}

/* Minus the log of the multinomial coefficient, which both densities above drop. */
double mas_multinomial_constant(const mas_composition *sample)
{
    double total = -gsl_sf_lngamma(sample->n + 1.0);
    for (size_t bin = 0; bin < sample->bins; bin++) {
        total += gsl_sf_lngamma(sample->n * sample->observed[bin] + 1.0);
    }
    return total;
}

/* SDD App. 6. */
double mas_dirichlet_multinomial_effective_n(double n, double beta)
{
    return (n + n * beta) / (n + beta);
}

/* SDD eq. 72. */
double mas_partial_robust_normal_nll(const mas_composition *sample, size_t all_bins)
{
    double total = 0.0;
    for (size_t bin = 0; bin < sample->bins; bin++) {
        double observed = sample->observed[bin];
        double variance = (1.0 - observed) * observed + 0.1 / (double)all_bins;
        double difference = observed - sample->expected[bin];
        total += 0.5 * log(variance) -
                 log(exp(-difference * difference / (2.0 * variance / sample->n)) + 0.01);
    }
    return total;
}

double mas_robust_normal_nll(const mas_composition *sample)
{
    return mas_partial_robust_normal_nll(sample, sample->bins);
}

/* McAllister and Ianelli (1997): the harmonic mean of the effective sizes over the mean n
 * (SDD 3.2.4.4.3.10). */
double mas_mcallister_ianelli_weight(const mas_composition *samples, size_t count)
{
    double inverse_sizes = 0.0;
    double sizes = 0.0;
    for (const mas_composition *sample = samples; sample < samples + count; sample++) {
        double variance = 0.0;
        double squares = 0.0;
        for (size_t bin = 0; bin < sample->bins; bin++) {
            double expected = sample->expected[bin];
            variance += expected * (1.0 - expected);
            squares += (sample->observed[bin] - expected) * (sample->observed[bin] - expected);
        }
        inverse_sizes += squares / variance;
        sizes += sample->n;
    }
    return ((double)count / inverse_sizes) / (sizes / (double)count);
}

/* The observed mean bin less the expected one, in standard errors. */
static double mean_residual(const mas_composition *sample)
{
    double observed = 0.0;
    double expected = 0.0;
    double variance = 0.0;
    for (size_t bin = 0; bin < sample->bins; bin++) {
        observed += (double)bin * sample->observed[bin];
        expected += (double)bin * sample->expected[bin];
    }
    for (size_t bin = 0; bin < sample->bins; bin++) {
        variance += ((double)bin - expected) * ((double)bin - expected) * sample->expected[bin];
    }
    return (observed - expected) / sqrt(variance / sample->n);
}

/* Francis (2011), method TA1.8: 1 over the variance of those residuals (SDD 3.2.4.4.3.10). */
double mas_francis_weight(const mas_composition *samples, size_t count)
{
    double mean = 0.0;
    double squares = 0.0;
    for (size_t i = 0; i < count; i++) {
        mean += mean_residual(&samples[i]) / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        squares += pow(mean_residual(&samples[i]) - mean, 2.0);
    }
    return count < 2 ? NAN : (double)(count - 1) / squares;
}
