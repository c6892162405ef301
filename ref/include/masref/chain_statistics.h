/* Convergence diagnostics for Markov chains (SDD 3.2.4.4.4.1), defined as R's coda defines them. */
#ifndef MASREF_CHAIN_STATISTICS_H
#define MASREF_CHAIN_STATISTICS_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The draws of one quantity: `count` chains of `length` each, one after another. */
typedef struct {
    const double *values;
    size_t count, length;
} mas_chains;

/* `length` times the variance of a chain's mean. 0 for a constant or a straight line. */
double mas_spectrum_at_zero(const double *chain, size_t length);

/* The number of independent draws that would give the mean as well; the sum over chains. */
double mas_effective_size(const mas_chains *chains);

/* The standard error of the mean of all the draws. */
double mas_monte_carlo_error(const mas_chains *chains);

/* The z of the difference between the means of a chain's `first` and `last` shares. */
double mas_geweke(const double *chain, size_t length, double first, double last);

typedef struct {
    double estimate, upper; /* `upper` ends a 95% interval */
} mas_scale_reduction;

/* From every draw: nothing is dropped as warm-up. NaN for one chain. */
mas_scale_reduction mas_gelman_rubin(const mas_chains *chains);

typedef struct {
    bool stationary;         /* at the 5% level, from `start` on */
    size_t start;            /* counted from 1 */
    double p_value;          /* of the last test made */
    double mean, half_width; /* from `start` on, of a 95% interval; NaN unless stationary */
} mas_stationarity;

mas_stationarity mas_heidelberger_welch(const double *chain, size_t length);

#ifdef __cplusplus
}
#endif

#endif
