/* The exact equilibrium: the production of recruits R for which R = curve(spawning output of R).
 * cohort.c follows R through the ages, and collapse.c finds where R is 0. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "model/population/population.h"

mas_status mas_equilibrium_set_year(mas_equilibrium *equilibrium, size_t year,
                                    const mas_equilibrium *like, mas_messages *messages)
{
    const mas_case *model = equilibrium->model;
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = &equilibrium->steps[season];
        if (mas_step_schedule(step, year, like == NULL ? NULL : &like->steps[season], messages) !=
                MAS_OK ||
            mas_plus_curves(step, equilibrium->work->plus_curves, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        memset(step->f, 0, model->fleet_count * step->places * sizeof *step->f);
        for (size_t place = 0; place < step->places; place++) {
            step->multiplier[place] = 1.0;
        }
    }
    if (like != NULL) {
        memcpy(equilibrium->unfished_output, like->unfished_output,
               model->season_count * like->steps->places * sizeof *like->unfished_output);
    }
    return MAS_OK;
}

/* log(R / renewed R) for each source, which is 0 in equilibrium. The floor keeps it finite. */
static void renewal_residuals(void *context, const double *production, double *residual)
{
    const mas_sources *from = context;
    for (size_t i = 0; i < from->count; i++) {
        from->equilibrium->production[from->index[i]] = production[i];
    }
    const double *renewed = mas_renew(from);
    for (size_t i = 0; i < from->count; i++) {
        residual[i] =
            log(production[i] / fmax(renewed[from->index[i]], DBL_EPSILON * production[i]));
    }
}

/* Whether any source is renewed by fewer recruits than it has, beyond rounding. If none is, none
 * can collapse. That also settles steepness 0.2 without fishing, where every stock exactly replaces
 * itself and rounding alone would decide the search for collapse. */
static bool shrinks(const mas_sources *from)
{
    const double *renewed = mas_renew(from);
    for (size_t i = 0; i < from->count; i++) {
        double production = from->equilibrium->production[from->index[i]];
        if (renewed[from->index[i]] < (1.0 - 4.0 * DBL_EPSILON) * production) {
            return true;
        }
    }
    return false;
}

/* Newton's method solves R = renewed R, for the sources that do not collapse. */
static mas_status solve_population(mas_equilibrium *equilibrium, size_t population,
                                   mas_messages *messages)
{
    mas_newton *newton = &equilibrium->work->newton;
    mas_sources from = mas_start_at_scale(equilibrium, population);
    if (shrinks(&from)) {
        mas_drop_collapsed(&from);
    }
    for (size_t i = 0; i < from.count; i++) {
        newton->unknowns[i] = mas_source_scale(equilibrium, from.index[i]);
    }
    if (!mas_newton_solve(newton, from.count, renewal_residuals, &from)) {
        return mas_fail(
            messages, MAS_NOT_CONVERGED,
            "%s: populations.%s: no equilibrium recruitment was found; last distance %g",
            equilibrium->model->source, equilibrium->model->populations[population].name,
            newton->distance);
    }
    return MAS_OK;
}

static mas_status solve(mas_equilibrium *equilibrium, bool unfished, mas_messages *messages)
{
    const mas_case *model = equilibrium->model;
    mas_status status = mas_equilibrium_prepare(equilibrium, messages);
    for (size_t population = 0; population < model->population_count && status == MAS_OK;
         population++) {
        if (unfished && model->populations[population].recruitment.r0.given) {
            mas_start_at_scale(equilibrium, population);
            mas_equilibrium_follow(equilibrium, population);
        } else if (mas_keeps_r0(equilibrium, population)) {
            mas_equilibrium_follow(equilibrium, population);
        } else {
            status = solve_population(equilibrium, population, messages);
        }
    }
    for (size_t season = 0; season < model->season_count && status == MAS_OK; season++) {
        status = mas_check_crowding(&equilibrium->steps[season], messages);
    }
    return status;
}

/* The fished equilibrium, which is what SDD App. 2 converges to. */
mas_status mas_equilibrium_solve(mas_equilibrium *equilibrium, mas_messages *messages)
{
    return solve(equilibrium, false, messages);
}

/* Takes the present spawning output as S0, which a curve with a steepness needs above 0. */
mas_status mas_equilibrium_define_unfished(mas_equilibrium *equilibrium, mas_messages *messages)
{
    const mas_case *model = equilibrium->model;
    mas_cell at = {0};
    do {
        const mas_step *step = &equilibrium->steps[at.season];
        size_t place = mas_place_index(model, &at);
        size_t index = at.season * step->places + place;
        double output = mas_pooled_output(model, &at, step->spawning_output);
        equilibrium->unfished_output[index] = step->spawning_output[place];
        if (!isnan(step->curve[place].steepness) && equilibrium->production[index] > 0.0 &&
            !(output > 0.0 && isfinite(output))) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: populations.%s.recruitment.r0: area %s has an unfished spawning "
                            "output of %g; expected mature fish there, or an r0 of 0",
                            model->source, model->populations[at.population].name,
                            model->areas[at.area], output);
        }
    } while (mas_next_cell(model, MAS_EACH_PLACE | MAS_BY_SEASON, &at));
    return MAS_OK;
}

/* The unfished equilibrium, which is what SDD App. 1 converges to. Where a curve states R0, that is
 * the production, and nothing needs solving. */
mas_status mas_equilibrium_solve_unfished(mas_equilibrium *equilibrium, mas_messages *messages)
{
    mas_status status = solve(equilibrium, true, messages);
    return status == MAS_OK ? mas_equilibrium_define_unfished(equilibrium, messages) : status;
}

void mas_equilibrium_catch(mas_equilibrium *equilibrium)
{
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        for (size_t fleet = 0; fleet < equilibrium->model->fleet_count; fleet++) {
            mas_step_catch(&equilibrium->steps[season], fleet);
        }
    }
}
