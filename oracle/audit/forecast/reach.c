/* How many years of a case's forecast a table has rows in. */
#include <limits.h>

#include "audit/forecast/forecast.h"

/* The last year that each kind of row has, counted from the case's last. */
typedef struct {
    long numbers, flows; /* a flow is what a year has beside the fish that it starts with */
    long path, audited, summaries, first;
} last_years;

static long larger(long one, long other)
{
    return one > other ? one : other;
}

static void note_row(const mas_source *source, long year, long forecast_years, last_years *last)
{
    if (source->term != MAS_NO_TERM) {
        bool of_start = source->term == MAS_TERM_BIOMASS || source->term == MAS_TERM_RECRUITS;
        long *kind = source->term == MAS_TERM_NUMBERS ? &last->numbers : &last->flows;
        *kind = of_start ? *kind : larger(*kind, year);
        last->first = year < last->first ? year : last->first;
        last->path = year <= forecast_years ? larger(last->path, year) : last->path;
    }
    if (source->check == MAS_CHECK_FORECAST) {
        last->summaries = larger(last->summaries, year);
        last->audited = year <= forecast_years ? larger(last->audited, year) : last->audited;
    }
}

/* Numbers may go one year further than all else, and are then the final ones. */
static long final_year(const last_years *last)
{
    if (last->numbers == -LONG_MAX) {
        return larger(last->flows, 0);
    }
    return larger(last->numbers == last->flows + 1 ? last->flows : last->numbers, 0);
}

mas_reach mas_reach_of(const mas_table *table, const mas_case *model, mas_pool *pool)
{
    if (!model->years.given) {
        return (mas_reach){0};
    }
    size_t labels = mas_table_label_count(table);
    long *years = mas_pool_take(pool, labels, sizeof *years);
    mas_source *sources = mas_pool_take(pool, labels, sizeof *sources);
    long forecast_years =
        model->forecast.given && mas_has_recruitment(model) ? model->forecast.years : 0;
    bool goes_on = forecast_years > 0;
    for (mas_label label = 1; label < labels && !pool->failed; label++) {
        int year = 0;
        years[label] = mas_whole_number(mas_table_text(table, label), &year)
                           ? (long)year - model->years.last
                           : LONG_MAX;
        goes_on = goes_on || years[label] == 1;
    }
    last_years last = {-LONG_MAX, -LONG_MAX, .first = LONG_MAX};
    for (size_t i = 0; i < table->count && goes_on && !pool->failed; i++) {
        mas_label year = table->rows[i].index[MAS_YEAR];
        mas_source *source = &sources[table->rows[i].quantity];
        if (source->end_row == 0) {
            *source = mas_source_of(mas_table_text(table, table->rows[i].quantity));
            source->end_row = table->count;
        }
        if (year != MAS_BLANK && years[year] != LONG_MAX) {
            note_row(source, years[year], forecast_years, &last);
        } else if (year == MAS_BLANK && source->check == MAS_CHECK_FORECAST &&
                   (source->about->axes & MAS_BY_YEAR)) {
            last.audited = forecast_years;
        }
    }
    /* A table that begins as late as it ends has shifted labels, not further years. */
    long final = final_year(&last);
    bool shifted = final > last.path && last.first == final + 1 - (long)model->year_count;
    return (mas_reach){(size_t)last.path, (size_t)larger(last.path, last.audited),
                       (size_t)(shifted ? last.path : final),
                       last.summaries > 0 && last.summaries != forecast_years};
}
