/* Observations against their predictions, and the residuals. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/fitted.h"
#include "masref/statistics.h"
#include "masreports/run_page.h"
#include "pages/pages.h"

enum {
    MOST_GROUPS = 8,
    MOST_COMPONENTS = 40
};

/* Values that differ only in their time are one group. */
static int compare_groups(const mas_fitted_value *one, const mas_fitted_value *other)
{
    const size_t left[] = {one->axes,     one->at.population, one->at.area,
                           one->at.fleet, one->at.sex,        one->at.age};
    const size_t right[] = {other->axes,     other->at.population, other->at.area,
                            other->at.fleet, other->at.sex,        other->at.age};
    size_t i = 0;
    while (i + 1 < sizeof left / sizeof *left && left[i] == right[i]) {
        i++;
    }
    return (left[i] > right[i]) - (left[i] < right[i]);
}

static int compare_values(const void *one, const void *other)
{
    const mas_cell *left = &((const mas_fitted_value *)one)->at;
    const mas_cell *right = &((const mas_fitted_value *)other)->at;
    int order = compare_groups(one, other);
    order = order != 0 ? order : (left->year > right->year) - (left->year < right->year);
    return order != 0 ? order : (left->season > right->season) - (left->season < right->season);
}

typedef struct {
    double *time, *observed, *low, *high, *predicted, *residual;
} columns;

static columns take_columns(mas_page *page, const mas_case *model, const mas_fitted *fitted)
{
    const size_t n = fitted->count;
    double *all = mas_pool_doubles(&page->pool, 6 * n);
    if (all == NULL) {
        return (columns){0};
    }
    columns taken = {all, all + n, all + 2 * n, all + 3 * n, all + 4 * n, all + 5 * n};
    bool lognormal = fitted->component->likelihood == MAS_LIKELIHOOD_LOGNORMAL;
    bool normal = fitted->component->likelihood == MAS_LIKELIHOOD_NORMAL;
    for (size_t i = 0; i < n; i++) {
        const mas_fitted_value *value = &fitted->values[i];
        double half = lognormal || normal ? mas_normal_975 * value->spread : NAN;
        taken.time[i] =
            model->years.first + (double)value->at.year + mas_season_start(model, value->at.season);
        taken.observed[i] = value->observed;
        taken.low[i] = lognormal ? value->observed * exp(-half) : value->observed - half;
        taken.high[i] = lognormal ? value->observed * exp(half) : value->observed + half;
        taken.predicted[i] = value->predicted;
        taken.residual[i] = value->residual;
    }
    return taken;
}

/* Residuals are drawn to at least 3 on both sides, so that small ones look small. */
static double residual_limit(const mas_fitted *fitted)
{
    double limit = 3.0;
    for (size_t i = 0; i < fitted->count; i++) {
        double size = fabs(fitted->values[i].residual);
        limit = isfinite(size) ? fmax(limit, ceil(size)) : limit;
    }
    return limit;
}

static void write_series(mas_page *page, const mas_case *model, const mas_fitted *fitted)
{
    qsort(fitted->values, fitted->count, sizeof *fitted->values, compare_values);
    columns all = take_columns(page, model, fitted);
    if (all.time == NULL) {
        return;
    }
    mas_plot fit = {
        .title = mas_page_format(page, "%s: fit", fitted->name),
        .caption = isnan(all.low[0])
                       ? "Points are observed and lines predicted."
                       : "Points are observed, with 95% intervals, and lines predicted.",
        .x = {.label = "Year"},
        .y = {mas_quantity_label(page, fitted->component->quantity), .from_zero = true}};
    mas_plot residuals = {.title = mas_page_format(page, "%s: residuals", fitted->name),
                          .x = fit.x,
                          .y = {"Residual (standard errors)", .low = -residual_limit(fitted),
                                .high = residual_limit(fitted)}};
    bool several = compare_groups(fitted->values, &fitted->values[fitted->count - 1]) != 0;
    for (size_t first = 0, end = 0, group = 0; first < fitted->count; first = end, group++) {
        const mas_fitted_value *value = &fitted->values[first];
        while (end < fitted->count && compare_groups(value, &fitted->values[end]) == 0) {
            end++;
        }
        const char *name = mas_cell_name(
            page, model, value->axes & ~(unsigned)(MAS_BY_YEAR | MAS_BY_SEASON), value->at);
        mas_plot_series points = {several ? name : "Observed",
                                  MAS_POINTS,
                                  end - first,
                                  &all.time[first],
                                  &all.observed[first],
                                  &all.low[first],
                                  &all.high[first],
                                  several ? mas_colour_at(group) : MAS_BLACK};
        if (group < MOST_GROUPS) {
            mas_plot_add(&fit, points);
            mas_plot_add(&fit, (mas_plot_series){several ? NULL : "Predicted", MAS_LINE,
                                                 points.count, points.x, &all.predicted[first],
                                                 .colour = mas_colour_at(group)});
        }
        fit.left_out += group >= MOST_GROUPS;
        mas_plot_add(
            &residuals,
            (mas_plot_series){several && group < MOST_GROUPS ? name : NULL, MAS_POINTS,
                              points.count, points.x, &all.residual[first],
                              .colour = group < MOST_GROUPS ? mas_colour_at(group) : MAS_GREY});
    }
    mas_plot_mark(&residuals, (mas_mark){.kind = MAS_MARK_HORIZONTAL});
    mas_page_plot(page, &fit);
    mas_page_plot(page, &residuals);
}

