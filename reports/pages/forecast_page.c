/* A forecast's page: what to expect, fan charts, and risk curves. */
#include <math.h>
#include <string.h>

#include "f_words.h"
#include "forecast_risks.h"
#include "forecast_words.h"
#include "masref/text.h"
#include "masreports/forecast_report.h"
#include "pages/pages.h"

typedef struct {
    mas_page *page;
    const mas_forecast *forecast;
    const mas_table *table;
    size_t past, count; /* years of history, and of both */
    double *years;
} sheet;

static const char *const titles[MAS_FORECAST_MEASURES] = {
    "Spawning biomass",  "Depletion",   "Biomass", "Recruits", "Catch",
    "Fishing mortality", "Harvest rate"};

static const char *axis_label(mas_page *page, mas_forecast_measure measure)
{
    switch (measure) {
    case MAS_FORECAST_SPAWNING_BIOMASS:
        return mas_unit_label(page, "Female biomass", mas_spawning_unit(page));
    case MAS_FORECAST_DEPLETION:
        return "Share of unfished spawners";
    case MAS_FORECAST_RECRUITS:
        return mas_unit_label(page, "Numbers", page->units.numbers);
    case MAS_FORECAST_F:
        return "F (per year)";
    case MAS_FORECAST_HARVEST_RATE:
        return "Catch over biomass";
    default:
        return mas_unit_label(page, "Biomass", page->units.biomass);
    }
}

/* A scope's values over all the sheet's years, NaN where there is none. NULL if the pool failed. */
static double *series(const sheet *to, const char *quantity, mas_key key, const char *item)
{
    const mas_table *table = to->table;
    double *values = mas_pool_unknowns(&to->page->pool, to->count);
    mas_row like = {0};
    key.item = item;
    bool known = values != NULL && mas_table_find_key(table, quantity, key, &like);
    for (const mas_row *row = table->rows; known && row < table->rows + table->count; row++) {
        double year = 0.0;
        like.index[MAS_YEAR] = row->index[MAS_YEAR];
        if (row->quantity == like.quantity &&
            memcmp(row->index, like.index, sizeof like.index) == 0 &&
            mas_parse_number(mas_table_text(table, row->index[MAS_YEAR]), &year, NULL)) {
            values[(size_t)(year - to->years[0])] = row->value;
        }
    }
    return values;
}

/* The same, joined to the last year of history. */
static double *onward(const sheet *to, const char *quantity, mas_key key, const char *item,
                      const double *history)
{
    double *values = series(to, quantity, key, item);
    if (values != NULL && history != NULL) {
        values[to->past - 1] = history[to->past - 1];
    }
    return values;
}

static void add_line(const sheet *to, mas_plot *plot, const char *name, mas_style style,
                     const double *y, mas_plot_colour colour)
{
    if (y != NULL) {
        mas_plot_add(plot,
                     (mas_plot_series){name, style, to->count, to->years, y, .colour = colour});
    }
}

/* The percentiles are paired from the outside in. */
static void add_bands(const sheet *to, mas_plot *plot, const char *quantity, mas_key key,
                      const double *history)
{
    const mas_forecast_options *options = &to->forecast->options;
    for (size_t i = 0; i < (options->percentile_count + 1) / 2; i++) {
        double low = options->percentiles[i];
        double high = options->percentiles[options->percentile_count - 1 - i];
        const double *lows =
            onward(to, quantity, key, mas_page_format(to->page, "p%.10g", low), history);
        const double *highs =
            onward(to, quantity, key, mas_page_format(to->page, "p%.10g", high), history);
        if (low == high) {
            add_line(to, plot, low == 50.0 ? "Median" : mas_page_format(to->page, "%g%%", low),
                     MAS_DASHED, lows, MAS_BLUE);
        } else if (lows != NULL && highs != NULL) {
            mas_plot_add(plot, (mas_plot_series){mas_page_format(to->page, "%g to %g%%", low, high),
                                                 MAS_BAND, to->count, to->years, .low = lows,
                                                 .high = highs, .colour = MAS_BLUE});
        }
    }
}

static void mark_thresholds(const sheet *to, mas_plot *plot, mas_forecast_measure measure,
                            mas_key key)
{
    const char *prefix =
        measure == MAS_FORECAST_SPAWNING_BIOMASS ? "biomass" : mas_forecast_measure_names[measure];
    for (int target = 0; target <= 1 && measure != MAS_FORECAST_BIOMASS; target++) {
        key.item = mas_page_format(to->page, "%s_%s", prefix, target ? "target" : "limit");
        double value = mas_table_value(to->table, "risk_threshold", key);
        if (!isnan(value)) {
            mas_plot_mark(plot,
                          (mas_mark){target ? "Target" : "Limit", MAS_MARK_HORIZONTAL, .y = value});
        }
    }
}

