/* The field table: a population, its recruitment and its initial state. */
#include <math.h>

#include "case/fields.h"

static const mas_range beverton_holt_steepness = {.low = 0.2, .high = 1, .words = "0.2 to 1"};
static const mas_range ricker_steepness = {.low = 0.2, .high = INFINITY, .words = "0.2 or more"};
const mas_range mas_autocorrelation_range = {.low = -1,
                                             .high = 1,
                                             .above_low = true,
                                             .below_high = true,
                                             .words = "more than -1 and below 1"};
static const mas_range zero_or_one = {.low = 0, .high = 1, .whole = true, .words = "0 or 1"};

enum {
    BEVERTON_HOLT = MODEL(MAS_RECRUITMENT_BEVERTON_HOLT),
    RICKER = MODEL(MAS_RECRUITMENT_RICKER),
    SHEPHERD = MODEL(MAS_RECRUITMENT_SHEPHERD),
    MEAN = MODEL(MAS_RECRUITMENT_MEAN)
};

#define RECRUITMENT(member)                                                                        \
    FIELD(mas_recruitment, member, PARAMETER), .axes = BY_PLACE_AND_TIME,                          \
                                               .schedules = MAS_SCHEDULE_RECRUITMENT

static const mas_field recruitment_fields[] = {
    {FIELD(mas_recruitment, model, MODEL),
     CHOICES("", "beverton_holt", "ricker", "shepherd", "mean"), .required = true,
     .meaning = "SDD eq. 44 to 47. The first two take `r0` and `steepness`, or `alpha` and `beta`"},
    {RECRUITMENT(r0), .range = &mas_not_negative, .models = BEVERTON_HOLT | RICKER,
     .meaning = "Unfished recruits of both sexes that an area produces; sets the unit of numbers"},
    {RECRUITMENT(r0), .range = &mas_not_negative, .models = MEAN, .required = true,
     .meaning = "Mean recruits of both sexes that an area produces"},
    {RECRUITMENT(steepness), .range = &beverton_holt_steepness, .models = BEVERTON_HOLT,
     .meaning = "The share of `r0` at 20% of unfished spawning output"},
    {RECRUITMENT(steepness), .range = &ricker_steepness, .models = RICKER,
     .meaning = "The share of `r0` at 20% of unfished spawning output"},
    {RECRUITMENT(alpha), .range = &mas_not_negative, .models = BEVERTON_HOLT | RICKER,
     .meaning = "The most recruits (Beverton-Holt), or the slope at the origin (Ricker)"},
    {RECRUITMENT(alpha), .range = &mas_not_negative, .models = SHEPHERD, .required = true,
     .meaning = "The slope at the origin"},
    {RECRUITMENT(beta), .range = &mas_positive, .models = BEVERTON_HOLT | RICKER,
     .meaning = "Spawning output at half of `alpha` (Beverton-Holt), or 1 over that at the peak "
                "(Ricker)"},
    {RECRUITMENT(beta), .range = &mas_positive, .models = SHEPHERD, .required = true,
     .meaning = "The spawning output that halves recruits per spawner"},
    {RECRUITMENT(c), .range = &mas_positive, .models = SHEPHERD, .required = true,
     .meaning = "The degree of compensation"},
    {RECRUITMENT(female_fraction), .range = &mas_zero_to_one, .fallback = "0.5",
     .meaning = "The female share of recruits, by producing area; unused in a pooled model"},
    {FIELD(mas_recruitment, distribution, MATRIX), .schedules = MAS_SCHEDULE_RECRUITMENT,
     .axes = MAS_BY_YEAR | MAS_BY_SEASON, .range = &mas_zero_to_one,
     .meaning = "The share of an area's recruits that settles in each; absent, they stay"},
    {FIELD(mas_recruitment, area_shares, PARAMETER), .schedules = MAS_SCHEDULE_RECRUITMENT,
     .axes = BY_PLACE_AND_TIME, .range = &mas_zero_to_one, .unlinkable = true,
     .meaning = "One curve serves all areas, and each gets this share of its recruits"},
    {FIELD(mas_recruitment, season_share, PARAMETER), .schedules = MAS_SCHEDULE_RECRUITMENT,
     .axes = MAS_BY_SEASON, .range = &mas_zero_to_one,
     .meaning = "With `spawning_time` by season, each one's share; absent, the seasons' lengths"},
    {FIELD(mas_recruitment, deviations, PARAMETER), .axes = BY_PLACE_AND_TIME, .control = true,
     .fallback = "0", .meaning = "Log-scale deviations (SDD eq. 47)"},
    {FIELD(mas_recruitment, deviation_years, BLOCK), .block = &mas_span_block,
     .meaning = "Other years have no deviation and no bias correction; absent, every year has"},
    {FIELD(mas_recruitment, sigma, PARAMETER), .axes = MAS_BY_AREA | MAS_BY_YEAR, .control = true,
     .range = &mas_not_negative, .fallback = "0",
     .meaning = "The standard deviation of `deviations`"},
    {FIELD(mas_recruitment, autocorrelation, PARAMETER), .axes = MAS_BY_AREA,
     .range = &mas_autocorrelation_range, .fallback = "0",
     .meaning = "The share of last year's deviation that carries over"},
    {FIELD(mas_recruitment, bias_correction, FLAG), .fallback = "true",
     .meaning = "Take half the variance off given `deviations`"},
    {FIELD(mas_recruitment, bias_ramp, PARAMETER), .axes = MAS_BY_YEAR, .control = true,
     .range = &mas_zero_to_one, .fallback = "1",
     .meaning = "The share of that correction that a year gets"},
    {FIELD(mas_recruitment, spawning_output, CHOICE), CHOICES("biomass", "eggs"),
     .fallback = "\"biomass\"", .meaning = "What drives the curve; `eggs` needs `fecundity`"},
    {FIELD(mas_recruitment, spawning_areas, AREA_SET),
     .meaning = "The areas that produce recruits; absent, all"},
    {FIELD(mas_recruitment, natal_area, AREA),
     .meaning = "Natal homing: the spawners of all areas produce recruits in this one"},
    {0}};
