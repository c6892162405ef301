/* What the files of a projection share. */
#ifndef MASREF_MANAGEMENT_PROJECTION_H
#define MASREF_MANAGEMENT_PROJECTION_H

#include "masref/projection.h"

struct mas_projection_work {
    double *first_numbers; /* [cell], as history left them */
    double *variance;      /* [year of the projection + 1][place], of the recruitment deviation */
    double *shares;        /* [season][fleet][place], of the F on the grid */
    double *f_shares;      /* [fleet][season], of a fleet's own F */
    double *catch_shares;  /* [fleet][season] */
    double *pattern;       /* [season][fleet][place], the F that is being scaled to a catch */
    mas_newton newton;
};

static inline mas_step *mas_prepared_step(const mas_projection *projection, size_t season)
{
    return mas_run_step(projection->run, projection->year, season);
}

/* Finds the shares from the history. */
mas_status mas_projection_find_shares(mas_projection *projection, mas_messages *messages);

#endif
