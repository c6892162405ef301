/* Holding the rows of two tables against each other. */
#include "judge/comparison.h"

#include <math.h>

#include "masref/quantities.h"

static mas_account *account_of(mas_comparison *work, mas_account **accounts, mas_label quantity)
{
    mas_account **own = &accounts[quantity];
    *own = *own != NULL ? *own : mas_pool_take(&work->pairs.pool, 1, sizeof **own);
    return *own != NULL ? *own : &work->spare;
}

/* The account that a value of the expected table goes to: the candidate's, if it has one. */
static mas_account *account_for(mas_comparison *work, const mas_row *expected)
{
    mas_label same = MAS_BLANK;
    mas_table_find_label(work->pairs.candidate.table,
                         mas_table_text(work->pairs.expected.table, expected->quantity), &same);
    return work->of_candidate[same] != NULL
               ? work->of_candidate[same]
               : account_of(work, work->of_expected, expected->quantity);
}

static void tally(const mas_comparison *work, mas_account *into, mas_witness value, double rounding,
                  bool apart)
{
    mas_tally_value(&into->all, work->options.tolerance, value, rounding);
    if (apart) {
        mas_tally_value(&into->apart, work->options.tolerance, value, rounding);
    }
}

static double rounding_of(const mas_side *side, size_t position)
{
    return side->rounded ? side->rounding[position] : 0.0;
}

/* Whether the expected table can meet the grain of a row that has no twin. If not, says why. */
static bool find_wanted(mas_comparison *work, size_t position)
{
    mas_pairing *pairs = &work->pairs;
    const mas_row *row = &pairs->candidate.table->rows[position];
    mas_grain_key key = mas_grain_key_of_row(pairs->expected.grain, pairs->candidate.table, row);
    mas_found want = mas_grain_find(pairs->expected.grain, key);
    bool incomplete = mas_other_lacks_parts(&pairs->candidate, row, want);
    if (want.match >= MAS_EXACT && !incomplete) {
        pairs->want[position] = want.value;
        pairs->want_rounding[position] = want.rounding;
        return true;
    }
    work->why[position] = incomplete                    ? MAS_NOTE_INCOMPLETE
                          : want.match == MAS_AMBIGUOUS ? MAS_NOTE_AMBIGUOUS
                          : mas_grain_cover(pairs->expected.grain, key) != NULL ? MAS_NOTE_FINER
                          : mas_grain_has_quantity(key) ? MAS_NOTE_UNKNOWN_INDEX
                                                        : MAS_NOTE_UNKNOWN_QUANTITY;
    return false;
}

/* A value that is not finite fails even with nothing to be held against. */
static void judge_candidate_row(mas_comparison *work, size_t position)
{
    const mas_pairing *pairs = &work->pairs;
    const mas_table *table = pairs->candidate.table;
    const mas_row *row = &table->rows[position];
    mas_account *own = account_of(work, work->of_candidate, row->quantity);
    work->checked[position] =
        pairs->candidate.paired[position] || find_wanted(work, position) || !isfinite(row->value);
    if (work->checked[position]) {
        double want = pairs->want[position];
        tally(work, own, (mas_witness){table, row, row->line, want, row->value},
              pairs->want_rounding[position] + rounding_of(&pairs->candidate, position),
              !isfinite(want));
    }
}

/* An expected share or ratio is held against the candidate's amounts only where that adds to what
 * the amounts showed by themselves. A run's never does. */
static bool tells_more(const mas_comparison *work, const mas_row *row, bool agrees)
{
    const mas_quantity *about =
        mas_quantity_find(mas_table_text(work->pairs.expected.table, row->quantity));
    const char *amounts[] = {about->numerator, about->denominator};
    bool more = !agrees;
    for (size_t i = 0; i < 2; i++) {
        mas_label label = MAS_BLANK;
        mas_table_find_label(work->pairs.candidate.table, amounts[i], &label);
        const mas_account *own = work->of_candidate[label];
        if (own != NULL && own->all.failed > 0) {
            return false;
        }
        more = more || (own != NULL && own->all.compared == 0);
    }
    return more && !work->pairs.is_run;
}

/* An expected row without a twin is judged from the candidate's finer rows, also where those were
 * judged too. */
