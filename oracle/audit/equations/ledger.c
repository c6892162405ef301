/* The flows of the ledger (SDD App. 7), in numbers or, `weighed`, in biomass. */
#include "audit/terms.h"

static mas_cell step_after(const mas_case *model, mas_cell at)
{
    at.season++;
    if (at.season == model->season_count) {
        at.season = 0;
        at.year++;
    }
    return at;
}

static mas_figure valued(mas_auditor *audit, mas_figure fish, mas_cell at, bool weighed)
{
    return weighed ? product(fish, mas_get(audit, MAS_TERM_WEIGHT, at)) : fish;
}

/* Where the fish of a cell are at the start of the next step. */
static mas_cell cell_after(const mas_case *model, mas_cell at)
{
    mas_cell next = step_after(model, at);
    next.age += next.season == 0 && at.age + 1 < model->age_count;
    return next;
}

static mas_figure over_ages(mas_auditor *audit, mas_equation *at_age, mas_cell at, bool weighed)
{
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < mas_model(audit)->age_count; at.age++) {
        total = sum(total, valued(audit, at_age(audit, at), at, weighed));
    }
    return total;
}

static mas_figure deaths_at_age(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = mas_fish_at_risk(audit, at);
    fish = product(fish, mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at));
    return product(fish, mas_get(audit, MAS_TERM_EXPOSURE, at));
}

/* N (1 − exp(−Z)), less the natural deaths and the landings. */
static mas_figure other_deaths(mas_auditor *audit, mas_cell at)
{
    mas_figure dying = difference(exact(1.0), decay(mas_get(audit, MAS_TERM_Z, at)));
    mas_figure dead = product(mas_get(audit, MAS_TERM_NUMBERS, at), dying);
    dead = difference(dead, deaths_at_age(audit, at));
    return difference(dead, mas_total(audit, MAS_TERM_CATCH, MAS_BY_FLEET, at));
}

/* Without a case there is no discard mortality, but the deaths must add up. */
static mas_figure dead_discards_at_age(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure total =
        model->years.given || model->fleet_count > 0 ? exact(0.0) : lacking(MAS_LACKS_CASE);
    for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
        if (mas_discards(audit, at) && mas_applies(audit, MAS_TERM_DISCARDS, at)) {
            if (!model->years.given) {
                return other_deaths(audit, at);
            }
            mas_figure fish = mas_get(audit, MAS_TERM_DISCARDS, at);
            total = sum(total, product(fish, mas_get(audit, MAS_TERM_DISCARD_MORTALITY, at)));
        }
    }
    return total;
}

/* Numbers after the deviations − numbers before them, at the weights of the next step. */
static mas_figure gained(mas_auditor *audit, mas_cell at, bool weighed)
{
    const mas_case *model = mas_model(audit);
    mas_figure total = exact(0.0);
    if (!mas_in_use(&model->populations[at.population].survival.deviations)) {
        return total;
    }
    for (at.age = 0; at.age < model->age_count && total.lacks == 0; at.age++) {
        mas_cell next = cell_after(model, at);
        mas_figure factor = mas_get(audit, MAS_TERM_SURVIVAL_FACTOR, next);
        if (factor.value != 1.0) {
            mas_figure gain =
                product(mas_get(audit, MAS_TERM_ARRIVALS, at), difference(factor, exact(1.0)));
            total = sum(total, valued(audit, gain, next, weighed));
        }
    }
    return total;
}

/* Without a case: next year's older fish − (survivors + immigrants − emigrants). Emigrants that the
 * candidate does not give would themselves come from the gain. */
static mas_figure gain_by_balance(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure before = mas_total(audit, MAS_TERM_SURVIVORS, MAS_BY_AGE, at);
    if (model->area_count > 1) {
        if (!mas_owns(audit, MAS_TERM_EMIGRANTS, at)) {
            return lacking(MAS_TERM_EMIGRANTS);
        }
        before = sum(before, mas_get(audit, MAS_TERM_IMMIGRANTS, at));
        before = difference(before, mas_get(audit, MAS_TERM_EMIGRANTS, at));
    }
    mas_figure after = exact(0.0);
    mas_cell next = step_after(model, at);
    for (next.age = 1; next.age < model->age_count; next.age++) {
        after = sum(after, mas_get(audit, MAS_TERM_NUMBERS, next));
    }
    return difference(after, before);
}

