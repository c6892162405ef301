/* Turning the R programs' checked input into a JSON case. */
#include "masref/r_input.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>

#include "case/r_blocks.h"
#include "masref/text.h"

/* Sets of dimensions. */
enum {
    OVER_POPULATIONS = 1 << R_BY_POPULATION,
    OVER_AREAS = 1 << R_BY_AREA,
    OVER_DESTINATIONS = 1 << R_BY_DESTINATION,
    OVER_GENDERS = 1 << R_BY_GENDER,
    OVER_AGES = 1 << R_BY_AGE,
    OVER_YEARS = 1 << R_BY_YEAR
};

/* After a failed allocation `failed` is set and the rest is built in vain, so one check serves. */
typedef struct {
    const r_file *file;
    r_place place; /* the population or gear being described */
    bool failed;
} case_builder;

/* Adds to an object, or with no name to a list. Returns the item. */
static cJSON *add(case_builder *builder, cJSON *parent, const char *name, cJSON *item)
{
    if (name ? cJSON_AddItemToObject(parent, name, item) : cJSON_AddItemToArray(parent, item)) {
        return item;
    }
    cJSON_Delete(item);
    builder->failed = true;
    return NULL;
}

static void add_number(case_builder *builder, cJSON *parent, const char *name, double value)
{
    add(builder, parent, name, cJSON_CreateNumber(value));
}

static void add_text(case_builder *builder, cJSON *parent, const char *name, const char *text)
{
    add(builder, parent, name, cJSON_CreateString(text));
}

static cJSON *add_model(case_builder *builder, cJSON *parent, const char *name, const char *model)
{
    cJSON *object = add(builder, parent, name, cJSON_CreateObject());
    add_text(builder, object, "model", model);
    return object;
}

/* "2" or "fleet2" for the second. */
static cJSON *numbered_name(const char *prefix, size_t position)
{
    char name[MAS_NUMBER_SIZE];
    snprintf(name, sizeof name, "%s%zu", prefix, position + 1);
    return cJSON_CreateString(name);
}

static double value_of(const case_builder *builder, r_block block)
{
    return mas_r_value(builder->file, block, builder->place);
}

/* Steps through every place that the dimensions span, the last one fastest. */
static bool next_place(const r_file *file, unsigned dimensions, r_place *place)
{
    for (int dimension = R_DIMENSIONS - 1; dimension > R_NO_DIMENSION; dimension--) {
        if (dimensions & (1U << dimension)) {
            if (++place->along[dimension] < file->sizes[dimension]) {
                return true;
            }
            place->along[dimension] = 0;
        }
    }
    return false;
}

/* Those of the dimensions along which the block's values differ. */
static unsigned varying(const case_builder *builder, r_block block, unsigned dimensions)
{
    unsigned found = 0;
    r_place place = builder->place;
    while (next_place(builder->file, dimensions, &place)) {
        const double value = mas_r_value(builder->file, block, place);
        for (int dimension = 0; dimension < R_DIMENSIONS; dimension++) {
            r_place first = place;
            first.along[dimension] = builder->place.along[dimension];
            found |= mas_r_value(builder->file, block, first) != value ? 1U << dimension : 0;
        }
    }
    return found;
}

/* Nested lists, one level for each of the dimensions. */
static void add_lists(case_builder *builder, cJSON *parent, const char *name, r_block block,
                      unsigned dimensions)
{
    cJSON *lists[R_DIMENSIONS] = {0}; /* the one now being filled, for each dimension */
    r_place place = builder->place;
    do {
        /* A list starts where its own dimension and all those within it are at their first. */
        int last_moved = R_NO_DIMENSION;
        for (int dimension = 0; dimension < R_DIMENSIONS; dimension++) {
            last_moved =
                place.along[dimension] != builder->place.along[dimension] ? dimension : last_moved;
        }
        cJSON *list = last_moved ? lists[last_moved] : parent;
        const char *key = last_moved ? NULL : name;
        for (int dimension = last_moved + 1; dimension < R_DIMENSIONS; dimension++) {
            if (dimensions & (1U << dimension)) {
                list = lists[dimension] = add(builder, list, key, cJSON_CreateArray());
                key = NULL;
            }
        }
        add_number(builder, list, key, mas_r_value(builder->file, block, place));
    } while (next_place(builder->file, dimensions, &place));
}

