/* What follows from each draw: the parameters' values, the model's results, and the likelihood. */
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "fitting/sampling/sampling.h"
#include "masref/quantities.h"
#include "masref/work.h"
#include "objective/objective.h"

static double result_of(const mas_run *run, const mas_marginal *result)
{
    unsigned over = mas_quantity_find(result->name)->axes & ~result->axes;
    return mas_result_total(run, mas_result_named(result->name), over, result->at);
}

/* Adds a series over the years for each cell along `axes` that has a value. Without room for them,
 * it only counts. */
static void plan_series(const mas_run *run, const char *quantity, unsigned axes,
                        mas_sampling *sampling)
{
    mas_marginal result = {.name = quantity, .axes = axes | MAS_BY_YEAR};
    /* Spawning biomass is the females', who come first. */
    unsigned listed = axes & ~MAS_BY_SEX;
    do {
        for (result.at.year = 0; result.at.year < run->model->year_count; result.at.year++) {
            result.estimate = result_of(run, &result);
            if (!isnan(result.estimate) && sampling->marginals != NULL) {
                sampling->marginals[sampling->marginal_count] = result;
            }
            sampling->marginal_count += !isnan(result.estimate);
        }
    } while (mas_next_cell(run->model, listed, &result.at));
}

static void plan_results(const mas_problem *problem, mas_sampling *sampling)
{
    const mas_case *model = problem->model;
    const unsigned places[] = {0, MAS_BY_POPULATION, MAS_BY_AREA};
    const bool wanted[] = {true, model->population_count > 1, model->area_count > 1};
    sampling->marginal_count = problem->estimation->count;
    for (size_t i = 0; i < 3; i++) {
        if (wanted[i]) {
            plan_series(problem->run, "spawning_biomass", places[i] | MAS_BY_SEX, sampling);
            plan_series(problem->run, "recruits", places[i], sampling);
        }
    }
    if (model->fleet_count > 0) {
        plan_series(problem->run, "fishing_mortality",
                    MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_FLEET | MAS_BY_SEASON, sampling);
    }
}

/* The log of each observation's full density, unweighted, into `terms` unless that is NULL.
 * Returns how many there are. */
static size_t log_likelihoods(const mas_objective *objective, double *terms)
{
    size_t count = 0;
    for (const mas_part *part = objective->parts; part < objective->parts + objective->part_count;
         part++) {
        for (size_t i = 0; i < part->sample_count && terms != NULL; i++) {
            terms[count + i] = -mas_sample_nll(objective, part->component, &part->samples[i], true);
        }
        count += part->sample_count;
    }
    return count;
}

static size_t term_count(const mas_problem *problem, const mas_sampling *sampling)
{
    return sampling->options.method == MAS_BY_CHAINS ? log_likelihoods(problem->objective, NULL)
                                                     : 0;
}

mas_status mas_plan_marginals(const mas_problem *problem, mas_sampling *sampling,
                              mas_messages *messages)
{
    const mas_estimation *estimation = problem->estimation;
    size_t draws = mas_draws_wanted(&sampling->options);
    plan_results(problem, sampling);
    size_t width = sampling->marginal_count + 3 * estimation->count + term_count(problem, sampling);
    double mebibytes = mas_mebibytes_of_doubles((double)draws * (double)width);
    if (mebibytes > MAS_LARGEST_RUN_MIB) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: %zu draws would take %.0f MiB; expected at most %d MiB. Keep fewer, "
                        "and thin the chains",
                        problem->model->source, draws, mebibytes, MAS_LARGEST_RUN_MIB);
    }
    sampling->marginals =
        mas_pool_take(&sampling->pool, sampling->marginal_count, sizeof *sampling->marginals);
    if (sampling->marginals == NULL) {
        return mas_out_of_memory(messages);
    }
    plan_results(problem, sampling);
    for (size_t i = 0; i < estimation->count; i++) {
        sampling->marginals[i].name = estimation->parameters[i].name;
        sampling->marginals[i].estimate = mas_natural_value(estimation, sampling->fit.x, i);
    }
    return MAS_OK;
}

typedef struct {
    mas_sampling *sampling;
    const double *points;
    double *terms; /* [draw][observation] */
    size_t term_count;
} evaluation;

/* A refit may make one of the real observations impossible, so only chains take the objective. */
static void evaluate_draw(mas_problem *own, size_t draw, void *context)
{
    const evaluation *job = context;
    mas_sampling *sampling = job->sampling;
    size_t n = own->estimation->count;
    const double *x = &job->points[draw * n];
    mas_messages unread = {0};
    bool ran = job->term_count > 0 ? isfinite(mas_problem_value(own, x))
                                   : mas_problem_run(own, x, &unread) == MAS_OK;
    for (size_t i = 0; i < n; i++) {
        mas_draw(&sampling->draws, draw)[i] = sampling->marginals[i].values[draw] =
            mas_natural_value(own->estimation, x, i);
    }
    for (size_t i = n; i < sampling->marginal_count; i++) {
        sampling->marginals[i].values[draw] =
            ran ? result_of(own->run, &sampling->marginals[i]) : NAN;
    }
    if (job->term_count > 0) {
        log_likelihoods(own->objective, &job->terms[draw * job->term_count]);
    }
}

static double deviance_of(const double *terms, size_t count)
{
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        total += terms[i];
    }
    return -2.0 * total;
}

/* DIC takes the deviance at the mean of the values (SDD eq. 95); NaN if that is impossible. */
static mas_status find_criteria(mas_problem *problem, const evaluation *job, mas_messages *messages)
{
    mas_sampling *sampling = job->sampling;
    const mas_draws *draws = &sampling->draws;
    double *deviances = mas_pool_doubles(&sampling->pool, draws->count);
    double *mean = mas_pool_doubles(&sampling->pool, draws->width);
    if (sampling->pool.failed) {
        return mas_out_of_memory(messages);
    }
    sampling->waic = mas_waic(job->terms, draws->count, job->term_count);
    for (size_t draw = 0; draw < draws->count; draw++) {
        deviances[draw] = deviance_of(&job->terms[draw * job->term_count], job->term_count);
    }
    for (size_t i = 0; i < draws->width; i++) {
        mean[i] = gsl_stats_mean(sampling->marginals[i].values, 1, draws->count);
    }
    mas_status status = mas_draw_apply(problem->estimation, mean, problem->model, messages);
    status = status == MAS_OK
                 ? mas_estimation_read(problem->estimation, problem->model, mean, messages)
                 : status;
    if (status == MAS_OK && isfinite(mas_problem_value(problem, mean))) {
        log_likelihoods(problem->objective, job->terms);
        sampling->dic = mas_dic(deviances, draws->count, deviance_of(job->terms, job->term_count));
    } else {
        mas_warn(messages, "there is no DIC: the mean of the draws has no probability");
    }
    return status;
}

mas_status mas_evaluate_draws(mas_problem *problem, mas_sampling *sampling, const double *points,
                              mas_messages *messages)
{
    size_t count = sampling->draws.count;
    evaluation job = {sampling, points, NULL, term_count(problem, sampling)};
    job.terms = mas_pool_doubles(&sampling->pool, count * job.term_count);
    for (size_t i = 0; i < sampling->marginal_count; i++) {
        sampling->marginals[i].values = mas_pool_doubles(&sampling->pool, count);
    }
    if (sampling->pool.failed) {
        return mas_out_of_memory(messages);
    }
    mas_problem_each(problem, count, evaluate_draw, &job);
    return job.term_count > 0 ? find_criteria(problem, &job, messages) : MAS_OK;
}
