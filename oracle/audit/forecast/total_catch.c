/* The factor on a year's F at which all fleets together take a catch: the block's, or the one that
 * a rule's limits allow. */
#include <string.h>

#include "audit/forecast/rows.h"
#include "audit/forecast/solve.h"

/* What a year's F can change within that year. The first is F itself. */
static const mas_term fished_terms[] = {
    MAS_TERM_F,       MAS_TERM_Z,      MAS_TERM_SPAWNING_BIOMASS, MAS_TERM_EGGS,
    MAS_TERM_NUMBERS, MAS_TERM_WEIGHT, MAS_TERM_SPAWNING_WEIGHT,  MAS_TERM_GEAR_WEIGHT,
    MAS_TERM_RECRUITS};

enum {
    FISHED_TERMS = sizeof fished_terms / sizeof *fished_terms
};

static bool is_changed_by_f(const mas_case *model, mas_term term, mas_cell at)
{
    if (term == MAS_TERM_NUMBERS || term == MAS_TERM_RECRUITS) {
        return at.season > 0 || (at.age == 0 && model->ages.first == 0);
    }
    bool weight =
        term == MAS_TERM_WEIGHT || term == MAS_TERM_SPAWNING_WEIGHT || term == MAS_TERM_GEAR_WEIGHT;
    return !weight || at.season > 0;
}

/* The candidate's own values belong to its own F, so they are put aside while another is tried. */
static void put_aside(mas_catch_search *job, size_t count, uint32_t **aside)
{
    const mas_case *model = mas_model(job->audit);
    for (size_t i = 0; i < count; i++) {
        const mas_term_state *state = &job->audit->terms[fished_terms[i]];
        size_t length = state->stride.year;
        aside[i] = state->own == NULL ? NULL : mas_pool_take(&job->pool, length, sizeof **aside);
        if (aside[i] == NULL) {
            continue;
        }
        memcpy(aside[i], &state->own[job->at.year * length], length * sizeof **aside);
        mas_cell at = job->at;
        do {
            if (is_changed_by_f(model, fished_terms[i], at)) {
                state->own[mas_offset(&state->stride, at)] = 0;
            }
        } while (mas_next_cell(model, state->entry.axes | MAS_BY_SEASON, &at));
    }
}

static void put_back(const mas_catch_search *job, size_t count, uint32_t *const *aside)
{
    for (size_t i = 0; i < count; i++) {
        const mas_term_state *state = &job->audit->terms[fished_terms[i]];
        size_t length = state->stride.year;
        if (aside[i] != NULL) {
            memcpy(&state->own[job->at.year * length], aside[i], length * sizeof **aside);
        }
    }
    mas_forget_year(job->audit, job->at.year);
}

/* The candidate's own factor is right when scaling it by the catch wanted over the catch taken
 * leaves it as it is. False if that cannot be tried. */
static bool try_own_factor(const mas_catch_search *job, mas_figure largest)
{
    mas_auditor *audit = job->audit;
    mas_solution *year = job->solutions;
    unsigned everywhere = MAS_PER_PLACE | MAS_BY_FLEET | MAS_BY_SEASON;
    if (!mas_owns_f(audit, everywhere, job->at)) {
        return false;
    }
    year->figure = lacking(MAS_TERM_F);
    year->taken = mas_path_measure(audit, MAS_FORECAST_CATCH_BIOMASS, 0, job->at);
    mas_figure pattern = largest.value == 0.0
                             ? mas_total(audit, MAS_TERM_GRID_SHARE, everywhere,
                                         mas_parameter_cell(mas_model(audit), job->at))
                             : mas_total(audit, MAS_TERM_PLANNED_F, everywhere, job->at);
    mas_figure own = quotient(mas_total(audit, MAS_TERM_F, everywhere, job->at), pattern);
    year->figure = capped(quotient(product(own, year->wanted), year->taken), job->most);
    return year->taken.value > 0.0 && own.value > 0.0;
}

