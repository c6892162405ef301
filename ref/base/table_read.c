/* Reading the result table. */
#include <stdlib.h>

#include "base/table_rows.h"
#include "masref/files.h"

mas_status mas_table_parse(const char *text, const char *source, mas_table *table,
                           mas_messages *messages)
{
    mas_row_reader reader;
    mas_status status =
        mas_rows_open(&reader, text, source, (const char *const[]){NULL}, table, messages);
    while (status == MAS_OK && mas_rows_next(&reader, &status, messages)) {
        mas_table_append(table, &reader.row);
    }
    mas_rows_close(&reader);
    if (status == MAS_OK && table->rows == NULL) {
        /* Readers loop up to `rows + count`, which C does not define for a null pointer. */
        mas_table_append(table, &reader.row);
        table->count = 0;
    }
    if (status == MAS_OK) {
        status = table->failed ? mas_out_of_memory(messages)
                               : mas_check_repeats(table, true, source, messages);
    }
    if (status != MAS_OK) {
        mas_table_free(table);
    }
    return status;
}

mas_status mas_table_read(const char *path, mas_table *table, mas_messages *messages)
{
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    if (status == MAS_OK) {
        status = mas_table_parse(text, mas_input_name(path), table, messages);
    }
    free(text);
    return status;
}
