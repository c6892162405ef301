/* Settling what a forecast is: its members, years and replicates. */
#include "advice/forecast.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "case/fields.h"
#include "masref/work.h"
#include "model/refpoints/basis.h"

mas_key mas_forecast_key(const mas_forecast *forecast, size_t scope)
{
    return mas_scope_key(forecast->model, scope);
}

const char *mas_forecast_year(const mas_forecast *forecast, long year, char label[MAS_LABEL_SIZE])
{
    snprintf(label, MAS_LABEL_SIZE, "%d", forecast->model->years.last + 1 + (int)year);
    return label;
}

mas_key mas_year_key(const mas_forecast *forecast, size_t scope, long year,
                     char label[MAS_LABEL_SIZE])
{
    mas_key key = mas_forecast_key(forecast, scope);
    key.year = mas_forecast_year(forecast, year, label);
    return key;
}

static bool same_labels(const mas_case *one, const mas_case *other, mas_axis axis, size_t count)
{
    char unused[MAS_LABEL_SIZE];
    for (size_t i = 0; i < count; i++) {
        if (strcmp(mas_axis_label(one, axis, i, unused), mas_axis_label(other, axis, i, unused)) !=
            0) {
            return false;
        }
    }
    return true;
}

/* Only what every model has is summarised. */
static void keep_what_is_shared(mas_forecast *forecast, const mas_case *other,
                                mas_messages *messages)
{
    const mas_case *model = forecast->model;
    if (other->population_count != model->population_count ||
        other->area_count != model->area_count ||
        !same_labels(model, other, MAS_POPULATION, model->population_count) ||
        !same_labels(model, other, MAS_AREA, model->area_count)) {
        forecast->scope_count = 1;
        mas_warn(messages,
                 "%s: its populations or areas are not those of %s, so only the whole system is "
                 "summarised",
                 other->source, model->source);
    }
    if (other->fleet_count != model->fleet_count ||
        !same_labels(model, other, MAS_FLEET, model->fleet_count)) {
        forecast->fleet_count = 0;
    }
}

static mas_status check_years(const mas_forecast *forecast, const mas_case *model,
                              mas_messages *messages)
{
    const mas_case *first = forecast->model;
    const mas_span *drawn = &model->forecast.recruitment.years;
    if (model->years.last != first->years.last) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: years.last: expected %d, as in %s, found %d",
                        model->source, first->years.last, first->source, model->years.last);
    }
    if (model->forecast.interim_years != first->forecast.interim_years) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: forecast.interim_years: expected %d, as in %s, found %d",
                        model->source, first->forecast.interim_years, first->source,
                        model->forecast.interim_years);
    }
    if (forecast->interim_years >= forecast->options.years) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: forecast.interim_years: expected fewer than the forecast's %zu years, found %zu",
            model->source, forecast->options.years, forecast->interim_years);
    }
    if (mas_check_span(drawn, "forecast.recruitment.years", model->years.first, model->years.last,
                       messages) != MAS_OK) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "%s", model->source);
    }
    return MAS_OK;
}

static mas_status check_fishing(const mas_forecast *forecast, const mas_forecast_model *given,
                                mas_messages *messages)
{
    const mas_forecast_options *options = &forecast->options;
    const mas_case *model = given->model;
    if (model->fleet_count == 0 && (options->f > 0.0 || options->total_catch > 0.0 ||
                                    mas_seeks_advice(options) || options->msy)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: fleets: missing; expected at least one to fish with", model->source);
    }
    bool follows_rule =
        model->forecast.rule.given && isnan(options->f) && isnan(options->total_catch);
    if (follows_rule && given->states != NULL && forecast->interim_years == 0) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: forecast.interim_years: expected 1 or more, because the rule looks at the year "
            "before and a starting state has none",
            model->source);
    }
    return MAS_OK;
}

/* The point is that of the case as it is written, whatever its draws are. */
static mas_status find_point_f(mas_forecast_member *member, mas_messages *messages)
{
    const mas_case *model = member->given.model;
    const mas_f_reference *wanted = &model->forecast.f_reference;
    mas_point point = {MAS_POINT_FOUND, NAN};
    mas_status status = wanted->given
                            ? mas_exact_point(model, member->history->run, wanted, &point, messages)
                            : MAS_OK;
    member->point_f = point.f;
    if (status == MAS_OK && point.status != MAS_POINT_FOUND) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: forecast.f_reference.point: the case has no %s; expected a point that "
                        "`masref refpoints` finds",
                        model->source, mas_forecast_point_names[wanted->point]);
    }
    return status;
}

double mas_forecast_reference_f(const mas_forecast *forecast)
{
    return forecast->members->point_f;
}

static size_t start_count(const mas_forecast_model *given)
{
    return given->states != NULL  ? given->states->count
           : given->draws != NULL ? given->draws->count
                                  : 1;
}

static bool names_an_error(const mas_forecast_settings *settings)
{
    return settings->recruitment.from != MAS_FROM_CURVE || settings->recruitment.sigma.given ||
           settings->implementation.sigma > 0.0;
}

