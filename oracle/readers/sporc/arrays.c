/* SPoRC's arrays, whose dimensions differ between versions, by the cells of the case.
 *
 * The letters of a layout are r region, t the region moved to (in a cell's `fleet`), y year, a age,
 * s sex, f fleet and i survey. Years may run on past the last. Any length will do for Y, A, a bin B
 * (in `season`), a cohort C (in `population`), and X, of which only the first is read. */
#include <stdio.h>
#include <string.h>

#include "readers/sporc/sporc.h"

static mas_axis axis_of(char letter)
{
    static const char letters[] = "rtyasfiYABC";
    static const mas_axis axes[] = {MAS_AREA, MAS_FLEET,  MAS_YEAR,      MAS_AGE,
                                    MAS_SEX,  MAS_FLEET,  MAS_FLEET,     MAS_YEAR,
                                    MAS_AGE,  MAS_SEASON, MAS_POPULATION};
    const char *found = strchr(letters, letter);
    return found == NULL ? MAS_ITEM : axes[found - letters];
}

static size_t length_of(const sporc_fit *fit, char letter)
{
    static const char letters[] = "rtyasfi";
    const size_t lengths[] = {fit->regions, fit->regions,      fit->years,        fit->ages,
                              fit->sexes,   fit->fleets.count, fit->surveys.count};
    const char *found = strchr(letters, letter);
    return found == NULL ? MAS_RDAT_ANY : lengths[found - letters];
}

static bool lay_out(const sporc_fit *fit, const mas_rdat_value *value, const char *layout,
                    size_t rank, sporc_array *array)
{
    *array = (sporc_array){.value = value};
    size_t stride = 1;
    for (size_t i = 0; i < rank && rank == value->rank; stride *= value->dim[i++]) {
        size_t wanted = length_of(fit, layout[i]);
        size_t length = value->dim[i];
        if (wanted != MAS_RDAT_ANY && (layout[i] == 'y' ? length < wanted : length != wanted)) {
            return false;
        }
        if (axis_of(layout[i]) != MAS_ITEM) {
            *mas_cell_member(&array->stride, axis_of(layout[i])) = stride;
            *mas_cell_member(&array->length, axis_of(layout[i])) =
                layout[i] == 'y' ? wanted : length;
        }
        array->first_fleet += layout[i] == 'i' ? fit->fleets.count : 0;
    }
    return rank == value->rank;
}

static sporc_array laid_out(const sporc_fit *fit, const mas_rdat_value *value, const char *layouts)
{
    sporc_array array;
    while (value != NULL && value->kind == MAS_RDAT_NUMBERS && value->count > 0 &&
           *layouts != '\0') {
        size_t rank = strcspn(layouts, " ");
        if (lay_out(fit, value, layouts, rank, &array)) {
            return array;
        }
        layouts += rank + (layouts[rank] == ' ');
    }
    return (sporc_array){0};
}

sporc_array mas_sporc_find(const sporc_fit *fit, const char *path, const char *layouts)
{
    const mas_rdat_value *value = mas_rdat_find(fit->file, "%s", path);
    sporc_array array = laid_out(fit, value, layouts);
    if (array.value == NULL && value != NULL && value->count > 1) {
        mas_leave_out(fit->file->reading, "%s, which has other dimensions than are known", path);
    }
    return array;
}

static sporc_array as_input(sporc_array array)
{
    mas_cell at = {.fleet = array.first_fleet};
    do {
        mas_rdat_take(array.value, mas_sporc_position(&array, at), MAS_RDAT_INPUT);
    } while (mas_sporc_next(&array, &at));
    return array;
}

sporc_array mas_sporc_input(const sporc_fit *fit, const char *path, const char *layouts)
{
    return as_input(mas_sporc_find(fit, path, layouts));
}

