/* Numbers at age, from those of the step before (SDD App. 3). */
#include "audit/auditor.h"

mas_cell mas_step_before(const mas_case *model, mas_cell at)
{
    at.year -= at.season == 0 && !mas_is_equilibrium(model, at);
    at.season = (at.season == 0 ? model->season_count : at.season) - 1;
    return at;
}

/* `at` is the plus group at the start of a year. */
static mas_figure plus_group(mas_auditor *audit, mas_cell at)
{
    mas_cell before = mas_step_before(mas_model(audit), at);
    mas_figure entering = mas_get(audit, MAS_TERM_ARRIVALS, mas_at_age(before, at.age - 1));
    return sum(entering, mas_get(audit, MAS_TERM_ARRIVALS, before));
}

/* exp(η − σ²/2), with σ = 0 unless bias is corrected. Only the fish that survive into a year of the
 * history have one. Without a case, a table has reached the end of its history if it gives the
 * final numbers. */
static mas_figure survival_factor(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_survival *survival = &model->populations[at.population].survival;
    if (!mas_in_use(&survival->deviations) || at.season > 0 || at.age == 0 ||
        mas_is_equilibrium(model, at)) {
        return exact(1.0);
    }
    bool is_over = at.year >= mas_history_length(model);
    if (!model->years.given) {
        return is_over && mas_own_row(audit, MAS_TERM_NUMBERS, at) != NULL
                   ? exact(1.0)
                   : lacking(MAS_LACKS_CASE);
    }
    if (is_over) {
        return exact(1.0);
    }
    double deviation = mas_value(&survival->deviations, &at);
    double sigma = 0.0;
    mas_show_input(audit, "survival deviation", MAS_PER_CELL | MAS_BY_YEAR, at, deviation);
    if (survival->deviations.given && survival->bias_correction) {
        sigma = mas_value(&survival->sigma, &at);
        mas_show_input(audit, "σ", MAS_PER_PLACE | MAS_BY_AGE, at, sigma);
    }
    return exact(exp(deviation - sigma * sigma / 2.0));
}

/* The recruits that the candidate reports, or else those of the stock-recruit curves. */
static mas_figure entering_recruits(mas_auditor *audit, mas_cell at)
{
    bool reported = mas_owns(audit, MAS_TERM_RECRUITS, at) && !audit->recruits_follow_numbers;
    return mas_get(audit, reported ? MAS_TERM_RECRUITS : MAS_TERM_SETTLED, at);
}

/* Numbers in the first year, as in the note "Initial population distribution" (INIT). The first age
 * holds its recruits. The others are the case's initial numbers, or else the initial equilibrium's,
 * × exp(deviation − σ²/2), with σ = 0 unless bias is corrected. */
static mas_figure first_numbers(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_initial *initial = &model->populations[at.population].initial;
    if (at.age == 0) {
        return entering_recruits(audit, at);
    }
    if (!model->years.given) {
        return lacking(MAS_LACKS_CASE);
    }
    mas_show_parameter(audit, "the case's initial numbers", &initial->numbers, at);
    mas_show_parameter(audit, "initial deviation", &initial->deviations, at);
    mas_show_parameter(audit, "σ", &initial->sigma, at);
    mas_figure numbers =
        initial->numbers.given
            ? exact(mas_value(&initial->numbers, &at))
            : mas_get(audit, MAS_TERM_NUMBERS, mas_in_period(model, at, MAS_INITIAL_YEAR));
    if (!mas_in_use(&initial->deviations)) {
        return numbers;
    }
    bool corrected = initial->deviations.given && initial->bias_correction;
    double sigma = corrected ? mas_value(&initial->sigma, &at) : 0.0;
    return scaled(numbers, exp(mas_value(&initial->deviations, &at) - sigma * sigma / 2.0));
}

/* Movement keeps the number of fish, so without its matrix the last area has what the others do
 * not. */
