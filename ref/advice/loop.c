/* Observe, assess, advise, fish (SDD 3.2.4.4.7, 5.4). */
#include "advice/loop.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "masref/curves.h"

static size_t deviates_a_year(const mas_case *model)
{
    return model->population_count * model->area_count + model->fleet_count;
}

size_t mas_raw_start(const mas_study *study, size_t operating, size_t strategy)
{
    size_t start = 0;
    for (size_t i = 0; i <= operating && i < study->operating_model_count; i++) {
        start += (i < operating ? study->strategy_count : strategy) *
                 mas_raw_index(study->operating_models[i].model, (size_t)study->years + 1, 0);
    }
    return start;
}

mas_status mas_loop_open(mas_loop *loop, const mas_study *study, size_t operating,
                         const mas_evaluation_options *options, mas_messages *messages)
{
    *loop = (mas_loop){
        .study = study, .operating = &study->operating_models[operating], .options = options};
    const size_t years = (size_t)study->years;
    mas_status status =
        mas_projection_create(loop->operating->model, years, &loop->projection, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_projection *projection = loop->projection;
    mas_case *model = projection->model;
    loop->generator = mas_random_stream(0, 0);
    loop->deviates = mas_pool_doubles(&loop->pool, years * deviates_a_year(model));
    loop->last_catch = mas_pool_doubles(&loop->pool, model->fleet_count);
    loop->totals = mas_pool_take(&loop->pool, mas_scope_count(model), sizeof *loop->totals);
    loop->states = mas_pool_take(&loop->pool, model->area_count, sizeof *loop->states);
    loop->per_index = mas_pool_take(&loop->pool, model->area_count, sizeof *loop->per_index);
    loop->advice = mas_pool_doubles(&loop->pool, model->area_count);
    if (loop->generator == NULL || loop->pool.failed) {
        return mas_out_of_memory(messages);
    }
    for (mas_cell at = {.year = projection->history - 1}; at.fleet < model->fleet_count;
         at.fleet++) {
        loop->last_catch[at.fleet] = mas_fleet_catch(projection->run, MAS_CATCH_BIOMASS, at, true);
        /* History has been run, and advice is in biomass. */
        model->fleets[at.fleet].catch_unit = MAS_CATCH_BIOMASS;
    }
    return loop->operating->observations.table.count == 0
               ? MAS_OK
               : mas_monitor_open(&loop->monitor, &loop->operating->observations, model,
                                  projection->run, projection->history, messages);
}

void mas_loop_close(mas_loop *loop)
{
    mas_monitor_close(&loop->monitor);
    mas_projection_free(loop->projection);
    gsl_rng_free(loop->generator);
    mas_pool_free(&loop->pool);
}

mas_status mas_loop_draw(mas_loop *loop, size_t replicate, mas_messages *messages)
{
    mas_random_restart(loop->generator, (uint64_t)loop->study->seed, replicate);
    loop->data_seed = gsl_rng_get(loop->generator);
    const size_t count = (size_t)loop->study->years * deviates_a_year(loop->projection->model);
    for (size_t i = 0; i < count; i++) {
        loop->deviates[i] = gsl_ran_gaussian(loop->generator, 1.0);
    }
    mas_status status = MAS_OK;
    for (size_t year = 0; year < loop->monitor.history && status == MAS_OK; year++) {
        status = mas_monitor_year(&loop->monitor, year, NULL, loop->data_seed, loop->generator,
                                  messages);
    }
    return status;
}

/* The rule's F, or the catch that goes with it: the share 1 - exp(-F) of the exploitable fish. */
static double advise(const mas_strategy *strategy, const mas_stock_state *state, double before)
{
    const double f = mas_harvest_rule_f(&strategy->rule, state->spawners, state->unfished);
    return strategy->control == MAS_CONTROL_F
               ? f
               : mas_harvest_rule_catch(&strategy->rule, -expm1(-f) * state->exploitable, before);
}

/* After a failure the advice stays as it was. `raw` is the year's. */
static mas_status renew_advice(mas_loop *loop, const mas_strategy *strategy, double *raw,
                               char failure[MAS_MESSAGE_SIZE], mas_messages *messages)
{
    const mas_projection *projection = loop->projection;
    const mas_case *model = projection->model;
    const size_t seen = projection->year - (size_t)strategy->lag;
    mas_messages trouble = {0};
    const mas_status status = mas_assess(loop, strategy, seen, &trouble);
    if (status == MAS_NO_MEMORY) {
        return mas_fail(messages, status, "%s", trouble.error);
    }
    raw[MAS_RAW_FAILED] = status != MAS_OK;
    if (status != MAS_OK && failure[0] == '\0') {
        mas_fail_within(&trouble, status, "year %d", model->years.first + (int)projection->year);
        memcpy(failure, trouble.error, MAS_MESSAGE_SIZE);
    }
    for (size_t unit = 0; unit < mas_unit_count(strategy, model) && status == MAS_OK; unit++) {
        const size_t scope = mas_unit_scope(strategy, model, unit);
        const double truth = mas_run_scope_totals(projection->run, seen, scope).spawning_biomass;
        raw[mas_raw_index(model, 0, scope) + MAS_RAW_ERROR] =
            truth > 0.0 ? loop->states[unit].spawners / truth - 1.0 : NAN;
        loop->advice[unit] = advise(strategy, &loop->states[unit], loop->advice[unit]);
    }
    return MAS_OK;
}

static size_t unit_of(const mas_strategy *strategy, const mas_gear *fleet)
{
    return strategy->manage == MAS_MANAGE_AREA && fleet->area.given ? fleet->area.index : 0;
}

/* A fleet's part of its unit's catch in the last year of history; equal parts of nothing. */
static double catch_share(const mas_loop *loop, const mas_strategy *strategy, size_t fleet)
{
    const mas_case *model = loop->projection->model;
    double total = 0.0;
    double fleets = 0.0;
    for (size_t other = 0; other < model->fleet_count; other++) {
        if (unit_of(strategy, &model->fleets[other]) == unit_of(strategy, &model->fleets[fleet])) {
            total += loop->last_catch[other];
            fleets++;
        }
    }
    return total > 0.0 ? loop->last_catch[fleet] / total : 1.0 / fleets;
}

/* Until there is advice on F, fleets keep the F that the projection has prepared. */
static void implement(const mas_loop *loop, const mas_strategy *strategy, const double *deviates)
{
    mas_projection *projection = loop->projection;
    const mas_case *model = projection->model;
    const double sigma = mas_log_sd(loop->study->implementation_cv);
    for (size_t area = 0; area < model->area_count && strategy->control == MAS_CONTROL_F; area++) {
        const double f = loop->advice[strategy->manage == MAS_MANAGE_AREA ? area : 0];
        if (!isnan(f)) {
            mas_projection_set_area_f(projection, area, f);
        }
    }
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        if (strategy->control == MAS_CONTROL_CATCH) {
            const double limit = loop->advice[unit_of(strategy, &model->fleets[fleet])];
            mas_projection_set_catch(projection, fleet, limit * catch_share(loop, strategy, fleet));
        }
        mas_projection_scale(projection, fleet,
                             mas_lognormal_multiplier(sigma * deviates[fleet], sigma));
    }
}

