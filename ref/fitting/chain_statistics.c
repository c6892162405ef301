/* Convergence diagnostics for Markov chains (SDD 3.2.4.4.4.1). */
#include "masref/chain_statistics.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

enum {
    HIGHEST_ORDER = 200 /* above 10 log10 of any length */
};

static double autocovariance(const double *chain, size_t length, double mean, size_t lag)
{
    double total = 0.0;
    for (size_t i = lag; i < length; i++) {
        total += (chain[i] - mean) * (chain[i - lag] - mean);
    }
    return total / (double)length;
}

/* Whether a straight line leaves nothing but rounding error. */
static bool is_straight(const double *chain, size_t length, double mean)
{
    double n = (double)length;
    double products = 0.0;
    for (size_t i = 0; i < length; i++) {
        products += ((double)i - (n - 1.0) / 2.0) * (chain[i] - mean);
    }
    double explained = products * products / (n * (n * n - 1.0) / 12.0);
    return length < 3 ||
           explained >= n * autocovariance(chain, length, mean, 0) * (1.0 - n * DBL_EPSILON);
}

/* Of the autoregression whose order has the best AIC, fitted to the Yule-Walker equations by the
 * Levinson-Durbin recursion: its error variance over (1 - the sum of its coefficients)^2. */
double mas_spectrum_at_zero(const double *chain, size_t length)
{
    double n = (double)length;
    double mean = gsl_stats_mean(chain, 1, length);
    if (is_straight(chain, length, mean)) {
        return 0.0;
    }
    double covariance[HIGHEST_ORDER] = {autocovariance(chain, length, mean, 0)};
    double coefficient[HIGHEST_ORDER] = {0};
    double variance = covariance[0];
    double best_aic = n * log(variance);
    double spectrum = variance * n / (n - 1.0);
    for (size_t order = 1; order < length && (double)order <= 10.0 * log10(n); order++) {
        covariance[order] = autocovariance(chain, length, mean, order);
        double before[HIGHEST_ORDER];
        memcpy(before, coefficient, sizeof before);
        double unexplained = covariance[order];
        for (size_t lag = 1; lag < order; lag++) {
            unexplained -= before[lag] * covariance[order - lag];
        }
        double partial = coefficient[order] = unexplained / variance;
        double sum = partial;
        for (size_t lag = 1; lag < order; lag++) {
            coefficient[lag] = before[lag] - partial * before[order - lag];
            sum += coefficient[lag];
        }
        variance *= 1.0 - partial * partial;
        double aic = n * log(variance) + 2.0 * (double)order;
        if (aic < best_aic) {
            best_aic = aic;
            spectrum = variance * n / (n - (double)order - 1.0) / ((1.0 - sum) * (1.0 - sum));
        }
    }
    return spectrum;
}

static const double *chain_at(const mas_chains *chains, size_t position)
{
    return &chains->values[position * chains->length];
}

static double variance_of_mean(const double *chain, size_t length)
{
    return mas_spectrum_at_zero(chain, length) / (double)length;
}

double mas_effective_size(const mas_chains *chains)
{
    double total = 0.0;
    for (size_t i = 0; i < chains->count; i++) {
        const double *chain = chain_at(chains, i);
        double of_mean = variance_of_mean(chain, chains->length);
        total += of_mean == 0.0 ? 0.0 : gsl_stats_variance(chain, 1, chains->length) / of_mean;
    }
    return total;
}

double mas_monte_carlo_error(const mas_chains *chains)
{
    double total = 0.0;
    for (size_t i = 0; i < chains->count; i++) {
        total += variance_of_mean(chain_at(chains, i), chains->length);
    }
    return sqrt(total) / (double)chains->count;
}

/* Geweke 1992. Both parts are rounded up to whole draws. */
double mas_geweke(const double *chain, size_t length, double first, double last)
{
    double n = (double)length;
    size_t early = (size_t)ceil(1.0 + first * (n - 1.0));
    size_t skipped = (size_t)floor(n - last * (n - 1.0)) - 1;
    size_t late = length - skipped;
    return (gsl_stats_mean(chain, 1, early) - gsl_stats_mean(&chain[skipped], 1, late)) /
           sqrt(variance_of_mean(chain, early) + variance_of_mean(&chain[skipped], late));
}

/* The 97.5% point of F, by bisection of its log: GSL's own inverse fails with many degrees of
 * freedom below. Chains of equal variance have infinitely many, and F is then a chi-square. */
