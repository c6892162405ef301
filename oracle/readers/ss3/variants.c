/* Which of two rules a file's numbers follow. A rule is chosen by the count of values that only it
 * gives, so one wrong value decides nothing, and a tie goes to the rule of the versions that were
 * examined. */
#include "readers/ss3/parts.h"

bool mas_ss3_is_near(double value, double printed)
{
    return fabs(value - printed) <= 1e-4 * fabs(printed);
}

/* +1 if only `other` gives the printed value, and −1 if only `usual` does. */
static long vote(double usual, double other, double printed)
{
    return (long)mas_ss3_is_near(other, printed) - (long)mas_ss3_is_near(usual, printed);
}

static bool is_virgin(const mas_ss3 *ss3, mas_cell at)
{
    return at.year == ss3->years + MAS_SS3_VIRGIN;
}

/* The fish alive after a share of the season, from M in the virgin year, and else from those at its
 * middle. */
static double alive(const mas_ss3 *ss3, mas_cell at, double share)
{
    double fish = mas_ss3_at(ss3, MAS_SS3_NUMBERS, at);
    if (share == 0.0 || fish == 0.0) {
        return fish;
    }
    double m = mas_ss3_at(ss3, MAS_SS3_M, at) * ss3->durations[at.season];
    return is_virgin(ss3, at) && !isnan(m)
               ? fish * exp(-m * share)
               : fish * pow(mas_ss3_at(ss3, MAS_SS3_MID_NUMBERS, at) / fish, 2.0 * share);
}

/* Votes for the new age over the old, from the last birthday of the history or the virgin year's.
 */
static long votes_for_new_age(const mas_ss3 *ss3, size_t year, size_t next_year)
{
    long votes = 0;
    mas_cell at = {.year = year, .season = ss3->seasons - 1};
    do {
        double by_old = 0.0;
        double by_new = 0.0;
        for (size_t from = 0; from < ss3->areas && at.age + 2 < ss3->ages; from++) {
            mas_cell route = mas_between(at, from, at.area);
            double fish = alive(ss3, route, 1.0);
            by_old += fish * mas_ss3_at(ss3, MAS_SS3_MOVEMENT, route);
            by_new += fish * mas_ss3_at(ss3, MAS_SS3_MOVEMENT, mas_at_age(route, at.age + 1));
        }
        mas_cell next = mas_at_age(at, (at.age + 1) % ss3->ages);
        next.year = next_year;
        next.season = 0;
        votes += vote(by_old, by_new, mas_ss3_at(ss3, MAS_SS3_NUMBERS, next));
    } while (mas_ss3_next(ss3, MAS_PER_CELL, &at));
    return votes;
}

mas_ss3_output mas_ss3_output_in(const mas_ss3 *ss3, size_t year, double time)
{
    mas_ss3_output total = {ss3->recruitment.years[year].columns[MAS_SS3_SPAWNERS].value, 0.0, 0.0};
    mas_cell at = {.year = year, .season = ss3->spawning_season};
    if (isnan(total.printed)) {
        total.printed = 0.0;
        do {
            total.printed += mas_ss3_series_at(ss3, MAS_SS3_SPAWNING_OUTPUT, at)->value;
        } while (mas_ss3_next(ss3, MAS_BY_AREA, &at));
    }
    do {
        bool is_new = at.age == 0 && ss3->populations[at.population].season == at.season;
        *(is_new ? &total.young : &total.old) += ss3->female_share *
                                                 alive(ss3, at, time / ss3->durations[at.season]) *
                                                 mas_ss3_at(ss3, MAS_SS3_FECUNDITY, at);
    } while (mas_ss3_next(ss3, MAS_PER_PLACE | MAS_BY_AGE, &at));
    return total;
}

/* The years whose spawning output is a multiple of that of the fish alive at a time. */
static size_t years_matching(const mas_ss3 *ss3, double time, double factor)
{
    size_t count = 0;
    for (size_t year = 0; year < ss3->history; year++) {
        mas_ss3_output total = mas_ss3_output_in(ss3, year, time);
        count += mas_ss3_is_near(factor * total.old, total.printed) ||
                 mas_ss3_is_near(factor * (total.old + total.young), total.printed);
    }
    return count;
}

static bool leaves_out_young(const mas_ss3 *ss3, size_t year, double time)
{
    mas_ss3_output total = mas_ss3_output_in(ss3, year, time);
    return mas_ss3_is_near(total.old, total.printed) &&
           fabs(total.old - total.printed) < fabs(total.old + total.young - total.printed);
}

