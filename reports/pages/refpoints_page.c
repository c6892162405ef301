/* The report of `masref refpoints`. */
#include "masreports/refpoints_page.h"

#include <math.h>
#include <string.h>

#include "f_words.h"
#include "masref/text.h"
#include "masreports/run_summary.h"
#include "pages/pages.h"

enum {
    MOST_PARTS = 8 /* populations or areas in the plots */
};

typedef struct {
    mas_page *page;
    const mas_case *model;
    const mas_table *table;
} report;

static const struct {
    const char *name, *symbol, *meaning;
    bool folded;
} points[] = {
    {"msy", "F_MSY", "gives the largest equilibrium yield", false},
    {"max", "F_max", "gives the largest yield per recruit", false},
    {"0_1", "F_0.1", "is where yield per recruit rises a tenth as fast as at 0", false},
    {"spr", "F_SPR", "leaves this share of spawning output per recruit", false},
    {"med", "F_med", "is where median recruits per spawner just replace the stock", false},
    {"crash", "F_crash", "is the least F that leaves no recruits", false},
    {"msy_closed", "F_MSY closed", "is F_MSY from yield per recruit without movement", true},
    {"depletion", "F_B", "leaves this share of unfished spawning biomass", true},
    {"dynamic", "F_dynamic", "is F_SPR with a window's biology and mean recruits", true}};

static double point_value(const report *on, const char *prefix, const char *name, mas_key key)
{
    return mas_table_value(on->table, mas_page_format(on->page, "%s%s", prefix, name), key);
}

static double point_yield(const report *on, const char *name, mas_key key)
{
    return point_value(on, strncmp(name, "msy", 3) == 0 ? "" : "yield_", name, key);
}

static bool is_in(const mas_table *table, const mas_row *row, mas_label quantity, mas_key scope)
{
    return row->quantity == quantity &&
           strcmp(mas_table_text(table, row->index[MAS_POPULATION]),
                  scope.population != NULL ? scope.population : "") == 0 &&
           strcmp(mas_table_text(table, row->index[MAS_AREA]),
                  scope.area != NULL ? scope.area : "") == 0;
}

/* A scope's values of a quantity, against the numbers in one of their indices. */
static mas_plot_series curve(const report *on, const char *quantity, mas_key scope, mas_axis along)
{
    const mas_table *table = on->table;
    mas_label label = MAS_BLANK;
    size_t count = 0;
    bool known = mas_table_find_label(table, quantity, &label);
    for (size_t i = 0; known && i < table->count; i++) {
        count += is_in(table, &table->rows[i], label, scope);
    }
    double *x = mas_pool_doubles(&on->page->pool, count);
    double *y = mas_pool_doubles(&on->page->pool, count);
    mas_plot_series series = {.x = x, .y = y};
    for (size_t i = 0; x != NULL && y != NULL && series.count < count; i++) {
        if (is_in(table, &table->rows[i], label, scope)) {
            mas_parse_number(mas_table_text(table, table->rows[i].index[along]), &x[series.count],
                             NULL);
            y[series.count++] = table->rows[i].value;
        }
    }
    return series;
}

static const char *point_symbol(const report *on, size_t point, const char *item)
{
    return *item != '\0' ? mas_page_format(on->page, "%s %s%%", points[point].symbol, item)
                         : points[point].symbol;
}

/* Steps `row` through the whole system's status rows of a point, one for each percentage. */
static bool next_status(const report *on, size_t point, size_t *row, mas_key *key)
{
    mas_label label = MAS_BLANK;
    bool known = mas_table_find_label(
        on->table, mas_page_format(on->page, "status_%s", points[point].name), &label);
    while (known && *row < on->table->count) {
        const mas_row *candidate = &on->table->rows[(*row)++];
        if (is_in(on->table, candidate, label, (mas_key){0})) {
            *key = mas_row_key(on->table, candidate);
            return true;
        }
    }
    return false;
}

static void write_point_cells(const report *on, const char *name, mas_key key)
{
    bool with_curves = mas_has_recruitment(on->model);
    double status = point_value(on, "status_", name, key);
    if (status == MAS_POINT_FOUND) {
        mas_page_number(on->page, point_value(on, "f_", name, key));
    } else {
        mas_page_cell(on->page, "%s", status == MAS_POINT_AT_EDGE ? "past the grid" : "none");
    }
    mas_page_number(on->page,
                    with_curves ? point_yield(on, name, key) : point_value(on, "ypr_", name, key));
    mas_page_number(on->page,
                    point_value(on, with_curves ? "spawning_biomass_" : "sbpr_", name, key));
}

