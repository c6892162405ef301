/* Curves from the candidate's nearest values. Where its rows agree with the case, the curve is the
 * exact one, however few they are. */
#include <string.h>

#include "audit/points/points.h"

mas_figure mas_at_rounded_f(const mas_working *working, mas_curve_reader *reader, mas_curve curve,
                            mas_figure f)
{
    mas_figure figure = reader(working, curve, f.value);
    mas_working quiet = *working;
    double change = 0.0;
    quiet.worked = NULL;
    for (int side = -1; side <= 1 && f.error > 0.0; side += 2) {
        mas_figure moved = reader(&quiet, curve, fmax(0.0, f.value + side * f.error));
        change = fmax(change, fabs(moved.value - figure.value));
    }
    figure.error += change;
    return figure;
}

static bool node_differs(const mas_working *working, const mas_node *node)
{
    return mas_differs(working, mas_at_rounded_f(working, mas_exact_curve, node->curve, node->f),
                       mas_row_figure(working->audit, node->row));
}

/* The candidate's value over the exact one; NaN where that is 0. */
static mas_figure ratio_at(const mas_working *working, const mas_node *node)
{
    mas_figure right = mas_exact_curve(working, node->curve, node->f.value);
    return right.value > 0.0 ? quotient(mas_row_figure(working->audit, node->row), right)
                             : exact(NAN);
}

static double chord(const mas_working *working, const mas_node *from)
{
    return (ratio_at(working, from + 1).value - ratio_at(working, from).value) /
           (from[1].f.value - from->f.value);
}

/* The ratio between two rows, on the parabolas through them and the next row on each side. Its
 * error is the whole of what the further parabola adds to a straight line, and twice that if there
 * is only one. */
static mas_figure ratio_between(const mas_working *working, const mas_node *low, bool has_lower,
                                bool has_higher, double f)
{
    double span = (f - low->f.value) * (f - low[1].f.value);
    double bends = 0.0;
    double largest = 0.0;
    int count = 0;
    for (const mas_node *first = low - has_lower; first < low + has_higher; first++) {
        double bend = span * (chord(working, first + 1) - chord(working, first)) /
                      (first[2].f.value - first->f.value);
        if (isfinite(bend)) {
            bends += bend;
            largest = fmax(largest, fabs(bend));
            count++;
        }
    }
    mas_figure start = ratio_at(working, low);
    double rounding = start.error + ratio_at(working, low + 1).error;
    return count == 0
               ? exact(NAN)
               : (mas_figure){.value = start.value + chord(working, low) * (f - low->f.value) +
                                       bends / count,
                              .error = 2.0 * largest / count + rounding};
}

/* Sets `value` from the curve's own rows, if those about that F are wrong. */
static bool from_wrong_rows(const mas_working *working, mas_curve curve, double f,
                            mas_figure *value)
{
    const double most_doubt = 0.05;
    size_t count = 0;
    const mas_node *nodes = mas_nodes_of(working, curve, &count);
    size_t above = 0;
    for (size_t high = count; above < high;) {
        size_t middle = (above + high) / 2;
        bool below = nodes[middle].f.value < f * (1.0 - 1e-9);
        above = below ? middle + 1 : above;
        high = below ? high : middle;
    }
    bool at_row = above < count && nodes[above].f.value <= f * (1.0 + 1e-9);
    /* Wrong recruits, like a constant 250000, come within their rounding of the right ones at some
     * F, and the totals there still follow from them. */
    bool wrong_elsewhere = at_row && curve == MAS_CURVE_RECRUITS && count > 2 &&
                           node_differs(working, &nodes[count / 2]) &&
                           node_differs(working, &nodes[count - 1]);
    if (!wrong_elsewhere && !(above < count && node_differs(working, &nodes[above])) &&
        !(!at_row && above > 0 && node_differs(working, &nodes[above - 1]))) {
        return false;
    }
    if (at_row) {
        *value = mas_row_figure(working->audit, nodes[above].row);
        return true;
    }
    mas_figure ratio =
        above == 0 || above == count
            ? exact(NAN)
            : ratio_between(working, &nodes[above - 1], above > 1, above + 1 < count, f);
    *value = ratio.error <= most_doubt * ratio.value
                 ? product(ratio, mas_exact_curve(working, curve, f))
                 : mas_needs_right_curves(working);
    return true;
}