static const mas_block recruitment_block = {.fields = recruitment_fields,
                                            .size = sizeof(mas_recruitment)};

static const mas_field initial_fields[] = {
    {FIELD(mas_initial, numbers, PARAMETER), .axes = MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE,
     .range = &mas_not_negative,
     .meaning = "The first year's numbers, in place of the equilibrium"},
    {FIELD(mas_initial, deviations, PARAMETER), .axes = MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE,
     .fallback = "0",
     .meaning = "Log-scale deviations from the equilibrium, at every age but the first"},
    {FIELD(mas_initial, sigma, PARAMETER), .axes = MAS_BY_AREA, .range = &mas_not_negative,
     .fallback = "0", .meaning = "The standard deviation of `deviations`"},
    {FIELD(mas_initial, bias_correction, FLAG), .fallback = "true",
     .meaning = "Take half the variance off `deviations`"},
    {FIELD(mas_initial, first_recruits, CHOICE), CHOICES("curve", "equilibrium"),
     .fallback = "\"curve\"",
     .meaning = "The first year's recruits come from the curve, or are the initial equilibrium's, "
                "without a deviation"},
    {FIELD(mas_initial, keeps_r0, FLAG), .fallback = "false",
     .meaning = "The initial equilibrium has unfished recruitment, whatever its F"},
    {0}};
static const mas_block initial_block = {.fields = initial_fields, .size = sizeof(mas_initial)};

static const mas_field survival_fields[] = {
    {FIELD(mas_survival, deviations, PARAMETER), .control = true,
     .axes = MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR, .fallback = "0",
     .meaning = "Log-scale deviations of the numbers that start a year at an age; not the first "
                "year or age"},
    {FIELD(mas_survival, sigma, PARAMETER), .axes = MAS_BY_AREA | MAS_BY_AGE, .control = true,
     .range = &mas_not_negative, .fallback = "0",
     .meaning = "The standard deviation of `deviations`"},
    {FIELD(mas_survival, bias_correction, FLAG), .fallback = "false",
     .meaning = "Take half the variance off `deviations`"},
    {0}};
static const mas_block survival_block = {.fields = survival_fields, .size = sizeof(mas_survival)};

static const mas_field longevity_fields[] = {
    {FIELD(mas_longevity, model, MODEL), CHOICES("", "hoenig", "then", "hamel"), .required = true,
     .meaning = "SDD eq. 14, 15 and 16"},
    {FIELD(mas_longevity, maximum_age, PARAMETER), .schedules = MAS_SCHEDULE_MORTALITY,
     .axes = BY_BIOLOGY, .range = &mas_positive, .required = true,
     .meaning = "Longevity, in years"},
    {0}};
