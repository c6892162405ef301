/* The field table: observations, priors, penalties and what is estimated. */
#include "case/fields.h"

enum {
    SINGLE_VALUES = MODEL(MAS_LIKELIHOOD_MULTINOMIAL) - MODEL(MAS_LIKELIHOOD_LOGNORMAL),
    WITH_SD = MODEL(MAS_LIKELIHOOD_NORMAL) | MODEL(MAS_LIKELIHOOD_STUDENT_T) |
              MODEL(MAS_LIKELIHOOD_CAUCHY) | MODEL(MAS_LIKELIHOOD_LOGNORMAL),
    DIRICHLET = MODEL(MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL),
    LOGISTIC_NORMAL = MODEL(MAS_LIKELIHOOD_LOGISTIC_NORMAL),
    WITH_N = MODEL(MAS_LIKELIHOOD_MULTINOMIAL) | MODEL(MAS_LIKELIHOOD_ROBUST_NORMAL) | DIRICHLET,
    COMPOSITIONS = WITH_N | LOGISTIC_NORMAL
};

#define WEIGHT_AND_SWITCH(owner)                                                                   \
    {FIELD(owner, weight, NUMBER), .range = &mas_not_negative, .fallback = "1",                    \
     .meaning = "Multiplies this part of the objective"},                                          \
    {                                                                                              \
        FIELD(owner, active, FLAG), .fallback = "true",                                            \
                                    .meaning = "If false, this part is left out"                   \
    }

#define CONSTANT(owner, member) FIELD(owner, member, PARAMETER), .unlinkable = true

static const mas_field constant_fields[] = {
    {FIELD(mas_constants, log_sigma, FLAG), .fallback = "true",
     .meaning = "Keep log sigma; for the normal, lognormal, logistic-normal and deviations"},
    {FIELD(mas_constants, two_pi, FLAG), .fallback = "false",
     .meaning = "Keep half of log(2 pi); for the same"},
    {FIELD(mas_constants, log_observed, FLAG), .fallback = "false",
     .meaning = "Keep the log of the observation; for the lognormal and logistic-normal"},
    {FIELD(mas_constants, coefficient, FLAG), .fallback = "false",
     .meaning = "Keep the multinomial coefficient; for the multinomial and Dirichlet-multinomial"},
    {0}};
static const mas_block constant_block = {
    .fields = constant_fields, .size = sizeof(mas_constants), .marks_given = true};

#define CONSTANTS(owner)                                                                           \
    FIELD(owner, constants, BLOCK),                                                                \
        .block = &constant_block,                                                                  \
        .meaning = "The constants that this part keeps; absent, `full_densities` decides"

static const char *const likelihoods[] = {"",
                                          "lognormal",
                                          "normal",
                                          "student_t",
                                          "cauchy",
                                          "gamma",
                                          "multinomial",
                                          "robust_normal",
                                          "dirichlet_multinomial",
                                          "logistic_normal",
                                          NULL};

static const mas_field component_fields[] = {
    {FIELD(mas_component, name, NAME),
     .meaning = "Its label in paths and results; absent, its position from 1 in paths, and its "
                "quantity and choices in results"},
    {FIELD(mas_component, quantity, TEXT), .required = true,
     .meaning = "It takes the rows of this quantity"},
    {FIELD(mas_component, population, TEXT), .meaning = "Only those of this population"},
    {FIELD(mas_component, area, TEXT), .meaning = "Only those of this area"},
    {FIELD(mas_component, fleet, TEXT), .meaning = "Only those of this fleet or survey"},
    {FIELD(mas_component, likelihood, MODEL), .choices = likelihoods, .required = true,
     .meaning = "The last four are for compositions"},
    WEIGHT_AND_SWITCH(mas_component),
    {FIELD(mas_component, bias_correction, FLAG), .models = MODEL(MAS_LIKELIHOOD_LOGNORMAL),
     .fallback = "true",
     .meaning = "The prediction is the mean (SDD eq. 69), not the median (eq. 70)"},
    {FIELD(mas_component, cv, NUMBER), .models = SINGLE_VALUES, .range = &mas_positive,
     .meaning = "For rows that have neither `cv` nor `sd`"},
    {FIELD(mas_component, sd, NUMBER), .models = WITH_SD, .range = &mas_positive,
     .meaning = "The same; for the lognormal, of the log"},
    {CONSTANT(mas_component, catchability), .models = SINGLE_VALUES, .range = &mas_positive,
     .fallback = "1",
     .meaning = "Multiplies the prediction; with `exploitable_biomass` it makes a fishery index"},
    {CONSTANT(mas_component, df), .models = MODEL(MAS_LIKELIHOOD_STUDENT_T), .range = &mas_positive,
     .required = true, .meaning = "Degrees of freedom"},
    {FIELD(mas_component, n, NUMBER), .models = WITH_N, .range = &mas_positive,
     .meaning = "The sample size, for rows that have none"},
    {FIELD(mas_component, floor, NUMBER), .models = MODEL(MAS_LIKELIHOOD_MULTINOMIAL),
     .range = &mas_zero_to_one, .fallback = "0",
     .meaning = "An expected proportion counts as at least this"},
    {CONSTANT(mas_component, beta), .models = DIRICHLET, .range = &mas_positive,
     .meaning = "The concentration (SDD App. 6)"},
    {CONSTANT(mas_component, theta), .models = DIRICHLET, .range = &mas_positive,
     .meaning = "Or the concentration over n"},
    {CONSTANT(mas_component, sigma), .models = LOGISTIC_NORMAL, .range = &mas_positive,
     .required = true, .meaning = "The standard deviation of the log of each share"},
    {CONSTANT(mas_component, length_cv), .models = COMPOSITIONS, .range = &mas_positive,
     .meaning = "The CV of length at age, for a size composition"},
    {CONSTANTS(mas_component)},
    {0}};
