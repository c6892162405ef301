/* What the files of this folder share. */
#ifndef MASORACLE_AUDIT_POINTS_H
#define MASORACLE_AUDIT_POINTS_H

#include "audit/auditor.h"
#include "audit/points/stated_f.h"
#include "masref/refpoints.h"

/* R's uniroot and optimize stop within the fourth root of a double's precision. */
#define MAS_SOLVED_F 1.25e-4

/* The share of a maximum that a solver may give up. */
#define MAS_GIVEN_UP 1e-6

/* An F with more digits than a grid's has been solved for, and is wrong if it is 1% off. */
#define MAS_MOST_OFF 0.009

typedef enum {
    MAS_CURVE_YPR,
    MAS_CURVE_SBPR,
    MAS_CURVE_SPR,
    MAS_CURVE_YIELD,
    MAS_CURVE_YIELD_CLOSED,
    MAS_CURVE_SPAWNERS,
    MAS_CURVE_RECRUITS,
    MAS_CURVES,

    /* These have no rows of their own. */
    MAS_CURVE_OUTPUT, /* spawning output per recruit */
    MAS_CURVE_MEAN_F,
    MAS_CURVE_PERSISTING /* above 0 unless the scope collapses */
} mas_curve;

extern const char *const mas_curve_names[MAS_CURVES];

/* A population, an area, both or neither. */
typedef struct {
    size_t population, area; /* MAS_NOWHERE for every one */
    mas_label population_label, area_label;
} mas_scope;

#define MAS_WHOLE_SYSTEM ((mas_scope){MAS_NOWHERE, MAS_NOWHERE, MAS_BLANK, MAS_BLANK})

static inline bool mas_scope_has(const mas_case *model, mas_scope scope, size_t place)
{
    return (scope.population == MAS_NOWHERE || scope.population == place / model->area_count) &&
           (scope.area == MAS_NOWHERE || scope.area == place % model->area_count);
}

/* The sums over a year that repeats itself, in one place or one scope. */
typedef enum {
    MAS_SUM_YIELD,
    MAS_SUM_YIELD_CLOSED,
    MAS_SUM_SPAWNERS,
    MAS_SUM_OUTPUT,
    MAS_SUM_RECRUITS,
    MAS_SUM_F, /* the females', over `mean_f_ages` */
    MAS_SUMS
} mas_sum;

typedef struct {
    mas_figure of[MAS_SUMS];
} mas_sums;

/* The schedules at age that the candidate can report. Each fleet has the last three. */
typedef enum {
    MAS_AT_AGE_M,
    MAS_AT_AGE_MATURITY,
    MAS_AT_AGE_SPAWNING_WEIGHT,
    MAS_AT_AGE_SELECTIVITY,
    MAS_AT_AGE_CATCH_WEIGHT,
    MAS_AT_AGE_RETENTION
} mas_schedule;

/* s (r + (1 - r) d): of the fish that a fleet selects, it lands some and others die as discards. */
static inline mas_figure mas_lethal(mas_figure selectivity, mas_figure retention, double dying)
{
    return product(selectivity, sum(exact(dying), scaled(retention, 1.0 - dying)));
}

/* One biology and fishing pattern. */
typedef struct {
    mas_equilibrium *equilibrium, *first_year; /* the second defines S0 */
    mas_figure *inputs, *gathered;             /* see biology.c */
    double *unfished_production;               /* [season][place] */
    mas_figure *shares[2]; /* by kind of pattern: each fleet's F when the grid's is 1 */
    bool usable, is_own;
    uint32_t generation; /* in which the inputs were gathered */
    uint32_t version;    /* changes with them */

    /* Room for the sums. */
    mas_figure *production, *recruits, *cohort, *plus_system;
    mas_figure *by_area; /* see season.c */
    double *flow;
    mas_pool *pool;
    struct mas_kept_sums *kept;
} mas_stock;

/* An F for each area, and how it is shared out. */
typedef struct {
    const double *f;
    mas_f_pattern pattern;
} mas_area_f;

/* A row of a curve. */
typedef struct {
    const mas_row *row;
    mas_curve curve;
    mas_figure f;
} mas_node;

/* What the candidate's table shows, whatever is supposed. */
typedef struct {
    mas_node *nodes; /* by curve, labels and F */
    size_t count;
    double step, top;  /* of its curves' regular grid; 0 if they have none */
    bool points_on_it; /* at least half of its points' F */
    bool in_tenths;    /* it has many values, and each is a whole number of tenths */
} mas_own_curves;

/* What is kept for one variant of the case. */
typedef struct mas_curve_table {
    mas_run *run; /* NULL without years or recruitment */
    bool opened, runs;
    mas_stock stocks[2][2]; /* [dynamic][own] */
    struct mas_kept_point *points;
    struct mas_area_work *by_area;
    size_t differing;         /* rows of curves, counted up to 2 */
    uint64_t differing_stamp; /* see mas_stamp */
    mas_figure forecast_point;
    bool has_forecast_point;

    /* Only the plain variant has these; see reference_points.c for the last three. */
    mas_own_curves *own;
    const mas_row **fine_failures;
    uint32_t tried_generation;
    bool borne_out;
} mas_points_work;

