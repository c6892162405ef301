/* Stock Synthesis's mortality, survival, movement, spawning and catch, as terms of the audit. Its
 * inputs are the file's own rows, so that one which is missing is not replaced by another. */
#include "readers/ss3/parts.h"

static bool is_pope(const void *data)
{
    return ((const mas_ss3 *)data)->pope;
}

static bool has_areas(const void *data)
{
    return ((const mas_ss3 *)data)->areas > 1;
}

static bool has_discards(const void *data)
{
    const mas_ss3 *ss3 = data;
    for (size_t fleet = 0; fleet < ss3->fleet_count; fleet++) {
        if (ss3->fleets[fleet].discards || ss3->fleets[fleet].releases_live) {
            return true;
        }
    }
    return false;
}

static mas_figure natural_mortality(mas_auditor *audit, mas_cell at)
{
    return product(mas_ss3_figure(audit, MAS_SS3_M, at), mas_ss3_duration(audit, at.season));
}

static mas_figure selectivity(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_figure(audit, MAS_SS3_SELECTIVITY, at);
}

static mas_figure weight(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_figure(audit, MAS_SS3_WEIGHT, at);
}

static mas_figure gear_weight(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_figure(audit, MAS_SS3_GEAR_WEIGHT, at);
}

static mas_figure fecundity(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_figure(audit, MAS_SS3_FECUNDITY, at);
}

static mas_figure retention(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_fate(mas_ss3_of(audit), audit, MAS_SS3_RETAINED, at);
}

static mas_figure movement(mas_auditor *audit, mas_cell route)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    return ss3->movement_varies && ss3->areas > 1 && route.year + 1 != ss3->history
               ? mas_needs(audit, "that year's movement, but MOVEMENT has only the last year's")
               : mas_ss3_figure(audit, MAS_SS3_MOVEMENT, route);
}

/* F × the season's length, or Pope's harvest rate as it is. */
static mas_figure fishing(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (at.year == ss3->years + MAS_SS3_VIRGIN || at.fleet >= ss3->fleet_count) {
        return exact(0.0);
    }
    mas_figure f = mas_ss3_printed_f(audit, at);
    if (!is_zero(f) && !ss3->fleets[at.fleet].area_known) {
        return mas_needs(audit, "the fleet's area, from DEFINITIONS");
    }
    return ss3->pope ? f : product(f, mas_ss3_duration(audit, at.season));
}

static mas_figure no_pulse(mas_auditor *audit, mas_cell at)
{
    (void)audit;
    (void)at;
    return exact(0.0);
}

/* Σ F × selectivity × the share that dies, over the area's fleets. */
static mas_figure killed(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_figure total = exact(0.0);
    if (ss3->fleet_count == 0 && at.year != ss3->years + MAS_SS3_VIRGIN) {
        return mas_needs(audit, "each fleet's F, from TIME_SERIES");
    }
    for (at.fleet = 0; at.fleet < ss3->fleet_count; at.fleet++) {
        const mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
        mas_figure f = fleet->area == at.area || !fleet->area_known ? mas_get(audit, MAS_TERM_F, at)
                                                                    : exact(0.0);
        if (is_zero(f)) {
            continue;
        }
        f = product(f, mas_get(audit, MAS_TERM_SELECTIVITY, at));
        if (fleet->releases_live) {
            mas_figure dying = mas_ss3_fate(ss3, audit, MAS_SS3_DEAD, at);
            mas_show_input(audit, "share that dies", MAS_PER_GEAR_CELL, at, dying.value);
            f = product(f, dying);
        }
        total = sum(total, f);
    }
    return total;
}

/* M + Σ F s, or by Pope's method M − log(1 − Σ H s). */
static mas_figure rate_from_inputs(mas_auditor *audit, mas_cell at)
{
    mas_figure fished = killed(audit, at);
    return sum(mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at),
               mas_ss3_of(audit)->pope ? rate_taking(fished) : fished);
}

