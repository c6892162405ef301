/* A whole random case: its dimensions, fleets, surveys and settings. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "suite/random/draw.h"

enum {
    GEAR = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_YEAR,
    /* How far a declaration can stretch a case. */
    MOST_ENTRIES = 8,
    LONGEST = 100
};

const char *const mas_feature_names[MAS_FEATURES] = {"pooled_sexes",
                                                     "seasons",
                                                     "seasonal_spawning",
                                                     "late_recruits",
                                                     "plus_group",
                                                     "schnute",
                                                     "empirical_weight",
                                                     "density_dependence",
                                                     "fecundity",
                                                     "longevity",
                                                     "other_ogives",
                                                     "other_curves",
                                                     "deviations",
                                                     "natal_homing",
                                                     "habitat",
                                                     "given_catch",
                                                     "pulse",
                                                     "initial_catch",
                                                     "initial_state",
                                                     "time_varying",
                                                     "environment",
                                                     "iterate",
                                                     "conventions",
                                                     "logistic_forms",
                                                     "start_weights",
                                                     "area_shares",
                                                     "bias_ramp",
                                                     "initial_recruits",
                                                     "spawning_fractions",
                                                     "movement_timing",
                                                     "discards",
                                                     "survival_deviations"};

static size_t declared_count(const mas_draw *draw, const char *list, size_t drawn, size_t least,
                             size_t most)
{
    return (size_t)mas_draw_within(draw, list, (double)drawn, (double)least, (double)most);
}

/* The length of an axis whose last label is at `path`. */
static size_t declared_span(const mas_draw *draw, const char *path, int first, size_t drawn)
{
    const double last =
        mas_draw_within(draw, path, first + (double)drawn - 1, first + 1, first + LONGEST);
    return (size_t)(last - first) + 1;
}

static void fit_dimensions(mas_draw *draw)
{
    size_t *length = draw->length;
    length[MAS_POPULATION] =
        declared_count(draw, "populations", length[MAS_POPULATION], 1, MOST_ENTRIES);
    length[MAS_AREA] = declared_count(draw, "areas", length[MAS_AREA], 1, MAS_DRAWN_AREAS);
    length[MAS_SEX] = declared_count(draw, "sexes", length[MAS_SEX], 1, 2);
    length[MAS_SEASON] = declared_count(draw, "seasons", length[MAS_SEASON], 1, MAS_DRAWN_SEASONS);
    draw->first_age = (int)mas_draw_within(draw, "ages.first", draw->first_age, 0, LONGEST);
    draw->first_year = (int)mas_draw_within(draw, "years.first", 2001, -1e5, 1e5);
    length[MAS_AGE] = declared_span(draw, "ages.plus", draw->first_age, length[MAS_AGE]);
    length[MAS_YEAR] = declared_span(draw, "years.last", draw->first_year, length[MAS_YEAR]);
}

static void draw_dimensions(mas_draw *draw, cJSON *document)
{
    size_t *length = draw->length;
    length[MAS_POPULATION] = 1 + mas_draw_below(draw, 3);
    length[MAS_AREA] = 1 + mas_draw_below(draw, MAS_DRAWN_AREAS);
    length[MAS_SEX] = mas_draw_feature(draw, MAS_FEATURE_POOLED_SEXES, 0.25) ? 1 : 2;
    length[MAS_AGE] = 3 + mas_draw_below(draw, 7);
    length[MAS_YEAR] = 3 + mas_draw_below(draw, 6);
    length[MAS_SEASON] =
        mas_draw_feature(draw, MAS_FEATURE_SEASONS, 0.4) ? 2 + mas_draw_below(draw, 2) : 1;
    draw->first_age = (int)mas_draw_below(draw, 2);
    draw->first_age += mas_draw_feature(draw, MAS_FEATURE_LATE_RECRUITS, 0.2) ? 2 : 0;
    draw->first_age = draw->text == MAS_CONVENTIONS_R2018 ? 0 : draw->first_age;
    fit_dimensions(draw);

    cJSON *ages = mas_add_block(document, "ages", NULL);
    cJSON_AddNumberToObject(ages, "first", draw->first_age);
    cJSON_AddNumberToObject(ages, "plus", draw->first_age + (double)length[MAS_AGE] - 1);
    cJSON *years = mas_add_block(document, "years", NULL);
    cJSON_AddNumberToObject(years, "first", draw->first_year);
    cJSON_AddNumberToObject(years, "last", draw->first_year - 1 + (double)length[MAS_YEAR]);
    cJSON *names = cJSON_AddArrayToObject(document, "sexes");
    for (size_t sex = 0; sex < length[MAS_SEX] && names != NULL; sex++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(length[MAS_SEX] == 1 ? "both"
                                                       : sex == MAS_FEMALE  ? "female"
                                                                            : "male"));
    }
    names = cJSON_AddArrayToObject(document, "areas");
    for (size_t area = 0; area < length[MAS_AREA] && names != NULL; area++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(mas_draw_area_name(area)));
    }
}

