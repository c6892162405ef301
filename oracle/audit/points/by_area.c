/* Equilibria at an F for each area. */
#include <string.h>

#include "audit/points/points.h"

mas_area_work *mas_area_work_of(const mas_working *working)
{
    const mas_case *model = working->model;
    mas_pool *pool = &working->audit->variant->pool;
    size_t areas = model->area_count;
    size_t places = model->population_count * areas;
    if (working->work->by_area == NULL && !pool->failed) {
        mas_area_work made = {.f = mas_pool_take(pool, areas, sizeof *made.f),
                              .summed_f = mas_pool_doubles(pool, areas),
                              .moved = mas_pool_doubles(pool, areas),
                              .even = mas_pool_doubles(pool, areas),
                              .output = mas_pool_doubles(pool, places),
                              .produced = mas_pool_doubles(pool, places),
                              .by_year = mas_pool_doubles(pool, model->year_count),
                              .by_place = mas_pool_take(pool, places, sizeof *made.by_place)};
        mas_area_work *kept = mas_pool_take(pool, 1, sizeof *kept);
        working->work->by_area = pool->failed ? NULL : memcpy(kept, &made, sizeof made);
    }
    return working->work->by_area;
}

/* An area's own F is shared out within it, whatever the case's pattern is. */
static mas_area_f each_area_at(const double *f)
{
    return (mas_area_f){f, MAS_PATTERN_SAME_IN_EVERY_AREA};
}

/* The 2021 R program iterates each cell of its grid, with the initial equilibrium's sizes. Where
 * the iteration stops is no equilibrium, so its own numbers are summed. */
static bool iterate_as_in_2021(const mas_working *working, const mas_stock *stock,
                               mas_area_work *work)
{
    const mas_case *model = working->model;
    const mas_run *run = working->work->run;
    mas_messages unheard = {0};
    if (work->as_2021 == NULL) {
        mas_equilibrium *made = mas_equilibrium_allocate(model, &working->audit->variant->pool);
        if (made == NULL || mas_equilibrium_set_year(made, 0, run->initial, &unheard) != MAS_OK) {
            return false;
        }
        made->settings = &model->reference_points;
        made->keeps_plus_size = true;
        work->as_2021 = made;
    }
    mas_set_f(stock, work->as_2021, each_area_at(work->summed_f));
    if (mas_equilibrium_iterate(work->as_2021, run->unfished->production, false, &unheard) !=
        MAS_OK) {
        return false;
    }
    mas_equilibrium_catch(work->as_2021);
    memset(work->by_place, 0, run->steps->places * sizeof *work->by_place);
    mas_cell at = {0};
    do {
        const mas_step *step = &work->as_2021->steps[at.season];
        mas_figure *sums = work->by_place[mas_place_index(model, &at)].of;
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            sums[MAS_SUM_YIELD].value +=
                step->gear_biomass[fleet * step->cells + mas_cell_index(model, &at)];
        }
        if (at.sex == MAS_FEMALE && at.age == 0) {
            sums[MAS_SUM_SPAWNERS].value += step->spawning_biomass[mas_group_index(model, &at)];
        }
    } while (mas_next_cell(model, MAS_PER_CELL | MAS_BY_SEASON, &at));
    return true;
}

static bool is_of_surface(const mas_working *working)
{
    return strncmp(working->claim->source->about->name, "surface_", strlen("surface_")) == 0;
}

/* The rows of one cell follow each other, so only the last cell is kept. */
mas_figure mas_sum_by_area(const mas_working *working, const double *f, mas_sum which)
{
    const mas_case *model = working->model;
    mas_area_work *work = working->work->by_area;
    mas_stock *stock = mas_stock_of(working);
    size_t size = model->area_count * sizeof *f;
    bool as_2021 = model->reference_points.as_r2021_grid && working->work->run != NULL &&
                   is_of_surface(working);
    if (stock != NULL &&
        (work->summed != stock || work->version != stock->version ||
         work->summed_as_2021 != as_2021 || memcmp(work->summed_f, f, size) != 0)) {
        memcpy(work->summed_f, f, size);
        bool found = as_2021 ? iterate_as_in_2021(working, stock, work)
                             : mas_sum_places(stock, MAS_EQUILIBRIUM_RECRUITS, each_area_at(f),
                                              work->by_place, NULL);
        work->summed = found ? stock : NULL;
        work->version = stock->version;
        work->summed_as_2021 = as_2021;
    }
    return stock == NULL || work->summed == NULL
               ? mas_needs_equilibrium(working)
               : mas_scope_sum(model, working->scope, work->by_place, which);
}

mas_figure mas_sum_by_rounded_area(const mas_working *working, mas_sum which)
{
    const mas_case *model = working->model;
    mas_area_work *work = working->work->by_area;
    for (size_t area = 0; area < model->area_count; area++) {
        work->moved[area] = work->f[area].value;
        if (working->worked != NULL) {
            mas_show(
                working,
                mas_verdict_format(working->audit->verdict, "F in area %s", model->areas[area]),
                work->f[area].value);
        }
    }
    mas_figure total = mas_sum_by_area(working, work->moved, which);
    for (size_t area = 0; area < model->area_count; area++) {
        mas_figure f = work->f[area];
        double change = 0.0;
        for (int side = -1; side <= 1 && f.error > 0.0; side += 2) {
            work->moved[area] = fmax(0.0, f.value + side * f.error);
            change = fmax(change,
                          fabs(mas_sum_by_area(working, work->moved, which).value - total.value));
        }
        work->moved[area] = f.value;
        total.error += change;
    }
    return total;
}

mas_figure mas_wanted_surface(const mas_working *working, const char *item)
{
    mas_area_work *work = mas_area_work_of(working);
    bool read = work != NULL;
    for (size_t area = 0; area < working->model->area_count && read; area++) {
        read = mas_read_f(&item, &work->f[area]);
    }
    if (!read || *item != '\0') {
        return lacking(MAS_LACKS_PLACE);
    }
    working->claim->formula = "the equilibrium at each area's F (MSY steps 2 to 8)";
    bool yield = strcmp(working->claim->source->about->name, "surface_yield") == 0;
    return mas_curves_are_wrong(working)
               ? mas_needs_right_curves(working)
               : mas_sum_by_rounded_area(working, yield ? MAS_SUM_YIELD : MAS_SUM_SPAWNERS);
}
