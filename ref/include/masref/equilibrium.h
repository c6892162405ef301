/* A year that repeats itself (SDD App. 1 and 2). */
#ifndef MASREF_EQUILIBRIUM_H
#define MASREF_EQUILIBRIUM_H

#include "masref/step.h"

typedef struct {
    const mas_case *model;
    mas_step *steps;         /* [season]; the caller sets their `f` */
    double *unfished_output; /* [season][place], S0 of the stock-recruit curves */
    double *production;      /* [season][place], recruits produced */
    size_t iterations;       /* of `iterate` */
    bool is_initial;         /* whether it is the one that a run starts from */
    struct mas_equilibrium_work *work;
} mas_equilibrium;

/* NULL if the pool failed. */
mas_equilibrium *mas_equilibrium_allocate(const mas_case *model, mas_pool *pool);

/* Takes a year's biology and selectivity, and sets F to 0. If there is a `like`, its unfished
 * output is taken too, and whatever else it has right already. */
mas_status mas_equilibrium_set_year(mas_equilibrium *equilibrium, size_t year,
                                    const mas_equilibrium *like, mas_messages *messages);

/* The exact equilibrium while F is 0, which defines `unfished_output`. */
mas_status mas_equilibrium_solve_unfished(mas_equilibrium *equilibrium, mas_messages *messages);

/* The exact equilibrium at the steps' F: numbers, recruits and spawning biomass.
 * mas_equilibrium_observe then adds the catch. */
mas_status mas_equilibrium_solve(mas_equilibrium *equilibrium, mas_messages *messages);

void mas_equilibrium_observe(mas_equilibrium *equilibrium);

/* Whether a population has no recruits. */
bool mas_equilibrium_collapsed(const mas_equilibrium *equilibrium, size_t population);

/* The two halves of solving, for work per recruit. First all that depends on F alone: survival
 * and the plus group. */
mas_status mas_equilibrium_prepare(mas_equilibrium *equilibrium, mas_messages *messages);

/* Then a population's numbers and spawners, were it to produce `production` every year. */
void mas_equilibrium_follow(mas_equilibrium *equilibrium, size_t population);

/* The published iteration, from the production of the exact unfished equilibrium. Unfished, it
 * holds that production and defines `unfished_output`; else it uses the stock-recruit curves. */
mas_status mas_equilibrium_iterate(mas_equilibrium *equilibrium, const double *unfished_production,
                                   bool unfished, mas_messages *messages);

#endif
