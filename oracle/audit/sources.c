/* Which term each result quantity reports. */
#include <string.h>

#include "audit/auditor.h"

static const struct {
    const char *quantity;
    mas_term term;
} reported[] = {{"natural_mortality", MAS_TERM_NATURAL_MORTALITY},
                {"selectivity", MAS_TERM_SELECTIVITY},
                {"retention", MAS_TERM_RETENTION},
                {"fishing_mortality", MAS_TERM_F},
                {"f_at_age", MAS_TERM_F_AT_AGE},
                {"total_mortality", MAS_TERM_Z},
                {"length", MAS_TERM_LENGTH},
                {"spawning_length", MAS_TERM_SPAWNING_LENGTH},
                {"catch_length", MAS_TERM_GEAR_LENGTH},
                {"survey_length", MAS_TERM_GEAR_LENGTH},
                {"weight", MAS_TERM_WEIGHT},
                {"spawning_weight", MAS_TERM_SPAWNING_WEIGHT},
                {"catch_weight", MAS_TERM_GEAR_WEIGHT},
                {"survey_weight", MAS_TERM_GEAR_WEIGHT},
                {"maturity", MAS_TERM_MATURITY},
                {"numbers", MAS_TERM_NUMBERS},
                {"biomass", MAS_TERM_BIOMASS},
                {"spawning_biomass", MAS_TERM_SPAWNING_BIOMASS},
                {"eggs", MAS_TERM_EGGS},
                {"recruitment_deviation", MAS_TERM_LISTED_DEVIATION},
                {"recruits", MAS_TERM_RECRUITS},
                {"catch_numbers", MAS_TERM_CATCH},
                {"catch_biomass", MAS_TERM_CATCH_BIOMASS},
                {"discard_numbers", MAS_TERM_DISCARDS},
                {"discard_biomass", MAS_TERM_DISCARD_BIOMASS},
                {"catch_shortfall", MAS_TERM_SHORTFALL},
                {"exploitable_biomass", MAS_TERM_EXPLOITABLE},
                {"survey_numbers", MAS_TERM_SURVEY},
                {"survey_biomass", MAS_TERM_SURVEY_BIOMASS},
                {"natural_deaths", MAS_TERM_DEATHS},
                {"dead_discards", MAS_TERM_DEAD_DISCARDS},
                {"survival_gain", MAS_TERM_SURVIVAL_GAIN},
                {"immigrants", MAS_TERM_IMMIGRANTS},
                {"emigrants", MAS_TERM_EMIGRANTS},
                {"recruit_biomass", MAS_TERM_RECRUIT_BIOMASS},
                {"natural_death_biomass", MAS_TERM_DEATH_BIOMASS},
                {"dead_discard_biomass", MAS_TERM_DEAD_DISCARD_BIOMASS},
                {"survival_gain_biomass", MAS_TERM_SURVIVAL_GAIN_BIOMASS},
                {"immigrant_biomass", MAS_TERM_IMMIGRANT_BIOMASS},
                {"emigrant_biomass", MAS_TERM_EMIGRANT_BIOMASS},
                {"growth_biomass", MAS_TERM_GROWTH}};

/* Those of an equilibrium, or of the year after the last. */
static const struct {
    const char *quantity;
    mas_term term;
    mas_period period;
} outside_the_years[] = {
    {"unfished_numbers", MAS_TERM_NUMBERS, MAS_UNFISHED_YEAR},
    {"unfished_spawning_biomass", MAS_TERM_SPAWNING_BIOMASS, MAS_UNFISHED_YEAR},
    {"unfished_iterations", MAS_NO_TERM, MAS_UNFISHED_YEAR},
    {"initial_numbers", MAS_TERM_NUMBERS, MAS_INITIAL_YEAR},
    {"initial_spawning_biomass", MAS_TERM_SPAWNING_BIOMASS, MAS_INITIAL_YEAR},
    {"initial_iterations", MAS_NO_TERM, MAS_INITIAL_YEAR},
    {"initial_fishing_mortality", MAS_TERM_F, MAS_INITIAL_YEAR},
    {"initial_collapsed", MAS_NO_TERM, MAS_INITIAL_YEAR},
    {"final_numbers", MAS_TERM_NUMBERS, MAS_YEAR_AFTER},
    {"final_biomass", MAS_TERM_BIOMASS, MAS_YEAR_AFTER}};

static mas_term term_named(const char *quantity)
{
    for (size_t i = 0; i < sizeof reported / sizeof *reported; i++) {
        if (strcmp(reported[i].quantity, quantity) == 0) {
            return reported[i].term;
        }
    }
    return MAS_NO_TERM;
}

static mas_term divisor_named(const char *quantity)
{
    return strcmp(quantity, "unfished_spawning_biomass") == 0 ? MAS_TERM_UNFISHED_BIOMASS
                                                              : term_named(quantity);
}

mas_source mas_source_of(const char *quantity)
{
    const mas_quantity *about = mas_quantity_find(quantity);
    mas_source source = {about, mas_check_of_quantity(quantity), .period = MAS_MODEL_YEARS};
    if (about == NULL) {
        return source;
    }
    source.is_estimate =
        strcmp(quantity, "parameter") == 0 || strcmp(quantity, "scaled_parameter") == 0;
    if (about->numerator != NULL) {
        source.term = term_named(about->numerator);
        source.divisor =
            about->denominator == NULL ? source.term : divisor_named(about->denominator);
        return source;
    }
    source.term = term_named(quantity);
    for (size_t i = 0; i < sizeof outside_the_years / sizeof *outside_the_years; i++) {
        if (strcmp(outside_the_years[i].quantity, quantity) == 0) {
            source.term = outside_the_years[i].term;
            source.period = outside_the_years[i].period;
        }
    }
    return source;
}

bool mas_is_standard_error(const mas_table *table, const mas_row *row)
{
    const char *item = mas_table_text(table, row->index[MAS_ITEM]);
    const char *space = strrchr(item, ' '); /* as in "40 se" */
    return strcmp(space == NULL ? item : space + 1, "se") == 0 ||
           strstr(mas_table_text(table, row->quantity), "parameter_se") != NULL;
}
