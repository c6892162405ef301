/* Equations that are tried on a fit before they are held against it. */
#include <stdio.h>

#include "readers/rdat/fits.h"

typedef struct mas_fit_trial {
    mas_fit_equation *equation;
    mas_label quantity, fleet;
    bool fits;
    char needs[MAS_PLACE_SIZE]; /* if it does not */
} trial;

mas_fit_doubts *mas_fit_doubts_for(mas_rdat *file, size_t gears)
{
    const size_t most_quantities = 24;
    mas_pool *pool = &file->reading->pool;
    mas_fit_doubts *doubts = mas_pool_take(pool, 1, sizeof *doubts);
    size_t capacity = most_quantities * (gears + 1);
    trial *trials = mas_pool_take(pool, capacity, sizeof *trials);
    if (doubts == NULL || trials == NULL) {
        file->status = file->status == MAS_OK ? mas_out_of_memory(file->messages) : file->status;
        return NULL;
    }
    *doubts = (mas_fit_doubts){trials, .capacity = capacity};
    return doubts;
}

/* A value with one of the program's known faults speaks for the equation too. */
static bool is_explained(mas_auditor *audit, const mas_claim *claim, mas_figure want)
{
    bool explained = mas_agrees(audit, want, claim->got);
    for (const mas_cause *fault = mas_program_of(audit)->faults;
         !explained && fault != NULL && fault->name != NULL; fault++) {
        explained = fault->misprint != NULL &&
                    mas_agrees(audit, fault->misprint(audit, claim, want), claim->got);
    }
    return explained;
}

/* It fits if it misses one value among several, or a tenth of them at most. */
static bool fits(mas_auditor *audit, const trial *tried)
{
    size_t compared = 0;
    size_t missed = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        const mas_row *row = &audit->table->rows[i];
        if (row->quantity == tried->quantity && row->index[MAS_FLEET] == tried->fleet) {
            mas_claim claim = mas_claim_of(audit, row);
            mas_figure want =
                claim.placed ? tried->equation(audit, &claim) : lacking(MAS_LACKS_PLACE);
            bool telling = want.lacks == 0 && (want.value != 0.0 || row->value != 0.0);
            compared += telling;
            missed += telling && !is_explained(audit, &claim, want);
        }
    }
    return missed * 10 <= compared || (missed == 1 && compared > 2);
}

/* The trial is made when a row is first judged, which is before any cause is supposed. */
mas_figure mas_fit_unless_doubted(mas_auditor *audit, mas_claim *claim, mas_fit_equation *equation,
                                  mas_fit_doubts *doubts, const char *doubt)
{
    mas_figure want = equation(audit, claim);
    if (doubt == NULL || want.lacks != 0) {
        return want;
    }
    trial *made = doubts->trials;
    trial *end = made + doubts->count;
    while (made < end && (made->equation != equation || made->quantity != claim->row->quantity ||
                          made->fleet != claim->row->index[MAS_FLEET])) {
        made++;
    }
    if (made == end && doubts->count == doubts->capacity) {
        return mas_needs(audit, doubt);
    }
    if (made == end) {
        doubts->count++;
        *made = (trial){equation, claim->row->quantity, .fleet = claim->row->index[MAS_FLEET]};
        made->fits = fits(audit, made);
        snprintf(
            made->needs, sizeof made->needs,
            "%s (the values differ from masref's equation, which no real fit has confirmed there)",
            doubt);
    }
    return made->fits ? want : mas_needs(audit, made->needs);
}
