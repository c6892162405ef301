/* The rows of a table whose columns have been settled. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "readers/tables/grid.h"

static const char *shown(const mas_column *column)
{
    return *column->heading.text != '\0' ? column->heading.text : "of row names";
}

static void state_keys(mas_grid *grid)
{
    for (const mas_column *column = grid->columns; column < grid->end; column++) {
        bool is_key = column->use == MAS_INDEX || column->use == MAS_LABELS;
        const char *axis = is_key && column->axis != MAS_NO_ROLE
                               ? mas_axis_name((mas_axis)column->axis)
                               : "labels";
        if (is_key && column->axis == MAS_ITEM && grid->sheet->by_f) {
            mas_state(grid->sheet, shown(column), "the F of each point of the curves");
        } else if (is_key && *column->heading.text == '\0') {
            mas_state(grid->sheet, "", "the row names are %s%s", axis,
                      column->axis != MAS_NO_ROLE ? " labels" : "");
        } else if (is_key && !mas_same_word(column->heading.text, axis)) {
            mas_state(grid->sheet, shown(column), "%s", axis);
        }
    }
}

/* An SSB without a sex that stands beside the males' is their total. */
static bool has_males(const mas_grid *grid)
{
    bool males = false;
    for (const mas_column *column = grid->columns; column < grid->end; column++) {
        bool has_phrases = column->use == MAS_LABELS || column->use == MAS_NAMES;
        for (mas_label cell = 0; cell < mas_table_label_count(&column->cells); cell++) {
            const mas_phrase *phrase = cell == MAS_BLANK
                                           ? &column->heading.phrase
                                           : (has_phrases ? &column->phrases[cell] : NULL);
            bool of_spawners = phrase != NULL && (phrase->name == NULL || phrase->name->females);
            const char *sex = of_spawners ? phrase->index[MAS_SEX] : NULL;
            sex = column->use == MAS_INDEX && column->axis == MAS_SEX
                      ? mas_standard_sex(mas_table_text(&column->cells, cell))
                      : sex;
            males = males || (sex != NULL && strcmp(sex, "male") == 0);
        }
    }
    return males;
}

static mas_status refuse_nameless(const mas_grid *grid)
{
    const mas_sheet *sheet = grid->sheet;
    mas_phrase guess = sheet->title;
    guess.index[MAS_SEX] = sheet->sex_letter != NULL ? sheet->sex_letter : guess.index[MAS_SEX];
    const char *how =
        guess.name != NULL ? mas_phrase_text(&grid->all->lexicon, &guess) : "QUANTITY";
    const char *unless = "";
    if (sheet->sex_letter != NULL) {
        unless = mas_text(grid->all, "if its last letter means %s, ", sheet->sex_letter);
    } else if (guess.name != NULL && guess.stray != NULL) {
        unless = mas_text(grid->all,
                          "\"%s\" in the name is not understood, but if that changes nothing, ",
                          guess.stray);
    }
    return mas_fail(grid->all->messages, MAS_BAD_INPUT,
                    "%s: neither its headings nor its name say clearly what it holds%s; %ssay so "
                    "with %s, adding any other label that it is for, like \",area=NAME\"",
                    sheet->path,
                    grid->all->model == NULL && guess.name != NULL
                        ? " (labels in a name are known from the case)"
                        : "",
                    unless, mas_advice(sheet, NULL, how));
}

static mas_status check_plus_group(const mas_grid *grid, const mas_naming *heading)
{
    const mas_case *model = grid->all->model;
    const char *age = heading->phrase.index[MAS_AGE];
    char plus[MAS_NUMBER_SIZE];
    if (model == NULL || !heading->phrase.plus || age == NULL || heading->rule.given ||
        strcmp(age, mas_format_number(model->ages.plus, plus)) == 0) {
        return MAS_OK;
    }
    return mas_fail(grid->all->messages, MAS_BAD_INPUT,
                    "%s: the column \"%s\" is a plus group, but the case's is at age %s; change "
                    "the case, or leave it out with %s",
                    grid->sheet->path, heading->text, plus,
                    mas_advice(grid->sheet, heading->text, "skip"));
}

