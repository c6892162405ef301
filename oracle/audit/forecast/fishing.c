/* The F or catch that a forecast sets for each fleet (docs/forecast.md). */
#include "audit/forecast/rows.h"

bool mas_follows_rule(const mas_case *model, mas_cell at)
{
    return model->forecast.rule.given &&
           mas_forecast_position(model, at) >= (size_t)model->forecast.interim_years;
}

bool mas_has_total_catch(const mas_case *model, mas_cell at)
{
    const mas_harvest_rule *rule = &model->forecast.rule;
    return mas_follows_rule(model, at) ? !isnan(rule->max_change) || !isnan(rule->max_catch)
                                       : model->forecast.total_catch.count > 0;
}

const mas_fleet_plan *mas_plan_of(const mas_case *model, mas_cell at)
{
    for (size_t i = 0; i < model->forecast.fleet_count && !mas_follows_rule(model, at); i++) {
        if (model->forecast.fleets[i].fleet == at.fleet) {
            return &model->forecast.fleets[i];
        }
    }
    return NULL;
}

mas_figure mas_effective_rate(mas_auditor *audit, mas_cell at)
{
    if (!mas_applies(audit, MAS_TERM_F, at)) {
        return exact(0.0);
    }
    mas_figure pulse = mas_get(audit, MAS_TERM_PULSE, at);
    return sum(mas_get(audit, MAS_TERM_F, at),
               rate_taking(capped(pulse, mas_model(audit)->removal.max_harvest)));
}

/* Of a fleet's catch in the history's last year. Without any, a season has its length. */
static mas_figure catch_share(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure whole = exact(0.0);
    for (mas_cell step = {.fleet = at.fleet, .year = at.year}; step.season < model->season_count;
         step.season++) {
        whole = sum(whole, mas_catch_taken(audit, step));
    }
    return whole.value == 0.0 ? exact(model->seasons[at.season])
                              : quotient(mas_catch_taken(audit, at), whole);
}

static mas_figure rate_of_path(void *audit, mas_cell at)
{
    return mas_effective_rate(audit, at);
}

static mas_figure killed(void *audit, mas_cell at)
{
    return mas_lethal_selectivity(audit, at);
}

mas_fleets mas_fleets_of_path(mas_auditor *audit)
{
    return (mas_fleets){mas_model(audit), rate_of_path, killed, audit};
}

/* The mean over the years of the pattern. */
static mas_figure past_f(void *audit, mas_cell at)
{
    size_t first = 0;
    size_t last = 0;
    mas_pattern_years(mas_model(audit), &first, &last);
    mas_figure total = exact(0.0);
    for (at.year = first; at.year <= last; at.year++) {
        total = sum(total, mas_get(audit, MAS_TERM_LAST_F, at));
    }
    return scaled(total, 1.0 / (double)(last - first + 1));
}

static mas_figure equal_f(void *audit, mas_cell at)
{
    return exact(mas_model(audit)->seasons[at.season]);
}

/* Whether the pattern has any F: anywhere if it is kept over areas, and else in the place. */
static bool was_fished(mas_auditor *audit, mas_cell place)
{
    const mas_case *model = mas_model(audit);
    unsigned over = MAS_BY_FLEET | MAS_BY_SEASON | (mas_is_as_fished(model) ? MAS_PER_PLACE : 0);
    size_t last = 0;
    bool fished = false;
    for (mas_pattern_years(model, &place.year, &last); place.year <= last; place.year++) {
        fished = fished || mas_total(audit, MAS_TERM_LAST_F, over, place).value != 0.0;
    }
    return fished;
}

static bool is_only_part(const mas_case *model, mas_cell at)
{
    size_t fleets = 0;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        fleets += mas_gear_works_in(&model->fleets[fleet], at.area);
    }
    return fleets == 1 && model->season_count == 1 && !mas_is_as_fished(model);
}

/* Without any past F, the fleets share equally and the seasons by their length. */
static mas_fleets pattern_of(mas_auditor *audit, mas_cell place)
{
    bool equally = is_only_part(mas_model(audit), place) || !was_fished(audit, place);
    return (mas_fleets){mas_model(audit), equally ? equal_f : past_f, killed, audit};
}

