/* The density that a component gives one sample. */
#include <math.h>

#include "objective/objective.h"

/* The log's standard deviation for the lognormal, the CV for the gamma, and else the scale. */
double mas_spread(const mas_component *component, const mas_datum *datum, double expected)
{
    if (!isnan(datum->error.sd)) {
        return datum->error.sd;
    }
    switch (component->likelihood) {
    case MAS_LIKELIHOOD_LOGNORMAL:
        return datum->log_sd;
    case MAS_LIKELIHOOD_GAMMA:
        return datum->error.cv;
    default:
        return datum->error.cv * expected;
    }
}

double mas_concentration(const mas_component *component, double n)
{
    return component->beta.given ? component->beta.values[0] : component->theta.values[0] * n;
}

static double value_nll(const mas_component *component, const mas_sample *sample,
                        mas_constants kept)
{
    double observed = sample->observed[0];
    double expected = sample->expected[0];
    /* An error in proportion to a prediction of 0 makes an observation of 0 certain. */
    bool proportional =
        isnan(sample->data->error.sd) || component->likelihood == MAS_LIKELIHOOD_LOGNORMAL;
    if (proportional && expected == 0.0) {
        return observed == 0.0 ? 0.0 : INFINITY;
    }
    double spread = mas_spread(component, sample->data, expected);
    switch (component->likelihood) {
    case MAS_LIKELIHOOD_LOGNORMAL:
        return mas_lognormal_nll_with(observed, expected, spread, component->bias_correction, kept);
    case MAS_LIKELIHOOD_NORMAL:
        return mas_normal_nll_with(observed, expected, spread, kept);
    case MAS_LIKELIHOOD_STUDENT_T:
        return mas_student_t_nll(observed, expected, spread, component->df.values[0]);
    case MAS_LIKELIHOOD_CAUCHY:
        return mas_cauchy_nll(observed, expected, spread);
    default:
        return mas_gamma_error_nll(observed, expected, spread);
    }
}

/* The Dirichlet-multinomial is no sum over bins. Given their total, the bins that are there follow
 * it too, with their share of n and of the concentration. */
static double dirichlet_nll(const mas_objective *objective, const mas_component *component,
                            const mas_sample *sample, mas_composition *used)
{
    double beta = mas_concentration(component, sample->n);
    if (sample->whole) {
        return mas_dirichlet_multinomial_nll(used, beta);
    }
    double *observed = objective->scratch;
    double *expected = objective->scratch + sample->count;
    double observed_total = 0.0;
    double expected_total = 0.0;
    for (size_t bin = 0; bin < sample->count; bin++) {
        observed_total += sample->observed[bin];
        expected_total += sample->expected[bin];
    }
    if (observed_total == 0.0 || expected_total == 0.0) {
        used->n = 0.0;
        return observed_total == 0.0 ? 0.0 : INFINITY;
    }
    for (size_t bin = 0; bin < sample->count; bin++) {
        observed[bin] = sample->observed[bin] / observed_total;
        expected[bin] = sample->expected[bin] / expected_total;
    }
    *used = (mas_composition){sample->n * observed_total, sample->count, observed, expected};
    return mas_dirichlet_multinomial_nll(used, beta * expected_total);
}

/* With the constants that are chosen (EXT 15). Not finite if the sample is impossible. The robust
 * normal has no constant to add. */
double mas_sample_nll_with(const mas_objective *objective, const mas_component *component,
                           const mas_sample *sample, mas_constants kept)
{
    if (!mas_is_composition(component)) {
        return value_nll(component, sample, kept);
    }
    mas_composition used = {sample->n, sample->count, sample->observed, sample->expected};
    if (component->likelihood == MAS_LIKELIHOOD_ROBUST_NORMAL) {
        return mas_partial_robust_normal_nll(&used, sample->all_bins);
    }
    if (component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        return mas_logistic_normal_nll(&used, component->sigma.values[0], kept);
    }
    double nll = component->likelihood == MAS_LIKELIHOOD_MULTINOMIAL
                     ? mas_multinomial_nll(&used, component->floor)
                     : dirichlet_nll(objective, component, sample, &used);
    return kept.coefficient ? nll + mas_multinomial_constant(&used) : nll;
}

/* With every constant, or with those that the SDD keeps. */
double mas_sample_nll(const mas_objective *objective, const mas_component *component,
                      const mas_sample *sample, bool full)
{
    return mas_sample_nll_with(objective, component, sample, mas_usual_constants(full));
}