static void fan_chart(const sheet *to, mas_forecast_measure measure, size_t scope)
{
    const mas_forecast *forecast = to->forecast;
    const char *quantity =
        mas_page_format(to->page, "forecast_%s", mas_forecast_measure_names[measure]);
    mas_key key = mas_forecast_key(forecast, scope);
    bool spread = forecast->random || forecast->member_count > 1;
    mas_plot plot = {.title = titles[measure],
                     .x = {.label = "Year"},
                     .y = {axis_label(to->page, measure), .from_zero = true}};
    const double *history = series(to, quantity, key, "history");
    if (spread) {
        add_bands(to, &plot, quantity, key, history);
    }
    add_line(to, &plot, spread ? "Mean" : "Forecast", MAS_LINE,
             onward(to, quantity, key, "mean", history), MAS_BLUE);
    add_line(to, &plot, "History", MAS_LINE, history, MAS_BLACK);
    mark_thresholds(to, &plot, measure, key);
    mas_page_plot(to->page, &plot);
}

static void risk_by_year(const sheet *to, size_t scope)
{
    mas_key key = mas_forecast_key(to->forecast, scope);
    mas_plot plot = {.title = "Probabilities",
                     .x = {.label = "Year"},
                     .y = {"Probability", .low = 0.0, .high = 1.0}};
    for (const mas_event_words *event = mas_forecast_events; event->quantity != NULL; event++) {
        double ever = mas_table_value(to->table, event->quantity, key);
        const double *values = series(to, event->quantity, key, NULL);
        if (values != NULL && (event[1].quantity == NULL ? ever > 0.0 : !isnan(ever))) {
            mas_plot_add(
                &plot,
                (mas_plot_series){event->words, to->count - to->past > 1 ? MAS_LINE : MAS_POINTS,
                                  to->count - to->past, &to->years[to->past], &values[to->past],
                                  .colour = mas_colour_at((size_t)(event - mas_forecast_events))});
        }
    }
    if (plot.series_count > 0) {
        mas_page_plot(to->page, &plot);
    }
}

static void scope_plots(const sheet *to, size_t scope)
{
    for (mas_forecast_measure measure = 0; measure < MAS_FORECAST_MEASURES; measure++) {
        if (to->forecast->options.summarised[measure]) {
            fan_chart(to, measure, scope);
        }
    }
    risk_by_year(to, scope);
}

static void risk_curve(const sheet *to, const mas_event_words *event)
{
    const mas_forecast *forecast = to->forecast;
    const mas_table *table = to->table;
    size_t count = 0;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        count += !isnan(mas_curve_catch(table, row, event->quantity));
    }
    double *catches = mas_pool_doubles(&to->page->pool, 4 * count);
    if (count == 0 || catches == NULL) {
        return;
    }
    const long years[] = {(long)forecast->interim_years, (long)forecast->options.years - 1};
    size_t point = 0;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        double amount = mas_curve_catch(table, row, event->quantity);
        if (!isnan(amount)) {
            catches[point] = amount;
            catches[count + point] = mas_forecast_value(forecast, table, event->quantity,
                                                        mas_row_key(table, row), years[0]);
            catches[2 * count + point] = mas_forecast_value(forecast, table, event->quantity,
                                                            mas_row_key(table, row), years[1]);
            catches[3 * count + point++] = row->value;
        }
    }
    mas_plot plot = {
        .title = event->words,
        .x = {mas_unit_label(to->page, "Constant catch limit", to->page->units.biomass),
              .from_zero = true},
        .y = {"Probability", .low = 0.0, .high = 1.0}};
    size_t lines = years[0] == years[1] ? 1 : event->is_target ? 2 : 3;
    for (size_t line = 0; line < lines; line++) {
        const char *name = line == 2 ? "At least once"
                                     : mas_page_format(to->page, "Year %g",
                                                       to->years[to->past + (size_t)years[line]]);
        mas_plot_add(&plot,
                     (mas_plot_series){name,
                                       count == 1  ? MAS_POINTS
                                       : line == 2 ? MAS_DASHED
                                                   : MAS_LINE,
                                       count, catches, &catches[(line + 1) * count],
                                       .colour = line == 2 ? MAS_BLACK : mas_colour_at(line)});
    }
    mas_page_plot(to->page, &plot);
}

static void yield_curve(const sheet *to)
{
    const mas_table *table = to->table;
    double f[MAS_MOST_SERIES];
    double yield[MAS_MOST_SERIES];
    size_t count = 0;
    for (const mas_row *row = table->rows;
         row < table->rows + table->count && count < MAS_MOST_SERIES; row++) {
        f[count] = mas_curve_catch(table, row, "stochastic_yield");
        yield[count] = row->value;
        count += !isnan(f[count]);
    }
    mas_plot plot = {.title = "Mean yield in the long run",
                     .x = {"F (per year)", .from_zero = true},
                     .y = {axis_label(to->page, MAS_FORECAST_CATCH_BIOMASS), .from_zero = true}};
    mas_plot_add(&plot, (mas_plot_series){NULL, MAS_LINE, count, f, yield, .colour = MAS_BLUE});
    mas_mark top = {"MSY", MAS_MARK_POINT, mas_table_value(table, "f_msy_stochastic", (mas_key){0}),
                    mas_table_value(table, "msy_stochastic", (mas_key){0})};
    if (!isnan(top.x)) {
        mas_plot_mark(&plot, top);
    }
    mas_page_plot(to->page, &plot);
}

