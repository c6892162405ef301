/* Which equation each statistical row is held to. */
#include "audit/likelihood.h"

#include <string.h>

#include "audit/statistics/statistics.h"

static mas_figure wanted_of(mas_auditor *audit, const mas_row *row)
{
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_claim claim = mas_claim_of(audit, row);
    mas_figure want = mas_wanted(audit, &claim);
    audit->worked = worked;
    return want;
}

/* A row that is the rounding of its equation's finer value gives way to that, so that its rounding
 * is not lent to what follows from it. */
static mas_figure sharpened(mas_auditor *audit, const mas_row *row)
{
    mas_figure own = mas_row_figure(audit, row);
    bool sharpens = audit->terms[MAS_TERM_NUMBERS].sharpened && mas_is_rounded(audit, row);
    mas_likelihood_work *work = sharpens ? mas_work_of(audit) : NULL;
    if (work != NULL && work->sharpened == NULL) {
        work->sharpened =
            mas_pool_take(&audit->variant->pool, audit->table->count, sizeof *work->sharpened);
    }
    if (work == NULL || work->sharpened == NULL) {
        return own;
    }
    mas_passing_figure *kept = &work->sharpened[row - audit->table->rows];
    if (kept->generation != audit->generation) {
        mas_figure sharp = wanted_of(audit, row);
        sharp.error += mas_case_error(audit, row, true);
        sharp.assumed = 0;
        bool serves = sharp.lacks == 0 && sharp.error < own.error &&
                      fabs(own.value - sharp.value) <= own.error + sharp.error;
        *kept = (mas_passing_figure){serves ? sharp : own, audit->generation};
    }
    return kept->figure;
}

/* A row that has passed stands, whatever cause is being tried. */
mas_figure mas_own_figure(mas_auditor *audit, const mas_row *row, bool mended)
{
    mas_figure own = sharpened(audit, row);
    if (!mended || audit->judged[row - audit->table->rows].state == MAS_ROW_PASSED) {
        return own;
    }
    mas_figure want = wanted_of(audit, row);
    return want.lacks != 0 || mas_agrees(audit, want, own) ? own : want;
}

const mas_row *mas_item_row(mas_auditor *audit, const char *quantity, const char *item)
{
    return mas_find_row(audit, audit->grain, quantity, (mas_key){.item = item});
}

void mas_show_value(mas_auditor *audit, const char *name, double value)
{
    mas_show_input(audit, name, 0, (mas_cell){0}, value);
}

void mas_show_item(mas_auditor *audit, const char *name, const char *item, double value)
{
    if (audit->worked != NULL && !audit->worked->more_inputs) {
        mas_show_value(
            audit, *item == '\0' ? name : mas_verdict_format(audit->verdict, "%s (%s)", name, item),
            value);
    }
}

static mas_statistic *equation_of(const mas_claim *claim)
{
    static const struct {
        const char *quantity;
        mas_statistic *equation;
        bool has_indices; /* beside its item */
    } equations[] = {{"predicted", mas_wanted_prediction, true},
                     {"residual", mas_wanted_residual, true},
                     {"objective", mas_wanted_objective, false},
                     {"log_likelihood", mas_wanted_log_likelihood, false},
                     {"observation_count", mas_wanted_observation_count, false},
                     {"parameter_count", mas_wanted_parameter_count, false},
                     {"data_checksum", mas_wanted_checksum, false},
                     {"residual_rmse", mas_wanted_rmse, false},
                     {"mcallister_ianelli_weight", mas_wanted_mcallister_ianelli, false},
                     {"francis_weight", mas_wanted_francis, false},
                     {"parameter", mas_wanted_parameter, false},
                     {"scaled_parameter", mas_wanted_parameter, false},
                     {"model_weight", mas_wanted_model_weight, false}};
    const mas_quantity *about = claim->source->about;
    bool itemised = claim->row->index[MAS_ITEM] != MAS_BLANK;
    /* In an ensemble, the facts of each fit have its model as their item. */
    for (mas_fact fact = 0; fact <= MAS_FACT_WAIC && claim->named == 0; fact++) {
        if ((itemised || fact >= MAS_FACT_AIC) && strcmp(about->name, mas_fact_name(fact)) == 0) {
            return mas_wanted_model_fact;
        }
    }
    if (itemised && !(about->axes & MAS_BY_ITEM)) {
        return NULL;
    }
    if (about->shares_of != NULL) {
        return mas_wanted_share;
    }
    for (size_t i = 0; i < sizeof equations / sizeof *equations; i++) {
        if (strcmp(about->name, equations[i].quantity) == 0) {
            return equations[i].has_indices || claim->named == 0 ? equations[i].equation : NULL;
        }
    }
    return claim->source->check == MAS_CHECK_ENSEMBLE && claim->named == 0 ? mas_wanted_average
                                                                           : NULL;
}

bool mas_is_statistic(const mas_auditor *audit, const mas_claim *claim)
{
    mas_check check = claim->source->check;
    return claim->source->about != NULL &&
           (check == MAS_CHECK_LIKELIHOOD || check == MAS_CHECK_ENSEMBLE ||
            mas_command_to_compare(audit, claim) != NULL);
}

mas_figure mas_wanted_statistic(mas_auditor *audit, mas_claim *claim)
{
    mas_statistic *equation = equation_of(claim);
    if (equation == NULL || mas_is_standard_error(audit->table, claim->row)) {
        const char *command = mas_command_to_compare(audit, claim);
        return command != NULL ? mas_needs(audit, command) : lacking(MAS_LACKS_PLACE);
    }
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure want = equation(audit, claim, false);
    bool mended = false;
    if (want.lacks != 0 || !mas_agrees(audit, want, claim->got)) {
        mas_claim again = *claim;
        mas_figure other = equation(audit, &again, true);
        bool has_no_value = want.lacks != 0 || !isfinite(want.value);
        mended = other.lacks == 0 && (has_no_value || mas_agrees(audit, other, claim->got));
        want = mended ? other : want;
        *claim = mended ? again : *claim;
    }
    audit->worked = worked;
    return worked == NULL ? want : equation(audit, claim, mended);
}
