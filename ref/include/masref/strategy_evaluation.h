/* Management strategy evaluation in a closed loop (SDD 3.2.4.4.7, 5.4; docs/mse.md).
 *
 *     mas_evaluation_run(study, &options, &replicates, messages);
 *     if (replicates.whole) {
 *         mas_evaluation_summarise(study, &replicates, &evaluation, messages);
 *         mas_evaluation_table(&evaluation, &table);
 *     }
 */
#ifndef MASREF_STRATEGY_EVALUATION_H
#define MASREF_STRATEGY_EVALUATION_H

#include "masref/progress.h"
#include "masref/shards.h"
#include "masref/study.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An assessment by another program. `wanted` has the rows of a result table that are needed; it
 * sets their values, or returns false with the reason as the error. Setting `wanted->failed` as
 * well ends the study, for want of memory or disk. Several threads call it at once. The case
 * expects the observations beside it, under the name in `observations.file`. */
typedef bool mas_outside_assessment(const void *context, const mas_case *model,
                                    const mas_observations *observations, mas_table *wanted,
                                    mas_messages *messages);

typedef struct {
    mas_outside_assessment *outside; /* needed if a strategy's assessment is a command */
    const void *context;
    const mas_sharding *sharding; /* may be NULL */
    mas_progress progress;
} mas_evaluation_options;

/* A replicate holds every strategy under every operating model. An assessment that fails is
 * counted, but an operating model that does is an error. Free them whatever the status. */
mas_status mas_evaluation_run(const mas_study *study, const mas_evaluation_options *options,
                              mas_replicates *replicates, mas_messages *messages);

/* Each is one number for a replicate, over the years that are managed. */
typedef enum {
    MAS_MEAN_CATCH,
    MAS_CATCH_VARIABILITY,
    MAS_MEAN_DEPLETION,
    MAS_FINAL_DEPLETION,
    MAS_TIME_BELOW_LIMIT,
    MAS_EVER_BELOW_LIMIT,
    MAS_LOST,
    MAS_ESTIMATION_BIAS,
    MAS_ESTIMATION_ERROR,
    MAS_PERFORMANCE_MEASURES
} mas_performance_measure;

/* Over the replicates in which it exists. What cannot be known is NaN. */
typedef struct {
    double mean, se, p5, p50, p95;
    double difference, difference_se; /* from the first strategy, replicate by replicate */
} mas_performance;

/* The whole system, one population or one area. */
typedef struct {
    mas_key key;
    mas_performance measures[MAS_PERFORMANCE_MEASURES];
    mas_performance *catches, *depletions; /* [year], from the last of history on */
} mas_scope_performance;

/* One strategy under one operating model. */
typedef struct {
    const mas_operating_model *operating; /* NULL for the weighted mean over them all */
    const mas_strategy *strategy;
    mas_scope_performance *scopes; /* the whole system, then populations, then areas */
    size_t scope_count;            /* 1 for the weighted mean, which has no percentiles or years */
    size_t assessments, failures;  /* in all replicates */
    const char *first_failure;     /* NULL if there was none */
} mas_trial;

/* Start with `mas_evaluation evaluation = {0};`. The study must outlive it. */
typedef struct {
    const mas_study *study;
    mas_trial *trials; /* [operating model][strategy]; the mean comes last, if there are several */
    size_t trial_count;
    mas_pool pool;
} mas_evaluation;

mas_status mas_evaluation_summarise(const mas_study *study, const mas_replicates *replicates,
                                    mas_evaluation *evaluation, mas_messages *messages);
void mas_evaluation_free(mas_evaluation *evaluation);

static inline const char *mas_trial_model_name(const mas_trial *trial)
{
    return trial->operating != NULL ? trial->operating->name : MAS_ALL_MODELS;
}

/* Warns of failed assessments. MAS_FAILED_CHECK if all of one strategy's failed under some
 * operating model, so that it was never tried there. */
mas_status mas_evaluation_check(const mas_evaluation *evaluation, mas_messages *messages);

/* `item` is STRATEGY/MODEL/STATISTIC. */
void mas_evaluation_table(const mas_evaluation *evaluation, mas_table *table);

/* Each replicate's yearly values; `item` is STRATEGY/MODEL/REPLICATE. */
mas_status mas_evaluation_replicate_table(const mas_study *study, const mas_replicates *replicates,
                                          mas_table *table, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
