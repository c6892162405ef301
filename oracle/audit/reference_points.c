/* Rows of reference points. Each is held against the case first. One that fails there is held
 * against the candidate's own nearest values, so that what only follows from a slip passes. */
#include <string.h>

#include "audit/points/points.h"
#include "audit/reference_points.h"
#include "masref/text.h"

static const char *item_of(const mas_working *working)
{
    return mas_table_text(working->audit->table, working->claim->row->index[MAS_ITEM]);
}

static mas_figure on_curve(const mas_working *working, mas_curve curve)
{
    const char *item = item_of(working);
    mas_figure f = exact(0.0);
    if (!mas_read_f(&item, &f) || *item != '\0') {
        return lacking(MAS_LACKS_PLACE);
    }
    mas_show(working, "F", f.value);
    if (curve > MAS_CURVE_SPR) {
        working->claim->formula =
            "at equilibrium, recruits are those that their own spawners "
            "produce, and a total is the sum over their ages (MSY steps 2 to 8)";
        return mas_at_rounded_f(working, mas_derived_curve, curve, f);
    }
#define PER_RECRUIT(yield)                                                                          \
    "per recruit, N(a + 1) = N(a) × exp(−Z), and the plus group is divided by 1 − exp(−Z); " \
    "YPR = Σ N × F × " yield " × (1 − exp(−Z))/Z × weight, SBPR = Σ females at spawning × " \
    "maturity × weight, and SPR is spawning output over that at F = 0 (SDD eq. 74, 77, 79)"
    working->claim->formula = mas_has_discards(working->model)
                                  ? PER_RECRUIT("selectivity × retention")
                                  : PER_RECRUIT("selectivity");
    mas_show_terms_by_age(working, curve, f.value);
    return mas_at_rounded_f(working, mas_exact_curve, curve, f);
}

static mas_figure needs_years(const mas_working *working)
{
    return mas_needs(working->audit, "a case with `years` and `recruitment`");
}

/* The curve that is read at a point. F and the status have none. */
static mas_curve curve_of(mas_aspect aspect)
{
    switch (aspect) {
    case MAS_ASPECT_MEAN_F:
        return MAS_CURVE_MEAN_F;
    case MAS_ASPECT_YPR:
        return MAS_CURVE_YPR;
    case MAS_ASPECT_SBPR:
        return MAS_CURVE_SBPR;
    case MAS_ASPECT_YIELD:
        return MAS_CURVE_YIELD;
    case MAS_ASPECT_SPAWNERS:
        return MAS_CURVE_SPAWNERS;
    case MAS_ASPECT_RECRUITS:
        return MAS_CURVE_RECRUITS;
    case MAS_ASPECT_OTHER:
    case MAS_ASPECT_F:
    case MAS_ASPECT_CODE:
        break;
    }
    return MAS_CURVES;
}

static mas_figure of_point(mas_working working, const mas_point_kind *kind, mas_aspect aspect)
{
    mas_curve curve = curve_of(aspect);
    mas_sought point = {kind, .item = item_of(&working)};
    working.dynamic = strcmp(kind->name, "dynamic") == 0;
    if (working.audit->options.model == NULL) {
        return mas_total_without_case(&working, point, curve);
    }
    if (kind->aim == MAS_AIM_PERCENTAGE ? !mas_parse_number(point.item, &point.percentage, NULL) ||
                                              !(point.percentage > 0.0 && point.percentage <= 100.0)
                                        : *point.item != '\0') {
        return lacking(MAS_LACKS_PLACE);
    }
    if ((working.dynamic || kind->aim == MAS_AIM_REPLACEMENT) && working.work->run == NULL) {
        return needs_years(&working);
    }
    if (curve != MAS_CURVES) {
        return mas_wanted_at_point(&working, point, curve);
    }
    return aspect == MAS_ASPECT_F ? mas_wanted_f(&working, point)
                                  : mas_wanted_status(&working, point);
}

/* The rows that are of no curve and no point. */
static mas_figure of_other_row(const mas_working *working, const char *name)
{
    static const struct {
        const char *name;
        mas_figure (*wanted)(const mas_working *working);
        unsigned axes; /* that it must name */
    } rows[] = {{"relative_f", mas_wanted_relative_f, MAS_BY_YEAR},
                {"relative_spawning_biomass", mas_wanted_relative_spawners, MAS_BY_YEAR},
                {"depletion_at_overall_msy", mas_wanted_overall_depletion, MAS_BY_POPULATION},
                {"overfished_at_overall_msy", mas_wanted_overfished, MAS_BY_POPULATION},
                {"optimal_f", mas_wanted_optimal_f, MAS_BY_AREA},
                {"optimal_yield", mas_wanted_optimal_yield, 0},
                {"optimal_depletion", mas_wanted_optimal_depletion, MAS_BY_POPULATION},
                {"optimal_status", mas_wanted_optimal_status, 0}};
    if (!mas_has_recruitment(working->model)) {
        return mas_exact_curve(working, MAS_CURVE_RECRUITS, 0.0);
    }
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (strcmp(name, rows[i].name) != 0) {
            continue;
        }
        if (*item_of(working) != '\0' ||
            (rows[i].axes & working->audit->long_axes & ~working->claim->named)) {
            return lacking(MAS_LACKS_PLACE);
        }
        return rows[i].axes == MAS_BY_YEAR && working->work->run == NULL ? needs_years(working)
                                                                         : rows[i].wanted(working);
    }
    return mas_wanted_surface(working, item_of(working));
}

