/* Which columns hold values, and which say what the rows are. */
#include <string.h>

#include "readers/tables/grid.h"

static size_t count_of(const mas_grid *grid, mas_column_use use)
{
    size_t count = 0;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        count += column->use == use;
    }
    return count;
}

static size_t cell_count(const mas_column *column)
{
    return mas_table_label_count(&column->cells) - 1;
}

unsigned mas_row_axes(const mas_grid *grid)
{
    unsigned axes = 0;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        axes |= column->use == MAS_INDEX ? 1U << column->axis : 0;
        for (size_t cell = 1; column->use == MAS_LABELS && cell <= cell_count(column); cell++) {
            axes |= mas_axes_named(&column->phrases[cell]);
        }
    }
    return axes;
}

static const mas_usual_name *name_of(const mas_column *column)
{
    return column->heading.rule.says.name != NULL ? column->heading.rule.says.name
                                                  : column->heading.phrase.name;
}

/* "Survey" or "Stock" over numbers is not an index, nor is "Time" with fractions. */
static int index_of(const mas_grid *grid, const mas_column *column)
{
    const char *heading = column->heading.text;
    int axis = mas_index_named(&grid->all->lexicon, heading);
    if (axis == MAS_NO_ROLE || mas_same_words(heading, mas_axis_name((mas_axis)axis))) {
        return axis;
    }
    return (mas_is_spelt(axis) ? column->numbers > 0 : column->has_fractions) ? MAS_NO_ROLE : axis;
}

/* One without a name is known by its position. */
static void leave_out(const mas_grid *grid, const mas_column *column, const char *why)
{
    const char *name = column->heading.text;
    mas_state_left_out(
        grid->sheet, *name != '\0' ? name : mas_text(grid->all, "%td", column - grid->columns + 1),
        column->numbers, why);
}

/* What a column is by itself. `leading` if only empty ones and row names come before it. */
static mas_column_use first_use(mas_grid *grid, mas_column *column, bool leading)
{
    const mas_naming *heading = &column->heading;
    if (heading->rule.skip) {
        return MAS_VALUES;
    }
    if (heading->rule.role != MAS_NO_ROLE) {
        column->axis = heading->rule.role < MAS_AXES ? heading->rule.role : MAS_NO_ROLE;
        return heading->rule.role < MAS_AXES ? MAS_INDEX : MAS_NAMES;
    }
    if (column->first_cell == NULL) {
        return name_of(column) != NULL || heading->phrase.numbered ||
                       mas_axes_named(&heading->phrase) != 0
                   ? MAS_VALUES
                   : MAS_UNUSED;
    }
    if (heading->rule.says.name != NULL) {
        return MAS_VALUES;
    }
    if (!heading->varies && mas_is_among(heading->text, "iter iteration")) {
        return MAS_UNUSED;
    }
    column->axis = index_of(grid, column);
    if (column->axis != MAS_NO_ROLE) {
        return MAS_INDEX;
    }
    column->row_names = leading && mas_heads_row_names(heading->text) && column + 1 < grid->end;
    bool is_text = column->texts > column->numbers &&
                   ((column == grid->columns &&
                     (heading->phrase.name == NULL || mas_is_objective(heading->phrase.name))) ||
                    !heading->phrase.understood || mas_heads_names(heading->text) ||
                    mas_heads_parts(heading->text));
    /* R calls the sides of an array Var1, Var2 and so on when it makes it long. */
    if (column->row_names || is_text ||
        mas_is_among(heading->text, "var1 var2 var3 var4 var5 var6")) {
        return MAS_UNDECIDED;
    }
    if (*heading->text == '\0' || (column->texts > 0 && !heading->phrase.understood)) {
        leave_out(grid, column, "it has no known name, and is not a column of numbers under one");
        return MAS_UNUSED;
    }
    return MAS_VALUES;
}

static bool has_years(mas_grid *grid, const mas_column *column)
{
    for (mas_label cell = 1; cell <= cell_count(column); cell++) {
        mas_phrase phrase =
            mas_phrase_of(&grid->all->lexicon, mas_table_text(&column->cells, cell), NULL);
        if (phrase.numbered && phrase.index[MAS_YEAR] == NULL) {
            return false;
        }
    }
    return column->numbers > 0;
}

