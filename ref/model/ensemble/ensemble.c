/* From what is known of each model to weights and averages. */
#include "masref/ensemble.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *mas_fact_name(mas_fact fact)
{
    static const char *const names[MAS_FACTS] = {"log_likelihood",
                                                 "parameter_count",
                                                 "observation_count",
                                                 "aic",
                                                 "aicc",
                                                 "bic",
                                                 "dic",
                                                 "waic",
                                                 "cv_score",
                                                 "log_marginal",
                                                 "prior",
                                                 "estimate",
                                                 "variance"};
    return names[fact];
}

void mas_ensemble_free(mas_ensemble *ensemble)
{
    for (size_t model = 0; model < ensemble->count && ensemble->results != NULL; model++) {
        mas_table_free(&ensemble->results[model]);
    }
    mas_pool_free(&ensemble->pool);
}

/* The first model that lacks a fact, or the count. */
static size_t first_without(const mas_ensemble *ensemble, mas_fact fact)
{
    size_t model = 0;
    while (model < ensemble->count && !isnan(ensemble->facts[fact][model])) {
        model++;
    }
    return model;
}

static bool all_have(const mas_ensemble *ensemble, mas_fact fact)
{
    return first_without(ensemble, fact) == ensemble->count;
}

/* A criterion is computed where it can be, and else taken as given. */
static void compute_criteria(mas_ensemble *ensemble)
{
    double *const *facts = ensemble->facts;
    for (size_t model = 0; model < ensemble->count; model++) {
        double fit = facts[MAS_FACT_LOG_LIKELIHOOD][model];
        double k = facts[MAS_FACT_PARAMETERS][model];
        double n = facts[MAS_FACT_OBSERVATIONS][model];
        const double computed[] = {mas_aic(fit, k), mas_aicc(fit, k, n), mas_bic(fit, k, n)};
        for (size_t i = 0; i < 3; i++) {
            double *criterion = &facts[MAS_FACT_AIC + i][model];
            *criterion = isnan(computed[i]) ? *criterion : computed[i];
        }
    }
}

static mas_status check_same_data(const mas_ensemble *ensemble, mas_messages *messages)
{
    const double *n = ensemble->facts[MAS_FACT_OBSERVATIONS];
    for (size_t one = 0; one < ensemble->count; one++) {
        for (size_t other = 0; other < one; other++) {
            const char *const *data = ensemble->data;
            bool named_apart =
                *data[one] != '\0' && *data[other] != '\0' && strcmp(data[one], data[other]) != 0;
            if (named_apart || fabs(n[one] - n[other]) > 0.0) {
                return mas_fail(
                    messages, MAS_BAD_INPUT,
                    "%s and %s were fitted to different data (their %s differ), so their "
                    "likelihoods cannot rank them; use --weights equal, cv_score or stacking",
                    ensemble->names[other], ensemble->names[one],
                    named_apart ? "data" : "observation counts");
            }
        }
    }
    return MAS_OK;
}

static mas_status require(const mas_ensemble *ensemble, mas_fact fact, mas_messages *messages)
{
    if (all_have(ensemble, fact)) {
        return MAS_OK;
    }
    return mas_fail(
        messages, MAS_BAD_INPUT, "%s: %s: missing%s",
        ensemble->names[first_without(ensemble, fact)], mas_fact_name(fact),
        fact >= MAS_FACT_AIC && fact <= MAS_FACT_BIC
            ? "; expected it, or log_likelihood, parameter_count and a larger observation_count"
            : "; expected it for every model");
}

