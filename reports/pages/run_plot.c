/* A run's quantity as lines against age or year. */
#include <math.h>

#include "pages/pages.h"

enum {
    MOST_LINES = 8, /* in a plot: there are as many colours */
    MOST_PLOTS = 12 /* of a quantity */
};

typedef struct {
    const mas_run *run;
    mas_run_plot wanted;
    unsigned merged; /* axes along which the values are alike, where there are any */
} source;

static double value_at(const source *from, mas_cell at)
{
    const mas_case *model = from->run->model;
    do {
        bool wanted_gear = (at.fleet >= model->fleet_count) == from->wanted.surveys ||
                           !((from->wanted.lines | from->merged) & MAS_BY_FLEET);
        double value =
            wanted_gear ? mas_result_total(from->run, from->wanted.value, from->wanted.summed, at)
                        : NAN;
        if (!isnan(value)) {
            return value;
        }
    } while (mas_next_cell(model, from->merged, &at));
    return NAN;
}

static mas_cell origin(const source *from)
{
    return (mas_cell){.year = from->wanted.along == MAS_AGE ? from->run->model->year_count - 1 : 0};
}

static bool varies(const source *from, mas_axis axis)
{
    const mas_case *model = from->run->model;
    unsigned others = (from->wanted.lines | 1U << from->wanted.along) & ~(1U << axis);
    mas_cell at = origin(from);
    do {
        double first = NAN;
        mas_cell other = at;
        for (size_t i = 0; i < mas_axis_length(model, axis); i++) {
            *mas_cell_member(&other, axis) = i;
            double value = value_at(from, other);
            first = isnan(first) ? value : first;
            if (fabs(value - first) > 1e-9 * fabs(first)) {
                return true;
            }
        }
    } while (mas_next_cell(model, others, &at));
    return false;
}

/* Leaves in `lines` the axes that tell lines apart. Returns what the caption should say. */
static const char *merge_lines(mas_page *page, source *from)
{
    const mas_case *model = from->run->model;
    bool totals = (from->wanted.summed & ~(unsigned)MAS_BY_SEASON) != 0;
    const char *alike = "";
    const char *last = NULL;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        bool single = mas_axis_length(model, axis) == 1;
        if ((from->wanted.lines & 1U << axis) && axis != MAS_FLEET &&
            (single || (!totals && !varies(from, axis)))) {
            from->wanted.lines &= ~(1U << axis);
            from->merged |= 1U << axis;
            if (!single) {
                alike = last == NULL ? alike
                                     : mas_page_format(page, "%s%s%s", alike,
                                                       *alike != '\0' ? ", " : "", last);
                last = mas_axis_name(axis);
            }
        }
    }
    const char *caption = last == NULL ? ""
                                       : mas_page_format(page, "No difference by %s%s%s. ", alike,
                                                         *alike != '\0' ? " or " : "", last);
    if (from->wanted.along == MAS_AGE && varies(from, MAS_YEAR)) {
        caption =
            mas_page_format(page, "%sIn year %d; other years differ.", caption, model->years.last);
    }
    return caption;
}

/* NULL if the line has no values. */
static const double *line_values(mas_page *page, const source *from, mas_cell at)
{
    size_t count = mas_axis_length(from->run->model, from->wanted.along);
    double *values = mas_pool_doubles(&page->pool, count);
    bool any = false;
    for (size_t i = 0; i < count && values != NULL; i++) {
        *mas_cell_member(&at, from->wanted.along) = i;
        values[i] = value_at(from, at);
        any = any || !isnan(values[i]);
    }
    return any ? values : NULL;
}

/* A line that another would hide shares its entry in the legend. */
static bool share_line(mas_page *page, mas_plot *plot, const char *name, const double *y)
{
    for (mas_plot_series *series = plot->series; series < plot->series + plot->series_count;
         series++) {
        size_t same = 0;
        while (same < series->count && fabs(series->y[same] - y[same]) <= 1e-9 * fabs(y[same])) {
            same++;
        }
        if (same == series->count) {
            series->name = mas_page_format(page, "%s; %s", series->name, name);
            return true;
        }
    }
    return false;
}

void mas_page_run_plot(mas_page *page, const mas_run *run, mas_run_plot wanted)
{
    const mas_case *model = run->model;
    if ((wanted.lines & MAS_BY_FLEET) &&
        (wanted.surveys ? model->survey_count : model->fleet_count) == 0) {
        return;
    }
    wanted.value = wanted.quantity != NULL ? mas_result_named(wanted.quantity) : wanted.value;
    source from = {run, wanted, MAS_BY_SEASON & ~wanted.summed};
    const char *caption = merge_lines(page, &from);
    const double *x = mas_axis_numbers(page, model, wanted.along);
    size_t count = mas_axis_length(model, wanted.along);
    mas_plot plot = {
        .title = wanted.title,
        .caption = *caption != '\0' ? caption : NULL,
        .x = {.label = wanted.along == MAS_AGE ? "Age (years)" : "Year"},
        .y = {wanted.label != NULL ? wanted.label : mas_quantity_label(page, wanted.quantity),
              .from_zero = true}};
    /* The sexes of one place share a colour. */
    bool paired = (from.wanted.lines & MAS_BY_SEX) && from.wanted.lines != MAS_BY_SEX &&
                  model->sex_count == 2;
    if (paired) {
        plot.caption = mas_page_format(page, "Solid lines are %s, and dashed ones %s. %s",
                                       model->sexes[0], model->sexes[1], caption);
    }
    unsigned named = from.wanted.lines & ~(unsigned)(paired ? MAS_BY_SEX : 0);
    size_t lines = 0;
    mas_cell at = origin(&from);
    do {
        const double *y = line_values(page, &from, at);
        if (y == NULL || lines++ >= (size_t)MOST_LINES * MOST_PLOTS) {
            plot.left_out += y != NULL;
            continue;
        }
        const char *name = paired && at.sex > 0 ? "" : mas_cell_name(page, model, named, at);
        if (!paired && share_line(page, &plot, name, y)) {
            continue;
        }
        if (plot.series_count == MOST_LINES) {
            mas_page_plot(page, &plot);
            plot.series_count = 0;
            plot.title = mas_page_format(page, "%s, continued", wanted.title);
        }

        mas_style style = count == 1 ? MAS_POINTS : at.sex > 0 ? MAS_DASHED : MAS_LINE;
        mas_plot_add(&plot, (mas_plot_series){
                                *name != '\0' ? name : NULL, style, count, x, y,
                                .colour = mas_colour_at(plot.series_count / (paired ? 2 : 1))});
    } while (mas_next_cell(model, from.wanted.lines, &at));
    if (plot.series_count > 0) {
        mas_page_plot(page, &plot);
    }
}