/* A parameter that may run over the dimensions, less those that make no difference. */
static void add_parameter(case_builder *builder, cJSON *parent, const char *name, r_block block,
                          unsigned dimensions)
{
    static const char *const axes[R_DIMENSIONS] = {[R_BY_POPULATION] = "population",
                                                   [R_BY_AREA] = "area",
                                                   [R_BY_GENDER] = "sex",
                                                   [R_BY_AGE] = "age",
                                                   [R_BY_YEAR] = "year"};
    const unsigned kept = varying(builder, block, dimensions);
    if (kept == 0) {
        add_number(builder, parent, name, value_of(builder, block));
        return;
    }
    cJSON *parameter = add(builder, parent, name, cJSON_CreateObject());
    cJSON *by = add(builder, parameter, "by", cJSON_CreateArray());
    for (int dimension = 0; dimension < R_DIMENSIONS; dimension++) {
        if (kept & (1U << dimension)) {
            add_text(builder, by, NULL, axes[dimension]);
        }
    }
    add_lists(builder, parameter, "values", block, kept);
}

static void add_biology(case_builder *builder, cJSON *parent, const char *name, r_block block)
{
    add_parameter(builder, parent, name, block, OVER_AREAS | OVER_GENDERS);
}

static void add_growth(case_builder *builder, cJSON *population)
{
    if (mas_r_is_2021(builder->file) && value_of(builder, R_GROWTH_MODEL) == 2.0) {
        cJSON *growth = add_model(builder, population, "growth", "von_bertalanffy");
        add_biology(builder, growth, "l_inf", R_L_INF);
        add_biology(builder, growth, "k", R_K);
        add_biology(builder, growth, "a0", R_C); /* the files call t0 Length.c */
        return;
    }
    cJSON *growth = add_model(builder, population, "growth", "modified_von_bertalanffy");
    add_biology(builder, growth, "a_min", R_A_MIN);
    add_biology(builder, growth, "a_max", R_A_MAX);
    add_biology(builder, growth, "l_min", R_L_MIN);
    add_biology(builder, growth, "l_max", R_L_MAX);
    add_biology(builder, growth, "c", R_C);
}

static void add_recruitment(case_builder *builder, cJSON *population)
{
    cJSON *recruitment = add_model(builder, population, "recruitment", "beverton_holt");
    add_parameter(builder, recruitment, "r0", R_R0, OVER_AREAS);
    add_parameter(builder, recruitment, "steepness",
                  mas_r_is_2021(builder->file) ? R_STEEPNESS : R_H, OVER_AREAS);
    if (builder->file->sizes[R_BY_GENDER] > 1) {
        add_parameter(builder, recruitment, "female_fraction", R_GENDER_FRACTION, OVER_AREAS);
    }
    add_lists(builder, recruitment, "distribution", R_DISTRIBUTION, OVER_AREAS | OVER_DESTINATIONS);
}

static void add_population(case_builder *builder, cJSON *populations, size_t position)
{
    builder->place = (r_place){.along[R_BY_POPULATION] = position};
    cJSON *population = add(builder, populations, NULL, cJSON_CreateObject());
    add(builder, population, "name", numbered_name("", position));
    add_parameter(builder, population, "natural_mortality", R_MORTALITY,
                  OVER_AREAS | OVER_GENDERS | OVER_AGES);
    add_growth(builder, population);
    cJSON *weight = add_model(builder, population, "weight", "allometric");
    add_biology(builder, weight, "a", R_WEIGHT_A);
    add_biology(builder, weight, "b", R_WEIGHT_B);
    cJSON *maturity = add_model(builder, population, "maturity", "logistic");
    add_biology(builder, maturity, "a50", R_MATURITY_A50);
    add_biology(builder, maturity, "slope", R_MATURITY_SLOPE);
    add_parameter(builder, population, "spawning_time", R_SPAWNING_TIME, OVER_AREAS);
    add_recruitment(builder, population);
    add_lists(builder, population, "movement", R_MOVEMENT, OVER_AREAS | OVER_DESTINATIONS);
}

static void add_gear(case_builder *builder, cJSON *gears, r_dimension kind, size_t position)
{
    const bool fleet = kind == R_BY_FLEET;
    builder->place = (r_place){0};
    builder->place.along[kind] = position;
    const size_t area = (size_t)value_of(builder, fleet ? R_FLEET_AREA : R_SURVEY_AREA) - 1;
    builder->place.along[R_BY_AREA] = area;

    cJSON *gear = add(builder, gears, NULL, cJSON_CreateObject());
    add(builder, gear, "name", numbered_name(fleet ? "fleet" : "survey", position));
    add(builder, gear, "area", numbered_name("", area));
    add_parameter(builder, gear, "time", fleet ? R_CATCH_TIME : R_SURVEY_TIME, OVER_POPULATIONS);
    cJSON *selectivity = add_model(builder, gear, "selectivity", "logistic");
    add_parameter(builder, selectivity, "a50", fleet ? R_FLEET_A50 : R_SURVEY_A50,
                  OVER_POPULATIONS | OVER_GENDERS);
    add_parameter(builder, selectivity, "slope", fleet ? R_FLEET_SLOPE : R_SURVEY_SLOPE,
                  OVER_POPULATIONS | OVER_GENDERS);
    add(builder, selectivity, "rescale", cJSON_CreateTrue());
    if (fleet) {
        add_number(builder, gear, "initial_f", value_of(builder, R_INITIAL_F));
        add_parameter(builder, gear, "f", R_F, OVER_YEARS);
    } else {
        add_number(builder, gear, "catchability", MAS_R_CATCHABILITY);
    }
}

