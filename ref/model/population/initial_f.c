/* The initial equilibrium's F: as given, or solved from an equilibrium catch as in the note
 * "Initial population distribution" (INIT). */
#include <math.h>

#include "model/population/population.h"

typedef struct {
    mas_equilibrium *equilibrium;
    const size_t *fleets;
    size_t count;
    mas_messages *messages;
} unknown_fleets;

static double wanted_catch(const mas_gear *fleet)
{
    return fleet->initial_catch.given ? mas_value(&fleet->initial_catch, &(mas_cell){0}) : 0.0;
}

static void set_given_f(mas_equilibrium *equilibrium, size_t fleet)
{
    const mas_case *model = equilibrium->model;
    mas_cell at = {0};
    do {
        mas_step *step = &equilibrium->steps[at.season];
        step->f[fleet * step->places + mas_place_index(model, &at)] =
            mas_value(&model->fleets[fleet].initial_f, &at);
    } while (mas_next_cell(model, MAS_EACH_PLACE | MAS_BY_SEASON, &at));
}

/* The log of each fleet's equilibrium catch over the one wanted, at yearly rates `f`. */
static void catch_residuals(void *context, const double *f, double *residual)
{
    const unknown_fleets *unknown = context;
    mas_equilibrium *equilibrium = unknown->equilibrium;
    const mas_case *model = equilibrium->model;
    for (size_t i = 0; i < unknown->count; i++) {
        for (size_t season = 0; season < model->season_count; season++) {
            mas_step *step = &equilibrium->steps[season];
            for (size_t place = 0; place < step->places; place++) {
                step->f[unknown->fleets[i] * step->places + place] = f[i] * model->seasons[season];
            }
        }
    }
    bool solved = mas_equilibrium_solve(equilibrium, unknown->messages) == MAS_OK;
    for (size_t i = 0; i < unknown->count; i++) {
        double caught = 0.0;
        for (size_t season = 0; season < model->season_count && solved; season++) {
            caught += mas_step_catch(&equilibrium->steps[season], unknown->fleets[i]);
        }
        residual[i] = log(caught / wanted_catch(&model->fleets[unknown->fleets[i]]));
    }
}

static void start_from_little(mas_newton *newton, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        newton->unknowns[i] = 1e-8;
    }
}

/* Yield rises with F at the lower root. Newton's method, coming from below, reaches that one first;
 * should it ever overshoot, it starts again from half the F that it found. */
static bool solve_lower_root(mas_newton *newton, unknown_fleets *unknown)
{
    const int attempts = 8;
    start_from_little(newton, unknown->count);
    for (int attempt = 0; attempt < attempts; attempt++) {
        if (!mas_newton_solve(newton, unknown->count, catch_residuals, unknown)) {
            return false;
        }
        if (newton->rising) {
            return true;
        }
        for (size_t i = 0; i < unknown->count; i++) {
            newton->unknowns[i] *= 0.5;
        }
    }
    return false;
}

mas_status mas_solve_initial_equilibrium(mas_run *run, mas_messages *messages)
{
    const mas_case *model = run->model;
    unknown_fleets unknown = {run->exact_initial, run->work->fleets, 0, messages};
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        set_given_f(run->exact_initial, fleet);
        if (wanted_catch(&model->fleets[fleet]) > 0.0) {
            run->work->fleets[unknown.count++] = fleet;
        }
    }
    if (unknown.count == 0) {
        return mas_equilibrium_solve(run->exact_initial, messages);
    }
    if (solve_lower_root(&run->work->newton, &unknown)) {
        return MAS_OK;
    }
    /* The fleet that asks most of the unfished stock is named. Where the search ended, it may have
     * crowded out a modest one. */
    start_from_little(&run->work->newton, unknown.count);
    catch_residuals(&unknown, run->work->newton.unknowns, run->work->newton.residual);
    size_t shortest = 0;
    for (size_t i = 1; i < unknown.count; i++) {
        if (run->work->newton.residual[i] < run->work->newton.residual[shortest]) {
            shortest = i;
        }
    }
    const mas_gear *fleet = &model->fleets[unknown.fleets[shortest]];
    return mas_fail(messages, MAS_NOT_CONVERGED,
                    "%s: fleets.%s.initial_catch: %g is infeasible: no F gives that catch in "
                    "equilibrium%s; expected less than the maximum sustainable yield",
                    model->source, fleet->name, wanted_catch(fleet),
                    model->fleet_count > 1 ? " beside the other fleets" : "");
}
