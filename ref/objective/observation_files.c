/* Observations as CSV: the result table's columns, and cv, sd and n. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/table_rows.h"
#include "masref/files.h"
#include "masref/observations.h"
#include "masref/text.h"

static const char *const number_columns[] = {"value", "cv", "sd", "n", NULL};

void mas_observations_add(mas_observations *observations, const mas_row *row,
                          mas_observation_error error)
{
    mas_table *table = &observations->table;
    if (table->count == observations->capacity) {
        size_t capacity = 2 * observations->capacity + 64;
        mas_observation_error *larger = realloc(observations->errors, capacity * sizeof *larger);
        if (larger == NULL) {
            table->failed = true;
            return;
        }
        observations->errors = larger;
        observations->capacity = capacity;
    }
    observations->errors[table->count] = error;
    mas_table_append(table, row);
}

static mas_status read_row(mas_row_reader *reader, mas_observations *observations,
                           mas_messages *messages)
{
    const double missing = -999.0;
    mas_csv *csv = &reader->csv;
    mas_row row = reader->row;
    double numbers[] = {row.value, NAN, NAN, NAN};
    mas_status status = MAS_OK;
    for (size_t i = 0; i < 4 && status == MAS_OK; i++) {
        int column = i > 0 ? mas_csv_column(csv, number_columns[i]) : MAS_NO_COLUMN;
        status = column == MAS_NO_COLUMN ? MAS_OK
                                         : mas_csv_number(csv, column, &numbers[i], NULL, messages);
        numbers[i] = numbers[i] == missing ? NAN : numbers[i];
        if (status == MAS_OK && (isinf(numbers[i]) || (i > 0 && numbers[i] < 0.0))) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: %s: expected a finite number%s, or NA or -999; found %g",
                            csv->source, csv->line, number_columns[i], i > 0 ? " of 0 or more" : "",
                            numbers[i]);
        }
    }
    row.value = numbers[0];
    row.digits = 0;
    mas_observations_add(observations, &row,
                         (mas_observation_error){numbers[1], numbers[2], numbers[3]});
    return status;
}

mas_status mas_observations_read(const char *path, mas_observations *observations,
                                 mas_messages *messages)
{
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    if (status != MAS_OK) {
        return status;
    }
    const char *source = mas_input_name(path);
    mas_table *table = &observations->table;
    mas_row_reader reader;
    observations->source = strdup(source);
    status = mas_rows_open(&reader, text, source, number_columns, table, messages);
    while (status == MAS_OK && mas_rows_next(&reader, &status, messages)) {
        status = read_row(&reader, observations, messages);
    }
    mas_rows_close(&reader);
    free(text);
    if (table->failed || observations->source == NULL) {
        return mas_out_of_memory(messages);
    }
    return status == MAS_OK ? mas_check_repeats(table, false, source, messages) : status;
}

mas_status mas_observations_write(const mas_observations *observations, const char *path,
                                  mas_messages *messages)
{
    const mas_table *table = &observations->table;
    mas_output output;
    mas_status status = mas_output_open(&output, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    fputs("quantity", output.stream);
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        fprintf(output.stream, ",%s", mas_axis_name(axis));
    }
    fputs(",value,cv,sd,n\n", output.stream);
    for (size_t position = 0; position < table->count; position++) {
        const mas_row *row = &table->rows[position];
        const mas_observation_error *error = &observations->errors[position];
        const double numbers[] = {row->value, error->cv, error->sd, error->n};
        mas_csv_write_name(output.stream, mas_table_text(table, row->quantity));
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            fputc(',', output.stream);
            mas_csv_write_name(output.stream, mas_table_text(table, row->index[axis]));
        }
        for (size_t i = 0; i < 4; i++) {
            char text[MAS_NUMBER_SIZE];
            fprintf(output.stream, ",%s",
                    !isnan(numbers[i]) ? mas_format_number(numbers[i], text)
                    : i == 0           ? "NA"
                                       : "");
        }
        fputc('\n', output.stream);
    }
    return mas_output_finish(&output, messages);
}

mas_status mas_observations_copy(const mas_observations *from, mas_observations *to,
                                 mas_messages *messages)
{
    const mas_table *table = &from->table;
    for (size_t i = 0; i < table->count; i++) {
        mas_row row = table->rows[i];
        row.quantity = mas_table_label(&to->table, mas_table_text(table, row.quantity));
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            row.index[axis] = mas_table_label(&to->table, mas_table_text(table, row.index[axis]));
        }
        mas_observations_add(to, &row, from->errors[i]);
    }
    to->source = from->source != NULL ? strdup(from->source) : NULL;
    return to->table.failed || (from->source != NULL && to->source == NULL)
               ? mas_out_of_memory(messages)
               : MAS_OK;
}

void mas_observations_free(mas_observations *observations)
{
    mas_table_free(&observations->table);
    free(observations->errors);
    free(observations->source);
    *observations = (mas_observations){0};
}
