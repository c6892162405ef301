/* Negative log densities. Those of the SDD drop the constants that it drops; adding the matching
 * `_constant` gives the full density, and a form `_with` keeps just the constants that are chosen.
 * The others are full. */
#ifndef MASREF_DENSITIES_H
#define MASREF_DENSITIES_H

#include <stdbool.h>
#include <stddef.h>

#include "masref/objective_settings.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One observation */

double mas_log_sd(double cv);
double mas_normal_nll(double observed, double expected, double sd);
double mas_normal_constant(void);
double mas_normal_nll_with(double observed, double expected, double sd, mas_constants kept);

/* With `corrected`, `expected` is the mean; without, the median. */
double mas_lognormal_residual(double observed, double expected, double sigma, bool corrected);
double mas_lognormal_nll(double observed, double expected, double sigma, bool corrected);
double mas_lognormal_constant(double observed);
double mas_lognormal_nll_with(double observed, double expected, double sigma, bool corrected,
                              mas_constants kept);

double mas_student_t_nll(double observed, double expected, double scale, double df);
double mas_cauchy_nll(double observed, double expected, double scale);
double mas_gamma_error_nll(double observed, double expected, double cv);

/* Deviations */

double mas_deviation_nll(double deviation, double sigma, bool as_printed);
double mas_deviation_nll_with(double deviation, double sigma, bool as_printed, mas_constants kept);
double mas_autocorrelated_nll(const double *series, size_t count, double sigma,
                              double autocorrelation);

/* Compositions: proportions in `bins` bins, from a sample of n. */

typedef struct {
    double n;
    size_t bins;
    const double *observed, *expected;
} mas_composition;

/* Infinite if a bin that was observed is expected to be empty. */
double mas_multinomial_nll(const mas_composition *sample, double floor);
double mas_dirichlet_multinomial_nll(const mas_composition *sample, double beta);
double mas_multinomial_constant(const mas_composition *sample);
double mas_dirichlet_multinomial_effective_n(double n, double beta);
double mas_robust_normal_nll(const mas_composition *sample);

/* The same for a sample that has only some of its data set's bins. */
double mas_partial_robust_normal_nll(const mas_composition *sample, size_t all_bins);

/* Over the bins whose observed share is above 0; n plays no part. With fewer than two the density
 * adds nothing. A residual is NaN then, and for a bin that is left out. */
double mas_logistic_normal_nll(const mas_composition *sample, double sigma, mas_constants kept);
double mas_logistic_normal_residual(const mas_composition *sample, size_t bin, double sigma);

/* Replaces logs by shares that sum to `total`; by NaN if every log is minus infinity. */
void mas_shares_from_logs(double *logs, size_t count, double total);

/* What to multiply the samples' n by. NaN if there are too few to tell. */
double mas_mcallister_ianelli_weight(const mas_composition *samples, size_t count);

/* The same from the mean of each sample, the bins being equally spaced. */
double mas_francis_weight(const mas_composition *samples, size_t count);

/* Priors; infinite outside their support. The normal and lognormal are above. */

double mas_beta_nll(double value, double alpha, double beta);
double mas_gamma_nll(double value, double shape, double rate);
double mas_uniform_nll(double value, double lower, double upper);

/* Replaces a matrix by its Cholesky factor; false unless it is symmetric and positive definite. */
bool mas_factorise_covariance(double *covariance, size_t count);

/* `difference` is value - mean, and is overwritten. */
double mas_multivariate_normal_nll(double *difference, const double *factor, size_t count);

#ifdef __cplusplus
}
#endif

#endif
