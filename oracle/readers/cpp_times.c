/* An output of C++ MAS does not give its times of year, but its lengths show them. */
#include <math.h>

#include "readers/cpp.h"

/* On a von Bertalanffy curve each year's gain is c times the one before, and the gain by time t is
 * (1 − c^t)/(1 − c) of the year's. */
static double time_at(const double *start, const double *later)
{
    double gain = start[1] - start[0];
    double c = (start[2] - start[1]) / gain;
    return log1p((c - 1.0) * (later[0] - start[0]) / gain) / log(c);
}

/* The time on which two ages in a row agree, in the first year; else NaN. */
static double shown_time(mas_cpp_file *output, const cJSON *fish, const char *key)
{
    size_t ages = output->reading->model->age_count;
    mas_cpp_array start = mas_cpp_flatten(output, mas_cpp_member(fish, "length_at_season_start"));
    mas_cpp_array later = mas_cpp_flatten(output, mas_cpp_member(fish, key));
    for (size_t age = 0; age + 3 < ages && start.count >= ages && later.count >= ages; age++) {
        double time = time_at(&start.values[age], &later.values[age]);
        if (fabs(time_at(&start.values[age + 1], &later.values[age + 1]) - time) < 1e-9 &&
            time > -1e-9 && time < 1.0 + 1e-9) {
            return fabs(round(time * 1e8) / 1e8);
        }
    }
    return NAN;
}

void mas_cpp_check_times(mas_cpp_file *output)
{
    const mas_case *model = output->reading->model;
    const struct {
        const char *key, *event, *setting, *quantities;
        const mas_parameter *time;
    } uses[] = {{"length_at_spawning", "spawning", "spawning_season_offset",
                 "spawning_length spawning_biomass", &model->populations->spawning_time},
                {"length_at_catch", "the catch", "catch_season_offset", "catch_length",
                 model->fleet_count > 0 ? &model->fleets->time : NULL},
                {"length_at_survey", "the survey", "survey_season_offset",
                 "survey_length survey_numbers",
                 model->survey_count > 0 ? &model->surveys->time : NULL}};
    const cJSON *fish = mas_cpp_first_females(output);
    for (size_t i = 0; i < sizeof uses / sizeof *uses; i++) {
        double given = uses[i].time == NULL ? NAN : mas_value(uses[i].time, &(mas_cell){0});
        double shown = shown_time(output, fish, uses[i].key);
        if (fabs(shown - given) > 1e-6) {
            mas_hint(output->reading, uses[i].quantities,
                     "By the output's lengths, the time of %s is %.8g for %.8g (%s).",
                     uses[i].event, shown, given, uses[i].setting);
            mas_warn(
                output->messages,
                "%s: by its lengths, the time of %s is %.8g for %.8g; if that is meant, set %s",
                output->source, uses[i].event, shown, given, uses[i].setting);
        }
    }
}