/* Sets the catch that the rule allows. False if that is plainly the catch at the rule's F. */
static bool is_limited(mas_catch_search *job, mas_figure largest)
{
    const mas_harvest_rule *rule = &mas_model(job->audit)->forecast.rule;
    mas_solution *year = job->solutions;
    uint32_t *aside[FISHED_TERMS];
    put_aside(job, FISHED_TERMS, aside);
    mas_try_catch(job, &(double){largest.value == 0.0 ? 0.0 : 1.0}, 1.0);
    put_back(job, FISHED_TERMS, aside);
    mas_figure at_f = year->wanted = year->taken;
    mas_figure before = isnan(rule->max_change)
                            ? exact(0.0)
                            : mas_path_measure(job->audit, MAS_FORECAST_CATCH_BIOMASS, 0,
                                               (mas_cell){.year = job->at.year - 1});
    if (at_f.lacks != 0 || before.lacks != 0) {
        year->figure = year->wanted = sum(at_f, before);
        return false;
    }
    /* Each limit in turn, and the side on which it holds. A fishery that took nothing is free. */
    const mas_figure limits[] = {scaled(before, 1.0 - rule->max_change),
                                 scaled(before, 1.0 + rule->max_change), exact(rule->max_catch)};
    bool limited = false;
    for (size_t i = before.value > 0.0 ? 0 : 2; i < 3; i++) {
        double excess = (year->wanted.value - limits[i].value) * (i == 0 ? -1.0 : 1.0);
        double error = year->wanted.error + limits[i].error;
        if (excess > -error) {
            year->wanted =
                from_both(at_f, before, excess > 0.0 ? limits[i].value : year->wanted.value,
                          excess > error ? limits[i].error : error);
            limited = true;
        }
    }
    year->figure.assumed = at_f.assumed;
    return limited;
}

/* Under a rule the implementation error comes after the limits, and multiplies F. */
static void solve_year(mas_auditor *audit, mas_cell at, mas_solution *year)
{
    const mas_case *model = mas_model(audit);
    bool ruled = mas_follows_rule(model, at);
    mas_figure error = mas_implementation_factor(audit, at);
    mas_figure largest = mas_get(audit, MAS_TERM_LARGEST_F, at);
    *year = (mas_solution){audit->generation, lacking(MAS_TERM_F), largest, largest};
    if (largest.lacks != 0) {
        year->figure = largest;
        return;
    }
    mas_figure scaled_f = largest.value != 0.0 ? largest
                                               : mas_largest_sum(audit, MAS_TERM_GRID_SHARE,
                                                                 mas_parameter_cell(model, at));
    mas_catch_search job = {audit,
                            at,
                            MAS_PER_GEAR_CELL | MAS_BY_SEASON,
                            model->removal.max_f / (scaled_f.value > 0.0 ? scaled_f.value : 1.0),
                            year,
                            &(size_t){0},
                            .count = 1};
    if (!ruled) {
        year->wanted = scaled(
            error, mas_in_year(model->forecast.total_catch, mas_forecast_position(model, at)));
    }
    bool is_taken = !ruled || (error.value == 1.0 && error.error == 0.0);
    if ((!ruled || is_limited(&job, largest)) && !(is_taken && try_own_factor(&job, largest))) {
        uint32_t *aside[FISHED_TERMS];
        size_t count = is_taken ? 1 : FISHED_TERMS;
        put_aside(&job, count, aside);
        mas_find_catch(&job);
        put_back(&job, count, aside);
    }
    year->figure = ruled ? product(year->figure, error) : year->figure;
    mas_end_catch_search(&job);
}

mas_solution mas_solve_year(mas_auditor *audit, mas_cell at)
{
    mas_solution *all = mas_room_for_solutions(audit, &audit->plain.forecast->year_solutions, 1);
    if (all == NULL) {
        return (mas_solution){0, lacking(MAS_TERM_F), lacking(MAS_TERM_F), lacking(MAS_TERM_F)};
    }
    if (all[at.year].generation != audit->generation) {
        mas_finding *worked = audit->worked;
        audit->worked = NULL;
        solve_year(audit, (mas_cell){.year = at.year}, &all[at.year]);
        audit->worked = worked;
    }
    return all[at.year];
}

mas_figure mas_total_shortfall(mas_auditor *audit, mas_cell at)
{
    const double solved_to = 1e-10;
    mas_solution year = mas_solve_year(audit, at);
    mas_show_named(audit, "the catch that is set", year.wanted.value);
    mas_show_named(audit, "the catch that is taken", year.taken.value);
    year.wanted.error += solved_to * year.wanted.value;
    return difference(year.wanted, year.taken);
}
