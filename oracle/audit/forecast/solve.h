/* The search for the F that takes a catch. While it lasts, its trials are the solutions. */
#ifndef MASORACLE_AUDIT_FORECAST_SOLVE_H
#define MASORACLE_AUDIT_FORECAST_SOLVE_H

#include "audit/forecast/forecast.h"

/* Either one fleet's F for each catch of a step, or one factor for the total catch of a year. */
typedef struct {
    mas_auditor *audit;
    mas_cell at;
    unsigned over; /* the axes that a catch is the sum over */
    double most;
    mas_solution *solutions; /* by fleet, or the year's */
    size_t *unknowns, count; /* positions among those */
    mas_pool pool;
} mas_catch_search;

/* Sets `figure` and `taken` of each unknown, at a multiple of some values. */
void mas_try_catch(const mas_catch_search *job, const double *values, double multiple);

/* The same at the values that take each `wanted`. */
void mas_find_catch(mas_catch_search *job);
void mas_end_catch_search(mas_catch_search *job);

/* Takes room for so many in each year, unless there is some. NULL when out of memory. */
mas_solution *mas_room_for_solutions(mas_auditor *audit, mas_solution **solutions,
                                     size_t each_year);

#endif
