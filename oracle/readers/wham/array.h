/* An array of a WHAM fit, found by a cell of the model. Its layout has a letter for each dimension:
 *
 *   p stock   r region   f fleet   i index   a age   t season   k any other position
 *   y year    h year before the projection   j projected year   n year from the second
 *   d the region that fish go to, which a cell holds as its `fleet`
 *   S a fish's fate: the regions, the fleets, then other deaths; s the same, of which only regions
 *   P the stocks, then all   F the fleets, then all   G the fleets, the regions, then all */
#ifndef MASORACLE_WHAM_ARRAY_H
#define MASORACLE_WHAM_ARRAY_H

#include "readers/rdat/rdat.h"

typedef struct {
    size_t stocks, regions, fleets, indices, ages, seasons;
    size_t history, years; /* without and with the projection */
} wham_sizes;

typedef struct {
    const mas_rdat_value *value; /* NULL if the fit has none; its numbers then read as NaN */
    const char *layout;
    size_t length[MAS_RDAT_MOST_RANK];
    size_t first[MAS_RDAT_MOST_RANK]; /* the cell's position at which each dimension starts */
} wham_array;

size_t mas_wham_length(const wham_sizes *sizes, char letter);

/* MAS_ITEM for k. */
mas_axis mas_wham_axis(char letter);

/* Without a value if the shape is another. There may be further years. */
wham_array mas_wham_array(const wham_sizes *sizes, const mas_rdat_value *value, const char *layout);

/* SIZE_MAX outside the array. */
size_t mas_wham_position(const wham_array *array, mas_cell at, size_t k);

/* Each marks the number as an input. */
static inline double wham_entry(const wham_array *array, mas_cell at, size_t k)
{
    return mas_rdat_take(array->value, mas_wham_position(array, at, k), MAS_RDAT_INPUT);
}

static inline double wham_at(const wham_array *array, mas_cell at)
{
    return wham_entry(array, at, 0);
}

/* Goes through the cells of a layout, its last letter fastest. False after the last. */
bool mas_wham_next(const wham_sizes *sizes, const char *layout, size_t *indices);

/* `at`, with those indices. */
mas_cell mas_wham_cell(const wham_sizes *sizes, const char *layout, const size_t *indices,
                       mas_cell at);

#endif