static mas_figure migrants(mas_auditor *audit, mas_cell at, bool leaving, bool weighed)
{
    const mas_case *model = mas_model(audit);
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < model->age_count && total.lacks == 0; at.age++) {
        for (size_t other = 0; other < model->area_count; other++) {
            mas_cell route =
                leaving ? mas_between(at, at.area, other) : mas_between(at, other, at.area);
            total = other == at.area
                        ? total
                        : sum(total, valued(audit, mas_fish_moving(audit, route), route, weighed));
        }
    }
    return total;
}

/* SDD eq. 115 and 124, solved for the emigrants: what can be checked without the matrix. */
static mas_figure by_balance(mas_auditor *audit, mas_cell at, bool weighed)
{
    mas_term stock = weighed ? MAS_TERM_BIOMASS : MAS_TERM_NUMBERS;
    mas_cell next = step_after(mas_model(audit), at);
    mas_figure gains =
        sum(mas_total(audit, stock, MAS_BY_AGE, at),
            mas_get(audit, weighed ? MAS_TERM_IMMIGRANT_BIOMASS : MAS_TERM_IMMIGRANTS, at));
    gains =
        sum(gains, mas_get(audit, weighed ? MAS_TERM_RECRUIT_BIOMASS : MAS_TERM_RECRUITS, next));
    gains = weighed ? sum(gains, mas_get(audit, MAS_TERM_GROWTH, at)) : gains;
    gains =
        sum(gains,
            mas_get(audit, weighed ? MAS_TERM_SURVIVAL_GAIN_BIOMASS : MAS_TERM_SURVIVAL_GAIN, at));
    mas_figure losses = sum(mas_total(audit, stock, MAS_BY_AGE, next),
                            mas_get(audit, weighed ? MAS_TERM_DEATH_BIOMASS : MAS_TERM_DEATHS, at));
    losses = sum(losses, mas_total(audit, weighed ? MAS_TERM_CATCH_BIOMASS : MAS_TERM_CATCH,
                                   MAS_BY_AGE | MAS_BY_FLEET, at));
    losses =
        sum(losses,
            mas_get(audit, weighed ? MAS_TERM_DEAD_DISCARD_BIOMASS : MAS_TERM_DEAD_DISCARDS, at));
    return difference(gains, losses);
}

static mas_figure leavers(mas_auditor *audit, mas_cell at, bool weighed)
{
    const mas_case *model = mas_model(audit);
    return model->years.given || model->fleet_count == 0 ? migrants(audit, at, true, weighed)
                                                         : by_balance(audit, at, weighed);
}

/* Immigrants take on this area's weight, the fish that end the step here grow to their next one,
 * and the catch to the fleet's. */
static mas_figure growth(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure total = model->years.given ? exact(0.0) : lacking(MAS_LACKS_CASE);
    for (at.age = 0; at.age < model->age_count && total.lacks == 0; at.age++) {
        mas_figure weight = mas_get(audit, MAS_TERM_WEIGHT, at);
        mas_figure grown =
            difference(mas_get(audit, MAS_TERM_WEIGHT, cell_after(model, at)), weight);
        total = sum(total, product(mas_get(audit, MAS_TERM_ARRIVALS, at), grown));
        for (size_t from = 0; from < model->area_count; from++) {
            mas_cell route = mas_between(at, from, at.area);
            if (from != at.area) {
                mas_figure gain = difference(weight, mas_get(audit, MAS_TERM_WEIGHT, route));
                total = sum(total, product(mas_fish_moving(audit, route), gain));
            }
        }
        for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
            if (mas_applies(audit, MAS_TERM_CATCH, at)) {
                mas_figure gain = difference(mas_get(audit, MAS_TERM_GEAR_WEIGHT, at), weight);
                total = sum(total, product(mas_get(audit, MAS_TERM_CATCH, at), gain));
            }
        }
    }
    return total;
}

