/* Reading an ensemble: a table of models, or a result file for each. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/csv.h"
#include "masref/ensemble.h"
#include "masref/files.h"
#include "masref/text.h"

static void allocate(mas_ensemble *ensemble, size_t most)
{
    ensemble->names = mas_pool_take(&ensemble->pool, most, sizeof *ensemble->names);
    ensemble->data = mas_pool_take(&ensemble->pool, most, sizeof *ensemble->data);
    for (mas_fact fact = 0; fact < MAS_FACTS; fact++) {
        ensemble->facts[fact] = mas_pool_doubles(&ensemble->pool, most);
        for (size_t model = 0; model < most && !ensemble->pool.failed; model++) {
            ensemble->facts[fact][model] = NAN;
        }
    }
}

/* Room enough for the rows of a table, or for `most` of them. */
static size_t count_lines(const char *text, size_t most)
{
    size_t count = 1;
    for (; *text != '\0' && count < most; text++) {
        count += *text == '\n';
    }
    return count;
}

/* Counts, scores, priors and variances cannot be negative. */
static bool is_valid(mas_fact fact, double value)
{
    bool signed_fact = fact == MAS_FACT_LOG_LIKELIHOOD || fact == MAS_FACT_LOG_MARGINAL ||
                       fact == MAS_FACT_ESTIMATE || (fact >= MAS_FACT_AIC && fact <= MAS_FACT_WAIC);
    return isnan(value) || (isfinite(value) && (signed_fact || value >= 0.0));
}

static const char *const short_names[MAS_FACTS] = {[MAS_FACT_LOG_LIKELIHOOD] = "logl",
                                                   [MAS_FACT_PARAMETERS] = "k",
                                                   [MAS_FACT_OBSERVATIONS] = "n",
                                                   [MAS_FACT_VARIANCE] = "se"};

/* Finds each fact's column, and warns of those left over: a misspelt prior would go unseen. */
static void find_columns(const mas_csv *csv, int columns[MAS_FACTS], mas_messages *messages)
{
    for (mas_fact fact = 0; fact < MAS_FACTS; fact++) {
        columns[fact] = mas_csv_column(csv, mas_fact_name(fact));
        if (columns[fact] == MAS_NO_COLUMN && short_names[fact] != NULL) {
            columns[fact] = mas_csv_column(csv, short_names[fact]);
        }
    }
    for (int column = 0; column < csv->column_count; column++) {
        const char *name = csv->columns[column];
        bool used = strcmp(name, "model") == 0 || strcmp(name, "data") == 0;
        for (mas_fact fact = 0; fact < MAS_FACTS; fact++) {
            used |= columns[fact] == column;
        }
        if (!used) {
            mas_csv_warn_unused(csv, column, messages);
        }
    }
}

/* The last model's name. */
static mas_status check_name(const mas_ensemble *ensemble, mas_messages *messages)
{
    const size_t model = ensemble->count - 1;
    for (size_t other = 0; other <= model; other++) {
        if (strcmp(ensemble->names[model], other < model ? ensemble->names[other] : "") == 0) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "model %zu is named '%s'; expected a name of its own", model + 1,
                            ensemble->names[model]);
        }
    }
    return MAS_OK;
}

