/* The field table: growth, weight, fecundity, maturity and selectivity. */
#include <math.h>

#include "case/fields.h"

enum {
    BY_GROWTH = MAS_BY_AREA | MAS_BY_SEX | MAS_BY_YEAR,
    BERTALANFFY = MODEL(MAS_GROWTH_VON_BERTALANFFY),
    MODIFIED = MODEL(MAS_GROWTH_MODIFIED_VON_BERTALANFFY),
    WITH_ALPHA = MODEL(MAS_GROWTH_SCHNUTE) | MODEL(MAS_GROWTH_SCHNUTE_GOMPERTZ),
    WITH_BETA = MODEL(MAS_GROWTH_SCHNUTE) | MODEL(MAS_GROWTH_SCHNUTE_POWER),
    LOGARITHMIC = MODEL(MAS_GROWTH_SCHNUTE_GOMPERTZ) | MODEL(MAS_GROWTH_SCHNUTE_EXPONENTIAL),
    TWO_AGES = MODIFIED | WITH_BETA | LOGARITHMIC
};

static const mas_range positive_but_not_one = {.low = 0,
                                               .high = INFINITY,
                                               .above_low = true,
                                               .not_one = true,
                                               .words = "more than 0, and not 1"};

#define GROWTH(member, forms)                                                                      \
    FIELD(mas_growth, member, PARAMETER), .schedules = MAS_SCHEDULE_SIZE, .axes = BY_GROWTH,       \
                                          .required = true, .models = (forms)

static const mas_field growth_fields[] = {
    {FIELD(mas_growth, model, MODEL),
     CHOICES("", "von_bertalanffy", "modified_von_bertalanffy", "schnute", "schnute_gompertz",
             "schnute_power", "schnute_exponential"),
     .required = true, .meaning = "SDD eq. 22, 23 and 26 to 29"},
    {GROWTH(l_inf, BERTALANFFY), .range = &mas_positive, .meaning = "Asymptotic length"},
    {GROWTH(k, BERTALANFFY), .range = &mas_positive, .meaning = "Growth coefficient, per year"},
    {GROWTH(a0, BERTALANFFY), .meaning = "The age at length 0"},
    {GROWTH(a_min, TWO_AGES), .range = &mas_not_negative, .meaning = "The younger reference age"},
    {GROWTH(a_max, TWO_AGES), .range = &mas_positive,
     .meaning = "The older reference age; above `a_min`"},
    {GROWTH(l_min, MODIFIED | WITH_BETA), .range = &mas_not_negative,
     .meaning = "Length at `a_min`; 0 only if any `beta` is above 0"},
    {GROWTH(l_min, LOGARITHMIC), .range = &mas_positive, .meaning = "Length at `a_min`"},
    {GROWTH(l_max, TWO_AGES), .range = &mas_positive, .meaning = "Length at `a_max`"},
    {GROWTH(c, MODIFIED), .range = &positive_but_not_one, .meaning = "Curvature, exp(-k)"},
    {GROWTH(alpha, WITH_ALPHA), .meaning = "Schnute's rate, per year"},
    {GROWTH(beta, WITH_BETA), .meaning = "Schnute's exponent"},
    {FIELD(mas_growth, age_zero, CHOICE), CHOICES("line", "curve"), .fallback = "\"line\"",
     .meaning =
         "Age 0 grows in a straight line from 0 to the length at age 1, or follows the curve"},
    {0}};
const mas_block mas_growth_block = {.fields = growth_fields, .size = sizeof(mas_growth)};

