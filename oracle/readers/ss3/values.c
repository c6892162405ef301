/* What was kept of the file, by place. */
#include "readers/ss3/parts.h"

void *mas_ss3_take(mas_ss3 *ss3, size_t count, size_t size)
{
    void *memory = mas_pool_take(&ss3->reading->pool, count, size);
    if (memory == NULL && ss3->text.status == MAS_OK) {
        ss3->text.status = mas_out_of_memory(ss3->text.messages);
    }
    return memory;
}

bool mas_ss3_next(const mas_ss3 *ss3, unsigned over, mas_cell *at)
{
    const struct {
        unsigned axis;
        size_t *position, length;
    } axes[] = {{MAS_BY_AGE, &at->age, ss3->ages},
                {MAS_BY_SEX, &at->sex, ss3->sexes},
                {MAS_BY_POPULATION, &at->population, ss3->population_count},
                {MAS_BY_AREA, &at->area, ss3->areas},
                {MAS_BY_FLEET, &at->fleet, ss3->fleet_count},
                {MAS_BY_SEASON, &at->season, ss3->seasons},
                {MAS_BY_YEAR, &at->year, ss3->years}};
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++) {
        if (over & axes[i].axis) {
            if (++*axes[i].position < axes[i].length) {
                return true;
            }
            *axes[i].position = 0;
        }
    }
    return false;
}

size_t mas_ss3_position(mas_ss3 *ss3, const mas_ss3_line *line, size_t column, const char *what,
                        size_t count)
{
    return (size_t)mas_ss3_label(&ss3->text, line, column, what, 1, (int)count) - 1;
}

mas_ss3_value mas_ss3_value_of(mas_ss3 *ss3, const mas_ss3_line *line, size_t column)
{
    double value = mas_ss3_number(&ss3->text, line, column);
    return (mas_ss3_value){value, mas_ss3_is_blank(line, column) ? NULL : line, column,
                           mas_printed(value, MAS_SS3_DIGITS).error};
}

mas_ss3_table mas_ss3_table_in(const mas_ss3 *ss3, const char *section, const char *one,
                               const char *other)
{
    return mas_ss3_table_with(mas_ss3_section_named(&ss3->text, section), one, other);
}

double mas_ss3_parameter(mas_ss3 *ss3, const char *labels)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "PARAMETERS");
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        if (mas_ss3_is(mas_ss3_word(line, 1), labels)) {
            return mas_ss3_number(&ss3->text, line, 2);
        }
    }
    return NAN;
}

size_t mas_ss3_year_position(const mas_ss3 *ss3, int year)
{
    long offset = (long)year - ss3->first_year;
    if (offset < -MAS_SS3_PERIODS || offset >= (long)ss3->years) {
        return MAS_NOWHERE;
    }
    return offset < 0 ? ss3->years + (size_t)(MAS_SS3_PERIODS + offset) : (size_t)offset;
}

size_t mas_ss3_gear_position(const mas_ss3 *ss3, int number)
{
    for (size_t gear = 0; gear < ss3->gear_count; gear++) {
        if (ss3->fleets[gear].number == number) {
            return gear;
        }
    }
    return MAS_NOWHERE;
}

const mas_ss3_ages *mas_ss3_ages_at(const mas_ss3 *ss3, mas_ss3_age_table table, mas_cell at)
{
    const mas_ss3_ages **rows = ss3->tables[table].rows;
    return rows == NULL ? NULL : rows[mas_offset(&ss3->tables[table].stride, at)];
}

/* A route that is not listed is not taken. Without a row for those that stay, they are the rest. */
static double unlisted_movement(const mas_ss3 *ss3, mas_cell route)
{
    if (ss3->tables[MAS_SS3_MOVEMENT].rows == NULL) {
        return ss3->areas == 1 ? 1.0 : NAN;
    }
    if (route.area != route.fleet) {
        return 0.0;
    }
    double staying = 1.0;
    for (route.fleet = 0; route.fleet < ss3->areas; route.fleet++) {
        const mas_ss3_ages *row = mas_ss3_ages_at(ss3, MAS_SS3_MOVEMENT, route);
        staying -= row == NULL ? 0.0 : row->ages[route.age].value;
    }
    return staying;
}

double mas_ss3_at(const mas_ss3 *ss3, mas_ss3_age_table table, mas_cell at)
{
    const mas_ss3_ages *row = mas_ss3_ages_at(ss3, table, at);
    return row != NULL                 ? row->ages[at.age].value
           : table == MAS_SS3_MOVEMENT ? unlisted_movement(ss3, at)
                                       : NAN;
}

mas_ss3_value *mas_ss3_series_at(const mas_ss3 *ss3, mas_ss3_series series, mas_cell at)
{
    size_t step = at.year * ss3->seasons + at.season;
    return &ss3->series[series][series < MAS_SS3_F ? step * ss3->areas + at.area
                                                   : step * ss3->gear_count + at.fleet];
}

