/* Fit statistics, criteria, weights and averages, for `masref eval`. */
#include <math.h>
#include <string.h>

#include "eval/functions.h"
#include "masref/ensemble.h"
#include "masref/fit_statistics.h"

static const mas_range below_half = {0.0, 0.5, .below_high = true,
                                     .words = "a number from 0 to below 0.5"};

static double *room_for(const eval_call *call, size_t count)
{
    double *room = mas_pool_doubles(call->pool, count);
    if (room == NULL) {
        mas_out_of_memory(call->messages);
    }
    return room;
}

static mas_status output_test(const eval_call *call, mas_test test)
{
    eval_output(call, "statistic", test.statistic);
    eval_output(call, "p_value", test.p_value);
    return MAS_OK;
}

static mas_status output_criterion(const eval_call *call, mas_criterion criterion)
{
    eval_output(call, "criterion", criterion.value);
    eval_output(call, "effective_parameters", criterion.effective_parameters);
    return MAS_OK;
}

static mas_status check_weights(const eval_call *call)
{
    double total = 0.0;
    for (size_t i = 0; i < call->length[0]; i++) {
        total += call->list[0][i];
    }
    return fabs(total - 1.0) <= 1e-3 ? MAS_OK
                                     : mas_fail(call->messages, MAS_BAD_INPUT,
                                                "weight: expected a sum of 1, not %g", total);
}

static mas_status fit_statistics(const eval_call *call)
{
    double *residuals = room_for(call, call->length[0]);
    if (residuals == NULL) {
        return MAS_NO_MEMORY;
    }
    eval_output(call, "rmse", mas_rmse(call->list[0], call->list[1], call->length[0]));
    eval_output(call, "correlation",
                mas_correlation(call->list[0], call->list[1], call->length[0]));
    eval_output(call, "efficiency",
                mas_modelling_efficiency(call->list[0], call->list[1], call->length[0]));
    mas_standardised_residuals(call->list[0], call->list[1], call->length[0], residuals);
    eval_output_list(call, "standardised_residual", residuals, call->length[0]);
    return MAS_OK;
}

static mas_status durbin_watson(const eval_call *call)
{
    return output_test(call, mas_durbin_watson_test(call->list[0], call->length[0]));
}

static mas_status runs_test(const eval_call *call)
{
    return output_test(call, mas_runs_test(call->list[0], call->length[0]));
}

static mas_status chi_square(const eval_call *call)
{
    const double *x = call->number;
    mas_composition sample = {x[0], call->length[1], call->list[1], call->list[2]};
    return output_test(call, mas_chi_square_test(&sample));
}

static mas_status mohn_rho(const eval_call *call)
{
    eval_output(call, "rho",
                mas_mohn_rho(call->list[0], call->length[0], call->list[1], call->length[1]));
    return MAS_OK;
}

static mas_status dic(const eval_call *call)
{
    const double *x = call->number;
    return output_criterion(call, mas_dic(call->list[0], call->length[0], x[1]));
}

static mas_status waic(const eval_call *call)
{
    const double *x = call->number;
    size_t draws = eval_rows(call, 0, x[1]);
    return draws == 0 ? MAS_BAD_INPUT
                      : output_criterion(call, mas_waic(call->list[0], draws, (size_t)x[1]));
}

static mas_status model_weights(const eval_call *call)
{
    const double *x = call->number;
    double *weights = room_for(call, call->length[0]);
    if (weights == NULL) {
        return MAS_NO_MEMORY;
    }
    mas_information_weights(call->list[0], call->list[1], call->length[0], x[2], weights);
    eval_output_list(call, "weight", weights, call->length[0]);
    return MAS_OK;
}

static mas_status inverse_weights(const eval_call *call)
{
    double *weights = room_for(call, call->length[0]);
    if (weights == NULL) {
        return MAS_NO_MEMORY;
    }
    mas_inverse_weights(call->list[0], call->length[0], weights);
    eval_output_list(call, "weight", weights, call->length[0]);
    return MAS_OK;
}

static mas_status stacking_weights(const eval_call *call)
{
    const double *x = call->number;
    size_t rows = eval_rows(call, 0, x[1]);
    double *weights = room_for(call, call->length[0]);
    if (weights == NULL) {
        return MAS_NO_MEMORY;
    }
    mas_status status = rows == 0 ? MAS_BAD_INPUT
                                  : mas_stacking_weights(call->list[0], rows, (size_t)x[1], weights,
                                                         call->messages);
    eval_output_list(call, "weight", weights, status == MAS_OK ? (size_t)x[1] : 0);
    return status;
}

static mas_status covariance_weights(const eval_call *call)
{
    size_t models = eval_square(call, 0);
    double *weights = room_for(call, models);
    if (weights == NULL) {
        return MAS_NO_MEMORY;
    }
    mas_status status =
        models == 0 ? MAS_BAD_INPUT
                    : mas_covariance_weights(call->list[0], models, weights, call->messages);
    eval_output_list(call, "weight", weights, models);
    eval_output(call, "variance", mas_combined_variance(weights, call->list[0], models));
    return status;
}

