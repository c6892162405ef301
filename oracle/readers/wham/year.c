#include "readers/wham/year.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

#include "audit/equations/flow.h"

struct wham_work {
    mas_pool *pool;
    struct wham_points **points;

    /* The latest fates, since many rows in turn ask for the same. */
    wham_fates fates;
    wham_setting setting;
    wham_span span;
    mas_cell at;
};

bool mas_wham_open_work(wham_fit *fit)
{
    mas_pool *pool = &fit->file->reading->pool;
    fit->work = mas_pool_take(pool, 1, sizeof *fit->work);
    if (fit->work != NULL) {
        fit->work->pool = pool;
        fit->work->points = mas_pool_take(pool, WHAM_FAULT_SETS * (fit->sizes.years + 1),
                                          sizeof(struct wham_points *));
        fit->work->setting.f_scale = NAN;
    }
    return !pool->failed;
}

struct wham_points **mas_wham_kept_points(const wham_fit *fit, wham_setting setting)
{
    return &fit->work->points[setting.year * WHAM_FAULT_SETS + setting.faults];
}

mas_pool *mas_wham_pool(const wham_fit *fit)
{
    return fit->work->pool;
}

/* Each region's rate to the next is lost. The second's takes the place of its rate to the first,
 * even where fish cannot move to the third. */
static double misplaced_rate(const wham_fit *fit, mas_cell at)
{
    if (at.area == 1 && at.fleet == 0 && fit->sizes.regions > 2) {
        return wham_at(&fit->can_move, at) == 0.0 ? 0.0 : exp(wham_entry(&fit->mu_base, at, 1));
    }
    return at.fleet == at.area + 1 ? 0.0 : mas_wham_movement(fit, at);
}

double mas_wham_mean_movement(const wham_fit *fit, const wham_years *years, unsigned faults,
                              mas_cell at)
{
    if (!(faults & WHAM_LOSES_RATES) || !fit->stocks[at.population].has_rates) {
        return mas_wham_mean(fit, years, mas_wham_movement, at);
    }
    size_t count = mas_wham_year_count(years, at);
    double last = wham_entry(&years->list, at, count - 1 + years->counted);
    return last >= 0.0 && last < (double)fit->sizes.years
               ? misplaced_rate(fit, wham_in_year(at, (size_t)last)) / (double)count
               : NAN;
}

/* A single year is a table of two entries, its count of 1 and itself. */
double mas_wham_setting_value(const wham_fit *fit, wham_setting setting, wham_mean what,
                              mas_cell at)
{
    static wham_input *const inputs[WHAM_MEANS] = {
        mas_wham_m,        mas_wham_extra_m,         mas_wham_movement,   mas_wham_f,
        mas_wham_maturity, mas_wham_spawning_weight, mas_wham_gear_weight};
    bool whole_table = what == WHAM_MEAN_M && (setting.faults & WHAM_AVERAGES_TABLE);
    if (setting.year == fit->sizes.years) {
        wham_years years = fit->statics[what];
        years.counted = years.counted && !whole_table;
        return what == WHAM_MEAN_MOVEMENT ? mas_wham_mean_movement(fit, &years, setting.faults, at)
                                          : mas_wham_mean(fit, &years, inputs[what], at);
    }
    at.year = what == WHAM_MEAN_L && (setting.faults & WHAM_SECOND_YEAR_L) ? 1 : setting.year;
    if (what == WHAM_MEAN_MOVEMENT && (setting.faults & WHAM_LOSES_RATES) &&
        fit->stocks[at.population].has_rates) {
        return misplaced_rate(fit, at);
    }
    return whole_table ? (mas_wham_m(fit, at) + mas_wham_m(fit, wham_in_year(at, 1))) / 2.0
                       : inputs[what](fit, at);
}

double mas_wham_setting_f(const wham_fit *fit, wham_setting setting, size_t age)
{
    double total = 0.0;
    for (mas_cell at = {.age = age}; at.fleet < fit->sizes.fleets; at.fleet++) {
        total += mas_wham_setting_value(fit, setting, WHAM_MEAN_F, at);
    }
    return total;
}