static void year_table(const sheet *to)
{
    const mas_forecast *forecast = to->forecast;
    const double *columns[MAS_FORECAST_MEASURES + 1];
    size_t count = 0;
    mas_page_table(to->page, NULL);
    mas_page_column(to->page, "Year", false);
    for (size_t measure = 0; measure < MAS_FORECAST_MEASURES; measure++) {
        if (forecast->options.summarised[measure]) {
            mas_page_column(to->page, titles[measure], true);
            columns[count++] = series(
                to, mas_page_format(to->page, "forecast_%s", mas_forecast_measure_names[measure]),
                (mas_key){0}, "mean");
        }
    }
    if (!isnan(forecast->options.probability)) {
        mas_page_column(to->page,
                        mas_page_format(to->page, "Catch limit at P(overfishing) = %g",
                                        forecast->options.probability),
                        true);
        columns[count++] = series(to, "catch_at_probability", (mas_key){0}, NULL);
    }
    for (size_t year = 0; year < forecast->options.years && !to->page->pool.failed; year++) {
        if (mas_forecast_shows_year(forecast, year)) {
            mas_page_cell(to->page, "%g", to->years[to->past + year]);
            for (size_t i = 0; i < count; i++) {
                mas_page_number(to->page, columns[i][to->past + year]);
            }
        }
    }
}

static void banner(const sheet *to)
{
    char text[MAS_MESSAGE_SIZE];
    mas_risks risks;
    mas_find_risks(to->forecast, to->table, &risks);
    mas_page_banner(to->page,
                    risks.worst >= 0.5                      ? MAS_TONE_BAD
                    : risks.worst > 0.0 || risks.is_partial ? MAS_TONE_DOUBTFUL
                                                            : MAS_TONE_PLAIN,
                    risks.lines[0], "%s.", mas_describe_forecast(to->forecast, text));
    for (size_t i = 1; i < risks.count; i++) {
        mas_page_item(to->page, "%s", risks.lines[i]);
    }
}

static void facts(const sheet *to)
{
    const mas_table *table = to->table;
    char sought[MAS_MESSAGE_SIZE];
    char found[MAS_MESSAGE_SIZE];
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (strcmp(mas_table_text(table, row->quantity), "model_weight") == 0) {
            mas_page_item(to->page, "%s has the weight %.4g",
                          mas_table_text(table, row->index[MAS_ITEM]), row->value);
        } else if (mas_describe_search(to->forecast, table, row, sought, found)) {
            mas_page_item(to->page, "%s: %s", sought, found);
        }
    }
}

void mas_page_forecast(mas_page *page, const mas_forecast *forecast, const mas_table *table)
{
    const mas_case *model = forecast->model;
    sheet to = {
        page, forecast, table, model->year_count, model->year_count + forecast->options.years,
        NULL};
    to.years = mas_pool_doubles(&page->pool, to.count);
    if (to.years == NULL) {
        return;
    }
    for (size_t i = 0; i < to.count; i++) {
        to.years[i] = model->years.first + (double)i;
    }
    page->units = model->units;
    banner(&to);
    facts(&to);
    mas_page_heading(page, "All populations and areas");
    if (forecast->member_count == 1 && model->fleet_count > 0) {
        char meaning[MAS_MESSAGE_SIZE];
        mas_page_text(page, "%s", mas_describe_f_measure(model, meaning));
    }
    scope_plots(&to, 0);
    mas_page_subheading(page, "%s", forecast->random ? "Means by year" : "By year");
    year_table(&to);
    if (forecast->options.risk_curves || forecast->options.msy) {
        mas_page_heading(page, "If the fishing were different");
    }
    for (const mas_event_words *event = mas_forecast_events; event->quantity != NULL; event++) {
        risk_curve(&to, event);
    }
    if (forecast->options.msy) {
        yield_curve(&to);
    }
    if (forecast->scope_count > 1 && model->population_count * model->area_count > 1) {
        mas_page_heading(page, "By population and by area");
    }
    for (size_t scope = 1; scope < forecast->scope_count; scope++) {
        mas_key key = mas_forecast_key(forecast, scope);
        if ((key.area != NULL ? model->area_count : model->population_count) > 1) {
            mas_page_details(page, "%s %s", key.area != NULL ? "Area" : "Population",
                             key.area != NULL ? key.area : key.population);
            scope_plots(&to, scope);
            mas_page_end(page);
        }
    }
}
