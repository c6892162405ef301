/* The size of a job, known before it starts. */
#ifndef MASREF_WORK_H
#define MASREF_WORK_H

#include "masref/case.h"
#include "masref/limits.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Populations x areas x sexes x ages x seasons x (areas + fleets + surveys). */
double mas_year_cells(const mas_case *model);

/* About how many years' steps one equilibrium, and one whole run, cost. */
double mas_equilibrium_years(const mas_case *model);
double mas_run_years(const mas_case *model);

/* About how many runs a search for the minimum takes. */
double mas_search_runs(double parameters);

/* How long `iterate` may go on; 0 under `solve`. */
int mas_most_iterations(const mas_case *model);

/* The memory that mas_run_create takes, to within a few percent. */
double mas_run_bytes(const mas_case *model);

static inline double mas_mebibytes_of_doubles(double count)
{
    return count * sizeof(double) / (1024.0 * 1024.0);
}

/* Refuses a job that steps through too many years in all. `advice` says what to lessen. */
mas_status mas_check_work(const mas_case *model, double years, const char *advice,
                          mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
