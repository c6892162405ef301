/* The field table: fleets and surveys. */
#include "case/fields.h"

enum {
    BY_GEAR = BY_PLACE_AND_TIME | MAS_BY_POPULATION
};

#define GEAR_FIELDS                                                                                \
    {FIELD(mas_gear, name, NAME), .required = true,                                                \
     .meaning = "Its label in results and paths; unlike any other fleet's or survey's"},           \
        {FIELD(mas_gear, area, AREA), .meaning = "Where it works; absent, in every area"},         \
        {FIELD(mas_gear, selectivity, BLOCK), .block = &mas_selectivity_block, .required = true,   \
         .meaning = "Selectivity at age"},                                                         \
        {FIELD(mas_gear, weighed_at_start, FLAG), .fallback = "false",                             \
         .meaning = "Its fish have the size that they had at the start of the step"},              \
    {                                                                                              \
        FIELD(mas_gear, weight_at_age, PARAMETER),                                                 \
            .schedules = MAS_SCHEDULE_SIZE, .axes = BY_GEAR | MAS_BY_SEX | MAS_BY_AGE,             \
            .range = &mas_not_negative,                                                            \
            .meaning = "Replaces the population's weight for this gear"                            \
    }

static const mas_field fleet_fields[] = {
    GEAR_FIELDS,
    {FIELD(mas_gear, time, PARAMETER), .schedules = MAS_SCHEDULE_SIZE, .axes = BY_GEAR,
     .range = &mas_zero_to_one,
     .meaning = "The fraction of the year at which the catch is weighed; absent, mid-season"},
    {FIELD(mas_gear, f, PARAMETER), .control = true, .axes = BY_GEAR, .range = &mas_not_negative,
     .fallback = "0", .meaning = "Fishing mortality at selectivity 1, accumulated in one season"},
    {.key = "catch",
     .offset = offsetof(mas_gear, given_catch),
     .type = MAS_FIELD_PARAMETER,
     .control = true,
     .axes = MAS_BY_YEAR | MAS_BY_SEASON,
     .range = &mas_not_negative,
     .meaning = "In place of `f`: one season's catch, over all populations and its areas"},
    {FIELD(mas_gear, initial_f, PARAMETER), .axes = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON,
     .range = &mas_not_negative, .fallback = "0", .meaning = "`f` in the initial equilibrium"},
    {FIELD(mas_gear, initial_catch, PARAMETER), .range = &mas_not_negative,
     .meaning = "In place of `initial_f`: a year's catch in the initial equilibrium"},
    {FIELD(mas_gear, catch_unit, CHOICE), CHOICES("biomass", "numbers"), .fallback = "\"biomass\"",
     .meaning = "The unit of `catch` and `initial_catch`"},
    {FIELD(mas_gear, retention, BLOCK), .block = &mas_retention_block,
     .meaning = "The share of the fish caught that is landed; absent, all of them"},
    {FIELD(mas_gear, discard_mortality, PARAMETER), .schedules = MAS_SCHEDULE_SELECTIVITY,
     .axes = BY_GEAR | MAS_BY_SEX | MAS_BY_AGE, .range = &mas_zero_to_one, .fallback = "1",
     .meaning = "The share of discarded fish that dies; needs `retention`"},
    {0}};
const mas_block mas_fleet_block = {.fields = fleet_fields, .size = sizeof(mas_gear)};

static const mas_field survey_fields[] = {
    GEAR_FIELDS,
    {FIELD(mas_gear, time, PARAMETER), .schedules = MAS_SCHEDULE_SIZE, .axes = BY_GEAR,
     .range = &mas_zero_to_one, .fallback = "0",
     .meaning = "A fraction of the year; by season, there is a survey in every season"},
    {FIELD(mas_gear, catchability, PARAMETER), .schedules = MAS_SCHEDULE_SELECTIVITY,
     .axes = BY_GEAR, .range = &mas_not_negative, .fallback = "1",
     .meaning = "q: the index per selected fish"},
    {0}};
const mas_block mas_survey_block = {.fields = survey_fields, .size = sizeof(mas_gear)};
