/* Independent draws around a fit: from its normal approximation, and by fitting again to new
 * observations (SDD 5.1.5.2, 5.1.5.3). Draw i uses random stream i alone. */
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "base/threads.h"
#include "fitting/sampling/sampling.h"
#include "masref/densities.h"

enum {
    MOST_TRIES = 1000
};

typedef struct {
    const mas_sampling *sampling;
    double *factor, *points;
    size_t *tries; /* by draw; 0 if out of memory */
} normal_job;

/* SDD eq. 88: the estimate plus A z, where A A' is the covariance. Rows are taken from the last, so
 * that z can share the point's room. */
static void draw_once(const normal_job *job, gsl_rng *generator, double *point)
{
    const mas_fit_result *fit = &job->sampling->fit;
    for (size_t i = 0; i < fit->count; i++) {
        point[i] = fit->status[i] == MAS_ESTIMATED ? gsl_ran_ugaussian(generator) : 0.0;
    }
    for (size_t row = fit->count; row-- > 0;) {
        double total = 0.0;
        for (size_t column = 0; column <= row; column++) {
            total += job->factor[row * fit->count + column] * point[column];
        }
        point[row] = fit->x[row] + total;
    }
}

static void draw_possible(mas_problem *own, size_t draw, void *context)
{
    const normal_job *job = context;
    double *point = &job->points[draw * own->estimation->count];
    gsl_rng *generator = mas_random_stream(job->sampling->options.chains.seed, draw);
    for (bool done = generator == NULL; !done;) {
        draw_once(job, generator, point);
        done = ++job->tries[draw] > MOST_TRIES || isfinite(mas_problem_value(own, point));
    }
    gsl_rng_free(generator);
}

mas_status mas_draw_normal(mas_problem *problem, mas_sampling *sampling, double *points,
                           mas_messages *messages)
{
    size_t n = sampling->fit.count;
    size_t count = sampling->options.chains.draws;
    normal_job job = {sampling, mas_pool_doubles(&sampling->pool, n * n), points,
                      mas_pool_take(&sampling->pool, count, sizeof *job.tries)};
    if (sampling->pool.failed) {
        return mas_out_of_memory(messages);
    }
    memcpy(job.factor, sampling->fit.covariance, n * n * sizeof *job.factor);
    for (size_t i = 0; i < n; i++) {
        job.factor[i * n + i] += sampling->fit.status[i] != MAS_ESTIMATED;
    }
    if (!mas_factorise_covariance(job.factor, n)) {
        return mas_fail(messages, MAS_NOT_CONVERGED, "%s: the covariance is not positive definite",
                        problem->model->source);
    }
    mas_problem_each(problem, count, draw_possible, &job);
    for (size_t draw = 0; draw < count; draw++) {
        if (job.tries[draw] == 0) {
            return mas_out_of_memory(messages);
        }
        if (job.tries[draw] > MOST_TRIES) {
            return mas_fail(messages, MAS_NOT_CONVERGED,
                            "%s: %d normal draws in a row were outside the bounds or impossible; "
                            "estimate on the log or logit scale, or use another method",
                            problem->model->source, MOST_TRIES);
        }
        sampling->redrawn += job.tries[draw] - 1;
        mas_label_draw(&sampling->draws, 1, draw + 1);
    }
    return MAS_OK;
}

/* Around the predictions of the original fit. */
static mas_status new_observations(const mas_problem *original, const mas_sampling *sampling,
                                   size_t replicate, mas_observations *observations,
                                   mas_messages *messages)
{
    gsl_rng *generator = mas_random_stream(sampling->options.chains.seed, replicate);
    mas_problem *problem = NULL;
    double value = 0.0;
    mas_status status = generator == NULL
                            ? mas_out_of_memory(messages)
                            : mas_observations_copy(original->observations, observations, messages);
    status = status == MAS_OK ? mas_problem_create(original->estimation, original->model,
                                                   observations, &problem, messages)
                              : status;
    status = status == MAS_OK ? mas_problem_evaluate(problem, sampling->fit.x, &value, messages)
                              : status;
    if (status == MAS_OK) {
        status = sampling->options.method == MAS_BY_RESIDUAL_BOOTSTRAP
                     ? mas_resample_residuals(problem->objective, generator, messages)
                     : mas_simulate_observations(problem->objective, generator, messages);
    }
    mas_problem_free(problem);
    gsl_rng_free(generator);
    return status;
}

static mas_status refit(const mas_problem *original, const mas_sampling *sampling, size_t replicate,
                        mas_messages *messages)
{
    const mas_fit_options options = {.start = sampling->fit.x, .hessian = sampling->fit.hessian};
    mas_observations observations = {0};
    mas_problem *problem = NULL;
    mas_fit_result fit = {0};
    mas_status status = new_observations(original, sampling, replicate, &observations, messages);
    status = status == MAS_OK ? mas_problem_create(original->estimation, original->model,
                                                   &observations, &problem, messages)
                              : status;
    status = status == MAS_OK ? mas_fit(problem, &options, &fit, messages) : status;
    if (status == MAS_OK && !fit.converged) {
        status = mas_fail(messages, MAS_NOT_CONVERGED,
                          "no minimum was found; largest gradient %.3g", fit.largest_gradient);
    } else if (status == MAS_OK) {
        memcpy(mas_replicate(&sampling->refits, replicate), fit.x, fit.count * sizeof *fit.x);
    }
    mas_fit_free(&fit);
    mas_problem_free(problem);
    mas_observations_free(&observations);
    return status;
}

/* A refit that fails leaves its reason as a note. False when out of memory. */
static bool refit_all(const mas_problem *problem, mas_sampling *sampling)
{
    mas_replicates *refits = &sampling->refits;
    mas_progress progress = sampling->options.chains.progress;
    size_t done = 0;
    size_t lost = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : lost)
    for (size_t i = refits->first; i < refits->end; i++) {
        mas_messages messages = {0};
        mas_status status = refit(problem, sampling, i, &messages);
        lost += status == MAS_NO_MEMORY ||
                (status != MAS_OK && !mas_replicate_set_note(refits, i, messages.error));
        mas_count_done(progress, "refitting", &done, refits->end - refits->first);
    }
    mas_report_progress(progress, NULL, 0, 0);
    return lost == 0;
}

mas_status mas_draw_refits(mas_problem *problem, mas_sampling *sampling, double *points,
                           mas_messages *messages)
{
    mas_replicates *refits = &sampling->refits;
    size_t n = sampling->fit.count;
    mas_status status = mas_replicates_begin(sampling->options.sharding,
                                             sampling->options.chains.draws, n, refits, messages);
    if (status == MAS_OK && !refit_all(problem, sampling)) {
        status = mas_out_of_memory(messages);
    }
    status = status == MAS_OK ? mas_replicates_end(refits, messages) : status;
    sampling->whole = refits->whole;
    for (size_t i = 0; i < refits->count && status == MAS_OK && refits->whole; i++) {
        if (mas_replicate_note(refits, i) != NULL) {
            sampling->failed++;
        } else {
            memcpy(&points[sampling->draws.count * n], mas_replicate(refits, i),
                   n * sizeof *points);
            mas_label_draw(&sampling->draws, 1, i + 1);
        }
    }
    return status;
}
