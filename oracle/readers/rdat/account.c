/* What becomes of each number of an R expression: a row, an input, or nothing. */
#include <string.h>

#include "masref/fields.h"
#include "readers/rdat/rdat.h"

double mas_rdat_take(const mas_rdat_value *value, size_t position, mas_rdat_use use)
{
    if (mas_rdat_has(value, position) && value->uses[position] < use) {
        value->uses[position] = (unsigned char)use;
    }
    return mas_rdat_at(value, position);
}

const mas_rdat_value *mas_rdat_mark(const mas_rdat_value *value, mas_rdat_use use)
{
    for (size_t i = 0; value != NULL && i < value->count; i++) {
        if (value->kind == MAS_RDAT_LIST) {
            mas_rdat_mark(value->items[i], use);
        } else {
            mas_rdat_take(value, i, use);
        }
    }
    return value;
}

void mas_rdat_pass_over(const mas_rdat_value *value, const char *reason)
{
    if (value != NULL && value->parent != NULL && value->parent->kind == MAS_RDAT_LIST) {
        value->parent->items[value->position]->reason = reason;
    }
}

void mas_rdat_row(mas_rdat *file, mas_program_rows *rows, const char *quantity, unsigned axes,
                  mas_cell at, const char *item, const mas_rdat_value *value, size_t position)
{
    if (mas_rdat_has(value, position)) {
        bool checked = rows->writer.table == &file->reading->table;
        double number =
            mas_rdat_take(value, position, checked ? MAS_RDAT_CHECKED : MAS_RDAT_UNUSED);
        mas_program_row(rows, quantity, axes, at, item, number, value->lines[position]);
        if (checked) {
            value->rows[position] = (uint32_t)file->reading->table.count;
        }
    }
}

void mas_rdat_rows(mas_rdat *file, mas_program_rows *rows, const char *quantity, unsigned axes,
                   mas_cell first, const char *item, const mas_rdat_value *value,
                   const char *layout)
{
    static const char letters[] = "prfsayt"; /* in the order of mas_axis */
    if (value == NULL || value->count == 0) {
        return;
    }
    if (value->rank != strlen(layout)) {
        mas_rdat_fail(file, value, SIZE_MAX, "it has %zu dimensions; expected %zu", value->rank,
                      strlen(layout));
        return;
    }
    for (size_t position = 0; position < value->count; position++) {
        mas_cell at = first;
        bool inside = true;
        size_t rest = position;
        for (size_t i = 0; i < value->rank; rest /= value->dim[i++]) {
            mas_axis axis = (mas_axis)(strchr(letters, layout[i]) - letters);
            size_t *index = mas_cell_member(&at, axis);
            *index += rest % value->dim[i];
            inside = inside && *index < mas_axis_length(file->reading->model, axis);
            axes |= 1U << axis;
        }
        if (inside) {
            mas_rdat_row(file, rows, quantity, axes, at, item, value, position);
        }
    }
}

enum {
    MOST_SECTIONS = 1000
};

typedef struct {
    mas_rdat *file;
    size_t sections;
} account;

/* `section` and `excused` are the values under whose names it is counted when used and when not. */
static void count(account *state, const mas_rdat_value *value, size_t depth,
                  const mas_rdat_value *section, const mas_rdat_value *excused)
{
    if (depth <= state->file->section_depth && state->sections++ < MOST_SECTIONS) {
        section = value;
    }
    excused = value->reason != NULL ? value : excused;
    size_t counts[MAS_RDAT_NA + 1] = {0};
    for (size_t i = 0; i < value->count; i++) {
        if (value->kind == MAS_RDAT_LIST) {
            count(state, value->items[i], depth + 1, section, excused);
        } else if (value->kind == MAS_RDAT_NUMBERS) {
            counts[value->uses[i]]++;
        }
    }
    if (value->kind == MAS_RDAT_NUMBERS) {
        mas_reading *reading = state->file->reading;
        char path[MAS_PLACE_SIZE];
        const char *name = *mas_rdat_path(section, path) == '\0' ? "the rest" : path;
        mas_count_part(reading, name, MAS_PART_CHECKED, counts[MAS_RDAT_CHECKED], NULL);
        mas_count_part(reading, name, MAS_PART_INPUT, counts[MAS_RDAT_INPUT], NULL);
        mas_count_part(reading, excused != NULL ? mas_rdat_path(excused, path) : name,
                       MAS_PART_NOT_READ, counts[MAS_RDAT_UNUSED],
                       excused != NULL ? excused->reason : NULL);
    }
}

void mas_rdat_account(mas_rdat *file)
{
    count(&(account){.file = file}, file->root, 0, file->root, NULL);
}
