/* The standard errors of a fitted run's results and reference points, as rows. */
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "case/estimation.h"
#include "masref/quantities.h"
#include "masref/results.h"

/* The standard error of a total is no sum of standard errors, so each grain gets its own. */
static void write_grain(const mas_run *run, const mas_quantity *quantity, unsigned axes,
                        mas_row_writer *writer)
{
    mas_label name = mas_table_label(writer->table, quantity->name);
    mas_result *value = mas_result_named(quantity->name);
    mas_cell at = {0};
    do {
        double total = mas_result_total(run, value, quantity->axes & ~axes, at);
        if (!isnan(total)) {
            mas_row_write(writer, name, axes, at, MAS_BLANK, total);
        }
    } while (mas_next_cell(run->model, axes, &at));
}

static mas_status write_results(const mas_run *run, mas_table *table, mas_messages *messages)
{
    const unsigned groups = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEX;
    const unsigned seasons = run->model->season_count > 1 ? MAS_BY_SEASON : 0;
    const struct {
        const char *name;
        unsigned summed; /* the axes that may be left blank */
    } wanted[] = {{"unfished_spawning_biomass", groups | seasons},
                  {"spawning_biomass", groups | seasons},
                  {"recruits", groups | seasons},
                  {"biomass", groups},
                  {"fishing_mortality", 0}};
    mas_row_writer writer;
    mas_row_writer_open(&writer, run->model, table);
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++) {
        const mas_quantity *quantity = mas_quantity_find(wanted[i].name);
        bool applies = !(quantity->axes & MAS_BY_FLEET) || run->model->fleet_count > 0;
        for (unsigned blank = 0; blank <= wanted[i].summed && applies; blank++) {
            if ((blank & ~wanted[i].summed) == 0) {
                write_grain(run, quantity, quantity->axes & ~(blank | MAS_BY_AGE), &writer);
            }
        }
    }
    return mas_row_writer_close(&writer, messages);
}

/* The points and the stock's status against them, without the curves. */
static mas_status write_points(const mas_case *model, const mas_refpoint_options *points,
                               mas_table *table, mas_messages *messages)
{
    mas_status status = mas_reference_points(model, points, table, messages);
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        const char *name = mas_table_text(table, table->rows[i].quantity);
        if (strcmp(name, "ypr") != 0 && strcmp(name, "sbpr") != 0 && strcmp(name, "spr") != 0 &&
            strncmp(name, "equilibrium_", strlen("equilibrium_")) != 0) {
            table->rows[kept++] = table->rows[i];
        }
    }
    table->count = kept;
    return status;
}

typedef struct {
    const mas_refpoint_options *points; /* NULL for the run's results */
    mas_table fitted;
    atomic_bool *starved; /* set by any thread that runs out of memory */
} derived_rows;

static mas_status write_derived(const mas_problem *problem, const mas_refpoint_options *points,
                                mas_table *table, mas_messages *messages)
{
    return points == NULL ? write_results(problem->run, table, messages)
                          : write_points(problem->model, points, table, messages);
}

static bool same_key(const mas_table *one, const mas_row *row, const mas_table *other,
                     const mas_row *other_row)
{
    bool same =
        strcmp(mas_table_text(one, row->quantity), mas_table_text(other, other_row->quantity)) == 0;
    for (mas_axis axis = 0; axis < MAS_AXES && same; axis++) {
        same = strcmp(mas_table_text(one, row->index[axis]),
                      mas_table_text(other, other_row->index[axis])) == 0;
    }
    return same;
}

/* The rows come in the fitted order, unless a point has appeared or ceased to exist. */
static bool derive(const mas_problem *own, const void *context, double *values)
{
    const derived_rows *rows = context;
    const mas_table *fitted = &rows->fitted;
    mas_messages unread = {0};
    mas_table moved = {0};
    mas_status status = write_derived(own, rows->points, &moved, &unread);
    bool done = status == MAS_OK;
    if (status == MAS_NO_MEMORY) {
        *rows->starved = true;
    }
    for (size_t i = 0; i < fitted->count && done; i++) {
        values[i] = NAN;
        for (size_t later = 0; later < moved.count; later++) {
            const mas_row *row = &moved.rows[(i + later) % moved.count];
            if (same_key(fitted, &fitted->rows[i], &moved, row)) {
                values[i] = row->value;
                break;
            }
        }
    }
    mas_table_free(&moved);
    return done;
}

static bool is_code(const char *quantity)
{
    const char *unit = mas_quantity_find(quantity)->unit;
    return strcmp(unit, "code") == 0 || strcmp(unit, "0 or 1") == 0;
}

static void add_rows(const derived_rows *rows, const double *standard_errors, mas_table *table)
{
    const mas_table *fitted = &rows->fitted;
    for (size_t i = 0; i < fitted->count; i++) {
        const char *quantity = mas_table_text(fitted, fitted->rows[i].quantity);
        mas_key key = mas_row_key(fitted, &fitted->rows[i]);
        if (rows->points != NULL) {
            mas_table_add(table, quantity, key, fitted->rows[i].value);
        }
        char item[MAS_MESSAGE_SIZE];
        snprintf(item, sizeof item, "%s%sse", key.item, *key.item != '\0' ? " " : "");
        key.item = item;
        if (standard_errors != NULL && isfinite(standard_errors[i]) && !is_code(quantity)) {
            mas_table_add(table, quantity, key, standard_errors[i]);
        }
    }
}

mas_status mas_add_derived(mas_problem *problem, const mas_fit_result *fit,
                           const mas_refpoint_options *points, mas_table *table,
                           mas_messages *messages)
{
    atomic_bool starved = false;
    derived_rows rows = {.points = points, .starved = &starved};
    mas_pool pool = {0};
    double *standard_errors = NULL;
    mas_status status = write_derived(problem, points, &rows.fitted, messages);
    if (status == MAS_OK && fit->covariance != NULL) {
        standard_errors = mas_pool_doubles(&pool, rows.fitted.count);
        status = standard_errors == NULL
                     ? mas_out_of_memory(messages)
                     : mas_delta_method(problem, fit, derive, &rows, rows.fitted.count,
                                        standard_errors, messages);
        status = starved ? mas_out_of_memory(messages) : status;
    }
    if (status == MAS_OK) {
        add_rows(&rows, standard_errors, table);
    }
    mas_pool_free(&pool);
    mas_table_free(&rows.fitted);
    return status;
}