sporc_array mas_sporc_need(const sporc_fit *fit, const char *path, const char *layouts, double most)
{
    const mas_rdat_value *value = mas_rdat_array(fit->file, MAS_RDAT_ANY_SHAPE, "%s", path);
    sporc_array array = laid_out(fit, value, layouts);
    if (array.value == NULL) {
        mas_rdat_shape shape = {.rank = strcspn(layouts, " ")};
        for (size_t i = 0; i < shape.rank; i++) {
            shape.dim[i] = length_of(fit, layouts[i]);
        }
        mas_rdat_array(fit->file, shape, "%s", path);
        mas_rdat_fail(fit->file, value, SIZE_MAX, "it is empty; expected numbers");
    }
    mas_cell at = {.fleet = array.first_fleet};
    for (bool more = most > 0.0; more && fit->file->status == MAS_OK;
         more = mas_sporc_next(&array, &at)) {
        size_t position = mas_sporc_position(&array, at);
        double number = mas_rdat_take(value, position, MAS_RDAT_INPUT);
        if (!(isfinite(number) && number >= 0.0 && number <= most)) {
            mas_rdat_fail(fit->file, value, position, "found %g at position %zu; expected %s",
                          number, position + 1,
                          most == 1.0 ? "0 to 1" : "a number that is 0 or more");
        }
    }
    return array;
}

/* The estimates of a name are in the first of these that has any. Returns their number. */
static size_t find_estimates(mas_rdat *file, const char *name, const mas_rdat_value **vector,
                             size_t *start)
{
    static const char *const paths[] = {"env$last.par.best", "sd_rep$par.fixed", "sdrep$par.fixed",
                                        "sd_rep$par.random", "sdrep$par.random", "optim$par"};
    size_t count = 0;
    for (size_t i = 0; i < sizeof paths / sizeof *paths && count == 0; i++) {
        *vector = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "%s", paths[i]);
        count = mas_fit_span_named(*vector, name, start);
    }
    return count;
}

/* `parameters` has starting values. A `mapping` has the number of each one's estimate, or NA for
 * one that stays as it started; without one, all are estimated. */
sporc_array mas_sporc_estimates(const sporc_fit *fit, const char *name, const char *layouts)
{
    mas_rdat *file = fit->file;
    sporc_array array = laid_out(fit, mas_rdat_find(file, "parameters$%s", name), layouts);
    const mas_rdat_value *starts = array.value;
    const mas_rdat_value *map = mas_rdat_find(file, "mapping$%s", name);
    const mas_rdat_value *vector = NULL;
    size_t start = 0;
    size_t count = find_estimates(file, name, &vector, &start);
    if (starts == NULL || (map != NULL ? map->count : count) != starts->count) {
        return (sporc_array){0};
    }
    mas_rdat_value *copy = mas_pool_take(&file->reading->pool, 1, sizeof *copy);
    double *numbers = mas_pool_doubles(&file->reading->pool, starts->count);
    for (size_t i = 0; i < starts->count; i++) {
        double number = map == NULL ? (double)i + 1.0 : mas_rdat_take(map, i, MAS_RDAT_INPUT);
        if (copy == NULL || numbers == NULL || number < 1.0 || number > (double)count) {
            return (sporc_array){0};
        }
        numbers[i] = isnan(number)
                         ? mas_rdat_take(starts, i, MAS_RDAT_INPUT)
                         : mas_rdat_take(vector, start + (size_t)number - 1, MAS_RDAT_INPUT);
    }
    if (copy != NULL) {
        *copy = *starts;
        copy->numbers = numbers;
    }
    array.value = copy;
    return array;
}

size_t mas_sporc_position(const sporc_array *array, mas_cell at)
{
    mas_cell length = array->length;
    at.fleet -= array->first_fleet;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t end = *mas_cell_member(&length, axis);
        if (end > 0 && *mas_cell_member(&at, axis) >= end) {
            return SIZE_MAX;
        }
    }
    return mas_offset(&array->stride, at);
}

double mas_sporc_at(const sporc_array *array, mas_cell at)
{
    return mas_rdat_at(array->value, mas_sporc_position(array, at));
}

double mas_sporc_or(const sporc_array *array, mas_cell at, double otherwise)
{
    return array->value == NULL ? otherwise : mas_sporc_at(array, at);
}

bool mas_sporc_next(const sporc_array *array, mas_cell *at)
{
    mas_cell length = array->length;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t first = axis == MAS_FLEET ? array->first_fleet : 0;
        size_t *index = mas_cell_member(at, axis);
        if (++*index < first + *mas_cell_member(&length, axis)) {
            return true;
        }
        *index = first;
    }
    return false;
}
