#include "audit/dialect.h"

#include <string.h>

#include "masoracle/dialect.h"

/* Equilibria and reference points are solved from the case as a whole. */
static unsigned checks_behind(const mas_auditor *audit, const mas_claim *claim, mas_figure want)
{
    unsigned checks = want.assumed | 1U << claim->check;
    if (claim->source->term == MAS_TERM_F && !audit->options.dialect->unread_f) {
        checks &= ~(1U << MAS_CHECK_MORTALITY);
    }
    if (want.assumed & MAS_ASSUMES_EQUILIBRIUM) {
        checks |= MAS_ASSUMES_DYNAMICS;
    }
    if (claim->check == MAS_CHECK_REFERENCE_POINTS) {
        checks |= MAS_ASSUMES_DYNAMICS & ~(1U << MAS_CHECK_INITIAL_STATE);
    }
    if (claim->check == MAS_CHECK_LIKELIHOOD &&
        strstr(mas_table_text(audit->table, claim->row->index[MAS_ITEM]), "deviations") != NULL) {
        checks |= 1U << MAS_CHECK_RECRUITMENT;
    }
    return checks;
}

static bool is_length_at_uneven_age(const mas_dialect *dialect, const mas_claim *claim)
{
    mas_term term = claim->source->term;
    return (term == MAS_TERM_LENGTH || term == MAS_TERM_SPAWNING_LENGTH ||
            term == MAS_TERM_GEAR_LENGTH) &&
           dialect->uneven_ages != NULL && claim->placed && (claim->named & MAS_BY_AGE) &&
           dialect->uneven_ages[claim->at.age];
}

mas_figure mas_unless_unread(mas_auditor *audit, const mas_claim *claim, mas_figure want)
{
    const mas_dialect *dialect = audit->options.dialect;
    if (dialect == NULL || want.lacks != 0) {
        return want;
    }
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        if (dialect->unread[check] != NULL && (checks_behind(audit, claim, want) & (1U << check))) {
            return mas_needs(audit, dialect->unread[check]);
        }
    }
    return is_length_at_uneven_age(dialect, claim)
               ? mas_needs(audit, "a config whose ages are whole numbers")
               : want;
}

/* (p + c)/(1 + ages × c). */
mas_figure mas_as_fitted(const mas_auditor *audit, const char *part, mas_figure prediction)
{
    const mas_dialect *dialect = audit->options.dialect;
    for (const mas_padded_part *padded = dialect == NULL ? NULL : dialect->padded; padded != NULL;
         padded = padded->next) {
        if (strcmp(padded->name, part) == 0) {
            double total = 1.0 + (double)mas_model(audit)->age_count * padded->constant;
            return scaled(sum(prediction, exact(padded->constant)), 1.0 / total);
        }
    }
    return prediction;
}
