#include "judge/pairing.h"

#include <math.h>

#include "masoracle/tolerance.h"
#include "masref/quantities.h"

/* Whether a table has at most `most` labels, 0 or 1, on an axis. */
static bool has_few_labels(const mas_table *table, mas_axis axis, size_t most)
{
    mas_label seen = MAS_BLANK;
    for (size_t i = 0; i < table->count; i++) {
        mas_label label = table->rows[i].index[axis];
        if (label != MAS_BLANK && (most == 0 || (seen != MAS_BLANK && label != seen))) {
            return false;
        }
        seen = label != MAS_BLANK ? label : seen;
    }
    return true;
}

/* One table may name the only season, area or population where the other leaves it blank. */
static unsigned needless_axes(const mas_table *expected, const mas_table *candidate, bool is_run)
{
    static const mas_axis axes[] = {MAS_POPULATION, MAS_AREA, MAS_SEASON};
    unsigned needless = 0;
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++) {
        if ((has_few_labels(expected, axes[i], 0) && has_few_labels(candidate, axes[i], 1)) ||
            (!is_run && has_few_labels(candidate, axes[i], 0) &&
             has_few_labels(expected, axes[i], 1))) {
            needless |= 1U << axes[i];
        }
    }
    return needless;
}

static bool open_side(mas_pairing *work, mas_side *one, unsigned ignored)
{
    one->rounding = one->rounded ? mas_pool_doubles(&work->pool, one->table->count) : NULL;
    one->paired = mas_pool_take(&work->pool, one->table->count, sizeof *one->paired);
    if (work->pool.failed || (one->rounded && !mas_find_rounding(one->table, one->rounding))) {
        return false;
    }
    one->grain = mas_grain_create(one->table, (mas_grain_options){ignored, one->rounding});
    return one->grain != NULL;
}

/* Most rows have a twin, and need no other look-up. */
static bool pair_rows(mas_pairing *work)
{
    const mas_table *table = work->candidate.table;
    mas_grain *grain = work->expected.grain;
    for (size_t i = 0; i < table->count; i++) {
        mas_found twin = mas_grain_find(grain, mas_grain_key_of_row(grain, table, &table->rows[i]));
        work->want[i] = twin.row != NULL ? twin.value : NAN;
        if (twin.row != NULL) {
            work->candidate.paired[i] = true;
            work->expected.paired[twin.row - work->expected.table->rows] = true;
        }
        /* Two tables that round one number in the same way print the same digits. */
        if (twin.row != NULL && work->expected.rounded &&
            fabs(twin.rounding - work->candidate.rounding[i]) > 0.2 * twin.rounding) {
            work->want_rounding[i] = twin.rounding;
        }
    }
    return !mas_grain_failed(grain);
}

static bool find_unmet(mas_pairing *work, mas_side *one, const mas_side *other, unsigned ignored)
{
    const mas_table *table = one->table;
    one->unmet = (mas_table){.labels = table->labels,
                             .rows = mas_pool_take(&work->pool, table->count, sizeof *table->rows)};
    for (size_t i = 0; i < table->count && !work->pool.failed; i++) {
        if (one->paired[i]) {
            continue;
        }
        mas_grain_key key = mas_grain_key_of_row(other->grain, table, &table->rows[i]);
        if (mas_grain_find(other->grain, key).match == MAS_ABSENT &&
            mas_grain_cover(other->grain, key) == NULL) {
            one->unmet.rows[one->unmet.count++] = table->rows[i];
        }
    }
    one->unmet_grain = mas_grain_create(&one->unmet, (mas_grain_options){.ignored = ignored});
    return one->unmet_grain != NULL && !work->pool.failed;
}

bool mas_pair_tables(mas_pairing *pairing)
{
    mas_side *expected = &pairing->expected;
    mas_side *candidate = &pairing->candidate;
    unsigned ignored = needless_axes(expected->table, candidate->table, pairing->is_run);
    pairing->want = mas_pool_doubles(&pairing->pool, candidate->table->count);
    pairing->want_rounding = mas_pool_doubles(&pairing->pool, candidate->table->count);
    return open_side(pairing, expected, ignored) && open_side(pairing, candidate, ignored) &&
           pair_rows(pairing) && find_unmet(pairing, expected, candidate, ignored) &&
           find_unmet(pairing, candidate, expected, ignored);
}

static bool end_grain(mas_grain **grain)
{
    bool whole = *grain == NULL || !mas_grain_failed(*grain);
    mas_grain_free(*grain);
    *grain = NULL;
    return whole;
}

bool mas_end_look_ups(mas_pairing *pairing)
{
    bool whole = end_grain(&pairing->candidate.grain);
    whole = end_grain(&pairing->candidate.unmet_grain) && whole;
    whole = end_grain(&pairing->expected.unmet_grain) && whole;
    return whole && pairing->expected.grain != NULL && !mas_grain_failed(pairing->expected.grain);
}

void mas_pairing_free(mas_pairing *pairing)
{
    mas_end_look_ups(pairing);
    mas_grain_free(pairing->expected.grain);
    mas_pool_free(&pairing->pool);
}

/* Whether rows of a quantity, if one is named, lie under a place and have no counterpart. */
static bool has_unmet(const mas_side *own, const char *quantity, mas_row place)
{
    const mas_quantity *about = quantity != NULL ? mas_quantity_find(quantity) : NULL;
    if (about == NULL || !mas_table_find_label(own->table, quantity, &place.quantity)) {
        return false;
    }
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        place.index[axis] = about->axes & (1U << axis) ? place.index[axis] : MAS_BLANK;
    }
    mas_grain_key key = mas_grain_key_of_row(own->unmet_grain, own->table, &place);
    return mas_grain_find(own->unmet_grain, key).match != MAS_ABSENT;
}

bool mas_other_lacks_parts(const mas_side *own, const mas_row *row, mas_found other)
{
    if (other.match != MAS_TOTAL && other.match != MAS_DERIVED) {
        return false;
    }
    const mas_quantity *about = mas_quantity_find(mas_table_text(own->table, row->quantity));
    mas_row place = *row;
    if (about->aggregation == MAS_AGE_SHARE) {
        place.index[MAS_AGE] = MAS_BLANK;
    }
    return has_unmet(own, about->name, place) || has_unmet(own, about->numerator, place) ||
           has_unmet(own, about->denominator, place);
}
