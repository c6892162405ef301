#include "masref/axes.h"

const char *mas_axis_name(mas_axis axis)
{
    static const char *const names[MAS_AXES] = {"population", "area", "fleet",  "sex",
                                                "age",        "year", "season", "item"};
    return names[axis];
}

size_t *mas_cell_member(mas_cell *cell, mas_axis axis)
{
    size_t *const members[] = {&cell->population, &cell->area, &cell->fleet, &cell->sex,
                               &cell->age,        &cell->year, &cell->season};
    return members[axis];
}
