/* Fitting again, many times, and counting the fits that fail. */
#include "fitting/model_checks/refit.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/threads.h"
#include "masref/case_io.h"

void mas_refit_allocate(mas_model_checks *checks, mas_refit *refit)
{
    refit->objective = refit->setting = refit->score = refit->log_density = NAN;
    refit->parts = mas_pool_unknowns(&checks->pool, checks->part_count);
    refit->estimates = mas_pool_unknowns(&checks->pool, checks->estimate_count);
}

void mas_refit_label(mas_model_checks *checks, mas_refit *refit, const char *format, ...)
{
    char label[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label, sizeof label, format, arguments);
    va_end(arguments);
    refit->label = mas_pool_text(&checks->pool, label);
}

/* A direction that the full fit leaves flat is not held against a refit. */
static void judge(const mas_model_checks *checks, const mas_problem *problem,
                  const mas_fit_result *fit, mas_refit *refit)
{
    size_t allowed = refit == &checks->base ? 0 : checks->fit.flat_count;
    size_t flat = 0;
    while (flat + 1 < fit->count && fit->status[flat] != MAS_UNIDENTIFIED) {
        flat++;
    }
    if (!fit->stationary) {
        snprintf(refit->failure, sizeof refit->failure,
                 "no minimum was reached; the largest gradient is %.3g", fit->largest_gradient);
    } else if (fit->saddle) {
        snprintf(refit->failure, sizeof refit->failure, "the search ended at a saddle");
    } else if (fit->flat_count > allowed) {
        snprintf(refit->failure, sizeof refit->failure, "%s is not identified",
                 problem->estimation->parameters[flat].name);
    } else if (!fit->converged && fit->covariance == NULL) {
        snprintf(refit->failure, sizeof refit->failure, "the Hessian is not finite");
    } else {
        refit->converged = true;
    }
}

/* A refit may have fewer parts and parameters than the full fit, in the same order. */
void mas_refit_record(const mas_model_checks *checks, const mas_problem *problem,
                      const mas_fit_result *fit, mas_refit *refit)
{
    const mas_objective *objective = problem->objective;
    const mas_estimation *estimation = problem->estimation;
    judge(checks, problem, fit, refit);
    refit->objective = fit->objective;
    for (size_t i = 0, own = 0; i < checks->part_count && own < objective->part_count; i++) {
        if (strcmp(objective->parts[own].name, checks->part_names[i]) == 0) {
            refit->parts[i] = objective->parts[own++].value;
        }
    }
    for (size_t own = 0, next = 0; own < estimation->count; own++) {
        for (size_t i = next; i < checks->estimation->count; i++) {
            if (strcmp(estimation->parameters[own].name, checks->estimation->parameters[i].name) ==
                0) {
                refit->estimates[i] = mas_natural_value(estimation, fit->x, own);
                next = i + 1;
                break;
            }
        }
    }
    mas_derive_trends(problem, checks, mas_trend_values(checks, refit, 0));
}

/* A search that fails from the full fit's minimum gets one more try, in phases from the case's own
 * starting values. */
mas_status mas_attempt_fit(const mas_model_checks *checks, mas_attempt *attempt,
                           mas_messages *messages)
{
    const mas_estimation *estimation =
        attempt->estimation != NULL ? attempt->estimation : checks->estimation;
    mas_fit_options options = attempt->options;
    mas_status status = mas_problem_create(estimation, attempt->model, &attempt->observations,
                                           &attempt->problem, messages);
    if (status != MAS_OK) {
        return status;
    }
    status = mas_fit(attempt->problem, &options, &attempt->fit, messages);
    if (options.skip_phases && status != MAS_NO_MEMORY && !attempt->fit.stationary) {
        for (size_t i = 0; i < estimation->count; i++) {
            attempt->start[i] = attempt->fixed[i] ? attempt->start[i] : estimation->start[i];
        }
        options.skip_phases = false;
        options.hessian = NULL;
        mas_fit_free(&attempt->fit);
        status = mas_fit(attempt->problem, &options, &attempt->fit, messages);
    }
    if (status == MAS_OK) {
        mas_refit_record(checks, attempt->problem, &attempt->fit, attempt->refit);
    }
    return status;
}

