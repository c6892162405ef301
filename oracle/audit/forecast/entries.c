/* The candidate's summaries, replicates and deviates, in an order in which they can be found. */
#include <stdlib.h>
#include <string.h>

#include "audit/forecast/rows.h"
#include "masref/limits.h"
#include "masref/text.h"

static unsigned subject_of(const char *quantity)
{
    static const char prefix[] = "forecast_";
    static const char *const draws[] = {"recruitment_deviate", "implementation_deviate",
                                        "resampled_year"};
    bool measured = strncmp(quantity, prefix, strlen(prefix)) == 0;
    unsigned subject = measured ? 0 : MAS_RECRUITMENT_DEVIATE;
    for (; subject < (measured ? MAS_FORECAST_MEASURES : MAS_SUBJECTS); subject++) {
        if (measured ? strcmp(quantity + strlen(prefix), mas_forecast_measure_names[subject]) == 0
                     : strcmp(quantity, draws[subject - MAS_RECRUITMENT_DEVIATE]) == 0) {
            return subject;
        }
    }
    return MAS_SUBJECTS;
}

static mas_item_kind kind_of(const char *item, double *number)
{
    if (*item == '\0' || strcmp(item, "mean") == 0) {
        return MAS_MEAN;
    }
    if (strcmp(item, "sd") == 0 || strcmp(item, "history") == 0) {
        return *item == 's' ? MAS_SD : MAS_HISTORY;
    }
    if (!mas_parse_number(item + (*item == 'p'), number, NULL)) {
        return MAS_OTHER_ITEM;
    }
    if (*item == 'p') {
        return *number >= 0.0 && *number <= 100.0 ? MAS_PERCENTILE : MAS_OTHER_ITEM;
    }
    return *number >= 1.0 && *number <= MAS_MOST_FORECAST_REPLICATES && *number == floor(*number)
               ? MAS_REPLICATE
               : MAS_OTHER_ITEM;
}

size_t mas_forecast_scope(const mas_auditor *audit, const mas_claim *claim)
{
    const mas_case *model = mas_model(audit);
    size_t first_area = 1 + model->population_count;
    unsigned places = claim->named & MAS_PER_PLACE;
    unsigned telling = places & audit->long_axes;
    if (claim->named & claim->source->about->axes & MAS_BY_FLEET) {
        const mas_area_choice *home = &mas_case_gear(model, claim->at.fleet)->area;
        bool whole = telling == 0 ||
                     (telling == MAS_BY_AREA && home->given && home->index == claim->at.area);
        return whole ? first_area + model->area_count + claim->at.fleet : MAS_NOWHERE;
    }
    places = places == MAS_PER_PLACE ? telling : places;
    return places == 0                   ? 0
           : places == MAS_BY_POPULATION ? 1 + claim->at.population
           : places == MAS_BY_AREA       ? first_area + claim->at.area
                                         : MAS_NOWHERE;
}

mas_entry mas_entry_of(const mas_auditor *audit, const mas_claim *claim)
{
    mas_entry entry = {{subject_of(claim->source->about->name), 0, claim->at.year},
                       .row = claim->row};
    double number = 0.0;
    entry.kind = kind_of(mas_table_text(audit->table, claim->row->index[MAS_ITEM]), &number);
    entry.number = entry.kind == MAS_OTHER_ITEM ? 0.0 : number;
    if (entry.point.subject == MAS_RECRUITMENT_DEVIATE) {
        bool one_place = (audit->long_axes & MAS_PER_PLACE & ~claim->named) == 0;
        entry.point.scope = one_place ? mas_place_index(mas_model(audit), &claim->at) : MAS_NOWHERE;
    } else if (entry.point.subject < MAS_FORECAST_MEASURES) {
        entry.point.scope = mas_forecast_scope(audit, claim);
    }
    return entry;
}

