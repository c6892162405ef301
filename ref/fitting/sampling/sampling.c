/* Sampling from start to end: fit, draw, sum up, and judge whether the draws can be trusted. */
#include "fitting/sampling/sampling.h"

#include <math.h>

#include "masref/work.h"

/* Chains only start from the fit; the other methods rest on it. */
static mas_status find_minimum(mas_problem *problem, mas_sampling *sampling, mas_messages *messages)
{
    const mas_sampling_options *options = &sampling->options;
    mas_fit_options wanted = {.standard_errors = true, .progress = options->chains.progress};
    mas_status status = mas_fit(problem, &wanted, &sampling->fit, messages);
    status = status == MAS_OK ? mas_objective_table(problem->objective, &sampling->facts, messages)
                              : status;
    if (status != MAS_OK || options->method == MAS_BY_CHAINS) {
        return status;
    }
    for (size_t i = 0; i < sampling->fit.count && options->method == MAS_BY_NORMAL_DRAWS; i++) {
        mas_parameter_status state = sampling->fit.status[i];
        if (state == MAS_AT_LOWER_BOUND || state == MAS_AT_UPPER_BOUND) {
            mas_warn(messages, "%s is at a bound, and stays there in every draw",
                     problem->estimation->parameters[i].name);
        }
    }
    return sampling->fit.converged
               ? MAS_OK
               : mas_fail(messages, MAS_NOT_CONVERGED,
                          "%s: the fit has not converged, so there is nothing to draw around; "
                          "'masref fit' says why",
                          problem->model->source);
}

static const char *first_failure(const mas_sampling *sampling, size_t *replicate)
{
    *replicate = 0;
    while (mas_replicate_note(&sampling->refits, *replicate) == NULL) {
        ++*replicate;
    }
    return mas_replicate_note(&sampling->refits, (*replicate)++);
}

/* The refits that fail are seldom typical, so without more than 1 in 20 a 95% interval is lost. */
static mas_status judge_refits(const mas_sampling *sampling, mas_messages *messages)
{
    if (sampling->failed == 0) {
        return MAS_OK;
    }
    size_t replicate = 0;
    const char *reason = first_failure(sampling, &replicate);
    mas_warn(messages, "%zu of %zu refits failed and are left out; the first is replicate %zu: %s",
             sampling->failed, sampling->refits.count, replicate, reason);
    return 20 * sampling->failed <= sampling->refits.count
               ? MAS_OK
               : mas_fail(messages,
                          sampling->draws.count < 2 ? MAS_NOT_CONVERGED : MAS_FAILED_CHECK,
                          "%zu of %zu refits failed; expected at most 5%%", sampling->failed,
                          sampling->refits.count);
}

static mas_status judge_chains(const mas_sampling *sampling, mas_messages *messages)
{
    const mas_chain_options *options = &sampling->options.chains;
    size_t iterations = sampling->draws.count * options->thin;
    size_t divergent = 0;
    for (size_t i = 0; i < options->chains; i++) {
        divergent += sampling->records[i].divergent;
    }
    if (divergent > 0) {
        mas_warn(messages, "%zu of %zu iterations diverged, or went where the model has no value",
                 divergent, iterations);
    }
    const mas_marginal *worst = mas_worst_marginal(sampling);
    if (!worst->converged) {
        return mas_fail(messages, MAS_FAILED_CHECK,
                        "the chains have not converged: %s has a scale reduction of %.3f and an "
                        "effective size of %.0f; expected at most %g and at least %g",
                        worst->name, worst->largest_reduction, floor(worst->effective_size),
                        mas_largest_scale_reduction, mas_least_effective_size);
    }
    return 100 * divergent <= iterations
               ? MAS_OK
               : mas_fail(messages, MAS_FAILED_CHECK,
                          "the chains may miss part of the posterior: %zu of %zu iterations "
                          "diverged; expected at most 1%%",
                          divergent, iterations);
}

static mas_status judge_normal(const mas_sampling *sampling, mas_messages *messages)
{
    if (sampling->redrawn > 0) {
        mas_warn(messages, "%zu draws were outside the bounds or impossible, and were drawn again",
                 sampling->redrawn);
    }
    return MAS_OK;
}

