/* What the file computed of the dynamics, as rows. */
#include "readers/ss3/parts.h"

static mas_ss3_value value_at(const mas_ss3_ages *ages, size_t age)
{
    size_t column = ages->column + age;
    double value = ages->ages[age].value;
    bool blank = isnan(value) && mas_ss3_is_blank(ages->line, column);
    return (mas_ss3_value){value, blank ? NULL : ages->line, column, ages->ages[age].error};
}

static bool is_virgin(const mas_ss3 *ss3, mas_cell at)
{
    return at.year == ss3->years + MAS_SS3_VIRGIN;
}

static void add_ages(const mas_ss3 *ss3, mas_program_rows *rows, mas_ss3_age_table table,
                     const char *quantity, unsigned axes, mas_cell at)
{
    const mas_ss3_ages *ages = mas_ss3_ages_at(ss3, table, at);
    for (at.age = 0; ages != NULL && at.age < ss3->ages; at.age++) {
        mas_ss3_check_in_time(ss3, rows, quantity, axes | MAS_BY_SEASON, at,
                              value_at(ages, at.age));
    }
}

/* An equilibrium's numbers are those that start its year, unless they name a later season. */
static void add_equilibrium(const mas_ss3 *ss3, mas_program_rows *rows, mas_cell at)
{
    const mas_ss3_ages *ages = mas_ss3_ages_at(ss3, MAS_SS3_NUMBERS, at);
    for (at.age = 0; ages != NULL && at.age < ss3->ages; at.age++) {
        mas_ss3_check(rows, is_virgin(ss3, at) ? "unfished_numbers" : "initial_numbers",
                      MAS_PER_CELL | (at.season > 0 ? MAS_BY_SEASON : 0), at, NULL,
                      value_at(ages, at.age));
    }
}

static void add_morph(const mas_ss3 *ss3, mas_program_rows *rows, mas_cell at)
{
    bool in_year = at.year < ss3->years;
    if (!ss3->pope) {
        add_ages(ss3, rows, MAS_SS3_Z,
                 in_year && ss3->durations[at.season] == 1.0 ? "total_mortality"
                                                             : "yearly_total_mortality",
                 MAS_PER_CELL, at);
    }
    if (in_year) {
        add_ages(ss3, rows, MAS_SS3_NUMBERS, "numbers", MAS_PER_CELL, at);
    } else {
        add_equilibrium(ss3, rows, at);
    }
    add_ages(ss3, rows, MAS_SS3_MID_NUMBERS, "mid_season_numbers", MAS_PER_CELL, at);
    if (mas_ss3_ages_at(ss3, MAS_SS3_WEIGHT, at) != NULL) {
        add_ages(ss3, rows, MAS_SS3_BIOMASS, "biomass", MAS_PER_CELL, at);
    }
}

static void add_area(const mas_ss3 *ss3, mas_program_rows *rows, mas_cell at)
{
    const unsigned axes = MAS_BY_AREA | MAS_BY_SEASON;
    do {
        add_morph(ss3, rows, at);
    } while (mas_ss3_next(ss3, MAS_SS3_MORPH, &at));
    mas_ss3_check_in_time(ss3, rows, "biomass", axes, at,
                          *mas_ss3_series_at(ss3, MAS_SS3_TOTAL_BIOMASS, at));
    if (ss3->summary_age >= 0) {
        mas_ss3_check_in_time(ss3, rows, "summary_biomass", axes, at,
                              *mas_ss3_series_at(ss3, MAS_SS3_SUMMARY_BIOMASS, at));
    }
    mas_ss3_value output = *mas_ss3_series_at(ss3, MAS_SS3_SPAWNING_OUTPUT, at);
    if (at.season == ss3->spawning_season) {
        mas_ss3_check_output(ss3, rows, MAS_BY_AREA, at, output);
    }
}

void mas_ss3_check_output(const mas_ss3 *ss3, mas_program_rows *rows, unsigned axes, mas_cell at,
                          mas_ss3_value output)
{
    bool in_year = at.year < ss3->years;
    const char *quantity = in_year              ? "spawning_biomass"
                           : is_virgin(ss3, at) ? "unfished_spawning_biomass"
                                                : "initial_spawning_biomass";
    at.season = ss3->spawning_season;
    mas_ss3_check(rows, quantity, axes | MAS_BY_SEX | (in_year ? MAS_SS3_STEP : 0), at, NULL,
                  output);
}

static void add_fleet(const mas_ss3 *ss3, mas_program_rows *rows, mas_cell at)
{
    static const char *const totals[MAS_SS3_SERIES] = {
        [MAS_SS3_SELECTED_BIOMASS] = "selected_biomass",
        [MAS_SS3_DEAD_BIOMASS] = "dead_biomass",
        [MAS_SS3_RETAINED_BIOMASS] = "catch_biomass",
        [MAS_SS3_SELECTED_NUMBERS] = "selected_numbers",
        [MAS_SS3_DEAD_NUMBERS] = "dead_numbers",
        [MAS_SS3_RETAINED_NUMBERS] = "catch_numbers"};
    const mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
    at.area = fleet->area;
    do {
        add_ages(ss3, rows, MAS_SS3_F_AT_AGE, "f_at_age_by_fleet", MAS_PER_GEAR_CELL, at);
        add_ages(ss3, rows, MAS_SS3_DEAD_CATCH, fleet->discards ? "dead_numbers" : "catch_numbers",
                 MAS_PER_GEAR_CELL, at);
        if (mas_ss3_ages_at(ss3, MAS_SS3_SELECTED, at) != NULL) {
            add_ages(ss3, rows, MAS_SS3_SELECTED, "selected_numbers", MAS_PER_GEAR_CELL, at);
            add_ages(ss3, rows, MAS_SS3_DISCARDED, "discard_numbers", MAS_PER_GEAR_CELL, at);
        }
    } while (mas_ss3_next(ss3, MAS_SS3_MORPH, &at));
    for (mas_ss3_series series = MAS_SS3_SELECTED_BIOMASS; series < MAS_SS3_SERIES; series++) {
        mas_ss3_check_in_time(ss3, rows, totals[series], MAS_BY_FLEET | MAS_BY_SEASON, at,
                              *mas_ss3_series_at(ss3, series, at));
    }
}

void mas_ss3_add_rows(mas_ss3 *ss3, mas_program_rows *rows)
{
    const size_t equilibria = 2;
    for (size_t time = 0; time < ss3->years + equilibria; time++) {
        size_t year = time < equilibria ? ss3->years + MAS_SS3_VIRGIN + time : time - equilibria;
        for (size_t season = 0; season < ss3->seasons; season++) {
            for (size_t area = 0; area < ss3->areas; area++) {
                add_area(ss3, rows, (mas_cell){.area = area, .year = year, .season = season});
            }
            for (size_t fleet = 0; fleet < ss3->fleet_count && time > 0; fleet++) {
                add_fleet(ss3, rows, (mas_cell){.fleet = fleet, .year = year, .season = season});
            }
        }
    }
}
