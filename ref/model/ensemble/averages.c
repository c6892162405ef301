/* Combining the models' estimates. */
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "masref/ensemble.h"

/* SDD eq. 104 and 105. The revised variance is that of the mixture of the models. */
mas_average mas_model_average(const double *weights, const double *estimates,
                              const double *variances, size_t models)
{
    mas_average average = {0.0, 0.0, 0.0};
    double spread = 0.0;
    for (size_t model = 0; model < models; model++) {
        average.mean += weights[model] * estimates[model];
    }
    for (size_t model = 0; model < models; model++) {
        double about_mean = variances[model] + pow(estimates[model] - average.mean, 2.0);
        spread += weights[model] * sqrt(about_mean);
        average.variance_revised += weights[model] * about_mean;
    }
    average.variance = spread * spread;
    return average;
}

/* SDD eq. 106 and 109, and 5.4.3 corrected (see the errata). */
double mas_combined_variance(const double *weights, const double *covariance, size_t models)
{
    double total = 0.0;
    for (size_t m = 0; m < models; m++) {
        for (size_t n = 0; n < models; n++) {
            total += weights[m] * weights[n] * covariance[m * models + n];
        }
    }
    return total;
}

/* SDD eq. 113. */
double mas_median(double *values, size_t count)
{
    return gsl_stats_median(values, 1, count);
}

/* SDD eq. 114, dividing by the number of values that are kept (see the errata). */
double mas_trimmed_mean(double *values, size_t count, double trim)
{
    gsl_sort(values, 1, count);
    return gsl_stats_trmean_from_sorted_data(trim, values, 1, count);
}