static const mas_field weight_fields[] = {
    {FIELD(mas_weight, model, MODEL), CHOICES("", "allometric", "empirical"), .required = true,
     .meaning = "a times length to the power b (SDD eq. 32; needs `growth`), or a table"},
    {FIELD(mas_weight, a, PARAMETER), .schedules = MAS_SCHEDULE_SIZE, .axes = BY_BIOLOGY,
     .range = &mas_positive, .required = true, .models = MODEL(MAS_WEIGHT_ALLOMETRIC),
     .meaning = "Weight at length 1"},
    {FIELD(mas_weight, b, PARAMETER), .schedules = MAS_SCHEDULE_SIZE, .axes = BY_BIOLOGY,
     .range = &mas_positive, .required = true, .models = MODEL(MAS_WEIGHT_ALLOMETRIC),
     .meaning = "The exponent"},
    {FIELD(mas_weight, density_dependence, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = BY_BIOLOGY, .range = &mas_not_negative, .fallback = "0",
     .models = MODEL(MAS_WEIGHT_ALLOMETRIC),
     .meaning = "Asymptotic weight lost per unit of biomass (SDD eq. 30); needs a von Bertalanffy "
                "curve"},
    {FIELD(mas_weight, at_age, PARAMETER), .schedules = MAS_SCHEDULE_SIZE,
     .axes = BY_BIOLOGY | MAS_BY_AGE, .range = &mas_not_negative, .required = true,
     .models = MODEL(MAS_WEIGHT_EMPIRICAL), .meaning = "The weight of one fish"},
    {FIELD(mas_weight, time, PARAMETER), .range = &mas_zero_to_one,
     .models = MODEL(MAS_WEIGHT_EMPIRICAL),
     .meaning =
         "The time of year of `at_age`, which is then interpolated; absent, it always holds"},
    {FIELD(mas_weight, spawning_at_age, PARAMETER), .schedules = MAS_SCHEDULE_SIZE,
     .axes = BY_BIOLOGY | MAS_BY_AGE, .range = &mas_not_negative,
     .meaning = "Replaces the weight at spawning"},
    {FIELD(mas_weight, spawning_at_start, FLAG), .fallback = "false",
     .meaning = "Spawners have the size that they had at the start of the step"},
    {0}};
const mas_block mas_weight_block = {.fields = weight_fields, .size = sizeof(mas_weight)};

static const mas_field fecundity_fields[] = {
    {FIELD(mas_fecundity, model, MODEL), CHOICES("", "proportional", "linear"), .required = true,
     .meaning = "In weight, or in length (needs `growth`); SDD eq. 41-43"},
    {FIELD(mas_fecundity, eggs_per_weight, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = BY_PLACE_AND_TIME, .range = &mas_not_negative, .required = true,
     .models = MODEL(MAS_FECUNDITY_PROPORTIONAL), .meaning = "Eggs per unit of a female's weight"},
    {FIELD(mas_fecundity, intercept, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = BY_PLACE_AND_TIME, .required = true, .models = MODEL(MAS_FECUNDITY_LINEAR),
     .meaning = "Eggs at length 0"},
    {FIELD(mas_fecundity, slope, PARAMETER), .schedules = MAS_UNSCHEDULED,
     .axes = BY_PLACE_AND_TIME, .required = true, .models = MODEL(MAS_FECUNDITY_LINEAR),
     .meaning = "Eggs per unit of length"},
    {0}};
const mas_block mas_fecundity_block = {.fields = fecundity_fields, .size = sizeof(mas_fecundity)};

enum {
    DOME = MODEL(MAS_OGIVE_DOUBLE_LOGISTIC),
    THOMPSON = MODEL(MAS_OGIVE_THOMPSON),
    LOGISTIC = MODEL(MAS_OGIVE_LOGISTIC),
    CURVES = LOGISTIC | DOME | THOMPSON
};

#define OPTIONAL(member, by, schedule, forms)                                                      \
    FIELD(mas_ogive, member, PARAMETER), .axes = (by), .schedules = (schedule), .models = (forms)
#define OGIVE(member, by, schedule, forms) OPTIONAL(member, by, schedule, forms), .required = true

/* Maturity, selectivity and retention differ only in their axes, their schedule and the range of a
 * table. */
#define OGIVE_FIELDS(by, schedule, table_range)                                                    \
    {FIELD(mas_ogive, model, MODEL),                                                               \
     CHOICES("", "logistic", "double_logistic", "thompson", "empirical"), .required = true,        \
     .meaning = "SDD eq. 37 and 59 to 61, or a table"},                                            \
        {OGIVE(a50, by, schedule, CURVES), .meaning = "The age at the middle of the rise"},        \
        {OGIVE(slope, by, schedule, DOME | THOMPSON), .range = &mas_positive,                      \
         .meaning = "Divides age - a50, so a smaller one is steeper; in years"},                   \
        {OPTIONAL(slope, by, schedule, LOGISTIC), .range = &mas_positive,                          \
         .meaning = "The same. A logistic takes one of `slope`, `a95` and `rate`"},                \
        {OPTIONAL(a95, by, schedule, LOGISTIC), .meaning = "The age at 95%; above `a50`"},         \
        {OPTIONAL(rate, by, schedule, LOGISTIC), .range = &mas_positive,                           \
         .meaning = "Multiplies age - a50, so a larger one is steeper; per year"},                 \
        {OGIVE(a50_descending, by, schedule, DOME),                                                \
         .meaning = "The age at the middle of the fall"},                                          \
        {OGIVE(slope_descending, by, schedule, DOME), .range = &mas_positive,                      \
         .meaning = "As `slope`, for the fall"},                                                   \
        {OGIVE(shape, by, schedule, THOMPSON), .range = &mas_inside_zero_to_one,                   \
         .meaning = "The strength of the dome"},                                                   \
        {OGIVE(at_age, (by) | MAS_BY_AGE, schedule, MODEL(MAS_OGIVE_EMPIRICAL)),                   \
         .range = (table_range), .meaning = "The value at each age"},                              \
    {                                                                                              \
        FIELD(mas_ogive, rescale, FLAG), .fallback = "false",                                      \
                                         .meaning = "Divide by the largest value over ages"        \
    }

static const mas_field maturity_fields[] = {
    OGIVE_FIELDS(BY_BIOLOGY, MAS_SCHEDULE_MATURITY, &mas_zero_to_one), {0}};
const mas_block mas_maturity_block = {.fields = maturity_fields, .size = sizeof(mas_ogive)};

static const mas_field selectivity_fields[] = {
    OGIVE_FIELDS(BY_BIOLOGY | MAS_BY_POPULATION, MAS_SCHEDULE_SELECTIVITY, &mas_not_negative), {0}};
const mas_block mas_selectivity_block = {.fields = selectivity_fields, .size = sizeof(mas_ogive)};

static const mas_field retention_fields[] = {
    OGIVE_FIELDS(BY_BIOLOGY | MAS_BY_POPULATION, MAS_SCHEDULE_SELECTIVITY, &mas_zero_to_one), {0}};
const mas_block mas_retention_block = {.fields = retention_fields, .size = sizeof(mas_ogive)};
