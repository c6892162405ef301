/* The field table: a case's top level, its dimensions, settings and environment. */
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/text.h"

static const mas_range format_version = {
    .low = 1, .high = 1, .words = "1, the only format that this version reads"};
static const mas_range age_label = {.low = 0, .high = MAS_OLDEST_AGE, .words = "0 to 10000"};
static const mas_range year_label = {.low = -1e6, .high = 1e6, .words = "-1000000 to 1000000"};

static mas_status settle_ages(mas_case *model, mas_messages *messages)
{
    int count = model->ages.plus - model->ages.first + 1;
    if (count < 2) {
        return mas_refuse(messages, "ages.plus", "expected more than ages.first (%d), found %d",
                          model->ages.first, model->ages.plus);
    }
    if (count > MAS_MOST_AGES) {
        return mas_refuse(messages, "ages", "expected at most %d ages, found %d", MAS_MOST_AGES,
                          count);
    }
    model->age_count = (size_t)count;
    return MAS_OK;
}

static mas_status settle_years(mas_case *model, mas_messages *messages)
{
    if (!model->years.given) {
        model->years.first = model->years.last = 1;
    }
    int count = model->years.last - model->years.first + 1;
    if (count < 1) {
        return mas_refuse(messages, "years.last", "expected years.first (%d) or later, found %d",
                          model->years.first, model->years.last);
    }
    if (count > MAS_MOST_YEARS) {
        return mas_refuse(messages, "years", "expected at most %d years, found %d", MAS_MOST_YEARS,
                          count);
    }
    model->year_count = (size_t)count;
    return MAS_OK;
}

static mas_status settle_sexes(mas_case *model, mas_messages *messages)
{
    for (size_t sex = 0; sex < model->sex_count; sex++) {
        model->sexes[sex] = mas_standard_sex(model->sexes[sex]);
    }
    if (model->sex_count == 1 || (model->sex_count == 2 && strcmp(model->sexes[0], "female") == 0 &&
                                  strcmp(model->sexes[1], "male") == 0)) {
        return MAS_OK;
    }
    return mas_refuse(messages, "sexes",
                      "expected [\"female\", \"male\"], or one name for a pooled model");
}

static const mas_field ages_fields[] = {
    {FIELD(mas_ages, first, INTEGER), .range = &age_label, .required = true,
     .meaning = "The age of recruits, in years"},
    {FIELD(mas_ages, plus, INTEGER), .range = &age_label, .required = true,
     .meaning = "The age of the plus group; above `first`"},
    {0}};
static const mas_block ages_block = {.fields = ages_fields, .size = sizeof(mas_ages)};

static const mas_field span_fields[] = {{FIELD(mas_span, first, INTEGER), .range = &year_label,
                                         .required = true, .meaning = "The first one's label"},
                                        {FIELD(mas_span, last, INTEGER), .range = &year_label,
                                         .required = true, .meaning = "The last one's label"},
                                        {0}};
const mas_block mas_span_block = {
    .fields = span_fields, .size = sizeof(mas_span), .marks_given = true};

static const mas_field equilibrium_fields[] = {
    {FIELD(mas_equilibrium_settings, method, CHOICE), CHOICES("solve", "iterate"),
     .fallback = "\"solve\"", .meaning = "Exactly, or by the iteration of SDD App. 1 and 2"},
    {FIELD(mas_equilibrium_settings, tolerance, NUMBER), .range = &mas_positive, .fallback = "1e-6",
     .meaning = "`iterate` stops below this summed change in spawning biomass, in biomass units"},
    {FIELD(mas_equilibrium_settings, max_iterations, INTEGER), .range = &mas_positive,
     .fallback = "1000", .meaning = "`iterate` fails on reaching this many"},
    {0}};
static const mas_block equilibrium_block = {.fields = equilibrium_fields,
                                            .size = sizeof(mas_equilibrium_settings)};

