/* Which curves and points there are, and their rows. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/text.h"
#include "masref/work.h"
#include "model/refpoints/basis.h"

size_t mas_grid_count(const mas_refpoint_options *options)
{
    return (size_t)floor(options->f_max / options->f_step + 1e-9) + 1;
}

static void measure_at(mas_basis *basis, double f, bool with_curves)
{
    mas_basis_fish_evenly(basis, f);
    mas_measure_per_recruit(basis);
    if (with_curves) {
        mas_measure_equilibrium(basis);
    }
}

mas_grid mas_make_grid(mas_basis *basis, const mas_refpoint_options *options, bool with_curves)
{
    size_t scopes = mas_scope_count(basis->model);
    mas_grid grid = {basis, options, mas_grid_count(options), NULL};
    grid.measures = mas_pool_take(&basis->pool, grid.count * scopes, sizeof *grid.measures);
    if (grid.measures == NULL) {
        basis->status = mas_out_of_memory(basis->messages);
    }
    for (size_t point = 0; point < grid.count && grid.measures != NULL && basis->status == MAS_OK;
         point++) {
        measure_at(basis, mas_grid_f(options, point), with_curves);
        memcpy(&grid.measures[point * scopes], basis->measures, scopes * sizeof *grid.measures);
    }
    return grid;
}

static void write_curves(const mas_grid *grid, size_t scope, mas_table *table)
{
    static const char *const names[MAS_MEASURES] = {[MAS_YPR] = "ypr",
                                                    [MAS_SBPR] = "sbpr",
                                                    [MAS_OUTPUT_PER_RECRUIT] = "spr",
                                                    [MAS_YIELD] = "equilibrium_yield",
                                                    [MAS_YIELD_CLOSED] = "equilibrium_yield_closed",
                                                    [MAS_SPAWNERS] = "equilibrium_spawning_biomass",
                                                    [MAS_RECRUITS] = "equilibrium_recruits"};
    char label[MAS_NUMBER_SIZE];
    mas_key key = mas_scope_key(grid->basis->model, scope);
    key.item = label;
    for (size_t point = 0; point < grid->count; point++) {
        snprintf(label, sizeof label, "%.10g", mas_grid_f(grid->options, point));
        for (mas_measure measure = 0;
             measure < (grid->basis->has_curves ? MAS_MEASURES : MAS_YIELD); measure++) {
            /* SDD eq. 79. */
            double unit =
                measure == MAS_OUTPUT_PER_RECRUIT ? mas_on_grid(grid, 0, scope, measure) : 1.0;
            if (names[measure] != NULL && unit > 0.0) {
                mas_table_add(table, names[measure], key,
                              mas_on_grid(grid, point, scope, measure) / unit);
            }
        }
    }
}

/* One point's rows. */
typedef struct {
    const char *name;
    const char *item;
    bool is_msy;         /* its yield has the point's own name, and its SBPR is the equilibrium's */
    bool closed;         /* its yield is that of MSY eq. 4 and 5 */
    bool given_recruits; /* `recruits` replace the stock-recruit curves */
    double recruits;
} point_rows;

static void add_row(mas_table *table, const char *prefix, const point_rows *rows, mas_key key,
                    double value)
{
    char quantity[64];
    snprintf(quantity, sizeof quantity, "%s%s", prefix, rows->name);
    key.item = rows->item;
    mas_table_add(table, quantity, key, value);
}

/* Leaves the basis's measures at the point, if it was found. */
static void write_point(mas_basis *basis, size_t scope, mas_point point, point_rows rows,
                        mas_table *table)
{
    mas_key key = mas_scope_key(basis->model, scope);
    add_row(table, "status_", &rows, key, point.status);
    if (point.status != MAS_POINT_FOUND) {
        return;
    }
    measure_at(basis, point.f, basis->has_curves && !rows.given_recruits);
    mas_measures at = basis->measures[scope];
    if (rows.given_recruits) {
        /* SDD eq. 75 and 78. */
        at.of[MAS_RECRUITS] = rows.recruits;
        at.of[MAS_YIELD] = rows.recruits * at.of[MAS_YPR];
        at.of[MAS_SPAWNERS] = rows.recruits * at.of[MAS_SBPR];
    }
    if (rows.is_msy && at.of[MAS_RECRUITS] > 0.0) {
        /* MSY eq. 21 to 26. */
        at.of[MAS_SBPR] = at.of[MAS_SPAWNERS] / at.of[MAS_RECRUITS];
        at.of[MAS_YPR] = at.of[rows.closed ? MAS_YIELD_CLOSED : MAS_YIELD] / at.of[MAS_RECRUITS];
    }
    add_row(table, "f_", &rows, key, point.f);
    if (basis->model->reference_points.mean_f_ages.given) {
        add_row(table, "mean_f_", &rows, key, at.of[MAS_MEAN_F]);
    }
    add_row(table, "ypr_", &rows, key, at.of[MAS_YPR]);
    add_row(table, "sbpr_", &rows, key, at.of[MAS_SBPR]);
    if (basis->has_curves) {
        add_row(table, rows.is_msy ? "" : "yield_", &rows, key,
                at.of[rows.closed ? MAS_YIELD_CLOSED : MAS_YIELD]);
        add_row(table, "spawning_biomass_", &rows, key, at.of[MAS_SPAWNERS]);
        add_row(table, "recruits_", &rows, key, at.of[MAS_RECRUITS]);
    }
}

