/* A point's F and its status, judged by how well the F meets the point's condition. */
#include "audit/points/points.h"

static const double usual_step = 0.01;
static const double fine_step = 0.001;

/* How far an F is from meeting the condition; for a maximum, less is better likewise. */
static mas_figure miss_at(const mas_working *working, mas_sought point, double f)
{
    mas_figure miss = difference(mas_target_of(working, point), mas_measure_at(working, point, f));
    miss.value = point.kind->aim == MAS_AIM_MAXIMUM ? miss.value : fabs(miss.value);
    return miss;
}

/* Of the grid's two values about the point, the one that meets the condition better, and the
 * further if nothing tells them apart. For the crash, the first without recruits. */
static double best_on_grid(const mas_working *working, mas_sought point, double f, double step)
{
    double low = step * floor(f / step);
    double high = low + step;
    if (point.kind->aim == MAS_AIM_CRASH) {
        return high;
    }
    mas_figure lead = difference(miss_at(working, point, high), miss_at(working, point, low));
    bool lower = fabs(lead.value) > lead.error ? lead.value > 0.0 : f - low > high - f;
    return lower ? low : high;
}

/* A coarse curve is not the grid of points that were solved for. */
static double grid_step(mas_auditor *audit)
{
    const mas_own_curves *own = mas_own_curves_of(audit);
    return audit->options.f_step > 0.0 ? audit->options.f_step
           : own->points_on_it || (own->step > 0.0 && own->step < usual_step) ? own->step
                                                                              : usual_step;
}

/* Whatever is as near as the best F of the grid passes. */
static double grid_allowance(const mas_working *working, mas_sought point, double f, mas_figure got)
{
    double step = grid_step(working->audit);
    bool stated = working->audit->options.f_step > 0.0;
    double distance = fabs(best_on_grid(working, point, f, step) - f);
    if (!stated && step > usual_step) {
        distance = fmax(distance, fabs(best_on_grid(working, point, f, usual_step) - f));
    }
    /* Rounding this fine leaves an F of a known grid as it was, so the two do not add up. */
    if ((stated || mas_own_curves_of(working->audit)->points_on_it) &&
        working->audit->options.tolerance.widen && got.error < 0.6 * step &&
        mas_is_multiple(exact(got.value), step)) {
        distance -= got.error;
    }
    return stated || mas_is_multiple(got, step) || mas_is_multiple(got, fine_step)
               ? distance + 1e-7 * f
               : fmin(distance, MAS_MOST_OFF * f);
}

/* To within what is known of the curve; a maximum may also give up a little. */
static bool meets_condition(const mas_working *working, mas_sought point, double f, double got)
{
    if (point.kind->aim == MAS_AIM_CRASH || !(got >= 0.0 && got < 1e3)) {
        return false;
    }
    mas_figure miss = miss_at(working, point, got);
    if (point.kind->aim != MAS_AIM_MAXIMUM) {
        return miss.value <= miss.error;
    }
    mas_figure peak = mas_measure_at(working, point, f);
    mas_figure given_up = sum(peak, miss);
    return given_up.value <=
           given_up.error + (fabs(got - f) <= MAS_MOST_OFF * f ? MAS_GIVEN_UP * peak.value : 0.0);
}

static mas_figure judged_f(const mas_working *working, mas_sought point, mas_figure got)
{
    mas_figure f = mas_locate(working, point).f;
    if (f.lacks == 0 && !isnan(f.value)) {
        f.error = fmax(MAS_SOLVED_F, grid_allowance(working, point, f.value, got));
        if (fabs(got.value - f.value) > f.error &&
            meets_condition(working, point, f.value, got.value)) {
            f.error = fabs(got.value - f.value);
        }
    }
    return f;
}

static void show_condition(const mas_working *working, mas_sought point, const char *where,
                           double f)
{
    mas_sought shown = point;
    mas_point_kind recruits = *point.kind;
    if (point.kind->aim == MAS_AIM_CRASH) {
        recruits.curve = MAS_CURVE_RECRUITS;
        shown.kind = &recruits;
    }
    if (working->worked != NULL && f >= 0.0 && f < 1e3) {
        mas_figure value = mas_measure_at(working, shown, f);
        if (value.lacks == 0) {
            mas_show(working,
                     mas_verdict_format(working->audit->verdict, "%s at %s, %.6g",
                                        point.kind->measure, where, f),
                     value.value);
        }
    }
}

static void show_target(const mas_working *working, mas_sought point)
{
    if (working->worked != NULL && point.kind->aim != MAS_AIM_MAXIMUM) {
        mas_show(working,
                 mas_verdict_format(working->audit->verdict, "%s wanted", point.kind->measure),
                 mas_target_of(working, point).value);
    }
}

