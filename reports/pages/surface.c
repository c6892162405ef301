/* Yield over a grid of F by area, and the best F by area. */
#include <math.h>
#include <string.h>

#include "masref/refpoints.h"
#include "masref/text.h"
#include "pages/pages.h"

/* The first two areas' F on the axes. Of the cells behind them, the one with the most yield. */
typedef struct {
    size_t steps;
    double *f, *yield, *spawners;
    mas_mark best;
} surface;

static bool is_total(const mas_row *row, mas_label yield)
{
    return row->quantity == yield && row->index[MAS_POPULATION] == MAS_BLANK;
}

/* Cells come in order with the last area's F changing fastest, each with its total yield last. */
static surface read_surface(mas_page *page, const mas_case *model, const mas_table *table)
{
    mas_label yield = MAS_BLANK;
    mas_label spawners = MAS_BLANK;
    if (!mas_table_find_label(table, "surface_yield", &yield) ||
        !mas_table_find_label(table, "surface_spawning_biomass", &spawners)) {
        return (surface){0};
    }
    size_t cells = 0;
    for (size_t i = 0; i < table->count; i++) {
        cells += is_total(&table->rows[i], yield);
    }
    size_t steps = (size_t)round(pow((double)cells, 1.0 / (double)model->area_count));
    surface read = {steps,
                    mas_pool_doubles(&page->pool, steps),
                    mas_pool_doubles(&page->pool, steps * steps),
                    mas_pool_doubles(&page->pool, steps * steps),
                    {.label = "Most yield"}};
    if (page->pool.failed || steps < 2) {
        return (surface){0};
    }
    size_t behind = cells / (steps * steps);
    size_t cell = 0;
    size_t best = 0;
    double sum = 0.0;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        sum += row->quantity == spawners ? row->value : 0.0;
        if (!is_total(row, yield)) {
            continue;
        }
        size_t at = (cell / behind % steps) * steps + cell / behind / steps;
        if (cell % behind == 0 || row->value > read.yield[at]) {
            read.yield[at] = row->value;
            read.spawners[at] = sum;
        }
        if (cell < steps) {
            mas_parse_number(strrchr(mas_table_text(table, row->index[MAS_ITEM]), ' ') + 1,
                             &read.f[cell], NULL);
        }
        best = read.yield[at] > read.yield[best] ? at : best;
        sum = 0.0;
        cell++;
    }
    read.best.x = read.f[best % steps];
    read.best.y = read.f[best / steps];
    return read;
}

static void write_maps(mas_page *page, const mas_case *model, const surface *read)
{
    mas_heat_map map = {
        "Total equilibrium yield",
        mas_page_format(
            page, "On a grid with steps of %g.%s", read->f[1],
            model->area_count > 2 ? " The other areas have the F that gives the most yield." : ""),
        mas_page_format(page, "F in area %s (per year)", model->areas[0]),
        mas_page_format(page, "F in area %s (per year)", model->areas[1]),
        mas_unit_label(page, "Yield", page->units.biomass),
        read->steps,
        read->steps,
        read->f,
        read->f,
        read->yield,
        .marks = &read->best,
        .mark_count = 1};
    mas_page_heat_map(page, &map);
    map.title = "Total equilibrium spawning biomass";
    map.value_label = mas_unit_label(page, "Female biomass", mas_spawning_unit(page));
    map.values = read->spawners;
    mas_page_heat_map(page, &map);
}

static void write_optimum(mas_page *page, const mas_case *model, const mas_table *table,
                          double status)
{
    if (status == MAS_POINT_DOES_NOT_EXIST) {
        mas_page_text(page, "No F by area gives any yield.");
        return;
    }
    char yield[MAS_ROUNDED_SIZE];
    mas_page_text(page, "The best F by area yields %s.%s",
                  mas_rounded(mas_table_value(table, "optimal_yield", (mas_key){0}), yield),
                  status == MAS_POINT_AT_EDGE
                      ? " An area's F is at the grid's edge, so the true best may lie beyond it."
                      : "");
    mas_page_table(page, "Area|>Best F (per year)");
    for (size_t area = 0; area < model->area_count; area++) {
        mas_page_cell(page, "%s", model->areas[area]);
        mas_page_number(page,
                        mas_table_value(table, "optimal_f", (mas_key){.area = model->areas[area]}));
    }
    mas_page_table(page, "Population|>Share of unfished spawning biomass left");
    for (size_t i = 0; i < model->population_count; i++) {
        const char *name = model->populations[i].name;
        mas_page_cell(page, "%s", name);
        mas_page_number(page,
                        mas_table_value(table, "optimal_depletion", (mas_key){.population = name}));
    }
}

void mas_page_surface(mas_page *page, const mas_case *model, const mas_table *table,
                      const mas_table *cells)
{
    double status = mas_table_value(table, "optimal_status", (mas_key){0});
    bool spatial = model->area_count > 1 && mas_has_recruitment(model);
    if (!spatial && isnan(status)) {
        return;
    }
    mas_page_heading(page, "F by area");
    surface read = spatial ? read_surface(page, model, cells) : (surface){0};
    if (read.steps > 0) {
        write_maps(page, model, &read);
    } else if (spatial) {
        mas_page_text(page, "With --surface, this section maps yield against each area's F.");
    }
    if (!isnan(status)) {
        write_optimum(page, model, table, status);
    }
}
