/* The axes of a case: their lengths and labels, and the seasons' place in the year. */
#include <stdio.h>

#include "masref/case.h"

size_t mas_axis_length(const mas_case *model, mas_axis axis)
{
    const size_t lengths[MAS_AXES] = {
        model->population_count, model->area_count, mas_gear_count(model), model->sex_count,
        model->age_count,        model->year_count, model->season_count,   1};
    return lengths[axis];
}

static const char *numbered(int first, size_t position, char buffer[MAS_LABEL_SIZE])
{
    snprintf(buffer, MAS_LABEL_SIZE, "%d", first + (int)position);
    return buffer;
}

const char *mas_axis_label(const mas_case *model, mas_axis axis, size_t position,
                           char buffer[MAS_LABEL_SIZE])
{
    switch (axis) {
    case MAS_POPULATION:
        return model->populations[position].name;
    case MAS_AREA:
        return model->areas[position];
    case MAS_FLEET:
        return mas_case_gear(model, position)->name;
    case MAS_SEX:
        return model->sexes[position];
    case MAS_AGE:
        return numbered(model->ages.first, position, buffer);
    case MAS_YEAR:
        return numbered(model->years.first, position, buffer);
    default:
        return numbered(1, position, buffer);
    }
}

bool mas_next_cell(const mas_case *model, unsigned axes, mas_cell *at)
{
    for (int axis = MAS_SEASON; axis >= 0; axis--) {
        if (axes & (1U << axis)) {
            size_t *position = mas_cell_member(at, (mas_axis)axis);
            if (++*position < mas_axis_length(model, (mas_axis)axis)) {
                return true;
            }
            *position = 0;
        }
    }
    return false;
}

double mas_season_start(const mas_case *model, size_t season)
{
    double start = 0.0;
    for (size_t earlier = 0; earlier < season; earlier++) {
        start += model->seasons[earlier];
    }
    return start;
}

size_t mas_season_at(const mas_case *model, double time)
{
    /* A sum of lengths carries rounding: 0.1 + 0.2 is above 0.3. */
    const double rounding = 1e-12;
    size_t season = model->season_count - 1;
    while (season > 0 && time < mas_season_start(model, season) - rounding) {
        season--;
    }
    return season;
}

bool mas_has_discards(const mas_case *model)
{
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        if (mas_has_retention(&model->fleets[fleet])) {
            return true;
        }
    }
    return false;
}

bool mas_has_deviation(const mas_case *model, size_t population, size_t year)
{
    const mas_population *fish = &model->populations[population];
    const mas_span *years = &fish->recruitment.deviation_years;
    int label = model->years.first + (int)year;
    if (year == 0 && fish->initial.first_recruits == MAS_FIRST_AS_EQUILIBRIUM) {
        return false;
    }
    return !years->given || (years->first <= label && label <= years->last);
}

bool mas_has_survival_deviation(const mas_case *model, const mas_cell *at)
{
    return mas_in_use(&model->populations[at->population].survival.deviations) && at->age > 0 &&
           at->year > 0 && at->year + model->added_years < model->year_count;
}
