/* The years of a projection, and their recruitment. */
#include "advice/projection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/curves.h"
#include "model/population/population.h"

static void allocate(mas_projection *projection)
{
    const mas_case *model = projection->model;
    const mas_step *shape = projection->run->steps;
    mas_pool *pool = &projection->pool;
    size_t controls = model->season_count * model->fleet_count;
    size_t years = model->year_count - projection->history;
    struct mas_projection_work *work = mas_pool_take(pool, 1, sizeof *work);
    if (work == NULL) {
        return;
    }
    projection->work = work;
    projection->autocorrelation = mas_pool_doubles(pool, shape->places);
    work->first_numbers = mas_pool_doubles(pool, shape->cells);
    work->variance = mas_pool_doubles(pool, (years + 1) * shape->places);
    work->shares = mas_pool_doubles(pool, controls * shape->places);
    work->f_shares = mas_pool_doubles(pool, controls);
    work->catch_shares = mas_pool_doubles(pool, controls);
    work->pattern = mas_pool_doubles(pool, controls * shape->places);
    mas_newton_allocate(&work->newton, 1, pool);
}

static mas_status run_history(mas_projection *projection, mas_messages *messages)
{
    mas_run *run = projection->run;
    mas_status status = mas_run_start(run, messages);
    for (size_t year = 0; year < projection->history && status == MAS_OK; year++) {
        status = mas_run_prepare_year(run, year, messages);
        status = status == MAS_OK ? mas_run_take_year(run, year, messages) : status;
    }
    if (status != MAS_OK) {
        return status;
    }
    projection->year = projection->history;
    const mas_step *first = mas_prepared_step(projection, 0);
    memcpy(projection->work->first_numbers, first->numbers, first->cells * sizeof *first->numbers);
    mas_cell at = {.year = projection->history - 1};
    do {
        double sigma = mas_corrected_sigma(projection->model, &at);
        size_t place = mas_place_index(projection->model, &at);
        projection->work->variance[place] = sigma * sigma;
        projection->autocorrelation[place] = mas_value(
            &projection->model->populations[at.population].recruitment.autocorrelation, &at);
    } while (mas_next_cell(projection->model, MAS_EACH_PLACE, &at));
    return mas_projection_find_shares(projection, messages);
}

mas_status mas_projection_create(const mas_case *model, size_t years, mas_projection **projection,
                                 mas_messages *messages)
{
    *projection = NULL;
    mas_projection *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return mas_out_of_memory(messages);
    }
    made->history = model->year_count;
    mas_status status = mas_case_over_years(model, made->history + years, &made->model, messages);
    status = status == MAS_OK ? mas_run_create(made->model, &made->run, messages) : status;
    if (status == MAS_OK) {
        allocate(made);
        status = made->pool.failed ? mas_out_of_memory(messages) : run_history(made, messages);
    }
    if (status == MAS_OK) {
        *projection = made;
    } else {
        mas_projection_free(made);
    }
    return status;
}

void mas_projection_free(mas_projection *projection)
{
    if (projection != NULL) {
        mas_run_free(projection->run);
        mas_case_free(projection->model);
        mas_pool_free(&projection->pool);
        free(projection);
    }
}

mas_status mas_projection_update(mas_projection *projection, const mas_case *model,
                                 mas_messages *messages)
{
    mas_case_take_values(projection->model, model);
    return run_history(projection, messages);
}

void mas_projection_rewind(mas_projection *projection, size_t taken)
{
    projection->year = projection->history + taken;
    if (taken == 0) {
        mas_projection_set_numbers(projection, projection->work->first_numbers);
    }
}

void mas_projection_set_numbers(mas_projection *projection, const double *numbers)
{
    mas_step *step = mas_prepared_step(projection, 0);
    memcpy(step->numbers, numbers, step->cells * sizeof *numbers);
}

/* SDD eq. 47. The variance builds up as the deviation does. */
static void deviate_place(mas_projection *projection, size_t place, double deviate, double sigma)
{
    const mas_case *model = projection->model;
    size_t places = projection->run->steps->places;
    double *before =
        &projection->work->variance[(projection->year - projection->history) * places + place];
    double *variance = before + places;
    double phi = projection->autocorrelation[place];
    bool corrected = model->populations[place / model->area_count].recruitment.bias_correction;
    *variance = corrected ? phi * phi * *before + sigma * sigma : 0.0;
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        const mas_step *year_before = step - model->season_count;
        step->deviation[place] = phi * year_before->deviation[place] + sigma * deviate;
        step->multiplier[place] = mas_lognormal_multiplier(step->deviation[place], sqrt(*variance));
    }
}

