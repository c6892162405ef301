/* Plots on a page, as inline SVG. Plots written one after another stand side by side.
 *
 *     mas_plot plot = {.title = "Spawning biomass", .x = {.label = "Year"},
 *                      .y = {"Biomass (case units)", .from_zero = true}};
 *     mas_plot_add(&plot, (mas_plot_series){"90% of runs", MAS_BAND, n, years, .low = p5, .high =
 * p95, .colour = MAS_BLUE}); mas_plot_add(&plot, (mas_plot_series){"Median", MAS_LINE, n, years,
 * p50, .colour = MAS_BLUE}); mas_plot_mark(&plot, (mas_mark){"Limit", MAS_MARK_HORIZONTAL, .y =
 * limit}); mas_page_plot(&page, &plot);
 *
 * Nothing is copied: arrays
 * and texts must last until the plot is on the page. A value that is not finite is a gap. A series
 * of any length may be given: it is thinned to what the eye can tell apart, and keeps its extremes.
 */
#ifndef MASREPORTS_PLOT_H
#define MASREPORTS_PLOT_H

#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. Series i
 * of a family may take mas_colour_at(i). */
typedef enum {
    MAS_NEXT_COLOUR,
    MAS_BLUE,
    MAS_VERMILION,
    MAS_TEAL,
    MAS_ORANGE,
    MAS_PURPLE,
    MAS_SKY,
    MAS_BLACK,
    MAS_GREY
} mas_plot_colour;

mas_plot_colour mas_colour_at(size_t position);

typedef enum {
    MAS_LINE,
    MAS_DASHED,
    MAS_THIN, /* a faint line: one of many traces or replicates */
    MAS_POINTS,
    MAS_RINGS, /* open circles, through which a line shows */
    MAS_BAND,  /* `low` to `high` only; bands of one colour darken where they overlap */
    MAS_BARS   /* upright from 0, as in a histogram */
} mas_style;

typedef struct {
    const char *name; /* NULL keeps it out of the legend */
    mas_style style;
    size_t count;
    const double *x;          /* NULL counts from 1 */
    const double *y;          /* NULL for a band */
    const double *low, *high; /* both or neither: a band about a line, else error bars */
    mas_plot_colour colour;
} mas_plot_series;

typedef enum {
    MAS_MARK_POINT,
    MAS_MARK_VERTICAL,  /* a reference line at x */
    MAS_MARK_HORIZONTAL /* at y */
} mas_mark_kind;

/* A label is put where it covers no other, or failing that in the caption. */
typedef struct {
    const char *label; /* may be NULL */
    mas_mark_kind kind;
    double x, y;
} mas_mark;

typedef struct {
    const char *label; /* with its unit; "thousands" or the like is added when ticks are scaled */
    bool from_zero, logarithmic;
    double low, high; /* fixed limits if low < high; else the axis covers the series and marks */
} mas_plot_axis;

enum {
    MAS_MOST_SERIES = 64,
    MAS_MOST_MARKS = 32
};

typedef struct {
    const char *title, *caption; /* the caption may be NULL */
    mas_plot_axis x, y;
    mas_plot_series series[MAS_MOST_SERIES]; /* the later cover the earlier, and lines bands */
    mas_mark marks[MAS_MOST_MARKS];
    size_t series_count, mark_count;
    size_t left_out; /* series and marks past the limits; the caption owns up to them */
} mas_plot;

void mas_plot_add(mas_plot *plot, mas_plot_series series);
void mas_plot_mark(mas_plot *plot, mas_mark mark);
void mas_page_plot(mas_page *page, const mas_plot *plot);

/* Named values as level bars from 0, each with its number. */
typedef struct {
    const char *title, *caption; /* the caption says the unit */
    size_t count;
    const char *const *names;
    const double *values;
} mas_bar_chart;

void mas_page_bars(mas_page *page, const mas_bar_chart *chart);

/* Small plots of bars under a line, side by side on one scale from 0. */
typedef struct {
    const char *title, *caption;
    size_t count, bins;
    const char *const *names;   /* [panel] */
    const double *x;            /* [bin], evenly spaced */
    const double *bars, *lines; /* [panel][bin] */
} mas_panels;

void mas_page_panels(mas_page *page, const mas_panels *panels);

typedef enum {
    MAS_SHADE_RISING,     /* light to dark over the values' range */
    MAS_SHADE_DIVERGING,  /* blue below 0 and red above */
    MAS_SHADE_LOGARITHMIC /* light to dark by powers of ten; 0 is the lightest */
} mas_shading;

/* A grid of equal cells. Where there are too many to see, the value farthest from 0 stands for its
 * neighbours. NaN is left blank, and an infinity takes the end of the scale. */
typedef struct {
    const char *title, *caption;
    const char *x_label, *y_label, *value_label;
    size_t columns, rows;
    const double *x, *y;  /* each column's and row's number, rising; NULL counts from 1 */
    const double *values; /* [row * columns + column], the first row at the bottom */
    mas_shading shading;
    double low, high;      /* fixed ends of the scale if low < high */
    const mas_mark *marks; /* points */
    size_t mark_count;
} mas_heat_map;

void mas_page_heat_map(mas_page *page, const mas_heat_map *map);

#ifdef __cplusplus
}
#endif

#endif
