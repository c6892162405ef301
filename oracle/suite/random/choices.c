/* The modelling choices beyond MAS_ALL_FEATURES. They are made in a case that is already drawn, and
 * from a stream of their own, so that naming one leaves the rest of a seed's case as it was. */
#include <string.h>

#include "suite/random/draw.h"

enum {
    PLACE_AND_TIME = MAS_BY_AREA | MAS_BY_YEAR | MAS_BY_SEASON,
    GEAR = MAS_BY_POPULATION | MAS_BY_SEX | PLACE_AND_TIME
};

static bool says(const cJSON *block, const char *key, const char *word)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(block, key));
    return text != NULL && strcmp(text, word) == 0;
}

static void draw_logistic_form(const mas_draw *draw, cJSON *ogive, unsigned sometimes)
{
    static const char *const keys[] = {"slope", "a95", "rate"};
    unsigned taken = 0;
    unsigned needed = 0;
    for (size_t i = 0; i < 3; i++) {
        taken |= mas_draw_takes(draw, ogive, keys[i]) ? 1U << i : 0;
        needed |= mas_draw_needs(draw, ogive, keys[i]) ? 1U << i : 0;
    }
    const size_t form = mas_draw_among(
        draw, needed != 0 ? needed : taken,
        mas_draw_feature(draw, MAS_FEATURE_LOGISTIC_FORMS, 0.4) ? 1 + mas_draw_below(draw, 2) : 0);
    if (!says(ogive, "model", "logistic") || form == 0) {
        return;
    }
    const double first = draw->first_age;
    const double span = (double)draw->length[MAS_AGE];
    cJSON_DeleteItemFromObject(ogive, "slope");
    if (form == 1) {
        mas_draw_parameter(draw, ogive, "a95", first + 0.6 * span, first + span, 0, sometimes);
    } else {
        mas_draw_parameter(draw, ogive, "rate", 1.2, 3.0, 0, sometimes);
    }
}

/* The habitat is the first few areas. */
static void draw_area_shares(const mas_draw *draw, cJSON *recruitment, size_t habitat)
{
    static const char *const replaced[] = {"natal_area", "distribution", "spawning_areas"};
    for (size_t i = 0; i < sizeof replaced / sizeof *replaced; i++) {
        cJSON_DeleteItemFromObject(recruitment, replaced[i]);
    }
    for (int i = 0; i < cJSON_GetArraySize(recruitment); i++) {
        mas_drop_axis(recruitment, cJSON_GetArrayItem(recruitment, i)->string, MAS_AREA);
    }
    bool open[MAS_DRAWN_AREAS] = {0};
    for (size_t area = 0; area < habitat; area++) {
        open[area] = true;
    }
    const mas_axis outer = mas_draw_feature(draw, MAS_FEATURE_TIME_VARYING, 0.3) ? MAS_YEAR
                           : draw->length[MAS_SEASON] > 1                        ? MAS_SEASON
                                                                                 : MAS_AREA;
    const char *const by[] = {mas_axis_name(outer), "area"};
    cJSON *shares = mas_add_block(recruitment, "area_shares", NULL);
    mas_attach(shares, "by", cJSON_CreateStringArray(by, outer == MAS_AREA ? 1 : 2));
    if (outer == MAS_AREA) {
        mas_attach(shares, "values", mas_draw_row(draw, open));
        return;
    }
    cJSON *rows = cJSON_AddArrayToObject(shares, "values");
    for (size_t i = 0; i < draw->length[outer] && rows != NULL; i++) {
        cJSON_AddItemToArray(rows, mas_draw_row(draw, open));
    }
}

static void draw_bias_ramp(const mas_draw *draw, cJSON *recruitment)
{
    if (!cJSON_HasObjectItem(recruitment, "deviations")) {
        mas_draw_parameter(draw, recruitment, "deviations", -0.6, 0.6, MAS_BY_YEAR, MAS_BY_AREA);
    }
    cJSON_DeleteItemFromObject(recruitment, "sigma");
    mas_draw_parameter(draw, recruitment, "sigma", 0.2, 0.7,
                       mas_draw_chance(draw, 0.5) ? MAS_BY_YEAR : 0, MAS_BY_AREA);
    if (!cJSON_HasObjectItem(recruitment, "bias_correction") && mas_draw_chance(draw, 0.6)) {
        mas_draw_parameter(draw, recruitment, "bias_ramp", 0.1, 0.9, MAS_BY_YEAR, 0);
    }
    if (mas_draw_if(draw, recruitment, "deviation_years", mas_draw_chance(draw, 0.6))) {
        const size_t first = mas_draw_below(draw, draw->length[MAS_YEAR] - 1);
        const size_t last = first + mas_draw_below(draw, draw->length[MAS_YEAR] - first);
        cJSON *years = mas_add_block(recruitment, "deviation_years", NULL);
        cJSON_AddNumberToObject(years, "first", draw->first_year + (double)first);
        cJSON_AddNumberToObject(years, "last", draw->first_year + (double)last);
    }
}

