/* What reference points rest on: one biology and fishing pattern, and its equilibrium at any F. */
#ifndef MASREF_REFPOINTS_BASIS_H
#define MASREF_REFPOINTS_BASIS_H

#include "masref/refpoints.h"
#include "masref/run.h"

/* What is measured in each scope. */
typedef enum {
    /* With recruits produced as in the unfished equilibrium. */
    MAS_YPR,
    MAS_SBPR,
    MAS_OUTPUT_PER_RECRUIT,
    MAS_MEAN_F,
    /* With recruits from the stock-recruit curves. */
    MAS_YIELD,
    MAS_YIELD_CLOSED,
    MAS_SPAWNERS,
    MAS_RECRUITS,
    MAS_MEASURES
} mas_measure;

typedef struct {
    double of[MAS_MEASURES];
} mas_measures;

/* A scope is the whole system (0), one population, or one area, in that order. */
static inline size_t mas_scope_count(const mas_case *model)
{
    return 1 + model->population_count + model->area_count;
}

bool mas_in_scope(const mas_case *model, size_t scope, size_t place);
mas_key mas_scope_key(const mas_case *model, size_t scope);

typedef struct {
    const mas_case *model;
    const mas_run *run; /* NULL for a case without years or recruitment */
    bool has_curves;    /* every population has a stock-recruit curve */
    mas_equilibrium *equilibrium;
    double *shares;           /* [season][fleet][place], each fleet's F when the grid's is 1 */
    double *fixed_production; /* [season][place], for work per recruit */
    double *f_by_area;
    mas_measures *measures; /* [scope], the last ones made */
    mas_messages *messages;
    mas_status status; /* the first failure; after one, nothing more is computed */
    mas_pool pool;
} mas_basis;

/* `years` gives the biology. Free the basis whatever its status. */
void mas_basis_open(mas_basis *basis, const mas_case *model, const mas_run *run, mas_span years,
                    mas_messages *messages);
void mas_basis_free(mas_basis *basis);

/* A basis opens with the case's kind of pattern. An F for each area needs the same in every one. */
void mas_basis_share(mas_basis *basis, mas_f_pattern kind);

/* Sets the equilibrium's F from `f_by_area`. */
void mas_basis_fish(mas_basis *basis);

/* Sets one F for the whole system. */
void mas_basis_fish_evenly(mas_basis *basis, double f);

/* Each fills its part of `measures`, at the F that is set. */
void mas_measure_per_recruit(mas_basis *basis);
void mas_measure_equilibrium(mas_basis *basis);

/* Sets MAS_RECRUITS above 0 in just those scopes that do not collapse. */
void mas_measure_persistence(mas_basis *basis);

/* per_recruit.c. A term is one place's part of a sum, in a step whose catch is known. `year` is the
 * first step of a year. */
typedef double mas_place_term(const mas_step *step, size_t place);
double mas_yield_in(const mas_step *step, size_t place);
double mas_spawning_biomass_in(const mas_step *step, size_t place);
double mas_spawning_output_in(const mas_step *step, size_t place);
double mas_recruits_in(const mas_step *step, size_t place);
double mas_year_sum(const mas_step *year, size_t scope, mas_place_term *term);
double mas_yield_per_recruit(const mas_step *year, size_t scope);
double mas_spawning_biomass_per_recruit(const mas_step *year, size_t scope);
double mas_output_per_recruit(const mas_step *year, size_t scope);

/* totals.c: the yield, spawners and recruits of one place, over `count` steps. */
mas_measures mas_place_totals(const mas_step *steps, size_t count, size_t place);

/* pattern.c */

/* The fully selected F of a fleet in a place, counting a pulse as the F that takes as much. */
double mas_effective_f(const mas_step *step, size_t fleet, size_t place);

typedef struct {
    const mas_step *year; /* its first step; the steps give the selectivity */
    const double *f;      /* [season][fleet][place]; NULL for the steps' own */
} mas_fishing;

/* As one F, in the case's `f_measure`. */
double mas_place_f(mas_fishing fishing, size_t place);
double mas_system_f(mas_fishing fishing);

/* The females' mean over `mean_f_ages`, and over the scope's places where they live. */
double mas_scope_mean_f(mas_fishing fishing, size_t scope);

/* Fills shares by [season][fleet][place]: the pattern of past F, scaled to be an F of 1 with the
 * selectivity of `year`. `run` may be NULL. */
mas_status mas_share_f(const mas_step *year, const mas_run *run, size_t last_year,
                       mas_f_pattern kind, double *shares, mas_messages *messages);

/* The grid of F, and the measures on it. */
typedef struct {
    mas_basis *basis;
    const mas_refpoint_options *options;
    size_t count;
    mas_measures *measures; /* [point][scope] */
} mas_grid;

size_t mas_grid_count(const mas_refpoint_options *options);

/* MSY steps 1 to 5, 7 and 8. Good only while the basis has not failed. */
mas_grid mas_make_grid(mas_basis *basis, const mas_refpoint_options *options, bool with_curves);

static inline double mas_grid_f(const mas_refpoint_options *options, size_t point)
{
    return (double)point * options->f_step;
}

static inline double mas_on_grid(const mas_grid *grid, size_t point, size_t scope,
                                 mas_measure measure)
{
    return grid->measures[point * mas_scope_count(grid->basis->model) + scope].of[measure];
}

typedef struct {
    mas_point_status status;
    double f;
} mas_point;

/* search.c: where a measure is largest or falls to a percentage of its unfished value, and the
 * points that have rules of their own. `scratch` has room for every year. */
mas_point mas_find_maximum(const mas_grid *grid, size_t scope, mas_measure measure);
mas_point mas_find_percentage(const mas_grid *grid, size_t scope, mas_measure measure,
                              double percentage);
mas_point mas_find_f_0_1(const mas_grid *grid, size_t scope);
mas_point mas_find_f_med(const mas_grid *grid, size_t scope, double *scratch);
mas_point mas_find_crash(const mas_grid *grid, size_t scope);

/* history.c: the run's years, in one scope. */
double mas_replacement_output(const mas_run *run, size_t scope, double *scratch);
double mas_mean_recruits(const mas_run *run, size_t scope, mas_span years);
void mas_write_relative_series(const mas_run *run, size_t scope, double f, double spawners,
                               mas_table *table);

/* one_point.c. `run` has taken the case's years. */
mas_status mas_exact_point(const mas_case *model, const mas_run *run, const mas_f_reference *wanted,
                           mas_point *point, mas_messages *messages);

/* surface.c and optimum.c. `unfished` and `f_msy` are by scope. */
mas_status mas_write_surface(const mas_basis *like, const mas_refpoint_options *options,
                             mas_table *table, mas_messages *messages);
void mas_write_optimum(mas_basis *basis, const mas_refpoint_options *options,
                       const mas_measures *unfished, const double *f_msy, mas_table *table);

#endif
