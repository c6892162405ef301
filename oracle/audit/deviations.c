/* A fault of no known cause, carried to cells for which the candidate has no row. */
#include "audit/auditor.h"

/* Arrivals show in the numbers of the next step. */
static mas_cell where_it_shows(const mas_case *model, mas_term term, mas_cell at)
{
    if (term != MAS_TERM_ARRIVALS) {
        return at;
    }
    at.season = (at.season + 1) % model->season_count;
    at.age += at.season == 0 && at.age + 1 < model->age_count;
    at.year += at.season == 0 && at.year < model->year_count;
    return at;
}

mas_figure mas_deviated(const mas_auditor *audit, const mas_deviation *deviation, mas_term term,
                        mas_cell at, mas_figure figure)
{
    const mas_case *model = mas_model(audit);
    const mas_cell start = mas_parameter_cell(model, where_it_shows(model, term, at));
    /* The first year and the plus group have other equations, age 0 starts with no size, and a
     * table may have only females. */
    for (unsigned steps = 0; steps < 12; steps++) {
        mas_cell near = start;
        near.age -= steps % 3 == 1 && near.age > 0;
        near.age += steps % 3 == 2 && near.age == 0;
        near.year += steps / 3 % 2 == 1 && near.year + 1 < model->year_count;
        near.sex = steps >= 6 ? MAS_FEMALE : near.sex;
        double want = deviation->want[mas_offset(&deviation->stride, near)];
        double got = deviation->got[mas_offset(&deviation->stride, near)];
        if (want != 0.0 || (deviation->added && got != 0.0)) {
            return deviation->added ? sum(figure, exact(got - want)) : scaled(figure, got / want);
        }
    }
    return figure;
}
