/* The fleets and surveys of a C++ MAS config, and their likelihood components. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/curves.h"
#include "readers/cpp_config.h"

/* The parameters of a logistic curve, or of a double one, whose slopes multiply there. */
typedef struct {
    bool doubled;
    double values[4];
} logistic;

static logistic logistic_of(mas_cpp_config *config, const cJSON *block)
{
    static const char *const names[] = {"alpha_asc", "beta_asc", "alpha_desc", "beta_desc"};
    logistic curve = {.doubled = strcmp(mas_cpp_text(block, "model"), "double_logistic") == 0};
    for (size_t i = 0; i < 4 && curve.doubled; i++) {
        double value = mas_cpp_parameter(config, block, names[i], names[i]);
        curve.values[i] = i % 2 == 0 ? value : 1.0 / value;
    }
    if (!curve.doubled) {
        if (strcmp(mas_cpp_text(block, "model"), "logistic") != 0) {
            mas_cpp_refuse(config->file, block, "model", "logistic, double_logistic or age_based");
        }
        curve.values[0] = mas_cpp_parameter(config, block, "a50", "selectivity_a50");
        curve.values[1] =
            mas_cpp_estimated(config->estimates, "selectivity_slope", mas_cpp_id(block, "id"), -1,
                              0, mas_cpp_parameter(config, block, "s", "selectivity_s"));
    }
    return curve;
}

static bool is_age_based(const cJSON *block)
{
    return strcmp(mas_cpp_text(block, "model"), "age_based") == 0;
}

static void selectivity_at_age(mas_cpp_config *config, const cJSON *block, double *values)
{
    if (is_age_based(block)) {
        mas_cpp_copy(config, block, mas_cpp_member(mas_cpp_member(block, "parameters"), "s"),
                     config->ages, values);
        return;
    }
    logistic curve = logistic_of(config, block);
    const double *given = curve.values;
    for (size_t age = 0; age < config->ages; age++) {
        double listed = config->age_values[age];
        values[age] = curve.doubled
                          ? mas_double_logistic(listed, given[0], given[1], given[2], given[3])
                          : mas_logistic(listed, given[0], given[1]);
    }
}

/* Only one curve for each area is read, and only over age. */
static void check_entries(mas_cpp_config *config, const cJSON *list)
{
    for (const cJSON *entry = cJSON_IsArray(list) ? list->child : NULL; entry != NULL;
         entry = entry->next) {
        const cJSON *last = mas_cpp_entry(list, mas_cpp_id(entry, "area"), -1);
        const char *base = mas_cpp_text(mas_cpp_block(config, "selectivity", last), "base");
        if (mas_cpp_id(entry, "id") != mas_cpp_id(last, "id") ||
            (*base != '\0' && strcmp(base, "age") != 0)) {
            mas_unread(config->file->reading, MAS_CHECK_MORTALITY,
                       "one selectivity, at age, for each gear and area");
        }
    }
}

/* A curve stays one if it is the gear's only one and the ages are whole. */
static void add_selectivity(mas_cpp_config *config, const cJSON *list, cJSON *gear)
{
    static const char *const keys[] = {"a50", "slope", "a50_descending", "slope_descending"};
    const cJSON *only = cJSON_IsArray(list) && cJSON_GetArraySize(list) == 1
                            ? mas_cpp_block(config, "selectivity", list->child)
                            : NULL;
    check_entries(config, list);
    bool whole = true;
    for (size_t age = 0; age < config->ages; age++) {
        whole = whole && config->age_values[age] == floor(config->age_values[age]);
    }
    if (only != NULL) {
        char area[MAS_LABEL_SIZE];
        snprintf(area, sizeof area, "%d", mas_cpp_id(list->child, "area"));
        cJSON_AddStringToObject(gear, "area", area);
    }
    if (only != NULL && whole && !is_age_based(only)) {
        logistic curve = logistic_of(config, only);
        cJSON *block =
            mas_cpp_add_model(gear, "selectivity", curve.doubled ? "double_logistic" : "logistic");
        for (size_t i = 0; i < (curve.doubled ? 4U : 2U); i++) {
            cJSON_AddNumberToObject(block, keys[i], curve.values[i]);
        }
        return;
    }
    memset(config->room, 0, config->areas * config->ages * sizeof *config->room);
    for (size_t area = 0; area < config->areas; area++) {
        const cJSON *entry = mas_cpp_entry(list, config->area_ids[area], -1);
        if (only != NULL || entry != NULL) {
            selectivity_at_age(config,
                               only != NULL ? only : mas_cpp_block(config, "selectivity", entry),
                               &config->room[area * config->ages]);
        }
    }
    mas_cpp_add(config, mas_cpp_add_model(gear, "selectivity", "empirical"), "at_age",
                (mas_shape){{"area", "age"}, .lengths = {config->areas, config->ages}});
}

static double fleets_in(const mas_cpp_config *config, int area)
{
    double count = 0.0;
    for (const cJSON *fleet = NULL;
         (fleet = mas_cpp_next(config->file->document, "fleet", fleet)) != NULL;) {
        count += mas_cpp_entry(mas_cpp_member(fleet, "fishing_mortality"), area, -1) != NULL;
    }
    return count;
}

