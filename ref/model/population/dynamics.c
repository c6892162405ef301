/* The model through time (SDD App. 3). */
#include <math.h>
#include <string.h>

#include "model/population/population.h"

static void set_fishing(mas_step *step)
{
    const mas_case *model = step->model;
    mas_cell at = mas_step_origin(step);
    step->pulse_time = mas_value(&model->removal.season_fraction, &at);
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        step->target_catch[fleet] = mas_value(&model->fleets[fleet].given_catch, &at);
        for (mas_cell in = at; in.population < model->population_count; in.population++) {
            for (in.area = 0; in.area < model->area_count; in.area++) {
                step->f[fleet * step->places + mas_place_index(model, &in)] =
                    mas_value(&model->fleets[fleet].f, &in);
            }
        }
    }
}

mas_status mas_run_prepare_year(mas_run *run, size_t year, mas_messages *messages)
{
    for (size_t season = 0; season < run->model->season_count; season++) {
        mas_step *step = mas_run_step(run, year, season);
        const mas_step *before = year == 0 ? NULL : mas_run_step(run, year - 1, season);
        mas_status status = mas_step_schedule(
            step, year, before == NULL ? &run->initial->steps[season] : before, messages);
        if (status != MAS_OK) {
            return status;
        }
        mas_plus_group_carry(run, year, step);
        set_fishing(step);
        mas_step_deviate(step, before);
    }
    return MAS_OK;
}

/* Adds to `entry` the recruits that the spawners of `parents` leave by the curves of `step`. */
static void add_offspring(const mas_run *run, size_t population, const mas_step *parents,
                          const mas_step *step, mas_step *entry)
{
    mas_step_produce(step, population, parents->spawning_output,
                     &run->unfished->unfished_output[step->season * step->places],
                     run->work->production);
    mas_step_settle(step, population, run->work->production, entry->recruits);
}

/* Recruits older than 0 were spawned that many years ago, in any season. */
static void add_lagged_offspring(const mas_run *run, size_t population, mas_step *entry)
{
    size_t lag = (size_t)run->model->ages.first;
    for (size_t season = 0; season < run->model->season_count; season++) {
        const mas_step *parents = entry->year < lag ? &run->initial->steps[season]
                                                    : mas_run_step(run, entry->year - lag, season);
        add_offspring(run, population, parents, mas_run_step(run, entry->year, season), entry);
    }
}

static void add_given_recruits(size_t population, mas_step *step)
{
    const mas_case *model = step->model;
    mas_cell at = {.population = population};
    do {
        step->recruits[mas_group_index(model, &at)] =
            mas_value(&model->populations[population].initial.numbers, &at);
    } while (mas_next_cell(model, MAS_BY_AREA | MAS_BY_SEX, &at));
}

/* The first year's recruits may be the initial equilibrium's (EXT 5). */
static void add_equilibrium_recruits(const mas_run *run, size_t population, mas_step *step)
{
    size_t groups = run->model->area_count * run->model->sex_count;
    for (size_t group = population * groups; group < (population + 1) * groups; group++) {
        step->recruits[group] = run->initial->steps[step->season].recruits[group];
    }
}

/* Sets the step's recruits and puts them into its first age. Returns whether that changed by more
 * than rounding. */
static bool recruit(const mas_run *run, mas_step *step)
{
    const mas_case *model = run->model;
    const double rounding = 1e-14;
    memset(step->recruits, 0, step->groups * sizeof *step->recruits);
    for (size_t population = 0; population < model->population_count; population++) {
        const mas_initial *initial = &model->populations[population].initial;
        if (step->year == 0 && initial->first_recruits == MAS_FIRST_AS_EQUILIBRIUM) {
            add_equilibrium_recruits(run, population, step);
        } else if (step->year == 0 && initial->numbers.given) {
            if (step->season == 0) {
                add_given_recruits(population, step);
            }
        } else if (model->ages.first == 0) {
            add_offspring(run, population, mas_age_zero_parents(run, step), step, step);
        } else if (step->season == 0) {
            add_lagged_offspring(run, population, step);
        }
    }
    bool changed = false;
    for (size_t group = 0; group < step->groups; group++) {
        double *first_age = &step->numbers[group * model->age_count];
        double numbers = run->work->young[group] + step->recruits[group];
        changed = changed || fabs(numbers - *first_age) > rounding * numbers;
        *first_age = numbers;
    }
    return changed;
}

static void crowd(mas_step *step)
{
    for (size_t population = 0; population < step->model->population_count; population++) {
        mas_step_crowd(step, population);
    }
}

static mas_status fish_and_spawn(const mas_run *run, mas_step *step, mas_messages *messages)
{
    mas_status status = mas_step_fish(step, &run->work->newton, messages);
    for (size_t population = 0; population < run->model->population_count; population++) {
        mas_step_spawn(step, population, mas_age_zero_in_year(run, step->year, population));
    }
    return status;
}

