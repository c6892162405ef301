#include "pages/model_checks_plots.h"

#include <math.h>

#include "masref/statistics.h"
#include "pages/pages.h"

static const char *const trend_titles[] = {"Female spawning biomass", "Recruits", "Harvest rate"};

static const char *trend_label(mas_page *page, const mas_model_checks *checks, mas_trend_kind kind)
{
    page->units = checks->problem->model->units;
    const char *const labels[] = {mas_unit_label(page, "Biomass", mas_spawning_unit(page)),
                                  mas_quantity_label(page, "numbers"), "Catch over biomass"};
    return labels[kind];
}

/* Room for `columns` arrays of `count` values, one after another; NULL when out of memory, which
 * the page then reports. */
static double *take(mas_page *page, size_t columns, size_t count)
{
    return mas_pool_doubles(&page->pool, columns * count);
}

/* Black is kept for the full fit and the total. */
static mas_plot_colour colour_at(size_t position)
{
    return mas_colour_at(position % (MAS_BLACK - MAS_BLUE));
}

static double year_at(const mas_model_checks *checks, size_t position)
{
    return checks->problem->model->years.first + (double)position;
}

/* A trend of the full fit with its 95% interval, under those of some refits. */
static void plot_trend(mas_page *page, const mas_model_checks *checks, mas_trend_kind kind,
                       const mas_refit *refits, size_t count)
{
    size_t length = checks->year_count;
    const double *full = mas_trend_values(checks, &checks->base, kind);
    const double *errors = &checks->standard_errors[mas_trend_offset(checks, kind)];
    double *years = take(page, 3, length);
    if (years == NULL || isnan(full[0])) {
        return;
    }
    double *low = years + length;
    double *high = low + length;
    for (size_t i = 0; i < length; i++) {
        double factor = exp(mas_normal_975 * errors[i] / full[i]);
        years[i] = year_at(checks, i);
        low[i] = full[i] / factor;
        high[i] = full[i] * factor;
    }
    mas_plot plot = {.title = trend_titles[kind],
                     .x = {.label = "Year"},
                     .y = {.label = trend_label(page, checks, kind), .from_zero = true}};
    mas_plot_add(&plot, (mas_plot_series){"full fit, with 95% interval", MAS_LINE, length, years,
                                          full, low, high, MAS_BLACK});
    for (size_t i = 0; i < count; i++) {
        if (refits[i].converged) {
            mas_plot_add(&plot, (mas_plot_series){refits[i].label, MAS_LINE, length, years,
                                                  mas_trend_values(checks, &refits[i], kind),
                                                  .colour = colour_at(i)});
        }
    }
    mas_page_plot(page, &plot);
}

static void plot_jitter(mas_page *page, const mas_model_checks *checks)
{
    const mas_refits *starts = &checks->of[MAS_JITTER];
    double *rises = take(page, 2, starts->count);
    if (rises == NULL) {
        return;
    }
    double *biomass = rises + starts->count;
    size_t last = mas_trend_offset(checks, MAS_TREND_SPAWNING_BIOMASS) + checks->year_count - 1;
    double least = -1.0;
    double most = 1.0;
    for (size_t i = 0; i < starts->count; i++) {
        const mas_refit *refit = &starts->refits[i];
        rises[i] = refit->converged ? refit->objective - checks->base.objective : NAN;
        biomass[i] = refit->converged ? refit->estimates[last] : NAN;
        least = fmin(least, 1.05 * rises[i]);
        most = fmax(most, 1.05 * rises[i]);
    }
    /* The fixed limits keep rounding error from filling the plot. */
    mas_plot plot = {.title = "The minimum from each start",
                     .x = {.label = "Start"},
                     .y = {.label = "Objective less the full fit's", .low = least, .high = most}};
    mas_plot_add(&plot, (mas_plot_series){NULL, MAS_POINTS, starts->count, .y = rises});
    mas_plot_mark(&plot, (mas_mark){NULL, MAS_MARK_HORIZONTAL, .y = 0.0});
    mas_page_plot(page, &plot);
    plot = (mas_plot){
        .title = "Spawning biomass in the last year",
        .x = {.label = "Start"},
        .y = {.label = trend_label(page, checks, MAS_TREND_SPAWNING_BIOMASS), .from_zero = true}};
    mas_plot_add(&plot, (mas_plot_series){NULL, MAS_POINTS, starts->count, .y = biomass});
    mas_plot_mark(&plot, (mas_mark){NULL, MAS_MARK_HORIZONTAL, .y = checks->base.estimates[last]});
    mas_page_plot(page, &plot);
}

