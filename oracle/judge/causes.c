#include "judge/causes.h"

#include "diagnose/diagnose.h"
#include "verdict/tally.h"

/* From the case's equations, or without a case from the differences alone. */
static mas_status diagnose(const mas_table *candidate, mas_reference reference,
                           mas_audit_options options, mas_verdict *verdict, mas_messages *messages)
{
    mas_auditor audit;
    mas_status status = mas_auditor_open(&audit, candidate, options, reference, verdict, messages);
    if (status == MAS_OK) {
        mas_judge_rows(&audit);
        mas_diagnose(&audit);
        if (options.model != NULL) {
            mas_count_rows(&audit, reference.lacked, reference.want);
        }
        verdict->case_digits = 0; /* the values were compared without that allowance */
        status = mas_auditor_status(&audit);
    }
    mas_auditor_free(&audit);
    return status;
}

/* Small errors can each pass a step and still add up, and a candidate that is finer than the
 * expected table has no row that fails. So each way is tried until one gives a finding. */
mas_status mas_find_causes(const mas_table *candidate, mas_reference reference,
                           mas_compare_options options, mas_verdict *verdict,
                           mas_messages *messages)
{
    mas_audit_options asked = {options.tolerance, options.model, options.observations,
                               .candidate_name = options.candidate_name};
    mas_status status =
        asked.model == NULL ? MAS_OK : diagnose(candidate, reference, asked, verdict, messages);
    asked.model = NULL;
    /* Values that all agree stand, even if they break an equation by a hair. */
    verdict->finding_count = verdict->failed > 0 ? verdict->finding_count : 0;
    if (status == MAS_OK && verdict->failed > 0 && verdict->finding_count == 0) {
        status = diagnose(candidate, reference, asked, verdict, messages);
    }
    if (verdict->finding_count == 0) {
        mas_find_first_failures(verdict);
    }
    return status;
}
