/* What the files of a forecast share. Years here count from the forecast's first. */
#ifndef MASREF_MANAGEMENT_FORECAST_H
#define MASREF_MANAGEMENT_FORECAST_H

#include <gsl/gsl_rng.h>

#include "masref/forecast.h"
#include "masref/projection.h"

typedef enum {
    MAS_F_LIMIT,
    MAS_F_TARGET,
    MAS_HARVEST_RATE_LIMIT,
    MAS_HARVEST_RATE_TARGET,
    MAS_BIOMASS_LIMIT,
    MAS_BIOMASS_TARGET,
    MAS_THRESHOLDS
} mas_threshold_kind;

typedef struct {
    mas_forecast_measure measure;
    double value; /* NaN if there is none */
} mas_threshold;

typedef struct mas_forecast_member {
    mas_forecast_model given; /* with the weights scaled to sum to 1 */
    mas_projection *history;
    mas_threshold *thresholds; /* [scope][kind] */
    double point_f;            /* of its `f_reference`; NaN without one */
} mas_forecast_member;

/* The fishing after the interim years. */
typedef struct {
    size_t years; /* to run, with the interim ones */
    enum {
        MAS_POLICY_BLOCK,
        MAS_POLICY_F,
        MAS_POLICY_CATCH
    } kind;
    mas_yearly amounts;   /* from the first year after the interim */
    bool ends_at_f_limit; /* the last year has exactly that F, or a moderate one if there is none */
    const char *stage;    /* for progress */
} mas_policy;

/* forecast_replicate.c: one thread's means to run a member's replicates. */
typedef struct {
    const mas_forecast *forecast;
    const mas_forecast_member *member;
    const mas_policy *policy;
    mas_projection *projection;
    mas_case *drawn; /* holds the present draw; NULL without draws */
    size_t draw;     /* which that is, from 1 */
    gsl_rng *generator;
    double *sigma, *recruits; /* [place], [group] */
    mas_year_totals *before;  /* [scope] */
    mas_pool pool;
} mas_replicator;

/* Close it whatever the status. */
mas_status mas_replicator_open(mas_replicator *replicator, const mas_forecast *forecast,
                               const mas_forecast_member *member, const mas_policy *policy,
                               mas_messages *messages);
void mas_replicator_close(mas_replicator *replicator);
mas_status mas_replicate_forecast(mas_replicator *replicator, size_t replicate,
                                  mas_year_outcome *years, mas_messages *messages);

/* forecast_fishing.c: sets a prepared year's fishing, and its shortfall. */
mas_status mas_forecast_fish(mas_replicator *replicator, size_t year, mas_year_outcome *outcome,
                             mas_messages *messages);

/* forecast_simulate.c */

/* NULL if the pool failed. */
mas_year_outcome *mas_year_outcomes(const mas_case *model, size_t count, mas_pool *pool);

static inline size_t mas_sample_count(const mas_forecast *forecast)
{
    return forecast->member_count * forecast->options.replicates;
}

static inline const mas_forecast_member *mas_member_of(const mas_forecast *forecast, size_t sample)
{
    return &forecast->members[sample / forecast->options.replicates];
}

/* Runs every sample, and shows each to `visit` in order, one at a time. A replicate has the same
 * random numbers under every policy and in every member. */
mas_status mas_forecast_simulate(const mas_forecast *forecast, const mas_policy *policy,
                                 mas_sample_visitor *visit, void *context, mas_messages *messages);

/* forecast_summaries.c */

/* The two differ only where exactly that share of the weight lies below a gap between values. */
typedef struct {
    double lower; /* the least x with P(X <= x) >= share */
    double upper; /* the largest x with P(X < x) <= share */
} mas_quantile;

/* Sorts values by sample, and fills `weights` to match. */
void mas_sort_samples(const mas_forecast *forecast, double *values, double *weights);
mas_quantile mas_sorted_quantile(const mas_forecast *forecast, const double *values,
                                 const double *weights, double share);

typedef struct mas_summaries mas_summaries;
mas_status mas_summaries_open(const mas_forecast *forecast, mas_summaries **summaries,
                              mas_pool *pool, mas_messages *messages);
void mas_summaries_add(mas_summaries *summaries, size_t sample, const mas_year_outcome *years);
void mas_summaries_write(mas_summaries *summaries, mas_table *table);
void mas_write_sample(const mas_summaries *summaries, size_t sample, const mas_year_outcome *years,
                      mas_table *table);

/* forecast_risk.c */
mas_status mas_find_thresholds(mas_forecast *forecast, mas_forecast_member *member,
                               mas_messages *messages);
bool mas_all_have_threshold(const mas_forecast *forecast, size_t scope, mas_threshold_kind kind);

/* A year's value over the member's threshold. */
double mas_over_threshold(const mas_forecast_member *member, const mas_year_outcome *year,
                          size_t scope, mas_threshold_kind kind);

typedef struct {
    const mas_forecast *forecast;
    double *weights; /* [event][scope][year, and then any year] */
} mas_risk_tally;

mas_risk_tally mas_risk_tally_open(const mas_forecast *forecast, mas_pool *pool);
mas_sample_visitor mas_risk_tally_add;

/* Writes the probabilities, and empties the tally. */
void mas_risk_tally_write(mas_risk_tally *tally, const char *item, mas_table *table);

/* forecast_advice.c and forecast_msy.c */
bool mas_seeks_advice(const mas_forecast_options *options);
mas_status mas_check_advice(const mas_forecast *forecast, mas_messages *messages);
mas_status mas_write_advice(const mas_forecast *forecast, mas_table *table, mas_messages *messages);
mas_status mas_write_stochastic_msy(const mas_forecast *forecast, mas_table *table,
                                    mas_messages *messages);

/* forecast.c: a scope's key in a year, which may be before the first. */
mas_key mas_year_key(const mas_forecast *forecast, size_t scope, long year,
                     char label[MAS_LABEL_SIZE]);

#endif