/* The case's populations that the scope has any of. */
static bool has_population(const mas_working *working, size_t population)
{
    return working->scope.population == MAS_NOWHERE || working->scope.population == population;
}

bool mas_spawns_by_weight(const mas_working *working)
{
    for (size_t population = 0; population < working->model->population_count; population++) {
        if (has_population(working, population) &&
            working->model->populations[population].recruitment.spawning_output ==
                MAS_OUTPUT_EGGS) {
            return false;
        }
    }
    return true;
}

/* The scope's only source of recruits, by [season][place]; MAS_NOWHERE if it has none or several,
 * or if its weights depend on density. */
static size_t only_source(const mas_working *working)
{
    const mas_case *model = working->model;
    const mas_stock *stock = mas_stock_of(working);
    size_t places = model->population_count * model->area_count;
    size_t count = 0;
    size_t only = MAS_NOWHERE;
    if (stock == NULL || working->scope.area != MAS_NOWHERE) {
        return only;
    }
    for (size_t source = 0; source < model->season_count * places; source++) {
        size_t population = source % places / model->area_count;
        if (has_population(working, population) && stock->unfished_production[source] > 0.0) {
            const mas_population *fish = &model->populations[population];
            only = source;
            count += 1 + (mas_in_use(&fish->weight.density_dependence) ||
                          (model->area_count > 1 && !mas_pools_spawners(fish)));
        }
    }
    return count == 1 ? only : MAS_NOWHERE;
}

bool mas_is_one_stock(const mas_working *working)
{
    return only_source(working) != MAS_NOWHERE;
}

/* Solves R = curve(R × output per recruit) by halving: recruits per spawner fall as R grows. */
static double renewing_recruits(const mas_working *working, size_t source, double output)
{
    const mas_stock *stock = mas_stock_of(working);
    const mas_area_work *room = mas_area_work_of(working);
    size_t places = stock->equilibrium->steps->places;
    size_t place = source % places;
    if (room == NULL) {
        return NAN;
    }
    double least = 1e-14 * stock->unfished_production[source];
    double low = least;
    memset(room->output, 0, places * sizeof *room->output);
    for (double high = 1e28 * least; high > low * (1.0 + 1e-13);) {
        double middle = low * sqrt(high / low);
        room->output[place] = middle * output;
        mas_step_produce(&stock->equilibrium->steps[source / places],
                         place / working->model->area_count, room->output,
                         &stock->equilibrium->unfished_output[source - place], room->produced);
        *(room->produced[place] > middle ? &low : &high) = middle;
    }
    return low == least ? 0.0 : low;
}

/* A curve with a steepness sees only SPR. One with alpha and beta sees the output itself. */
mas_figure mas_recruits_at_spr(const mas_working *working, mas_figure spr)
{
    size_t source = only_source(working);
    size_t population = source / working->model->area_count % working->model->population_count;
    mas_figure output = product(spr, working->model->populations[population].recruitment.r0.given
                                         ? mas_exact_curve(working, MAS_CURVE_OUTPUT, 0.0)
                                         : mas_curve_at(working, MAS_CURVE_OUTPUT, 0.0));
    mas_figure recruits = output;
    if (output.lacks == 0) {
        recruits.value = renewing_recruits(working, source, output.value);
        recruits.error = 0.0;
        for (int side = -1; side <= 1; side += 2) {
            double moved = renewing_recruits(working, source, output.value + side * output.error);
            recruits.error = fmax(recruits.error, fabs(moved - recruits.value));
        }
    }
    return recruits;
}

/* SBPR and SPR show each other, unless spawning output is eggs. */
static mas_figure derived_per_recruit(const mas_working *working, mas_curve curve, double f)
{
    mas_figure other = exact(0.0);
    if (curve == MAS_CURVE_YPR ||
        !from_wrong_rows(working, curve == MAS_CURVE_SPR ? MAS_CURVE_SBPR : MAS_CURVE_SPR, f,
                         &other)) {
        return mas_exact_curve(working, curve, f);
    }
    if (!mas_spawns_by_weight(working)) {
        return mas_needs_right_curves(working);
    }
    mas_figure unfished = mas_exact_curve(working, MAS_CURVE_SBPR, 0.0);
    from_wrong_rows(working, MAS_CURVE_SBPR, 0.0, &unfished);
    return curve == MAS_CURVE_SPR ? quotient(other, unfished) : product(other, unfished);
}

