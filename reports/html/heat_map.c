/* A grid of values as shades, with its scale beneath. */
#include <math.h>

#include "html/figure.h"

enum {
    SHADES = 11,
    BLANK = SHADES,
    MOST_COLUMNS = 110,
    MOST_ROWS = 66,
    KEY_HEIGHT = 56
};

/* Both run one way in lightness from their pale point, so they need no sense of hue but for the
 * sign. */
static const char *shade_code(const mas_heat_map *map, size_t shade)
{
    static const char *const rising[SHADES] = {"#f4f1d0", "#dfeabb", "#bfdfb4", "#97d0b7",
                                               "#6cbfbf", "#47a9c2", "#2e8fbc", "#2672af",
                                               "#27559e", "#243a86", "#14225c"};
    static const char *const diverging[SHADES] = {"#0b4a80", "#2b73b0", "#5d9fcd", "#9bc6e2",
                                                  "#d0e4f0", "#f1f1ee", "#fbdcc4", "#f5b488",
                                                  "#e5854a", "#c55a14", "#8c3900"};
    return (map->shading == MAS_SHADE_DIVERGING ? diverging : rising)[shade];
}

/* Runs from 0 to SHADES. */
static mas_ruler shade_scale(const mas_heat_map *map)
{
    mas_plot_axis axis = {
        .logarithmic = map->shading == MAS_SHADE_LOGARITHMIC, .low = map->low, .high = map->high};
    mas_extent extent = {.fractional = true};
    for (size_t i = 0; i < map->rows * map->columns; i++) {
        mas_extent_add(&extent, map->values[i], axis.logarithmic);
        if (map->shading == MAS_SHADE_DIVERGING) {
            mas_extent_add(&extent, -map->values[i], false);
        }
    }
    mas_ruler scale = mas_ruler_make(&axis, extent, true);
    scale.end = SHADES;
    return scale;
}

/* Cells are of equal size whatever their numbers, so this scale is in positions. */
static double position_of(const double *values, size_t count, double value)
{
    size_t before = 0;
    while (before + 2 < count && mas_position_value(values, before + 1) <= value) {
        before++;
    }
    double start = mas_position_value(values, before);
    double gap = count > 1 ? mas_position_value(values, before + 1) - start : 1.0;
    return before + (value - start) / gap;
}

static bool is_even(const double *values, size_t count)
{
    bool even = values == NULL || values[1] - values[0] > 1e-9 * fabs(values[0]);
    for (size_t i = 2; values != NULL && i < count; i++) {
        even = even && fabs(values[i] - values[i - 1] - (values[1] - values[0])) <=
                           1e-6 * fabs(values[1] - values[0]);
    }
    return even;
}

/* Round numbers where cells are evenly spaced; else some cells' own. */
static mas_ruler cell_scale(const double *values, size_t count)
{
    mas_ruler scale = {.low = -0.5, .high = fmax((double)count, 1.0) - 0.5};
    if (count < 2 || !is_even(values, count)) {
        for (size_t i = 0; i < count; i += 1 + count / MAS_MOST_TICKS) {
            snprintf(scale.tick_texts[scale.tick_count], MAS_TICK_SIZE, "%.6g",
                     mas_position_value(values, i));
            scale.ticks[scale.tick_count++] = (double)i;
        }
        return scale;
    }
    mas_extent extent = {0};
    for (size_t i = 0; i < count; i++) {
        mas_extent_add(&extent, mas_position_value(values, i), false);
    }
    mas_ruler even =
        mas_ruler_make(&(mas_plot_axis){.low = extent.least, .high = extent.most}, extent, false);
    for (size_t i = 0; i < even.tick_count; i++) {
        even.ticks[i] = position_of(values, count, even.ticks[i]);
    }
    even.low = scale.low;
    even.high = scale.high;
    return even;
}

typedef struct {
    size_t columns, rows;
    unsigned char shades[MOST_ROWS][MOST_COLUMNS];
} picture;

static double strongest(const mas_heat_map *map, const picture *drawn, size_t row, size_t column)
{
    double value = NAN;
    for (size_t r = row * map->rows / drawn->rows; r < (row + 1) * map->rows / drawn->rows; r++) {
        for (size_t c = column * map->columns / drawn->columns;
             c < (column + 1) * map->columns / drawn->columns; c++) {
            double next = map->values[r * map->columns + c];
            value = isnan(value) || fabs(next) > fabs(value) ? next : value;
        }
    }
    return value;
}

