/* Leaving out one year's target data at a time, and predicting them (SDD 5.2.2.3). */
#include <math.h>

#include "case/case_record.h"
#include "fitting/model_checks/refit.h"

static bool is_held_out(const mas_model_checks *checks, size_t part, const mas_sample *sample,
                        size_t year)
{
    return checks->targets[part] && (sample->data->axes & MAS_BY_YEAR) &&
           sample->data->at.year == year;
}

/* Counts a year's samples of target data, and takes them out of the attempt if there is one. */
static size_t hold_out(const mas_model_checks *checks, size_t year, mas_attempt *attempt)
{
    size_t count = 0;
    for (size_t i = 0; i < checks->part_count; i++) {
        const mas_part *part = &checks->problem->objective->parts[i];
        for (size_t j = 0; j < part->sample_count; j++) {
            bool held_out = is_held_out(checks, i, &part->samples[j], year);
            count += held_out;
            if (held_out && attempt != NULL) {
                mas_attempt_leave_out(checks, attempt, &part->samples[j]);
            }
        }
    }
    return count;
}

/* SDD 5.2.2.3.1, from an objective with all the data at the refit's estimates. */
static void score_year(const mas_model_checks *checks, const mas_objective *objective, size_t year,
                       mas_refit *refit)
{
    double squares = 0.0;
    size_t count = 0;
    refit->log_density = 0.0;
    for (size_t i = 0; i < objective->part_count; i++) {
        const mas_part *part = &objective->parts[i];
        for (size_t j = 0; j < part->sample_count; j++) {
            const mas_sample *sample = &part->samples[j];
            if (!is_held_out(checks, i, sample, year)) {
                continue;
            }
            refit->log_density -= mas_sample_nll(objective, part->component, sample, true);
            for (size_t k = 0; k < sample->count; k++, count++) {
                double error = checks->options.log_errors
                                   ? log(sample->expected[k] / sample->observed[k])
                                   : sample->expected[k] - sample->observed[k];
                squares += error * error;
            }
        }
    }
    refit->score = squares / (double)count;
}

/* The refit starts at the full fit, so a parameter that only this year's targets determine would
 * keep what they said. Its standard errors catch that, as a parameter that is not identified. */
static mas_status fit_without_year(const mas_model_checks *checks, size_t task,
                                   mas_attempt *attempt, mas_messages *messages)
{
    (void)task;
    size_t year = (size_t)(attempt->refit->setting - attempt->model->years.first);
    hold_out(checks, year, attempt);
    mas_status status = mas_attempt_fit(checks, attempt, messages);
    if (status != MAS_OK || !attempt->refit->converged) {
        return status;
    }
    mas_problem *whole = NULL;
    status = mas_problem_create(checks->estimation, attempt->model, checks->problem->observations,
                                &whole, messages);
    status = status == MAS_OK ? mas_problem_evaluate(whole, attempt->fit.x, &(double){0}, messages)
                              : status;
    if (status == MAS_OK) {
        score_year(checks, whole->objective, year, attempt->refit);
        mas_take_predictions(checks, whole, &checks->of[MAS_CROSS_VALIDATION], &year);
    }
    mas_problem_free(whole);
    return status == MAS_OK && !isfinite(attempt->refit->score)
               ? mas_fail(messages, MAS_NOT_CONVERGED, "a prediction has no finite error")
               : status;
}

static mas_status check_logs_exist(const mas_model_checks *checks, const mas_part *part,
                                   mas_messages *messages)
{
    for (size_t i = 0; i < part->sample_count; i++) {
        const mas_sample *sample = &part->samples[i];
        for (size_t k = 0; k < sample->count; k++) {
            if (sample->observed[k] <= 0.0) {
                mas_fail(messages, MAS_BAD_INPUT, "expected more than 0 for errors in logs, not %g",
                         sample->observed[k]);
                return mas_refuse_row(checks->problem->objective, sample->data[k].row, messages);
            }
        }
    }
    return MAS_OK;
}

static mas_status choose_targets(mas_model_checks *checks, mas_messages *messages)
{
    const mas_model_check_options *options = &checks->options;
    const mas_part *parts = checks->problem->objective->parts;
    size_t components = 0;
    for (; components < checks->part_count && parts[components].component != NULL; components++) {
        checks->targets[components] =
            options->target_count == 0 && mas_holds_index(&parts[components]);
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < options->target_count && status == MAS_OK; i++) {
        size_t part = 0;
        status = mas_find_name(messages, "", "component", options->targets[i], checks->part_names,
                               components, &part);
        checks->targets[part] = true;
    }
    for (size_t i = 0; i < components && status == MAS_OK && options->log_errors; i++) {
        status = checks->targets[i] ? check_logs_exist(checks, &parts[i], messages) : MAS_OK;
    }
    return status;
}

mas_status mas_plan_cross_validation(mas_model_checks *checks, mas_messages *messages)
{
    checks->targets = mas_pool_take(&checks->pool, checks->part_count + 1, sizeof(bool));
    mas_status status =
        checks->targets == NULL ? mas_out_of_memory(messages) : choose_targets(checks, messages);
    mas_refits *folds = &checks->of[MAS_CROSS_VALIDATION];
    for (size_t year = 0; year < checks->year_count && status == MAS_OK; year++) {
        folds->count += hold_out(checks, year, NULL) > 0;
    }
    return status == MAS_OK && folds->count == 0
               ? mas_fail(messages, MAS_BAD_INPUT,
                          "expected observations by year of an index, or of other named targets")
               : status;
}

mas_status mas_make_cross_validation(mas_model_checks *checks, mas_messages *messages)
{
    mas_refits *folds = &checks->of[MAS_CROSS_VALIDATION];
    mas_refit *fold = folds->refits;
    for (size_t year = 0; year < checks->year_count; year++) {
        if (hold_out(checks, year, NULL) > 0) {
            fold->setting = checks->problem->model->years.first + (int)year;
            mas_refit_label(checks, fold, "without %d", (int)fold->setting);
            fold++;
        }
    }
    mas_plan_predictions(checks, checks->targets, folds);
    mas_status status =
        mas_make_refits(checks, MAS_CROSS_VALIDATION, 0, folds->count, fit_without_year, messages);
    /* A mean over fewer years could not be held against another model's. */
    checks->cv_score = folds->failed == 0 ? 0.0 : NAN;
    for (size_t i = 0; i < folds->count; i++) {
        checks->cv_score += folds->refits[i].score / (double)folds->count;
    }
    return status;
}
