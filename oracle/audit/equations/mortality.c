/* Mortality within a step, and the F or pulse that takes a given catch. */
#include "audit/forecast/forecast.h"

static mas_figure natural_mortality(mas_auditor *audit, mas_cell at)
{
    mas_show_parameter(audit, "the case's M",
                       &mas_model(audit)->populations[at.population].natural_mortality, at);
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL ? lacking(MAS_LACKS_CASE)
                        : exact(step->natural_mortality[mas_cell_index(step->model, &at)]);
}

static mas_figure selectivity(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL
               ? lacking(MAS_LACKS_CASE)
               : mas_ogive_at(
                     audit, &mas_case_gear(step->model, at.fleet)->selectivity, at,
                     step->selectivity[at.fleet * step->cells + mas_cell_index(step->model, &at)]);
}

static mas_figure retention(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_ogive *ogive = &model->fleets[at.fleet].retention;
    if (ogive->model == MAS_OGIVE_NONE) {
        return exact(1.0);
    }
    return model->years.given ? mas_ogive_at(audit, ogive, at, NAN) : lacking(MAS_LACKS_CASE);
}

static mas_figure discard_mortality(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    at = mas_parameter_cell(model, at);
    return model->years.given ? exact(mas_value(&model->fleets[at.fleet].discard_mortality, &at))
                              : lacking(MAS_LACKS_CASE);
}

bool mas_discards(const mas_auditor *audit, mas_cell at)
{
    return audit->variant->extended.fleets[at.fleet].retention.model != MAS_OGIVE_NONE ||
           audit->terms[MAS_TERM_RETENTION].own != NULL;
}

mas_figure mas_landed_selectivity(mas_auditor *audit, mas_cell at)
{
    mas_figure selected = mas_get(audit, MAS_TERM_SELECTIVITY, at);
    return mas_discards(audit, at) ? product(selected, mas_get(audit, MAS_TERM_RETENTION, at))
                                   : selected;
}

/* s (r + (1 − r) d), as s (d + (1 − d) r), in which the rounding of r counts once. */
mas_figure mas_lethal_selectivity(mas_auditor *audit, mas_cell at)
{
    mas_figure selected = mas_get(audit, MAS_TERM_SELECTIVITY, at);
    if (mas_model(audit)->fleets[at.fleet].retention.model == MAS_OGIVE_NONE) {
        return selected;
    }
    mas_figure retained = mas_get(audit, MAS_TERM_RETENTION, at);
    mas_figure dying = mas_get(audit, MAS_TERM_DISCARD_MORTALITY, at);
    return product(selected, sum(dying, scaled(retained, 1.0 - dying.value)));
}

bool mas_has_catch(const mas_case *model, mas_cell at)
{
    if (at.fleet >= model->fleet_count || at.year >= model->year_count) {
        return false;
    }
    if (!mas_is_forecast(model, at)) {
        return !isnan(mas_value(&model->fleets[at.fleet].given_catch, &at));
    }
    const mas_fleet_plan *plan = mas_plan_of(model, at);
    return plan != NULL && plan->given_catch.count > 0;
}

mas_figure mas_catch_given(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return mas_is_forecast(model, at) ? mas_planned_catch(audit, at)
                                      : exact(mas_value(&model->fleets[at.fleet].given_catch, &at));
}

bool mas_rests_on_itself(const mas_case *model, mas_term term, mas_cell at)
{
    if (model->ages.first > 0 ||
        !(term == MAS_TERM_RECRUITS || (term == MAS_TERM_NUMBERS && at.age == 0))) {
        return false;
    }
    bool caught = mas_is_forecast(model, at) && mas_has_total_catch(model, at);
    for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
        caught = caught || mas_has_catch(model, at);
    }
    return caught;
}

static double pulse_time(const mas_case *model, mas_cell at)
{
    at = mas_parameter_cell(model, at);
    return mas_value(&model->removal.season_fraction, &at);
}

/* What a fleet could land at a moment of the step, before any pulse, in its catch unit. */
static mas_figure selectable(mas_auditor *audit, mas_cell step, double elapsed)
{
    const mas_case *model = mas_model(audit);
    bool weighed = model->fleets[step.fleet].catch_unit == MAS_CATCH_BIOMASS;
    mas_cell at = {.fleet = step.fleet, .year = step.year, .season = step.season};
    mas_figure total = exact(0.0);
    do {
        if (mas_applies(audit, MAS_TERM_CATCH, at)) {
            mas_figure fish =
                product(mas_fish_at_risk(audit, at), mas_landed_selectivity(audit, at));
            if (elapsed > 0.0) {
                fish =
                    product(fish, decay(scaled(mas_get(audit, MAS_TERM_STEADY_RATE, at), elapsed)));
            }
            total = sum(total,
                        weighed ? product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at)) : fish);
        }
    } while (mas_next_cell(model, MAS_PER_CELL, &at));
    return total;
}

