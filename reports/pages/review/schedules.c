/* Selectivity and movement, which the case holds. */
#include <math.h>

#include "pages/review/assessment.h"

enum {
    MOST_MAPS = 24
};

/* As [gear][age][year], for the first sex, season and place in which each gear works. */
static double *selectivity_by_year(const mas_assessment *from, size_t years, mas_messages *messages)
{
    const mas_case *model = from->model;
    mas_pool *pool = &from->page->pool;
    size_t ages = model->age_count;
    double *all = mas_pool_doubles(pool, mas_gear_count(model) * ages * years);
    mas_step *pair[] = {mas_steps_allocate(model, 1, pool), mas_steps_allocate(model, 1, pool)};
    for (size_t year = 0; year < years && !pool->failed; year++) {
        mas_step *step = pair[year % 2];
        step->varying &= MAS_SCHEDULE_SELECTIVITY;
        if (mas_step_schedule(step, year, year > 0 ? pair[1 - year % 2] : NULL, messages) !=
            MAS_OK) {
            return NULL;
        }
        for (size_t gear = 0; gear < mas_gear_count(model); gear++) {
            mas_area_choice area = mas_case_gear(model, gear)->area;
            for (mas_cell at = {.area = area.given ? area.index : 0}; at.age < ages; at.age++) {
                all[(gear * ages + at.age) * years + year] =
                    step->selectivity[gear * step->cells + mas_cell_index(model, &at)];
            }
        }
    }
    return pool->failed ? NULL : all;
}

static bool changes(const double *values, size_t ages, size_t years)
{
    const double unseen = 1e-4;
    for (size_t i = 0; i < ages * years; i++) {
        if (fabs(values[i] - values[i - i % years]) > unseen) {
            return true;
        }
    }
    return false;
}

static void draw_changes(const mas_assessment *from, size_t years, mas_messages *messages)
{
    mas_page *page = from->page;
    const mas_case *model = from->model;
    const double *all = selectivity_by_year(from, years, messages);
    bool plain =
        model->sex_count * model->season_count * model->area_count * model->population_count == 1;
    size_t drawn = 0;
    for (mas_cell at = {0}; all != NULL && at.fleet < mas_gear_count(model); at.fleet++) {
        const double *values = &all[at.fleet * model->age_count * years];
        if (changes(values, model->age_count, years) && drawn++ < MOST_MAPS) {
            mas_page_heat_map(
                page, &(mas_heat_map){mas_page_format(page, "%s: selectivity by year",
                                                      mas_cell_name(page, model, MAS_BY_FLEET, at)),
                                      plain ? NULL : "In the first sex, season and place.", "Year",
                                      "Age (years)", "Selectivity", years, model->age_count,
                                      mas_axis_numbers(page, model, MAS_YEAR),
                                      mas_axis_numbers(page, model, MAS_AGE), values,
                                      .shading = MAS_SHADE_RISING});
        }
    }
    if (drawn > MOST_MAPS) {
        mas_page_text(page, "%zu more that change by year are not drawn.", drawn - MOST_MAPS);
    }
}

static bool selects_by_population(const mas_case *model)
{
    bool any = false;
    for (size_t gear = 0; gear < mas_gear_count(model); gear++) {
        any = any || mas_varies(&mas_case_gear(model, gear)->selectivity.at_age, MAS_POPULATION);
    }
    return any && model->population_count > 1;
}

static bool fish_move(const mas_case *model)
{
    bool any = false;
    for (size_t i = 0; i < model->population_count; i++) {
        any = any || model->populations[i].movement.given ||
              model->populations[i].movement_rates.given;
    }
    return any;
}

/* The run page's plots are given a run of that one year, which has its schedules and no fish. */
void mas_page_schedules(const mas_assessment *from)
{
    mas_page *page = from->page;
    const mas_case *model = from->model;
    size_t year = mas_last_year(from);
    mas_messages unheard = {0};
    mas_case one_year = *model;
    one_year.year_count = 1;
    one_year.years.first = one_year.years.last = model->years.first + (int)year;
    mas_run run = {&one_year, .steps = mas_steps_allocate(model, model->season_count, &page->pool)};
    for (size_t season = 0; season < model->season_count; season++) {
        if (run.steps == NULL ||
            mas_step_schedule(&run.steps[season], year, NULL, &unheard) != MAS_OK) {
            return;
        }
    }
    const char *source = from->of_program ? "file" : "case";
    if (mas_gear_count(model) > 0) {
        mas_page_heading(page, "Selectivity");
        mas_page_text(page, "The curves are those of year %d, as the %s gives them.",
                      one_year.years.last, source);
        /* Growth morphs differ a little in every curve, which would fill the page with legends. */
        if (from->of_program && selects_by_population(model)) {
            mas_page_text(page, "Of the %zu populations, only the first is drawn: %s.",
                          model->population_count, model->populations[0].name);
            one_year.population_count = 1;
        }
        mas_page_selectivity(page, &run);
        one_year.population_count = model->population_count;
        draw_changes(from, year + 1, &unheard);
    }
    if (model->area_count > 1) {
        mas_page_heading(page, "Movement");
        if (fish_move(model)) {
            mas_page_text(page, "This is year %d, as the %s gives it.", one_year.years.last,
                          source);
            mas_page_leavers(page, &run);
            mas_page_matrices(page, &run);
        } else {
            mas_page_text(page, "No movement between the areas was read from the %s.", source);
        }
    }
}
