/* A case over more or fewer years. */
#include "case/case_record.h"
#include "masref/case_io.h"

static bool is_deviation(const mas_case *model, const mas_parameter *parameter)
{
    for (size_t population = 0; population < model->population_count; population++) {
        if (parameter == &model->populations[population].recruitment.deviations) {
            return true;
        }
    }
    return false;
}

/* Fills `to`, whose year axis has its new length, from a parameter over `years` years. */
static void copy_values(const mas_case *model, const mas_parameter *from, size_t years,
                        mas_parameter *to)
{
    size_t inner = to->stride.year;
    bool held = !is_deviation(model, to);
    for (size_t i = 0; i < to->count; i++) {
        size_t source = i;
        bool later = false;
        if (inner > 0) {
            size_t year = i / inner % model->year_count;
            size_t outer = i / inner / model->year_count;
            later = year >= years;
            source = (outer * years + (later ? years - 1 : year)) * inner + i % inner;
        }
        to->values[i] = later && !held ? 0.0 : from->values[source];
    }
}

/* Gives a parameter by year room for the model's years, in place of `years`. */
static void resize(mas_case *model, mas_parameter *parameter, size_t years)
{
    mas_parameter before = *parameter;
    parameter->count = before.count / years * model->year_count;
    parameter->values = mas_pool_doubles(&model->pool, parameter->count);
    for (size_t i = 0; parameter->by[i] != MAS_YEAR; i++) {
        size_t *stride = mas_cell_member(&parameter->stride, parameter->by[i]);
        *stride = *stride / years * model->year_count;
    }
    if (parameter->values != NULL) {
        copy_values(model, &before, years, parameter);
    }
}

static mas_status set_years(mas_case *model, size_t count, mas_messages *messages)
{
    size_t before = model->year_count;
    model->year_count = count;
    size_t as_read = before - model->added_years;
    model->added_years = count > as_read ? count - as_read : 0;
    for (size_t population = 0; population < model->population_count; population++) {
        mas_span *span = &model->populations[population].recruitment.deviation_years;
        int last = model->years.first + (int)count - 1;
        span->last = span->last == model->years.last || span->last > last ? last : span->last;
    }
    model->years.last = model->years.first + (int)count - 1;
    /* Before any memory is taken. */
    if (mas_check_size(model, messages) != MAS_OK) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "%s", model->source);
    }
    for (const mas_case_entry *entry = model->record->first; entry != NULL; entry = entry->next) {
        if (entry->parameter->stride.year > 0) {
            resize(model, entry->parameter, before);
        }
    }
    return model->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
}

mas_status mas_case_over_years(const mas_case *model, size_t count, mas_case **copy,
                               mas_messages *messages)
{
    *copy = NULL;
    if (count < 1 || count > MAS_MOST_YEARS) {
        return mas_refuse(messages, model->source, "years: expected 1 to %d in all, found %zu",
                          MAS_MOST_YEARS, count);
    }
    mas_status status = mas_case_copy(model, copy, messages);
    status = status == MAS_OK ? set_years(*copy, count, messages) : status;
    if (status != MAS_OK) {
        mas_case_free(*copy);
        *copy = NULL;
    }
    return status;
}

void mas_case_take_values(mas_case *copy, const mas_case *model)
{
    const mas_case_entry *from = model->record->first;
    for (const mas_case_entry *to = copy->record->first; to != NULL; to = to->next) {
        copy_values(copy, from->parameter, model->year_count, to->parameter);
        to->parameter->given = from->parameter->given;
        from = from->next;
    }
}