/* A model of one sex may count only its female share, which no line of the report says. Nor do the
 * first versions of 3.30 give the time of spawning. */
static void find_spawning_rules(mas_ss3 *ss3)
{
    double time = isnan(ss3->spawning_time) ? 0.0 : ss3->spawning_time;
    double share = ss3->sexes == 1 ? mas_ss3_parameter(ss3, "FracFemale*") : 1.0;
    share = isnan(share) ? 0.5 : share;
    if (share < 0.999 && 2 * years_matching(ss3, time, share) > ss3->history) {
        ss3->female_share = share;
        mas_note_convention(ss3->reading, "Spawning output counts a female share of %g.", share);
    }
    if (isnan(ss3->spawning_time) && 2 * years_matching(ss3, 0.0, 1.0) > ss3->history) {
        ss3->spawning_time = 0.0;
    } else if (isnan(ss3->spawning_time) && !isnan(mas_ss3_output_in(ss3, 0, 0.0).old)) {
        mas_ss3_output first = mas_ss3_output_in(ss3, 0, 0.0);
        mas_leave_out(
            ss3->reading,
            "the time of spawning, which the file does not give. Most years' spawning "
            "output DISAGREES with spawning at the season's start: the first is %.6g, and "
            "would be %.6g",
            first.printed, first.old);
    }
    long votes = 0;
    for (size_t year = 1; year < ss3->history; year++) {
        mas_ss3_output total = mas_ss3_output_in(ss3, year, time);
        votes += vote(total.old, total.old + total.young, total.printed);
    }
    ss3->years_count_age_0 = votes > 0;
    ss3->equilibria_count_age_0 = !leaves_out_young(ss3, ss3->years + MAS_SS3_VIRGIN, time);
    ss3->forecast_counts_age_0 = ss3->years > ss3->history &&
                                 !isnan(mas_ss3_output_in(ss3, ss3->history, time).old) &&
                                 !leaves_out_young(ss3, ss3->history, time);
}

/* Where F_AT_AGE is furthest above the F that kills. */
typedef struct {
    mas_cell at;
    double all, dead;
    long votes_for_dead;
} live_discards;

static live_discards find_live_discards(const mas_ss3 *ss3)
{
    live_discards found = {0};
    mas_cell at = {0};
    for (bool more = ss3->fleet_count > 0 && ss3->tables[MAS_SS3_SELECTED].rows != NULL; more;
         more = mas_ss3_next(ss3, MAS_SS3_MORPH | MAS_BY_AGE | MAS_BY_FLEET | MAS_SS3_STEP, &at)) {
        double printed = mas_ss3_at(ss3, MAS_SS3_F_AT_AGE, at);
        double all =
            mas_ss3_series_at(ss3, MAS_SS3_F, at)->value * mas_ss3_at(ss3, MAS_SS3_SELECTIVITY, at);
        double dead = all * mas_ss3_fate(ss3, NULL, MAS_SS3_DEAD, at).value;
        found.votes_for_dead += isnan(dead) ? 0 : vote(all, dead, printed);
        if (!isnan(printed) && at.year < ss3->history && all - dead > found.all - found.dead) {
            found = (live_discards){at, all, dead, found.votes_for_dead};
        }
    }
    return found;
}

void mas_ss3_find_rules(mas_ss3 *ss3)
{
    if (ss3->text.status != MAS_OK) {
        return;
    }
    size_t virgin = ss3->years + MAS_SS3_VIRGIN;
    long votes = 0;
    for (size_t year = 1; year < ss3->history && ss3->areas > 1; year++) {
        votes += votes_for_new_age(ss3, year - 1, year);
    }
    ss3->years_move_by_new_age = votes >= 0;
    ss3->equilibria_move_by_new_age = ss3->areas > 1 && votes_for_new_age(ss3, virgin, virgin) > 0;
    find_spawning_rules(ss3);
    live_discards found = find_live_discards(ss3);
    ss3->f_at_age_is_dead = found.votes_for_dead > 0;
    if (!ss3->f_at_age_is_dead && found.all > found.dead) {
        mas_note_convention(
            ss3->reading,
            "F_AT_AGE includes discards that live, so M plus its sum is more than Z. "
            "For %s at age %zu in %d it is %.4g, of which %.4g kills.",
            ss3->fleets[found.at.fleet].name, found.at.age, ss3->first_year + (int)found.at.year,
            found.all, found.dead);
    }
}
