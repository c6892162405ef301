/* The tables with a column for each age. */
#include <string.h>

#include "readers/ss3/parts.h"

enum {
    BY_AREA = MAS_SS3_MORPH | MAS_SS3_STEP | MAS_BY_AREA,
    BY_FLEET = MAS_SS3_MORPH | MAS_SS3_STEP | MAS_BY_FLEET
};

/* The rows of a section whose column `kind`, if it has one, says `word`. */
static const struct layout {
    const char *section, *kind, *word;
    unsigned axes;
    bool is_input;
} layouts[MAS_SS3_AGE_TABLES] = {
    [MAS_SS3_NUMBERS] = {"NUMBERS_AT_AGE", "Beg/Mid", "B", BY_AREA, false},
    [MAS_SS3_MID_NUMBERS] = {"NUMBERS_AT_AGE", "Beg/Mid", "M", BY_AREA, false},
    [MAS_SS3_BIOMASS] = {"BIOMASS_AT_AGE", "Beg/Mid", "B", BY_AREA, false},
    [MAS_SS3_Z] = {"Report_Z_by_area_morph_platoon_2", "", "", BY_AREA, false},
    [MAS_SS3_M] = {"Natural_Mortality", "Beg/Mid", "B", BY_AREA, true},
    [MAS_SS3_WEIGHT] = {"MEAN_BODY_WT(Begin)", "", "", MAS_SS3_MORPH | MAS_SS3_STEP, true},
    [MAS_SS3_FECUNDITY] = {"AGE_SELEX", "Factor", "Fecund", MAS_SS3_MORPH | MAS_BY_YEAR, true},
    [MAS_SS3_SELECTIVITY] = {"AGE_SELEX", "Factor", "Asel2", BY_FLEET, true},
    [MAS_SS3_GEAR_WEIGHT] = {"AGE_SELEX", "Factor", "bodywt", BY_FLEET, true},
    [MAS_SS3_F_AT_AGE] = {"F_AT_AGE", "", "", BY_FLEET, false},
    [MAS_SS3_DEAD_CATCH] = {"CATCH_AT_AGE", "Type", "dead", BY_FLEET, false},
    [MAS_SS3_DEAD] = {"DISCARD_AT_AGE", "Type", "dead", BY_FLEET, false},
    [MAS_SS3_SELECTED] = {"DISCARD_AT_AGE", "Type", "sel", BY_FLEET, false},
    [MAS_SS3_RETAINED] = {"DISCARD_AT_AGE", "Type", "ret", BY_FLEET, false},
    [MAS_SS3_DISCARDED] = {"DISCARD_AT_AGE", "Type", "disc", BY_FLEET, false},
    [MAS_SS3_MOVEMENT] = {"MOVEMENT", "", "",
                          MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_FLEET | MAS_BY_SEASON, true}};

typedef struct {
    mas_ss3 *ss3;
    mas_ss3_age_table name;
    mas_ss3_table table;
    unsigned axes;
    size_t kind, area, fleet, morph, pattern, sex, settlement, birth, year, season, first_age;
} table_reader;

static bool open_table(mas_ss3 *ss3, mas_ss3_age_table name, table_reader *reader)
{
    const struct layout *layout = &layouts[name];
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, layout->section);
    mas_ss3_table table = mas_ss3_table_with(section, "Seas", "0");
    const mas_ss3_line *header = table.header;
    bool moves = name == MAS_SS3_MOVEMENT;
    bool by_group = moves || name == MAS_SS3_M;
    *reader =
        (table_reader){ss3,
                       name,
                       table,
                       layout->axes,
                       .kind = mas_ss3_column(header, layout->kind),
                       .area = mas_ss3_column(header, "Area|Source_area"),
                       .fleet = mas_ss3_column(header, moves ? "Dest_area" : "Fleet"),
                       .morph = by_group ? MAS_SS3_NO_COLUMN : mas_ss3_column(header, "Morph"),
                       .pattern = mas_ss3_column(header, MAS_SS3_PATTERN),
                       .sex = mas_ss3_column(header, MAS_SS3_SEX),
                       .settlement = mas_ss3_column(header, "Settlement"),
                       .birth = mas_ss3_column(header, MAS_SS3_BIRTH),
                       .year = mas_ss3_column(header, MAS_SS3_YEAR),
                       .season = mas_ss3_column(header, "Seas"),
                       .first_age = mas_ss3_column(header, "0")};
    if (name == MAS_SS3_M) {
        reader->axes &= reader->year == MAS_SS3_NO_COLUMN ? ~(unsigned)MAS_BY_YEAR : ~0U;
        reader->axes &= reader->area == MAS_SS3_NO_COLUMN ? ~(unsigned)MAS_BY_AREA : ~0U;
    }
    if (section != NULL && header == NULL && name == MAS_SS3_NUMBERS) {
        mas_ss3_refuse(&ss3->text, section->title, "expected a table with Seas and ages to follow");
    }
    for (size_t age = 0; header != NULL && age < ss3->ages; age++) {
        (void)mas_ss3_label(&ss3->text, header, reader->first_age + age, "heading of an age",
                            (int)age, (int)age);
    }
    return table.first != table.end && ss3->morph_count > 0 && ss3->text.status == MAS_OK;
}