/* Roughly: a NUTS iteration takes 8 gradients. */
static double runs_needed(const mas_sampling_options *options, double parameters)
{
    const mas_chain_options *chains = &options->chains;
    if (options->method != MAS_BY_CHAINS) {
        double shards = options->sharding != NULL ? (double)options->sharding->shard_count : 0.0;
        bool refits = options->method != MAS_BY_NORMAL_DRAWS &&
                      (options->sharding == NULL || options->sharding->merged == NULL);
        return (double)chains->draws *
               (refits ? mas_search_runs(parameters) / fmax(1.0, shards) : 2.0);
    }
    double each = chains->sampler == MAS_NUTS    ? 8.0 * (parameters + 1.0)
                  : chains->sampler == MAS_GIBBS ? parameters
                                                 : 1.0;
    return (double)chains->chains * (double)(chains->warmup + chains->draws) *
           (double)chains->thin * each;
}

static mas_status check_options(const mas_problem *problem, const mas_sampling_options *options,
                                mas_messages *messages)
{
    bool refits = options->method == MAS_BY_PARAMETRIC_BOOTSTRAP ||
                  options->method == MAS_BY_RESIDUAL_BOOTSTRAP;
    if (refits && problem->observations->source == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: observations.file: missing; a bootstrap needs observations",
                        problem->model->source);
    }
    if (options->chains.draws < MAS_FEWEST_DRAWS) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected at least %d draws", MAS_FEWEST_DRAWS);
    }
    double runs = runs_needed(options, (double)problem->estimation->count);
    return mas_check_work(problem->model, runs * mas_run_years(problem->model),
                          "use a smaller --count, --warmup or --thin, or more shards", messages);
}

static mas_status draw(mas_problem *problem, mas_sampling *sampling, mas_messages *messages)
{
    size_t most = mas_draws_wanted(&sampling->options);
    double *points = mas_pool_take(&sampling->pool, most, sampling->fit.count * sizeof *points);
    if (points == NULL || !mas_draws_reserve(&sampling->draws, most, sampling->fit.count)) {
        return mas_out_of_memory(messages);
    }
    mas_sampling_method method = sampling->options.method;
    mas_status status =
        method == MAS_BY_CHAINS         ? mas_draw_posterior(problem, sampling, points, messages)
        : method == MAS_BY_NORMAL_DRAWS ? mas_draw_normal(problem, sampling, points, messages)
                                        : mas_draw_refits(problem, sampling, points, messages);
    if (status != MAS_OK || sampling->draws.count < 2) {
        return status;
    }
    status = mas_evaluate_draws(problem, sampling, points, messages);
    return status == MAS_OK ? mas_summarise_draws(sampling, messages) : status;
}

mas_status mas_sample_parameters(mas_problem *problem, const mas_sampling_options *options,
                                 mas_sampling *sampling, mas_messages *messages)
{
    *sampling = (mas_sampling){.options = *options,
                               .model = problem->model,
                               .whole = true,
                               .dic = {NAN, NAN},
                               .waic = {NAN, NAN}};
    mas_status status = check_options(problem, options, messages);
    status = status == MAS_OK ? find_minimum(problem, sampling, messages) : status;
    status = status == MAS_OK ? mas_plan_marginals(problem, sampling, messages) : status;
    status = status == MAS_OK ? draw(problem, sampling, messages) : status;
    if (status == MAS_OK) {
        status = options->method == MAS_BY_CHAINS         ? judge_chains(sampling, messages)
                 : options->method == MAS_BY_NORMAL_DRAWS ? judge_normal(sampling, messages)
                                                          : judge_refits(sampling, messages);
    }
    sampling->trusted = status == MAS_OK;
    return status;
}

void mas_sampling_free(mas_sampling *sampling)
{
    mas_fit_free(&sampling->fit);
    mas_draws_free(&sampling->draws);
    mas_replicates_free(&sampling->refits);
    mas_table_free(&sampling->facts);
    mas_pool_free(&sampling->pool);
    *sampling = (mas_sampling){0};
}
