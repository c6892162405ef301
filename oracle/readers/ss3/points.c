/* The reference points of DERIVED_QUANTITIES, and whether MSY is the largest yield. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <stdlib.h>
#include <string.h>

#include "readers/ss3/benchmark.h"

/* What is printed of a point. The first three can each say where it is. */
typedef enum {
    SPR,
    ANNUAL_F,
    SPAWNERS,
    DEAD,
    KEPT,
    RECRUITS,
    PRINTED,
    LANDED = PRINTED, /* the dead catch without the bycatch */
    ASPECTS
} point_aspect;

typedef struct {
    const char *labels[PRINTED];
    int loop; /* its row of the profile; 0 if it has none */
    const char *summary[PRINTED];
} point_kind;

static const point_kind kinds[] = {
    {{"SPR_MSY", "annF_MSY|Fstd_MSY", "SSB_MSY", "Dead_Catch_MSY|TotYield_MSY",
      "Ret_Catch_MSY|RetYield_MSY", "Recr_MSY_bmarkbio"},
     MAS_SS3_MSY_LOOP,
     {NULL, "f_msy", "spawning_biomass_msy", "msy"}},
    {{"SPR_Btgt", "annF_Btgt|Fstd_Btgt", "SSB_Btgt", "Dead_Catch_Btgt|TotYield_Btgt"},
     MAS_SS3_BIOMASS_LOOP,
     {NULL, "f_depletion", "spawning_biomass_depletion", "yield_depletion"}},
    {{NULL, "annF_SPR|Fstd_SPR|Fstd_SPRtgt", "SSB_SPR|SSB_SPRtgt",
      "Dead_Catch_SPR|TotYield_SPRtgt"},
     MAS_SS3_SPR_LOOP,
     {NULL, "f_spr", "spawning_biomass_spr", "yield_spr"}},
    {{"SPR_F01", "annF_F01|Fstd_F01", "SSB_F01", "Dead_Catch_F01|TotYield_F01"},
     0,
     {NULL, "f_0_1", "spawning_biomass_0_1", "yield_0_1"}}};
enum {
    KINDS = sizeof kinds / sizeof *kinds
};

typedef struct {
    mas_figure of[ASPECTS];
} point_values;

static point_values values_at(mas_ss3_benchmark *benchmark, mas_figure multiple)
{
    const mas_ss3 *ss3 = benchmark->conditions.work->ss3;
    mas_ss3_per_recruit each = mas_ss3_at_multiple(benchmark, multiple, true);
    mas_figure recruits = mas_ss3_equilibrium_recruits(benchmark, each.spawners);
    mas_figure landed = exact(0.0);
    for (size_t fleet = 0; fleet < ss3->fleet_count; fleet++) {
        landed = ss3->fleets[fleet].type > 1 ? landed : sum(landed, each.fleet_dead[fleet]);
    }
    return (point_values){{quotient(each.spawners, benchmark->unfished), each.annual_f,
                           product(recruits, each.spawners), product(recruits, each.dead),
                           product(recruits, each.kept), recruits, product(recruits, landed)}};
}

/* An aspect is to reach a value; or with NaN for that, to stop rising. */
typedef struct {
    mas_ss3_benchmark *benchmark;
    point_aspect aspect;
    double value;
} point_search;

static double slope_at(const point_search *search, double multiple)
{
    double step = 1e-4 * multiple;
    return (values_at(search->benchmark, exact(multiple + step)).of[search->aspect].value -
            values_at(search->benchmark, exact(multiple - step)).of[search->aspect].value) /
           (2.0 * step);
}

static double excess_at(double multiple, void *context)
{
    const point_search *search = context;
    return isnan(search->value)
               ? slope_at(search, multiple)
               : values_at(search->benchmark, exact(multiple)).of[search->aspect].value -
                     search->value;
}

/* The first Fmult above `low` at which the search ends; NaN if there is none. */
static double solve(point_search *search, double low)
{
    const double growth = 1.5;
    const double most = 100.0;
    const int most_iterations = 60;
    double first = excess_at(low, search);
    double high = low;
    double last = first;
    while (first * last > 0.0 && high < most) {
        low = high;
        high *= growth;
        last = excess_at(high, search);
    }
    if (!(first * last < 0.0 && isfinite(first * last))) {
        return NAN;
    }
    gsl_function function = {excess_at, search};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (solver == NULL) {
        search->benchmark->conditions.work->pool->failed = true;
        return NAN;
    }
    int status = gsl_root_fsolver_set(solver, &function, low, high);
    for (int i = 0; i < most_iterations && status == GSL_SUCCESS && high - low > 1e-8 * high; i++) {
        status = gsl_root_fsolver_iterate(solver);
        low = gsl_root_fsolver_x_lower(solver);
        high = gsl_root_fsolver_x_upper(solver);
    }
    double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}

