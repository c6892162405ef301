/* Fits that end sooner and sooner, and Mohn's rho (SDD 5.1.6.9). */
#include <math.h>

#include "fitting/model_checks/refit.h"
#include "masref/case_io.h"
#include "masref/fit_statistics.h"

/* An observation without a year is a total over all years, the peeled ones too. */
static void leave_out_late(const mas_model_checks *checks, const mas_part *part, size_t years,
                           mas_attempt *attempt)
{
    for (size_t i = 0; i < part->sample_count; i++) {
        const mas_datum *datum = part->samples[i].data;
        mas_observable observable;
        mas_find_observable(part->component->quantity, &observable);
        if ((observable.axes & MAS_BY_YEAR) &&
            (!(datum->axes & MAS_BY_YEAR) || datum->at.year >= years)) {
            mas_attempt_leave_out(checks, attempt, &part->samples[i]);
        }
    }
}

/* A peel starts from the case's own values and goes through the phases, as the assessment of that
 * year would have: nothing of the later data reaches it. */
static mas_status fit_peel(const mas_model_checks *checks, size_t task, mas_attempt *attempt,
                           mas_messages *messages)
{
    mas_case *peeled = NULL;
    mas_status status = mas_estimation_apply(checks->estimation, checks->estimation->start,
                                             attempt->model, messages);
    status = status == MAS_OK ? mas_case_peel(attempt->model, task + 1, &peeled, messages) : status;
    if (status != MAS_OK) {
        return status;
    }
    mas_case_free(attempt->model);
    attempt->model = peeled;
    for (size_t i = 0; i < checks->part_count; i++) {
        leave_out_late(checks, &checks->problem->objective->parts[i], peeled->year_count, attempt);
    }
    attempt->options = (mas_fit_options){.standard_errors = true};
    status = mas_estimation_create(peeled, &attempt->estimation, messages);
    return status == MAS_OK ? mas_attempt_fit(checks, attempt, messages) : status;
}

mas_status mas_plan_retrospective(mas_model_checks *checks, mas_messages *messages)
{
    size_t *peels = &checks->options.peels;
    if (*peels == 0) {
        *peels = checks->year_count < 10 ? (checks->year_count + 1) / 2 : 5;
    }
    checks->of[MAS_RETROSPECTIVE].count = *peels;
    return *peels < checks->year_count
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT, "expected fewer peels than years (%zu), not %zu",
                          checks->year_count, *peels);
}

mas_status mas_make_retrospective(mas_model_checks *checks, mas_messages *messages)
{
    const mas_refits *peels = &checks->of[MAS_RETROSPECTIVE];
    double *terminal = mas_pool_doubles(&checks->pool, peels->count);
    for (size_t i = 0; i < peels->count; i++) {
        mas_refit_label(checks, &peels->refits[i], "peel %zu", i + 1);
        peels->refits[i].setting = checks->problem->model->years.last - (int)(i + 1);
    }
    mas_status status =
        mas_make_refits(checks, MAS_RETROSPECTIVE, 0, peels->count, fit_peel, messages);
    for (size_t trend = 0; trend < checks->trend_count && status == MAS_OK && peels->failed == 0;
         trend++) {
        for (size_t i = 0; i < peels->count; i++) {
            terminal[i] =
                mas_trend_values(checks, &peels->refits[i], trend)[checks->year_count - 2 - i];
        }
        checks->trends[trend].rho = mas_mohn_rho(mas_trend_values(checks, &checks->base, trend),
                                                 checks->year_count, terminal, peels->count);
    }
    return status;
}