/* With the selectivity of the history's last year, in which it is asked for. */
static mas_figure pattern_measure(mas_auditor *audit, mas_cell at)
{
    mas_fleets pattern = pattern_of(audit, at);
    return mas_is_as_fished(mas_model(audit)) ? mas_stated_f_of_system(&pattern, at)
                                              : mas_stated_f_of_place(&pattern, at);
}

/* A fleet's F when the grid's is 1: its F in the pattern, over the F that states the pattern. */
static mas_figure grid_share(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_cell measured = {.year = at.year};
    if (!mas_is_as_fished(model)) {
        measured.population = at.population;
        measured.area = at.area;
    }
    mas_figure part = pattern_of(audit, at).f(audit, at);
    mas_figure whole = mas_get(audit, MAS_TERM_PATTERN_MEASURE, measured);
    mas_figure share = quotient(part, whole);
    if (mas_has_usual_f(model) && whole.value > 0.0) {
        /* The part's error is in the whole as well, and mostly cancels. */
        share.error =
            ((1.0 - share.value) * part.error + share.value * (whole.error - part.error)) /
            whole.value;
    }
    return share;
}

static double on_rule(const mas_harvest_rule *rule, double stock)
{
    double reached = stock >= rule->trigger ? 1.0
                     : stock <= rule->limit ? 0.0
                                            : (stock - rule->limit) / (rule->trigger - rule->limit);
    return (1.0 - reached) * rule->f_min + reached * rule->f;
}

static mas_figure rule_f(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_harvest_rule *rule = &model->forecast.rule;
    unsigned named = model->forecast.rule_by_area ? MAS_BY_AREA : 0;
    at.year--;
    mas_figure stock = mas_path_measure(
        audit,
        rule->biomass == MAS_RULE_RELATIVE ? MAS_FORECAST_DEPLETION : MAS_FORECAST_SPAWNING_BIOMASS,
        named, at);
    double f = on_rule(rule, stock.value);
    mas_show_named(audit, "the rule's F there", f);
    return from_both(stock, stock, f,
                     fmax(on_rule(rule, stock.value + stock.error) - f,
                          f - on_rule(rule, stock.value - stock.error)));
}

static double of_this_year(mas_auditor *audit, const char *name, mas_yearly yearly, mas_cell at)
{
    double value = mas_in_year(yearly, mas_forecast_position(mas_model(audit), at));
    mas_show_named(audit, name, value);
    return value;
}

/* The point of a forecast from draws is that of the case as it is written. */
static mas_figure share_of_point(mas_auditor *audit, mas_cell at)
{
    if (audit->plain.forecast->drawn != NULL) {
        return mas_needs(audit, "a table without a path, as the draw has its own reference points");
    }
    const mas_f_reference *reference = &mas_model(audit)->forecast.f_reference;
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure f = mas_forecast_point_f(audit);
    audit->worked = worked;
    mas_show_named(audit, mas_forecast_point_names[reference->point], f.value);
    return scaled(f, of_this_year(audit, "forecast.f_reference.share", reference->share, at));
}

static mas_figure fleet_f(mas_auditor *audit, mas_yearly f, mas_cell at)
{
    mas_cell last = mas_parameter_cell(mas_model(audit), at);
    double yearly = of_this_year(audit, "the fleet's f", f, at);
    if (mas_model(audit)->season_count == 1) {
        return exact(yearly);
    }
    mas_figure part = mas_total(audit, MAS_TERM_LAST_F, MAS_PER_PLACE, last);
    mas_figure whole = mas_total(audit, MAS_TERM_LAST_F, MAS_PER_PLACE | MAS_BY_SEASON, last);
    return scaled(whole.value == 0.0 ? exact(mas_model(audit)->seasons[at.season])
                                     : quotient(part, whole),
                  yearly);
}