static void plot_profile(mas_page *page, const mas_model_checks *checks)
{
    const mas_refits *points = &checks->of[MAS_PROFILE];
    double *rises = take(page, checks->part_count + 2, points->count);
    if (rises == NULL) {
        return;
    }
    mas_plot plot = {.title = "The objective and its parts",
                     .caption = "Each curve is less its own lowest value.",
                     .x = {.label = checks->options.profiled},
                     .y = {.label = "Rise in the objective", .from_zero = true}};
    for (size_t part = 0; part <= checks->part_count; part++, rises += points->count) {
        bool total = part == checks->part_count;
        for (size_t i = 0; i < points->count; i++) {
            rises[i] = mas_profile_rise(checks, &points->refits[i], part);
        }
        mas_plot_add(&plot, (mas_plot_series){total ? "total" : checks->part_names[part],
                                              total ? MAS_LINE : MAS_DASHED, points->count,
                                              checks->options.profile_values, rises,
                                              .colour = total ? MAS_BLACK : colour_at(part)});
    }
    mas_plot_mark(
        &plot, (mas_mark){"95%", MAS_MARK_HORIZONTAL, .y = mas_normal_975 * mas_normal_975 / 2.0});
    mas_page_plot(page, &plot);
    for (size_t i = 0; i < points->count; i++) {
        const double *biomass =
            mas_trend_values(checks, &points->refits[i], MAS_TREND_SPAWNING_BIOMASS);
        rises[i] = points->refits[i].converged ? biomass[checks->year_count - 1] : NAN;
    }
    plot = (mas_plot){
        .title = "Spawning biomass in the last year",
        .x = plot.x,
        .y = {.label = trend_label(page, checks, MAS_TREND_SPAWNING_BIOMASS), .from_zero = true}};
    mas_plot_add(&plot, (mas_plot_series){NULL, MAS_LINE, points->count,
                                          checks->options.profile_values, .y = rises});
    mas_page_plot(page, &plot);
}

/* One part's predictions. They are joined by lines if there is one a year, in order. */
static void plot_part(mas_page *page, const mas_model_checks *checks, const char *refit_name,
                      const mas_prediction *first, size_t count)
{
    double *years = take(page, 4, count);
    if (years == NULL) {
        return;
    }
    double *observed = years + count;
    double *fitted = observed + count;
    double *refitted = fitted + count;
    mas_style style = MAS_LINE;
    for (size_t i = 0; i < count; i++) {
        years[i] = year_at(checks, first[i].year);
        observed[i] = first[i].row->value;
        fitted[i] = first[i].fitted;
        refitted[i] = first[i].refitted;
        style = i > 0 && first[i].year <= first[i - 1].year ? MAS_RINGS : style;
    }
    mas_plot plot = {.title = checks->part_names[first->part],
                     .x = {.label = "Year"},
                     .y = {.label = "Value (its own units)", .from_zero = true}};
    mas_plot_add(&plot, (mas_plot_series){"observed", MAS_POINTS, count, years, observed,
                                          .colour = MAS_GREY});
    mas_plot_add(&plot,
                 (mas_plot_series){"full fit", style, count, years, fitted, .colour = MAS_BLACK});
    mas_plot_add(&plot,
                 (mas_plot_series){refit_name, style, count, years, refitted, .colour = MAS_BLUE});
    mas_page_plot(page, &plot);
}

static void plot_predictions(mas_page *page, const mas_model_checks *checks,
                             const mas_refits *refits, const char *refit_name)
{
    const mas_prediction *all = refits->predictions;
    for (size_t first = 0, end = 0; first < refits->prediction_count; first = end) {
        while (end < refits->prediction_count && all[end].part == all[first].part) {
            end++;
        }
        plot_part(page, checks, refit_name, &all[first], end - first);
    }
}

static void plot_scores(mas_page *page, const mas_refits *folds)
{
    double *years = take(page, 2, folds->count);
    if (years == NULL) {
        return;
    }
    for (size_t i = 0; i < folds->count; i++) {
        years[i] = folds->refits[i].setting;
        years[folds->count + i] = folds->refits[i].score;
    }
    mas_plot plot = {.title = "Each year's score",
                     .x = {.label = "Year left out"},
                     .y = {.label = "Mean squared error", .from_zero = true}};
    mas_plot_add(&plot,
                 (mas_plot_series){NULL, MAS_BARS, folds->count, years, .y = years + folds->count});
    mas_page_plot(page, &plot);
}

