/* Checks of a fitted model that work by fitting it again (SDD 3.2.4.4.4, 5.1.6.8 to 5.1.6.10,
 * 5.2.2.3). This is `masref diagnose`; docs/diagnose.md defines each. A result that does not exist
 * is NaN. No result depends on the number of threads. */
#ifndef MASREF_MODEL_CHECKS_H
#define MASREF_MODEL_CHECKS_H

#include "masref/fit.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_JITTER,
    MAS_PROFILE,
    MAS_RETROSPECTIVE,
    MAS_PRODUCTION_MODEL,
    MAS_CROSS_VALIDATION,
    MAS_REWEIGHTING,
    MAS_SELF_TEST,
    MAS_MODEL_CHECKS
} mas_model_check;

/* Like "cross_validation". */
const char *mas_model_check_name(mas_model_check check);

/* Zeroed, it makes every check that suits the case. A count or a size of 0 takes its default. */
typedef struct {
    bool wanted[MAS_MODEL_CHECKS];
    uint64_t seed;
    size_t jitters, peels, replicates;
    double jitter_sd;
    const char *profiled; /* a free parameter's name, or the path of a single fixed value */
    const double *profile_values;
    size_t profile_count;
    const char *const *targets; /* the components that cross-validation predicts */
    size_t target_count;
    bool log_errors;         /* it scores differences of logs */
    bool mcallister_ianelli; /* in place of Francis's weights */
    bool new_deviations;     /* the self-test draws the free recruitment deviations */
    mas_progress progress;
} mas_model_check_options;

typedef enum {
    MAS_TREND_SPAWNING_BIOMASS, /* of females */
    MAS_TREND_RECRUITS,
    MAS_TREND_HARVEST_RATE,
    MAS_TREND_KINDS
} mas_trend_kind;

/* A quantity by year, which every fit gives. */
typedef struct {
    mas_trend_kind kind;
    const char *quantity;
    const char *population, *area; /* NULL for the total over it */
    mas_cell at;
    double rho; /* Mohn's, if every peel converged */
} mas_trend;

/* One fit. Unless it `converged`, its numbers are only where the search stopped, or NaN. */
typedef struct {
    const char *label; /* like "peel 2" */
    bool converged;
    char failure[MAS_MESSAGE_SIZE];
    char warning[MAS_MESSAGE_SIZE]; /* its first that the full fit did not give; else "" */
    double objective;
    double *parts; /* of the objective, in the order of `part_names` */

    /* Its estimates: each free parameter's value, then [trend][year]; see mas_trend_values. */
    double *estimates;

    /* In the self-test: each estimate's true value, and 1 or 0 as its 95% interval holds that. */
    double *truth, *covered;

    double setting;      /* the profiled value, or the year that is left out or ends a peel */
    double score;        /* of the year left out: the mean squared error */
    double log_density;  /* of that year's targets */
    double *multipliers; /* of each part's sample sizes, when reweighting */
} mas_refit;

/* An observation, with what the full fit and a refit predict for it. */
typedef struct {
    const mas_row *row;
    size_t part, year;
    double fitted, refitted;
} mas_prediction;

typedef struct {
    bool made;
    const char *unsuited; /* why it was passed over; else NULL */
    mas_refit *refits;
    size_t count, failed;
    mas_prediction *predictions; /* of the production model and of cross-validation */
    size_t prediction_count;
} mas_refits;

/* Of one estimate, over the self-test's replicates that converged. */
typedef struct {
    double bias, bias_se; /* the mean error, and its Monte Carlo standard error */
    double median_relative_error, coverage;
} mas_recovery;

/* Start with `mas_model_checks checks = {0};`. */
typedef struct {
    mas_model_check_options options; /* with the defaults filled in */
    mas_estimation *estimation;
    mas_problem *problem; /* its case is the fitted one */
    mas_fit_result fit;
    const char **part_names;
    mas_trend *trends; /* the first MAS_TREND_KINDS are those of the whole system */
    size_t part_count, trend_count, year_count, estimate_count;
    mas_refit base;
    double *standard_errors; /* of its estimates */
    mas_refits of[MAS_MODEL_CHECKS];

    size_t same_starts, worse_starts, better_starts; /* jittered ones, by the minimum reached */
    const mas_refit *better; /* the jitter or profile most below the fit; else NULL */
    size_t profiled;         /* its position, or estimation->count if it is not free */
    double profile_lower, profile_upper;
    bool *targets; /* by part */
    double cv_score;
    bool weights_settled;
    mas_observations reweighted; /* the observations with the settled sample sizes */
    mas_recovery *recovery;      /* by estimate */
    mas_pool pool;
} mas_model_checks;

static inline size_t mas_trend_offset(const mas_model_checks *checks, size_t trend)
{
    return checks->estimation->count + trend * checks->year_count;
}

static inline double *mas_trend_values(const mas_model_checks *checks, const mas_refit *refit,
                                       size_t trend)
{
    return &refit->estimates[mas_trend_offset(checks, trend)];
}

/* Fits the case, then makes the checks. MAS_FAILED_CHECK, with whole results, if any fit failed, a
 * lower minimum was found or the weights did not settle. The case, the observations and the
 * options' texts must outlive the results. Free those whatever the status. */
mas_status mas_model_checks_make(const mas_case *model, mas_observations *observations,
                                 const mas_model_check_options *options, mas_model_checks *checks,
                                 mas_messages *messages);

/* A part of the objective at a point of the profile, less its lowest value at any; with `part` =
 * part_count, the whole objective. */
double mas_profile_rise(const mas_model_checks *checks, const mas_refit *point, size_t part);

mas_status mas_model_checks_table(const mas_model_checks *checks, mas_table *table,
                                  mas_messages *messages);

void mas_model_checks_free(mas_model_checks *checks);

#ifdef __cplusplus
}
#endif

#endif