/* Of a composition over sex and age together, it draws one sex. */
static void write_composition(mas_page *page, const mas_case *model, const mas_fitted *fitted,
                              size_t sex)
{
    const char *name = fitted->over_sexes
                           ? mas_page_format(page, "%s, %s", fitted->name, model->sexes[sex])
                           : fitted->name;
    bool by_length = fitted->bins == MAS_ITEM;
    size_t bins =
        by_length ? model->observations.length_bin_count : mas_axis_length(model, fitted->bins);
    const double *x = by_length                 ? model->observations.length_bins
                      : fitted->bins == MAS_AGE ? mas_axis_numbers(page, model, MAS_AGE)
                                                : NULL;
    const char *label =
        by_length ? mas_unit_label(page, "Length bin", page->units.length) : "Age (years)";
    if (fitted->bins == MAS_SEX) {
        label = mas_page_format(page, "Sex (1 is %s)", model->sexes[MAS_FEMALE]);
    }
    double *observed = mas_pool_doubles(&page->pool, bins);
    double *predicted = mas_pool_doubles(&page->pool, bins);
    double *counts = mas_pool_doubles(&page->pool, bins);
    double *residuals = mas_pool_unknowns(&page->pool, bins * model->year_count);
    if (page->pool.failed) {
        return;
    }
    bool shared = false;
    for (const mas_fitted_value *value = fitted->values; value < fitted->values + fitted->count;
         value++) {
        if (fitted->over_sexes && value->at.sex != sex) {
            continue;
        }
        size_t bin = value->bin % bins;
        double *cell = &residuals[bin * model->year_count + value->at.year];
        shared = shared || !isnan(*cell);
        *cell = isnan(*cell) || fabs(value->residual) > fabs(*cell) ? value->residual : *cell;
        observed[bin] += value->observed;
        predicted[bin] += value->predicted;
        counts[bin]++;
    }
    for (size_t bin = 0; bin < bins; bin++) {
        observed[bin] /= counts[bin];
        predicted[bin] /= counts[bin];
    }
    mas_plot fit = {.title = mas_page_format(page, "%s: mean fit", name),
                    .x = {.label = label},
                    .y = {"Proportion, mean over samples", .from_zero = true}};
    mas_plot_add(&fit,
                 (mas_plot_series){"Observed", MAS_POINTS, bins, x, observed, .colour = MAS_BLACK});
    mas_plot_add(&fit,
                 (mas_plot_series){"Predicted", MAS_LINE, bins, x, predicted, .colour = MAS_BLUE});
    mas_page_plot(page, &fit);
    mas_page_heat_map(
        page,
        &(mas_heat_map){
            mas_page_format(page, "%s: residuals", name),
            shared ? "Where a year has several samples, the largest residual is shown." : NULL,
            "Year", label,
            fitted->component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL
                ? "Residual of log(observed/predicted)"
                : "Pearson residual (observed \u2212 predicted)",
            model->year_count, bins, mas_axis_numbers(page, model, MAS_YEAR), x, residuals,
            MAS_SHADE_DIVERGING, .low = -residual_limit(fitted), .high = residual_limit(fitted)});
}

static void write_parts(mas_page *page, const mas_table *table)
{
    mas_page_table(page, "Part of the objective|>Value|>RMS residual");
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        if (row->index[MAS_ITEM] != MAS_BLANK &&
            strcmp(mas_table_text(table, row->quantity), "objective") == 0) {
            mas_key key = mas_row_key(table, row);
            mas_page_cell(page, "%s", key.item);
            mas_page_number(page, row->value);
            mas_page_number(page, mas_table_value(table, "residual_rmse", key));
        }
    }
}

void mas_page_fits(mas_page *page, const mas_case *model, const mas_objective *objective,
                   const mas_table *table)
{
    page->units = model->units;
    mas_page_heading(page, "Fits to data");
    mas_page_text(page,
                  "The objective is %.10g. A root mean square (RMS) residual near 1 means that the "
                  "data scatter as much as their stated errors say.",
                  mas_table_value(table, "objective", (mas_key){0}));
    write_parts(page, table);
    mas_fitted fitted;
    for (size_t i = 0; mas_objective_fitted(objective, i, &page->pool, &fitted); i++) {
        if (i == MOST_COMPONENTS) {
            mas_page_text(page, "Only the first %d components are drawn.", MOST_COMPONENTS);
            break;
        }
        if (fitted.count > 0 && fitted.bins == MAS_AXES) {
            write_series(page, model, &fitted);
        } else if (fitted.count > 0) {
            for (size_t sex = 0; sex < (fitted.over_sexes ? model->sex_count : 1); sex++) {
                write_composition(page, model, &fitted, sex);
            }
        }
    }
}
