/* Rows or columns that are only numbered: which index each side is. A number above 999 is a year.
 * Smaller ones are held against the case's labels, and a tie is left to the user. */
#include <limits.h>
#include <string.h>

#include "readers/tables/grid.h"

typedef enum {
    NO_FIT,
    IN_PART, /* some of the numbers are labels of the axis */
    WITHIN,  /* all are; or there are as many, counted from 0 or 1 */
    EXACT
} fit;

typedef struct {
    const char *noun;
    mas_phrase **phrases;
    size_t count;
    int least, most;
    bool positions; /* they are not labels, whatever they look like */
    int axis;       /* MAS_NO_ROLE until it is known */
} side;

typedef struct {
    mas_grid *grid;
    const mas_case *model;
    side rows, columns;
    unsigned open; /* the axes that a side may be */
    bool of_surveys;
} matrix;

static void add_to_side(side *own, mas_phrase *phrase)
{
    if (phrase->numbered && own->axis != MAS_NO_ROLE && own->axis != MAS_YEAR) {
        phrase->index[MAS_YEAR] = NULL;
    }
    if (phrase->numbered && phrase->index[MAS_YEAR] == NULL) {
        own->phrases[own->count++] = phrase;
        own->least = phrase->number < own->least ? phrase->number : own->least;
        own->most = phrase->number > own->most ? phrase->number : own->most;
        own->positions = own->positions || phrase->position;
        own->axis = own->axis == MAS_NO_ROLE && phrase->plus ? MAS_AGE : own->axis;
    }
}

/* The part of an axis that the table's quantity can have: its fleets, or its surveys. */
static size_t length_of(const matrix *work, mas_axis axis, size_t *first)
{
    const mas_case *model = work->model;
    *first = axis == MAS_FLEET && work->of_surveys ? model->fleet_count : 0;
    return axis != MAS_FLEET ? mas_axis_length(model, axis)
                             : (work->of_surveys ? model->survey_count : model->fleet_count);
}

static size_t labels_among(const matrix *work, const side *own, mas_axis axis)
{
    const mas_case *model = work->model;
    int first = axis == MAS_AGE ? model->ages.first : (axis == MAS_YEAR ? model->years.first : 1);
    size_t count = 0;
    for (size_t i = 0; i < own->count && !own->positions; i++) {
        char text[MAS_NUMBER_SIZE];
        mas_label label = MAS_BLANK;
        double number = own->phrases[i]->number;
        count += mas_is_spelt((int)axis)
                     ? mas_table_find_label(&work->grid->all->lexicon.known.names[axis],
                                            mas_format_number(number, text), &label)
                     : number >= first && number < first + (double)mas_axis_length(model, axis);
    }
    return count;
}

/* Whether the numbers could be R's 1 to n or pandas' 0 to n - 1 for an axis with other labels. */
static bool may_count(const matrix *work, const side *own, mas_axis axis)
{
    size_t first = 0;
    return work->model != NULL && axis != MAS_ITEM && own->least <= 1 &&
           (size_t)(own->most - own->least) + 1 == length_of(work, axis, &first) &&
           own->count >= length_of(work, axis, &first) &&
           labels_among(work, own, axis) < own->count;
}

static fit fit_of(const matrix *work, const side *own, mas_axis axis)
{
    if (own->count == 0 || own->axis != MAS_NO_ROLE) {
        return (own->count == 0 ? axis == MAS_ITEM : (int)axis == own->axis) ? EXACT : NO_FIT;
    }
    bool counted = axis == MAS_AGE || axis == MAS_YEAR;
    if (!(work->open & (1U << axis)) || work->model == NULL) {
        return (work->open & (1U << axis)) && counted && !own->positions ? WITHIN : NO_FIT;
    }
    size_t first = 0;
    size_t length = length_of(work, axis, &first);
    size_t labels = labels_among(work, own, axis);
    if (labels == own->count) {
        return (size_t)(own->most - own->least) + 1 == length ? EXACT : WITHIN;
    }
    return may_count(work, own, axis) ? WITHIN : (labels > 0 && counted ? IN_PART : NO_FIT);
}

static const char *range_words(const matrix *work, const side *own)
{
    return own->count == 0 ? ""
                           : mas_text(work->grid->all, "the %s are numbered %d to %d", own->noun,
                                      own->least, own->most);
}