/* Beside a column of names, a column gives only labels, and what --read says of it. */
static void open_column_beside_names(mas_grid *grid, mas_column *column)
{
    const mas_naming *heading = &column->heading;
    mas_subject *subject = &column->subject;
    *subject = (mas_subject){
        .factor = heading->rule.factor, .skip = heading->rule.skip, .gaps = heading->rule.gaps};
    mas_phrase labels = {0};
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        labels.index[axis] = heading->rule.says.index[axis] != NULL ? heading->rule.says.index[axis]
                                                                    : heading->phrase.index[axis];
    }
    subject->fixed = mas_axes_named(&labels);
    if (subject->skip) {
        mas_state_left_out(grid->sheet, heading->text, 0, "--read says so");
    } else if (!heading->rule.given &&
               (!heading->phrase.understood || heading->phrase.rival != NULL)) {
        subject->skip = true;
        mas_state_left_out(grid->sheet, heading->text, column->numbers, "its name is not known");
    } else if (subject->factor != 0.0) {
        char number[MAS_NUMBER_SIZE];
        mas_state(grid->sheet, heading->text, "values times %s",
                  mas_format_number(subject->factor, number));
    } else if (mas_axes_named(&labels) & ~(unsigned)MAS_BY_YEAR) {
        mas_state(grid->sheet, heading->text, "values for %s",
                  mas_phrase_text(&grid->all->lexicon, &labels));
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        subject->index[axis] = mas_table_label(&grid->sheet->table, labels.index[axis]);
    }
}

static mas_status open_subjects(mas_grid *grid)
{
    mas_sheet *sheet = grid->sheet;
    bool named = grid->names != NULL || mas_file_holds(sheet) != NULL;
    bool labelled = false;
    for (const mas_column *column = grid->columns; column < grid->end; column++) {
        const mas_naming *heading = &column->heading;
        named = named || (column->use == MAS_VALUES &&
                          (heading->phrase.name != NULL || heading->rule.says.name != NULL));
        labelled = labelled || (column->use == MAS_VALUES && heading->phrase.understood);
    }
    if (labelled && !named) {
        return refuse_nameless(grid);
    }
    sheet->has_males = has_males(grid);
    state_keys(grid);
    unsigned keyed = mas_row_axes(grid);
    mas_status status = MAS_OK;
    for (mas_column *column = grid->columns; column < grid->end && status == MAS_OK; column++) {
        if (column->use != MAS_VALUES) {
            continue;
        }
        mas_naming *heading = &column->heading;
        unsigned counted = mas_axes_named(&heading->phrase) & (MAS_BY_AGE | MAS_BY_YEAR);
        heading->keyed = keyed;
        heading->idle = keyed | counted;
        heading->varies = heading->varies || counted != 0;
        status = check_plus_group(grid, heading);
        if (grid->names != NULL) {
            open_column_beside_names(grid, column);
        } else if (status == MAS_OK) {
            status = mas_subject_of(sheet, heading, &column->subject);
        }
    }
    if (grid->names != NULL && status == MAS_OK) {
        grid->names->subjects = (mas_subject **)mas_pool_take(
            &grid->all->lexicon.pool, mas_table_label_count(&grid->names->cells),
            sizeof(mas_subject *));
        status = grid->names->subjects != NULL ? MAS_OK : mas_out_of_memory(grid->all->messages);
    }
    return status;
}

/* F as masref writes it: 0.15 for "0,150" or for 0.15000000000000002. */
static mas_status read_f(mas_grid *grid, int position, mas_label *label)
{
    double f = 0.0;
    char text[2 * MAS_NUMBER_SIZE];
    mas_status status = mas_csv_number(&grid->csv, position, &f, NULL, grid->all->messages);
    snprintf(text, sizeof text, "%.14e", f);
    *label = mas_table_label(&grid->sheet->table, mas_format_number(strtod(text, NULL), text));
    return status;
}

static mas_status read_key(mas_grid *grid, const mas_column *column, mas_row *row, mas_label *name)
{
    mas_table *table = &grid->sheet->table;
    int position = (int)(column - grid->columns);
    bool is_f = column->use == MAS_INDEX && column->axis == MAS_ITEM && grid->sheet->by_f;
    const char *text = mas_csv_name(&grid->csv, position);
    bool counted = column->axis == MAS_AGE || column->axis == MAS_YEAR || is_f;
    if (*text == '\0' && (column->use != MAS_INDEX || (counted && grid->names == NULL))) {
        return mas_fail(grid->all->messages, MAS_BAD_INPUT,
                        "%s: line %zu: column %s: expected a label in every row, found none; fill "
                        "any merged cells",
                        grid->sheet->path, grid->csv.line, shown(column));
    }
    grid->in_totals = grid->in_totals || (counted && mas_is_among(text, "total sum"));
    if (is_f && *text != '\0') {
        return read_f(grid, position, &row->index[MAS_ITEM]);
    }
    mas_label cell = MAS_BLANK;
    if (!mas_table_find_label(&column->cells, text, &cell)) {
        return mas_fail(grid->all->messages, MAS_BAD_INPUT,
                        "%s: line %zu: column %s: expected a name, found \"%.60s\"",
                        grid->sheet->path, grid->csv.line, shown(column), text);
    }
    if (column->use == MAS_INDEX) {
        char buffer[MAS_NUMBER_SIZE];
        if (column->labels[cell] == 0) {
            column->labels[cell] =
                1 + mas_table_label(table, mas_label_for(&grid->all->lexicon,
                                                         (mas_axis)column->axis, text, buffer));
        }
        row->index[column->axis] = column->labels[cell] - 1;
    }
    *name = column->use == MAS_NAMES ? cell : *name;
    for (mas_axis axis = 0; axis < MAS_AXES && column->use == MAS_LABELS; axis++) {
        const char *label = column->phrases[cell].index[axis];
        row->index[axis] = label != NULL ? mas_table_label(table, label) : row->index[axis];
    }
    return MAS_OK;
}

