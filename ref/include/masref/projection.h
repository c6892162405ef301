/* A case carried on past its last year, a year at a time, by the time step of a run
 * (SDD 3.2.4.4.6). Every parameter keeps its last year's value.
 *
 *     mas_projection_create(model, years, &projection, messages);
 *     for (each replicate) {
 *         mas_projection_rewind(projection, 0);
 *         for (each year) {
 *             mas_projection_prepare(projection, messages);
 *             ... set the year's recruitment and fishing ...
 *             mas_projection_take(projection, messages);
 *         }
 *     }
 *
 * Nothing is allocated after creating, and a replicate does not depend on those before it. Each
 * thread needs its own projection. Results are read from `run` (masref/results.h), whose years
 * count from the case's first. */
#ifndef MASREF_PROJECTION_H
#define MASREF_PROJECTION_H

#include "masref/run.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    mas_case *model; /* a copy of the case, over the years of both history and projection */
    mas_run *run;
    size_t history;          /* the count of the case's own years */
    size_t year;             /* of the run: the one being prepared, or else the next to be */
    double *autocorrelation; /* [place]; the case's, which a caller may change after an update */
    struct mas_projection_work *work;
    mas_pool pool;
} mas_projection;

/* Runs the case's own years, and leaves room for `years` more. */
mas_status mas_projection_create(const mas_case *model, size_t years, mas_projection **projection,
                                 mas_messages *messages);
void mas_projection_free(mas_projection *projection);

/* Runs the history again on the present values of `model`: the case that the projection was
 * created from, or a copy of it. */
mas_status mas_projection_update(mas_projection *projection, const mas_case *model,
                                 mas_messages *messages);

/* Goes back to where `taken` projected years were done; 0 starts another replicate. */
void mas_projection_rewind(mas_projection *projection, size_t taken);

/* Prepares the next year with the last historical year's F and expected recruitment. */
mas_status mas_projection_prepare(mas_projection *projection, mas_messages *messages);

/* The fish of the prepared year. */

/* Replaces the numbers, by cell, that the year starts with. Its recruits are still to come. */
void mas_projection_set_numbers(mas_projection *projection, const double *numbers);

/* SDD eq. 47, with an innovation of `sigma` times a standard normal `deviate`, both by place. A
 * NULL `sigma` is the case's last. Under `bias_correction` half the variance that has built up is
 * taken off, so that the multiplier averages 1 in every year. */
void mas_projection_deviate(mas_projection *projection, const double *deviate, const double *sigma);

/* Repeats the multipliers of a year of history. */
void mas_projection_repeat_deviations(mas_projection *projection, size_t year);

/* Replaces a season's recruits, by group, whatever the spawners are. Above age 0 only the first
 * season has any, and setting it sets the year. */
void mas_projection_set_recruits(mas_projection *projection, size_t season, const double *recruits);

/* The fishing of the prepared year. Later calls overrule earlier ones. */

/* F as on the reference-point grid: in the pattern and the measure of the case's
 * `reference_points`, with the last year's selectivity. In every area, or for one area's part of
 * the pattern, whose fleets lose any catch that they were given. */
void mas_projection_set_f(mas_projection *projection, double f);
void mas_projection_set_area_f(mas_projection *projection, size_t area, double f);

/* One fleet's own fully selected F, its F as a multiple of its last year's, or its catch in its own
 * unit. Each is for the whole year, and is spread over the seasons as in that last year. */
void mas_projection_set_fleet_f(mas_projection *projection, size_t fleet, double f);
void mas_projection_set_effort(mas_projection *projection, size_t fleet, double multiplier);
void mas_projection_set_catch(mas_projection *projection, size_t fleet, double amount);

/* Implementation error: multiplies the F or the catch that a fleet was set. */
void mas_projection_scale(mas_projection *projection, size_t fleet, double factor);

/* Takes the prepared year, and moves `year` on. */
mas_status mas_projection_take(mas_projection *projection, mas_messages *messages);

/* The catch biomass of the prepared year as it is now set, which stays prepared. */
mas_status mas_projection_try(mas_projection *projection, double *catch_biomass,
                              mas_messages *messages);

/* Scales every F that is set (the grid's, if all are 0) so that the fleets catch this biomass
 * together, but to no more than `removal.max_f` in any place. `shortfall` is what is left uncaught.
 * No fleet may have been set a catch. The year stays prepared. */
mas_status mas_projection_set_total_catch(mas_projection *projection, double biomass,
                                          double *shortfall, mas_messages *messages);

/* Totals, for a year of the run that has been taken. A scope is the whole system (0), one
 * population, or one area, in that order. */
typedef struct {
    double spawning_biomass, unfished_spawning_biomass; /* female */
    double biomass;                                     /* at the start of the year */
    double recruits, catch_biomass;
    double fished_biomass; /* the part of `biomass` in areas that have a fleet */
    double f; /* in the grid's measure: their mean by biomass, or `as_fished` the system's */
} mas_year_totals;

mas_year_totals mas_run_scope_totals(const mas_run *run, size_t year, size_t scope);

/* The same for every scope at once. `totals` has room for 1 + populations + areas scopes. */
void mas_run_year_totals(const mas_run *run, size_t year, mas_year_totals *totals);

#ifdef __cplusplus
}
#endif

#endif
