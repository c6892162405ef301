/* Forecasts of one model or an ensemble, and the risks that they show
 * (SDD 3.2.4.4.6, 5.3.1, 5.4.3). Each case's `forecast` block says what is done to it. */
#ifndef MASREF_FORECAST_H
#define MASREF_FORECAST_H

#include <stdint.h>

#include "masref/case.h"
#include "masref/draws.h"
#include "masref/progress.h"
#include "masref/projection.h"
#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Numbers that a forecast may start from. Start with `mas_states states = {0};`. */
typedef struct {
    size_t count;
    double *numbers;   /* [state][cell] */
    bool has_recruits; /* else the first age is still to come from the curves */
    mas_pool pool;
} mas_states;

/* Reads the `final_numbers` of a result table, or else its `numbers` at the start of the forecast.
 * `item` tells the states apart. Free the pool whatever the status. */
mas_status mas_states_read(const char *path, const mas_case *model, mas_states *states,
                           mas_messages *messages);

typedef struct {
    const mas_case *model;
    const char *name;
    double weight;            /* in an ensemble; any scale */
    const mas_states *states; /* NULL to start from the case */
    const mas_draws *draws;   /* or values of the `estimation`'s parameters, to run the case on */
    const mas_estimation *estimation;
} mas_forecast_model;

/* How many replicates a model asks for; 0 for a deterministic forecast. */
size_t mas_own_replicates(const mas_forecast_model *given);

/* Sets the weights from the `model_weight` rows of what `masref ensemble` wrote. */
mas_status mas_forecast_read_weights(const char *path, mas_forecast_model *models, size_t count,
                                     mas_messages *messages);

typedef enum {
    MAS_FORECAST_SPAWNING_BIOMASS,
    MAS_FORECAST_DEPLETION,
    MAS_FORECAST_BIOMASS,
    MAS_FORECAST_RECRUITS,
    MAS_FORECAST_CATCH_BIOMASS,
    MAS_FORECAST_F,
    MAS_FORECAST_HARVEST_RATE,
    MAS_FORECAST_MEASURES
} mas_forecast_measure;

/* Like "spawning_biomass". Its summaries are the quantity "forecast_spawning_biomass". */
extern const char *const mas_forecast_measure_names[MAS_FORECAST_MEASURES];

double mas_measure_of(const mas_year_totals *totals, mas_forecast_measure measure);

/* One year of one replicate. */
typedef struct {
    mas_year_totals *totals; /* [scope] */
    double *fleet_catch;     /* [fleet], biomass */
    double *deviates;        /* [place], standard normal */
    double implementation_deviate, implementation;
    size_t resampled;
    double shortfall; /* of a total catch */
    bool fell_short;  /* of that, or of a fleet's */
} mas_year_outcome;

/* Replaces the deviates or the past year that were drawn for a year of a replicate. Several threads
 * may call it at once. */
typedef void mas_luck_setter(const void *context, size_t replicate, size_t year,
                             mas_year_outcome *outcome);

typedef struct {
    size_t years, replicates; /* 0 leaves each to the first case */
    uint64_t seed;
    double f,
        total_catch; /* either replaces the block's fishing after its interim years; else NaN */
    bool summarised[MAS_FORECAST_MEASURES];
    const double *percentiles; /* only these make it keep each replicate's values */
    size_t percentile_count;
    bool each;          /* also write every replicate's values and deviates */
    bool risk_curves;   /* the probabilities at each of a range of constant catches */
    double probability; /* find the catches that have this risk; NaN not to */
    double rebuilding;  /* find the F that reaches the target with this probability; NaN not to */
    bool msy;           /* find the F with the largest mean yield in the long run */
    mas_progress progress;
    mas_luck_setter *set_luck; /* replaces the random draws; may be NULL */
    const void *luck;          /* its context */
} mas_forecast_options;

typedef struct {
    mas_forecast_options options; /* with the years and replicates settled */
    size_t member_count;          /* of models with a weight above 0 */
    const mas_case *model;        /* the first of them, which gives the labels */
    size_t interim_years;
    size_t scope_count, fleet_count; /* 1 and 0 where the models' places or fleets differ */
    bool random;                     /* else there is one replicate, without any error */
    bool has_risk;
    struct mas_forecast_member *members;
    mas_pool pool;
} mas_forecast;

/* The models and all that they point to must outlive it. Close it whatever the status. */
mas_status mas_forecast_open(mas_forecast *forecast, const mas_forecast_model *models, size_t count,
                             const mas_forecast_options *options, mas_messages *messages);
void mas_forecast_close(mas_forecast *forecast);

/* Adds the summaries and all else that the options ask for. No result depends on the threads. */
mas_status mas_forecast_results(const mas_forecast *forecast, mas_table *table,
                                mas_messages *messages);

/* A sample is one replicate of one model, and counts through each model's in turn. */
typedef void mas_sample_visitor(void *context, size_t sample, const mas_year_outcome *years);

/* Shows the samples behind those summaries to `visit` in order, one at a time. */
mas_status mas_forecast_visit(const mas_forecast *forecast, mas_sample_visitor *visit,
                              void *context, mas_messages *messages);

/* The F of the point that the first model's `f_reference` names; NaN if it has none. */
double mas_forecast_reference_f(const mas_forecast *forecast);

/* Adds the rows of `risk_threshold`. */
void mas_write_thresholds(const mas_forecast *forecast, mas_table *table);

/* Adds the table of a run over the history and the first model's first replicate. */
mas_status mas_forecast_run_table(const mas_forecast *forecast, mas_table *table,
                                  mas_messages *messages);

/* A scope is the whole system (0), one population, or one area, in that order. */
mas_key mas_forecast_key(const mas_forecast *forecast, size_t scope);

/* The label of a year that counts from the forecast's first, and may be before it. */
const char *mas_forecast_year(const mas_forecast *forecast, long year, char label[MAS_LABEL_SIZE]);

#ifdef __cplusplus
}
#endif

#endif
