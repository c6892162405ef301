/* The ways in which a strategy learns the state of the stock. */
#include <math.h>
#include <string.h>

#include "advice/loop.h"
#include "masref/case_io.h"
#include "masref/fit.h"

/* A managed unit as an area of `model`, which may be the assessment's case. */
static mas_area_choice area_of(const mas_loop *loop, const mas_strategy *strategy, size_t unit,
                               const mas_case *model)
{
    if (strategy->manage != MAS_MANAGE_AREA) {
        return (mas_area_choice){0};
    }
    const char *name = loop->projection->model->areas[unit];
    return (mas_area_choice){true, mas_position_named(model, MAS_AREA, name)};
}

static void take_states(const mas_loop *loop, const mas_strategy *strategy, const mas_run *run,
                        size_t year)
{
    for (size_t unit = 0; unit < mas_unit_count(strategy, loop->projection->model); unit++) {
        loop->states[unit] = mas_state_in_run(run, area_of(loop, strategy, unit, run->model), year);
    }
}

static size_t first_assessed_year(const mas_loop *loop, const mas_strategy *strategy)
{
    return loop->projection->history - (size_t)strategy->lag;
}

/* The mean true state of the reference years, per unit of their index. */
static mas_status calibrate(const mas_loop *loop, const mas_strategy *strategy, size_t unit,
                            mas_stock_state *per_index, mas_messages *messages)
{
    const mas_case *model = loop->projection->model;
    const mas_span *span = &strategy->assessment.reference_years;
    const size_t first = span->given ? (size_t)(span->first - model->years.first) : 0;
    const size_t last = span->given ? (size_t)(span->last - model->years.first)
                                    : first_assessed_year(loop, strategy);
    const mas_area_choice area = area_of(loop, strategy, unit, model);
    const double index =
        mas_monitor_index(&loop->monitor, strategy->assessment.quantity, area, first, last);
    if (!(index > 0.0)) {
        return mas_fail(messages, isnan(index) ? MAS_BAD_INPUT : MAS_NOT_CONVERGED,
                        "%s: expected %s above 0 in the reference years%s%s", model->source,
                        strategy->assessment.quantity, area.given ? ", from area " : "",
                        area.given ? model->areas[unit] : "");
    }
    *per_index = (mas_stock_state){0};
    for (size_t year = first; year <= last; year++) {
        const mas_stock_state state = mas_state_in_run(loop->projection->run, area, year);
        per_index->spawners += state.spawners / (double)(last - first + 1) / index;
        per_index->exploitable += state.exploitable / (double)(last - first + 1) / index;
        per_index->unfished = state.unfished;
    }
    return MAS_OK;
}

static mas_status by_index(mas_loop *loop, const mas_strategy *strategy, size_t year,
                           mas_messages *messages)
{
    const mas_case *model = loop->projection->model;
    const mas_assessment *assessment = &strategy->assessment;
    const size_t smoothing = (size_t)assessment->smoothing;
    for (size_t unit = 0; unit < mas_unit_count(strategy, model); unit++) {
        mas_stock_state *scale = &loop->per_index[unit];
        if (isnan(scale->unfished) && calibrate(loop, strategy, unit, scale, messages) != MAS_OK) {
            return MAS_NOT_CONVERGED;
        }
        const double index = mas_monitor_index(&loop->monitor, assessment->quantity,
                                               area_of(loop, strategy, unit, model),
                                               year < smoothing ? 0 : year + 1 - smoothing, year);
        if (isnan(index)) {
            return mas_fail(messages, MAS_NOT_CONVERGED, "a series of %s has no recent value",
                            assessment->quantity);
        }
        /* A normal error can make an index negative. */
        loop->states[unit] = (mas_stock_state){scale->spawners * fmax(index, 0.0), scale->unfished,
                                               scale->exploitable * fmax(index, 0.0)};
    }
    return MAS_OK;
}

/* What an assessment is given. */
typedef struct {
    mas_case *model;
    mas_observations observations;
} dossier;

/* Catches are reported exactly. `skipped` years of the truth come before the assessment's first. */
static void report_catches(const mas_run *truth, size_t skipped, mas_case *model)
{
    for (size_t i = 0; i < model->fleet_count; i++) {
        mas_gear *fleet = &model->fleets[i];
        mas_cell at = {.fleet = mas_position_named(truth->model, MAS_FLEET, fleet->name)};
        for (size_t step = 0; step < fleet->given_catch.count; step++) {
            at.year = skipped + step / model->season_count;
            at.season = step % model->season_count;
            fleet->given_catch.values[step] =
                mas_fleet_catch(truth, fleet->catch_unit, at, model->season_count == 1);
        }
    }
}

/* The assessment's case up to a year of the truth, and the data of its years. */
static mas_status compile(const mas_loop *loop, const mas_strategy *strategy, size_t year,
                          dossier *given, mas_messages *messages)
{
    const mas_case *assessed = strategy->assessment.assessed;
    const mas_run *truth = loop->projection->run;
    const size_t skipped = (size_t)(assessed->years.first - truth->model->years.first);
    const mas_status status =
        mas_case_over_years(assessed, year + 1 - skipped, &given->model, messages);
    if (status != MAS_OK) {
        return status;
    }
    report_catches(truth, skipped, given->model);
    given->observations.source = strdup("the simulated observations");
    return given->observations.source != NULL
               ? mas_monitor_report(&loop->monitor, skipped, year, &given->observations, messages)
               : mas_out_of_memory(messages);
}

