/* Catches by fleet, and the fits to catches, discards, indices and mean ages. */
#include <math.h>
#include <string.h>

#include "masref/statistics.h"
#include "pages/review/assessment.h"

enum {
    PARTS = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE,
    MOST_LINES = 8,
    OPEN_INDICES = 6,
    MOST_GEARS = 40
};

typedef struct {
    const char *quantity, *name;
    unsigned along;
    const double *observed, *log_sd, *predicted;
} series_fit;

/* By season if the data are, or else for whole years. */
static series_fit find_fit(const mas_assessment *from, const char *quantity, size_t gear)
{
    mas_selection wanted = {quantity, "observed", MAS_BY_YEAR | MAS_BY_SEASON, MAS_BY_FLEET,
                            .at = {.fleet = gear}};
    series_fit fit = {quantity, mas_cell_name(from->page, from->model, MAS_BY_FLEET, wanted.at),
                      .observed = mas_select(from, wanted)};
    if (fit.observed == NULL) {
        wanted.along = MAS_BY_YEAR;
        fit.observed = mas_select(from, wanted);
    }
    fit.along = wanted.along;
    wanted.item = "log_sd";
    fit.log_sd = mas_select(from, wanted);
    wanted.item = NULL;
    wanted.summed = PARTS | (MAS_BY_SEASON & ~wanted.along);
    fit.predicted = mas_select(from, wanted);
    return fit;
}

static void draw_fit(const mas_assessment *from, const series_fit *fit, const char *title)
{
    bool is_age = strstr(fit->quantity, "mean_age") != NULL;
    mas_page *page = from->page;
    size_t times = mas_time_count(from, fit->along);
    double *low = mas_pool_unknowns(&page->pool, times);
    double *high = mas_pool_unknowns(&page->pool, times);
    if (page->pool.failed) {
        return;
    }
    bool has_errors = fit->observed != NULL && fit->log_sd != NULL;
    double most = 0.0;
    for (size_t i = 0; has_errors && i < times; i++) {
        low[i] = fit->observed[i] * exp(-mas_normal_975 * fit->log_sd[i]);
        high[i] = fit->observed[i] * exp(mas_normal_975 * fit->log_sd[i]);
        most = fmax(most, fmax(fit->observed[i], fit->predicted != NULL ? fit->predicted[i] : 0.0));
    }
    /* One wide interval is not to flatten all the rest. */
    bool cut = false;
    for (size_t i = 0; i < times; i++) {
        cut = cut || high[i] > 2.0 * most;
    }
    mas_plot plot = {.title = mas_page_format(page, "%s: %s", fit->name, title),
                     .caption = cut ? "The widest intervals run off the top." : NULL,
                     .x = {.label = "Year"},
                     .y = {is_age ? "Mean age (years)" : mas_quantity_label(page, fit->quantity),
                           !is_age, .high = cut ? 2.0 * most : 0.0}};
    const mas_plot_series both[] = {
        {has_errors ? "Observed, with 95% interval" : "Observed", MAS_POINTS, .y = fit->observed,
         .low = has_errors ? low : NULL, .high = has_errors ? high : NULL, .colour = MAS_BLACK},
        {"Predicted", MAS_LINE, .y = fit->predicted, .colour = MAS_BLUE}};
    for (size_t i = 0; i < sizeof both / sizeof *both; i++) {
        if (both[i].y != NULL) {
            mas_plot_add(&plot, mas_through_time(from, fit->along, both[i]));
        }
    }
    mas_page_plot(page, &plot);
}

static void draw_residuals(const mas_assessment *from, const series_fit *fit)
{
    mas_page *page = from->page;
    size_t times = mas_time_count(from, fit->along);
    double *residuals = mas_pool_unknowns(&page->pool, times);
    size_t count = 0;
    double squares = 0.0;
    double limit = fit->log_sd != NULL ? 3.0 : 1.0;
    for (size_t i = 0; residuals != NULL && i < times; i++) {
        double residual = log(fit->observed[i] / fit->predicted[i]) /
                          (fit->log_sd != NULL ? fit->log_sd[i] : 1.0);
        if (isfinite(residual)) {
            residuals[i] = residual;
            squares += residual * residual;
            limit = fmax(limit, ceil(fabs(residual)));
            count++;
        }
    }
    if (count == 0) {
        return;
    }
    mas_plot plot = {.title = mas_page_format(page, "%s: residuals", fit->name),
                     .caption = mas_page_format(page, "Their root mean square is %.2f%s.",
                                                sqrt(squares / (double)count),
                                                fit->log_sd != NULL ? ", where 1 is expected" : ""),
                     .x = {.label = "Year"},
                     .y = {fit->log_sd != NULL ? "Log residual (standard errors)"
                                               : "Log of observed / predicted",
                           .low = -limit, .high = limit}};
    mas_plot_add(&plot, mas_through_time(from, fit->along,
                                         (mas_plot_series){NULL, MAS_POINTS, .y = residuals,
                                                           .colour = MAS_BLACK}));
    mas_plot_mark(&plot, (mas_mark){.kind = MAS_MARK_HORIZONTAL});
    mas_page_plot(page, &plot);
}

