/* Holds every row against its equation, as sharply as the rounding of the others allows. */
#include <stdint.h>

#include "audit/auditor.h"
#include "audit/program.h"

void mas_judge_row(mas_auditor *audit, const mas_row *row)
{
    mas_judgement *judged = &audit->judged[row - audit->table->rows];
    mas_claim claim = mas_claim_of(audit, row);
    bool ambiguous = judged->state == MAS_ROW_AMBIGUOUS &&
                     !mas_is_impossible(mas_table_text(audit->table, row->quantity), row->value);
    mas_figure want = ambiguous ? lacking(MAS_LACKS_FINER_GRAIN) : mas_wanted(audit, &claim);
    mas_row_state state =
        want.lacks == 0 ? (mas_agrees(audit, want, claim.got) ? MAS_ROW_PASSED : MAS_ROW_FAILED)
        : ambiguous     ? MAS_ROW_AMBIGUOUS
                        : MAS_ROW_UNCHECKED;
    *judged =
        (mas_judgement){want.value, want.error,   (unsigned char)state, (unsigned char)claim.check,
                        want.lacks, claim.sampled};
}

bool mas_row_agrees(mas_auditor *audit, const mas_row *row)
{
    mas_claim claim = mas_claim_of(audit, row);
    mas_figure want = mas_wanted(audit, &claim);
    return want.lacks == 0 && mas_agrees(audit, want, claim.got);
}

/* Stops after `enough` failures, and returns how many there were. */
static size_t judge_until(mas_auditor *audit, size_t enough)
{
    size_t failed = 0;
    audit->generation++;
    for (size_t i = 0; i < audit->table->count && failed < enough; i++) {
        mas_judge_row(audit, &audit->table->rows[audit->order[i]]);
        failed += audit->judged[audit->order[i]].state == MAS_ROW_FAILED;
    }
    return failed;
}

static size_t judge_all(mas_auditor *audit)
{
    return judge_until(audit, SIZE_MAX);
}

/* The term whose value a row gives, or MAS_NO_TERM. */
static mas_term term_of(const mas_auditor *audit, size_t position)
{
    const mas_source *source = &audit->sources[audit->table->rows[position].quantity];
    return source->divisor == MAS_NO_TERM ? source->term : MAS_NO_TERM;
}

/* What the rows of each term show, after they were judged. */
typedef struct {
    bool failed[MAS_TERMS];
    bool rounded[MAS_TERMS]; /* some value passed only as a rounded one */
} term_record;

static term_record record_terms(const mas_auditor *audit)
{
    term_record record = {0};
    for (size_t i = 0; i < audit->table->count; i++) {
        const mas_judgement *judged = &audit->judged[i];
        mas_term term = term_of(audit, i);
        record.failed[term] = record.failed[term] || judged->state == MAS_ROW_FAILED;
        record.rounded[term] =
            record.rounded[term] || mas_is_rounded(audit, &audit->table->rows[i]);
    }
    return record;
}

/* Inputs that were shown to differ from the case's stay the candidate's own. Returns whether a
 * rounded value is now treated in another way. */
static bool sharpen(mas_auditor *audit, const term_record *record, bool inputs_only)
{
    bool changed = false;
    for (mas_term term = 1; term < MAS_TERMS; term++) {
        bool sharpened = mas_is_input(audit, term) ? !(inputs_only && record->failed[term])
                                                   : !inputs_only && audit->options.tolerance.widen;
        changed = changed || (sharpened != audit->terms[term].sharpened && record->rounded[term]);
        audit->terms[term].sharpened = sharpened;
    }
    audit->generation++;
    return changed;
}

/* Of a sample of the rows in a state, the share that agree. */
static double share_agreeing(mas_auditor *audit, mas_row_state state, size_t count)
{
    const size_t sample = 300;
    size_t seen = 0;
    size_t tried = 0;
    size_t agreeing = 0;
    audit->generation++;
    for (size_t i = 0; i < audit->table->count; i++) {
        size_t position = audit->order[i];
        if (audit->judged[position].state == state &&
            !mas_is_input(audit, term_of(audit, position)) &&
            seen++ % (count / sample * 2 + 1) == 0) {
            tried++;
            agreeing += mas_row_agrees(audit, &audit->table->rows[position]);
        }
    }
    return tried < 3 ? 0.0 : (double)agreeing / (double)tried;
}

/* An F of 0.15 could be the case's 0.152, rounded. If the other rows hold with 0.15 and not with
 * 0.152, it is not. Such rows lose their allowance; returns whether there are any. */
static bool find_exact_inputs(mas_auditor *audit, const term_record *record, size_t failed)
{
    for (mas_term term = 1; term < MAS_TERMS; term++) {
        mas_term_state *state = &audit->terms[term];
        state->as_printed = state->sharpened && record->rounded[term];
        bool exact = state->as_printed && share_agreeing(audit, MAS_ROW_FAILED, failed) > 0.5 &&
                     share_agreeing(audit, MAS_ROW_PASSED, audit->table->count - failed) == 1.0;
        state->as_printed = false;
        for (size_t i = 0; i < audit->table->count && exact; i++) {
            audit->rounding[i] = term_of(audit, i) == term ? 0.0 : audit->rounding[i];
        }
        if (exact) {
            return true;
        }
    }
    return false;
}