static const mas_block component_block = {.fields = component_fields,
                                          .size = sizeof(mas_component)};

static const mas_field deviation_fields[] = {
    WEIGHT_AND_SWITCH(mas_deviation_term),
    {FIELD(mas_deviation_term, as_printed, FLAG), .fallback = "false",
     .meaning = "Use SDD eq. 65 or 66, which correct for bias a second time"},
    {CONSTANTS(mas_deviation_term)},
    {0}};
static const mas_block deviation_block = {.fields = deviation_fields,
                                          .size = sizeof(mas_deviation_term)};

static const mas_field survival_term_fields[] = {
    WEIGHT_AND_SWITCH(mas_deviation_term), {CONSTANTS(mas_deviation_term)}, {0}};
static const mas_block survival_term_block = {.fields = survival_term_fields,
                                              .size = sizeof(mas_deviation_term)};

/* A flag that a density has no use for must keep its default. `list` and `name` make the path. */
static mas_status check_constants(const char *list, const char *name, mas_constants chosen,
                                  mas_likelihood likelihood, mas_messages *messages)
{
    mas_constants used = mas_constants_of(likelihood);
    const char *idle = !chosen.given                               ? NULL
                       : !chosen.log_sigma && !used.log_sigma      ? "log_sigma"
                       : chosen.two_pi && !used.two_pi             ? "two_pi"
                       : chosen.log_observed && !used.log_observed ? "log_observed"
                       : chosen.coefficient && !used.coefficient   ? "coefficient"
                                                                   : NULL;
    const char *choices = used.log_observed  ? "only log_sigma, two_pi and log_observed"
                          : used.two_pi      ? "only log_sigma and two_pi"
                          : used.coefficient ? "only coefficient"
                                             : "none";
    return idle == NULL ? MAS_OK
                        : mas_fail(messages, MAS_BAD_INPUT,
                                   "%s.%s.constants.%s: is not a constant of the %s density, "
                                   "which has %s to choose; leave it out",
                                   list, name, idle, likelihoods[likelihood], choices);
}

static mas_status settle_constants(mas_case *model, mas_messages *messages)
{
    const mas_observation_settings *settings = &model->observations;
    const struct {
        const char *name;
        const mas_deviation_term *term;
    } terms[] = {{"recruitment_deviations", &settings->recruitment_deviations},
                 {"initial_deviations", &settings->initial_deviations},
                 {"survival_deviations", &settings->survival_deviations}};
    mas_status status = MAS_OK;
    for (size_t i = 0; i < settings->component_count && status == MAS_OK; i++) {
        const mas_component *component = &settings->components[i];
        status = check_constants("observations.components", component->name, component->constants,
                                 component->likelihood, messages);
    }
    for (size_t i = 0; i < sizeof terms / sizeof *terms && status == MAS_OK; i++) {
        status = check_constants("observations", terms[i].name, terms[i].term->constants,
                                 MAS_LIKELIHOOD_NORMAL, messages);
    }
    return status;
}

#define SETTING(member, kind) FIELD(mas_observation_settings, member, kind)

static const mas_field observation_fields[] = {
    {SETTING(file, TEXT), .meaning = "A CSV file, from the case's folder"},
    {SETTING(components, LIST), .block = &component_block,
     .count_offset = offsetof(mas_observation_settings, component_count),
     .meaning = "The likelihoods"},
    {SETTING(length_bins, NUMBERS),
     .count_offset = offsetof(mas_observation_settings, length_bin_count),
     .range = &mas_not_negative,
     .meaning = "Their lower edges, rising; the end bins take the tails"},
    {SETTING(recruitment_deviations, BLOCK), .block = &deviation_block,
     .meaning = "The term for each population's given deviations"},
    {SETTING(initial_deviations, BLOCK), .block = &deviation_block, .meaning = "Likewise"},
    {SETTING(survival_deviations, BLOCK), .block = &survival_term_block, .meaning = "Likewise"},
    {SETTING(full_densities, FLAG), .fallback = "false", .settle = settle_constants,
     .meaning = "Keep the constants that the SDD drops, in the parts that have no `constants`"},
    {0}};