/* A name means one thing in rows with an age and another in those without, as Catch does. */
static mas_status subject_of_name(mas_grid *grid, mas_label name, const mas_row *row,
                                  mas_subject *subject)
{
    mas_column *names = grid->names;
    unsigned keyed = 0;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        keyed |= row->index[axis] != MAS_BLANK ? 1U << axis : 0;
    }
    mas_subject **known = &names->subjects[name];
    while (*known != NULL && (*known)->keyed != keyed) {
        known = &(*known)->next;
    }
    mas_status status = MAS_OK;
    if (*known == NULL) {
        const char *text = mas_table_text(&names->cells, name);
        mas_naming naming = {text, names->phrases[name], mas_column_rule(grid->sheet, text),
                             .keyed = keyed};
        if (naming.phrase.numbered && naming.phrase.index[MAS_YEAR] == NULL) {
            naming.phrase = (mas_phrase){0};
        }
        *known = mas_pool_take(&grid->all->lexicon.pool, 1, sizeof **known);
        if (*known == NULL) {
            return mas_out_of_memory(grid->all->messages);
        }
        status = mas_subject_of(grid->sheet, &naming, *known);
    }
    *subject = **known;
    return status;
}

static mas_status read_value(mas_grid *grid, const mas_column *column, mas_row row, mas_label name)
{
    mas_sheet *sheet = grid->sheet;
    mas_subject subject = column->subject;
    mas_status status = MAS_OK;
    if (grid->names != NULL) {
        status = mas_check_row_labels(sheet, &subject, &row);
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            row.index[axis] =
                subject.index[axis] != MAS_BLANK ? subject.index[axis] : row.index[axis];
        }
        status = status == MAS_OK ? subject_of_name(grid, name, &row, &subject) : status;
        subject.factor = column->subject.factor != 0.0 ? column->subject.factor : subject.factor;
        subject.gaps = subject.gaps || column->subject.gaps;
        /* The standard error of F40 has the item "40 se". */
        if (subject.index[MAS_ITEM] != MAS_BLANK && column->subject.index[MAS_ITEM] != MAS_BLANK) {
            subject.index[MAS_ITEM] = mas_table_label(
                &sheet->table,
                mas_text(grid->all, "%s %s", mas_table_text(&sheet->table, subject.index[MAS_ITEM]),
                         mas_table_text(&sheet->table, row.index[MAS_ITEM])));
        }
    }
    status = status == MAS_OK ? mas_check_row_labels(sheet, &subject, &row) : status;
    if (status != MAS_OK || subject.skip) {
        return status;
    }
    int position = (int)(column - grid->columns);
    status = mas_csv_number(&grid->csv, position, &row.value, &row.digits, grid->all->messages);
    /* A row of totals is empty where a sum makes no sense, and is rounded by itself. */
    if (grid->in_totals) {
        const int fewest_digits = 4;
        subject.gaps = subject.gaps || *mas_csv_field(&grid->csv, position) == '\0';
        row.digits =
            row.digits >= fewest_digits && row.digits < DBL_DIG - 1 ? -row.digits : row.digits;
    }
    if (status == MAS_OK && mas_apply_subject(sheet, &subject, &row)) {
        mas_table_append(&sheet->table, &row);
    }
    return status == MAS_OK ? mas_table_status(&sheet->table, grid->all->messages) : status;
}

