/* A year's totals, for the whole system, each population and each area. */
#include <string.h>

#include "masref/projection.h"
#include "model/refpoints/basis.h"

mas_measures mas_place_totals(const mas_step *steps, size_t count, size_t place)
{
    mas_measures totals = {{0}};
    for (const mas_step *step = steps; step < steps + count; step++) {
        totals.of[MAS_YIELD] += mas_yield_in(step, place);
        totals.of[MAS_SPAWNERS] += mas_spawning_biomass_in(step, place);
        totals.of[MAS_RECRUITS] += mas_recruits_in(step, place);
    }
    return totals;
}

static mas_year_totals place_totals(const mas_run *run, size_t year, size_t place)
{
    const mas_case *model = run->model;
    const mas_step *steps = mas_run_step(run, year, 0);
    mas_measures measures = mas_place_totals(steps, model->season_count, place);
    mas_year_totals totals = {.spawning_biomass = measures.of[MAS_SPAWNERS],
                              .recruits = measures.of[MAS_RECRUITS],
                              .catch_biomass = measures.of[MAS_YIELD],
                              .f = mas_place_f((mas_fishing){steps, NULL}, place)};
    size_t cells = model->sex_count * model->age_count;
    for (size_t cell = place * cells; cell < (place + 1) * cells; cell++) {
        totals.biomass += steps->numbers[cell] * steps->weight[cell];
    }
    for (size_t season = 0; season < model->season_count; season++) {
        totals.unfished_spawning_biomass +=
            run->unfished->steps[season].spawning_biomass[place * model->sex_count + MAS_FEMALE];
    }
    return totals;
}

static bool is_fished(const mas_case *model, size_t area)
{
    bool fished = false;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        fished = fished || mas_gear_works_in(&model->fleets[fleet], area);
    }
    return fished;
}

/* The mean of F is a running one, which is exact where every place has the same F. */
static void add_place(mas_year_totals *total, const mas_year_totals *place, bool fished)
{
    total->spawning_biomass += place->spawning_biomass;
    total->unfished_spawning_biomass += place->unfished_spawning_biomass;
    total->biomass += place->biomass;
    total->recruits += place->recruits;
    total->catch_biomass += place->catch_biomass;
    if (fished && place->biomass > 0.0) {
        total->fished_biomass += place->biomass;
        total->f += (place->f - total->f) * (place->biomass / total->fished_biomass);
    }
}

/* Where the pattern over areas is kept, every scope is held against the whole system's F. */
static void state_system_f(const mas_run *run, size_t year, mas_year_totals *totals, size_t count)
{
    if (run->model->reference_points.f_pattern == MAS_PATTERN_AS_FISHED) {
        double f = mas_system_f((mas_fishing){mas_run_step(run, year, 0), NULL});
        for (size_t scope = 0; scope < count; scope++) {
            totals[scope].f = f;
        }
    }
}

mas_year_totals mas_run_scope_totals(const mas_run *run, size_t year, size_t scope)
{
    const mas_case *model = run->model;
    mas_year_totals totals = {0};
    for (size_t place = 0; place < run->steps->places; place++) {
        if (mas_in_scope(model, scope, place)) {
            mas_year_totals part = place_totals(run, year, place);
            add_place(&totals, &part, is_fished(model, place % model->area_count));
        }
    }
    state_system_f(run, year, &totals, 1);
    return totals;
}

void mas_run_year_totals(const mas_run *run, size_t year, mas_year_totals *totals)
{
    const mas_case *model = run->model;
    memset(totals, 0, mas_scope_count(model) * sizeof *totals);
    for (size_t place = 0; place < run->steps->places; place++) {
        size_t area = place % model->area_count;
        mas_year_totals part = place_totals(run, year, place);
        bool fished = is_fished(model, area);
        add_place(&totals[0], &part, fished);
        add_place(&totals[1 + place / model->area_count], &part, fished);
        add_place(&totals[1 + model->population_count + area], &part, fished);
    }
    state_system_f(run, year, totals, mas_scope_count(model));
}
