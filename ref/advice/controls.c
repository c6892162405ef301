/* The fishing of a projected year: F, effort or catch. */
#include <math.h>

#include "advice/projection.h"
#include "model/refpoints/basis.h"

static const mas_step *last_step(const mas_projection *projection, size_t season)
{
    return mas_run_step(projection->run, projection->history - 1, season);
}

/* Makes amounts by season into shares, which are the seasons' lengths if there is nothing. */
static void to_shares(const mas_case *model, double *by_season)
{
    double total = 0.0;
    for (size_t season = 0; season < model->season_count; season++) {
        total += by_season[season];
    }
    for (size_t season = 0; season < model->season_count; season++) {
        by_season[season] = total > 0.0 ? by_season[season] / total : model->seasons[season];
    }
}

mas_status mas_projection_find_shares(mas_projection *projection, mas_messages *messages)
{
    const mas_case *model = projection->model;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        double *f = &projection->work->f_shares[fleet * model->season_count];
        double *caught = &projection->work->catch_shares[fleet * model->season_count];
        for (size_t season = 0; season < model->season_count; season++) {
            mas_step *step = mas_run_step(projection->run, projection->history - 1, season);
            caught[season] = mas_step_catch(step, fleet);
            f[season] = 0.0;
            for (size_t place = 0; place < step->places; place++) {
                f[season] += mas_effective_f(step, fleet, place);
            }
        }
        to_shares(model, f);
        to_shares(model, caught);
    }
    return mas_share_f(last_step(projection, 0), projection->run, projection->history - 1,
                       model->reference_points.f_pattern, projection->work->shares, messages);
}

void mas_projection_set_area_f(mas_projection *projection, size_t area, double f)
{
    const mas_case *model = projection->model;
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        const double *shares =
            &projection->work->shares[season * model->fleet_count * step->places];
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            for (size_t place = area; place < step->places; place += model->area_count) {
                step->f[fleet * step->places + place] = f * shares[fleet * step->places + place];
            }
            if (mas_gear_works_in(&model->fleets[fleet], area)) {
                step->target_catch[fleet] = NAN;
            }
        }
    }
}

void mas_projection_set_f(mas_projection *projection, double f)
{
    for (size_t area = 0; area < projection->model->area_count; area++) {
        mas_projection_set_area_f(projection, area, f);
    }
}

void mas_projection_set_fleet_f(mas_projection *projection, size_t fleet, double f)
{
    size_t seasons = projection->model->season_count;
    for (size_t season = 0; season < seasons; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        step->target_catch[fleet] = NAN;
        for (size_t place = 0; place < step->places; place++) {
            step->f[fleet * step->places + place] =
                f * projection->work->f_shares[fleet * seasons + season];
        }
    }
}

void mas_projection_set_effort(mas_projection *projection, size_t fleet, double multiplier)
{
    for (size_t season = 0; season < projection->model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        step->target_catch[fleet] = NAN;
        for (size_t place = 0; place < step->places; place++) {
            step->f[fleet * step->places + place] =
                multiplier * mas_effective_f(last_step(projection, season), fleet, place);
        }
    }
}

void mas_projection_set_catch(mas_projection *projection, size_t fleet, double amount)
{
    size_t seasons = projection->model->season_count;
    for (size_t season = 0; season < seasons; season++) {
        mas_prepared_step(projection, season)->target_catch[fleet] =
            amount * projection->work->catch_shares[fleet * seasons + season];
    }
}

void mas_projection_scale(mas_projection *projection, size_t fleet, double factor)
{
    for (size_t season = 0; season < projection->model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        step->target_catch[fleet] *= factor;
        for (size_t place = 0; place < step->places; place++) {
            step->f[fleet * step->places + place] *= factor;
        }
    }
}

/* Keeps the F that is set as the pattern to scale. Returns its largest yearly sum in a place. */
static double keep_pattern(mas_projection *projection)
{
    const mas_case *model = projection->model;
    size_t places = projection->run->steps->places;
    double largest = 0.0;
    for (size_t place = 0; place < places; place++) {
        double total = 0.0;
        for (size_t i = 0; i < model->season_count * model->fleet_count; i++) {
            size_t fleet = i % model->fleet_count;
            const mas_step *step = mas_prepared_step(projection, i / model->fleet_count);
            bool works = mas_gear_works_in(&model->fleets[fleet], place % model->area_count);
            double f = works ? step->f[fleet * places + place] : 0.0;
            projection->work->pattern[i * places + place] = f;
            total += f;
        }
        largest = fmax(largest, total);
    }
    return largest;
}

typedef struct {
    mas_projection *projection;
    double wanted, caught;
    double largest_f; /* of the pattern */
    mas_status status;
    mas_messages *messages;
} catch_search;

static void set_largest_f(const catch_search *search, double f)
{
    mas_projection *projection = search->projection;
    size_t count = projection->model->fleet_count * projection->run->steps->places;
    for (size_t season = 0; season < projection->model->season_count; season++) {
        mas_step *step = mas_prepared_step(projection, season);
        for (size_t i = 0; i < count; i++) {
            step->f[i] = f * (projection->work->pattern[season * count + i] / search->largest_f);
        }
    }
}

/* 0 when the catch is taken below max_f, or falls short at max_f. */
static void catch_residual(void *context, const double *f, double *residual)
{
    catch_search *search = context;
    set_largest_f(search, *f);
    search->status = mas_projection_try(search->projection, &search->caught, search->messages);
    *residual =
        log(fmax(search->caught / search->wanted, *f / search->projection->model->removal.max_f));
}

mas_status mas_projection_set_total_catch(mas_projection *projection, double biomass,
                                          double *shortfall, mas_messages *messages)
{
    const mas_case *model = projection->model;
    const double rounding = 1e-11;
    catch_search search = {projection, biomass, 0.0, keep_pattern(projection), MAS_OK, messages};
    *shortfall = biomass;
    if (search.largest_f == 0.0) {
        mas_projection_set_f(projection, 1.0);
        search.largest_f = keep_pattern(projection);
    }
    if (biomass == 0.0 || search.largest_f == 0.0) {
        mas_projection_set_f(projection, 0.0);
        return MAS_OK;
    }
    mas_newton *newton = &projection->work->newton;
    newton->unknowns[0] = fmin(search.largest_f, model->removal.max_f);
    if (!mas_newton_solve(newton, 1, catch_residual, &search) && search.status == MAS_OK) {
        return mas_fail(messages, MAS_NOT_CONVERGED,
                        "%s: no F was found for a catch of %g in year %d; last distance %g",
                        model->source, biomass, model->years.first + (int)projection->year,
                        newton->distance);
    }
    *shortfall = biomass - search.caught > rounding * biomass ? biomass - search.caught : 0.0;
    return search.status;
}
