/* From a case's `estimate` block to a list of free parameters (SDD 3.2.4). */
#include "case/estimation.h"

#include <stdlib.h>
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/case_io.h"

/* One entry of the block, while it is listed. */
typedef struct {
    const mas_case *model;
    const mas_estimated *entry;
    const mas_case_entry *source;
    bool *chosen[MAS_ITEM];     /* [axis][position]; NULL for all */
    mas_estimation *estimation; /* without room for parameters, they are only counted */
    mas_messages *messages;
} listing;

static bool is_matrix(const listing *list)
{
    return list->source->field->type == MAS_FIELD_MATRIX;
}

static bool has_key(const listing *list, const char *key)
{
    return strcmp(list->source->field->key, key) == 0;
}

/* The axis along which a parameter that is no matrix sums to 1, or MAS_AXES. */
static mas_axis share_axis(const listing *list)
{
    if (has_key(list, "season_share")) {
        return MAS_SEASON;
    }
    return has_key(list, "area_shares") ? MAS_AREA : MAS_AXES;
}

/* How far apart those shares lie; 0 if one value stands for all. */
static size_t share_stride(const listing *list)
{
    mas_cell strides = list->source->parameter->stride;
    return *mas_cell_member(&strides, share_axis(list));
}

/* The axes of the cells that can be freed one by one. Shares only move together. */
static unsigned cell_axes(const listing *list)
{
    const mas_parameter *parameter = list->source->parameter;
    unsigned axes = 0;
    for (size_t i = 0; i < parameter->axis_count; i++) {
        axes |= parameter->by[i] == share_axis(list) ? 0 : 1U << parameter->by[i];
    }
    return axes;
}

static mas_status open_choice(listing *list, const char *key, mas_axis axis)
{
    if (!(cell_axes(list) & (1U << axis)) && !(axis == MAS_AREA && is_matrix(list))) {
        return mas_refuse(list->messages, key, "%s has no separate cells by %s", list->source->path,
                          mas_axis_name(axis));
    }
    list->chosen[axis] =
        mas_pool_take(&list->estimation->pool, mas_axis_length(list->model, axis), sizeof(bool));
    return list->chosen[axis] == NULL ? mas_out_of_memory(list->messages) : MAS_OK;
}

/* `first` is the label of the axis's first position. */
static mas_status choose_span(listing *list, const char *key, mas_axis axis, mas_span span,
                              int first)
{
    mas_status status = span.given ? open_choice(list, key, axis) : MAS_OK;
    if (!span.given || status != MAS_OK) {
        return status;
    }
    int last = first + ((int)mas_axis_length(list->model, axis) - 1);
    if (span.first < first || span.last > last || span.first > span.last) {
        return mas_refuse(list->messages, key, "expected a span within %d to %d, found %d to %d",
                          first, last, span.first, span.last);
    }
    for (int position = span.first - first; position <= span.last - first; position++) {
        list->chosen[axis][position] = true;
    }
    return MAS_OK;
}

static mas_status choose_names(listing *list, const char *key, mas_axis axis,
                               const char *const *names, size_t count)
{
    mas_status status = count > 0 ? open_choice(list, key, axis) : MAS_OK;
    size_t length = mas_axis_length(list->model, axis);
    const char **known = mas_pool_take(&list->estimation->pool, length, sizeof *known);
    if (known == NULL) {
        return mas_out_of_memory(list->messages);
    }
    for (size_t i = 0; i < length; i++) {
        char unused[MAS_LABEL_SIZE];
        known[i] = mas_axis_label(list->model, axis, i, unused);
    }
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        size_t position = 0;
        status = mas_find_name(list->messages, key, mas_axis_name(axis), names[i], known, length,
                               &position);
        if (status == MAS_OK) {
            list->chosen[axis][position] = true;
        }
    }
    return status;
}

