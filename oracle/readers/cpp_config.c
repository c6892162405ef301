/* A config of C++ MAS as a case: its dimensions, and finding one's way among its blocks. */
#include "readers/cpp_config.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/limits.h"

const cJSON *mas_cpp_block(mas_cpp_config *config, const char *key, const cJSON *reference)
{
    double id = cJSON_IsNumber(reference) ? reference->valuedouble : mas_cpp_id(reference, "id");
    const cJSON *block = NULL;
    while ((block = mas_cpp_next(config->file->document, key, block)) != NULL) {
        if (reference != NULL && mas_cpp_id(block, "id") == id) {
            return block;
        }
    }
    char expected[MAS_MESSAGE_SIZE];
    snprintf(expected, sizeof expected,
             reference == NULL ? "one to be named for every area and sex" : "a block with id %g",
             id);
    mas_cpp_refuse(config->file, NULL, key, expected);
    return NULL;
}

const cJSON *mas_cpp_entry(const cJSON *list, int area, int sex)
{
    const cJSON *found = NULL;
    for (const cJSON *entry = cJSON_IsArray(list) ? list->child : NULL; entry != NULL;
         entry = entry->next) {
        if (mas_cpp_id(entry, "area") == area &&
            (sex < 0 || mas_cpp_sex(entry) != (sex == 0 ? 2 : 1))) {
            found = entry;
        }
    }
    return found;
}

double mas_cpp_parameter(mas_cpp_config *config, const cJSON *block, const char *key,
                         const char *estimated_as)
{
    double value =
        mas_cpp_estimated(config->estimates, estimated_as, mas_cpp_id(block, "id"), -1, 0,
                          mas_cpp_number(mas_cpp_member(block, "parameters"), key, NAN));
    if (!isfinite(value)) {
        mas_cpp_refuse(config->file, block, key, "a parameter with a value");
    }
    return value;
}

void mas_cpp_copy(mas_cpp_config *config, const cJSON *block, const cJSON *array, size_t count,
                  double *values)
{
    mas_cpp_array given = mas_cpp_flatten(config->file, array);
    const char *name = array != NULL && array->string != NULL ? array->string : "value";
    if (given.count > count && block != NULL) {
        mas_leave_out(config->file->reading,
                      "all but the first %zu of the %zu numbers in %s %d: %s", count, given.count,
                      block->string != NULL ? block->string : "block", mas_cpp_id(block, "id"),
                      name);
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = i < given.count ? given.values[i] : NAN;
        if (!isfinite(values[i])) {
            char expected[MAS_MESSAGE_SIZE];
            snprintf(expected, sizeof expected, "%zu numbers", count);
            mas_cpp_refuse(config->file, block, name, expected);
        }
    }
}

void mas_cpp_add(const mas_cpp_config *config, cJSON *block, const char *key, mas_shape shape)
{
    cJSON *parameter = mas_parameter_document(shape, config->room);
    if (!cJSON_AddItemToObject(block, key, parameter)) {
        cJSON_Delete(parameter);
    }
}

cJSON *mas_cpp_add_named(cJSON *list, const char *prefix, int id)
{
    char name[2 * MAS_LABEL_SIZE];
    snprintf(name, sizeof name, "%s%d", prefix, id);
    cJSON *block = list == NULL ? NULL : cJSON_CreateObject();
    cJSON_AddItemToArray(list, block);
    cJSON_AddStringToObject(block, "name", name);
    return block;
}

cJSON *mas_cpp_add_model(cJSON *block, const char *key, const char *model)
{
    cJSON *inner = cJSON_AddObjectToObject(block, key);
    cJSON_AddStringToObject(inner, "model", model);
    return inner;
}

static size_t count_blocks(const cJSON *document, const char *key)
{
    size_t count = 0;
    for (const cJSON *block = NULL; (block = mas_cpp_next(document, key, block)) != NULL;) {
        count++;
    }
    return count;
}

static void check_dimensions(mas_cpp_config *config, double room)
{
    char small[64];
    snprintf(small, sizeof small, "a model whose arrays have at most %d values",
             MAS_MOST_CONFIG_VALUES);
    const struct {
        bool holds;
        const char *key, *expected;
    } rules[] = {{config->years > 0, "years", "a count"},
                 {config->ages > 1, "ages", "a list of at least two"},
                 {config->areas > 0, "area", "at least one block"},
                 {config->populations > 0, "population", "at least one block"},
                 {mas_cpp_number(config->file->document, "seasons", 1.0) == 1.0, "seasons",
                  "1, the only number with which the program runs"},
                 {room <= MAS_MOST_CONFIG_VALUES, "years", small}};
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        if (!rules[i].holds) {
            mas_cpp_refuse(config->file, NULL, rules[i].key, rules[i].expected);
        }
    }
    bool *uneven = mas_pool_take(&config->file->reading->pool, config->ages, sizeof *uneven);
    config->file->reading->dialect.uneven_ages = uneven;
    for (size_t age = 0; age < config->ages && uneven != NULL; age++) {
        double listed = config->age_values[age];
        if (!(floor(listed) == floor(*config->age_values) + (double)age)) {
            mas_cpp_refuse(config->file, NULL, "ages", "one for each year of life, in order");
        } else if (listed != floor(listed)) {
            uneven[age] = true;
            mas_leave_out(config->file->reading,
                          "the age %g, which counts as %g; selectivity is still taken at %g",
                          listed, floor(listed), listed);
        }
    }
}

