/* The `forecast` block of a case. */
#ifndef MASREF_FORECAST_SETTINGS_H
#define MASREF_FORECAST_SETTINGS_H

#include "masref/harvest_rule.h"
#include "masref/parameter.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One value for each year of a forecast; the last goes on. */
typedef struct {
    double *values;
    size_t count; /* 0 if absent */
} mas_yearly;

static inline double mas_in_year(mas_yearly yearly, size_t year)
{
    return yearly.values[year < yearly.count ? year : yearly.count - 1];
}

/* It has one of the three. */
typedef struct {
    const char *name;
    mas_yearly f, effort, given_catch;
    size_t fleet; /* found from `name` */
} mas_fleet_plan;

typedef enum {
    MAS_FROM_CURVE,
    MAS_FROM_PAST_DEVIATIONS,
    MAS_FROM_PAST_RECRUITS
} mas_recruit_source;

typedef struct {
    mas_recruit_source from;
    mas_parameter sigma, autocorrelation; /* absent, the case's */
    double correlation;
    mas_span years;
} mas_future_recruitment;

typedef struct {
    double bias, sigma;
} mas_implementation;

/* A limit or target is NaN if absent. */
typedef struct {
    bool given;
    double f_limit, f_target, harvest_rate_limit, harvest_rate_target;
    double biomass_limit, biomass_target;
    mas_rule_scale biomass;
    double neighbourhood;
    double *catches;
    size_t catch_count;
} mas_risk_settings;

typedef enum {
    MAS_AT_F_MSY,
    MAS_AT_F_MAX,
    MAS_AT_F_0_1,
    MAS_AT_F_SPR,
    MAS_AT_F_DEPLETION,
    MAS_AT_F_MED,
    MAS_FORECAST_POINTS
} mas_forecast_point;

/* Like "f_msy", by point, and then NULL. */
extern const char *const mas_forecast_point_names[MAS_FORECAST_POINTS + 1];

/* Fishing at a share of one of the whole system's reference points. */
typedef struct {
    bool given;
    mas_forecast_point point;
    double percentage; /* NaN for a point that has none */
    mas_yearly share;
} mas_f_reference;

typedef struct {
    int years, replicates, interim_years, msy_years; /* `replicates` is 0 if absent */
    mas_yearly f, total_catch;
    mas_fleet_plan *fleets;
    size_t fleet_count;
    mas_harvest_rule rule;
    bool rule_by_area;
    const char *states, *draws;
    mas_future_recruitment recruitment;
    mas_implementation implementation;
    mas_risk_settings risk;
    bool given; /* whether the case has the block */
    mas_f_reference f_reference;
} mas_forecast_settings;

#ifdef __cplusplus
}
#endif

#endif