static mas_figure printed(mas_ss3_work *work, const point_kind *kind, point_aspect aspect)
{
    return kind->labels[aspect] == NULL ? exact(NAN) : mas_ss3_derived(work, kind->labels[aspect]);
}

/* A point's Fmult is the profile's, or else that at which one of its numbers holds. That one is
 * then `taken`, and is not checked. */
static mas_figure locate(mas_ss3_benchmark *benchmark, const point_kind *kind, point_aspect *taken)
{
    mas_ss3_work *work = benchmark->conditions.work;
    mas_ss3_go_to(work, benchmark->profile.header,
                  kind->loop == 0 ? NULL : mas_ss3_profile_row(benchmark, kind->loop));
    *taken = ASPECTS;
    if (work->line != NULL) {
        return mas_ss3_input(work, "Fmult");
    }
    for (point_aspect aspect = kind->loop == 0 ? ANNUAL_F : SPR;
         aspect <= (kind->loop == 0 ? ANNUAL_F : SPAWNERS); aspect++) {
        mas_figure value = printed(work, kind, aspect);
        point_search search = {benchmark, aspect, value.value};
        double multiple = isnan(value.value) ? NAN : solve(&search, 1e-3);
        if (!isnan(multiple)) {
            double error = value.error + values_at(benchmark, exact(multiple)).of[aspect].error;
            *taken = aspect;
            return (mas_figure){multiple, .error = error / fabs(slope_at(&search, multiple))};
        }
    }
    return exact(NAN);
}

static mas_ss3_held *hold(mas_ss3_benchmark *benchmark, const char *labels, mas_figure want,
                          const char *formula)
{
    mas_ss3_work *work = benchmark->conditions.work;
    size_t input_count = work->input_count;
    mas_ss3_go_to(work, NULL, mas_ss3_line_starting(work->derived, labels));
    work->input_count = input_count;
    work->doubt = work->doubt != NULL ? work->doubt : benchmark->doubt;
    mas_ss3_held *held = mas_ss3_hold(work, MAS_SS3_POINT, NULL, want, formula);
    held->needs = mas_ss3_equilibrium_needs(work->ss3);
    work->doubt = NULL;
    return held;
}

static void summarize(mas_ss3_benchmark *benchmark, const point_kind *kind,
                      const point_values *values, bool misprinted)
{
    mas_ss3_work *work = benchmark->conditions.work;
    double share =
        kind->loop == MAS_SS3_SPR_LOOP ? values->of[SPR].value
        : kind->loop == MAS_SS3_BIOMASS_LOOP
            ? printed(work, kind, SPAWNERS).value / mas_ss3_derived(work, "SSB_unfished").value
            : 0.0;
    const char *item = share > 0.0 ? mas_ss3_words(work, "%.3g", 100.0 * share) : NULL;
    for (point_aspect aspect = ANNUAL_F; aspect <= DEAD && !isnan(share); aspect++) {
        double value = printed(work, kind, aspect).value;
        if (isfinite(value) && !(misprinted && aspect == SPAWNERS)) {
            mas_program_row(work->summary, kind->summary[aspect], 0, (mas_cell){0}, item, value,
                            mas_ss3_line_starting(work->derived, kind->labels[aspect])->number);
        }
    }
}

