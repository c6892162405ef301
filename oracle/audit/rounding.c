/* How far each of the candidate's values may be off. */
#include "audit/auditor.h"

/* With a tolerance of the user's, that is how far each input may be off. */
void mas_allow_for_rounding(mas_auditor *audit)
{
    const mas_table *table = audit->table;
    mas_tolerance tolerance = audit->options.tolerance;
    if (tolerance.widen && !mas_find_rounding(table, audit->rounding)) {
        audit->pool.failed = true;
    }
    for (size_t i = 0; i < table->count; i++) {
        double rounding = tolerance.widen
                              ? audit->rounding[i]
                              : tolerance.atol + tolerance.rtol * fabs(table->rows[i].value);
        audit->rounding[i] = isfinite(rounding) ? rounding : 0.0;
    }
}
