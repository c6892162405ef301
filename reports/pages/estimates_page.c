/* The page of a fit: whether to trust it, what it estimates, and how well it fits. */
#include <math.h>
#include <string.h>

#include "masref/statistics.h"
#include "masreports/estimates.h"
#include "masreports/run_page.h"
#include "pages/pages.h"

static void write_outcome(mas_page *page, const mas_problem *problem, const mas_fit_result *fit)
{
    mas_messages said = {0};
    if (mas_fit_verdict(problem, fit, &said) != MAS_OK) {
        mas_page_banner(page, MAS_TONE_BAD, "Not converged", "%s.", said.error);
    } else {
        mas_page_banner(page, said.warning_count > 0 ? MAS_TONE_DOUBTFUL : MAS_TONE_GOOD,
                        "Converged", "The objective is %.12g, with %zu free parameter%s.%s",
                        fit->objective, fit->count, fit->count == 1 ? "" : "s",
                        fit->covariance == NULL ? " Whether the data identify them was not checked."
                                                : "");
    }
    for (size_t i = 0; i < said.warning_count; i++) {
        mas_page_item(page, "%s", said.warnings[i]);
    }
}

static void write_headlines(mas_page *page, const mas_run *run, const mas_table *table)
{
    mas_headline headlines[MAS_MOST_HEADLINES];
    size_t count = mas_fit_headlines(run, table, headlines);
    mas_page_table(page, "Whole system|>Estimate|>Standard error");
    for (size_t i = 0; i < count; i++) {
        mas_page_cell(page, "%s", headlines[i].name);
        mas_page_number(page, headlines[i].value);
        mas_page_number(page, headlines[i].se);
    }
}

/* A quantity through the years, summed over some axes. */
typedef struct {
    const char *title, *quantity;
    unsigned named, summed;
} trend;

static mas_key key_of(const mas_case *model, unsigned axes, mas_cell at,
                      char labels[MAS_ITEM][MAS_LABEL_SIZE])
{
    const char *text[MAS_ITEM] = {0};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if ((axes & (1U << axis)) && (axis != MAS_SEASON || model->season_count > 1)) {
            text[axis] = mas_axis_label(model, axis, *mas_cell_member(&at, axis), labels[axis]);
        }
    }
    return (mas_key){text[MAS_POPULATION], text[MAS_AREA], text[MAS_FLEET],  text[MAS_SEX],
                     text[MAS_AGE],        text[MAS_YEAR], text[MAS_SEASON], "se"};
}

/* The interval is symmetric on the log scale, so it stays above 0. */
static mas_plot_series trend_series(mas_page *page, const mas_run *run, const mas_table *table,
                                    trend wanted, mas_cell at)
{
    const mas_case *model = run->model;
    size_t years = model->year_count;
    double *values = mas_pool_doubles(&page->pool, 3 * years);
    if (values == NULL) {
        return (mas_plot_series){0};
    }
    bool any = false;
    for (at.year = 0; at.year < years; at.year++) {
        char labels[MAS_ITEM][MAS_LABEL_SIZE];
        double value = mas_result_total(run, mas_result_named(wanted.quantity), wanted.summed, at);
        double se = mas_table_value(table, wanted.quantity,
                                    key_of(model, wanted.named | MAS_BY_YEAR, at, labels));
        double factor = exp(mas_normal_975 * se / value);
        values[at.year] = value;
        values[years + at.year] = value / factor;
        values[2 * years + at.year] = value * factor;
        any = any || value > 0.0;
    }
    return (mas_plot_series){.count = any ? years : 0,
                             .x = mas_axis_numbers(page, model, MAS_YEAR),
                             .y = values,
                             .low = values + years,
                             .high = values + 2 * years};
}

static bool same_trend(const mas_plot *plot, mas_plot_series series)
{
    bool same = false;
    for (size_t i = 0; i < plot->series_count && !same; i++) {
        same = true;
        for (size_t year = 0; year < series.count; year++) {
            same = same && plot->series[i].y[year] == series.y[year];
        }
    }
    return same;
}

/* A line for each cell of `lines`, but for those that repeat another. */
static void plot_trend(mas_page *page, const mas_run *run, const mas_table *table, trend wanted,
                       unsigned lines, mas_cell at)
{
    const mas_case *model = run->model;
    mas_plot plot = {.title = wanted.title,
                     .caption = "With approximate 95% intervals, where there are standard errors.",
                     .x = {.label = "Year"},
                     .y = {mas_quantity_label(page, wanted.quantity), .from_zero = true}};
    unsigned varying = 0;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        varying |= mas_axis_length(model, axis) > 1 ? 1U << axis : 0;
    }
    do {
        mas_plot_series series = trend_series(page, run, table, wanted, at);
        if (series.count > 0 && !same_trend(&plot, series)) {
            series.name = mas_cell_name(page, model, lines & varying, at);
            mas_plot_add(&plot, series);
        }
    } while (mas_next_cell(model, lines, &at));
    if (plot.series_count == 1) {
        plot.series[0].name = NULL;
    }
    if (plot.series_count > 0) {
        mas_page_plot(page, &plot);
    }
}