/* Where the F of a point is taken from, if the candidate's own is missing, wrong or rounded. */
typedef enum {
    MAS_F_AS_GIVEN,
    MAS_F_SOLVED,
    MAS_F_ON_GRID,
    MAS_F_ON_FINE_GRID
} mas_f_source;

/* One way of working out a row. */
typedef struct {
    mas_auditor *audit;
    const mas_case *model;
    mas_points_work *work;
    mas_claim *claim;
    mas_scope scope;
    bool own_biology; /* the candidate's schedules replace the case's, where they differ */
    bool own;         /* and so do its other values */
    bool dynamic;     /* with the biology of `dynamic_years` */
    mas_f_source f_source;
    mas_finding *worked;
} mas_working;

typedef enum {
    MAS_AIM_MAXIMUM,
    MAS_AIM_SLOPE,
    MAS_AIM_PERCENTAGE,
    MAS_AIM_REPLACEMENT,
    MAS_AIM_CRASH
} mas_aim;

typedef struct {
    const char *name;
    mas_aim aim;
    mas_curve curve;
    const char *measure; /* what its condition is on, for worked values */
    const char *formula;
} mas_point_kind;

typedef struct {
    const mas_point_kind *kind;
    const char *item;
    double percentage;
} mas_sought;

static inline bool mas_is_msy(const mas_point_kind *kind)
{
    return kind->aim == MAS_AIM_MAXIMUM && kind->curve != MAS_CURVE_YPR;
}

/* working.c */

/* False if memory ran out. Without a claim it is for the whole system. */
bool mas_start_working(mas_auditor *audit, mas_claim *claim, mas_working *working);
mas_scope mas_scope_of(const mas_auditor *audit, const mas_claim *claim);
void mas_show(const mas_working *working, const char *name, double value);

/* The candidate's value if it was shown to differ, and else the right one. */
bool mas_differs(const mas_working *working, mas_figure right, mas_figure own);
mas_figure mas_own_if_other(const mas_working *working, mas_figure right, mas_figure own);

/* The candidate's row of a point in the scope, like "ypr_" at "max"; NULL if it has none. */
const mas_row *mas_point_row(const mas_working *working, const char *prefix, mas_sought point);

/* Equal for as long as what was worked out from the stock and the candidate's rows holds. */
uint64_t mas_stamp(const mas_working *working);

mas_figure mas_needs_right_curves(const mas_working *working);

/* biology.c */

/* NULL if the case has no such equilibrium. */
mas_stock *mas_stock_of(const mas_working *working);
mas_figure mas_at_age_of(const mas_stock *stock, mas_schedule schedule, mas_cell at);

/* The share of a fleet's fully selected F that kills, in a cell. */
mas_figure mas_killed_of(const mas_stock *stock, mas_cell at);

/* pattern.c */

/* Fills [season][fleet][place] with each place's shares of its own past F, and then [place] with
 * what is needed to weigh the places against each other. */
void mas_gather_pattern(const mas_working *working, mas_figure *pattern);

/* Sets the stock's `shares` from that, once it has its selectivity. */
void mas_scale_pattern(mas_stock *stock, const mas_figure *pattern);

/* A fleet's fully selected F in a place and season. */
mas_figure mas_f_of_fleet(const mas_stock *stock, mas_area_f fishing, mas_cell at);

/* survivorship.c */

/* Receives one sum of a scope, age by age. */
typedef struct {
    mas_scope scope;
    mas_sum sum;
    double *by_age;
} mas_age_probe;

/* One sex of one population. */
typedef struct {
    mas_stock *stock;
    const mas_case *model;
    mas_area_f f;
    bool moving;
    mas_sums *by_place;
    const mas_age_probe *probe;
} mas_cohort;

/* Sums by place, from the stock's `production` at the F by area. `probe` may be NULL. */
void mas_follow_recruits(mas_stock *stock, mas_area_f f, bool moving, mas_sums *by_place,
                         const mas_age_probe *probe);

/* season.c */
void mas_allocate_season(mas_stock *stock, mas_pool *pool);
void mas_add_term(const mas_cohort *fish, mas_sum which, mas_cell at, mas_figure term);

/* Takes one age's numbers by area through a season, adding its terms if they are `counted`. */
void mas_pass_season(const mas_cohort *fish, mas_cell at, mas_figure *numbers, bool counted);

/* exact_curves.c */

typedef enum {
    MAS_UNFISHED_RECRUITS,
    MAS_EQUILIBRIUM_RECRUITS,
    MAS_PERSISTING_RECRUITS
} mas_recruits_from;

/* Gives the equilibrium's steps the F by area. */
void mas_set_f(const mas_stock *stock, mas_equilibrium *equilibrium, mas_area_f f);

/* False if no equilibrium was found. */
bool mas_sum_places(mas_stock *stock, mas_recruits_from from, mas_area_f f, mas_sums *by_place,
                    const mas_age_probe *probe);
