/* Draws of the free parameters as a wide CSV file. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/csv.h"
#include "masref/draws.h"
#include "masref/files.h"
#include "masref/text.h"

static const char *const counters[] = {"chain", "iteration", NULL};

mas_status mas_draws_write(const mas_draws *draws, const mas_estimation *estimation,
                           const char *path, mas_messages *messages)
{
    mas_output output;
    mas_status status = mas_output_open(&output, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    fprintf(output.stream, "%s,%s", counters[0], counters[1]);
    for (size_t i = 0; i < draws->width; i++) {
        fputc(',', output.stream);
        mas_csv_write_name(output.stream, estimation->parameters[i].name);
    }
    for (size_t draw = 0; draw < draws->count; draw++) {
        fprintf(output.stream, "\n%zu,%zu", draws->chain[draw], draws->iteration[draw]);
        for (size_t i = 0; i < draws->width; i++) {
            char text[MAS_NUMBER_SIZE];
            fprintf(output.stream, ",%s", mas_format_number(mas_draw(draws, draw)[i], text));
        }
    }
    fputc('\n', output.stream);
    return mas_output_finish(&output, messages);
}

static int plain_letter(char letter)
{
    unsigned char byte = (unsigned char)letter;
    return byte > 0 && byte < 128 && !isalnum(byte) ? '_' : tolower(byte);
}

/* Headers lose their case, and R's read.csv turns each mark of punctuation into a dot. */
static bool names_parameter(const char *column, const char *name)
{
    while (*column != '\0' && plain_letter(*column) == plain_letter(*name)) {
        column++;
        name++;
    }
    return *column == *name;
}

/* A column that is no parameter shows that the draws are another model's. */
static mas_status find_columns(const mas_csv *csv, const mas_estimation *estimation, int *columns,
                               bool *used, mas_messages *messages)
{
    for (size_t i = 0; i < estimation->count; i++) {
        const char *name = estimation->parameters[i].name;
        int matches = 0;
        for (int column = 0; column < csv->column_count; column++) {
            if (names_parameter(csv->columns[column], name)) {
                columns[i] = column;
                used[column] = true;
                matches++;
            }
        }
        if (matches != 1) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: expected one column for the free parameter %s, found %d",
                            csv->source, csv->line, name, matches);
        }
    }
    for (int column = 0; column < csv->column_count; column++) {
        const char *name = csv->columns[column];
        bool row_names = *name == '\0' || strcmp(name, "x") == 0;
        if (!used[column] && !row_names && strcmp(name, counters[0]) != 0 &&
            strcmp(name, counters[1]) != 0) {
            return mas_fail(
                messages, MAS_BAD_INPUT,
                "%s: line %zu: column %d (%s): expected chain, iteration or a parameter "
                "under the case's `estimate`",
                csv->source, csv->line, column + 1, name);
        }
    }
    return MAS_OK;
}

static mas_status read_counter(mas_csv *csv, const char *name, size_t *counter,
                               mas_messages *messages)
{
    int column = mas_csv_column(csv, name);
    double value = NAN;
    mas_status status = mas_csv_number(csv, column, &value, NULL, messages);
    if (status == MAS_OK && !(value >= 0.0 && value <= 1e15 && value == floor(value))) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: %s: expected a whole number, found \"%.60s\"", csv->source,
                        csv->line, name, mas_csv_field(csv, column));
    }
    *counter = status == MAS_OK ? (size_t)value : 0;
    return status;
}

static mas_status read_draw(mas_csv *csv, const mas_estimation *estimation, const int *columns,
                            mas_case *trial, mas_draws *draws, mas_messages *messages)
{
    size_t draw = draws->count++;
    double *values = mas_draw(draws, draw);
    mas_status status = read_counter(csv, counters[0], &draws->chain[draw], messages);
    status = status == MAS_OK ? read_counter(csv, counters[1], &draws->iteration[draw], messages)
                              : status;
    for (size_t i = 0; i < draws->width && status == MAS_OK; i++) {
        status = mas_csv_number(csv, columns[i], &values[i], NULL, messages);
        if (status == MAS_OK && !isfinite(values[i])) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: %s: expected a finite number, found \"%.60s\"",
                            csv->source, csv->line, estimation->parameters[i].name,
                            mas_csv_field(csv, columns[i]));
        }
    }
    if (status != MAS_OK) {
        return status;
    }
    status = mas_draw_apply(estimation, values, trial, messages);
    status = status == MAS_OK ? mas_case_validate(trial, messages) : status;
    return status == MAS_OK
               ? MAS_OK
               : mas_fail_within(messages, status, "%s: line %zu", csv->source, csv->line);
}

static mas_status read_draws(mas_csv *csv, const char *text, const mas_estimation *estimation,
                             mas_case *trial, mas_draws *draws, mas_messages *messages)
{
    size_t lines = 1;
    for (const char *end = strchr(text, '\n'); end != NULL; end = strchr(end + 1, '\n')) {
        lines++;
    }
    /* A whole draw takes two characters a value, however many blank lines there are. */
    size_t most = strlen(text) / (2 * estimation->count) + 1;
    int *columns = mas_pool_take(&draws->pool, estimation->count, sizeof *columns);
    bool *used = mas_pool_take(&draws->pool, (size_t)csv->column_count, sizeof *used);
    if (!mas_draws_reserve(draws, lines < most ? lines : most, estimation->count)) {
        return mas_out_of_memory(messages);
    }
    mas_status status = find_columns(csv, estimation, columns, used, messages);
    while (status == MAS_OK && mas_csv_next(csv, &status, messages)) {
        status = read_draw(csv, estimation, columns, trial, draws, messages);
    }
    return status == MAS_OK && draws->count == 0
               ? mas_fail(messages, MAS_BAD_INPUT, "%s: expected at least one draw", csv->source)
               : status;
}

mas_status mas_draws_read(const char *path, const mas_estimation *estimation, const mas_case *model,
                          mas_draws *draws, mas_messages *messages)
{
    char *text = NULL;
    mas_case *trial = NULL;
    mas_csv csv = {0};
    mas_status status = mas_read_text(path, &text, messages);
    status = status == MAS_OK ? mas_case_copy(model, &trial, messages) : status;
    status = status == MAS_OK ? mas_csv_open(&csv, text, mas_input_name(path), counters, messages)
                              : status;
    status = status == MAS_OK ? read_draws(&csv, text, estimation, trial, draws, messages) : status;
    mas_csv_close(&csv);
    mas_case_free(trial);
    free(text);
    return status;
}
