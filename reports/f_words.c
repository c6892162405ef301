#include "f_words.h"

#include <stdio.h>

static bool keeps_area_ratios(const mas_case *model)
{
    return model->reference_points.f_pattern == MAS_PATTERN_AS_FISHED && model->area_count > 1;
}

const char *mas_describe_f_measure(const mas_case *model, char text[MAS_MESSAGE_SIZE])
{
    const mas_reference_settings *settings = &model->reference_points;
    bool of_system = keeps_area_ratios(model);
    if (settings->f_measure == MAS_F_APICAL) {
        snprintf(text, MAS_MESSAGE_SIZE, "F is the apical F: the largest yearly F at age%s.",
                 of_system ? " in any area" : "");
    } else if (settings->f_measure == MAS_F_MEAN) {
        snprintf(text, MAS_MESSAGE_SIZE, "F is the %syearly F averaged over ages %d to %d%s.",
                 model->sex_count > 1 ? "females' " : "", settings->mean_f_ages.first,
                 settings->mean_f_ages.last, of_system ? " and over areas" : "");
    } else {
        snprintf(text, MAS_MESSAGE_SIZE, "F is the fully selected yearly F, summed over fleets%s.",
                 of_system ? " and areas" : "");
    }
    return text;
}

const char *mas_describe_f_pattern(const mas_case *model, char text[MAS_MESSAGE_SIZE])
{
    const mas_span *window = &model->reference_points.f_years;
    char years[64] = "in the last year";
    if (window->given) {
        snprintf(years, sizeof years, "on average in years %d to %d", window->first, window->last);
    }
    snprintf(text, MAS_MESSAGE_SIZE, "%s as they did %s.",
             keeps_area_ratios(model) ? "Fleets and areas share it"
             : model->area_count > 1  ? "It is the same in every area, whose fleets share it"
                                      : "Fleets share it",
             years);
    return text;
}

bool mas_defines_f(const mas_case *model)
{
    const mas_reference_settings *settings = &model->reference_points;
    return settings->f_pattern != MAS_PATTERN_SAME_IN_EVERY_AREA ||
           settings->f_measure != MAS_F_SUMMED || settings->f_years.given;
}
