/* The indices of parameters and results. */
#ifndef MASREF_AXES_H
#define MASREF_AXES_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In the order of the result table's columns. */
typedef enum {
    MAS_POPULATION,
    MAS_AREA,
    MAS_FLEET, /* fleets, then surveys */
    MAS_SEX,
    MAS_AGE,
    MAS_YEAR,
    MAS_SEASON,
    MAS_ITEM, /* results only */
    MAS_AXES
} mas_axis;

/* Sets of axes. */
enum {
    MAS_BY_POPULATION = 1 << MAS_POPULATION,
    MAS_BY_AREA = 1 << MAS_AREA,
    MAS_BY_FLEET = 1 << MAS_FLEET,
    MAS_BY_SEX = 1 << MAS_SEX,
    MAS_BY_AGE = 1 << MAS_AGE,
    MAS_BY_YEAR = 1 << MAS_YEAR,
    MAS_BY_SEASON = 1 << MAS_SEASON,
    MAS_BY_ITEM = 1 << MAS_ITEM
};

/* A place in the model: positions counted from 0, not labels. */
typedef struct {
    size_t population, area, fleet, sex, age, year, season;
} mas_cell;

/* The sex whose spawners drive recruitment. A pooled model has this one only. */
enum {
    MAS_FEMALE = 0
};

const char *mas_axis_name(mas_axis axis);

/* The member of `cell` for an axis other than MAS_ITEM. */
size_t *mas_cell_member(mas_cell *cell, mas_axis axis);

#ifdef __cplusplus
}
#endif

#endif
