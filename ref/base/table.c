/* The result table in memory. */
#include "masref/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "masref/limits.h"
#include "masref/pool.h"
#include "masref/table_files.h"

enum {
    FIRST_CAPACITY = 256
};

struct mas_labels {
    mas_pool pool;
    const char **texts; /* by label */
    mas_label *slots;   /* a hash table, twice as long as `texts`; MAS_BLANK marks a free slot */
    size_t count, capacity;
    mas_table_part *parts;
    size_t part_count;
};

/* The slot that holds the text's label, or the free one where it belongs. */
static mas_label *slot_for(const struct mas_labels *labels, const char *text)
{
    const size_t mask = 2 * labels->capacity - 1;
    size_t slot = mas_hash(text, strlen(text)) & mask;
    while (labels->slots[slot] != MAS_BLANK &&
           strcmp(labels->texts[labels->slots[slot]], text) != 0) {
        slot = (slot + 1) & mask;
    }
    return &labels->slots[slot];
}

static bool make_room_for_label(struct mas_labels *labels)
{
    if (labels->count + 1 < labels->capacity) {
        return true;
    }
    const size_t capacity = labels->capacity ? 2 * labels->capacity : FIRST_CAPACITY;
    const char **texts = (const char **)mas_pool_take(&labels->pool, capacity, sizeof *texts);
    mas_label *slots = mas_pool_take(&labels->pool, 2 * capacity, sizeof *slots);
    if (!texts || !slots) {
        return false;
    }
    const char **old_texts = labels->texts;
    labels->texts = texts;
    labels->slots = slots;
    labels->capacity = capacity;
    for (mas_label label = 1; label <= labels->count; label++) {
        texts[label] = old_texts[label];
        *slot_for(labels, texts[label]) = label;
    }
    return true;
}

bool mas_table_find_label(const mas_table *table, const char *text, mas_label *label)
{
    *label = MAS_BLANK;
    if (!text || !*text) {
        return true;
    }
    if (table->labels && table->labels->count > 0) {
        *label = *slot_for(table->labels, text);
    }
    return *label != MAS_BLANK;
}

mas_label mas_table_label(mas_table *table, const char *text)
{
    mas_label label = MAS_BLANK;
    if (mas_table_find_label(table, text, &label) || table->failed) {
        return label;
    }
    if (!table->labels) {
        table->labels = calloc(1, sizeof *table->labels);
    }
    struct mas_labels *labels = table->labels;
    const char *copy =
        labels && make_room_for_label(labels) ? mas_pool_text(&labels->pool, text) : NULL;
    if (!copy) {
        table->failed = true;
        return MAS_BLANK;
    }
    label = (mas_label)++labels->count;
    labels->texts[label] = copy;
    *slot_for(labels, text) = label;
    return label;
}

const char *mas_table_text(const mas_table *table, mas_label label)
{
    return label == MAS_BLANK ? "" : table->labels->texts[label];
}

size_t mas_table_label_count(const mas_table *table)
{
    return 1 + (table->labels ? table->labels->count : 0);
}

void mas_table_append(mas_table *table, const mas_row *row)
{
    const mas_row copy = *row; /* it may be one of the rows that are about to move */
    table->failed |= table->count == MAS_MOST_ROWS;
    if (table->failed) {
        return;
    }
    if (table->count == table->capacity) {
        const size_t capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;
        mas_row *rows = realloc(table->rows, capacity * sizeof *rows);
        if (!rows) {
            table->failed = true;
            return;
        }
        table->rows = rows;
        table->capacity = capacity;
    }
    table->rows[table->count++] = copy;
}

void mas_table_add(mas_table *table, const char *quantity, mas_key key, double value)
{
    const char *const texts[MAS_AXES] = {key.population, key.area, key.fleet,  key.sex,
                                         key.age,        key.year, key.season, key.item};
    mas_row row = {.quantity = mas_table_label(table, quantity), .value = value};
    for (int axis = 0; axis < MAS_AXES; axis++) {
        row.index[axis] = mas_table_label(table, texts[axis]);
    }
    mas_table_append(table, &row);
}

void mas_table_add_finite(mas_table *table, const char *quantity, mas_key key, double value)
{
    if (isfinite(value)) {
        mas_table_add(table, quantity, key, value);
    }
}

mas_status mas_table_status(const mas_table *table, mas_messages *messages)
{
    if (table->failed && table->count == MAS_MOST_ROWS) {
        return mas_fail(messages, MAS_BAD_INPUT, "the results have more than the limit of %d rows",
                        MAS_MOST_ROWS);
    }
    return table->failed ? mas_out_of_memory(messages) : MAS_OK;
}

bool mas_table_find_key(const mas_table *table, const char *quantity, mas_key key, mas_row *row)
{
    const char *const texts[MAS_AXES] = {key.population, key.area, key.fleet,  key.sex,
                                         key.age,        key.year, key.season, key.item};
    bool known = mas_table_find_label(table, quantity, &row->quantity);
    for (int axis = 0; axis < MAS_AXES && known; axis++) {
        known =
            mas_table_find_label(table, texts[axis] != NULL ? texts[axis] : "", &row->index[axis]);
    }
    return known;
}

double mas_table_value(const mas_table *table, const char *quantity, mas_key key)
{
    mas_row like = {0};
    bool known = mas_table_find_key(table, quantity, key, &like);
    for (size_t i = 0; known && i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        if (row->quantity == like.quantity &&
            memcmp(row->index, like.index, sizeof like.index) == 0) {
            return row->value;
        }
    }
    return NAN;
}

void mas_table_add_part(mas_table *table, mas_table_part part)
{
    if (!table->labels) {
        table->labels = calloc(1, sizeof *table->labels);
    }
    struct mas_labels *labels = table->labels;
    part.file = labels ? mas_pool_text(&labels->pool, part.file) : NULL;
    mas_table_part *parts =
        part.file ? realloc(labels->parts, (labels->part_count + 1) * sizeof *parts) : NULL;
    if (!parts) {
        table->failed = true;
        return;
    }
    labels->parts = parts;
    parts[labels->part_count++] = part;
}

const mas_table_part *mas_table_parts(const mas_table *table, size_t *count)
{
    *count = table->labels ? table->labels->part_count : 0;
    return table->labels ? table->labels->parts : NULL;
}

const mas_table_part *mas_table_part_of(const mas_table *table, uint32_t line)
{
    size_t end = 0;
    const mas_table_part *parts = mas_table_parts(table, &end);
    size_t start = 0;
    while (start < end) {
        const size_t middle = (start + end) / 2;
        if (parts[middle].lines_before < line) {
            start = middle + 1;
        } else {
            end = middle;
        }
    }
    return start > 0 ? &parts[start - 1] : NULL;
}

mas_origin mas_row_origin(const mas_table *table, uint32_t line, const char *source)
{
    const mas_table_part *part = mas_table_part_of(table, line);
    return part ? (mas_origin){part->file, line - part->lines_before} : (mas_origin){source, line};
}

void mas_table_free(mas_table *table)
{
    if (table->labels) {
        mas_pool_free(&table->labels->pool);
        free(table->labels->parts);
    }
    free(table->labels);
    free(table->rows);
    *table = (mas_table){0};
}

mas_key mas_row_key(const mas_table *table, const mas_row *row)
{
    const char *texts[MAS_AXES];
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        texts[axis] = mas_table_text(table, row->index[axis]);
    }
    return (mas_key){texts[0], texts[1], texts[2], texts[3],
                     texts[4], texts[5], texts[6], texts[7]};
}
