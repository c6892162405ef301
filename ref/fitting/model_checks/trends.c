/* The quantities by year by which fits are compared. */
#include <math.h>

#include "fitting/model_checks/refit.h"

static void add_trends(mas_model_checks *checks, mas_trend trend)
{
    static const char *const quantities[] = {"spawning_biomass", "recruits", "harvest_rate"};
    for (trend.kind = 0; trend.kind < MAS_TREND_KINDS; trend.kind++) {
        trend.quantity = quantities[trend.kind];
        trend.rho = NAN;
        checks->trends[checks->trend_count++] = trend;
    }
}

/* The whole system, and each population and area if there are several. */
void mas_plan_trends(mas_model_checks *checks)
{
    const mas_case *model = checks->problem->model;
    size_t most = MAS_TREND_KINDS * (1 + model->population_count + model->area_count);
    checks->trends = mas_pool_take(&checks->pool, most, sizeof *checks->trends);
    if (checks->trends == NULL) {
        return;
    }
    add_trends(checks, (mas_trend){0});
    for (size_t i = 0; i < model->population_count && model->population_count > 1; i++) {
        add_trends(checks,
                   (mas_trend){.population = model->populations[i].name, .at.population = i});
    }
    for (size_t i = 0; i < model->area_count && model->area_count > 1; i++) {
        add_trends(checks, (mas_trend){.area = model->areas[i], .at.area = i});
    }
}

static void derive_trend(const mas_run *run, const mas_trend *trend, size_t years, double *values)
{
    unsigned over = MAS_BY_SEASON | (trend->population == NULL ? MAS_BY_POPULATION : 0) |
                    (trend->area == NULL ? MAS_BY_AREA : 0) |
                    (trend->kind == MAS_TREND_SPAWNING_BIOMASS ? 0 : MAS_BY_SEX);
    bool is_rate = trend->kind == MAS_TREND_HARVEST_RATE;
    mas_result *value = mas_result_named(is_rate ? "catch_biomass" : trend->quantity);
    mas_result *biomass = mas_result_named("biomass");
    for (mas_cell at = trend->at; at.year < years; at.year++) {
        if (at.year >= run->model->year_count || (is_rate && run->model->fleet_count == 0)) {
            values[at.year] = NAN;
        } else if (is_rate) {
            values[at.year] = mas_result_total(run, value, over | MAS_BY_AGE | MAS_BY_FLEET, at) /
                              mas_result_total(run, biomass, over | MAS_BY_AGE, at);
        } else {
            values[at.year] = mas_result_total(run, value, over, at);
        }
    }
}

bool mas_derive_trends(const mas_problem *own, const void *context, double *values)
{
    const mas_model_checks *checks = context;
    for (size_t i = 0; i < checks->trend_count; i++) {
        derive_trend(own->run, &checks->trends[i], checks->year_count,
                     &values[i * checks->year_count]);
    }
    return true;
}
