/* Finding a point on a curve: the best grid point, as published, or the exact one. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#include "model/refpoints/basis.h"

/* How far past the grid a point is looked for, to tell "at the edge" from "does not exist". */
static const double farthest_f = 200.0;

typedef enum {
    LEVEL,
    SLOPE,
    PERSISTENCE
} aim;

/* A function of F that is above 0 before the point and not after it. */
typedef struct {
    const mas_grid *grid;
    size_t scope;
    mas_measure measure;
    aim kind;
    double target;
} search;

static double value_at(const search *sought, double f)
{
    mas_basis *basis = sought->grid->basis;
    mas_basis_fish_evenly(basis, f);
    if (sought->kind == PERSISTENCE) {
        mas_measure_persistence(basis);
    } else if (sought->measure < MAS_YIELD) {
        mas_measure_per_recruit(basis);
    } else {
        mas_measure_equilibrium(basis);
    }
    return basis->measures[sought->scope].of[sought->measure];
}

/* The slope at F itself, not a chord of the grid: a five-point difference. The curves bend on the
 * scale of the plus group's Z, and a thousandth of that leaves an error near 1e-11. */
static double slope_at(const search *sought, double f)
{
    const mas_case *model = sought->grid->basis->model;
    const mas_step *steps = sought->grid->basis->equilibrium->steps;
    double least_m = 1.0;
    for (size_t group = 0; group < steps->groups; group++) {
        double m = 0.0;
        for (size_t season = 0; season < model->season_count; season++) {
            m += steps[season].natural_mortality[(group + 1) * model->age_count - 1];
        }
        least_m = m > 0.0 ? fmin(least_m, m) : least_m;
    }
    double h = 1e-3 * fmin(1.0, least_m + 0.1 * f);
    double near = value_at(sought, f + h) - value_at(sought, f - h);
    double far = value_at(sought, f + 2.0 * h) - value_at(sought, f - 2.0 * h);
    return (8.0 * near - far) / (12.0 * h);
}

static double excess_at(double f, void *context)
{
    const search *sought = context;
    if (sought->kind == PERSISTENCE) {
        return value_at(sought, f) > 0.0 ? 1.0 : -1.0;
    }
    return (sought->kind == SLOPE ? slope_at(sought, f) : value_at(sought, f)) - sought->target;
}

static double excess_on_grid(search *sought, size_t point)
{
    if (sought->kind == LEVEL) {
        return mas_on_grid(sought->grid, point, sought->scope, sought->measure) - sought->target;
    }
    return excess_at(mas_grid_f(sought->grid->options, point), sought);
}

static void reject(const search *sought, double f)
{
    mas_basis *basis = sought->grid->basis;
    if (basis->status == MAS_OK) {
        basis->status =
            mas_fail(basis->messages, MAS_NOT_CONVERGED,
                     "%s: a reference point near F = %g failed its check; try a smaller --f-step",
                     basis->model->source, f);
    }
}

/* Brent's method, then a check that the sign does change at the answer. */
static double refine(search *sought, double low, double high)
{
    const int most_iterations = 200;
    gsl_function function = {excess_at, sought};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (solver == NULL) {
        sought->grid->basis->status = mas_out_of_memory(sought->grid->basis->messages);
        return NAN;
    }
    int status = gsl_root_fsolver_set(solver, &function, low, high);
    for (int i = 0; i < most_iterations && status == GSL_SUCCESS && high - low > 1e-14 * high;
         i++) {
        status = gsl_root_fsolver_iterate(solver);
        low = gsl_root_fsolver_x_lower(solver);
        high = gsl_root_fsolver_x_upper(solver);
    }
    double f = gsl_root_fsolver_root(solver);
    /* The crash is on the side where nothing is left. */
    f = sought->kind == PERSISTENCE && excess_at(f, sought) > 0.0 ? high : f;
    gsl_root_fsolver_free(solver);
    if (status != GSL_SUCCESS || !(excess_at(f * (1.0 - 1e-6), sought) > 0.0) ||
        !(excess_at(f * (1.0 + 1e-6), sought) <= 0.0)) {
        reject(sought, f);
    }
    return f;
}

static const mas_point none = {MAS_POINT_DOES_NOT_EXIST, NAN};
static const mas_point at_edge = {MAS_POINT_AT_EDGE, NAN};

