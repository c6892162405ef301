/* A population of a C++ MAS config. */
#include <math.h>
#include <string.h>

#include "readers/cpp_config.h"

static const cJSON *listed(const cJSON *population, const char *key)
{
    return mas_cpp_member(mas_cpp_member(population, "parameters"), key);
}

static mas_shape by_area_sex_and_age(const mas_cpp_config *config)
{
    return (mas_shape){{"area", "sex", "age"}, .lengths = {config->areas, 2, config->ages}};
}

static double *ages_of(const mas_cpp_config *config, size_t area, int sex)
{
    return &config->room[(2 * area + (size_t)sex) * config->ages];
}

static void add_mortality(mas_cpp_config *config, const cJSON *given, cJSON *population)
{
    for (size_t area = 0; area < config->areas; area++) {
        for (int sex = 0; sex < 2; sex++) {
            const cJSON *entry =
                mas_cpp_entry(listed(given, "natural_mortality"), config->area_ids[area], sex);
            const cJSON *block = mas_cpp_block(config, "natural_mortality", entry);
            mas_cpp_copy(config, block, mas_cpp_member(block, "parameters"), config->ages,
                         ages_of(config, area, sex));
        }
    }
    mas_cpp_add(config, population, "natural_mortality", by_area_sex_and_age(config));
}

/* A sex without an entry has the other's. */
static void add_maturity(mas_cpp_config *config, const cJSON *given, cJSON *population)
{
    const cJSON *list = mas_cpp_member(given, "maturity");
    for (size_t area = 0; area < config->areas; area++) {
        for (int sex = 0; sex < 2; sex++) {
            const cJSON *entry = mas_cpp_entry(list, config->area_ids[area], sex);
            entry = entry != NULL ? entry : mas_cpp_entry(list, config->area_ids[area], -1);
            if (entry == NULL) {
                mas_cpp_refuse(config->file, given, "maturity", "an entry for every area");
            }
            mas_cpp_copy(config, given, entry, config->ages, ages_of(config, area, sex));
        }
    }
    mas_cpp_add(config, mas_cpp_add_model(population, "maturity", "empirical"), "at_age",
                by_area_sex_and_age(config));
}

const cJSON *mas_cpp_growth(mas_cpp_config *config, const cJSON *population)
{
    return mas_cpp_block(config, "growth", listed(population, "growth"));
}

static void add_growth(mas_cpp_config *config, const cJSON *growth, bool needed, cJSON *population)
{
    static const char *const names[][2] = {
        {"a_min", "amin"}, {"a_max", "amax"}, {"l_min", "lmin"}, {"l_max", "lmax"}, {"c", "c"}};
    bool known = strcmp(mas_cpp_text(growth, "model"), "von_bertalanffy_modified") == 0;
    if (!needed &&
        (!known || isnan(mas_cpp_number(mas_cpp_member(growth, "parameters"), "c", NAN)))) {
        mas_leave_out(config->file->reading, "the growth curve '%s'; the weights are empirical",
                      mas_cpp_text(growth, "model"));
        return;
    }
    if (!known) {
        mas_cpp_refuse(config->file, growth, "model",
                       "von_bertalanffy_modified, or empirical weights");
    }
    cJSON *curve = mas_cpp_add_model(population, "growth", "modified_von_bertalanffy");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        cJSON_AddNumberToObject(curve, names[i][0],
                                mas_cpp_parameter(config, growth, names[i][1], names[i][1]));
    }
}