static bool make_room(const table_reader *reader)
{
    mas_ss3 *ss3 = reader->ss3;
    const size_t lengths[MAS_ITEM] = {
        [MAS_POPULATION] = ss3->population_count,
        [MAS_AREA] = ss3->areas,
        [MAS_FLEET] = reader->name == MAS_SS3_MOVEMENT ? ss3->areas : ss3->gear_count,
        [MAS_SEX] = ss3->sexes,
        [MAS_YEAR] = ss3->years + MAS_SS3_PERIODS,
        [MAS_SEASON] = ss3->seasons};
    size_t size = 1;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (reader->axes & (1U << axis)) {
            *mas_cell_member(&ss3->tables[reader->name].stride, axis) = size;
            size *= lengths[axis];
        }
    }
    ss3->tables[reader->name].rows = mas_ss3_take(ss3, size, sizeof(mas_ss3_ages *));
    return ss3->text.status == MAS_OK;
}

static const mas_ss3_ages **slot(const table_reader *reader, mas_cell at)
{
    const mas_ss3 *ss3 = reader->ss3;
    return &ss3->tables[reader->name].rows[mas_offset(&ss3->tables[reader->name].stride, at)];
}

/* False if the row is of a year, fleet or morph that the model does not use. */
static bool place_row(const table_reader *reader, const mas_ss3_line *row, mas_cell *at)
{
    mas_ss3 *ss3 = reader->ss3;
    *at = (mas_cell){0};
    if (reader->name != MAS_SS3_M && reader->name != MAS_SS3_MOVEMENT) {
        size_t morph = mas_ss3_position(ss3, row, reader->morph, "morph", MAS_SS3_MOST_MORPHS);
        *at = morph < ss3->morph_count ? ss3->morphs[morph] : (mas_cell){.population = MAS_NOWHERE};
    } else if (reader->axes & MAS_BY_SEX) {
        at->sex = mas_ss3_position(ss3, row, reader->sex, "sex", ss3->sexes);
    }
    at->season = mas_ss3_position(ss3, row, reader->season, "season", ss3->seasons);
    if (reader->axes & MAS_BY_AREA) {
        at->area = mas_ss3_position(ss3, row, reader->area, "area", ss3->areas);
    }
    if (reader->name == MAS_SS3_MOVEMENT) {
        at->fleet = mas_ss3_position(ss3, row, reader->fleet, "area", ss3->areas);
    } else if (reader->axes & MAS_BY_FLEET) {
        at->fleet = mas_ss3_gear_position(
            ss3, mas_ss3_label(&ss3->text, row, reader->fleet, "fleet", 1, MAS_SS3_MOST_FLEETS));
    }
    if (reader->axes & MAS_BY_YEAR) {
        at->year = mas_ss3_year_position(ss3, mas_ss3_label(&ss3->text, row, reader->year, "year",
                                                            -MAS_SS3_LAST_YEAR, MAS_SS3_LAST_YEAR));
    }
    return at->population != MAS_NOWHERE && at->fleet != MAS_NOWHERE && at->year != MAS_NOWHERE;
}

