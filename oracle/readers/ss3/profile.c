/* SPR/YPR_Profile. What is per recruit is held to the benchmark's equilibrium, and the rest of a
 * row to the row's own numbers. */
#include <string.h>

#include "readers/ss3/benchmark.h"

static const char *const yield_columns = "YPR|YPR_dead";

/* The columns that an equilibrium gives. Those by fleet follow: the dead catches, then the kept. */
enum {
    SPAWNERS,
    SPR,
    YIELD,
    ANNUAL_F,
    KEPT,
    BY_FLEET
};

typedef struct {
    double multiple;
    bool bycatch;
    mas_figure *right, *faulty;
} solved_row;

typedef struct {
    mas_ss3_work *work;
    mas_ss3_benchmark *benchmark, faulty;
    mas_ss3_fault fault;
    const char **columns;
    size_t column_count;
    solved_row *solved; /* the last ones, since a profile may repeat all its rows */
    size_t solved_count;
} profile_work;

enum {
    MOST_KEPT = 256,
    MOST_SOLVED = 5000 /* SS3 prints about 130 values of Fmult, or twice that with bycatch */
};

static void solve(mas_ss3_benchmark *benchmark, const solved_row *row, mas_figure *values)
{
    size_t fleets = benchmark->conditions.work->ss3->fleet_count;
    mas_ss3_per_recruit each =
        mas_ss3_at_multiple(benchmark, mas_ss3_rounded(row->multiple), row->bycatch);
    values[SPAWNERS] = each.spawners;
    values[SPR] = quotient(each.spawners, benchmark->unfished);
    values[YIELD] = each.dead;
    values[ANNUAL_F] = each.annual_f;
    values[KEPT] = each.kept;
    memcpy(values + BY_FLEET, each.fleet_dead, fleets * sizeof *values);
    memcpy(values + BY_FLEET + fleets, each.fleet_kept, fleets * sizeof *values);
}

static const solved_row *solved_for_line(profile_work *profile)
{
    mas_ss3_work *work = profile->work;
    double multiple = mas_ss3_input(work, "Fmult").value;
    bool bycatch = mas_ss3_input(work, "Bycatch").value != 0.0;
    bool any_bycatch = false;
    for (size_t fleet = 0; fleet < work->ss3->fleet_count; fleet++) {
        any_bycatch = any_bycatch || work->ss3->fleets[fleet].type > 1;
    }
    for (size_t i = 0; i < profile->solved_count && i < MOST_KEPT; i++) {
        const solved_row *row = &profile->solved[i];
        if (row->multiple == multiple && (row->bycatch == bycatch || !any_bycatch)) {
            return row;
        }
    }
    if (profile->solved_count == MOST_SOLVED) {
        mas_ss3_refuse(&work->ss3->text, work->line,
                       "one value of Fmult too many; expected at most %d", MOST_SOLVED);
        return profile->solved;
    }
    solved_row *row = &profile->solved[profile->solved_count++ % MOST_KEPT];
    row->multiple = multiple;
    row->bycatch = bycatch;
    solve(profile->benchmark, row, row->right);
    if (profile->fault != MAS_SS3_NO_FAULT) {
        solve(&profile->faulty, row, row->faulty);
    }
    return row;
}

static bool reproduces(mas_ss3_work *work, mas_ss3_benchmark *benchmark)
{
    mas_ss3_per_recruit each = mas_ss3_at_multiple(benchmark, mas_ss3_input(work, "Fmult"), true);
    return mas_ss3_agree(quotient(each.spawners, benchmark->unfished),
                         mas_ss3_input(work, "SPR")) &&
           mas_ss3_agree(each.dead, mas_ss3_input(work, yield_columns));
}

