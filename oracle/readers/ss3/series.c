/* TIME_SERIES: totals by area and by fleet, and F. */
#include <stdio.h>
#include <string.h>

#include "readers/ss3/parts.h"

static const char *const columns[MAS_SS3_SERIES] = {
    "Bio_all",  "Bio_smry",  "SpawnBio",    "Recruit_0", "F:_",       "obs_cat:_",
    "sel(B):_", "dead(B):_", "retain(B):_", "sel(N):_",  "dead(N):_", "retain(N):_"};

static size_t column_of(const mas_ss3 *ss3, const mas_ss3_line *header, mas_ss3_series series,
                        size_t fleet)
{
    char name[32];
    const char *start = series == MAS_SS3_F && ss3->pope ? "Hrate:_" : columns[series];
    (void)snprintf(name, sizeof name, "%s%d", start, ss3->fleets[fleet].number);
    return mas_ss3_column(header, series < MAS_SS3_F ? start : name);
}

static void read_column(mas_ss3 *ss3, const mas_ss3_table *table, mas_ss3_series series,
                        size_t fleet)
{
    size_t column = column_of(ss3, table->header, series, fleet);
    size_t area = mas_ss3_column(table->header, "Area");
    size_t year = mas_ss3_column(table->header, MAS_SS3_YEAR);
    size_t season = mas_ss3_column(table->header, "Seas");
    for (const mas_ss3_line *row = table->first; row != table->end && column != MAS_SS3_NO_COLUMN;
         row++) {
        mas_cell at = {.area = (size_t)mas_ss3_peek(row, area) - 1,
                       .fleet = fleet,
                       .year = mas_ss3_year_position(ss3, (int)mas_ss3_peek(row, year)),
                       .season = (size_t)mas_ss3_peek(row, season) - 1};
        if (at.year == MAS_NOWHERE || (series >= MAS_SS3_F && at.area != ss3->fleets[fleet].area)) {
            continue;
        }
        mas_ss3_value *value = mas_ss3_series_at(ss3, series, at);
        if (value->line != NULL) {
            mas_ss3_refuse(&ss3->text, row,
                           "it repeats line %u; expected one row for each area, year and season",
                           (unsigned)value->line->number);
        }
        *value = mas_ss3_value_of(ss3, row, column);
    }
}

static void check_complete(mas_ss3 *ss3, const mas_ss3_table *table)
{
    mas_cell at = {0};
    do {
        if (mas_ss3_series_at(ss3, MAS_SS3_TOTAL_BIOMASS, at)->line == NULL) {
            mas_ss3_refuse(
                &ss3->text, table->end - 1,
                "TIME_SERIES ends here; expected Bio_all for area %zu, year %d, season %zu",
                at.area + 1, ss3->first_year + (int)at.year, at.season + 1);
        }
    } while (mas_ss3_next(ss3, MAS_BY_AREA | MAS_SS3_STEP, &at) && at.year < ss3->history);
}

/* CATCH has F too, but not a forecast's. Without TIME_SERIES it shows who discards. */
static void read_catch(mas_ss3 *ss3)
{
    static const char *const names[MAS_SS3_SERIES] = {[MAS_SS3_F] = "F",
                                                      [MAS_SS3_OBSERVED_CATCH] = "Obs",
                                                      [MAS_SS3_SELECTED_NUMBERS] = "sel_num",
                                                      [MAS_SS3_DEAD_NUMBERS] = "dead_num|kill_num",
                                                      [MAS_SS3_RETAINED_NUMBERS] = "ret_num"};
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "CATCH"), "Fleet", "Seas");
    size_t year = mas_ss3_column(table.header, MAS_SS3_YEAR);
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        int label = isnan(mas_ss3_peek(row, year))
                        ? ss3->first_year - 1
                        : mas_ss3_label(&ss3->text, row, year, "year", -MAS_SS3_LAST_YEAR,
                                        MAS_SS3_LAST_YEAR);
        int fleet = mas_ss3_label(&ss3->text, row, mas_ss3_column(table.header, "Fleet"), "fleet",
                                  1, MAS_SS3_MOST_FLEETS);
        mas_cell at = {.fleet = mas_ss3_gear_position(ss3, fleet),
                       .year = mas_ss3_year_position(ss3, label),
                       .season = mas_ss3_position(ss3, row, mas_ss3_column(table.header, "Seas"),
                                                  "season", ss3->seasons)};
        for (mas_ss3_series series = MAS_SS3_F; series < MAS_SS3_SERIES; series++) {
            if (names[series] != NULL && at.fleet < ss3->fleet_count && at.year != MAS_NOWHERE) {
                *mas_ss3_series_at(ss3, series, at) =
                    mas_ss3_value_of(ss3, row, mas_ss3_column(table.header, names[series]));
            }
        }
    }
}

