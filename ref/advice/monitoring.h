/* The data that an operating model gives its assessments. */
#ifndef MASREF_MANAGEMENT_MONITORING_H
#define MASREF_MANAGEMENT_MONITORING_H

#include "objective/objective.h"

/* The rows of a case's own years and of `years` more. Without a file every component has a row each
 * year. With one, each series repeats the rows of its last year; their values are yet to be drawn.
 */
mas_status mas_plan_observations(const mas_case *model, size_t years, mas_observations *planned,
                                 mas_messages *messages);

/* One thread's copy of those rows, matched to its run. Start with `mas_monitor monitor = {0};`. */
typedef struct {
    mas_observations observations;
    mas_objective *objective;
    bool *real; /* [part], its history has values of its own */
    size_t history;
} mas_monitor;

mas_status mas_monitor_open(mas_monitor *monitor, const mas_observations *planned, mas_case *model,
                            const mas_run *run, size_t history, mas_messages *messages);
void mas_monitor_close(mas_monitor *monitor);

/* Draws the observations of a year that has been taken: those of one quantity, or with NULL all.
 * Each component has its own stream each year, so its errors are the same whatever is done. */
mas_status mas_monitor_year(mas_monitor *monitor, size_t year, const char *quantity, uint64_t seed,
                            gsl_rng *generator, mas_messages *messages);

/* Adds the rows of the years `first` to `last` to `known`. */
mas_status mas_monitor_report(const mas_monitor *monitor, size_t first, size_t last,
                              mas_observations *known, mas_messages *messages);

bool mas_is_index(const mas_component *component, const char *quantity);

/* The sum, over the components of a quantity, of their mean observation from `first` to `last`.
 * With an `area`, only of what is observed there. NaN if there is none, or if one of them has a gap
 * as long as those years. */
double mas_monitor_index(const mas_monitor *monitor, const char *quantity, mas_area_choice area,
                         size_t first, size_t last);

/* The position of a label along an axis; the axis's length if it is not there. */
size_t mas_position_named(const mas_case *model, mas_axis axis, const char *name);

#endif
