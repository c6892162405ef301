/* The candidate's rows, read with other labels or units. */
#include <string.h>

#include "audit/auditor.h"

/* `source` is NULL for a term's own values. */
static bool concerns(const mas_auditor *audit, const mas_view *view, const mas_source *source,
                     mas_term term)
{
    const mas_source *only = &audit->sources[view->quantity];
    return view->quantity == MAS_BLANK || only == source ||
           (term != MAS_NO_TERM && only->term == term && only->divisor == MAS_NO_TERM);
}

bool mas_view_cell(const mas_auditor *audit, const mas_source *source, mas_term term, unsigned axes,
                   int direction, mas_cell *at)
{
    size_t count = audit->hypothesis.view_count;
    const mas_case *model = mas_model(audit);
    bool in_years =
        source != NULL ? source->period == MAS_MODEL_YEARS : at->year < model->year_count;
    for (size_t i = 0; i < count; i++) {
        const mas_view *view = &audit->hypothesis.views[direction < 0 ? i : count - 1 - i];
        if (view->axis == MAS_AXES || !(axes & (1U << view->axis)) ||
            !concerns(audit, view, source, term) || (view->years_only && !in_years)) {
            continue;
        }
        size_t *position = mas_cell_member(at, view->axis);
        size_t length = audit->lengths[view->axis];
        if (view->shift != 0 && view->axis < MAS_AGE) {
            size_t step = direction * view->shift > 0 ? 1 : length - 1;
            *position = *position < length ? (*position + step) % length : *position;
        } else if (view->shift != 0) {
            *position = mas_shifted(model, view->axis, *position, direction * view->shift);
        } else if (*position == view->one || *position == view->other) {
            *position = view->one + view->other - *position;
        }
        if (*position == MAS_NOWHERE) {
            return false;
        }
    }
    return true;
}

double mas_view_factor(const mas_auditor *audit, const mas_source *source)
{
    const char *unit = source->about == NULL ? "" : source->about->unit;
    double factor = 1.0;
    for (size_t i = 0; i < audit->hypothesis.view_count; i++) {
        const mas_view *view = &audit->hypothesis.views[i];
        if (view->axis != MAS_AXES || !concerns(audit, view, source, source->term)) {
            continue;
        }
        factor *= strcmp(unit, "numbers") == 0                                ? view->numbers
                  : strcmp(unit, "biomass") == 0 || strcmp(unit, "eggs") == 0 ? view->biomass
                  : strcmp(unit, "weight") == 0                               ? view->weight
                                                                              : view->rest;
    }
    return factor;
}