static const mas_field plus_group_fields[] = {
    {FIELD(mas_plus_group, first_age, INTEGER), .range = &age_label, .required = true,
     .meaning = "The first age in the mean length; `ages.plus` or more"},
    {FIELD(mas_plus_group, last_age, INTEGER), .range = &age_label, .required = true,
     .meaning = "The last age in the mean length"},
    {FIELD(mas_plus_group, update, CHOICE), CHOICES("constant", "weighted"),
     .fallback = "\"constant\"", .meaning = "How the length changes through time (SDD App. 5.2)"},
    {0}};
static const mas_block plus_group_block = {
    .fields = plus_group_fields, .size = sizeof(mas_plus_group), .marks_given = true};

static const mas_field removal_fields[] = {
    {FIELD(mas_removal, method, CHOICE), CHOICES("baranov", "pulse"), .fallback = "\"baranov\"",
     .meaning = "Solve for F, or remove the catch at one moment (SDD eq. 51-56)"},
    {FIELD(mas_removal, max_f, NUMBER), .range = &mas_positive, .fallback = "5",
     .meaning = "The largest F that `baranov` gives a fleet in a step"},
    {FIELD(mas_removal, max_harvest, NUMBER), .range = &mas_inside_zero_to_one, .fallback = "0.95",
     .meaning = "The largest share of one age and sex in an area that `pulse` takes"},
    {FIELD(mas_removal, season_fraction, PARAMETER), .axes = MAS_BY_SEASON,
     .range = &mas_zero_to_one, .fallback = "0.5",
     .meaning = "When the pulse falls, as a fraction of the season"},
    {0}};
static const mas_block removal_block = {.fields = removal_fields, .size = sizeof(mas_removal)};

static const mas_field series_fields[] = {
    {FIELD(mas_series, name, NAME), .required = true, .meaning = "What links call it"},
    {FIELD(mas_series, value, PARAMETER), .axes = MAS_BY_YEAR | MAS_BY_AREA, .required = true,
     .unlinkable = true, .meaning = "The series, in any unit"},
    {0}};
static const mas_block series_block = {.fields = series_fields, .size = sizeof(mas_series)};

static const mas_field link_fields[] = {
    {FIELD(mas_link, name, NAME), .meaning = "Its label in paths; absent, its position from 1"},
    {FIELD(mas_link, parameter, TEXT), .required = true,
     .meaning = "The path of the parameter that is changed"},
    {FIELD(mas_link, series, TEXT), .required = true, .meaning = "The name of the series x"},
    {FIELD(mas_link, form, CHOICE), CHOICES("additive", "log_linear"), .fallback = "\"additive\"",
     .meaning = "value + b x, or value times exp(b x)"},
    {FIELD(mas_link, coefficient, PARAMETER), .required = true, .unlinkable = true, .meaning = "b"},
    {0}};
static const mas_block link_block = {.fields = link_fields, .size = sizeof(mas_link)};

static const mas_field unit_fields[] = {
    {FIELD(mas_units, numbers, TEXT), .meaning = "Of numbers of fish, like \"thousands\""},
    {FIELD(mas_units, weight, TEXT), .meaning = "Of one fish's weight, like \"kg\""},
    {FIELD(mas_units, length, TEXT), .meaning = "Of length, like \"cm\""},
    {FIELD(mas_units, biomass, TEXT), .meaning = "Of biomass and catch, like \"t\""},
    {FIELD(mas_units, spawning_biomass, TEXT),
     .meaning = "Of spawning biomass; absent, that of biomass"},
    {0}};
static const mas_block units_block = {.fields = unit_fields, .size = sizeof(mas_units)};

