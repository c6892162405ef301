/* SPAWN_RECRUIT and RECRUITMENT_DIST: the curve, each year's recruits, and when they settle. */
#include "readers/ss3/parts.h"

enum {
    ERA_COLUMN = MAS_SS3_RECRUIT_COLUMNS + 1
};

/* The first line before the table that has such a word, and that word's column. */
static const mas_ss3_line *line_with(const mas_ss3_section *section, const char *names,
                                     size_t *column)
{
    for (const mas_ss3_line *line = section->title;
         line < section->end && !mas_ss3_is(mas_ss3_word(line, 0), "Virg"); line++) {
        *column = mas_ss3_column(line, names);
        if (*column != MAS_SS3_NO_COLUMN) {
            return line;
        }
    }
    return NULL;
}

/* A number follows a label that ends in a colon, and else starts the line. */
static double labelled(mas_ss3 *ss3, const mas_ss3_section *section, const char *before,
                       const char *after)
{
    size_t column = 0;
    const mas_ss3_line *line = line_with(section, before, &column);
    if (line != NULL) {
        return mas_ss3_number(&ss3->text, line, column + 1);
    }
    line = line_with(section, after, &column);
    return isnan(mas_ss3_peek(line, 0)) ? NAN : mas_ss3_number(&ss3->text, line, 0);
}

/* The curve's parameters follow R0 in PARAMETERS, under names that vary. */
static double curve_parameter(mas_ss3 *ss3, size_t position)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "PARAMETERS");
    size_t seen = 0;
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        if (mas_ss3_is(mas_ss3_word(line, 1), "SR_*") && seen++ == position) {
            return mas_ss3_number(&ss3->text, line, 2);
        }
    }
    return NAN;
}

static void read_ramp(mas_ss3 *ss3, const mas_ss3_section *section)
{
    double *ramp = ss3->recruitment.ramp;
    size_t column = 0;
    const mas_ss3_line *line = line_with(section, "breakpoints_for_bias*", &column);
    for (size_t i = 0; i < 4 && line != NULL; i++) {
        ramp[i] = mas_ss3_number(&ss3->text, line, i + (column == 0));
    }
    ramp[4] = line != NULL && column == 5
                  ? mas_ss3_number(&ss3->text, line, 4)
                  : labelled(ss3, section, "max_bias_adj:", "max_bias_adj:");
}

static void read_curve(mas_ss3 *ss3, const mas_ss3_section *section)
{
    mas_ss3_recruitment *recruitment = &ss3->recruitment;
    double function = labelled(ss3, section, "Function:", "SR_Function");
    double method = labelled(ss3, section, "RecDev_method:", "RecDev_method:");
    double from_curve = labelled(ss3, section, "0/1:", "0/1|Initial_equilibrium:_0/1*");
    recruitment->function = function >= 1.0 && function < 100.0 ? (int)function : 0;
    recruitment->deviation_method = method >= 1.0 && method < 100.0 ? (int)method : 0;
    recruitment->initial_from_curve = from_curve == 1.0;
    recruitment->initial_known = !isnan(from_curve) || ss3->release < 33000;
    if (isnan(recruitment->steepness)) {
        recruitment->steepness = labelled(ss3, section, "steepness:", "steep|steepness");
    }
    if (isnan(recruitment->sigma)) {
        recruitment->sigma = labelled(ss3, section, "SR_sigmaR", "sigmaR");
    }
    read_ramp(ss3, section);
}

static mas_ss3_recruit_row *row_for(mas_ss3 *ss3, const mas_ss3_line *line)
{
    mas_ss3_recruitment *recruitment = &ss3->recruitment;
    const char *first = mas_ss3_word(line, 0);
    if (mas_ss3_is(first, "Virg|Init")) {
        return &recruitment->years[ss3->years + (*first == 'V' ? MAS_SS3_VIRGIN : MAS_SS3_INITIAL)];
    }
    long offset =
        (long)mas_ss3_label(&ss3->text, line, 0, "year", -MAS_SS3_LAST_YEAR, MAS_SS3_LAST_YEAR) -
        ss3->first_year;
    if (offset < 0) {
        return (size_t)-offset < ss3->ages ? &recruitment->early[-offset] : NULL;
    }
    return (size_t)offset < ss3->years ? &recruitment->years[offset] : NULL;
}

static void read_row(mas_ss3 *ss3, const mas_ss3_line *line, mas_ss3_recruit_row *row)
{
    if (row->era != NULL) {
        mas_ss3_refuse(&ss3->text, line, "it repeats a year; expected one row for each");
    }
    for (size_t column = 0; column < MAS_SS3_RECRUIT_COLUMNS; column++) {
        if (column <= MAS_SS3_RECRUITS || !isnan(mas_ss3_peek(line, column + 1))) {
            row->columns[column] = mas_ss3_value_of(ss3, line, column + 1);
        } else if (!mas_ss3_is_blank(line, column + 1) && column + 2 < line->count) {
            (void)mas_ss3_number(&ss3->text, line, column + 1);
        } else {
            row->columns[column].value = 0.0;
        }
    }
    row->era = mas_ss3_word(line, ERA_COLUMN);
}