static void draw_initial_recruits(const mas_draw *draw, cJSON *population)
{
    cJSON *initial = cJSON_HasObjectItem(population, "initial")
                         ? cJSON_GetObjectItem(population, "initial")
                         : mas_add_block(population, "initial", NULL);
    const bool as_equilibrium =
        !cJSON_HasObjectItem(initial, "numbers") && mas_draw_chance(draw, 0.6);
    if (as_equilibrium) {
        cJSON_AddStringToObject(initial, "first_recruits", "equilibrium");
    }
    if (!as_equilibrium || mas_draw_chance(draw, 0.4)) {
        cJSON_AddTrueToObject(initial, "keeps_r0");
    }
}

/* Twice each share that moves is a rate, which leaves closed ways closed. */
static void make_rates(cJSON *values)
{
    int from = 0;
    cJSON *row = NULL;
    cJSON_ArrayForEach(row, values)
    {
        if (!cJSON_IsNumber(row->child)) {
            make_rates(row);
            continue;
        }
        int to = 0;
        for (cJSON *rate = row->child; rate != NULL; rate = rate->next, to++) {
            cJSON_SetNumberHelper(rate, to == from ? 0.0 : 2.0 * rate->valuedouble);
        }
        from++;
    }
}

static bool by_rates_alone(const mas_draw *draw, const cJSON *population)
{
    return mas_draw_if(draw, population, "movement_rates",
                       !mas_draw_takes(draw, population, "movement"));
}

static void draw_movement_timing(const mas_draw *draw, cJSON *population, bool rates_allowed)
{
    static const char *const rivals[] = {"movement", "movement_timing", "f_before_spawning",
                                         "m_before_spawning"};
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++) {
        rates_allowed = rates_allowed && !mas_draw_needs(draw, population, rivals[i]);
    }
    if (rates_allowed && mas_draw_takes(draw, population, "movement_rates") &&
        (mas_draw_chance(draw, 0.45) || by_rates_alone(draw, population))) {
        cJSON *rates = cJSON_DetachItemFromObject(population, "movement");
        make_rates(cJSON_IsObject(rates) ? cJSON_GetObjectItem(rates, "values") : rates);
        mas_attach(population, "movement_rates", rates);
    } else {
        cJSON_AddStringToObject(population, "movement_timing",
                                mas_draw_chance(draw, 0.4) ? "after_ageing" : "before_mortality");
    }
}

static void draw_spawners(const mas_draw *draw, cJSON *population)
{
    static const char *const fractions[] = {"f_before_spawning", "m_before_spawning"};
    cJSON *weight = cJSON_GetObjectItem(population, "weight");
    if (!cJSON_HasObjectItem(weight, "spawning_at_age") &&
        mas_draw_feature(draw, MAS_FEATURE_START_WEIGHTS, 0.25)) {
        cJSON_AddTrueToObject(weight, "spawning_at_start");
    }
    cJSON *growth = cJSON_GetObjectItem(population, "growth");
    /* With a0 below 0, only this curve is sure to be above 0 at age 0. */
    if (cJSON_HasObjectItem(growth, "a0") &&
        mas_draw_if(draw, growth, "age_zero",
                    mas_draw_feature(draw, MAS_FEATURE_START_WEIGHTS, 0.5))) {
        cJSON_AddStringToObject(growth, "age_zero", "curve");
    }
    if (draw->length[MAS_SEX] == 1 &&
        mas_draw_if(draw, population, "female_share",
                    mas_draw_feature(draw, MAS_FEATURE_SPAWNING_FRACTIONS, 0.5))) {
        mas_draw_parameter(draw, population, "female_share", 0.35, 0.65, 0,
                           MAS_BY_AREA | MAS_BY_AGE | MAS_BY_YEAR);
    }
    for (size_t i = 0; i < 2 && !cJSON_HasObjectItem(population, "movement_rates"); i++) {
        if (mas_draw_if(draw, population, fractions[i],
                        mas_draw_feature(draw, MAS_FEATURE_SPAWNING_FRACTIONS, 0.2))) {
            mas_draw_parameter(draw, population, fractions[i], 0.05, 0.95, 0, PLACE_AND_TIME);
        }
    }
}