static void draw_seasons(mas_draw *draw, cJSON *document)
{
    size_t count = draw->length[MAS_SEASON];
    cJSON *list = count > 1 ? cJSON_AddArrayToObject(document, "seasons") : NULL;
    size_t hundredths_left = 100;
    for (size_t season = 0; season < count; season++) {
        size_t hundredths = season + 1 == count ? hundredths_left : 15 + mas_draw_below(draw, 25);
        hundredths_left -= hundredths;
        draw->seasons[season] = (double)hundredths / 100.0;
        if (list != NULL) {
            cJSON_AddItemToArray(list, cJSON_CreateNumber(draw->seasons[season]));
        }
    }
}

void mas_add_iteration(cJSON *document)
{
    cJSON *equilibrium = mas_add_block(document, "equilibrium", NULL);
    cJSON_AddStringToObject(equilibrium, "method", "iterate");
    cJSON_AddNumberToObject(equilibrium, "tolerance", 0.01);
    cJSON_AddNumberToObject(equilibrium, "max_iterations", 20000);
}

cJSON *mas_draw_plus_ages(const mas_draw *draw, cJSON *document, size_t first)
{
    cJSON *plus = mas_add_block(document, "plus_group", NULL);
    cJSON_AddNumberToObject(plus, "first_age", (double)first);
    cJSON_AddNumberToObject(plus, "last_age", (double)(first + 1 + mas_draw_below(draw, 8)));
    return plus;
}

static void draw_settings(const mas_draw *draw, cJSON *document)
{
    if (draw->length[MAS_SEASON] == 1 && mas_draw_feature(draw, MAS_FEATURE_CONVENTIONS, 0.25)) {
        cJSON_AddStringToObject(document, "conventions",
                                mas_draw_chance(draw, 0.5) ? "r2018" : "r2021");
    }
    if (mas_draw_if(draw, document, "equilibrium.method",
                    mas_draw_feature(draw, MAS_FEATURE_ITERATE, 0.15) &&
                        mas_draw_takes(draw, document, "equilibrium.max_iterations"))) {
        mas_add_iteration(document);
    }
    if (mas_draw_if(draw, document, "plus_group",
                    mas_draw_feature(draw, MAS_FEATURE_PLUS_GROUP, 0.5))) {
        size_t first = (size_t)draw->first_age + draw->length[MAS_AGE] - mas_draw_below(draw, 2);
        cJSON *plus = mas_draw_plus_ages(draw, document, first);
        cJSON_AddStringToObject(plus, "update",
                                mas_draw_chance(draw, 0.5) ? "constant" : "weighted");
    }
    const bool pulse = mas_draw_feature(draw, MAS_FEATURE_PULSE, 0.35) &&
                       !mas_draw_needs(draw, document, "populations.movement_rates");
    if (mas_draw_if(draw, document, "removal.method", pulse)) {
        cJSON *removal = mas_add_block(document, "removal", NULL);
        cJSON_AddStringToObject(removal, "method", "pulse");
        mas_draw_parameter(draw, removal, "season_fraction", 0.1, 0.9, 0, MAS_BY_SEASON);
        cJSON_AddNumberToObject(removal, "max_harvest", mas_draw_between(draw, 0.2, 0.95));
    } else if (mas_draw_feature(draw, MAS_FEATURE_GIVEN_CATCH, 0.3)) {
        cJSON_AddNumberToObject(mas_add_block(document, "removal", NULL), "max_f",
                                mas_draw_between(draw, 0.2, 3.0));
    }
}

cJSON *mas_add_named(cJSON *list, const char *prefix, size_t position)
{
    char name[32];
    snprintf(name, sizeof name, "%s%zu", prefix, position + 1);
    cJSON *item = list == NULL ? NULL : cJSON_CreateObject();
    cJSON_AddItemToArray(list, item);
    cJSON_AddStringToObject(item, "name", name);
    return item;
}

static void draw_gear(const mas_draw *draw, cJSON *gear, bool timed)
{
    if (mas_draw_if(draw, gear, "area", mas_draw_chance(draw, 0.7))) {
        cJSON_AddStringToObject(gear, "area",
                                mas_draw_area_name(mas_draw_below(draw, draw->length[MAS_AREA])));
    }
    if (mas_draw_if(draw, gear, "time", timed)) {
        mas_draw_time(draw, gear, "time", GEAR,
                      draw->length[MAS_SEASON] > 1 && mas_draw_chance(draw, 0.3) &&
                          mas_draw_may_vary(draw, gear, "time", MAS_SEASON));
    }
    mas_draw_ogive(draw, gear, "selectivity", GEAR | MAS_BY_SEX | MAS_BY_SEASON);
    if (mas_draw_if(draw, gear, "weight_at_age",
                    mas_draw_feature(draw, MAS_FEATURE_EMPIRICAL_WEIGHT, 0.15) &&
                        !mas_draw_needs(draw, gear, "weighed_at_start"))) {
        mas_draw_parameter(draw, gear, "weight_at_age", 0.3, 3.0, MAS_BY_AGE, GEAR | MAS_BY_SEX);
    }
}

