/* The .rdat file of ASAP 3 (docs/programs/asap.md). */
#ifndef MASORACLE_ASAP_H
#define MASORACLE_ASAP_H

#include "readers/rdat/statements.h"

/* What is fitted: a fleet's catch, its discards, or an index. */
typedef struct {
    const char *name;
    size_t gear;
    const char *total, *shares; /* the quantities that are predicted */
    size_t first_age, end_age;  /* of those that it counts */
    double lambda;

    size_t count;
    const size_t *years;
    mas_strip observed, predicted, residuals, cv; /* by observation */

    const mas_rdat_value *observed_shares, *predicted_shares; /* by year and age; may be NULL */
    mas_strip sizes, effective_sizes;                         /* by year */
    mas_strip multiplier;
    const mas_rdat_value *weights; /* by year and age; an index may have none */
} asap_series;

typedef struct {
    asap_series landed, discarded;
    const mas_rdat_value *selectivity, *released, *landed_f, *discarded_f; /* by year and age */
    bool releases, directed;
} asap_fleet;

typedef struct {
    asap_series series;
    double month;             /* -1 for the mean of the year */
    const asap_fleet *lender; /* of its selectivity, or NULL */
} asap_index;

typedef struct {
    mas_statements said;
    int first_year;
    size_t years, ages, fleet_count, index_count;
    asap_fleet fleets[MAS_RDAT_MOST_GEARS];
    asap_index indices[MAS_RDAT_MOST_GEARS];
    /* By year and age. */
    const mas_rdat_value *numbers, *z, *f, *m, *maturity, *fecundity;
    const mas_rdat_value *spawning_weights, *january_weights, *catch_weights;
    /* By year. */
    const mas_rdat_value *spawners, *recruits, *expected_recruits, *deviations, *reported_f;
    const mas_rdat_value *full_f, *release_mortality, *index_selectivity, *q;
    const mas_rdat_value *alpha, *beta, *spawning_time, *objective;
    size_t first_f_age, end_f_age;
    int f_weighting; /* 1 for none, 2 by numbers, 3 by biomass */
    bool counts_eggs, has_constants, q_walks;
} asap_file;

extern const mas_program mas_asap_dialect;

void mas_asap_make_case(asap_file *asap);
void mas_asap_state_dynamics(asap_file *asap);
void mas_asap_state_fit(asap_file *asap);
void mas_asap_state_points(asap_file *asap);
void mas_asap_summarise(asap_file *asap);

/* Each fleet's catch, then each one's discards, then the indices. NULL after the last. */
static inline const asap_series *mas_asap_series(const asap_file *asap, size_t position)
{
    size_t fleets = asap->fleet_count;
    if (position < 2 * fleets) {
        return position < fleets ? &asap->fleets[position].landed
                                 : &asap->fleets[position - fleets].discarded;
    }
    return position - 2 * fleets < asap->index_count ? &asap->indices[position - 2 * fleets].series
                                                     : NULL;
}

#endif