static mas_status read_model(mas_csv *csv, const int columns[MAS_FACTS], mas_ensemble *ensemble,
                             mas_messages *messages)
{
    if (ensemble->count == MAS_MOST_MODELS) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: more than the limit of %d models",
                        csv->source, csv->line, MAS_MOST_MODELS);
    }
    size_t model = ensemble->count++;
    ensemble->names[model] =
        mas_pool_text(&ensemble->pool, mas_csv_name(csv, mas_csv_column(csv, "model")));
    ensemble->data[model] =
        mas_pool_text(&ensemble->pool, mas_csv_name(csv, mas_csv_column(csv, "data")));
    if (ensemble->pool.failed) {
        return mas_out_of_memory(messages);
    }
    if (check_name(ensemble, messages) != MAS_OK) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "%s: line %zu", csv->source, csv->line);
    }
    for (mas_fact fact = 0; fact < MAS_FACTS; fact++) {
        const int column = columns[fact];
        double value = NAN;
        if (column != MAS_NO_COLUMN &&
            mas_csv_number(csv, column, &value, NULL, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        if (!is_valid(fact, value)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: %s: expected a finite number%s, found %g", csv->source,
                            csv->line, csv->columns[column], value < 0.0 ? " of 0 or more" : "",
                            value);
        }
        const bool is_se = column != MAS_NO_COLUMN && strcmp(csv->columns[column], "se") == 0;
        ensemble->facts[fact][model] = is_se ? value * value : value;
    }
    return MAS_OK;
}

static const char *const required_columns[] = {"model", NULL};

bool mas_is_table_of_models(const char *text)
{
    mas_messages unheard = {0};
    mas_csv csv;
    bool found = mas_csv_open(&csv, text, "", required_columns, &unheard) == MAS_OK;
    mas_csv_close(&csv);
    return found;
}

mas_status mas_ensemble_parse(const char *text, const char *source, mas_ensemble *ensemble,
                              mas_messages *messages)
{
    allocate(ensemble, count_lines(text, MAS_MOST_MODELS));
    mas_csv csv;
    mas_status status = mas_csv_open(&csv, text, source, required_columns, messages);
    status = ensemble->pool.failed ? mas_out_of_memory(messages) : status;
    int columns[MAS_FACTS] = {0};
    if (status == MAS_OK) {
        find_columns(&csv, columns, messages);
    }
    while (status == MAS_OK && mas_csv_next(&csv, &status, messages)) {
        status = read_model(&csv, columns, ensemble, messages);
    }
    mas_csv_close(&csv);
    return status == MAS_OK && ensemble->count == 0
               ? mas_fail(messages, MAS_BAD_INPUT, "%s: expected a row for each model", source)
               : status;
}

/* A fact is a row with no indices. */
static mas_status take_facts(mas_ensemble *ensemble, size_t model, mas_messages *messages)
{
    const mas_table *table = &ensemble->results[model];
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        const char *quantity = mas_table_text(table, row->quantity);
        if (memcmp(row->index, (mas_label[MAS_AXES]){0}, sizeof row->index) != 0) {
            continue;
        }
        for (mas_fact fact = 0; fact <= MAS_FACT_PRIOR; fact++) {
            if (strcmp(quantity, mas_fact_name(fact)) != 0) {
                continue;
            }
            if (!is_valid(fact, row->value)) {
                return mas_fail(messages, MAS_BAD_INPUT, "%s: line %u: %s: %g is not possible",
                                ensemble->names[model], row->line, quantity, row->value);
            }
            ensemble->facts[fact][model] = row->value;
        }
        char number[MAS_NUMBER_SIZE];
        if (strcmp(quantity, "data_checksum") == 0) {
            ensemble->data[model] =
                mas_pool_text(&ensemble->pool, mas_format_number(row->value, number));
        }
    }
    return ensemble->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
}

