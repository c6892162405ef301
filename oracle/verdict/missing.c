#include "verdict/missing.h"

#include <math.h>
#include <stdlib.h>

#include "masref/text.h"

/* The axes on which a label was seen: at any place, and at one that the candidate gives. */
typedef struct mas_sighting {
    unsigned wanted, given;
} sighting;

mas_missing mas_missing_open(const mas_table *table, mas_pool *pool)
{
    size_t labels = mas_table_label_count(table);
    return (mas_missing){table, mas_pool_take(pool, labels, sizeof(sighting)),
                         mas_pool_take(pool, labels, sizeof(mas_label)),
                         .listed = mas_pool_take(pool, labels, sizeof(mas_numbered_label))};
}

void mas_missing_see(mas_missing *missing, const mas_row *place, bool given)
{
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        sighting *seen = &missing->sightings[place->index[axis]];
        if (seen->wanted == 0) {
            missing->met[missing->met_count++] = place->index[axis];
        }
        seen->wanted |= 1U << axis;
        seen->given |= given ? 1U << axis : 0;
    }
    if (!given && missing->example.quantity == MAS_BLANK) {
        missing->example = *place;
    }
}

/* "9 of the 12 years (2014 to 2022)", or NULL if the candidate has some row of every label. */
static const char *wholly_missing(const mas_missing *missing, mas_axis axis, mas_verdict *verdict)
{
    bool in_runs = axis >= MAS_AGE && axis < MAS_ITEM;
    size_t wanted = 0;
    size_t count = 0;
    for (size_t i = 0; i < missing->met_count; i++) {
        sighting seen = missing->sightings[missing->met[i]];
        if (missing->met[i] == MAS_BLANK || !(seen.wanted & (1U << axis))) {
            continue;
        }
        wanted++;
        if (!(seen.given & (1U << axis))) {
            mas_numbered_label name = {.label = missing->met[i]};
            const char *text = mas_table_text(missing->table, name.label);
            in_runs =
                in_runs && mas_parse_number(text, &name.number, NULL) && isfinite(name.number);
            name.number = in_runs ? name.number : (double)i;
            missing->listed[count++] = name;
        }
    }
    if (count == 0) {
        return NULL;
    }
    mas_list_style style = {.most_listed = 6, .shortest_run = in_runs ? 2 : 0};
    const char *list = mas_list_labels(missing->table, missing->listed, count, style, verdict);
    return wanted == 1
               ? mas_verdict_format(verdict, "%s %s", mas_axis_name(axis), list)
               : mas_verdict_format(verdict, "%zu of the %zu %s%s (%s)", count, wanted,
                                    mas_axis_name(axis), axis == MAS_SEX ? "es" : "s", list);
}

static const char *which_rows(const mas_missing *missing, const mas_place *example,
                              mas_verdict *verdict)
{
    const char *words = NULL;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *more = wholly_missing(missing, axis, verdict);
        if (more != NULL) {
            words = mas_verdict_format(verdict, "%s %s%s", words != NULL ? words : "with none for",
                                       words != NULL ? "or for " : "", more);
        }
    }
    char where[MAS_PLACE_SIZE];
    return words != NULL
               ? words
               : mas_verdict_format(verdict, "such as %s", mas_place_text(example, where));
}

void mas_missing_report(mas_missing *missing, size_t rows, mas_verdict *verdict)
{
    mas_note *note = rows > 0 ? mas_verdict_add_note(verdict) : NULL;
    if (note != NULL) {
        *note =
            (mas_note){MAS_NOTE_LEFT_OUT, rows,
                       .example = mas_verdict_place(verdict, missing->table, &missing->example)};
        note->message = mas_verdict_format(
            verdict, "%s: %zu %s missing, %s", note->example.quantity, rows,
            rows == 1 ? "row is" : "rows are", which_rows(missing, &note->example, verdict));
    }
    verdict->rows_missing += rows;
    for (; missing->met_count > 0; missing->met_count--) {
        missing->sightings[missing->met[missing->met_count - 1]] = (sighting){0};
    }
    missing->example = (mas_row){0};
}

/* One quantity of the expected table. */
typedef struct {
    unsigned named; /* the axes that the candidate's rows name */
    size_t lacked;
    uint32_t first; /* 1 + the position of its first row */
} quantity_rows;

static void find_grains(const mas_table *expected, const mas_table *candidate,
                        quantity_rows *quantities)
{
    mas_label own = MAS_BLANK;
    mas_label same = MAS_BLANK;
    for (size_t i = 0; i < candidate->count; i++) {
        const mas_row *row = &candidate->rows[i];
        if (row->quantity != own) {
            own = row->quantity;
            mas_table_find_label(expected, mas_table_text(candidate, own), &same);
        }
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            quantities[same].named |= row->index[axis] != MAS_BLANK ? 1U << axis : 0;
        }
    }
}

/* Items are never summed over. */
static mas_row at_grain(const mas_row *row, const quantity_rows *quantities)
{
    mas_row place = {.quantity = row->quantity};
    unsigned kept = quantities[row->quantity].named | MAS_BY_ITEM;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        place.index[axis] = kept & (1U << axis) ? row->index[axis] : MAS_BLANK;
    }
    return place;
}

/* Rows that are one at the candidate's grain count once. */
static mas_status count_lacked(const mas_table *expected, const bool *lacked,
                               quantity_rows *quantities, mas_messages *messages)
{
    mas_table places = {.labels = expected->labels};
    for (size_t i = 0; i < expected->count; i++) {
        if (lacked[i]) {
            mas_row place = at_grain(&expected->rows[i], quantities);
            mas_table_append(&places, &place);
        }
    }
    mas_status status = mas_table_status(&places, messages);
    status = status == MAS_OK ? mas_check_repeats(&places, true, "", messages) : status;
    for (size_t i = 0; i < places.count; i++) {
        quantities[places.rows[i].quantity].lacked++;
    }
    free(places.rows);
    return status;
}

mas_status mas_report_lacked_rows(const mas_table *expected, const bool *lacked,
                                  const mas_table *candidate, mas_verdict *verdict,
                                  mas_messages *messages)
{
    mas_pool pool = {0};
    size_t labels = mas_table_label_count(expected);
    quantity_rows *quantities = mas_pool_take(&pool, labels, sizeof *quantities);
    uint32_t *next = mas_pool_take(&pool, expected->count, sizeof *next);
    mas_missing missing = mas_missing_open(expected, &pool);
    if (pool.failed) {
        mas_pool_free(&pool);
        return mas_out_of_memory(messages);
    }
    find_grains(expected, candidate, quantities);
    mas_status status = count_lacked(expected, lacked, quantities, messages);
    for (size_t i = expected->count; i-- > 0;) {
        quantity_rows *rows = &quantities[expected->rows[i].quantity];
        if (rows->lacked > 0) {
            next[i] = rows->first;
            rows->first = (uint32_t)i + 1;
        }
    }
    for (mas_label label = 0; label < labels; label++) {
        for (uint32_t row = quantities[label].first; row != 0; row = next[row - 1]) {
            mas_row place = at_grain(&expected->rows[row - 1], quantities);
            mas_missing_see(&missing, &place, !lacked[row - 1]);
        }
        mas_missing_report(&missing, quantities[label].lacked, verdict);
    }
    mas_pool_free(&pool);
    return status;
}