mas_figure mas_scope_sum(const mas_case *model, mas_scope scope, const mas_sums *by_place,
                         mas_sum which);
mas_figure mas_needs_equilibrium(const mas_working *working);
mas_figure mas_exact_curve(const mas_working *working, mas_curve curve, double f);
void mas_show_terms_by_age(const mas_working *working, mas_curve curve, double f);

/* own_curves.c */
const mas_own_curves *mas_own_curves_of(mas_auditor *audit);
mas_curve mas_curve_named(const char *name); /* MAS_CURVES if it is none */

/* Reads an F from the start of an item, and moves past it. */
bool mas_read_f(const char **item, mas_figure *f);
bool mas_is_multiple(mas_figure f, double step);

/* A point's F, with no more rounding than the table bears out. */
mas_figure mas_f_figure(mas_auditor *audit, const mas_row *row);

/* The rows of one curve in the scope. */
const mas_node *mas_nodes_of(const mas_working *working, mas_curve curve, size_t *count);

/* curves.c */
typedef mas_figure mas_curve_reader(const mas_working *working, mas_curve curve, double f);

/* With what the rounding of F can change. */
mas_figure mas_at_rounded_f(const mas_working *working, mas_curve_reader *reader, mas_curve curve,
                            mas_figure f);

/* From the candidate's nearest values; the first leaves out the rows of that very curve. */
mas_curve_reader mas_derived_curve, mas_curve_at;

/* Whether the scope's equilibrium follows from its values per recruit. */
bool mas_is_one_stock(const mas_working *working);
bool mas_spawns_by_weight(const mas_working *working);
mas_figure mas_recruits_at_spr(const mas_working *working, mas_figure spr);

/* Whether the working is from the candidate's values, and more than one on its curves is wrong. */
bool mas_curves_are_wrong(const mas_working *working);

/* history.c */
mas_figure mas_last_f(const mas_working *working, mas_cell at);
mas_figure mas_year_f(const mas_working *working, size_t year);
mas_figure mas_year_spawners(const mas_working *working, size_t year);
mas_span mas_dynamic_years(const mas_case *model);
mas_figure mas_mean_recruits_of_window(const mas_working *working);

/* NaN if the run has no pair of spawners and recruits. */
mas_figure mas_replacing_output(const mas_working *working);

/* conditions.c */
const mas_point_kind *mas_point_named(const char *name);

/* What a point's condition is on, and what that is to be unless it is a maximum. */
mas_figure mas_measure_at(const mas_working *working, mas_sought point, double f);
mas_figure mas_target_of(const mas_working *working, mas_sought point);

/* locate.c */
typedef struct {
    mas_figure f;      /* NaN if there is no such point */
    mas_figure status; /* on the candidate's grid */
    bool only_nears;   /* its curve levels off at the target, so the status is 1 or 2 */
} mas_located;

mas_located mas_locate(const mas_working *working, mas_sought point);

/* How far the candidate's grid reaches. */
double mas_grid_top(mas_auditor *audit);

/* point_f.c */
mas_figure mas_wanted_f(const mas_working *working, mas_sought point);
mas_figure mas_wanted_status(const mas_working *working, mas_sought point);

/* The F at which a point's other rows are held. */
mas_figure mas_f_of_point(const mas_working *working, mas_sought point);

/* point_values.c */
mas_figure mas_wanted_at_point(const mas_working *working, mas_sought point, mas_curve curve);
mas_figure mas_total_without_case(const mas_working *working, mas_sought point, mas_curve curve);
mas_figure mas_wanted_relative_f(const mas_working *working);
mas_figure mas_wanted_relative_spawners(const mas_working *working);
mas_figure mas_wanted_overall_depletion(const mas_working *working);
mas_figure mas_wanted_overfished(const mas_working *working);

/* by_area.c */
typedef struct mas_area_work {
    mas_figure *f;                   /* [area], at which a row is held */
    double *summed_f, *moved, *even; /* [area] */
    double *output, *produced;       /* [place], for a stock-recruit curve */
    double *by_year;
    mas_sums *by_place;      /* at `summed_f` */
    const mas_stock *summed; /* whose they are; NULL if they could not be had */
    uint32_t version;
    bool summed_as_2021;
    mas_equilibrium *as_2021;
    struct mas_optimum *optimum;
} mas_area_work;

/* NULL if memory ran out. */
mas_area_work *mas_area_work_of(const mas_working *working);
mas_figure mas_sum_by_area(const mas_working *working, const double *f, mas_sum which);

/* At the work's `f`, with what their rounding can change. */
mas_figure mas_sum_by_rounded_area(const mas_working *working, mas_sum which);
mas_figure mas_wanted_surface(const mas_working *working, const char *item);

/* optimum.c */
mas_figure mas_wanted_optimal_f(const mas_working *working);
mas_figure mas_wanted_optimal_yield(const mas_working *working);
mas_figure mas_wanted_optimal_depletion(const mas_working *working);
mas_figure mas_wanted_optimal_status(const mas_working *working);

#endif