static mas_status choose_cells(listing *list)
{
    const mas_estimated *entry = list->entry;
    const mas_case *model = list->model;
    mas_status status = choose_span(list, "years", MAS_YEAR, entry->years, model->years.first);
    status = status == MAS_OK ? choose_span(list, "ages", MAS_AGE, entry->ages, model->ages.first)
                              : status;
    status =
        status == MAS_OK ? choose_span(list, "seasons", MAS_SEASON, entry->seasons, 1) : status;
    status = status == MAS_OK ? choose_names(list, "populations", MAS_POPULATION,
                                             entry->populations, entry->population_count)
                              : status;
    status = status == MAS_OK
                 ? choose_names(list, "areas", MAS_AREA, entry->areas, entry->area_count)
                 : status;
    return status == MAS_OK ? choose_names(list, "sexes", MAS_SEX, entry->sexes, entry->sex_count)
                            : status;
}

/* Deviations that have no effect are never free, since nothing could determine them. */
static bool has_effect(const listing *list, unsigned axes, mas_cell at)
{
    const mas_case *model = list->model;
    for (at.population = 0; at.population < model->population_count; at.population++) {
        const mas_population *population = &model->populations[at.population];
        if (list->source->parameter == &population->recruitment.deviations) {
            return !(axes & MAS_BY_YEAR) || mas_has_deviation(model, at.population, at.year);
        }
        if (list->source->parameter == &population->survival.deviations) {
            at.age += !(axes & MAS_BY_AGE);
            at.year += !(axes & MAS_BY_YEAR);
            return !population->survival.deviations.given || mas_has_survival_deviation(model, &at);
        }
    }
    return true;
}

static bool is_chosen(const listing *list, unsigned axes, mas_cell at)
{
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if ((axes & (1U << axis)) && list->chosen[axis] != NULL &&
            !list->chosen[axis][*mas_cell_member(&at, axis)]) {
            return false;
        }
    }
    return true;
}

/* Shared cells go by the name of the first, unless they are all the cells. */
static const char *name_of(const listing *list, const mas_free_parameter *parameter)
{
    const mas_case *model = list->model;
    size_t areas = model->area_count;
    size_t cell_size = is_matrix(list) ? areas * areas : 1;
    bool whole =
        list->entry->shared && parameter->cell_count * cell_size == list->source->parameter->count;
    mas_cell at = parameter->at;
    char cell[MAS_MESSAGE_SIZE] = "";
    for (mas_axis axis = 0; axis < MAS_ITEM && !whole; axis++) {
        char label[MAS_LABEL_SIZE];
        if (cell_axes(list) & (1U << axis)) {
            mas_append(cell, ",", "%s=%s", mas_axis_name(axis),
                       mas_axis_label(model, axis, *mas_cell_member(&at, axis), label));
        }
    }
    if (is_matrix(list)) {
        mas_append(cell, ",", "from=%s,to=%s", model->areas[parameter->offset / areas],
                   model->areas[parameter->offset % areas]);
    } else if (share_axis(list) != MAS_AXES) {
        char label[MAS_LABEL_SIZE];
        mas_append(
            cell, ",", "%s=%s", mas_axis_name(share_axis(list)),
            mas_axis_label(model, share_axis(list), parameter->offset / share_stride(list), label));
    }
    char name[2 * MAS_MESSAGE_SIZE];
    snprintf(name, sizeof name, *cell == '\0' ? "%s%s" : "%s[%s]", parameter->path, cell);
    return mas_pool_text(&list->estimation->pool, name);
}

static mas_status add_parameter(const listing *list, mas_free_parameter parameter)
{
    mas_estimation *estimation = list->estimation;
    size_t position = estimation->count++;
    if (estimation->parameters == NULL) {
        return MAS_OK;
    }
    parameter.name = name_of(list, &parameter);
    if (parameter.name == NULL) {
        return mas_out_of_memory(list->messages);
    }
    estimation->parameters[position] = parameter;
    mas_status status = mas_settle_free(list->model, list->entry, list->source->parameter,
                                        estimation, position, list->messages);
    return status == MAS_OK ? MAS_OK
                            : mas_fail_within(list->messages, status, "%s", parameter.name);
}

