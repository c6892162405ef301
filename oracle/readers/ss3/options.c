/* The options that a report shows, in DEFINITIONS and in its parameters' labels. */
#include <string.h>

#include "readers/ss3/parts.h"

/* Blocks, deviations, trends and links to the environment add to a parameter's label. */
static bool is_varied(const char *label)
{
    for (const char *rest = strchr(label, '_'); rest != NULL; rest = strchr(rest + 1, '_')) {
        if (mas_ss3_is(rest, "_BLK*|_DEV*|_ENV_*|_ENV|_Trend*")) {
            return true;
        }
    }
    return false;
}

static void take_label(mas_ss3 *ss3, const mas_ss3_line *row, bool *growth_varies)
{
    const char *label = mas_ss3_word(row, 1);
    bool varied = is_varied(label);
    bool shifts = mas_ss3_is(label, "SR_regime*|SR_R1_offset*");
    bool used = shifts && (varied || mas_ss3_number(&ss3->text, row, 2) != 0.0);
    ss3->m_varies |= varied && mas_ss3_is(label, "NatM*");
    *growth_varies |= varied && mas_ss3_is(label, "L_at_*|VonBert*|Richards*|Age_K*|CohortGrow*");
    ss3->movement_varies |= varied && mas_ss3_is(label, "Move*");
    ss3->shares_vary |= varied && mas_ss3_is(label, "RecrDist*|FracFemale*");
    ss3->curve_varies |= varied && !shifts && mas_ss3_is(label, "SR_*");
    ss3->has_regime |= used;
    ss3->has_cycle |= mas_ss3_is(label, "RecrDev_Cycle*");
    ss3->changes_sex |= mas_ss3_is(label, "Herm*");
}

/* Lorenzen's M follows growth. */
static bool m_follows_growth(const mas_ss3 *ss3)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "Natural_Mortality");
    return section != NULL &&
           (mas_ss3_column(section->title, "Method:_2") != MAS_SS3_NO_COLUMN ||
            mas_ss3_is(mas_ss3_word(mas_ss3_line_starting(section, "Method:"), 1), "2|5|6"));
}

static void read_labels(mas_ss3 *ss3)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "PARAMETERS");
    if (section == NULL) {
        ss3->shares_vary = ss3->has_regime = true;
        mas_hint(ss3->reading,
                 "numbers mid_season_numbers total_mortality expected_recruits spawning_biomass",
                 "The file has no PARAMETERS, which would show whether M, movement or the "
                 "stock-recruit curve varies by year, or fish change sex. Any of those could also "
                 "explain this.");
        return;
    }
    bool growth_varies = false;
    for (const mas_ss3_line *row = section->title + 1; row < section->end; row++) {
        take_label(ss3, row, &growth_varies);
    }
    ss3->m_varies |= growth_varies && m_follows_growth(ss3);
}

/* In 3.24 the link's label goes on to name its variable, if it has one. */
static void read_environment_link(mas_ss3 *ss3)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "SPAWN_RECRUIT");
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        const char *label = mas_ss3_word(line, 1);
        if (mas_ss3_is(label, "env_link_*") && mas_ss3_peek(line, 0) != 0.0 &&
            (line->count > 2 || !mas_ss3_is(label, "env_link_"))) {
            ss3->curve_varies = ss3->has_regime = true;
        }
    }
}

/* 3.24 spawns at the start of a season. */
static void read_spawning(mas_ss3 *ss3)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "DEFINITIONS");
    const mas_ss3_line *season = mas_ss3_line_starting(section, "Spawn_seas:");
    const mas_ss3_line *time =
        mas_ss3_line_starting(section, "Spawn_timing_in_season:|spawntiming");
    ss3->spawning_season =
        season == NULL ? 0 : mas_ss3_position(ss3, season, 1, "season", ss3->seasons);
    ss3->spawning_time = time == NULL ? 0.0 : mas_ss3_number(&ss3->text, time, time->count - 1);
    if (!(ss3->spawning_time > -1e-4 && ss3->spawning_time <= 1.0)) {
        mas_ss3_refuse(&ss3->text, time, "spawning is at %g; expected a fraction of a year",
                       ss3->spawning_time);
    }
    /* SS3 takes less than this to be the season's start. */
    ss3->spawning_time = ss3->spawning_time < 1e-4 ? 0.0 : ss3->spawning_time;
    if (time == NULL && ss3->release >= 33000) {
        ss3->spawning_time = NAN;
    }
}

/* TIME_SERIES shows the method too, in its columns' names. */
static bool says_pope(const mas_ss3 *ss3)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "EXPLOITATION");
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        if (mas_ss3_is(mas_ss3_word(line, 1), "F_Method:=1*") ||
            (mas_ss3_is(mas_ss3_word(line, 0), "F_Method:") &&
             mas_ss3_is(mas_ss3_word(line, 1), "1"))) {
            return true;
        }
    }
    return false;
}

void mas_ss3_read_options(mas_ss3 *ss3)
{
    if (ss3->text.status != MAS_OK) {
        return;
    }
    read_labels(ss3);
    read_environment_link(ss3);
    read_spawning(ss3);
    ss3->pope = ss3->pope || says_pope(ss3);
    ss3->female_share = 1.0;
    if (ss3->changes_sex) {
        mas_leave_out(ss3->reading,
                      "the change of sex, whose rates the report does not give by year");
    }
    if (ss3->movement_varies && ss3->areas > 1) {
        mas_leave_out(ss3->reading,
                      "movement that varies by year: the report gives the last year's");
    }
    if (ss3->curve_varies) {
        mas_leave_out(ss3->reading, "stock-recruit parameters that vary by year");
    }
}