mas_status mas_projection_prepare(mas_projection *projection, mas_messages *messages)
{
    const mas_case *model = projection->model;
    if (projection->year == model->year_count) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: the projection ends with year %d",
                        model->source, model->years.last);
    }
    mas_status status = mas_run_prepare_year(projection->run, projection->year, messages);
    if (status != MAS_OK) {
        return status;
    }
    /* The curves were copied from the year before, which may have had its recruits replaced. */
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        const mas_step *last = mas_run_step(projection->run, projection->history - 1, season);
        memcpy(step->curve, last->curve, step->places * sizeof *step->curve);
        memcpy(step->distribution, last->distribution,
               step->places * model->area_count * sizeof *step->distribution);
    }
    for (size_t place = 0; place < projection->run->steps->places; place++) {
        deviate_place(projection, place, 0.0, 0.0);
    }
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        mas_projection_set_effort(projection, fleet, 1.0);
    }
    return MAS_OK;
}

void mas_projection_deviate(mas_projection *projection, const double *deviate, const double *sigma)
{
    const mas_case *model = projection->model;
    for (size_t place = 0; place < projection->run->steps->places; place++) {
        const mas_parameter *own = &model->populations[place / model->area_count].recruitment.sigma;
        mas_cell at = {.area = place % model->area_count, .year = projection->history - 1};
        deviate_place(projection, place, deviate[place],
                      sigma != NULL ? sigma[place] : mas_value(own, &at));
    }
}

void mas_projection_repeat_deviations(mas_projection *projection, size_t year)
{
    for (size_t season = 0; season < projection->model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        memcpy(step->multiplier, mas_run_step(projection->run, year, season)->multiplier,
               step->places * sizeof *step->multiplier);
    }
}

/* Each place gets a flat curve at its recruits, which stay there. The step produces `share` of
 * them. */
static void flatten_curves(mas_step *step, const double *recruits, double share)
{
    const mas_case *model = step->model;
    for (size_t place = 0; place < step->places; place++) {
        double total = 0.0;
        for (size_t sex = 0; sex < model->sex_count; sex++) {
            total += recruits[place * model->sex_count + sex];
        }
        double females =
            total > 0.0 ? recruits[place * model->sex_count + MAS_FEMALE] / total : 0.0;
        step->curve[place] = (mas_stock_recruit){
            .model = MAS_RECRUITMENT_MEAN, .r0 = total, .share = share, .female_fraction = females};
        step->multiplier[place] = 1.0;
        for (size_t to = 0; to < model->area_count; to++) {
            step->distribution[place * model->area_count + to] = to == place % model->area_count;
        }
    }
}

void mas_projection_set_recruits(mas_projection *projection, size_t season, const double *recruits)
{
    const mas_case *model = projection->model;
    if (model->ages.first == 0) {
        flatten_curves(mas_prepared_step(projection, season), recruits, 1.0);
    } else if (season == 0) {
        /* Every season's curve sends its recruits to the first. */
        for (size_t spawned = 0; spawned < model->season_count; spawned++) {
            flatten_curves(mas_prepared_step(projection, spawned), recruits, spawned == 0);
        }
    }
}

static mas_status run_year(mas_projection *projection, mas_messages *messages)
{
    /* Recruits of an earlier try would be the first guess of this one, and change its rounding. */
    mas_step *first = mas_prepared_step(projection, 0);
    for (size_t group = 0; group < first->groups; group++) {
        first->numbers[group * projection->model->age_count] = 0.0;
    }
    return mas_run_take_year(projection->run, projection->year, messages);
}

mas_status mas_projection_take(mas_projection *projection, mas_messages *messages)
{
    mas_status status = run_year(projection, messages);
    projection->year++;
    return status;
}

mas_status mas_projection_try(mas_projection *projection, double *catch_biomass,
                              mas_messages *messages)
{
    mas_status status = run_year(projection, messages);
    *catch_biomass = 0.0;
    for (size_t season = 0; season < projection->model->season_count; season++) {
        const mas_step *step = mas_prepared_step(projection, season);
        for (size_t i = 0; i < projection->model->fleet_count * step->cells; i++) {
            *catch_biomass += step->gear_biomass[i];
        }
    }
    return status;
}
