/* An evaluated objective as rows: its parts, predictions and residuals. */
#include <math.h>
#include <stdio.h>

#include "masref/fitted.h"
#include "masref/given_predictions.h"
#include "objective/objective.h"

double mas_share_sd(const mas_component *component, const mas_sample *sample, size_t i)
{
    double n = component->likelihood != MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL
                   ? sample->n
                   : mas_dirichlet_multinomial_effective_n(sample->n,
                                                           mas_concentration(component, sample->n));
    return sqrt(sample->expected[i] * (1.0 - sample->expected[i]) / n);
}

/* Not finite where the prediction is certain. SDD 3.2.4.4.4.2. */
double mas_residual(const mas_component *component, const mas_sample *sample, size_t i)
{
    double observed = sample->observed[i];
    double expected = sample->expected[i];
    if (component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        mas_composition shares = {sample->n, sample->count, sample->observed, sample->expected};
        return mas_logistic_normal_residual(&shares, i, component->sigma.values[0]);
    }
    if (mas_is_composition(component)) {
        return (observed - expected) / mas_share_sd(component, sample, i);
    }
    double spread = mas_spread(component, sample->data, expected);
    if (component->likelihood == MAS_LIKELIHOOD_LOGNORMAL) {
        return mas_lognormal_residual(observed, expected, spread, component->bias_correction);
    }
    return (observed - expected) /
           (component->likelihood == MAS_LIKELIHOOD_GAMMA ? spread * expected : spread);
}

bool mas_objective_fitted(const mas_objective *objective, size_t position, mas_pool *pool,
                          mas_fitted *fitted)
{
    if (position >= objective->part_count || objective->parts[position].component == NULL) {
        return false;
    }
    const mas_part *part = &objective->parts[position];
    const mas_sample *end = part->samples + part->sample_count;
    bool composition = mas_is_composition(part->component);
    size_t count = 0;
    for (const mas_sample *sample = part->samples; sample < end; sample++) {
        count += sample->count;
    }
    *fitted = (mas_fitted){part->name,
                           part->component,
                           part->observable.bins,
                           0,
                           mas_pool_take(pool, count, sizeof *fitted->values),
                           mas_is_over_sex_and_age(&part->observable)};
    for (const mas_sample *sample = part->samples; sample < end && !pool->failed; sample++) {
        for (size_t i = 0; i < sample->count; i++) {
            const mas_datum *datum = &sample->data[i];
            fitted->values[fitted->count++] = (mas_fitted_value){
                datum->at,
                datum->axes,
                datum->bin,
                sample->observed[i],
                sample->expected[i],
                mas_residual(part->component, sample, i),
                composition ? NAN : mas_spread(part->component, datum, sample->expected[i])};
        }
    }
    return !pool->failed;
}

static void write_residuals(const mas_objective *objective, const mas_part *part, mas_table *table)
{
    double squares = 0.0;
    double count = 0.0;
    for (const mas_sample *sample = part->samples; sample < part->samples + part->sample_count;
         sample++) {
        for (size_t i = 0; i < sample->count; i++) {
            mas_key key = mas_row_key(&objective->observations->table, sample->data[i].row);
            char item[MAS_MESSAGE_SIZE];
            snprintf(item, sizeof item, "%s%s%s", part->name, *key.item != '\0' ? " " : "",
                     key.item);
            key.item = item;
            double residual = mas_residual(part->component, sample, i);
            mas_table_add(table, "predicted", key, sample->expected[i]);
            mas_table_add_finite(table, "residual", key, residual);
            squares += isfinite(residual) ? residual * residual : 0.0;
            count += isfinite(residual) != 0;
        }
    }
    mas_table_add_finite(table, "residual_rmse", (mas_key){.item = part->name},
                         sqrt(squares / count));
}

/* Lists the compositions that have every bin; none if there is no room. */
static size_t whole_compositions(const mas_part *part, mas_composition *whole)
{
    size_t count = 0;
    for (size_t i = 0; i < part->sample_count && whole != NULL; i++) {
        const mas_sample *sample = &part->samples[i];
        if (sample->whole) {
            whole[count++] =
                (mas_composition){sample->n, sample->count, sample->observed, sample->expected};
        }
    }
    return count;
}

/* The shares of each age, whatever the sex. */
static const double *over_both_sexes(const mas_case *model, const double *shares, mas_pool *pool)
{
    double *by_age = mas_pool_doubles(pool, model->age_count);
    for (size_t bin = 0; by_age != NULL && bin < model->sex_count * model->age_count; bin++) {
        by_age[bin % model->age_count] += shares[bin];
    }
    return by_age;
}

/* What Francis's method, or McAllister and Ianelli's, would multiply a part's sample sizes by.
 * Francis's rests on mean ages, so it adds the sexes together. NaN if the pool failed. */
double mas_data_weight(const mas_case *model, const mas_part *part, bool francis, mas_pool *pool)
{
    mas_composition *whole = mas_pool_take(pool, part->sample_count, sizeof *whole);
    size_t count = whole_compositions(part, whole);
    for (size_t i = 0; i < count && francis && mas_is_over_sex_and_age(&part->observable); i++) {
        whole[i] = (mas_composition){whole[i].n, model->age_count,
                                     over_both_sexes(model, whole[i].observed, pool),
                                     over_both_sexes(model, whole[i].expected, pool)};
    }
    if (pool->failed) {
        return NAN;
    }
    return francis ? mas_francis_weight(whole, count) : mas_mcallister_ianelli_weight(whole, count);
}

