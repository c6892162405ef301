/* Information criteria (SDD 5.2.3.2). Smaller is better. */
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "masref/ensemble.h"

/* SDD 5.2.3.2. The first term is the deviance, eq. 93. */
double mas_aic(double log_likelihood, double parameters)
{
    return -2.0 * log_likelihood + 2.0 * parameters;
}

double mas_aicc(double log_likelihood, double parameters, double n)
{
    if (!(n > parameters + 1.0)) {
        return NAN;
    }
    return mas_aic(log_likelihood, parameters) +
           2.0 * parameters * (parameters + 1.0) / (n - parameters - 1.0);
}

double mas_bic(double log_likelihood, double parameters, double n)
{
    return -2.0 * log_likelihood + parameters * log(n);
}

/* SDD eq. 97 to 99. */
mas_criterion mas_dic(const double *deviances, size_t draws, double deviance_at_mean)
{
    double mean = gsl_stats_mean(deviances, 1, draws);
    return (mas_criterion){2.0 * mean - deviance_at_mean, mean - deviance_at_mean};
}

/* -2 (the log of each observation's mean density, less the variance of its log), summed. */
mas_criterion mas_waic(const double *log_likelihood, size_t draws, size_t observations)
{
    double log_density = 0.0;
    double penalty = 0.0;
    for (size_t i = 0; i < observations; i++) {
        double largest = gsl_stats_max(&log_likelihood[i], observations, draws);
        double total = 0.0;
        for (size_t draw = 0; draw < draws; draw++) {
            total += exp(log_likelihood[draw * observations + i] - largest);
        }
        log_density += largest + log(total / (double)draws);
        penalty += gsl_stats_variance(&log_likelihood[i], observations, draws);
    }
    return (mas_criterion){-2.0 * (log_density - penalty), penalty};
}
