/* What readers of result tables share, and tables that are gathered from several files. */
#ifndef MASREF_TABLE_FILES_H
#define MASREF_TABLE_FILES_H

#include "masref/table.h"
#include "masref/text.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Whether a text has the header that mas_table_parse looks for. */
bool mas_is_result_table(const char *text);

/* A label as tables keep it: "female" for the sex "F", "9" for the age "9+". It may use `buffer`.
 */
const char *mas_standard_label(mas_axis axis, const char *name, char buffer[MAS_NUMBER_SIZE]);

/* The rows that came from one file and were multiplied by one factor. The rows' line numbers run
 * on from one part to the next. */
typedef struct {
    const char *file;
    uint32_t lines_before;
    double factor;
} mas_table_part;

/* Parts are added in the order of their lines. The table keeps a copy of the file's name. */
void mas_table_add_part(mas_table *table, mas_table_part part);

/* A table that was computed, or read by mas_table_parse, has none. */
const mas_table_part *mas_table_parts(const mas_table *table, size_t *count);

/* The part that holds a row's line; NULL if there is none. */
const mas_table_part *mas_table_part_of(const mas_table *table, uint32_t line);

/* Where a row was read: `source` and its own line, unless the table has parts. */
typedef struct {
    const char *file;
    uint32_t line;
} mas_origin;

mas_origin mas_row_origin(const mas_table *table, uint32_t line, const char *source);

/* Keeps one of the rows that have the same indices: the first, or with `rounding` (by row; it is
 * overwritten) the most exact, of which the others must be roundings. MAS_BAD_INPUT, with the two
 * rows in `clash`, if their values differ. */
mas_status mas_merge_repeats(mas_table *table, double *rounding, mas_row clash[2],
                             const char *source, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