bool mas_ss3_knows_z(mas_auditor *audit, mas_cell at)
{
    return mas_owns(audit, MAS_TERM_Z, at) || mas_get(audit, MAS_TERM_STEADY_RATE, at).lacks == 0;
}

/* Where an input is missing, Z = −2 log(mid-season numbers/numbers). */
static mas_figure total_mortality(mas_auditor *audit, mas_cell at)
{
    mas_figure z = mas_get(audit, MAS_TERM_STEADY_RATE, at);
    if (z.lacks == 0 || mas_ss3_of(audit)->pope) {
        return z;
    }
    mas_figure alive = quotient(mas_ss3_figure(audit, MAS_SS3_MID_NUMBERS, at),
                                mas_ss3_figure(audit, MAS_SS3_NUMBERS, at));
    if (alive.lacks != 0 || !(alive.value > 0.0)) {
        return z;
    }
    mas_show_input(audit, "share alive at mid-season", MAS_PER_CELL, at, alive.value);
    return scaled(rate_taking(difference(exact(1.0), alive)), 2.0);
}

/* N s F (1 − exp(−Z))/Z, or by Pope's method N s H exp(−M/2). */
mas_figure mas_ss3_selected(mas_auditor *audit, mas_cell at)
{
    mas_figure f = mas_get(audit, MAS_TERM_F, at);
    if (is_zero(f)) {
        return f;
    }
    mas_figure fish = product(mas_get(audit, MAS_TERM_NUMBERS, at),
                              product(f, mas_get(audit, MAS_TERM_SELECTIVITY, at)));
    return product(fish, mas_ss3_of(audit)->pope
                             ? decay(scaled(mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at), 0.5))
                             : mas_get(audit, MAS_TERM_EXPOSURE, at));
}

static mas_figure pope_catch(mas_auditor *audit, mas_cell at)
{
    return product(mas_ss3_selected(audit, at), retention(audit, at));
}

static mas_figure catch_biomass(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_of(audit)->fleets[at.fleet].discards
               ? product(mas_get(audit, MAS_TERM_CATCH, at),
                         mas_needs(audit, MAS_SS3_NEEDS_DEAD_WEIGHTS))
               : mas_usual(audit, MAS_TERM_CATCH_BIOMASS, at);
}

/* The age whose rates move the survivors of a step. */
static size_t moving_age(const mas_ss3 *ss3, mas_cell at)
{
    bool by_new_age =
        at.year < ss3->years ? ss3->years_move_by_new_age : ss3->equilibria_move_by_new_age;
    return at.age + (by_new_age && at.season + 1 == ss3->seasons && at.age + 1 < ss3->ages);
}

static mas_figure arrivals(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (ss3->changes_sex) {
        return mas_needs(audit, "the rates at which fish change sex");
    }
    mas_figure total = exact(0.0);
    for (size_t from = 0; from < ss3->areas; from++) {
        mas_cell route = mas_between(at, from, at.area);
        mas_figure fish = mas_get(audit, MAS_TERM_SURVIVORS, route);
        total = sum(total, product(fish, mas_get(audit, MAS_TERM_MOVEMENT,
                                                 mas_at_age(route, moving_age(ss3, at)))));
    }
    return total;
}

/* Takes the oldest fish of each area through a year. */
static void pass_year(mas_auditor *audit, mas_cell at, mas_figure *fish)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_figure left[MAS_SS3_MOST_AREAS];
    for (at.season = 0; at.season < ss3->seasons; at.season++) {
        for (at.area = 0; at.area < ss3->areas; at.area++) {
            left[at.area] = product(fish[at.area], decay(mas_get(audit, MAS_TERM_Z, at)));
        }
        for (size_t to = 0; to < ss3->areas; to++) {
            fish[to] = exact(0.0);
            for (size_t from = 0; from < ss3->areas; from++) {
                mas_figure share = mas_get(audit, MAS_TERM_MOVEMENT, mas_between(at, from, to));
                fish[to] = sum(fish[to], product(left[from], share));
            }
        }
    }
}