static void write_point_table(const report *on, bool folded)
{
    mas_page_table(on->page, mas_has_recruitment(on->model)
                                 ? "Point|>F|>Yield|>Spawning biomass"
                                 : "Point|>F|>Yield per recruit|>Spawning biomass per recruit");
    mas_key key;
    for (size_t point = 0; point < sizeof points / sizeof *points; point++) {
        for (size_t row = 0;
             points[point].folded == folded && next_status(on, point, &row, &key);) {
            mas_page_cell(on->page, "%s", point_symbol(on, point, key.item));
            write_point_cells(on, points[point].name, key);
        }
    }
}

static void write_points(const report *on)
{
    write_point_table(on, false);
    mas_page_details(on->page, "More points, and what each means");
    if (mas_has_recruitment(on->model)) {
        write_point_table(on, true);
    }
    for (size_t point = 0; point < sizeof points / sizeof *points; point++) {
        if (next_status(on, point, &(size_t){0}, &(mas_key){0})) {
            mas_page_item(on->page, "%s %s.", points[point].symbol, points[point].meaning);
        }
    }
    mas_page_end(on->page);
}

/* Where the stock is gone, with a margin; beyond it the equilibria are all 0. */
static mas_plot_axis f_axis(const report *on, bool equilibrium)
{
    mas_plot_series grid = curve(on, "ypr", (mas_key){0}, MAS_ITEM);
    double end = grid.count > 0 ? grid.x[grid.count - 1] : 0.0;
    double crash = equilibrium ? mas_table_value(on->table, "f_crash", (mas_key){0}) : NAN;
    return (mas_plot_axis){"F (per year)", .high = fmin(end, 1.15 * crash)};
}

typedef struct {
    const char *quantity, *title, *label;
    const char *prefix;    /* of its value at a point */
    const char *marked[4]; /* the points to mark */
} curve_plot;

static void write_curve(const report *on, const curve_plot *wanted)
{
    mas_plot plot = {.title = wanted->title,
                     .x = f_axis(on, strncmp(wanted->quantity, "equilibrium", 11) == 0),
                     .y = {wanted->label, .from_zero = true}};
    mas_plot_add(&plot, curve(on, wanted->quantity, (mas_key){0}, MAS_ITEM));
    for (size_t point = 0; point < sizeof points / sizeof *points; point++) {
        const char *name = points[point].name;
        bool marked = false;
        for (size_t i = 0; wanted->marked[i] != NULL; i++) {
            marked = marked || strcmp(wanted->marked[i], name) == 0;
        }
        mas_key key;
        for (size_t row = 0; marked && next_status(on, point, &row, &key);) {
            double y = strcmp(wanted->prefix, "yield_") == 0
                           ? point_yield(on, name, key)
                           : point_value(on, wanted->prefix, name, key);
            mas_plot_mark(&plot, (mas_mark){point_symbol(on, point, key.item), MAS_MARK_POINT,
                                            point_value(on, "f_", name, key), y});
        }
    }
    if (plot.series[0].count > 0) {
        mas_page_plot(on->page, &plot);
    }
}

static void write_curves(const report *on)
{
    mas_page *page = on->page;
    const curve_plot plots[] = {
        {"equilibrium_yield",
         "Equilibrium yield",
         mas_unit_label(page, "Yield", page->units.biomass),
         "yield_",
         {"msy", "0_1", "crash"}},
        {"equilibrium_spawning_biomass",
         "Equilibrium spawning biomass",
         mas_unit_label(page, "Female biomass", mas_spawning_unit(page)),
         "spawning_biomass_",
         {"msy", "med", "crash"}},
        {"ypr",
         "Yield per recruit",
         mas_unit_label(page, "Weight", page->units.weight),
         "ypr_",
         {"max", "0_1"}},
        {"sbpr",
         "Spawning biomass per recruit",
         mas_unit_label(page, "Female weight",
                        page->units.spawning_biomass == NULL ? page->units.weight : NULL),
         "sbpr_",
         {"spr"}}};
    for (size_t i = 0; i < sizeof plots / sizeof *plots; i++) {
        write_curve(on, &plots[i]);
    }
}

