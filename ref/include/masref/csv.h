/* Tables as R and spreadsheets save them: finds the header and the dialect, and hands over one
 * record at a time.
 *
 *     mas_csv csv;
 *     mas_status status = mas_csv_open(&csv, text, path, required, messages);
 *     while (status == MAS_OK && mas_csv_next(&csv, &status, messages)) { ... }
 *     mas_csv_close(&csv);
 */
#ifndef MASREF_CSV_H
#define MASREF_CSV_H

#include <stdbool.h>
#include <stdio.h>

#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAS_NO_COLUMN = -1
};

typedef struct {
    const char *source;
    size_t line; /* where the header, or the current record, starts */
    int column_count;
    char **columns; /* in lower case, with "_" between words; "" if unnamed */
    struct mas_csv_state *state;
} mas_csv;

/* The header is the first line that has every `required` column (a list that ends with NULL).
 * `text` is as mas_read_text gives it, and must outlive `csv`. Close even after a failure. */
mas_status mas_csv_open(mas_csv *csv, const char *text, const char *source,
                        const char *const *required, mas_messages *messages);

/* A line that may be a header. Its fields are as they were written, up to the last that is not
 * empty; the first is "" where the rows start with names for which it has no field. */
typedef struct {
    const char *const *fields;
    int count;
    int last_number_below; /* the column of the next row's last number, or MAS_NO_COLUMN */
} mas_csv_heading;

typedef bool mas_header_test(const mas_csv_heading *heading, void *context);

/* For a table whose columns are not known beforehand: the header is the first line that passes the
 * test, and `columns` are its fields as the test saw them, so row names are a column. `context`
 * must outlive `csv`. If no line passes, `line` is 0 and the message ends "expected EXPECTED". */
mas_status mas_csv_open_where(mas_csv *csv, const char *text, const char *source,
                              mas_header_test *is_header, void *context, const char *expected,
                              mas_messages *messages);

/* Moves to the next record that is not blank. False at the end, or with `status` set. */
bool mas_csv_next(mas_csv *csv, mas_status *status, mas_messages *messages);

void mas_csv_close(mas_csv *csv);

/* The position of a column, or MAS_NO_COLUMN. */
int mas_csv_column(const mas_csv *csv, const char *name);

/* From now on, a record that ends before this column is an error. */
void mas_csv_require(mas_csv *csv, int column);

/* Warns that a column is not used, unless it has no name or holds R's row names. */
void mas_csv_warn_unused(const mas_csv *csv, int column, mas_messages *messages);

/* A field of the current record, without quotes or padding. MAS_NO_COLUMN gives "". */
const char *mas_csv_field(const mas_csv *csv, int column);

/* The field as a name: "" for NA, "1" for "1.0", and what mas_csv_write_name was given. */
const char *mas_csv_name(mas_csv *csv, int column);

/* The field as a number, with a decimal point or comma; NaN if blank or NA. `digits` is as for
 * mas_parse_number. */
mas_status mas_csv_number(mas_csv *csv, int column, double *value, int *digits,
                          mas_messages *messages);

/* Whether a field is a number in one of the notations that mas_csv_number reads. */
bool mas_csv_is_number(const char *field);

/* Writes one field, quoted if need be. An apostrophe goes before a name that a spreadsheet would
 * run as a formula, or that mas_csv_name would otherwise change; and after one that ends in a
 * space. */
void mas_csv_write_name(FILE *stream, const char *name);

#ifdef __cplusplus
}
#endif

#endif
