/* Choices about the whole case, the gears, movement and spawning. */
#include "diagnose/choices.h"

static bool has_one_season(const mas_offers *offers)
{
    return offers->model->season_count == 1;
}

static bool is_survey(const mas_offers *offers)
{
    return mas_field_item(offers, "time") != NULL && offers->gear->catchability.values != NULL;
}

static bool has_no_weights(const mas_offers *offers)
{
    return offers->gear != NULL ? !offers->gear->weight_at_age.given
                                : !offers->population->weight.spawning_at_age.given &&
                                      mas_in_use(&offers->population->spawning_time);
}

static bool grows_from_birth(const mas_offers *offers)
{
    return offers->model->ages.first == 0 && offers->population->growth.model != MAS_GROWTH_NONE;
}

/* The published rule first looks at iterate 3. */
static void stop_at_once(mas_offers *offers)
{
    mas_set_field(offers, "equilibrium",
                  "{\"method\": \"iterate\", \"tolerance\": 1e308, \"max_iterations\": 3}");
}

/* Movement */

static bool moves(const mas_offers *offers)
{
    return offers->model->area_count > 1 && offers->population->movement.given;
}

static bool moves_by_age(const mas_offers *offers)
{
    return moves(offers) && mas_varies(&offers->population->movement, MAS_AGE);
}

static void clear_diagonals(cJSON *list)
{
    int position = 0;
    for (cJSON *row = list->child; row != NULL; row = row->next, position++) {
        if (cJSON_IsArray(row) && cJSON_IsNumber(row->child) && cJSON_IsArray(list)) {
            cJSON_SetNumberValue(cJSON_GetArrayItem(row, position), 0.0);
        } else {
            clear_diagonals(row);
        }
    }
}

static void shares_as_rates(mas_offers *offers)
{
    cJSON *rates = cJSON_Duplicate(mas_field_item(offers, "movement"), true);
    if (rates != NULL) {
        clear_diagonals(rates);
    }
    mas_set_item(offers, "movement_rates", rates);
    mas_set_field(offers, "movement", NULL);
    mas_set_field(offers, "movement_timing", NULL);
}

/* Spawning */

static bool spawns_later(const mas_offers *offers)
{
    return offers->population->spawning_time.given;
}

static void no_deaths_before_spawning(mas_offers *offers)
{
    mas_set_field(offers, "f_before_spawning", "0");
    mas_set_field(offers, "m_before_spawning", "0");
}

static void deaths_by_spawning_time(mas_offers *offers)
{
    mas_set_field(offers, "f_before_spawning", NULL);
    mas_set_field(offers, "m_before_spawning", NULL);
}

/* A number that the case states is not solved for: another one is a wrong input, and no choice. */
static bool is_not_stated(const mas_offers *offers)
{
    return mas_field_item(offers, offers->choice->key) == NULL;
}

static double hundredths(double number)
{
    return mas_to_decimals(number, 2);
}

static double hundredths_or_half_months(double number)
{
    double half_months = round(24.0 * number) / 24.0;
    return fabs(half_months - number) < fabs(hundredths(number) - number) ? half_months
                                                                          : hundredths(number);
}

static bool counts_every_spawner(const mas_offers *offers)
{
    return offers->model->sex_count == 1 && mas_field_item(offers, "female_share") == NULL;
}

static bool has_no_share(const mas_offers *offers)
{
    return counts_every_spawner(offers) && !offers->population->recruitment.female_fraction.given;
}

/* A pooled model has no other use for `female_fraction`, so it goes. */
static void share_of_recruits(mas_offers *offers)
{
    const cJSON *fraction = mas_field_item(offers, "recruitment/female_fraction");
    if (fraction == NULL) {
        mas_set_field(offers, "female_share", "0.5");
        return;
    }
    mas_set_item(offers, "female_share", cJSON_Duplicate(fraction, true));
    mas_set_field(offers, "recruitment/female_fraction", NULL);
}

static const char female_words[] = "only a female share of the pooled fish counts as spawners";

#define CONVENTIONS(which, words, when)                                                            \
    {                                                                                              \
        "other_conventions", MAS_CHECKS, words, MAS_IN_CASE, "conventions", "\"" which "\"",       \
            "\"design\"", .applies = (when)                                                        \
    }
#define TIMING(name, which, when, words)                                                           \
    {                                                                                              \
        name, MAS_CHECK_SURVIVAL, words, MAS_IN_POPULATIONS, "movement_timing", "\"" which "\"",   \
            "\"after_mortality\"", .applies = (when)                                               \
    }

