/* Observations: rows like the result table's, each with its error. */
#ifndef MASREF_OBSERVATIONS_H
#define MASREF_OBSERVATIONS_H

#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NaN where the file has none. */
typedef struct {
    double cv, sd, n;
} mas_observation_error;

/* Start with `mas_observations observations = {0};`. A missing value is NaN. */
typedef struct {
    mas_table table;
    mas_observation_error *errors; /* by row */
    size_t capacity;
    char *source; /* the file's path; NULL if there is none */
} mas_observations;

void mas_observations_add(mas_observations *observations, const mas_row *row,
                          mas_observation_error error);
mas_status mas_observations_read(const char *path, mas_observations *observations,
                                 mas_messages *messages);
mas_status mas_observations_write(const mas_observations *observations, const char *path,
                                  mas_messages *messages);

/* Into empty observations. Free them whatever the status. */
mas_status mas_observations_copy(const mas_observations *from, mas_observations *to,
                                 mas_messages *messages);
void mas_observations_free(mas_observations *observations);

#ifdef __cplusplus
}
#endif

#endif
