/* Reading the result table: long, with a column of values, or wide, with a column for each age. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/hash.h"
#include "io/table_keys.h"
#include "masref/files.h"
#include "masref/text.h"

enum {
    OLDEST_AGE = 999 /* a column named by a larger number is a year */
};

typedef struct {
    mas_csv csv;
    mas_key_columns keys;
    int value;       /* MAS_NO_COLUMN in a wide table */
    mas_label *ages; /* by column; MAS_BLANK for one that is not an age */
} table_layout;

/* The age that heads a column ("3", "9+", "age 3", R's "X3" and "X9."), or MAS_BLANK. */
static mas_label age_of_column(mas_table *table, const char *name)
{
    name += strncmp(name, "age", 3) == 0 ? 3 : (*name == 'x' || *name == 'a');
    name += *name == '_';
    if (*name < '0' || *name > '9') {
        return MAS_BLANK;
    }
    char *rest = NULL;
    const long age = strtol(name, &rest, 10);
    if (age > OLDEST_AGE || (*rest && strcmp(rest, "+") != 0 && strcmp(rest, "_") != 0)) {
        return MAS_BLANK;
    }
    char buffer[MAS_NUMBER_SIZE];
    return mas_table_label(table, mas_format_number((double)age, buffer));
}

/* Opens the text as a wide table. False, with nothing said, if it is not one. */
static bool open_wide(table_layout *layout, const char *text, const char *source, mas_table *table)
{
    static const char *const required[] = {"quantity", NULL};
    mas_csv *csv = &layout->csv;
    mas_messages unused = {0};
    mas_csv_close(csv);
    if (mas_csv_open(csv, text, source, required, &unused) != MAS_OK ||
        mas_csv_column(csv, "age") != MAS_NO_COLUMN) {
        return false;
    }
    layout->ages = calloc((size_t)csv->column_count, sizeof *layout->ages);
    bool found = false;
    for (int column = 0; layout->ages && column < csv->column_count; column++) {
        layout->ages[column] = age_of_column(table, csv->columns[column]);
        found |= layout->ages[column] != MAS_BLANK;
    }
    return found;
}

static bool is_used(const table_layout *layout, int column)
{
    bool used = column == layout->keys.quantity || column == layout->value ||
                (layout->ages && layout->ages[column] != MAS_BLANK);
    for (int axis = 0; axis < MAS_AXES; axis++) {
        used |= column == layout->keys.index[axis];
    }
    return used;
}

/* A misspelt index would turn its rows into totals, so it is an error; other columns only warn. */
static mas_status check_unused_columns(const table_layout *layout, mas_messages *messages)
{
    const mas_csv *csv = &layout->csv;
    const char *absent[MAS_AXES] = {0};
    size_t absent_count = 0;
    for (int axis = 0; axis < MAS_AXES; axis++) {
        if (layout->keys.index[axis] == MAS_NO_COLUMN) {
            absent[absent_count++] = mas_axis_name((mas_axis)axis);
        }
    }
    for (int column = 0; column < csv->column_count; column++) {
        const char *name = csv->columns[column];
        const bool row_names = column == 0 && strcmp(name, "x") == 0; /* after read.csv */
        if (is_used(layout, column) || !*name || row_names) {
            continue;
        }
        const char *meant =
            strcmp(name, "se") ? mas_nearest_name(name, absent, absent_count) : NULL;
        if (meant) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: unknown column \"%s\"; did you mean \"%s\"?",
                            csv->source, csv->line, name, meant);
        }
        mas_warn(messages, "%s: line %zu: the column \"%s\" is not used", csv->source, csv->line,
                 name);
    }
    return MAS_OK;
}

