/* Finding the header of a table that may have any columns, and a first look at its cells. */
#include <stdlib.h>
#include <string.h>

#include "readers/tables/grid.h"

/* No name, or what R, readr and pandas call such a column once they have read it. */
bool mas_heads_row_names(const char *heading)
{
    return *heading == '\0' || strcmp(heading, "X") == 0 || strcmp(heading, "X.1") == 0 ||
           strcmp(heading, "...1") == 0 ||
           mas_is_among(heading, "unnamed0 rownames rowname row year/age age/year");
}

bool mas_heads_names(const char *heading)
{
    return mas_is_among(
        heading, "quantity variable name names parameter metric label point reference_point");
}

bool mas_heads_parts(const char *heading)
{
    return mas_is_among(heading, "component components part term likelihood");
}

static bool is_corner(mas_sheet *sheet, const char *field)
{
    return mas_heads_row_names(field) ||
           mas_index_named(&sheet->all->lexicon, field) != MAS_NO_ROLE;
}

/* Numbers in a header are ages or years: whole and in order, and one by one unless there is a
 * corner before them. So a row of values is not taken for a header. pandas calls a series "0". */
static bool has_heading_numbers(mas_sheet *sheet, const mas_csv_heading *line, int *count)
{
    int last = 0;
    int first_step = 0;
    bool cornered = is_corner(sheet, line->fields[0]);
    for (int i = 0; i < line->count; i++) {
        mas_phrase phrase = mas_phrase_of(&sheet->all->lexicon, line->fields[i], NULL);
        if (!mas_csv_is_number(line->fields[i]) &&
            !(phrase.plus && phrase.numbered && *count > 0)) {
            continue;
        }
        int step = phrase.number - last;
        first_step = *count == 1 ? step : first_step;
        if (!phrase.understood ||
            (*count > 0 && ((step > 0) != (first_step > 0) || !(cornered || abs(step) == 1)))) {
            return cornered && *count > 1 && phrase.understood;
        }
        last = phrase.number;
        ++*count;
    }
    return *count != 1 || (cornered && last == 0);
}

static bool is_known_heading(mas_sheet *sheet, const char *field)
{
    mas_lexicon *lexicon = &sheet->all->lexicon;
    return mas_heads_row_names(field) || mas_heads_names(field) || mas_heads_parts(field) ||
           mas_phrase_of(lexicon, field, NULL).understood ||
           mas_beside_objective(lexicon, field) != NULL || mas_rules_name_column(sheet, field) ||
           mas_is_objective(mas_file_holds(sheet));
}

/* A title has no numbers under its words, or has more numbers under it than it has fields. */
static bool heads_table(mas_sheet *sheet, const mas_csv_heading *line)
{
    int numbers = 0;
    if (!has_heading_numbers(sheet, line, &numbers)) {
        return false;
    }
    int known = 0;
    int named = 0;
    for (int i = 0; i < line->count; i++) {
        named += *line->fields[i] != '\0';
        known += (i == 0 || *line->fields[i] != '\0') && is_known_heading(sheet, line->fields[i]);
    }
    bool heads_numbers = line->last_number_below >= 0 && line->last_number_below < line->count;
    return (known > 0 && heads_numbers) ||
           (named > 1 && known >= named + (*line->fields[0] == '\0'));
}

static bool is_header(const mas_csv_heading *line, void *context)
{
    mas_sheet *sheet = context;
    bool found = heads_table(sheet, line);
    for (int i = 0; i < line->count && !found; i++) {
        sheet->has_numbers_above = sheet->has_numbers_above || mas_csv_is_number(line->fields[i]);
    }
    return found;
}

mas_status mas_grid_open(mas_sheet *sheet, mas_csv *csv)
{
    return mas_csv_open_where(
        csv, sheet->text, sheet->path, is_header, sheet,
        "a header line: quantities like Year,SSB,Catch, the ages or years of a matrix, or the "
        "columns \"quantity\" and \"value\"; --read 'COLUMN=QUANTITY' makes another name known",
        sheet->all->messages);
}