const mas_choice mas_case_choices[] = {
    {"selectivity_rescaled", MAS_CHECKS, "selectivity is divided by its largest value",
     MAS_IN_GEARS, "selectivity/rescale", "true", .absent = "false"},
    {"selectivity_not_rescaled", MAS_CHECKS, "selectivity is not divided by its largest value",
     MAS_IN_GEARS, "selectivity/rescale", "false", .absent = "false"},
    {"spawning_weight_untimed", MAS_CHECK_SIZE,
     "spawners have their weight at the start of the step", MAS_IN_POPULATIONS,
     "weight/spawning_at_start", "true", "false", .applies = has_no_weights},
    {"spawning_weight_timed", MAS_CHECK_SIZE, "spawners have their weight at the time of spawning",
     MAS_IN_POPULATIONS, "weight/spawning_at_start", "false", .absent = "false"},
    {"gear_weight_untimed", MAS_CHECK_SIZE,
     "fish that are caught or surveyed have their weight at the start of the step", MAS_IN_GEARS,
     "weighed_at_start", "true", "false", .applies = has_no_weights},
    {"gear_weight_timed", MAS_CHECK_SIZE,
     "fish that are caught or surveyed have their weight at the gear's own time", MAS_IN_GEARS,
     "weighed_at_start", "false", .absent = "false"},
    {"own_weights_ignored", MAS_CHECK_SIZE,
     "fish that are caught or surveyed have the stock's weights, not the gear's own", MAS_IN_GEARS,
     "weight_at_age", .overrides = "weight_at_age"},
    {"own_weights_ignored", MAS_CHECK_SIZE, "spawners have the stock's weights, not their own",
     MAS_IN_POPULATIONS, "weight/spawning_at_age", .overrides = "weight/spawning_at_age"},
    {"age_zero_on_curve", MAS_CHECK_SIZE,
     "fish of age 0 have the growth curve's length, as any other age has", MAS_IN_POPULATIONS,
     "growth/age_zero", "\"curve\"", "\"line\"", .applies = grows_from_birth},
    {"age_zero_on_line", MAS_CHECK_SIZE,
     "fish of age 0 grow in a straight line from 0 to the length at age 1", MAS_IN_POPULATIONS,
     "growth/age_zero", "\"line\"", "\"line\"", .applies = grows_from_birth},
    {"plus_group_mean_ignored", MAS_CHECK_SIZE,
     "the plus group has the size of its first age, not the mean over its ages", MAS_IN_CASE,
     .key = "plus_group"},
    TIMING("movement_before_mortality", "before_mortality", moves,
           "fish move first, and then spawn, are caught and surveyed, and die in the area that "
           "they moved to"),
    TIMING("movement_by_wrong_age", "after_ageing", moves_by_age,
           "fish move by the matrix of the age that they will have, not the one that they had"),
    TIMING("movement_after_mortality", "after_mortality", moves,
           "the survivors of a step move, by the matrix of the age that they had"),
    {"movement_with_mortality", MAS_CHECK_SURVIVAL,
     "fish move while they die, and the matrix holds yearly rates of movement", MAS_IN_POPULATIONS,
     .applies = moves, .offer = shares_as_rates},
    {"spawning_time_ignored", MAS_CHECK_SPAWNING_BIOMASS, "fish spawn at the start of the year",
     MAS_IN_POPULATIONS, "spawning_time", "0", .absent = "0", .overrides = "spawning_time"},
    {"spawning_time_ignored", MAS_CHECK_SPAWNING_BIOMASS, "no fish die before spawning",
     MAS_IN_POPULATIONS, .applies = spawns_later, .offer = no_deaths_before_spawning,
     .overrides = "spawning_time"},
    {"fractions_before_spawning", MAS_CHECK_SPAWNING_BIOMASS,
     "F and M act before spawning for as long as `spawning_time` says", MAS_IN_POPULATIONS,
     .offer = deaths_by_spawning_time},
    {"fractions_before_spawning", MAS_CHECK_SPAWNING_BIOMASS,
     "F has a fraction of its own that acts before spawning", MAS_IN_POPULATIONS,
     "f_before_spawning", .applies = is_not_stated, .nearest = hundredths_or_half_months,
     .high = 1.0, .overrides = "spawning_time"},
    {"fractions_before_spawning", MAS_CHECK_SPAWNING_BIOMASS,
     "M has a fraction of its own that acts before spawning", MAS_IN_POPULATIONS,
     "m_before_spawning", .applies = is_not_stated, .nearest = hundredths_or_half_months,
     .high = 1.0, .overrides = "spawning_time"},
    {"female_share", MAS_CHECK_SPAWNING_BIOMASS, female_words, MAS_IN_POPULATIONS,
     .applies = counts_every_spawner, .offer = share_of_recruits},
    {"female_share", MAS_CHECK_SPAWNING_BIOMASS, female_words, MAS_IN_POPULATIONS, "female_share",
     .applies = has_no_share, .nearest = hundredths, .low = 0.3, .high = 0.7},
    {"female_share_ignored", MAS_CHECK_SPAWNING_BIOMASS,
     "all mature fish of the pooled sexes count as spawners", MAS_IN_POPULATIONS,
     .key = "female_share"},
    {"survey_time_ignored", MAS_CHECK_SURVEY, "surveys are taken at the start of the year",
     MAS_IN_GEARS, "time", "0", .applies = is_survey, .overrides = "time"},
    {"false_convergence", MAS_CHECK_INITIAL_STATE,
     "the equilibria stop at iterate 3, as the published rule can before spawning biomass has "
     "begun to change",
     MAS_IN_CASE, .offer = stop_at_once, .is_slip = true},
    CONVENTIONS("design", "the conventions are `design`", NULL),
    CONVENTIONS("r2018", "the conventions are the 2018 R program's (`r2018`)", has_one_season),
    CONVENTIONS("r2021", "the conventions are the 2021 R program's (`r2021`)", has_one_season),
    {.name = NULL}};
