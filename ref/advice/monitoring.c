#include "advice/monitoring.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"

size_t mas_position_named(const mas_case *model, mas_axis axis, const char *name)
{
    char buffer[MAS_LABEL_SIZE];
    size_t position = 0;
    while (position < mas_axis_length(model, axis) &&
           strcmp(mas_axis_label(model, axis, position, buffer), name) != 0) {
        position++;
    }
    return position;
}

static void copy_row(const mas_observations *from, size_t position, mas_observations *to)
{
    mas_row row = from->table.rows[position];
    row.quantity = mas_table_label(&to->table, mas_table_text(&from->table, row.quantity));
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        row.index[axis] =
            mas_table_label(&to->table, mas_table_text(&from->table, row.index[axis]));
    }
    mas_observations_add(to, &row, from->errors[position]);
}

static bool is_same_series(const mas_row *one, const mas_row *other)
{
    return one->quantity == other->quantity &&
           one->index[MAS_POPULATION] == other->index[MAS_POPULATION] &&
           one->index[MAS_AREA] == other->index[MAS_AREA] &&
           one->index[MAS_FLEET] == other->index[MAS_FLEET];
}

/* `longer` is the case with its future years. */
static mas_status repeat_last_rows(const mas_case *longer, size_t history,
                                   mas_observations *planned, mas_messages *messages)
{
    mas_table *table = &planned->table;
    const size_t count = table->count;
    size_t *years = calloc(count + 1, sizeof *years);
    if (years == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        const char *label = mas_table_text(table, table->rows[i].index[MAS_YEAR]);
        years[i] = mas_position_named(longer, MAS_YEAR, label);
        if (years[i] >= history) {
            status = mas_fail(messages, MAS_BAD_INPUT,
                              "%s: line %u: year: expected one of the case's, found '%s'",
                              planned->source, table->rows[i].line, label);
        }
    }
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        mas_row row = table->rows[i];
        bool last = true;
        for (size_t other = count; other-- > 0 && last;) {
            last = years[other] <= years[i] || !is_same_series(&row, &table->rows[other]);
        }
        for (size_t year = history; year < longer->year_count && last; year++) {
            char label[MAS_LABEL_SIZE];
            row.index[MAS_YEAR] =
                mas_table_label(table, mas_axis_label(longer, MAS_YEAR, year, label));
            mas_observations_add(planned, &row, planned->errors[i]);
        }
    }
    free(years);
    return status == MAS_OK ? mas_table_status(table, messages) : status;
}

mas_status mas_plan_observations(const mas_case *model, size_t years, mas_observations *planned,
                                 mas_messages *messages)
{
    mas_case *longer = NULL;
    mas_status status = mas_case_over_years(model, model->year_count + years, &longer, messages);
    status = status == MAS_OK ? mas_case_observations(longer, NULL, planned, messages) : status;
    if (status == MAS_OK && planned->source != NULL) {
        status = repeat_last_rows(longer, model->year_count, planned, messages);
    }
    mas_case_free(longer);
    return status;
}

