/* Findings on dynamics in which every equation holds. */
#include <stdio.h>

#include "readers/ss3/parts.h"

/* One season of the virgin year, for the females of an age in each area. */
static void pass_season(const mas_ss3 *ss3, mas_cell at, bool by_new_age, double *fish,
                        double *outputs)
{
    double left[MAS_SS3_MOST_AREAS];
    double time = isnan(ss3->spawning_time) ? 0.0 : ss3->spawning_time;
    for (at.area = 0; at.area < ss3->areas; at.area++) {
        double m = mas_ss3_at(ss3, MAS_SS3_M, at);
        if (at.season == ss3->spawning_season) {
            outputs[at.area] += ss3->female_share * fish[at.area] * exp(-m * time) *
                                mas_ss3_at(ss3, MAS_SS3_FECUNDITY, at);
        }
        left[at.area] = fish[at.area] * exp(-m * ss3->durations[at.season]);
    }
    at.age += by_new_age && at.season + 1 == ss3->seasons && at.age + 1 < ss3->ages;
    for (size_t to = 0; to < ss3->areas; to++) {
        fish[to] = 0.0;
        for (size_t from = 0; from < ss3->areas; from++) {
            fish[to] += left[from] * mas_ss3_at(ss3, MAS_SS3_MOVEMENT, mas_between(at, from, to));
        }
    }
}

/* Adds each area's virgin spawning output under a rule, by following the recruits for life. */
static void follow_recruits(const mas_ss3 *ss3, bool by_new_age, double *outputs)
{
    const size_t years_after_plus_age = 300;
    mas_cell at = mas_ss3_in(ss3, (mas_cell){0}, MAS_SS3_VIRGIN);
    for (; at.population < ss3->population_count; at.population++) {
        const mas_ss3_population *population = &ss3->populations[at.population];
        double fish[MAS_SS3_MOST_AREAS] = {0};
        for (at.area = 0; at.area < ss3->areas; at.area++) {
            fish[at.area] = mas_ss3_settlers(ss3, at);
        }
        for (size_t step = population->age * ss3->seasons + population->season;
             step < (ss3->ages + years_after_plus_age) * ss3->seasons; step++) {
            at.age = step / ss3->seasons < ss3->ages ? step / ss3->seasons : ss3->ages - 1;
            at.season = step % ss3->seasons;
            pass_season(ss3, at, by_new_age, fish, outputs);
        }
    }
}

/* A difference that the printed digits would hide is no finding. */
static const double least_effect = 1e-4;

static void flag_movement(mas_ss3 *ss3)
{
    static const char *const ages[] = {"the age that they had", "their new age"};
    double stated[MAS_SS3_MOST_AREAS] = {0};
    double kept[MAS_SS3_MOST_AREAS] = {0};
    follow_recruits(ss3, ss3->equilibria_move_by_new_age, stated);
    follow_recruits(ss3, ss3->years_move_by_new_age, kept);
    mas_cell at = mas_ss3_in(ss3, (mas_cell){.season = ss3->spawning_season}, MAS_SS3_VIRGIN);
    double most = 0.0;
    for (size_t area = 0; area < ss3->areas; area++) {
        double change = fabs(stated[area] / kept[area] - 1.0);
        if (isfinite(change) && change > most) {
            most = change;
            at.area = area;
        }
    }
    if (most < least_effect) {
        return;
    }
    const mas_ss3_value *printed = mas_ss3_series_at(ss3, MAS_SS3_SPAWNING_OUTPUT, at);
    double got = printed->line != NULL ? printed->value : stated[at.area];
    mas_finding *finding = mas_flag(
        ss3->reading, MAS_CHECK_INITIAL_STATE, "ss3_equilibrium_movement_age",
        "the equilibria move fish by %s and the years by %s, so the unfished stock would not stay "
        "as it starts: area %zu has a virgin spawning output of %.6g, and would settle at %.6g",
        ages[ss3->equilibria_move_by_new_age], ages[ss3->years_move_by_new_age], at.area + 1, got,
        kept[at.area]);
    if (finding != NULL) {
        finding->explanation =
            "The two rules differ wherever the last season's movement changes with age. Each "
            "area's "
            "depletion is then measured against a state that the model does not return to, and "
            "the reference points rest on the equilibria's rule.";
        finding->place = (mas_place){"unfished_spawning_biomass",
                                     .index[MAS_AREA] = ss3->reading->model->areas[at.area],
                                     .line = printed->line != NULL ? printed->line->number : 0,
                                     .want = kept[at.area],
                                     .got = got,
                                     .error = mas_relative_error(kept[at.area], got)};
        finding->effect = (mas_effect){true, most, NAN, NAN};
    }
}

