/* What plots and heat maps share: scales, the frame with its ticks and labels, and marks. */
#ifndef MASREPORTS_FIGURE_H
#define MASREPORTS_FIGURE_H

#include "html/html.h"
#include "masreports/plot.h"

/* Every figure has the same width in its own units, and the browser scales it. Labels that are
 * apart at one size are thus apart at all. */
enum {
    MAS_FIGURE_WIDTH = 400,
    MAS_FIGURE_HEIGHT = 250,
    MAS_TEXT_HEIGHT = 15,
    MAS_MOST_TICKS = 16,
    MAS_TICK_SIZE = 32
};

typedef struct {
    double low, high;  /* logarithms to base 10 on a logarithmic scale */
    double start, end; /* where they are in the figure */
    bool logarithmic;
    size_t tick_count;
    double ticks[MAS_MOST_TICKS];
    char tick_texts[MAS_MOST_TICKS][MAS_TICK_SIZE];
    char multiple[MAS_TICK_SIZE]; /* like ", thousands", or empty */
    size_t replaced; /* bytes at the end of the axis's label, like " (thousands)", that it stands
                        for */
} mas_ruler;

/* The values that an axis must cover. */
typedef struct {
    double least, most;
    bool any, fractional;
} mas_extent;

bool mas_can_draw(double value, bool logarithmic);
void mas_extent_add(mas_extent *extent, double value, bool logarithmic);

/* `rounded` moves free ends out to ticks; else they get a small margin. */
mas_ruler mas_ruler_make(const mas_plot_axis *axis, mas_extent extent, bool rounded);
double mas_ruler_at(const mas_ruler *scale, double value);

typedef struct {
    mas_page *page;
    FILE *stream;
    mas_ruler x, y;
    const mas_mark *unlabelled[MAS_MOST_MARKS];
    size_t unlabelled_count;
} mas_figure;

/* No less than the width of this many bytes of text in the usual sans-serif faces. */
double mas_label_width(const char *text, size_t length);

/* Starts a <figure> among the plots that stand side by side. */
FILE *mas_figure_open(mas_page *page, const char *title);

/* Opens the figure and its <svg>, places both scales, and draws the axes. `below` is room left
 * under them. */
void mas_figure_frame(mas_figure *figure, const char *title, const char *x_label,
                      const char *y_label, int below);

/* The ticks' numbers under a level scale, leaving out some if they would touch. */
void mas_figure_level_ticks(FILE *stream, const mas_ruler *scale, double y);

int mas_label_lines(const char *label, const mas_ruler *scale, bool upright);

/* An axis's label in up to two lines, centred at (x, y). */
void mas_figure_axis_label(FILE *stream, const char *label, const mas_ruler *scale, double x,
                           double y, bool upright);

/* Draws marks. Their labels keep off each other, and off the series where they can. */
void mas_figure_marks(mas_figure *figure, const mas_mark *marks, size_t count,
                      const mas_plot_series *series, size_t series_count);

/* Writes the caption and the labels that found no room, and closes the <figure>. */
void mas_figure_close(const mas_figure *figure, const char *caption);

const char *mas_colour_code(mas_plot_colour colour);

/* values[position], or position + 1 if there are no values. */
double mas_position_value(const double *values, size_t position);

/* Its band or error bars, if it has any; its values. */
void mas_draw_range(const mas_figure *figure, const mas_plot_series *series);
void mas_draw_series(const mas_figure *figure, const mas_plot_series *series);

/* The series in small, for the legend. */
void mas_draw_key(FILE *stream, const mas_plot_series *series);

/* The least gap between a series' neighbouring x. */
double mas_bar_spacing(const mas_plot_series *series);

#endif