static mas_figure deaths(mas_auditor *audit, mas_cell at)
{
    return over_ages(audit, deaths_at_age, at, false);
}

static mas_figure death_biomass(mas_auditor *audit, mas_cell at)
{
    return over_ages(audit, deaths_at_age, at, true);
}

static mas_figure dead_discards(mas_auditor *audit, mas_cell at)
{
    return over_ages(audit, dead_discards_at_age, at, false);
}

static mas_figure dead_discard_biomass(mas_auditor *audit, mas_cell at)
{
    return over_ages(audit, dead_discards_at_age, at, true);
}

static mas_figure survival_gain(mas_auditor *audit, mas_cell at)
{
    mas_figure gain = gained(audit, at, false);
    return gain.lacks != 0 && !mas_model(audit)->years.given ? gain_by_balance(audit, at) : gain;
}

static mas_figure survival_gain_biomass(mas_auditor *audit, mas_cell at)
{
    return gained(audit, at, true);
}

static mas_figure immigrants(mas_auditor *audit, mas_cell at)
{
    return migrants(audit, at, false, false);
}

static mas_figure immigrant_biomass(mas_auditor *audit, mas_cell at)
{
    return migrants(audit, at, false, true);
}

static mas_figure emigrants(mas_auditor *audit, mas_cell at)
{
    return leavers(audit, at, false);
}

static mas_figure emigrant_biomass(mas_auditor *audit, mas_cell at)
{
    return leavers(audit, at, true);
}

static mas_figure recruit_biomass(mas_auditor *audit, mas_cell at)
{
    at.age = 0;
    return valued(audit, mas_get(audit, MAS_TERM_RECRUITS, at), at, true);
}

#define FLOW(term, name, equation, words)                                                          \
    {                                                                                              \
        term, name, equation, MAS_CHECK_TOTALS, MAS_PER_GROUP, .formula = words " (SDD App. 7)"    \
    }

const mas_term_entry mas_ledger_terms[] = {
    FLOW(MAS_TERM_DEATHS, "natural_deaths", deaths, "Σ N × M × (1 − exp(−Z))/Z"),
    FLOW(MAS_TERM_DEAD_DISCARDS, "dead_discards", dead_discards, "Σ D × discard_mortality"),
    FLOW(MAS_TERM_SURVIVAL_GAIN, "survival_gain", survival_gain,
         "Σ fish that end the year here × (exp(survival deviation) − 1)"),
    FLOW(MAS_TERM_IMMIGRANTS, "immigrants", immigrants, "Σ other areas' survivors × movement"),
    FLOW(MAS_TERM_EMIGRANTS, "emigrants", emigrants,
         "Σ survivors × movement to other areas, which balances the ledger"),
    FLOW(MAS_TERM_RECRUIT_BIOMASS, "recruit_biomass", recruit_biomass, "recruits × weight"),
    FLOW(MAS_TERM_DEATH_BIOMASS, "natural_death_biomass", death_biomass,
         "Σ natural deaths × weight"),
    FLOW(MAS_TERM_DEAD_DISCARD_BIOMASS, "dead_discard_biomass", dead_discard_biomass,
         "Σ dead discards × weight"),
    FLOW(MAS_TERM_SURVIVAL_GAIN_BIOMASS, "survival_gain_biomass", survival_gain_biomass,
         "Σ survival gain × weight at the start of the next step"),
    FLOW(MAS_TERM_IMMIGRANT_BIOMASS, "immigrant_biomass", immigrant_biomass,
         "Σ immigrants × weight"),
    FLOW(MAS_TERM_EMIGRANT_BIOMASS, "emigrant_biomass", emigrant_biomass,
         "Σ emigrants × weight, which balances the ledger"),
    FLOW(MAS_TERM_GROWTH, "growth_biomass", growth, "Σ survivors and catch × weight gained"),
    {.term = MAS_NO_TERM}};
