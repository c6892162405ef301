/* Each parameter's and result's draws, summed up. */
#include <math.h>
#include <string.h>

#include "fitting/sampling/sampling.h"
#include "masref/statistics.h"

const double mas_largest_scale_reduction = 1.05;
const double mas_least_effective_size = 100.0;

static void describe(mas_marginal *marginal, size_t count, double *scratch)
{
    static const double shares[MAS_PERCENTILES] = {0.025, 0.25, 0.5, 0.75, 0.975};
    memcpy(scratch, marginal->values, count * sizeof *scratch);
    mas_description all = mas_describe(scratch, count);
    marginal->mean = all.mean;
    marginal->sd = all.sd;
    for (size_t i = 0; i < MAS_PERCENTILES; i++) {
        marginal->percentiles[i] = mas_percentile(&all, shares[i]);
    }
}

/* Halves also show a drift that all the chains share, and serve a single chain. */
static double split_reduction(const mas_chains *chains, double *scratch)
{
    size_t half = chains->length / 2;
    for (size_t i = 0; i < chains->count; i++) {
        memcpy(&scratch[2 * i * half], &chains->values[i * chains->length],
               2 * half * sizeof *scratch);
    }
    return mas_gelman_rubin(&(mas_chains){scratch, 2 * chains->count, half}).estimate;
}

static void measure_convergence(mas_marginal *marginal, const mas_chain_options *options,
                                double *scratch)
{
    mas_chains chains = {marginal->values, options->chains, options->draws};
    marginal->effective_size = fmax(0.0, mas_effective_size(&chains)); /* NaN if they overflow */
    marginal->monte_carlo_error = mas_monte_carlo_error(&chains);
    marginal->reduction = mas_gelman_rubin(&chains);
    marginal->split_reduction = split_reduction(&chains, scratch);
    marginal->largest_reduction = fmax(marginal->reduction.estimate, marginal->split_reduction);
    marginal->geweke = NAN;
    for (size_t i = 0; i < chains.count; i++) {
        const double *chain = &chains.values[i * chains.length];
        double z = mas_geweke(chain, chains.length, 0.1, 0.5);
        if (isnan(marginal->geweke) || fabs(z) > fabs(marginal->geweke)) {
            marginal->geweke = z;
        }
        marginal->stationary += mas_heidelberger_welch(chain, chains.length).stationary;
    }
    marginal->converged = marginal->effective_size >= mas_least_effective_size &&
                          marginal->largest_reduction <= mas_largest_scale_reduction;
}

mas_status mas_summarise_draws(mas_sampling *sampling, mas_messages *messages)
{
    double *scratch = mas_pool_doubles(&sampling->pool, sampling->draws.count);
    if (scratch == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < sampling->marginal_count; i++) {
        mas_marginal *marginal = &sampling->marginals[i];
        describe(marginal, sampling->draws.count, scratch);
        if (sampling->options.method == MAS_BY_CHAINS) {
            measure_convergence(marginal, &sampling->options.chains, scratch);
        }
    }
    return MAS_OK;
}

const mas_marginal *mas_worst_marginal(const mas_sampling *sampling)
{
    const mas_marginal *worst = sampling->marginals;
    for (const mas_marginal *other = worst; other < sampling->marginals + sampling->draws.width;
         other++) {
        if (other->converged == worst->converged ? other->effective_size < worst->effective_size
                                                 : worst->converged) {
            worst = other;
        }
    }
    return worst;
}
