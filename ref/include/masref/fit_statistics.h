/* How well predictions fit (SDD 5.1.6). A result is NaN where it is not defined. */
#ifndef MASREF_FIT_STATISTICS_H
#define MASREF_FIT_STATISTICS_H

#include "masref/densities.h"

#ifdef __cplusplus
extern "C" {
#endif

double mas_rmse(const double *observed, const double *predicted, size_t count);
void mas_standardised_residuals(const double *observed, const double *predicted, size_t count,
                                double *residuals);
double mas_correlation(const double *observed, const double *predicted, size_t count);
double mas_modelling_efficiency(const double *observed, const double *predicted, size_t count);

typedef struct {
    double statistic, p_value;
} mas_test;

/* Of residuals about their mean, against positive autocorrelation. */
mas_test mas_durbin_watson_test(const double *residuals, size_t count);

/* Of the residuals' signs, two-sided. Zeros are left out. */
mas_test mas_runs_test(const double *residuals, size_t count);

mas_test mas_chi_square_test(const mas_composition *sample);

/* `terminal[k]` is the last year's estimate of the fit that leaves out k + 1 of `base`'s years. */
double mas_mohn_rho(const double *base, size_t years, const double *terminal, size_t peels);

#ifdef __cplusplus
}
#endif

#endif