static bool is_other(const mas_working *working, mas_curve curve, double f, mas_figure own)
{
    return own.lacks != 0 || own.value != mas_exact_curve(working, curve, f).value;
}

/* MSY eq. 4 and 13: a total is recruits times the value per recruit. */
static mas_figure derived_equilibrium(const mas_working *working, mas_curve curve, double f)
{
    mas_working quiet = *working;
    quiet.worked = NULL;
    mas_curve each = curve == MAS_CURVE_SPAWNERS   ? MAS_CURVE_SBPR
                     : curve == MAS_CURVE_RECRUITS ? MAS_CURVE_SPR
                                                   : MAS_CURVE_YPR;
    mas_figure right = mas_exact_curve(working, curve, f);
    mas_figure per_recruit = mas_curve_at(&quiet, each, f);
    mas_figure recruits =
        curve == MAS_CURVE_RECRUITS ? right : mas_curve_at(&quiet, MAS_CURVE_RECRUITS, f);
    bool other = is_other(working, each, f, per_recruit) ||
                 is_other(working, MAS_CURVE_RECRUITS, f, recruits);
    if (right.lacks != 0 || !other) {
        mas_show(working, mas_curve_names[each], per_recruit.value);
        mas_show_terms_by_age(working, curve, f);
        return right;
    }
    if (!mas_is_one_stock(working) ||
        (curve == MAS_CURVE_YIELD_CLOSED && working->model->area_count > 1)) {
        return mas_needs_right_curves(working);
    }
    mas_show(working, mas_curve_names[each], per_recruit.value);
    if (curve == MAS_CURVE_RECRUITS) {
        return mas_recruits_at_spr(&quiet, per_recruit);
    }
    mas_show(working, mas_curve_names[MAS_CURVE_RECRUITS], recruits.value);
    return product(per_recruit, recruits);
}

/* The curves that the candidate gives have the usual biology. */
static bool has_other_biology(const mas_working *working)
{
    return working->dynamic && working->work->run != NULL &&
           working->work->run->steps->varying != 0;
}

mas_figure mas_derived_curve(const mas_working *working, mas_curve curve, double f)
{
    return !working->own            ? mas_exact_curve(working, curve, f)
           : curve <= MAS_CURVE_SPR ? derived_per_recruit(working, curve, f)
                                    : derived_equilibrium(working, curve, f);
}

mas_figure mas_curve_at(const mas_working *working, mas_curve curve, double f)
{
    mas_figure value = exact(0.0);
    if (curve == MAS_CURVE_OUTPUT && working->own && mas_spawns_by_weight(working)) {
        curve = MAS_CURVE_SBPR;
    }
    if (!working->own || curve > MAS_CURVES) {
        return mas_exact_curve(working, curve, f);
    }
    if (has_other_biology(working)) {
        return mas_curves_are_wrong(working) ? mas_needs_right_curves(working)
                                             : mas_exact_curve(working, curve, f);
    }
    if (!from_wrong_rows(working, curve, f, &value)) {
        return mas_derived_curve(working, curve, f);
    }
    mas_show(working, "the candidate's own curve there", value.value);
    return value;
}

/* One wrong value is a misprint, from which nothing else follows. */
bool mas_curves_are_wrong(const mas_working *working)
{
    const mas_own_curves *own = mas_own_curves_of(working->audit);
    mas_points_work *work = working->work;
    mas_working usual = *working;
    usual.dynamic = false;
    if (working->own && work->differing_stamp != mas_stamp(&usual)) {
        work->differing_stamp = mas_stamp(&usual);
        work->differing = 0;
        for (size_t i = 0; i < own->count && work->differing < 2; i++) {
            mas_claim claim = mas_claim_of(working->audit, own->nodes[i].row);
            usual.scope = mas_scope_of(working->audit, &claim);
            work->differing += claim.placed && node_differs(&usual, &own->nodes[i]);
        }
    }
    return working->own && work->differing >= 2;
}