/* The F for a given catch cannot be had in one step, but the candidate's can be tried: it is right
 * when scaling it by the catch wanted over the catch taken leaves it as it is. */
static mas_figure f_for_catch(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_area_choice *area = &model->fleets[at.fleet].area;
    at.population = 0;
    at.area = area->given ? area->index : 0;
    mas_figure wanted = mas_catch_given(audit, at);
    if (is_zero(wanted) || model->removal.method == MAS_REMOVAL_PULSE) {
        return exact(0.0);
    }
    if (!mas_owns_f(audit, MAS_PER_PLACE, at)) {
        const mas_cell *outer = audit->on_trial;
        audit->on_trial = &at;
        mas_figure f = mas_solved_f(audit, at);
        audit->on_trial = outer;
        return f;
    }
    mas_figure taken = mas_catch_taken(audit, at);
    if (taken.value == 0.0) {
        return exact(selectable(audit, at, 0.0).value > 0.0 ? model->removal.max_f : 0.0);
    }
    return capped(quotient(product(mas_get(audit, MAS_TERM_F, at), wanted), taken),
                  model->removal.max_f);
}

static mas_figure fishing_mortality(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_step *step = mas_schedules(audit, at);
    if (step == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    if (mas_is_equilibrium(model, at)) {
        return exact(step->f[at.fleet * step->places + mas_place_index(model, &at)]);
    }
    if (mas_has_catch(model, at)) {
        return f_for_catch(audit, at);
    }
    if (mas_is_forecast(model, at)) {
        return mas_forecast_f(audit, at);
    }
    at = mas_parameter_cell(model, at);
    mas_show_parameter(audit, "the case's F", &model->fleets[at.fleet].f, at);
    return exact(mas_value(&model->fleets[at.fleet].f, &at));
}

/* The sum over the area's fleets of a term times the share of the fish that each unit of it kills.
 */
static mas_figure selected(mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure total = exact(0.0);
    for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
        if (mas_gear_works_in(&model->fleets[at.fleet], at.area)) {
            mas_figure level = mas_get(audit, term, at);
            total = is_zero(level) ? total
                                   : sum(total, product(level, mas_lethal_selectivity(audit, at)));
        }
    }
    return total;
}

/* SDD eq. 17. Without a case, a result that names no fleet may still have been fished. */
static mas_figure fishing_rate(mas_auditor *audit, mas_cell at)
{
    return mas_model(audit)->fleet_count == 0 && mas_schedules(audit, at) == NULL
               ? lacking(MAS_LACKS_CASE)
               : selected(audit, MAS_TERM_F, at);
}

/* SDD eq. 18. */
static mas_figure steady_rate(mas_auditor *audit, mas_cell at)
{
    mas_figure fishing = fishing_rate(audit, at);
    return fishing.lacks == MAS_LACKS_CASE
               ? fishing
               : sum(mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at), fishing);
}

/* SDD eq. 51 to 54. Without a case, a given catch with no F is the sign of a pulse. */
static mas_figure pulse(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (mas_schedules(audit, at) == NULL) {
        bool possible = mas_owns(audit, MAS_TERM_SHORTFALL, at) &&
                        !(mas_total(audit, MAS_TERM_F, MAS_PER_PLACE, at).value > 0.0);
        return possible ? lacking(MAS_LACKS_CASE) : exact(0.0);
    }
    if (model->removal.method != MAS_REMOVAL_PULSE || !mas_has_catch(model, at)) {
        return exact(0.0);
    }
    mas_figure wanted = mas_catch_given(audit, at);
    return is_zero(wanted) ? wanted
                           : quotient(wanted, selectable(audit, at, pulse_time(model, at)));
}

static mas_figure pulsed(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return model->years.given && model->removal.method != MAS_REMOVAL_PULSE
               ? exact(0.0)
               : capped(selected(audit, MAS_TERM_PULSE, at), model->removal.max_harvest);
}

static mas_figure with_pulses(mas_auditor *audit, mas_cell at, mas_figure rate)
{
    mas_figure taken = mas_get(audit, MAS_TERM_PULSED, at);
    return is_zero(taken) ? rate : sum(rate, rate_taking(taken));
}

static mas_figure total_mortality(mas_auditor *audit, mas_cell at)
{
    return with_pulses(audit, at, mas_get(audit, MAS_TERM_STEADY_RATE, at));
}

static mas_figure f_at_age(mas_auditor *audit, mas_cell at)
{
    return with_pulses(audit, at, fishing_rate(audit, at));
}