static mas_status weigh_by_fact(const mas_ensemble *ensemble, mas_fact fact, double cutoff,
                                double *weights, double *scratch, mas_messages *messages)
{
    const double *values = ensemble->facts[fact];
    const double *prior = ensemble->facts[MAS_FACT_PRIOR];
    bool any_prior = false;
    for (size_t model = 0; model < ensemble->count; model++) {
        any_prior = any_prior || !isnan(prior[model]);
        scratch[model] = fact == MAS_FACT_LOG_MARGINAL ? -2.0 * values[model] : values[model];
    }
    if (require(ensemble, fact, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    if (fact == MAS_FACT_CV_SCORE || fact == MAS_FACT_VARIANCE) {
        mas_inverse_weights(values, ensemble->count, weights);
    } else if (check_same_data(ensemble, messages) != MAS_OK ||
               (any_prior && require(ensemble, MAS_FACT_PRIOR, messages) != MAS_OK)) {
        return MAS_BAD_INPUT;
    } else {
        mas_information_weights(scratch, any_prior ? prior : NULL, ensemble->count, cutoff,
                                weights);
    }
    for (size_t model = 0; model < ensemble->count; model++) {
        if (isnan(weights[model])) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: no weight follows from its %s; expected scores above 0, and a "
                            "prior above 0 for some model",
                            ensemble->names[model], mas_fact_name(fact));
        }
    }
    return MAS_OK;
}

static mas_status weigh(const mas_ensemble *ensemble, const mas_ensemble_options *options,
                        double *weights, double *scratch, mas_messages *messages)
{
    static const struct {
        const char *name;
        mas_fact fact;
    } methods[] = {{"aic", MAS_FACT_AIC},
                   {"aicc", MAS_FACT_AICC},
                   {"bic", MAS_FACT_BIC},
                   {"dic", MAS_FACT_DIC},
                   {"waic", MAS_FACT_WAIC},
                   {"cv_score", MAS_FACT_CV_SCORE},
                   {"bayesian", MAS_FACT_LOG_MARGINAL},
                   {"inverse_variance", MAS_FACT_VARIANCE}};
    const char *method = options->weights != NULL            ? options->weights
                         : all_have(ensemble, MAS_FACT_AICC) ? "aicc"
                                                             : "aic";
    for (size_t i = 0; i < sizeof methods / sizeof *methods; i++) {
        if (strcmp(method, methods[i].name) == 0) {
            return weigh_by_fact(ensemble, methods[i].fact, options->cutoff, weights, scratch,
                                 messages);
        }
    }
    if (strcmp(method, "equal") == 0) {
        for (size_t model = 0; model < ensemble->count; model++) {
            weights[model] = 1.0 / (double)ensemble->count;
        }
        return MAS_OK;
    }
    if (strcmp(method, "stacking") == 0 && ensemble->log_density != NULL) {
        return mas_stacking_weights(ensemble->log_density, ensemble->density_rows, ensemble->count,
                                    weights, messages);
    }
    if (strcmp(method, "covariance") == 0 && ensemble->covariance != NULL) {
        return mas_covariance_weights(ensemble->covariance, ensemble->count, weights, messages);
    }
    return mas_fail(
        messages, MAS_BAD_INPUT,
        "--weights: expected equal, aic, aicc, bic, dic, waic, bayesian, cv_score, "
        "inverse_variance, stacking (with --pointwise) or covariance (with --covariance), not '%s'",
        method);
}

static void add_known(mas_table *table, const char *quantity, mas_key key, double value)
{
    if (!isnan(value)) {
        mas_table_add(table, quantity, key, value);
    }
}

static void write_estimate(const mas_ensemble *ensemble, const double *weights, double trim,
                           double *scratch, mas_table *table)
{
    const double *estimates = ensemble->facts[MAS_FACT_ESTIMATE];
    size_t count = ensemble->count;
    mas_average average =
        mas_model_average(weights, estimates, ensemble->facts[MAS_FACT_VARIANCE], count);
    memcpy(scratch, estimates, count * sizeof *scratch);
    add_known(table, "mean", (mas_key){0}, average.mean);
    add_known(table, "variance", (mas_key){0}, average.variance);
    add_known(table, "variance_revised", (mas_key){0}, average.variance_revised);
    if (ensemble->covariance != NULL) {
        add_known(table, "variance_with_covariances", (mas_key){0},
                  mas_combined_variance(weights, ensemble->covariance, count));
    }
    add_known(table, "median", (mas_key){0}, mas_median(scratch, count));
    add_known(table, "trimmed_mean", (mas_key){0}, mas_trimmed_mean(scratch, count, trim));
}

static int compare_keys(const void *one, const void *other)
{
    const mas_row *first = one;
    const mas_row *second = other;
    int order = (first->quantity > second->quantity) - (first->quantity < second->quantity);
    return order != 0 ? order : memcmp(first->index, second->index, sizeof first->index);
}

