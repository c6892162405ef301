/* Equilibria over a grid of F by area. */
#include <stdio.h>

#include "masref/text.h"
#include "model/refpoints/basis.h"

typedef struct {
    double yield, spawners;
} outcome;

/* The last area's F changes fastest. */
static void set_cell(const mas_refpoint_options *options, size_t cell, size_t areas,
                     double *f_by_area)
{
    size_t count = mas_grid_count(options);
    for (size_t area = areas; area-- > 0; cell /= count) {
        f_by_area[area] = mas_grid_f(options, cell % count);
    }
}

/* The 2021 R program iterates each cell, with the initial equilibrium's sizes. */
static bool imitates_r2021(const mas_basis *basis)
{
    return basis->model->reference_points.as_r2021_grid && basis->run != NULL;
}

static void solve_cell(mas_basis *basis, outcome *by_place)
{
    mas_equilibrium *equilibrium = basis->equilibrium;
    mas_basis_fish(basis);
    basis->status = imitates_r2021(basis)
                        ? mas_equilibrium_iterate(equilibrium, basis->run->unfished->production,
                                                  false, basis->messages)
                        : mas_equilibrium_solve(equilibrium, basis->messages);
    mas_equilibrium_catch(equilibrium);
    for (size_t place = 0; place < equilibrium->steps->places; place++) {
        mas_measures totals =
            mas_place_totals(equilibrium->steps, basis->model->season_count, place);
        by_place[place] = (outcome){totals.of[MAS_YIELD], totals.of[MAS_SPAWNERS]};
    }
}

/* Each thread has a basis of its own, and no cell depends on another. */
static mas_status solve_cells(const mas_basis *like, const mas_refpoint_options *options,
                              size_t cells, outcome *outcomes, mas_messages *messages)
{
    const mas_case *model = like->model;
    const size_t batch = 256;
    size_t places = like->equilibrium->steps->places;
    size_t done = 0;
    mas_status status = MAS_OK;
#pragma omp parallel
    {
        mas_messages own = {0};
        mas_basis basis;
        mas_basis_open(&basis, model, like->run, model->reference_points.biology_years, &own);
        mas_basis_share(&basis, MAS_PATTERN_SAME_IN_EVERY_AREA);
        if (basis.status == MAS_OK && imitates_r2021(&basis)) {
            basis.equilibrium->keeps_plus_size = true;
            basis.status = mas_equilibrium_set_year(basis.equilibrium, 0, like->run->initial, &own);
        }
#pragma omp for schedule(dynamic)
        for (size_t first = 0; first < cells; first += batch) {
            size_t end = first + batch < cells ? first + batch : cells;
            for (size_t cell = first; cell < end && basis.status == MAS_OK; cell++) {
                set_cell(options, cell, model->area_count, basis.f_by_area);
                solve_cell(&basis, &outcomes[cell * places]);
            }
#pragma omp critical
            if (options->progress != NULL) {
                done += end - first;
                options->progress(done, cells);
            }
        }
#pragma omp critical
        if (basis.status != MAS_OK) {
            status = mas_fail(messages, basis.status, "%s", own.error);
        }
        mas_basis_free(&basis);
    }
    return status;
}

static void write_cell(const mas_case *model, const char *item, const outcome *by_place,
                       mas_table *table)
{
    double total = 0.0;
    for (size_t place = 0; place < model->population_count * model->area_count; place++) {
        mas_key key = {.population = model->populations[place / model->area_count].name,
                       .area = model->areas[place % model->area_count],
                       .item = item};
        mas_table_add(table, "surface_yield", key, by_place[place].yield);
        mas_table_add(table, "surface_spawning_biomass", key, by_place[place].spawners);
        total += by_place[place].yield;
    }
    mas_table_add(table, "surface_yield", (mas_key){.item = item}, total);
}

mas_status mas_write_surface(const mas_basis *like, const mas_refpoint_options *options,
                             mas_table *table, mas_messages *messages)
{
    const mas_case *model = like->model;
    size_t areas = model->area_count;
    size_t places = like->equilibrium->steps->places;
    size_t cells = 1;
    for (size_t area = 0; area < areas; area++) {
        cells *= mas_grid_count(options);
    }
    mas_pool pool = {0};
    outcome *outcomes = mas_pool_take(&pool, cells * places, sizeof *outcomes);
    double *f_by_area = mas_pool_doubles(&pool, areas);
    char *item = mas_pool_take(&pool, areas, MAS_NUMBER_SIZE);
    mas_status status = pool.failed ? mas_out_of_memory(messages)
                                    : solve_cells(like, options, cells, outcomes, messages);
    for (size_t cell = 0; cell < cells && status == MAS_OK; cell++) {
        set_cell(options, cell, areas, f_by_area);
        for (size_t area = 0, used = 0; area < areas; area++) {
            used += (size_t)snprintf(item + used, MAS_NUMBER_SIZE, area == 0 ? "%.10g" : " %.10g",
                                     f_by_area[area]);
        }
        write_cell(model, item, &outcomes[cell * places], table);
    }
    mas_pool_free(&pool);
    return status;
}