static mas_key part_key(const mas_case *model, mas_axis axis, size_t position)
{
    return axis == MAS_AREA ? (mas_key){.area = model->areas[position]}
                            : (mas_key){.population = model->populations[position].name};
}

static const char *part_name(const report *on, mas_axis axis, size_t position)
{
    return mas_cell_name(on->page, on->model, 1U << axis,
                         (mas_cell){.population = position, .area = position});
}

static size_t part_count(const mas_case *model, mas_axis axis)
{
    return mas_axis_length(model, axis) > 1 ? mas_axis_length(model, axis) : 0;
}

static void write_parts(const report *on)
{
    const mas_table *table = on->table;
    mas_page_heading(on->page, "MSY by population and by area");
    mas_page_table(on->page, "Part|>F|>Yield|>Spawning biomass");
    for (mas_axis axis = MAS_POPULATION; axis <= MAS_AREA; axis++) {
        for (size_t i = 0; i < part_count(on->model, axis); i++) {
            mas_page_cell(on->page, "%s %s", mas_axis_name(axis),
                          axis == MAS_AREA ? on->model->areas[i] : on->model->populations[i].name);
            write_point_cells(on, "msy", part_key(on->model, axis, i));
        }
    }
    for (size_t i = 0; i < part_count(on->model, MAS_POPULATION); i++) {
        mas_key key = part_key(on->model, MAS_POPULATION, i);
        if (mas_table_value(table, "overfished_at_overall_msy", key) == 1.0) {
            mas_page_text(on->page,
                          "The whole system's F_MSY overfishes population %s, leaving %.3g%% of "
                          "its unfished spawning biomass.",
                          key.population,
                          100.0 * mas_table_value(table, "depletion_at_overall_msy", key));
        }
    }
    for (mas_axis axis = MAS_POPULATION; axis <= MAS_AREA; axis++) {
        mas_plot plot = {
            .title = mas_page_format(on->page, "Equilibrium yield by %s", mas_axis_name(axis)),
            .caption = "A diamond marks each curve's own MSY.",
            .x = f_axis(on, true),
            .y = {mas_unit_label(on->page, "Yield", on->page->units.biomass), .from_zero = true}};
        for (size_t i = 0; i < part_count(on->model, axis); i++) {
            if (i >= MOST_PARTS) {
                plot.left_out++;
                continue;
            }
            mas_key key = part_key(on->model, axis, i);
            mas_plot_series series = curve(on, "equilibrium_yield", key, MAS_ITEM);
            series.name = part_name(on, axis, i);
            mas_plot_add(&plot, series);
            mas_plot_mark(&plot, (mas_mark){.x = mas_table_value(table, "f_msy", key),
                                            .y = mas_table_value(table, "msy", key)});
        }
        mas_plot_mark(&plot, (mas_mark){"Overall F_MSY", MAS_MARK_VERTICAL,
                                        .x = mas_table_value(table, "f_msy", (mas_key){0})});
        if (plot.series_count > 0) {
            mas_page_plot(on->page, &plot);
        }
    }
}

static double kobe_limit(mas_plot_series series)
{
    double most = 1.8;
    for (size_t i = 0; i < series.count; i++) {
        most = isfinite(series.y[i]) ? fmax(most, series.y[i]) : most;
    }
    return 1.12 * most;
}