/* SS3 prints zeros for some rows that it never computed. */
static bool is_unfilled(const table_reader *reader, const mas_ss3_line *row, mas_cell at)
{
    mas_ss3_age_table name = reader->name;
    bool never_zero =
        name == MAS_SS3_SELECTED || (layouts[name].is_input && name != MAS_SS3_SELECTIVITY);
    if (name == MAS_SS3_NUMBERS || name == MAS_SS3_MOVEMENT ||
        !(never_zero || at.year >= reader->ss3->history)) {
        return false;
    }
    for (size_t age = 0; age < reader->ss3->ages; age++) {
        if (mas_ss3_peek(row, reader->first_age + age) != 0.0) {
            return false;
        }
    }
    return true;
}

/* What the initial equilibrium's catch at age means is known only for Baranov's catch in 3.30. */
static bool is_in_doubt(const table_reader *reader, mas_cell at)
{
    const mas_ss3 *ss3 = reader->ss3;
    return at.year >= ss3->years && reader->name >= MAS_SS3_DEAD_CATCH &&
           (reader->name > MAS_SS3_DEAD_CATCH || ss3->pope || ss3->release < 33000);
}

static const mas_ss3_ages *read_ages(const table_reader *reader, const mas_ss3_line *row)
{
    mas_ss3 *ss3 = reader->ss3;
    mas_ss3_ages *ages = mas_ss3_take(ss3, 1, sizeof *ages + ss3->ages * sizeof *ages->ages);
    if (row->count != reader->table.header->count) {
        mas_ss3_refuse(&ss3->text, row, "the row has %u columns; expected %u, as its header has",
                       (unsigned)row->count, (unsigned)reader->table.header->count);
    }
    mas_figure value = exact(0.0);
    for (size_t age = 0; age < ss3->ages && ages != NULL; age++) {
        value.value = mas_ss3_number(&ss3->text, row, reader->first_age + age);
        /* Most ages have the power of ten of the one before, and so its rounding. */
        if (!(value.value > 2.0001e5 * value.error && value.value < 1.9999e6 * value.error)) {
            value = mas_printed(value.value, MAS_SS3_DIGITS);
        }
        ages->line = row;
        ages->column = reader->first_age;
        ages->ages[age].value = value.value;
        ages->ages[age].error = value.error;
    }
    return ages;
}

/* Most rows of an input repeat the year before's, which then serves for both. Else NULL. */
static const mas_ss3_ages *repeated(const table_reader *reader, const mas_ss3_line *row,
                                    mas_cell at)
{
    if (!layouts[reader->name].is_input || reader->morph == MAS_SS3_NO_COLUMN || at.year == 0 ||
        at.year >= reader->ss3->years) {
        return NULL;
    }
    at.year--;
    const mas_ss3_ages *before = *slot(reader, at);
    if (before == NULL || before->line->count != row->count) {
        return NULL;
    }
    for (size_t column = reader->first_age; column < row->count; column++) {
        if (strcmp(before->line->words[column], row->words[column]) != 0) {
            return NULL;
        }
    }
    return before;
}

/* M and movement are given once for all the platoons of a growth pattern. */
static bool is_for(const table_reader *reader, const mas_ss3_line *row,
                   const mas_ss3_population *population)
{
    mas_ss3 *ss3 = reader->ss3;
    if (mas_ss3_label(&ss3->text, row, reader->pattern, "growth pattern", 1, MAS_SS3_MOST_MORPHS) !=
        population->pattern) {
        return false;
    }
    return reader->settlement != MAS_SS3_NO_COLUMN
               ? mas_ss3_peek(row, reader->settlement) == population->settlement
               : reader->birth == MAS_SS3_NO_COLUMN ||
                     mas_ss3_peek(row, reader->birth) == (double)population->season + 1.0;
}

static bool are_equal(const mas_ss3 *ss3, const mas_ss3_ages *one, const mas_ss3_ages *other)
{
    for (size_t age = 0; age < ss3->ages && one != other; age++) {
        if (one->ages[age].value != other->ages[age].value) {
            return false;
        }
    }
    return true;
}