static bool has_given_catch(const mas_step *step)
{
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        if (step->target_catch[fleet] > 0.0) {
            return true;
        }
    }
    return false;
}

/* Age 0 comes from this step's spawners. A given catch includes those recruits, and so changes the
 * mortality before spawning: then the two are repeated until they agree. */
static mas_status spawn_and_recruit(const mas_run *run, mas_step *step, mas_messages *messages)
{
    const int most_rounds = 1000;
    for (int round = 0; round < most_rounds; round++) {
        mas_status status = fish_and_spawn(run, step, messages);
        if (status != MAS_OK || !recruit(run, step) || !has_given_catch(step)) {
            return status;
        }
    }
    return mas_fail(messages, MAS_NOT_CONVERGED,
                    "%s: the catch and the age-0 recruits of year %d did not settle in %d rounds",
                    run->model->source, run->model->years.first + (int)step->year, most_rounds);
}

/* Values that are each valid can still overflow together, as a deviation of 1000 does. */
static mas_status check_finite(const mas_step *step, mas_messages *messages)
{
    const mas_case *model = step->model;
    for (size_t group = 0; group < step->groups; group++) {
        if (!isfinite(step->recruits[group] + step->spawning_biomass[group])) {
            size_t place = group / model->sex_count;
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: populations.%s: recruits are %g and spawning biomass is %g (area "
                            "%s, year %d); expected parameters that keep them finite",
                            model->source, model->populations[place / model->area_count].name,
                            step->recruits[group], step->spawning_biomass[group],
                            model->areas[place % model->area_count],
                            model->years.first + (int)step->year);
        }
    }
    return mas_check_crowding(step, messages);
}

/* One season: recruit, die and spawn, be caught and counted, then move and age. Recruits of age 0
 * come after the spawning that makes them. */
static mas_status take_step(const mas_run *run, mas_step *step, mas_messages *messages)
{
    const mas_case *model = run->model;
    mas_status status = MAS_OK;
    for (size_t group = 0; group < step->groups; group++) {
        run->work->young[group] = step->season == 0 ? 0.0 : step->numbers[group * model->age_count];
    }
    if (model->ages.first == 0) {
        crowd(step);
        status = spawn_and_recruit(run, step, messages);
    } else {
        recruit(run, step);
        crowd(step);
        status = fish_and_spawn(run, step, messages);
    }
    if (status != MAS_OK) {
        return status;
    }
    mas_step_observe(step);
    mas_step_pass_on(step, step + 1);
    mas_deviate_survival(step, step + 1);
    return check_finite(step, messages);
}

mas_status mas_run_take_year(mas_run *run, size_t year, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t season = 0; season < run->model->season_count && status == MAS_OK; season++) {
        status = take_step(run, mas_run_step(run, year, season), messages);
    }
    return status;
}

static void warn_of_shortfall(const mas_run *run, size_t fleet, mas_messages *messages)
{
    const mas_case *model = run->model;
    const mas_step *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < model->year_count * model->season_count; i++) {
        if (run->steps[i].shortfall[fleet] > 0.0 && count++ == 0) {
            first = &run->steps[i];
        }
    }
    if (first != NULL) {
        mas_warn(messages,
                 "%s: fleets.%s.catch: could not be taken in full in %zu step%s, first in year %d "
                 "(%g short of %g); see catch_shortfall",
                 model->source, model->fleets[fleet].name, count, count == 1 ? "" : "s",
                 model->years.first + (int)first->year, first->shortfall[fleet],
                 first->target_catch[fleet]);
    }
}

/* The year after the last needs weights, to close the ledger. It has the last year's parameters. */
mas_status mas_run_finish(mas_run *run, mas_messages *messages)
{
    const mas_case *model = run->model;
    size_t last = model->year_count - 1;
    mas_step *after = mas_run_step(run, last + 1, 0);
    mas_status status = mas_step_schedule(after, last, mas_run_step(run, last, 0), messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_plus_group_carry(run, last + 1, after);
    crowd(after);
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        warn_of_shortfall(run, fleet, messages);
    }
    return mas_check_crowding(after, messages);
}

static mas_status take_years(mas_run *run, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t year = 0; year < run->model->year_count && status == MAS_OK; year++) {
        status = mas_run_prepare_year(run, year, messages);
        if (status == MAS_OK) {
            status = mas_run_take_year(run, year, messages);
        }
    }
    return status == MAS_OK ? mas_run_finish(run, messages) : status;
}

mas_status mas_run_all(mas_run *run, mas_messages *messages)
{
    mas_status status = mas_run_start(run, messages);
    return status == MAS_OK ? take_years(run, messages) : status;
}

mas_status mas_run_again(mas_run *run, mas_messages *messages)
{
    mas_cell at = {0};
    do {
        mas_set_first_numbers(run, at);
    } while (mas_next_cell(run->model, MAS_EACH_GROUP, &at));
    return take_years(run, messages);
}
