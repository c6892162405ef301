/* The assessment's time series, in the terms that all programs share. */
#include "readers/ss3/parts.h"

/* Fecund is maturity × weight if the oldest fish's is near its weight, and else eggs. */
bool mas_ss3_spawns_weight(const mas_ss3 *ss3)
{
    mas_cell at = {.age = ss3->ages - 1, .season = ss3->spawning_season};
    double weight = mas_ss3_at(ss3, MAS_SS3_WEIGHT, at);
    if (isnan(weight)) {
        weight = mas_ss3_at(ss3, MAS_SS3_BIOMASS, at) / mas_ss3_at(ss3, MAS_SS3_NUMBERS, at);
    }
    double ratio = mas_ss3_at(ss3, MAS_SS3_FECUNDITY, at) / weight;
    return ratio > 0.8 && ratio < 1.25;
}

static void add(mas_program_rows *summary, const char *quantity, unsigned axes, mas_cell at,
                const char *item, double value)
{
    if (isfinite(value)) {
        mas_program_row(summary, quantity, axes, at, item, value, 0);
    }
}

static double series_total(const mas_ss3 *ss3, mas_ss3_series series, unsigned over, mas_cell at)
{
    double total = 0.0;
    do {
        total += mas_ss3_series_at(ss3, series, at)->value;
    } while (mas_ss3_next(ss3, over, &at));
    return total;
}

static double spawning_output(const mas_ss3 *ss3, mas_cell at)
{
    double printed = ss3->recruitment.years[at.year].columns[MAS_SS3_SPAWNERS].value;
    at.season = ss3->spawning_season;
    return isnan(printed) ? series_total(ss3, MAS_SS3_SPAWNING_OUTPUT, MAS_BY_AREA, at) : printed;
}

/* The F of a year that kills the fish of one age, morph and area. */
static double yearly_f(const mas_ss3 *ss3, mas_cell at)
{
    double total = 0.0;
    for (at.season = 0; at.season < ss3->seasons; at.season++) {
        double step = 0.0;
        for (at.fleet = 0; at.fleet < ss3->fleet_count; at.fleet++) {
            double f = mas_ss3_series_at(ss3, MAS_SS3_F, at)->value;
            if (ss3->fleets[at.fleet].area == at.area && f != 0.0) {
                f *= mas_ss3_at(ss3, MAS_SS3_SELECTIVITY, at);
                step += f == 0.0 ? 0.0 : f * mas_ss3_fate(ss3, NULL, MAS_SS3_DEAD, at).value;
            }
        }
        total += ss3->pope ? -log1p(-step) : step * ss3->durations[at.season];
    }
    return total;
}

static double apical_f(const mas_ss3 *ss3, mas_cell at)
{
    double most = 0.0;
    bool known = ss3->fleet_count > 0;
    do {
        double f = yearly_f(ss3, at);
        known = known && (!isnan(f) || mas_ss3_at(ss3, MAS_SS3_NUMBERS, at) == 0.0);
        most = fmax(most, f);
    } while (mas_ss3_next(ss3, MAS_PER_CELL, &at));
    return known ? most : NAN;
}

/* Unless the file's own yearly F is there already. */
static void add_f(const mas_ss3 *ss3, mas_program_rows *summary)
{
    mas_label label = MAS_BLANK;
    if (mas_table_find_label(&ss3->reading->summary, "f_measure", &label)) {
        return;
    }
    for (mas_cell at = {0}; at.year < ss3->history; at.year++) {
        add(summary, "fishing_mortality", MAS_BY_YEAR, at, NULL, apical_f(ss3, at));
    }
    mas_table_add(&ss3->reading->summary, "f_measure", (mas_key){.item = "apical"}, 1.0);
}