/* The corner of a matrix may name its columns, like "Age" over years, or its quantity. */
static void settle_corner(mas_grid *grid)
{
    mas_column *corner = NULL;
    size_t numbered = 0;
    size_t years = 0;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        const mas_phrase *phrase = &column->heading.phrase;
        corner = corner == NULL && column->use != MAS_UNUSED ? column : corner;
        numbered += phrase->name == NULL && (phrase->numbered || phrase->index[MAS_AGE] != NULL);
        years += phrase->name == NULL && phrase->index[MAS_YEAR] != NULL;
    }
    if (numbered < 2 || corner == NULL || corner->heading.rule.given ||
        corner->heading.phrase.numbered || corner->heading.phrase.index[MAS_AGE] != NULL ||
        !corner->keeps_numbers || count_of(grid, MAS_INDEX) > (corner->use == MAS_INDEX)) {
        return;
    }
    if (corner->use == MAS_INDEX && (corner->axis == MAS_YEAR || corner->axis == MAS_AGE) &&
        corner->first_cell != NULL &&
        mas_quantity_named(&grid->all->lexicon, corner->first_cell).understood) {
        mas_rule *rule = &grid->sheet->rule;
        rule->columns = rule->columns != MAS_NO_ROLE ? rule->columns : corner->axis;
        corner->use = MAS_NAMES;
        corner->axis = MAS_NO_ROLE;
        return;
    }
    if (corner->use == MAS_INDEX ? (corner->axis == MAS_AGE && has_years(grid, corner)) ||
                                       (corner->axis == MAS_YEAR && years > 1)
                                 : corner->use == MAS_VALUES && !corner->has_fractions) {
        corner->use = MAS_UNDECIDED;
        corner->row_names = true;
        corner->axis = MAS_NO_ROLE;
        if (corner->heading.phrase.name != NULL && corner->heading.phrase.rival == NULL) {
            grid->sheet->title = corner->heading.phrase;
            grid->sheet->title_source = "from the corner";
        }
    }
}

/* A first column with some other name, like "t", is the years if all its cells are the case's. */
static void settle_years(mas_grid *grid)
{
    const mas_case *model = grid->all->model;
    mas_column *first =
        grid->columns + (grid->columns->row_names || grid->columns->use == MAS_UNUSED);
    if (model == NULL || first + 1 >= grid->end || first->use != MAS_VALUES ||
        first->heading.rule.given || first->heading.phrase.numbered ||
        (name_of(first) != NULL && name_of(first)->quantity != NULL) ||
        (mas_row_axes(grid) & MAS_BY_YEAR) ||
        has_years(grid, grid->columns) != (first == grid->columns)) {
        return;
    }
    for (mas_label cell = 1; cell <= cell_count(first); cell++) {
        mas_phrase phrase =
            mas_phrase_of(&grid->all->lexicon, mas_table_text(&first->cells, cell), NULL);
        if (phrase.index[MAS_YEAR] == NULL || phrase.number < model->years.first ||
            phrase.number > model->years.last) {
            return;
        }
    }
    if (cell_count(first) > 1) {
        first->use = MAS_INDEX;
        first->axis = MAS_YEAR;
    }
}

static bool is_quantity(const mas_usual_name *name, const char *list)
{
    return name != NULL && name->quantity != NULL && mas_is_among(name->quantity, list);
}

/* F is what the rows are by if there are no years, and it stands beside curves or starts at 0. */
static void settle_curves(mas_grid *grid)
{
    static const char curves[] = "ypr sbpr spr equilibrium_yield equilibrium_yield_closed "
                                 "equilibrium_spawning_biomass equilibrium_recruits";
    mas_column *f = NULL;
    bool beside_curves = is_quantity(mas_file_holds(grid->sheet), curves);
    bool timed = false;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        const mas_usual_name *name =
            column->use == MAS_VALUES && !column->heading.rule.skip ? name_of(column) : NULL;
        if (f == NULL && is_quantity(name, "fishing_mortality") && !column->heading.rule.given &&
            column->first_cell != NULL) {
            f = column;
        }
        beside_curves = beside_curves || (is_quantity(name, curves) && name->item == NULL);
        timed = timed || (column->use == MAS_INDEX
                              ? column->axis == MAS_YEAR || column->axis == MAS_AGE ||
                                    column->axis == MAS_ITEM
                              : column->use == MAS_UNDECIDED && has_years(grid, column));
        grid->sheet->by_f = grid->sheet->by_f || (column->use == MAS_INDEX &&
                                                  column->axis == MAS_ITEM && column->texts == 0);
    }
    if (f != NULL && !timed &&
        (beside_curves ||
         (f->first_cell[strspn(f->first_cell, "0.,")] == '\0' && !grid->columns->row_names))) {
        f->use = MAS_INDEX;
        f->axis = MAS_ITEM;
        grid->sheet->by_f = true;
    }
}