static mas_status open_table(table_layout *layout, const char *text, const char *source,
                             mas_table *table, mas_messages *messages)
{
    static const char *const required[] = {"quantity", "value", NULL};
    mas_status status = mas_csv_open(&layout->csv, text, source, required, messages);
    if (status == MAS_BAD_INPUT && open_wide(layout, text, source, table) &&
        mas_csv_column(&layout->csv, "value") == MAS_NO_COLUMN) {
        messages->error[0] = '\0';
        status = MAS_OK;
    }
    if (status == MAS_OK) {
        layout->value = mas_csv_column(&layout->csv, "value");
        status = mas_find_key_columns(&layout->csv, &layout->keys, messages);
    }
    return status == MAS_OK ? check_unused_columns(layout, messages) : status;
}

static mas_status read_record(table_layout *layout, mas_table *table, mas_messages *messages)
{
    mas_csv *csv = &layout->csv;
    mas_row row = {0};
    mas_status status = mas_read_key(csv, &layout->keys, table, &row, messages);
    if (status == MAS_OK && !layout->ages) {
        status = mas_csv_number(csv, layout->value, &row.value, &row.digits, messages);
        mas_table_append(table, &row);
    }
    for (int column = 0; layout->ages && status == MAS_OK && column < csv->column_count; column++) {
        if (layout->ages[column] != MAS_BLANK) {
            row.index[MAS_AGE] = layout->ages[column];
            status = mas_csv_number(csv, column, &row.value, &row.digits, messages);
            mas_table_append(table, &row);
        }
    }
    return status;
}

static bool same_key(const mas_row *a, const mas_row *b)
{
    return a->quantity == b->quantity && memcmp(a->index, b->index, sizeof a->index) == 0;
}

static mas_status check_same_value(const mas_table *table, const mas_row *first,
                                   const mas_row *second, const char *source,
                                   mas_messages *messages)
{
    if (first->value == second->value || (isnan(first->value) && isnan(second->value))) {
        return MAS_OK;
    }
    char one[MAS_NUMBER_SIZE];
    char other[MAS_NUMBER_SIZE];
    return mas_fail(messages, MAS_BAD_INPUT,
                    "%s: line %u and line %u give %s with the same indices but different values, "
                    "%s and %s; remove one, or add the index column that tells them apart",
                    source, first->line, second->line, mas_table_text(table, first->quantity),
                    mas_format_number(first->value, one), mas_format_number(second->value, other));
}

/* Keeps the first of rows that say the same thing, and refuses those that disagree. */
static mas_status drop_repeats(mas_table *table, const char *source, mas_messages *messages)
{
    const size_t slot_count = 2 * table->count + 1;
    uint32_t *slots = calloc(slot_count, sizeof *slots); /* a kept row's position + 1, or 0 */
    if (!slots) {
        return mas_out_of_memory(messages);
    }
    mas_status status = MAS_OK;
    uint32_t kept = 0;
    for (size_t i = 0; i < table->count && status == MAS_OK; i++) {
        const mas_row row = table->rows[i];
        size_t slot = mas_hash(&row, offsetof(mas_row, index) + sizeof row.index) % slot_count;
        while (slots[slot] && !same_key(&table->rows[slots[slot] - 1], &row)) {
            slot = (slot + 1) % slot_count;
        }
        if (slots[slot]) {
            status = check_same_value(table, &table->rows[slots[slot] - 1], &row, source, messages);
        } else {
            table->rows[kept++] = row;
            slots[slot] = kept;
        }
    }
    table->count = kept;
    free(slots);
    return status;
}

mas_status mas_table_parse(const char *text, const char *source, mas_table *table,
                           mas_messages *messages)
{
    table_layout layout = {0};
    mas_status status = open_table(&layout, text, source, table, messages);
    while (status == MAS_OK && mas_csv_next(&layout.csv, &status, messages)) {
        status = read_record(&layout, table, messages);
    }
    mas_csv_close(&layout.csv);
    free(layout.ages);
    if (status == MAS_OK) {
        status =
            table->failed ? mas_out_of_memory(messages) : drop_repeats(table, source, messages);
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
