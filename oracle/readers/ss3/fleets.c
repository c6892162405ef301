/* The fleets and surveys, which SS3 numbers together. */
#include <stdio.h>
#include <string.h>

#include "readers/ss3/parts.h"

enum {
    CATCH_FLEET = 1,
    BYCATCH_FLEET,
    SURVEY,
    LAST_TYPE = 9
};

static int whole(mas_ss3 *ss3, const mas_ss3_line *line, size_t column, int most)
{
    double value = mas_ss3_number(&ss3->text, line, column);
    return value >= 1.0 && value <= most ? (int)value : 0;
}

static void place(mas_ss3 *ss3, mas_ss3_fleet *fleet, const mas_ss3_line *line, size_t column)
{
    if (!fleet->area_known && line != NULL && column < line->count) {
        fleet->area = mas_ss3_position(ss3, line, column, "area", ss3->areas);
        fleet->area_known = true;
    }
}

static mas_ss3_fleet *numbered(mas_ss3_fleet *fleets, size_t position)
{
    fleets[position].number = (int)position + 1;
    return &fleets[position];
}

/* 3.24 gives a line for each property, with a word for each fleet. */
static void from_lines(mas_ss3 *ss3, const mas_ss3_section *section, mas_ss3_fleet *fleets)
{
    const mas_ss3_line *names = mas_ss3_line_starting(section, "fleet_names:");
    const mas_ss3_line *areas = mas_ss3_line_starting(section, "fleet_area:");
    const mas_ss3_line *units = mas_ss3_line_starting(section, "Catch_units(*");
    for (size_t i = 1; names != NULL && i < names->count && i <= MAS_SS3_MOST_FLEETS; i++) {
        mas_ss3_fleet *fleet = numbered(fleets, i - 1);
        fleet->name = names->words[i];
        place(ss3, fleet, areas, i);
        if (units != NULL) {
            fleet->type = i < units->count ? CATCH_FLEET : SURVEY;
            fleet->catch_units = i < units->count ? whole(ss3, units, i, 2) : 0;
        }
    }
}

/* The first versions of 3.30 have the same columns under a note, without the fleet's number. */
static void from_table(mas_ss3 *ss3, const mas_ss3_section *section, mas_ss3_fleet *fleets)
{
    mas_ss3_table table = mas_ss3_table_with(section, "fleet_type", "area");
    if (table.header == NULL) {
        table = mas_ss3_table_under(section, mas_ss3_line_starting(section, "#_rows*"));
    }
    bool headed = mas_ss3_column(table.header, "Fleet") == 0;
    size_t type = headed ? mas_ss3_column(table.header, "fleet_type") : 0;
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        size_t position = headed ? mas_ss3_position(ss3, row, 0, "fleet", MAS_SS3_MOST_FLEETS)
                                 : (size_t)(row - table.first) % MAS_SS3_MOST_FLEETS;
        mas_ss3_fleet *fleet = numbered(fleets, position);
        fleet->type = whole(ss3, row, type, LAST_TYPE);
        fleet->timing = mas_ss3_number(&ss3->text, row, type + 1);
        place(ss3, fleet, row, type + 2);
        fleet->catch_units = whole(ss3, row, type + 3, 2);
        size_t name = headed ? mas_ss3_column(table.header, "Fleet_name") : MAS_SS3_NO_COLUMN;
        fleet->name = name < row->count ? row->words[name] : fleet->name;
    }
}

/* Without DEFINITIONS, the rows of other sections show most of it. */
static void from_rows(mas_ss3 *ss3, const char *section, int type, mas_ss3_fleet *fleets)
{
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, section), "Fleet", MAS_SS3_YEAR);
    size_t number = mas_ss3_column(table.header, "Fleet");
    size_t name = mas_ss3_column(table.header, "Fleet_Name|Name");
    size_t area = mas_ss3_column(table.header, "Area");
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        double value = mas_ss3_peek(row, number);
        if (value >= 1.0 && value <= MAS_SS3_MOST_FLEETS) {
            mas_ss3_fleet *fleet = numbered(fleets, (size_t)value - 1);
            fleet->type = fleet->type != 0 ? fleet->type : type;
            fleet->name = fleet->name != NULL ? fleet->name : mas_ss3_word(row, name);
            place(ss3, fleet, row, area);
        }
    }
}

