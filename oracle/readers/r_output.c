/* The printed output of the MAS authors' 2018 and 2021 R programs. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/files.h"
#include "masref/text.h"
#include "readers/r_print.h"
#include "readers/reader.h"

enum {
    MOST_GEARS = 100,
    MOST_COUNTED = 100000,
    PRINTED_DIGITS = 7 /* of a number that is not in quotes */
};

/* What the echo of the input says, and the units in which a section is printed. */
typedef enum {
    AGES,
    FIRST_AGE,
    NUMBERS_UNIT,
    BIOMASS_UNIT,
    SPAWNING_UNIT,
    NO_UNIT,
    SETTINGS
} setting;

typedef struct {
    const char *title; /* how it starts, after its number */
    const char *quantity;
    setting unit;
    char gear; /* 'f' or 's' where its "Area=" stands for that area's fleet or survey */
} section;

static const section sections[] = {
    {"FISHERY SELECTIVITY", "selectivity", NO_UNIT, 0},
    {"SURVEY SELECTIVITY", "selectivity", NO_UNIT, 0},
    {"FISHING MORTALITY", "fishing_mortality", NO_UNIT, 0},
    {"ASSESSMENT FISHING MORTALITY", "fishing_mortality", NO_UNIT, 0},
    {"TOTAL MORTALITY", "total_mortality", NO_UNIT, 0},
    {"FEMALE SPAWNING BIOMASS", "spawning_biomass", SPAWNING_UNIT, 0},
    {"RECRUITMENT", "recruits", NO_UNIT, 0},
    {"FISHERY CATCH NUMBERS", "catch_numbers", NUMBERS_UNIT, 0},
    {"FISHERY CATCH PROPORTION", "catch_proportion", NO_UNIT, 0},
    {"FISHERY CATCH BIOMASS", "catch_biomass", BIOMASS_UNIT, 0},
    {"SURVEY CATCH NUMBERS", "survey_numbers", NO_UNIT, 0},
    {"SURVEY CATCH PROPORTION", "survey_proportion", NO_UNIT, 0},
    {"SURVEY CATCH BIOMASS", "survey_biomass", NO_UNIT, 0},
    {"POPULATION NUMBERS", "numbers", NUMBERS_UNIT, 0},
    {"POPULATION MEAN LENGTHS AT AGE ON JANUARY", "length", NO_UNIT, 0},
    {"POPULATION MEAN LENGTHS AT AGE DURING SPAWNING", "spawning_length", NO_UNIT, 0},
    {"POPULATION MEAN LENGTHS AT AGE IN FISHERY", "catch_length", NO_UNIT, 'f'},
    {"POPULATION MEAN LENGTHS AT AGE IN SURVEY", "survey_length", NO_UNIT, 's'},
    {"POPULATION MEAN WEIGHTS AT AGE ON JANUARY", "weight", NO_UNIT, 0},
    {"POPULATION MEAN WEIGHTS AT AGE DURING SPAWNING", "spawning_weight", NO_UNIT, 0},
    {"POPULATION MEAN WEIGHTS AT AGE IN FISHERY", "catch_weight", NO_UNIT, 'f'},
    {"POPULATION MEAN WEIGHTS AT AGE IN SURVEY", "survey_weight", NO_UNIT, 's'}};

typedef struct {
    mas_r_print print;
    mas_reading *reading;
    const char *source;
    mas_messages *messages;
    double settings[SETTINGS];
    int fleet_area[MOST_GEARS + 1], survey_area[MOST_GEARS + 1];
    char grid_cell[MAS_MESSAGE_SIZE];
    size_t vector_start;    /* the first row of the equilibrium's numbers that were read last */
    const section *section; /* NULL outside one, or in one that is not known */
    size_t section_start;   /* its first row */
    size_t mortality_start, mortality_end;
    bool passing_over;     /* the echo or the iterates, which are listed as a whole */
    int passes, last_year; /* through the years, in the catch by area */
} r_output;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool mas_is_r_output(const char *text)
{
    return starts_with(text + strspn(text, " \t\n"), "[1] \"") &&
           strstr(text, "\"# Number of age classes") != NULL;
}

static mas_status refuse(const r_output *in, const char *field, const char *expected)
{
    return mas_fail(in->messages, MAS_BAD_INPUT, "%s: line %zu: %.80s: expected %s", in->source,
                    in->print.line, field, expected);
}

