/* The parts of a case that define its objective function. */
#ifndef MASREF_OBJECTIVE_SETTINGS_H
#define MASREF_OBJECTIVE_SETTINGS_H

#include "masref/parameter.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_LIKELIHOOD_NONE,
    MAS_LIKELIHOOD_LOGNORMAL,
    MAS_LIKELIHOOD_NORMAL,
    MAS_LIKELIHOOD_STUDENT_T,
    MAS_LIKELIHOOD_CAUCHY,
    MAS_LIKELIHOOD_GAMMA,
    MAS_LIKELIHOOD_MULTINOMIAL, /* this and the rest are for compositions */
    MAS_LIKELIHOOD_ROBUST_NORMAL,
    MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL,
    MAS_LIKELIHOOD_LOGISTIC_NORMAL
} mas_likelihood;

/* Which of a density's constants a term keeps. */
typedef struct {
    bool given; /* if not, the flags are ignored and `full_densities` decides */
    bool log_sigma, two_pi, log_observed, coefficient;
} mas_constants;

/* Every constant, or those that the SDD keeps. */
static inline mas_constants mas_usual_constants(bool full)
{
    const mas_constants constants = {false, true, full, full, full};
    return constants;
}

/* The flags that a likelihood has a use for. Deviations have the normal's. */
static inline mas_constants mas_constants_of(mas_likelihood likelihood)
{
    bool of_logs =
        likelihood == MAS_LIKELIHOOD_LOGNORMAL || likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL;
    bool normal = of_logs || likelihood == MAS_LIKELIHOOD_NORMAL;
    bool of_counts = likelihood == MAS_LIKELIHOOD_MULTINOMIAL ||
                     likelihood == MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL;
    const mas_constants constants = {false, normal, normal, of_logs, of_counts};
    return constants;
}

/* Some rows of the observations, and their likelihood. */
typedef struct {
    const char *name, *quantity, *population, *area, *fleet;
    mas_likelihood likelihood;
    bool active, bias_correction;
    double weight, cv, sd, n, floor;
    mas_parameter df, beta, theta, catchability, length_cv;
    mas_parameter sigma; /* of the logistic-normal */
    mas_constants constants;
} mas_component;

typedef struct {
    bool active, as_printed;
    double weight;
    mas_constants constants;
} mas_deviation_term;

typedef struct {
    bool given;
    const char *file;
    mas_component *components;
    size_t component_count;
    double *length_bins;
    size_t length_bin_count;
    mas_deviation_term recruitment_deviations, initial_deviations;
    bool full_densities;
    mas_deviation_term survival_deviations;
} mas_observation_settings;

/* The constants of a component or of a term for deviations, from its own `constants`. */
static inline mas_constants mas_constants_kept(const mas_observation_settings *settings,
                                               mas_constants own)
{
    return own.given ? own : mas_usual_constants(settings->full_densities);
}

typedef enum {
    MAS_PRIOR_NONE,
    MAS_PRIOR_NORMAL,
    MAS_PRIOR_LOGNORMAL,
    MAS_PRIOR_BETA,
    MAS_PRIOR_GAMMA,
    MAS_PRIOR_UNIFORM,
    MAS_PRIOR_MULTIVARIATE_NORMAL,
    MAS_PENALTY_SQUARES,
    MAS_PENALTY_SUM,
    MAS_PENALTY_DIFFERENCES
} mas_prior_model;

/* A prior or a penalty, on every value of some parameters. */
typedef struct {
    const char *name;
    const char **parameter; /* paths */
    size_t parameter_count;
    mas_prior_model model;
    bool active;
    double weight;
    mas_parameter mean, sd, mean_log, sd_log, alpha, beta, shape, rate, lower, upper;
    double *means, *covariance;
    size_t mean_count, covariance_count;
} mas_prior;

typedef enum {
    MAS_SCALE_LINEAR,
    MAS_SCALE_LOG,
    MAS_SCALE_LOGIT,
    MAS_SCALE_SIMPLEX /* never chosen: shares that sum to 1 always have it */
} mas_scale;

/* A parameter that is free when the case is fitted. */
typedef struct {
    const char *parameter;
    mas_scale scale;
    int phase;
    double lower, upper; /* NaN when absent */
    mas_span years, ages, seasons;
    const char **populations, **areas, **sexes;
    size_t population_count, area_count, sex_count;
    bool shared;
} mas_estimated;

#ifdef __cplusplus
}
#endif

#endif