static void add_dimensions(mas_cpp_config *config, cJSON *document)
{
    const cJSON *given = config->file->document;
    double first_year = mas_cpp_setting(config->file, given, "first_year", 1.0);
    cJSON_AddNumberToObject(document, "masref", 1);
    cJSON_AddStringToObject(document, "title", mas_cpp_text(given, "study_name"));
    cJSON *ages = cJSON_AddObjectToObject(document, "ages");
    cJSON_AddNumberToObject(ages, "first", floor(config->age_values[0]));
    cJSON_AddNumberToObject(ages, "plus", floor(config->age_values[config->ages - 1]));
    cJSON *years = cJSON_AddObjectToObject(document, "years");
    cJSON_AddNumberToObject(years, "first", first_year);
    cJSON_AddNumberToObject(years, "last", first_year + (double)config->years - 1);
    cJSON *areas = cJSON_AddArrayToObject(document, "areas");
    const cJSON *area = NULL;
    for (size_t i = 0; i < config->areas && areas != NULL; i++) {
        char name[MAS_LABEL_SIZE];
        area = mas_cpp_next(given, "area", area);
        config->area_ids[i] = mas_cpp_id(area, "id");
        snprintf(name, sizeof name, "%d", config->area_ids[i]);
        cJSON_AddItemToArray(areas, cJSON_CreateString(name));
    }
}

/* The program centres its penalty as SDD eq. 66 does, and has none on initial deviations. */
static cJSON *add_objective(cJSON *document)
{
    cJSON *observations = cJSON_AddObjectToObject(document, "observations");
    cJSON_AddTrueToObject(cJSON_AddObjectToObject(observations, "recruitment_deviations"),
                          "as_printed");
    cJSON_AddFalseToObject(cJSON_AddObjectToObject(observations, "initial_deviations"), "active");
    return cJSON_AddArrayToObject(observations, "components");
}

static void list_unread(mas_cpp_file *file, bool with_data)
{
    static const char read[] =
        " years seasons ages first_year last_year study_name area recruitment growth "
        "natural_mortality fishing_mortality selectivity movement population "
        "likelihood_component fleet survey spawning_season_offset "
        "catch_season_offset survey_season_offset ";
    mas_cpp_list_others(file, file->document, read, "the config's");
    mas_leave_out(
        file->reading,
        "which parameters are estimated, their bounds and phases, and the priors on selectivity");
    if (!with_data) {
        mas_leave_out(file->reading, "the likelihood components, for want of the data file");
    }
}

cJSON *mas_cpp_config_document(mas_cpp_file *file, mas_cpp_file *data,
                               const mas_cpp_estimates *estimates, bool with_data)
{
    const cJSON *given = file->document;
    mas_cpp_array ages = mas_cpp_flatten(file, mas_cpp_member(given, "ages"));
    mas_cpp_config config = {file,
                             data,
                             estimates,
                             (size_t)mas_cpp_id(given, "years"),
                             ages.count,
                             count_blocks(given, "area"),
                             count_blocks(given, "population"),
                             .age_values = ages.values};
    double areas = (double)config.areas;
    double room = 2.0 * (double)config.years * ((double)config.ages + areas) *
                  ((double)config.populations + areas);
    check_dimensions(&config, room);
    if (file->status != MAS_OK) {
        return NULL;
    }
    config.room = mas_pool_doubles(&file->reading->pool, (size_t)room);
    config.area_ids = mas_pool_take(&file->reading->pool, config.areas, sizeof(int));
    cJSON *document = config.room == NULL || config.area_ids == NULL ? NULL : cJSON_CreateObject();
    if (document == NULL) {
        file->status = mas_out_of_memory(file->messages);
        return NULL;
    }
    add_dimensions(&config, document);
    cJSON *list = cJSON_AddArrayToObject(document, "populations");
    for (const cJSON *fish = NULL;
         file->status == MAS_OK && (fish = mas_cpp_next(given, "population", fish)) != NULL;) {
        mas_cpp_population(&config, fish, mas_cpp_add_named(list, "", mas_cpp_id(fish, "id")));
    }
    cJSON *components = with_data ? add_objective(document) : NULL;
    mas_cpp_gears(&config, "fleet", document, components);
    mas_cpp_gears(&config, "survey", document, components);
    list_unread(file, with_data);
    if (file->status != MAS_OK || data->status != MAS_OK) {
        file->status = file->status != MAS_OK ? file->status : data->status;
        cJSON_Delete(document);
        return NULL;
    }
    return document;
}
