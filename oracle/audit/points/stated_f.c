#include "audit/points/stated_f.h"

bool mas_has_fleet(const mas_case *model, size_t area)
{
    size_t fleet = 0;
    while (fleet < model->fleet_count && !mas_gear_works_in(&model->fleets[fleet], area)) {
        fleet++;
    }
    return fleet < model->fleet_count;
}

/* Over the year and the area's fleets: the fully selected F, or the F at the cell's sex and age. */
static mas_figure yearly_f(const mas_fleets *fleets, mas_cell at, bool at_age)
{
    const mas_case *model = fleets->model;
    mas_figure total = exact(0.0);
    for (at.season = 0; at.season < model->season_count; at.season++) {
        for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
            if (mas_gear_works_in(&model->fleets[at.fleet], at.area)) {
                mas_cell whole = at;
                whole.sex = whole.age = 0;
                mas_figure f = fleets->f(fleets->context, whole);
                total = sum(total, at_age ? product(f, fleets->killed(fleets->context, at)) : f);
            }
        }
    }
    return total;
}

/* Within their errors, either may be the larger. One that is not known leaves it unknown. */
static mas_figure larger(mas_figure one, mas_figure other)
{
    if (one.lacks != 0 || other.lacks != 0) {
        return sum(one, other);
    }
    return from_both(one, other, fmax(one.value, other.value), fmax(one.error, other.error));
}

mas_figure mas_stated_f_of_place(const mas_fleets *fleets, mas_cell at)
{
    const mas_case *model = fleets->model;
    const mas_reference_settings *settings = &model->reference_points;
    mas_cell cell = {.population = at.population, .area = at.area, .year = at.year};
    mas_figure stated = exact(0.0);
    if (settings->f_measure == MAS_F_SUMMED) {
        return yearly_f(fleets, cell, false);
    }
    if (settings->f_measure == MAS_F_APICAL) {
        do {
            stated = larger(stated, yearly_f(fleets, cell, true));
        } while (mas_next_cell(model, MAS_BY_SEX | MAS_BY_AGE, &cell));
        return stated;
    }
    int youngest = settings->mean_f_ages.first - model->ages.first;
    int count = settings->mean_f_ages.last - settings->mean_f_ages.first + 1;
    cell.sex = MAS_FEMALE;
    for (int age = youngest; age < youngest + count; age++) {
        stated = sum(stated, yearly_f(fleets, mas_at_age(cell, (size_t)age), true));
    }
    return scaled(stated, 1.0 / count);
}

mas_figure mas_stated_f_of_system(const mas_fleets *fleets, mas_cell at)
{
    const mas_case *model = fleets->model;
    mas_f_measure measure = model->reference_points.f_measure;
    mas_figure largest = exact(0.0);
    mas_figure inhabited = exact(0.0);
    double count = 0.0;
    for (at.population = 0; at.population < model->population_count; at.population++) {
        mas_figure over_areas = exact(0.0);
        for (at.area = 0; at.area < model->area_count; at.area++) {
            mas_figure here = mas_stated_f_of_place(fleets, at);
            over_areas = sum(over_areas, here);
            largest = larger(largest, measure == MAS_F_SUMMED ? over_areas : here);
            if (model->populations[at.population].habitat[at.area]) {
                inhabited = sum(inhabited, here);
                count++;
            }
        }
    }
    return measure == MAS_F_MEAN ? quotient(inhabited, exact(count)) : largest;
}

void mas_pattern_years(const mas_case *model, size_t *first, size_t *last)
{
    const mas_span *years = &model->reference_points.f_years;
    *first = *last = mas_history_length(model) - 1;
    if (years->given) {
        *first = (size_t)(years->first - model->years.first);
        *last = (size_t)(years->last - model->years.first);
    }
}
