/* A series as SVG paths, thinned to what the eye can tell apart. */
#include <math.h>

#include "html/figure.h"

enum {
    MOST_RUNS = 300,     /* a longer series is cut into this many runs, about one a pixel */
    SPARSE_POINTS = 600, /* beyond this many, points that all but coincide are drawn once */
    POINT_GRID = 3
};

const char *mas_colour_code(mas_plot_colour colour)
{
    static const char *const codes[] = {"#0072b2", "#0072b2", "#d55e00", "#009e73", "#e69f00",
                                        "#cc79a7", "#56b4e9", "#1c2530", "#8793a0"};
    return codes[colour];
}

static size_t run_length(const mas_plot_series *series)
{
    return (series->count + MOST_RUNS - 1) / MOST_RUNS;
}

static bool is_drawn(const mas_figure *figure, const mas_plot_series *series, const double *y,
                     size_t i)
{
    return mas_can_draw(mas_position_value(series->x, i), figure->x.logarithmic) &&
           mas_can_draw(y[i], figure->y.logarithmic);
}

static void write_point(const mas_figure *figure, const mas_plot_series *series, char command,
                        size_t i, double y)
{
    fprintf(figure->stream, "%c%.1f %.1f", command,
            mas_ruler_at(&figure->x, mas_position_value(series->x, i)),
            mas_ruler_at(&figure->y, y));
}

/* Where a run's least and greatest values are. False if it has none to draw. */
static bool run_extremes(const mas_figure *figure, const mas_plot_series *series, const double *y,
                         size_t first, size_t *least, size_t *most)
{
    bool any = false;
    size_t end = first + run_length(series);
    for (size_t i = first; i < end && i < series->count; i++) {
        if (is_drawn(figure, series, y, i)) {
            *least = any && y[*least] <= y[i] ? *least : i;
            *most = any && y[*most] > y[i] ? *most : i;
            any = true;
        }
    }
    return any;
}

static void trace_line(const mas_figure *figure, const mas_plot_series *series)
{
    bool joined = false;
    size_t least = 0;
    size_t most = 0;
    for (size_t first = 0; first < series->count; first += run_length(series)) {
        bool any = run_extremes(figure, series, series->y, first, &least, &most);
        size_t earlier = least < most ? least : most;
        size_t later = least + most - earlier;
        if (any) {
            write_point(figure, series, joined ? 'L' : 'M', earlier, series->y[earlier]);
            fputs(joined ? "" : "h0", figure->stream); /* so that a lone value shows as a dot */
        }
        if (any && later != earlier) {
            write_point(figure, series, 'L', later, series->y[later]);
        }
        joined = any;
    }
}

/* Out along the top of each unbroken stretch, and back along its bottom. */
static void trace_band(const mas_figure *figure, const mas_plot_series *series)
{
    size_t bottoms[MOST_RUNS];
    size_t count = 0;
    for (size_t first = 0; first < series->count || count > 0; first += run_length(series)) {
        size_t top = 0;
        size_t bottom = 0;
        size_t unused = 0;
        if (run_extremes(figure, series, series->high, first, &unused, &top) &&
            run_extremes(figure, series, series->low, first, &bottom, &unused)) {
            write_point(figure, series, count > 0 ? 'L' : 'M', top, series->high[top]);
            bottoms[count++] = bottom;
            continue;
        }
        for (; count > 0; count--) {
            write_point(figure, series, 'L', bottoms[count - 1], series->low[bottoms[count - 1]]);
        }
    }
}

static void trace_error_bars(const mas_figure *figure, const mas_plot_series *series)
{
    for (size_t first = 0; first < series->count; first += run_length(series)) {
        size_t top = 0;
        size_t bottom = 0;
        size_t unused = 0;
        if (run_extremes(figure, series, series->high, first, &unused, &top) &&
            run_extremes(figure, series, series->low, first, &bottom, &unused)) {
            write_point(figure, series, 'M', top, series->high[top]);
            fprintf(figure->stream, "V%.1f", mas_ruler_at(&figure->y, series->low[bottom]));
        }
    }
}

static const char *point_shape(const mas_plot_series *series)
{
    return series->style == MAS_RINGS ? "m-2.6 0a2.6 2.6 0 1 0 0-.1z" : "h0";
}

