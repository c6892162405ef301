#include "verdict/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/text.h"
#include "verdict/label_list.h"

/* One quantity's compared rows at their finest grain, with their labels numbered on each axis. */
typedef struct {
    const mas_table *table;
    const double *want;
    const char *quantity;
    uint32_t *rows;
    size_t count;
    size_t *position[MAS_ITEM]; /* by label */
    mas_label *labels[MAS_ITEM];
    double *numbers[MAS_ITEM]; /* of ages and years */
    size_t length[MAS_ITEM];
    mas_pool pool;
} selection;

/* 0 for a row that has no year or is an item of its own, like a standard error. */
static unsigned shape_of(const mas_row *row)
{
    unsigned shape = 0;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        shape |= row->index[axis] != MAS_BLANK ? 1U << axis : 0;
    }
    return (shape & MAS_BY_YEAR) && !(shape & MAS_BY_ITEM) ? shape : 0;
}

static void select_rows(selection *chosen, mas_label quantity)
{
    const mas_table *table = chosen->table;
    unsigned finest = 0;
    chosen->rows = mas_pool_take(&chosen->pool, table->count, sizeof *chosen->rows);
    for (size_t i = 0; i < table->count && chosen->rows != NULL; i++) {
        unsigned shape = table->rows[i].quantity == quantity && !isnan(chosen->want[i])
                             ? shape_of(&table->rows[i])
                             : 0;
        if (shape != 0 && __builtin_popcount(shape) > __builtin_popcount(finest)) {
            finest = shape;
            chosen->count = 0;
        }
        if (shape != 0 && shape == finest) {
            chosen->rows[chosen->count++] = (uint32_t)i;
        }
    }
}

static void number_labels(selection *chosen, mas_axis axis, mas_verdict *verdict)
{
    size_t labels = mas_table_label_count(chosen->table);
    size_t *position = chosen->position[axis] =
        mas_pool_take(&chosen->pool, labels, sizeof(size_t));
    mas_numbered_label *found = mas_pool_take(&chosen->pool, labels, sizeof *found);
    size_t count = 0;
    for (size_t i = 0; i < chosen->count && !chosen->pool.failed; i++) {
        mas_label label = chosen->table->rows[chosen->rows[i]].index[axis];
        if (position[label]++ == 0) {
            double number = 0.0;
            bool numeric = axis >= MAS_AGE &&
                           mas_parse_number(mas_table_text(chosen->table, label), &number, NULL);
            found[count] =
                (mas_numbered_label){numeric && isfinite(number) ? number : (double)count, label};
            count++;
        }
    }
    chosen->length[axis] = count;
    chosen->labels[axis] = mas_pool_take(&chosen->pool, count, sizeof(mas_label));
    chosen->numbers[axis] = mas_pool_doubles(&verdict->pool, count);
    if (chosen->pool.failed || verdict->pool.failed) {
        return;
    }
    mas_sort_labels(found, count);
    for (size_t i = 0; i < count; i++) {
        position[found[i].label] = i;
        chosen->labels[axis][i] = found[i].label;
        chosen->numbers[axis][i] = found[i].number;
    }
}

static size_t position_of(const selection *chosen, const mas_row *row, mas_axis axis)
{
    return chosen->position[axis][row->index[axis]];
}

