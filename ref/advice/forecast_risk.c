/* Limits and targets, and how often the replicates pass them (SDD 3.2.4.4.6). */
#include <math.h>
#include <string.h>

#include "advice/forecast.h"
#include "model/refpoints/basis.h"

static const char *const threshold_names[MAS_THRESHOLDS] = {
    "f_limit",       "f_target",      "harvest_rate_limit", "harvest_rate_target",
    "biomass_limit", "biomass_target"};

/* A threshold that is absent, or 0 as the MSY of a population that is gone, is NaN. */
static double reference_point(const mas_table *points, const char *quantity, mas_key key)
{
    double value = mas_table_value(points, quantity, key);
    return value > 0.0 ? value : NAN;
}

/* A biomass in the case's units is the whole system's, and says nothing of a part. */
static mas_threshold biomass_threshold(const mas_risk_settings *risk, size_t scope, double given,
                                       double from_msy)
{
    if (isnan(given)) {
        return (mas_threshold){MAS_FORECAST_SPAWNING_BIOMASS, from_msy};
    }
    if (risk->biomass == MAS_RULE_RELATIVE) {
        return (mas_threshold){MAS_FORECAST_DEPLETION, given};
    }
    return (mas_threshold){MAS_FORECAST_SPAWNING_BIOMASS, scope == 0 ? given : NAN};
}

static void set_thresholds(const mas_case *model, const mas_table *points, size_t scope,
                           mas_threshold *thresholds)
{
    const mas_risk_settings *risk = &model->forecast.risk;
    mas_key key = mas_scope_key(model, scope);
    double spawners = reference_point(points, "spawning_biomass_msy", key);
    thresholds[MAS_F_LIMIT] =
        (mas_threshold){MAS_FORECAST_F, isnan(risk->f_limit) ? reference_point(points, "f_msy", key)
                                                             : risk->f_limit};
    thresholds[MAS_F_TARGET] = (mas_threshold){MAS_FORECAST_F, risk->f_target};
    thresholds[MAS_HARVEST_RATE_LIMIT] =
        (mas_threshold){MAS_FORECAST_HARVEST_RATE, risk->harvest_rate_limit};
    thresholds[MAS_HARVEST_RATE_TARGET] =
        (mas_threshold){MAS_FORECAST_HARVEST_RATE, risk->harvest_rate_target};
    thresholds[MAS_BIOMASS_LIMIT] =
        biomass_threshold(risk, scope, risk->biomass_limit, 0.5 * spawners);
    thresholds[MAS_BIOMASS_TARGET] = biomass_threshold(risk, scope, risk->biomass_target, spawners);
}