/* Shares of 0 stay 0. The reference is the preferred share if it is above 0, else the last. */
static mas_status add_row(const listing *list, mas_free_parameter share, size_t first,
                          size_t length, size_t stride, size_t preferred)
{
    const double *values = &list->source->parameter->values[share.cells[0]];
    size_t end = first + length * stride;
    size_t shares = 0;
    for (size_t i = first; i < end; i += stride) {
        shares += values[i] > 0.0;
        share.reference_offset = values[i] > 0.0 ? i : share.reference_offset;
    }
    share.reference_offset = values[preferred] > 0.0 ? preferred : share.reference_offset;
    share.scale = MAS_SCALE_SIMPLEX;
    share.row_first = list->estimation->count;
    share.row_count = shares > 0 ? shares - 1 : 0;
    mas_status status = MAS_OK;
    for (share.offset = first; share.offset < end && status == MAS_OK; share.offset += stride) {
        if (values[share.offset] > 0.0 && share.offset != share.reference_offset) {
            status = add_parameter(list, share);
        }
    }
    return status;
}

/* Rates are free one by one, and those of 0 stay 0. */
static mas_status add_rates(const listing *list, mas_free_parameter rate, size_t first,
                            size_t length)
{
    const double *values = &list->source->parameter->values[rate.cells[0]];
    mas_status status = MAS_OK;
    for (rate.offset = first; rate.offset < first + length && status == MAS_OK; rate.offset++) {
        rate.reference_offset = rate.offset;
        status = values[rate.offset] > 0.0 ? add_parameter(list, rate) : MAS_OK;
    }
    return status;
}

static mas_status add_cell(const listing *list, mas_free_parameter parameter)
{
    if (share_axis(list) != MAS_AXES) {
        return add_row(list, parameter, 0, mas_axis_length(list->model, share_axis(list)),
                       share_stride(list), 0);
    }
    if (!is_matrix(list)) {
        return add_parameter(list, parameter);
    }
    size_t areas = list->model->area_count;
    mas_status status = MAS_OK;
    parameter.axes |= MAS_BY_AREA;
    for (size_t from = 0; from < areas && status == MAS_OK; from++) {
        parameter.at.area = from;
        if (is_chosen(list, MAS_BY_AREA, parameter.at)) {
            status = has_key(list, "movement_rates")
                         ? add_rates(list, parameter, from * areas, areas)
                         : add_row(list, parameter, from * areas, areas, 1, from * areas + from);
        }
    }
    return status;
}

static mas_status add_cells(const listing *list)
{
    const mas_parameter *source = list->source->parameter;
    mas_pool *pool = &list->estimation->pool;
    unsigned axes = cell_axes(list);
    bool shared = list->entry->shared;
    size_t *cells = mas_pool_take(pool, source->count, sizeof *cells);
    mas_free_parameter parameter = {.path = mas_pool_text(pool, list->source->path),
                                    .axes = shared ? 0 : axes,
                                    .scale = list->entry->scale,
                                    .phase = list->entry->phase};
    if (pool->failed) {
        return mas_out_of_memory(list->messages);
    }
    mas_status status = MAS_OK;
    size_t count = 0;
    mas_cell at = {0};
    do {
        if (is_chosen(list, axes, at) && has_effect(list, axes, at)) {
            if (!shared || count == 0) {
                parameter.at = at;
                parameter.cells = &cells[count];
            }
            cells[count++] = mas_parameter_offset(source, &at);
            parameter.cell_count = shared ? count : 1;
            status = shared ? MAS_OK : add_cell(list, parameter);
        }
    } while (status == MAS_OK && mas_next_cell(list->model, axes, &at));
    return shared && count > 0 ? add_cell(list, parameter) : status;
}

/* The fields that mas_check_rules compares with others, or whose range has a gap. */
static bool is_tied(const listing *list)
{
    const mas_field *field = list->source->field;
    const char *const keys[] = {"a_min", "a_max",         "l_min",   "beta",
                                "time",  "spawning_time", "numbers", "a95"};
    bool tied = field->range != NULL && field->range->not_one;
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        tied = tied || strcmp(field->key, keys[i]) == 0;
    }
    if (has_key(list, "a50")) {
        const void *ogive = (const char *)list->source->parameter - field->offset;
        tied = ((const mas_ogive *)ogive)->a95.given;
    }
    return tied;
}