/* An input may be printed again, for another platoon or for a forecast. */
static void keep(const table_reader *reader, const mas_ss3_line *row, mas_cell at,
                 const mas_ss3_ages *ages)
{
    mas_ss3 *ss3 = reader->ss3;
    const mas_ss3_ages *before = *slot(reader, at);
    if (before != NULL && ages != NULL && !layouts[reader->name].is_input) {
        mas_ss3_refuse(&ss3->text, row,
                       "it repeats line %u; expected one row for each place and time",
                       (unsigned)before->line->number);
    } else if (before != NULL && ages != NULL && at.year < ss3->history &&
               !are_equal(ss3, before, ages)) {
        mas_ss3_refuse(&ss3->text, row,
                       "it repeats an earlier row with other values; expected one row for each "
                       "place and time");
    }
    *slot(reader, at) = ages;
}

static void read_row(const table_reader *reader, const mas_ss3_line *row)
{
    mas_ss3 *ss3 = reader->ss3;
    mas_cell at;
    if (!place_row(reader, row, &at) || is_unfilled(reader, row, at) || is_in_doubt(reader, at)) {
        return;
    }
    const mas_ss3_ages *ages = repeated(reader, row, at);
    ages = ages != NULL ? ages : read_ages(reader, row);
    for (size_t column = 0; column < row->count; column++) {
        mas_ss3_use(row, column, MAS_PART_INPUT);
    }
    if (reader->morph == MAS_SS3_NO_COLUMN) {
        for (; at.population < ss3->population_count; at.population++) {
            if (is_for(reader, row, &ss3->populations[at.population])) {
                keep(reader, row, at, ages);
            }
        }
        return;
    }
    keep(reader, row, at, ages);
}

/* The equilibria have the first year's input, and a year without one has that which never varied.
 */
static void fill_years(const table_reader *reader, mas_cell at)
{
    const mas_ss3 *ss3 = reader->ss3;
    const mas_ss3_ages *first = *slot(reader, at);
    bool constant = first != NULL;
    for (at.year = 1; at.year < ss3->years && constant; at.year++) {
        constant = *slot(reader, at) == NULL || are_equal(ss3, first, *slot(reader, at));
    }
    for (at.year = 1; at.year < ss3->years + MAS_SS3_PERIODS; at.year++) {
        if (*slot(reader, at) == NULL && (at.year < ss3->years ? constant : at.year > ss3->years)) {
            *slot(reader, at) = first;
        }
    }
}

/* Some tables have only the years in which something changes, so a hole is a year that is missing
 * where most are there. */
static void name_holes(const table_reader *reader, mas_cell at)
{
    const mas_ss3 *ss3 = reader->ss3;
    size_t missing = 0;
    size_t first = 0;
    for (at.year = 0; at.year < ss3->history; at.year++) {
        if (*slot(reader, at) == NULL && missing++ == 0) {
            first = at.year;
        }
    }
    const struct layout *layout = &layouts[reader->name];
    bool of_fleet = (reader->axes & MAS_BY_FLEET) != 0;
    if (missing > 0 && 2 * missing < ss3->history && reader->name != MAS_SS3_SELECTED) {
        mas_leave_out(ss3->reading, "a row that %s lacks%s%s: that of %d%s%s%s", layout->section,
                      *layout->word != '\0' ? ", of kind " : "", layout->word,
                      ss3->first_year + (int)first, of_fleet ? ", for " : "",
                      of_fleet ? ss3->fleets[at.fleet].name : "",
                      missing > 1 ? ", and later ones" : "");
    }
}

static void complete_years(const table_reader *reader)
{
    size_t gears = reader->axes & MAS_BY_FLEET ? reader->ss3->gear_count : 1;
    for (mas_cell at = {0}; at.fleet < gears; at.fleet++) {
        do {
            name_holes(reader, at);
            if (layouts[reader->name].is_input) {
                fill_years(reader, at);
            }
        } while (
            mas_ss3_next(reader->ss3, reader->axes & ~(unsigned)(MAS_BY_YEAR | MAS_BY_FLEET), &at));
    }
}

static void check_complete(const table_reader *reader)
{
    mas_ss3 *ss3 = reader->ss3;
    mas_cell at = {0};
    do {
        if (*slot(reader, at) == NULL) {
            mas_ss3_refuse(&ss3->text, reader->table.end - 1,
                           "%s ends here; expected a row for each morph in area %zu, year %d, "
                           "season %zu",
                           layouts[reader->name].section, at.area + 1,
                           ss3->first_year + (int)at.year, at.season + 1);
            return;
        }
    } while (mas_ss3_next(ss3, BY_AREA, &at) && at.year < ss3->history);
}