static void settle_parts(mas_grid *grid)
{
    bool objective = mas_is_objective(mas_file_holds(grid->sheet));
    mas_column *parts = NULL;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        bool is_text =
            column->numbers == 0 && (column->use == MAS_UNDECIDED ||
                                     (column->use == MAS_INDEX && column->axis == MAS_ITEM));
        parts = is_text && (parts == NULL || parts->row_names) ? column : parts;
        objective =
            objective || (is_text ? mas_heads_parts(column->heading.text)
                                  : column->use == MAS_VALUES && mas_is_objective(name_of(column)));
    }
    grid->of_parts = objective && parts != NULL;
    if (grid->of_parts) {
        parts->use = MAS_NAMES;
        parts->axis = MAS_NO_ROLE;
    }
}

static mas_phrase part_phrase(mas_grid *grid, const char *part)
{
    return (mas_phrase){mas_own_name(&grid->all->lexicon, "objective"), .index[MAS_ITEM] = part,
                        .understood = true};
}

/* What a column's cells are, by how many of them are understood in each way. */
typedef struct {
    size_t names, labels, numbers;
} cell_counts;

static cell_counts read_cells(mas_grid *grid, mas_column *column)
{
    mas_lexicon *lexicon = &grid->all->lexicon;
    cell_counts counts = {0};
    column->phrases =
        mas_pool_take(&lexicon->pool, cell_count(column) + 1, sizeof *column->phrases);
    for (mas_label cell = 1; cell <= cell_count(column) && column->phrases != NULL; cell++) {
        const char *text = mas_table_text(&column->cells, cell);
        const char *part = mas_beside_objective(lexicon, text);
        mas_phrase *phrase = &column->phrases[cell];
        *phrase = part != NULL || (grid->of_parts && column->use == MAS_NAMES)
                      ? part_phrase(grid, part != NULL ? part : text)
                      : mas_phrase_of(lexicon, text, mas_file_holds(grid->sheet));
        unsigned axes = mas_axes_named(phrase);
        counts.names += phrase->name != NULL || mas_rules_name_column(grid->sheet, text);
        counts.labels += phrase->understood && phrase->name == NULL && phrase->rival == NULL;
        counts.numbers += phrase->name == NULL && phrase->numbered;
        for (mas_axis axis = 0; axis < MAS_AXES && phrase->name == NULL; axis++) {
            column->axis = axes == 1U << axis ? (int)axis : column->axis;
        }
    }
    return counts;
}

static bool headings_name_quantities(const mas_grid *grid)
{
    bool named = false;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        named = named || (column->use == MAS_VALUES && name_of(column) != NULL);
    }
    return named;
}

/* R and pandas number rows that have no names. Such numbers say nothing where other columns tell
 * the rows apart, or where there is one row. */
static bool only_counts_rows(mas_grid *grid, const mas_column *column)
{
    bool keyed =
        count_of(grid, MAS_INDEX) + count_of(grid, MAS_LABELS) + count_of(grid, MAS_NAMES) > 0;
    if (!column->row_names || column->texts > 0) {
        return false;
    }
    return has_years(grid, column) ? (mas_row_axes(grid) & MAS_BY_YEAR) != 0
                                   : keyed || grid->row_count == 1;
}

static mas_status settle_text_column(mas_grid *grid, mas_column *column)
{
    mas_sheet *sheet = grid->sheet;
    bool ruled = column->row_names && sheet->rule.rows != MAS_NO_ROLE;
    bool keyed =
        count_of(grid, MAS_INDEX) + count_of(grid, MAS_LABELS) + count_of(grid, MAS_NAMES) > 0;
    if (!ruled && only_counts_rows(grid, column)) {
        column->use = MAS_UNUSED;
        if (column->has_fractions && !has_years(grid, column)) {
            leave_out(grid, column, "it has no name");
        }
        return MAS_OK;
    }
    cell_counts counts = read_cells(grid, column);
    if (column->phrases == NULL) {
        return mas_out_of_memory(grid->all->messages);
    }
    bool may_name = count_of(grid, MAS_NAMES) == 0 && !headings_name_quantities(grid);
    if (ruled) {
        column->axis = sheet->rule.rows;
        column->use = counts.numbers > 0 && column->axis != MAS_ITEM ? MAS_LABELS : MAS_INDEX;
        sheet->by_f = sheet->by_f || (column->axis == MAS_ITEM && column->texts == 0);
    } else if (may_name &&
               ((counts.names > 0 && 2 * counts.numbers <= cell_count(column)) ||
                (mas_heads_names(column->heading.text) && mas_file_holds(sheet) == NULL))) {
        column->use = MAS_NAMES;
    } else if (2 * counts.labels > cell_count(column) &&
               (counts.numbers > 0 || column->axis != MAS_NO_ROLE) &&
               !(column->axis != MAS_NO_ROLE && (mas_row_axes(grid) & (1U << column->axis)))) {
        column->use = MAS_LABELS;
    } else if (column->row_names && !keyed && counts.names > 0 && grid->row_count > 1) {
        return mas_fail(grid->all->messages, MAS_BAD_INPUT,
                        "%s: both the rows and the columns name quantities; give each value one "
                        "name, as in a row under Fmsy,MSY,Fmax",
                        sheet->path);
    } else if (column->row_names && !keyed && grid->row_count > 1) {
        return mas_fail(grid->all->messages, MAS_BAD_INPUT,
                        "%s: the rows have names like \"%.60s\", which are no known labels; say "
                        "which index they are, as with %s",
                        sheet->path, column->first_cell, mas_advice(sheet, NULL, "rows=area"));
    } else {
        column->use = MAS_UNUSED;
        if (column->numbers > 0) {
            leave_out(grid, column, "it is neither numbers nor known labels");
        } else if (!column->row_names) {
            mas_state(sheet, column->heading.text, "not used: text that is no known labels");
        }
    }
    return MAS_OK;
}