static void write_weights(const mas_objective *objective, const mas_part *part, mas_table *table,
                          mas_messages *messages)
{
    mas_pool pool = {0};
    const struct {
        const char *quantity, *needs;
        double value;
    } weights[] = {{"mcallister_ianelli_weight",
                    "a composition that has every bin and differs from its prediction",
                    mas_data_weight(objective->model, part, false, &pool)},
                   {"francis_weight", "two compositions that have every bin and unequal residuals",
                    mas_data_weight(objective->model, part, true, &pool)}};
    for (size_t i = 0; i < sizeof weights / sizeof *weights; i++) {
        mas_table_add_finite(table, weights[i].quantity, (mas_key){.item = part->name},
                             weights[i].value);
        if (!isfinite(weights[i].value) && part->sample_count > 0 && !pool.failed) {
            mas_warn(messages, "%s: %s has no %s, which needs %s", objective->model->source,
                     part->name, weights[i].quantity, weights[i].needs);
        }
    }
    table->failed = table->failed || pool.failed;
    mas_pool_free(&pool);
}

/* FNV-1a of a row's quantity, year and value. Rows are added, so their order does not matter. */
static uint32_t checksum_of(const mas_table *table, const mas_row *row)
{
    char text[MAS_MESSAGE_SIZE];
    snprintf(text, sizeof text, "%s %s %.12g", mas_table_text(table, row->quantity),
             mas_table_text(table, row->index[MAS_YEAR]), row->value);
    uint32_t hash = 2166136261U;
    for (const char *letter = text; *letter != '\0'; letter++) {
        hash = (hash ^ (unsigned char)*letter) * 16777619U;
    }
    return hash;
}

uint32_t mas_data_checksum(const mas_objective *objective)
{
    uint32_t checksum = 0;
    for (const mas_part *part = objective->parts; part < objective->parts + objective->part_count;
         part++) {
        for (size_t i = 0; i < part->sample_count; i++) {
            const mas_sample *sample = &part->samples[i];
            for (size_t bin = 0; bin < sample->count; bin++) {
                checksum += checksum_of(&objective->observations->table, sample->data[bin].row);
            }
        }
    }
    return checksum;
}

size_t mas_observation_count(const mas_objective *objective)
{
    size_t count = 0;
    for (size_t part = 0; part < objective->part_count; part++) {
        count += objective->parts[part].sample_count;
    }
    return count;
}

size_t mas_parameter_count(const mas_objective *objective)
{
    return objective->parameter_count;
}

/* What ranking this fit against others needs. */
static void write_facts(const mas_objective *objective, mas_table *table)
{
    double nll = 0.0;
    for (const mas_part *part = objective->parts; part < objective->parts + objective->part_count;
         part++) {
        for (size_t i = 0; i < part->sample_count; i++) {
            nll += mas_sample_nll(objective, part->component, &part->samples[i], true);
        }
    }
    mas_table_add(table, "log_likelihood", (mas_key){0}, -nll);
    mas_table_add(table, "observation_count", (mas_key){0},
                  (double)mas_observation_count(objective));
    mas_table_add(table, "parameter_count", (mas_key){0}, (double)mas_parameter_count(objective));
    mas_table_add(table, "data_checksum", (mas_key){0}, mas_data_checksum(objective));
}

mas_status mas_objective_table(const mas_objective *objective, mas_table *table,
                               mas_messages *messages)
{
    const mas_part *end = objective->parts + objective->part_count;
    mas_table_add(table, "objective", (mas_key){0}, objective->value);
    for (const mas_part *part = objective->parts; part < end; part++) {
        mas_table_add(table, "objective", (mas_key){.item = part->name}, part->value);
    }
    write_facts(objective, table);
    for (const mas_part *part = objective->parts; part < end && part->component != NULL; part++) {
        write_residuals(objective, part, table);
        if (mas_has_sample_size(part->component)) {
            write_weights(objective, part, table, messages);
        }
    }
    return mas_table_status(table, messages);
}

mas_status mas_objective_results(mas_case *model, const mas_run *run,
                                 mas_observations *observations, mas_table *table,
                                 mas_messages *messages)
{
    mas_objective *objective = NULL;
    double value = 0.0;
    mas_status status = mas_objective_create(model, run, observations, false, &objective, messages);
    status = status == MAS_OK ? mas_objective_evaluate(objective, &value, messages) : status;
    status = status == MAS_OK ? mas_objective_table(objective, table, messages) : status;
    mas_objective_free(objective);
    return status;
}

mas_status mas_case_all_results(mas_case *model, mas_table *table, mas_messages *messages)
{
    mas_run *run = NULL;
    mas_observations observations = {0};
    mas_status status = mas_run_create(model, &run, messages);
    status = status == MAS_OK ? mas_run_all(run, messages) : status;
    status = status == MAS_OK ? mas_run_table(run, table, messages) : status;
    if (status == MAS_OK && mas_has_objective(model)) {
        status = mas_case_observations(model, NULL, &observations, messages);
        status = status == MAS_OK
                     ? mas_objective_results(model, run, &observations, table, messages)
                     : status;
    }
    mas_observations_free(&observations);
    mas_run_free(run);
    return status;
}