/* The candidate's Z, less what a pulse adds to it. */
static mas_figure rate_between_pulses(mas_auditor *audit, mas_cell at, mas_figure taken)
{
    mas_figure z = mas_get(audit, MAS_TERM_Z, at);
    return is_zero(taken) ? z : difference(z, rate_taking(taken));
}

/* SDD eq. 20. */
mas_figure mas_alive_at(mas_auditor *audit, mas_cell at, mas_figure elapsed)
{
    if (is_zero(elapsed)) {
        return exact(1.0);
    }
    mas_figure taken = mas_get(audit, MAS_TERM_PULSED, at);
    mas_figure alive = decay(product(elapsed, rate_between_pulses(audit, at, taken)));
    return !is_zero(taken) && elapsed.value > pulse_time(mas_model(audit), at)
               ? product(alive, difference(exact(1.0), taken))
               : alive;
}

/* Deaths per fish for each unit of a steady rate, on both sides of any pulse. Where fish move
 * while they die, those at risk are a mean over the step, which allows for the deaths already. */
static mas_figure exposure(mas_auditor *audit, mas_cell at)
{
    if (mas_moves_while_dying(mas_model(audit), at)) {
        return exact(1.0);
    }
    mas_figure taken = mas_get(audit, MAS_TERM_PULSED, at);
    mas_figure rate = rate_between_pulses(audit, at, taken);
    if (is_zero(taken) || taken.lacks != 0) {
        return mean_decay(rate);
    }
    double before = pulse_time(mas_model(audit), at);
    mas_figure left = product(decay(scaled(rate, before)), difference(exact(1.0), taken));
    return sum(scaled(mean_decay(scaled(rate, before)), before),
               product(left, scaled(mean_decay(scaled(rate, 1.0 - before)), 1.0 - before)));
}

/* The catch per fish for each unit of pulse, which is less where the cap holds. */
mas_figure mas_pulse_exposure(mas_auditor *audit, mas_cell at)
{
    mas_figure taken = mas_get(audit, MAS_TERM_PULSED, at);
    mas_figure reached =
        decay(scaled(rate_between_pulses(audit, at, taken), pulse_time(mas_model(audit), at)));
    mas_figure uncapped = selected(audit, MAS_TERM_PULSE, at);
    /* A pulse that kills none of a cell's fish may still discard some. */
    return uncapped.value == 0.0 ? reached : product(reached, quotient(taken, uncapped));
}

const mas_term_entry mas_mortality_terms[] = {
    {MAS_TERM_NATURAL_MORTALITY, "natural_mortality", natural_mortality, MAS_CHECK_MORTALITY,
     MAS_PER_CELL, .formula = "the case's M times the season's length"},
    {MAS_TERM_SELECTIVITY, "selectivity", selectivity, MAS_CHECK_MORTALITY, MAS_PER_GEAR_CELL,
     MAS_WHERE_GEAR_WORKS, .formula = "the case's curve at whole ages (SDD eq. 59 to 61)"},
    {MAS_TERM_RETENTION, "retention", retention, MAS_CHECK_MORTALITY, MAS_PER_GEAR_CELL,
     MAS_WHERE_FISHED, .kept = true,
     .formula = "the case's curve at whole ages, or 1 for a fleet that has none"},
    {MAS_TERM_DISCARD_MORTALITY, "discard_mortality", discard_mortality, MAS_CHECK_MORTALITY,
     MAS_PER_GEAR_CELL, .extent = MAS_WHERE_FISHED},
    {MAS_TERM_F, "fishing_mortality", fishing_mortality, MAS_CHECK_MORTALITY,
     MAS_PER_PLACE | MAS_BY_FLEET, MAS_WHERE_FISHED,
     .formula = "the case's F, or the one that takes its catch (SDD eq. 57)"},
    {MAS_TERM_STEADY_RATE, NULL, steady_rate, MAS_CHECK_MORTALITY, .axes = MAS_PER_CELL},
    {MAS_TERM_PULSE, "", pulse, MAS_CHECK_MORTALITY, MAS_BY_FLEET, .kept = true},
    {MAS_TERM_PULSED, "", pulsed, MAS_CHECK_MORTALITY, .axes = MAS_PER_CELL},
    {MAS_TERM_Z, "total_mortality", total_mortality, MAS_CHECK_MORTALITY, MAS_PER_CELL,
     .kept = true, .formula = "Z = M + Σ F × selectivity, over the area's fleets (SDD eq. 17, 18)"},
    {MAS_TERM_F_AT_AGE, "f_at_age", f_at_age, MAS_CHECK_MORTALITY, MAS_PER_CELL,
     .formula = "Σ F × selectivity, over the area's fleets (SDD eq. 17)"},
    {MAS_TERM_EXPOSURE, NULL, exposure, MAS_CHECK_MORTALITY, .axes = MAS_PER_CELL},
    {.term = MAS_NO_TERM}};
