/* The memory of steps, equilibria and runs, all taken before anything is computed. */
#include <stdlib.h>

#include "masref/work.h"
#include "model/population/population.h"

/* Matrices are kept once for all sexes or ages, unless some population's differ by them. */
static mas_cell movement_stride(const mas_case *model)
{
    bool by_sex = false;
    bool by_age = false;
    for (size_t population = 0; population < model->population_count; population++) {
        const mas_parameter *movement = mas_movement_of(&model->populations[population]);
        by_sex = by_sex || mas_varies(movement, MAS_SEX);
        by_age = by_age || mas_varies(movement, MAS_AGE);
    }
    size_t matrix = model->area_count * model->area_count;
    size_t per_sex = matrix * (by_age ? model->age_count : 1);
    return (mas_cell){.age = by_age ? matrix : 0,
                      .sex = by_sex ? per_sex : 0,
                      .population = per_sex * (by_sex ? model->sex_count : 1)};
}

static bool any_crowding(const mas_case *model)
{
    for (size_t population = 0; population < model->population_count; population++) {
        if (mas_in_use(&model->populations[population].weight.density_dependence)) {
            return true;
        }
    }
    return false;
}

static bool any_movement_rates(const mas_case *model)
{
    for (size_t population = 0; population < model->population_count; population++) {
        if (model->populations[population].movement_rates.given) {
            return true;
        }
    }
    return false;
}

/* An array that is listed here is copied from year to year, and averaged over years. */
static void allocate_schedules(mas_step *step, mas_pool *pool)
{
    const mas_case *model = step->model;
    size_t discards = mas_has_discards(model) ? model->fleet_count * step->cells : 0;
    const struct {
        double **values;
        size_t length;
    } arrays[] = {{&step->natural_mortality, step->cells},
                  {&step->maturity, step->cells},
                  {&step->selectivity, mas_gear_count(model) * step->cells},
                  {&step->retention, discards},
                  {&step->discard_mortality, discards},
                  {&step->catchability, model->survey_count * step->places},
                  {&step->elapsed, step->uses * step->places},
                  {&step->length, step->uses * step->cells},
                  {&step->uncrowded_weight, step->uses * step->cells},
                  {&step->movement, model->population_count * step->movement_stride.population},
                  {&step->distribution, step->places * model->area_count}};
    const size_t count = sizeof arrays / sizeof *arrays;
    for (size_t i = 0; i < count; i++) {
        step->schedules_length += arrays[i].length;
    }
    double *next = step->schedules = mas_pool_doubles(pool, step->schedules_length);
    for (size_t i = 0; i < count && next != NULL; i++) {
        *arrays[i].values = arrays[i].length > 0 ? next : NULL;
        next += arrays[i].length;
    }
    step->curve = mas_pool_take(pool, step->places, sizeof *step->curve);
}

static void allocate_step(mas_step *step, mas_pool *pool)
{
    const mas_case *model = step->model;
    size_t gears = mas_gear_count(model);
    size_t fleets = model->fleet_count;
    allocate_schedules(step, pool);

    step->f = mas_pool_doubles(pool, fleets * step->places);
    step->target_catch = mas_pool_doubles(pool, fleets);
    step->pulse = mas_pool_doubles(pool, fleets);
    step->deviation = mas_pool_doubles(pool, step->places);
    step->multiplier = mas_pool_doubles(pool, step->places);

    step->z = mas_pool_doubles(pool, step->cells);
    step->pulsed = mas_pool_doubles(pool, step->cells);
    step->pulse_exposure = mas_pool_doubles(pool, step->cells);
    step->exposure = mas_pool_doubles(pool, step->cells);
    step->survival = mas_pool_doubles(pool, step->cells);
    step->spawning_survival = mas_pool_doubles(pool, step->cells);
    if (any_movement_rates(model)) {
        size_t areas = model->area_count;
        step->reaching = mas_pool_doubles(pool, (MAS_AT_USE + step->uses) * step->cells * areas);
        step->exponent = mas_pool_doubles(pool, 2 * (2 * areas) * (2 * areas));
    }

    step->numbers = mas_pool_doubles(pool, step->cells);
    step->recruits = mas_pool_doubles(pool, step->groups);
    step->weight = any_crowding(model) ? mas_pool_doubles(pool, step->uses * step->cells)
                                       : step->uncrowded_weight;
    step->spawning_biomass = mas_pool_doubles(pool, step->groups);
    step->eggs = mas_pool_doubles(pool, step->places);
    step->spawning_output = mas_pool_doubles(pool, step->places);
    step->survivors = mas_pool_doubles(pool, step->cells);
    step->gear_numbers = mas_pool_doubles(pool, gears * step->cells);
    step->gear_biomass = mas_pool_doubles(pool, gears * step->cells);
    step->shortfall = mas_pool_doubles(pool, fleets);
}

static mas_step shape_of_step(const mas_case *model)
{
    size_t places = model->population_count * model->area_count;
    return (mas_step){.model = model,
                      .places = places,
                      .groups = places * model->sex_count,
                      .cells = places * model->sex_count * model->age_count,
                      .uses = MAS_USE_GEAR + mas_gear_count(model),
                      .varying = mas_varying_schedules(model),
                      .movement_stride = movement_stride(model),
                      .moves_early = mas_any_moves_early(model)};
}