bool mas_is_remark(mas_grid *grid)
{
    const char *only = NULL;
    for (int column = 0; column < grid->csv.column_count; column++) {
        const char *field = mas_csv_field(&grid->csv, column);
        if (*field != '\0' &&
            (only != NULL || (column > 0 && *grid->csv.columns[column - 1] != '\0'))) {
            return false;
        }
        only = *field != '\0' ? field : only;
    }
    mas_lexicon *lexicon = &grid->all->lexicon;
    return only != NULL && grid->csv.column_count > 1 &&
           (mas_index_named(lexicon, only) != MAS_NO_ROLE ||
            (strpbrk(only, " #`") != NULL && strchr("0123456789", *only) == NULL &&
             !mas_phrase_of(lexicon, only, NULL).understood));
}

static void open_column(mas_grid *grid, mas_column *column, const char *heading)
{
    mas_lexicon *lexicon = &grid->all->lexicon;
    column->heading =
        (mas_naming){heading, mas_phrase_of(lexicon, heading, mas_file_holds(grid->sheet)),
                     mas_column_rule(grid->sheet, heading), .keyed = 0};
    column->axis = MAS_NO_ROLE;
    column->keeps_numbers = column - grid->columns < 2 || !column->heading.phrase.understood ||
                            column->heading.rule.role != MAS_NO_ROLE ||
                            is_corner(grid->sheet, heading) || mas_heads_names(heading);
}

static void survey_cell(mas_grid *grid, mas_column *column, const char *cell)
{
    if (*cell == '\0') {
        return;
    }
    bool is_number = mas_csv_is_number(cell);
    column->numbers += is_number;
    column->texts += !is_number;
    column->has_fractions = column->has_fractions || (is_number && strpbrk(cell, ".,eE-") != NULL);
    if (column->first_cell == NULL) {
        column->first_cell = mas_text(grid->all, "%s", cell);
    }
    column->heading.varies = column->heading.varies || strcmp(cell, column->first_cell) != 0;
    if (!is_number || column->keeps_numbers) {
        mas_table_label(&column->cells, cell);
    }
}

mas_status mas_survey_grid(mas_grid *grid)
{
    mas_csv *csv = &grid->csv;
    mas_messages *messages = grid->all->messages;
    grid->columns =
        mas_pool_take(&grid->all->lexicon.pool, (size_t)csv->column_count, sizeof *grid->columns);
    if (grid->columns == NULL) {
        return mas_out_of_memory(messages);
    }
    grid->end = grid->columns + csv->column_count;
    for (int i = 0; i < csv->column_count; i++) {
        open_column(grid, &grid->columns[i], mas_text(grid->all, "%s", csv->columns[i]));
    }
    size_t header = csv->line;
    if (header > 1) {
        mas_state(grid->sheet, "", "the header is line %zu, and what is above it is not read",
                  header);
        if (grid->sheet->has_numbers_above) {
            mas_leave_out(grid->all->reading, "%s, the numbers above line %zu", grid->sheet->path,
                          header);
        }
    }
    mas_status status = MAS_OK;
    while (mas_csv_next(csv, &status, messages)) {
        if (mas_is_remark(grid)) {
            mas_state(grid->sheet, "", "line %zu is a remark, and is not read", csv->line);
            continue;
        }
        grid->row_count++;
        for (int i = 0; i < csv->column_count; i++) {
            survey_cell(grid, &grid->columns[i], mas_csv_name(csv, i));
        }
    }
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        column->labels =
            mas_pool_take(&grid->all->lexicon.pool, mas_table_label_count(&column->cells),
                          sizeof *column->labels);
        status =
            column->cells.failed || column->labels == NULL ? mas_out_of_memory(messages) : status;
    }
    return status == MAS_OK && grid->row_count == 0
               ? mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: expected rows under the header",
                          grid->sheet->path, header)
               : status;
}