static void trace_points(const mas_figure *figure, const mas_plot_series *series)
{
    bool taken[MAS_FIGURE_WIDTH / POINT_GRID + 1][MAS_FIGURE_HEIGHT / POINT_GRID + 1] = {{false}};
    for (size_t i = 0; i < series->count; i++) {
        double x = mas_ruler_at(&figure->x, mas_position_value(series->x, i));
        double y = mas_ruler_at(&figure->y, series->y[i]);
        if (!is_drawn(figure, series, series->y, i) || x < 0.0 || x > MAS_FIGURE_WIDTH || y < 0.0 ||
            y > MAS_FIGURE_HEIGHT) {
            continue;
        }
        bool *cell = &taken[(int)x / POINT_GRID][(int)y / POINT_GRID];
        if (series->count <= SPARSE_POINTS) {
            fprintf(figure->stream, "M%.1f %.1f%s", x, y, point_shape(series));
        } else if (!*cell) {
            fprintf(figure->stream, "M%.0f %.0f%s", x, y, point_shape(series));
        }
        *cell = true;
    }
}

double mas_bar_spacing(const mas_plot_series *series)
{
    double least = INFINITY;
    for (size_t i = 1; series->x != NULL && i < series->count; i++) {
        double gap = fabs(series->x[i] - series->x[i - 1]);
        least = gap > 0.0 && gap < least ? gap : least;
    }
    return isfinite(least) ? least : 1.0;
}

static void trace_bars(const mas_figure *figure, const mas_plot_series *series)
{
    double half = 0.44 * mas_bar_spacing(series) * run_length(series);
    size_t least = 0;
    size_t most = 0;
    for (size_t first = 0; first < series->count; first += run_length(series)) {
        if (run_extremes(figure, series, series->y, first, &least, &most)) {
            double x = mas_position_value(series->x, most);
            double bottom = mas_ruler_at(&figure->y, fmin(series->y[least], 0.0));
            fprintf(figure->stream, "M%.1f %.1fV%.1fH%.1fV%.1fz",
                    mas_ruler_at(&figure->x, x - half), bottom,
                    mas_ruler_at(&figure->y, fmax(series->y[most], 0.0)),
                    mas_ruler_at(&figure->x, x + half), bottom);
        }
    }
}

/* Leaves the path's data open. */
static void start_path(FILE *stream, mas_style style, const mas_plot_series *series)
{
    static const char *const looks[] = {[MAS_LINE] = "stroke-width=\"1.8\"",
                                        [MAS_DASHED] =
                                            "stroke-width=\"1.8\" stroke-dasharray=\"5 4.5\"",
                                        [MAS_THIN] = "stroke-width=\".8\" opacity=\".65\"",
                                        [MAS_POINTS] = "stroke-width=\"5\"",
                                        [MAS_RINGS] = "stroke-width=\"1.2\"",
                                        [MAS_BAND] = "opacity=\".2\"",
                                        [MAS_BARS] = "opacity=\".75\""};
    bool filled = style == MAS_BAND || style == MAS_BARS;
    const char *look = looks[style];
    if (style == MAS_POINTS && series->count > SPARSE_POINTS) {
        look = "stroke-width=\"3\" opacity=\".7\"";
    } else if (style == MAS_POINTS && series->count == 1) {
        look = "stroke-width=\"8\"";
    } else if (style == MAS_BAND && series->style != MAS_BAND) {
        look = "opacity=\".14\""; /* such bands often overlap those of other lines */
    }
    fprintf(stream, "<path %s=\"%s\" %s d=\"",
            filled ? "fill"
                   : "fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" stroke",
            mas_colour_code(series->colour), look);
}

static bool has_band(const mas_plot_series *series)
{
    return series->low != NULL && series->high != NULL &&
           (series->style <= MAS_THIN || series->style == MAS_BAND);
}

void mas_draw_range(const mas_figure *figure, const mas_plot_series *series)
{
    if (series->low != NULL && series->high != NULL) {
        start_path(figure->stream, has_band(series) ? MAS_BAND : MAS_THIN, series);
        (has_band(series) ? trace_band : trace_error_bars)(figure, series);
        fputs("\"/>\n", figure->stream);
    }
}

void mas_draw_series(const mas_figure *figure, const mas_plot_series *series)
{
    if (series->y == NULL || series->style == MAS_BAND) {
        return;
    }
    start_path(figure->stream, series->style, series);
    if (series->style <= MAS_THIN) {
        trace_line(figure, series);
    } else {
        (series->style == MAS_BARS ? trace_bars : trace_points)(figure, series);
    }
    fputs("\"/>\n", figure->stream);
}

void mas_draw_key(FILE *stream, const mas_plot_series *series)
{
    if (has_band(series) || series->style == MAS_BARS) {
        start_path(stream, has_band(series) ? MAS_BAND : MAS_BARS, series);
        fputs("M1 0h20v10H1z\"/>", stream);
    }
    if (series->style <= MAS_THIN) {
        start_path(stream, series->style, series);
        fputs("M1 5h20\"/>", stream);
    } else if (series->style <= MAS_RINGS) {
        start_path(stream, series->style, series);
        fprintf(stream, "M14 5%s\"/>", point_shape(series));
    }
}
