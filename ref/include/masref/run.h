/* A model run: both equilibria, the initial state and every time step (SDD App. 3). */
#ifndef MASREF_RUN_H
#define MASREF_RUN_H

#include "masref/equilibrium.h"
#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const mas_case *model;
    mas_equilibrium *unfished, *initial;
    mas_equilibrium *exact_unfished, *exact_initial; /* the same two, unless `iterate` is used */
    mas_step *steps; /* [year][season], and one more: the start of the year after the last */
    struct mas_run_work *work;
    mas_pool pool;
} mas_run;

static inline mas_step *mas_run_step(const mas_run *run, size_t year, size_t season)
{
    return &run->steps[year * run->model->season_count + season];
}

/* Allocates all that a run needs. The case must outlive it. */
mas_status mas_run_create(const mas_case *model, mas_run **run, mas_messages *messages);
void mas_run_free(mas_run *run);

/* Runs the model on the parameters' present values. It looks up no name, and allocates nothing,
 * though GSL's matrix exponential does for `movement_rates`. */
mas_status mas_run_all(mas_run *run, mas_messages *messages);

/* The same for a finished run, if only the years' F and deviations have changed since:
 * it keeps the equilibria. */
mas_status mas_run_again(mas_run *run, mas_messages *messages);

/* mas_run_all in parts: start, then prepare and take each year in turn, then finish. Between
 * preparing and taking a year, a caller may change the controls of its steps. */
mas_status mas_run_start(mas_run *run, mas_messages *messages);
mas_status mas_run_prepare_year(mas_run *run, size_t year, mas_messages *messages);
mas_status mas_run_take_year(mas_run *run, size_t year, mas_messages *messages);
mas_status mas_run_finish(mas_run *run, mas_messages *messages);

/* Adds the results of a finished run to a table. */
mas_status mas_run_table(const mas_run *run, mas_table *table, mas_messages *messages);

/* Creates a run, runs it and adds its results to a table. */
mas_status mas_case_results(const mas_case *model, mas_table *table, mas_messages *messages);

/* The worst gap in a finished run's ledger, relative to the flows, over populations, areas, sexes
 * and steps (SDD App. 7). */
typedef struct {
    double numbers, biomass;
} mas_imbalance;

mas_imbalance mas_run_imbalance(const mas_run *run);

#ifdef __cplusplus
}
#endif

#endif
