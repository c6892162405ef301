/* Simulating data from the fitted case, and seeing whether fits give it back (SDD 5.1.6.10). */
#include <gsl/gsl_randist.h>
#include <math.h>

#include "case/estimation.h"
#include "fitting/model_checks/refit.h"
#include "masref/statistics.h"

/* The sigma of a free deviation of recruitment or survival; NaN for any other parameter. */
static double sigma_of(mas_case *model, const mas_free_parameter *parameter)
{
    const mas_parameter *holder = mas_holder_of(model, parameter);
    for (size_t i = 0; i < model->population_count; i++) {
        const mas_recruitment *recruitment = &model->populations[i].recruitment;
        if (holder == &recruitment->deviations) {
            return mas_value(&recruitment->sigma, &parameter->at);
        }
        if (holder == &model->populations[i].survival.deviations) {
            mas_cell at = parameter->at;
            at.age += at.age == 0; /* one that the ages share starts at the second */
            return mas_value(&model->populations[i].survival.sigma, &at);
        }
    }
    return NAN;
}

static void draw_deviations(const mas_estimation *estimation, gsl_rng *generator,
                            mas_attempt *attempt)
{
    for (size_t i = 0; i < estimation->count; i++) {
        const mas_free_parameter *parameter = &estimation->parameters[i];
        double sigma = sigma_of(attempt->model, parameter);
        if (!isnan(sigma)) {
            double drawn = gsl_ran_gaussian(generator, sigma);
            mas_set_natural_value(estimation, attempt->start, i,
                                  fmin(fmax(drawn, parameter->low), parameter->high));
        }
    }
}

/* Runs the truth, which is the attempt's start, and replaces the attempt's observations. */
static mas_status simulate(const mas_model_checks *checks, gsl_rng *generator, mas_attempt *attempt,
                           mas_messages *messages)
{
    const mas_estimation *estimation = checks->estimation;
    if (checks->options.new_deviations) {
        draw_deviations(estimation, generator, attempt);
    }
    mas_problem *truth = NULL;
    mas_status status =
        mas_problem_create(estimation, attempt->model, &attempt->observations, &truth, messages);
    status = status == MAS_OK ? mas_problem_run(truth, attempt->start, messages) : status;
    if (status == MAS_OK) {
        for (size_t i = 0; i < estimation->count; i++) {
            attempt->refit->truth[i] = mas_natural_value(estimation, attempt->start, i);
        }
        mas_derive_trends(truth, checks, &attempt->refit->truth[estimation->count]);
        status = mas_simulate_observations(truth->objective, generator, messages);
    }
    mas_problem_free(truth);
    return status;
}

/* A parameter's interval is on its estimation scale, and a trend's on the log scale. A parameter
 * that ends at a bound has none, and so misses. */
static void judge_intervals(const mas_model_checks *checks, const mas_attempt *attempt,
                            const double *true_x, const double *trend_se)
{
    const mas_fit_result *fit = &attempt->fit;
    const mas_refit *refit = attempt->refit;
    for (size_t i = 0; i < fit->count; i++) {
        double se = sqrt(fit->covariance[i * fit->count + i]);
        refit->covered[i] =
            fit->status[i] == MAS_ESTIMATED && fabs(fit->x[i] - true_x[i]) <= mas_normal_975 * se;
    }
    for (size_t i = fit->count; i < checks->estimate_count; i++) {
        double estimate = refit->estimates[i];
        if (checks->standard_errors[i] > 0.0) {
            refit->covered[i] = fabs(log(estimate / refit->truth[i])) <=
                                mas_normal_975 * trend_se[i - fit->count] / estimate;
        }
    }
}

static mas_status fit_replicate(const mas_model_checks *checks, size_t task, mas_attempt *attempt,
                                mas_messages *messages)
{
    size_t count = checks->estimation->count;
    size_t derived = checks->estimate_count - count;
    double *true_x = mas_pool_doubles(&attempt->pool, count);
    double *trend_se = mas_pool_doubles(&attempt->pool, derived);
    /* Jitter has the even streams. */
    gsl_rng *generator = mas_random_stream(checks->options.seed, 2 * task + 1);
    mas_status status = generator == NULL || attempt->pool.failed
                            ? mas_out_of_memory(messages)
                            : simulate(checks, generator, attempt, messages);
    gsl_rng_free(generator);
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        true_x[i] = attempt->start[i];
    }
    status = status == MAS_OK ? mas_attempt_fit(checks, attempt, messages) : status;
    if (status != MAS_OK || !attempt->refit->converged) {
        return status;
    }
    status = mas_delta_method(attempt->problem, &attempt->fit, mas_derive_trends, checks, derived,
                              trend_se, messages);
    judge_intervals(checks, attempt, true_x, trend_se);
    return status;
}

/* `errors` and `relative` have room for every replicate. */
static mas_recovery recovery_of(const mas_refits *replicates, size_t position, double *errors,
                                double *relative)
{
    size_t count = 0;
    double covered = 0.0;
    bool has_relative = true;
    for (size_t i = 0; i < replicates->count; i++) {
        const mas_refit *refit = &replicates->refits[i];
        if (refit->converged) {
            errors[count] = refit->estimates[position] - refit->truth[position];
            relative[count] = errors[count] / refit->truth[position];
            has_relative = has_relative && refit->truth[position] > 0.0 && isfinite(errors[count]);
            covered += refit->covered[position];
            count++;
        }
    }
    mas_description error = mas_describe(errors, count);
    mas_description relative_error = mas_describe(relative, has_relative ? count : 0);
    return (mas_recovery){.bias = error.mean,
                          .bias_se = error.se,
                          .median_relative_error = mas_percentile(&relative_error, 0.5),
                          .coverage = count > 0 ? covered / (double)count : NAN};
}

mas_status mas_plan_self_test(mas_model_checks *checks, mas_messages *messages)
{
    mas_model_check_options *options = &checks->options;
    options->replicates = options->replicates > 0 ? options->replicates : 100;
    checks->of[MAS_SELF_TEST].count = options->replicates;
    bool can_draw = false;
    for (size_t i = 0; i < checks->estimation->count; i++) {
        can_draw |= sigma_of(checks->problem->model, &checks->estimation->parameters[i]) > 0.0;
    }
    return can_draw || !options->new_deviations
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT,
                          "expected free recruitment deviations with a sigma, or those of "
                          "survival, to draw new ones");
}

mas_status mas_make_self_test(mas_model_checks *checks, mas_messages *messages)
{
    const mas_refits *replicates = &checks->of[MAS_SELF_TEST];
    for (size_t i = 0; i < replicates->count; i++) {
        mas_refit *refit = &replicates->refits[i];
        mas_refit_label(checks, refit, "replicate %zu", i + 1);
        refit->truth = mas_pool_unknowns(&checks->pool, checks->estimate_count);
        refit->covered = mas_pool_unknowns(&checks->pool, checks->estimate_count);
    }
    double *errors = mas_pool_doubles(&checks->pool, replicates->count);
    double *relative = mas_pool_doubles(&checks->pool, replicates->count);
    checks->recovery = mas_pool_take(&checks->pool, checks->estimate_count, sizeof(mas_recovery));
    mas_status status =
        mas_make_refits(checks, MAS_SELF_TEST, 0, replicates->count, fit_replicate, messages);
    for (size_t i = 0; i < checks->estimate_count && status == MAS_OK; i++) {
        checks->recovery[i] = recovery_of(replicates, i, errors, relative);
    }
    return status;
}