typedef double square[WHAM_MOST_REGIONS * WHAM_MOST_REGIONS];

/* Fills where a fish from each region is at the end of some time, and how long it is alive in each
 * on average. With shares it dies where it is and then makes the season's whole move; with rates
 * both follow from the exponential of (rates − Z − rates of leaving) × time. */
static void spread(const wham_fit *fit, wham_setting setting, mas_cell at, double time,
                   const double *z, square ends, square lives)
{
    size_t regions = fit->sizes.regions;
    bool has_rates = fit->stocks[at.population].has_rates;
    bool any_leaves = false;
    for (size_t from = 0; from < regions; from++) {
        double leaving = 0.0;
        for (size_t to = 0; to < regions; to++) {
            double move = regions == 1 ? 1.0
                                       : mas_wham_setting_value(fit, setting, WHAM_MEAN_MOVEMENT,
                                                                mas_between(at, from, to));
            leaving += move;
            ends[from * regions + to] = move * (has_rates ? time : exp(-z[from] * time));
            lives[from * regions + to] = from == to ? mean_decay(exact(z[from] * time)).value : 0.0;
        }
        ends[from * regions + from] -= has_rates ? (z[from] + leaving) * time : 0.0;
        any_leaves = any_leaves || leaving != 0.0;
    }
    for (size_t region = 0; has_rates && !any_leaves && region < regions; region++) {
        ends[region * regions + region] = exp(-z[region] * time);
    }
    if (has_rates && any_leaves &&
        !(mas_exponentiate(regions, ends, true, lives) &&
          mas_exponentiate(regions, ends, false, ends))) {
        fit->work->pool->failed = true;
    }
}

/* Takes the fish that are still alive through some time of the cell's season. */
static void pass_time(const wham_fit *fit, wham_setting setting, mas_cell at, double time,
                      wham_fates *fates)
{
    size_t regions = fit->sizes.regions;
    size_t fleets = fit->sizes.fleets;
    double m[WHAM_MOST_REGIONS];
    double z[WHAM_MOST_REGIONS];
    double f[WHAM_MOST_FLEETS];
    for (at.area = 0; at.area < regions; at.area++) {
        z[at.area] = m[at.area] = mas_wham_setting_value(fit, setting, WHAM_MEAN_M, at) +
                                  mas_wham_setting_value(fit, setting, WHAM_MEAN_L, at);
    }
    for (at.fleet = 0; at.fleet < fleets; at.fleet++) {
        f[at.fleet] = setting.f_scale * mas_wham_open_share(fit, at) *
                      mas_wham_setting_value(fit, setting, WHAM_MEAN_F, at);
        z[fit->gears[at.fleet].region] += f[at.fleet];
    }
    square ends;
    square lives;
    spread(fit, setting, at, time, z, ends, lives);
    for (size_t origin = 0; origin < regions; origin++) {
        double *share = fates->share[origin];
        double alive[WHAM_MOST_REGIONS] = {0};
        double lived[WHAM_MOST_REGIONS] = {0};
        for (size_t route = 0; route < regions * regions; route++) {
            alive[route % regions] += share[route / regions] * ends[route];
            lived[route % regions] += share[route / regions] * lives[route] * time;
        }
        for (size_t region = 0; region < regions; region++) {
            share[region] = alive[region];
            share[regions + fleets] += m[region] * lived[region];
        }
        for (size_t fleet = 0; fleet < fleets; fleet++) {
            share[regions + fleet] += f[fleet] * lived[fit->gears[fleet].region];
        }
    }
}

static double spawning_time(const wham_fit *fit, wham_setting setting, mas_cell at)
{
    at.area = fit->stocks[at.population].region;
    return setting.year == fit->sizes.years
               ? mas_wham_mean(fit, &fit->statics[WHAM_MEAN_SPAWNING_WEIGHT],
                               mas_wham_spawning_time, at)
               : mas_wham_spawning_time(fit, wham_in_year(at, setting.year));
}

