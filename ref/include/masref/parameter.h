/* One rule for every parameter: a number, or an array over some of the model's axes. */
#ifndef MASREF_PARAMETER_H
#define MASREF_PARAMETER_H

#include <stdbool.h>

#include "masref/axes.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mas_link mas_link;

typedef struct {
    double *values;        /* as nested in the case, last axis fastest; NULL if absent */
    size_t count;          /* of values; a matrix has areas x areas in each cell, [from][to] */
    mas_axis by[MAS_AXES]; /* the axes, in the order given */
    size_t axis_count;
    mas_cell stride;       /* 0 for an axis that is not in `by` */
    bool given;            /* false when absent, or holding its default */
    const mas_link *links; /* applied in order; NULL if none */
} mas_parameter;

/* Years or ages, by their labels. */
typedef struct {
    bool given;
    int first, last;
} mas_span;

/* A named environmental series. */
typedef struct {
    const char *name;
    mas_parameter value;
} mas_series;

typedef enum {
    MAS_LINK_ADDITIVE,  /* value + coefficient * series */
    MAS_LINK_LOG_LINEAR /* value * exp(coefficient * series) */
} mas_link_form;

/* The effect of a series on a parameter. */
struct mas_link {
    const char *name;      /* optional; for the path of its coefficient */
    const char *parameter; /* a path */
    const char *series;
    mas_link_form form;
    mas_parameter coefficient;
    const mas_series *source; /* found from `series` */
    const mas_link *next;     /* the next link on the same parameter */
};

/* Where a cell's value, or the first entry of its matrix, is in `values`. */
static inline size_t mas_parameter_offset(const mas_parameter *parameter, const mas_cell *at)
{
    const mas_cell *stride = &parameter->stride;
    return at->population * stride->population + at->area * stride->area + at->sex * stride->sex +
           at->age * stride->age + at->year * stride->year + at->season * stride->season;
}

/* Whether a parameter is given or linked, and so may differ from its default. */
static inline bool mas_in_use(const mas_parameter *parameter)
{
    return parameter->given || parameter->links != NULL;
}

/* The value in a cell, with its links applied. NaN if the parameter is absent. */
double mas_value(const mas_parameter *parameter, const mas_cell *at);

/* The matrix in a cell; the identity if absent. Links act on the entries that are not 0, by the
 * series in the destination area, and each row is then scaled to sum to 1. */
void mas_matrix(const mas_parameter *parameter, const mas_cell *at, size_t areas, double *matrix);

/* Whether the value can differ along an axis, of itself or through a link. */
bool mas_varies(const mas_parameter *parameter, mas_axis axis);

#ifdef __cplusplus
}
#endif

#endif
