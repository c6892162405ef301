#include "masoracle/audit.h"

#include "compare/series.h"
#include "diagnose/diagnose.h"

mas_status mas_audit(const mas_table *candidate, mas_audit_options options, mas_verdict *verdict,
                     mas_messages *messages)
{
    mas_auditor audit;
    mas_status status =
        mas_auditor_open(&audit, candidate, options, (mas_reference){0}, verdict, messages);
    double *want = mas_pool_doubles(&audit.pool, candidate->count);
    verdict->audited = true;
    verdict->tolerance = options.tolerance;
    verdict->candidate = mas_verdict_format(verdict, "%s", audit.options.candidate_name);
    verdict->expected =
        options.model == NULL ? NULL : mas_verdict_format(verdict, "%s", options.model->source);
    if (status == MAS_OK && want != NULL) {
        mas_judge_rows(&audit);
        mas_diagnose(&audit);
        mas_count_rows(&audit, ~0U, want);
        mas_report_idle_checks(&audit);
        mas_add_series(verdict, candidate, want);
    }
    status = status == MAS_OK ? mas_auditor_status(&audit) : status;
    mas_auditor_free(&audit);
    if (status != MAS_OK || verdict->compared > 0) {
        return status;
    }
    const mas_gap *gap = verdict->gaps;
    return verdict->note_count > 0
               ? mas_fail(messages, MAS_BAD_INPUT,
                          "%s: nothing could be checked; expected quantities and labels as "
                          "'masref run -o' writes them. %s",
                          verdict->candidate, verdict->notes[0].message)
               : mas_fail(messages, MAS_BAD_INPUT, "%s: nothing could be checked; %s needs %s",
                          verdict->candidate, gap->what, gap->needs);
}