static void write_kobe(const report *on, const char *name, mas_key scope)
{
    mas_plot_series biomass = curve(on, "relative_spawning_biomass", scope, MAS_YEAR);
    mas_plot_series f = curve(on, "relative_f", scope, MAS_YEAR);
    if (biomass.count == 0 || biomass.count != f.count) {
        return;
    }
    mas_plot plot = {.title = mas_page_format(on->page, "Kobe plot: %s", name),
                     .x = {"Spawning biomass / its value at MSY", .high = kobe_limit(biomass)},
                     .y = {"F / F_MSY", .high = kobe_limit(f)}};
    const double left[] = {0.0, 1.0};
    const double right[] = {1.0, plot.x.high};
    const double zero[] = {0.0, 0.0};
    const double one[] = {1.0, 1.0};
    const double top[] = {plot.y.high, plot.y.high};
    const mas_plot_series layers[] = {
        {"Low biomass and high F", MAS_BAND, 2, left, NULL, one, top, MAS_VERMILION},
        {"One of them", MAS_BAND, 2, left, NULL, zero, one, MAS_GREY},
        {NULL, MAS_BAND, 2, right, NULL, one, top, MAS_GREY},
        {"Neither", MAS_BAND, 2, right, NULL, zero, one, MAS_SKY},
        {NULL, MAS_THIN, f.count, biomass.y, f.y, .colour = MAS_BLACK},
        {NULL, MAS_POINTS, f.count, biomass.y, f.y, .colour = MAS_BLUE}};
    for (size_t i = 0; i < sizeof layers / sizeof *layers; i++) {
        mas_plot_add(&plot, layers[i]);
    }
    mas_plot_mark(&plot, (mas_mark){.kind = MAS_MARK_VERTICAL, .x = 1.0});
    mas_plot_mark(&plot, (mas_mark){.kind = MAS_MARK_HORIZONTAL, .y = 1.0});
    const size_t ends[] = {f.count - 1, 0};
    for (size_t i = 0; i < 2 && i < f.count; i++) {
        mas_plot_mark(&plot, (mas_mark){mas_page_format(on->page, "Year %.0f", f.x[ends[i]]),
                                        MAS_MARK_POINT, biomass.y[ends[i]], f.y[ends[i]]});
    }
    mas_page_plot(on->page, &plot);
}

static void write_history(const report *on)
{
    if (!mas_table_find_label(on->table, "relative_spawning_biomass", &(mas_label){0})) {
        return;
    }
    mas_page_heading(on->page, "The case's years against MSY");
    write_kobe(on, "the whole system", (mas_key){0});
    for (size_t i = 0; i < part_count(on->model, MAS_POPULATION) && i < MOST_PARTS; i++) {
        write_kobe(on, part_name(on, MAS_POPULATION, i), part_key(on->model, MAS_POPULATION, i));
    }
}

static void write_outcome(const report *on, const mas_refpoint_options *options)
{
    const mas_key all = {0};
    double status = mas_table_value(on->table, "status_msy", all);
    char dimensions[MAS_DIMENSIONS_SIZE];
    char numbers[2][MAS_ROUNDED_SIZE];
    const char *headline = "Per-recruit points only: there is no stock-recruit curve";
    if (status == MAS_POINT_FOUND) {
        headline =
            mas_page_format(on->page, "MSY is %s, at F\u00A0=\u00A0%s",
                            mas_rounded(mas_table_value(on->table, "msy", all), numbers[0]),
                            mas_rounded(mas_table_value(on->table, "f_msy", all), numbers[1]));
    } else if (!isnan(status)) {
        headline =
            status == MAS_POINT_AT_EDGE ? "MSY is not within the grid of F" : "There is no MSY";
    }
    mas_page_banner(on->page, status > MAS_POINT_FOUND ? MAS_TONE_DOUBTFUL : MAS_TONE_PLAIN,
                    headline, "%s. %s", mas_case_dimensions(on->model, dimensions),
                    options->refine
                        ? "Points are solved exactly."
                        : "Points are the best on the grid; --refine solves them exactly.");
    mas_page_record(on->page, "Grid", "F from 0 to %g in steps of %g", options->f_max,
                    options->f_step);
}

void mas_page_refpoints(mas_page *page, const mas_case *model, const mas_refpoint_options *options,
                        const mas_table *table, const mas_table *surface)
{
    const report on = {page, model, table};
    page->units = model->units;
    write_outcome(&on, options);
    mas_page_heading(page, "The whole system");
    char measure[MAS_MESSAGE_SIZE];
    char pattern[MAS_MESSAGE_SIZE];
    mas_page_text(page, "%s %s Yield is in %s, and female spawning biomass in %s.",
                  mas_describe_f_measure(model, measure), mas_describe_f_pattern(model, pattern),
                  page->units.biomass != NULL ? page->units.biomass : "the case's units",
                  mas_spawning_unit(page) != NULL ? mas_spawning_unit(page) : "the same");
    write_curves(&on);
    write_points(&on);
    write_history(&on);
    if (mas_has_recruitment(model) && model->population_count * model->area_count > 1) {
        write_parts(&on);
    }
    mas_page_surface(page, model, table, surface);
}
