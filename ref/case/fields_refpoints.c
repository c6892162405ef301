/* The field table: the settings of reference points. */
#include <math.h>

#include "case/case_record.h"
#include "case/fields.h"

const mas_range mas_percentage_range = {.low = 0,
                                        .high = 100,
                                        .above_low = true,
                                        .below_high = true,
                                        .words = "more than 0 and below 100"};

#define SETTING(member, kind) FIELD(mas_reference_settings, member, kind)

static const mas_field fields[] = {
    {SETTING(percentages, NUMBERS),
     .count_offset = offsetof(mas_reference_settings, percentage_count),
     .range = &mas_percentage_range, .most = 100, .fallback = "[20, 30, 35, 40]",
     .meaning = "The X of each F at X%"},
    {SETTING(biology_years, BLOCK), .block = &mas_span_block,
     .meaning = "Biology and selectivity are the mean over these; absent, the last year's"},
    {SETTING(dynamic_years, BLOCK), .block = &mas_span_block,
     .meaning = "The window of the dynamic points; absent, every year"},
    {SETTING(f_years, BLOCK), .block = &mas_span_block,
     .meaning = "F is shared out as the mean F of these years was; absent, as the last year's"},
    {SETTING(f_pattern, CHOICE), CHOICES("same_in_every_area", "as_fished"),
     .fallback = "\"same_in_every_area\"",
     .meaning = "`as_fished` keeps the ratios of F between areas"},
    {SETTING(f_measure, CHOICE), CHOICES("summed", "apical", "mean"), .fallback = "\"summed\"",
     .meaning = "F is stated as the fleets' fully selected F added up, as the largest F at age, or "
                "as the mean over `mean_f_ages`"},
    {SETTING(mean_f_ages, BLOCK), .block = &mas_span_block,
     .meaning = "The ages of a mean F; each point is also given as that mean"},
    {SETTING(plus_group, FLAG), .fallback = "true",
     .meaning = "If false, no fish outlive the last age"},
    {SETTING(f_before_spawning, NUMBER), .range = &mas_zero_to_one,
     .meaning =
         "The share of F that acts before spawning; absent, `spawning_time`. One season only"},
    {SETTING(m_before_spawning, NUMBER), .range = &mas_zero_to_one, .meaning = "The same for M"},
    {SETTING(as_r2021_grid, FLAG), .fallback = "false",
     .meaning =
         "The surface iterates, and keeps the initial plus-group size, as the 2021 R program does"},
    {0}};
const mas_block mas_reference_block = {.fields = fields, .size = sizeof(mas_reference_settings)};

mas_status mas_check_span(const mas_span *span, const char *path, int first, int last,
                          mas_messages *messages)
{
    if (span->given && !(first <= span->first && span->first <= span->last && span->last <= last)) {
        return mas_refuse(messages, path, "expected first to last within %d to %d, found %d to %d",
                          first, last, span->first, span->last);
    }
    return MAS_OK;
}

/* Fish that move while they die have one share alive at each moment, and none of F apart. */
static mas_status check_timing(const mas_case *model, mas_messages *messages)
{
    const mas_reference_settings *settings = &model->reference_points;
    if (isnan(settings->f_before_spawning) && isnan(settings->m_before_spawning)) {
        return MAS_OK;
    }
    if (model->season_count > 1) {
        return mas_refuse(messages, "reference_points",
                          "f_before_spawning and m_before_spawning need one season, found %zu",
                          model->season_count);
    }
    for (size_t i = 0; i < model->population_count; i++) {
        if (model->populations[i].movement_rates.given) {
            return mas_refuse(messages, "reference_points",
                              "f_before_spawning and m_before_spawning cannot be used together "
                              "with populations.%s.movement_rates; expected spawning_time alone",
                              model->populations[i].name);
        }
    }
    return MAS_OK;
}

mas_status mas_settle_reference_points(mas_case *model, mas_messages *messages)
{
    const mas_reference_settings *settings = &model->reference_points;
    const mas_span *years = &model->years;
    if (check_timing(model, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    if (settings->f_measure == MAS_F_MEAN && !settings->mean_f_ages.given) {
        return mas_refuse(messages, "reference_points.mean_f_ages",
                          "missing; expected first and last, because f_measure is \"mean\"");
    }
    if (!settings->plus_group && model->plus_group.given) {
        return mas_refuse(messages, "reference_points.plus_group",
                          "expected true, because the case gives the plus group a mean length");
    }
    if (mas_check_span(&settings->biology_years, "reference_points.biology_years", years->first,
                       years->last, messages) != MAS_OK ||
        mas_check_span(&settings->f_years, "reference_points.f_years", years->first, years->last,
                       messages) != MAS_OK ||
        mas_check_span(&settings->dynamic_years, "reference_points.dynamic_years", years->first,
                       years->last, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    return mas_check_span(&settings->mean_f_ages, "reference_points.mean_f_ages", model->ages.first,
                          model->ages.plus, messages);
}
