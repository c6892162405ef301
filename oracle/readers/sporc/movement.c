/* SPoRC's fish move as a year begins, by that year's matrix and their new age. Its numbers are
 * those after the move. */
#include "readers/sporc/sporc.h"

double mas_sporc_moving(const sporc_fit *fit, mas_cell at)
{
    if (fit->movement.value == NULL || (at.age == 0 && !fit->recruitment.moves) ||
        (at.year >= fit->years && !fit->moves_after_last_year)) {
        return at.area == at.fleet;
    }
    at.year = at.year < fit->years ? at.year : fit->years - 1;
    return mas_sporc_at(&fit->movement, at);
}

/* How far the numbers after the last year are from its survivors, at the ages below the plus group.
 */
static double misfit_after_last_year(const sporc_fit *fit)
{
    double misfit = 0.0;
    for (mas_cell at = {.year = fit->years}; at.area < fit->regions; at.area++) {
        for (at.age = 1; at.age + 1 < fit->ages; at.age++) {
            double fish = 0.0;
            for (mas_cell from = {.age = at.age - 1, .year = at.year - 1}; from.area < fit->regions;
                 from.area++) {
                fish += mas_sporc_at(&fit->numbers, from) * exp(-mas_sporc_at(&fit->z, from)) *
                        mas_sporc_moving(fit, mas_between(at, from.area, at.area));
            }
            misfit += fabs(fish - mas_sporc_at(&fit->numbers, at));
        }
    }
    return misfit;
}

/* A fixed matrix is used as it was given, even if its rows do not sum to 1. */
static void flag_lost_fish(const sporc_fit *fit)
{
    double worst = 1.0;
    mas_cell where = {0};
    mas_cell at = {0};
    do {
        double total = 0.0;
        for (size_t to = 0; to < fit->regions; to++) {
            total += mas_sporc_moving(fit, mas_between(at, at.area, to));
        }
        if (fabs(total - 1.0) > fabs(worst - 1.0)) {
            worst = total;
            where = at;
        }
    } while (mas_sporc_next(&fit->m, &at));
    if (fabs(worst - 1.0) > 1e-6) {
        mas_flag(
            fit->file->reading, MAS_CHECK_SURVIVAL, worst < 1.0 ? "fish_vanish" : "fish_appear",
            "fish %s when they move: the shares from region %zu sum to %.6g at age %d in year %d",
            worst < 1.0 ? "vanish" : "appear", where.area + 1, worst,
            fit->first_age + (int)where.age, fit->first_year + (int)where.year);
    }
}

void mas_sporc_examine_movement(sporc_fit *fit)
{
    flag_lost_fish(fit);
    if (fit->is_simulation) {
        double unmoved = misfit_after_last_year(fit);
        fit->moves_after_last_year = true;
        fit->moves_after_last_year = misfit_after_last_year(fit) < 0.01 * unmoved;
    }
}

/* `last` has the females of the year before, [region][age]. */
static double unfished_females(const sporc_fit *fit, const double *last, mas_cell at)
{
    if (at.year == 0 || at.age == 0) {
        return mas_sporc_at(&fit->numbers, at);
    }
    double fish = 0.0;
    for (mas_cell from = {.year = at.year - 1}; from.area < fit->regions; from.area++) {
        for (from.age = at.age - 1; from.age < at.age + (at.age + 1 == fit->ages); from.age++) {
            fish += last[from.area * fit->ages + from.age] * exp(-mas_sporc_at(&fit->m, from)) *
                    mas_sporc_moving(fit, mas_between(at, from.area, at.area));
        }
    }
    return fish;
}

/* The same first year and recruits, without fishing. */
void mas_sporc_project_unfished(sporc_fit *fit)
{
    mas_pool *pool = &fit->file->reading->pool;
    const size_t cells = fit->regions * fit->ages;
    double *two_years = mas_pool_doubles(pool, 2 * cells);
    fit->unfished = mas_pool_doubles(pool, fit->regions * fit->years);
    if (pool->failed) {
        fit->file->status = mas_out_of_memory(fit->file->messages);
        return;
    }
    for (mas_cell at = {0}; at.year < fit->years; at.year++) {
        for (size_t cell = 0; cell < cells; cell++) {
            at.area = cell / fit->ages;
            at.age = cell % fit->ages;
            double fish = unfished_females(fit, &two_years[(at.year + 1) % 2 * cells], at);
            two_years[at.year % 2 * cells + cell] = fish;
            fit->unfished[sporc_place(fit, at)] +=
                (fit->sexes == 1 ? 0.5 : 1.0) * fish *
                exp(-fit->spawning_time * mas_sporc_at(&fit->m, at)) *
                mas_sporc_at(&fit->maturity, at) * mas_sporc_at(&fit->weight, at);
        }
    }
}