static mas_status model_average(const eval_call *call)
{
    mas_average average =
        mas_model_average(call->list[0], call->list[1], call->list[2], call->length[0]);
    eval_output(call, "mean", average.mean);
    eval_output(call, "variance", average.variance);
    eval_output(call, "variance_revised", average.variance_revised);
    return check_weights(call);
}

static mas_status combined_variance(const eval_call *call)
{
    size_t models = call->length[0];
    if (call->length[1] != models * models) {
        return mas_fail(call->messages, MAS_BAD_INPUT, "covariance: expected %zu values, not %zu",
                        models * models, call->length[1]);
    }
    eval_output(call, "variance", mas_combined_variance(call->list[0], call->list[1], models));
    return check_weights(call);
}

static mas_status robust_average(const eval_call *call)
{
    const double *x = call->number;
    double *values = room_for(call, call->length[0]);
    if (values == NULL) {
        return MAS_NO_MEMORY;
    }
    memcpy(values, call->list[0], call->length[0] * sizeof *values);
    eval_output(call, "median", mas_median(values, call->length[0]));
    eval_output(call, "trimmed_mean", mas_trimmed_mean(values, call->length[0], x[1]));
    return MAS_OK;
}

const eval_function eval_statistics_functions[] = {
    {"fit_statistics",
     "rmse correlation efficiency standardised_residual",
     "SDD 89 to 92",
     {{.name = "observed", .list = true}, {.name = "predicted", .list = true}},
     .call = fit_statistics},
    {"durbin_watson",
     "statistic p_value",
     "SDD 5.1.6.5",
     {{.name = "residuals", .list = true}},
     .call = durbin_watson},
    {"runs_test",
     "statistic p_value",
     "SDD 5.1.6.6",
     {{.name = "residuals", .list = true}},
     .call = runs_test},
    {"chi_square",
     "statistic p_value",
     "SDD 5.1.6.7",
     {{.name = "n", .range = &eval_positive},
      {.name = "observed", .range = &eval_proportion, .list = true},
      {.name = "expected", .range = &eval_positive, .list = true}},
     .call = chi_square},
    {"mohn_rho",
     "rho",
     "SDD 5.1.6.9",
     {{.name = "base", .list = true}, {.name = "terminal", .list = true, .own_length = true}},
     .call = mohn_rho},
    {"aic",
     "criterion",
     "SDD 5.2.3.2",
     {{.name = "log_likelihood"}, {.name = "parameters", .range = &eval_not_negative}},
     .of2 = mas_aic},
    {"aicc",
     "criterion",
     "SDD 5.2.3.2",
     {{.name = "log_likelihood"},
      {.name = "parameters", .range = &eval_not_negative},
      {.name = "n", .range = &eval_positive}},
     .of3 = mas_aicc},
    {"bic",
     "criterion",
     "SDD 5.2.3.2",
     {{.name = "log_likelihood"},
      {.name = "parameters", .range = &eval_not_negative},
      {.name = "n", .range = &eval_positive}},
     .of3 = mas_bic},
    {"dic",
     "criterion effective_parameters",
     "SDD 97 to 99",
     {{.name = "deviance", .list = true}, {.name = "deviance_at_mean"}},
     .call = dic},
    {"waic",
     "criterion effective_parameters",
     "SDD 3.2.4.4.5",
     {{.name = "log_likelihood", .list = true}, {.name = "observations", .range = &eval_count}},
     .call = waic},
    {"model_weights",
     "weight",
     "SDD 100 to 103",
     {{.name = "criterion", .list = true},
      {.name = "prior", .range = &eval_not_negative, .list = true, .optional = true},
      {.name = "cutoff", .range = &eval_not_negative, .optional = true}},
     .call = model_weights},
    {"inverse_weights",
     "weight",
     "SDD 108, 112, 5.2.2.3",
     {{.name = "score", .range = &eval_positive, .list = true}},
     .call = inverse_weights},
    {"stacking_weights",
     "weight",
     "SDD 5.2.2.3",
     {{.name = "log_density", .list = true}, {.name = "models", .range = &eval_count}},
     .call = stacking_weights},
    {"bates_granger",
     "weight",
     "SDD 107",
     {{.name = "first_variance", .range = &eval_positive},
      {.name = "second_variance", .range = &eval_positive},
      {.name = "covariance"}},
     .of3 = mas_bates_granger_weight},
    {"covariance_weights",
     "weight variance",
     "SDD 109 to 111",
     {{.name = "covariance", .list = true}},
     .call = covariance_weights},
    {"model_average",
     "mean variance variance_revised",
     "SDD 104, 105",
     {{.name = "weight", .range = &eval_proportion, .list = true},
      {.name = "estimate", .list = true},
      {.name = "variance", .range = &eval_not_negative, .list = true}},
     .call = model_average},
    {"combined_variance",
     "variance",
     "SDD 106, 109",
     {{.name = "weight", .list = true}, {.name = "covariance", .list = true, .own_length = true}},
     .call = combined_variance},
    {"robust_average",
     "median trimmed_mean",
     "SDD 113, 114",
     {{.name = "estimate", .list = true}, {.name = "trim", .range = &below_half}},
     .call = robust_average},
    {0},
};
