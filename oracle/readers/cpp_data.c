/* C++ MAS's data file as observations. */
#include <math.h>
#include <string.h>

#include "masref/text.h"
#include "readers/cpp.h"

/* The marker is a number or a text, under either spelling. */
static double missing_marker(const cJSON *object)
{
    const char *key =
        mas_cpp_member(object, "missing_values") != NULL ? "missing_values" : "missing_value";
    double marker = NAN;
    return mas_parse_number(mas_cpp_text(object, key), &marker, NULL)
               ? marker
               : mas_cpp_number(object, key, NAN);
}

static double positive_at(mas_cpp_array array, size_t position)
{
    return position < array.count && array.values[position] > 0.0 ? array.values[position] : NAN;
}

static void read_object(mas_cpp_file *file, const cJSON *object, const char *quantity)
{
    const mas_case *model = file->reading->model;
    mas_observations *observations = &file->reading->observations;
    bool shares = strstr(quantity, "proportion") != NULL;
    const cJSON *list = mas_cpp_values(object);
    mas_cpp_array values = mas_cpp_flatten(file, list);
    mas_cpp_array errors =
        mas_cpp_flatten(file, mas_cpp_member(object, shares ? "sample_size" : "observation_error"));
    size_t years = (size_t)cJSON_GetArraySize(list);
    size_t columns = years == 0 ? 0 : values.count / years;
    mas_numbered at = {.sex = mas_cpp_sex(object)};
    *(*quantity == 'c' ? &at.fleet : &at.survey) = mas_cpp_id(object, "id");
    if (columns == 0 || columns * years != values.count || (!shares && columns > 1) ||
        at.fleet + at.survey == 0) {
        mas_cpp_refuse(file, object, "value",
                       "an id, and for each year one season with one value or one for each age");
        return;
    }
    if (errors.count > years) {
        mas_cpp_refuse(file, object, shares ? "sample_size" : "observation_error",
                       "one value for each year");
    }
    double marker = missing_marker(object);
    for (size_t i = 0; i < values.count; i++) {
        at.year = (int)(i / columns) + 1;
        at.age = shares ? (int)(i % columns) + 1 : 0;
        mas_row row = mas_numbered_row(model, &observations->table, quantity, at,
                                       model != NULL ? model->ages.first : 1);
        double error = positive_at(errors, i / columns);
        row.value = values.values[i] == marker ? NAN : values.values[i];
        mas_observations_add(
            observations, &row,
            (mas_observation_error){shares ? NAN : error, NAN, shares ? error : NAN});
    }
}

void mas_cpp_read_data(mas_cpp_file *file, bool with_config)
{
    static const char *const types[][2] = {{"catch_biomass", "catch_biomass"},
                                           {"survey_biomass", "survey_biomass"},
                                           {"catch_proportion_at_age", "catch_proportion"},
                                           {"survey_proportion_at_age", "survey_proportion"}};
    for (const cJSON *object = NULL;
         (object = mas_cpp_next(file->document, "data_object", object)) != NULL;) {
        const char *type = mas_cpp_text(object, "data_object_type");
        size_t i = 0;
        while (i < sizeof types / sizeof *types && strcmp(types[i][0], type) != 0) {
            i++;
        }
        if (i < sizeof types / sizeof *types) {
            read_object(file, object, types[i][1]);
        } else if (!with_config || (strcmp(type, "catch_empirical_weight_at_age") != 0 &&
                                    strcmp(type, "survey_empirical_weight_at_age") != 0)) {
            mas_leave_out(file->reading, "data of the type '%s'", type);
            if (with_config && strstr(type, "empirical_weight") != NULL) {
                mas_unread(file->reading, MAS_CHECK_SIZE, "%s in the config, not the data", type);
            }
        }
    }
}
