/* The case's cells that no row of the candidate covers. */
#include "audit/missing_rows.h"

#include <string.h>

#include "verdict/missing.h"

typedef struct {
    mas_auditor *audit;
    const mas_case *model;       /* as given, so without the years of a forecast */
    mas_table names;             /* labels only */
    mas_label *labels[MAS_ITEM]; /* by position */
    mas_missing missing;
} census;

static size_t index_of(const mas_case *model, unsigned axes, mas_cell at)
{
    size_t index = 0;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (axes & (1U << axis)) {
            index = index * mas_axis_length(model, axis) + *mas_cell_member(&at, axis);
        }
    }
    return index;
}

/* Whether a row is a value of the quantity at a place in the case; if so, which. */
static bool place_row(const census *work, const mas_row *row, unsigned *named, mas_cell *at)
{
    const mas_auditor *audit = work->audit;
    bool placed = row->index[MAS_ITEM] == MAS_BLANK;
    *named = 0;
    for (mas_axis axis = 0; axis < MAS_ITEM && placed; axis++) {
        if (row->index[axis] != MAS_BLANK) {
            *named |= 1U << axis;
            *mas_cell_member(at, axis) = audit->positions[axis][row->index[axis]];
            placed = *mas_cell_member(at, axis) < mas_axis_length(work->model, axis);
        }
    }
    return placed;
}

/* The axes that its rows name. */
static unsigned grain_of(const census *work, mas_label quantity)
{
    const mas_source *source = &work->audit->sources[quantity];
    unsigned axes = 0;
    for (size_t i = source->first_row; i < source->end_row; i++) {
        const mas_row *row = &work->audit->table->rows[i];
        for (mas_axis axis = 0; axis < MAS_ITEM && row->quantity == quantity; axis++) {
            axes |= row->index[axis] != MAS_BLANK ? 1U << axis : 0;
        }
    }
    return axes & source->about->axes;
}

static void mark_given(const census *work, mas_label quantity, unsigned grain, bool *given)
{
    const mas_source *source = &work->audit->sources[quantity];
    for (size_t i = source->first_row; i < source->end_row; i++) {
        const mas_row *row = &work->audit->table->rows[i];
        unsigned named = 0;
        mas_cell at = {0};
        bool more = row->quantity == quantity && place_row(work, row, &named, &at);
        for (; more; more = (grain & ~named) && mas_next_cell(work->model, grain & ~named, &at)) {
            given[index_of(work->model, grain, at)] = true;
        }
    }
}

/* Some quantities exist in fewer cells than their terms are defined for. */
static bool exists(const census *work, const mas_source *source, mas_cell at)
{
    const mas_case *model = work->model;
    const mas_population *population = &model->populations[at.population];
    const char *name = source->about->name;
    bool is_fleet = at.fleet < model->fleet_count;
    if (source->period != MAS_MODEL_YEARS) {
        at = mas_in_period(mas_model(work->audit), at, source->period);
    }
    return mas_applies(work->audit, source->term, at) &&
           (is_fleet ? strstr(name, "survey_") != name : strstr(name, "catch_") != name) &&
           (strstr(name, "length") == NULL || population->growth.model != MAS_GROWTH_NONE) &&
           (source->term != MAS_TERM_EGGS || population->fecundity.model != MAS_FECUNDITY_NONE) &&
           (!mas_is_about_discards(source->term) ||
            model->fleets[at.fleet].retention.model != MAS_OGIVE_NONE) &&
           (!mas_is_survival_gain(source->term) || population->survival.deviations.given) &&
           (source->term != MAS_TERM_SHORTFALL || model->fleets[at.fleet].given_catch.given);
}

static bool exists_under(const census *work, const mas_source *source, unsigned over, mas_cell at)
{
    bool found = false;
    do {
        found = exists(work, source, at);
    } while (!found && mas_next_cell(work->model, over, &at));
    return found;
}

static bool lacks_a_cell(const census *work, const mas_source *source, unsigned grain,
                         const bool *given, size_t cells)
{
    mas_cell at = {0};
    for (size_t cell = 0; cell < cells; cell++, mas_next_cell(work->model, grain, &at)) {
        if (!given[cell] && exists_under(work, source, source->about->axes & ~grain, at)) {
            return true;
        }
    }
    return false;
}

static void count_quantity(census *work, mas_label quantity)
{
    mas_auditor *audit = work->audit;
    const mas_source *source = &audit->sources[quantity];
    unsigned grain = grain_of(work, quantity);
    size_t cells = 1;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        cells *= grain & (1U << axis) ? mas_axis_length(work->model, axis) : 1;
    }
    bool *given = mas_pool_take(&audit->pool, cells, sizeof *given);
    if (given == NULL) {
        return;
    }
    mark_given(work, quantity, grain, given);
    if (!lacks_a_cell(work, source, grain, given, cells)) {
        return;
    }
    mas_row place = {.quantity = mas_table_label(&work->names, source->about->name)};
    mas_cell at = {0};
    size_t rows = 0;
    for (size_t cell = 0; cell < cells; cell++, mas_next_cell(work->model, grain, &at)) {
        if (given[cell] || exists_under(work, source, source->about->axes & ~grain, at)) {
            for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
                place.index[axis] = grain & (1U << axis)
                                        ? work->labels[axis][*mas_cell_member(&at, axis)]
                                        : MAS_BLANK;
            }
            mas_missing_see(&work->missing, &place, given[cell]);
            rows += !given[cell];
        }
    }
    mas_missing_report(&work->missing, rows, audit->verdict);
}

static void name_places(census *work)
{
    for (size_t i = 0; i < mas_quantity_count(); i++) {
        mas_table_label(&work->names, mas_quantity_at(i)->name);
    }
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t length = mas_axis_length(work->model, axis);
        work->labels[axis] = mas_pool_take(&work->audit->pool, length, sizeof(mas_label));
        for (size_t position = 0; position < length && work->labels[axis] != NULL; position++) {
            char buffer[MAS_LABEL_SIZE];
            work->labels[axis][position] =
                mas_table_label(&work->names, mas_axis_label(work->model, axis, position, buffer));
        }
    }
}

void mas_report_missing_rows(mas_auditor *audit)
{
    census work = {audit, .model = audit->options.model};
    if (work.model == NULL) {
        return;
    }
    name_places(&work);
    work.missing = mas_missing_open(&work.names, &audit->pool);
    audit->pool.failed = audit->pool.failed || work.names.failed;
    size_t labels = mas_table_label_count(audit->table);
    for (mas_label label = 0; label < labels && !audit->pool.failed; label++) {
        if (audit->sources[label].term != MAS_NO_TERM) {
            count_quantity(&work, label);
        }
    }
    mas_table_free(&work.names);
}
