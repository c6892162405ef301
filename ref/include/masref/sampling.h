/* The uncertainty of a case's free parameters, by drawing them (SDD 5.1.5.2 to 5.1.5.4). */
#ifndef MASREF_SAMPLING_H
#define MASREF_SAMPLING_H

#include "masref/chain_statistics.h"
#include "masref/draws.h"
#include "masref/ensemble.h"
#include "masref/fit.h"
#include "masref/samplers.h"
#include "masref/shards.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_BY_NORMAL_DRAWS,
    MAS_BY_PARAMETRIC_BOOTSTRAP,
    MAS_BY_RESIDUAL_BOOTSTRAP,
    MAS_BY_CHAINS
} mas_sampling_method;

enum {
    MAS_FEWEST_DRAWS = 10
};

typedef struct {
    mas_sampling_method method;
    mas_chain_options chains;     /* the other methods use only its draws, seed and progress */
    bool without_jacobian;        /* chains take the objective as the density of x, not of values */
    const mas_sharding *sharding; /* for the bootstraps; may be NULL */
} mas_sampling_options;

enum {
    MAS_P2_5,
    MAS_P25,
    MAS_P50,
    MAS_P75,
    MAS_P97_5,
    MAS_PERCENTILES
};

/* Chains have converged if every parameter's scale reductions are at most the first and its
 * effective size at least the second. */
extern const double mas_largest_scale_reduction, mas_least_effective_size;

/* A free parameter or a result of the model, over the draws. */
typedef struct {
    const char *name; /* the parameter's, or the result's quantity */
    mas_cell at;      /* a result's cell along `axes`; it is summed over its other axes */
    unsigned axes;

    double *values;  /* by draw */
    double estimate; /* at the minimum of the objective */
    double mean, sd, percentiles[MAS_PERCENTILES];

    /* The rest is for chains. */
    double effective_size, monte_carlo_error;
    mas_scale_reduction reduction;
    double split_reduction;   /* with each half of a chain taken as a chain */
    double largest_reduction; /* of those two */
    double geweke;            /* the chains' z that is farthest from 0 */
    size_t stationary;        /* chains that pass Heidelberger and Welch's test */
    bool converged;
} mas_marginal;

/* Start with `mas_sampling sampling = {0};`. */
typedef struct {
    mas_sampling_options options;
    const mas_case *model; /* the problem's, which must outlive this */
    bool whole;            /* false after one shard, which fills nothing below */
    bool trusted;          /* it passed its checks */
    mas_fit_result fit;
    mas_draws draws;

    /* The free parameters in order; then spawning biomass, recruits and F, as series over years. */
    mas_marginal *marginals;
    size_t marginal_count;

    size_t redrawn;            /* normal draws that were out of bounds, or impossible */
    mas_replicates refits;     /* of a bootstrap; one that failed has a note */
    size_t failed;             /* how many did */
    mas_chain_record *records; /* by chain */
    mas_criterion dic, waic;   /* NaN unless from chains, with observations */
    mas_table facts;           /* of the objective at the minimum */
    mas_pool pool;
} mas_sampling;

/* Fits, draws and summarises. MAS_FAILED_CHECK, with everything filled, if the chains have not
 * converged or too many refits failed. Free the sampling whatever the status. */
mas_status mas_sample_parameters(mas_problem *problem, const mas_sampling_options *options,
                                 mas_sampling *sampling, mas_messages *messages);
void mas_sampling_free(mas_sampling *sampling);

/* The parameter whose draws are worth the least; one that has not converged, if any. */
const mas_marginal *mas_worst_marginal(const mas_sampling *sampling);

mas_status mas_sampling_table(const mas_sampling *sampling, mas_table *table,
                              mas_messages *messages);

/* Replaces the observations' values by the run's predictions plus residuals drawn, with
 * replacement, from the same component. The objective must have been evaluated. */
mas_status mas_resample_residuals(mas_objective *objective, gsl_rng *generator,
                                  mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