static void draw_fleet(const mas_draw *draw, cJSON *fleet)
{
    double per_season = 1.0 / (double)draw->length[MAS_SEASON];
    draw_gear(draw, fleet, mas_draw_chance(draw, 0.8));
    mas_draw_parameter(draw, fleet, "initial_f", 0.01 * per_season, 0.15 * per_season, 0,
                       MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON);
    const bool by_catch = mas_draw_feature(draw, MAS_FEATURE_GIVEN_CATCH, 0.35);
    if (mas_draw_if(draw, fleet, "catch", !mas_draw_if(draw, fleet, "f", !by_catch))) {
        mas_draw_parameter(draw, fleet, "catch", 1e3 * per_season, 2e4 * per_season, MAS_BY_YEAR,
                           MAS_BY_SEASON);
        cJSON_AddStringToObject(fleet, "catch_unit",
                                mas_draw_chance(draw, 0.4) ? "numbers" : "biomass");
    } else {
        mas_draw_parameter(draw, fleet, "f", 0.02 * per_season, 0.5 * per_season, MAS_BY_YEAR,
                           MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON);
    }
}

/* The field is one of the first population. */
static void add_link(const mas_draw *draw, cJSON *links, const char *field, const char *form)
{
    const cJSON *first = cJSON_GetArrayItem(cJSON_GetObjectItem(draw->document, "populations"), 0);
    if (!mas_draw_takes(draw, first, field) ||
        (strcmp(form, "additive") != 0 &&
         !mas_draw_may(draw, draw->document, "links.form", form))) {
        return;
    }
    char parameter[64];
    snprintf(parameter, sizeof parameter, "populations.stock1.%s", field);
    cJSON *link = mas_add_named(links, "link", (size_t)cJSON_GetArraySize(links));
    cJSON_AddStringToObject(link, "parameter", parameter);
    cJSON_AddStringToObject(link, "series", "series1");
    cJSON_AddStringToObject(link, "form", form);
    cJSON_AddNumberToObject(link, "coefficient", mas_draw_between(draw, -0.3, 0.3));
}

static void draw_environment(const mas_draw *draw, cJSON *document, const cJSON *first_population)
{
    cJSON *series = mas_add_named(cJSON_AddArrayToObject(document, "environment"), "series", 0);
    mas_draw_parameter(draw, series, "value", -1.0, 1.0, MAS_BY_YEAR, MAS_BY_AREA);
    cJSON *links = cJSON_AddArrayToObject(document, "links");
    add_link(draw, links, "recruitment.deviations", "additive");
    if (!cJSON_HasObjectItem(cJSON_GetObjectItem(first_population, "natural_mortality"), "model")) {
        add_link(draw, links, "natural_mortality", "log_linear");
    }
    if (cJSON_HasObjectItem(first_population, "movement") &&
        !mas_draw_needs(draw, first_population, "movement_rates")) {
        add_link(draw, links, "movement", "log_linear");
    }
}

static void draw_case(mas_draw *draw, cJSON *document)
{
    draw_dimensions(draw, document);
    draw_seasons(draw, document);
    if (draw->text != MAS_CONVENTIONS_DESIGN) {
        mas_draw_text_case(draw, document);
        return;
    }
    draw_settings(draw, document);
    cJSON *populations = cJSON_AddArrayToObject(document, "populations");
    for (size_t position = 0; position < draw->length[MAS_POPULATION]; position++) {
        mas_draw_population(draw, mas_add_named(populations, "stock", position));
    }
    cJSON *fleets = cJSON_AddArrayToObject(document, "fleets");
    size_t count = declared_count(draw, "fleets", 1 + mas_draw_below(draw, 3), 0, MOST_ENTRIES);
    for (size_t position = 0; position < count; position++) {
        draw_fleet(draw, mas_add_named(fleets, "fleet", position));
    }
    cJSON *surveys = cJSON_AddArrayToObject(document, "surveys");
    count = declared_count(draw, "surveys", 1 + mas_draw_below(draw, 2), 0, MOST_ENTRIES);
    for (size_t position = 0; position < count; position++) {
        cJSON *survey = mas_add_named(surveys, "survey", position);
        draw_gear(draw, survey, true);
        mas_draw_parameter(draw, survey, "catchability", 1e-4, 9e-4, 0, GEAR);
    }
    if (mas_draw_if(draw, document, "links",
                    mas_draw_feature(draw, MAS_FEATURE_ENVIRONMENT, 0.25) &&
                        mas_draw_takes(draw, document, "environment"))) {
        draw_environment(draw, document, cJSON_GetArrayItem(populations, 0));
    }
}

