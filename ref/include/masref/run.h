/* A model run: both equilibria, the initial state and every time step (SDD App. 3). */
#ifndef MASREF_RUN_H
#define MASREF_RUN_H

#include "masref/case.h"
#include "masref/status.h"
#include "masref/table.h"

typedef struct mas_run mas_run;

/* Allocates all that a run needs. The case must outlive it. */
mas_status mas_run_create(const mas_case *model, mas_run **run, mas_messages *messages);
void mas_run_free(mas_run *run);

/* Runs the model on the parameters' present values. It allocates nothing and looks up no name. */
mas_status mas_run_all(mas_run *run, mas_messages *messages);

/* Adds the results of a finished run to a table. */
mas_status mas_run_table(const mas_run *run, mas_table *table, mas_messages *messages);

/* All of the above in one call. */
mas_status mas_case_results(const mas_case *model, mas_table *table, mas_messages *messages);

/* The worst gap in a finished run's ledger, relative to the flows, over populations, areas, sexes
 * and steps (SDD App. 7). */
typedef struct {
    double numbers, biomass;
} mas_imbalance;

mas_imbalance mas_run_imbalance(const mas_run *run);

#endif