/* The row of MSY tells which fault the profile has, if it has a known one. */
static void find_fault(profile_work *profile)
{
    mas_ss3_work *work = profile->work;
    mas_ss3_benchmark *benchmark = profile->benchmark;
    mas_ss3_go_to(work, benchmark->profile.header,
                  mas_ss3_profile_row(benchmark, MAS_SS3_MSY_LOOP));
    if (work->line == NULL || reproduces(work, benchmark)) {
        return;
    }
    for (mas_ss3_fault fault = MAS_SS3_PROFILE_BIOLOGY; fault <= MAS_SS3_PROFILE_SHARES; fault++) {
        bool made = mas_ss3_faulty_benchmark(&profile->faulty, benchmark, fault);
        mas_ss3_go_to(work, benchmark->profile.header,
                      mas_ss3_profile_row(benchmark, MAS_SS3_MSY_LOOP));
        if (made && reproduces(work, &profile->faulty)) {
            profile->fault = fault;
            return;
        }
    }
}

static void hold_equilibrium(profile_work *profile, bool collapsed)
{
    mas_ss3_work *work = profile->work;
    const mas_ss3_benchmark *benchmark = profile->benchmark;
    const solved_row *row = solved_for_line(profile);
    mas_figure recruits = mas_ss3_input(work, "Recruits");
    for (size_t i = 0; i < (collapsed ? KEPT : profile->column_count); i++) {
        mas_figure factor = i < KEPT ? exact(1.0) : recruits;
        work->input_count = 0;
        mas_ss3_input(work, "Fmult");
        work->doubt =
            benchmark->doubt == NULL && i == ANNUAL_F ? work->measure.doubt : benchmark->doubt;
        mas_ss3_held *held = mas_ss3_hold(
            work, MAS_SS3_PROFILE, profile->columns[i], product(row->right[i], factor),
            "the equilibrium at Fmult, with the biology and selectivity of the reference points");
        held->needs = mas_ss3_equilibrium_needs(work->ss3);
        if (profile->fault != MAS_SS3_NO_FAULT) {
            held->fault = profile->fault;
            held->faulty = product(row->faulty[i], factor);
        }
    }
}

/* SS3 leaves a trace of a stock that has collapsed, and that follows no rule. */
static bool hold_totals(profile_work *profile)
{
    mas_ss3_work *work = profile->work;
    const mas_ss3_benchmark *benchmark = profile->benchmark;
    mas_figure spawners = product(mas_ss3_input(work, "SPR"), benchmark->unfished);
    mas_figure recruits = mas_ss3_equilibrium_recruits(benchmark, spawners);
    if (isnan(recruits.value)
            ? !(mas_ss3_input(work, "Recruits").value > 1e-3 * benchmark->r0.value)
            : recruits.value * spawners.value < 1e-4 * benchmark->s0.value) {
        return false;
    }
    work->doubt = benchmark->doubt;
    mas_ss3_hold(work, MAS_SS3_PROFILE, "Recruits", recruits,
                 "the recruits that replace themselves at that SPR")
        ->needs = "the equilibrium of this stock-recruit curve";
    mas_ss3_hold(work, MAS_SS3_PROFILE, "SSB", product(spawners, mas_ss3_input(work, "Recruits")),
                 "SSB = Recruits × SPR × unfished spawning output per recruit");
    mas_ss3_hold(work, MAS_SS3_PROFILE, "SSB/Bzero",
                 quotient(mas_ss3_input(work, "SSB"), product(benchmark->unfished, benchmark->r0)),
                 "SSB over the unfished");
    work->doubt = NULL;
    static const char *const catches[] = {"Tot_Catch|Catch", "YPR*Recr|YPR_dead*Recr"};
    for (size_t i = 0; i < 2; i++) {
        mas_ss3_hold(work, MAS_SS3_PROFILE, catches[i],
                     product(mas_ss3_input(work, yield_columns), mas_ss3_input(work, "Recruits")),
                     "the catch is YPR × Recruits");
    }
    return true;
}