/* Gives its Fmult. */
static double hold_point(mas_ss3_benchmark *benchmark, const point_kind *kind)
{
    mas_ss3_work *work = benchmark->conditions.work;
    point_aspect taken = ASPECTS;
    if (!(printed(work, kind, SPAWNERS).value > 0.0 || printed(work, kind, DEAD).value > 0.0)) {
        return NAN;
    }
    mas_figure multiple = locate(benchmark, kind, &taken);
    point_values values = values_at(benchmark, multiple);
    if (isnan(values.of[RECRUITS].value) && kind->loop != 0) {
        /* The curve or the equilibrium is not known, and the other may be. */
        mas_ss3_per_recruit each = mas_ss3_at_multiple(benchmark, multiple, true);
        mas_figure spawners = product(printed(work, kind, SPR), benchmark->unfished);
        mas_figure recruits = quotient(printed(work, kind, SPAWNERS), each.spawners);
        values.of[SPAWNERS] = product(spawners, mas_ss3_equilibrium_recruits(benchmark, spawners));
        values.of[DEAD] = product(recruits, each.dead);
        values.of[KEPT] = product(recruits, each.kept);
    }
    /* SS3 leaves a trace of a stock that has collapsed, and that follows no rule. */
    bool collapsed = values.of[SPAWNERS].value < 1e-4 * benchmark->s0.value;
    for (point_aspect aspect = SPAWNERS; aspect < PRINTED && collapsed; aspect++) {
        values.of[aspect] = exact(NAN);
    }
    mas_figure ratio = quotient(values.of[SPAWNERS], mas_ss3_derived(work, "SSB_unfished"));
    for (point_aspect aspect = 0; aspect < PRINTED; aspect++) {
        if (kind->labels[aspect] == NULL || aspect == taken) {
            continue;
        }
        work->input_count = 0;
        mas_ss3_shown(work, "Fmult", multiple);
        mas_ss3_shown(work, "SPR", values.of[SPR]);
        mas_ss3_shown(work, "recruits", values.of[RECRUITS]);
        work->doubt = aspect == ANNUAL_F || taken == ANNUAL_F ? work->measure.doubt : NULL;
        mas_ss3_held *held =
            hold(benchmark, kind->labels[aspect], values.of[aspect],
                 "the equilibrium at the point's F, with the benchmark's biology and selectivity");
        if (kind->loop == 0 && (aspect == SPAWNERS || aspect == SPR)) {
            held->fault = MAS_SS3_F01_RATIOS;
            held->faulty = aspect == SPAWNERS ? ratio : quotient(ratio, values.of[RECRUITS]);
        }
    }
    summarize(benchmark, kind, &values,
              kind->loop == 0 &&
                  !mas_ss3_agree(values.of[SPAWNERS], printed(work, kind, SPAWNERS)));
    return multiple.value;
}

static void hold_unfished(mas_ss3_benchmark *benchmark)
{
    mas_ss3_work *work = benchmark->conditions.work;
    const char *formula = "the equilibrium of Recr_unfished, with the benchmark's biology and no F";
    mas_ss3_per_recruit each = mas_ss3_at_multiple(benchmark, exact(0.0), false);
    mas_figure recruits = mas_ss3_derived(work, "Recr_unfished");
    mas_figure spawners = mas_ss3_derived(work, "SSB_unfished");
    if (isnan(recruits.value) || !(recruits.value > 0.0 || spawners.value > 0.0)) {
        return;
    }
    const char *doubt = benchmark->doubt;
    benchmark->doubt = benchmark->unfished_doubt;
    work->input_count = 0;
    hold(benchmark, "Recr_unfished", mas_ss3_rounded(work->ss3->recruitment.r0),
         "the unfished recruits are R0");
    hold(benchmark, "SSB_unfished", product(recruits, each.spawners), formula);
    hold(benchmark, "Totbio_unfished", product(recruits, each.biomass), formula);
    hold(benchmark, "SmryBio_unfished", product(recruits, each.summary_biomass), formula);
    hold(benchmark, "B_MSY/SSB_unfished",
         quotient(mas_ss3_derived(work, "SSB_MSY"), mas_ss3_derived(work, "SSB_unfished")),
         "SSB_MSY over SSB_unfished");
    /* All else rests on these two. If they are wrong, no doubt about F explains what follows. */
    if (isnan(each.spawners.value) || mas_ss3_agree(product(recruits, each.spawners), spawners)) {
        benchmark->doubt = doubt;
    }
}

static void flag_maximum(mas_ss3_work *work, const point_values *stated, const point_values *best,
                         double multiple, double best_multiple)
{
    const mas_ss3_line *line = mas_ss3_line_starting(work->derived, "SSB_MSY");
    double spawners = stated->of[SPAWNERS].value / best->of[SPAWNERS].value - 1.0;
    double f = fabs(multiple / best_multiple - 1.0);
    mas_finding *finding = mas_flag(
        work->ss3->reading, MAS_CHECK_REFERENCE_POINTS, "ss3_msy_not_maximum",
        "MSY is not the largest yield: Fmult %.6g yields %.6g, and %.5g yields %.6g, where the "
        "spawning output is %.5g and not %.6g; so F at MSY is off by %.1f%%, and its spawning "
        "output by %.1f%%",
        multiple, stated->of[DEAD].value, best_multiple, best->of[DEAD].value,
        best->of[SPAWNERS].value, mas_ss3_peek(line, 1), 100.0 * f, 100.0 * fabs(spawners));
    if (finding != NULL) {
        finding->place = (mas_place){"reference_point",
                                     .index[MAS_ITEM] = "SSB_MSY",
                                     .line = line->number,
                                     .want = best->of[SPAWNERS].value,
                                     .got = mas_ss3_peek(line, 1),
                                     .error = fabs(spawners)};
        finding->explanation =
            "The search for MSY stopped short. On a flat yield curve that costs "
            "little yield, but it moves F and the spawning output at MSY. The effect is on those "
            "two, and on ratios to them: the years' own values do not change.";
        finding->effect = (mas_effect){true, fabs(spawners), f, fmax(fabs(spawners), f)};
    }
}