static mas_figure work_out(const mas_working *working)
{
    const mas_quantity *about = working->claim->source->about;
    const mas_point_kind *kind = about->point != NULL ? mas_point_named(about->point) : NULL;
    bool has_case = working->audit->options.model != NULL;
    if (has_case && working->model->fleet_count == 0) {
        return mas_needs(working->audit, "a case with a fleet");
    }
    if (has_case && !working->work->runs) {
        return mas_needs_equilibrium(working);
    }
    if (kind != NULL) {
        return of_point(*working, kind, about->aspect);
    }
    mas_curve curve = mas_curve_named(about->name);
    return !has_case            ? lacking(MAS_LACKS_CASE)
           : curve < MAS_CURVES ? on_curve(working, curve)
                                : of_other_row(working, about->name);
}

/* If no way bears the row out, the candidate's own values and its own F say what it should be.
 * What is supposed must put a failed row right by itself: it makes right values look wrong, and
 * reading between those would let it fit by chance. */
static mas_figure best_working(mas_working working, mas_finding *worked)
{
    mas_figure nearest = exact(0.0);
    mas_working chosen = working;
    bool found = false;
    const mas_auditor *audit = working.audit;
    bool on_trial = audit->hypothesis.cause_count + audit->hypothesis.view_count > 0 &&
                    audit->judged[working.claim->row - audit->table->rows].state == MAS_ROW_FAILED;
    mas_f_source last = on_trial ? MAS_F_AS_GIVEN : MAS_F_ON_FINE_GRID;
    for (mas_f_source source = MAS_F_AS_GIVEN; source <= last && !found; source++) {
        for (int own = 0; own <= 1 && !found; own++) {
            working.f_source = source;
            working.own_biology = own;
            working.own = own && !on_trial;
            mas_figure want = work_out(&working);
            found = want.lacks == 0 && mas_agrees(working.audit, want, working.claim->got);
            if (found || source == MAS_F_AS_GIVEN) {
                nearest = want;
                chosen = working;
            }
        }
    }
    chosen.worked = worked;
    return worked != NULL ? work_out(&chosen) : nearest;
}

/* A code, or an F that may be a grid's, is met by many a wrong model. */
static bool is_coarse(const mas_auditor *audit, const mas_row *row)
{
    const mas_quantity *about = audit->sources[row->quantity].about;
    return about != NULL && (about->aspect == MAS_ASPECT_F || about->aspect == MAS_ASPECT_CODE);
}

/* By quantity of the reference points, its first failed row, unless it is coarse. */
static const mas_row **list_fine_failures(mas_auditor *audit)
{
    const mas_row **first =
        mas_pool_take(&audit->pool, mas_table_label_count(audit->table), sizeof(const mas_row *));
    for (size_t i = audit->table->count; i-- > 0 && first != NULL;) {
        const mas_row *row = &audit->table->rows[i];
        if (audit->judged[i].state == MAS_ROW_FAILED &&
            audit->judged[i].check == MAS_CHECK_REFERENCE_POINTS && !is_coarse(audit, row)) {
            first[row->quantity] = row;
        }
    }
    return first;
}

/* So a cause is tried on such rows only if it puts some other point or curve right. */
static bool is_borne_out(mas_auditor *audit)
{
    mas_points_work *work = audit->plain.curves;
    if (work->fine_failures == NULL) {
        work->fine_failures = list_fine_failures(audit);
    }
    if (work->fine_failures != NULL && work->tried_generation != audit->generation) {
        work->tried_generation = audit->generation;
        work->borne_out = false;
        for (size_t i = 0; i < mas_table_label_count(audit->table) && !work->borne_out; i++) {
            if (work->fine_failures[i] != NULL) {
                mas_claim claim = mas_claim_of(audit, work->fine_failures[i]);
                mas_figure want = mas_wanted(audit, &claim);
                work->borne_out = want.lacks == 0 && mas_agrees(audit, want, claim.got);
            }
        }
    }
    return work->borne_out;
}

mas_figure mas_wanted_reference_point(mas_auditor *audit, mas_claim *claim)
{
    mas_working working;
    if (!claim->placed || mas_is_standard_error(audit->table, claim->row)) {
        return lacking(claim->placed ? MAS_LACKS_EQUATION : MAS_LACKS_PLACE);
    }
    if (!mas_start_working(audit, claim, &working)) {
        return lacking(MAS_LACKS_EQUATION);
    }
    const mas_judgement *judged = &audit->judged[claim->row - audit->table->rows];
    if (judged->state == MAS_ROW_FAILED && audit->hypothesis.cause_count > 0 &&
        is_coarse(audit, claim->row) && audit->worked == NULL && !is_borne_out(audit)) {
        return (mas_figure){.value = judged->want, .error = judged->error};
    }
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure want = best_working(working, worked);
    audit->worked = worked;
    return want;
}

mas_figure mas_surface_value(mas_auditor *audit, const mas_claim *claim, const char *item)
{
    mas_claim copy = *claim;
    mas_working working;
    return audit->options.model != NULL && claim->placed && mas_has_recruitment(mas_model(audit)) &&
                   mas_start_working(audit, &copy, &working)
               ? mas_wanted_surface(&working, item)
               : lacking(MAS_LACKS_CASE);
}