static mas_figure by_conservation(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_cell before = mas_step_before(model, at);
    mas_figure left = exact(0.0);
    if (at.season > 0 || at.age + 1 == model->age_count) {
        left = mas_total(audit, MAS_TERM_SURVIVORS, MAS_BY_AREA, before);
    }
    if (at.season == 0) {
        left = sum(left, mas_total(audit, MAS_TERM_SURVIVORS, MAS_BY_AREA,
                                   mas_at_age(before, at.age - 1)));
    }
    for (mas_cell other = at; other.area-- > 0;) {
        left = mas_owns(audit, MAS_TERM_NUMBERS, other)
                   ? difference(left, mas_get(audit, MAS_TERM_NUMBERS, other))
                   : lacking(MAS_TERM_NUMBERS);
    }
    return left;
}

static mas_figure before_deviations(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_cell before = mas_step_before(model, at);
    if (at.age == 0) {
        mas_figure young = at.season == 0 ? exact(0.0) : mas_get(audit, MAS_TERM_ARRIVALS, before);
        return sum(young, entering_recruits(audit, at));
    }
    if (!model->years.given && at.area > 0 && at.area + 1 == model->area_count) {
        return by_conservation(audit, at);
    }
    if (at.season == 0 && at.age + 1 == model->age_count) {
        return mas_get(audit, MAS_TERM_PLUS_GROUP, at);
    }
    return mas_get(audit, MAS_TERM_ARRIVALS, mas_at_age(before, at.age - (at.season == 0)));
}

mas_figure mas_stepped_numbers(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = before_deviations(audit, at);
    return mas_in_use(&mas_model(audit)->populations[at.population].survival.deviations)
               ? product(fish, mas_get(audit, MAS_TERM_SURVIVAL_FACTOR, at))
               : fish;
}

/* An equilibrium's own numbers must be those that they lead to, or else the published iteration's.
 */
static mas_figure numbers(mas_auditor *audit, mas_cell at)
{
    if (at.season == 0 && at.year == 0) {
        return mas_get(audit, MAS_TERM_FIRST_NUMBERS, at);
    }
    if (at.age > 0 && mas_is_given_state(audit, at)) {
        return mas_state_numbers(audit, at);
    }
    if (at.season > 0 || !mas_is_equilibrium(mas_model(audit), at)) {
        return mas_stepped_numbers(audit, at);
    }
    mas_figure solved = mas_solved_numbers(audit, at);
    if (!mas_owns(audit, MAS_TERM_NUMBERS, at) ||
        (solved.lacks == 0 && mas_is_sharpened(audit, MAS_TERM_NUMBERS, at))) {
        if (audit->worked != NULL && mas_own_row(audit, MAS_TERM_NUMBERS, at) != NULL) {
            mas_stepped_numbers(audit, at); /* to show its inputs */
        }
        return solved;
    }
    mas_figure stepped = mas_with_slack(audit, mas_stepped_numbers(audit, at));
    solved.assumed = stepped.assumed;
    return mas_is_iterated(audit) ? solved : stepped;
}

static mas_figure biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, at);
    return product(fish, mas_get(audit, MAS_TERM_WEIGHT, at));
}

const mas_term_entry mas_survival_terms[] = {
    {MAS_TERM_SURVIVAL_FACTOR, NULL, survival_factor, MAS_CHECK_SURVIVAL, .axes = MAS_PER_CELL},
    {MAS_TERM_PLUS_GROUP, NULL, plus_group, MAS_CHECK_PLUS_GROUP, MAS_PER_CELL,
     .formula = "N = Σ N × exp(−Z) × movement, over areas and the last two ages of the year "
                "before (SDD App. 3)"},
    {MAS_TERM_FIRST_NUMBERS, NULL, first_numbers, MAS_CHECK_INITIAL_STATE, MAS_PER_CELL,
     .formula = "N = the initial equilibrium × exp(deviation − σ²/2), unless it is given (INIT)"},
    {MAS_TERM_NUMBERS, "numbers", numbers, MAS_CHECK_SURVIVAL, MAS_PER_CELL, .kept = true,
     .formula = "N = Σ N × exp(−Z) × movement, over the areas of the step before (SDD eq. 49, "
                "App. 3)"},
    {MAS_TERM_BIOMASS, "biomass", biomass, MAS_CHECK_TOTALS, MAS_PER_CELL,
     .formula = "biomass = N × weight"},
    {.term = MAS_NO_TERM}};
