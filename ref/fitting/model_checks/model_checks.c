/* The full fit, and then each check in turn. */
#include <math.h>

#include "fitting/model_checks/refit.h"
#include "masref/work.h"

static const struct {
    const char *name;
    mas_check_stage *plan, *make;
} stages[MAS_MODEL_CHECKS] = {
    {"jitter", mas_plan_jitter, mas_make_jitter},
    {"profile", mas_plan_profile, mas_make_profile},
    {"retrospective", mas_plan_retrospective, mas_make_retrospective},
    {"production_model", mas_plan_production_model, mas_make_production_model},
    {"cross_validation", mas_plan_cross_validation, mas_make_cross_validation},
    {"reweighting", mas_plan_reweighting, mas_make_reweighting},
    {"self_test", mas_plan_self_test, mas_make_self_test}};

const char *mas_model_check_name(mas_model_check check)
{
    return stages[check].name;
}

static mas_status lay_out(mas_model_checks *checks, mas_messages *messages)
{
    const mas_objective *objective = checks->problem->objective;
    checks->year_count = checks->problem->model->year_count;
    checks->part_count = objective->part_count;
    checks->part_names = mas_pool_take(&checks->pool, checks->part_count, sizeof(const char *));
    size_t samples = 0;
    for (size_t i = 0; i < checks->part_count && checks->part_names != NULL; i++) {
        checks->part_names[i] = objective->parts[i].name;
        samples += objective->parts[i].sample_count;
    }
    mas_plan_trends(checks);
    checks->estimate_count = mas_trend_offset(checks, checks->trend_count);
    checks->standard_errors = mas_pool_unknowns(&checks->pool, checks->estimate_count);
    checks->base.label = "full fit";
    mas_refit_allocate(checks, &checks->base);
    if (checks->pool.failed) {
        return mas_out_of_memory(messages);
    }
    return samples > 0
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT, "%s: observations: expected some values to fit",
                          checks->problem->model->source);
}

/* A check that was asked for must suit the case. When none was, the unsuited are passed over. */
static mas_status plan_checks(mas_model_checks *checks, mas_messages *messages)
{
    bool any_wanted = false;
    double fits = 1.0;
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        any_wanted = any_wanted || checks->options.wanted[check];
    }
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        mas_refits *refits = &checks->of[check];
        if (any_wanted && !checks->options.wanted[check]) {
            continue;
        }
        mas_status status = stages[check].plan(checks, messages);
        refits->made = status == MAS_OK;
        if (status == MAS_BAD_INPUT && !any_wanted) {
            *refits = (mas_refits){.unsuited = mas_pool_text(&checks->pool, messages->error)};
        } else if (status != MAS_OK) {
            return mas_fail_within(messages, status, "%s: %s", checks->problem->model->source,
                                   stages[check].name);
        }
        fits += (double)refits->count;
    }
    const mas_case *model = checks->problem->model;
    const double runs = fits * mas_search_runs((double)checks->estimation->count);
    return mas_check_work(model, runs * mas_run_years(model), "ask for fewer refits", messages);
}

static mas_status fit_in_full(mas_model_checks *checks, mas_messages *messages)
{
    mas_fit_options options = {.standard_errors = true, .progress = checks->options.progress};
    mas_status status = mas_fit(checks->problem, &options, &checks->fit, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_refit_record(checks, checks->problem, &checks->fit, &checks->base);
    size_t count = checks->fit.count;
    for (size_t i = 0; i < count; i++) {
        checks->standard_errors[i] = mas_parameter_se(checks->estimation, &checks->fit, i);
    }
    if (checks->fit.covariance != NULL) {
        status = mas_delta_method(checks->problem, &checks->fit, mas_derive_trends, checks,
                                  checks->estimate_count - count, &checks->standard_errors[count],
                                  messages);
    }
    return status == MAS_OK
               ? mas_problem_evaluate(checks->problem, checks->fit.x, &(double){0}, messages)
               : status;
}

/* Such as a given catch that the production model's stock cannot yield. */
static void pass_on_warnings(const mas_refits *refits, mas_messages *messages)
{
    const mas_refit *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < refits->count; i++) {
        if (refits->refits[i].warning[0] != '\0' && count++ == 0) {
            first = &refits->refits[i];
        }
    }
    if (first != NULL) {
        mas_warn(messages, "in %zu of %zu refits, first %s: %s", count, refits->count, first->label,
                 first->warning);
    }
}

