#include "readers/wham/array.h"

#include <string.h>

size_t mas_wham_length(const wham_sizes *sizes, char letter)
{
    static const char letters[] = "prdfiatyhjnSsPFG";
    size_t fates = sizes->regions + sizes->fleets + 1;
    const size_t lengths[] = {sizes->stocks,
                              sizes->regions,
                              sizes->regions,
                              sizes->fleets,
                              sizes->indices,
                              sizes->ages,
                              sizes->seasons,
                              sizes->years,
                              sizes->history,
                              sizes->years - sizes->history,
                              sizes->history - 1,
                              fates,
                              fates,
                              sizes->stocks + 1,
                              sizes->fleets + 1,
                              fates};
    const char *found = strchr(letters, letter);
    return found == NULL ? 1 : lengths[found - letters];
}

mas_axis mas_wham_axis(char letter)
{
    switch (letter) {
    case 'p':
    case 'P':
        return MAS_POPULATION;
    case 'r':
    case 's':
        return MAS_AREA;
    case 'a':
        return MAS_AGE;
    case 't':
        return MAS_SEASON;
    case 'y':
    case 'h':
    case 'j':
    case 'n':
        return MAS_YEAR;
    default:
        return letter == 'k' ? MAS_ITEM : MAS_FLEET;
    }
}

static size_t first_of(const wham_sizes *sizes, char letter)
{
    return letter == 'i' ? sizes->fleets : (letter == 'j' ? sizes->history : letter == 'n');
}

wham_array mas_wham_array(const wham_sizes *sizes, const mas_rdat_value *value, const char *layout)
{
    const wham_array none = {.layout = ""};
    if (value == NULL || layout == NULL || value->kind != MAS_RDAT_NUMBERS) {
        return none;
    }
    wham_array array = {.value = value, .layout = layout};
    size_t rank = strlen(layout);
    for (size_t i = 0; i < MAS_RDAT_MOST_RANK; i++) {
        size_t has = i < value->rank ? value->dim[i] : 1;
        size_t needs = i < rank ? mas_wham_length(sizes, layout[i]) : 1;
        bool may_be_longer = i < rank && strchr("yhjnk", layout[i]) != NULL;
        if (may_be_longer ? has < needs : has != needs) {
            return none;
        }
        array.length[i] = has;
        array.first[i] = i < rank ? first_of(sizes, layout[i]) : 0;
    }
    return array;
}

size_t mas_wham_position(const wham_array *array, mas_cell at, size_t k)
{
    size_t position = 0;
    size_t stride = 1;
    for (size_t i = 0; array->value != NULL && array->layout[i] != '\0'; i++) {
        mas_axis axis = mas_wham_axis(array->layout[i]);
        size_t index = axis == MAS_ITEM ? k : *mas_cell_member(&at, axis) - array->first[i];
        if (index >= array->length[i]) {
            return SIZE_MAX;
        }
        position += index * stride;
        stride *= array->length[i];
    }
    return array->value == NULL ? SIZE_MAX : position;
}

bool mas_wham_next(const wham_sizes *sizes, const char *layout, size_t *indices)
{
    for (size_t i = strlen(layout); i-- > 0;) {
        if (++indices[i] < mas_wham_length(sizes, layout[i])) {
            return true;
        }
        indices[i] = 0;
    }
    return false;
}

mas_cell mas_wham_cell(const wham_sizes *sizes, const char *layout, const size_t *indices,
                       mas_cell at)
{
    for (size_t i = 0; layout[i] != '\0'; i++) {
        if (layout[i] != 'k') {
            *mas_cell_member(&at, mas_wham_axis(layout[i])) =
                first_of(sizes, layout[i]) + indices[i];
        }
    }
    return at;
}
