/* What a forecast summarises of one year, from the terms. */
#include "audit/forecast/rows.h"

static mas_figure total_in(mas_auditor *audit, mas_term term, unsigned over, unsigned named,
                           mas_cell at)
{
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    at.season = 0;
    at.sex = MAS_FEMALE;
    mas_figure total = mas_total(audit, term, over & ~named, at);
    audit->worked = worked;
    mas_show_input(audit, audit->terms[term].entry.name,
                   (named & audit->terms[term].entry.axes) | MAS_BY_YEAR, at, total.value);
    return total;
}

static mas_figure spawners(mas_auditor *audit, unsigned named, mas_cell at)
{
    return total_in(audit, MAS_TERM_SPAWNING_BIOMASS, MAS_PER_PLACE | MAS_BY_SEASON, named, at);
}

mas_figure mas_unfished_spawners(mas_auditor *audit, unsigned named, mas_cell at)
{
    return spawners(audit, named, mas_in_period(mas_model(audit), at, MAS_UNFISHED_YEAR));
}

/* The whole system's F, or else the mean over the fished places by their biomass, as the first
 * one's F and the mean difference from it. So the biomass is not needed where they all have one F.
 */
static mas_figure mean_f(mas_auditor *audit, unsigned named, mas_cell scope)
{
    const mas_case *model = mas_model(audit);
    mas_cell at = {.population = named & MAS_BY_POPULATION ? scope.population : 0,
                   .area = named & MAS_BY_AREA ? scope.area : 0,
                   .year = scope.year};
    const mas_fleets fleets = mas_fleets_of_path(audit);
    if (mas_is_as_fished(model)) {
        return mas_stated_f_of_system(&fleets, at);
    }
    mas_figure first = exact(NAN);
    mas_figure differences = exact(0.0);
    mas_figure weights = exact(0.0);
    double error = 0.0;
    do {
        if (!mas_has_fleet(model, at.area) || !model->populations[at.population].habitat[at.area]) {
            continue;
        }
        mas_figure f = mas_stated_f_of_place(&fleets, at);
        mas_figure biomass = total_in(audit, MAS_TERM_BIOMASS, MAS_PER_CELL, MAS_PER_PLACE, at);
        if (f.lacks != 0) {
            return f;
        }
        first = isnan(first.value) ? f : from_both(first, f, first.value, 0.0);
        error = fmax(error, f.error);
        double gap = fabs(f.value - first.value) > 1e-14 * f.value ? f.value - first.value : 0.0;
        differences = sum(differences, scaled(biomass, gap));
        weights = sum(weights, biomass);
    } while (mas_next_cell(model, MAS_PER_PLACE & ~named, &at));
    if (is_zero(weights)) {
        return weights;
    }
    first.error = error;
    return is_zero(differences) ? first : sum(first, quotient(differences, weights));
}

static mas_figure fell_short(mas_auditor *audit, mas_cell at)
{
    mas_figure missing =
        mas_has_total_catch(mas_model(audit), at)
            ? mas_total_shortfall(audit, at)
            : mas_total(audit, MAS_TERM_SHORTFALL, MAS_BY_FLEET | MAS_BY_SEASON, at);
    return from_both(missing, missing, missing.value > missing.error, 0.0);
}

mas_figure mas_path_measure(mas_auditor *audit, unsigned subject, unsigned named, mas_cell at)
{
    mas_figure part;
    switch (subject) {
    case MAS_FORECAST_SPAWNING_BIOMASS:
        return spawners(audit, named, at);
    case MAS_FORECAST_DEPLETION:
        part = spawners(audit, named, at);
        return quotient(part, mas_unfished_spawners(audit, named, at));
    case MAS_FORECAST_BIOMASS:
        return total_in(audit, MAS_TERM_BIOMASS, MAS_PER_CELL, named, at);
    case MAS_FORECAST_RECRUITS:
        return total_in(audit, MAS_TERM_RECRUITS, MAS_PER_GROUP | MAS_BY_SEASON, named, at);
    case MAS_FORECAST_CATCH_BIOMASS:
        return total_in(audit, MAS_TERM_CATCH_BIOMASS, MAS_PER_GEAR_CELL | MAS_BY_SEASON, named,
                        at);
    case MAS_FORECAST_F:
        return mean_f(audit, named, at);
    case MAS_FORECAST_HARVEST_RATE:
        part = mas_path_measure(audit, MAS_FORECAST_CATCH_BIOMASS, named, at);
        return quotient(part, mas_path_measure(audit, MAS_FORECAST_BIOMASS, named, at));
    default:
        return fell_short(audit, at);
    }
}
