/* Rows that have the same quantity and indices. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/table_files.h"

static bool same_key(const mas_row *a, const mas_row *b)
{
    return a->quantity == b->quantity && memcmp(a->index, b->index, sizeof a->index) == 0;
}

/* A rounded value is within its own rounding of a more exact one. Two that were worked out apart
 * may also differ in their last bits. */
static bool agree(const mas_row *one, const mas_row *other, const double *rounding, size_t first,
                  size_t second)
{
    const double noise = 1e-13;
    if (one->value == other->value || (isnan(one->value) && isnan(other->value))) {
        return true;
    }
    return rounding && isfinite(one->value) &&
           fabs(one->value - other->value) <=
               fmax(rounding[first], rounding[second]) + noise * fabs(one->value);
}

static mas_status refuse_clash(const mas_table *table, const mas_row clash[2], const char *source,
                               mas_messages *messages)
{
    const mas_origin first = mas_row_origin(table, clash[0].line, source);
    const mas_origin second = mas_row_origin(table, clash[1].line, source);
    const bool apart = strcmp(first.file, second.file) != 0;
    char one[MAS_NUMBER_SIZE];
    char other[MAS_NUMBER_SIZE];
    return mas_fail(
        messages, MAS_BAD_INPUT,
        "%s: line %u and %s%sline %u give %s with the same indices but different values, "
        "%s and %s; remove one, or add the index column that tells them apart",
        first.file, first.line, apart ? second.file : "", apart ? ": " : "", second.line,
        mas_table_text(table, clash[0].quantity), mas_format_number(clash[0].value, one),
        mas_format_number(clash[1].value, other));
}

/* Each quantity has its own part of the hash table, small enough to stay in the cache. */
static mas_status settle_repeats(mas_table *table, bool drop, double *rounding, mas_row clash[2],
                                 const char *source, mas_messages *messages)
{
    const size_t labels = mas_table_label_count(table);
    uint32_t *starts = calloc(labels + 1 + 2 * table->count, sizeof *starts);
    if (!starts) {
        return mas_out_of_memory(messages);
    }
    uint32_t *slots = starts + labels + 1; /* a kept row's position + 1, or 0 */
    for (size_t i = 0; i < table->count; i++) {
        starts[table->rows[i].quantity + 1] += 2;
    }
    for (size_t label = 0; label < labels; label++) {
        starts[label + 1] += starts[label];
    }
    mas_status status = MAS_OK;
    uint32_t kept = 0;
    for (size_t i = 0; i < table->count && status == MAS_OK; i++) {
        const mas_row row = table->rows[i];
        const size_t start = starts[row.quantity];
        const size_t end = starts[row.quantity + 1];
        const uint64_t hash = mas_index_hash(row.index, ~0U);
        size_t slot = start + (size_t)(((hash >> 32U) * (end - start)) >> 32U);
        while (slots[slot] && !same_key(&table->rows[slots[slot] - 1], &row)) {
            slot = slot + 1 < end ? slot + 1 : start;
        }
        const bool repeated = slots[slot] != 0;
        if (repeated && !agree(&table->rows[slots[slot] - 1], &row, rounding, slots[slot] - 1, i)) {
            clash[0] = table->rows[slots[slot] - 1];
            clash[1] = row;
            status = refuse_clash(table, clash, source, messages);
        }
        if (!repeated || !drop) {
            slots[slot] = ++kept;
        } else if (!rounding || rounding[i] >= rounding[slots[slot] - 1]) {
            continue;
        }
        table->rows[slots[slot] - 1] = row;
        if (rounding) {
            rounding[slots[slot] - 1] = rounding[i];
        }
    }
    table->count = kept;
    free(starts);
    return status;
}

mas_status mas_check_repeats(mas_table *table, bool drop, const char *source,
                             mas_messages *messages)
{
    mas_row clash[2];
    return settle_repeats(table, drop, NULL, clash, source, messages);
}

mas_status mas_merge_repeats(mas_table *table, double *rounding, mas_row clash[2],
                             const char *source, mas_messages *messages)
{
    return settle_repeats(table, true, rounding, clash, source, messages);
}
