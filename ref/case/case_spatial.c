/* Validation: matrices keep every fish, and no fish is outside its habitat. */
#include <stdlib.h>

#include "case/case_choices.h"
#include "case/case_record.h"
#include "case/fields.h"
#include "masref/text.h"

typedef struct {
    const mas_case *model;
    const bool *habitat;
    const double *adjacency; /* NULL if any two areas may exchange fish */
    mas_messages *messages;
    bool rates; /* the matrix holds rates, not shares */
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
    if (map->rates && row[from] != 0.0) {
        return mas_refuse(map->messages, "", "expected a rate of 0 to the area itself, found %s",
                          mas_format_number(row[from], number));
    }
    if (!map->rates && !mas_sums_to_one(total) && (map->habitat[from] || total != 0.0)) {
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

static mas_status check_within_habitat(const geography *map, const mas_parameter *numbers)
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

static mas_status check_area_shares(const geography *map, const mas_parameter *shares)
{
    if (!shares->given) {
        return MAS_OK;
    }
    unsigned axes = mas_varying_axes(shares) & ~(unsigned)MAS_BY_AREA;
    mas_cell at = {0};
    do {
        double total = 0.0;
        for (mas_cell in = at; in.area < map->model->area_count; in.area++) {
            total += mas_value(shares, &in);
        }
        if (!mas_sums_to_one(total)) {
            mas_refuse(map->messages, "", "expected the areas' shares to sum to 1, found %.12g",
                       total);
            return mas_refuse_cell(map->model, shares, axes, at, map->messages);
        }
    } while (mas_next_cell(map->model, axes, &at));
    return check_within_habitat(map, shares);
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
    const double *adjacency = population->adjacency.values;
    geography for_adults = {model, population->habitat, adjacency, messages, .rates = false};
    geography for_rates = {model, population->habitat, adjacency, messages, .rates = true};
    geography for_recruits = {model, population->habitat, NULL, messages, .rates = false};
    const mas_recruitment *recruitment = &population->recruitment;
    mas_status status = check_transfer(&for_adults, &population->movement);
    status = status == MAS_OK ? check_transfer(&for_rates, &population->movement_rates) : status;
    status = status == MAS_OK ? check_transfer(&for_recruits, &recruitment->distribution) : status;
    status =
        status == MAS_OK ? check_area_shares(&for_recruits, &recruitment->area_shares) : status;
    return status == MAS_OK ? check_within_habitat(&for_adults, &population->initial.numbers)
                            : status;
}
