/* Where a point is, by halving and by golden sections: methods that the reference does not use. */
#include <string.h>

#include "audit/points/points.h"

static const double farthest_f = 200.0;
static const double usual_step = 0.01, usual_top = 3.0;
static const double accuracy = 1e-10; /* of a root; a maximum is known to about its square root */

typedef struct {
    const mas_working *working;
    mas_sought point;
    mas_figure target;
    double near;         /* the candidate's F, or NaN */
    double step, top;    /* of the grid */
    unsigned char lacks; /* what a value that could not be had lacked */
} search;

double mas_grid_top(mas_auditor *audit)
{
    const mas_own_curves *own = mas_own_curves_of(audit);
    return own->step > 0.0 ? own->top : usual_top;
}

/* Above 0 before a root; NaN if it cannot be had. */
static double excess(search *task, double f)
{
    mas_figure value = mas_measure_at(task->working, task->point, f);
    task->lacks = value.lacks != 0 ? value.lacks : task->lacks;
    return value.lacks != 0 ? NAN : value.value - task->target.value;
}

/* What was found, unless it rests on a value that could not be had. */
static mas_figure result(search *task, double value)
{
    mas_figure figure = task->lacks != 0 ? lacking(task->lacks) : exact(value);
    task->lacks = 0;
    return figure;
}

static double halve(search *task, double low, double high)
{
    while (high - low > accuracy * fmax(high, 0.01)) {
        double middle = 0.5 * (low + high);
        *(excess(task, middle) > 0.0 ? &low : &high) = middle;
    }
    return high;
}

/* A curve may turn back, and then any crossing meets the condition: the one that the candidate's F
 * is next to is taken, or else the first. */
static double find_root(search *task)
{
    double low = fmax(0.0, task->near - task->step);
    double high = task->near + task->step;
    if (task->near >= 0.0 && excess(task, low) > 0.0 && excess(task, high) <= 0.0) {
        return halve(task, low, high);
    }
    task->lacks = 0;
    high = 0.0;
    while (high < farthest_f) {
        low = high;
        high = fmin(farthest_f, fmax(0.01, 1.2 * low));
        if (!(excess(task, high) > 0.0)) {
            return halve(task, low, high);
        }
    }
    return NAN;
}

static bool is_tie(const search *task, double excess)
{
    return task->target.value > 0.0 && isfinite(excess) &&
           fabs(excess) <= 1e-9 * task->target.value;
}

static mas_located locate_root(search *task)
{
    double at_zero = excess(task, 0.0);
    /* With the target at F = 0 itself, as after unfished years, rounding decides the status. */
    if (is_tie(task, at_zero)) {
        return (mas_located){exact(0.0), .status = exact(MAS_POINT_DOES_NOT_EXIST)};
    }
    if (!(at_zero > 0.0)) {
        unsigned char lacks = task->lacks;
        mas_figure status = result(task, MAS_POINT_DOES_NOT_EXIST);
        return (mas_located){lacks != 0 ? status : exact(NAN), .status = status};
    }
    mas_point_status status = !(excess(task, task->top) > 0.0) ? MAS_POINT_FOUND
                              : excess(task, fmax(farthest_f, task->top)) > 0.0
                                  ? MAS_POINT_DOES_NOT_EXIST
                                  : MAS_POINT_AT_EDGE;
    mas_located found = {.status = result(task, status)};
    found.f = result(task, find_root(task));
    found.only_nears = status != MAS_POINT_FOUND && is_tie(task, excess(task, farthest_f));
    return found;
}

/* Past a crash the curve is flat, so a tie goes to the lower F. */
static double golden_section(search *task, double low, double high)
{
    const double golden = 0.6180339887498949;
    double left = high - golden * (high - low);
    double right = low + golden * (high - low);
    while (high - low > 100.0 * accuracy * fmax(high, 0.01)) {
        if (excess(task, left) < excess(task, right)) {
            low = left;
            left = right;
            right = low + golden * (high - low);
        } else {
            high = right;
            right = left;
            left = high - golden * (high - low);
        }
    }
    return 0.5 * (low + high);
}

/* Doubles F for as long as the curve does not fall. NaN if it never does. */
static double peak_past_grid(search *task, double highest)
{
    for (int doubling = 0; ldexp(task->top, doubling) < farthest_f; doubling++) {
        double f = ldexp(task->top, doubling + 1);
        double value = excess(task, f);
        if (!(value >= highest * (1.0 - 1e-9))) {
            return golden_section(task, doubling == 0 ? task->top - task->step : 0.25 * f, f);
        }
        highest = fmax(highest, value);
    }
    return NAN;
}

/* A grid can miss the highest of several peaks, which the candidate may have found. */
static double higher_peak(search *task, double peak)
{
    const double width = 0.02;
    if (!(task->near > 0.0) || fabs(task->near - peak) <= width * peak) {
        return peak;
    }
    unsigned char lacks = task->lacks;
    double low = (1.0 - width) * task->near;
    double high = (1.0 + width) * task->near;
    double here = excess(task, task->near) * (1.0 - 1e-12);
    if (here > excess(task, low) && here > excess(task, high) &&
        (isnan(peak) || here > excess(task, peak))) {
        peak = golden_section(task, low, high);
    }
    task->lacks = lacks;
    return peak;
}

