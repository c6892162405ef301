/* The closed loop: one strategy on one operating model, in one replicate. */
#ifndef MASREF_MANAGEMENT_LOOP_H
#define MASREF_MANAGEMENT_LOOP_H

#include "advice/monitoring.h"
#include "masref/projection.h"
#include "masref/strategy_evaluation.h"
#include "model/refpoints/basis.h"

/* What a rule is told of one managed unit, for the last year of data. */
typedef struct {
    double spawners, unfished; /* female biomass */
    double exploitable;        /* summed over areas, each the mean over the fleets there */
} mas_stock_state;

/* One thread's operating model. Start with `mas_loop loop = {0};`. */
typedef struct {
    const mas_study *study;
    const mas_operating_model *operating;
    const mas_evaluation_options *options;
    mas_projection *projection;
    mas_monitor monitor; /* without an objective if there are no observations */
    gsl_rng *generator;
    uint64_t data_seed;
    double *deviates;           /* [year][place, then fleet], standard normal */
    double *last_catch;         /* [fleet], biomass in the last year of history */
    mas_year_totals *totals;    /* [scope] */
    mas_stock_state *states;    /* [unit] */
    mas_stock_state *per_index; /* [unit], an index's calibration; NaN until it is made */
    double *advice;             /* [unit] */
    mas_pool pool;
} mas_loop;

/* A strategy's units: the whole system, or each area. */
static inline size_t mas_unit_count(const mas_strategy *strategy, const mas_case *model)
{
    return strategy->manage == MAS_MANAGE_AREA ? model->area_count : 1;
}

static inline size_t mas_unit_scope(const mas_strategy *strategy, const mas_case *model,
                                    size_t unit)
{
    return strategy->manage == MAS_MANAGE_AREA ? 1 + model->population_count + unit : 0;
}

/* A loop's raw results are [year][scope][series], from the last year of history on. */
typedef enum {
    MAS_RAW_CATCH,
    MAS_RAW_DEPLETION, /* NaN where there are no spawners even unfished */
    MAS_RAW_ERROR,     /* of the estimate behind this year's advice; NaN if there is no new one */
    MAS_RAW_FAILED,    /* in scope 0: 1 if an assessment failed, 0 if not, NaN if none was due */
    MAS_RAW_SERIES
} mas_raw_series;

static inline size_t mas_raw_index(const mas_case *model, size_t year, size_t scope)
{
    return (year * mas_scope_count(model) + scope) * MAS_RAW_SERIES;
}

/* Where a loop's results start in a replicate, in which loops run [operating model][strategy]. One
 * past the last operating model gives the replicate's width. */
size_t mas_raw_start(const mas_study *study, size_t operating, size_t strategy);

mas_status mas_loop_open(mas_loop *loop, const mas_study *study, size_t operating,
                         const mas_evaluation_options *options, mas_messages *messages);
void mas_loop_close(mas_loop *loop);

/* Draws what all strategies share in a replicate: the deviates, and the data of history. */
mas_status mas_loop_draw(mas_loop *loop, size_t replicate, mas_messages *messages);

/* Manages every year. `failure` gets the first failed assessment's year and reason, or "". */
mas_status mas_loop_run(mas_loop *loop, const mas_strategy *strategy, double *raw,
                        char failure[MAS_MESSAGE_SIZE], mas_messages *messages);

/* assessment.c. Sets `states` from the data up to a year of the run. Any status but MAS_OK and
 * MAS_NO_MEMORY is an assessment that failed. */
mas_status mas_assess(mas_loop *loop, const mas_strategy *strategy, size_t year,
                      mas_messages *messages);

/* Refuses an assessment that does not suit the data, and so would fail every time. */
mas_status mas_check_assessment(const mas_loop *loop, const mas_strategy *strategy,
                                mas_messages *messages);

/* stock_state.c. A unit's state in a year of any case: an area of its own, or without one all. */
mas_stock_state mas_state_in_run(const mas_run *run, mas_area_choice area, size_t year);

/* The same from a result table: first the rows that it needs, and then, from `*row` on, the sum. */
void mas_state_add_rows(const mas_case *model, mas_area_choice area, size_t year, mas_table *table);
mas_stock_state mas_state_in_rows(const mas_case *model, mas_area_choice area, const mas_row **row);

/* A fleet's catch in the year of `at`: in its season, or over the whole year. */
double mas_fleet_catch(const mas_run *run, mas_catch_unit unit, mas_cell at, bool whole_year);

#endif
