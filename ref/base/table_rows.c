#include "base/table_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/limits.h"
#include "masref/table_files.h"

enum {
    OLDEST_COLUMN_AGE = 999 /* a column named by a larger number is a year */
};

static const char *const long_columns[] = {"quantity", "value", NULL};

/* Where the number starts in a column's name like "3", "age 3" or R's "X3", or NULL. */
static const char *number_in(const char *name)
{
    if (strncmp(name, "age", 3) == 0) {
        name += 3 + strspn(name + 3, "_");
    } else if (*name == 'a' || *name == 'x') {
        name += 1 + (strncmp(name, "a_", 2) == 0); /* X.1 is a second column of R's row names */
    }
    return *name >= '0' && *name <= '9' ? name : NULL;
}

/* "3", "3.0", "9+", "9 plus" or R's "9.", with "_" for the dots and spaces. NaN for any other. */
static double age_in(const char *name)
{
    char text[MAS_NUMBER_SIZE] = "";
    size_t length = strlen(name);
    if (length > 4 && strcmp(name + length - 4, "plus") == 0) {
        length -= 4;
    }
    while (strchr("+_", name[length - 1]) != NULL) {
        length--;
    }
    for (size_t i = 0; i < length && length < sizeof text; i++) {
        text[i] = (char)(name[i] == '_' || name[i] == ',' ? '.' : name[i]);
    }
    double age = NAN;
    mas_parse_number(text, &age, NULL);
    return age == floor(age) && age <= OLDEST_COLUMN_AGE ? age : NAN;
}

/* Opens the text as a wide table. MAS_BAD_INPUT, with nothing said, if it is not one. */
static mas_status open_wide(mas_csv *csv, const char *text, const char *source,
                            mas_messages *messages)
{
    static const char *const required[] = {"quantity", NULL};
    mas_messages unused = {0};
    mas_csv_close(csv);
    const mas_status status = mas_csv_open(csv, text, source, required, &unused);
    if (status != MAS_OK || mas_csv_column(csv, "age") != MAS_NO_COLUMN ||
        mas_csv_column(csv, "value") != MAS_NO_COLUMN) {
        return status == MAS_NO_MEMORY ? mas_out_of_memory(messages) : MAS_BAD_INPUT;
    }
    for (int column = 0; column < csv->column_count; column++) {
        const char *number = number_in(csv->columns[column]);
        if (number != NULL && !isnan(age_in(number))) {
            messages->error[0] = '\0';
            return MAS_OK;
        }
    }
    return MAS_BAD_INPUT;
}

bool mas_is_result_table(const char *text)
{
    mas_csv csv;
    mas_messages unused = {0};
    mas_csv_open(&csv, text, "", long_columns, &unused);
    const bool found = csv.line > 0 || open_wide(&csv, text, "", &unused) == MAS_OK;
    mas_csv_close(&csv);
    return found;
}

static mas_status add_age_column(mas_row_reader *reader, int column, const char *number,
                                 mas_messages *messages)
{
    mas_csv *csv = &reader->csv;
    char buffer[MAS_NUMBER_SIZE];
    const mas_label age = mas_table_label(reader->table, mas_format_number(age_in(number), buffer));
    bool repeated = false;
    for (int i = 0; i < reader->value_count; i++) {
        repeated |= reader->ages[i] == age;
    }
    if (reader->table->failed) {
        return mas_out_of_memory(messages);
    }
    if (isnan(age_in(number)) || repeated) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: column %d, \"%s\": expected a whole age with one column",
                        csv->source, csv->line, column + 1, csv->columns[column]);
    }
    reader->ages[reader->value_count] = age;
    reader->value_columns[reader->value_count++] = column;
    mas_csv_require(csv, column);
    return MAS_OK;
}

