/* Starting chains, warming them up and keeping their draws. */
#include <math.h>
#include <string.h>

#include "base/threads.h"
#include "fitting/samplers/chain.h"
#include "masref/densities.h"

enum {
    SMALLEST_WINDOW = 10
};

/* What the chains share. */
typedef struct {
    const mas_target *target;
    const mas_chain_options *options;
    double *factor;
    size_t done;
} campaign;

static size_t stride_count(const mas_chain *chain, mas_sampler sampler)
{
    return sampler == MAS_GIBBS ? chain->dimension : 1;
}

/* The lengths that suit independent normals of unit variance. */
static void start_strides(mas_chain *chain, mas_sampler sampler)
{
    double n = (double)chain->dimension;
    double length = sampler == MAS_NUTS    ? pow(n, -0.25)
                    : sampler == MAS_GIBBS ? 2.38
                                           : 2.38 / sqrt(n);
    for (size_t i = 0; i < stride_count(chain, sampler); i++) {
        chain->strides[i] = mas_stride_start(length);
    }
}

/* Twice as widely as the first guess, so that chains that have not mixed disagree; nearer the
 * centre if that is outside the support. */
static void scatter(mas_chain *chain)
{
    chain->log_density = -INFINITY;
    for (int attempt = 0; attempt <= 60 && !isfinite(chain->log_density); attempt++) {
        mas_chain_draw_noise(chain, chain->noise);
        mas_chain_move(chain, chain->target->centre, attempt < 60 ? 2.0 * pow(0.8, attempt) : 0.0,
                       chain->noise, chain->point);
        chain->log_density = mas_chain_density(chain, chain->point);
    }
}

static void take_draws(mas_chain *chain, campaign *shared, size_t count, double *points)
{
    const mas_chain_options *options = shared->options;
    chain->record = (mas_chain_record){0};
    for (size_t draw = 0; draw < count; draw++) {
        for (size_t i = 0; i < options->thin; i++) {
            double acceptance = options->sampler == MAS_NUTS    ? mas_nuts_iteration(chain)
                                : options->sampler == MAS_GIBBS ? mas_gibbs_iteration(chain)
                                                                : mas_metropolis_iteration(chain);
            chain->record.acceptance += acceptance / (double)(count * options->thin);
        }
        memcpy(&points[draw * chain->dimension], chain->point, chain->dimension * sizeof *points);
        mas_count_done(options->progress, "sampling", &shared->done,
                       options->chains * (options->warmup + options->draws));
    }
}

/* The first and last stretches tune only the step. Each of those between also gives a new
 * covariance: short ones while it may be far off, then longer ones to make it precise. */
static bool warm_up(mas_chain *chain, campaign *shared, double *points)
{
    static const size_t percent[] = {0, 5, 8, 11, 14, 18, 23, 30, 40, 57, 85, 100};
    const size_t stretches = sizeof percent / sizeof *percent - 1;
    const mas_chain_options *options = shared->options;
    bool whole = true;
    chain->tuning = true;
    for (size_t i = 0; i < stretches && whole; i++) {
        size_t count = options->warmup * percent[i + 1] / 100 - options->warmup * percent[i] / 100;
        take_draws(chain, shared, count, points);
        if (i > 0 && i + 1 < stretches && count >= SMALLEST_WINDOW) {
            whole = mas_tune_factor(chain, points, count);
            start_strides(chain, options->sampler);
        }
    }
    for (size_t i = 0; i < stride_count(chain, options->sampler); i++) {
        mas_stride_settle(&chain->strides[i]);
    }
    chain->tuning = false;
    return whole;
}

/* False when out of memory. */
static bool run_chain(campaign *shared, size_t number, double *points, mas_chain_record *record)
{
    const mas_chain_options *options = shared->options;
    size_t n = shared->target->dimension;
    mas_chain chain = {.target = shared->target, .number = number, .dimension = n};
    chain.generator = mas_random_stream(options->seed, number);
    chain.point = mas_pool_doubles(&chain.pool, n);
    chain.trial = mas_pool_doubles(&chain.pool, n);
    chain.noise = mas_pool_doubles(&chain.pool, n);
    chain.factor = mas_pool_doubles(&chain.pool, n * n);
    chain.strides = mas_pool_take(&chain.pool, n, sizeof *chain.strides);
    double *warmup_points = mas_pool_doubles(&chain.pool, options->warmup * n);
    mas_nuts_allocate(&chain);
    bool whole = chain.generator != NULL && !chain.pool.failed;
    if (whole) {
        memcpy(chain.factor, shared->factor, n * n * sizeof *chain.factor);
        start_strides(&chain, options->sampler);
        scatter(&chain);
        whole = warm_up(&chain, shared, warmup_points);
    }
    if (whole) {
        take_draws(&chain, shared, options->draws, points);
        size_t strides = stride_count(&chain, options->sampler);
        for (size_t i = 0; i < strides; i++) {
            chain.record.step += chain.strides[i].length / (double)strides;
        }
        *record = chain.record;
    }
    gsl_rng_free(chain.generator);
    mas_pool_free(&chain.pool);
    return whole;
}

static mas_status first_factor(const mas_target *target, double *factor, mas_messages *messages)
{
    size_t n = target->dimension;
    for (size_t i = 0; i < n * n; i++) {
        factor[i] = target->covariance != NULL ? target->covariance[i] : i / n == i % n;
    }
    if (!mas_factorise_covariance(factor, n)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "expected the chains' first covariance to be positive definite");
    }
    for (size_t i = 0; i < n * n; i++) {
        factor[i] = i % n > i / n ? 0.0 : factor[i];
    }
    return MAS_OK;
}

mas_status mas_run_chains(const mas_target *target, const mas_chain_options *options,
                          double *points, mas_chain_record *records, mas_messages *messages)
{
    size_t n = target->dimension;
    if (n == 0 || options->chains == 0 || options->thin == 0) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "expected at least one dimension, one chain and one iteration a draw");
    }
    if (!isfinite(target->log_density(target->context, 0, target->centre))) {
        return mas_fail(messages, MAS_BAD_INPUT, "the chains' starting point has no probability");
    }
    mas_pool pool = {0};
    campaign shared = {target, options, mas_pool_doubles(&pool, n * n), 0};
    mas_status status =
        pool.failed ? mas_out_of_memory(messages) : first_factor(target, shared.factor, messages);
    size_t failed = 0;
    if (status == MAS_OK) {
#pragma omp parallel for schedule(dynamic) reduction(+ : failed)
        for (size_t i = 0; i < options->chains; i++) {
            failed += !run_chain(&shared, i, &points[i * options->draws * n], &records[i]);
        }
        mas_report_progress(options->progress, NULL, 0, 0);
    }
    mas_pool_free(&pool);
    return failed > 0 ? mas_out_of_memory(messages) : status;
}