size_t mas_own_replicates(const mas_forecast_model *given)
{
    const size_t usual = 1000;
    const mas_forecast_settings *settings = &given->model->forecast;
    size_t starts = start_count(given);
    if (settings->replicates > 0) {
        return (size_t)settings->replicates;
    }
    if (names_an_error(settings)) {
        return (usual + starts - 1) / starts * starts;
    }
    return starts > 1 ? starts : 0;
}

static bool can_vary(const mas_forecast_model *given)
{
    const mas_case *model = given->model;
    bool varies = start_count(given) > 1 || names_an_error(&model->forecast);
    for (size_t population = 0; population < model->population_count; population++) {
        varies = varies || model->populations[population].recruitment.sigma.given;
    }
    return varies;
}

static void settle_replicates(mas_forecast *forecast, mas_messages *messages)
{
    size_t replicates = forecast->options.replicates;
    for (size_t i = 0; i < forecast->member_count && forecast->options.replicates == 0; i++) {
        size_t own = mas_own_replicates(&forecast->members[i].given);
        replicates = own > replicates ? own : replicates;
    }
    forecast->random = replicates > 0;
    forecast->options.replicates = forecast->random ? replicates : 1;
    for (size_t i = 0; i < forecast->member_count; i++) {
        const mas_forecast_model *given = &forecast->members[i].given;
        if (forecast->options.replicates > 1 && !can_vary(given)) {
            mas_warn(messages,
                     "%s: every replicate is the same, because there is no recruitment.sigma or "
                     "other error",
                     given->model->source);
        }
        if (forecast->options.replicates % start_count(given) != 0) {
            mas_warn(messages, "%s: %zu replicates do not use its %zu starting states equally",
                     given->model->source, forecast->options.replicates, start_count(given));
        }
    }
}

static mas_status take_members(mas_forecast *forecast, const mas_forecast_model *models,
                               size_t count, mas_messages *messages)
{
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        if (!(models[i].weight >= 0.0 && isfinite(models[i].weight))) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: its weight is %g; expected 0 or more, since forecasts are mixed "
                            "in those shares",
                            models[i].name, models[i].weight);
        }
        total += models[i].weight;
    }
    forecast->members = mas_pool_take(&forecast->pool, count, sizeof *forecast->members);
    if (forecast->members == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < count; i++) {
        if (models[i].weight / total > 0.0) {
            mas_forecast_member *member = &forecast->members[forecast->member_count++];
            member->given = models[i];
            member->given.weight /= total;
            forecast->has_risk = forecast->has_risk || models[i].model->forecast.risk.given;
        }
    }
    return forecast->member_count > 0
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT, "expected a model with a weight above 0");
}

/* A search makes about 20 trials, and a year with a catch is taken about 10 times. */
static mas_status check_work(const mas_forecast *forecast, const mas_case *model,
                             mas_messages *messages)
{
    const mas_forecast_options *options = &forecast->options;
    const double trials = 20.0;
    const double tries = 10.0;
    double years = (double)options->years;
    double runs = 1.0;
    runs += options->risk_curves
                ? tries * fmax(trials, (double)forecast->model->forecast.risk.catch_count)
                : 0.0;
    runs += isnan(options->probability) ? 0.0 : tries * (2.0 * trials + 0.5 * years);
    runs += isnan(options->rebuilding) ? 0.0 : trials * (double)(1 + model->population_count);
    years = runs * years + (options->msy ? trials * forecast->model->forecast.msy_years : 0.0);
    mas_status status = mas_check_work(model, years * (double)mas_sample_count(forecast),
                                       "expected fewer replicates or years", messages);
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "%s", model->source);
}

mas_status mas_forecast_open(mas_forecast *forecast, const mas_forecast_model *models, size_t count,
                             const mas_forecast_options *options, mas_messages *messages)
{
    *forecast = (mas_forecast){.options = *options, .has_risk = mas_seeks_advice(options)};
    mas_status status = take_members(forecast, models, count, messages);
    if (status != MAS_OK) {
        return status;
    }
    const mas_case *model = forecast->model = forecast->members->given.model;
    forecast->interim_years = (size_t)model->forecast.interim_years;
    forecast->scope_count = mas_scope_count(model);
    forecast->fleet_count = model->fleet_count;
    forecast->options.years = options->years > 0 ? options->years : (size_t)model->forecast.years;
    settle_replicates(forecast, messages);
    for (size_t i = 0; i < forecast->member_count && status == MAS_OK; i++) {
        mas_forecast_member *member = &forecast->members[i];
        const mas_case *own = member->given.model;
        keep_what_is_shared(forecast, own, messages);
        status = check_work(forecast, own, messages);
        status =
            status == MAS_OK ? mas_projection_create(own, 0, &member->history, messages) : status;
        status = status == MAS_OK ? check_years(forecast, own, messages) : status;
        status = status == MAS_OK ? check_fishing(forecast, &member->given, messages) : status;
        status = status == MAS_OK ? find_point_f(member, messages) : status;
        status = status == MAS_OK ? mas_find_thresholds(forecast, member, messages) : status;
    }
    return status == MAS_OK ? mas_check_advice(forecast, messages) : status;
}

void mas_forecast_close(mas_forecast *forecast)
{
    for (size_t i = 0; i < forecast->member_count; i++) {
        mas_projection_free(forecast->members[i].history);
    }
    mas_pool_free(&forecast->pool);
}
