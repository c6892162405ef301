/* The stock through time, and the figures that advice rests on. */
#include <math.h>
#include <string.h>

#include "masref/quantities.h"
#include "pages/review/assessment.h"

enum {
    PLACE = MAS_BY_POPULATION | MAS_BY_AREA,
    MOST_LINES = 8,
    MOST_POINTS = 60
};

const char *mas_spawning_label(const mas_assessment *from)
{
    const char *measure = mas_stated(from, "spawning_measure");
    const char *unit = from->model->units.spawning_biomass;
    if (measure == NULL || (strstr(measure, "eggs") == NULL && strstr(measure, "output") == NULL)) {
        return mas_quantity_label(from->page, "spawning_biomass");
    }
    return mas_unit_label(from->page, "Spawning output",
                          unit != NULL && strcmp(unit, measure) != 0 ? unit
                          : strstr(measure, "eggs") != NULL          ? "eggs"
                                                                     : "file's units");
}

double *mas_spawners_by_year(const mas_assessment *from)
{
    return mas_select(from, (mas_selection){"spawning_biomass", .along = MAS_BY_YEAR,
                                            .summed = PLACE | MAS_BY_SEASON, .first = MAS_BY_SEX});
}

size_t mas_last_year(const mas_assessment *from)
{
    const mas_case *model = from->model;
    const double *spawners = mas_spawners_by_year(from);
    size_t offset = (size_t)(model->years.first - from->first_year);
    for (size_t year = model->year_count; spawners != NULL && year > 0; year--) {
        if (!isnan(spawners[offset + year - 1])) {
            return year - 1;
        }
    }
    return model->year_count - 1;
}

double *mas_recruits_by_year(const mas_assessment *from)
{
    const unsigned parts = PLACE | MAS_BY_SEX;
    double *recruits = mas_select(
        from, (mas_selection){"recruits", .along = MAS_BY_YEAR, .summed = parts | MAS_BY_SEASON});
    return recruits != NULL || from->model->season_count > 1
               ? recruits
               : mas_select(from, (mas_selection){"numbers", .along = MAS_BY_YEAR,
                                                  .fixed = MAS_BY_AGE, .summed = parts});
}

double mas_stock_value(const mas_assessment *from, const char *quantity, const char *item)
{
    bool adds_up = strcmp(quantity, "unfished_spawning_biomass") == 0;
    const double *value = mas_select(
        from, (mas_selection){quantity, item, .summed = adds_up ? PLACE | MAS_BY_SEASON : 0,
                              .first = adds_up ? MAS_BY_SEX : 0});
    return value != NULL ? *value : NAN;
}

static void add_line(const mas_assessment *from, mas_plot *plot, mas_plot_series series)
{
    series = mas_through_time(from, MAS_BY_YEAR, series);
    series.style = series.count == 1 ? MAS_POINTS : series.style;
    if (series.count > 0) {
        mas_plot_add(plot, series);
    }
}

/* A level far above the series would flatten it, and is in the table anyway. */
static void mark_level(mas_plot *plot, const char *label, double level)
{
    const double farthest = 5.0;
    double most = 0.0;
    for (size_t i = 0; i < plot->series[0].count; i++) {
        most = fmax(most, plot->series[0].y[i]);
    }
    if (level > 0.0 && level <= farthest * most) {
        mas_plot_mark(plot, (mas_mark){label, MAS_MARK_HORIZONTAL, .y = level});
    }
}

static void draw(const mas_assessment *from, mas_plot *plot)
{
    plot->x.label = "Year";
    plot->y.from_zero = true;
    if (plot->series_count > 0) {
        mas_page_plot(from->page, plot);
    }
}

static void draw_spawners(const mas_assessment *from, const double *spawners)
{
    const char *measure = mas_stated(from, "spawning_measure");
    const double *projected =
        mas_select(from, (mas_selection){"forecast_spawning_biomass", .along = MAS_BY_YEAR});
    mas_plot plot = {.title = "Spawning biomass",
                     .caption =
                         measure == NULL
                             ? NULL
                             : mas_page_format(from->page, "The measure of spawners: %s.", measure),
                     .y = {.label = mas_spawning_label(from)}};
    add_line(from, &plot,
             (mas_plot_series){projected != NULL ? "Estimated" : NULL, MAS_LINE, .y = spawners});
    add_line(from, &plot, (mas_plot_series){"Projected", MAS_DASHED, .y = projected});
    mark_level(&plot, "Unfished", mas_stock_value(from, "unfished_spawning_biomass", NULL));
    mark_level(&plot, "At MSY", mas_stock_value(from, "spawning_biomass_msy", NULL));
    draw(from, &plot);
}

