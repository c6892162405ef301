/* Parameters by their paths, and the links that name them. Whole paths are compared, so names
 * may hold dots. */
#include <stdlib.h>
#include <string.h>

#include "case/case_record.h"
#include "masref/case_io.h"

mas_status mas_record_parameter(const mas_reading *reading)
{
    struct mas_case_record *record = reading->model->record;
    mas_case_entry *entry = mas_pool_take(&reading->model->pool, 1, sizeof *entry);
    if (entry == NULL) {
        return mas_out_of_memory(reading->messages);
    }
    *entry = (mas_case_entry){reading->path, reading->field, mas_reading_member(reading), NULL};
    if (record->last == NULL) {
        record->first = entry;
    } else {
        record->last->next = entry;
    }
    record->last = entry;
    return MAS_OK;
}

static const mas_case_entry *entry_of(const mas_case *model, const mas_parameter *parameter)
{
    const mas_case_entry *entry = model->record->first;
    while (entry != NULL && entry->parameter != parameter) {
        entry = entry->next;
    }
    return entry;
}

const char *mas_path_of(const mas_case *model, const mas_parameter *parameter)
{
    const mas_case_entry *entry = entry_of(model, parameter);
    return entry == NULL ? "" : entry->path;
}

const mas_field *mas_case_field(const mas_case *model, const mas_parameter *parameter)
{
    const mas_case_entry *entry = entry_of(model, parameter);
    return entry == NULL ? NULL : entry->field;
}

static void refuse_path(const mas_case *model, const char *path, size_t most,
                        mas_messages *messages)
{
    const char **paths = calloc(most + 1, sizeof *paths);
    size_t count = 0;
    for (const mas_case_entry *entry = model->record->first; entry != NULL && paths != NULL;
         entry = entry->next) {
        if (entry->parameter->values != NULL) {
            paths[count++] = entry->path;
        }
    }
    size_t position = 0;
    mas_find_name(messages, "", "parameter", path, paths, count, &position);
    free(paths);
}

mas_status mas_find_entry(const mas_case *model, const char *path, const mas_case_entry **entry,
                          mas_messages *messages)
{
    size_t count = 0;
    for (*entry = model->record->first; *entry != NULL; *entry = (*entry)->next, count++) {
        if (strcmp((*entry)->path, path) == 0) {
            return (*entry)->parameter->values != NULL
                       ? MAS_OK
                       : mas_refuse(messages, path, "holds no values in this case");
        }
    }
    refuse_path(model, path, count, messages);
    return MAS_BAD_INPUT;
}

mas_status mas_case_parameter(mas_case *model, const char *path, mas_parameter **parameter,
                              mas_messages *messages)
{
    const mas_case_entry *entry = NULL;
    mas_status status = mas_find_entry(model, path, &entry, messages);
    *parameter = status == MAS_OK ? entry->parameter : NULL;
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "%s", model->source);
}

static mas_status check_link_target(const mas_link *link, const mas_case_entry *target,
                                    mas_messages *messages)
{
    if (target->field->unlinkable) {
        return mas_refuse(messages, target->path, "cannot be linked to a series");
    }
    /* On a matrix, a series by area is taken in the destination. */
    unsigned allowed =
        target->field->axes | (target->field->type == MAS_FIELD_MATRIX ? MAS_BY_AREA : 0);
    for (mas_axis axis = MAS_POPULATION; axis < MAS_ITEM; axis++) {
        if (mas_varies(&link->source->value, axis) && !(allowed & (1U << axis))) {
            return mas_refuse(messages, target->path,
                              "cannot vary by %s, as the series \"%s\" does", mas_axis_name(axis),
                              link->series);
        }
    }
    return MAS_OK;
}

static mas_status attach_link(const mas_case *model, mas_link *link,
                              const char *const *series_names, mas_messages *messages)
{
    size_t series = 0;
    mas_status status = mas_find_name(messages, "", "series", link->series, series_names,
                                      model->series_count, &series);
    if (status != MAS_OK) {
        return mas_fail_within(messages, status, "links.%s.series", link->name);
    }
    link->source = &model->environment[series];
    const mas_case_entry *target = NULL;
    status = mas_find_entry(model, link->parameter, &target, messages);
    if (status == MAS_OK) {
        status = check_link_target(link, target, messages);
    }
    if (status != MAS_OK) {
        return mas_fail_within(messages, status, "links.%s.parameter", link->name);
    }
    link->next = target->parameter->links;
    target->parameter->links = link;
    return MAS_OK;
}

mas_status mas_attach_links(mas_case *model, mas_messages *messages)
{
    const char **names = mas_pool_take(&model->pool, model->series_count, sizeof *names);
    if (names == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t series = 0; series < model->series_count; series++) {
        names[series] = model->environment[series].name;
    }
    /* Each goes to the front of its parameter's chain, so the last is attached first. */
    mas_status status = MAS_OK;
    for (size_t left = model->link_count; left > 0 && status == MAS_OK; left--) {
        status = attach_link(model, &model->links[left - 1], names, messages);
    }
    return status;
}

void mas_case_each_parameter(const mas_case *model, mas_parameter_visitor *visit, void *context)
{
    for (const mas_case_entry *entry = model->record->first; entry != NULL; entry = entry->next) {
        visit(entry->parameter, entry->field->type == MAS_FIELD_MATRIX, context);
    }
}