double mas_run_bytes(const mas_case *model)
{
    mas_pool tally = {.failed = true}; /* it counts what is asked of it, and gives nothing */
    mas_step step = shape_of_step(model);
    allocate_step(&step, &tally);
    double seasons = (double)model->season_count;
    double equilibria = model->equilibrium.method == MAS_METHOD_ITERATE ? 4.0 : 2.0;
    double steps = ((double)model->year_count + equilibria) * seasons + 1.0;
    double plus_curves =
        (double)step.uses * (double)step.groups * (double)mas_plus_age_count(model);
    return steps * (tally.asked + (double)sizeof step) +
           equilibria * seasons * plus_curves * (double)sizeof(double);
}

mas_step *mas_steps_allocate(const mas_case *model, size_t count, mas_pool *pool)
{
    mas_step shape = shape_of_step(model);
    mas_step *steps = mas_pool_take(pool, count, sizeof *steps);
    for (size_t i = 0; i < count && !pool->failed; i++) {
        steps[i] = shape;
        steps[i].season = i % model->season_count;
        allocate_step(&steps[i], pool);
    }
    return pool->failed ? NULL : steps;
}

mas_equilibrium *mas_equilibrium_allocate(const mas_case *model, mas_pool *pool)
{
    size_t seasons = model->season_count;
    size_t areas = model->area_count;
    size_t sources = seasons * areas;
    mas_equilibrium *equilibrium = mas_pool_take(pool, 1, sizeof *equilibrium);
    struct mas_equilibrium_work *work = mas_pool_take(pool, 1, sizeof *work);
    mas_step *steps = mas_steps_allocate(model, seasons, pool);
    if (steps == NULL) {
        return NULL;
    }
    *equilibrium = (mas_equilibrium){.model = model, .steps = steps, .work = work};
    for (size_t season = 0; season < seasons; season++) {
        steps[season].steady = true;
    }
    equilibrium->unfished_output = mas_pool_doubles(pool, seasons * steps->places);
    equilibrium->production = mas_pool_doubles(pool, seasons * steps->places);
    work->plus_curves = mas_pool_doubles(pool, mas_plus_curve_count(steps));
    work->plus_factors = mas_pool_doubles(pool, steps->groups * areas);
    work->plus_order = mas_pool_take(pool, steps->groups, sizeof *work->plus_order);
    work->cohort = mas_pool_doubles(pool, areas);
    work->cohort_survivors = mas_pool_doubles(pool, areas);
    work->renewed = mas_pool_doubles(pool, seasons * steps->places);
    work->last_biomass = mas_pool_doubles(pool, seasons * steps->groups);
    work->sources = mas_pool_take(pool, sources, sizeof *work->sources);
    work->paths = mas_pool_doubles(pool, sources * sources);
    work->paths_through = mas_pool_doubles(pool, sources * sources);
    mas_newton_allocate(&work->newton, sources, pool);
    return pool->failed ? NULL : equilibrium;
}

static void allocate_run(mas_run *run)
{
    const mas_case *model = run->model;
    mas_pool *pool = &run->pool;
    run->unfished = run->exact_unfished = mas_equilibrium_allocate(model, pool);
    run->initial = run->exact_initial = mas_equilibrium_allocate(model, pool);
    if (model->equilibrium.method == MAS_METHOD_ITERATE) {
        run->unfished = mas_equilibrium_allocate(model, pool);
        run->initial = mas_equilibrium_allocate(model, pool);
    }
    run->steps = mas_steps_allocate(model, model->year_count * model->season_count + 1, pool);
    run->work = mas_pool_take(pool, 1, sizeof *run->work);
    if (pool->failed) {
        return;
    }
    mas_run_step(run, model->year_count, 0)->steady = true;
    run->initial->is_initial = run->exact_initial->is_initial = true;
    run->work->production = mas_pool_doubles(pool, run->steps->places);
    run->work->young = mas_pool_doubles(pool, run->steps->groups);
    run->work->fleets = mas_pool_take(pool, model->fleet_count, sizeof *run->work->fleets);
    mas_newton_allocate(&run->work->newton, model->fleet_count, pool);
}

mas_status mas_run_create(const mas_case *model, mas_run **run, mas_messages *messages)
{
    *run = NULL;
    const char *problem = "missing; a run needs it, and only reference points do not";
    if (!model->years.given) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: years: %s", model->source, problem);
    }
    for (size_t i = 0; i < model->population_count; i++) {
        if (model->populations[i].recruitment.model == MAS_RECRUITMENT_NONE) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: populations.%s.recruitment: %s",
                            model->source, model->populations[i].name, problem);
        }
    }
    *run = calloc(1, sizeof **run);
    if (*run == NULL) {
        return mas_out_of_memory(messages);
    }
    (*run)->model = model;
    allocate_run(*run);
    if ((*run)->pool.failed) {
        mas_run_free(*run);
        *run = NULL;
        return mas_out_of_memory(messages);
    }
    return MAS_OK;
}

void mas_run_free(mas_run *run)
{
    if (run != NULL) {
        mas_pool_free(&run->pool);
        free(run);
    }
}
