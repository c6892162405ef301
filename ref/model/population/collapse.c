/* Which sources of recruits collapse, so that their equilibrium is exactly 0.
 *
 * One area persists if a recruit in a nearly empty stock leaves more than one recruit, that is, if
 * SBPR(F) times the curve's slope at the origin is above 1. This is when SDD eq. 80 to 82 are
 * positive. With several areas or seasons that number is a matrix, because fish move:
 *
 *     A[i][j] = recruits produced at source i, a generation later, for each one produced at j.
 *
 * The descendants of all generations are A + A^2 + A^3 + ..., and source i persists if its row of
 * that sum has an infinite entry: it more than replaces itself, alone or in a cycle with others, or
 * it is fed by sources that do. The largest eigenvalue of A would tell only whether some source
 * persists, and one area can collapse while another lives. */
#include <math.h>

#include "model/population/population.h"

/* A stock at this share of its usual size feels no density dependence, even on a Shepherd curve
 * with a small exponent, and is still far from underflow. */
static const double nearly_empty = 1e-100;

/* Column j of A = renewed production / production, when only source j has a few recruits. Leaves
 * all production at 0. */
static void measure_offspring(const mas_sources *from, double *offspring)
{
    double *production = from->equilibrium->production;
    size_t count = from->count;
    for (size_t j = 0; j < count; j++) {
        production[from->index[j]] = 0.0;
    }
    for (size_t j = 0; j < count; j++) {
        double few = nearly_empty * mas_source_scale(from->equilibrium, from->index[j]);
        production[from->index[j]] = few;
        const double *renewed = mas_renew(from);
        production[from->index[j]] = 0.0;
        for (size_t i = 0; i < count; i++) {
            offspring[i * count + j] = renewed[from->index[i]] / few;
        }
    }
}

/* Turns A into A + A^2 + A^3 + ... by the Floyd-Warshall recursion. Each source k in turn adds the
 * lines of descent that pass through it, however often they return to it:
 *
 *     A[i][j] += A[i][k] * (1 + A[k][k] + A[k][k]^2 + ...) * A[k][j].
 *
 * The series is 1 / (1 - A[k][k]), or infinite. A line with a link of 0 adds nothing even then. */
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

/* Keeps the sources that persist, and leaves all production at 0. */
void mas_drop_collapsed(mas_sources *from)
{
    double *descendants = from->equilibrium->work->paths;
    size_t count = from->count;
    measure_offspring(from, descendants);
    sum_over_generations(descendants, from->equilibrium->work->paths_through, count);
    from->count = 0;
    for (size_t i = 0; i < count; i++) {
        bool persists = false;
        for (size_t j = 0; j < count; j++) {
            persists = persists || isinf(descendants[i * count + j]);
        }
        if (persists) {
            from->index[from->count++] = from->index[i];
        }
    }
}

mas_status mas_equilibrium_find_persisting(mas_equilibrium *equilibrium, mas_messages *messages)
{
    mas_status status = mas_equilibrium_prepare(equilibrium, messages);
    for (size_t population = 0;
         population < equilibrium->model->population_count && status == MAS_OK; population++) {
        mas_sources from = mas_start_at_scale(equilibrium, population);
        mas_drop_collapsed(&from);
        for (size_t i = 0; i < from.count; i++) {
            equilibrium->production[from.index[i]] = mas_source_scale(equilibrium, from.index[i]);
        }
        mas_equilibrium_follow(equilibrium, population);
    }
    return status;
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
