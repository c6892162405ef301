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

/* `r0` is NaN in the forms with alpha and beta. */
typedef struct {
    mas_recruitment_model model;
    double r0, steepness, unfished, alpha, beta, c;
} curve;

static double curve_at(const curve *of, double spawners)
{
    switch (of->model) {
    case MAS_RECRUITMENT_BEVERTON_HOLT:
        return isnan(of->r0)
                   ? mas_beverton_holt(spawners, of->alpha, of->beta)
                   : mas_beverton_holt_steepness(spawners, of->unfished, of->r0, of->steepness);
    case MAS_RECRUITMENT_RICKER:
        return isnan(of->r0) ? mas_ricker(spawners, of->alpha, of->beta)
                             : mas_ricker_steepness(spawners, of->unfished, of->r0, of->steepness);
    case MAS_RECRUITMENT_SHEPHERD:
        return mas_shepherd(spawners, of->alpha, of->beta, of->c);
    default:
        return of->r0;
    }
}

/* False unless one curve serves the whole stock in all years. */
static bool curve_of_case(const mas_assessment *from, curve *found)
{
    const mas_case *model = from->model;
    const mas_recruitment *given = &model->populations[0].recruitment;
    const mas_parameter *parameters[] = {&given->r0,    &given->steepness,
                                         &given->alpha, &given->beta,
                                         &given->c,     &model->populations[0].spawning_time};
    bool single = model->population_count == 1 &&
                  (model->area_count == 1 || given->area_shares.given) &&
                  given->spawning_output == MAS_OUTPUT_BIOMASS;
    for (size_t i = 0; i < sizeof parameters / sizeof(const mas_parameter *); i++) {
        single = single && parameters[i]->count <= 1 && parameters[i]->links == NULL;
    }
    const mas_cell at = {0};
    *found = (curve){given->model,
                     mas_value(&given->r0, &at),
                     mas_value(&given->steepness, &at),
                     mas_stock_value(from, "unfished_spawning_biomass", NULL),
                     mas_value(&given->alpha, &at),
                     mas_value(&given->beta, &at),
                     mas_value(&given->c, &at)};
    return single && !isnan(curve_at(found, 1.0));
}

static bool passes_through(const curve *tried, const double *parents, const double *expected,
                           size_t count)
{
    const double unseen = 0.005;
    size_t matches = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(parents[i]) && !isnan(expected[i])) {
            if (!(fabs(curve_at(tried, parents[i]) / expected[i] - 1.0) < unseen)) {
                return false;
            }
            matches++;
        }
    }
    return matches > 2;
}

/* Through two points: 1/R is linear in 1/S for Beverton and Holt, and log(R/S) in S for Ricker. */
static curve curve_through(mas_recruitment_model model, const double s[2], const double r[2])
{
    if (model == MAS_RECRUITMENT_BEVERTON_HOLT) {
        double slope = (1.0 / r[0] - 1.0 / r[1]) / (1.0 / s[0] - 1.0 / s[1]);
        double alpha = 1.0 / (1.0 / r[0] - slope / s[0]);
        return (curve){model, NAN, .alpha = alpha, .beta = fmax(slope * alpha, 0.0)};
    }
    if (model == MAS_RECRUITMENT_RICKER) {
        double beta = (log(r[0] / s[0]) - log(r[1] / s[1])) / (s[1] - s[0]);
        return (curve){model, NAN, .alpha = r[0] / s[0] * exp(beta * s[0]), .beta = beta};
    }
    return (curve){MAS_RECRUITMENT_MEAN, .r0 = r[0]};
}

/* The curve that the program used, which a fault can set apart from its parameters'. It is laid
 * through the expected recruits of the fewest and the most spawners, and must meet all the others.
 */
static bool curve_of_program(const mas_assessment *from, const double *parents,
                             const double *expected, curve *found)
{
    double s[] = {INFINITY, 0.0};
    double r[] = {NAN, NAN};
    for (size_t i = 0; expected != NULL && i < from->year_count; i++) {
        for (size_t end = 0; end < 2 && expected[i] > 0.0; end++) {
            if (end == 0 ? parents[i] < s[end] : parents[i] > s[end]) {
                s[end] = parents[i];
                r[end] = expected[i];
            }
        }
    }
    const mas_recruitment_model forms[] = {from->model->populations[0].recruitment.model,
                                           MAS_RECRUITMENT_BEVERTON_HOLT, MAS_RECRUITMENT_RICKER};
    for (size_t i = 0; expected != NULL && i < sizeof forms / sizeof *forms; i++) {
        *found = curve_through(forms[i], s, r);
        if (passes_through(found, parents, expected, from->year_count)) {
            return true;
        }
    }
    return false;
}

static void add_curve(const mas_assessment *from, mas_plot *plot, const curve *drawn, double most)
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
        y[i] = curve_at(drawn, x[i]);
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
    curve found;
    if (from->of_program ? curve_of_program(from, parents, expected, &found)
                         : curve_of_case(from, &found)) {
        add_curve(from, &plot, &found, most);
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
                         bars.count, round(100.0 * sum / (double)bars.count) / 100.0 + 0.0,
                         sqrt(squares / (double)bars.count)),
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