static mas_status number_at(const r_output *in, const char *field, size_t word, double *value,
                            int *digits)
{
    const char *text = word < in->print.count ? in->print.words[word] : "";
    return mas_parse_number(strcmp(text, "NA") == 0 ? "NaN" : text, value, digits)
               ? MAS_OK
               : refuse(in, field, "a number");
}

static mas_status index_at(const r_output *in, size_t word, int most, int *index)
{
    const char *field = in->print.words[word - 1];
    double value = 0.0;
    mas_status status = number_at(in, field, word, &value, NULL);
    bool valid = value >= 1.0 && value <= most && value == floor(value);
    *index = valid ? (int)value : 1;
    return status == MAS_OK && !valid ? refuse(in, field, "a whole number, counted from 1")
                                      : status;
}

/* The first number of the statement that follows a heading, after passing over `skipped`. */
static mas_status number_after(r_output *in, size_t skipped, double *value)
{
    const char *heading = in->print.words[0];
    for (size_t i = 0; i <= skipped; i++) {
        mas_r_next(&in->print);
    }
    return number_at(in, heading, 0, value, NULL);
}

static mas_status add_value(r_output *in, const char *quantity, mas_numbered at, size_t word,
                            setting unit)
{
    mas_table *table = &in->reading->table;
    mas_row row =
        mas_numbered_row(in->reading->model, table, quantity, at, (int)in->settings[FIRST_AGE]);
    mas_status status = number_at(in, quantity, word, &row.value, &row.digits);
    if (isnan(in->settings[unit])) {
        return refuse(in, quantity, "its units among the settings at the top");
    }
    /* Through text again, so that the product has the digits that were printed and no others. */
    char text[MAS_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.15g", row.value * in->settings[unit]);
    mas_parse_number(text, &row.value, NULL);
    row.line = (uint32_t)in->print.line;
    row.digits = in->section == NULL ? -PRINTED_DIGITS : row.digits;
    row.index[MAS_ITEM] =
        mas_table_label(table, starts_with(quantity, "surface_") ? in->grid_cell : "");
    mas_table_append(table, &row);
    return status;
}

static mas_status add_ages(r_output *in, const char *quantity, mas_numbered at, size_t word,
                           setting unit)
{
    if ((double)(in->print.count - word) != in->settings[AGES]) {
        return refuse(in, quantity, "one value for each age class");
    }
    mas_status status = MAS_OK;
    for (at.age = 1; word < in->print.count && status == MAS_OK; at.age++) {
        status = add_value(in, quantity, at, word++, unit);
    }
    return status;
}

static mas_status read_setting(r_output *in)
{
    static const char *const headings[NO_UNIT] = {
        "# Number of age classes", "# Recruitment age", "# Population numbers units",
        "# Population biomass units", "# Units of female spawning biomass (kg) by area"};
    const char *heading = in->print.words[0];
    for (setting which = 0; which < NO_UNIT; which++) {
        if (starts_with(heading, headings[which])) {
            double *value = &in->settings[which];
            mas_status status =
                number_after(in, which == SPAWNING_UNIT && in->print.count == 1, value);
            bool valid =
                which <= FIRST_AGE ? *value >= 0.0 && *value <= MOST_COUNTED : isnormal(*value);
            return status == MAS_OK && !valid ? refuse(in, heading, "a count or a unit") : status;
        }
    }
    bool fleet = strcmp(heading, "# Fleet =") == 0;
    int gear = 0;
    mas_status status = MAS_OK;
    if ((fleet || strcmp(heading, "# Survey=") == 0) && in->print.count == 4) {
        status = index_at(in, 1, MOST_GEARS, &gear);
        status = status == MAS_OK ? index_at(in, 3, MOST_COUNTED,
                                             &(fleet ? in->fleet_area : in->survey_area)[gear])
                                  : status;
    }
    return status;
}

/* "Population 2 Unfished Female Spawning Biomass in Area 1", and the like. */
static mas_status read_equilibrium(r_output *in)
{
    mas_table *table = &in->reading->table;
    const char *heading = in->print.words[0];
    mas_numbered at = {.sex = 1};
    at.population = (int)fmin(MOST_COUNTED, fabs(strtod(heading + strlen("Population"), NULL)));
    at.area = (int)fmin(MOST_COUNTED, fabs(strtod(strrchr(heading, ' '), NULL)));
    bool grid = strstr(heading, " FGrid ") != NULL;
    bool unfished = strstr(heading, " Unfished ") != NULL;
    if (strstr(heading, "Numbers at Age") != NULL) {
        in->vector_start = table->count;
        if (grid) {
            mas_leave_out(in->reading, "the numbers at age in each cell of the F grid");
            mas_r_next(&in->print);
            return MAS_OK;
        }
        mas_r_next(&in->print);
        return add_ages(in, unfished ? "unfished_numbers" : "initial_numbers", at, 0, NUMBERS_UNIT);
    }
    at.sex = !grid;
    mas_status status = add_value(in,
                                  grid       ? "surface_spawning_biomass"
                                  : unfished ? "unfished_spawning_biomass"
                                             : "initial_spawning_biomass",
                                  at, 1, SPAWNING_UNIT);
    /* The heading of the last unfished numbers names the area before; this one is right. */
    for (size_t i = in->vector_start; i + 1 < table->count; i++) {
        table->rows[i].index[MAS_AREA] = table->rows[table->count - 1].index[MAS_AREA];
    }
    in->vector_start = table->count;
    return status;
}

static mas_status read_grid_cell(r_output *in)
{
    mas_status status = MAS_OK;
    size_t used = 0;
    for (size_t word = 1; word < in->print.count && used + MAS_NUMBER_SIZE < sizeof in->grid_cell &&
                          status == MAS_OK;
         word++) {
        double f = 0.0;
        status = number_at(in, "FbyArea", word, &f, NULL);
        used += (size_t)snprintf(in->grid_cell + used, MAS_NUMBER_SIZE,
                                 word == 1 ? "%.10g" : " %.10g", f);
    }
    return status;
}

/* Total mortality is printed twice. A second printing that differs is kept, under an item. */
static void close_section(r_output *in)
{
    mas_table *table = &in->reading->table;
    if (in->section == NULL || strcmp(in->section->quantity, "total_mortality") != 0) {
        return;
    }
    size_t count = table->count - in->section_start;
    if (in->mortality_end == 0) {
        in->mortality_start = in->section_start;
        in->mortality_end = table->count;
        return;
    }
    bool same = count == in->mortality_end - in->mortality_start;
    for (size_t i = 0; i < count; i++) {
        mas_row *row = &table->rows[in->section_start + i];
        same = same && row->value == table->rows[in->mortality_start + i].value;
        row->index[MAS_ITEM] = mas_table_label(table, "second printing");
    }
    table->count = same ? in->section_start : table->count;
}

static void open_section(r_output *in)
{
    const char *heading = in->print.words[0];
    const char *title = heading + strcspn(heading, " ");
    close_section(in);
    in->section = NULL;
    in->section_start = in->reading->table.count;
    in->passes = 0;
    in->last_year = MOST_COUNTED;
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        in->section =
            starts_with(title + (*title == ' '), sections[i].title) ? &sections[i] : in->section;
    }
    if (in->section == NULL) {
        mas_leave_out(in->reading, "the section %s", heading);
    }
}