static mas_point find_root(search *sought)
{
    const mas_refpoint_options *options = sought->grid->options;
    size_t low = 0;
    size_t high = sought->grid->count - 1;
    /* After unfished years F_Med's target lies at F = 0 itself, and rounding must not decide. */
    if (!(excess_on_grid(sought, low) > 1e-12 * fabs(sought->target))) {
        return none;
    }
    if (excess_on_grid(sought, high) > 0.0) {
        return excess_at(fmax(farthest_f, options->f_max), sought) > 0.0 ? none : at_edge;
    }
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(excess_on_grid(sought, middle) > 0.0 ? &low : &high) = middle;
    }
    if (options->refine) {
        return (mas_point){MAS_POINT_FOUND,
                           refine(sought, mas_grid_f(options, low), mas_grid_f(options, high))};
    }
    /* The nearer of the two, or for the crash the first with no recruits. */
    bool lower = excess_on_grid(sought, low) < -excess_on_grid(sought, high);
    return (mas_point){MAS_POINT_FOUND, mas_grid_f(options, lower ? low : high)};
}

/* measure(F) = X% of measure(0) (SDD F_X%). */
mas_point mas_find_percentage(const mas_grid *grid, size_t scope, mas_measure measure,
                              double percentage)
{
    double level = percentage / 100.0 * mas_on_grid(grid, 0, scope, measure);
    return find_root(&(search){grid, scope, measure, LEVEL, level});
}

/* The slope of YPR at F = a tenth of its slope at 0 (SDD F_0.1). */
mas_point mas_find_f_0_1(const mas_grid *grid, size_t scope)
{
    search sought = {grid, scope, MAS_YPR, SLOPE, 0.0};
    sought.target = 0.1 * slope_at(&sought, 0.0);
    return find_root(&sought);
}

/* Output per recruit at F = 1 / the median of recruits per unit of output (SDD F_Med). */
mas_point mas_find_f_med(const mas_grid *grid, size_t scope, double *scratch)
{
    double level = mas_replacement_output(grid->basis->run, scope, scratch);
    return find_root(&(search){grid, scope, MAS_OUTPUT_PER_RECRUIT, LEVEL, level});
}

mas_point mas_find_crash(const mas_grid *grid, size_t scope)
{
    return find_root(&(search){grid, scope, MAS_RECRUITS, PERSISTENCE, 0.0});
}

/* Whether a curve that is at its highest at the grid's end ever turns down. */
static bool falls_later(const search *sought, double f, double highest)
{
    for (int doubling = 1; ldexp(f, doubling - 1) < farthest_f; doubling++) {
        double value = value_at(sought, ldexp(f, doubling));
        if (value < highest * (1.0 - 1e-9)) {
            return true;
        }
        highest = fmax(highest, value);
    }
    return false;
}

/* A coarse grid can have the crash, where the slope is 0 again, within a step of the maximum. */
static double refine_maximum(search *sought, double low, double high, double at_least)
{
    for (int halving = 0; halving < 60 && !(excess_at(high, sought) < 0.0); halving++) {
        double middle = 0.5 * (low + high);
        *(excess_at(middle, sought) > 0.0 ? &low : &high) = middle;
    }
    double f = refine(sought, low, high);
    if (!(value_at(sought, f) >= at_least * (1.0 - 1e-12))) {
        reject(sought, f);
    }
    return f;
}

/* MSY step 6. */
mas_point mas_find_maximum(const mas_grid *grid, size_t scope, mas_measure measure)
{
    const mas_refpoint_options *options = grid->options;
    search sought = {grid, scope, measure, SLOPE, 0.0};
    size_t last = grid->count - 1;
    size_t best = 0;
    for (size_t point = 1; point <= last; point++) {
        if (mas_on_grid(grid, point, scope, measure) > mas_on_grid(grid, best, scope, measure)) {
            best = point;
        }
    }
    double highest = mas_on_grid(grid, best, scope, measure);
    if (best == 0) {
        /* No yield at all, or all of it before the grid's first step. */
        double step = options->f_step;
        if (!(value_at(&sought, 1e-6 * step) > 0.0)) {
            return none;
        }
        return options->refine
                   ? (mas_point){MAS_POINT_FOUND, refine_maximum(&sought, 1e-6 * step, step, 0.0)}
                   : at_edge;
    }
    if (mas_on_grid(grid, last, scope, measure) >= highest * (1.0 - 1e-12)) {
        return falls_later(&sought, mas_grid_f(options, last), highest) ? at_edge : none;
    }
    double f = mas_grid_f(options, best);
    return (mas_point){MAS_POINT_FOUND, options->refine
                                            ? refine_maximum(&sought, f - options->f_step,
                                                             f + options->f_step, highest)
                                            : f};
}
