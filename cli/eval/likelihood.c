/* Densities and composition weights, for `masref eval`. */
#include <math.h>
#include <string.h>

#include "eval/functions.h"
#include "masref/densities.h"

static mas_status output_both(const eval_call *call, double nll, double constant)
{
    if (!isfinite(nll)) {
        return mas_fail(call->messages, MAS_BAD_INPUT,
                        "the observation is impossible at these arguments");
    }
    eval_output(call, "nll", nll);
    eval_output(call, "nll_full", nll + constant);
    return MAS_OK;
}

static mas_status one_of(const eval_call *call, size_t first, const char *names)
{
    if (isnan(call->number[first]) == isnan(call->number[first + 1])) {
        return mas_fail(call->messages, MAS_BAD_INPUT, "expected one of %s", names);
    }
    return MAS_OK;
}

static mas_composition composition_of(const eval_call *call)
{
    return (mas_composition){call->number[0], call->length[1], call->list[1], call->list[2]};
}

static mas_status output_composition(const eval_call *call, double nll, double constant)
{
    mas_composition sample = composition_of(call);
    for (size_t bin = 0; bin < sample.bins && !isfinite(nll); bin++) {
        if (sample.observed[bin] > 0.0 && sample.expected[bin] == 0.0) {
            return mas_fail(call->messages, MAS_BAD_INPUT,
                            "bin %zu is impossible: %g is observed where 0 is expected", bin + 1,
                            sample.observed[bin]);
        }
    }
    return output_both(call, nll, constant);
}

/* `n` has a size for each sample, and the proportions a row for each. */
static mas_status output_weight(const eval_call *call,
                                double (*weight)(const mas_composition *, size_t))
{
    size_t count = call->length[0];
    size_t bins = call->length[1] / count;
    mas_composition *samples = mas_pool_take(call->pool, count, sizeof *samples);
    if (samples == NULL) {
        return mas_out_of_memory(call->messages);
    }
    if (bins * count != call->length[1]) {
        return mas_fail(call->messages, MAS_BAD_INPUT,
                        "observed: expected %zu rows of equal length", count);
    }
    for (size_t i = 0; i < count; i++) {
        samples[i] = (mas_composition){call->list[0][i], bins, &call->list[1][i * bins],
                                       &call->list[2][i * bins]};
    }
    eval_output(call, "multiplier", weight(samples, count));
    return MAS_OK;
}

