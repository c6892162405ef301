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

static mas_figure natural_deaths(mas_auditor *audit, mas_cell at, bool weighed)
{
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < mas_model(audit)->age_count; at.age++) {
        mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, at);
        fish = product(fish, mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at));
        fish = product(fish, mas_get(audit, MAS_TERM_EXPOSURE, at));
        total = sum(total, valued(audit, fish, at, weighed));
    }
    return total;
}

static mas_figure moving(mas_auditor *audit, mas_cell route)
{
    mas_figure survivors = mas_get(audit, MAS_TERM_SURVIVORS, route);
    return product(survivors, mas_get(audit, MAS_TERM_MOVEMENT, route));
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
                        : sum(total, valued(audit, moving(audit, route), route, weighed));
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
    mas_figure losses = sum(mas_total(audit, stock, MAS_BY_AGE, next),
                            mas_get(audit, weighed ? MAS_TERM_DEATH_BIOMASS : MAS_TERM_DEATHS, at));
    losses = sum(losses, mas_total(audit, weighed ? MAS_TERM_CATCH_BIOMASS : MAS_TERM_CATCH,
                                   MAS_BY_AGE | MAS_BY_FLEET, at));
    return difference(gains, losses);
}

static mas_figure leavers(mas_auditor *audit, mas_cell at, bool weighed)
{
    const mas_case *model = mas_model(audit);
    return model->years.given || model->fleet_count == 0 ? migrants(audit, at, true, weighed)
                                                         : by_balance(audit, at, weighed);
}

static mas_figure growth(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure total = model->years.given ? exact(0.0) : lacking(MAS_LACKS_CASE);
    for (at.age = 0; at.age < model->age_count && total.lacks == 0; at.age++) {
        mas_cell next = step_after(model, at);
        next.age += next.season == 0 && at.age + 1 < model->age_count;
        mas_figure grown = mas_get(audit, MAS_TERM_WEIGHT, next);
        for (size_t from = 0; from < model->area_count; from++) {
            mas_cell route = mas_between(at, from, at.area);
            mas_figure gain = difference(grown, mas_get(audit, MAS_TERM_WEIGHT, route));
            total = sum(total, product(moving(audit, route), gain));
        }
        for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
            if (mas_applies(audit, MAS_TERM_CATCH, at)) {
                mas_figure gain = difference(mas_get(audit, MAS_TERM_GEAR_WEIGHT, at),
                                             mas_get(audit, MAS_TERM_WEIGHT, at));
                total = sum(total, product(mas_get(audit, MAS_TERM_CATCH, at), gain));
            }
        }
    }
    return total;
}

static mas_figure deaths(mas_auditor *audit, mas_cell at)
{
    return natural_deaths(audit, at, false);
}

static mas_figure death_biomass(mas_auditor *audit, mas_cell at)
{
    return natural_deaths(audit, at, true);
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
    FLOW(MAS_TERM_IMMIGRANTS, "immigrants", immigrants, "Σ other areas' survivors × movement"),
    FLOW(MAS_TERM_EMIGRANTS, "emigrants", emigrants,
         "Σ survivors × movement to other areas, which balances the ledger"),
    FLOW(MAS_TERM_RECRUIT_BIOMASS, "recruit_biomass", recruit_biomass, "recruits × weight"),
    FLOW(MAS_TERM_DEATH_BIOMASS, "natural_death_biomass", death_biomass,
         "Σ natural deaths × weight"),
    FLOW(MAS_TERM_IMMIGRANT_BIOMASS, "immigrant_biomass", immigrant_biomass,
         "Σ immigrants × weight"),
    FLOW(MAS_TERM_EMIGRANT_BIOMASS, "emigrant_biomass", emigrant_biomass,
         "Σ emigrants × weight, which balances the ledger"),
    FLOW(MAS_TERM_GROWTH, "growth_biomass", growth, "Σ survivors and catch × weight gained"),
    {.term = MAS_NO_TERM}};
