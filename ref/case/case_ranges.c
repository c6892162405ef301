/* Validation: the size of the model, and every value of every parameter against its row's range. */
#include <math.h>
#include <stdlib.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/text.h"
#include "masref/work.h"

unsigned mas_varying_axes(const mas_parameter *parameter)
{
    unsigned axes = 0;
    for (mas_axis axis = MAS_POPULATION; axis < MAS_ITEM; axis++) {
        axes |= mas_varies(parameter, axis) ? 1U << axis : 0;
    }
    return axes;
}

bool mas_sums_to_one(double total)
{
    return fabs(total - 1.0) <= 1e-9;
}

mas_status mas_check_size(const mas_case *model, mas_messages *messages)
{
    const mas_plus_group *plus = &model->plus_group;
    const bool measurable = !plus->given || plus->last_age >= plus->first_age; /* refused later */
    const struct {
        const char *what;
        double size;
        int most;
    } sizes[] = {
        {"populations x areas x sexes x ages x years x seasons x (areas + fleets + surveys)",
         mas_year_cells(model) * (double)model->year_count, MAS_MOST_CELLS},
        {"years x seasons", (double)(model->year_count * model->season_count), MAS_MOST_STEPS},
        {"areas x seasons", (double)(model->area_count * model->season_count), MAS_MOST_SOURCES},
        {"the memory for a run, in MiB,",
         measurable ? ceil(mas_run_bytes(model) / 1024 / 1024) : 0.0, MAS_LARGEST_RUN_MIB},
    };
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        if (sizes[i].size > sizes[i].most) {
            return mas_refuse(messages, "",
                              "the model is too large: %s is %.0f, and the limit is %d",
                              sizes[i].what, sizes[i].size, sizes[i].most);
        }
    }
    return mas_check_work(model, mas_run_years(model) + 2.0 * mas_most_iterations(model),
                          "lower equilibrium.max_iterations, or use a smaller model", messages);
}

static mas_status refuse_value(const char *place, const mas_range *range, double value, bool linked,
                               mas_messages *messages)
{
    char number[MAS_NUMBER_SIZE];
    return mas_refuse(messages, place, "expected %s, found %s%s",
                      range != NULL && isfinite(value) ? range->words : "a finite number",
                      mas_format_number(value, number), linked ? " after its links" : "");
}

static mas_status check_numbers(const mas_case *model, const mas_case_entry *entry,
                                const mas_parameter *parameter, mas_messages *messages)
{
    unsigned axes = mas_varying_axes(parameter);
    mas_cell at = {0};
    do {
        double value = mas_value(parameter, &at);
        if (!mas_in_range(entry->field->range, value)) {
            char place[MAS_MESSAGE_SIZE];
            return refuse_value(mas_describe_cell(model, entry->path, axes, at, place),
                                entry->field->range, value, parameter->links != NULL, messages);
        }
    } while (mas_next_cell(model, axes, &at));
    return MAS_OK;
}

static mas_status check_matrices(const mas_case *model, const mas_case_entry *entry,
                                 const mas_parameter *parameter, mas_messages *messages)
{
    size_t areas = model->area_count;
    double *matrix = calloc(areas * areas, sizeof *matrix);
    if (matrix == NULL) {
        return mas_out_of_memory(messages);
    }
    unsigned axes = mas_varying_axes(parameter) & ~(unsigned)MAS_BY_AREA;
    mas_status status = MAS_OK;
    mas_cell at = {0};
    do {
        mas_matrix(parameter, &at, areas, matrix);
        for (size_t i = 0; i < areas * areas && status == MAS_OK; i++) {
            if (!mas_in_range(entry->field->range, matrix[i])) {
                char place[MAS_MESSAGE_SIZE];
                mas_describe_cell(model, entry->path, axes, at, place);
                mas_append(place, ", ", "from area %s to area %s", model->areas[i / areas],
                           model->areas[i % areas]);
                status = refuse_value(place, entry->field->range, matrix[i],
                                      parameter->links != NULL, messages);
            }
        }
    } while (status == MAS_OK && mas_next_cell(model, axes, &at));
    free(matrix);
    return status;
}

static mas_status check_values(const mas_case *model, const mas_case_entry *entry,
                               const mas_parameter *parameter, mas_messages *messages)
{
    return entry->field->type == MAS_FIELD_MATRIX
               ? check_matrices(model, entry, parameter, messages)
               : check_numbers(model, entry, parameter, messages);
}

mas_status mas_check_ranges(const mas_case *model, mas_messages *messages)
{
    mas_status status = mas_check_size(model, messages);
    for (const mas_case_entry *entry = model->record->first; entry != NULL && status == MAS_OK;
         entry = entry->next) {
        mas_parameter unlinked = *entry->parameter;
        unlinked.links = NULL;
        if (unlinked.values != NULL) {
            status = check_values(model, entry, &unlinked, messages);
        }
        if (status == MAS_OK && entry->parameter->links != NULL) {
            status = check_values(model, entry, entry->parameter, messages);
        }
    }
    return status;
}
