/* A config of C++ MAS on its way to a case. */
#ifndef MASORACLE_CPP_CONFIG_H
#define MASORACLE_CPP_CONFIG_H

#include "readers/cpp.h"

typedef struct {
    mas_cpp_file *file, *data;
    const mas_cpp_estimates *estimates;
    size_t years, ages, areas, populations;
    const double *age_values; /* as listed, which need not be whole */
    int *area_ids;
    double *room; /* for the values of any one parameter */
} mas_cpp_config;

/* The block under a repeated key that a reference, {"id": 2} or 2, names. Refuses if none does. */
const cJSON *mas_cpp_block(mas_cpp_config *config, const char *key, const cJSON *reference);

/* The last entry of a list for an area and, unless it is -1, a sex. NULL if there is none. */
const cJSON *mas_cpp_entry(const cJSON *list, int area, int sex);

/* A block's parameter: its estimate if there is one. Refuses if it has neither. */
double mas_cpp_parameter(mas_cpp_config *config, const cJSON *block, const char *key,
                         const char *estimated_as);

/* The first `count` numbers of an array. Refuses if it has fewer, and lists any more. */
void mas_cpp_copy(mas_cpp_config *config, const cJSON *block, const cJSON *array, size_t count,
                  double *values);

/* Adds the values in `room` to a block. */
void mas_cpp_add(const mas_cpp_config *config, cJSON *block, const char *key, mas_shape shape);

/* A block in a list, with a name like "fleet2". */
cJSON *mas_cpp_add_named(cJSON *list, const char *prefix, int id);
cJSON *mas_cpp_add_model(cJSON *block, const char *key, const char *model);

/* cpp_population.c */
void mas_cpp_population(mas_cpp_config *config, const cJSON *given, cJSON *population);
const cJSON *mas_cpp_growth(mas_cpp_config *config, const cJSON *population);

/* cpp_weights.c */
#define MAS_CPP_START_WEIGHTS "empirical_weight_at_age_season_start"

/* A population's empirical weights by sex, year and age, `offset` of the way to the next age. */
bool mas_cpp_weights(mas_cpp_config *config, const cJSON *population, const char *type,
                     double offset, double *values);

/* Gives the gear with that id the config's weights of a type, or else the data file's. */
void mas_cpp_gear_weights(mas_cpp_config *config, const char *type, int id, double offset,
                          cJSON *gear);

/* cpp_gears.c */
void mas_cpp_gears(mas_cpp_config *config, const char *kind, cJSON *document, cJSON *components);

#endif
