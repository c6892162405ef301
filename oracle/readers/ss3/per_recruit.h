/* SS3's equilibrium of one recruit, from which come SPR by year, the profile and the points. */
#ifndef MASORACLE_SS3_PER_RECRUIT_H
#define MASORACLE_SS3_PER_RECRUIT_H

#include "readers/ss3/more.h"

/* Whose inputs an equilibrium takes: positions of years or periods. */
typedef struct {
    size_t year;    /* mortality and selectivity */
    size_t biology; /* fecundity and weights */
    size_t shares;  /* of the recruits */
} mas_ss3_sources;

/* Its arrays hold NaN where the file gives nothing. */
typedef struct {
    mas_ss3_work *work;
    double *f;           /* [season][fleet] */
    double f_error;      /* relative */
    double most_harvest; /* beyond it, Pope's method bends a harvest rate in a way not printed */

    double *m, *weight, *fecundity;           /* [morph][season][area][age] */
    double *dead, *dead_weight, *kept_weight; /* [morph][season][fleet][age], for an F of 1 */
    double *recruits;                         /* [morph][area] */
    mas_figure *movement;                     /* [population][season][from][to][age] */
    struct mas_ss3_cohort *cohort;            /* room for the work */
} mas_ss3_conditions;

typedef struct {
    mas_figure spawners, spawners_by_age; /* the second is weighted by age */
    mas_figure biomass, summary_biomass, summary_numbers;
    mas_figure dead, dead_numbers, kept;
    mas_figure annual_f;
    mas_figure *fleet_dead, *fleet_kept; /* they last until the conditions are next used */
} mas_ss3_per_recruit;

/* False when out of memory. */
bool mas_ss3_conditions_open(mas_ss3_conditions *conditions, mas_ss3_work *work);
void mas_ss3_take_conditions(mas_ss3_conditions *conditions, mas_ss3_sources sources);
mas_ss3_per_recruit mas_ss3_equilibrium(const mas_ss3_conditions *conditions);

/* Words for what the file does not show of any of its equilibria; or NULL. */
const char *mas_ss3_equilibrium_doubt(const mas_ss3 *ss3);

/* At the start of a season: as printed, or else the biomass over the numbers. NaN if neither is. */
double mas_ss3_start_weight(const mas_ss3 *ss3, mas_cell at);

/* Whether a table at age differs among the years before the forecast. */
bool mas_ss3_varies(const mas_ss3 *ss3, mas_ss3_age_table table);

const char *mas_ss3_equilibrium_needs(const mas_ss3 *ss3);

#endif