static void judge_expected_row(mas_comparison *work, size_t position)
{
    const mas_pairing *pairs = &work->pairs;
    const mas_table *table = pairs->expected.table;
    const mas_row *row = &table->rows[position];
    mas_grain *grain = pairs->candidate.grain;
    mas_grain_key key = mas_grain_key_of_row(grain, table, row);
    mas_found got = mas_grain_find(grain, key);
    double rounding = got.rounding + rounding_of(&pairs->expected, position);
    bool covered = mas_grain_cover(grain, key) != NULL;
    bool derived = got.match == MAS_DERIVED;
    bool incomplete = mas_other_lacks_parts(&pairs->expected, row, got);
    bool agrees = mas_within(work->options.tolerance, row->value, got.value, rounding);
    if (got.match >= MAS_EXACT && !incomplete && (!derived || tells_more(work, row, agrees))) {
        mas_grain_use(grain, key);
        tally(work, account_for(work, row), (mas_witness){table, row, 0, row->value, got.value},
              rounding, true);
    } else if (!isfinite(row->value) && !work->pairs.is_run) {
        tally(work, account_for(work, row), (mas_witness){table, row, 0, row->value, NAN}, 0.0,
              true);
    } else if (!covered && (got.match == MAS_ABSENT || derived) && mas_grain_has_quantity(key)) {
        work->lacked[position] = true;
    } else if (!covered) {
        mas_tally_unchecked(&account_of(work, work->of_expected, row->quantity)->all,
                            !mas_grain_has_quantity(key) ? MAS_NOTE_ABSENT
                            : incomplete                 ? MAS_NOTE_INCOMPLETE
                                                         : MAS_NOTE_AMBIGUOUS,
                            row);
    }
}

/* Each of the candidate's rows is counted as checked, left to the audit, or noted. */
static void account_for_rows(mas_comparison *work)
{
    const mas_table *table = work->pairs.candidate.table;
    mas_grain_mark_used(work->pairs.candidate.grain, work->checked);
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        mas_note_kind why = work->why[i];
        if (work->checked[i]) {
            work->checked_count++;
        } else if (work->pairs.is_run && why != MAS_NOTE_AMBIGUOUS &&
                   mas_quantity_find(mas_table_text(table, row->quantity)) != NULL) {
            work->for_audit[i] = true;
            work->audit_count++;
        } else {
            mas_tally_unchecked(&account_of(work, work->of_candidate, row->quantity)->all, why,
                                row);
        }
    }
}

static void report(mas_comparison *work, mas_verdict *verdict)
{
    const mas_table *expected = work->pairs.expected.table;
    mas_pool *pool = &work->pairs.pool;
    const char **known = mas_pool_take(pool, mas_table_label_count(expected), sizeof *known);
    bool *listed = mas_pool_take(pool, mas_table_label_count(expected), sizeof *listed);
    size_t known_count = 0;
    for (size_t i = 0; i < expected->count && !pool->failed; i++) {
        mas_label quantity = expected->rows[i].quantity;
        if (!listed[quantity]) {
            listed[quantity] = true;
            known[known_count++] = mas_table_text(expected, quantity);
        }
    }
    const mas_table *tables[] = {work->pairs.candidate.table, expected};
    mas_account **accounts[] = {work->of_candidate, work->of_expected};
    for (size_t i = 0; i < 2; i++) {
        for (mas_label label = 0; label < mas_table_label_count(tables[i]); label++) {
            if (accounts[i][label] != NULL) {
                const mas_tally *all = &accounts[i][label]->all;
                mas_check check = mas_check_of_quantity(mas_table_text(tables[i], label));
                mas_tally_report(all, tables[i], known, known_count, verdict);
                verdict->checks[check].compared += all->compared;
                verdict->checks[check].failed += all->failed;
            }
        }
    }
}

bool mas_hold_rows(mas_comparison *work, mas_verdict *verdict)
{
    const mas_table *expected = work->pairs.expected.table;
    const mas_table *candidate = work->pairs.candidate.table;
    mas_pool *pool = &work->pairs.pool;
    work->of_expected = mas_pool_take(pool, mas_table_label_count(expected), sizeof(mas_account *));
    work->of_candidate =
        mas_pool_take(pool, mas_table_label_count(candidate), sizeof(mas_account *));
    work->checked = mas_pool_take(pool, candidate->count, sizeof *work->checked);
    work->why = mas_pool_take(pool, candidate->count, sizeof *work->why);
    work->for_audit = mas_pool_take(pool, candidate->count, sizeof *work->for_audit);
    work->lacked = mas_pool_take(pool, expected->count, sizeof *work->lacked);
    if (pool->failed || !mas_pair_tables(&work->pairs)) {
        return false;
    }
    for (size_t position = 0; position < candidate->count; position++) {
        judge_candidate_row(work, position);
    }
    for (size_t position = 0; position < expected->count; position++) {
        if (!work->pairs.expected.paired[position]) {
            judge_expected_row(work, position);
        }
    }
    account_for_rows(work);
    report(work, verdict);
    return mas_end_look_ups(&work->pairs) && !pool->failed && !verdict->pool.failed;
}
