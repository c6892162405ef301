/* One Markov chain. It moves along the columns of the Cholesky factor of its covariance, so that
 * the target looks like independent normals of unit variance and one step length suits them all. */
#ifndef MASREF_INFERENCE_CHAIN_H
#define MASREF_INFERENCE_CHAIN_H

#include <stdbool.h>

#include "masref/pool.h"
#include "masref/random.h"
#include "masref/samplers.h"

/* A step length, and what tunes it. */
typedef struct {
    double length;
    double count, shortfall, log_origin, log_mean;
} mas_stride;

typedef struct {
    const mas_target *target;
    size_t number, dimension;
    gsl_rng *generator;
    double *point, log_density;
    double *factor;      /* lower triangular, row by row */
    mas_stride *strides; /* Gibbs has one for each direction; the others use the first */
    bool tuning;
    double *trial, *noise; /* room for a point each */
    struct mas_nuts_work *nuts;
    mas_chain_record record;
    mas_pool pool;
} mas_chain;

/* moves.c */

/* Minus infinity outside the support. */
double mas_chain_density(const mas_chain *chain, const double *point);

/* `to` = `from` + `length` times the factor times `direction`. `to` may be `from`. */
void mas_chain_move(const mas_chain *chain, const double *from, double length,
                    const double *direction, double *to);

/* The same along one column of the factor. */
void mas_chain_move_along(const mas_chain *chain, const double *from, double length, size_t column,
                          double *to);

void mas_chain_draw_noise(const mas_chain *chain, double *noise);

/* One iteration each, which returns its mean probability of acceptance. */
double mas_metropolis_iteration(mas_chain *chain);
double mas_gibbs_iteration(mas_chain *chain);

/* nuts.c */
void mas_nuts_allocate(mas_chain *chain);
double mas_nuts_iteration(mas_chain *chain);

/* tuning.c */
mas_stride mas_stride_start(double length);
void mas_tune_by_small_steps(mas_stride *stride, double shortfall);
void mas_tune_by_dual_averaging(mas_stride *stride, double shortfall);

/* Ends a stretch of tuning at the mean of its lengths, and begins the next from there. */
void mas_stride_settle(mas_stride *stride);

/* Improves the factor from some of the chain's own points. False when out of memory. */
bool mas_tune_factor(mas_chain *chain, const double *points, size_t count);

#endif
