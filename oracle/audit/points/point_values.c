/* What is reported at a point, from the candidate's own F and its other values there. */
#include <string.h>

#include "audit/points/points.h"

static const char as_product[] =
    "a total at a point is the value per recruit × the recruits there (MSY eq. 21 to 26)";

static const char *prefix_of(mas_curve curve)
{
    return curve == MAS_CURVE_YPR ? "ypr_" : (curve == MAS_CURVE_SBPR ? "sbpr_" : "recruits_");
}

static mas_curve per_recruit_of(mas_curve total)
{
    return total == MAS_CURVE_SPAWNERS ? MAS_CURVE_SBPR : MAS_CURVE_YPR;
}

static mas_figure own_value(const mas_working *working, mas_sought point, mas_curve curve)
{
    const mas_row *row = mas_point_row(working, prefix_of(curve), point);
    return row == NULL ? lacking(MAS_LACKS_CASE) : mas_row_figure(working->audit, row);
}

static mas_figure shown(const mas_working *working, mas_sought point, mas_curve curve,
                        mas_figure figure)
{
    if (working->worked != NULL && figure.lacks == 0) {
        mas_show(
            working,
            mas_verdict_format(working->audit->verdict, "%s%s", prefix_of(curve), point.kind->name),
            figure.value);
    }
    return figure;
}

mas_figure mas_total_without_case(const mas_working *working, mas_sought point, mas_curve curve)
{
    if ((curve != MAS_CURVE_YIELD && curve != MAS_CURVE_SPAWNERS) ||
        !(mas_is_msy(point.kind) || working->dynamic)) {
        return lacking(MAS_LACKS_CASE);
    }
    mas_curve each = per_recruit_of(curve);
    working->claim->formula = as_product;
    mas_figure per_recruit = shown(working, point, each, own_value(working, point, each));
    return product(per_recruit, shown(working, point, MAS_CURVE_RECRUITS,
                                      own_value(working, point, MAS_CURVE_RECRUITS)));
}

/* At MSY, a value per recruit is the equilibrium's total over its recruits (MSY eq. 21 to 26).
 * `total` is that total's curve. */
static mas_figure over_recruits(const mas_working *working, mas_curve total, double f)
{
    mas_figure recruits = mas_curve_at(working, MAS_CURVE_RECRUITS, f);
    bool as_curve = mas_is_one_stock(working) &&
                    (total != MAS_CURVE_YIELD_CLOSED || working->model->area_count == 1);
    return as_curve || recruits.value == 0.0 ? mas_curve_at(working, per_recruit_of(total), f)
                                             : quotient(mas_curve_at(working, total, f), recruits);
}

/* A value as the curves give it. */
static mas_figure from_curves(const mas_working *working, mas_sought point, mas_curve curve,
                              mas_figure f)
{
    mas_curve yield =
        point.kind->curve == MAS_CURVE_YIELD_CLOSED ? point.kind->curve : MAS_CURVE_YIELD;
    if (working->dynamic && curve == MAS_CURVE_RECRUITS) {
        return mas_mean_recruits_of_window(working);
    }
    if (working->dynamic && (curve == MAS_CURVE_YIELD || curve == MAS_CURVE_SPAWNERS)) {
        return product(from_curves(working, point, per_recruit_of(curve), f),
                       mas_mean_recruits_of_window(working));
    }
    if (mas_is_msy(point.kind) && curve <= MAS_CURVE_SBPR) {
        return mas_at_rounded_f(working, over_recruits,
                                curve == MAS_CURVE_YPR ? yield : MAS_CURVE_SPAWNERS, f);
    }
    return mas_at_rounded_f(working, mas_curve_at, curve == MAS_CURVE_YIELD ? yield : curve, f);
}

