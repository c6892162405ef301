/* The empirical weights of C++ MAS, which are in a config's growth block or in the data file. */
#include <stdio.h>
#include <string.h>

#include "readers/cpp_config.h"

typedef struct {
    mas_cpp_file *file;
    const cJSON *owner; /* the block that messages name */
    const char *type;
    double offset;
} weight_source;

/* [year][season][age], [year][age], or either inside a list of one. A flat list is cut into years.
 */
static size_t count_rows(const mas_cpp_config *config, const cJSON *list, size_t count, bool *even)
{
    while (config->years > 1 && cJSON_GetArraySize(list) == 1 && cJSON_IsArray(list->child)) {
        list = list->child;
    }
    bool flat = !cJSON_IsArray(list) || !cJSON_IsArray(list->child);
    size_t rows = flat ? config->years : (size_t)cJSON_GetArraySize(list);
    *even = rows > 0 && count % rows == 0;
    for (const cJSON *row = flat ? NULL : list->child; row != NULL; row = row->next) {
        *even = *even && mas_cpp_flatten(config->file, row).count == count / rows;
    }
    return rows;
}

/* The length of a row, or 0 after a refusal. */
static size_t check_shape(const mas_cpp_config *config, weight_source from, const cJSON *entry,
                          size_t count)
{
    bool even = false;
    size_t rows = count_rows(config, mas_cpp_values(entry), count, &even);
    size_t columns = even ? count / rows : 0;
    char shape[MAS_MESSAGE_SIZE / 2] = "";
    if (!even) {
        snprintf(shape, sizeof shape, "%zu values that do not fill %zu equal rows", count, rows);
    } else if (rows != config->years) {
        snprintf(shape, sizeof shape, "%zu rows for %zu years", rows, config->years);
    }
    if (even && columns != config->ages) {
        size_t used = strlen(shape);
        snprintf(shape + used, sizeof shape - used, "%s%zu columns for %zu ages",
                 used > 0 ? " and " : "", columns, config->ages);
    }
    if (!even || rows < config->years || columns < config->ages) {
        char expected[MAS_MESSAGE_SIZE];
        snprintf(expected, sizeof expected, "a weight for every year and age, found %s", shape);
        mas_cpp_refuse(from.file, from.owner, from.type, expected);
        return 0;
    }
    if (*shape != '\0' && config->file->status == MAS_OK) {
        mas_leave_out(from.file->reading, "the rest of %s, which has %s", from.type, shape);
        mas_warn(from.file->messages, "%s: %s has %s; the first are read", from.file->source,
                 from.type, shape);
    }
    if (columns != config->ages && strstr(from.type, "spawning") != NULL) {
        mas_hint(from.file->reading, "spawning_weight",
                 "Their table has %zu columns for %zu ages, so see that it is not read in rows of "
                 "%zu.",
                 columns, config->ages, config->ages);
    }
    return columns;
}

/* Returns a bit for each sex that the entry is for. */
static unsigned read_entry(const mas_cpp_config *config, weight_source from, const cJSON *entry,
                           double *values)
{
    if (strcmp(mas_cpp_text(entry, "data_object_type"), from.type) != 0) {
        return 0;
    }
    mas_cpp_array given = mas_cpp_flatten(config->file, entry);
    size_t columns = check_shape(config, from, entry, given.count);
    int sex = mas_cpp_sex(entry);
    unsigned found = 0;
    for (size_t row = 0; row < 2 * config->years && columns > 0; row++) {
        bool male = row >= config->years;
        const double *weights = &given.values[(row - (male ? config->years : 0)) * columns];
        for (size_t age = 0; age < config->ages && sex != (male ? 1 : 2); age++) {
            double next = weights[age + (age + 1 < config->ages)];
            if (!(weights[age] >= 0.0) && from.file == config->data) {
                mas_unread(from.file->reading, MAS_CHECK_SIZE, "%s with none missing", from.type);
                return 0;
            }
            if (!(weights[age] >= 0.0)) {
                mas_cpp_refuse(from.file, from.owner, from.type,
                               "weights of 0 or more, and none missing");
            }
            values[row * config->ages + age] = weights[age] + from.offset * (next - weights[age]);
            found |= 1U << male;
        }
    }
    return found;
}

static bool has_both_sexes(weight_source from, unsigned found)
{
    if (found == 1 || found == 2) {
        mas_unread(from.file->reading, MAS_CHECK_SIZE, "%s for both sexes", from.type);
    }
    return found == 3;
}

bool mas_cpp_weights(mas_cpp_config *config, const cJSON *population, const char *type,
                     double offset, double *values)
{
    weight_source from = {config->file, mas_cpp_growth(config, population), type, offset};
    unsigned found = 0;
    for (const cJSON *entry = NULL;
         (entry = mas_cpp_next(from.owner, "empirical_weight_at_age", entry)) != NULL;) {
        found |= read_entry(config, from, entry, values);
    }
    return has_both_sexes(from, found);
}

/* A data object is of one gear's fish as they were caught, so it is not interpolated. */
static bool add_data_weights(mas_cpp_config *config, const char *type, int id, cJSON *gear)
{
    weight_source from = {config->data, NULL, type, 0.0};
    unsigned found = 0;
    while ((from.owner = mas_cpp_next(config->data->document, "data_object", from.owner)) != NULL) {
        if (mas_cpp_id(from.owner, "id") == id) {
            found |= read_entry(config, from, from.owner, config->room);
        }
    }
    if (!has_both_sexes(from, found)) {
        return false;
    }
    mas_cpp_add(config, gear, "weight_at_age",
                (mas_shape){{"sex", "year", "age"}, .lengths = {2, config->years, config->ages}});
    return true;
}

static bool weighs_by_table(mas_cpp_config *config)
{
    for (const cJSON *fish = NULL;
         (fish = mas_cpp_next(config->file->document, "population", fish)) != NULL;) {
        if (mas_cpp_weights(config, fish, MAS_CPP_START_WEIGHTS, 0.0, config->room)) {
            return true;
        }
    }
    return false;
}

void mas_cpp_gear_weights(mas_cpp_config *config, const char *type, int id, double offset,
                          cJSON *gear)
{
    mas_reading *reading = config->file->reading;
    size_t found = 0;
    for (const cJSON *fish = NULL;
         (fish = mas_cpp_next(config->file->document, "population", fish)) != NULL;) {
        found += mas_cpp_weights(config, fish, type, offset,
                                 &config->room[found * 2 * config->years * config->ages]);
    }
    if (found == config->populations) {
        mas_cpp_add(config, gear, "weight_at_age",
                    (mas_shape){{"population", "sex", "year", "age"},
                                .lengths = {found, 2, config->years, config->ages}});
        if (add_data_weights(config, type, id, NULL)) {
            mas_unread(reading, MAS_CHECK_SIZE, "%s in the config or the data, not both", type);
        }
    } else if (found > 0 ||
               (!add_data_weights(config, type, id, gear) && weighs_by_table(config))) {
        mas_unread(reading, MAS_CHECK_SIZE, "%s for every population", type);
    }
}