static mas_status refuse_sides(const matrix *work, const char *choices)
{
    mas_tables *all = work->grid->all;
    const mas_sheet *sheet = work->grid->sheet;
    const mas_case *model = work->model;
    const char *numbered = mas_text(all, "%s%s%s", range_words(work, &work->rows),
                                    work->rows.count > 0 && work->columns.count > 0 ? " and " : "",
                                    range_words(work, &work->columns));
    if (*choices != '\0') {
        return mas_fail(all->messages, MAS_BAD_INPUT,
                        "%s: %s, which can be read in more than one way; say which with%s",
                        sheet->path, numbered, choices);
    }
    const char *labels =
        model == NULL
            ? ""
            : mas_text(all, " (the case has years %d to %d and ages %d to %d)", model->years.first,
                       model->years.last, model->ages.first, model->ages.plus);
    return mas_fail(all->messages, MAS_BAD_INPUT,
                    "%s: %s, which fits no index%s; save the table with its labels, or say what "
                    "the numbers are, as with %s",
                    sheet->path, numbered, labels,
                    mas_advice(sheet, NULL,
                               work->rows.count > 0
                                   ? "rows=year"
                                   : (work->open & MAS_BY_AGE ? "columns=age" : "columns=area")));
}

static const char *choice_words(const matrix *work, mas_axis rows, mas_axis columns)
{
    mas_tables *all = work->grid->all;
    bool both = work->rows.count > 0 && work->columns.count > 0;
    return mas_advice(work->grid->sheet, NULL,
                      mas_text(all, "%s%s%s%s%s", work->rows.count > 0 ? "rows=" : "",
                               work->rows.count > 0 ? mas_axis_name(rows) : "", both ? "," : "",
                               work->columns.count > 0 ? "columns=" : "",
                               work->columns.count > 0 ? mas_axis_name(columns) : ""));
}

static mas_status choose_axes(matrix *work)
{
    int best = 0;
    size_t ties = 0;
    mas_axis chosen[2] = {MAS_ITEM, MAS_ITEM};
    const char *choices = "";
    for (mas_axis rows = 0; rows < MAS_AXES; rows++) {
        fit of_rows = fit_of(work, &work->rows, rows);
        for (mas_axis columns = 0; columns < MAS_AXES && of_rows != NO_FIT; columns++) {
            fit of_columns = fit_of(work, &work->columns, columns);
            /* A corner like "Year/Age" settles a tie. */
            const char *corner =
                mas_text(work->grid->all, "%s/%s", mas_axis_name(rows), mas_axis_name(columns));
            int score = 2 * ((int)of_rows + (int)of_columns) +
                        mas_same_words(work->grid->columns->heading.text, corner);
            if (of_columns == NO_FIT || score < best ||
                (rows == columns && work->rows.count > 0 && work->columns.count > 0)) {
                continue;
            }
            ties = score == best ? ties + 1 : 1;
            choices = mas_text(work->grid->all, "%s%s %s", ties > 1 ? choices : "",
                               ties > 1 ? " or" : "", choice_words(work, rows, columns));
            best = score;
            chosen[0] = rows;
            chosen[1] = columns;
        }
    }
    work->rows.axis = (int)chosen[0];
    work->columns.axis = (int)chosen[1];
    return ties == 1 ? MAS_OK : refuse_sides(work, choices);
}

/* Numbers that overlap the labels may be a default, or labels that are out by one. */
static mas_status label_side(const matrix *work, const side *own)
{
    mas_tables *all = work->grid->all;
    mas_axis axis = (mas_axis)own->axis;
    const mas_sheet *sheet = work->grid->sheet;
    bool positions =
        own->count > 0 && sheet->rule.numbering != MAS_AS_LABELLED && may_count(work, own, axis);
    size_t first = 0;
    char buffer[MAS_LABEL_SIZE];
    if (positions) {
        length_of(work, axis, &first);
        if (sheet->rule.numbering == MAS_NOT_SAID && labels_among(work, own, axis) > 0) {
            return mas_fail(all->messages, MAS_BAD_INPUT,
                            "%s: %s, but the case's %ss start at %s; add %s if the numbers only "
                            "count them, as R and pandas do, or %s if they are your %ss",
                            sheet->path, range_words(work, own), mas_axis_name(axis),
                            mas_axis_label(work->model, axis, first, buffer),
                            mas_advice(sheet, NULL, "in_order"),
                            mas_advice(sheet, NULL, "as_labelled"), mas_axis_name(axis));
        }
        mas_state(sheet, "", "%s, and are taken to be the case's %s labels in order, from %s",
                  range_words(work, own), mas_axis_name(axis),
                  mas_axis_label(work->model, axis, first, buffer));
    }
    for (size_t i = 0; i < own->count; i++) {
        int number = own->phrases[i]->number;
        own->phrases[i]->index[axis] =
            positions ? mas_text(all, "%s",
                                 mas_axis_label(work->model, axis,
                                                first + (size_t)(number - own->least), buffer))
                      : mas_text(all, "%d", number);
    }
    return MAS_OK;
}

/* N1, N2 and so on are ages only if there are enough of them: Catch1 and Catch2 are rather fleets.
 */