/* Sets `value` to the candidate's own at the point, and says so, unless the curves bear it out. */
static bool takes_own(const mas_working *working, mas_sought point, mas_curve curve, mas_figure f,
                      mas_figure *value)
{
    mas_working quiet = *working;
    quiet.worked = NULL;
    mas_figure own = own_value(working, point, curve);
    *value = from_curves(&quiet, point, curve, f);
    quiet.own = false;
    bool other = mas_differs(working, from_curves(&quiet, point, curve, f), own);
    if (other && working->f_source != MAS_F_AS_GIVEN) {
        /* What is right at the candidate's own F is no slip to be carried to another. */
        quiet.f_source = MAS_F_AS_GIVEN;
        mas_figure given = mas_f_of_point(&quiet, point);
        other = mas_differs(working, from_curves(&quiet, point, curve, given), own);
    }
    *value = other ? own : *value;
    return other;
}

static mas_figure value_at(const mas_working *working, mas_sought point, mas_curve curve,
                           mas_figure f)
{
    mas_figure each = exact(0.0);
    mas_figure recruits = exact(0.0);
    bool one_stock = !working->dynamic && mas_is_one_stock(working);
    if (working->own && (curve == MAS_CURVE_YIELD || curve == MAS_CURVE_SPAWNERS) &&
        (one_stock || working->dynamic || mas_is_msy(point.kind))) {
        bool other = takes_own(working, point, per_recruit_of(curve), f, &each);
        if (takes_own(working, point, MAS_CURVE_RECRUITS, f, &recruits) || other) {
            shown(working, point, per_recruit_of(curve), each);
            return product(each, shown(working, point, MAS_CURVE_RECRUITS, recruits));
        }
    }
    if (working->own && curve == MAS_CURVE_RECRUITS && one_stock && mas_spawns_by_weight(working) &&
        takes_own(working, point, MAS_CURVE_SBPR, f, &each)) {
        mas_figure unfished = mas_curve_at(working, MAS_CURVE_SBPR, 0.0);
        mas_figure own = mas_recruits_at_spr(working, quotient(each, unfished));
        mas_working quiet = *working;
        quiet.worked = NULL;
        /* Its SBPR may be a misprint, and its recruits those of its curves. */
        if (!mas_agrees(working->audit, from_curves(&quiet, point, curve, f),
                        working->claim->got)) {
            shown(working, point, MAS_CURVE_SBPR, each);
            return own;
        }
    }
    mas_figure value = from_curves(working, point, curve, f);
    if (curve <= MAS_CURVE_SBPR && !mas_is_msy(point.kind) &&
        value.value == mas_exact_curve(working, curve, f.value).value) {
        mas_show_terms_by_age(working, curve, f.value);
    }
    return value;
}

mas_figure mas_wanted_at_point(const mas_working *working, mas_sought point, mas_curve curve)
{
    mas_claim *claim = working->claim;
    if (working->dynamic && curve == MAS_CURVE_RECRUITS) {
        mas_span years = mas_dynamic_years(working->model);
        claim->formula = "a dynamic point's recruits are the mean over `dynamic_years`";
        mas_show(working, "first year", years.first);
        mas_show(working, "last year", years.last);
        return mas_mean_recruits_of_window(working);
    }
    if (curve == MAS_CURVE_MEAN_F && !working->model->reference_points.mean_f_ages.given) {
        return mas_needs(working->audit, "a case with `reference_points.mean_f_ages`");
    }
    claim->formula =
        curve == MAS_CURVE_MEAN_F
            ? "mean F = F × the females' selectivity, averaged over `mean_f_ages` and "
              "the places where they live"
            : "a value at a point is its curve's at the candidate's own F, and a total "
              "is the value per recruit × recruits (MSY steps 2 to 8, eq. 21 to 26)";
    mas_figure f = mas_f_of_point(working, point);
    return f.lacks != 0 ? f : value_at(working, point, curve, f);
}

static mas_sought msy(void)
{
    return (mas_sought){mas_point_named("msy"), .item = ""};
}