static const mas_block longevity_block = {.fields = longevity_fields,
                                          .size = sizeof(mas_longevity)};
static const mas_field longevity_field = {.key = "natural_mortality",
                                          .offset = offsetof(mas_population, longevity),
                                          .type = MAS_FIELD_BLOCK,
                                          .block = &longevity_block,
                                          .meaning = "M from longevity"};

static const mas_field population_fields[] = {
    {FIELD(mas_population, name, NAME), .required = true,
     .meaning = "Its label in results and paths"},
    {FIELD(mas_population, natural_mortality, PARAMETER), .schedules = MAS_SCHEDULE_MORTALITY,
     .axes = BY_BIOLOGY | MAS_BY_AGE, .range = &mas_not_negative, .required = true,
     .with_model = &longevity_field, .meaning = "M, per year; or a block with a `model`"},
    {FIELD(mas_population, growth, BLOCK), .block = &mas_growth_block, .meaning = "Length at age"},
    {FIELD(mas_population, weight, BLOCK), .block = &mas_weight_block, .required = true,
     .meaning = "Weight at age"},
    {FIELD(mas_population, maturity, BLOCK), .block = &mas_maturity_block, .required = true,
     .meaning = "The share that is mature at age"},
    {FIELD(mas_population, fecundity, BLOCK), .block = &mas_fecundity_block,
     .meaning = "Eggs per mature female"},
    {FIELD(mas_population, spawning_time, PARAMETER), .schedules = MAS_SCHEDULE_SIZE,
     .axes = BY_PLACE_AND_TIME, .range = &mas_zero_to_one, .fallback = "0",
     .meaning = "A fraction of the year; by season, fish spawn in every season"},
    {FIELD(mas_population, f_before_spawning, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = BY_PLACE_AND_TIME, .range = &mas_zero_to_one,
     .meaning =
         "The share of the step's F that acts before spawning; absent, as `spawning_time` says"},
    {FIELD(mas_population, m_before_spawning, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = BY_PLACE_AND_TIME, .range = &mas_zero_to_one, .meaning = "The same for M"},
    {FIELD(mas_population, female_share, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = MAS_BY_AREA | MAS_BY_AGE | MAS_BY_YEAR, .range = &mas_zero_to_one, .fallback = "1",
     .meaning = "In a pooled model, the share of mature fish that counts as spawners"},
    {FIELD(mas_population, recruitment, BLOCK), .block = &recruitment_block,
     .meaning = "Recruits from spawners; only work per recruit can do without it"},
    {FIELD(mas_population, movement, MATRIX), .schedules = MAS_SCHEDULE_MOVEMENT,
     .axes = MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR | MAS_BY_SEASON, .range = &mas_zero_to_one,
     .meaning = "The share of an area's fish that moves to each, once a season; absent, all stay"},
    {FIELD(mas_population, movement_timing, CHOICE),
     CHOICES("after_mortality", "after_ageing", "before_mortality"),
     .fallback = "\"after_mortality\"",
     .meaning = "Survivors move by the age that they had, or by the age after their birthday; or "
                "all fish move at the start of the step"},
    {FIELD(mas_population, movement_rates, MATRIX), .schedules = MAS_SCHEDULE_MOVEMENT,
     .axes = MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR | MAS_BY_SEASON, .range = &mas_not_negative,
     .unlinkable = true,
     .meaning = "In place of `movement`: fish move while they die, at these yearly rates; the "
                "diagonal is 0"},
    {FIELD(mas_population, adjacency, MATRIX), .range = &zero_or_one, .unlinkable = true,
     .meaning = "1 where `movement` between two areas is possible (SDD eq. 1)"},
    {FIELD(mas_population, habitat, AREA_SET), .meaning = "Where it can live; absent, everywhere"},
    {FIELD(mas_population, survival, BLOCK), .block = &survival_block,
     .meaning = "Process error in the numbers at age"},
    {FIELD(mas_population, initial, BLOCK), .block = &initial_block,
     .meaning = "Departures of the first year from the initial equilibrium"},
    {0}};
const mas_block mas_population_block = {.fields = population_fields,
                                        .size = sizeof(mas_population)};
