#include "masref/fit_statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "masref/status.h"

static double squared_error(const double *observed, const double *predicted, size_t count)
{
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        total += (observed[i] - predicted[i]) * (observed[i] - predicted[i]);
    }
    return total;
}

/* SDD eq. 91. */
double mas_rmse(const double *observed, const double *predicted, size_t count)
{
    return sqrt(squared_error(observed, predicted, count) / (double)count);
}

/* SDD eq. 89. */
void mas_standardised_residuals(const double *observed, const double *predicted, size_t count,
                                double *residuals)
{
    double rmse = mas_rmse(observed, predicted, count);
    for (size_t i = 0; i < count; i++) {
        residuals[i] = (observed[i] - predicted[i]) / rmse;
    }
}

/* SDD eq. 90. */
double mas_correlation(const double *observed, const double *predicted, size_t count)
{
    return gsl_stats_correlation(observed, 1, predicted, 1, count);
}

/* SDD eq. 92, corrected (see the errata). */
double mas_modelling_efficiency(const double *observed, const double *predicted, size_t count)
{
    return 1.0 - squared_error(observed, predicted, count) / gsl_stats_tss(observed, 1, count);
}

typedef struct {
    size_t count;
    double statistic;
} durbin_watson;

/* Imhof's (1961) integrand for P(sum of w chi-square < 0), here over log u. For residuals about a
 * mean the weights are 2 (1 - cos(pi j / n)) less the statistic. */
static double imhof(double log_u, void *context)
{
    const durbin_watson *test = context;
    double angle = 0.0;
    double log_size = 0.0;
    for (size_t j = 1; j < test->count; j++) {
        double x = exp(log_u) *
                   (2.0 * (1.0 - cos(M_PI * (double)j / (double)test->count)) - test->statistic);
        angle += 0.5 * atan(x);
        log_size += 0.25 * log1p(x * x);
    }
    return sin(angle) * exp(-log_size);
}

/* SDD 5.1.6.5. */
mas_test mas_durbin_watson_test(const double *residuals, size_t count)
{
    const size_t intervals = 500;
    if (count < 3) {
        return (mas_test){NAN, NAN};
    }
    durbin_watson test = {count, squared_error(residuals + 1, residuals, count - 1) /
                                     gsl_stats_tss(residuals, 1, count)};
    mas_gsl_never_abort();
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(intervals);
    double integral = NAN;
    double error = 0.0;
    if (workspace == NULL ||
        gsl_integration_qag(&(gsl_function){imhof, &test}, -50.0, 70.0, 1e-12, 0.0, intervals,
                            GSL_INTEG_GAUSS61, workspace, &integral, &error) != 0) {
        integral = NAN;
    }
    gsl_integration_workspace_free(workspace);
    return (mas_test){test.statistic,
                      isnan(integral) ? NAN : fmin(1.0, fmax(0.0, 0.5 - integral / M_PI))};
}

/* Wald and Wolfowitz, by the normal approximation (SDD 5.1.6.6). */
mas_test mas_runs_test(const double *residuals, size_t count)
{
    double above = 0.0;
    double below = 0.0;
    double runs = 0.0;
    double last = 0.0;
    for (size_t i = 0; i < count; i++) {
        if (residuals[i] != 0.0) {
            double sign = copysign(1.0, residuals[i]);
            runs += sign != last;
            above += sign > 0.0;
            below += sign < 0.0;
            last = sign;
        }
    }
    double n = above + below;
    double pairs = 2.0 * above * below;
    double z = (runs - 1.0 - pairs / n) / sqrt(pairs * (pairs - n) / (n * n * (n - 1.0)));
    return (mas_test){z, isnan(z) ? NAN : 2.0 * gsl_cdf_ugaussian_Q(fabs(z))};
}

/* Pearson's test, with no parameter counted as estimated (SDD 5.1.6.7). */
mas_test mas_chi_square_test(const mas_composition *sample)
{
    double statistic = 0.0;
    for (size_t bin = 0; bin < sample->bins; bin++) {
        statistic += sample->n * pow(sample->observed[bin] - sample->expected[bin], 2.0) /
                     sample->expected[bin];
    }
    return (mas_test){
        statistic, sample->bins < 2 ? NAN : gsl_cdf_chisq_Q(statistic, (double)sample->bins - 1.0)};
}

/* The mean over peels, each in its own last year (SDD 5.1.6.9). */
double mas_mohn_rho(const double *base, size_t years, const double *terminal, size_t peels)
{
    if (peels >= years) {
        return NAN;
    }
    double total = 0.0;
    for (size_t peel = 0; peel < peels; peel++) {
        double full = base[years - 2 - peel];
        total += (terminal[peel] - full) / full;
    }
    return total / (double)peels;
}
