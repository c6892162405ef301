/* Criteria, weights and averages over models (SDD 5.2, 5.3.1). */
#ifndef MASREF_ENSEMBLE_H
#define MASREF_ENSEMBLE_H

#include "masref/pool.h"
#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

double mas_aic(double log_likelihood, double parameters);
double mas_aicc(double log_likelihood, double parameters, double n); /* NaN unless n > k + 1 */
double mas_bic(double log_likelihood, double parameters, double n);

typedef struct {
    double value, effective_parameters;
} mas_criterion;

mas_criterion mas_dic(const double *deviances, size_t draws, double deviance_at_mean);

/* `log_likelihood` is [draw][observation]. */
mas_criterion mas_waic(const double *log_likelihood, size_t draws, size_t observations);

/* `prior` may be NULL. Models more than `cutoff` behind the best get 0; NaN is no cut-off. */
void mas_information_weights(const double *criterion, const double *prior, size_t models,
                             double cutoff, double *weights);

/* In proportion to 1 over a variance or a cross-validation score. */
void mas_inverse_weights(const double *scores, size_t models, double *weights);

/* `log_density` is [observation][model], each predicted without that observation. */
mas_status mas_stacking_weights(const double *log_density, size_t observations, size_t models,
                                double *weights, mas_messages *messages);

/* The first of two forecasts' weight. */
double mas_bates_granger_weight(double first_variance, double second_variance, double covariance);

/* The weights of least variance; they can be negative. */
mas_status mas_covariance_weights(const double *covariance, size_t models, double *weights,
                                  mas_messages *messages);

typedef struct {
    double mean, variance, variance_revised;
} mas_average;

mas_average mas_model_average(const double *weights, const double *estimates,
                              const double *variances, size_t models);
double mas_combined_variance(const double *weights, const double *covariance, size_t models);

/* These sort `values`. A share `trim`, below 0.5, is dropped from each end. */
double mas_median(double *values, size_t count);
double mas_trimmed_mean(double *values, size_t count, double trim);

/* A whole ensemble */

/* What may be known of a model. */
typedef enum {
    MAS_FACT_LOG_LIKELIHOOD,
    MAS_FACT_PARAMETERS,
    MAS_FACT_OBSERVATIONS,
    MAS_FACT_AIC,
    MAS_FACT_AICC,
    MAS_FACT_BIC,
    MAS_FACT_DIC,
    MAS_FACT_WAIC,
    MAS_FACT_CV_SCORE,
    MAS_FACT_LOG_MARGINAL,
    MAS_FACT_PRIOR,
    MAS_FACT_ESTIMATE,
    MAS_FACT_VARIANCE,
    MAS_FACTS
} mas_fact;

/* As a column of a table of models, or a quantity of a result file. */
const char *mas_fact_name(mas_fact fact);

/* Start with `mas_ensemble ensemble = {0};`. */
typedef struct {
    size_t count;
    const char **names;
    const char **data;        /* what each was fitted to; "" if unknown */
    double *facts[MAS_FACTS]; /* by model; NaN if unknown */
    mas_table *results;       /* by model; NULL if read from a table of models */
    double *covariance;       /* of the estimates, or NULL */
    double *log_density;      /* for stacking, or NULL */
    size_t density_rows;
    mas_pool pool;
} mas_ensemble;

/* One table of models, or several result files. Free the ensemble whatever the status. */
mas_status mas_ensemble_read(const char *const *paths, size_t count, mas_ensemble *ensemble,
                             mas_messages *messages);

/* A table of models from its text, as mas_read_text gives it. It is told by its column `model`. */
bool mas_is_table_of_models(const char *text);
mas_status mas_ensemble_parse(const char *text, const char *source, mas_ensemble *ensemble,
                              mas_messages *messages);

/* Reads a CSV file with a column for each model, into [row][model]. */
mas_status mas_ensemble_read_columns(mas_ensemble *ensemble, const char *path, double **values,
                                     size_t *rows, mas_messages *messages);
void mas_ensemble_free(mas_ensemble *ensemble);

#define MAS_USUAL_TRIM 0.1

typedef struct {
    const char *weights; /* a method's name; NULL for aicc, or aic if n is unknown */
    double cutoff, trim;
} mas_ensemble_options;

/* Adds the criteria, weights and averages to a table. */
mas_status mas_ensemble_results(mas_ensemble *ensemble, const mas_ensemble_options *options,
                                mas_table *table, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