/* Writes the section's heading before its first plot. */
static void draw_in_section(const mas_assessment *from, mas_plot *plot, bool *begun)
{
    if (plot->series_count > 0) {
        if (!*begun) {
            mas_page_heading(from->page, "Catch");
        }
        *begun = true;
        mas_page_plot(from->page, plot);
        plot->series_count = 0;
    }
}

/* Of the fleets that have no rows of `better`, which may be NULL. */
static void draw_by_fleet(const mas_assessment *from, const char *title, const char *quantity,
                          const char *better, bool *begun)
{
    mas_plot plot = {.title = title,
                     .x = {.label = "Year"},
                     .y = {mas_quantity_label(from->page, quantity), .from_zero = true}};
    for (mas_cell at = {0}; at.fleet < from->model->fleet_count && at.fleet < MOST_GEARS;
         at.fleet++) {
        mas_selection wanted = {better,  NULL, MAS_BY_YEAR, MAS_BY_FLEET, PARTS | MAS_BY_SEASON,
                                .at = at};
        if (better != NULL && mas_select(from, wanted) != NULL) {
            continue;
        }
        wanted.quantity = quantity;
        mas_plot_series line = {mas_cell_name(from->page, from->model, MAS_BY_FLEET, at), MAS_LINE,
                                .y = mas_select(from, wanted)};
        if (line.y != NULL && plot.series_count == MOST_LINES) {
            draw_in_section(from, &plot, begun);
            plot.title = mas_page_format(from->page, "%s, continued", title);
        }
        if (line.y != NULL) {
            mas_plot_add(&plot, mas_through_time(from, MAS_BY_YEAR, line));
        }
    }
    draw_in_section(from, &plot, begun);
}

/* Where a file has the mean of each composition, and not its bins. */
static void write_mean_ages(const mas_assessment *from, size_t gears)
{
    size_t drawn = 0;
    for (size_t turn = 0; turn < 2 * gears; turn++) {
        series_fit fit =
            find_fit(from, turn % 2 == 0 ? "catch_mean_age" : "survey_mean_age", turn / 2);
        if (fit.observed != NULL) {
            if (drawn++ == 0) {
                mas_page_heading(from->page, "Mean age");
                mas_page_text(
                    from->page,
                    "This file gives the mean age of each sample, but not its shares at age.");
            }
            draw_fit(from, &fit, "mean age");
        }
    }
}

static void write_catches(const mas_assessment *from, size_t gears)
{
    static const char *const quantities[] = {"catch_biomass", "catch_numbers", "discard_biomass",
                                             "discard_numbers"};
    bool begun = false;
    draw_by_fleet(from, "Catch by fleet", quantities[0], NULL, &begun);
    draw_by_fleet(from, "Catch by fleet, in numbers", quantities[1], quantities[0], &begun);
    draw_by_fleet(from, "Discards by fleet", quantities[2], NULL, &begun);
    draw_by_fleet(from, "Discards by fleet, in numbers", quantities[3], quantities[2], &begun);
    size_t drawn = 0;
    for (size_t turn = 0; begun && turn < 4 * gears; turn++) {
        series_fit fit = find_fit(from, quantities[turn % 4], turn / 4);
        if (fit.observed != NULL && fit.predicted != NULL) {
            if (drawn++ == 0) {
                mas_page_details(from->page, "The fit to each fleet's catch");
            }
            draw_fit(from, &fit, turn % 4 < 2 ? "catch" : "discards");
        }
    }
    if (drawn > 0) {
        mas_page_end(from->page);
    }
}

static void write_indices(const mas_assessment *from, size_t gears)
{
    size_t drawn = 0;
    for (size_t gear = 0; gear < gears; gear++) {
        series_fit fit = find_fit(from, "survey_biomass", gear);
        series_fit in_numbers = find_fit(from, "survey_numbers", gear);
        if (fit.observed == NULL && (in_numbers.observed != NULL || fit.predicted == NULL)) {
            fit = in_numbers;
        }
        if (fit.observed == NULL && fit.predicted == NULL) {
            continue;
        }
        if (drawn == 0) {
            mas_page_heading(from->page, "Indices");
        }
        if (drawn++ == OPEN_INDICES) {
            mas_page_details(from->page, "Further indices");
        }
        draw_fit(from, &fit, "index");
        if (fit.observed != NULL && fit.predicted != NULL) {
            draw_residuals(from, &fit);
        }
    }
    if (drawn > OPEN_INDICES) {
        mas_page_end(from->page);
    }
}

void mas_page_gear_fits(const mas_assessment *from)
{
    size_t gears = mas_gear_count(from->model);
    write_catches(from, gears < MOST_GEARS ? gears : MOST_GEARS);
    write_indices(from, gears < MOST_GEARS ? gears : MOST_GEARS);
    write_mean_ages(from, gears < MOST_GEARS ? gears : MOST_GEARS);
    if (gears > MOST_GEARS) {
        mas_page_text(from->page, "Only the first %d fleets and surveys are drawn.", MOST_GEARS);
    }
}
