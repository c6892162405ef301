/* A fit of SPoRC as a case. */
#include <stdio.h>

#include "readers/sporc/sporc.h"

static double listed(const void *array, mas_cell at)
{
    return mas_sporc_at(array, at);
}

static cJSON *by_cell(const sporc_fit *fit, const sporc_array *array, size_t fleet)
{
    mas_cell lengths = {
        .area = fit->regions, .sex = fit->sexes, .age = fit->ages, .year = fit->years};
    return mas_fit_parameter(lengths, (mas_cell){.fleet = fleet}, listed, array);
}

static void add_by_place(cJSON *object, const char *key, const sporc_fit *fit,
                         const sporc_array *array, size_t fleet)
{
    mas_cell lengths = {.area = fit->regions, .year = fit->years};
    cJSON_AddItemToObjectCS(object, key,
                            mas_fit_parameter(lengths, (mas_cell){.fleet = fleet}, listed, array));
}

/* The shares of a case must sum to 1. */
static double share_moving(const void *data, mas_cell at)
{
    const sporc_fit *fit = data;
    double total = 0.0;
    for (size_t to = 0; to < fit->regions; to++) {
        total += mas_sporc_moving(fit, mas_between(at, at.area, to));
    }
    return total > 0.0 ? mas_sporc_moving(fit, at) / total : at.area == at.fleet;
}

/* In a case the move ends the year before. */
static double moving_next_year(const void *data, mas_cell at)
{
    at.year++;
    return share_moving(data, at);
}

static double ramp(const void *data, mas_cell at)
{
    return fmin(fmax(((const sporc_fit *)data)->recruitment.ramp[at.year], 0.0), 1.0);
}

static void add_recruitment(cJSON *population, const sporc_fit *fit)
{
    const sporc_recruitment *recruitment = &fit->recruitment;
    const mas_shape by_place = {{"area", "year"}, .lengths = {fit->regions, fit->years}};
    cJSON *block = cJSON_AddObjectToObject(population, "recruitment");
    cJSON_AddStringToObject(block, "model", recruitment->has_curve ? "beverton_holt" : "mean");
    cJSON_AddItemToObjectCS(block, "r0", mas_parameter_document(by_place, recruitment->r0));
    if (recruitment->has_curve) {
        add_by_place(block, "steepness", fit, &recruitment->steepness, 0);
    }
    if (fit->sexes == 2) {
        add_by_place(block, "female_fraction", fit, &recruitment->sex_ratio, 0);
    }
    cJSON_AddItemToObjectCS(block, "deviations",
                            mas_parameter_document(by_place, recruitment->deviation));
    cJSON_AddItemToObjectCS(block, "sigma", mas_parameter_document(by_place, recruitment->sigma));
    cJSON_AddItemToObjectCS(
        block, "bias_ramp",
        mas_fit_parameter((mas_cell){.year = fit->years}, (mas_cell){0}, ramp, fit));
    if (recruitment->deviation_years < fit->years) {
        cJSON *span = cJSON_AddObjectToObject(block, "deviation_years");
        cJSON_AddNumberToObject(span, "first", fit->first_year);
        cJSON_AddNumberToObject(span, "last",
                                fit->first_year + (int)recruitment->deviation_years - 1);
    }
    if (recruitment->moves && fit->regions > 1) {
        mas_cell lengths = {.area = fit->regions, .fleet = fit->regions, .year = fit->years};
        cJSON_AddItemToObjectCS(block, "distribution",
                                mas_fit_parameter(lengths, (mas_cell){0}, share_moving, fit));
    }
}

static void add_population(cJSON *population, const sporc_fit *fit)
{
    mas_cell lengths = {.area = fit->regions, .sex = fit->sexes, .age = fit->ages};
    cJSON_AddItemToObjectCS(cJSON_AddObjectToObject(population, "initial"), "numbers",
                            mas_fit_parameter(lengths, (mas_cell){0}, listed, &fit->numbers));
    cJSON_AddItemToObjectCS(population, "natural_mortality", by_cell(fit, &fit->m, 0));
    mas_fit_add_empirical(population, "weight", by_cell(fit, &fit->weight, 0));
    mas_fit_add_empirical(population, "maturity", by_cell(fit, &fit->maturity, 0));
    cJSON_AddNumberToObject(population, "spawning_time", fit->spawning_time);
    if (fit->sexes == 1) {
        cJSON_AddNumberToObject(population, "female_share", 0.5);
    }
    add_recruitment(population, fit);
    if (fit->regions > 1) {
        lengths.fleet = fit->regions;
        lengths.year = fit->years;
        cJSON_AddItemToObjectCS(population, "movement",
                                mas_fit_parameter(lengths, (mas_cell){0}, moving_next_year, fit));
        cJSON_AddStringToObject(population, "movement_timing", "after_ageing");
    }
}

static void add_gear(cJSON *document, const sporc_fit *fit, size_t fleet)
{
    const bool fishing = fleet < fit->fleets.count;
    const sporc_gears *gears = fishing ? &fit->fleets : &fit->surveys;
    char name[MAS_PLACE_SIZE];
    snprintf(name, sizeof name, "%s %d", fishing ? "fishery" : "survey",
             (int)(fleet - gears->first) + 1);
    cJSON *gear = mas_fit_add_entry(document, fishing ? "fleets" : "surveys", name);
    mas_fit_add_empirical(gear, "selectivity", by_cell(fit, &gears->selectivity, fleet));
    if (gears->weight.value != fit->weight.value) {
        cJSON_AddItemToObjectCS(gear, "weight_at_age", by_cell(fit, &gears->weight, fleet));
    }
    add_by_place(gear, fishing ? "f" : "catchability", fit, fishing ? &fit->f : &gears->q, fleet);
    if (!fishing) {
        double times[SPORC_MOST_REGIONS];
        for (mas_cell at = {.fleet = fleet}; at.area < fit->regions; at.area++) {
            double time = mas_sporc_or(&fit->survey_time, at, 0.5);
            bool again =
                at.area > 0 && time == mas_sporc_at(&fit->survey_time, (mas_cell){.fleet = fleet});
            times[at.area] = again ? times[0] : mas_fit_survey_time(fit->file, name, time);
        }
        cJSON_AddItemToObjectCS(
            gear, "time",
            mas_parameter_document((mas_shape){{"area"}, .lengths = {fit->regions}}, times));
    }
}

cJSON *mas_sporc_case(const sporc_fit *fit)
{
    cJSON *document =
        mas_fit_case(fit->file, fit->first_age, fit->ages, fit->first_year, fit->years);
    if (fit->sexes == 1) {
        cJSON_AddItemToObjectCS(document, "sexes",
                                cJSON_CreateStringArray((const char *const[]){"both"}, 1));
    }
    cJSON *areas = cJSON_AddArrayToObject(document, "areas");
    for (int region = 1; region <= (int)fit->regions && areas != NULL; region++) {
        char name[MAS_PLACE_SIZE];
        snprintf(name, sizeof name, "%d", region);
        cJSON_AddItemToArray(areas, cJSON_CreateString(name));
    }
    add_population(mas_fit_add_entry(document, "populations", "stock"), fit);
    for (size_t fleet = 0; fleet < fit->fleets.count + fit->surveys.count; fleet++) {
        add_gear(document, fit, fleet);
    }
    return document;
}
