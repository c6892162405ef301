/* What fleets catch and surveys see. */
#include "audit/terms.h"

/* SDD eq. 58, with every fleet in Z; eq. 51 for a pulse. `selected` is the selectivity for the fish
 * that are landed, or for those that are discarded. */
static mas_figure caught(mas_auditor *audit, mas_cell at, mas_equation *selected)
{
    mas_figure fish = mas_fish_at_risk(audit, at);
    fish = product(fish, selected(audit, at));
    mas_figure pulse = mas_get(audit, MAS_TERM_PULSE, at);
    if (!is_zero(pulse)) {
        return product(fish, product(pulse, mas_pulse_exposure(audit, at)));
    }
    fish = product(fish, mas_get(audit, MAS_TERM_F, at));
    return product(fish, mas_get(audit, MAS_TERM_EXPOSURE, at));
}

static mas_figure catch_numbers(mas_auditor *audit, mas_cell at)
{
    return caught(audit, at, mas_landed_selectivity);
}

static mas_figure discarded_selectivity(mas_auditor *audit, mas_cell at)
{
    mas_figure selected = mas_get(audit, MAS_TERM_SELECTIVITY, at);
    return product(selected, difference(exact(1.0), mas_get(audit, MAS_TERM_RETENTION, at)));
}

static mas_figure discard_numbers(mas_auditor *audit, mas_cell at)
{
    return mas_discards(audit, at) ? caught(audit, at, discarded_selectivity) : exact(0.0);
}

/* Without a case, the landings of the same age may show the fleet's weight. */
static mas_figure discard_biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = mas_get(audit, MAS_TERM_DISCARDS, at);
    mas_figure weight = mas_get(audit, MAS_TERM_GEAR_WEIGHT, at);
    if (weight.lacks != 0 && mas_owns(audit, MAS_TERM_CATCH_BIOMASS, at)) {
        mas_figure landed = mas_get(audit, MAS_TERM_CATCH, at);
        if (landed.value > landed.error) {
            weight = quotient(mas_get(audit, MAS_TERM_CATCH_BIOMASS, at), landed);
        }
    }
    return product(fish, weight);
}

static mas_figure catch_biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = mas_get(audit, MAS_TERM_CATCH, at);
    return product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at));
}

/* A fleet's whole catch in a step, in its unit. */
mas_figure mas_catch_taken(mas_auditor *audit, mas_cell at)
{
    bool weighed = mas_model(audit)->fleets[at.fleet].catch_unit == MAS_CATCH_BIOMASS;
    return mas_total(audit, weighed ? MAS_TERM_CATCH_BIOMASS : MAS_TERM_CATCH, MAS_PER_CELL, at);
}

static mas_figure shortfall(mas_auditor *audit, mas_cell at)
{
    const double solved_to = 1e-10;
    const mas_case *model = mas_model(audit);
    if (!model->years.given) {
        return lacking(MAS_LACKS_CASE);
    }
    if (!mas_has_catch(model, at)) {
        return exact(0.0);
    }
    mas_figure wanted = mas_catch_given(audit, at);
    wanted.error += solved_to * wanted.value;
    return difference(wanted, mas_catch_taken(audit, at));
}

static mas_figure exploitable_biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < mas_model(audit)->age_count; at.age++) {
        mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, at);
        fish = product(fish, mas_get(audit, MAS_TERM_SELECTIVITY, at));
        total = sum(total, product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at)));
    }
    return total;
}

static mas_figure survey_time(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL ? lacking(MAS_LACKS_CASE)
                        : exact(step->elapsed[(MAS_USE_GEAR + at.fleet) * step->places +
                                              mas_place_index(step->model, &at)]);
}

static mas_figure catchability(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL
               ? lacking(MAS_LACKS_CASE)
               : exact(step->catchability[(at.fleet - step->model->fleet_count) * step->places +
                                          mas_place_index(step->model, &at)]);
}

/* CS1 2.3.8, with q on the numbers. */
static mas_figure survey_numbers(mas_auditor *audit, mas_cell at)
{
    mas_figure q = mas_get(audit, MAS_TERM_CATCHABILITY, at);
    mas_figure seen = product(q, mas_get(audit, MAS_TERM_SELECTIVITY, at));
    mas_figure elapsed = mas_get(audit, MAS_TERM_SURVEY_TIME, at);
    return product(seen, mas_fish_alive(audit, at, at.year, elapsed));
}

static mas_figure survey_biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = mas_get(audit, MAS_TERM_SURVEY, at);
    return product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at));
}

const mas_term_entry mas_gear_terms[] = {
    {MAS_TERM_CATCH, "catch_numbers", catch_numbers, MAS_CHECK_CATCH, MAS_PER_GEAR_CELL,
     MAS_WHERE_FISHED,
     .formula = "C = N × selectivity × F × (1 − exp(−Z))/Z, with every fleet in Z (SDD eq. 58)"},
    {MAS_TERM_CATCH_BIOMASS, "catch_biomass", catch_biomass, MAS_CHECK_CATCH, MAS_PER_GEAR_CELL,
     MAS_WHERE_FISHED, .formula = "catch biomass = C × weight at the fleet's time (CS1 2.3.7)"},
    {MAS_TERM_DISCARDS, "discard_numbers", discard_numbers, MAS_CHECK_CATCH, MAS_PER_GEAR_CELL,
     MAS_WHERE_FISHED,
     .formula = "D = N × selectivity × (1 − retention) × F × (1 − exp(−Z))/Z, dead or alive"},
    {MAS_TERM_DISCARD_BIOMASS, "discard_biomass", discard_biomass, MAS_CHECK_CATCH,
     MAS_PER_GEAR_CELL, MAS_WHERE_FISHED,
     .formula = "discard biomass = D × weight at the fleet's time"},
    {MAS_TERM_SHORTFALL, "catch_shortfall", shortfall, MAS_CHECK_CATCH, MAS_BY_FLEET,
     .formula = "shortfall = the catch given − the catch taken"},
    {MAS_TERM_EXPLOITABLE, "exploitable_biomass", exploitable_biomass, MAS_CHECK_TOTALS,
     MAS_PER_GROUP | MAS_BY_FLEET, MAS_WHERE_FISHED,
     .formula = "Σ N × selectivity × weight at the fleet's time, over ages"},
    {MAS_TERM_SURVEY_TIME, "share of the step before the survey", survey_time, MAS_CHECK_SURVEY,
     .axes = MAS_PER_PLACE | MAS_BY_FLEET},
    {MAS_TERM_CATCHABILITY, "catchability", catchability, MAS_CHECK_SURVEY,
     .axes = MAS_PER_PLACE | MAS_BY_FLEET},
    {MAS_TERM_SURVEY, "survey_numbers", survey_numbers, MAS_CHECK_SURVEY, MAS_PER_GEAR_CELL,
     MAS_WHERE_SURVEYED, .formula = "I = q × selectivity × N × exp(−time × Z) (CS1 2.3.8)"},
    {MAS_TERM_SURVEY_BIOMASS, "survey_biomass", survey_biomass, MAS_CHECK_SURVEY, MAS_PER_GEAR_CELL,
     MAS_WHERE_SURVEYED, .formula = "survey biomass = I × weight at the survey's time (CS1 2.3.8)"},
    {.term = MAS_NO_TERM}};