/* A fleet is in the area whose rows give it an F. */
static void from_series(mas_ss3 *ss3, mas_ss3_fleet *fleets)
{
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "TIME_SERIES"), "Era", "Area");
    for (size_t column = 0; table.header != NULL && column < table.header->count; column++) {
        char *name = table.header->words[column];
        mas_ss3_line label = {&name, .count = 1};
        if (!mas_ss3_is(name, "F:_*|Hrate:_*")) {
            continue;
        }
        ss3->pope = ss3->pope || *name == 'H';
        name = strchr(name, '_') + 1;
        double number = mas_ss3_peek(&label, 0);
        if (!(number >= 1.0 && number <= MAS_SS3_MOST_FLEETS)) {
            mas_ss3_refuse(&ss3->text, table.header, "a fleet is '%.40s'; expected 1 to %d", name,
                           MAS_SS3_MOST_FLEETS);
            return;
        }
        mas_ss3_fleet *fleet = numbered(fleets, (size_t)number - 1);
        fleet->type = fleet->type != 0 ? fleet->type : CATCH_FLEET;
        for (const mas_ss3_line *row = table.first; row != table.end && !fleet->area_known; row++) {
            if (mas_ss3_peek(row, column) > 0.0) {
                place(ss3, fleet, row, mas_ss3_column(table.header, "Area"));
            }
        }
    }
}

/* A case's names differ from each other. */
static const char *name_for(mas_ss3 *ss3, const mas_ss3_fleet *fleet)
{
    enum {
        LONGEST = 80
    };
    char name[2 * LONGEST];
    int length = snprintf(name, LONGEST, "%s", fleet->name != NULL ? fleet->name : "");
    bool usable = length > 0 && length < LONGEST;
    for (size_t i = 0; i < ss3->gear_count && usable; i++) {
        usable = strcmp(ss3->fleets[i].name, name) != 0;
    }
    if (!usable) {
        (void)snprintf(name, sizeof name, "fleet %d", fleet->number);
    }
    const char *kept = mas_pool_text(&ss3->reading->pool, name);
    return kept != NULL ? kept : "";
}

static void list_fleets(mas_ss3 *ss3, const mas_ss3_fleet *fleets, bool fishing)
{
    for (const mas_ss3_fleet *fleet = fleets; fleet < fleets + MAS_SS3_MOST_FLEETS; fleet++) {
        if (fleet->number > 0 &&
            (fleet->type == CATCH_FLEET || fleet->type == BYCATCH_FLEET) == fishing) {
            mas_ss3_fleet *listed = &ss3->fleets[ss3->gear_count];
            *listed = *fleet;
            listed->name = name_for(ss3, fleet);
            listed->area_known = fleet->area_known || ss3->areas == 1;
            ss3->gear_count++;
        }
    }
}

void mas_ss3_read_fleets(mas_ss3 *ss3)
{
    mas_ss3_fleet *fleets = mas_ss3_take(ss3, MAS_SS3_MOST_FLEETS, sizeof *fleets);
    ss3->fleets = mas_ss3_take(ss3, MAS_SS3_MOST_FLEETS, sizeof *fleets);
    if (ss3->text.status != MAS_OK) {
        return;
    }
    for (size_t i = 0; i < MAS_SS3_MOST_FLEETS; i++) {
        fleets[i].timing = fleets[i].survey_time = fleets[i].catchability = NAN;
    }
    const mas_ss3_section *definitions = mas_ss3_section_named(&ss3->text, "DEFINITIONS");
    from_lines(ss3, definitions, fleets);
    from_table(ss3, definitions, fleets);
    from_series(ss3, fleets);
    from_rows(ss3, "CATCH", CATCH_FLEET, fleets);
    from_rows(ss3, "CATCH_AT_AGE", CATCH_FLEET, fleets);
    from_rows(ss3, "INDEX_2", 0, fleets);
    list_fleets(ss3, fleets, true);
    ss3->fleet_count = ss3->gear_count;
    list_fleets(ss3, fleets, false);

    double cells = (double)(ss3->years + MAS_SS3_PERIODS) * (double)(ss3->seasons * ss3->areas) *
                   (double)(ss3->population_count * ss3->sexes * ss3->ages) *
                   (double)(ss3->gear_count + ss3->areas);
    if (cells > MAS_SS3_MOST_CELLS) {
        mas_ss3_refuse(&ss3->text, &ss3->text.lines[ss3->text.line_count - 1],
                       "years × seasons × areas × morphs × ages × (fleets + areas) is %.3g by this "
                       "line; expected at most %d",
                       cells, MAS_SS3_MOST_CELLS);
    }
}
