/* The rows of a file laid out like the result table: long, with a column of values, or wide, with a
 * column for each age. */
#ifndef MASREF_IO_TABLE_ROWS_H
#define MASREF_IO_TABLE_ROWS_H

#include "base/table_keys.h"

typedef struct {
    mas_csv csv; /* stays at the record of the last row given */
    mas_key_columns keys;
    mas_table *table; /* takes the labels */
    int *value_columns;
    mas_label *ages; /* by value column; NULL in a long table */
    int value_count, next_value;
    mas_row row;
} mas_row_reader;

/* `further` names the other columns that the caller reads, and ends with NULL. Close the reader
 * even after a failure. */
mas_status mas_rows_open(mas_row_reader *reader, const char *text, const char *source,
                         const char *const *further, mas_table *table, mas_messages *messages);

/* Fills `reader->row`. False at the end, or with `status` set. */
bool mas_rows_next(mas_row_reader *reader, mas_status *status, mas_messages *messages);

void mas_rows_close(mas_row_reader *reader);

#endif