/* F at each X% of a measure's unfished value. */
static void write_percentages(const mas_grid *grid, size_t scope, mas_measure measure,
                              point_rows rows, mas_table *table)
{
    const mas_reference_settings *settings = &grid->basis->model->reference_points;
    for (size_t i = 0; i < settings->percentage_count; i++) {
        char label[MAS_NUMBER_SIZE];
        rows.item = mas_format_number(settings->percentages[i], label);
        mas_point point = mas_find_percentage(grid, scope, measure, settings->percentages[i]);
        write_point(grid->basis, scope, point, rows, table);
    }
}

/* The maximum of a scope's yield. */
typedef struct {
    mas_point point;
    double spawners;
} maximum;

/* SDD F_MSY; MSY eq. 10 to 12 and 17 to 19. */
static maximum write_msy(const mas_grid *grid, size_t scope, mas_table *table)
{
    mas_basis *basis = grid->basis;
    maximum msy = {mas_find_maximum(grid, scope, MAS_YIELD), NAN};
    write_point(basis, scope, msy.point, (point_rows){.name = "msy", .is_msy = true}, table);
    if (msy.point.status == MAS_POINT_FOUND) {
        msy.spawners = basis->measures[scope].of[MAS_SPAWNERS];
        if (basis->run != NULL) {
            mas_write_relative_series(basis->run, scope, msy.point.f, msy.spawners, table);
        }
    }
    write_point(basis, scope, mas_find_maximum(grid, scope, MAS_YIELD_CLOSED),
                (point_rows){.name = "msy_closed", .is_msy = true, .closed = true}, table);
    return msy;
}

/* SDD F_MAX, F_0.1, F_X% and F_Med. */
static void write_other_points(const mas_grid *grid, size_t scope, double *scratch,
                               mas_table *table)
{
    mas_basis *basis = grid->basis;
    write_point(basis, scope, mas_find_maximum(grid, scope, MAS_YPR), (point_rows){.name = "max"},
                table);
    write_point(basis, scope, mas_find_f_0_1(grid, scope), (point_rows){.name = "0_1"}, table);
    write_percentages(grid, scope, MAS_OUTPUT_PER_RECRUIT, (point_rows){.name = "spr"}, table);
    if (basis->has_curves) {
        write_percentages(grid, scope, MAS_SPAWNERS, (point_rows){.name = "depletion"}, table);
        write_point(basis, scope, mas_find_crash(grid, scope), (point_rows){.name = "crash"},
                    table);
    }
    if (basis->run != NULL) {
        write_point(basis, scope, mas_find_f_med(grid, scope, scratch), (point_rows){.name = "med"},
                    table);
    }
}

/* What the whole system's F_MSY does to each population. `msy` is by scope. */
static void write_overfished(const mas_grid *grid, const maximum *msy, mas_table *table)
{
    mas_basis *basis = grid->basis;
    measure_at(basis, msy[0].point.f, true);
    for (size_t scope = 1; scope <= basis->model->population_count; scope++) {
        mas_key key = mas_scope_key(basis->model, scope);
        double spawners = basis->measures[scope].of[MAS_SPAWNERS];
        double unfished = mas_on_grid(grid, 0, scope, MAS_SPAWNERS);
        mas_table_add(table, "depletion_at_overall_msy", key,
                      unfished > 0.0 ? spawners / unfished : 0.0);
        if (msy[scope].point.status == MAS_POINT_FOUND) {
            mas_table_add(table, "overfished_at_overall_msy", key,
                          spawners < msy[scope].spawners * (1.0 - 1e-9));
        }
    }
}

