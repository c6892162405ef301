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

/* pandas may repeat one name above all the columns, which is a title. */
static bool is_header(const mas_csv_heading *line, void *context)
{
    bool repeats = line->count > 2 && *line->fields[0] == '\0';
    for (int i = 2; i < line->count; i++) {
        repeats = repeats && strcmp(line->fields[i], line->fields[1]) == 0;
    }
    return !repeats && heads_table(context, line);
}

mas_status mas_grid_open(mas_sheet *sheet, mas_csv *csv)
{
    return mas_csv_open_where(
        csv, sheet->text, sheet->path, is_header, sheet,
        "a header line: quantities like Year,SSB,Catch, the ages or years of a matrix (save it "
        "with its row and column names), or the "
        "columns \"quantity\" and \"value\"; --read 'COLUMN=QUANTITY' makes another name known",
        sheet->all->messages);
}

/* Lines count from 1. */
static const char *line_at(const char *text, size_t line)
{
    for (; line > 1 && *text != '\0'; line--) {
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return text;
}

mas_status mas_drop_counting_header(mas_sheet *sheet)
{
    mas_tables *all = sheet->all;
    mas_csv csv;
    mas_status status = mas_grid_open(sheet, &csv);
    size_t header = csv.line;
    bool counts = status == MAS_OK && mas_heads_row_names(csv.columns[0]);
    for (int i = 1; i < csv.column_count && counts; i++) {
        mas_phrase phrase = mas_phrase_of(&all->lexicon, csv.columns[i], NULL);
        counts = phrase.numbered && phrase.name == NULL && mas_axes_named(&phrase) == 0;
    }
    size_t labels = 0;
    while (counts && labels == 0 && mas_csv_next(&csv, &status, all->messages)) {
        int axis = mas_index_named(&all->lexicon, mas_csv_field(&csv, 0));
        labels = (axis == MAS_YEAR || axis == MAS_AGE) && *mas_csv_field(&csv, 1) != '\0' &&
                         !mas_rules_name_column(sheet, mas_csv_field(&csv, 0))
                     ? csv.line
                     : 0;
    }
    mas_csv_close(&csv);
    if (labels > header + 1) {
        return mas_fail(all->messages, MAS_BAD_INPUT,
                        "%s: line %zu: this row labels the columns; make it the first row",
                        sheet->path, labels);
    }
    if (labels > 0) {
        const char *line = line_at(sheet->text, header);
        sheet->text = mas_text(all, "%.*s%s", (int)(line - sheet->text), sheet->text,
                               line + strcspn(line, "\n"));
    }
    /* Any other fault is met again when the table is read. */
    if (status == MAS_BAD_INPUT) {
        all->messages->error[0] = '\0';
        return MAS_OK;
    }
    return status;
}

mas_status mas_explain_header(const mas_grid *grid, mas_status status)
{
    if (status != MAS_BAD_INPUT || grid->header_line == 0 ||
        grid->csv.line > grid->header_line + 2) {
        return status;
    }
    const char *below = line_at(grid->sheet->text, grid->header_line + 1);
    size_t length = strcspn(below, "\n");
    if (length == 0 || mas_count_numbers(grid->sheet, below, length) > 0) {
        return status;
    }
    const char *said = mas_text(grid->all, "%s", grid->all->messages->error);
    return mas_fail(grid->all->messages, status,
                    "%s. If the header has two rows, join them into one, like Year,SSB_north; save "
                    "an ftable x with write.csv(as.data.frame(x))",
                    said);
}

/* Units that are known only in brackets or in a row of their own, as "n" may be an area too. */
static bool is_plain_unit(const char *text)
{
    return mas_is_among(text, "n no number numbers fish 1/yr 1/year 1/y /yr /year yr-1 year-1");
}

static bool is_row_of_units(mas_grid *grid)
{
    bool units = true;
    for (int column = 0; column < grid->csv.column_count && units; column++) {
        const char *field = mas_csv_field(&grid->csv, column);
        mas_phrase phrase = mas_phrase_of(&grid->all->lexicon, field, NULL);
        units = *field == '\0' || is_plain_unit(field) ||
                (phrase.has_unit && !mas_csv_is_number(field) && phrase.name == NULL &&
                 mas_axes_named(&phrase) == 0);
    }
    return units;
}

bool mas_is_remark(mas_grid *grid)
{
    if (grid->csv.line == grid->header_line + 1 && is_row_of_units(grid)) {
        return true;
    }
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

/* A heading without brackets that add nothing, as in "F (1/yr)" or "Recruits (age 0)". */
static mas_phrase without_brackets(mas_grid *grid, const char *heading)
{
    mas_lexicon *lexicon = &grid->all->lexicon;
    const mas_case *model = grid->all->model;
    const char *bracket = strpbrk(heading, "([");
    if (bracket == NULL) {
        return (mas_phrase){0};
    }
    mas_phrase phrase = mas_phrase_of(
        lexicon, mas_text(grid->all, "%.*s", (int)(bracket - heading), heading), NULL);
    bool of_recruits = phrase.name != NULL && phrase.name->quantity != NULL &&
                       strcmp(phrase.name->quantity, "recruits") == 0 && model != NULL &&
                       mas_same_words(bracket, mas_text(grid->all, "age %d", model->ages.first));
    phrase.has_unit = phrase.has_unit || !of_recruits;
    return phrase.name != NULL && (of_recruits || is_plain_unit(bracket)) ? phrase
                                                                          : (mas_phrase){0};
}

static mas_phrase heading_phrase(mas_grid *grid, const mas_column *column, const char *heading)
{
    mas_lexicon *lexicon = &grid->all->lexicon;
    /* A plus group without an age follows the age before it. */
    if (column > grid->columns && mas_is_among(heading, "+ +gp +group")) {
        mas_phrase next = column[-1].heading.phrase;
        const char *age = next.index[MAS_AGE];
        next.number++;
        next.plus = true;
        next.index[MAS_AGE] =
            age != NULL ? mas_text(grid->all, "%ld", strtol(age, NULL, 10) + 1) : NULL;
        return next.numbered || age != NULL ? next : (mas_phrase){0};
    }
    mas_phrase phrase = mas_phrase_of(lexicon, heading, mas_file_holds(grid->sheet));
    /* FLR calls its values "data". */
    return phrase.understood              ? phrase
           : strcmp(heading, "data") == 0 ? (mas_phrase){.understood = true}
                                          : without_brackets(grid, heading);
}

static void open_column(mas_grid *grid, mas_column *column, const char *heading)
{
    column->heading = (mas_naming){heading, heading_phrase(grid, column, heading),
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

/* pandas names the columns' index in the corner, and the rows' alone on the next line. */
static void name_sides(mas_grid *grid)
{
    mas_rule *rule = &grid->sheet->rule;
    int columns = mas_index_named(&grid->all->lexicon, grid->columns->heading.text);
    int rows = mas_index_named(&grid->all->lexicon, mas_csv_field(&grid->csv, 0));
    if (grid->row_count == 0 && rows != MAS_NO_ROLE && columns != MAS_NO_ROLE && rows != columns) {
        rule->rows = rule->rows != MAS_NO_ROLE ? rule->rows : rows;
        rule->columns = rule->columns != MAS_NO_ROLE ? rule->columns : columns;
        open_column(grid, grid->columns, "");
    }
}

/* Returns how many numbers are above the header. */
static size_t read_caption(mas_grid *grid)
{
    mas_sheet *sheet = grid->sheet;
    size_t length = (size_t)(line_at(sheet->text, grid->header_line) - sheet->text);
    for (const char *line = sheet->text; line < sheet->text + length; line = line_at(line, 2)) {
        mas_phrase said = mas_phrase_within(
            &grid->all->lexicon, mas_text(grid->all, "%.*s", (int)strcspn(line, ";\n"), line));
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            sheet->caption.index[axis] =
                said.index[axis] != NULL ? said.index[axis] : sheet->caption.index[axis];
        }
    }
    if (length > 0) {
        mas_state(sheet, "", "the header is line %zu, and what is above it is not read",
                  grid->header_line);
    }
    return mas_count_numbers(sheet, sheet->text, length);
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
    size_t remarked = read_caption(grid);
    mas_status status = MAS_OK;
    while (mas_csv_next(csv, &status, messages)) {
        if (mas_is_remark(grid)) {
            mas_state(grid->sheet, "", "line %zu is a remark, and is not read", csv->line);
            name_sides(grid);
            for (int i = 0; i < csv->column_count; i++) {
                const char *field = mas_csv_field(csv, i);
                remarked +=
                    is_plain_unit(field) ? 0 : mas_count_numbers(grid->sheet, field, strlen(field));
            }
            continue;
        }
        grid->row_count++;
        for (int i = 0; i < csv->column_count; i++) {
            survey_cell(grid, &grid->columns[i], mas_csv_name(csv, i));
        }
    }
    if (remarked > 0) {
        mas_state_left_out(grid->sheet, "remarks", remarked, "numbers above or below the table");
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
                          grid->sheet->path, grid->header_line)
               : status;
}