const wham_fates *mas_wham_fates(const wham_fit *fit, wham_setting setting, wham_span span,
                                 mas_cell at)
{
    struct wham_work *work = fit->work;
    if (work->setting.year == setting.year && work->setting.faults == setting.faults &&
        work->setting.f_scale == setting.f_scale && work->span == span &&
        work->at.population == at.population && work->at.age == at.age &&
        work->at.season == at.season) {
        return &work->fates;
    }
    work->setting = setting;
    work->span = span;
    work->at = at;
    for (size_t region = 0; region < fit->sizes.regions; region++) {
        memset(work->fates.share[region], 0, sizeof work->fates.share[region]);
        work->fates.share[region][region] = 1.0;
    }
    size_t end = span == WHAM_THE_SEASON ? at.season + 1
                 : span == WHAM_THE_YEAR ? fit->sizes.seasons
                                         : fit->stocks[at.population].season;
    for (at.season = span == WHAM_THE_SEASON ? at.season : 0; at.season < end; at.season++) {
        pass_time(fit, setting, at, mas_wham_season_length(fit, at), &work->fates);
    }
    if (span == WHAM_UNTIL_SPAWNING) {
        pass_time(fit, setting, at, spawning_time(fit, setting, at), &work->fates);
    }
    return &work->fates;
}

/* The plus group N holds its entrants and its own survivors: N = entrants + N P. */
static void accumulate(size_t regions, const wham_fates *year, double *numbers)
{
    square system;
    size_t order[WHAM_MOST_REGIONS];
    for (size_t route = 0; route < regions * regions; route++) {
        size_t to = route / regions;
        size_t from = route % regions;
        system[route] = (from == to) - year->share[from][to];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(system, regions, regions);
    gsl_vector_view vector = gsl_vector_view_array(numbers, regions);
    gsl_permutation permutation = {regions, order};
    int sign = 0;
    mas_gsl_never_abort();
    if (gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign) != GSL_SUCCESS ||
        gsl_linalg_LU_svx(&matrix.matrix, &permutation, &vector.vector) != GSL_SUCCESS) {
        gsl_vector_set_all(&vector.vector, NAN);
    }
}

static double meeting(size_t regions, const double *numbers, const wham_fates *fates, size_t fate)
{
    double total = 0.0;
    for (size_t from = 0; from < regions; from++) {
        total += numbers[from] * fates->share[from][fate];
    }
    return total;
}

wham_life mas_wham_life(const wham_fit *fit, wham_setting setting, mas_cell at)
{
    size_t regions = fit->sizes.regions;
    size_t counted = at.area;
    wham_life life = {0};
    double numbers[WHAM_MOST_REGIONS] = {0};
    at = (mas_cell){at.population, .area = fit->stocks[at.population].region};
    numbers[at.area] = 1.0;
    for (; at.age < fit->sizes.ages; at.age++) {
        const wham_fates *year = mas_wham_fates(fit, setting, WHAM_THE_YEAR, at);
        if (at.age + 1 == fit->sizes.ages) {
            accumulate(regions, year, numbers);
        }
        life.numbers[at.age] = numbers[counted];
        for (at.fleet = 0; at.fleet < fit->sizes.fleets; at.fleet++) {
            life.yield[at.fleet] +=
                meeting(regions, numbers, year, regions + at.fleet) *
                mas_wham_setting_value(fit, setting, WHAM_MEAN_CATCH_WEIGHT, at);
        }
        double survivors[WHAM_MOST_REGIONS] = {0};
        for (size_t to = 0; to < regions; to++) {
            survivors[to] = meeting(regions, numbers, year, to);
        }
        life.spawning_biomass +=
            meeting(regions, numbers, mas_wham_fates(fit, setting, WHAM_UNTIL_SPAWNING, at),
                    at.area) *
            mas_wham_setting_value(fit, setting, WHAM_MEAN_MATURITY, at) *
            mas_wham_setting_value(fit, setting, WHAM_MEAN_SPAWNING_WEIGHT, at);
        memcpy(numbers, survivors, sizeof numbers);
    }
    return life;
}
