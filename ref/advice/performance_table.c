/* An evaluation as rows of a result table. What does not exist has no row. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "advice/loop.h"
#include "masref/limits.h"

static const char *const measure_names[MAS_PERFORMANCE_MEASURES] = {
    [MAS_MEAN_CATCH] = "strategy_catch",
    [MAS_CATCH_VARIABILITY] = "strategy_catch_variability",
    [MAS_MEAN_DEPLETION] = "strategy_depletion",
    [MAS_FINAL_DEPLETION] = "strategy_final_depletion",
    [MAS_TIME_BELOW_LIMIT] = "strategy_time_below_limit",
    [MAS_EVER_BELOW_LIMIT] = "strategy_ever_below_limit",
    [MAS_LOST] = "strategy_lost",
    [MAS_ESTIMATION_BIAS] = "strategy_estimation_bias",
    [MAS_ESTIMATION_ERROR] = "strategy_estimation_error"};

static const char *const series_names[MAS_RAW_SERIES] = {
    [MAS_RAW_CATCH] = "strategy_yearly_catch",
    [MAS_RAW_DEPLETION] = "strategy_yearly_depletion",
    [MAS_RAW_ERROR] = "strategy_yearly_error",
    [MAS_RAW_FAILED] = "strategy_yearly_failure"};

/* The last part of the item is in `key.item`. */
static void add(mas_table *table, const mas_trial *trial, const char *quantity, mas_key key,
                double value)
{
    if (isnan(value)) {
        return;
    }
    const char *model = mas_trial_model_name(trial);
    const size_t size = strlen(trial->strategy->name) + strlen(model) + strlen(key.item) + 3;
    char *item = malloc(size);
    if (item == NULL) {
        table->failed = true;
        return;
    }
    snprintf(item, size, "%s/%s/%s", trial->strategy->name, model, key.item);
    key.item = item;
    mas_table_add(table, quantity, key, value);
    free(item);
}

static void add_statistics(mas_table *table, const mas_trial *trial, const char *quantity,
                           mas_key key, const mas_performance *of)
{
    static const char *const names[] = {"mean", "se",         "p5",           "p50",
                                        "p95",  "difference", "difference_se"};
    const double values[] = {of->mean, of->se,         of->p5,           of->p50,
                             of->p95,  of->difference, of->difference_se};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        key.item = names[i];
        add(table, trial, quantity, key, values[i]);
    }
}

/* Year 0 is the last of history. */
static mas_key in_year(mas_key key, const mas_trial *trial, int year, char label[MAS_LABEL_SIZE])
{
    snprintf(label, MAS_LABEL_SIZE, "%d", trial->operating->model->years.last + year);
    key.year = label;
    return key;
}

void mas_evaluation_table(const mas_evaluation *evaluation, mas_table *table)
{
    for (size_t i = 0; i < evaluation->trial_count; i++) {
        const mas_trial *trial = &evaluation->trials[i];
        const mas_key total = {.item = "total"};
        add(table, trial, "strategy_assessments", total, (double)trial->assessments);
        add(table, trial, "strategy_failed_assessments", total, (double)trial->failures);
        for (size_t scope = 0; scope < trial->scope_count; scope++) {
            const mas_scope_performance *own = &trial->scopes[scope];
            for (size_t which = 0; which < MAS_PERFORMANCE_MEASURES; which++) {
                add_statistics(table, trial, measure_names[which], own->key, &own->measures[which]);
            }
            for (int year = 0; year <= evaluation->study->years && trial->operating != NULL;
                 year++) {
                char label[MAS_LABEL_SIZE];
                const mas_key key = in_year(own->key, trial, year, label);
                add_statistics(table, trial, series_names[MAS_RAW_CATCH], key, &own->catches[year]);
                add_statistics(table, trial, series_names[MAS_RAW_DEPLETION], key,
                               &own->depletions[year]);
            }
        }
    }
}

static void add_loop(mas_table *table, const mas_trial *trial, int years, const char *replicate,
                     const double *raw)
{
    const mas_case *model = trial->operating->model;
    for (int year = 0; year <= years; year++) {
        for (size_t scope = 0; scope < mas_scope_count(model); scope++) {
            char label[MAS_LABEL_SIZE];
            mas_key key = in_year(mas_scope_key(model, scope), trial, year, label);
            key.item = replicate;
            for (size_t series = 0; series < MAS_RAW_SERIES; series++) {
                add(table, trial, series_names[series], key,
                    raw[mas_raw_index(model, (size_t)year, scope) + series]);
            }
        }
    }
}

mas_status mas_evaluation_replicate_table(const mas_study *study, const mas_replicates *replicates,
                                          mas_table *table, mas_messages *messages)
{
    size_t rows = table->count;
    for (size_t i = 0; i < replicates->count * replicates->width; i++) {
        rows += !isnan(replicates->values[i]);
    }
    if (rows > MAS_MOST_ROWS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: a table with each replicate would have %zu rows; expected at most %d",
                        study->source, rows, MAS_MOST_ROWS);
    }
    for (size_t replicate = 0; replicate < replicates->count; replicate++) {
        char label[MAS_LABEL_SIZE];
        snprintf(label, sizeof label, "%d", (int)replicate + 1);
        for (size_t i = 0; i < study->operating_model_count; i++) {
            for (size_t j = 0; j < study->strategy_count; j++) {
                const mas_trial trial = {.operating = &study->operating_models[i],
                                         .strategy = &study->strategies[j]};
                add_loop(table, &trial, study->years, label,
                         &mas_replicate(replicates, replicate)[mas_raw_start(study, i, j)]);
            }
        }
    }
    return MAS_OK;
}