/* `sample` is one of the full fit's. */
void mas_attempt_leave_out(const mas_model_checks *checks, mas_attempt *attempt,
                           const mas_sample *sample)
{
    for (size_t i = 0; i < sample->count; i++) {
        ptrdiff_t row = sample->data[i].row - checks->problem->observations->table.rows;
        attempt->observations.table.rows[row].value = NAN;
    }
}

static void keep_new_warning(const mas_messages *own, const mas_messages *known, mas_refit *refit)
{
    for (size_t i = 0; i < own->warning_count && refit->warning[0] == '\0'; i++) {
        bool is_new = true;
        for (size_t j = 0; j < known->warning_count; j++) {
            is_new = is_new && strcmp(own->warnings[i], known->warnings[j]) != 0;
        }
        if (is_new) {
            memcpy(refit->warning, own->warnings[i], sizeof refit->warning);
        }
    }
}

static mas_status make_refit(const mas_model_checks *checks, mas_refit *refit, size_t number,
                             mas_refit_task *task, const mas_messages *known)
{
    mas_messages messages = {0};
    mas_attempt attempt = {.refit = refit};
    attempt.start = mas_pool_doubles(&attempt.pool, checks->fit.count);
    for (size_t i = 0; i < checks->fit.count && attempt.start != NULL; i++) {
        attempt.start[i] = checks->fit.x[i];
    }
    attempt.fixed = mas_pool_take(&attempt.pool, checks->fit.count, sizeof(bool));
    attempt.options =
        (mas_fit_options){.start = attempt.start,
                          .fixed = attempt.fixed,
                          .skip_phases = true,
                          .hessian = checks->base.converged ? checks->fit.hessian : NULL,
                          .standard_errors = true};
    mas_status status = attempt.pool.failed
                            ? MAS_NO_MEMORY
                            : mas_case_copy(checks->problem->model, &attempt.model, &messages);
    status = status == MAS_OK ? mas_observations_copy(checks->problem->observations,
                                                      &attempt.observations, &messages)
                              : status;
    status = status == MAS_OK ? task(checks, number, &attempt, &messages) : status;
    if (status != MAS_OK) {
        refit->converged = false;
        memcpy(refit->failure, messages.error, sizeof refit->failure);
    }
    keep_new_warning(&messages, known, refit);
    mas_fit_free(&attempt.fit);
    mas_problem_free(attempt.problem);
    mas_estimation_free(attempt.estimation);
    mas_case_free(attempt.model);
    mas_observations_free(&attempt.observations);
    mas_pool_free(&attempt.pool);
    return status;
}

mas_status mas_make_refits(mas_model_checks *checks, mas_model_check check, size_t first,
                           size_t end, mas_refit_task *task, mas_messages *messages)
{
    if (checks->pool.failed) {
        return mas_out_of_memory(messages);
    }
    mas_refits *refits = &checks->of[check];
    size_t done = first;
    size_t failed = 0;
    size_t without_memory = 0;
    /* A single refit leaves the threads to its derivatives. */
#pragma omp parallel for schedule(dynamic) reduction(+ : failed, without_memory) if (end - first > 1)
    for (size_t i = first; i < end; i++) {
        without_memory +=
            make_refit(checks, &refits->refits[i], i, task, messages) == MAS_NO_MEMORY;
        failed += !refits->refits[i].converged;
        mas_count_done(checks->options.progress, mas_model_check_name(check), &done,
                       check == MAS_REWEIGHTING ? 0 : end);
    }
    refits->failed += failed;
    return without_memory > 0 ? mas_out_of_memory(messages) : MAS_OK;
}

const mas_parameter *mas_holder_of(mas_case *model, const mas_free_parameter *parameter)
{
    mas_messages unread = {0};
    mas_parameter *holder = NULL;
    mas_case_parameter(model, parameter->path, &holder, &unread);
    return holder;
}

bool mas_note_if_better(mas_model_checks *checks, const mas_refit *refit)
{
    bool better = refit->objective < checks->base.objective - mas_same_minimum;
    if (better && (checks->better == NULL || refit->objective < checks->better->objective)) {
        checks->better = refit;
    }
    return better;
}
