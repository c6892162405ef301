/* Moving a chain, and the two samplers that walk at random (SDD 5.1.5.4.1, 5.1.5.4.2). */
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "fitting/samplers/chain.h"

double mas_chain_density(const mas_chain *chain, const double *point)
{
    double value = chain->target->log_density(chain->target->context, chain->number, point);
    return isfinite(value) ? value : -INFINITY;
}

void mas_chain_move(const mas_chain *chain, const double *from, double length,
                    const double *direction, double *to)
{
    for (size_t row = 0; row < chain->dimension; row++) {
        double total = 0.0;
        for (size_t column = 0; column <= row; column++) {
            total += chain->factor[row * chain->dimension + column] * direction[column];
        }
        to[row] = from[row] + length * total;
    }
}

void mas_chain_move_along(const mas_chain *chain, const double *from, double length, size_t column,
                          double *to)
{
    for (size_t row = 0; row < chain->dimension; row++) {
        to[row] = from[row] + length * chain->factor[row * chain->dimension + column];
    }
}

void mas_chain_draw_noise(const mas_chain *chain, double *noise)
{
    for (size_t i = 0; i < chain->dimension; i++) {
        noise[i] = gsl_ran_ugaussian(chain->generator);
    }
}

/* Takes the chain to its trial point with probability min(1, the ratio of the densities): the
 * proposals are symmetric, so Hastings's factor is 1. */
static double try_trial(mas_chain *chain, mas_stride *stride, double directions)
{
    double log_density = mas_chain_density(chain, chain->trial);
    double acceptance = fmin(1.0, exp(log_density - chain->log_density));
    if (gsl_rng_uniform(chain->generator) < acceptance) {
        memcpy(chain->point, chain->trial, chain->dimension * sizeof *chain->point);
        chain->log_density = log_density;
    }
    if (chain->tuning) {
        /* The best rate for a normal target falls from 0.44 in one direction to 0.234 in many. */
        mas_tune_by_small_steps(stride, 0.234 + 0.206 / directions - acceptance);
    }
    return acceptance;
}

/* SDD 5.1.5.4.1. */
double mas_metropolis_iteration(mas_chain *chain)
{
    mas_chain_draw_noise(chain, chain->noise);
    mas_chain_move(chain, chain->point, chain->strides->length, chain->noise, chain->trial);
    return try_trial(chain, chain->strides, (double)chain->dimension);
}

/* SDD 5.1.5.4.2. */
double mas_gibbs_iteration(mas_chain *chain)
{
    double total = 0.0;
    for (size_t column = 0; column < chain->dimension; column++) {
        mas_stride *stride = &chain->strides[column];
        mas_chain_move_along(chain, chain->point,
                             gsl_ran_gaussian(chain->generator, stride->length), column,
                             chain->trial);
        total += try_trial(chain, stride, 1.0);
    }
    return total / (double)chain->dimension;
}