/* SS3 may seek the most dead catch, with or without bycatch, or the most that is kept. A point
 * within 1% of any of those in F is no finding, nor is one that loses no printed digit. */
static void check_maximum(mas_ss3_benchmark *benchmark, double multiple, const char *basis)
{
    static const point_aspect yields[] = {KEPT, LANDED, DEAD};
    mas_ss3_work *work = benchmark->conditions.work;
    point_values stated = values_at(benchmark, exact(multiple));
    point_values best = stated;
    double best_multiple = NAN;
    if (!mas_ss3_agree(stated.of[DEAD], printed(work, &kinds[0], DEAD))) {
        return;
    }
    for (size_t i = 0; i < sizeof yields / sizeof *yields; i++) {
        point_search search = {benchmark, yields[i], NAN};
        best_multiple = solve(&search, multiple / 8.0);
        if (isnan(best_multiple) && slope_at(&search, multiple) > 0.0) {
            best_multiple = fmax(benchmark->largest, multiple);
        }
        best = values_at(benchmark, exact(best_multiple));
        if (!(fabs(multiple / best_multiple - 1.0) > 0.01 &&
              best.of[yields[i]].value > (1.0 + 1e-5) * stated.of[yields[i]].value)) {
            return;
        }
    }
    if (mas_ss3_is(basis, "calculate_FMSY|find_Fmsy_to_maximize_dead_catch")) {
        flag_maximum(work, &stated, &best, multiple, best_multiple);
    } else if (*basis == '\0') {
        mas_leave_out(
            work->ss3->reading,
            "the basis of MSY, from Kobe_Plot. Its MSY is not the largest yield, which is "
            "%.6g at a spawning output of %.6g, and masref cannot tell whether it is a "
            "proxy or a search that stopped short",
            best.of[DEAD].value, best.of[SPAWNERS].value);
    } else {
        mas_note_convention(work->ss3->reading,
                            "Its MSY is not the largest yield, which is %.6g at a spawning output "
                            "of %.6g, and is taken to be a proxy that the forecast file chose.",
                            best.of[DEAD].value, best.of[SPAWNERS].value);
    }
}

void mas_ss3_add_points(mas_ss3_work *work)
{
    const mas_ss3_line *line =
        mas_ss3_line_starting(mas_ss3_section_named(&work->ss3->text, "Kobe_Plot"), "MSY_basis:*");
    const char *basis = line == NULL ? "" : line->words[0] + strlen("MSY_basis:");
    basis += *basis == '_';
    mas_ss3_benchmark benchmark;
    if (!mas_ss3_benchmark_open(&benchmark, work)) {
        return;
    }
    /* In an economic optimum some fleets' F may be held, and the rest scaled. */
    if (strstr(basis, "profit") != NULL || strstr(basis, "MEY") != NULL ||
        mas_ss3_line_starting(work->derived, "MSY_profit|Profit*") != NULL) {
        benchmark.doubt = "which fleets' F the economic optimum scales";
    }
    hold_unfished(&benchmark);
    double multiples[KINDS];
    for (size_t kind = 0; kind < KINDS; kind++) {
        multiples[kind] = hold_point(&benchmark, &kinds[kind]);
    }
    bool stands = mas_ss3_settle(work);
    benchmark.refuted = !stands && benchmark.doubt != NULL;
    if (stands && !isnan(multiples[0])) {
        check_maximum(&benchmark, multiples[0], basis);
    }
    mas_label label = MAS_BLANK;
    if (!mas_table_find_label(work->summary->writer.table, "f_measure", &label)) {
        const char *words = work->measure.words != NULL ? work->measure.words : "F_report_basis";
        mas_table_add(work->summary->writer.table, "f_point_measure", (mas_key){.item = words},
                      1.0);
    }
    mas_ss3_add_profile(&benchmark);
}
