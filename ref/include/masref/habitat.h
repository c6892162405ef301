/* A habitat as a directed graph (SDD 3.1.1). Matrices are areas x areas, [from][to]. */
#ifndef MASREF_HABITAT_H
#define MASREF_HABITAT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* 1 where fish move from one area to another in one step, and else 0. */
void mas_adjacency(size_t areas, const double *movement, double *adjacency);

/* The number of paths of exactly `steps` steps. `scratch` is one more matrix. */
void mas_path_counts(size_t areas, const double *adjacency, size_t steps, double *paths,
                     double *scratch);

#ifdef __cplusplus
}
#endif

#endif