static mas_status read_record(mas_grid *grid)
{
    mas_row row = {.line = (uint32_t)grid->csv.line};
    mas_label name = MAS_BLANK;
    grid->in_totals = false;
    mas_status status = MAS_OK;
    for (const mas_column *column = grid->columns; column < grid->end && status == MAS_OK;
         column++) {
        status = column->use != MAS_UNUSED && column->use != MAS_VALUES
                     ? read_key(grid, column, &row, &name)
                     : MAS_OK;
    }
    for (const mas_column *column = grid->columns; column < grid->end && status == MAS_OK;
         column++) {
        status = column->use == MAS_VALUES && !column->subject.skip
                     ? read_value(grid, column, row, name)
                     : MAS_OK;
    }
    return status;
}

static bool gave_row(const mas_column *column, const mas_row *row)
{
    bool gave = column->use == MAS_VALUES && column->subject.quantity == row->quantity;
    for (mas_axis axis = 0; axis < MAS_AXES && gave; axis++) {
        gave = !(column->subject.fixed & (1U << axis)) ||
               column->subject.index[axis] == row->index[axis];
    }
    return gave;
}

/* Two values for one place come from two columns with one meaning, or from an index not seen. */
static mas_status check_repeats(mas_grid *grid)
{
    mas_sheet *sheet = grid->sheet;
    mas_messages *messages = grid->all->messages;
    mas_row clash[2];
    mas_status status = mas_merge_repeats(&sheet->table, NULL, clash, sheet->path, messages);
    if (status != MAS_BAD_INPUT) {
        return status;
    }
    const mas_column *first = NULL;
    const mas_column *unknown = NULL;
    for (const mas_column *column = grid->columns; column < grid->end; column++) {
        const mas_naming *heading = &column->heading;
        if (gave_row(column, &clash[0]) && first != NULL) {
            return mas_fail(messages, status,
                            "%s: the columns \"%s\" and \"%s\" are both read as %s, but differ; "
                            "say what one holds with %s, or leave it out with %s",
                            sheet->path, first->heading.text, heading->text,
                            mas_table_text(&sheet->table, clash[0].quantity),
                            mas_advice(sheet, first->heading.text, "QUANTITY"),
                            mas_advice(sheet, first->heading.text, "skip"));
        }
        if (column->use == MAS_INDEX && clash[0].index[column->axis] == MAS_BLANK &&
            column->numbers + column->texts < grid->row_count) {
            return mas_fail(messages, status,
                            "%s. A blank under \"%s\" means the total, so fill any merged cells",
                            mas_text(grid->all, "%s", messages->error), heading->text);
        }
        first = gave_row(column, &clash[0]) ? column : first;
        if (unknown == NULL && *heading->text != '\0' && heading->varies &&
            (column->use == MAS_UNUSED ||
             (column->use == MAS_VALUES && !heading->phrase.understood && !heading->rule.given &&
              !column->has_fractions))) {
            unknown = column;
        }
    }
    if (unknown == NULL) {
        return status;
    }
    const char *said = mas_text(grid->all, "%s", messages->error);
    return mas_fail(messages, status, "%s. If \"%s\" is an index, say which, as with %s", said,
                    unknown->heading.text,
                    mas_advice(sheet, unknown->heading.text,
                               mas_row_axes(grid) & MAS_BY_YEAR ? "area" : "year"));
}

mas_status mas_read_grid(mas_sheet *sheet, bool *found)
{
    mas_grid grid = {sheet, .all = sheet->all};
    mas_messages *messages = sheet->all->messages;
    mas_status status = mas_drop_counting_header(sheet);
    if (status != MAS_OK) {
        return status;
    }
    status = mas_grid_open(sheet, &grid.csv);
    grid.header_line = grid.csv.line;
    *found = grid.csv.line > 0;
    status = mas_explain_header(&grid, status == MAS_OK ? mas_survey_grid(&grid) : status);
    mas_csv_close(&grid.csv);
    /* The header is found again before the columns can change what the file is known to hold. */
    status = status == MAS_OK ? mas_grid_open(sheet, &grid.csv) : status;
    status = status == MAS_OK ? mas_settle_columns(&grid) : status;
    status = status == MAS_OK ? mas_settle_sides(&grid) : status;
    mas_table_add_part(&sheet->table, (mas_table_part){sheet->path, 0, 1.0});
    status = status == MAS_OK ? open_subjects(&grid) : status;
    while (status == MAS_OK && mas_csv_next(&grid.csv, &status, messages)) {
        status = mas_is_remark(&grid) ? MAS_OK : mas_explain_header(&grid, read_record(&grid));
    }
    status = status == MAS_OK ? check_repeats(&grid) : status;
    mas_csv_close(&grid.csv);
    for (mas_column *column = grid.columns; column != grid.end; column++) {
        mas_table_free(&column->cells);
    }
    return status;
}