/* Reads the pairs like "Year=" "3", and leaves `word` after them. */
static mas_status read_indices(r_output *in, mas_numbered *at, size_t *word)
{
    const struct {
        const char *name;
        int *index;
        int most;
    } names[] = {{"Year=", &at->year, MOST_COUNTED},
                 {"Population=", &at->population, MOST_COUNTED},
                 {"Area=", &at->area, MOST_COUNTED},
                 {"Fleet=", &at->fleet, MOST_GEARS},
                 {"Area/Fleet=", &at->fleet, MOST_GEARS},
                 {"Survey=", &at->survey, MOST_GEARS},
                 {"Gender=", &at->sex, 2}};
    const size_t count = sizeof names / sizeof *names;
    mas_status status = MAS_OK;
    for (;
         *word < in->print.count && strchr(in->print.words[*word], '=') != NULL && status == MAS_OK;
         *word += 2) {
        size_t i = 0;
        while (i < count && strcmp(in->print.words[*word], names[i].name) != 0) {
            i++;
        }
        status = i < count ? index_at(in, *word + 1, names[i].most, names[i].index)
                           : refuse(in, in->print.words[*word],
                                    "Year=, Population=, Area=, Fleet=, Survey= or Gender=");
    }
    return status;
}

static void place_gear(const r_output *in, mas_numbered *at)
{
    const int *areas =
        at->survey != 0 || in->section->gear == 's' ? in->survey_area : in->fleet_area;
    for (int gear = MOST_GEARS; gear > 0 && in->section->gear != 0; gear--) {
        if (areas[gear] == at->area) {
            *(in->section->gear == 's' ? &at->survey : &at->fleet) = gear;
        }
    }
    at->area = at->area != 0 ? at->area : areas[at->survey != 0 ? at->survey : at->fleet];
}