static mas_status lognormal(const eval_call *call)
{
    const double *x = call->number;
    if (one_of(call, 2, "cv and sd") != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    double sigma = isnan(x[3]) ? mas_log_sd(x[2]) : x[3];
    bool corrected = x[4] != 0.0;
    eval_output(call, "residual", mas_lognormal_residual(x[0], x[1], sigma, corrected));
    return output_both(call, mas_lognormal_nll(x[0], x[1], sigma, corrected),
                       mas_lognormal_constant(x[0]));
}

static mas_status normal(const eval_call *call)
{
    const double *x = call->number;
    if (one_of(call, 2, "cv and sd") != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    return output_both(call, mas_normal_nll(x[0], x[1], isnan(x[3]) ? x[2] * x[1] : x[3]),
                       mas_normal_constant());
}

static mas_status deviations(const eval_call *call)
{
    const double *x = call->number;
    double total = 0.0;
    for (size_t i = 0; i < call->length[0]; i++) {
        total += mas_deviation_nll(call->list[0][i], x[1], x[2] == 1.0);
    }
    return output_both(call, total, (double)call->length[0] * mas_normal_constant());
}

static mas_status autocorrelated_deviations(const eval_call *call)
{
    const double *x = call->number;
    return output_both(call, mas_autocorrelated_nll(call->list[0], call->length[0], x[1], x[2]),
                       (double)call->length[0] * mas_normal_constant());
}

static mas_status multinomial(const eval_call *call)
{
    const double *x = call->number;
    mas_composition sample = composition_of(call);
    return output_composition(call, mas_multinomial_nll(&sample, isnan(x[3]) ? 0.0 : x[3]),
                              mas_multinomial_constant(&sample));
}

static mas_status robust_normal(const eval_call *call)
{
    mas_composition sample = composition_of(call);
    eval_output(call, "nll", mas_robust_normal_nll(&sample));
    return MAS_OK;
}

static mas_status dirichlet_multinomial(const eval_call *call)
{
    const double *x = call->number;
    mas_composition sample = composition_of(call);
    if (one_of(call, 3, "beta and theta") != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    double beta = isnan(x[3]) ? x[4] * sample.n : x[3];
    eval_output(call, "effective_n", mas_dirichlet_multinomial_effective_n(sample.n, beta));
    return output_composition(call, mas_dirichlet_multinomial_nll(&sample, beta),
                              mas_multinomial_constant(&sample));
}

/* Its first argument is sigma, where the others have n. */
static mas_status logistic_normal(const eval_call *call)
{
    const double sigma = call->number[0];
    mas_composition sample = composition_of(call);
    double nll = mas_logistic_normal_nll(&sample, sigma, mas_usual_constants(false));
    return output_composition(
        call, nll, mas_logistic_normal_nll(&sample, sigma, mas_usual_constants(true)) - nll);
}

static mas_status multivariate_normal(const eval_call *call)
{
    size_t count = call->length[0];
    double *difference = mas_pool_doubles(call->pool, count + call->length[2]);
    if (difference == NULL) {
        return mas_out_of_memory(call->messages);
    }
    double *factor = memcpy(difference + count, call->list[2], call->length[2] * sizeof *factor);
    if (call->length[2] != count * count || !mas_factorise_covariance(factor, count)) {
        return mas_fail(call->messages, MAS_BAD_INPUT,
                        "covariance: expected a symmetric, positive definite matrix of side %zu",
                        count);
    }
    for (size_t i = 0; i < count; i++) {
        difference[i] = call->list[0][i] - call->list[1][i];
    }
    eval_output(call, "nll", mas_multivariate_normal_nll(difference, factor, count));
    return MAS_OK;
}

static mas_status mcallister_ianelli(const eval_call *call)
{
    return output_weight(call, mas_mcallister_ianelli_weight);
}

static mas_status francis(const eval_call *call)
{
    return output_weight(call, mas_francis_weight);
}

const eval_function eval_likelihood_functions[] = {
    {"log_sd", "sigma", "SDD 63", {{.name = "cv", .range = &eval_not_negative}}, .of1 = mas_log_sd},
    {"lognormal",
     "nll nll_full residual",
     "SDD 63, 64, 69, 70",
     {{.name = "observed", .range = &eval_positive},
      {.name = "expected", .range = &eval_positive},
      {.name = "cv", .range = &eval_positive, .optional = true},
      {.name = "sd", .range = &eval_positive, .optional = true},
      {.name = "bias_correction", .range = &eval_switch, .optional = true}},
     .call = lognormal},
    {"normal",
     "nll nll_full",
     "SDD 67, 68",
     {{.name = "observed"},
      {.name = "expected"},
      {.name = "cv", .range = &eval_positive, .optional = true},
      {.name = "sd", .range = &eval_positive, .optional = true}},
     .call = normal},
    {"student_t",
     "nll",
     "a full density",
     {{.name = "observed"},
      {.name = "expected"},
      {.name = "scale", .range = &eval_positive},
      {.name = "df", .range = &eval_positive}},
     .of4 = mas_student_t_nll},
    {"cauchy",
     "nll",
     "a full density",
     {{.name = "observed"}, {.name = "expected"}, {.name = "scale", .range = &eval_positive}},
     .of3 = mas_cauchy_nll},
    {"gamma_error",
     "nll",
     "a full density",
     {{.name = "observed", .range = &eval_positive},
      {.name = "expected", .range = &eval_positive},
      {.name = "cv", .range = &eval_positive}},
     .of3 = mas_gamma_error_nll},
    {"deviations",
     "nll nll_full",
     "SDD 65, 66",
     {{.name = "deviations", .list = true},
      {.name = "sigma", .range = &eval_positive},
      {.name = "as_printed", .range = &eval_switch, .optional = true}},
     .call = deviations},
    {"autocorrelated_deviations",
     "nll nll_full",
     "SDD 47",
     {{.name = "series", .list = true},
      {.name = "sigma", .range = &eval_positive},
      {.name = "autocorrelation", .range = &eval_correlation}},
     .call = autocorrelated_deviations},
    {"multinomial",
     "nll nll_full",
     "SDD 71",
     {{.name = "n", .range = &eval_positive},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_proportion, .list = true},
      {.name = "floor", .range = &eval_proportion, .optional = true}},
     .call = multinomial},
    {"robust_normal",
     "nll",
     "SDD 72",
     {{.name = "n", .range = &eval_positive},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_proportion, .list = true}},
     .call = robust_normal},
    {"dirichlet_multinomial",
     "nll nll_full effective_n",
     "SDD App. 6",
     {{.name = "n", .range = &eval_positive},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_proportion, .list = true},
      {.name = "beta", .range = &eval_positive, .optional = true},
      {.name = "theta", .range = &eval_positive, .optional = true}},
     .call = dirichlet_multinomial},
    {"logistic_normal",
     "nll nll_full",
     "EXT 17",
     {{.name = "sigma", .range = &eval_positive},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_proportion, .list = true}},
     .call = logistic_normal},
    {"beta_prior",
     "nll",
     "SDD 3.2.4.4.3.9",
     {{.name = "value"},
      {.name = "alpha", .range = &eval_positive},
      {.name = "beta", .range = &eval_positive}},
     .of3 = mas_beta_nll},
    {"gamma_prior",
     "nll",
     "SDD 3.2.4.4.3.9",
     {{.name = "value"},
      {.name = "shape", .range = &eval_positive},
      {.name = "rate", .range = &eval_positive}},
     .of3 = mas_gamma_nll},
    {"uniform_prior",
     "nll",
     "SDD 3.2.4.4.3.9",
     {{.name = "value"}, {.name = "lower"}, {.name = "upper"}},
     .of3 = mas_uniform_nll},
    {"multivariate_normal",
     "nll",
     "SDD 3.2.4.4.3.9",
     {{.name = "value", .list = true},
      {.name = "mean", .list = true},
      {.name = "covariance", .list = true, .own_length = true}},
     .call = multivariate_normal},
    {"mcallister_ianelli",
     "multiplier",
     "SDD 3.2.4.4.3.10",
     {{.name = "n", .range = &eval_positive, .list = true, .own_length = true},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_proportion, .list = true}},
     .call = mcallister_ianelli},
    {"francis",
     "multiplier",
     "SDD 3.2.4.4.3.10",
     {{.name = "n", .range = &eval_positive, .list = true, .own_length = true},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_proportion, .list = true}},
     .call = francis},
    {0},
};
