/* From a component's rows to samples that point into a run. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/text.h"
#include "objective/objective.h"

/* Puts the file, line and quantity before the error. */
mas_status mas_refuse_row(const mas_objective *objective, const mas_row *row,
                          mas_messages *messages)
{
    const mas_observations *observations = objective->observations;
    const char *quantity = mas_table_text(&observations->table, row->quantity);
    const char *year = mas_table_text(&observations->table, row->index[MAS_YEAR]);
    if (observations->source == NULL) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "%s: observations.components: %s, year %s",
                               objective->model->source, quantity, year);
    }
    /* A simulated row stands on no line. */
    if (row->line == 0) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "%s: %s, year %s", observations->source,
                               quantity, year);
    }
    return mas_fail_within(messages, MAS_BAD_INPUT, "%s: line %u: %s", observations->source,
                           row->line, quantity);
}

static bool chosen(const char *wanted, const char *label)
{
    return wanted == NULL || strcmp(wanted, label) == 0;
}

static bool belongs(const mas_component *component, const mas_table *table, const mas_row *row)
{
    return chosen(component->quantity, mas_table_text(table, row->quantity)) &&
           chosen(component->population, mas_table_text(table, row->index[MAS_POPULATION])) &&
           chosen(component->area, mas_table_text(table, row->index[MAS_AREA])) &&
           chosen(component->fleet, mas_table_text(table, row->index[MAS_FLEET]));
}

static bool find_position(const mas_case *model, mas_axis axis, const char *label, size_t *position)
{
    double edge = NAN;
    bool is_edge = axis == MAS_ITEM && mas_parse_number(label, &edge, NULL);
    size_t count =
        axis == MAS_ITEM ? model->observations.length_bin_count : mas_axis_length(model, axis);
    /* Ages and years are numbered in turn, so the search starts where the label should be. */
    const double first = axis == MAS_AGE ? model->ages.first : model->years.first;
    const double ahead =
        axis == MAS_AGE || axis == MAS_YEAR ? (double)strtol(label, NULL, 10) - first : 0.0;
    for (*position = (size_t)fmin(fmax(ahead, 0.0), (double)count); *position < count;
         ++*position) {
        char buffer[MAS_LABEL_SIZE];
        if (axis == MAS_ITEM ? is_edge && model->observations.length_bins[*position] == edge
                             : strcmp(mas_axis_label(model, axis, *position, buffer), label) == 0) {
            return true;
        }
    }
    return false;
}

static mas_status place_datum(const mas_objective *objective, const mas_observable *observable,
                              mas_datum *datum, mas_messages *messages)
{
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *label =
            mas_table_text(&objective->observations->table, datum->row->index[axis]);
        size_t position = 0;
        if (*label == '\0' && !(observable->bin_axes & (1U << axis))) {
            continue;
        }
        if (!(observable->axes & (1U << axis))) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: expected a blank, found '%s'",
                            mas_axis_name(axis), label);
        }
        if (!find_position(objective->model, axis, label, &position)) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: expected one of the case's%s, found '%s'",
                            mas_axis_name(axis), axis == MAS_ITEM ? " length_bins" : "", label);
        }
        datum->bin = axis == observable->bins ? position : datum->bin;
        if (axis != MAS_ITEM) {
            *mas_cell_member(&datum->at, axis) = position;
            datum->axes |= 1U << axis;
        }
    }
    if (mas_is_over_sex_and_age(observable)) {
        datum->bin += datum->at.sex * objective->model->age_count;
    }
    return MAS_OK;
}

/* A row's own error comes before its component's. */
static mas_status settle_error(const mas_component *component, mas_datum *datum,
                               mas_messages *messages)
{
    mas_observation_error *error = &datum->error;
    double value = datum->row->value;
    if (component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        return value < 0.0 || value > 1.0
                   ? mas_fail(messages, MAS_BAD_INPUT,
                              "expected a proportion from 0 to 1, found %g", value)
                   : MAS_OK;
    }
    if (mas_is_composition(component)) {
        error->n = isnan(error->n) ? component->n : error->n;
        if (isnan(error->n) || value < 0.0 || value > 1.0) {
            return mas_fail(
                messages, MAS_BAD_INPUT,
                "expected a proportion from 0 to 1 and a sample size n, found %g and %g", value,
                error->n);
        }
        return MAS_OK;
    }
    bool takes_sd = component->likelihood != MAS_LIKELIHOOD_GAMMA;
    if (isnan(error->cv) && isnan(error->sd)) {
        error->cv = component->cv;
        error->sd = takes_sd ? component->sd : NAN;
    }
    if (!(isnan(error->sd) ? error->cv > 0.0 : error->sd > 0.0 && isnan(error->cv) && takes_sd)) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected %s above 0, found cv %g and sd %g",
                        takes_sd ? "one of cv and sd" : "only a cv", error->cv, error->sd);
    }
    datum->log_sd = mas_log_sd(error->cv);
    return MAS_OK;
}

/* A datum while it is being sorted. Those of one sample have the same `sample` key. */
typedef struct {
    mas_label sample[MAS_AXES];
    mas_datum datum;
} entry;

static int compare_entries(const void *one, const void *other)
{
    const entry *first = one;
    const entry *second = other;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (first->sample[axis] != second->sample[axis]) {
            return first->sample[axis] < second->sample[axis] ? -1 : 1;
        }
    }
    return (first->datum.bin > second->datum.bin) - (first->datum.bin < second->datum.bin);
}

