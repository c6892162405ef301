/* A table in any layout but masref's own. A value's meaning is what its file, its column and its
 * row say together. */
#ifndef MASORACLE_GRID_H
#define MASORACLE_GRID_H

#include "masref/csv.h"
#include "readers/tables/tables.h"

typedef enum {
    MAS_UNUSED,
    MAS_VALUES,
    MAS_INDEX,  /* its cells are labels on one axis */
    MAS_LABELS, /* its cells are phrases that show their own axes, like row names */
    MAS_NAMES,  /* its cells name quantities */
    MAS_UNDECIDED
} mas_column_use;

typedef struct {
    mas_naming heading;
    size_t numbers, texts; /* among its cells */
    bool has_fractions;
    const char *first_cell;
    bool keeps_numbers;     /* among its `cells`, as it may not be values */
    mas_table cells;        /* its labels are the different cells */
    mas_phrase *phrases;    /* by cell */
    mas_subject **subjects; /* by cell, in a column of names */
    mas_label *labels;      /* by cell, in an index: 1 + its label, once it has been met */
    bool row_names;
    mas_column_use use;
    int axis; /* of an index, or of the labels that show none; else MAS_NO_ROLE */
    mas_subject subject;
} mas_column;

typedef struct {
    mas_sheet *sheet;
    mas_tables *all;
    mas_csv csv;
    mas_column *columns, *end;
    mas_column *names; /* NULL if the columns are the quantities */
    size_t header_line, row_count;
    bool in_totals; /* the current row is the total over the years or the ages */
    bool of_parts;  /* of the objective */
} mas_grid;

/* grid_survey.c */

mas_status mas_grid_open(mas_sheet *sheet, mas_csv *csv);

/* R's t() and pandas' T leave the years in the first row, under a header that only counts the
 * columns. Such a header is taken out of the sheet's text. */
mas_status mas_drop_counting_header(mas_sheet *sheet);

/* Adds to an error how to save a table, if it comes of a second header row. */
mas_status mas_explain_header(const mas_grid *grid, mas_status status);

/* Goes once through the rows, to see what each column holds. */
mas_status mas_survey_grid(mas_grid *grid);

/* Whether the current row is only units, or a remark like "Source: the 2024 assessment". */
bool mas_is_remark(mas_grid *grid);

bool mas_heads_row_names(const char *heading);
bool mas_heads_names(const char *heading);
bool mas_heads_parts(const char *heading);

/* grid_columns.c */

mas_status mas_settle_columns(mas_grid *grid);

/* The indices that the rows have. */
unsigned mas_row_axes(const mas_grid *grid);

/* grid_sides.c */

/* Finds which index the numbered rows and the numbered columns are, and labels them. */
mas_status mas_settle_sides(mas_grid *grid);

#endif