static mas_status read_results(const char *const *paths, size_t count, mas_ensemble *ensemble,
                               mas_messages *messages)
{
    allocate(ensemble, count);
    ensemble->results = mas_pool_take(&ensemble->pool, count, sizeof *ensemble->results);
    mas_status status = ensemble->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
    while (ensemble->count < count && status == MAS_OK) {
        size_t model = ensemble->count++;
        ensemble->names[model] = paths[model];
        ensemble->data[model] = "";
        if (check_name(ensemble, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        status = mas_table_read(paths[model], &ensemble->results[model], messages);
        if (status == MAS_OK && ensemble->results[model].count == 0) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: expected at least one row", paths[model]);
        }
        status = status == MAS_OK ? take_facts(ensemble, model, messages) : status;
    }
    return status;
}

mas_status mas_ensemble_read(const char *const *paths, size_t count, mas_ensemble *ensemble,
                             mas_messages *messages)
{
    if (count != 1) {
        return read_results(paths, count, ensemble, messages);
    }
    char *text = NULL;
    mas_status status = mas_read_text(paths[0], &text, messages);
    status = status == MAS_OK ? mas_ensemble_parse(text, paths[0], ensemble, messages) : status;
    free(text);
    return status;
}

/* Headers lose their case, spaces and dots, so those are not compared. */
static mas_status find_model_columns(const mas_csv *csv, const mas_ensemble *ensemble, int *columns,
                                     mas_messages *messages)
{
    for (size_t model = 0; model < ensemble->count; model++) {
        int matches = 0;
        for (int column = 0; column < csv->column_count; column++) {
            if (mas_same_name(csv->columns[column], ensemble->names[model])) {
                columns[model] = column;
                matches++;
            }
        }
        if (matches != 1) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: expected one column named %s, found %d", csv->source,
                            csv->line, ensemble->names[model], matches);
        }
    }
    return MAS_OK;
}

static mas_status read_row(mas_csv *csv, const mas_ensemble *ensemble, const int *columns,
                           double *row, mas_messages *messages)
{
    for (size_t model = 0; model < ensemble->count; model++) {
        const mas_status status = mas_csv_number(csv, columns[model], &row[model], NULL, messages);
        if (status != MAS_OK) {
            return status;
        }
        if (!isfinite(row[model])) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: %s: expected a finite number",
                            csv->source, csv->line, ensemble->names[model]);
        }
    }
    return MAS_OK;
}

/* A matrix whose rows are named after the models, but in another order, would be misread. Rows that
 * are only numbered say nothing of that. */
static mas_status check_row_name(mas_csv *csv, const mas_ensemble *ensemble, size_t row,
                                 mas_messages *messages)
{
    const char *name = mas_csv_name(csv, mas_csv_column(csv, "row"));
    if (row >= ensemble->count || name[strspn(name, "0123456789")] == '\0' ||
        mas_same_name(name, ensemble->names[row])) {
        return MAS_OK;
    }
    for (size_t model = 0; model < ensemble->count; model++) {
        if (mas_same_name(name, ensemble->names[model])) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: expected the rows in the models' order: %s, not %s",
                            csv->source, csv->line, ensemble->names[row], name);
        }
    }
    return MAS_OK;
}

mas_status mas_ensemble_read_columns(mas_ensemble *ensemble, const char *path, double **values,
                                     size_t *rows, mas_messages *messages)
{
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    if (status != MAS_OK) {
        return status;
    }
    const size_t most = count_lines(text, MAS_MOST_VALUES / ensemble->count);
    int *columns = mas_pool_take(&ensemble->pool, ensemble->count, sizeof *columns);
    *values = mas_pool_doubles(&ensemble->pool, most * ensemble->count);
    mas_csv csv;
    status = mas_csv_open(&csv, text, path, (const char *const[]){"row", NULL}, messages);
    status = *values == NULL ? mas_out_of_memory(messages) : status;
    status = status == MAS_OK ? find_model_columns(&csv, ensemble, columns, messages) : status;
    for (*rows = 0; status == MAS_OK && mas_csv_next(&csv, &status, messages); ++*rows) {
        status = *rows < most ? check_row_name(&csv, ensemble, *rows, messages)
                              : mas_fail(messages, MAS_BAD_INPUT,
                                         "%s: line %zu: more than the limit of %d values", path,
                                         csv.line, MAS_MOST_VALUES);
        status = status == MAS_OK ? read_row(&csv, ensemble, columns,
                                             &(*values)[*rows * ensemble->count], messages)
                                  : status;
    }
    mas_csv_close(&csv);
    free(text);
    return status == MAS_OK && *rows == 0
               ? mas_fail(messages, MAS_BAD_INPUT, "%s: expected at least one row", path)
               : status;
}