/* Headings that are not what they would be elsewhere. */
static void settle_headings(mas_grid *grid)
{
    mas_sheet *sheet = grid->sheet;
    mas_lexicon *lexicon = &grid->all->lexicon;
    bool alone = count_of(grid, MAS_VALUES) == 1;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        mas_naming *heading = &column->heading;
        mas_phrase *phrase = &heading->phrase;
        if (column->use != MAS_VALUES) {
            continue;
        }
        const char *part = mas_beside_objective(lexicon, heading->text);
        bool plain = phrase->understood && phrase->name == NULL && mas_axes_named(phrase) == 0;
        if (sheet->rule.columns != MAS_NO_ROLE && !phrase->numbered) {
            char buffer[MAS_NUMBER_SIZE];
            *phrase = (mas_phrase){.understood = true, .plus = phrase->plus};
            phrase->index[sheet->rule.columns] = mas_text(
                grid->all, "%s",
                mas_label_for(lexicon, (mas_axis)sheet->rule.columns, heading->text, buffer));
        } else if (alone && (grid->names != NULL
                                 ? mas_axes_named(phrase) == 0
                                 : (plain && phrase->number <= phrase->position) ||
                                       (!phrase->understood && sheet->rule.says.name != NULL))) {
            *phrase = (mas_phrase){.understood = true};
        } else if (grid->of_parts) {
            *phrase = (mas_phrase){.understood = plain || mas_is_objective(name_of(column))};
        } else if (grid->names == NULL &&
                   (part != NULL || mas_is_objective(mas_file_holds(sheet)))) {
            *phrase = part_phrase(grid, part != NULL ? part : heading->text);
        }
    }
}

static mas_status check_keys(mas_grid *grid)
{
    const mas_column *of_role[MAS_ROLES] = {0};
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        int role = column->use == MAS_NAMES ? MAS_ROLE_QUANTITY : column->axis;
        if (column->use != MAS_INDEX && column->use != MAS_NAMES) {
            continue;
        }
        if (of_role[role] != NULL) {
            return mas_fail(
                grid->all->messages, MAS_BAD_INPUT,
                "%s: the columns \"%s\" and \"%s\" are the same index; leave one out, as with %s",
                grid->sheet->path, of_role[role]->heading.text, column->heading.text,
                mas_advice(grid->sheet, column->heading.text, "skip"));
        }
        of_role[role] = column;
        grid->names = column->use == MAS_NAMES ? column : grid->names;
    }
    if (grid->names != NULL && grid->names->phrases == NULL) {
        read_cells(grid, grid->names);
    }
    if (mas_lexicon_failed(&grid->all->lexicon)) {
        return mas_out_of_memory(grid->all->messages);
    }
    return count_of(grid, MAS_VALUES) > 0
               ? MAS_OK
               : mas_fail(grid->all->messages, MAS_BAD_INPUT,
                          "%s: expected a column of numbers beside the labels", grid->sheet->path);
}

mas_status mas_settle_columns(mas_grid *grid)
{
    bool leading = true;
    for (mas_column *column = grid->columns; column < grid->end; column++) {
        column->use = first_use(grid, column, leading);
        leading = leading && (column->first_cell == NULL || column->row_names);
    }
    settle_corner(grid);
    settle_years(grid);
    settle_curves(grid);
    settle_parts(grid);
    /* Row names come last, as they matter only if no other column tells the rows apart. */
    mas_status status = MAS_OK;
    for (size_t i = (size_t)(grid->end - grid->columns); i > 0 && status == MAS_OK; i--) {
        mas_column *column = &grid->columns[i - 1];
        status = column->use == MAS_UNDECIDED ? settle_text_column(grid, column) : MAS_OK;
    }
    status = status == MAS_OK ? check_keys(grid) : status;
    if (status == MAS_OK) {
        settle_headings(grid);
    }
    return status;
}
