/* Per-recruit curves, F reference points and spatial MSY (MSY; SDD 3.2.4.4.5). */
#ifndef MASREF_REFPOINTS_H
#define MASREF_REFPOINTS_H

#include "masref/case.h"
#include "masref/limits.h"
#include "masref/status.h"
#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The values of the status_ quantities. */
typedef enum {
    MAS_POINT_FOUND,
    MAS_POINT_AT_EDGE,
    MAS_POINT_DOES_NOT_EXIST
} mas_point_status;

typedef struct {
    double f_step, f_max;
    bool refine;  /* exact roots and maxima, in place of the best grid point */
    bool surface; /* also equilibria over a grid of F by area */
    bool by_area; /* also the F by area with the largest yield */
    double
        least_depletion; /* there, the share of its unfished biomass that each population keeps */
    /* Told how much of the surface is done, from one thread at a time. May be NULL. */
    void (*progress)(size_t done, size_t total);
} mas_refpoint_options;

/* Adds the curves and every point to a table. */
mas_status mas_reference_points(const mas_case *model, const mas_refpoint_options *options,
                                mas_table *table, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
