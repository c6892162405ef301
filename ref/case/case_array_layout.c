/* What an array's header says. Each level has a column under its name; but one may have the first
 * column under no name, and one may run across the header. */
#include <stdarg.h>
#include <string.h>

#include "case/case_array.h"
#include "case/fields.h"
#include "masref/text.h"

typedef struct {
    const mas_csv *csv;
    const mas_array_request *request;
    mas_layout *layout;
    bool *taken; /* by column: it holds labels, or is named by "where" */
    mas_messages *messages;
} header;

static mas_status MAS_PRINTF(2, 3) refuse(const header *in, const char *format, ...)
{
    char problem[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    return mas_refuse(in->messages, in->csv->source, "line %zu: %s", in->csv->line, problem);
}

/* One label alone may be chance, as with a column F in an array by sex. */
static bool are_enough(size_t labels, const struct mas_level *level)
{
    return labels >= 2 || labels == level->length;
}

static bool is_header(const mas_csv_heading *heading, void *context)
{
    const mas_array_request *request = context;
    const char *const *fields = heading->fields;
    const int count = heading->count;
    /* A word like "Age" above the headings of a matrix is a title. */
    int blanks = 0;
    while (blanks < count && *fields[blanks] == '\0') {
        blanks++;
    }
    if (blanks == count - 1 && heading->last_number_below != blanks) {
        return false;
    }
    /* R's write.csv of a vector names no axis. */
    bool found = count == 2 && *fields[0] == '\0' && heading->last_number_below == 1;
    for (int level = 0; level < request->levels.count && count >= 2 && !found; level++) {
        const struct mas_level *along = &request->levels.at[level];
        size_t labels = 0;
        for (int i = 0; i < count; i++) {
            found = found || mas_names_level(fields[i], along) ||
                    (request->column != NULL && mas_same_title(fields[i], request->column));
            labels += mas_find_label(&request->levels, level, fields[i]) < along->length;
        }
        found = found || are_enough(labels, along);
    }
    return found;
}

int mas_titled_column(const mas_csv *csv, const char *name)
{
    int near = MAS_NO_COLUMN;
    for (int column = 0; column < csv->column_count; column++) {
        if (strcmp(csv->columns[column], name) == 0) {
            return column;
        }
        near = mas_same_title(csv->columns[column], name) ? column : near;
    }
    return near;
}

static bool is_free(const header *in, int column)
{
    return !in->taken[column] && *in->csv->columns[column] != '\0';
}

static const char *list_free_columns(const header *in, char list[MAS_MESSAGE_SIZE])
{
    *list = '\0';
    for (int column = 0; column < in->csv->column_count; column++) {
        if (is_free(in, column)) {
            mas_append(list, ", ", "%s", in->csv->columns[column]);
        }
    }
    return *list != '\0' ? list : "none";
}

static mas_status take_column(const header *in, const char *name, const char *key, int *column)
{
    *column = mas_titled_column(in->csv, name);
    if (*column == MAS_NO_COLUMN || !is_free(in, *column)) {
        char list[MAS_MESSAGE_SIZE];
        return refuse(in, "\"%s\" names \"%s\"; expected one of the columns: %s", key, name,
                      list_free_columns(in, list));
    }
    in->taken[*column] = true;
    return MAS_OK;
}

static mas_status take_named_levels(const header *in)
{
    const mas_levels *levels = &in->request->levels;
    for (int level = 0; level < levels->count; level++) {
        int *found = &in->layout->column_of[level];
        *found = MAS_NO_COLUMN;
        for (int column = 0; column < in->csv->column_count; column++) {
            if (!mas_names_level(in->csv->columns[column], &levels->at[level])) {
                continue;
            }
            if (*found != MAS_NO_COLUMN) {
                return refuse(in, "both \"%s\" and \"%s\" name the %s; expected one",
                              in->csv->columns[*found], in->csv->columns[column],
                              levels->at[level].name);
            }
            *found = column;
            in->taken[column] = true;
        }
    }
    return MAS_OK;
}

static size_t labels_in_header(const header *in, int level, int first_column)
{
    const mas_levels *levels = &in->request->levels;
    size_t labels = 0;
    for (int column = first_column; column < in->csv->column_count; column++) {
        labels += is_free(in, column) && mas_find_label(levels, level, in->csv->columns[column]) <
                                             levels->at[level].length;
    }
    return labels;
}

static mas_status refuse_unplaced(const header *in, int level)
{
    char words[MAS_MESSAGE_SIZE];
    return refuse(in, "expected a column \"%s\", or a column for each %s",
                  in->request->levels.at[level].name,
                  mas_describe_level(&in->request->levels, level, words));
}

/* It may have any name but that of another axis. */
static mas_status take_first_column(const header *in, int level)
{
    bool taken = in->taken[0];
    for (mas_axis axis = MAS_POPULATION; axis < MAS_ITEM; axis++) {
        const struct mas_level other = {.name = mas_axis_name(axis)};
        taken = taken || (axis != in->request->levels.at[level].axis &&
                          mas_names_level(in->csv->columns[0], &other));
    }
    if (taken) {
        return refuse_unplaced(in, level);
    }
    in->layout->column_of[level] = 0;
    in->taken[0] = true;
    return MAS_OK;
}

static void take_header(const header *in, int level)
{
    mas_layout *layout = in->layout;
    layout->across = level;
    for (int column = 0; column < in->csv->column_count; column++) {
        if (is_free(in, column)) {
            layout->values[layout->value_count++] = (struct mas_value_column){
                column, mas_find_label(&in->request->levels, level, in->csv->columns[column])};
        }
    }
}

/* Neither of two levels has a column under its name. The rows of a matrix over areas are "from",
 * as in the case itself; other levels must be told apart by their labels. */
static mas_status take_matrix(const header *in, int one, int other)
{
    const mas_levels *levels = &in->request->levels;
    const size_t ones = labels_in_header(in, one, 1);
    const size_t others = labels_in_header(in, other, 1);
    const bool one_whole = ones == levels->at[one].length;
    const bool other_whole = others == levels->at[other].length;
    if (ones == 0 && others == 0) {
        return refuse_unplaced(in, other);
    }
    const char *corner = in->csv->columns[0];
    const bool from_to =
        strcmp(levels->at[one].name, "from") == 0 &&
        (*corner == '\0' || mas_same_word(corner, "X") || mas_same_word(corner, "area"));
    if (ones == others && one_whole && other_whole && !from_to) {
        return refuse(in,
                      "the columns could be by %s or by %s; expected \"%s\" or \"%s\" in the first "
                      "cell, to say what the rows are",
                      levels->at[one].name, levels->at[other].name, levels->at[one].name,
                      levels->at[other].name);
    }
    const bool one_across = ones != others ? ones > others : one_whole && !other_whole;
    const mas_status status = take_first_column(in, one_across ? other : one);
    take_header(in, one_across ? one : other);
    return status;
}

static int count_free_columns(const header *in, int *last)
{
    int count = 0;
    for (int column = 0; column < in->csv->column_count; column++) {
        *last = is_free(in, column) ? column : *last;
        count += is_free(in, column);
    }
    return count;
}

static mas_status take_only_values(const header *in, int *column)
{
    const int named = mas_titled_column(in->csv, "value");
    if (count_free_columns(in, column) != 1) {
        *column = named;
    }
    if (*column == MAS_NO_COLUMN || !is_free(in, *column)) {
        char list[MAS_MESSAGE_SIZE];
        return refuse(in, "expected one column of values, or \"column\" to choose among: %s",
                      list_free_columns(in, list));
    }
    in->taken[*column] = true;
    return MAS_OK;
}

/* R numbers a data frame's rows from 1. Those numbers cannot stand for labels if the true ones may
 * be in a column that is not read. */
static mas_status check_row_names(const header *in, int level)
{
    const mas_levels *levels = &in->request->levels;
    int unused = MAS_NO_COLUMN;
    return mas_find_label(levels, level, "1") < levels->at[level].length &&
                   count_free_columns(in, &unused) > 0
               ? refuse_unplaced(in, level)
               : MAS_OK;
}

/* `values` is the column that "column" chose, if any. */
static mas_status take_the_rest(const header *in, int values)
{
    const mas_levels *levels = &in->request->levels;
    int left[MAS_MOST_LEVELS] = {0};
    int count = 0;
    for (int level = 0; level < levels->count; level++) {
        if (in->layout->column_of[level] == MAS_NO_COLUMN) {
            left[count++] = level;
        }
    }
    const bool chosen = values != MAS_NO_COLUMN;
    if (count > (chosen ? 1 : 2)) {
        return refuse(in, "expected a column \"%s\"", levels->at[left[0]].name);
    }
    if (count == 2) {
        return take_matrix(in, left[0], left[1]);
    }
    if (count == 1 && !chosen &&
        are_enough(labels_in_header(in, left[0], 0), &levels->at[left[0]])) {
        take_header(in, left[0]);
        return MAS_OK;
    }
    mas_status status = count == 1 ? take_first_column(in, left[0]) : MAS_OK;
    status = status == MAS_OK && !chosen ? take_only_values(in, &values) : status;
    in->layout->values[in->layout->value_count++] = (struct mas_value_column){values, 0};
    return status == MAS_OK && count == 1 ? check_row_names(in, left[0]) : status;
}

mas_status mas_open_array(mas_csv *csv, const char *text, const char *path,
                          const mas_array_request *request, mas_layout *layout, mas_pool *pool,
                          mas_messages *messages)
{
    char expected[MAS_MESSAGE_SIZE] = "a header line with the name or the labels of";
    for (int level = 0; level < request->levels.count; level++) {
        char words[MAS_MESSAGE_SIZE];
        mas_append(expected, level == 0 ? " " : " and ", "%s",
                   mas_describe_level(&request->levels, level, words));
    }
    mas_status status =
        mas_csv_open_where(csv, text, path, is_header, (void *)request, expected, messages);
    if (status != MAS_OK) {
        return status;
    }
    const size_t columns = (size_t)csv->column_count;
    *layout = (mas_layout){.across = MAS_NO_LEVEL,
                           .values = mas_pool_take(pool, columns, sizeof *layout->values)};
    const header in = {csv, request, layout, mas_pool_take(pool, columns, sizeof(bool)), messages};
    status = pool->failed ? mas_out_of_memory(messages) : take_named_levels(&in);
    const cJSON *condition = request->where != NULL ? request->where->child : NULL;
    for (; condition != NULL && status == MAS_OK; condition = condition->next) {
        int column = MAS_NO_COLUMN;
        status = take_column(&in, condition->string, "where", &column);
    }
    int values = MAS_NO_COLUMN;
    if (status == MAS_OK && request->column != NULL) {
        status = take_column(&in, request->column, "column", &values);
    }
    return status == MAS_OK ? take_the_rest(&in, values) : status;
}