static void doubt_numbered_names(matrix *work)
{
    mas_grid *grid = work->grid;
    size_t count = 0;
    bool plus = false;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        const mas_phrase *phrase = &column->heading.phrase;
        count += phrase->name != NULL && phrase->numbered;
        plus = plus || phrase->plus;
    }
    bool enough = count > 2 && (work->model != NULL ? count >= work->model->age_count : plus);
    for (mas_column *column = grid->columns;
         column < grid->end && !enough && work->columns.axis == MAS_NO_ROLE; column++) {
        mas_phrase *phrase = &column->heading.phrase;
        if (phrase->name != NULL && phrase->numbered && phrase->index[MAS_YEAR] == NULL) {
            phrase->numbered = phrase->plus = false;
            *phrase = mas_axes_named(&column->heading.rule.says) != 0 ? *phrase : (mas_phrase){0};
        }
    }
}

static void gather_columns(matrix *work)
{
    mas_grid *grid = work->grid;
    const mas_sheet *sheet = grid->sheet;
    unsigned possible = 0;
    unsigned taken =
        mas_row_axes(grid) | mas_axes_named(&sheet->rule.says) |
        (sheet->title.understood ? mas_axes_named(&sheet->title) & ~(unsigned)MAS_BY_YEAR : 0);
    doubt_numbered_names(work);
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        mas_naming *heading = &column->heading;
        if (column->use != MAS_VALUES || heading->rule.skip) {
            continue;
        }
        const mas_usual_name *name =
            heading->rule.says.name != NULL ? heading->rule.says.name : heading->phrase.name;
        name = name != NULL ? name : mas_file_holds(sheet);
        if (name != NULL && grid->names == NULL) {
            possible |= mas_axes_of(name);
            work->of_surveys = name->one_of == MAS_TAKEN_BY_SURVEYS ||
                               (name->quantity != NULL && strstr(name->quantity, "survey") != NULL);
        }
        add_to_side(&work->columns, &heading->phrase);
        taken |= mas_axes_named(&heading->phrase);
    }
    work->open = (possible != 0 ? possible : MAS_BY_AGE | MAS_BY_YEAR) & ~(taken | MAS_BY_ITEM);
}

/* A label that shows no axis, like "Mean" below the years, is on its neighbours'. */
static void finish_labels(mas_column *column)
{
    for (mas_label cell = 1; cell < mas_table_label_count(&column->cells); cell++) {
        mas_phrase *phrase = &column->phrases[cell];
        if (!phrase->understood || phrase->name != NULL || phrase->rival != NULL) {
            *phrase = (mas_phrase){0};
            phrase->index[column->axis] = mas_table_text(&column->cells, cell);
        }
    }
}

mas_status mas_settle_sides(mas_grid *grid)
{
    mas_pool *pool = &grid->all->lexicon.pool;
    const mas_rule *rule = &grid->sheet->rule;
    matrix work = {grid,
                   grid->all->model,
                   {"rows", .least = INT_MAX, .axis = rule->rows},
                   {"columns", .least = INT_MAX, .axis = rule->columns},
                   .open = 0};
    size_t cells = 0;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        cells += column->use == MAS_LABELS ? mas_table_label_count(&column->cells) : 0;
    }
    work.rows.phrases = (mas_phrase **)mas_pool_take(pool, cells, sizeof(mas_phrase *));
    work.columns.phrases = (mas_phrase **)mas_pool_take(pool, (size_t)(grid->end - grid->columns),
                                                        sizeof(mas_phrase *));
    if (pool->failed) {
        return mas_out_of_memory(grid->all->messages);
    }
    mas_column *numbered = NULL;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        for (mas_label cell = 1;
             column->use == MAS_LABELS && cell < mas_table_label_count(&column->cells); cell++) {
            size_t before = work.rows.count;
            if (column->phrases[cell].name == NULL) {
                add_to_side(&work.rows, &column->phrases[cell]);
            }
            if (work.rows.count > before && numbered != NULL && numbered != column) {
                return mas_fail(
                    grid->all->messages, MAS_BAD_INPUT,
                    "%s: two columns number the rows; say which index one is, as with %s",
                    grid->sheet->path, mas_advice(grid->sheet, column->heading.text, "age"));
            }
            numbered = work.rows.count > before ? column : numbered;
        }
    }
    gather_columns(&work);
    mas_status status = choose_axes(&work);
    status = status == MAS_OK ? label_side(&work, &work.rows) : status;
    status = status == MAS_OK ? label_side(&work, &work.columns) : status;
    if (status != MAS_OK) {
        return status;
    }
    if (numbered != NULL) {
        numbered->axis = work.rows.axis;
    }
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        if (column->use == MAS_LABELS && column->axis != MAS_NO_ROLE) {
            finish_labels(column);
        }
    }
    return MAS_OK;
}
