/* A comparison from first to last: names, rows, findings, and what is missing. */
#include "masoracle/compare.h"

#include <string.h>

#include "judge/causes.h"
#include "judge/comparison.h"
#include "verdict/labels.h"
#include "verdict/missing.h"
#include "verdict/names.h"
#include "verdict/series.h"

/* The failures that the search for causes does not see get a finding, unless one stands for them:
 * a wrong total follows from its wrong parts. */
static void find_failures_apart(mas_account *const *accounts, const mas_table *table,
                                size_t searched, mas_verdict *verdict)
{
    for (mas_label label = 0; label < mas_table_label_count(table); label++) {
        const mas_account *own = accounts[label];
        bool needed = own != NULL && own->apart.failed > 0 &&
                      (own->apart.impossible || own->apart.failed == own->all.failed);
        for (size_t i = 0; i < searched && needed; i++) {
            const mas_finding *found = &verdict->findings[i];
            needed = (own->apart.impossible && !found->impossible) ||
                     strcmp(found->place.quantity, mas_table_text(table, label)) != 0;
        }
        if (needed) {
            mas_find_tally_failures(&own->apart, verdict);
        }
    }
}

static mas_status explain(mas_comparison *work, mas_verdict *verdict, mas_messages *messages)
{
    const mas_pairing *pairs = &work->pairs;
    mas_reference reference = {pairs->expected.table, pairs->expected.grain, pairs->want,
                               pairs->want_rounding, work->for_audit};
    size_t compared = verdict->compared;
    mas_status status =
        mas_find_causes(pairs->candidate.table, reference, work->options, verdict, messages);
    work->checked_count += verdict->compared - compared;
    size_t searched = verdict->finding_count;
    /* A finding with neither is a plain count, made because the search found nothing. */
    if (searched > 0 &&
        (verdict->findings->cause != NULL || verdict->findings->explanation != NULL)) {
        find_failures_apart(work->of_candidate, pairs->candidate.table, searched, verdict);
        find_failures_apart(work->of_expected, pairs->expected.table, searched, verdict);
    }
    return status;
}

/* Why some of the candidate's rows were not checked, as a further sentence. */
static const char *first_reason(mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->note_count; i++) {
        if (verdict->notes[i].kind != MAS_NOTE_ABSENT) {
            return mas_verdict_format(verdict, ". %s", verdict->notes[i].message);
        }
    }
    return verdict->gap_count == 0 ? ""
                                   : mas_verdict_format(verdict, ". %s needs %s",
                                                        verdict->gaps->what, verdict->gaps->needs);
}

static mas_status compare_rows(mas_comparison *work, mas_verdict *verdict, mas_messages *messages)
{
    const mas_table *expected = work->pairs.expected.table;
    const mas_table *candidate = work->pairs.candidate.table;
    mas_status status = mas_hold_rows(work, verdict) ? MAS_OK : mas_out_of_memory(messages);
    if (status == MAS_OK && (verdict->failed > 0 || work->audit_count > 0)) {
        status = explain(work, verdict, messages);
    }
    if (status != MAS_OK) {
        return status;
    }
    if (verdict->compared == 0) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: nothing to compare; expected rows whose quantity and indices are in %s%s",
            verdict->candidate, verdict->expected, first_reason(verdict));
    }
    mas_add_series(verdict, candidate, work->pairs.want);
    status = mas_report_lacked_rows(expected, work->lacked, candidate, verdict, messages);
    /* A failure stands, with its findings. */
    if (status == MAS_OK && verdict->failed == 0 && work->checked_count < candidate->count) {
        status =
            mas_check_labels(candidate, verdict->candidate, expected, verdict->expected, messages);
    }
    mas_settle_resolutions(verdict);
    verdict->rows = candidate->count;
    verdict->rows_not_checked = candidate->count - work->checked_count;
    return status == MAS_OK && verdict->pool.failed ? mas_out_of_memory(messages) : status;
}

mas_status mas_compare(const mas_table *expected, const mas_table *candidate,
                       mas_compare_options options, mas_verdict *verdict, mas_messages *messages)
{
    verdict->tolerance = options.tolerance;
    verdict->expected = mas_verdict_format(
        verdict, "%s", options.expected_name != NULL ? options.expected_name : "the reference");
    verdict->candidate = mas_verdict_format(
        verdict, "%s", options.candidate_name != NULL ? options.candidate_name : "the candidate");
    bool is_run = options.model != NULL;
    mas_table renamed[2] = {{0}};
    mas_status status =
        mas_settle_names(&candidate, verdict->candidate,
                         (mas_known_names){options.model, expected, NULL}, &renamed[0], messages);
    if (status == MAS_OK && !is_run) {
        status = mas_settle_names(&expected, verdict->expected,
                                  (mas_known_names){.other = candidate}, &renamed[1], messages);
    }
    mas_comparison work = {
        .pairs.expected = {expected, .rounded = options.tolerance.widen && !is_run},
        .pairs.candidate = {candidate, .rounded = options.tolerance.widen},
        .pairs.is_run = is_run,
        .options = options};
    status = status == MAS_OK ? compare_rows(&work, verdict, messages) : status;
    mas_pairing_free(&work.pairs);
    mas_table_free(&renamed[0]);
    mas_table_free(&renamed[1]);
    return status;
}
