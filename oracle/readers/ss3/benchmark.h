/* The equilibria of the reference points and of the profile, as functions of SS3's Fmult. */
#ifndef MASORACLE_SS3_BENCHMARK_H
#define MASORACLE_SS3_BENCHMARK_H

#include "readers/ss3/per_recruit.h"

typedef struct {
    mas_ss3_conditions conditions;
    double *pattern;      /* [season][fleet]: a share of Fmult, or a fixed F of bycatch */
    double pattern_error; /* relative */
    bool fixed_bycatch;
    mas_figure s0, r0;   /* of the curve */
    mas_figure unfished; /* spawning output per recruit */
    mas_ss3_table profile;
    double largest; /* Fmult of the profile; NaN if there is none */
    const char *doubt;
    const char *unfished_doubt; /* the part of it that is not about F */
    bool refuted;               /* the reference points do not follow from what was presumed */
} mas_ss3_benchmark;

/* The profile's rows for the reference points. */
enum {
    MAS_SS3_LAST_F_LOOP = 3,
    MAS_SS3_SPR_LOOP,
    MAS_SS3_BIOMASS_LOOP,
    MAS_SS3_MSY_LOOP
};

/* benchmark.c */

/* False when out of memory. */
bool mas_ss3_benchmark_open(mas_ss3_benchmark *benchmark, mas_ss3_work *work);

/* The same with one of the profile's faults. */
bool mas_ss3_faulty_benchmark(mas_ss3_benchmark *faulty, const mas_ss3_benchmark *right,
                              mas_ss3_fault fault);

mas_ss3_per_recruit mas_ss3_at_multiple(mas_ss3_benchmark *benchmark, mas_figure multiple,
                                        bool bycatch);

/* Those that replace themselves at a spawning output per recruit. They are 0 or fewer if the stock
 * collapses, and NaN for a curve that is not known. */
mas_figure mas_ss3_equilibrium_recruits(const mas_ss3_benchmark *benchmark, mas_figure spawners);

/* The last row of that loop, which has any bycatch; or NULL. */
const mas_ss3_line *mas_ss3_profile_row(const mas_ss3_benchmark *benchmark, int loop);

/* The name of the profile's column for a fleet's dead or kept catch. */
const char *mas_ss3_fleet_column(mas_ss3_work *work, const mas_ss3_line *header, size_t fleet,
                                 bool kept);

/* profile.c */
void mas_ss3_add_profile(mas_ss3_benchmark *benchmark);

#endif
