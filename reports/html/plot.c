/* Series against two axes, and named bars. */
#include <math.h>

#include "html/figure.h"

mas_plot_colour mas_colour_at(size_t position)
{
    return (mas_plot_colour)(MAS_BLUE + position % MAS_GREY);
}

void mas_plot_add(mas_plot *plot, mas_plot_series series)
{
    if (plot->series_count == MAS_MOST_SERIES) {
        plot->left_out++;
        return;
    }
    if (series.colour == MAS_NEXT_COLOUR) {
        series.colour = mas_colour_at(plot->series_count);
        bool repeated = plot->series_count >= MAS_GREY;
        series.style = repeated && series.style == MAS_LINE ? MAS_DASHED : series.style;
    }
    plot->series[plot->series_count++] = series;
}

void mas_plot_mark(mas_plot *plot, mas_mark mark)
{
    if (plot->mark_count == MAS_MOST_MARKS) {
        plot->left_out++;
        return;
    }
    plot->marks[plot->mark_count++] = mark;
}

static void cover_series(const mas_plot *plot, const mas_plot_series *series, mas_extent *x,
                         mas_extent *y)
{
    const double *const columns[] = {series->y, series->low, series->high};
    double half_bar = series->style == MAS_BARS ? mas_bar_spacing(series) / 2.0 : 0.0;
    for (size_t i = 0; i < series->count; i++) {
        double at = mas_position_value(series->x, i);
        bool seen = plot->x.low >= plot->x.high || (at >= plot->x.low && at <= plot->x.high);
        mas_extent_add(x, at, plot->x.logarithmic);
        for (size_t column = 0; seen && column < 3; column++) {
            mas_extent_add(y, columns[column] != NULL ? columns[column][i] : NAN,
                           plot->y.logarithmic);
        }
        if (half_bar > 0.0) {
            bool fractional = x->fractional;
            mas_extent_add(x, at - half_bar, plot->x.logarithmic);
            mas_extent_add(x, at + half_bar, plot->x.logarithmic);
            mas_extent_add(y, 0.0, plot->y.logarithmic);
            x->fractional = fractional;
        }
    }
}

static void write_legend(mas_page *page, const mas_plot *plot)
{
    FILE *stream = page->output.stream;
    fputs("<div class=\"legend\">", stream);
    for (size_t i = 0; i < plot->series_count; i++) {
        const mas_plot_series *series = &plot->series[i];
        if (series->name == NULL) {
            continue;
        }
        fputs("<span><svg width=\"22\" height=\"10\" aria-hidden=\"true\">", stream);
        /* A fan's inner band is as dark in the legend as in the plot. */
        for (size_t j = 0; j < i && series->style == MAS_BAND; j++) {
            if (plot->series[j].style == MAS_BAND && plot->series[j].colour == series->colour) {
                mas_draw_key(stream, series);
            }
        }
        mas_draw_key(stream, series);
        mas_html_element(page, "</svg>", series->name, "</span>\n");
    }
    fputs("</div>", stream);
}

void mas_page_plot(mas_page *page, const mas_plot *plot)
{
    mas_extent x = {0};
    mas_extent y = {0};
    for (size_t i = 0; i < plot->series_count; i++) {
        cover_series(plot, &plot->series[i], &x, &y);
    }
    bool empty = !y.any && plot->mark_count == 0;
    for (const mas_mark *mark = plot->marks; mark < plot->marks + plot->mark_count; mark++) {
        mas_extent_add(&x, mark->kind == MAS_MARK_HORIZONTAL ? NAN : mark->x, plot->x.logarithmic);
        mas_extent_add(&y, mark->kind == MAS_MARK_VERTICAL ? NAN : mark->y, plot->y.logarithmic);
    }
    mas_figure figure = {.page = page,
                         .x = mas_ruler_make(&plot->x, x, false),
                         .y = mas_ruler_make(&plot->y, y, true)};
    mas_figure_frame(&figure, plot->title, plot->x.label, plot->y.label, 0);

    /* An inner <svg> cuts off what lies beyond the axes, leaving room for a point on them. */
    const double rim = 4.0;
    double left = figure.x.start - rim;
    double top = figure.y.end - rim;
    double width = figure.x.end + rim - left;
    double height = figure.y.start + rim - top;
    fprintf(figure.stream,
            "<svg x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" viewBox=\"%.0f %.0f %.0f "
            "%.0f\">\n",
            left, top, width, height, left, top, width, height);
    for (size_t i = 0; i < plot->series_count; i++) {
        mas_draw_range(&figure, &plot->series[i]);
    }
    for (size_t i = 0; i < plot->series_count; i++) {
        mas_draw_series(&figure, &plot->series[i]);
    }
    fputs("</svg>\n", figure.stream);
    mas_figure_marks(&figure, plot->marks, plot->mark_count, plot->series, plot->series_count);
    fputs("</svg>\n", figure.stream);
    write_legend(page, plot);
    if (empty) {
        fputs("<p>There are no values to draw.</p>", figure.stream);
    }
    if (plot->left_out > 0) {
        fprintf(figure.stream, "<p>%zu more series or marks are not drawn.</p>", plot->left_out);
    }
    mas_figure_close(&figure, plot->caption);
}

void mas_page_bars(mas_page *page, const mas_bar_chart *chart)
{
    mas_extent extent = {.any = true};
    for (size_t i = 0; i < chart->count; i++) {
        mas_extent_add(&extent, chart->values[i], false);
    }
    double span = extent.most > extent.least ? extent.most - extent.least : 1.0;
    mas_figure figure = {.page = page, .stream = mas_figure_open(page, chart->title)};
    fputs("<div class=\"bars\">\n", figure.stream);
    for (size_t i = 0; i < chart->count; i++) {
        double value = mas_can_draw(chart->values[i], false) ? chart->values[i] : 0.0;
        char text[MAS_ROUNDED_SIZE];
        mas_html_element(page, "<span>", chart->names[i], "</span>");
        fprintf(figure.stream,
                "<svg aria-hidden=\"true\"><rect x=\"%.1f%%\" width=\"%.1f%%\" height=\"100%%\" "
                "fill=\"%s\"/></svg><span class=\"r\">%s</span>\n",
                100.0 * (fmin(value, 0.0) - extent.least) / span, 100.0 * fabs(value) / span,
                mas_colour_code(value < 0.0 ? MAS_VERMILION : MAS_BLUE),
                mas_rounded(chart->values[i], text));
    }
    fputs("</div>", figure.stream);
    mas_figure_close(&figure, chart->caption);
}