/* An axis must come before the parameters that may be given by it. */
static const mas_field case_fields[] = {
    {.key = "masref",
     .offset = offsetof(mas_case, format),
     .type = MAS_FIELD_INTEGER,
     .range = &format_version,
     .required = true,
     .meaning = "The version of the format"},
    {FIELD(mas_case, title, TEXT), .fallback = "\"\"", .meaning = "For summaries and reports"},
    {FIELD(mas_case, units, BLOCK), .block = &units_block,
     .meaning = "For the axes of plots; nothing is converted"},
    {FIELD(mas_case, ages, BLOCK), .block = &ages_block, .required = true, .settle = settle_ages,
     .meaning = "The age axis"},
    {FIELD(mas_case, years, BLOCK), .block = &mas_span_block, .settle = settle_years,
     .meaning = "The year axis; only reference points can do without it"},
    {FIELD(mas_case, sexes, NAMES), .count_offset = offsetof(mas_case, sex_count),
     .fallback = "[\"female\", \"male\"]", .settle = settle_sexes,
     .meaning = "Those two, or one name for a pooled model"},
    {FIELD(mas_case, areas, NAMES), .count_offset = offsetof(mas_case, area_count),
     .most = MAS_MOST_AREAS, .fallback = "[\"1\"]", .meaning = "The area axis"},
    {FIELD(mas_case, seasons, NUMBERS), .count_offset = offsetof(mas_case, season_count),
     .most = MAS_MOST_SEASONS, .range = &mas_positive, .fallback = "[1]",
     .meaning = "Their lengths, as fractions of the year that sum to 1"},
    {FIELD(mas_case, conventions, CHOICE), CHOICES("design", "r2018", "r2021"),
     .fallback = "\"design\"",
     .meaning = "Follow the design, or one of the MAS authors' R programs (one season only)"},
    {FIELD(mas_case, equilibrium, BLOCK), .block = &equilibrium_block,
     .meaning = "How equilibria are found"},
    {FIELD(mas_case, plus_group, BLOCK), .block = &plus_group_block,
     .meaning = "Its mean length (SDD App. 5); absent, it has the size of its first age"},
    {FIELD(mas_case, removal, BLOCK), .block = &removal_block,
     .meaning = "How a given catch is taken"},
    {FIELD(mas_case, populations, LIST), .block = &mas_population_block,
     .count_offset = offsetof(mas_case, population_count), .required = true,
     .meaning = "The population axis"},
    {FIELD(mas_case, fleets, LIST), .block = &mas_fleet_block,
     .count_offset = offsetof(mas_case, fleet_count), .meaning = "Gears that remove fish"},
    {FIELD(mas_case, surveys, LIST), .block = &mas_survey_block,
     .count_offset = offsetof(mas_case, survey_count), .meaning = "Gears that only observe"},
    {FIELD(mas_case, environment, LIST), .block = &series_block,
     .count_offset = offsetof(mas_case, series_count), .meaning = "Environmental series"},
    {FIELD(mas_case, links, LIST), .block = &link_block,
     .count_offset = offsetof(mas_case, link_count),
     .meaning = "Effects of series on parameters, applied in order (SDD 3.2.4.3)"},
    {FIELD(mas_case, reference_points, BLOCK), .block = &mas_reference_block,
     .settle = mas_settle_reference_points, .meaning = "For `masref refpoints`"},
    {FIELD(mas_case, observations, BLOCK), .block = &mas_observations_block,
     .meaning = "The data and their likelihoods"},
    {FIELD(mas_case, priors, LIST), .block = &mas_prior_block,
     .count_offset = offsetof(mas_case, prior_count), .meaning = "Priors on parameters"},
    {FIELD(mas_case, penalties, LIST), .block = &mas_penalty_block,
     .count_offset = offsetof(mas_case, penalty_count), .meaning = "Penalties on parameters"},
    {FIELD(mas_case, estimate, LIST), .block = &mas_estimate_block,
     .count_offset = offsetof(mas_case, estimate_count),
     .meaning = "The parameters that a fit frees"},
    {FIELD(mas_case, forecast, BLOCK), .block = &mas_forecast_block, .settle = mas_settle_forecast,
     .meaning = "For `masref forecast`"},
    {0}};
const mas_block mas_case_block = {.fields = case_fields, .size = sizeof(mas_case)};
