/* What a forecast reads from result tables: starting states, and the weights of an ensemble. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/files.h"
#include "masref/forecast.h"
#include "masref/step.h"

typedef struct {
    const mas_case *model;
    const char *source;
    mas_table table;
    const char *quantity;
    size_t cells;
    size_t *state_of; /* [label of an item], counted from 1 */
    size_t *filled;   /* [label of an item], its rows */
    mas_messages *messages;
} state_reader;

/* A standard error is no state, and neither are the numbers of another time. */
static bool is_state_row(const state_reader *reader, const mas_row *row, const char *quantity)
{
    mas_key key = mas_row_key(&reader->table, row);
    char year[MAS_LABEL_SIZE];
    mas_axis_label(reader->model, MAS_YEAR, reader->model->year_count, year);
    return strcmp(mas_table_text(&reader->table, row->quantity), quantity) == 0 &&
           strcmp(key.item, "se") != 0 && (*key.year == '\0' || strcmp(key.year, year) == 0) &&
           (*key.season == '\0' || strcmp(key.season, "1") == 0);
}

/* An axis of one may be left blank. */
static mas_status find_position(const state_reader *reader, const mas_row *row, mas_axis axis,
                                size_t *position)
{
    const mas_case *model = reader->model;
    const char *text = mas_table_text(&reader->table, row->index[axis]);
    size_t length = mas_axis_length(model, axis);
    char first[MAS_LABEL_SIZE];
    char last[MAS_LABEL_SIZE];
    for (*position = 0; *position < length; ++*position) {
        if (strcmp(text, mas_axis_label(model, axis, *position, first)) == 0 ||
            (length == 1 && *text == '\0')) {
            return MAS_OK;
        }
    }
    return mas_fail(reader->messages, MAS_BAD_INPUT,
                    "%s: line %u: %s: expected one of the case's (%s to %s), found \"%s\"",
                    reader->source, row->line, mas_axis_name(axis),
                    mas_axis_label(model, axis, 0, first),
                    mas_axis_label(model, axis, length - 1, last), text);
}

static mas_status take_row(const state_reader *reader, const mas_row *row, mas_states *states)
{
    static const mas_axis axes[] = {MAS_POPULATION, MAS_AREA, MAS_SEX, MAS_AGE};
    mas_cell at = {0};
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++) {
        if (find_position(reader, row, axes[i], mas_cell_member(&at, axes[i])) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
    }
    size_t state = reader->state_of[row->index[MAS_ITEM]] - 1;
    double *numbers = &states->numbers[state * reader->cells + mas_cell_index(reader->model, &at)];
    const char *expected = NULL;
    if (!isnan(*numbers)) {
        expected =
            "one row for each population, area, sex and age of a state, but this is a second";
    } else if (!(row->value >= 0.0 && isfinite(row->value))) {
        expected = "a finite number of 0 or more";
    } else if (row->value > 0.0 && !reader->model->populations[at.population].habitat[at.area]) {
        expected = "0 outside the population's habitat";
    } else if (row->value > 0.0 && at.age == 0 && !states->has_recruits) {
        expected = "0 at the first age, whose recruits are still to come; `numbers` includes them";
    }
    *numbers = row->value;
    return expected == NULL
               ? MAS_OK
               : mas_fail(reader->messages, MAS_BAD_INPUT, "%s: line %u: %s: found %g; expected %s",
                          reader->source, row->line, reader->quantity, row->value, expected);
}

static mas_status count_states(state_reader *reader, mas_states *states)
{
    const mas_table *table = &reader->table;
    for (int tried = 0; tried < 2 && states->count == 0; tried++) {
        states->has_recruits = tried == 1;
        reader->quantity = states->has_recruits ? "numbers" : "final_numbers";
        for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
            mas_label item = row->index[MAS_ITEM];
            if (is_state_row(reader, row, reader->quantity) && reader->filled[item]++ == 0) {
                reader->state_of[item] = ++states->count;
            }
        }
    }
    if (states->count == 0) {
        return mas_fail(
            reader->messages, MAS_BAD_INPUT,
            "%s: expected rows of final_numbers, or of numbers for year %d or no year; found none",
            reader->source, reader->model->years.last + 1);
    }
    for (mas_label item = 0; item < mas_table_label_count(table); item++) {
        if (reader->filled[item] > 0 && reader->filled[item] < reader->cells) {
            return mas_fail(reader->messages, MAS_BAD_INPUT,
                            "%s: %s, item \"%s\": expected %zu values, one for each population, "
                            "area, sex and age; found %zu",
                            reader->source, reader->quantity, mas_table_text(table, item),
                            reader->cells, reader->filled[item]);
        }
    }
    return MAS_OK;
}