static void add_gears(case_builder *builder, cJSON *document, const char *name, r_dimension kind)
{
    const size_t count = builder->file->sizes[kind];
    cJSON *gears = count > 0 ? add(builder, document, name, cJSON_CreateArray()) : NULL;
    for (size_t position = 0; position < count; position++) {
        add_gear(builder, gears, kind, position);
    }
}

static void add_axes(case_builder *builder, cJSON *document)
{
    const bool is_2021 = mas_r_is_2021(builder->file);
    const double first_age = is_2021 ? value_of(builder, R_FIRST_AGE) : 0.0;
    const double plus_age = first_age + value_of(builder, R_AGES) - 1.0;
    cJSON *ages = add(builder, document, "ages", cJSON_CreateObject());
    add_number(builder, ages, "first", first_age);
    add_number(builder, ages, "plus", plus_age);

    cJSON *years = add(builder, document, "years", cJSON_CreateObject());
    add_number(builder, years, "first", 1.0);
    add_number(builder, years, "last", value_of(builder, R_YEARS));

    static const char *const sexes[] = {"female", "male"};
    add(builder, document, "sexes",
        cJSON_CreateStringArray(sexes, (int)value_of(builder, R_GENDERS)));

    cJSON *areas = add(builder, document, "areas", cJSON_CreateArray());
    for (size_t area = 0; area < builder->file->sizes[R_BY_AREA]; area++) {
        add(builder, areas, NULL, numbered_name("", area));
    }

    /* The 2018 program takes the plus group's position, counted from 1, for its age. */
    const double first_averaged = is_2021 ? plus_age : plus_age + 1.0;
    const double averaged = value_of(builder, R_OLDEST_AGE) - value_of(builder, R_AGES);
    cJSON *plus_group = add(builder, document, "plus_group", cJSON_CreateObject());
    add_number(builder, plus_group, "first_age", first_averaged);
    add_number(builder, plus_group, "last_age", first_averaged + averaged - 1.0);
}

static void add_case(case_builder *builder, cJSON *document)
{
    const r_file *file = builder->file;
    const char *slash = strrchr(file->source, '/');
    add_number(builder, document, "masref", 1.0);
    add_text(builder, document, "title", slash ? slash + 1 : file->source);
    add_axes(builder, document);
    add_text(builder, document, "conventions", mas_r_is_2021(file) ? "r2021" : "r2018");

    cJSON *equilibrium = add(builder, document, "equilibrium", cJSON_CreateObject());
    add_text(builder, equilibrium, "method", "iterate");
    add_number(builder, equilibrium, "tolerance",
               value_of(builder, R_CRITERION) * value_of(builder, R_SPAWNING_UNITS));
    add_number(builder, equilibrium, "max_iterations", value_of(builder, R_MAX_ITERATIONS));

    cJSON *populations = add(builder, document, "populations", cJSON_CreateArray());
    for (size_t position = 0; position < file->sizes[R_BY_POPULATION]; position++) {
        add_population(builder, populations, position);
    }
    add_gears(builder, document, "fleets", R_BY_FLEET);
    add_gears(builder, document, "surveys", R_BY_SURVEY);
}

mas_status mas_r_input_document(const char *text, const char *source, struct cJSON **document,
                                mas_messages *messages)
{
    *document = NULL;
    r_file file = {.source = source, .messages = messages};
    mas_status status = mas_r_read_blocks(&file, text);
    if (status == MAS_OK) {
        status = mas_r_check(&file);
    }
    if (status == MAS_OK) {
        case_builder builder = {.file = &file};
        *document = cJSON_CreateObject();
        add_case(&builder, *document);
        if (builder.failed) {
            cJSON_Delete(*document);
            *document = NULL;
            status = mas_out_of_memory(messages);
        }
    }
    mas_pool_free(&file.pool);
    return status;
}