static void read_rows(mas_ss3 *ss3, const mas_ss3_section *section)
{
    const mas_ss3_line *line = mas_ss3_line_starting(section, "Virg");
    if (line == NULL) {
        mas_ss3_refuse(&ss3->text, section->title,
                       "expected a row that starts with Virg to follow");
        return;
    }
    for (; line < section->end &&
           (mas_ss3_is(mas_ss3_word(line, 0), "Virg|Init") || !isnan(mas_ss3_peek(line, 0)));
         line++) {
        mas_ss3_recruit_row *row = row_for(ss3, line);
        if (row != NULL) {
            read_row(ss3, line, row);
        }
    }
    for (size_t year = 0; year < ss3->history; year++) {
        if (ss3->recruitment.years[year].era == NULL) {
            mas_ss3_refuse(&ss3->text, line - 1, "SPAWN_RECRUIT ends here; expected a row for %d",
                           ss3->first_year + (int)year);
        }
    }
    const mas_ss3_value *virgin = ss3->recruitment.years[ss3->years + MAS_SS3_VIRGIN].columns;
    ss3->recruitment.s0 = virgin[MAS_SS3_SPAWNERS].value;
    ss3->recruitment.r0 = virgin[MAS_SS3_CURVE_RECRUITS].value;
}

static mas_ss3_recruit_row *empty_rows(mas_ss3 *ss3, size_t count)
{
    mas_ss3_recruit_row *rows = mas_ss3_take(ss3, count, sizeof *rows);
    for (size_t i = 0; rows != NULL && i < count * MAS_SS3_RECRUIT_COLUMNS; i++) {
        rows[i / MAS_SS3_RECRUIT_COLUMNS].columns[i % MAS_SS3_RECRUIT_COLUMNS].value = NAN;
    }
    return rows;
}

/* Without RECRUITMENT_DIST, fish settle at the first age that has any. They do so at the start of
 * their season if the virgin numbers then sum to R0. */
static void infer_settlements(mas_ss3 *ss3, bool listed)
{
    double total = 0.0;
    mas_cell at = mas_ss3_in(ss3, (mas_cell){0}, MAS_SS3_VIRGIN);
    for (; at.population < ss3->population_count; at.population++) {
        mas_ss3_population *population = &ss3->populations[at.population];
        double fish = 0.0;
        for (size_t age = 0; fish == 0.0 && age + 1 < ss3->ages; age++) {
            population->age = age;
            do {
                fish += mas_ss3_settlers(ss3, at);
            } while (mas_ss3_next(ss3, MAS_BY_AREA | MAS_BY_SEX, &at));
        }
        population->age = fish > 0.0 && ss3->release >= 33000 ? population->age : 0;
        total += fish;
    }
    bool prompt = ss3->release < 33000 || fabs(total / ss3->recruitment.r0 - 1.0) < 2e-5;
    if (!prompt && !listed && !isnan(total + ss3->recruitment.r0)) {
        mas_leave_out(ss3->reading,
                      "the time of settlement, from RECRUITMENT_DIST. The virgin recruits DISAGREE "
                      "with settlement at a season's start: they sum to %.6g, and R0 is %.6g",
                      total, ss3->recruitment.r0);
    }
    for (size_t i = 0; i < ss3->population_count; i++) {
        ss3->populations[i].delay = prompt ? 0.0 : NAN;
    }
}

static void read_settlements(mas_ss3 *ss3)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "RECRUITMENT_DIST");
    mas_ss3_table table = mas_ss3_table_with(section, "settle_timing#", "Time_w/in_seas");
    ss3->shares_vary |= mas_ss3_line_starting(section, "RECRUITMENT_DIST_TIMESERIES") != NULL;
    infer_settlements(ss3, table.first != table.end);
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        int settlement =
            mas_ss3_label(&ss3->text, row, mas_ss3_column(table.header, "settle_timing#"),
                          "settlement", 1, MAS_SS3_MOST_MORPHS);
        int age = mas_ss3_label(&ss3->text, row, mas_ss3_column(table.header, "Age"), "age", 0,
                                (int)ss3->ages - 2);
        size_t season = mas_ss3_position(ss3, row, mas_ss3_column(table.header, "Seas"), "season",
                                         ss3->seasons);
        double delay =
            mas_ss3_number(&ss3->text, row, mas_ss3_column(table.header, "Time_w/in_seas"));
        for (size_t i = 0; i < ss3->population_count; i++) {
            mas_ss3_population *population = &ss3->populations[i];
            if (population->settlement == settlement) {
                population->season = season;
                population->age = (size_t)age;
                population->delay = delay;
            }
        }
    }
    for (size_t i = 0; i < ss3->population_count; i++) {
        mas_ss3_population *population = &ss3->populations[i];
        population->lag =
            population->age > 0 ? population->age : population->season < ss3->spawning_season;
    }
}

void mas_ss3_read_recruitment(mas_ss3 *ss3)
{
    mas_ss3_recruitment *recruitment = &ss3->recruitment;
    if (ss3->text.status != MAS_OK) {
        return;
    }
    *recruitment = (mas_ss3_recruitment){.r0 = NAN,
                                         .s0 = NAN,
                                         .steepness = curve_parameter(ss3, 1),
                                         .third_parameter = curve_parameter(ss3, 2),
                                         .sigma = mas_ss3_parameter(ss3, "SR_sigmaR"),
                                         .ramp = {NAN, NAN, NAN, NAN, NAN},
                                         .years = empty_rows(ss3, ss3->years + MAS_SS3_PERIODS),
                                         .early = empty_rows(ss3, ss3->ages)};
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "SPAWN_RECRUIT");
    if (section != NULL && ss3->text.status == MAS_OK) {
        read_curve(ss3, section);
        read_rows(ss3, section);
        if (isnan(mas_ss3_curve(recruitment, 1.0, 2.0, 1.0))) {
            mas_leave_out(ss3->reading, "stock-recruit function %d, or its parameters",
                          recruitment->function);
        }
    }
    if (ss3->text.status == MAS_OK) {
        read_settlements(ss3);
    }
}
