/* The fit's inputs as a case, in which projected years are further years. */
#include <string.h>

#include "readers/rdat/fits.h"
#include "readers/wham/fit.h"

/* A layout that ends in "rd" makes a matrix. */
static void add_parameter(cJSON *object, const char *key, const wham_fit *fit, wham_input *input,
                          const char *layout, mas_cell at)
{
    mas_shape shape = {.areas = strchr(layout, 'd') != NULL ? fit->sizes.regions : 0};
    size_t count = shape.areas > 0 ? shape.areas * shape.areas : 1;
    for (size_t i = 0; i + (shape.areas > 0 ? 2 : 0) < strlen(layout); i++) {
        shape.names[i] = mas_axis_name(mas_wham_axis(layout[i]));
        shape.lengths[i] = mas_wham_length(&fit->sizes, layout[i]);
        count *= shape.lengths[i];
    }
    mas_pool pool = {0};
    double *values = mas_pool_doubles(&pool, count);
    size_t indices[MAS_RDAT_MOST_RANK] = {0};
    for (size_t i = 0; values != NULL && i < count; i++) {
        values[i] = input(fit, mas_wham_cell(&fit->sizes, layout, indices, at));
        mas_wham_next(&fit->sizes, layout, indices);
    }
    cJSON *parameter = values == NULL ? NULL : mas_parameter_document(shape, values);
    if (!cJSON_AddItemToObject(object, key, parameter)) {
        cJSON_Delete(parameter);
        fit->file->reading->pool.failed = true;
    }
    mas_pool_free(&pool);
}

static void add_table(cJSON *object, const char *key, const wham_fit *fit, wham_input *input,
                      const char *layout, mas_cell at)
{
    cJSON *table = cJSON_AddObjectToObject(object, key);
    cJSON_AddStringToObject(table, "model", "empirical");
    add_parameter(table, "at_age", fit, input, layout, at);
}

static void add_names(cJSON *object, const char *key, const char *const *names, size_t count)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (size_t i = 0; list != NULL && i < count; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(names[i]));
    }
}

/* The end of a season belongs to the next. */
double mas_wham_time_within(const wham_fit *fit, size_t season, double time)
{
    const double a_moment = 1e-6;
    double length = mas_wham_season_length(fit, (mas_cell){.season = season});
    return fmax(0.0, fmin(time, season + 1 == fit->sizes.seasons ? length : length - a_moment));
}

static double time_of_year(const wham_fit *fit, size_t season, double time)
{
    double start = 0.0;
    for (mas_cell at = {0}; at.season < season; at.season++) {
        start += mas_wham_season_length(fit, at);
    }
    return fmin(1.0, start + mas_wham_time_within(fit, season, time));
}

static double spawning_time(const wham_fit *fit, mas_cell at)
{
    return time_of_year(fit, fit->stocks[at.population].season, mas_wham_spawning_time(fit, at));
}

static double index_time(const wham_fit *fit, mas_cell at)
{
    return time_of_year(fit, fit->gears[at.fleet].season, mas_wham_index_time(fit, at));
}

static double natural_mortality(const wham_fit *fit, mas_cell at)
{
    return mas_wham_m(fit, at) + mas_wham_extra_m(fit, at);
}

static double maturity_at_home(const wham_fit *fit, mas_cell at)
{
    return at.area == fit->stocks[at.population].region ? mas_wham_maturity(fit, at) : 0.0;
}

static double first_numbers(const wham_fit *fit, mas_cell at)
{
    return wham_at(&fit->numbers, at);
}

/* aS/(1 + bS) is αS/(β + S). */
static double alpha(const wham_fit *fit, mas_cell at)
{
    bool ricker = fit->stocks[at.population].recruitment == WHAM_RICKER;
    return exp(mas_wham_log_a(fit, at) - (ricker ? 0.0 : mas_wham_log_b(fit, at)));
}

static double beta(const wham_fit *fit, mas_cell at)
{
    bool ricker = fit->stocks[at.population].recruitment == WHAM_RICKER;
    return exp((ricker ? 1.0 : -1.0) * mas_wham_log_b(fit, at));
}

static double survival_deviation(const wham_fit *fit, mas_cell at)
{
    return at.age == 0 ? 0.0 : mas_wham_deviation(fit, at);
}

