/* A year that repeats itself (SDD App. 1 and 2). */
#ifndef MASREF_EQUILIBRIUM_H
#define MASREF_EQUILIBRIUM_H

#include "masref/step.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const mas_case *model;
    mas_step *steps;         /* [season]; the caller sets their `f` */
    double *unfished_output; /* [season][place], S0 of the stock-recruit curves */
    double *production;      /* [season][place], recruits produced */
    size_t iterations;       /* of `iterate` */
    bool is_initial;         /* whether it is the one that a run starts from */
    /* For reference points; each is off when false or NULL. */
    const mas_reference_settings *settings; /* timing before spawning, and the plus group */
    bool keeps_plus_size;                   /* it does not follow F */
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
 * mas_equilibrium_catch then adds the catch. */
mas_status mas_equilibrium_solve(mas_equilibrium *equilibrium, mas_messages *messages);

void mas_equilibrium_catch(mas_equilibrium *equilibrium);

/* Whether a population has no recruits. */
bool mas_equilibrium_collapsed(const mas_equilibrium *equilibrium, size_t population);

/* The two halves of solving, for work per recruit. First all that depends on F alone: survival
 * and the plus group. */
mas_status mas_equilibrium_prepare(mas_equilibrium *equilibrium, mas_messages *messages);

/* Then a population's numbers and spawners, were it to produce `production` every year. */
void mas_equilibrium_follow(mas_equilibrium *equilibrium, size_t population);

/* In place of solving: gives production to just those sources that would not collapse. */
mas_status mas_equilibrium_find_persisting(mas_equilibrium *equilibrium, mas_messages *messages);

/* Sets the numbers that the present recruits would leave if they never moved. Their spawning and
 * catch are without movement too, until the equilibrium is next followed or iterated. */
void mas_equilibrium_stay(mas_equilibrium *equilibrium);

/* Makes the schedules the mean of `count` years', given that they are the mean of one fewer and
 * that `other` has the year to add. */
void mas_equilibrium_average(mas_equilibrium *equilibrium, const mas_equilibrium *other,
                             size_t count);

/* Gives an equilibrium that has a window's last year the mean biology of the whole window. `other`
 * is written over. */
mas_status mas_equilibrium_widen(mas_equilibrium *equilibrium, mas_equilibrium *other,
                                 size_t first_year, mas_pool *pool, mas_messages *messages);

/* The published iteration, from the production of the exact unfished equilibrium. Unfished, it
 * holds that production and defines `unfished_output`; else it uses the stock-recruit curves. */
mas_status mas_equilibrium_iterate(mas_equilibrium *equilibrium, const double *unfished_production,
                                   bool unfished, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