/* One wrong total must not pass for discarding, which shows in weight as well as in numbers. */
static bool falls_short(const mas_ss3 *ss3, mas_ss3_series numbers, mas_ss3_series biomass,
                        mas_cell at)
{
    double weighed = mas_ss3_series_at(ss3, biomass, at)->value;
    return mas_ss3_series_at(ss3, numbers, at)->value <
               mas_ss3_series_at(ss3, MAS_SS3_SELECTED_NUMBERS, at)->value &&
           !(weighed >= mas_ss3_series_at(ss3, MAS_SS3_SELECTED_BIOMASS, at)->value);
}

static void find_discards(mas_ss3 *ss3)
{
    mas_cell at = {0};
    for (bool more = ss3->fleet_count > 0; more;
         more = mas_ss3_next(ss3, MAS_BY_FLEET | MAS_SS3_STEP, &at)) {
        mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
        fleet->discards |= falls_short(ss3, MAS_SS3_RETAINED_NUMBERS, MAS_SS3_RETAINED_BIOMASS, at);
        fleet->releases_live |= falls_short(ss3, MAS_SS3_DEAD_NUMBERS, MAS_SS3_DEAD_BIOMASS, at);
    }
}

static int summary_age(const mas_ss3_section *section)
{
    size_t column = mas_ss3_column(section->title, "BioSmry_age:_*");
    if (column == MAS_SS3_NO_COLUMN) {
        return -1;
    }
    char *digits = strrchr(section->title->words[column], '_') + 1;
    double age = mas_ss3_peek(&(mas_ss3_line){&digits, .count = 1}, 0);
    return age >= 0.0 && age <= MAS_SS3_MOST_AGES ? (int)age : -1;
}

void mas_ss3_read_series(mas_ss3 *ss3)
{
    for (mas_ss3_series series = 0; series < MAS_SS3_SERIES && ss3->text.status == MAS_OK;
         series++) {
        size_t count = (ss3->years + MAS_SS3_PERIODS) * ss3->seasons *
                       (series < MAS_SS3_F ? ss3->areas : ss3->gear_count);
        ss3->series[series] = mas_ss3_take(ss3, count, sizeof(mas_ss3_value));
        for (size_t i = 0; i < count && ss3->series[series] != NULL; i++) {
            ss3->series[series][i].value = NAN;
        }
    }
    if (ss3->text.status != MAS_OK) {
        return;
    }
    mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "TIME_SERIES");
    mas_ss3_table table = mas_ss3_table_with(section, "Era", "Area");
    ss3->summary_age = section == NULL ? -1 : summary_age(section);
    if (section == NULL) {
        read_catch(ss3);
    } else if (table.header == NULL) {
        mas_ss3_refuse(&ss3->text, section->title, "expected a table with Area and Era to follow");
    } else {
        section->reason = "totals by growth pattern and sex, and a fleet's columns in other areas";
        for (mas_ss3_series series = 0; series < MAS_SS3_SERIES; series++) {
            for (size_t fleet = 0; fleet < (series < MAS_SS3_F ? 1 : ss3->fleet_count); fleet++) {
                read_column(ss3, &table, series, fleet);
            }
        }
        check_complete(ss3, &table);
    }
    find_discards(ss3);
    for (mas_cell at = {0}; at.season < ss3->seasons; at.season++) {
        if (mas_ss3_series_at(ss3, MAS_SS3_SPAWNING_OUTPUT, at)->value > 0.0) {
            ss3->spawning_season = at.season;
            break;
        }
    }
}