mas_status mas_monitor_open(mas_monitor *monitor, const mas_observations *planned, mas_case *model,
                            const mas_run *run, size_t history, mas_messages *messages)
{
    mas_observations *own = &monitor->observations;
    monitor->history = history;
    for (size_t i = 0; i < planned->table.count; i++) {
        copy_row(planned, i, own);
    }
    own->source = planned->source != NULL ? strdup(planned->source) : NULL;
    if (own->table.failed || (planned->source != NULL && own->source == NULL)) {
        return mas_out_of_memory(messages);
    }
    /* Nothing is fitted to the truth. */
    model->prior_count = model->penalty_count = model->estimate_count = 0;
    mas_status status = mas_objective_create(model, run, own, true, &monitor->objective, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_objective *objective = monitor->objective;
    monitor->real = mas_pool_take(&objective->pool, objective->part_count, sizeof *monitor->real);
    for (size_t i = 0; i < objective->part_count && monitor->real != NULL; i++) {
        const mas_part *part = &objective->parts[i];
        monitor->real[i] = part->sample_count > 0 && !isnan(part->samples[0].observed[0]);
    }
    return monitor->real != NULL ? MAS_OK : mas_out_of_memory(messages);
}

void mas_monitor_close(mas_monitor *monitor)
{
    mas_objective_free(monitor->objective);
    mas_observations_free(&monitor->observations);
}

mas_status mas_monitor_year(mas_monitor *monitor, size_t year, const char *quantity, uint64_t seed,
                            gsl_rng *generator, mas_messages *messages)
{
    mas_objective *objective = monitor->objective;
    const mas_observation_settings *settings = &objective->model->observations;
    mas_status status = MAS_OK;
    for (size_t i = 0; i < objective->part_count && status == MAS_OK; i++) {
        const mas_part *part = &objective->parts[i];
        if (part->sample_count > 0 && !(monitor->real[i] && year < monitor->history) &&
            (quantity == NULL || strcmp(quantity, part->component->quantity) == 0)) {
            const size_t component = (size_t)(part->component - settings->components);
            mas_random_restart(generator, seed, year * settings->component_count + component);
            status = mas_simulate_part(objective, part, &year, generator, messages);
        }
    }
    return status;
}

static bool is_within(const mas_sample *sample, size_t first, size_t last)
{
    return sample->data->at.year >= first && sample->data->at.year <= last;
}

mas_status mas_monitor_report(const mas_monitor *monitor, size_t first, size_t last,
                              mas_observations *known, mas_messages *messages)
{
    const mas_objective *objective = monitor->objective;
    const mas_observations *all = &monitor->observations;
    for (const mas_part *part = objective->parts; part < objective->parts + objective->part_count;
         part++) {
        for (size_t i = 0; i < part->sample_count; i++) {
            const mas_sample *sample = &part->samples[i];
            for (size_t bin = 0; bin < sample->count && is_within(sample, first, last); bin++) {
                copy_row(all, (size_t)(sample->data[bin].row - all->table.rows), known);
            }
        }
    }
    return mas_table_status(&known->table, messages);
}

bool mas_is_index(const mas_component *component, const char *quantity)
{
    return component != NULL && component->active && !mas_is_composition(component) &&
           strcmp(component->quantity, quantity) == 0;
}

/* By its own area, or else by its gear's. */
static bool is_from(const mas_case *model, const mas_datum *datum, mas_area_choice area)
{
    if (!area.given || model->area_count == 1) {
        return true;
    }
    if (datum->axes & MAS_BY_AREA) {
        return datum->at.area == area.index;
    }
    const mas_area_choice *of_gear = &mas_case_gear(model, datum->at.fleet)->area;
    return (datum->axes & MAS_BY_FLEET) && of_gear->given && of_gear->index == area.index;
}

double mas_monitor_index(const mas_monitor *monitor, const char *quantity, mas_area_choice area,
                         size_t first, size_t last)
{
    const mas_objective *objective = monitor->objective;
    double index = 0.0;
    bool any = false;
    for (const mas_part *part = objective->parts; part < objective->parts + objective->part_count;
         part++) {
        double total = 0.0;
        size_t count = 0;
        bool here = false;
        const size_t samples = mas_is_index(part->component, quantity) ? part->sample_count : 0;
        for (size_t i = 0; i < samples; i++) {
            const mas_sample *sample = &part->samples[i];
            if (is_from(objective->model, sample->data, area)) {
                here = true;
                total += is_within(sample, first, last) ? sample->observed[0] : 0.0;
                count += is_within(sample, first, last);
            }
        }
        any = any || here;
        index += !here ? 0.0 : count > 0 ? total / (double)count : NAN;
    }
    return any ? index : NAN;
}
