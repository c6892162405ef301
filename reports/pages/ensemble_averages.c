#include "pages/ensemble_averages.h"

#include <math.h>
#include <string.h>

#include "masref/quantities.h"
#include "masref/text.h"
#include "pages/pages.h"

enum {
    MOST_PLOTS = 12,
    MOST_ROWS = 60,
    MOST_YEARS = 5000,
    MOST_NAMED_MODELS = 6
};

typedef struct {
    mas_page *page;
    const mas_ensemble *ensemble;
    const mas_table *table;
    unsigned char *coarsest; /* by label: 1 + the fewest axes that a row to be shown names, or 0 */
    unsigned long_axes;      /* those on which the table has more than one label */
    double *years;
    size_t year_count;
} sheet;

static double year_of(const mas_table *table, const mas_row *row)
{
    double year = NAN;
    return mas_parse_number(mas_table_text(table, row->index[MAS_YEAR]), &year, NULL) ? year : NAN;
}

static unsigned char grain_of(const mas_row *row)
{
    unsigned char count = 1;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        count += row->index[axis] != MAS_BLANK;
    }
    return count;
}

/* What has a standard error, and the quantities that advice rests on. */
static bool is_of_interest(const mas_table *table, const mas_row *row)
{
    const char *name = mas_table_text(table, row->quantity);
    const char *item = mas_table_text(table, row->index[MAS_ITEM]);
    const mas_quantity *about = mas_quantity_find(name);
    if (row->index[MAS_AGE] != MAS_BLANK || *item != '\0') {
        return row->index[MAS_AGE] == MAS_BLANK && strcmp(item, "se") == 0;
    }
    return about == NULL || (about->point != NULL && about->aspect != MAS_ASPECT_CODE) ||
           strstr(name, "spawning_biomass") != NULL || strcmp(name, "recruits") == 0 ||
           strcmp(name, "fishing_mortality") == 0 || strcmp(name, "biomass") == 0;
}

static bool is_shown(const sheet *to, const mas_row *row)
{
    return row->index[MAS_ITEM] == MAS_BLANK && row->index[MAS_AGE] == MAS_BLANK &&
           to->coarsest[row->quantity] == grain_of(row);
}

static void survey_table(sheet *to)
{
    const mas_table *table = to->table;
    double first = INFINITY;
    double last = -INFINITY;
    mas_label seen[MAS_ITEM] = {MAS_BLANK};
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
            mas_label label = row->index[axis];
            seen[axis] = seen[axis] == MAS_BLANK ? label : seen[axis];
            to->long_axes |= label != MAS_BLANK && label != seen[axis] ? 1U << axis : 0;
        }
        unsigned char *coarsest = &to->coarsest[row->quantity];
        if (is_of_interest(table, row)) {
            *coarsest = *coarsest == 0 || grain_of(row) < *coarsest ? grain_of(row) : *coarsest;
            first = fmin(first, year_of(table, row));
            last = fmax(last, year_of(table, row));
        }
    }
    to->year_count = last >= first && last - first < MOST_YEARS ? (size_t)(last - first) + 1 : 0;
    to->years = mas_pool_doubles(&to->page->pool, to->year_count);
    for (size_t i = 0; i < to->year_count && to->years != NULL; i++) {
        to->years[i] = first + (double)i;
    }
}

static bool same_series(const mas_row *one, mas_row other)
{
    other.index[MAS_YEAR] = one->index[MAS_YEAR];
    return one->quantity == other.quantity &&
           memcmp(one->index, other.index, sizeof other.index) == 0;
}

/* The values in any table that are like a row of the averages, by year. NULL if the pool failed. */
static double *by_year(const sheet *to, const mas_table *table, const mas_row *like,
                       const char *item)
{
    double *values = mas_pool_unknowns(&to->page->pool, to->year_count);
    mas_key key = mas_row_key(to->table, like);
    mas_row own = {0};
    key.item = item;
    bool known = values != NULL &&
                 mas_table_find_key(table, mas_table_text(to->table, like->quantity), key, &own);
    for (const mas_row *row = table->rows; known && row < table->rows + table->count; row++) {
        double position = same_series(row, own) ? year_of(table, row) - to->years[0] : NAN;
        if (position >= 0.0 && position < (double)to->year_count) {
            values[(size_t)position] = row->value;
        }
    }
    return values;
}

static const char *title_of(const sheet *to, const mas_row *row)
{
    const char *title = mas_in_words(to->page, mas_table_text(to->table, row->quantity));
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        const char *label = axis != MAS_YEAR && (to->long_axes & (1U << axis))
                                ? mas_table_text(to->table, row->index[axis])
                                : "";
        title = mas_add_label(to->page, title, axis, label);
    }
    return title;
}

