/* A forecast's own equations, in words (docs/forecast.md). */
#include "audit/forecast/rows.h"

const char mas_path_formula[] =
    "in the history, and in a forecast without error, a summary is the year's own total or ratio, "
    "with sd 0; F is the mean over fished places by biomass, or with as_fished the system's; a "
    "probability is 1 if the event "
    "happens, else 0";

const char mas_own_replicates_formula[] =
    "a summary is of the candidate's own replicates: their mean, their sd (dividing by their "
    "number), a percentile (R's type 2), or the share in which an event happens";

const char mas_replay_formula[] =
    "a replicate is the case's forecast with that replicate's own deviates, the replicates being "
    "spread evenly over any starts in their order (SDD eq. 47, App. 4)";

const char mas_monte_carlo_formula[] =
    "the replicates' mean, sd, percentiles and probabilities are those of masref's own, within "
    "Monte Carlo error: six standard errors or more, and none where nothing is random";

/* For a fleet that follows the forecast's one F, where `reference_points` says what that F is. */
static const char *formula_of_stated_f(const mas_case *model, mas_cell at)
{
#define IN_PATTERN                                                                                  \
    " × the fleet's F in the pattern of reference_points (f_years, f_pattern) / that pattern's F " \
    "in their f_measure"
    if (mas_follows_rule(model, at)) {
        return "F = the rule's F at the year before's spawning biomass" IN_PATTERN
               ", scaled to keep the catch within any limits, × any implementation error (SDD "
               "3.2.4.4.6)";
    }
    if (model->forecast.total_catch.count > 0) {
        return "F = the one F at which all fleets take forecast.catch × any implementation "
               "error," IN_PATTERN;
    }
    return model->forecast.f_reference.given
               ? "F = forecast.f_reference's share × its point" IN_PATTERN
                 " × any implementation error"
               : "F = forecast.f" IN_PATTERN " × any implementation error";
}

static bool follows_stated_f(const mas_case *model, mas_cell at)
{
    const mas_forecast_settings *settings = &model->forecast;
    bool one_f = mas_follows_rule(model, at) || settings->f.count > 0 ||
                 settings->f_reference.given ||
                 (settings->total_catch.count > 0 && settings->fleet_count == 0);
    bool usual = mas_has_usual_f(model) && !model->reference_points.f_years.given &&
                 !settings->f_reference.given;
    return one_f && !usual && mas_plan_of(model, at) == NULL;
}

static const char *formula_of_f(const mas_case *model, mas_cell at)
{
    const mas_forecast_settings *settings = &model->forecast;
    if (follows_stated_f(model, at)) {
        return formula_of_stated_f(model, at);
    }
    if (mas_follows_rule(model, at)) {
        return mas_has_total_catch(model, at)
                   ? "F = the rule's F at the year before's spawning biomass × its share in the "
                     "last year, scaled to keep the catch within max_change and max_catch, × any "
                     "implementation error (SDD 3.2.4.4.6)"
                   : "F = the rule's F at the year before's spawning biomass × its share in the "
                     "last year × any implementation error (SDD 3.2.4.4.6)";
    }
    if (settings->total_catch.count > 0) {
        return "F = its share in the last year, or the F of forecast.fleets, × the one factor at "
               "which all fleets take forecast.catch × any implementation error";
    }
    const mas_fleet_plan *plan = mas_plan_of(model, at);
    if (plan == NULL) {
        return settings->f.count > 0
                   ? "F = forecast.f × its share of the area's F in the last year × any "
                     "implementation error"
                   : "F = the last year's F × any implementation error";
    }
    return plan->effort.count > 0 ? "F = effort × the last year's F × any implementation error"
           : plan->f.count > 0
               ? "F = the fleet's f × the season's share in the last year × any implementation "
                 "error"
               : "F takes the fleet's catch × the season's share in the last year × any "
                 "implementation error (SDD eq. 57)";
}

static const char *formula_of_recruits(const mas_case *model)
{
    switch (model->forecast.recruitment.from) {
    case MAS_FROM_PAST_RECRUITS:
        return "R = the recruits of the past year that was drawn; the first age holds them";
    case MAS_FROM_PAST_DEVIATIONS:
        return "R = Σ curve(spawners) × exp(deviation − σ²/2) of the past year that was drawn × "
               "sex's share × distribution, over areas; the first age holds them";
    default:
        return "R = Σ curve(spawners) × exp(deviation − v/2) × sex's share × distribution, over "
               "areas, where deviation = φ × the year before's + σz and v = φ² × the year before's "
               "+ σ², with σ = 0 unless the forecast is random (SDD eq. 47); the first age holds "
               "them";
    }
}

const char *mas_formula_at(const mas_auditor *audit, const mas_term_entry *entry, mas_cell at)
{
    static const char of_state[] = "the forecast's first numbers are those of forecast.states";
    const mas_case *model = mas_model(audit);
    if (!mas_is_forecast(model, at)) {
        return entry->formula;
    }
    switch (entry->term) {
    case MAS_TERM_F:
        return formula_of_f(model, at);
    case MAS_TERM_SETTLED:
    case MAS_TERM_RECRUITS:
        return mas_is_given_state(audit, at) && audit->plain.forecast->states.has_recruits
                   ? of_state
                   : formula_of_recruits(model);
    case MAS_TERM_NUMBERS:
    case MAS_TERM_PLUS_GROUP:
        return mas_is_given_state(audit, at) ? of_state : entry->formula;
    default:
        return entry->formula;
    }
}