/* Judges sharply again, but not a quantity that is just what the others give as they are printed:
 * a spreadsheet's totals are sums of rounded numbers. Returns how many rows fail. */
static size_t judge_all_but_derived(mas_auditor *audit, const term_record *record)
{
    const mas_table *table = audit->table;
    size_t failed = 0;
    bool *own = mas_pool_take(&audit->pool, 2 * mas_table_label_count(table), sizeof *own);
    for (size_t i = 0; i < table->count && own != NULL; i++) {
        const mas_judgement *judged = &audit->judged[i];
        own[2 * table->rows[i].quantity + (judged->check == MAS_CHECK_TOTALS)] |=
            judged->state == MAS_ROW_PASSED &&
            !mas_agrees(audit, exact(judged->want), mas_row_figure(audit, &table->rows[i]));
    }
    sharpen(audit, record, false);
    for (size_t i = 0; i < table->count && own != NULL; i++) {
        const mas_row *row = &table->rows[audit->order[i]];
        const mas_judgement *judged = &audit->judged[audit->order[i]];
        if (own[2 * row->quantity + (judged->check == MAS_CHECK_TOTALS)]) {
            mas_judge_row(audit, row);
            failed += judged->state == MAS_ROW_FAILED;
        }
    }
    return failed;
}

static size_t failures_in_equilibria(const mas_auditor *audit)
{
    size_t failed = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        mas_period period = audit->sources[audit->table->rows[i].quantity].period;
        failed += audit->judged[i].state == MAS_ROW_FAILED &&
                  (period == MAS_UNFISHED_YEAR || period == MAS_INITIAL_YEAR);
    }
    return failed;
}

/* One slip puts a whole equilibrium off the published iteration's. Age by age it shows where it is.
 * If it then shows nowhere, the iteration was another, and that is the finding. */
static void try_age_by_age(mas_auditor *audit)
{
    size_t before = mas_is_iterated(audit) ? failures_in_equilibria(audit) : 0;
    if (before == 0) {
        return;
    }
    audit->steps_equilibria = true;
    judge_all(audit);
    size_t after = failures_in_equilibria(audit);
    if (after == 0 || after >= before) {
        audit->steps_equilibria = false;
        judge_all(audit);
    }
}

/* Whether a population collapsed, and after how many iterates, is known only for the right model.
 */
static void excuse_counts_of_iterates(mas_auditor *audit)
{
    for (size_t i = 0; i < audit->table->count; i++) {
        audit->dynamics_differ =
            audit->dynamics_differ ||
            (audit->judged[i].state == MAS_ROW_FAILED &&
             audit->judged[i].check <= MAS_CHECK_RECRUITMENT && term_of(audit, i) != MAS_NO_TERM);
    }
    for (size_t i = 0; i < audit->table->count && audit->dynamics_differ; i++) {
        if (audit->judged[i].state == MAS_ROW_FAILED &&
            audit->judged[i].check == MAS_CHECK_INITIAL_STATE && term_of(audit, i) == MAS_NO_TERM) {
            mas_judge_row(audit, &audit->table->rows[i]);
        }
    }
}

/* First every rounded value gives way to a finer one that its equation offers, so that rounding
 * hides as little as it can. That carries one slip on to other rows, so if any row fails, only the
 * inputs are sharpened. */
void mas_judge_rows(mas_auditor *audit)
{
    /* In a program's own file the inputs have no more digits than the results. */
    if (mas_program_of(audit) != NULL) {
        judge_all(audit);
        return;
    }
    term_record record = record_terms(audit);
    sharpen(audit, &record, true);
    bool starts_again =
        sharpen(audit, &record, false) && !mas_case_looks_rounded(audit->options.model);
    size_t failed = judge_until(audit, starts_again ? 1 : SIZE_MAX);
    if (failed > 0 && audit->case_error == NULL && mas_allow_for_rounded_case(audit)) {
        failed = judge_all(audit);
    }
    if (failed == 0) {
        return;
    }
    /* The second time is for inputs that only then turn out to differ. */
    for (int time = 0; time < 2; time++) {
        record = record_terms(audit);
        bool changed = sharpen(audit, &record, true);
        failed = changed || (starts_again && time == 0) ? judge_all(audit) : failed;
    }
    if (failed == 0) {
        audit->hidden_by_rounding = judge_all_but_derived(audit, &record) > 0;
    } else if (audit->options.tolerance.widen && find_exact_inputs(audit, &record, failed)) {
        judge_all(audit);
    }
    if (failed > 0) {
        try_age_by_age(audit);
    }
    excuse_counts_of_iterates(audit);
}