static void add_fleet(const mas_ss3 *ss3, mas_program_rows *summary, mas_cell at)
{
    static const struct {
        const char *kept, *discarded;
        mas_ss3_series retained, selected;
    } units[] = {
        {"catch_biomass", "discard_biomass", MAS_SS3_RETAINED_BIOMASS, MAS_SS3_SELECTED_BIOMASS},
        {"catch_numbers", "discard_numbers", MAS_SS3_RETAINED_NUMBERS, MAS_SS3_SELECTED_NUMBERS}};
    const unsigned axes = MAS_BY_FLEET | MAS_SS3_STEP;
    const mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
    for (int unit = 0; unit < 2; unit++) {
        double kept = mas_ss3_series_at(ss3, units[unit].retained, at)->value;
        add(summary, units[unit].kept, axes, at, NULL, kept);
        if (fleet->discards) {
            add(summary, units[unit].discarded, axes, at, NULL,
                mas_ss3_series_at(ss3, units[unit].selected, at)->value - kept);
        }
        if (fleet->catch_units == unit + 1 && fleet->type == 1) {
            add(summary, units[unit].kept, axes, at, "observed",
                mas_ss3_series_at(ss3, MAS_SS3_OBSERVED_CATCH, at)->value);
        }
    }
}

static void add_year(const mas_ss3 *ss3, mas_program_rows *summary, mas_cell at)
{
    const mas_ss3_value *columns = ss3->recruitment.years[at.year].columns;
    double recruits = columns[MAS_SS3_RECRUITS].value;
    if (isnan(recruits)) {
        recruits = series_total(ss3, MAS_SS3_AREA_RECRUITS, MAS_BY_AREA | MAS_BY_SEASON, at);
    }
    add(summary, "spawning_biomass", MAS_BY_YEAR, at, NULL, spawning_output(ss3, at));
    add(summary, "spawning_biomass", MAS_BY_YEAR, at, "parents", spawning_output(ss3, at));
    add(summary, "biomass", MAS_BY_YEAR, at, NULL,
        series_total(ss3, MAS_SS3_TOTAL_BIOMASS, MAS_BY_AREA, at));
    add(summary, "recruits", MAS_BY_YEAR, at, NULL, recruits);
    add(summary, "recruits", MAS_BY_YEAR, at, "expected", columns[MAS_SS3_CURVE_RECRUITS].value);
    if (columns[MAS_SS3_DEVIATION].line != NULL) {
        add(summary, "recruitment_deviation", MAS_BY_YEAR, at, NULL,
            columns[MAS_SS3_DEVIATION].value);
    }
    for (mas_cell cell = at; cell.age < ss3->ages; cell.age++) {
        double fish = 0.0;
        do {
            fish += mas_ss3_at(ss3, MAS_SS3_NUMBERS, cell);
        } while (mas_ss3_next(ss3, MAS_PER_GROUP, &cell));
        add(summary, "numbers", MAS_BY_YEAR | MAS_BY_AGE, cell, NULL, fish);
    }
    for (bool more = ss3->fleet_count > 0; more;
         more = mas_ss3_next(ss3, MAS_BY_FLEET | MAS_BY_SEASON, &at)) {
        add_fleet(ss3, summary, at);
    }
}

void mas_ss3_add_summary(mas_ss3 *ss3, mas_program_rows *summary)
{
    mas_cell at = {0};
    for (; at.year < ss3->history; at.year++) {
        add_year(ss3, summary, at);
    }
    for (; at.year < ss3->years; at.year++) {
        add(summary, "forecast_spawning_biomass", MAS_BY_YEAR, at, NULL, spawning_output(ss3, at));
        if (ss3->fleet_count > 0) {
            add(summary, "forecast_catch", MAS_BY_YEAR, at, NULL,
                series_total(ss3, MAS_SS3_RETAINED_BIOMASS, MAS_BY_FLEET | MAS_BY_SEASON, at));
        }
    }
    at = mas_ss3_in(ss3, at, MAS_SS3_VIRGIN);
    add(summary, "unfished_spawning_biomass", 0, at, NULL, spawning_output(ss3, at));
    const char *measure = !mas_ss3_spawns_weight(ss3) ? "spawning output"
                          : ss3->sexes == 2 || ss3->female_share != 1.0
                              ? "mature females"
                              : "mature fish of both sexes";
    mas_table_add(&ss3->reading->summary, "spawning_measure", (mas_key){.item = measure}, 1.0);
    add_f(ss3, summary);
}