static mas_located locate_maximum(search *task)
{
    const double most_scanned = 400.0;
    double steps = fmin(most_scanned, fmax(2.0, round(task->top / task->step)));
    double step = task->step = task->top / steps;
    double best = 0.0;
    double highest = 0.0;
    for (int i = 1; i <= (int)steps; i++) {
        double value = excess(task, i * step);
        best = value > highest ? i * step : best;
        highest = fmax(highest, value);
    }
    /* The candidate's curves may end before the grid does: only the peak's own sides count. */
    task->lacks = 0;
    mas_point_status status = MAS_POINT_FOUND;
    double peak = NAN;
    if (best > 0.0 && excess(task, task->top) >= highest * (1.0 - 1e-12)) {
        peak = peak_past_grid(task, highest);
        status = isnan(peak) ? MAS_POINT_DOES_NOT_EXIST : MAS_POINT_AT_EDGE;
    } else if (best > 0.0) {
        task->lacks = 0;
        peak = golden_section(task, best - step, best + step);
    } else if (excess(task, 1e-6 * step) > 0.0) {
        peak = golden_section(task, 0.0, step);
        status = MAS_POINT_AT_EDGE;
    } else {
        status = MAS_POINT_DOES_NOT_EXIST;
    }
    mas_figure f = result(task, higher_peak(task, peak));
    return (mas_located){f, .status = f.lacks != 0 ? f : exact(status)};
}

static mas_located locate(search *task)
{
    return task->point.kind->aim == MAS_AIM_MAXIMUM ? locate_maximum(task) : locate_root(task);
}

typedef struct mas_kept_point {
    const mas_point_kind *kind;
    double percentage;
    mas_label population, area;
    bool own, own_biology;
    uint64_t stamp;
    double target, near;
    mas_located found;
    struct mas_kept_point *next;
} kept_point;

static kept_point *kept_for(const mas_working *working, mas_sought point)
{
    kept_point key = {point.kind,
                      point.percentage,
                      working->scope.population_label,
                      working->scope.area_label,
                      working->own,
                      working->own_biology,
                      .next = working->work->points};
    kept_point *kept = key.next;
    while (kept != NULL && !(kept->kind == key.kind && kept->percentage == key.percentage &&
                             kept->population == key.population && kept->area == key.area &&
                             kept->own == key.own && kept->own_biology == key.own_biology)) {
        kept = kept->next;
    }
    if (kept == NULL) {
        kept = mas_pool_take(&working->audit->variant->pool, 1, sizeof *kept);
        if (kept != NULL) {
            *kept = key;
            working->work->points = kept;
        }
    }
    return kept;
}

static bool is_same(double one, double other)
{
    return one == other || (isnan(one) && isnan(other));
}

mas_located mas_locate(const mas_working *working, mas_sought point)
{
    mas_auditor *audit = working->audit;
    const mas_own_curves *own = mas_own_curves_of(audit);
    const mas_row *row = mas_point_row(working, "f_", point);
    double near = row == NULL ? NAN : mas_row_figure(audit, row).value;
    search task = {working,
                   point,
                   mas_target_of(working, point),
                   near < 5.0 * farthest_f ? near : NAN,
                   own->step > 0.0
                       ? own->step
                       : (audit->options.f_step > 0.0 ? audit->options.f_step : usual_step),
                   .top = mas_grid_top(audit)};
    if (task.target.lacks != 0) {
        return (mas_located){task.target, .status = task.target};
    }
    kept_point *kept = kept_for(working, point);
    if (kept == NULL) {
        return (mas_located){lacking(MAS_LACKS_EQUATION), .status = lacking(MAS_LACKS_EQUATION)};
    }
    if (kept->stamp != mas_stamp(working) || !is_same(kept->target, task.target.value) ||
        !is_same(kept->near, task.near)) {
        kept->stamp = mas_stamp(working);
        kept->target = task.target.value;
        kept->near = task.near;
        kept->found = locate(&task);
    }
    return kept->found;
}

/* It is the case's, whatever else the candidate gives, and is known as well as a solver finds it.
 */
mas_figure mas_forecast_point_f(mas_auditor *audit)
{
    mas_working working;
    if (!mas_start_working(audit, NULL, &working)) {
        return lacking(MAS_LACKS_EQUATION);
    }
    mas_points_work *work = working.work;
    if (work->run == NULL || !work->runs) {
        return mas_needs_equilibrium(&working);
    }
    if (!work->has_forecast_point) {
        const mas_f_reference *wanted = &working.model->forecast.f_reference;
        mas_sought point = {mas_point_named(mas_forecast_point_names[wanted->point] + strlen("f_")),
                            "", wanted->percentage};
        search task = {&working, point,      mas_target_of(&working, point),
                       NAN,      usual_step, .top = usual_top};
        mas_figure f = locate(&task).f;
        work->forecast_point =
            f.value > 0.0 ? (mas_figure){f.value, .error = MAS_SOLVED_F}
                          : mas_needs(audit, "a case that has the point of forecast.f_reference");
        work->has_forecast_point = true;
    }
    return work->forecast_point;
}