/* A fleet's 0 in the areas where it does not fish says nothing. */
static mas_status add_areas(r_output *in, mas_numbered at, size_t word)
{
    mas_status status = MAS_OK;
    int own = at.area;
    for (at.area = 1; word < in->print.count && status == MAS_OK; at.area++, word++) {
        if (at.area == own || strcmp(in->print.words[word], "0") != 0) {
            status = add_value(in, in->section->quantity, at, word, NO_UNIT);
        }
    }
    return status;
}

static mas_status read_record(r_output *in)
{
    const char *quantity = in->section->quantity;
    mas_numbered at = {0};
    size_t word = 0;
    mas_status status = read_indices(in, &at, &word);
    if (status != MAS_OK) {
        return status;
    }
    place_gear(in, &at);
    const char *next = word < in->print.count ? in->print.words[word] : "";
    if (strcmp(next, "By Age") == 0) {
        return add_ages(in, quantity, at, word + 1, in->section->unit);
    }
    if (strcmp(next, "By Area") == 0) {
        return add_areas(in, at, word + 1);
    }
    at.sex = strcmp(quantity, "spawning_biomass") == 0;
    if (strcmp(quantity, "catch_biomass") == 0) {
        /* The catch by area goes through the years once for each area, whatever fleet it names. */
        in->passes += at.year <= in->last_year;
        in->last_year = at.year;
        at = (mas_numbered){.area = in->passes, .year = at.year};
    }
    return add_value(in, quantity, at, word, in->section->unit);
}

static mas_status read_statement(r_output *in)
{
    const char *first = in->print.words[0];
    double number = 0.0;
    bool holds_values =
        mas_parse_number(first, &number, NULL) || (in->section != NULL && in->print.count > 2);
    in->passing_over = *first == '#' || strcmp(first, "Iteration:") == 0 ||
                       (in->passing_over && *first != '(' && strstr(first, " in Area ") == NULL);
    if (*first == '#') {
        return read_setting(in);
    }
    if (starts_with(first, "(3.")) {
        open_section(in);
    } else if (strcmp(first, "Iteration:") == 0) {
        mas_leave_out(in->reading, "the iterates on the way to each equilibrium");
    } else if (starts_with(first, "FbyArea")) {
        return read_grid_cell(in);
    } else if (starts_with(first, "Population ") && strstr(first, " in Area ") != NULL &&
               (strstr(first, "Numbers at Age") != NULL ||
                strstr(first, "Spawning Biomass") != NULL)) {
        return read_equilibrium(in);
    } else if (strstr(first, "fished equilibrium") != NULL &&
               strstr(first, "converged at") != NULL) {
        double iterations = 0.0;
        const char *quantity =
            strstr(first, "unfished") != NULL ? "unfished_iterations" : "initial_iterations";
        mas_status status = number_after(in, 0, &iterations);
        mas_table_add(&in->reading->table, quantity, (mas_key){0}, iterations);
        return status;
    } else if (in->section != NULL && strchr(first, '=') != NULL) {
        return read_record(in);
    } else if (holds_values && !in->passing_over) {
        mas_leave_out(in->reading, "the values at line %zu, under no known heading",
                      in->print.line);
    }
    return MAS_OK;
}

mas_status mas_read_r_output(const mas_file *file, mas_reading *reading, mas_messages *messages)
{
    r_output in = {.print.rest = file->text,
                   .reading = reading,
                   .source = mas_input_name(file->path),
                   .messages = messages,
                   .settings = {NAN, 0.0, NAN, NAN, NAN, 1.0}};
    mas_status status = MAS_OK;
    mas_leave_out(reading, "the echo of the input, and the schedules at age printed with it");
    while (status == MAS_OK && mas_r_next(&in.print)) {
        status = read_statement(&in);
    }
    close_section(&in);
    mas_r_print_free(&in.print);
    if (status == MAS_OK && reading->table.count == 0 && !reading->table.failed) {
        status = refuse(&in, "the end of the file", "results after the echo of the input");
    }
    return in.print.failed ? mas_out_of_memory(messages) : status;
}
