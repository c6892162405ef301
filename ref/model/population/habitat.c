#include "masref/habitat.h"

#include <string.h>

#include "model/population/population.h"

/* SDD eq. 1 and 3. */
void mas_adjacency(size_t areas, const double *movement, double *adjacency)
{
    for (size_t from = 0; from < areas; from++) {
        for (size_t to = 0; to < areas; to++) {
            adjacency[from * areas + to] = from != to && movement[from * areas + to] > 0.0;
        }
    }
}

/* The power of the adjacency matrix; at 0 steps, the identity (SDD 3.1.1). */
void mas_path_counts(size_t areas, const double *adjacency, size_t steps, double *paths,
                     double *scratch)
{
    size_t size = areas * areas * sizeof *paths;
    memset(paths, 0, size);
    for (size_t area = 0; area < areas; area++) {
        paths[area * areas + area] = 1.0;
    }
    for (size_t step = 0; step < steps; step++) {
        memcpy(scratch, paths, size);
        memset(paths, 0, size);
        for (size_t from = 0; from < areas; from++) {
            mas_move(areas, adjacency, &scratch[from * areas], &paths[from * areas], 1);
        }
    }
}