static mas_status make_check(mas_model_checks *checks, mas_model_check check,
                             mas_messages *messages)
{
    mas_refits *refits = &checks->of[check];
    refits->refits = mas_pool_take(&checks->pool, refits->count, sizeof *refits->refits);
    for (size_t i = 0; i < refits->count && !checks->pool.failed; i++) {
        mas_refit_allocate(checks, &refits->refits[i]);
    }
    if (refits->refits == NULL || checks->pool.failed) {
        return mas_out_of_memory(messages);
    }
    mas_status status = stages[check].make(checks, messages);
    if (status == MAS_OK) {
        pass_on_warnings(refits, messages);
    }
    return status;
}

/* Names the gravest thing that went wrong. */
static mas_status judge_checks(const mas_model_checks *checks, mas_messages *messages)
{
    if (checks->better != NULL) {
        return mas_fail(messages, MAS_FAILED_CHECK,
                        "the fit is not the minimum: %s reaches an objective lower by %.4g",
                        checks->better->label, checks->base.objective - checks->better->objective);
    }
    if (!checks->base.converged) {
        return mas_fail(messages, MAS_FAILED_CHECK, "the full fit failed: %s",
                        checks->base.failure);
    }
    size_t count = 0;
    size_t failed = 0;
    const mas_refit *first = NULL;
    for (const mas_refits *of = checks->of; of < checks->of + MAS_MODEL_CHECKS; of++) {
        count += of->count;
        failed += of->failed;
        for (size_t i = 0; i < of->count && first == NULL; i++) {
            first = of->refits[i].converged ? NULL : &of->refits[i];
        }
    }
    if (first != NULL) {
        return mas_fail(messages, MAS_FAILED_CHECK, "%zu of %zu refits failed; the first, %s: %s",
                        failed, count, first->label, first->failure);
    }
    return !checks->of[MAS_REWEIGHTING].made || checks->weights_settled
               ? MAS_OK
               : mas_fail(messages, MAS_FAILED_CHECK, "the weights did not settle in %zu rounds",
                          checks->of[MAS_REWEIGHTING].count);
}

mas_status mas_model_checks_make(const mas_case *model, mas_observations *observations,
                                 const mas_model_check_options *options, mas_model_checks *checks,
                                 mas_messages *messages)
{
    *checks = (mas_model_checks){
        .options = *options, .profile_lower = NAN, .profile_upper = NAN, .cv_score = NAN};
    mas_status status = mas_estimation_create(model, &checks->estimation, messages);
    status = status == MAS_OK ? mas_problem_create(checks->estimation, model, observations,
                                                   &checks->problem, messages)
                              : status;
    status = status == MAS_OK ? lay_out(checks, messages) : status;
    status = status == MAS_OK ? plan_checks(checks, messages) : status;
    status = status == MAS_OK ? fit_in_full(checks, messages) : status;
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS && status == MAS_OK; check++) {
        status = checks->of[check].made ? make_check(checks, check, messages) : MAS_OK;
    }
    mas_report_progress(options->progress, NULL, 0, 0);
    return status == MAS_OK ? judge_checks(checks, messages) : status;
}

void mas_model_checks_free(mas_model_checks *checks)
{
    mas_fit_free(&checks->fit);
    mas_problem_free(checks->problem);
    mas_estimation_free(checks->estimation);
    mas_observations_free(&checks->reweighted);
    mas_pool_free(&checks->pool);
    *checks = (mas_model_checks){0};
}