const mas_block mas_observations_block = {
    .fields = observation_fields, .size = sizeof(mas_observation_settings), .marks_given = true};

#define ON_PARAMETERS                                                                              \
    {FIELD(mas_prior, name, NAME),                                                                 \
     .meaning = "Its label in paths and results; absent, its position from 1"},                    \
    {                                                                                              \
        FIELD(mas_prior, parameter, NAMES), .count_offset = offsetof(mas_prior, parameter_count),  \
                                            .required = true,                                      \
                                            .meaning = "A path, or a list of them"                 \
    }

#define OF_PRIOR(member, prior)                                                                    \
    CONSTANT(mas_prior, member), .models = MODEL(MAS_PRIOR_##prior), .required = true

static const mas_field prior_fields[] = {
    ON_PARAMETERS,
    {FIELD(mas_prior, model, MODEL),
     CHOICES("", "normal", "lognormal", "beta", "gamma", "uniform", "multivariate_normal"),
     .required = true, .meaning = "The distribution of each value, or of all together"},
    WEIGHT_AND_SWITCH(mas_prior),
    {OF_PRIOR(mean, NORMAL), .meaning = "The mean"},
    {OF_PRIOR(sd, NORMAL), .range = &mas_positive, .meaning = "The standard deviation"},
    {OF_PRIOR(mean_log, LOGNORMAL), .meaning = "The mean of the log"},
    {OF_PRIOR(sd_log, LOGNORMAL), .range = &mas_positive, .meaning = "Its standard deviation"},
    {OF_PRIOR(alpha, BETA), .range = &mas_positive, .meaning = "The first shape"},
    {OF_PRIOR(beta, BETA), .range = &mas_positive, .meaning = "The second shape"},
    {OF_PRIOR(shape, GAMMA), .range = &mas_positive, .meaning = "The shape"},
    {OF_PRIOR(rate, GAMMA), .range = &mas_positive, .meaning = "1 over the scale"},
    {OF_PRIOR(lower, UNIFORM), .meaning = "The least value"},
    {OF_PRIOR(upper, UNIFORM), .meaning = "The greatest value"},
    {FIELD(mas_prior, means, NUMBERS), .count_offset = offsetof(mas_prior, mean_count),
     .models = MODEL(MAS_PRIOR_MULTIVARIATE_NORMAL), .required = true,
     .meaning = "One for each value"},
    {FIELD(mas_prior, covariance, NUMBERS), .count_offset = offsetof(mas_prior, covariance_count),
     .models = MODEL(MAS_PRIOR_MULTIVARIATE_NORMAL), .required = true,
     .meaning = "The matrix as one list, row by row"},
    {0}};
const mas_block mas_prior_block = {.fields = prior_fields, .size = sizeof(mas_prior)};

static const mas_field penalty_fields[] = {
    ON_PARAMETERS,
    {FIELD(mas_prior, model, MODEL),
     CHOICES("", "", "", "", "", "", "", "squares", "sum", "differences"), .required = true,
     .meaning = "The sum of the squared values, the square of their sum, or the sum of the squared "
                "steps between them"},
    WEIGHT_AND_SWITCH(mas_prior),
    {0}};
const mas_block mas_penalty_block = {.fields = penalty_fields, .size = sizeof(mas_prior)};

#define CELLS_IN(member) FIELD(mas_estimated, member, BLOCK), .block = &mas_span_block
#define CELLS_OF(member, count)                                                                    \
    FIELD(mas_estimated, member, NAMES), .count_offset = offsetof(mas_estimated, count)

static const mas_field estimate_fields[] = {
    {FIELD(mas_estimated, parameter, TEXT), .required = true, .meaning = "A path"},
    {FIELD(mas_estimated, scale, CHOICE), CHOICES("linear", "log", "logit"),
     .fallback = "\"linear\"",
     .meaning = "The scale on which it is estimated; shares that sum to 1 have their own"},
    {FIELD(mas_estimated, phase, INTEGER), .range = &mas_positive, .fallback = "1",
     .meaning = "The phase in which it becomes free"},
    {FIELD(mas_estimated, lower, NUMBER),
     .meaning = "Its least value; absent, the field's own limit"},
    {FIELD(mas_estimated, upper, NUMBER), .meaning = "Its greatest value, likewise"},
    {CELLS_IN(years), .meaning = "Only the parameter's values for these years"},
    {CELLS_IN(ages), .meaning = "Only those of these ages"},
    {CELLS_IN(seasons), .meaning = "Only those of these seasons, counted from 1"},
    {CELLS_OF(populations, population_count), .meaning = "Only those of these populations"},
    {CELLS_OF(areas, area_count),
     .meaning = "Only those of these areas; of a matrix, the rows from them"},
    {CELLS_OF(sexes, sex_count), .meaning = "Only those of these sexes"},
    {FIELD(mas_estimated, shared, FLAG), .fallback = "false",
     .meaning = "The chosen values are estimated as one"},
    {0}};
const mas_block mas_estimate_block = {.fields = estimate_fields, .size = sizeof(mas_estimated)};