/* An M without a year is of no use if it varies, nor is one to which predators add. */
static bool is_usable_m(const table_reader *reader)
{
    mas_ss3 *ss3 = reader->ss3;
    for (size_t gear = 0; gear < ss3->gear_count; gear++) {
        if (ss3->fleets[gear].type > 3) {
            mas_leave_out(ss3->reading, "the mortality from predators, and so M");
            return false;
        }
    }
    if (ss3->m_varies && !(reader->axes & MAS_BY_YEAR)) {
        mas_leave_out(ss3->reading, "M, which varies by year: this version prints one year's");
        return false;
    }
    return true;
}

/* Rows that all differ from their header in length are another layout, and no damage. */
static bool has_known_layout(const table_reader *reader)
{
    const mas_ss3_table *table = &reader->table;
    for (const mas_ss3_line *row = table->first; row != table->end; row++) {
        if (row->count == table->header->count || row->count != table->first->count) {
            return true;
        }
    }
    mas_leave_out(reader->ss3->reading, "%s, whose rows have other columns than its header",
                  layouts[reader->name].section);
    return false;
}

static void read_table(mas_ss3 *ss3, mas_ss3_age_table name)
{
    table_reader reader;
    if (!open_table(ss3, name, &reader) || !has_known_layout(&reader) ||
        (name == MAS_SS3_M && !is_usable_m(&reader)) || !make_room(&reader)) {
        return;
    }
    const char *word = layouts[name].word;
    bool sorted = reader.kind != MAS_SS3_NO_COLUMN;
    for (const mas_ss3_line *row = reader.table.first;
         row != reader.table.end && ss3->text.status == MAS_OK; row++) {
        if (!sorted || mas_ss3_is(mas_ss3_word(row, reader.kind), word)) {
            read_row(&reader, row);
        }
    }
    if (name == MAS_SS3_NUMBERS || (name == MAS_SS3_MID_NUMBERS && sorted)) {
        check_complete(&reader);
    }
    if (reader.axes & MAS_BY_YEAR) {
        complete_years(&reader);
    }
}

/* A fleet that has rows in DISCARD_AT_AGE discards, however little its totals show of it. */
static void find_discards(mas_ss3 *ss3)
{
    mas_cell at = {0};
    for (bool more = ss3->fleet_count > 0 && ss3->tables[MAS_SS3_DEAD].rows != NULL; more;
         more = mas_ss3_next(ss3, BY_FLEET, &at)) {
        const mas_ss3_ages *selected = mas_ss3_ages_at(ss3, MAS_SS3_SELECTED, at);
        const mas_ss3_ages *dead = mas_ss3_ages_at(ss3, MAS_SS3_DEAD, at);
        const mas_ss3_ages *retained = mas_ss3_ages_at(ss3, MAS_SS3_RETAINED, at);
        if (selected != NULL && dead != NULL && retained != NULL) {
            ss3->fleets[at.fleet].discards |= !are_equal(ss3, selected, retained);
            ss3->fleets[at.fleet].releases_live |= !are_equal(ss3, selected, dead);
        }
    }
}

void mas_ss3_read_age_tables(mas_ss3 *ss3)
{
    static const char *const reasons[][2] = {
        {"NUMBERS_AT_AGE", "rows that SS3 left at 0"},
        {"BIOMASS_AT_AGE", "mid-season rows, whose weights are not printed by year"},
        {"AGE_SELEX", "selectivity by age alone, and rows that no equation here uses"},
        {"Dynamic_Bzero", "the run without fishing is not audited"}};
    for (mas_ss3_age_table name = 0; name < MAS_SS3_AGE_TABLES && ss3->text.status == MAS_OK;
         name++) {
        read_table(ss3, name);
    }
    if (ss3->text.status == MAS_OK) {
        find_discards(ss3);
    }
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++) {
        mas_ss3_section *section = mas_ss3_section_named(&ss3->text, reasons[i][0]);
        if (section != NULL) {
            section->reason = reasons[i][1];
        }
    }
}
