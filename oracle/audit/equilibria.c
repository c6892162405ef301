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
                                     MAS_TERM_RETENTION,         MAS_TERM_DISCARD_MORTALITY,
                                     MAS_TERM_STEADY_RATE,       MAS_TERM_Z};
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

/* Takes each age in turn from the one before. `origin` is a population's first cell. */
static void sweep(mas_auditor *audit, mas_cell origin, size_t first_age)
{
    const mas_case *model = mas_model(audit);
    for (size_t age = first_age; age < model->age_count; age++) {
        mas_cell at = mas_at_age(origin, age);
        audit->generation++;
        do {
            if (!mas_owns(audit, MAS_TERM_NUMBERS, at)) {
                *solved_cell(audit, at) = mas_stepped_numbers(audit, at).value;
            }
        } while (mas_next_cell(model, MAS_BY_AREA | MAS_BY_SEX, &at));
    }
}

/* Aitken's rule: steps that shrink by a steady ratio add up to step × ratio/(1 − ratio). */
static void leap(double *numbers, const double *step, const double *step_before, size_t cells)
{
    double along = 0.0;
    double length = 0.0;
    for (size_t i = 0; i < cells; i++) {
        along += step[i] * step_before[i];
        length += step_before[i] * step_before[i];
    }
    double ratio = along / length;
    for (size_t i = 0; i < cells && ratio > 0.0 && ratio < 0.99; i++) {
        numbers[i] = fmax(0.1 * numbers[i], numbers[i] + step[i] * ratio / (1.0 - ratio));
    }
}

/* At a given F each population settles on its own, at its own pace. Returns whether its numbers
 * moved. `steps` has room for two steps. */
static bool settle(mas_auditor *audit, mas_cell origin, double *steps)
{
    const int most_rounds = 300;
    const int plus_group_sweeps = 4; /* it settles slowest */
    const mas_case *model = mas_model(audit);
    const mas_run *start = audit->variant->start;
    size_t cells = start->steps->cells / model->population_count;
    const mas_equilibrium *unchanged =
        mas_is_period(model, origin, MAS_INITIAL_YEAR) ? start->initial : start->unfished;
    const double *reference = &unchanged->steps->numbers[mas_cell_index(model, &origin)];
    double *numbers = solved_cell(audit, origin);
    memcpy(numbers, reference, cells * sizeof *numbers);
    int round = 0;
    for (double change = INFINITY; change > 1e-12 && round < most_rounds; round++) {
        double *step = steps + (size_t)(round % 2) * cells;
        memcpy(step, numbers, cells * sizeof *numbers);
        sweep(audit, origin, 0);
        for (int again = 0; again < plus_group_sweeps && round > 0; again++) {
            sweep(audit, origin, model->age_count - 1);
        }
        change = 0.0;
        for (size_t i = 0; i < cells; i++) {
            step[i] = numbers[i] - step[i];
            change =
                fmax(change, fabs(step[i]) / (fabs(numbers[i]) + 1e-3 * reference[i] + 1e-300));
        }
        if (round % 4 == 3 && change > 1e-12) {
            leap(numbers, step, steps, cells);
        }
    }
    return round > 1;
}

bool mas_solve_equilibria(mas_auditor *audit)
{
    const mas_run *start = audit->variant->start;
    if (audit->is_solved || start == NULL || !equations_changed(audit)) {
        return false;
    }
    size_t cells = start->steps->cells;
    if (audit->solved == NULL) {
        audit->solved = mas_pool_doubles(&audit->pool, 4 * cells);
    }
    if (audit->solved == NULL) {
        return false;
    }
    audit->is_solved = true;
    double *steps = audit->solved + 2 * cells;
    bool moved = false;
    audit->mortality_kept_since = ++audit->generation;
    for (mas_cell at = {0}; at.population < mas_model(audit)->population_count; at.population++) {
        for (mas_period period = MAS_UNFISHED_YEAR; period <= MAS_INITIAL_YEAR; period++) {
            moved = settle(audit, mas_in_period(mas_model(audit), at, period), steps) || moved;
        }
    }
    audit->mortality_kept_since = 0;
    audit->generation++;
    /* Most causes leave the equilibria where they were, and what followed from them then stands. */
    return moved || audit->variant->slack > 0.0 || audit->solved_rounding > 0.0;
}