static void write_trends(mas_page *page, const mas_run *run, const mas_table *table)
{
    const mas_case *model = run->model;
    const unsigned place = MAS_BY_POPULATION | MAS_BY_AREA;
    const unsigned year = MAS_BY_AREA | MAS_BY_SEASON;
    plot_trend(page, run, table,
               (trend){model->sex_count > 1 ? "Female spawning biomass" : "Spawning biomass",
                       "spawning_biomass", MAS_BY_POPULATION | MAS_BY_SEX, year},
               MAS_BY_POPULATION, (mas_cell){.sex = MAS_FEMALE});
    plot_trend(page, run, table,
               (trend){"Recruits", "recruits", MAS_BY_POPULATION, year | MAS_BY_SEX},
               MAS_BY_POPULATION, (mas_cell){0});
    for (mas_cell at = {0}; at.fleet < model->fleet_count; at.fleet++) {
        char title[MAS_MESSAGE_SIZE];
        snprintf(title, sizeof title, "Fully selected F of %s", model->fleets[at.fleet].name);
        plot_trend(page, run, table,
                   (trend){title, "fishing_mortality", place | MAS_BY_FLEET | MAS_BY_SEASON, 0},
                   place | MAS_BY_SEASON, at);
    }
}

static void write_parameters(mas_page *page, const mas_estimation *estimation,
                             const mas_fit_result *fit)
{
    static const char *const scales[] = {"linear", "log", "logit", "simplex"};
    size_t doubtful = 0;
    for (size_t i = 0; i < fit->count; i++) {
        doubtful += fit->status[i] != MAS_ESTIMATED;
    }
    mas_page_fold(page, fit->count, "All %zu parameters; at a bound or not identified: %zu",
                  fit->count, doubtful);
    mas_page_table(page, ">No.|Parameter|>Estimate|>Standard error|>Gradient|Scale|>Phase|Status");
    for (size_t i = 0; i < fit->count; i++) {
        const mas_free_parameter *parameter = &estimation->parameters[i];
        mas_parameter_status status = fit->status[i];
        mas_page_cell(page, "%zu", i + 1);
        mas_page_cell(page, "%s", parameter->name);
        mas_page_number(page, mas_natural_value(estimation, fit->x, i));
        mas_page_number(page, mas_parameter_se(estimation, fit, i));
        mas_page_cell(page, "%.1e", fit->gradient[i]);
        mas_page_cell(page, "%s", scales[parameter->scale]);
        mas_page_cell(page, "%d", parameter->phase);
        mas_page_badge(page,
                       status == MAS_ESTIMATED      ? MAS_TONE_PLAIN
                       : status == MAS_UNIDENTIFIED ? MAS_TONE_BAD
                                                    : MAS_TONE_DOUBTFUL,
                       mas_parameter_status_name(status));
    }
    mas_page_end_fold(page, fit->count);
}

static void plot_curvature(mas_page *page, const mas_fit_result *fit)
{
    double *correlations = mas_pool_doubles(&page->pool, fit->count * fit->count);
    if (correlations == NULL || fit->eigenvalue_count < 2) {
        return;
    }
    for (size_t i = 0; i < fit->count * fit->count; i++) {
        correlations[i] = mas_fit_correlation(fit, i / fit->count, i % fit->count);
    }
    mas_page_heat_map(page, &(mas_heat_map){.title = "Correlations",
                                            .caption = "On the estimation scales. The parameters "
                                                       "are numbered as in the table below.",
                                            .x_label = "Parameter",
                                            .y_label = "Parameter",
                                            .value_label = "Correlation",
                                            .columns = fit->count,
                                            .rows = fit->count,
                                            .values = correlations,
                                            .shading = MAS_SHADE_DIVERGING,
                                            .low = -1.0,
                                            .high = 1.0});
    mas_plot plot = {.title = "Eigenvalues of the Hessian",
                     .caption = "At a unique minimum all are above 0.",
                     .x = {.label = "Rank"},
                     .y = {"Eigenvalue", .logarithmic = fit->eigenvalues[0] > 0.0}};
    mas_plot_add(&plot, (mas_plot_series){.style = MAS_POINTS,
                                          .count = fit->eigenvalue_count,
                                          .y = fit->eigenvalues});
    mas_page_plot(page, &plot);
}

static void write_checks(mas_page *page, const mas_fit_result *fit, const mas_table *table)
{
    mas_page_fact(page, "Objective", "%.12g, from %.12g at the start", fit->objective,
                  fit->start_objective);
    mas_page_fact(page, "Largest gradient", "%.2g", fit->largest_gradient);
    mas_page_fact(page, "One more Newton step", "%.2g standard errors; under %g is converged",
                  fit->distance, mas_fit_tolerance);
    mas_page_fact(page, "Work", "%zu quasi-Newton iterations, %zu Newton steps, %zu evaluations",
                  fit->iterations, fit->newton_steps, fit->evaluations);
    plot_curvature(page, fit);
    bool any = false;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (strcmp(mas_table_text(table, row->quantity), "high_correlation") == 0) {
            if (!any) {
                mas_page_details(page, "High correlations");
                mas_page_table(page, "Parameters|>Correlation");
            }
            any = true;
            mas_page_cell(page, "%s", mas_table_text(table, row->index[MAS_ITEM]));
            mas_page_number(page, row->value);
        }
    }
    if (any) {
        mas_page_end(page);
    }
}

void mas_page_estimates(mas_page *page, const mas_problem *problem, const mas_fit_result *fit,
                        const mas_table *table)
{
    page->units = problem->model->units;
    write_outcome(page, problem, fit);
    mas_page_heading(page, "The stock");
    write_trends(page, problem->run, table);
    write_headlines(page, problem->run, table);
    mas_page_heading(page, "Convergence");
    write_checks(page, fit, table);
    mas_page_heading(page, "Parameters");
    write_parameters(page, problem->estimation, fit);
    mas_page_fits(page, problem->model, problem->objective, table);
}