/* The value in a sorted table with the key of another table's row, and this item; else NaN. */
static double look_up(const mas_table *sorted, const mas_table *table, const mas_row *row,
                      const char *item)
{
    mas_row key = {0};
    bool known =
        mas_table_find_label(sorted, mas_table_text(table, row->quantity), &key.quantity) &&
        mas_table_find_label(sorted, item, &key.index[MAS_ITEM]);
    for (mas_axis axis = 0; axis < MAS_ITEM && known; axis++) {
        known =
            mas_table_find_label(sorted, mas_table_text(table, row->index[axis]), &key.index[axis]);
    }
    const mas_row *found =
        known ? bsearch(&key, sorted->rows, sorted->count, sizeof key, compare_keys) : NULL;
    return found == NULL ? NAN : found->value;
}

/* What describes a fit is not averaged. */
static bool describes_fit(const char *quantity)
{
    for (mas_fact fact = 0; fact <= MAS_FACT_PRIOR; fact++) {
        if (strcmp(quantity, mas_fact_name(fact)) == 0) {
            return true;
        }
    }
    return strcmp(quantity, "objective") == 0 || strcmp(quantity, "data_checksum") == 0;
}

/* Every value that all the result files have, with its standard errors if they all have one. */
static void write_results(mas_ensemble *ensemble, const double *weights, double trim,
                          double *estimates, double *variances, mas_table *table)
{
    const mas_table *first = ensemble->results;
    for (size_t model = 0; model < ensemble->count; model++) {
        qsort(ensemble->results[model].rows, ensemble->results[model].count, sizeof(mas_row),
              compare_keys);
    }
    for (const mas_row *row = first->rows; row < first->rows + first->count; row++) {
        const char *quantity = mas_table_text(first, row->quantity);
        if (row->index[MAS_ITEM] != MAS_BLANK || describes_fit(quantity)) {
            continue;
        }
        for (size_t model = 0; model < ensemble->count; model++) {
            estimates[model] = look_up(&ensemble->results[model], first, row, "");
            variances[model] = pow(look_up(&ensemble->results[model], first, row, "se"), 2.0);
        }
        mas_average average = mas_model_average(weights, estimates, variances, ensemble->count);
        if (isnan(average.mean)) {
            continue;
        }
        static const char *const items[] = {"", "se", "se_revised", "median", "trimmed_mean"};
        double median = mas_median(estimates, ensemble->count);
        const double values[] = {average.mean, sqrt(average.variance),
                                 sqrt(average.variance_revised), median,
                                 mas_trimmed_mean(estimates, ensemble->count, trim)};
        for (size_t i = 0; i < sizeof items / sizeof *items; i++) {
            mas_key key = mas_row_key(first, row);
            key.item = items[i];
            add_known(table, quantity, key, values[i]);
        }
    }
}

mas_status mas_ensemble_results(mas_ensemble *ensemble, const mas_ensemble_options *options,
                                mas_table *table, mas_messages *messages)
{
    double *weights = mas_pool_doubles(&ensemble->pool, ensemble->count);
    double *scratch = mas_pool_doubles(&ensemble->pool, 2 * ensemble->count);
    if (scratch == NULL) {
        return mas_out_of_memory(messages);
    }
    compute_criteria(ensemble);
    mas_status status = weigh(ensemble, options, weights, scratch, messages);
    if (status != MAS_OK) {
        return status;
    }
    for (size_t model = 0; model < ensemble->count; model++) {
        mas_key key = {.item = ensemble->names[model]};
        for (mas_fact fact = MAS_FACT_AIC; fact <= MAS_FACT_WAIC; fact++) {
            add_known(table, mas_fact_name(fact), key, ensemble->facts[fact][model]);
        }
        mas_table_add(table, "model_weight", key, weights[model]);
    }
    if (ensemble->results != NULL) {
        write_results(ensemble, weights, options->trim, scratch, scratch + ensemble->count, table);
    } else if (all_have(ensemble, MAS_FACT_ESTIMATE)) {
        write_estimate(ensemble, weights, options->trim, scratch, table);
    }
    return mas_table_status(table, messages);
}
