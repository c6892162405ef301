/* Selectivity and movement in a run's last year. */
#include <math.h>

#include "pages/pages.h"

enum {
    PLACE = MAS_BY_POPULATION | MAS_BY_AREA,
    GROUP = PLACE | MAS_BY_SEX,
    MOST_MAPS = 8,
    MOST_MATRIX_AREAS = 12
};

void mas_page_selectivity(mas_page *page, const mas_run *run)
{
    mas_run_plot plot = {"Selectivity of fleets", .quantity = "selectivity", .along = MAS_AGE,
                         .lines = GROUP | MAS_BY_FLEET};
    mas_page_run_plot(page, run, plot);
    plot.title = "Selectivity of surveys";
    plot.surveys = true;
    mas_page_run_plot(page, run, plot);
}

static const double *movement_from(const mas_run *run, const mas_cell *at)
{
    return &mas_step_movement(mas_run_step(run, at->year, at->season),
                              at)[at->area * run->model->area_count];
}

static double share_leaving(const mas_run *run, const mas_cell *at)
{
    const double *row = movement_from(run, at);
    if (!run->model->populations[at->population].movement_rates.given) {
        return 1.0 - row[at->area];
    }
    double rate = 0.0;
    for (size_t to = 0; to < run->model->area_count; to++) {
        rate += row[to];
    }
    return -expm1(-rate * run->model->seasons[at->season]);
}

/* As [age][season]. Returns the largest share. */
static double fill_leavers(const mas_run *run, mas_cell at, double *shares)
{
    double most = 0.0;
    do {
        double share = share_leaving(run, &at);
        shares[at.age * run->model->season_count + at.season] = share;
        most = fmax(most, share);
    } while (mas_next_cell(run->model, MAS_BY_AGE | MAS_BY_SEASON, &at));
    return most;
}

/* A line for each season and place would be too many to tell apart. */
static void draw_by_season(mas_page *page, const mas_run *run)
{
    const mas_case *model = run->model;
    const double *ages = mas_axis_numbers(page, model, MAS_AGE);
    double *shares = mas_pool_doubles(&page->pool, model->age_count * model->season_count);
    unsigned axes = MAS_BY_AREA | (model->population_count > 1 ? MAS_BY_POPULATION : 0);
    for (size_t i = 0; i < model->population_count; i++) {
        bool by_sex = mas_varies(&model->populations[i].movement, MAS_SEX) ||
                      mas_varies(&model->populations[i].movement_rates, MAS_SEX);
        axes |= by_sex && model->sex_count > 1 ? MAS_BY_SEX : 0;
    }
    size_t drawn = 0;
    mas_cell at = {.year = model->year_count - 1};
    do {
        double most = shares != NULL ? fill_leavers(run, at, shares) : 0.0;
        if (most > 0.0 && drawn++ < MOST_MAPS) {
            mas_page_heat_map(page,
                              &(mas_heat_map){mas_page_format(page, "%s: share that leaves",
                                                              mas_cell_name(page, model, axes, at)),
                                              NULL, "Season", "Age (years)", "Share of fish",
                                              model->season_count, model->age_count, NULL, ages,
                                              shares, MAS_SHADE_RISING, .high = most});
        }
    } while (mas_next_cell(model, axes, &at));
    if (drawn > MOST_MAPS) {
        mas_page_text(page, "%zu more places that fish leave are not drawn.", drawn - MOST_MAPS);
    } else if (drawn == 0) {
        mas_page_text(page, "No fish leave their area in year %d.", model->years.last);
    }
}

void mas_page_leavers(mas_page *page, const mas_run *run)
{
    if (run->model->season_count > 1) {
        draw_by_season(page, run);
        return;
    }
    mas_page_run_plot(page, run,
                      (mas_run_plot){"Share that leaves its area each year", "Share of fish",
                                     .value = share_leaving, .along = MAS_AGE, .lines = GROUP});
}

void mas_page_matrices(mas_page *page, const mas_run *run)
{
    const mas_case *model = run->model;
    if (model->area_count > MOST_MATRIX_AREAS) {
        return;
    }
    bool seasonal = model->season_count > 1;
    mas_cell at = {.age = model->age_count - 1, .year = model->year_count - 1};
    mas_page_details(page, "Where fish go, as shares or as yearly movement_rates: %s",
                     mas_cell_name(page, model, MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR, at));
    mas_page_table(page, seasonal ? "Population, from area|Season" : "Population, from area");
    for (size_t area = 0; area < model->area_count; area++) {
        mas_page_column(
            page,
            mas_page_format(page, "To %s", mas_add_label(page, "", MAS_AREA, model->areas[area])),
            true);
    }
    do {
        mas_page_cell(page, "%s, %s", model->populations[at.population].name,
                      model->areas[at.area]);
        if (seasonal) {
            mas_page_cell(page, "%zu", at.season + 1);
        }
        for (size_t area = 0; area < model->area_count; area++) {
            mas_page_number(page, movement_from(run, &at)[area]);
        }
    } while (mas_next_cell(model, PLACE | MAS_BY_SEASON, &at));
    mas_page_end(page);
}