/* A user's table has each fleet's F in each place, and no measure of the whole. */
static double *f_by_year(const mas_assessment *from, unsigned fixed, mas_cell at)
{
    return mas_select(from, (mas_selection){"fishing_mortality", NULL, MAS_BY_YEAR, fixed,
                                            from->of_program ? 0 : MAS_BY_FLEET | MAS_BY_SEASON,
                                            .at = at});
}

static void draw_f(const mas_assessment *from)
{
    const char *measure =
        from->of_program ? mas_stated(from, "f_measure") : "fully selected, summed over fleets";
    bool is_share = measure != NULL && strstr(measure, "catch over") != NULL;
    mas_plot plot = {.title = "Fishing mortality",
                     .caption = measure == NULL
                                    ? NULL
                                    : mas_page_format(from->page, "The measure of F: %s.", measure),
                     .y = {.label = is_share ? "Share caught each year" : "F (per year)"}};
    add_line(from, &plot, (mas_plot_series){.y = f_by_year(from, 0, (mas_cell){0})});
    if (plot.series_count == 0) {
        mas_cell at = {0};
        do {
            const double *f = f_by_year(from, PLACE, at);
            plot.left_out += f != NULL && plot.series_count == MOST_LINES;
            add_line(from, &plot,
                     (mas_plot_series){mas_cell_name(from->page, from->model, PLACE, at),
                                       .y = plot.series_count < MOST_LINES ? f : NULL});
        } while (mas_next_cell(from->model, PLACE, &at));
    } else if (from->of_program && mas_stated(from, "f_point_measure") == NULL) {
        mark_level(&plot, "F at MSY", mas_stock_value(from, "f_msy", NULL));
    }
    draw(from, &plot);
}

static void draw_total(const mas_assessment *from, const char *title, const char *quantity,
                       mas_style style, const double *values)
{
    mas_plot plot = {.title = title, .y = {.label = mas_quantity_label(from->page, quantity)}};
    add_line(from, &plot, (mas_plot_series){NULL, style, .y = values});
    draw(from, &plot);
}

static void draw_numbers(const mas_assessment *from, const double *numbers)
{
    mas_page *page = from->page;
    size_t ages = from->model->age_count;
    size_t first = from->year_count;
    size_t count = 0;
    for (size_t i = 0; i < from->year_count * ages; i++) {
        first = isnan(numbers[i]) || first < i / ages ? first : i / ages;
        count = isnan(numbers[i]) ? count : i / ages - first + 1;
    }
    double *years = mas_pool_doubles(&page->pool, count);
    double *cells = mas_pool_doubles(&page->pool, count * ages);
    if (page->pool.failed || count == 0) {
        return;
    }
    for (size_t i = 0; i < count * ages; i++) {
        years[i % count] = mas_time_at(from, MAS_BY_YEAR, first + i % count);
        cells[i] = numbers[(first + i % count) * ages + i / count];
    }
    mas_page_heat_map(page, &(mas_heat_map){"Numbers at age", NULL, "Year", "Age (years)",
                                            mas_quantity_label(page, "numbers"), count, ages, years,
                                            mas_axis_numbers(page, from->model, MAS_AGE), cells,
                                            .shading = MAS_SHADE_LOGARITHMIC});
}

static void write_last(const mas_assessment *from, const char *label, const double *values)
{
    mas_plot_series series = mas_through_time(from, MAS_BY_YEAR, (mas_plot_series){.y = values});
    if (series.count > 0) {
        mas_page_cell(from->page, "%s in year %.0f", label, series.x[series.count - 1]);
        mas_page_number(from->page, series.y[series.count - 1]);
    }
}

