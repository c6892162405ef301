/* The objective and its parts along one parameter, with the others refitted (SDD 3.2.4.4.4.3). */
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

#include "case/case_record.h"
#include "case/estimation.h"
#include "fitting/model_checks/refit.h"
#include "masref/case_io.h"
#include "masref/statistics.h"

enum {
    POINTS_EACH_SIDE = 6
};

static bool is_free(const mas_model_checks *checks)
{
    return checks->profiled < checks->estimation->count;
}

/* By default the parameter that sets the size of the stock, or else the first. */
static const char *usual_parameter(const mas_estimation *estimation)
{
    for (size_t i = 0; i < estimation->count; i++) {
        const char *key = strrchr(estimation->parameters[i].path, '.');
        if (key != NULL && strcmp(key, ".r0") == 0) {
            return estimation->parameters[i].name;
        }
    }
    return estimation->parameters[0].name;
}

/* Gives the parameter that value in the attempt; false if the value is not allowed. */
static bool hold(const mas_model_checks *checks, double value, mas_case *model, double *x)
{
    if (is_free(checks)) {
        return mas_set_natural_value(checks->estimation, x, checks->profiled, value);
    }
    mas_messages unread = {0};
    mas_parameter *parameter = NULL;
    mas_case_parameter(model, checks->options.profiled, &parameter, &unread);
    parameter->values[0] = value;
    parameter->given = true;
    return mas_case_validate(model, &unread) == MAS_OK;
}

static mas_status find_profiled(mas_model_checks *checks, mas_messages *messages)
{
    const char *name = checks->options.profiled;
    mas_messages unread = {0};
    mas_parameter *parameter = NULL;
    if (mas_estimation_find(checks->estimation, name, &checks->profiled, &unread) == MAS_OK) {
        return MAS_OK;
    }
    checks->profiled = checks->estimation->count;
    if (mas_case_parameter(checks->problem->model, name, &parameter, &unread) != MAS_OK) {
        return strchr(name, '[') == NULL
                   ? mas_find_entry(checks->problem->model, name, &(const mas_case_entry *){0},
                                    messages)
                   : mas_estimation_find(checks->estimation, name, &(size_t){0}, messages);
    }
    if (parameter->count > 1) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s has %zu values; expected a single value, or one free cell by its name, "
                        "like PATH[year=1990]",
                        name, parameter->count);
    }
    /* A single value by an axis of length 1 is free under a longer name. */
    for (size_t i = 0; i < checks->estimation->count; i++) {
        if (strcmp(checks->estimation->parameters[i].path, name) == 0) {
            checks->profiled = i;
            return MAS_OK;
        }
    }
    return parameter->values[0] != 0.0 || checks->options.profile_count > 0
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT, "%s is fixed at 0; expected the values to try",
                          name);
}

/* Keeps the values that the parameter may take. One that was asked for must be among them. */
static mas_status keep_allowed(mas_model_checks *checks, double *values, size_t count, bool asked,
                               mas_messages *messages)
{
    mas_model_check_options *options = &checks->options;
    double *x = mas_pool_doubles(&checks->pool, checks->estimation->count);
    mas_case *model = NULL;
    if (x == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = mas_case_copy(checks->problem->model, &model, messages);
    gsl_sort(values, 1, count);
    options->profile_values = values;
    options->profile_count = 0;
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        memcpy(x, checks->estimation->start, checks->estimation->count * sizeof *x);
        size_t kept = options->profile_count;
        if (!isfinite(values[i]) || !hold(checks, values[i], model, x)) {
            status = asked ? mas_fail(messages, MAS_BAD_INPUT,
                                      "%s: expected values within its bounds, found %g",
                                      options->profiled, values[i])
                           : MAS_OK;
        } else if (kept == 0 || values[i] != values[kept - 1]) {
            values[options->profile_count++] = values[i];
        }
    }
    checks->of[MAS_PROFILE].count = options->profile_count;
    mas_case_free(model);
    return status;
}

mas_status mas_plan_profile(mas_model_checks *checks, mas_messages *messages)
{
    mas_model_check_options *options = &checks->options;
    if (options->profiled == NULL) {
        options->profiled = usual_parameter(checks->estimation);
    }
    checks->of[MAS_PROFILE].count = 2 * POINTS_EACH_SIDE + 1;
    mas_status status = find_profiled(checks, messages);
    if (status != MAS_OK || options->profile_count == 0) {
        return status;
    }
    double *values = mas_pool_doubles(&checks->pool, options->profile_count);
    if (values == NULL) {
        return mas_out_of_memory(messages);
    }
    memcpy(values, options->profile_values, options->profile_count * sizeof *values);
    return keep_allowed(checks, values, options->profile_count, true, messages);
}