/* The program solves for one F in each area, and says nothing of the fleets' shares. */
static double initial_f(mas_cpp_config *config, const cJSON *fish, int area)
{
    double f =
        mas_cpp_estimated(config->estimates, "initial_f", mas_cpp_id(fish, "id"), -1, area, NAN);
    double fleets = fleets_in(config, area);
    if (isnan(f) || (fleets > 1.0 && f != 0.0)) {
        mas_unread(config->file->reading, MAS_CHECK_INITIAL_STATE,
                   "a case with each fleet's initial F");
        mas_leave_out(config->file->reading, "%s",
                      isnan(f)
                          ? "the initial F, which only the program's output has; it is taken as 0"
                          : "the fleets' shares of the initial F; they are taken as equal");
    }
    return isnan(f) ? 0.0 : f / fleets;
}

static void add_fishing(mas_cpp_config *config, const cJSON *given, cJSON *fleet)
{
    const cJSON *list = mas_cpp_member(given, "fishing_mortality");
    memset(config->room, 0, config->areas * config->years * sizeof *config->room);
    for (size_t area = 0; area < config->areas; area++) {
        const cJSON *entry = mas_cpp_entry(list, config->area_ids[area], -1);
        const cJSON *block =
            entry == NULL ? NULL : mas_cpp_block(config, "fishing_mortality", entry);
        double *f = &config->room[area * config->years];
        if (block != NULL) {
            mas_cpp_copy(config, block, mas_cpp_member(block, "parameters"), config->years, f);
        }
        for (size_t year = 0; year < config->years && block != NULL; year++) {
            f[year] = mas_cpp_estimated(config->estimates, "fishing_mortality",
                                        mas_cpp_id(block, "id"), (int)year, 0, f[year]);
        }
    }
    mas_cpp_add(config, fleet, "f",
                (mas_shape){{"area", "year"}, .lengths = {config->areas, config->years}});
    const cJSON *fish = NULL;
    for (size_t population = 0; population < config->populations; population++) {
        fish = mas_cpp_next(config->file->document, "population", fish);
        for (size_t area = 0; area < config->areas; area++) {
            int id = config->area_ids[area];
            config->room[population * config->areas + area] =
                mas_cpp_entry(list, id, -1) == NULL ? 0.0 : initial_f(config, fish, id);
        }
    }
    mas_cpp_add(
        config, fleet, "initial_f",
        (mas_shape){{"population", "area"}, .lengths = {config->populations, config->areas}});
}

static void add_component(mas_cpp_config *config, const cJSON *entry, bool fleet, const char *gear,
                          cJSON *components)
{
    static const char *const quantities[2][2] = {{"survey_biomass", "survey_proportion"},
                                                 {"catch_biomass", "catch_proportion"}};
    const cJSON *block = mas_cpp_block(config, "likelihood_component", entry);
    const char *model = mas_cpp_text(block, "model");
    const char *kind = mas_cpp_text(entry, "component");
    bool shares = strcmp(kind, "age_comp") == 0;
    const char *likelihood = shares ? "multinomial" : "lognormal";
    bool known =
        strcmp(model, likelihood) == 0 || (shares && strcmp(model, "multinomial_robust") == 0);
    if (!known || (!shares && strcmp(kind, "biomass_comp") != 0)) {
        mas_leave_out(config->file->reading, "the likelihood '%s' for '%s'", model, kind);
        return;
    }
    char name[MAS_MESSAGE_SIZE];
    snprintf(name, sizeof name, "%s.%s", quantities[fleet][shares], gear);
    mas_cpp_array weights = mas_cpp_flatten(config->file, mas_cpp_member(block, "lambda"));
    for (size_t i = 0; i < weights.count; i++) {
        if (weights.values[i] != 1.0) {
            mas_leave_out(config->file->reading,
                          "the likelihood of %s, whose weights (lambda) are not all 1", name);
            return;
        }
    }
    mas_cpp_note_likelihood(config->file->reading, name, model);
    cJSON *component = cJSON_CreateObject();
    cJSON_AddItemToArray(components, component);
    cJSON_AddStringToObject(component, "quantity", quantities[fleet][shares]);
    cJSON_AddStringToObject(component, "fleet", gear);
    cJSON_AddStringToObject(component, "likelihood", likelihood);
}

void mas_cpp_gears(mas_cpp_config *config, const char *kind, cJSON *document, cJSON *components)
{
    const cJSON *whole = config->file->document;
    bool fleet = strcmp(kind, "fleet") == 0;
    double offset = mas_cpp_setting(config->file, whole,
                                    fleet ? "catch_season_offset" : "survey_season_offset", 0.5);
    cJSON *list = cJSON_AddArrayToObject(document, fleet ? "fleets" : "surveys");
    for (const cJSON *given = NULL;
         config->file->status == MAS_OK && (given = mas_cpp_next(whole, kind, given)) != NULL;) {
        cJSON *gear = mas_cpp_add_named(list, kind, mas_cpp_id(given, "id"));
        cJSON_AddNumberToObject(gear, "time", offset);
        add_selectivity(config, mas_cpp_member(given, "selectivity"), gear);
        mas_cpp_gear_weights(
            config, fleet ? "catch_empirical_weight_at_age" : "survey_empirical_weight_at_age",
            mas_cpp_id(given, "id"), offset, gear);
        if (fleet) {
            add_fishing(config, given, gear);
        } else {
            cJSON_AddNumberToObject(gear, "catchability",
                                    mas_cpp_parameter(config, given, "q", "q"));
        }
        for (const cJSON *entry = NULL;
             components != NULL &&
             (entry = mas_cpp_next(given, "likelihood_component", entry)) != NULL;) {
            add_component(config, entry, fleet, mas_cpp_text(gear, "name"), components);
        }
    }
}