/* An equilibrium's plus group is the sum of the ages from A to 3A. The last is divided by
 * 1 − exp(−Z), with the last season's yearly Z. */
static mas_figure plus_group(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (at.year < ss3->years) {
        return mas_usual(audit, MAS_TERM_PLUS_GROUP, at);
    }
    mas_figure fish[MAS_SS3_MOST_AREAS] = {{0}};
    mas_cell last = at;
    last.season = ss3->seasons - 1;
    for (size_t area = 0; area < ss3->areas; area++) {
        mas_cell entering = mas_at_age(last, at.age - 1);
        entering.area = area;
        fish[area] = mas_get(audit, MAS_TERM_ARRIVALS, entering);
    }
    mas_figure total = exact(0.0);
    for (size_t age = at.age; age < 3 * at.age; age++) {
        total = sum(total, fish[at.area]);
        pass_year(audit, at, fish);
    }
    mas_figure z = quotient(mas_get(audit, MAS_TERM_Z, last), mas_ss3_duration(audit, last.season));
    return is_zero(fish[at.area])
               ? total
               : sum(total, quotient(fish[at.area], difference(exact(1.0), decay(z))));
}

/* Printed numbers that have no row of the audit's own stand as they are. */
static mas_figure numbers(mas_auditor *audit, mas_cell at)
{
    return mas_own_row(audit, MAS_TERM_NUMBERS, at) == NULL
               ? mas_ss3_figure(audit, MAS_SS3_NUMBERS, at)
               : mas_ss3_stepped(audit, at);
}

mas_figure mas_ss3_stepped(mas_auditor *audit, mas_cell at)
{
    const mas_ss3_population *population = &mas_ss3_of(audit)->populations[at.population];
    if (at.age < population->age || (at.age == population->age && at.season < population->season)) {
        return exact(0.0);
    }
    if (at.year == 0 && at.season == 0 && at.age > 0) {
        return mas_get(audit, MAS_TERM_FIRST_NUMBERS, at);
    }
    return at.age == population->age && at.season == population->season
               ? mas_get(audit, MAS_TERM_SETTLED, at)
               : mas_stepped_numbers(audit, at);
}

/* Without weights, BIOMASS_AT_AGE still shows what the totals should be. */
static mas_figure biomass(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_ages_at(mas_ss3_of(audit), MAS_SS3_WEIGHT, at) != NULL
               ? mas_usual(audit, MAS_TERM_BIOMASS, at)
               : mas_ss3_figure(audit, MAS_SS3_BIOMASS, at);
}

/* Of the fish that settle at age 0 in the spawning season, those that count as spawners. The first
 * year still holds the initial equilibrium's, and a forecast those of its previous pass, which
 * after its first year had other catches behind them. */
static mas_figure newborn(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (at.year < ss3->years ? ss3->years_count_age_0 : ss3->equilibria_count_age_0) {
        return mas_get(audit, MAS_TERM_NUMBERS, at);
    }
    if (at.year >= ss3->history && at.year < ss3->years && ss3->forecast_counts_age_0) {
        mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, at);
        fish.error += at.year > ss3->history ? fish.value : 0.0;
        return fish;
    }
    if (at.year > 0 || !ss3->equilibria_count_age_0) {
        return exact(0.0);
    }
    mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, mas_ss3_in(ss3, at, MAS_SS3_INITIAL));
    /* In a later season they may have been overwritten, so any share of them is allowed. */
    fish.error += at.season > 0 ? fish.value : 0.0;
    return fish;
}

