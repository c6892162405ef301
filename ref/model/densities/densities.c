/* Densities of single observations, deviations and parameters. */
#include "masref/densities.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "masref/curves.h"
#include "masref/status.h"

/* The standard deviation of the log, from the CV (under SDD eq. 63). */
double mas_log_sd(double cv)
{
    return sqrt(log1p(cv * cv));
}

/* SDD eq. 68: [log sd] + z^2/2 + [log(2 pi)/2]. Eq. 67 has sd = CV x expected. */
double mas_normal_nll_with(double observed, double expected, double sd, mas_constants kept)
{
    double z = (observed - expected) / sd;
    return (kept.log_sigma ? log(sd) : 0.0) + 0.5 * z * z +
           (kept.two_pi ? mas_normal_constant() : 0.0);
}

double mas_normal_nll(double observed, double expected, double sd)
{
    return mas_normal_nll_with(observed, expected, sd, mas_usual_constants(false));
}

double mas_normal_constant(void)
{
    return 0.5 * log(2.0 * M_PI);
}

double mas_lognormal_residual(double observed, double expected, double sigma, bool corrected)
{
    return log(observed / expected) / sigma + (corrected ? 0.5 * sigma : 0.0);
}

/* SDD eq. 63, 64 and 69 when corrected; else eq. 70:
 * [log sigma] + z^2/2 + [log observed] + [log(2 pi)/2]. */
double mas_lognormal_nll_with(double observed, double expected, double sigma, bool corrected,
                              mas_constants kept)
{
    double z = mas_lognormal_residual(observed, expected, sigma, corrected);
    return (kept.log_sigma ? log(sigma) : 0.0) + 0.5 * z * z +
           ((kept.log_observed ? log(observed) : 0.0) +
            (kept.two_pi ? mas_normal_constant() : 0.0));
}

double mas_lognormal_nll(double observed, double expected, double sigma, bool corrected)
{
    return mas_lognormal_nll_with(observed, expected, sigma, corrected, mas_usual_constants(false));
}

double mas_lognormal_constant(double observed)
{
    return log(observed) + mas_normal_constant();
}

double mas_student_t_nll(double observed, double expected, double scale, double df)
{
    double z = (observed - expected) / scale;
    return log(scale) + 0.5 * log(df * M_PI) - gsl_sf_lnpoch(0.5 * df, 0.5) +
           0.5 * (df + 1.0) * log1p(z * z / df);
}

double mas_cauchy_nll(double observed, double expected, double scale)
{
    return mas_student_t_nll(observed, expected, scale, 1.0);
}

/* The gamma with that mean and CV. */
double mas_gamma_error_nll(double observed, double expected, double cv)
{
    double shape = 1.0 / (cv * cv);
    return mas_gamma_nll(observed, shape, shape / expected);
}

/* SDD eq. 65 and 66. As printed they correct for bias a second time (see the errata). */
double mas_deviation_nll_with(double deviation, double sigma, bool as_printed, mas_constants kept)
{
    return mas_normal_nll_with(deviation, as_printed ? -0.5 * sigma * sigma : 0.0, sigma, kept);
}

double mas_deviation_nll(double deviation, double sigma, bool as_printed)
{
    return mas_deviation_nll_with(deviation, sigma, as_printed, mas_usual_constants(false));
}

/* The epsilon of SDD eq. 47, from a stationary start. */
double mas_autocorrelated_nll(const double *series, size_t count, double sigma,
                              double autocorrelation)
{
    double total = mas_normal_nll(series[0], 0.0, mas_stationary_sigma(sigma, autocorrelation));
    for (size_t i = 1; i < count; i++) {
        total += mas_normal_nll(series[i], autocorrelation * series[i - 1], sigma);
    }
    return total;
}

double mas_beta_nll(double value, double alpha, double beta)
{
    if (!(value > 0.0 && value < 1.0)) {
        return INFINITY;
    }
    return gsl_sf_lnbeta(alpha, beta) - (alpha - 1.0) * log(value) - (beta - 1.0) * log1p(-value);
}

double mas_gamma_nll(double value, double shape, double rate)
{
    if (!(value > 0.0)) {
        return INFINITY;
    }
    return gsl_sf_lngamma(shape) - shape * log(rate * value) + log(value) + rate * value;
}

double mas_uniform_nll(double value, double lower, double upper)
{
    return value >= lower && value <= upper ? log(upper - lower) : INFINITY;
}

bool mas_factorise_covariance(double *covariance, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            double below = covariance[i * count + j];
            if (!(fabs(below - covariance[j * count + i]) <= 1e-9 * fabs(below))) {
                return false;
            }
        }
    }
    mas_gsl_never_abort();
    gsl_matrix_view matrix = gsl_matrix_view_array(covariance, count, count);
    return gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS;
}

/* With covariance L L', the entries of L^-1 (value - mean) are independent standard normals. */
double mas_multivariate_normal_nll(double *difference, const double *factor, size_t count)
{
    gsl_matrix_const_view lower = gsl_matrix_const_view_array(factor, count, count);
    gsl_vector_view z = gsl_vector_view_array(difference, count);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, &lower.matrix, &z.vector);
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        total += log(factor[i * count + i]) + 0.5 * difference[i] * difference[i] +
                 mas_normal_constant();
    }
    return total;
}