static mas_status list_entry(listing *list)
{
    mas_estimation *estimation = list->estimation;
    size_t before = estimation->count;
    mas_status status =
        mas_find_entry(list->model, list->entry->parameter, &list->source, list->messages);
    status = status == MAS_OK ? choose_cells(list) : status;
    status = status == MAS_OK ? add_cells(list) : status;
    if (status == MAS_OK && estimation->parameters != NULL && estimation->count == before) {
        return mas_refuse(
            list->messages, list->source->path,
            has_key(list, "deviations")
                ? "nothing is free, since none of those deviations has an effect"
                : "nothing is free, since shares of 0 stay 0; start those to be estimated "
                  "above 0");
    }
    estimation->tied = estimation->tied || (status == MAS_OK && is_tied(list));
    return status;
}

static mas_status list_entries(const mas_case *model, mas_estimation *estimation,
                               mas_messages *messages)
{
    estimation->count = 0;
    estimation->tied = model->link_count > 0;
    for (size_t i = 0; i < model->estimate_count; i++) {
        listing list = {.model = model,
                        .entry = &model->estimate[i],
                        .estimation = estimation,
                        .messages = messages};
        mas_status status = list_entry(&list);
        if (status != MAS_OK) {
            return mas_fail_within(messages, status, "%s: estimate.%zu", model->source, i + 1);
        }
    }
    return MAS_OK;
}

mas_status mas_count_free(const mas_case *model, size_t *count, mas_messages *messages)
{
    mas_estimation counted = {0};
    mas_status status = list_entries(model, &counted, messages);
    *count = counted.count;
    mas_pool_free(&counted.pool);
    return status;
}

static bool overlap(const mas_free_parameter *one, const mas_free_parameter *other)
{
    if (one->path == other->path || one->offset != other->offset ||
        strcmp(one->path, other->path) != 0) {
        return false; /* the parameters of one entry have one copy of the path */
    }
    for (size_t i = 0; i < one->cell_count * other->cell_count; i++) {
        if (one->cells[i / other->cell_count] == other->cells[i % other->cell_count]) {
            return true;
        }
    }
    return false;
}

static mas_status check_no_overlap(const mas_case *model, const mas_estimation *estimation,
                                   mas_messages *messages)
{
    for (size_t i = 0; i < estimation->count; i++) {
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (overlap(&estimation->parameters[earlier], &estimation->parameters[i])) {
                return mas_fail(messages, MAS_BAD_INPUT,
                                "%s: estimate: %s is freed by two entries; expected one",
                                model->source, estimation->parameters[i].name);
            }
        }
    }
    return MAS_OK;
}

mas_status mas_estimation_create(const mas_case *model, mas_estimation **estimation,
                                 mas_messages *messages)
{
    *estimation = NULL;
    size_t count = 0;
    if (model->estimate_count == 0) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: estimate: missing; expected the parameters to free, like "
                        "[{\"parameter\": \"fleets.NAME.f\", \"scale\": \"log\"}]",
                        model->source);
    }
    mas_status status = mas_count_free(model, &count, messages);
    if (status != MAS_OK) {
        return status;
    }
    if (count > MAS_MOST_FREE_PARAMETERS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: estimate: expected at most %d free parameters, found %zu",
                        model->source, MAS_MOST_FREE_PARAMETERS, count);
    }
    mas_estimation *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return mas_out_of_memory(messages);
    }
    made->parameters = mas_pool_take(&made->pool, count, sizeof *made->parameters);
    made->start = mas_pool_doubles(&made->pool, count);
    made->lower = mas_pool_doubles(&made->pool, count);
    made->upper = mas_pool_doubles(&made->pool, count);
    status = made->pool.failed ? mas_out_of_memory(messages) : list_entries(model, made, messages);
    status = status == MAS_OK ? check_no_overlap(model, made, messages) : status;
    if (status == MAS_OK) {
        *estimation = made;
    } else {
        mas_estimation_free(made);
    }
    return status;
}

void mas_estimation_free(mas_estimation *estimation)
{
    if (estimation != NULL) {
        mas_pool_free(&estimation->pool);
        free(estimation);
    }
}

mas_status mas_estimation_find(const mas_estimation *estimation, const char *name, size_t *position,
                               mas_messages *messages)
{
    const char **names = calloc(estimation->count, sizeof *names);
    if (names == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < estimation->count; i++) {
        names[i] = estimation->parameters[i].name;
    }
    mas_status status =
        mas_find_name(messages, "", "free parameter", name, names, estimation->count, position);
    free(names);
    return status;
}
