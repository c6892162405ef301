/* Recruits against their parents, and the deviations. */
#include <math.h>

#include "masref/curves.h"
#include "pages/review/assessment.h"

enum {
    CURVE_POINTS = 80
};

/* A program says which spawners it means. In a case, recruits are `ages.first` years old. */
static const double *parents_by_year(const mas_assessment *from)
{
    if (from->of_program) {
        return mas_select(from,
                          (mas_selection){"spawning_biomass", "parents", .along = MAS_BY_YEAR});
    }
    const double *spawners = mas_spawners_by_year(from);
    double *parents = mas_pool_unknowns(&from->page->pool, from->year_count);
    size_t lag = (size_t)from->model->ages.first;
    for (size_t i = lag; spawners != NULL && parents != NULL && i < from->year_count; i++) {
        parents[i] = spawners[i - lag];
    }
    return spawners != NULL ? parents : NULL;
}

/* The case's curve in its first year and area. NaN if it lacks what the curve needs. */
static double curve_at(const mas_recruitment *curve, double unfished, double spawners)
{
    const mas_cell at = {0};
    double r0 = mas_value(&curve->r0, &at);
    double steepness = mas_value(&curve->steepness, &at);
    double alpha = mas_value(&curve->alpha, &at);
    double beta = mas_value(&curve->beta, &at);
    switch (curve->model) {
    case MAS_RECRUITMENT_BEVERTON_HOLT:
        return curve->r0.given ? mas_beverton_holt_steepness(spawners, unfished, r0, steepness)
                               : mas_beverton_holt(spawners, alpha, beta);
    case MAS_RECRUITMENT_RICKER:
        return curve->r0.given ? mas_ricker_steepness(spawners, unfished, r0, steepness)
                               : mas_ricker(spawners, alpha, beta);
    case MAS_RECRUITMENT_SHEPHERD:
        return mas_shepherd(spawners, alpha, beta, mas_value(&curve->c, &at));
    default:
        return r0;
    }
}

/* The case's curve stands for the program's only if it passes through what the program expects, and
 * for a user's only if one curve serves the whole stock in all years. */
static bool is_the_curve(const mas_assessment *from, double unfished, const double *parents,
                         const double *expected)
{
    const double unseen = 0.005;
    const mas_case *model = from->model;
    const mas_recruitment *curve = &model->populations[0].recruitment;
    if (!from->of_program) {
        return model->population_count == 1 && model->link_count == 0 &&
               (model->area_count == 1 || curve->area_shares.given) &&
               curve->spawning_output == MAS_OUTPUT_BIOMASS &&
               model->populations[0].spawning_time.count == 1 &&
               curve->r0.count + curve->steepness.count + curve->alpha.count + curve->beta.count <=
                   2 &&
               curve->c.count <= 1 && !isnan(curve_at(curve, unfished, 1.0));
    }
    size_t matches = 0;
    for (size_t i = 0; expected != NULL && i < from->year_count; i++) {
        if (!isnan(parents[i]) && !isnan(expected[i])) {
            if (!(fabs(curve_at(curve, unfished, parents[i]) / expected[i] - 1.0) < unseen)) {
                return false;
            }
            matches++;
        }
    }
    return matches > 0;
}

static void add_curve(const mas_assessment *from, mas_plot *plot, double unfished, double most)
{
    double *x = mas_pool_doubles(&from->page->pool, (size_t)2 * CURVE_POINTS);
    if (x == NULL) {
        return;
    }
    double *y = x + CURVE_POINTS;
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        /* Closer together near 0, where a steep curve bends. */
        double share = (double)i / (CURVE_POINTS - 1);
        x[i] = most * share * share;
        y[i] = curve_at(&from->model->populations[0].recruitment, unfished, x[i]);
    }
    mas_plot_add(plot,
                 (mas_plot_series){"The curve", MAS_LINE, CURVE_POINTS, x, y, .colour = MAS_BLUE});
}

static void draw_curve(const mas_assessment *from, const double *parents, const double *recruits)
{
    mas_page *page = from->page;
    const double *expected =
        mas_select(from, (mas_selection){"recruits", "expected", .along = MAS_BY_YEAR});
    mas_plot plot = {.title = "Stock and recruits",
                     .caption = "The first and last points are marked with their recruits' year.",
                     .x = {mas_spawning_label(from), .from_zero = true},
                     .y = {mas_quantity_label(page, "recruits"), .from_zero = true}};
    double most = 0.0;
    for (size_t i = 0; i < from->year_count; i++) {
        if (!isnan(parents[i]) && !isnan(recruits[i])) {
            most = fmax(most, parents[i]);
            plot.mark_count = plot.mark_count > 0;
            mas_plot_mark(
                &plot, (mas_mark){mas_page_format(page, "%.0f", mas_time_at(from, MAS_BY_YEAR, i)),
                                  MAS_MARK_POINT, parents[i], recruits[i]});
        }
    }
    double unfished = mas_stock_value(from, "unfished_spawning_biomass", NULL);
    if (is_the_curve(from, unfished, parents, expected)) {
        add_curve(from, &plot, unfished, most);
    } else if (expected != NULL) {
        mas_plot_add(&plot, (mas_plot_series){"Expected", MAS_RINGS, from->year_count, parents,
                                              expected, .colour = MAS_BLUE});
    }
    mas_plot_add(&plot, (mas_plot_series){"Recruits", MAS_POINTS, from->year_count, parents,
                                          recruits, .colour = MAS_BLACK});
    mas_page_plot(page, &plot);
}

static void draw_deviations(const mas_assessment *from, const double *deviations)
{
    mas_plot_series bars =
        mas_through_time(from, MAS_BY_YEAR, (mas_plot_series){NULL, MAS_BARS, .y = deviations});
    double sum = 0.0;
    double squares = 0.0;
    for (size_t i = 0; i < bars.count; i++) {
        sum += bars.y[i];
        squares += bars.y[i] * bars.y[i];
    }
    mas_plot plot = {.title = "Recruitment deviations",
                     .caption = mas_page_format(
                         from->page,
                         "Over these %zu years their mean is %.2f and their root mean square %.2f.",
                         bars.count, sum / (double)bars.count, sqrt(squares / (double)bars.count)),
                     .x = {.label = "Year"},
                     .y = {.label = "Deviation (log scale)"}};
    mas_plot_add(&plot, bars);
    mas_page_plot(from->page, &plot);
}

void mas_page_recruitment(const mas_assessment *from)
{
    const double *parents = parents_by_year(from);
    const double *recruits = mas_recruits_by_year(from);
    const double *deviations =
        mas_select(from, (mas_selection){"recruitment_deviation", .along = MAS_BY_YEAR});
    bool paired = parents != NULL && recruits != NULL;
    if (paired || deviations != NULL) {
        mas_page_heading(from->page, "Recruitment");
    }
    if (paired) {
        draw_curve(from, parents, recruits);
    }
    if (deviations != NULL) {
        draw_deviations(from, deviations);
    }
}
