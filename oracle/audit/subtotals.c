/* A total against finer rows that are totals too, and so are no cell's value: numbers by year
 * against numbers by year and age, say, both over the sexes. */
#include "audit/auditor.h"

/* How many rows it takes to fill some axes. */
static size_t full_count(const mas_auditor *audit, unsigned axes)
{
    size_t count = 1;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        count *= axes & (1U << axis) ? audit->lengths[axis] : 1;
    }
    return count;
}

mas_figure mas_sum_of_rows(mas_auditor *audit, mas_claim *claim)
{
    const mas_quantity *about = claim->source->about;
    unsigned open = about->axes & ~claim->named;
    mas_figure total = lacking(MAS_LACKS_EQUATION);
    if (about->aggregation != MAS_SUMMED || !claim->placed || audit->hypothesis.view_count > 0) {
        return total;
    }
    bool is_signed =
        claim->source->term == MAS_TERM_GROWTH || mas_is_survival_gain(claim->source->term);
    mas_grain_key key = mas_grain_key_of_row(audit->grain, audit->table, claim->row);
    for (unsigned further = open; further != 0; further = (further - 1) & open) {
        mas_parts parts = mas_grain_parts(audit->grain, key, further);
        mas_figure added = {.value = parts.value, .error = parts.rounding};
        /* Where parts are missing, the total can only be shown to be too small. */
        bool telling = parts.count == full_count(audit, further) ||
                       (parts.count > 0 && !is_signed && added.value > claim->got.value &&
                        !mas_agrees(audit, added, claim->got));
        if (telling && isfinite(added.value) &&
            (total.lacks != 0 || mas_agrees(audit, total, claim->got))) {
            total = added;
        }
    }
    if (total.lacks == 0) {
        claim->check = MAS_CHECK_TOTALS;
        claim->formula = "a total is the sum of its parts";
        mas_show_input(audit, "the sum of the finer rows", 0, claim->at, total.value);
        audit->unchecked_input = claim->row;
    }
    return total;
}
