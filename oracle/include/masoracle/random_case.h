/* Valid random cases, for property tests and for trying other programs. */
#ifndef MASORACLE_RANDOM_CASE_H
#define MASORACLE_RANDOM_CASE_H

#include <stdint.h>

#include "masoracle/declaration.h"
#include "masref/case.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a case may use. With none it is annual and two-sexed, from age 0 or 1, with von Bertalanffy
 * growth, logistic ogives, Beverton-Holt recruitment, movement and given F. */
typedef enum {
    MAS_FEATURE_POOLED_SEXES,
    MAS_FEATURE_SEASONS,
    MAS_FEATURE_SEASONAL_SPAWNING,
    MAS_FEATURE_LATE_RECRUITS,
    MAS_FEATURE_PLUS_GROUP,
    MAS_FEATURE_SCHNUTE,
    MAS_FEATURE_EMPIRICAL_WEIGHT,
    MAS_FEATURE_DENSITY_DEPENDENCE,
    MAS_FEATURE_FECUNDITY,
    MAS_FEATURE_LONGEVITY,
    MAS_FEATURE_OTHER_OGIVES,
    MAS_FEATURE_OTHER_CURVES,
    MAS_FEATURE_DEVIATIONS,
    MAS_FEATURE_NATAL_HOMING,
    MAS_FEATURE_HABITAT,
    MAS_FEATURE_GIVEN_CATCH,
    MAS_FEATURE_PULSE,
    MAS_FEATURE_INITIAL_CATCH,
    MAS_FEATURE_INITIAL_STATE,
    MAS_FEATURE_TIME_VARYING,
    MAS_FEATURE_ENVIRONMENT,
    MAS_FEATURE_ITERATE,
    MAS_FEATURE_CONVENTIONS,
    MAS_FEATURE_LOGISTIC_FORMS,      /* a95, rate */
    MAS_FEATURE_START_WEIGHTS,       /* weighed_at_start, spawning_at_start, age_zero */
    MAS_FEATURE_AREA_SHARES,         /* one curve for all areas */
    MAS_FEATURE_BIAS_RAMP,           /* also deviation_years, and sigma by year */
    MAS_FEATURE_INITIAL_RECRUITS,    /* first_recruits, keeps_r0 */
    MAS_FEATURE_SPAWNING_FRACTIONS,  /* female_share, f_before_spawning, m_before_spawning */
    MAS_FEATURE_MOVEMENT_TIMING,     /* also movement_rates */
    MAS_FEATURE_DISCARDS,            /* retention, discard_mortality */
    MAS_FEATURE_SURVIVAL_DEVIATIONS, /* the last for which a set has room */
    MAS_FEATURES
} mas_feature;

#define MAS_FEATURE(name) (1U << MAS_FEATURE_##name)

/* "All" is a fixed set, the features up to CONVENTIONS, so that a program that passed its cases
 * never meets a field that it has not heard of. "Every" feature has the rest too. */
#define MAS_ALL_FEATURES (MAS_FEATURE(LOGISTIC_FORMS) - 1)
#define MAS_EVERY_FEATURE (UINT32_MAX >> (32 - MAS_FEATURES))

/* By feature, in lower case. */
extern const char *const mas_feature_names[MAS_FEATURES];

/* The same seed and features always give the same case. Each feature in the set `features` turns
 * up in some cases. There are up to 3 populations, 4 areas, 9 ages, 8 years and 3 seasons. */
mas_status mas_random_case(uint64_t seed, unsigned features, mas_case **model,
                           mas_messages *messages);

/* One that fits a declaration, which has its way over `features`. MAS_BAD_INPUT if the declaration
 * asks for what is never drawn, like ten areas. */
mas_status mas_random_declared_case(uint64_t seed, unsigned features,
                                    const mas_declaration *declaration, mas_case **model,
                                    mas_messages *messages);

/* The features that the R programs' input has a place for. Its cases always have the last three. */
#define MAS_TEXT_FEATURES                                                                          \
    (MAS_FEATURE(POOLED_SEXES) | MAS_FEATURE(LATE_RECRUITS) | MAS_FEATURE(PLUS_GROUP) |            \
     MAS_FEATURE(ITERATE) | MAS_FEATURE(CONVENTIONS))

/* A case that the R programs' input holds (masref/r_input.h): the 2018 format for an even seed and
 * the 2021 format for an odd one. Other features than MAS_TEXT_FEATURES are ignored. */
mas_status mas_random_text_case(uint64_t seed, unsigned features, mas_case **model,
                                mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
