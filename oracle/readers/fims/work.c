/* How a rule of FIMS reads the file's numbers. */
#include "readers/fims/fims.h"

mas_figure fims_get(fims_work *work, const fims_series *series, size_t position)
{
    mas_auditor *audit = work->audit;
    position = series->count == 1 ? 0 : position;
    /* A result that is no number has failed by itself, unless it is undefined. */
    if (position >= series->count || series->at[position].undefined ||
        (series->at[position].row > 0 && !isfinite(fims_value(series, position)))) {
        return mas_needs(audit, "values that the file lacks, or that FIMS could not compute");
    }
    const fims_number *number = &series->at[position];
    if (audit->worked != NULL) {
        mas_show_input(audit,
                       mas_verdict_format(audit->verdict, "%s[%zu] on line %u", series->name,
                                          position + 1, (unsigned)number->line),
                       0, (mas_cell){0}, number->value);
    }
    const mas_judgement *judged = number->row == 0 ? NULL : &audit->judged[number->row - 1];
    bool failed = judged != NULL && judged->state == MAS_ROW_FAILED;
    work->met_failure = work->met_failure || failed;
    return failed && work->corrects ? (mas_figure){judged->want, .error = judged->error}
                                    : fims_figure(series, position);
}

mas_figure fims_year_total(fims_work *work, const fims_series *series, size_t year, size_t bins)
{
    mas_figure total = exact(0.0);
    for (size_t bin = 0; bin < bins; bin++) {
        total = sum(total, fims_get(work, series, year * bins + bin));
    }
    return total;
}

const fims_origin *fims_origin_of(const mas_auditor *audit, const mas_claim *claim)
{
    const fims_file *file = mas_program_data(audit);
    return &file->origins[claim->row - audit->table->rows];
}

/* A value that has failed may be wrong only as printed. What follows from the right one is then no
 * second fault. */
mas_figure fims_by_equation(mas_auditor *audit, const mas_claim *claim, fims_equation *equation)
{
    fims_work work = {audit, mas_program_data(audit), .of = fims_origin_of(audit, claim)};
    mas_figure want = equation(&work);
    if (want.lacks != 0 || !work.met_failure || mas_agrees(audit, want, claim->got)) {
        return want;
    }
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    work.corrects = true;
    mas_figure corrected = equation(&work);
    audit->worked = worked;
    return corrected.lacks != 0 || mas_agrees(audit, corrected, claim->got) ? corrected : want;
}

mas_figure fims_wanted(mas_auditor *audit, mas_claim *claim)
{
    const fims_rule *rule = fims_origin_of(audit, claim)->rule;
    claim->check = rule->check;
    claim->formula = rule->formula;
    mas_figure want = fims_by_equation(audit, claim, rule->equation);
    want.error = isfinite(want.error) ? want.error : 0.0;
    /* A survey lands some 1e-80 fish, which are rightly printed as none. */
    bool is_none = claim->got.value == 0.0 && fabs(want.value) <= claim->got.error + want.error;
    want.value = is_none ? 0.0 : want.value;
    return want;
}