static int in_order(const void *first, const void *second)
{
    const mas_entry *one = first;
    const mas_entry *other = second;
    const size_t keys[][2] = {{one->point.subject, other->point.subject},
                              {one->point.scope, other->point.scope},
                              {one->point.year, other->point.year},
                              {one->kind, other->kind}};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    return (one->number > other->number) - (one->number < other->number);
}

static void add_entry(mas_auditor *audit, const mas_row *row)
{
    mas_forecast_work *work = audit->plain.forecast;
    mas_claim claim = mas_claim_of(audit, row);
    /* As in "mean of dome.json". */
    work->is_ensemble = work->is_ensemble ||
                        strstr(mas_table_text(audit->table, row->index[MAS_ITEM]), " of ") != NULL;
    if (!claim.placed || !(claim.named & MAS_BY_YEAR)) {
        return;
    }
    mas_entry entry = mas_entry_of(audit, &claim);
    if (entry.point.subject != MAS_SUBJECTS && entry.point.scope != MAS_NOWHERE) {
        work->entries[work->entry_count++] = entry;
        work->has_path =
            work->has_path || (entry.point.subject > MAS_FELL_SHORT && entry.kind == MAS_MEAN);
        if (entry.kind == MAS_REPLICATE && entry.number > (double)work->own_replicates) {
            work->own_replicates = (size_t)entry.number;
        }
    }
}

void mas_list_entries(mas_auditor *audit)
{
    const mas_table *table = audit->table;
    mas_forecast_work *work = audit->plain.forecast;
    size_t first = table->count;
    size_t end = 0;
    for (size_t label = 0; label < mas_table_label_count(table); label++) {
        const mas_source *source = &audit->sources[label];
        if (source->check == MAS_CHECK_FORECAST) {
            first = source->first_row < first ? source->first_row : first;
            end = source->end_row > end ? source->end_row : end;
        }
    }
    work->entries =
        mas_pool_take(&audit->plain.pool, end > first ? end - first : 0, sizeof *work->entries);
    if (work->entries == NULL) {
        return;
    }
    for (size_t i = first; i < end; i++) {
        if (audit->sources[table->rows[i].quantity].check == MAS_CHECK_FORECAST) {
            add_entry(audit, &table->rows[i]);
        }
    }
    qsort(work->entries, work->entry_count, sizeof *work->entries, in_order);
}

/* The position of the first entry that is not before the key. */
static size_t position_of(const mas_forecast_work *work, mas_entry key)
{
    size_t low = 0;
    size_t high = work->entry_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (in_order(&work->entries[middle], &key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

mas_entries mas_entries_at(const mas_auditor *audit, mas_point point, mas_item_kind kind)
{
    const mas_forecast_work *work = audit->plain.forecast;
    size_t first = position_of(work, (mas_entry){point, kind, .number = 0.0});
    size_t end = position_of(work, (mas_entry){point, kind, .number = INFINITY});
    return (mas_entries){&work->entries[first], end - first};
}

const mas_row *mas_entry_row(const mas_auditor *audit, mas_point point, mas_item_kind kind,
                             double number)
{
    const mas_forecast_work *work = audit->plain.forecast;
    mas_entry key = {point, kind, .number = number};
    size_t position = position_of(work, key);
    return position < work->entry_count && in_order(&work->entries[position], &key) == 0
               ? work->entries[position].row
               : NULL;
}

mas_sample mas_own_sample(const mas_auditor *audit, mas_point point, mas_pool *pool)
{
    mas_entries own = mas_entries_at(audit, point, MAS_REPLICATE);
    double *values = mas_pool_doubles(pool, own.count);
    double *errors = mas_pool_doubles(pool, own.count);
    for (size_t i = 0; i < own.count && !pool->failed; i++) {
        mas_figure figure = mas_row_figure(audit, own.first[i].row);
        values[i] = figure.value;
        errors[i] = figure.error;
    }
    return (mas_sample){values, errors, .count = pool->failed ? 0 : own.count};
}
