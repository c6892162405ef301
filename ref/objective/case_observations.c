/* A case's observations: its file, or empty rows to be simulated. */
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/text.h"
#include "objective/objective.h"

/* A row for each year and bin, at the grain that the component names. */
static void add_empty_rows(const mas_case *model, const mas_component *component,
                           mas_observations *observations)
{
    mas_table *table = &observations->table;
    mas_observable observable;
    if (!mas_find_observable(component->quantity, &observable) || !component->active) {
        return;
    }
    mas_axis axis = observable.bins;
    mas_row row = {.quantity = mas_table_label(table, component->quantity), .value = NAN};
    row.index[MAS_POPULATION] = mas_table_label(table, component->population);
    row.index[MAS_AREA] = mas_table_label(table, component->area);
    row.index[MAS_FLEET] = mas_table_label(table, component->fleet);
    for (size_t year = 0; year < model->year_count; year++) {
        char label[MAS_NUMBER_SIZE];
        row.index[MAS_YEAR] = mas_table_label(table, mas_axis_label(model, MAS_YEAR, year, label));
        for (size_t bin = 0; bin < mas_bin_count(model, &observable); bin++) {
            size_t position = bin;
            if (mas_is_over_sex_and_age(&observable)) {
                row.index[MAS_SEX] = mas_table_label(table, model->sexes[bin / model->age_count]);
                position = bin % model->age_count;
            }
            if (axis != MAS_AXES) {
                row.index[axis] = mas_table_label(
                    table, axis == MAS_ITEM
                               ? mas_format_number(model->observations.length_bins[bin], label)
                               : mas_axis_label(model, axis, position, label));
            }
            mas_observations_add(observations, &row, (mas_observation_error){NAN, NAN, NAN});
        }
    }
}

mas_status mas_case_observations(const mas_case *model, const char *path,
                                 mas_observations *observations, mas_messages *messages)
{
    const mas_observation_settings *settings = &model->observations;
    if (path != NULL) {
        return mas_observations_read(path, observations, messages);
    }
    if (settings->file != NULL) {
        char beside[PATH_MAX];
        mas_case_file(model, settings->file, beside, sizeof beside);
        return mas_observations_read(beside, observations, messages);
    }
    for (size_t i = 0; i < settings->component_count; i++) {
        add_empty_rows(model, &settings->components[i], observations);
    }
    return mas_table_status(&observations->table, messages);
}