/* Before implementation error, and before any scaling to a total catch. */
static mas_figure planned_f(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_forecast_settings *settings = &model->forecast;
    const mas_fleet_plan *plan = mas_plan_of(model, at);
    mas_cell last = mas_parameter_cell(model, at);
    if (plan != NULL) {
        return plan->f.count > 0 ? fleet_f(audit, plan->f, at)
                                 : scaled(mas_get(audit, MAS_TERM_LAST_F, last),
                                          of_this_year(audit, "effort", plan->effort, at));
    }
    mas_figure on_grid = exact(1.0);
    if (mas_follows_rule(model, at)) {
        on_grid = mas_get(audit, MAS_TERM_RULE_F, (mas_cell){.area = at.area, .year = at.year});
    } else if (settings->f.count > 0) {
        on_grid = exact(of_this_year(audit, "forecast.f", settings->f, at));
    } else if (settings->f_reference.given) {
        on_grid = share_of_point(audit, at);
    } else if (settings->total_catch.count == 0 || settings->fleet_count > 0) {
        return mas_get(audit, MAS_TERM_LAST_F, last);
    }
    return product(on_grid, mas_get(audit, MAS_TERM_GRID_SHARE, last));
}

mas_figure mas_largest_sum(mas_auditor *audit, mas_term term, mas_cell year)
{
    mas_figure largest = exact(0.0);
    mas_cell at = {.year = year.year};
    do {
        mas_figure total = mas_total(audit, term, MAS_BY_FLEET | MAS_BY_SEASON, at);
        largest = total.value <= largest.value ? largest : total;
    } while (largest.lacks == 0 && mas_next_cell(mas_model(audit), MAS_PER_PLACE, &at));
    return largest;
}

static mas_figure largest_planned_f(mas_auditor *audit, mas_cell year)
{
    return mas_largest_sum(audit, MAS_TERM_PLANNED_F, year);
}

/* What a total catch scales. Where nothing is planned, that is the grid's shares. */
static mas_figure f_pattern(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_LARGEST_F, (mas_cell){.year = at.year}).value == 0.0
               ? mas_get(audit, MAS_TERM_GRID_SHARE, mas_parameter_cell(mas_model(audit), at))
               : mas_get(audit, MAS_TERM_PLANNED_F, at);
}

mas_figure mas_forecast_f(mas_auditor *audit, mas_cell at)
{
    if (!mas_has_total_catch(mas_model(audit), at)) {
        mas_figure planned = mas_get(audit, MAS_TERM_PLANNED_F, at);
        return product(planned, mas_implementation_factor(audit, at));
    }
    mas_solution solution = mas_solve_year(audit, at);
    mas_show_named(audit, "the catch that is set", solution.wanted.value);
    mas_show_named(audit, "the catch that is taken", solution.taken.value);
    mas_show_named(audit, "the factor that takes the catch", solution.figure.value);
    return product(f_pattern(audit, at), solution.figure);
}

mas_figure mas_planned_catch(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    double yearly =
        of_this_year(audit, "the fleet's catch", mas_plan_of(model, at)->given_catch, at);
    mas_figure wanted = scaled(mas_implementation_factor(audit, at), yearly);
    return model->season_count == 1 ? wanted
                                    : product(wanted, mas_get(audit, MAS_TERM_CATCH_SHARE,
                                                              mas_parameter_cell(model, at)));
}

const mas_term_entry mas_forecast_terms[] = {
    {MAS_TERM_LAST_F, "fishing_mortality", mas_effective_rate, MAS_CHECK_MORTALITY,
     MAS_PER_PLACE | MAS_BY_FLEET, MAS_WHERE_FISHED, .kept = true},
    {MAS_TERM_GRID_SHARE, "share of the area's F", grid_share, MAS_CHECK_MORTALITY,
     MAS_PER_PLACE | MAS_BY_FLEET, MAS_WHERE_FISHED, .kept = true},
    {MAS_TERM_CATCH_SHARE, "share of the year's catch", catch_share, MAS_CHECK_MORTALITY,
     MAS_BY_FLEET, .kept = true},
    {MAS_TERM_RULE_F, NULL, rule_f, MAS_CHECK_MORTALITY, MAS_BY_AREA, .kept = true},
    {MAS_TERM_PLANNED_F, NULL, planned_f, MAS_CHECK_MORTALITY, MAS_PER_PLACE | MAS_BY_FLEET,
     MAS_WHERE_FISHED, .kept = true},
    {MAS_TERM_LARGEST_F, "", largest_planned_f, MAS_CHECK_MORTALITY, .kept = true},
    {MAS_TERM_PATTERN_MEASURE, "", pattern_measure, MAS_CHECK_MORTALITY, MAS_PER_PLACE,
     .kept = true},
    {.term = MAS_NO_TERM}};