static mas_status take_states(state_reader *reader, mas_states *states)
{
    const mas_table *table = &reader->table;
    reader->state_of =
        mas_pool_take(&states->pool, mas_table_label_count(table), sizeof *reader->state_of);
    reader->filled =
        mas_pool_take(&states->pool, mas_table_label_count(table), sizeof *reader->filled);
    mas_status status =
        states->pool.failed ? mas_out_of_memory(reader->messages) : count_states(reader, states);
    if (status != MAS_OK) {
        return status;
    }
    states->numbers = mas_pool_doubles(&states->pool, states->count * reader->cells);
    if (states->numbers == NULL) {
        return mas_out_of_memory(reader->messages);
    }
    for (size_t i = 0; i < states->count * reader->cells; i++) {
        states->numbers[i] = NAN;
    }
    for (const mas_row *row = table->rows; row < table->rows + table->count && status == MAS_OK;
         row++) {
        status =
            is_state_row(reader, row, reader->quantity) ? take_row(reader, row, states) : MAS_OK;
    }
    return status;
}

mas_status mas_states_read(const char *path, const mas_case *model, mas_states *states,
                           mas_messages *messages)
{
    state_reader reader = {.model = model,
                           .source = mas_input_name(path),
                           .cells = model->population_count * model->area_count * model->sex_count *
                                    model->age_count,
                           .messages = messages};
    mas_status status = mas_table_read(path, &reader.table, messages);
    status = status == MAS_OK ? take_states(&reader, states) : status;
    mas_table_free(&reader.table);
    return status;
}

/* The length of a path without its file's extension. */
static size_t stem_length(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && strchr(dot, '/') == NULL ? (size_t)(dot - path) : strlen(path);
}

static bool same_stem(const char *one, const char *other)
{
    return stem_length(one) == stem_length(other) && strncmp(one, other, stem_length(one)) == 0;
}

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

/* A model goes by its case's title or path, or failing those by its file's name; extensions aside.
 */
static size_t count_matches(const char *name, const mas_forecast_model *models, size_t count,
                            size_t *match)
{
    size_t matches = 0;
    for (int loosely = 0; loosely <= 1 && matches == 0; loosely++) {
        for (size_t i = 0; i < count; i++) {
            const char *own = models[i].name;
            if (loosely ? same_stem(file_name(name), file_name(own))
                        : same_stem(name, own) || strcmp(name, models[i].model->title) == 0) {
                *match = i;
                matches++;
            }
        }
    }
    return matches;
}

static mas_status take_weights(const mas_table *table, const char *source,
                               mas_forecast_model *models, size_t count, mas_messages *messages)
{
    for (size_t i = 0; i < count; i++) {
        models[i].weight = NAN;
    }
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        const char *name = mas_table_text(table, row->index[MAS_ITEM]);
        size_t match = 0;
        if (strcmp(mas_table_text(table, row->quantity), "model_weight") != 0) {
            continue;
        }
        size_t matches = count_matches(name, models, count, &match);
        if (matches == 0 && row->value == 0.0) {
            continue;
        }
        if (matches != 1 || !isnan(models[match].weight)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %u: the model \"%s\" %s; expected each to be the title or "
                            "the file name of one case",
                            source, row->line, name,
                            matches == 0  ? "is none of the cases"
                            : matches > 1 ? "could be several cases"
                                          : "is a case that has a weight already");
        }
        models[match].weight = row->value;
    }
    for (size_t i = 0; i < count; i++) {
        if (isnan(models[i].weight)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: model_weight: missing for %s; expected the table that `masref "
                            "ensemble` writes",
                            source, models[i].name);
        }
    }
    return MAS_OK;
}

mas_status mas_forecast_read_weights(const char *path, mas_forecast_model *models, size_t count,
                                     mas_messages *messages)
{
    mas_table table = {0};
    mas_status status = mas_table_read(path, &table, messages);
    status = status == MAS_OK ? take_weights(&table, mas_input_name(path), models, count, messages)
                              : status;
    mas_table_free(&table);
    return status;
}