/* Three standard errors on the estimation scale; without them, 30%. */
static double reach_of(const mas_model_checks *checks)
{
    const mas_fit_result *fit = &checks->fit;
    size_t position = checks->profiled;
    if (fit->covariance != NULL && fit->status[position] == MAS_ESTIMATED) {
        return 3.0 * sqrt(fit->covariance[position * fit->count + position]);
    }
    bool has_unit = checks->estimation->parameters[position].scale == MAS_SCALE_LINEAR;
    return 0.3 * (has_unit && fit->x[position] != 0.0 ? fabs(fit->x[position]) : 1.0);
}

static mas_status choose_values(mas_model_checks *checks, mas_messages *messages)
{
    size_t count = checks->of[MAS_PROFILE].count;
    double *values = mas_pool_doubles(&checks->pool, count);
    double *x = mas_pool_doubles(&checks->pool, checks->fit.count);
    if (values == NULL || x == NULL) {
        return mas_out_of_memory(messages);
    }
    memcpy(x, checks->fit.x, checks->fit.count * sizeof *x);
    for (size_t i = 0, position = checks->profiled; i < count; i++) {
        double step = ((double)i - POINTS_EACH_SIDE) / POINTS_EACH_SIDE;
        if (is_free(checks)) {
            x[position] = mas_within_bounds(checks->estimation, position,
                                            checks->fit.x[position] + step * reach_of(checks));
            values[i] = mas_natural_value(checks->estimation, x, position);
        } else {
            mas_parameter *parameter = NULL;
            mas_case_parameter(checks->problem->model, checks->options.profiled, &parameter,
                               messages);
            values[i] = parameter->values[0] * (1.0 + 0.3 * step);
        }
    }
    return keep_allowed(checks, values, count, false, messages);
}

static mas_status fit_at_value(const mas_model_checks *checks, size_t task, mas_attempt *attempt,
                               mas_messages *messages)
{
    hold(checks, checks->options.profile_values[task], attempt->model, attempt->start);
    if (is_free(checks)) {
        attempt->fixed[checks->profiled] = true;
    }
    attempt->options.standard_errors = false;
    return mas_attempt_fit(checks, attempt, messages);
}

/* Where, on one side (-1 or 1) of the estimate, the objective has risen by half of the 95% point
 * of chi-square. The root of the rise is interpolated, which is exact for a parabola. */
static double find_limit(const mas_model_checks *checks, int side)
{
    const mas_refits *points = &checks->of[MAS_PROFILE];
    double inner = checks->base.estimates[checks->profiled];
    double inner_root = 0.0;
    for (size_t i = 0; i < points->count; i++) {
        const mas_refit *point = &points->refits[side > 0 ? i : points->count - 1 - i];
        if ((point->setting - inner) * side <= 0.0) {
            continue;
        }
        if (!point->converged) {
            break;
        }
        double root = sqrt(2.0 * fmax(0.0, point->objective - checks->base.objective));
        if (root >= mas_normal_975) {
            return inner +
                   (point->setting - inner) * (mas_normal_975 - inner_root) / (root - inner_root);
        }
        inner = point->setting;
        inner_root = root;
    }
    return NAN;
}

mas_status mas_make_profile(mas_model_checks *checks, mas_messages *messages)
{
    const mas_refits *points = &checks->of[MAS_PROFILE];
    if (checks->options.profile_count == 0 && choose_values(checks, messages) != MAS_OK) {
        return MAS_NO_MEMORY;
    }
    for (size_t i = 0; i < points->count; i++) {
        mas_refit_label(checks, &points->refits[i], "profile %zu", i + 1);
        points->refits[i].setting = checks->options.profile_values[i];
    }
    mas_status status =
        mas_make_refits(checks, MAS_PROFILE, 0, points->count, fit_at_value, messages);
    for (size_t i = 0; i < points->count && is_free(checks); i++) {
        mas_note_if_better(checks, &points->refits[i]);
    }
    if (is_free(checks) && checks->fit.stationary && checks->better == NULL) {
        checks->profile_lower = find_limit(checks, -1);
        checks->profile_upper = find_limit(checks, 1);
    }
    return status;
}

double mas_profile_rise(const mas_model_checks *checks, const mas_refit *point, size_t part)
{
    const mas_refits *points = &checks->of[MAS_PROFILE];
    double rise = 0.0;
    for (const mas_refit *other = points->refits; other < points->refits + points->count; other++) {
        double above = part < checks->part_count ? point->parts[part] - other->parts[part]
                                                 : point->objective - other->objective;
        rise = other->converged ? fmax(rise, above) : rise;
    }
    return point->converged ? rise : NAN;
}
