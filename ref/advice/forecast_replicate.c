/* One replicate of a forecast: its start, its random draws and its years. */
#include <gsl/gsl_randist.h>
#include <math.h>

#include "advice/forecast.h"
#include "masref/case_io.h"
#include "masref/curves.h"
#include "masref/random.h"
#include "model/refpoints/basis.h"

/* The block's sigma and autocorrelation come before the populations' own of the last year. */
static void choose_errors(mas_replicator *replicator)
{
    const mas_case *model = replicator->projection->model;
    const mas_future_recruitment *future = &model->forecast.recruitment;
    mas_cell at = {.year = replicator->projection->history - 1};
    do {
        size_t place = mas_place_index(model, &at);
        const mas_parameter *own = &model->populations[at.population].recruitment.sigma;
        replicator->sigma[place] = mas_value(future->sigma.given ? &future->sigma : own, &at);
        if (future->autocorrelation.given) {
            replicator->projection->autocorrelation[place] =
                mas_value(&future->autocorrelation, &at);
        }
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_AREA, &at));
}

mas_status mas_replicator_open(mas_replicator *replicator, const mas_forecast *forecast,
                               const mas_forecast_member *member, const mas_policy *policy,
                               mas_messages *messages)
{
    const mas_case *model = member->given.model;
    const mas_step *shape = member->history->run->steps;
    *replicator = (mas_replicator){.forecast = forecast, .member = member, .policy = policy};
    replicator->generator = mas_random_stream(forecast->options.seed, 0);
    replicator->sigma = mas_pool_doubles(&replicator->pool, shape->places);
    replicator->recruits = mas_pool_doubles(&replicator->pool, shape->groups);
    replicator->before =
        mas_pool_take(&replicator->pool, mas_scope_count(model), sizeof *replicator->before);
    if (replicator->pool.failed || replicator->generator == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status =
        mas_projection_create(model, policy->years, &replicator->projection, messages);
    if (status == MAS_OK) {
        choose_errors(replicator);
    }
    return status == MAS_OK && member->given.draws != NULL
               ? mas_case_copy(model, &replicator->drawn, messages)
               : status;
}

void mas_replicator_close(mas_replicator *replicator)
{
    mas_projection_free(replicator->projection);
    mas_case_free(replicator->drawn);
    gsl_rng_free(replicator->generator);
    mas_pool_free(&replicator->pool);
}

/* Every year draws the same kinds of numbers, used or not, so that settings can be compared on the
 * same draws. */
static void draw_year(const mas_replicator *replicator, mas_year_outcome *outcome)
{
    const mas_case *model = replicator->member->given.model;
    const mas_future_recruitment *future = &model->forecast.recruitment;
    const mas_span *years = future->years.given ? &future->years : &model->years;
    gsl_rng *generator = replicator->generator;
    double shared = gsl_ran_gaussian_ziggurat(generator, sqrt(future->correlation));
    for (size_t place = 0; place < replicator->projection->run->steps->places; place++) {
        outcome->deviates[place] =
            shared + gsl_ran_gaussian_ziggurat(generator, sqrt(1.0 - future->correlation));
    }
    outcome->implementation_deviate = gsl_ran_gaussian_ziggurat(generator, 1.0);
    outcome->resampled = (size_t)(years->first - model->years.first) +
                         (size_t)(gsl_rng_uniform(generator) * (years->last - years->first + 1));
}

static void set_recruitment(const mas_replicator *replicator, const mas_year_outcome *outcome)
{
    mas_projection *projection = replicator->projection;
    switch (projection->model->forecast.recruitment.from) {
    case MAS_FROM_CURVE:
        mas_projection_deviate(projection, outcome->deviates, replicator->sigma);
        break;
    case MAS_FROM_PAST_DEVIATIONS:
        mas_projection_repeat_deviations(projection, outcome->resampled);
        break;
    case MAS_FROM_PAST_RECRUITS:
        for (size_t season = 0; season < projection->model->season_count; season++) {
            mas_projection_set_recruits(
                projection, season,
                mas_run_step(projection->run, outcome->resampled, season)->recruits);
        }
        break;
    }
}

static double implementation_factor(const mas_replicator *replicator, size_t year, double deviate)
{
    const mas_implementation *error = &replicator->projection->model->forecast.implementation;
    double sigma = replicator->forecast->random ? error->sigma : 0.0;
    return year < replicator->forecast->interim_years
               ? 1.0
               : error->bias * mas_lognormal_multiplier(sigma * deviate, sigma);
}

/* The replicates are spread evenly over the starts, in their order. */
static size_t start_of(const mas_replicator *replicator, size_t replicate, size_t starts)
{
    return (size_t)((uint64_t)replicate * starts / replicator->forecast->options.replicates);
}

/* Sampling made draw i from stream i, and by default with the same seed. A forecast from draws
 * takes streams far from those, or its deviates would be correlated with its parameters. */
static uint64_t first_stream(const mas_forecast *forecast)
{
    bool from_draws = false;
    for (size_t i = 0; i < forecast->member_count; i++) {
        from_draws = from_draws || forecast->members[i].given.draws != NULL;
    }
    return from_draws ? UINT64_C(1) << 31U : 0;
}

static mas_status run_draw(mas_replicator *replicator, size_t replicate, mas_messages *messages)
{
    const mas_forecast_model *given = &replicator->member->given;
    size_t draw = start_of(replicator, replicate, given->draws->count);
    if (draw + 1 == replicator->draw) {
        return MAS_OK;
    }
    mas_status status = mas_draw_apply(given->estimation, mas_draw(given->draws, draw),
                                       replicator->drawn, messages);
    status = status == MAS_OK
                 ? mas_projection_update(replicator->projection, replicator->drawn, messages)
                 : status;
    choose_errors(replicator);
    replicator->draw = status == MAS_OK ? draw + 1 : 0;
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "draw %zu", draw + 1);
}