static mas_status find_value_columns(mas_row_reader *reader, mas_messages *messages)
{
    const mas_csv *csv = &reader->csv;
    const int value = mas_csv_column(csv, "value");
    const size_t count = (size_t)csv->column_count;
    reader->value_columns = calloc(count, sizeof *reader->value_columns);
    reader->ages = value == MAS_NO_COLUMN ? calloc(count, sizeof *reader->ages) : NULL;
    if (!reader->value_columns || (value == MAS_NO_COLUMN && !reader->ages)) {
        return mas_out_of_memory(messages);
    }
    if (value != MAS_NO_COLUMN) {
        reader->value_columns[reader->value_count++] = value;
        return MAS_OK;
    }
    mas_status status = MAS_OK;
    for (int column = 0; column < csv->column_count && status == MAS_OK; column++) {
        const char *number = number_in(csv->columns[column]);
        status = number != NULL ? add_age_column(reader, column, number, messages) : MAS_OK;
    }
    return status;
}

static bool is_used(const mas_row_reader *reader, const char *const *further, int column)
{
    const char *name = reader->csv.columns[column];
    bool used = column == reader->keys.quantity || column == reader->value_columns[0] ||
                (reader->ages && number_in(name));
    for (int axis = 0; axis < MAS_AXES; axis++) {
        used |= column == reader->keys.index[axis];
    }
    for (; *further; further++) {
        used |= strcmp(name, *further) == 0;
    }
    return used;
}

/* A misspelt index would turn its rows into totals, so it is an error; other columns only warn. */
static mas_status check_unused_columns(const mas_row_reader *reader, const char *const *further,
                                       mas_messages *messages)
{
    const mas_csv *csv = &reader->csv;
    const char *absent[MAS_AXES] = {0};
    size_t absent_count = 0;
    for (int axis = 0; axis < MAS_AXES; axis++) {
        if (reader->keys.index[axis] == MAS_NO_COLUMN) {
            absent[absent_count++] = mas_axis_name((mas_axis)axis);
        }
    }
    for (int column = 0; column < csv->column_count; column++) {
        const char *name = csv->columns[column];
        if (is_used(reader, further, column)) {
            continue;
        }
        const char *meant =
            strcmp(name, "se") ? mas_nearest_name(name, absent, absent_count) : NULL;
        if (meant) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: unknown column \"%s\"; did you mean \"%s\"?",
                            csv->source, csv->line, name, meant);
        }
        mas_csv_warn_unused(csv, column, messages);
    }
    return MAS_OK;
}

mas_status mas_rows_open(mas_row_reader *reader, const char *text, const char *source,
                         const char *const *further, mas_table *table, mas_messages *messages)
{
    *reader = (mas_row_reader){.table = table};
    mas_csv *csv = &reader->csv;
    mas_status status = mas_csv_open(csv, text, source, long_columns, messages);
    status = status == MAS_BAD_INPUT ? open_wide(csv, text, source, messages) : status;
    status = status == MAS_OK ? find_value_columns(reader, messages) : status;
    status = status == MAS_OK ? mas_find_key_columns(csv, &reader->keys, messages) : status;
    reader->next_value = reader->value_count;
    return status == MAS_OK ? check_unused_columns(reader, further, messages) : status;
}

bool mas_rows_next(mas_row_reader *reader, mas_status *status, mas_messages *messages)
{
    mas_csv *csv = &reader->csv;
    mas_row *row = &reader->row;
    if (reader->next_value == reader->value_count) {
        if (!mas_csv_next(csv, status, messages)) {
            return false;
        }
        *status = mas_read_key(csv, &reader->keys, reader->table, row, messages);
        reader->next_value = 0;
    }
    if (*status == MAS_OK && reader->table->count == MAS_MOST_ROWS) {
        *status = mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: more than the limit of %d rows",
                           csv->source, csv->line, MAS_MOST_ROWS);
    }
    if (*status == MAS_OK) {
        const int position = reader->next_value++;
        row->index[MAS_AGE] = reader->ages ? reader->ages[position] : row->index[MAS_AGE];
        *status = mas_csv_number(csv, reader->value_columns[position], &row->value, &row->digits,
                                 messages);
    }
    return *status == MAS_OK;
}

void mas_rows_close(mas_row_reader *reader)
{
    mas_csv_close(&reader->csv);
    free(reader->value_columns);
    free(reader->ages);
}