/* With no equilibrium to go by, the two tables can still be held to each other. */
static void hold_to_msy(profile_work *profile)
{
    mas_ss3_work *work = profile->work;
    mas_ss3_benchmark *benchmark = profile->benchmark;
    mas_ss3_go_to(work, benchmark->profile.header,
                  mas_ss3_profile_row(benchmark, MAS_SS3_MSY_LOOP));
    mas_ss3_per_recruit each = mas_ss3_at_multiple(benchmark, mas_ss3_input(work, "Fmult"), true);
    if ((benchmark->refuted || isnan(each.dead.value + each.spawners.value)) &&
        mas_ss3_derived(work, "SSB_MSY").value > 0.0) {
        const char *formula = "the profile's row of MSY repeats DERIVED_QUANTITIES";
        if (!mas_ss3_agree(mas_ss3_input(work, "SSB"), mas_ss3_derived(work, "SSB_MSY"))) {
            mas_hint(work->ss3->reading, "yield_profile",
                     "SS3's profile may take another year's biology or shares of recruits than its "
                     "reference points do. This file lacks what would show whether it does here.");
        }
        work->input_count = 0;
        work->label = "at MSY";
        mas_ss3_hold(work, MAS_SS3_PROFILE, "SSB", mas_ss3_derived(work, "SSB_MSY"), formula);
        mas_ss3_hold(work, MAS_SS3_PROFILE, "Tot_Catch",
                     mas_ss3_derived(work, "Dead_Catch_MSY|TotYield_MSY"), formula);
    }
}

static bool make_room(profile_work *profile)
{
    mas_ss3_work *work = profile->work;
    size_t fleets = work->ss3->fleet_count;
    size_t count = profile->column_count = BY_FLEET + 2 * fleets;
    const char **columns = profile->columns = mas_pool_take(work->pool, count, sizeof(char *));
    mas_figure *values = mas_pool_take(work->pool, 2 * count * MOST_KEPT, sizeof *values);
    profile->solved = mas_pool_take(work->pool, MOST_KEPT, sizeof *profile->solved);
    if (work->pool->failed) {
        return false;
    }
    for (size_t i = 0; i < MOST_KEPT; i++) {
        profile->solved[i].right = values + 2 * i * count;
        profile->solved[i].faulty = values + (2 * i + 1) * count;
    }
    columns[SPAWNERS] = "SSBpR";
    columns[SPR] = "SPR";
    columns[YIELD] = yield_columns;
    columns[ANNUAL_F] = "F_report|F_std";
    columns[KEPT] = "YPR_ret*Recr";
    for (size_t i = 0; i < 2 * fleets; i++) {
        columns[BY_FLEET + i] =
            mas_ss3_fleet_column(work, profile->benchmark->profile.header, i % fleets, i >= fleets);
    }
    return true;
}

void mas_ss3_add_profile(mas_ss3_benchmark *benchmark)
{
    mas_ss3_work *work = benchmark->conditions.work;
    mas_ss3_table table = benchmark->profile;
    profile_work profile = {.work = work, .benchmark = benchmark};
    if (table.header == NULL || !make_room(&profile)) {
        return;
    }
    find_fault(&profile);
    /* Where the loops are not numbered, each starts again at 1. */
    double loops = -1.0;
    for (const mas_ss3_line *line = table.first; line != table.end; line++) {
        mas_ss3_go_to(work, table.header, line);
        if (isnan(mas_ss3_peek(line, 0))) {
            continue;
        }
        loops += mas_ss3_input(work, "Iter").value == 1.0;
        double loop = mas_ss3_input(work, "SPRloop").value;
        double multiple = mas_ss3_input(work, "Fmult").value;
        work->label = mas_ss3_words(work, "at Fmult %g, in line %u", multiple, line->number);
        work->input_count = 0;
        bool collapsed = !hold_totals(&profile);
        /* A loop may end on an Fmult that is only what subtraction left of 0. */
        if ((multiple == 0.0 || multiple > 1e-9) &&
            (isnan(loop) ? loops < MAS_SS3_LAST_F_LOOP : loop != MAS_SS3_LAST_F_LOOP)) {
            hold_equilibrium(&profile, collapsed);
        }
    }
    mas_ss3_settle(work);
    hold_to_msy(&profile);
}
