/* Markov chain Monte Carlo over any log density (SDD 5.1.5.4). */
#ifndef MASREF_SAMPLERS_H
#define MASREF_SAMPLERS_H

#include <stdint.h>

#include "masref/progress.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_METROPOLIS, /* Metropolis-Hastings, with a normal step in all directions at once */
    MAS_GIBBS,      /* Metropolis-within-Gibbs: an iteration steps in each direction in turn */
    MAS_NUTS        /* the No-U-Turn sampler */
} mas_sampler;

typedef struct {
    size_t dimension;

    /* Up to a constant; not finite outside the support. Chains call it from their own threads. */
    double (*log_density)(void *context, size_t chain, const double *point);
    void *context;

    /* A first guess: a point of the support, and a covariance, or NULL for the identity. */
    const double *centre, *covariance;
} mas_target;

typedef struct {
    mas_sampler sampler;
    size_t chains;
    size_t warmup, draws; /* of each chain; those of the warm-up tune it, and are dropped */
    size_t thin;          /* iterations from one draw to the next */
    uint64_t seed;
    mas_progress progress;
} mas_chain_options;

/* What a chain did after its warm-up. */
typedef struct {
    double acceptance; /* the mean probability */
    double step;       /* in standard deviations; for Gibbs, the mean over the directions */
    size_t divergent;  /* NUTS iterations that lost their energy, or left the support */
    size_t cut_short;  /* those that had not turned after 1023 steps */
} mas_chain_record;

/* Runs the chains in parallel, each on its own random stream. `points` gets
 * [chain][draw][dimension], and `records` one for each chain. */
mas_status mas_run_chains(const mas_target *target, const mas_chain_options *options,
                          double *points, mas_chain_record *records, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
