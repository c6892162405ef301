/* Writes a page of the plots that are hardest to lay out. */
#include <math.h>

#include "masreports/plot.h"

enum {
    COUNT = 40
};

static const char LONG[] =
    "A label that is far too long for the side of any plot, WITH WIDE CAPITALS, "
    "and that goes on and on (in some units)";
static const char UNBROKEN[] =
    "populations.WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW.growth.l_max";

static void write_range(mas_page *page, const char *label, double least, double most,
                        bool logarithmic)
{
    double values[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        values[i] = least + (most - least) * i / (COUNT - 1);
    }
    mas_plot_axis axis = {label, .logarithmic = logarithmic};
    mas_plot plot = {.title = label, .x = axis, .y = axis};
    mas_plot_add(&plot, (mas_plot_series){label, MAS_LINE, COUNT, values, .y = values});
    for (size_t i = 0; i < MAS_MOST_MARKS; i++) {
        mas_plot_mark(&plot, (mas_mark){i % 8 == 0 ? label : "A mark", (mas_mark_kind)(i % 3),
                                        values[i * i % COUNT], values[i * i % COUNT]});
    }
    mas_page_plot(page, &plot);
    mas_page_heat_map(
        page, &(mas_heat_map){label, NULL, label, label, label, 8, 5, values, values, values,
                              logarithmic ? MAS_SHADE_LOGARITHMIC : MAS_SHADE_DIVERGING,
                              .marks = plot.marks, .mark_count = 1});
}

int main(void)
{
    mas_messages messages = {0};
    mas_page page;
    if (mas_page_open(&page, "-", UNBROKEN, UNBROKEN, &messages) != MAS_OK) {
        return 1;
    }
    mas_page_banner(&page, MAS_TONE_BAD, UNBROKEN, "%s", UNBROKEN);
    write_range(&page, LONG, -123456789.0, 987654321.0, false);
    write_range(&page, UNBROKEN, 1.00000001, 1.00000009, false);
    write_range(&page, "Tiny", -3e-200, -1e-200, false);
    write_range(&page, "\u6f01\u7372\u91cf \xff\x01", 1e-300, 1e300, true);
    write_range(&page, "Flat", 5.0, 5.0, false);
    write_range(&page, "Nothing", NAN, NAN, false);
    mas_page_plot(&page, &(mas_plot){0});
    mas_page_heat_map(&page, &(mas_heat_map){0});
    mas_page_bars(&page, &(mas_bar_chart){"Bars", NULL, 3, (const char *[]){LONG, UNBROKEN, "None"},
                                          (const double[]){-1e9, 3e9, NAN}});
    mas_page_card(&page, MAS_TONE_PLAIN, "%s", UNBROKEN);
    mas_page_code(&page, UNBROKEN);
    mas_page_fact(&page, UNBROKEN, "%s", UNBROKEN);
    mas_page_table(&page, UNBROKEN);
    mas_page_cell(&page, "%s", UNBROKEN);
    return mas_page_finish(&page, &messages) != MAS_OK;
}