mas_figure mas_wanted_f(const mas_working *working, mas_sought point)
{
    mas_claim *claim = working->claim;
    claim->got = mas_f_figure(working->audit, claim->row);
    claim->formula = point.kind->formula;
    mas_figure f = judged_f(working, point, claim->got);
    show_condition(working, point, "your F", claim->got.value);
    show_target(working, point);
    if (f.lacks == 0 && isnan(f.value)) {
        claim->formula = "only a point that exists has an F, and no F up to 200 meets this "
                         "point's condition";
    } else if (working->worked != NULL && f.lacks == 0) {
        if (point.kind->aim == MAS_AIM_MAXIMUM) {
            show_condition(working, point, "the maximum", f.value);
        }
        show_condition(working, point, "the grid's best F",
                       best_on_grid(working, point, f.value, grid_step(working->audit)));
    }
    return f;
}

mas_figure mas_wanted_status(const mas_working *working, mas_sought point)
{
    mas_auditor *audit = working->audit;
    mas_located found = mas_locate(working, point);
    bool exists = found.f.lacks == 0 && !isnan(found.f.value);
    working->claim->formula = "a point's status is 0 if it is found, 1 if it is not within the "
                              "grid, and 2 if no F up to 200 meets its condition";
    mas_show(working, "the grid's largest F", mas_grid_top(audit));
    show_condition(working, point, "the grid's end", mas_grid_top(audit));
    show_target(working, point);
    double got = working->claim->got.value;
    if (found.only_nears && (got == MAS_POINT_AT_EDGE || got == MAS_POINT_DOES_NOT_EXIST)) {
        return exact(got);
    }
    if (!exists) {
        return found.status;
    }
    mas_show(working, "the point's F", found.f.value);
    if (mas_point_row(working, "f_", point) != NULL) {
        return exact(MAS_POINT_FOUND);
    }
    /* Without curves, any grid may have been used. */
    if (mas_own_curves_of(audit)->step == 0.0 && got != found.status.value &&
        got != MAS_POINT_DOES_NOT_EXIST) {
        return got == MAS_POINT_AT_EDGE
                   ? mas_needs(audit, "a curve, whose items show where the grid ends")
                   : exact(MAS_POINT_FOUND);
    }
    return found.status;
}

/* 0.28 beside longer values is a grid's F, which is exact, or else the rounding of an F that can be
 * found again. Either way it does not excuse all that lies between 0.275 and 0.285. */
static bool is_taken_as_exact(const mas_working *working, mas_sought point, mas_figure f)
{
    mas_figure got = working->claim->got;
    bool on_grid = mas_is_multiple(exact(f.value), usual_step) ||
                   mas_is_multiple(exact(f.value), grid_step(working->audit));
    return on_grid && 3.0 * got.error * f.value < f.error * fabs(got.value) &&
           !(working->own && (mas_curves_are_wrong(working) ||
                              mas_differs(working, judged_f(working, point, f), f)));
}

static mas_figure found_again(const mas_working *working, mas_sought point)
{
    mas_figure f = mas_locate(working, point).f;
    if (f.lacks != 0 || isnan(f.value)) {
        return f.lacks != 0 ? f : lacking(MAS_LACKS_SETTING);
    }
    if (working->f_source <= MAS_F_SOLVED) {
        return (mas_figure){.value = f.value, .error = MAS_SOLVED_F};
    }
    double step = working->f_source == MAS_F_ON_GRID ? grid_step(working->audit) : fine_step;
    return exact(best_on_grid(working, point, f.value, step));
}

/* Whether the F is wrong, or the rounding of the one that is found again. */
static bool may_be_another(const mas_working *working, mas_sought point, mas_figure f)
{
    mas_figure rounded = f;
    if (mas_is_multiple(exact(f.value), usual_step)) {
        rounded.error = fmax(f.error, 0.5 * usual_step);
    }
    return mas_differs(working, judged_f(working, point, f), f) ||
           (is_taken_as_exact(working, point, rounded) &&
            mas_agrees(working->audit, found_again(working, point), rounded));
}

mas_figure mas_f_of_point(const mas_working *working, mas_sought point)
{
    mas_auditor *audit = working->audit;
    const mas_row *row = mas_point_row(working, "f_", point);
    mas_figure f = row == NULL ? exact(NAN) : mas_f_figure(audit, row);
    if (!(f.value >= 0.0 && f.value < 1e3) ||
        (working->f_source != MAS_F_AS_GIVEN && may_be_another(working, point, f))) {
        f = found_again(working, point);
    } else if (is_taken_as_exact(working, point, f)) {
        f.error = 0.0;
    }
    if (working->worked != NULL && f.lacks == 0) {
        mas_show(working, mas_verdict_format(audit->verdict, "f_%s", point.kind->name), f.value);
    }
    return f;
}