static void add_recruitment(cJSON *population, const wham_fit *fit, mas_cell at)
{
    const wham_stock *stock = &fit->stocks[at.population];
    cJSON *recruitment = cJSON_AddObjectToObject(population, "recruitment");
    if (wham_has_curve(stock) && stock->unknown_recruits == NULL) {
        cJSON_AddStringToObject(recruitment, "model",
                                stock->recruitment == WHAM_RICKER ? "ricker" : "beverton_holt");
        add_parameter(recruitment, "alpha", fit, alpha, "y", at);
        add_parameter(recruitment, "beta", fit, beta, "y", at);
    } else {
        cJSON_AddStringToObject(recruitment, "model", "mean");
        add_parameter(recruitment, "r0", fit, mas_wham_expected_recruits, "y", at);
    }
    at.area = stock->region;
    add_names(recruitment, "spawning_areas", &fit->regions[stock->region], 1);
    add_parameter(recruitment, "deviations", fit, mas_wham_deviation, "y", at);
    cJSON_AddFalseToObject(recruitment, "bias_correction");
}

static void add_population(cJSON *document, const wham_fit *fit, mas_cell at)
{
    const wham_stock *stock = &fit->stocks[at.population];
    cJSON *population = mas_fit_add_entry(document, "populations", stock->name);
    add_parameter(population, "natural_mortality", fit, natural_mortality, "rya", at);
    add_table(population, "weight", fit, mas_wham_spawning_weight, "ya", at);
    add_table(population, "maturity", fit, maturity_at_home, "rya", at);
    add_parameter(population, "spawning_time", fit, spawning_time, "y", at);
    add_recruitment(population, fit, at);
    if (fit->sizes.regions > 1) {
        add_parameter(population, stock->has_rates ? "movement_rates" : "movement", fit,
                      mas_wham_movement, "ytard", at);
    }
    add_parameter(cJSON_AddObjectToObject(population, "initial"), "numbers", fit, first_numbers,
                  "ra", at);
    add_parameter(cJSON_AddObjectToObject(population, "survival"), "deviations", fit,
                  survival_deviation, "rya", at);
}

/* A fleet's F at age, or an index's catchability at age. */
static double at_age(const wham_fit *fit, mas_cell at)
{
    size_t last = fit->sizes.history - 1;
    return at.fleet < fit->sizes.fleets
               ? mas_wham_f(fit, at)
               : wham_at(&fit->q_at_age, wham_in_year(at, at.year < last ? at.year : last));
}

static double fully_selected(const wham_fit *fit, mas_cell at)
{
    double largest = 0.0;
    for (at.age = 0; at.age < fit->sizes.ages; at.age++) {
        largest = fmax(largest, at_age(fit, at));
    }
    return largest;
}

static double selectivity(const wham_fit *fit, mas_cell at)
{
    double largest = fully_selected(fit, at);
    return largest > 0.0 ? at_age(fit, at) / largest : 0.0;
}

static double seasonal_f(const wham_fit *fit, mas_cell at)
{
    return fully_selected(fit, at) * mas_wham_season_length(fit, at) * mas_wham_open_share(fit, at);
}

static void add_gear(cJSON *document, const wham_fit *fit, mas_cell at)
{
    cJSON *gear = mas_fit_add_entry(document, at.fleet < fit->sizes.fleets ? "fleets" : "surveys",
                                    fit->gears[at.fleet].name);
    cJSON_AddStringToObject(gear, "area", fit->regions[fit->gears[at.fleet].region]);
    add_table(gear, "selectivity", fit, selectivity, "ya", at);
    add_parameter(gear, "weight_at_age", fit, mas_wham_gear_weight, "ya", at);
    if (at.fleet < fit->sizes.fleets) {
        add_parameter(gear, "f", fit, seasonal_f, "yt", at);
    } else {
        add_parameter(gear, "catchability", fit, fully_selected, "y", at);
        add_parameter(gear, "time", fit, index_time, "y", at);
    }
}

cJSON *mas_wham_case(const wham_fit *fit)
{
    const wham_sizes *sizes = &fit->sizes;
    cJSON *document = mas_fit_case(fit->file, 1, sizes->ages, fit->first_year, sizes->years);
    add_names(document, "sexes", (const char *[]){"pooled"}, 1);
    add_names(document, "areas", fit->regions, sizes->regions);
    cJSON *seasons = cJSON_AddArrayToObject(document, "seasons");
    for (mas_cell at = {0}; seasons != NULL && at.season < sizes->seasons; at.season++) {
        cJSON_AddItemToArray(seasons, cJSON_CreateNumber(mas_wham_season_length(fit, at)));
    }
    cJSON *units = cJSON_AddObjectToObject(document, "units");
    cJSON_AddStringToObject(units, "numbers", "thousands");
    cJSON_AddStringToObject(units, "weight", "kg");
    cJSON_AddStringToObject(units, "biomass", "t");

    for (mas_cell at = {0}; at.population < sizes->stocks; at.population++) {
        add_population(document, fit, at);
    }

    for (mas_cell at = {0}; at.fleet < sizes->fleets + sizes->indices; at.fleet++) {
        add_gear(document, fit, at);
    }
    return document;
}
