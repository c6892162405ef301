/* The points, and the condition that each is to meet (SDD 3.2.4.4.5). */
#include <string.h>

#include "audit/points/points.h"

/* Points that are found in the same way share a formula, and so a finding. */
static const char largest[] =
    "the point is the F at which its curve is largest (SDD 3.2.4.4.5; MSY step 6), to a solver's "
    "accuracy or as nearly as the best F of the grid";
static const char percentage[] =
    "the point is the F that leaves `item` percent of the unfished value (SDD 3.2.4.4.5), to a "
    "solver's accuracy or as nearly as the best F of the grid";

static const mas_point_kind kinds[] = {
    {"msy", MAS_AIM_MAXIMUM, MAS_CURVE_YIELD, "equilibrium yield", largest},
    {"msy_closed", MAS_AIM_MAXIMUM, MAS_CURVE_YIELD_CLOSED, "yield without movement", largest},
    {"max", MAS_AIM_MAXIMUM, MAS_CURVE_YPR, "YPR", largest},
    {"0_1", MAS_AIM_SLOPE, MAS_CURVE_YPR, "share of YPR's first slope",
     "F0.1 is where the slope of YPR is a tenth of that at F = 0 (SDD 3.2.4.4.5)"},
    {"spr", MAS_AIM_PERCENTAGE, MAS_CURVE_SPR, "SPR", percentage},
    {"dynamic", MAS_AIM_PERCENTAGE, MAS_CURVE_SPR, "SPR of `dynamic_years`", percentage},
    {"depletion", MAS_AIM_PERCENTAGE, MAS_CURVE_SPAWNERS, "spawning biomass over unfished",
     percentage},
    {"med", MAS_AIM_REPLACEMENT, MAS_CURVE_SPR, "spawning output per recruit",
     "at F_med, spawning output per recruit is 1 over the years' median recruits per unit of "
     "output (SDD 3.2.4.4.5)"},
    {"crash", MAS_AIM_CRASH, MAS_CURVE_PERSISTING, "equilibrium recruits",
     "F_crash is the least F that leaves no recruits (SDD 3.2.4.4.5)"}};

const mas_point_kind *mas_point_named(const char *name)
{
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strcmp(kinds[i].name, name) == 0) {
            return &kinds[i];
        }
    }
    return NULL;
}

/* A central difference. Errors in the inputs move both ends alike, so the slope's is that of the
 * chord from 0. */
static mas_figure slope_of_ypr(const mas_working *working, double f)
{
    const double step = 1e-6;
    mas_figure below = mas_exact_curve(working, MAS_CURVE_YPR, f - step);
    mas_figure above = mas_exact_curve(working, MAS_CURVE_YPR, f + step);
    return from_both(below, above, (above.value - below.value) / (2.0 * step),
                     above.error / (f + step));
}

mas_figure mas_measure_at(const mas_working *working, mas_sought point, double f)
{
    mas_aim aim = point.kind->aim;
    mas_working quiet = *working;
    quiet.worked = NULL;
    /* Neither a slope nor the end of a curve can be read between its rows. */
    if ((aim == MAS_AIM_SLOPE || aim == MAS_AIM_CRASH) && mas_curves_are_wrong(working)) {
        return mas_needs_right_curves(working);
    }
    if (aim == MAS_AIM_SLOPE) {
        return quotient(slope_of_ypr(working, f), slope_of_ypr(working, 0.0));
    }
    mas_figure value = mas_curve_at(&quiet, point.kind->curve, f);
    if (point.kind->curve == MAS_CURVE_SPAWNERS) {
        return quotient(value, mas_curve_at(&quiet, MAS_CURVE_SPAWNERS, 0.0));
    }
    return aim == MAS_AIM_REPLACEMENT ? product(value, mas_curve_at(&quiet, MAS_CURVE_OUTPUT, 0.0))
                                      : value;
}

mas_figure mas_target_of(const mas_working *working, mas_sought point)
{
    switch (point.kind->aim) {
    case MAS_AIM_SLOPE:
        return exact(0.1);
    case MAS_AIM_PERCENTAGE:
        return exact(point.percentage / 100.0);
    case MAS_AIM_REPLACEMENT:
        return mas_replacing_output(working);
    default:
        return exact(0.0);
    }
}
