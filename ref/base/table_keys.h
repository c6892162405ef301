/* The columns that name a row: shared by every file that is laid out like the result table. */
#ifndef MASREF_IO_TABLE_KEYS_H
#define MASREF_IO_TABLE_KEYS_H

#include "masref/csv.h"
#include "masref/table.h"

/* Positions in the file; MAS_NO_COLUMN for those left out. */
typedef struct {
    int quantity;
    int index[MAS_AXES];
} mas_key_columns;

mas_status mas_find_key_columns(const mas_csv *csv, mas_key_columns *columns,
                                mas_messages *messages);

/* Fills the row's quantity, indices and line from the current record. Labels are added to `table`
 * in their standard spelling. */
mas_status mas_read_key(mas_csv *csv, const mas_key_columns *columns, mas_table *table,
                        mas_row *row, mas_messages *messages);

#endif
