/* Rows that come of a search or of random draws. No one-step equation gives them. */
#include <string.h>

#include "audit/statistics/statistics.h"

#define THEN_COMPARE " -o ours.csv`, then `masref compare ours.csv` with this table"
#define OF_ERRORS "a fit, for they are standard errors: "
#define BY_CHANCE ", and an `--rtol` that allows for chance"

/* The table of quantities keeps those of each command together. */
static const struct {
    const char *first, *last, *needs;
} commands[] = {
    {"convergence", "high_correlation", "`masref fit CASE" THEN_COMPARE},
    {"sampling", "effective_parameters", "`masref sample CASE" THEN_COMPARE BY_CHANCE},
    {"refits", "self_test_coverage", "the same checks by `masref diagnose CASE" THEN_COMPARE},
    {"strategy_catch", "strategy_yearly_failure", "`masref mse STUDY" THEN_COMPARE BY_CHANCE}};

const char *mas_command_to_compare(const mas_auditor *audit, const mas_claim *claim)
{
    static const char *const averages[] = {"se_revised", "median", "trimmed_mean"};
    const mas_quantity *about = claim->source->about;
    mas_check check = claim->source->check;
    if (check == MAS_CHECK_FORECAST) {
        return NULL;
    }
    for (size_t i = 0; i < sizeof averages / sizeof *averages; i++) {
        if (strcmp(mas_item_of(audit, claim->row), averages[i]) == 0) {
            return "`masref ensemble RESULT.csv RESULT.csv..." THEN_COMPARE;
        }
    }
    if (mas_is_standard_error(audit->table, claim->row)) {
        return check == MAS_CHECK_REFERENCE_POINTS ? OF_ERRORS
                   "`masref fit CASE --refpoints" THEN_COMPARE
                                                   : OF_ERRORS "`masref fit CASE" THEN_COMPARE;
    }
    for (size_t i = 0;
         i < sizeof commands / sizeof *commands && check != MAS_CHECK_REFERENCE_POINTS; i++) {
        if (about >= mas_quantity_find(commands[i].first) &&
            about <= mas_quantity_find(commands[i].last)) {
            return commands[i].needs;
        }
    }
    return NULL;
}

/* Whether the table has rows that are held to the case's values. */
static bool shows_a_run(const mas_auditor *audit)
{
    for (mas_label label = 0; label < mas_table_label_count(audit->table); label++) {
        const mas_source *source = &audit->sources[label];
        if (source->about != NULL &&
            (source->term != MAS_NO_TERM || strcmp(source->about->name, "objective") == 0)) {
            return true;
        }
    }
    return false;
}

/* Beside the rows of a run, a parameter says what that run was made with. Alone it claims a
 * minimum, which only a fit can show. */
mas_figure mas_wanted_parameter(mas_auditor *audit, mas_claim *claim, bool mended)
{
    (void)mended;
    mas_likelihood_work *work = mas_work_of(audit);
    if (work != NULL && !work->estimation_sought && audit->options.model != NULL) {
        mas_messages unheard = {0};
        work->estimation_sought = true;
        if (shows_a_run(audit) && mas_estimation_create(&audit->variant->model, &work->estimation,
                                                        &unheard) == MAS_NO_MEMORY) {
            audit->status = mas_out_of_memory(audit->messages);
        }
    }
    const mas_estimation *estimation = work == NULL ? NULL : work->estimation;
    for (size_t i = 0; estimation != NULL && i < estimation->count; i++) {
        if (strcmp(estimation->parameters[i].name, mas_item_of(audit, claim->row)) == 0) {
            double value = mas_natural_value(estimation, estimation->start, i);
            claim->formula = "a parameter has the case's value, on which the other rows rest; "
                             "audit a fit with the case that `masref fit --fitted` writes";
            mas_show_value(audit, "the case's value", value);
            /* A value goes to its scale and back, which loses the last digits. */
            return strcmp(claim->source->about->name, "parameter") == 0
                       ? exact(value)
                       : (mas_figure){.value = estimation->start[i], .error = 1e-12};
        }
    }
    return mas_needs(audit, "`masref fit CASE" THEN_COMPARE
                            ", in which each parameter has masref's name for it");
}
