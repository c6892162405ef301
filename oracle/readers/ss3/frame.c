/* The years, seasons, areas, ages and morphs, from whichever sections show them. */
#include "readers/ss3/parts.h"

static void widen(size_t *count, size_t position)
{
    *count = position < *count ? *count : position + 1;
}

/* The first and last years of the history, and the last of the forecast. */
typedef struct {
    int first, last, end;
} span;

/* A forecast that was not run may be printed as zeros. */
static void take_steps(mas_ss3 *ss3, const char *section, const char *amount, span *years)
{
    mas_ss3_table table = mas_ss3_table_in(ss3, section, "Era", "Area");
    size_t era = mas_ss3_column(table.header, "Era");
    size_t year_column = mas_ss3_column(table.header, MAS_SS3_YEAR);
    size_t area = mas_ss3_column(table.header, "Area");
    size_t season = mas_ss3_column(table.header, "Seas");
    size_t shown = mas_ss3_column(table.header, amount);
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        int year = mas_ss3_label(&ss3->text, row, year_column, "year", -MAS_SS3_LAST_YEAR,
                                 MAS_SS3_LAST_YEAR);
        widen(&ss3->areas, mas_ss3_position(ss3, row, area, "area", MAS_SS3_MOST_AREAS));
        widen(&ss3->seasons, mas_ss3_position(ss3, row, season, "season", MAS_SS3_MOST_SEASONS));
        bool past = mas_ss3_is(mas_ss3_word(row, era), "TIME");
        bool projected = mas_ss3_is(mas_ss3_word(row, era), "FORE");
        if (past) {
            years->first = year < years->first ? year : years->first;
            years->last = year > years->last ? year : years->last;
        }
        if ((past || (projected && mas_ss3_peek(row, shown) != 0.0)) && year > years->end) {
            years->end = year;
        }
        if (!past && !projected && !mas_ss3_is(mas_ss3_word(row, era), "VIRG|INIT|BENCH")) {
            mas_ss3_refuse(&ss3->text, row, "the era is '%.40s'; expected VIRG, INIT, TIME or FORE",
                           mas_ss3_word(row, era));
        }
    }
}

static int defined(mas_ss3 *ss3, const char *name, int least, int most, int otherwise)
{
    const mas_ss3_line *line =
        mas_ss3_line_starting(mas_ss3_section_named(&ss3->text, "DEFINITIONS"), name);
    return line == NULL ? otherwise : mas_ss3_label(&ss3->text, line, 1, "value", least, most);
}

static void read_years(mas_ss3 *ss3)
{
    const int most = MAS_SS3_LAST_YEAR;
    span years = {most, -most, -most};
    take_steps(ss3, "TIME_SERIES", "Bio_all", &years);
    take_steps(ss3, "NUMBERS_AT_AGE", "1", &years);
    if (years.last < years.first) {
        years.first = defined(ss3, "Start_year:", -most, most, most);
        years.end = years.last = defined(ss3, "End_year:", -most, most, -most);
        ss3->areas = (size_t)defined(ss3, "N_areas:", 1, MAS_SS3_MOST_AREAS, 1);
        ss3->seasons = (size_t)defined(ss3, "N_seasons*", 1, MAS_SS3_MOST_SEASONS, 1);
    }
    const mas_ss3_line *last = &ss3->text.lines[ss3->text.line_count - 1];
    if (years.last < years.first) {
        mas_ss3_refuse(&ss3->text, last,
                       "the file ends without giving its years; expected TIME_SERIES or "
                       "NUMBERS_AT_AGE");
    } else if (years.end - years.first >= MAS_SS3_MOST_YEARS) {
        mas_ss3_refuse(&ss3->text, last, "the years run from %d to %d; expected at most %d of them",
                       years.first, years.end, MAS_SS3_MOST_YEARS);
    } else {
        ss3->first_year = years.first;
        ss3->history = (size_t)(years.last - years.first) + 1;
        ss3->years = (size_t)(years.end - years.first) + 1;
    }
}

static void read_ages(mas_ss3 *ss3)
{
    static const char *const sections[] = {"NUMBERS_AT_AGE", "BIOMASS_AT_AGE",    "AGE_SELEX",
                                           "CATCH_AT_AGE",   "Natural_Mortality", "F_AT_AGE"};
    ss3->ages = (size_t)defined(ss3, "Max_age:", 1, MAS_SS3_MOST_AGES - 1, 1) + 1;
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        const mas_ss3_line *header = mas_ss3_table_in(ss3, sections[i], "Seas", "0").header;
        if (header != NULL) {
            ss3->ages = header->count - mas_ss3_column(header, "0");
            if (ss3->ages < 2 || ss3->ages > MAS_SS3_MOST_AGES) {
                mas_ss3_refuse(&ss3->text, header, "there are %zu ages; expected 2 to %d",
                               ss3->ages, MAS_SS3_MOST_AGES);
            }
            return;
        }
    }
}

