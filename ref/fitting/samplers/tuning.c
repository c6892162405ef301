/* What a chain learns in its warm-up: how far to step, and the target's covariance. */
#include <gsl/gsl_blas.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "fitting/samplers/chain.h"
#include "masref/chain_statistics.h"
#include "masref/densities.h"

mas_stride mas_stride_start(double length)
{
    return (mas_stride){.length = length, .log_origin = log(length), .log_mean = log(length)};
}

/* The mean forgets the early lengths. */
static void set_length(mas_stride *stride, double log_length)
{
    stride->length = exp(log_length);
    stride->log_mean += (log_length - stride->log_mean) / pow(stride->count, 0.75);
}

/* Robbins and Monro's rule. `shortfall` is the acceptance wanted less that found. */
void mas_tune_by_small_steps(mas_stride *stride, double shortfall)
{
    stride->count++;
    set_length(stride, log(stride->length) - 2.0 * shortfall / pow(stride->count, 0.6));
}

/* Hoffman and Gelman's rule, with gamma 0.05 and t0 10. */
void mas_tune_by_dual_averaging(mas_stride *stride, double shortfall)
{
    stride->count++;
    stride->shortfall += (shortfall - stride->shortfall) / (stride->count + 10.0);
    set_length(stride, stride->log_origin - sqrt(stride->count) / 0.05 * stride->shortfall);
}

void mas_stride_settle(mas_stride *stride)
{
    *stride = mas_stride_start(exp(stride->log_mean));
}

/* James and Stein's share to keep of some estimates whose squares sum to `squares`, where noise
 * alone would give `noise`. */
static double share_to_keep(double squares, double noise)
{
    return squares > noise ? 1.0 - noise / squares : 0.0;
}

/* Of `series`, [direction][point], shrunk towards a multiple of the identity: a good first guess is
 * then not spoilt by few points in many directions. False if the chain has not moved. */
static bool shrunk_covariance(const double *series, size_t n, size_t count, double *log_sd,
                              double *covariance)
{
    double effective = mas_effective_size(&(mas_chains){series, n, count}) / (double)n;
    effective = fmin(effective, (double)count / 2.0);
    double squares = 0.0;
    for (size_t i = 0; i < n; i++) {
        log_sd[i] = log(gsl_stats_sd(&series[i * count], 1, count));
        for (size_t j = 0; j < i; j++) {
            double correlation = covariance[i * n + j] =
                gsl_stats_correlation(&series[i * count], 1, &series[j * count], 1, count);
            squares += correlation * correlation;
        }
    }
    double level = gsl_stats_mean(log_sd, 1, n);
    double pairs = (double)n * (double)(n - 1) / 2.0;
    double of_correlation = share_to_keep(squares, pairs / effective);
    double of_sd = share_to_keep(gsl_stats_tss(log_sd, 1, n), (double)n / (2.0 * effective));
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            covariance[j * n + i] = covariance[i * n + j] =
                (i == j ? 1.0 : of_correlation * covariance[i * n + j]) *
                exp(2.0 * level + of_sd * (log_sd[i] + log_sd[j] - 2.0 * level));
        }
    }
    return isfinite(level) && effective > 0.0;
}

bool mas_tune_factor(mas_chain *chain, const double *points, size_t count)
{
    size_t n = chain->dimension;
    mas_pool pool = {0};
    double *series = mas_pool_doubles(&pool, n * count);
    double *change = mas_pool_doubles(&pool, n * n);
    bool whole = !pool.failed;
    if (whole) {
        gsl_matrix_view factor = gsl_matrix_view_array(chain->factor, n, n);
        gsl_matrix_view along = gsl_matrix_view_array(series, n, count);
        gsl_matrix_const_view given = gsl_matrix_const_view_array(points, count, n);
        gsl_matrix_transpose_memcpy(&along.matrix, &given.matrix);
        gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1.0, &factor.matrix,
                       &along.matrix);
        if (shrunk_covariance(series, n, count, chain->noise, change) &&
            mas_factorise_covariance(change, n)) {
            gsl_matrix_view by = gsl_matrix_view_array(change, n, n);
            gsl_blas_dtrmm(CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, 1.0, &by.matrix,
                           &factor.matrix);
        }
    }
    mas_pool_free(&pool);
    return whole;
}