/* SDD F_X%_T: SPR with the window's biology, scaled by its mean recruits. */
static void write_dynamic_points(const mas_grid *usual, mas_table *table)
{
    const mas_run *run = usual->basis->run;
    const mas_case *model = run->model;
    const mas_span *window = &model->reference_points.dynamic_years;
    mas_span years = window->given ? *window : model->years;
    mas_basis own = {0};
    mas_grid grid = *usual;
    if (run->steps->varying != 0) {
        mas_basis_open(&own, model, run, years, usual->basis->messages);
        grid = mas_make_grid(&own, usual->options, false);
    }
    for (size_t scope = 0; scope < mas_scope_count(model) && grid.basis->status == MAS_OK;
         scope++) {
        point_rows rows = {.name = "dynamic",
                           .given_recruits = true,
                           .recruits = mas_mean_recruits(run, scope, years)};
        write_percentages(&grid, scope, MAS_OUTPUT_PER_RECRUIT, rows, table);
    }
    usual->basis->status = grid.basis->status;
    mas_basis_free(&own);
}

static void write_points(mas_basis *basis, const mas_refpoint_options *options, mas_table *table)
{
    const mas_case *model = basis->model;
    maximum *msy = mas_pool_take(&basis->pool, mas_scope_count(model), sizeof *msy);
    double *f_msy = mas_pool_doubles(&basis->pool, mas_scope_count(model));
    double *scratch = mas_pool_doubles(&basis->pool, model->year_count);
    mas_grid grid = mas_make_grid(basis, options, basis->has_curves);
    for (size_t scope = 0; scope < mas_scope_count(model) && basis->status == MAS_OK; scope++) {
        if (basis->has_curves) {
            msy[scope] = write_msy(&grid, scope, table);
        }
        write_other_points(&grid, scope, scratch, table);
    }
    if (basis->status == MAS_OK && basis->run != NULL) {
        write_dynamic_points(&grid, table);
    }
    for (size_t scope = 0; scope < mas_scope_count(model) && basis->status == MAS_OK; scope++) {
        write_curves(&grid, scope, table);
    }
    if (basis->status != MAS_OK || !basis->has_curves) {
        return;
    }
    if (msy[0].point.status == MAS_POINT_FOUND) {
        write_overfished(&grid, msy, table);
    }
    if (options->by_area) {
        for (size_t scope = 0; scope < mas_scope_count(model); scope++) {
            const mas_point point = msy[scope].point;
            f_msy[scope] = point.status == MAS_POINT_FOUND ? point.f : options->f_max;
        }
        mas_write_optimum(basis, options, grid.measures, f_msy, table);
    }
}

static mas_status check_request(const mas_case *model, const mas_refpoint_options *options,
                                mas_messages *messages)
{
    double steps = options->f_max / options->f_step;
    if (!(options->f_step > 0.0 && steps >= 2.0 - 1e-9 && steps < MAS_MOST_GRID_POINTS)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "a grid of F to %g in steps of %g: expected from 2 to %d steps",
                        options->f_max, options->f_step, MAS_MOST_GRID_POINTS);
    }
    if (model->fleet_count == 0) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: fleets: missing; reference points need a fleet's selectivity",
                        model->source);
    }
    if ((options->surface || options->by_area) && !mas_has_recruitment(model)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: populations: F by area needs `recruitment` in each of them",
                        model->source);
    }
    double cells = pow((double)mas_grid_count(options), (double)model->area_count);
    if (options->surface && cells > MAS_MOST_GRID_POINTS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: the surface would have %g cells; expected at most %d: use a larger "
                        "--f-step, or --by-area",
                        model->source, cells, MAS_MOST_GRID_POINTS);
    }
    double points = options->surface ? cells : steps;
    double years = mas_equilibrium_years(model);
    if (mas_check_work(model, points * years, "use a larger --f-step", messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    /* Finding one scope's points solves the whole system about this many times. */
    double solves = options->refine ? 300.0 : 40.0;
    return mas_check_work(model, (double)mas_scope_count(model) * solves * years,
                          "use fewer populations or areas", messages);
}

mas_status mas_reference_points(const mas_case *model, const mas_refpoint_options *options,
                                mas_table *table, mas_messages *messages)
{
    mas_run *run = NULL;
    mas_basis basis = {0};
    mas_status status = check_request(model, options, messages);
    if (status == MAS_OK && model->years.given && mas_has_recruitment(model)) {
        status = mas_run_create(model, &run, messages);
        status = status == MAS_OK ? mas_run_all(run, messages) : status;
    }
    if (status == MAS_OK) {
        mas_basis_open(&basis, model, run, model->reference_points.biology_years, messages);
        write_points(&basis, options, table);
        status = basis.status;
    }
    if (status == MAS_OK && options->surface) {
        status = mas_write_surface(&basis, options, table, messages);
    }
    mas_basis_free(&basis);
    mas_run_free(run);
    return status == MAS_OK ? mas_table_status(table, messages) : status;
}