/* One path a shade, in which neighbours in a row are one stroke as tall as the row. */
static void draw_shade(FILE *stream, const picture *drawn, size_t shade, const char *code)
{
    bool started = false;
    for (size_t row = 0; row < drawn->rows; row++) {
        size_t pen = 0;
        for (size_t column = 0; column < drawn->columns; column++) {
            size_t first = column;
            while (column < drawn->columns && drawn->shades[row][column] == shade) {
                column++;
            }
            if (column == first) {
                continue;
            }
            if (pen == 0) {
                fprintf(stream, "%sM%zu %zu.5h%zu", started ? "" : "<path d=\"", first,
                        drawn->rows - 1 - row, column - first);
            } else {
                fprintf(stream, "m%zu 0h%zu", first - pen, column - first);
            }
            started = true;
            pen = column;
        }
    }
    if (started) {
        fprintf(stream, "\" stroke=\"%s\"/>\n", code);
    }
}

static void draw_cells(const mas_figure *figure, const mas_heat_map *map, const mas_ruler *shades)
{
    picture drawn = {.columns = map->columns < MOST_COLUMNS ? map->columns : MOST_COLUMNS,
                     .rows = map->rows < MOST_ROWS ? map->rows : MOST_ROWS};
    for (size_t row = 0; row < drawn.rows; row++) {
        for (size_t column = 0; column < drawn.columns; column++) {
            double value = strongest(map, &drawn, row, column);
            drawn.shades[row][column] =
                isnan(value)
                    ? BLANK
                    : (unsigned char)fmin(fmax(mas_ruler_at(shades, value), 0.0), SHADES - 1);
        }
    }
    fprintf(figure->stream,
            "<svg x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %zu %zu\" "
            "preserveAspectRatio=\"none\" shape-rendering=\"crispEdges\">\n",
            figure->x.start, figure->y.end, figure->x.end - figure->x.start,
            figure->y.start - figure->y.end, drawn.columns, drawn.rows);
    for (size_t shade = 0; shade < SHADES; shade++) {
        draw_shade(figure->stream, &drawn, shade, shade_code(map, shade));
    }
    fputs("</svg>\n", figure->stream);
}

static void draw_key(FILE *stream, const mas_heat_map *map, mas_ruler shades, double centre)
{
    const int width = 22;
    const int top = MAS_FIGURE_HEIGHT + 4;
    shades.start = round(centre - SHADES * width / 2.0);
    shades.end = shades.start + SHADES * width;
    for (size_t shade = 0; shade < SHADES; shade++) {
        fprintf(stream, "<path d=\"M%.0f %dh%d.5v9h-%d.5z\" fill=\"%s\"/>",
                shades.start + shade * width, top, width, width, shade_code(map, shade));
    }
    mas_figure_level_ticks(stream, &shades, top + 9);
    mas_figure_axis_label(stream, map->value_label, &shades, centre, top + 44, false);
}

void mas_page_heat_map(mas_page *page, const mas_heat_map *map)
{
    mas_figure figure = {
        .page = page, .x = cell_scale(map->x, map->columns), .y = cell_scale(map->y, map->rows)};
    mas_ruler shades = shade_scale(map);
    int second_line = mas_label_lines(map->value_label, &shades, false) - 1;
    mas_figure_frame(&figure, map->title, map->x_label, map->y_label,
                     KEY_HEIGHT + second_line * MAS_TEXT_HEIGHT);
    draw_cells(&figure, map, &shades);
    mas_mark marks[MAS_MOST_MARKS];
    size_t count = 0;
    for (; count < map->mark_count && count < MAS_MOST_MARKS && map->columns * map->rows > 0;
         count++) {
        marks[count] = map->marks[count];
        marks[count].x = position_of(map->x, map->columns, marks[count].x);
        marks[count].y = position_of(map->y, map->rows, marks[count].y);
    }
    mas_figure_marks(&figure, marks, count, NULL, 0);
    for (size_t i = 0; i < figure.unlabelled_count; i++) {
        figure.unlabelled[i] = &map->marks[figure.unlabelled[i] - marks];
    }
    draw_key(figure.stream, map, shades, (figure.x.start + figure.x.end) / 2.0);
    fputs("</svg>\n", figure.stream);
    mas_figure_close(&figure, map->caption);
}