static mas_status check_composition(const mas_part *part, const mas_sample *sample,
                                    mas_messages *messages)
{
    double total = 0.0;
    for (size_t i = 0; i < sample->count; i++) {
        total += sample->observed[i];
        if (mas_has_sample_size(part->component) && sample->data[i].error.n != sample->n) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "n: expected one sample size for the composition, found %g and %g",
                            sample->n, sample->data[i].error.n);
        }
    }
    /* Printed proportions may be a little off. */
    if (total > 1.02 || (sample->whole && total < 0.98)) {
        return mas_fail(
            messages, MAS_BAD_INPUT, "expected proportions that sum to 1%s, found %g",
            mas_is_over_sex_and_age(&part->observable) ? " over the sexes together" : "", total);
    }
    return MAS_OK;
}

/* Whose a quantity is, to follow "expected". */
static const char *taker_of(const char *quantity)
{
    return mas_is_of_discards(quantity) ? "a fleet with `retention`"
           : *quantity == 'c'           ? "a fleet"
                                        : "a survey";
}

static mas_status make_sample(mas_objective *objective, const mas_part *part, const entry *entries,
                              size_t count, mas_sample *sample, mas_messages *messages)
{
    const mas_case *model = objective->model;
    mas_pool *pool = &objective->pool;
    const mas_observable *observable = &part->observable;
    mas_axis bins = observable->bins;
    *sample = (mas_sample){.count = count,
                           .whole = count == mas_bin_count(model, observable),
                           .all_bins = mas_bin_count(model, observable),
                           .n = entries->datum.error.n};
    sample->data = mas_pool_take(pool, count, sizeof *sample->data);
    sample->observed = mas_pool_doubles(pool, count);
    sample->expected = mas_pool_doubles(pool, count);
    for (size_t i = 0; i < count && !pool->failed; i++) {
        mas_datum *datum = &sample->data[i];
        *datum = entries[i].datum;
        if (i > 0 && datum->bin == datum[-1].bin) {
            return mas_fail(messages, MAS_BAD_INPUT, "given twice, on lines %u and %u",
                            datum[-1].row->line, datum->row->line);
        }
        sample->observed[i] = datum->row->value;
        if (objective->run == NULL) {
            continue;
        }
        datum->sum = mas_plan_sum(objective->run, observable->summed, datum->at, datum->axes,
                                  bins == MAS_ITEM, pool);
        if (datum->sum.count == 0 && !pool->failed) {
            return mas_fail(messages, MAS_BAD_INPUT, "fleet: expected %s that works there",
                            taker_of(observable->summed));
        }
    }
    if (observable->divisor != NULL && objective->run != NULL) {
        sample->divisor = mas_plan_sum(objective->run, observable->divisor, entries->datum.at,
                                       entries->datum.axes & ~observable->bin_axes, false, pool);
    }
    return bins == MAS_AXES || pool->failed ? MAS_OK : check_composition(part, sample, messages);
}

static mas_status make_samples(mas_objective *objective, mas_part *part, entry *entries,
                               size_t count, mas_messages *messages)
{
    qsort(entries, count, sizeof *entries, compare_entries);
    part->samples = mas_pool_take(&objective->pool, count, sizeof *part->samples);
    for (size_t first = 0, end = 0; first < count && !objective->pool.failed; first = end) {
        while (end < count &&
               memcmp(entries[end].sample, entries[first].sample, sizeof entries->sample) == 0) {
            end++;
        }
        if (make_sample(objective, part, &entries[first], end - first,
                        &part->samples[part->sample_count++], messages) != MAS_OK) {
            return mas_refuse_row(objective, entries[first].datum.row, messages);
        }
    }
    return objective->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
}

/* Marks the component's rows as `taken`. A missing value, or a sample size of 0, has no term. */
mas_status mas_match_component(mas_objective *objective, mas_part *part, bool to_simulate,
                               bool *taken, mas_messages *messages)
{
    const mas_component *component = part->component;
    mas_table *table = &objective->observations->table;
    size_t rows = 0;
    size_t values = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (belongs(component, table, &table->rows[i])) {
            rows++;
            values += !isnan(table->rows[i].value);
            if (taken[i] && component->active) {
                mas_fail(messages, MAS_BAD_INPUT, "is in %s and in another component; expected one",
                         part->name);
                return mas_refuse_row(objective, &table->rows[i], messages);
            }
        }
    }
    mas_find_observable(component->quantity, &part->observable);
    entry *entries = mas_pool_take(&objective->pool, rows, sizeof *entries);
    if (entries == NULL) {
        return mas_out_of_memory(messages);
    }
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        mas_row *row = &table->rows[i];
        if (!belongs(component, table, row)) {
            continue;
        }
        taken[i] = true;
        mas_datum datum = {.row = row, .error = objective->observations->errors[i]};
        bool missing = (isnan(row->value) && !(to_simulate && values == 0)) ||
                       (mas_is_composition(component) && datum.error.n == 0.0);
        if (missing || !component->active) {
            continue;
        }
        if (place_datum(objective, &part->observable, &datum, messages) != MAS_OK ||
            settle_error(component, &datum, messages) != MAS_OK) {
            return mas_refuse_row(objective, row, messages);
        }
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            entries[count].sample[axis] =
                part->observable.bin_axes & (1U << axis) ? MAS_BLANK : row->index[axis];
        }
        entries[count++].datum = datum;
    }
    if (count == 0 && component->active) {
        mas_warn(messages, "%s: observations.components: %s has no observations",
                 objective->model->source, part->name);
    }
    return make_samples(objective, part, entries, count, messages);
}