static mas_ss3_table morph_table(const mas_ss3 *ss3)
{
    static const char *const sections[] = {"NUMBERS_AT_AGE", "BIOMASS_AT_AGE", "MORPH_INDEXING",
                                           "Report_Z_by_area_morph_platoon_2"};
    mas_ss3_table table = {0};
    for (size_t i = 0; i < sizeof sections / sizeof *sections && table.first == table.end; i++) {
        table = mas_ss3_table_in(ss3, sections[i], MAS_SS3_PATTERN, "Morph|Index");
    }
    return table;
}

static int label_or(mas_ss3 *ss3, const mas_ss3_table *table, const mas_ss3_line *row,
                    const char *names, int most, int otherwise)
{
    size_t column = mas_ss3_column(table->header, names);
    return column == MAS_SS3_NO_COLUMN
               ? otherwise
               : mas_ss3_label(&ss3->text, row, column, table->header->words[column], 1, most);
}

/* Where settlements have no numbers, they are counted by their seasons. */
static void number_settlements(mas_ss3 *ss3)
{
    int number = 0;
    for (size_t season = 0; season < ss3->seasons; season++) {
        bool seen = false;
        for (size_t i = 0; i < ss3->population_count; i++) {
            mas_ss3_population *population = &ss3->populations[i];
            if (population->season == season && population->settlement == 0) {
                number += !seen;
                seen = true;
                population->settlement = number;
            }
        }
    }
}

/* SS3 numbers the males in the order of the females, so the nth of each make a population. */
static void read_morphs(mas_ss3 *ss3)
{
    const int most = MAS_SS3_MOST_MORPHS;
    mas_ss3_table table = morph_table(ss3);
    const mas_ss3_line *first_rows[MAS_SS3_MOST_MORPHS] = {NULL};
    size_t column = mas_ss3_column(table.header, "Morph|Index");
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        size_t morph = mas_ss3_position(ss3, row, column, "morph", MAS_SS3_MOST_MORPHS);
        first_rows[morph] = first_rows[morph] != NULL ? first_rows[morph] : row;
        widen(&ss3->morph_count, morph);
    }
    ss3->morphs = mas_ss3_take(ss3, ss3->morph_count, sizeof *ss3->morphs);
    ss3->populations = mas_ss3_take(ss3, ss3->morph_count + 1, sizeof *ss3->populations);
    size_t counts[2] = {0, 0};
    for (size_t morph = 0; morph < ss3->morph_count && ss3->text.status == MAS_OK; morph++) {
        const mas_ss3_line *row = first_rows[morph];
        if (row == NULL) {
            ss3->morphs[morph].population = MAS_NOWHERE;
            continue;
        }
        size_t sex = (size_t)label_or(ss3, &table, row, MAS_SS3_SEX, 2, 1) - 1;
        ss3->morphs[morph] = (mas_cell){.population = counts[sex]++, .sex = sex};
        ss3->populations[ss3->morphs[morph].population] = (mas_ss3_population){
            .pattern = label_or(ss3, &table, row, MAS_SS3_PATTERN, most, 1),
            .settlement = label_or(ss3, &table, row, "Settlement", most, 0),
            .platoon = label_or(ss3, &table, row, "Platoon|SubMorph|Sub_Morph", most, 1),
            .season = (size_t)label_or(ss3, &table, row, MAS_SS3_BIRTH, (int)ss3->seasons, 1) - 1};
    }
    if (counts[1] != 0 && counts[1] != counts[0]) {
        mas_ss3_refuse(&ss3->text, table.header,
                       "the table has %zu female and %zu male morphs; expected as many of each",
                       counts[0], counts[1]);
    }
    ss3->population_count = counts[0] > 0 ? counts[0] : 1;
    ss3->sexes = counts[1] > 0 ? 2 : 1;
    if (ss3->text.status == MAS_OK) {
        number_settlements(ss3);
    }
}

static void read_durations(mas_ss3 *ss3)
{
    const mas_ss3_line *line = mas_ss3_line_starting(
        mas_ss3_section_named(&ss3->text, "DEFINITIONS"), "Season_Durations*");
    ss3->durations = mas_ss3_take(ss3, ss3->seasons, sizeof *ss3->durations);
    for (size_t season = 0; season < ss3->seasons && ss3->text.status == MAS_OK; season++) {
        double duration = mas_ss3_number(&ss3->text, line, season + 1);
        if (line != NULL && !(duration > 0.0 && duration < 1000.0)) {
            mas_ss3_refuse(&ss3->text, line, "season %zu lasts %g years; expected more than 0",
                           season + 1, duration);
        }
        ss3->durations[season] = line == NULL && ss3->seasons == 1 ? 1.0 : duration;
    }
}

void mas_ss3_read_frame(mas_ss3 *ss3)
{
    if (ss3->text.status == MAS_OK) {
        read_years(ss3);
        read_ages(ss3);
    }
    if (ss3->text.status == MAS_OK) {
        read_morphs(ss3);
        read_durations(ss3);
    }
}