static mas_figure spawners_at_msy(const mas_working *working)
{
    mas_working quiet = *working;
    quiet.worked = NULL;
    const mas_row *row = mas_point_row(working, "spawning_biomass_", msy());
    mas_figure f = mas_f_of_point(&quiet, msy());
    mas_figure spawners = f.lacks != 0 ? f : from_curves(&quiet, msy(), MAS_CURVE_SPAWNERS, f);
    if (row != NULL && working->own) {
        mas_figure own = mas_row_figure(working->audit, row);
        quiet.own = false;
        bool right = f.lacks == 0 &&
                     !mas_differs(working, from_curves(&quiet, msy(), MAS_CURVE_SPAWNERS, f), own);
        spawners = right ? from_curves(&quiet, msy(), MAS_CURVE_SPAWNERS, f) : own;
    }
    mas_show(working, "spawning_biomass_msy", spawners.value);
    return spawners;
}

mas_figure mas_wanted_relative_f(const mas_working *working)
{
#define RELATIVE "relative F = the year's F / f_msy, with "
#define BY_BIOMASS " and averaged over the fished places by their biomass"
    static const char *const formulas[][3] = {
        {RELATIVE "F summed over fleets and seasons" BY_BIOMASS,
         RELATIVE "F taken at the most fished age" BY_BIOMASS,
         RELATIVE "the females' F taken as a mean over `mean_f_ages`" BY_BIOMASS},
        {RELATIVE
         "F summed over fleets, seasons and areas, in the population where that is largest",
         RELATIVE "F taken at the most fished age of any population and area",
         RELATIVE "the females' F averaged over `mean_f_ages` and the places where they live"}};
    const mas_reference_settings *settings = &working->model->reference_points;
    mas_figure f = mas_year_f(working, working->claim->at.year);
    working->claim->formula = formulas[settings->f_pattern][settings->f_measure];
    mas_show(working, "the year's F", f.value);
    return quotient(f, mas_f_of_point(working, msy()));
}

mas_figure mas_wanted_relative_spawners(const mas_working *working)
{
    mas_figure spawners = mas_year_spawners(working, working->claim->at.year);
    working->claim->formula =
        "relative spawning biomass = the year's female spawning biomass / spawning_biomass_msy";
    mas_show(working, "the year's female spawning biomass", spawners.value);
    return quotient(spawners, spawners_at_msy(working));
}

static mas_figure spawners_at_overall_msy(const mas_working *working)
{
    mas_working whole = *working;
    whole.scope = MAS_WHOLE_SYSTEM;
    mas_figure f = mas_f_of_point(&whole, msy());
    whole.scope = working->scope;
    whole.worked = NULL;
    mas_figure spawners = f.lacks != 0 ? f : from_curves(&whole, msy(), MAS_CURVE_SPAWNERS, f);
    mas_show(working, "spawning biomass at the whole system's f_msy", spawners.value);
    return spawners;
}

mas_figure mas_wanted_overall_depletion(const mas_working *working)
{
    mas_working quiet = *working;
    quiet.worked = NULL;
    working->claim->formula =
        "depletion = the population's spawning biomass at the whole system's f_msy / that at F = 0";
    mas_figure spawners = spawners_at_overall_msy(working);
    mas_figure unfished = mas_curve_at(&quiet, MAS_CURVE_SPAWNERS, 0.0);
    mas_show(working, "spawning biomass at F = 0", unfished.value);
    return quotient(spawners, unfished);
}

/* The only population's MSY is the whole system's. Otherwise rounding may leave it open. */
mas_figure mas_wanted_overfished(const mas_working *working)
{
    working->claim->formula = "a population is overfished (1) if the whole system's f_msy leaves "
                              "it less than its own spawning_biomass_msy, and else not (0)";
    mas_figure left = spawners_at_overall_msy(working);
    mas_figure margin = difference(left, scaled(spawners_at_msy(working), 1.0 - 1e-9));
    double got = working->claim->got.value;
    if (margin.lacks != 0) {
        return margin;
    }
    if (fabs(margin.value) > margin.error) {
        return exact(margin.value < 0.0);
    }
    return exact(working->model->population_count > 1 && got == 1.0);
}
