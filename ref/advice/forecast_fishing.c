/* What the block, its rule or a policy that is being tried makes of a year's fishing. */
#include <math.h>

#include "advice/forecast.h"

/* Where the search for the F of a catch starts, and the F that stands in for a missing limit. */
static const double moderate_f = 0.2;

static void scale_fleets(mas_projection *projection, double factor)
{
    for (size_t fleet = 0; fleet < projection->model->fleet_count; fleet++) {
        mas_projection_scale(projection, fleet, factor);
    }
}

static void follow_plan(mas_projection *projection, const mas_fleet_plan *plan, size_t year)
{
    if (plan->f.count > 0) {
        mas_projection_set_fleet_f(projection, plan->fleet, mas_in_year(plan->f, year));
    } else if (plan->effort.count > 0) {
        mas_projection_set_effort(projection, plan->fleet, mas_in_year(plan->effort, year));
    } else {
        mas_projection_set_catch(projection, plan->fleet, mas_in_year(plan->given_catch, year));
    }
}

static mas_status follow_block(const mas_replicator *replicator, size_t year,
                               mas_year_outcome *outcome, mas_messages *messages)
{
    mas_projection *projection = replicator->projection;
    const mas_forecast_settings *settings = &projection->model->forecast;
    if (settings->f.count > 0) {
        mas_projection_set_f(projection, mas_in_year(settings->f, year));
    } else if (settings->f_reference.given) {
        /* F = share * the point's F. */
        mas_projection_set_f(projection, mas_in_year(settings->f_reference.share, year) *
                                             replicator->member->point_f);
    }
    for (size_t i = 0; i < settings->fleet_count; i++) {
        follow_plan(projection, &settings->fleets[i], year);
    }
    if (settings->total_catch.count == 0) {
        scale_fleets(projection, outcome->implementation);
        return MAS_OK;
    }
    if (settings->fleet_count == 0) {
        mas_projection_set_f(projection, moderate_f);
    }
    return mas_projection_set_total_catch(
        projection, outcome->implementation * mas_in_year(settings->total_catch, year),
        &outcome->shortfall, messages);
}

static mas_status follow_rule(const mas_replicator *replicator, mas_year_outcome *outcome,
                              mas_messages *messages)
{
    mas_projection *projection = replicator->projection;
    const mas_case *model = projection->model;
    const mas_harvest_rule *rule = &model->forecast.rule;
    mas_run_year_totals(projection->run, projection->year - 1, replicator->before);
    for (size_t area = 0; area < model->area_count; area++) {
        const mas_year_totals *seen =
            &replicator
                 ->before[model->forecast.rule_by_area ? 1 + model->population_count + area : 0];
        mas_projection_set_area_f(
            projection, area,
            mas_harvest_rule_f(rule, seen->spawning_biomass, seen->unfished_spawning_biomass));
    }
    mas_status status = MAS_OK;
    if (!isnan(rule->max_change) || !isnan(rule->max_catch)) {
        double at_f = 0.0;
        status = mas_projection_try(projection, &at_f, messages);
        double allowed = mas_harvest_rule_catch(rule, at_f, replicator->before->catch_biomass);
        if (status == MAS_OK && allowed != at_f) {
            status =
                mas_projection_set_total_catch(projection, allowed, &outcome->shortfall, messages);
        }
    }
    scale_fleets(projection, outcome->implementation);
    return status;
}

mas_status mas_forecast_fish(mas_replicator *replicator, size_t year, mas_year_outcome *outcome,
                             mas_messages *messages)
{
    mas_projection *projection = replicator->projection;
    const mas_policy *policy = replicator->policy;
    size_t interim = replicator->forecast->interim_years;
    outcome->shortfall = 0.0;
    if (year < interim) {
        return follow_block(replicator, year, outcome, messages);
    }
    if (policy->ends_at_f_limit && year + 1 == policy->years) {
        double limit = replicator->member->thresholds[MAS_F_LIMIT].value;
        mas_projection_set_f(projection, isnan(limit) ? moderate_f : limit);
        return MAS_OK;
    }
    if (policy->kind == MAS_POLICY_BLOCK) {
        return projection->model->forecast.rule.given
                   ? follow_rule(replicator, outcome, messages)
                   : follow_block(replicator, year, outcome, messages);
    }
    double amount = outcome->implementation * mas_in_year(policy->amounts, year - interim);
    mas_projection_set_f(projection, policy->kind == MAS_POLICY_F ? amount : moderate_f);
    return policy->kind == MAS_POLICY_F
               ? MAS_OK
               : mas_projection_set_total_catch(projection, amount, &outcome->shortfall, messages);
}