static void draw_survival(const mas_draw *draw, cJSON *population)
{
    cJSON *survival = mas_add_block(population, "survival", NULL);
    mas_draw_parameter(draw, survival, "deviations", -0.3, 0.3, MAS_BY_AGE | MAS_BY_YEAR,
                       MAS_BY_AREA | MAS_BY_SEX);
    mas_draw_parameter(draw, survival, "sigma", 0.1, 0.3, 0, MAS_BY_AREA | MAS_BY_AGE);
    if (mas_draw_chance(draw, 0.5)) {
        cJSON_AddTrueToObject(survival, "bias_correction");
    }
}

/* Links are to the first population's movement, which must stay, and to its deviations, which they
 * may make vary by area. */
static void draw_for_population(const mas_draw *draw, cJSON *document, cJSON *population)
{
    const bool linked =
        cJSON_HasObjectItem(document, "links") && says(population, "name", "stock1");
    const size_t areas = draw->length[MAS_AREA];
    cJSON *recruitment = cJSON_GetObjectItem(population, "recruitment");
    draw_logistic_form(draw, cJSON_GetObjectItem(population, "maturity"),
                       MAS_BY_AREA | MAS_BY_SEX | MAS_BY_YEAR);
    if (mas_draw_feature(draw, MAS_FEATURE_BIAS_RAMP, 0.25) ||
        mas_draw_needs(draw, recruitment, "deviation_years")) {
        draw_bias_ramp(draw, recruitment);
    }
    if (areas > 1 && mas_draw_if(draw, recruitment, "area_shares",
                                 mas_draw_feature(draw, MAS_FEATURE_AREA_SHARES, 0.2) &&
                                     !mas_draw_needs(draw, recruitment, "distribution"))) {
        const cJSON *habitat = cJSON_GetObjectItem(population, "habitat");
        draw_area_shares(draw, recruitment,
                         habitat != NULL ? (size_t)cJSON_GetArraySize(habitat) : areas);
        if (linked) {
            mas_drop_axis(cJSON_GetArrayItem(cJSON_GetObjectItem(document, "environment"), 0),
                          "value", MAS_AREA);
        }
    }
    if (mas_draw_feature(draw, MAS_FEATURE_INITIAL_RECRUITS, 0.25)) {
        draw_initial_recruits(draw, population);
    }
    if (cJSON_HasObjectItem(population, "movement") &&
        (mas_draw_feature(draw, MAS_FEATURE_MOVEMENT_TIMING, 0.45) ||
         by_rates_alone(draw, population))) {
        const bool pulse = says(cJSON_GetObjectItem(document, "removal"), "method", "pulse");
        draw_movement_timing(draw, population,
                             !pulse && !(linked && !by_rates_alone(draw, population)));
    }
    draw_spawners(draw, population);
    if (mas_draw_if(draw, population, "survival.deviations",
                    mas_draw_feature(draw, MAS_FEATURE_SURVIVAL_DEVIATIONS, 0.2))) {
        draw_survival(draw, population);
    }
}

static void draw_for_gear(const mas_draw *draw, cJSON *gear, bool is_fleet)
{
    draw_logistic_form(draw, cJSON_GetObjectItem(gear, "selectivity"), GEAR);
    if (!cJSON_HasObjectItem(gear, "weight_at_age") &&
        mas_draw_feature(draw, MAS_FEATURE_START_WEIGHTS, 0.2)) {
        cJSON_AddTrueToObject(gear, "weighed_at_start");
    }
    if (is_fleet && mas_draw_if(draw, gear, "retention",
                                mas_draw_feature(draw, MAS_FEATURE_DISCARDS, 0.25) ||
                                    mas_draw_needs(draw, gear, "discard_mortality"))) {
        mas_draw_ogive(draw, gear, "retention", GEAR);
        draw_logistic_form(draw, cJSON_GetObjectItem(gear, "retention"), GEAR);
        if (mas_draw_chance(draw, 0.8)) {
            mas_draw_parameter(draw, gear, "discard_mortality", 0.1, 0.9, 0, GEAR | MAS_BY_AGE);
        }
    }
}

void mas_draw_choices(const mas_draw *draw, cJSON *document)
{
    cJSON *entry = NULL;
    cJSON_ArrayForEach(entry, cJSON_GetObjectItem(document, "populations"))
    {
        draw_for_population(draw, document, entry);
    }
    cJSON_ArrayForEach(entry, cJSON_GetObjectItem(document, "fleets"))
    {
        draw_for_gear(draw, entry, true);
    }
    cJSON_ArrayForEach(entry, cJSON_GetObjectItem(document, "surveys"))
    {
        draw_for_gear(draw, entry, false);
    }
}
