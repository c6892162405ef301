/* Validation: matrices keep every fish, and no fish is outside its habitat. */
#include <stdlib.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/text.h"

typedef struct {
    const mas_case *model;
    const bool *habitat;
    const double *adjacency; /* NULL if any two areas may exchange fish */
    mas_messages *messages;
} geography;

/* The message is to follow the name of the row. SDD eq. 2 and 3. */
static mas_status check_row(const geography *map, size_t from, const double *row)
{
    const mas_case *model = map->model;
    char number[MAS_NUMBER_SIZE];
    double total = 0.0;
    for (size_t to = 0; to < model->area_count; to++) {
        total += row[to];
        if (row[to] == 0.0 || to == from) {
            continue;
        }
        if (map->habitat[from] && !map->habitat[to]) {
            return mas_refuse(map->messages, "",
                              "expected 0 to area %s, which is outside the habitat, found %s",
                              model->areas[to], mas_format_number(row[to], number));
        }
        if (map->adjacency != NULL && map->adjacency[from * model->area_count + to] == 0.0) {
            return mas_refuse(map->messages, "",
                              "expected 0 to area %s, for which adjacency is 0, found %s",
                              model->areas[to], mas_format_number(row[to], number));
        }
    }
    if (!mas_sums_to_one(total) && (map->habitat[from] || total != 0.0)) {
        return mas_refuse(map->messages, "", "expected the row to sum to 1, found %.12g", total);
    }
    return MAS_OK;
}

static mas_status check_rows(const geography *map, const char *path, const mas_parameter *parameter,
                             double *matrix)
{
    const mas_case *model = map->model;
    unsigned axes = mas_varying_axes(parameter) & ~(unsigned)MAS_BY_AREA;
    mas_cell at = {0};
    do {
        mas_matrix(parameter, &at, model->area_count, matrix);
        for (size_t from = 0; from < model->area_count; from++) {
            mas_status status = check_row(map, from, &matrix[from * model->area_count]);
            if (status != MAS_OK) {
                char place[MAS_MESSAGE_SIZE];
                return mas_fail_within(map->messages, status, "%s, from area %s%s",
                                       mas_describe_cell(model, path, axes, at, place),
                                       model->areas[from],
                                       parameter->links != NULL ? ", after its links" : "");
            }
        }
    } while (mas_next_cell(model, axes, &at));
    return MAS_OK;
}

/* Links rescale the rows, which would hide a wrong sum: so first without them. */
static mas_status check_transfer(const geography *map, const mas_parameter *parameter)
{
    if (parameter->values == NULL) {
        return MAS_OK;
    }
    double *matrix = calloc(map->model->area_count * map->model->area_count, sizeof *matrix);
    if (matrix == NULL) {
        return mas_out_of_memory(map->messages);
    }
    const char *path = mas_path_of(map->model, parameter);
    mas_parameter unlinked = *parameter;
    unlinked.links = NULL;
    mas_status status = check_rows(map, path, &unlinked, matrix);
    if (status == MAS_OK && parameter->links != NULL) {
        status = check_rows(map, path, parameter, matrix);
    }
    free(matrix);
    return status;
}

static mas_status check_initial_numbers(const geography *map, const mas_parameter *numbers)
{
    if (numbers->values == NULL) {
        return MAS_OK;
    }
    unsigned axes = mas_varying_axes(numbers) | MAS_BY_AREA;
    mas_cell at = {0};
    do {
        if (!map->habitat[at.area] && mas_value(numbers, &at) != 0.0) {
            char place[MAS_MESSAGE_SIZE];
            mas_describe_cell(map->model, mas_path_of(map->model, numbers), axes, at, place);
            return mas_refuse(map->messages, place, "expected 0 outside the habitat, found %.12g",
                              mas_value(numbers, &at));
        }
    } while (mas_next_cell(map->model, axes, &at));
    return MAS_OK;
}

mas_status mas_check_spatial(const mas_case *model, const mas_population *population,
                             mas_messages *messages)
{
    const mas_area_choice *natal = &population->recruitment.natal_area;
    if (natal->given && !population->habitat[natal->index]) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "populations.%s.recruitment.natal_area: expected an area inside the "
                        "habitat, found \"%s\"",
                        population->name, model->areas[natal->index]);
    }
    geography for_adults = {model, population->habitat, population->adjacency.values, messages};
    geography for_recruits = {model, population->habitat, NULL, messages};
    mas_status status = check_transfer(&for_adults, &population->movement);
    if (status == MAS_OK) {
        status = check_transfer(&for_recruits, &population->recruitment.distribution);
    }
    return status == MAS_OK ? check_initial_numbers(&for_adults, &population->initial.numbers)
                            : status;
}