/* A stock is that of the first season; a flow is summed over seasons. */
static void add_trajectories(const selection *chosen, bool is_stock, mas_verdict *verdict)
{
    size_t years = chosen->length[MAS_YEAR];
    size_t areas = chosen->length[MAS_AREA];
    size_t places = chosen->length[MAS_POPULATION] * areas;
    double *want = mas_pool_doubles(&verdict->pool, places * years);
    double *got = mas_pool_doubles(&verdict->pool, places * years);
    for (size_t i = 0; i < chosen->count && !verdict->pool.failed; i++) {
        const mas_row *row = &chosen->table->rows[chosen->rows[i]];
        size_t place =
            position_of(chosen, row, MAS_POPULATION) * areas + position_of(chosen, row, MAS_AREA);
        if (!is_stock || position_of(chosen, row, MAS_SEASON) == 0) {
            want[place * years + position_of(chosen, row, MAS_YEAR)] +=
                chosen->want[chosen->rows[i]];
            got[place * years + position_of(chosen, row, MAS_YEAR)] += row->value;
        }
    }
    for (size_t population = 0; population < chosen->length[MAS_POPULATION]; population++) {
        for (size_t area = 0; area < areas && !verdict->pool.failed; area++) {
            size_t start = (population * areas + area) * years;
            mas_trajectory line = {
                chosen->quantity,
                mas_verdict_format(
                    verdict, "%s",
                    mas_table_text(chosen->table, chosen->labels[MAS_POPULATION][population])),
                mas_verdict_format(verdict, "%s",
                                   mas_table_text(chosen->table, chosen->labels[MAS_AREA][area])),
                years,
                chosen->numbers[MAS_YEAR],
                &want[start],
                &got[start]};
            mas_trajectory *slot = mas_verdict_add_trajectory(verdict);
            if (slot != NULL) {
                *slot = line;
            }
        }
    }
}

static void add_error_map(const selection *chosen, mas_verdict *verdict)
{
    size_t years = chosen->length[MAS_YEAR];
    size_t cells = chosen->length[MAS_AGE] * years;
    double *errors = mas_pool_doubles(&verdict->pool, cells);
    mas_error_map *map = errors == NULL ? NULL : mas_verdict_add_error_map(verdict);
    if (map == NULL) {
        return;
    }
    for (size_t cell = 0; cell < cells; cell++) {
        errors[cell] = -1.0;
    }
    for (size_t i = 0; i < chosen->count; i++) {
        const mas_row *row = &chosen->table->rows[chosen->rows[i]];
        double *worst =
            &errors[position_of(chosen, row, MAS_AGE) * years + position_of(chosen, row, MAS_YEAR)];
        double error = mas_relative_error(chosen->want[chosen->rows[i]], row->value);
        *worst = isnan(*worst) || error <= *worst ? *worst : error;
    }
    *map = (mas_error_map){chosen->quantity,         chosen->length[MAS_AGE],   years,
                           chosen->numbers[MAS_AGE], chosen->numbers[MAS_YEAR], errors};
}

static void add_quantity(mas_verdict *verdict, selection chosen, bool through_time, bool mapped)
{
    const size_t most_cells = 2000000;
    mas_label quantity = MAS_BLANK;
    mas_table_find_label(chosen.table, chosen.quantity, &quantity);
    select_rows(&chosen, quantity);
    for (mas_axis axis = 0; axis < MAS_ITEM && chosen.count > 0; axis++) {
        number_labels(&chosen, axis, verdict);
    }
    verdict->pool.failed = verdict->pool.failed || chosen.pool.failed;
    size_t years = verdict->pool.failed ? 0 : chosen.length[MAS_YEAR];
    size_t places = chosen.length[MAS_POPULATION] * chosen.length[MAS_AREA];
    if (years > 1 && through_time && places <= most_cells / years) {
        add_trajectories(&chosen, strcmp(chosen.quantity, "numbers") == 0, verdict);
    }
    if (years > 1 && mapped && chosen.length[MAS_AGE] > 1 &&
        chosen.length[MAS_AGE] <= most_cells / years) {
        add_error_map(&chosen, verdict);
    }
    mas_pool_free(&chosen.pool);
}

void mas_add_series(mas_verdict *verdict, const mas_table *candidate, const double *want)
{
    static const char *const plotted[] = {"numbers", "spawning_biomass", "recruits",
                                          "catch_biomass", "survey_biomass"};
    const size_t most_maps = 4;
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        bool through_time = false;
        for (size_t known = 0; known < sizeof plotted / sizeof *plotted; known++) {
            through_time = through_time || strcmp(summary->quantity, plotted[known]) == 0;
        }
        bool mapped = strcmp(summary->quantity, "numbers") == 0 ||
                      (summary->failed > 0 && verdict->error_map_count < most_maps);
        if (through_time || mapped) {
            add_quantity(verdict, (selection){candidate, want, .quantity = summary->quantity},
                         through_time, mapped);
        }
    }
}