static void set_state(const mas_replicator *replicator, size_t replicate)
{
    const mas_states *states = replicator->member->given.states;
    mas_projection *projection = replicator->projection;
    const mas_step *shape = projection->run->steps;
    const double *numbers =
        &states->numbers[start_of(replicator, replicate, states->count) * shape->cells];
    mas_projection_set_numbers(projection, numbers);
    if (states->has_recruits) {
        for (size_t group = 0; group < shape->groups; group++) {
            replicator->recruits[group] = numbers[group * projection->model->age_count];
        }
        mas_projection_set_recruits(projection, 0, replicator->recruits);
    }
}

static void record_year(const mas_projection *projection, mas_year_outcome *outcome)
{
    const mas_case *model = projection->model;
    mas_run_year_totals(projection->run, projection->year - 1, outcome->totals);
    outcome->fell_short = outcome->shortfall > 0.0;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        double caught = 0.0;
        for (size_t season = 0; season < model->season_count; season++) {
            const mas_step *step = mas_run_step(projection->run, projection->year - 1, season);
            for (size_t cell = 0; cell < step->cells; cell++) {
                caught += step->gear_biomass[fleet * step->cells + cell];
            }
            outcome->fell_short = outcome->fell_short || step->shortfall[fleet] > 0.0;
        }
        outcome->fleet_catch[fleet] = caught;
    }
}

static mas_status take_year(mas_replicator *replicator, size_t replicate, size_t year,
                            mas_year_outcome *outcome, mas_messages *messages)
{
    mas_status status = mas_projection_prepare(replicator->projection, messages);
    if (status != MAS_OK) {
        return status;
    }
    if (replicator->forecast->random) {
        const mas_forecast_options *options = &replicator->forecast->options;
        draw_year(replicator, outcome);
        if (options->set_luck != NULL) {
            options->set_luck(options->luck, replicate, year, outcome);
        }
        set_recruitment(replicator, outcome);
    }
    if (year == 0 && replicator->member->given.states != NULL) {
        set_state(replicator, replicate);
    }
    outcome->implementation =
        implementation_factor(replicator, year, outcome->implementation_deviate);
    status = mas_forecast_fish(replicator, year, outcome, messages);
    status = status == MAS_OK ? mas_projection_take(replicator->projection, messages) : status;
    if (status == MAS_OK) {
        record_year(replicator->projection, outcome);
    }
    return status;
}

/* SDD App. 4, which has only a heading: each year is a year of the run. */
mas_status mas_replicate_forecast(mas_replicator *replicator, size_t replicate,
                                  mas_year_outcome *years, mas_messages *messages)
{
    mas_status status =
        replicator->drawn != NULL ? run_draw(replicator, replicate, messages) : MAS_OK;
    mas_random_restart(replicator->generator, replicator->forecast->options.seed,
                       first_stream(replicator->forecast) + replicate);
    mas_projection_rewind(replicator->projection, 0);
    for (size_t year = 0; year < replicator->policy->years && status == MAS_OK; year++) {
        status = take_year(replicator, replicate, year, &years[year], messages);
    }
    return status != MAS_OK && replicator->forecast->random
               ? mas_fail_within(messages, status, "replicate %zu", replicate + 1)
               : status;
}