static void add_size(mas_cpp_config *config, const cJSON *given, double spawning, cJSON *population)
{
    static const char *const allometry[][3] = {{"a", "alpha_f", "alpha_m"},
                                               {"b", "beta_f", "beta_m"}};
    const cJSON *growth = mas_cpp_growth(config, given);
    mas_shape by_year = {{"sex", "year", "age"}, .lengths = {2, config->years, config->ages}};
    bool empirical = mas_cpp_weights(config, given, MAS_CPP_START_WEIGHTS, 0.0, config->room);
    add_growth(config, growth, !empirical, population);
    cJSON *weight = mas_cpp_add_model(population, "weight", empirical ? "empirical" : "allometric");
    if (empirical) {
        mas_cpp_add(config, weight, "at_age", by_year);
    }
    for (size_t i = 0; i < 2 && !empirical; i++) {
        for (size_t sex = 0; sex < 2; sex++) {
            config->room[sex] =
                mas_cpp_parameter(config, growth, allometry[i][1 + sex], allometry[i][1 + sex]);
        }
        mas_cpp_add(config, weight, allometry[i][0], (mas_shape){{"sex"}, .lengths = {2}});
    }
    if (mas_cpp_weights(config, given, "empirical_weight_at_age_spawning", spawning,
                        config->room)) {
        mas_cpp_add(config, weight, "spawning_at_age", by_year);
    } else if (empirical) {
        mas_unread(config->file->reading, MAS_CHECK_SIZE,
                   "empirical_weight_at_age_spawning for every population");
    }
}

/* One of the matrices of each year's movement block. Years count from 1. */
static void copy_matrices(mas_cpp_config *config, const cJSON *given, const char *key,
                          double *values)
{
    size_t size = config->areas * config->areas;
    for (size_t year = 0; year < config->years; year++) {
        const cJSON *entry = mas_cpp_next(given, "movement", NULL);
        while (entry != NULL && (size_t)mas_cpp_id(entry, "year") != year + 1) {
            entry = mas_cpp_next(given, "movement", entry);
        }
        if (entry == NULL) {
            mas_cpp_refuse(config->file, given, "movement", "an entry for every year");
        }
        const cJSON *block = mas_cpp_block(config, "movement", entry);
        const cJSON *matrix = mas_cpp_member(block, key);
        const cJSON *row = mas_cpp_values(matrix);
        while (cJSON_IsArray(row) && cJSON_IsArray(row->child)) {
            row = row->child;
        }
        if (row != mas_cpp_values(matrix) && (size_t)cJSON_GetArraySize(row) != config->areas) {
            mas_cpp_refuse(config->file, block, key, "rows with one share for each area");
        }
        mas_cpp_copy(config, block, matrix, size, &values[year * size]);
    }
}

static const cJSON *recruitment_in(mas_cpp_config *config, const cJSON *given, size_t area)
{
    return mas_cpp_block(config, "recruitment",
                         mas_cpp_entry(listed(given, "recruitment"), config->area_ids[area], -1));
}

/* `beverton_holt_alt` is the same curve, in R0 and steepness (docs/other-programs.md). */
static const char *curve_of(mas_cpp_config *config, const cJSON *given)
{
    const char *curve = NULL;
    for (size_t area = 0; area < config->areas; area++) {
        const cJSON *block = recruitment_in(config, given, area);
        const char *model = mas_cpp_text(block, "model");
        const char *own = strcmp(model, "ricker") == 0 ? "ricker" : "beverton_holt";
        if (mas_cpp_number(mas_cpp_member(block, "parameters"), "rho", 0.0) != 0.0) {
            mas_unread(config->file->reading, MAS_CHECK_RECRUITMENT,
                       "a case that says what the config's rho does");
        }
        if ((strcmp(model, own) != 0 && strcmp(model, "beverton_holt_alt") != 0) ||
            (curve != NULL && strcmp(curve, own) != 0)) {
            mas_cpp_refuse(config->file, block, "model",
                           "beverton_holt or ricker, the same in every area");
        }
        curve = own;
    }
    return curve;
}

/* Deviations are 0 where none are given, but not past the end of a list that is too short. */
static double deviation(mas_cpp_config *config, double estimate, mas_cpp_array start,
                        size_t position, mas_check check)
{
    if (!isnan(estimate) || position < start.count) {
        return isnan(estimate) ? start.values[position] : estimate;
    }
    if (start.count > 0) {
        mas_unread(config->file->reading, check, "%s",
                   check == MAS_CHECK_RECRUITMENT ? "recruitment_deviations for every year"
                                                  : "initial_deviations for every age");
    }
    return 0.0;
}

