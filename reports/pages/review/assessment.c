/* Finding an assessment's series in its table. */
#include "pages/review/assessment.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    UNKNOWN = INT_MIN,
    YEARS_BEYOND = 200 /* of the case, for early deviations and projections */
};

static int year_of(const mas_case *model, const char *text)
{
    char *end = NULL;
    long year = strtol(text, &end, 10);
    return end != text && *end == '\0' && year >= (long)model->years.first - YEARS_BEYOND &&
                   year <= (long)model->years.first + (long)model->year_count + YEARS_BEYOND
               ? (int)year
               : UNKNOWN;
}

static int *find_positions(const mas_assessment *from, const mas_table *table, mas_axis axis)
{
    size_t labels = mas_table_label_count(table);
    int *positions = mas_pool_take(&from->page->pool, labels, sizeof *positions);
    if (positions == NULL) {
        return NULL;
    }
    for (mas_label label = 0; label < labels; label++) {
        positions[label] =
            axis == MAS_YEAR ? year_of(from->model, mas_table_text(table, label)) : UNKNOWN;
    }
    for (size_t i = 0; axis != MAS_YEAR && i < mas_axis_length(from->model, axis); i++) {
        char buffer[MAS_LABEL_SIZE];
        mas_label label = MAS_BLANK;
        if (mas_table_find_label(table, mas_axis_label(from->model, axis, i, buffer), &label)) {
            positions[label] = (int)i;
        }
    }
    return positions;
}

static bool is_placed(const mas_row_index *index, const mas_row *row)
{
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (row->index[axis] != MAS_BLANK && index->positions[axis][row->index[axis]] == UNKNOWN) {
            return false;
        }
    }
    return true;
}

static void cover_year(mas_assessment *from, int year)
{
    int last = from->first_year + (int)from->year_count - 1;
    from->first_year = year < from->first_year ? year : from->first_year;
    from->year_count = (size_t)((year > last ? year : last) - from->first_year) + 1;
}

static mas_row_index index_rows(mas_assessment *from, const mas_table *table)
{
    mas_pool *pool = &from->page->pool;
    size_t gears = mas_gear_count(from->model);
    mas_row_index index = {table,
                           mas_pool_take(pool, mas_table_label_count(table), sizeof *index.first),
                           .next = mas_pool_take(pool, table->count, sizeof *index.next)};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        index.positions[axis] = find_positions(from, table, axis);
    }
    for (size_t i = table->count; i > 0 && !pool->failed; i--) {
        const mas_row *row = &table->rows[i - 1];
        uint32_t **lists = &index.first[row->quantity];
        *lists = *lists != NULL ? *lists : mas_pool_take(pool, gears + 1, sizeof **lists);
        if (*lists == NULL || !is_placed(&index, row)) {
            continue;
        }
        mas_label fleet = row->index[MAS_FLEET];
        size_t gear = fleet == MAS_BLANK ? gears : (size_t)index.positions[MAS_FLEET][fleet];
        index.next[i - 1] = (*lists)[gear];
        (*lists)[gear] = (uint32_t)i;
        if (row->index[MAS_YEAR] != MAS_BLANK) {
            cover_year(from, index.positions[MAS_YEAR][row->index[MAS_YEAR]]);
        }
    }
    return index;
}

bool mas_assessment_open(mas_assessment *assessment, const mas_table *results,
                         const mas_table *data)
{
    assessment->first_year = assessment->model->years.first;
    assessment->year_count = assessment->model->year_count;
    assessment->results = index_rows(assessment, results);
    assessment->data = data == results ? assessment->results : index_rows(assessment, data);
    return !assessment->page->pool.failed;
}

/* A selection, in the labels of the table that has its rows. */
typedef struct {
    const mas_assessment *from;
    const mas_row_index *index;
    mas_selection wanted;
    const uint32_t *lists;
    mas_label item;
    unsigned single; /* axes with one label, which a row may name or leave blank */
    size_t gear, last_gear;
    uint32_t row;
} search;

/* The axes along which a row is a part of its sum; -1 if it is not wanted. */
static int grain_of(const search *of, const mas_row *row)
{
    mas_selection wanted = of->wanted;
    unsigned named = 0;
    if (row->index[MAS_ITEM] != of->item) {
        return -1;
    }
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        unsigned bit = 1U << axis;
        if (row->index[axis] == MAS_BLANK) {
            continue;
        }
        size_t position = (size_t)of->index->positions[axis][row->index[axis]];
        if (((wanted.fixed & bit) && position != *mas_cell_member(&wanted.at, axis)) ||
            ((wanted.first & bit) && position != 0)) {
            return -1;
        }
        named |= bit;
    }
    unsigned needed = wanted.along | wanted.fixed;
    unsigned others = named & ~(needed | of->single);
    return (needed & ~(named | of->single)) != 0 || (others & ~(wanted.summed | wanted.first)) != 0
               ? -1
               : (int)others;
}

static const mas_row *next_row(search *of)
{
    of->row = of->row != 0 ? of->index->next[of->row - 1] : 0;
    while (of->row == 0 && of->gear <= of->last_gear) {
        of->row = of->lists[of->gear++];
    }
    return of->row == 0 ? NULL : &of->index->table->rows[of->row - 1];
}

static int axis_count(unsigned axes)
{
    return axes == 0 ? 0 : (int)(axes & 1U) + axis_count(axes >> 1U);
}

