/* An objective, made ready so that evaluating it is only arithmetic. */
#ifndef MASREF_LIKELIHOOD_OBJECTIVE_H
#define MASREF_LIKELIHOOD_OBJECTIVE_H

#include "masref/densities.h"
#include "masref/objective.h"
#include "masref/results.h"

/* Where a run keeps the values that add up to a prediction. */
typedef struct {
    size_t count;
    const double **values;
    const double **lengths; /* of those fish, for a size composition; else NULL */
    mas_result *computed;   /* for a quantity that is not kept: then `cells` replaces `values` */
    mas_cell *cells;
} mas_sum;

/* One row of the observations. */
typedef struct {
    mas_row *row;
    mas_observation_error error; /* the row's own, or else its component's */
    double log_sd;               /* what its `cv` makes, if it has one */
    mas_cell at;
    unsigned axes; /* that it names */
    size_t bin;    /* its age, sex or length bin, in a composition */
    mas_sum sum;
} mas_datum;

/* One term of a likelihood: a single value, or the bins of one composition. */
typedef struct {
    mas_datum *data;
    size_t count;
    double *observed, *expected; /* by datum */
    mas_sum divisor;             /* of a share or a mean weight; its count is 0 if none */
    bool whole;                  /* no bin is missing */
    size_t all_bins;
    double n;
} mas_sample;

/* What the table of quantities says about a prediction. */
typedef struct {
    const char *summed;  /* the run's quantity that is added up */
    const char *divisor; /* or NULL */
    mas_axis bins;       /* what a composition is over, MAS_ITEM for length; else MAS_AXES */
    unsigned axes;       /* that a row may name */
    unsigned bin_axes;   /* `bins` as a set, with sex beside age if it is over both; else 0 */
} mas_observable;

/* One part of the objective. */
typedef struct {
    const char *name;
    double weight, value;

    const mas_component *component;
    mas_observable observable;
    mas_sample *samples;
    size_t sample_count;

    size_t population; /* whose deviations these are */
    const mas_parameter *deviations, *sigma;
    const mas_deviation_term *term;

    const mas_prior *prior;
    const double **values; /* that a prior is on */
    size_t value_count;
    double *factor, *scratch; /* of a multivariate normal */
} mas_part;

struct mas_objective {
    const mas_case *model;
    const mas_run *run;
    mas_observations *observations;
    mas_part *parts;
    size_t part_count, parameter_count;
    double value;
    double *scratch; /* room for two compositions */
    mas_pool pool;
};

static inline bool mas_is_composition(const mas_component *component)
{
    return component->likelihood >= MAS_LIKELIHOOD_MULTINOMIAL;
}

/* The logistic-normal has a sigma instead. */
static inline bool mas_has_sample_size(const mas_component *component)
{
    return mas_is_composition(component) && component->likelihood != MAS_LIKELIHOOD_LOGISTIC_NORMAL;
}

static inline bool mas_is_over_sex_and_age(const mas_observable *observable)
{
    return observable->bin_axes == (MAS_BY_SEX | MAS_BY_AGE);
}

/* observables.c */
bool mas_find_observable(const char *quantity, mas_observable *observable);
size_t mas_bin_count(const mas_case *model, const mas_observable *observable);
size_t mas_most_bins(const mas_case *model);
bool mas_is_of_discards(const char *quantity);
mas_sum mas_plan_sum(const mas_run *run, const char *quantity, mas_cell at, unsigned named,
                     bool with_lengths, mas_pool *pool);
void mas_predict(const mas_objective *objective, const mas_component *component,
                 mas_sample *sample);

/* matching.c */
mas_status mas_match_component(mas_objective *objective, mas_part *part, bool to_simulate,
                               bool *taken, mas_messages *messages);
mas_status mas_refuse_row(const mas_objective *objective, const mas_row *row,
                          mas_messages *messages);

/* likelihoods.c */
double mas_spread(const mas_component *component, const mas_datum *datum, double expected);
double mas_concentration(const mas_component *component, double n);
double mas_sample_nll_with(const mas_objective *objective, const mas_component *component,
                           const mas_sample *sample, mas_constants kept);
double mas_sample_nll(const mas_objective *objective, const mas_component *component,
                      const mas_sample *sample, bool full);

/* objective_table.c */
double mas_share_sd(const mas_component *component, const mas_sample *sample, size_t i);
double mas_residual(const mas_component *component, const mas_sample *sample, size_t i);
double mas_data_weight(const mas_case *model, const mas_part *part, bool francis, mas_pool *pool);

/* simulate.c: draws a component's samples of one year, or with NULL of every year. */
mas_status mas_simulate_part(mas_objective *objective, const mas_part *part, const size_t *year,
                             gsl_rng *generator, mas_messages *messages);

/* priors.c */
mas_status mas_plan_prior(mas_case *model, mas_part *part, const char *list, mas_pool *pool,
                          mas_messages *messages);
double mas_prior_nll(const mas_part *part);

/* deviations.c */
void mas_warn_of_unequal_sigmas(const mas_case *model, const mas_part *part,
                                mas_messages *messages);
bool mas_deviation_has_term(const mas_case *model, const mas_part *part, size_t i, double *sigma);
double mas_deviations_nll(const mas_case *model, const mas_part *part);

#endif