/* The year that was last taken. */
static void record(const mas_loop *loop, double *raw)
{
    const mas_projection *projection = loop->projection;
    mas_run_year_totals(projection->run, projection->year - 1, loop->totals);
    for (size_t scope = 0; scope < mas_scope_count(projection->model); scope++) {
        const mas_year_totals *totals = &loop->totals[scope];
        double *own = &raw[mas_raw_index(projection->model, 0, scope)];
        own[MAS_RAW_CATCH] = totals->catch_biomass;
        own[MAS_RAW_DEPLETION] = totals->unfished_spawning_biomass > 0.0
                                     ? totals->spawning_biomass / totals->unfished_spawning_biomass
                                     : NAN;
    }
}

static mas_status take_year(mas_loop *loop, const mas_strategy *strategy, mas_messages *messages)
{
    mas_projection *projection = loop->projection;
    const size_t year = projection->year;
    const double *deviates =
        &loop->deviates[(year - projection->history) * deviates_a_year(projection->model)];
    mas_status status = mas_projection_prepare(projection, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_projection_deviate(projection, deviates, NULL);
    implement(loop, strategy, &deviates[projection->run->steps->places]);
    status = mas_projection_take(projection, messages);
    const mas_assessment *assessment = &strategy->assessment;
    if (status != MAS_OK || assessment->model == MAS_ASSESS_PERFECT) {
        return status;
    }
    return mas_monitor_year(&loop->monitor, year,
                            assessment->model == MAS_ASSESS_INDEX ? assessment->quantity : NULL,
                            loop->data_seed, loop->generator, messages);
}

mas_status mas_loop_run(mas_loop *loop, const mas_strategy *strategy, double *raw,
                        char failure[MAS_MESSAGE_SIZE], mas_messages *messages)
{
    const mas_case *model = loop->projection->model;
    failure[0] = '\0';
    mas_projection_rewind(loop->projection, 0);
    record(loop, raw);
    for (size_t unit = 0; unit < mas_unit_count(strategy, model); unit++) {
        const double caught = loop->totals[mas_unit_scope(strategy, model, unit)].catch_biomass;
        loop->advice[unit] = strategy->control == MAS_CONTROL_CATCH ? caught : NAN;
        loop->per_index[unit].unfished = NAN;
    }
    for (int year = 0; year < loop->study->years; year++) {
        double *own = &raw[mas_raw_index(model, (size_t)year + 1, 0)];
        mas_status status = year % strategy->interval == 0
                                ? renew_advice(loop, strategy, own, failure, messages)
                                : MAS_OK;
        status = status == MAS_OK ? take_year(loop, strategy, messages) : status;
        if (status != MAS_OK) {
            return status;
        }
        record(loop, own);
    }
    return MAS_OK;
}
