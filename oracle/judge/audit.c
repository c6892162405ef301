#include "masoracle/audit.h"

#include "audit/missing_rows.h"
#include "audit/program.h"
#include "diagnose/diagnose.h"
#include "verdict/labels.h"
#include "verdict/names.h"
#include "verdict/series.h"
#include "verdict/tally.h"

/* Only rows of a run count: a forecast has years of its own. */
static mas_status check_labels(const mas_auditor *audit)
{
    const mas_table *table = audit->table;
    const mas_case *model = audit->options.model;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        mas_label foreign = MAS_BLANK;
        bool known = mas_axis_length(model, axis) == 0;
        for (size_t i = 0; i < table->count && !known; i++) {
            mas_label label = table->rows[i].index[axis];
            if (label != MAS_BLANK && audit->sources[table->rows[i].quantity].term != MAS_NO_TERM) {
                known = audit->positions[axis][label] < audit->lengths[axis];
                foreign = foreign == MAS_BLANK ? label : foreign;
            }
        }
        if (!known && foreign != MAS_BLANK) {
            char buffer[MAS_LABEL_SIZE];
            return mas_refuse_labels(audit->options.candidate_name, mas_table_text(table, foreign),
                                     axis, "the case", mas_axis_label(model, axis, 0, buffer),
                                     audit->messages);
        }
    }
    return MAS_OK;
}

static mas_status audit_rows(const mas_table *candidate, mas_audit_options options,
                             mas_verdict *verdict, mas_messages *messages)
{
    mas_auditor audit;
    mas_status status =
        mas_auditor_open(&audit, candidate, options, (mas_reference){0}, verdict, messages);
    double *want = mas_pool_doubles(&audit.pool, candidate->count);
    if (status == MAS_OK && want != NULL) {
        mas_judge_rows(&audit);
        mas_diagnose(&audit);
        mas_count_rows(&audit, NULL, want);
        if (mas_program_of(&audit) == NULL) {
            mas_report_missing_rows(&audit);
        }
        mas_report_idle_checks(&audit);
        mas_add_series(verdict, candidate, want);
    }
    status = status == MAS_OK ? mas_auditor_status(&audit) : status;
    if (status == MAS_OK && options.model != NULL && verdict->failed == 0) {
        status = check_labels(&audit);
    }
    mas_auditor_free(&audit);
    if (status != MAS_OK || verdict->compared > 0) {
        return status;
    }
    const mas_gap *gap = verdict->gaps;
    return verdict->note_count > 0 && verdict->notes[0].kind != MAS_NOTE_LEFT_OUT
               ? mas_fail(messages, MAS_BAD_INPUT,
                          "%s: nothing could be checked; expected quantities and labels as "
                          "'masref run -o' writes them. %s",
                          verdict->candidate, verdict->notes[0].message)
               : mas_fail(messages, MAS_BAD_INPUT, "%s: nothing could be checked; %s needs %s",
                          verdict->candidate, gap->what, gap->needs);
}

mas_status mas_audit(const mas_table *candidate, mas_audit_options options, mas_verdict *verdict,
                     mas_messages *messages)
{
    verdict->audited = true;
    verdict->tolerance = options.tolerance;
    verdict->candidate = mas_verdict_format(
        verdict, "%s", options.candidate_name != NULL ? options.candidate_name : "the candidate");
    verdict->expected =
        options.model == NULL ? NULL : mas_verdict_format(verdict, "%s", options.model->source);
    mas_table renamed = {0};
    bool is_named = options.dialect != NULL && options.dialect->program != NULL;
    mas_status status =
        is_named ? MAS_OK
                 : mas_settle_names(&candidate, verdict->candidate,
                                    (mas_known_names){options.model, .models = options.models},
                                    &renamed, messages);
    status = status == MAS_OK ? audit_rows(candidate, options, verdict, messages) : status;
    mas_settle_resolutions(verdict);
    verdict->rows = candidate->count;
    verdict->rows_not_checked = candidate->count - verdict->compared;
    mas_table_free(&renamed);
    return status;
}