static mas_figure spawners(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (ss3->changes_sex) {
        return mas_needs(audit, "the share of males that counts in spawning output");
    }
    if (at.sex != MAS_FEMALE || at.season != ss3->spawning_season) {
        return exact(0.0);
    }
    bool is_new = at.age == 0 && ss3->populations[at.population].season == at.season;
    mas_figure fish = is_new ? newborn(audit, at) : mas_get(audit, MAS_TERM_NUMBERS, at);
    if (ss3->female_share != 1.0) {
        mas_show_input(audit, "female share", 0, at, ss3->female_share);
        fish = product(fish, mas_printed(ss3->female_share, MAS_SS3_DIGITS));
    }
    if (ss3->spawning_time == 0.0) {
        return fish;
    }
    mas_figure elapsed =
        quotient(mas_ss3_printed(audit, ss3->pope ? NAN : ss3->spawning_time,
                                 "the mortality before spawning, which this file does not show"),
                 mas_ss3_duration(audit, at.season));
    mas_show_input(audit, "share of the season before spawning", 0, at, elapsed.value);
    return product(fish, decay(product(elapsed, mas_get(audit, MAS_TERM_Z, at))));
}

static mas_figure spawning_output(mas_auditor *audit, mas_cell at)
{
    return mas_usual(audit, MAS_TERM_SPAWNING_BIOMASS, at);
}

#define INPUTS                                                                                     \
    "M, F and Z are rates per year. Selectivity is Asel2, which combines length and age, and a "   \
    "fleet's fish weigh its bodywt."
#define POPE                                                                                       \
    "Catch is by Pope's method: a share, harvest rate × selectivity, of the fish that survive "   \
    "half the season's M."
#define DISCARDS                                                                                   \
    "The shares of a fleet's selected fish that it keeps and that it kills are taken from "        \
    "DISCARD_AT_AGE. CATCH_AT_AGE counts the dead, kept or not."
#define SPAWNING "Spawning output is female numbers × Fecund, without that year's recruits."
#define MOVES "Fish move at the end of each season, after they die, and both sexes alike."
#define SETTLES "Recruits enter at the start of the season in which they settle."

const mas_habit mas_ss3_habits[] = {
    {INPUTS, NULL, MAS_TERM_NATURAL_MORTALITY, natural_mortality, NULL},
    {INPUTS, NULL, MAS_TERM_SELECTIVITY, selectivity, NULL},
    {INPUTS, NULL, MAS_TERM_F, fishing, NULL},
    {INPUTS, NULL, MAS_TERM_WEIGHT, weight, NULL},
    {INPUTS, NULL, MAS_TERM_GEAR_WEIGHT, gear_weight, NULL},
    {INPUTS, NULL, MAS_TERM_BIOMASS, biomass, NULL},
    {INPUTS, NULL, MAS_TERM_MOVEMENT, movement, NULL},
    {INPUTS, NULL, MAS_TERM_ARRIVALS, arrivals, NULL},
    {INPUTS, NULL, MAS_TERM_STEADY_RATE, rate_from_inputs, NULL},
    {INPUTS, NULL, MAS_TERM_Z, total_mortality,
     "Z = M + Σ F × selectivity × the share that dies, over the area's fleets"},
    {POPE, is_pope, MAS_TERM_PULSE, no_pulse, NULL},
    {POPE, is_pope, MAS_TERM_CATCH, pope_catch, "C = N × exp(−M/2) × selectivity × harvest rate"},
    {DISCARDS, has_discards, MAS_TERM_RETENTION, retention, NULL},
    {DISCARDS, has_discards, MAS_TERM_CATCH_BIOMASS, catch_biomass, NULL},
    {MOVES, has_areas, MAS_NO_TERM, NULL, NULL},
    {SETTLES, NULL, MAS_TERM_NUMBERS, numbers, NULL},
    {SPAWNING, NULL, MAS_TERM_SPAWNERS, spawners, NULL},
    {SPAWNING, NULL, MAS_TERM_SPAWNING_BIOMASS, spawning_output, MAS_SS3_OUTPUT_FORMULA},
    {SPAWNING, NULL, MAS_TERM_SPAWNING_WEIGHT, fecundity, NULL},
    {"An equilibrium's plus group is summed to three times its age. The rest is a geometric tail "
     "with the last season's Z and no movement.",
     NULL, MAS_TERM_PLUS_GROUP, plus_group, NULL},
    {.words = NULL}};