static void flag_age_0(mas_ss3 *ss3)
{
    double time = isnan(ss3->spawning_time) ? 0.0 : ss3->spawning_time;
    mas_ss3_output virgin = mas_ss3_output_in(ss3, ss3->years + MAS_SS3_VIRGIN, time);
    double share = virgin.young / (virgin.old + virgin.young);
    double most = 0.0;
    for (size_t year = 0; year < ss3->history; year++) {
        mas_ss3_output total = mas_ss3_output_in(ss3, year, time);
        most = fmax(most, total.young / total.printed);
    }
    if (!(share >= least_effect) || !mas_ss3_is_near(virgin.old + virgin.young, virgin.printed)) {
        return;
    }
    mas_finding *finding = mas_flag(
        ss3->reading, MAS_CHECK_SPAWNING_BIOMASS, "ss3_age_0_spawners",
        "age 0 counts as spawners in the equilibria%s, but not in the years after the first: it is "
        "%.2g%% of the virgin spawning output, and would add up to %.2g%% to a year's",
        ss3->forecast_counts_age_0 ? " and the forecast" : "", 100.0 * share, 100.0 * most);
    if (finding != NULL) {
        const mas_ss3_line *line =
            ss3->recruitment.years[ss3->years + MAS_SS3_VIRGIN].columns[MAS_SS3_SPAWNERS].line;
        finding->explanation = "Depletion and the stock-recruit curve so compare unlike sums. "
                               "With no fecundity at age 0 the two agree.";
        finding->place =
            (mas_place){"unfished_spawning_biomass", .line = line != NULL ? line->number : 0,
                        .want = virgin.old, .got = virgin.printed,
                        .error = mas_relative_error(virgin.old, virgin.printed)};
        finding->effect =
            (mas_effect){true, fmax(finding->place.error, most), 0.0, finding->place.error};
    }
}

static void flag_lost_fish(mas_ss3 *ss3)
{
    mas_cell at = {0};
    do {
        double total = 0.0;
        const mas_ss3_ages *row = NULL;
        for (size_t to = ss3->areas; to-- > 0;) {
            mas_cell route = mas_between(at, at.area, to);
            const mas_ss3_ages *listed = mas_ss3_ages_at(ss3, MAS_SS3_MOVEMENT, route);
            row = listed != NULL ? listed : row;
            total += mas_ss3_at(ss3, MAS_SS3_MOVEMENT, route);
        }
        if (row != NULL && fabs(total - 1.0) > 2e-5) {
            mas_flag(
                ss3->reading, MAS_CHECK_SURVIVAL, "fish_vanish",
                "the shares of age %zu that stay in area %zu or leave it sum to %.6g (line %u), "
                "so fish would %s",
                at.age, at.area + 1, total, (unsigned)row->line->number,
                total < 1.0 ? "vanish" : "appear from nowhere");
            return;
        }
    } while (mas_ss3_next(ss3, MAS_PER_PLACE | MAS_BY_AGE | MAS_BY_SEASON, &at));
}

/* A case has one weight for a fleet's fish, and the fish that SS3 keeps are the larger ones. */
static void note_kept_weights(mas_ss3 *ss3)
{
    double most = 0.0;
    bool discards = false;
    mas_cell at = {0};
    for (bool more = ss3->fleet_count > 0; more;
         more = mas_ss3_next(ss3, MAS_BY_FLEET | MAS_SS3_STEP, &at)) {
        if (!ss3->fleets[at.fleet].discards) {
            continue;
        }
        double landed = 0.0;
        do {
            landed +=
                mas_ss3_at(ss3, MAS_SS3_RETAINED, at) * mas_ss3_at(ss3, MAS_SS3_GEAR_WEIGHT, at);
        } while (mas_ss3_next(ss3, MAS_SS3_MORPH | MAS_BY_AGE, &at));
        double printed = mas_ss3_series_at(ss3, MAS_SS3_RETAINED_BIOMASS, at)->value;
        most = landed > 0.0 ? fmax(most, fabs(printed / landed - 1.0)) : most;
        discards = true;
    }
    if (discards) {
        char size[80] = "";
        if (most > 1e-3) {
            (void)snprintf(size, sizeof size, ": a fleet's differ by up to %.3g%%", 100.0 * most);
        }
        mas_note_convention(
            ss3->reading,
            "Kept and discarded fish have their own weights. A converted case gives "
            "both the weight of all selected fish, so its landings in weight are not the file's%s.",
            size);
    }
}

void mas_ss3_add_flags(mas_ss3 *ss3)
{
    note_kept_weights(ss3);
    flag_lost_fish(ss3);
    if (ss3->areas > 1 && !ss3->movement_varies && !ss3->changes_sex &&
        ss3->years_move_by_new_age != ss3->equilibria_move_by_new_age) {
        flag_movement(ss3);
    }
    if (ss3->equilibria_count_age_0 && !ss3->years_count_age_0) {
        flag_age_0(ss3);
    }
}