static void discard(dossier *given)
{
    mas_observations_free(&given->observations);
    mas_case_free(given->model);
}

/* Every fit starts from the case's own values. With `check_only` it is set up but not made. */
static mas_status by_fit(const mas_loop *loop, const mas_strategy *strategy, dossier *given,
                         bool check_only, mas_messages *messages)
{
    mas_estimation *estimation = NULL;
    mas_problem *problem = NULL;
    mas_fit_result fit = {0};
    mas_status status = mas_estimation_create(given->model, &estimation, messages);
    if (status == MAS_OK) {
        status =
            mas_problem_create(estimation, given->model, &given->observations, &problem, messages);
    }
    if (status == MAS_OK && !check_only) {
        status = mas_fit(problem, &(mas_fit_options){0}, &fit, messages);
        if (status == MAS_OK && fit.converged) {
            take_states(loop, strategy, problem->run, given->model->year_count - 1);
        } else if (status == MAS_OK) {
            status =
                mas_fail(messages, MAS_NOT_CONVERGED,
                         "the fit did not converge; largest gradient %.3g", fit.largest_gradient);
        }
    }
    mas_fit_free(&fit);
    mas_problem_free(problem);
    mas_estimation_free(estimation);
    return status;
}

static mas_status by_command(const mas_loop *loop, const mas_strategy *strategy,
                             const dossier *given, mas_messages *messages)
{
    const mas_case *model = given->model;
    const mas_evaluation_options *options = loop->options;
    const size_t units = mas_unit_count(strategy, loop->projection->model);
    mas_table wanted = {0};
    for (size_t unit = 0; unit < units; unit++) {
        mas_state_add_rows(model, area_of(loop, strategy, unit, model), model->year_count - 1,
                           &wanted);
    }
    mas_status status = wanted.failed ? mas_out_of_memory(messages) : MAS_OK;
    if (status == MAS_OK &&
        !options->outside(options->context, model, &given->observations, &wanted, messages)) {
        status = wanted.failed ? MAS_NO_MEMORY : MAS_NOT_CONVERGED;
    }
    for (size_t i = 0; i < wanted.count && status == MAS_OK; i++) {
        const mas_row *row = &wanted.rows[i];
        if (!(isfinite(row->value) && row->value >= 0.0)) {
            status = mas_fail(messages, MAS_NOT_CONVERGED, "%s: expected 0 or more, found %g",
                              mas_table_text(&wanted, row->quantity), row->value);
        }
    }
    const mas_row *row = wanted.rows;
    for (size_t unit = 0; unit < units && status == MAS_OK; unit++) {
        loop->states[unit] = mas_state_in_rows(model, area_of(loop, strategy, unit, model), &row);
    }
    mas_table_free(&wanted);
    return status;
}

mas_status mas_assess(mas_loop *loop, const mas_strategy *strategy, size_t year,
                      mas_messages *messages)
{
    const mas_assessment_model method = strategy->assessment.model;
    if (method == MAS_ASSESS_PERFECT) {
        take_states(loop, strategy, loop->projection->run, year);
        return MAS_OK;
    }
    if (method == MAS_ASSESS_INDEX) {
        return by_index(loop, strategy, year, messages);
    }
    dossier given = {0};
    mas_status status = compile(loop, strategy, year, &given, messages);
    if (status == MAS_OK) {
        status = method == MAS_ASSESS_FIT ? by_fit(loop, strategy, &given, false, messages)
                                          : by_command(loop, strategy, &given, messages);
    }
    discard(&given);
    return status;
}

mas_status mas_check_assessment(const mas_loop *loop, const mas_strategy *strategy,
                                mas_messages *messages)
{
    const mas_assessment_model method = strategy->assessment.model;
    if (method != MAS_ASSESS_PERFECT && loop->monitor.objective == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: observations: none; expected some to assess",
                        loop->projection->model->source);
    }
    if (method == MAS_ASSESS_COMMAND && loop->options->outside == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "is a command; expected --with 'COMMAND {case} {out}'");
    }
    const size_t units = mas_unit_count(strategy, loop->projection->model);
    for (size_t unit = 0; unit < units && method == MAS_ASSESS_INDEX; unit++) {
        mas_stock_state unused;
        if (calibrate(loop, strategy, unit, &unused, messages) == MAS_BAD_INPUT) {
            return MAS_BAD_INPUT;
        }
    }
    mas_status status = MAS_OK;
    if (method == MAS_ASSESS_FIT) {
        dossier given = {0};
        status = compile(loop, strategy, first_assessed_year(loop, strategy), &given, messages);
        status = status == MAS_OK ? by_fit(loop, strategy, &given, true, messages) : status;
        discard(&given);
    }
    return status;
}
