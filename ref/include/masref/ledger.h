/* Where the fish of one group went in one step (SDD App. 7). */
#ifndef MASREF_LEDGER_H
#define MASREF_LEDGER_H

#include "masref/step.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double stock; /* at the start, recruits included */
    double recruits, natural_deaths, caught, immigrants, emigrants, growth;
    double dead_discards, survival_gain;
} mas_flows;

typedef struct {
    mas_flows numbers, biomass;
} mas_ledger;

/* For the population, area and sex of `at`. No flow is found as the remainder of the others. */
mas_ledger mas_step_ledger(const mas_step *step, const mas_step *next, mas_cell at);

#ifdef __cplusplus
}
#endif

#endif