/* Gives some fleets an initial catch that is feasible: half of what their initial F yields. */
static void swap_f_for_catch(const mas_draw *draw, const mas_run *run, cJSON *document)
{
    for (size_t position = 0; position < run->model->fleet_count; position++) {
        double caught = 0.0;
        for (size_t season = 0; season < run->model->season_count; season++) {
            caught += mas_step_catch(&run->exact_initial->steps[season], position);
        }
        cJSON *fleet = cJSON_GetArrayItem(cJSON_GetObjectItem(document, "fleets"), (int)position);
        if (mas_draw_if(draw, fleet, "initial_catch",
                        caught > 100.0 && mas_draw_chance(draw, 0.7))) {
            cJSON_DeleteItemFromObject(fleet, "initial_f");
            cJSON_AddNumberToObject(fleet, "initial_catch",
                                    mas_draw_between(draw, 0.45 * caught, 0.55 * caught));
        }
    }
}

static mas_status draw_initial_catch(const mas_draw *draw, cJSON *document, const char *source,
                                     mas_messages *messages)
{
    mas_case *model = NULL;
    mas_run *run = NULL;
    mas_status status = mas_case_from_document(document, source, &model, messages);
    if (status == MAS_OK) {
        status = mas_run_create(model, &run, messages);
    }
    if (status == MAS_OK) {
        status = mas_run_start(run, messages);
    }
    if (status == MAS_OK) {
        swap_f_for_catch(draw, run, document);
    }
    mas_run_free(run);
    mas_case_free(model);
    return status;
}

/* `draw` comes with its features, and its text format or its declaration. */
static mas_status random_case(uint64_t seed, mas_draw draw, mas_case **model,
                              mas_messages *messages)
{
    char title[64];
    snprintf(title, sizeof title, "Random case %" PRIu64, seed);
    draw.generator = mas_random_stream(seed, 0);
    gsl_rng *for_choices = mas_random_stream(seed, 1);
    cJSON *document = cJSON_CreateObject();
    draw.document = document;
    mas_status status = MAS_OK;
    if (draw.generator == NULL || for_choices == NULL || document == NULL) {
        status = mas_out_of_memory(messages);
    } else {
        cJSON_AddNumberToObject(document, "masref", 1);
        cJSON_AddStringToObject(document, "title", title);
        draw_case(&draw, document);
        mas_draw choices = draw;
        choices.generator = for_choices;
        mas_draw_choices(&choices, document);
    }
    if (status == MAS_OK && mas_draw_if(&draw, document, "fleets.initial_catch",
                                        mas_draw_feature(&draw, MAS_FEATURE_INITIAL_CATCH, 0.2))) {
        mas_draw_trim(&draw, "fleets.initial_f");
        status = draw_initial_catch(&draw, document, title, messages);
    }
    if (status == MAS_OK) {
        mas_draw_trim(&draw, "");
        status = mas_case_from_document(document, title, model, messages);
    }
    cJSON_Delete(document);
    gsl_rng_free(draw.generator);
    gsl_rng_free(for_choices);
    return status;
}

mas_status mas_random_case(uint64_t seed, unsigned features, mas_case **model,
                           mas_messages *messages)
{
    return random_case(seed, (mas_draw){.features = features}, model, messages);
}

mas_status mas_random_declared_case(uint64_t seed, unsigned features,
                                    const mas_declaration *declaration, mas_case **model,
                                    mas_messages *messages)
{
    mas_case *drawn = NULL;
    mas_status status = random_case(seed, (mas_draw){.features = features, .declared = declaration},
                                    &drawn, messages);
    if (status == MAS_OK) {
        status = mas_declaration_takes(declaration, drawn, &(const char *){"run"}, 1, messages);
    }
    *model = status == MAS_OK ? drawn : NULL;
    mas_case_free(status == MAS_OK ? NULL : drawn);
    return status == MAS_BAD_INPUT || status == MAS_FAILED_CHECK
               ? mas_fail_within(messages, MAS_BAD_INPUT,
                                 "%s: expected a declaration that random cases can fit, but that "
                                 "of seed %" PRIu64 " cannot",
                                 mas_declaration_source(declaration), seed)
               : status;
}

mas_status mas_random_text_case(uint64_t seed, unsigned features, mas_case **model,
                                mas_messages *messages)
{
    const mas_conventions text = seed % 2 == 0 ? MAS_CONVENTIONS_R2018 : MAS_CONVENTIONS_R2021;
    return random_case(seed, (mas_draw){.features = features & MAS_TEXT_FEATURES, .text = text},
                       model, messages);
}
