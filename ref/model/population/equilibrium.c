/* The exact equilibrium: the recruitment that, followed through the ages, reproduces itself. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "model/population/population.h"

/* One population's sources: the areas and seasons that produce recruits. */
typedef struct {
    mas_equilibrium *equilibrium;
    size_t population;
    size_t *index; /* into `production` */
    size_t count;
} sources;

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

/* What the present spawners would produce, by season and place. */
void mas_equilibrium_produce(const mas_equilibrium *equilibrium, size_t population,
                             double *production)
{
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        const mas_step *step = &equilibrium->steps[season];
        size_t first = season * step->places;
        mas_step_produce(step, population, step->spawning_output,
                         &equilibrium->unfished_output[first], &production[first]);
    }
}

static double scale_of(const mas_equilibrium *equilibrium, size_t index)
{
    size_t places = equilibrium->steps->places;
    return mas_recruitment_scale(&equilibrium->steps[index / places].curve[index % places]);
}

/* Lists a population's sources, and sets its production to the scale of each. */
static sources start_at_scale(mas_equilibrium *equilibrium, size_t population)
{
    const mas_case *model = equilibrium->model;
    sources found = {equilibrium, population, equilibrium->work->sources, 0};
    for (size_t season = 0; season < model->season_count; season++) {
        for (mas_cell at = {.population = population}; at.area < model->area_count; at.area++) {
            size_t index = season * equilibrium->steps->places + mas_place_index(model, &at);
            equilibrium->production[index] = scale_of(equilibrium, index);
            if (equilibrium->production[index] > 0.0) {
                found.index[found.count++] = index;
            }
        }
    }
    return found;
}

/* One generation: from `production` to the production of those recruits. */
static const double *renew(const sources *from)
{
    mas_equilibrium_follow(from->equilibrium, from->population);
    mas_equilibrium_produce(from->equilibrium, from->population, from->equilibrium->work->renewed);
    return from->equilibrium->work->renewed;
}

static void renewal_residuals(void *context, const double *production, double *residual)
{
    const sources *from = context;
    for (size_t i = 0; i < from->count; i++) {
        from->equilibrium->production[from->index[i]] = production[i];
    }
    const double *renewed = renew(from);
    for (size_t i = 0; i < from->count; i++) {
        residual[i] =
            log(production[i] / fmax(renewed[from->index[i]], DBL_EPSILON * production[i]));
    }
}

/* Turns offspring[i][j], the recruits at i for each one at j, into the descendants of all
 * generations: the sum of the matrix's powers, by the Floyd-Warshall recursion. It is infinite
 * where a line of descent can pass through sources that more than replace themselves. */
static void sum_over_generations(double *offspring, double *through, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        double loop = offspring[k * count + k];
        double all_loops = loop <= 1.0 ? 1.0 / (1.0 - loop) : INFINITY;
        for (size_t i = 0; i < count; i++) {
            for (size_t j = 0; j < count; j++) {
                double out = offspring[i * count + k];
                double in = offspring[k * count + j];
                through[i * count + j] = out > 0.0 && in > 0.0 ? out * all_loops * in : 0.0;
            }
        }
        for (size_t entry = 0; entry < count * count; entry++) {
            offspring[entry] += through[entry];
        }
    }
}

/* Keeps the sources that a nearly empty stock would replenish, and leaves all production at 0. */
static void drop_collapsed(sources *from)
{
    double *production = from->equilibrium->production;
    double *descendants = from->equilibrium->work->paths;
    size_t count = from->count;
    for (size_t j = 0; j < count; j++) {
        production[from->index[j]] = 0.0;
    }
    for (size_t j = 0; j < count; j++) {
        double few = 1e-100 * scale_of(from->equilibrium, from->index[j]);
        production[from->index[j]] = few;
        const double *renewed = renew(from);
        production[from->index[j]] = 0.0;
        for (size_t i = 0; i < count; i++) {
            descendants[i * count + j] = renewed[from->index[i]] / few;
        }
    }
    sum_over_generations(descendants, from->equilibrium->work->paths_through, count);
    from->count = 0;
    for (size_t i = 0; i < count; i++) {
        bool replenished = false;
        for (size_t j = 0; j < count; j++) {
            replenished = replenished || isinf(descendants[i * count + j]);
        }
        if (replenished) {
            from->index[from->count++] = from->index[i];
        }
    }
}

/* Whether the production at which the sources start is an equilibrium already, as R0 is without
 * fishing. At steepness 0.2 every smaller one would be too. */
static bool renews_itself(const sources *from)
{
    const double *renewed = renew(from);
    for (size_t i = 0; i < from->count; i++) {
        double production = from->equilibrium->production[from->index[i]];
        if (!(fabs(renewed[from->index[i]] - production) <= 4.0 * DBL_EPSILON * production)) {
            return false;
        }
    }
    return true;
}

static mas_status solve_population(mas_equilibrium *equilibrium, size_t population,
                                   mas_messages *messages)
{
    mas_newton *newton = &equilibrium->work->newton;
    sources from = start_at_scale(equilibrium, population);
    if (renews_itself(&from)) {
        return MAS_OK;
    }
    drop_collapsed(&from);
    for (size_t i = 0; i < from.count; i++) {
        newton->unknowns[i] = scale_of(equilibrium, from.index[i]);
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

mas_status mas_equilibrium_find_persisting(mas_equilibrium *equilibrium, mas_messages *messages)
{
    mas_status status = mas_equilibrium_prepare(equilibrium, messages);
    for (size_t population = 0;
         population < equilibrium->model->population_count && status == MAS_OK; population++) {
        sources from = start_at_scale(equilibrium, population);
        drop_collapsed(&from);
        for (size_t i = 0; i < from.count; i++) {
            equilibrium->production[from.index[i]] = scale_of(equilibrium, from.index[i]);
        }
        mas_equilibrium_follow(equilibrium, population);
    }
    return status;
}

static mas_status solve(mas_equilibrium *equilibrium, bool unfished, mas_messages *messages)
{
    const mas_case *model = equilibrium->model;
    mas_status status = mas_equilibrium_prepare(equilibrium, messages);
    for (size_t population = 0; population < model->population_count && status == MAS_OK;
         population++) {
        if (unfished && model->populations[population].recruitment.r0.given) {
            start_at_scale(equilibrium, population);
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

/* What SDD App. 2 converges to. */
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

/* What SDD App. 1 converges to. */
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

bool mas_equilibrium_collapsed(const mas_equilibrium *equilibrium, size_t population)
{
    const mas_case *model = equilibrium->model;
    mas_cell at = {.population = population};
    do {
        size_t index = at.season * equilibrium->steps->places + mas_place_index(model, &at);
        if (equilibrium->production[index] > 0.0) {
            return false;
        }
    } while (mas_next_cell(model, MAS_BY_AREA | MAS_BY_SEASON, &at));
    return true;
}
