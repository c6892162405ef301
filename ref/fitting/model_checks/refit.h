/* What the checks of a model share. */
#ifndef MASREF_INFERENCE_REFIT_H
#define MASREF_INFERENCE_REFIT_H

#include "masref/model_checks.h"
#include "objective/objective.h"

/* Objectives that differ by less belong to one minimum. */
static const double mas_same_minimum = 1e-3;

/* One refit while it is made. It starts as a repeat of the full fit, and a task changes it. All
 * that it holds is its own, and is freed after the task. */
typedef struct {
    mas_refit *refit;
    mas_case *model;            /* a copy of the fitted case */
    mas_estimation *estimation; /* NULL for that of the full fit */
    mas_observations observations;
    double *start; /* the full fit's x */
    bool *fixed;
    mas_fit_options options; /* from `start`, with `fixed` and the full fit's Hessian */
    mas_problem *problem;
    mas_fit_result fit;
    mas_pool pool;
} mas_attempt;

/* Any failure but a lack of memory is counted against the refit, and the others go on. */
typedef mas_status mas_refit_task(const mas_model_checks *checks, size_t task, mas_attempt *attempt,
                                  mas_messages *messages);

/* refit.c */
void mas_refit_allocate(mas_model_checks *checks, mas_refit *refit);
void mas_refit_label(mas_model_checks *checks, mas_refit *refit, const char *format, ...)
    MAS_PRINTF(3, 4);
void mas_refit_record(const mas_model_checks *checks, const mas_problem *problem,
                      const mas_fit_result *fit, mas_refit *refit);
mas_status mas_attempt_fit(const mas_model_checks *checks, mas_attempt *attempt,
                           mas_messages *messages);
void mas_attempt_leave_out(const mas_model_checks *checks, mas_attempt *attempt,
                           const mas_sample *sample);

/* Makes the refits from `first` up to `end`, in threads. */
mas_status mas_make_refits(mas_model_checks *checks, mas_model_check check, size_t first,
                           size_t end, mas_refit_task *task, mas_messages *messages);

/* trends.c */
void mas_plan_trends(mas_model_checks *checks);
mas_derived mas_derive_trends; /* its context is the checks */

/* predictions.c */
bool mas_holds_index(const mas_part *part);
void mas_plan_predictions(mas_model_checks *checks, const bool *parts, mas_refits *refits);
void mas_take_predictions(const mas_model_checks *checks, const mas_problem *problem,
                          const mas_refits *refits, const size_t *year);

/* A check has two stages. Before the full fit, the plan sets the count of its refits or refuses
 * the case. After it, `make` labels, fits and sums them up. */
typedef mas_status mas_check_stage(mas_model_checks *checks, mas_messages *messages);
mas_check_stage mas_plan_jitter, mas_make_jitter;
mas_check_stage mas_plan_profile, mas_make_profile;
mas_check_stage mas_plan_retrospective, mas_make_retrospective;
mas_check_stage mas_plan_production_model, mas_make_production_model;
mas_check_stage mas_plan_cross_validation, mas_make_cross_validation;
mas_check_stage mas_plan_reweighting, mas_make_reweighting;
mas_check_stage mas_plan_self_test, mas_make_self_test;

/* The parameter of a case that holds a free one. */
const mas_parameter *mas_holder_of(mas_case *model, const mas_free_parameter *parameter);

/* Keeps the refit as `better` if it has the lowest minimum so far, and says whether it is below
 * the full fit's. */
bool mas_note_if_better(mas_model_checks *checks, const mas_refit *refit);

#endif
