/* The fishing of a year as one F, in the case's `f_measure`. Reference points and forecasts both
 * use it, each with values of its own. */
#ifndef MASORACLE_AUDIT_POINTS_STATED_F_H
#define MASORACLE_AUDIT_POINTS_STATED_F_H

#include "audit/terms.h"

typedef mas_figure mas_fleet_value(void *context, mas_cell at);

/* Each is asked only where the fleet works. */
typedef struct {
    const mas_case *model;
    mas_fleet_value *f;      /* fully selected, by place and season */
    mas_fleet_value *killed; /* the share of that F which kills, by sex and age too */
    void *context;
} mas_fleets;

bool mas_has_fleet(const mas_case *model, size_t area);

/* Both take the year from `at`, and the first its population and area. */
mas_figure mas_stated_f_of_place(const mas_fleets *fleets, mas_cell at);
mas_figure mas_stated_f_of_system(const mas_fleets *fleets, mas_cell at);

static inline bool mas_is_as_fished(const mas_case *model)
{
    return model->reference_points.f_pattern == MAS_PATTERN_AS_FISHED;
}

/* Whether F is the fleets' sum, the same in every area, as it is by default. */
static inline bool mas_has_usual_f(const mas_case *model)
{
    return !mas_is_as_fished(model) && model->reference_points.f_measure == MAS_F_SUMMED;
}

/* The positions of the first and last year whose mean F is the pattern. */
void mas_pattern_years(const mas_case *model, size_t *first, size_t *last);

/* locate.c: the F of the whole system's point that the case's `forecast.f_reference` names. */
mas_figure mas_forecast_point_f(mas_auditor *audit);

#endif