static void plot_series(const sheet *to, const mas_row *row)
{
    size_t count = to->year_count;
    const double *mean = by_year(to, to->table, row, NULL);
    double *high = by_year(to, to->table, row, "se");
    double *low = mas_pool_doubles(&to->page->pool, count);
    bool has_band = false;
    if (to->page->pool.failed) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        has_band = has_band || !isnan(high[i]);
        low[i] = mean[i] - MAS_NORMAL_95 * high[i];
        high[i] = mean[i] + MAS_NORMAL_95 * high[i];
    }
    mas_plot plot = {.title = title_of(to, row),
                     .x = {.label = "Year"},
                     .y = {mas_quantity_label(to->page, mas_table_text(to->table, row->quantity)),
                           .from_zero = true}};
    if (has_band) {
        mas_plot_add(&plot, (mas_plot_series){"95% interval", MAS_BAND, count, to->years,
                                              .low = low, .high = high, .colour = MAS_GREY});
    }
    bool named = to->ensemble->count <= MOST_NAMED_MODELS;
    for (size_t model = 0; model < to->ensemble->count; model++) {
        const double *own = by_year(to, &to->ensemble->results[model], row, NULL);
        if (own != NULL && model + 2 < MAS_MOST_SERIES) {
            mas_plot_add(&plot, (mas_plot_series){named        ? to->ensemble->names[model]
                                                  : model == 0 ? "Each model"
                                                               : NULL,
                                                  named ? MAS_DASHED : MAS_THIN, count, to->years,
                                                  own, .colour = mas_colour_at(named ? model : 0)});
        } else {
            plot.left_out++;
        }
    }
    mas_plot_add(&plot, (mas_plot_series){"Average", count > 1 ? MAS_LINE : MAS_POINTS, count,
                                          to->years, mean, .colour = MAS_BLACK});
    mas_page_plot(to->page, &plot);
}

static void write_row(const sheet *to, const mas_row *row)
{
    const char *quantity = mas_table_text(to->table, row->quantity);
    mas_key key = mas_row_key(to->table, row);
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t model = 0; model < to->ensemble->count; model++) {
        double own = mas_table_value(&to->ensemble->results[model], quantity, key);
        least = fmin(least, own);
        most = fmax(most, own);
    }
    mas_page_cell(to->page, "%s", mas_add_label(to->page, title_of(to, row), MAS_YEAR, key.year));
    mas_page_number(to->page, row->value);
    key.item = "se";
    mas_page_number(to->page, mas_table_value(to->table, quantity, key));
    mas_page_number(to->page, least);
    mas_page_number(to->page, most);
}

/* The last row of each series, or the only one. Returns how many there are, up to MOST_ROWS. */
static size_t find_last_rows(const sheet *to, const mas_row *rows[MOST_ROWS])
{
    const mas_table *table = to->table;
    size_t count = 0;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        size_t slot = is_shown(to, row) ? 0 : MOST_ROWS;
        while (slot < count && !same_series(row, *rows[slot])) {
            slot++;
        }
        if (slot == count && count < MOST_ROWS) {
            rows[count++] = row;
        } else if (slot < count && year_of(table, row) > year_of(table, rows[slot])) {
            rows[slot] = row;
        }
    }
    return count;
}

void mas_page_averaged_results(mas_page *page, const mas_ensemble *ensemble, const mas_table *table)
{
    sheet to = {page, ensemble, table,
                .coarsest = mas_pool_take(&page->pool, mas_table_label_count(table), 1)};
    const mas_row *rows[MOST_ROWS];
    if (to.coarsest == NULL) {
        return;
    }
    survey_table(&to);
    size_t count = page->pool.failed ? 0 : find_last_rows(&to, rows);
    mas_page_heading(page, "Averages");
    mas_page_text(page,
                  "These are the main values that every model has; -o writes all the averages. A "
                  "standard error takes in each model's own and the spread between the models, and "
                  "is known only where every model gives one. An interval is 1.96 of them on "
                  "either side.");
    for (size_t i = 0, plots = 0; i < count && plots < MOST_PLOTS && to.year_count > 0; i++) {
        if (!isnan(year_of(table, rows[i]))) {
            plot_series(&to, rows[i]);
            plots++;
        }
    }
    if (count > 0) {
        mas_page_table(page, "Quantity|>Average|>Standard error|>Lowest model|>Highest model");
    }
    for (size_t i = 0; i < count; i++) {
        write_row(&to, rows[i]);
    }
}
