/* Fits from scattered starting values (SDD 3.2.4.4.4.1). */
#include <gsl/gsl_randist.h>
#include <math.h>

#include "fitting/model_checks/refit.h"

/* A parameter on the linear scale has a unit, so its jitter is in proportion to its size. */
static double size_of(const mas_model_checks *checks, size_t position)
{
    if (checks->estimation->parameters[position].scale != MAS_SCALE_LINEAR) {
        return 1.0;
    }
    double size = fmax(fabs(checks->estimation->start[position]), fabs(checks->fit.x[position]));
    size = fmax(size, checks->standard_errors[position]);
    return size > 0.0 ? size : 1.0;
}

static mas_status fit_from_jitter(const mas_model_checks *checks, size_t task, mas_attempt *attempt,
                                  mas_messages *messages)
{
    gsl_rng *generator = mas_random_stream(checks->options.seed, 2 * task);
    if (generator == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < checks->estimation->count; i++) {
        attempt->start[i] =
            checks->estimation->start[i] +
            gsl_ran_gaussian(generator, checks->options.jitter_sd * size_of(checks, i));
    }
    gsl_rng_free(generator);
    attempt->options = (mas_fit_options){.start = attempt->start};
    return mas_attempt_fit(checks, attempt, messages);
}

mas_status mas_plan_jitter(mas_model_checks *checks, mas_messages *messages)
{
    (void)messages;
    mas_model_check_options *options = &checks->options;
    options->jitters = options->jitters > 0 ? options->jitters : 20;
    options->jitter_sd = options->jitter_sd > 0.0 ? options->jitter_sd : 0.2;
    checks->of[MAS_JITTER].count = options->jitters;
    return MAS_OK;
}

mas_status mas_make_jitter(mas_model_checks *checks, mas_messages *messages)
{
    const mas_refits *starts = &checks->of[MAS_JITTER];
    for (size_t i = 0; i < starts->count; i++) {
        mas_refit_label(checks, &starts->refits[i], "jitter %zu", i + 1);
    }
    mas_status status =
        mas_make_refits(checks, MAS_JITTER, 0, starts->count, fit_from_jitter, messages);
    for (size_t i = 0; i < starts->count; i++) {
        const mas_refit *refit = &starts->refits[i];
        bool better = mas_note_if_better(checks, refit);
        bool worse = refit->objective > checks->base.objective + mas_same_minimum;
        if (refit->converged) {
            checks->better_starts += better;
            checks->worse_starts += worse;
            checks->same_starts += !better && !worse;
        }
    }
    return status;
}
