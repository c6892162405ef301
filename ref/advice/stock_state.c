/* What a harvest rule needs to know, from a run or from another program's results. */
#include "advice/loop.h"

enum {
    EVERY_FISH = MAS_BY_POPULATION | MAS_BY_SEX
};

/* The weight of a fleet's exploitable biomass in an area: 0 outside the unit or the fleet's area.
 */
static double weight_of(const mas_case *model, mas_area_choice unit, const mas_cell *at)
{
    if ((unit.given && unit.index != at->area) ||
        !mas_gear_works_in(&model->fleets[at->fleet], at->area)) {
        return 0.0;
    }
    double fleets = 0.0;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        fleets += mas_gear_works_in(&model->fleets[fleet], at->area);
    }
    return 1.0 / fleets;
}

/* Steps through the fleets in the areas where they count. Start with `at` at area 0 and fleet 0. */
static double next_weight(const mas_case *model, mas_area_choice unit, mas_cell *at)
{
    for (; at->area < model->area_count; at->area++, at->fleet = 0) {
        for (; at->fleet < model->fleet_count; at->fleet++) {
            const double weight = weight_of(model, unit, at);
            if (weight > 0.0) {
                return weight;
            }
        }
    }
    return 0.0;
}

mas_stock_state mas_state_in_run(const mas_run *run, mas_area_choice area, size_t year)
{
    const mas_case *model = run->model;
    const mas_year_totals totals =
        mas_run_scope_totals(run, year, area.given ? 1 + model->population_count + area.index : 0);
    mas_stock_state state = {totals.spawning_biomass, totals.unfished_spawning_biomass, 0.0};
    mas_result *exploitable = mas_result_named("exploitable_biomass");
    for (mas_cell at = {.year = year}; next_weight(model, area, &at) > 0.0; at.fleet++) {
        state.exploitable +=
            weight_of(model, area, &at) * mas_result_total(run, exploitable, EVERY_FISH, at);
    }
    return state;
}

/* No index is named that need not be, so that the table may be as coarse as it can. */
void mas_state_add_rows(const mas_case *model, mas_area_choice area, size_t year, mas_table *table)
{
    char buffer[MAS_LABEL_SIZE];
    const bool several = model->area_count > 1;
    mas_key key = {.area = area.given && several ? model->areas[area.index] : NULL,
                   .sex = model->sex_count > 1 ? model->sexes[MAS_FEMALE] : NULL};
    mas_table_add(table, "unfished_spawning_biomass", key, 0.0);
    key.year = mas_axis_label(model, MAS_YEAR, year, buffer);
    mas_table_add(table, "spawning_biomass", key, 0.0);
    key = (mas_key){.year = key.year, .season = model->season_count > 1 ? "1" : NULL};
    for (mas_cell at = {0}; next_weight(model, area, &at) > 0.0; at.fleet++) {
        const mas_gear *fleet = &model->fleets[at.fleet];
        key.fleet = fleet->name;
        key.area = several && !fleet->area.given ? model->areas[at.area] : NULL;
        mas_table_add(table, "exploitable_biomass", key, 0.0);
    }
}

mas_stock_state mas_state_in_rows(const mas_case *model, mas_area_choice area, const mas_row **row)
{
    mas_stock_state state = {0};
    state.unfished = (*row)++->value;
    state.spawners = (*row)++->value;
    for (mas_cell at = {0}; next_weight(model, area, &at) > 0.0; at.fleet++) {
        state.exploitable += weight_of(model, area, &at) * (*row)++->value;
    }
    return state;
}

double mas_fleet_catch(const mas_run *run, mas_catch_unit unit, mas_cell at, bool whole_year)
{
    return mas_result_total(
        run, mas_result_named(unit == MAS_CATCH_BIOMASS ? "catch_biomass" : "catch_numbers"),
        EVERY_FISH | MAS_BY_AREA | MAS_BY_AGE | (whole_year ? MAS_BY_SEASON : 0), at);
}