/* NULL if the row is no reference point of the whole stock. */
static const char *point_name(const mas_assessment *from, const mas_row *row)
{
    static const struct {
        const char *quantity, *words;
    } points[] = {{"f_msy", "F at MSY"},
                  {"msy", "MSY"},
                  {"spawning_biomass_msy", "Spawning biomass at MSY"},
                  {"f_spr", "F at an SPR of"},
                  {"spawning_biomass_spr", "Spawning biomass at an SPR of"},
                  {"yield_spr", "Yield at an SPR of"},
                  {"f_depletion", "F at a depletion of"},
                  {"spawning_biomass_depletion", "Spawning biomass at a depletion of"},
                  {"yield_depletion", "Yield at a depletion of"},
                  {"f_0_1", "F0.1"},
                  {"f_max", "Fmax"},
                  {"f_med", "Fmed"}};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (row->index[axis] != MAS_BLANK) {
            return NULL;
        }
    }
    mas_page *page = from->page;
    const char *quantity = mas_table_text(from->results.table, row->quantity);
    const char *item = mas_table_text(from->results.table, row->index[MAS_ITEM]);
    const char *words = NULL;
    for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
        words = strcmp(quantity, points[i].quantity) == 0 ? points[i].words : words;
    }
    if (words == NULL && (!from->of_program || strstr(quantity, "_measure") != NULL ||
                          strcmp(quantity, "unfished_spawning_biomass") == 0)) {
        return NULL;
    }
    bool percent = strstr(quantity, "_spr") != NULL || strstr(quantity, "_depletion") != NULL;
    if (percent && words != NULL) {
        item = *item == '\0'                               ? "the target"
               : item[strspn(item, "0123456789.")] == '\0' ? mas_page_format(page, "%s%%", item)
                                                           : item;
    }
    words = mas_page_format(page, "%s%s%s", words != NULL ? words : mas_in_words(page, quantity),
                            *item != '\0' ? " " : "", item);
    const mas_quantity *known = mas_quantity_find(quantity);
    return known == NULL ? words : mas_unit_label(page, words, mas_quantity_unit(page, known));
}

static void write_figures(const mas_assessment *from, const double *spawners)
{
    mas_page *page = from->page;
    const mas_table *table = from->results.table;
    double unfished = mas_stock_value(from, "unfished_spawning_biomass", NULL);
    mas_page_table(page, "Figure|>Value");
    write_last(from, mas_spawning_label(from), spawners);
    write_last(from, "F", f_by_year(from, 0, (mas_cell){0}));
    if (!isnan(unfished)) {
        mas_page_cell(page, "%s, unfished", mas_spawning_label(from));
        mas_page_number(page, unfished);
    }
    for (size_t i = 0, rows = 0; i < table->count && rows < MOST_POINTS; i++) {
        const char *name = point_name(from, &table->rows[i]);
        if (name != NULL) {
            mas_page_cell(page, "%s", name);
            mas_page_number(page, table->rows[i].value);
            rows++;
        }
    }
    const char *scale = mas_stated(from, "f_point_measure");
    if (scale != NULL) {
        mas_page_text(
            page, "The F of the reference points is on another scale than the years': %s.", scale);
    }
}

void mas_page_stock(const mas_assessment *from)
{
    const unsigned fish = PLACE | MAS_BY_SEX;
    const double *spawners = mas_spawners_by_year(from);
    const double *recruits = mas_recruits_by_year(from);
    const double *biomass =
        mas_select(from, (mas_selection){"biomass", .along = MAS_BY_YEAR,
                                         .summed = fish | MAS_BY_AGE, .first = MAS_BY_SEASON});
    const double *numbers =
        mas_select(from, (mas_selection){"numbers", .along = MAS_BY_YEAR | MAS_BY_AGE,
                                         .summed = fish, .first = MAS_BY_SEASON});
    if (spawners == NULL && recruits == NULL && biomass == NULL && numbers == NULL) {
        return;
    }
    mas_page_heading(from->page, "The stock");
    mas_page_text(from->page, "%s",
                  from->of_program
                      ? "From here on the values are the program's own, whatever the findings."
                      : "From here on the values are the candidate's own, whatever the findings, "
                        "and are summed over the places, sexes and ages that it gives.");
    draw_spawners(from, spawners);
    draw_f(from);
    draw_total(from, "Recruits by year", "recruits", MAS_BARS, recruits);
    draw_total(from, "Biomass at the start of the year", "biomass", MAS_LINE, biomass);
    if (numbers != NULL) {
        draw_numbers(from, numbers);
    }
    if (spawners != NULL) {
        write_figures(from, spawners);
    }
}