mas_figure mas_ss3_figure(mas_auditor *audit, mas_ss3_age_table table, mas_cell at)
{
    static const char *const needs[MAS_SS3_AGE_TABLES] = {
        [MAS_SS3_NUMBERS] = "NUMBERS_AT_AGE",
        [MAS_SS3_MID_NUMBERS] = "the mid-season rows of NUMBERS_AT_AGE",
        [MAS_SS3_BIOMASS] = "MEAN_BODY_WT(Begin) or BIOMASS_AT_AGE, for that year",
        [MAS_SS3_M] = "that year's M, from Natural_Mortality",
        [MAS_SS3_WEIGHT] = "that year's rows of MEAN_BODY_WT(Begin)",
        [MAS_SS3_FECUNDITY] = "that year's Fecund rows of AGE_SELEX",
        [MAS_SS3_SELECTIVITY] = "Asel2 rows of AGE_SELEX for that fleet and year",
        [MAS_SS3_GEAR_WEIGHT] = "bodywt rows of AGE_SELEX for that fleet and year",
        [MAS_SS3_DEAD_CATCH] = "CATCH_AT_AGE",
        [MAS_SS3_MOVEMENT] = "MOVEMENT"};
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    const mas_ss3_ages *row = mas_ss3_ages_at(ss3, table, at);
    mas_figure figure =
        row == NULL ? exact(mas_ss3_at(ss3, table, at))
                    : (mas_figure){row->ages[at.age].value, .error = row->ages[at.age].error};
    if (row == NULL && table == MAS_SS3_MOVEMENT && at.area == at.fleet) {
        figure.error = 5e-6 * (1.0 - figure.value);
    }
    return isfinite(figure.value)
               ? figure
               : mas_needs(audit, needs[table] != NULL ? needs[table] : "a table that is missing");
}

mas_figure mas_ss3_printed(mas_auditor *audit, double value, const char *needs)
{
    return isfinite(value) ? mas_printed(value, MAS_SS3_DIGITS) : mas_needs(audit, needs);
}

mas_figure mas_ss3_printed_f(mas_auditor *audit, mas_cell at)
{
    const mas_ss3_value *f = mas_ss3_series_at(mas_ss3_of(audit), MAS_SS3_F, at);
    return isfinite(f->value) ? (mas_figure){f->value, .error = f->error}
                              : mas_needs(audit, "that year's F, from TIME_SERIES");
}

mas_figure mas_ss3_duration(mas_auditor *audit, size_t season)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    double duration = ss3->durations[season];
    if (isnan(duration)) {
        return mas_needs(audit, "the seasons' lengths, from DEFINITIONS");
    }
    return (mas_figure){duration, .error = ss3->seasons == 1 ? 0.0 : 5e-6 * duration};
}

void mas_ss3_check(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                   const char *item, mas_ss3_value printed)
{
    if (printed.line != NULL) {
        mas_program_row(rows, quantity, axes, at, item, printed.value, printed.line->number);
        mas_ss3_use(printed.line, printed.column, MAS_PART_CHECKED);
    }
}

void mas_ss3_check_in_time(const mas_ss3 *ss3, mas_program_rows *rows, const char *quantity,
                           unsigned axes, mas_cell at, mas_ss3_value printed)
{
    bool in_year = at.year < ss3->years;
    const char *item = in_year                                  ? NULL
                       : at.year == ss3->years + MAS_SS3_VIRGIN ? "unfished"
                                                                : "initial";
    mas_ss3_check(rows, quantity, in_year ? axes | MAS_BY_YEAR : axes & ~(unsigned)MAS_BY_YEAR, at,
                  item, printed);
}

mas_cell mas_ss3_cell_of(const mas_auditor *audit, const mas_claim *claim)
{
    mas_label item = claim->row->index[MAS_ITEM];
    if (item == MAS_BLANK) {
        return claim->at;
    }
    bool unfished = *mas_table_text(audit->table, item) == 'u';
    return mas_ss3_in(mas_ss3_of(audit), claim->at, unfished ? MAS_SS3_VIRGIN : MAS_SS3_INITIAL);
}

double mas_ss3_settlers(const mas_ss3 *ss3, mas_cell at)
{
    const mas_ss3_population *population = &ss3->populations[at.population];
    at.age = population->age;
    at.season = population->season;
    at.year += at.year < ss3->years ? population->lag : 0;
    bool beyond = at.year >= ss3->years && at.year < ss3->years + MAS_SS3_VIRGIN;
    return beyond ? NAN : mas_ss3_at(ss3, MAS_SS3_NUMBERS, at);
}

mas_figure mas_ss3_fate(const mas_ss3 *ss3, mas_auditor *audit, mas_ss3_age_table fate, mas_cell at)
{
    const mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
    if (!(fate == MAS_SS3_DEAD ? fleet->releases_live : fleet->discards)) {
        return exact(1.0);
    }
    const mas_ss3_ages *part = mas_ss3_ages_at(ss3, fate, at);
    const mas_ss3_ages *all = mas_ss3_ages_at(ss3, MAS_SS3_SELECTED, at);
    if (part == NULL || all == NULL || !(all->ages[at.age].value > 0.0) ||
        !isfinite(part->ages[at.age].value)) {
        return audit == NULL ? exact(NAN)
                             : mas_needs(audit, "the shares of a fleet's catch that are kept and "
                                                "that die, from DISCARD_AT_AGE");
    }
    return quotient((mas_figure){part->ages[at.age].value, .error = part->ages[at.age].error},
                    (mas_figure){all->ages[at.age].value, .error = all->ages[at.age].error});
}
