/* The start of a run: both equilibria, and the numbers that the first year begins with. */
#include <math.h>
#include <string.h>

#include "masref/curves.h"
#include "model/population/population.h"

static mas_status solve_equilibria(mas_run *run, mas_messages *messages)
{
    mas_status status = mas_equilibrium_set_year(run->exact_unfished, 0, NULL, messages);
    if (status == MAS_OK) {
        status = mas_equilibrium_solve_unfished(run->exact_unfished, messages);
    }
    if (status == MAS_OK) {
        status = mas_equilibrium_set_year(run->exact_initial, 0, run->exact_unfished, messages);
    }
    /* A population that keeps R0 keeps this. */
    memcpy(run->exact_initial->production, run->exact_unfished->production,
           run->model->season_count * run->steps->places * sizeof(double));
    return status == MAS_OK ? mas_solve_initial_equilibrium(run, messages) : status;
}

/* The published rule stops when spawning biomass stops changing, which it can do long before the
 * equilibrium: late spawners have not yet felt the movement that starts at iterate 2. */
static void warn_of_false_convergence(const mas_run *run, const mas_equilibrium *iterated,
                                      const mas_equilibrium *exact, mas_messages *messages)
{
    const mas_case *model = run->model;
    const double allowed = 1e-4;
    double worst = allowed;
    mas_cell worst_at = {0};
    mas_cell at = {0};
    do {
        size_t group = mas_group_index(model, &at);
        double got = iterated->steps[at.season].spawning_biomass[group];
        double want = exact->steps[at.season].spawning_biomass[group];
        /* Iteration only approaches a collapsed stock's 0; that is judged against the unfished. */
        double size = want > 0.0 ? want : run->unfished->steps[at.season].spawning_biomass[group];
        if (fabs(got - want) > worst * size) {
            worst = fabs(got - want) / size;
            worst_at = at;
        }
    } while (mas_next_cell(model, MAS_EACH_GROUP | MAS_BY_SEASON, &at));
    if (worst > allowed) {
        mas_warn(messages,
                 "%s: false convergence: the %s equilibrium stopped at iterate %zu with spawning "
                 "biomass up to %.3g%% from the exact one (population %s, area %s, sex %s); "
                 "equilibrium.method \"solve\" avoids this",
                 model->source, iterated->is_initial ? "initial" : "unfished", iterated->iterations,
                 100.0 * worst, model->populations[worst_at.population].name,
                 model->areas[worst_at.area], model->sexes[worst_at.sex]);
    }
}

static mas_status iterate_equilibria(mas_run *run, mas_messages *messages)
{
    const mas_case *model = run->model;
    const double *production = run->exact_unfished->production;
    mas_status status = mas_equilibrium_set_year(run->unfished, 0, run->exact_unfished, messages);
    if (status == MAS_OK) {
        status = mas_equilibrium_iterate(run->unfished, production, true, messages);
    }
    if (status == MAS_OK) {
        status = mas_equilibrium_set_year(run->initial, 0, run->unfished, messages);
    }
    if (status != MAS_OK) {
        return status;
    }
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = &run->initial->steps[season];
        memcpy(step->f, run->exact_initial->steps[season].f,
               model->fleet_count * step->places * sizeof *step->f);
    }
    status = mas_equilibrium_iterate(run->initial, production, false, messages);
    if (status == MAS_OK) {
        warn_of_false_convergence(run, run->unfished, run->exact_unfished, messages);
        warn_of_false_convergence(run, run->initial, run->exact_initial, messages);
    }
    return status;
}

/* N = the initial equilibrium's or the given numbers, times exp(deviation - sigma^2 / 2), as in the
 * note "Initial population distribution" (INIT). The first age is the first year's recruitment,
 * which is still to come unless it is given. */
void mas_set_first_numbers(mas_run *run, mas_cell at)
{
    const mas_case *model = run->model;
    const mas_initial *initial = &model->populations[at.population].initial;
    bool corrected = initial->deviations.given && initial->bias_correction;
    run->steps->numbers[mas_cell_index(model, &at)] =
        initial->numbers.given ? mas_value(&initial->numbers, &at) : 0.0;
    for (at.age = 1; at.age < model->age_count; at.age++) {
        size_t cell = mas_cell_index(model, &at);
        double numbers = initial->numbers.given ? mas_value(&initial->numbers, &at)
                                                : run->initial->steps->numbers[cell];
        if (mas_in_use(&initial->deviations)) {
            numbers *= mas_lognormal_multiplier(mas_value(&initial->deviations, &at),
                                                corrected ? mas_value(&initial->sigma, &at) : 0.0);
        }
        run->steps->numbers[cell] = numbers;
    }
}

mas_status mas_run_start(mas_run *run, mas_messages *messages)
{
    const mas_case *model = run->model;
    mas_status status = solve_equilibria(run, messages);
    if (status == MAS_OK && model->equilibrium.method == MAS_METHOD_ITERATE) {
        status = iterate_equilibria(run, messages);
    }
    if (status != MAS_OK) {
        return status;
    }
    mas_cell at = {0};
    do {
        const mas_population *population = &model->populations[at.population];
        if (mas_equilibrium_collapsed(run->exact_initial, at.population) &&
            !population->initial.numbers.given) {
            mas_warn(messages,
                     "%s: populations.%s: collapsed: it cannot replace itself at the "
                     "initial F, and its equilibrium is 0",
                     model->source, population->name);
        }
        mas_set_first_numbers(run, at);
    } while (mas_next_cell(model, MAS_EACH_GROUP, &at));
    return MAS_OK;
}