static void add_recruitment(mas_cpp_config *config, const cJSON *given, cJSON *population)
{
    static const char *const names[][2] = {{"r0", "R0"}, {"steepness", "h"}, {"sigma", "sigma_r"}};
    cJSON *recruitment = mas_cpp_add_model(population, "recruitment", curve_of(config, given));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        for (size_t area = 0; area < config->areas; area++) {
            const cJSON *block = recruitment_in(config, given, area);
            double logged = i > 0 ? NAN
                                  : mas_cpp_estimated(config->estimates, "log_R0",
                                                      mas_cpp_id(block, "id"), -1, 0, NAN);
            config->room[area] = isnan(logged)
                                     ? mas_cpp_parameter(config, block, names[i][1], names[i][1])
                                     : exp(logged);
        }
        mas_cpp_add(config, recruitment, names[i][0],
                    (mas_shape){{"area"}, .lengths = {config->areas}});
    }
    for (size_t area = 0; area < config->areas; area++) {
        const cJSON *block = recruitment_in(config, given, area);
        mas_cpp_array start =
            mas_cpp_flatten(config->file, listed(block, "recruitment_deviations"));
        for (size_t year = 0; year < config->years; year++) {
            double estimate = mas_cpp_estimated(config->estimates, "recruitment_deviations",
                                                mas_cpp_id(block, "id"), (int)year, 0, NAN);
            config->room[area * config->years + year] =
                deviation(config, estimate, start, year, MAS_CHECK_RECRUITMENT);
        }
    }
    mas_cpp_add(config, recruitment, "deviations",
                (mas_shape){{"area", "year"}, .lengths = {config->areas, config->years}});
    cJSON_AddNumberToObject(recruitment, "female_fraction",
                            mas_cpp_setting(config->file, given, "sex_ratio", 0.5));
}

static void add_initial_deviations(mas_cpp_config *config, const cJSON *given, cJSON *population)
{
    for (size_t area = 0; area < config->areas; area++) {
        for (int sex = 0; sex < 2; sex++) {
            const cJSON *entry =
                mas_cpp_entry(listed(given, "initial_deviations"), config->area_ids[area], sex);
            mas_cpp_array start = mas_cpp_flatten(config->file, entry);
            for (size_t age = 0; age < config->ages; age++) {
                double estimate = mas_cpp_estimated(
                    config->estimates, sex == 0 ? "f_initial_deviations" : "m_initial_deviations",
                    mas_cpp_id(given, "id"), (int)age, config->area_ids[area], NAN);
                ages_of(config, area, sex)[age] =
                    deviation(config, estimate, start, age, MAS_CHECK_INITIAL_STATE);
            }
        }
    }
    cJSON *initial = cJSON_AddObjectToObject(population, "initial");
    mas_cpp_add(config, initial, "deviations", by_area_sex_and_age(config));
    cJSON_AddFalseToObject(initial, "bias_correction");
}

void mas_cpp_population(mas_cpp_config *config, const cJSON *given, cJSON *population)
{
    double spawning =
        mas_cpp_setting(config->file, config->file->document, "spawning_season_offset", 0.25);
    add_mortality(config, given, population);
    add_size(config, given, spawning, population);
    add_maturity(config, given, population);
    cJSON_AddNumberToObject(population, "spawning_time", spawning);
    add_recruitment(config, given, population);
    if (config->areas > 1) {
        copy_matrices(config, given, "recruits", config->room);
        mas_cpp_add(config, cJSON_GetObjectItem(population, "recruitment"), "distribution",
                    (mas_shape){{"year"}, {config->years}, config->areas});
        copy_matrices(config, given, "female", config->room);
        copy_matrices(config, given, "male",
                      &config->room[config->years * config->areas * config->areas]);
        mas_cpp_add(config, population, "movement",
                    (mas_shape){{"sex", "year"}, {2, config->years}, config->areas});
    }
    if (listed(given, "initial_deviations") != NULL) {
        add_initial_deviations(config, given, population);
    }
    mas_cpp_list_others(config->file, given, " id name sex_ratio movement maturity parameters ",
                        "a population's");
}