/* A total comes before its parts, but the first of an axis before a total over it. */
static int cost_of(const search *of, int grain)
{
    return axis_count((unsigned)grain & of->wanted.summed) +
           MAS_AXES * axis_count(~(unsigned)grain & of->wanted.first);
}

static int best_grain(search of)
{
    int best = -1;
    for (const mas_row *row = next_row(&of); row != NULL; row = next_row(&of)) {
        int grain = grain_of(&of, row);
        if (grain >= 0 && grain != best && (best < 0 || cost_of(&of, grain) < cost_of(&of, best))) {
            best = grain;
        }
    }
    return best;
}

static size_t slot_of(const search *of, const mas_row *row)
{
    static const mas_axis order[] = {MAS_YEAR, MAS_SEASON, MAS_AGE};
    size_t slot = 0;
    for (size_t i = 0; i < sizeof order / sizeof *order; i++) {
        mas_label label = row->index[order[i]];
        if (of->wanted.along & 1U << order[i]) {
            int origin = order[i] == MAS_YEAR ? of->from->first_year : 0;
            slot =
                slot * mas_axis_length(of->from->model, order[i]) +
                (label == MAS_BLANK ? 0 : (size_t)(of->index->positions[order[i]][label] - origin));
        }
    }
    return slot;
}

static double *add_up(search of, int grain)
{
    const mas_assessment *from = of.from;
    size_t count = mas_time_count(from, of.wanted.along) *
                   (of.wanted.along & MAS_BY_AGE ? from->model->age_count : 1);
    double *values = mas_pool_doubles(&from->page->pool, count);
    uint32_t *parts = mas_pool_take(&from->page->pool, count, sizeof *parts);
    if (values == NULL || parts == NULL) {
        return NULL;
    }
    bool is_sum = ((unsigned)grain & of.wanted.summed) != 0;
    uint32_t most = 1;
    for (const mas_row *row = next_row(&of); row != NULL; row = next_row(&of)) {
        size_t slot = grain_of(&of, row) == grain ? slot_of(&of, row) : count;
        if (slot < count && (is_sum || parts[slot] == 0)) {
            values[slot] += row->value;
            most = ++parts[slot] > most ? parts[slot] : most;
        }
    }
    /* A program leaves out the seasons and fleets that take nothing. */
    for (size_t i = 0; i < count; i++) {
        values[i] = parts[i] >= (from->of_program ? 1 : most) ? values[i] : NAN;
    }
    return values;
}

static bool is_data(const char *item)
{
    return item != NULL &&
           (strcmp(item, "observed") == 0 || strcmp(item, "log_sd") == 0 || strcmp(item, "n") == 0);
}

double *mas_select(const mas_assessment *from, mas_selection wanted)
{
    search of = {from, is_data(wanted.item) ? &from->data : &from->results, .wanted = wanted};
    const mas_table *table = of.index->table;
    mas_label quantity = MAS_BLANK;
    if (table->count == 0 || !mas_table_find_label(table, wanted.quantity, &quantity) ||
        (wanted.item != NULL && !mas_table_find_label(table, wanted.item, &of.item)) ||
        of.index->first[quantity] == NULL) {
        return NULL;
    }
    of.lists = of.index->first[quantity];
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        of.single |= axis != MAS_YEAR && mas_axis_length(from->model, axis) == 1 ? 1U << axis : 0;
    }
    bool one_gear = (wanted.fixed & ~of.single & MAS_BY_FLEET) != 0;
    of.gear = one_gear ? wanted.at.fleet : 0;
    of.last_gear = one_gear ? wanted.at.fleet : mas_gear_count(from->model);
    int grain = best_grain(of);
    return grain < 0 ? NULL : add_up(of, grain);
}

size_t mas_time_count(const mas_assessment *from, unsigned along)
{
    return (along & MAS_BY_YEAR ? from->year_count : 1) *
           (along & MAS_BY_SEASON ? from->model->season_count : 1);
}

double mas_time_at(const mas_assessment *from, unsigned along, size_t position)
{
    size_t seasons = along & MAS_BY_SEASON ? from->model->season_count : 1;
    size_t year = position / seasons;
    return from->first_year + (double)year + mas_season_start(from->model, position % seasons);
}

mas_plot_series mas_through_time(const mas_assessment *from, unsigned along, mas_plot_series series)
{
    size_t times = series.y == NULL ? 0 : mas_time_count(from, along);
    double *x = mas_pool_doubles(&from->page->pool, 4 * times);
    series.count = 0;
    if (x == NULL) {
        return series;
    }
    double *y = x + times;
    double *low = y + times;
    double *high = low + times;
    for (size_t i = 0; i < times; i++) {
        if (!isnan(series.y[i])) {
            x[series.count] = mas_time_at(from, along, i);
            low[series.count] = series.low != NULL ? series.low[i] : NAN;
            high[series.count] = series.high != NULL ? series.high[i] : NAN;
            y[series.count++] = series.y[i];
        }
    }
    series.x = x;
    series.y = y;
    series.low = series.low != NULL ? low : NULL;
    series.high = series.high != NULL ? high : NULL;
    return series;
}

const char *mas_stated(const mas_assessment *from, const char *quantity)
{
    const mas_table *table = from->results.table;
    mas_label label = MAS_BLANK;
    if (!mas_table_find_label(table, quantity, &label) || from->results.first[label] == NULL) {
        return NULL;
    }
    uint32_t row = from->results.first[label][mas_gear_count(from->model)];
    return row == 0 ? NULL : mas_table_text(table, table->rows[row - 1].index[MAS_ITEM]);
}