mas_status mas_find_thresholds(mas_forecast *forecast, mas_forecast_member *member,
                               mas_messages *messages)
{
    const mas_case *model = member->given.model;
    const mas_risk_settings *risk = &model->forecast.risk;
    const mas_refpoint_options options = {.f_step = 0.01, .f_max = 3.0, .refine = true};
    size_t scopes = mas_scope_count(model);
    member->thresholds =
        mas_pool_take(&forecast->pool, scopes * MAS_THRESHOLDS, sizeof *member->thresholds);
    if (member->thresholds == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_table points = {0};
    mas_messages own = {0};
    bool needs_msy =
        forecast->has_risk && isnan(risk->f_limit + risk->biomass_limit + risk->biomass_target);
    mas_status status = needs_msy && model->fleet_count > 0
                            ? mas_reference_points(model, &options, &points, &own)
                            : MAS_OK;
    for (size_t scope = 0; scope < scopes; scope++) {
        set_thresholds(model, &points, scope, &member->thresholds[scope * MAS_THRESHOLDS]);
    }
    if (needs_msy && isnan(reference_point(&points, "f_msy", (mas_key){0}))) {
        mas_warn(messages,
                 "%s: forecast.risk: the case has no MSY below F = %g, so only the limits and "
                 "targets that are given have probabilities",
                 model->source, options.f_max);
    }
    mas_table_free(&points);
    return status == MAS_OK ? MAS_OK : mas_fail(messages, status, "%s", own.error);
}

bool mas_all_have_threshold(const mas_forecast *forecast, size_t scope, mas_threshold_kind kind)
{
    for (size_t i = 0; i < forecast->member_count; i++) {
        if (isnan(forecast->members[i].thresholds[scope * MAS_THRESHOLDS + kind].value)) {
            return false;
        }
    }
    return true;
}

double mas_over_threshold(const mas_forecast_member *member, const mas_year_outcome *year,
                          size_t scope, mas_threshold_kind kind)
{
    const mas_threshold *threshold = &member->thresholds[scope * MAS_THRESHOLDS + kind];
    return mas_measure_of(&year->totals[scope], threshold->measure) / threshold->value;
}

void mas_write_thresholds(const mas_forecast *forecast, mas_table *table)
{
    for (size_t i = 0; i < forecast->scope_count * MAS_THRESHOLDS; i++) {
        size_t scope = i / MAS_THRESHOLDS;
        double mean = 0.0;
        for (const mas_forecast_member *member = forecast->members;
             member < forecast->members + forecast->member_count; member++) {
            double unit =
                member->thresholds[i].measure == MAS_FORECAST_DEPLETION
                    ? mas_run_scope_totals(member->history->run, 0, scope).unfished_spawning_biomass
                    : 1.0;
            mean += member->given.weight * unit * member->thresholds[i].value;
        }
        mas_key key = mas_forecast_key(forecast, scope);
        key.item = threshold_names[i % MAS_THRESHOLDS];
        if (!isnan(mean)) {
            mas_table_add(table, "risk_threshold", key, mean);
        }
    }
}

typedef struct {
    const char *quantity;
    enum {
        ABOVE,
        BELOW,
        AT_LEAST,
        NEAR,
        FELL_SHORT
    } test;
    mas_threshold_kind kind;
} event;

static const event events[] = {{"probability_overfishing", ABOVE, MAS_F_LIMIT},
                               {"probability_above_harvest_limit", ABOVE, MAS_HARVEST_RATE_LIMIT},
                               {"probability_below_limit", BELOW, MAS_BIOMASS_LIMIT},
                               {"probability_reaching_target", AT_LEAST, MAS_BIOMASS_TARGET},
                               {"probability_near_target", NEAR, MAS_BIOMASS_TARGET},
                               {"probability_near_f_target", NEAR, MAS_F_TARGET},
                               {"probability_near_harvest_target", NEAR, MAS_HARVEST_RATE_TARGET},
                               {"probability_shortfall", FELL_SHORT, MAS_THRESHOLDS}};

enum {
    EVENTS = sizeof events / sizeof *events
};

static bool is_counted(const mas_forecast *forecast, const event *what, size_t scope)
{
    return what->test == FELL_SHORT ? scope == 0
                                    : mas_all_have_threshold(forecast, scope, what->kind);
}

/* Fishing at exactly the limit is not overfishing, whichever way it was rounded. */
static bool happens(const event *what, const mas_forecast_member *member,
                    const mas_year_outcome *year, size_t scope)
{
    const double rounding = 1e-9;
    if (what->test == FELL_SHORT) {
        return year->fell_short;
    }
    double excess = mas_over_threshold(member, year, scope, what->kind) - 1.0;
    switch (what->test) {
    case ABOVE:
        return excess > rounding;
    case BELOW:
        return excess < -rounding;
    case AT_LEAST:
        return excess >= -rounding;
    default:
        return fabs(excess) <= member->given.model->forecast.risk.neighbourhood + rounding;
    }
}

mas_risk_tally mas_risk_tally_open(const mas_forecast *forecast, mas_pool *pool)
{
    size_t count = EVENTS * forecast->scope_count * (forecast->options.years + 1);
    return (mas_risk_tally){forecast, mas_pool_doubles(pool, count)};
}

/* "Any year" leaves out the interim, which no decision can change. */
void mas_risk_tally_add(void *context, size_t sample, const mas_year_outcome *years)
{
    const mas_risk_tally *tally = context;
    const mas_forecast *forecast = tally->forecast;
    const mas_forecast_member *member = mas_member_of(forecast, sample);
    size_t count = forecast->options.years;
    for (size_t i = 0; i < EVENTS * forecast->scope_count; i++) {
        const event *what = &events[i / forecast->scope_count];
        size_t scope = i % forecast->scope_count;
        if (!is_counted(forecast, what, scope)) {
            continue;
        }
        double *weights = &tally->weights[i * (count + 1)];
        bool ever = false;
        for (size_t year = 0; year < count; year++) {
            if (happens(what, member, &years[year], scope)) {
                weights[year] += member->given.weight;
                ever = ever || year >= forecast->interim_years;
            }
        }
        weights[count] += ever ? member->given.weight : 0.0;
    }
}

void mas_risk_tally_write(mas_risk_tally *tally, const char *item, mas_table *table)
{
    const mas_forecast *forecast = tally->forecast;
    size_t count = forecast->options.years;
    for (size_t i = 0; i < EVENTS * forecast->scope_count; i++) {
        const event *what = &events[i / forecast->scope_count];
        size_t scope = i % forecast->scope_count;
        double *weights = &tally->weights[i * (count + 1)];
        for (size_t year = 0; year <= count && is_counted(forecast, what, scope); year++) {
            char label[MAS_LABEL_SIZE];
            mas_key key = year < count ? mas_year_key(forecast, scope, (long)year, label)
                                       : mas_forecast_key(forecast, scope);
            key.item = item;
            mas_table_add(table, what->quantity, key,
                          fmin(1.0, weights[year] / (double)forecast->options.replicates));
        }
        memset(weights, 0, (count + 1) * sizeof *weights);
    }
}
