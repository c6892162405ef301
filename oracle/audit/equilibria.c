/* Equilibrium numbers that the candidate does not give. They are the reference's, unless a cause
 * has changed an equation. */
#include <string.h>

#include "audit/auditor.h"

static bool equations_changed(const mas_auditor *audit)
{
    for (size_t i = 0; i < audit->hypothesis.cause_count; i++) {
        const mas_cause *cause = audit->hypothesis.causes[i];
        bool only_observed = cause->term == MAS_TERM_GEAR_WEIGHT || cause->term >= MAS_TERM_CATCH ||
                             cause->term == MAS_TERM_EXPOSURE;
        if (cause->edit == NULL && cause->misprint == NULL && !only_observed) {
            return true;
        }
    }
    return audit->hypothesis.deviation != NULL;
}

bool mas_is_iterated(const mas_auditor *audit)
{
    return mas_model(audit)->equilibrium.method == MAS_METHOD_ITERATE && !audit->steps_equilibria &&
           !equations_changed(audit);
}

bool mas_has_other_z(const mas_auditor *audit)
{
    static const mas_term terms[] = {MAS_TERM_NATURAL_MORTALITY, MAS_TERM_SELECTIVITY,
                                     MAS_TERM_STEADY_RATE, MAS_TERM_Z};
    const mas_deviation *deviation = audit->hypothesis.deviation;
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) {
        const mas_term_state *state = &audit->terms[terms[i]];
        if (state->supposed != state->entry.equation ||
            (deviation != NULL && deviation->acts_on[terms[i]])) {
            return true;
        }
    }
    return false;
}

mas_figure mas_with_slack(const mas_auditor *audit, mas_figure figure)
{
    figure.error += audit->variant->slack * fabs(figure.value);
    return figure;
}

static double *solved_cell(const mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    size_t cells = audit->variant->start->steps->cells;
    return &audit->solved[mas_is_period(model, at, MAS_INITIAL_YEAR) * cells +
                          mas_cell_index(model, &at)];
}

mas_figure mas_solved_numbers(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    if (step == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    mas_figure figure = exact(step->numbers[mas_cell_index(step->model, &at)]);
    if (audit->is_solved) {
        figure = mas_with_slack(audit, exact(*solved_cell(audit, at)));
        /* It was solved from own values, which may be rounded. */
        figure.error += 10.0 * audit->solved_rounding * fabs(figure.value);
    }
    figure.assumed = MAS_ASSUMES_DYNAMICS | MAS_ASSUMES_EQUILIBRIUM;
    return figure;
}

/* Takes each age in turn from the one before. Returns the largest relative change. */
static double sweep(mas_auditor *audit, mas_period period, size_t first_age)
{
    const mas_case *model = mas_model(audit);
    double change = 0.0;
    for (size_t age = first_age; age < model->age_count; age++) {
        mas_cell at = mas_in_period(model, (mas_cell){.age = age}, period);
        audit->generation++;
        do {
            if (!mas_owns(audit, MAS_TERM_NUMBERS, at)) {
                double *numbers = solved_cell(audit, at);
                double next = mas_stepped_numbers(audit, at).value;
                change = fmax(change, fabs(next - *numbers) / (fabs(next) + 1e-300));
                *numbers = next;
            }
        } while (mas_next_cell(model, MAS_PER_GROUP, &at));
    }
    return change;
}

bool mas_solve_equilibria(mas_auditor *audit)
{
    const int most_sweeps = 300;
    const int plus_group_sweeps = 4; /* it settles slowest */
    const mas_run *start = audit->variant->start;
    if (audit->is_solved || start == NULL || !equations_changed(audit)) {
        return false;
    }
    size_t cells = start->steps->cells;
    if (audit->solved == NULL) {
        audit->solved = mas_pool_doubles(&audit->pool, 2 * cells);
    }
    if (audit->solved == NULL) {
        return false;
    }
    memcpy(audit->solved, start->unfished->steps->numbers, cells * sizeof(double));
    memcpy(audit->solved + cells, start->initial->steps->numbers, cells * sizeof(double));
    audit->is_solved = true;
    /* Most causes leave the equilibria where they were, and what followed from them then stands. */
    bool changed =
        audit->variant->slack > 0.0 || audit->solved_rounding > 0.0 || mas_has_other_z(audit);
    for (mas_period period = MAS_UNFISHED_YEAR; period <= MAS_INITIAL_YEAR; period++) {
        for (int done = 0; done < most_sweeps && sweep(audit, period, 0) > 1e-12; done++) {
            changed = true;
            for (int again = 0; again < plus_group_sweeps; again++) {
                sweep(audit, period, mas_model(audit)->age_count - 1);
            }
        }
    }
    audit->generation++;
    return changed;
}