static double upper_f(double above, double below)
{
    double low = 0.0;
    double high = 64.0;
    for (int halving = 0; halving < 60; halving++) {
        double f = exp((low + high) / 2.0);
        double tail =
            below < 1e10 ? gsl_cdf_fdist_Q(f, above, below) : gsl_cdf_chisq_Q(f * above, above);
        *(tail > 0.025 ? &low : &high) = (low + high) / 2.0;
    }
    return exp(low);
}

/* Gelman and Rubin 1992, with the factor (d + 3)/(d + 1) of Brooks and Gelman 1998. */
mas_scale_reduction mas_gelman_rubin(const mas_chains *chains)
{
    double m = (double)chains->count;
    double n = (double)chains->length;
    double mean = gsl_stats_mean(chains->values, 1, chains->count * chains->length);
    double within = 0.0;
    double between = 0.0;
    for (size_t i = 0; i < chains->count; i++) {
        double gap = gsl_stats_mean(chain_at(chains, i), 1, chains->length) - mean;
        within += gsl_stats_variance(chain_at(chains, i), 1, chains->length) / m;
        between += n * gap * gap / (m - 1.0);
    }
    if (chains->count < 2 || !(within > 0.0)) {
        return (mas_scale_reduction){NAN, NAN};
    }
    /* The sampling variances and covariance of `within` and `between`, in units of `within`. */
    double ratio = between / within;
    double of_within = 0.0;
    double of_between = 2.0 * ratio * ratio / (m - 1.0);
    double of_both = 0.0;
    for (size_t i = 0; i < chains->count; i++) {
        double gap = gsl_stats_mean(chain_at(chains, i), 1, chains->length) - mean;
        double excess = gsl_stats_variance(chain_at(chains, i), 1, chains->length) / within - 1.0;
        of_within += excess * excess / (m * (m - 1.0));
        of_both += n * excess * (gap * gap / within) / (m * (m - 1.0));
    }
    double own = (n - 1.0) / n;
    double other = (1.0 + 1.0 / m) / n;
    double pooled = own + other * ratio;
    double of_pooled =
        own * own * of_within + other * other * of_between + 2.0 * own * other * of_both;
    double correction = 1.0 + 2.0 / (2.0 * pooled * pooled / of_pooled + 1.0);
    return (mas_scale_reduction){
        sqrt(correction * pooled),
        sqrt(correction * (own + upper_f(m - 1.0, 2.0 / of_within) * other * ratio))};
}

/* The upper tail of the Cramer-von Mises statistic, by its series in Bessel functions, to 1e-10.
 * coda stops after four terms, which are enough only below 1.57. */
static double cramer_von_mises_tail(double statistic)
{
    if (statistic > 5.0) {
        return 0.0;
    }
    double below = 0.0;
    for (int k = 0;; k++) {
        double u = (4.0 * k + 1.0) * (4.0 * k + 1.0) / (16.0 * statistic);
        if (!(u <= log(1e5))) {
            return isnan(u) ? NAN : 1.0 - below;
        }
        below += tgamma(k + 0.5) / tgamma(k + 1.0) * sqrt((4.0 * k + 1.0) / statistic) /
                 pow(M_PI, 1.5) * exp(-u) * gsl_sf_bessel_Knu(0.25, u);
    }
}

/* The mean square of the running sum about the mean, which is a Brownian bridge if stationary. */
static double bridge_statistic(const double *chain, size_t length, double spectrum)
{
    double mean = gsl_stats_mean(chain, 1, length);
    double running = 0.0;
    double squares = 0.0;
    for (size_t i = 0; i < length; i++) {
        running += chain[i] - mean;
        squares += running * running;
    }
    return squares / ((double)length * (double)length * spectrum);
}

/* Heidelberger and Welch 1983: drops a tenth at a time, up to four, until the rest passes. The
 * spectrum comes from the second half. */
mas_stationarity mas_heidelberger_welch(const double *chain, size_t length)
{
    size_t half = (length - 1) / 2;
    double spectrum = mas_spectrum_at_zero(&chain[half], length - half);
    mas_stationarity result = {.p_value = NAN, .mean = NAN, .half_width = NAN};
    for (size_t tenths = 0; 10 + tenths * length <= 5 * length && !result.stationary; tenths++) {
        size_t dropped = (tenths * length + 9) / 10;
        size_t kept = length - dropped;
        result.start = dropped + 1;
        result.p_value = cramer_von_mises_tail(bridge_statistic(&chain[dropped], kept, spectrum));
        if (result.p_value > 0.05) {
            result.stationary = true;
            result.mean = gsl_stats_mean(&chain[dropped], 1, kept);
            result.half_width = 1.96 * sqrt(variance_of_mean(&chain[dropped], kept));
        }
    }
    return result;
}