static void plot_multipliers(mas_page *page, const mas_model_checks *checks)
{
    const mas_refits *rounds = &checks->of[MAS_REWEIGHTING];
    size_t count = rounds->count + 1;
    double *numbers = take(page, checks->part_count + 1, count);
    mas_plot plot = {.title = "Multipliers of the sample sizes",
                     .x = {.label = "Round"},
                     .y = {.label = "Multiplier", .from_zero = true}};
    for (size_t part = 0; part < checks->part_count && numbers != NULL; part++) {
        double *multipliers = &numbers[(part + 1) * count];
        for (size_t i = 0; i < count; i++) {
            numbers[i] = (double)i;
            multipliers[i] = i == 0 ? 1.0 : rounds->refits[i - 1].multipliers[part];
        }
        if (!isnan(multipliers[1])) {
            mas_plot_add(&plot, (mas_plot_series){checks->part_names[part], MAS_LINE, count,
                                                  numbers, .y = multipliers});
        }
    }
    mas_page_plot(page, &plot);
}

static void plot_recovery(mas_page *page, const mas_model_checks *checks)
{
    const mas_refits *replicates = &checks->of[MAS_SELF_TEST];
    size_t length = checks->year_count;
    double *years = take(page, 1 + 2 * MAS_TREND_KINDS, length);
    char caption[MAS_MESSAGE_SIZE];
    snprintf(caption, sizeof caption,
             "A true coverage of 95%% has a standard error of %.1f points.",
             100.0 * sqrt(0.95 * 0.05 / (double)(replicates->count - replicates->failed)));
    mas_plot errors = {
        .title = "Median relative error", .x = {.label = "Year"}, .y = {.label = "Per cent"}};
    mas_plot coverage = {.title = "Coverage of 95% intervals",
                         .caption = caption,
                         .x = errors.x,
                         .y = {.label = "Per cent", .low = 0.0, .high = 100.0}};
    for (size_t kind = 0; kind < MAS_TREND_KINDS && years != NULL; kind++) {
        const mas_recovery *recovery = &checks->recovery[mas_trend_offset(checks, kind)];
        double *error = &years[(1 + 2 * kind) * length];
        for (size_t i = 0; i < length; i++) {
            years[i] = year_at(checks, i);
            error[i] = 100.0 * recovery[i].median_relative_error;
            error[length + i] = 100.0 * recovery[i].coverage;
        }
        if (isnan(recovery->bias)) {
            continue;
        }
        mas_plot_series series = {trend_titles[kind],           MAS_LINE, length, years, error,
                                  .colour = mas_colour_at(kind)};
        mas_plot_add(&errors, series);
        series.y = error + length;
        mas_plot_add(&coverage, series);
    }
    mas_plot_mark(&errors, (mas_mark){NULL, MAS_MARK_HORIZONTAL, .y = 0.0});
    mas_plot_mark(&coverage, (mas_mark){NULL, MAS_MARK_HORIZONTAL, .y = 95.0});
    mas_page_plot(page, &errors);
    mas_page_plot(page, &coverage);
}

void mas_plot_model_check(mas_page *page, const mas_model_checks *checks, mas_model_check check)
{
    const mas_refits *refits = &checks->of[check];
    switch (check) {
    case MAS_JITTER:
        plot_jitter(page, checks);
        break;
    case MAS_PROFILE:
        plot_profile(page, checks);
        break;
    case MAS_RETROSPECTIVE:
        for (mas_trend_kind kind = 0; kind < MAS_TREND_KINDS; kind++) {
            plot_trend(page, checks, kind, refits->refits, refits->count);
        }
        break;
    case MAS_PRODUCTION_MODEL:
        plot_trend(page, checks, MAS_TREND_SPAWNING_BIOMASS, refits->refits, 1);
        plot_predictions(page, checks, refits, "production model");
        break;
    case MAS_CROSS_VALIDATION:
        plot_predictions(page, checks, refits, "without that year");
        plot_scores(page, refits);
        break;
    case MAS_REWEIGHTING:
        plot_multipliers(page, checks);
        plot_trend(page, checks, MAS_TREND_SPAWNING_BIOMASS, &refits->refits[refits->count - 1], 1);
        break;
    default:
        plot_recovery(page, checks);
    }
}
