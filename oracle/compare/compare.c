/* Pairing the rows of two tables. */
#include "masoracle/compare.h"

#include <stdlib.h>

#include "compare/causes.h"
#include "compare/labels.h"
#include "compare/series.h"
#include "compare/tally.h"

/* One of the two tables. */
typedef struct {
    const mas_table *table;
    mas_grain *grain;
    mas_tally **tallies; /* by the label of a quantity; NULL until it has one */
    size_t label_count;
    bool *paired;    /* by row: the other table has the very same key */
    mas_table unmet; /* its rows that the other table has no counterpart for; shares its labels */
    mas_grain *unmet_grain;
} side;

typedef struct {
    side expected, candidate;
    mas_tolerance tolerance;
    double *rounding;          /* by the candidate's row */
    double *want;              /* likewise; NaN unless it was compared */
    bool has_case, has_points; /* reference points are then left to the case's equations */
    const mas_row **part;      /* by expected row: a finer row of the candidate, if it has one */
    mas_tally spare;           /* takes the counts when memory has run out */
    mas_pool pool;
} comparison;

static mas_tally *tally_of(comparison *work, const side *in, const mas_row *row)
{
    mas_tally **tally = &in->tallies[row->quantity];
    *tally = *tally != NULL ? *tally : mas_pool_take(&work->pool, 1, sizeof **tally);
    return *tally != NULL ? *tally : &work->spare;
}

/* Whether a table has at most `most` labels, 0 or 1, on an axis. */
static bool has_few_labels(const mas_table *table, mas_axis axis, size_t most)
{
    mas_label seen = MAS_BLANK;
    for (size_t i = 0; i < table->count; i++) {
        mas_label label = table->rows[i].index[axis];
        if (label != MAS_BLANK && (most == 0 || (seen != MAS_BLANK && label != seen))) {
            return false;
        }
        seen = label != MAS_BLANK ? label : seen;
    }
    return true;
}

/* A candidate may name the only season, area or population where the reference leaves it blank. */
static unsigned needless_axes(const mas_table *expected, const mas_table *candidate)
{
    static const mas_axis axes[] = {MAS_POPULATION, MAS_AREA, MAS_SEASON};
    unsigned needless = 0;
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++) {
        if (has_few_labels(expected, axes[i], 0) && has_few_labels(candidate, axes[i], 1)) {
            needless |= 1U << axes[i];
        }
    }
    return needless;
}

static bool open_side(comparison *work, side *one, mas_grain_options options)
{
    one->grain = mas_grain_create(one->table, options);
    one->label_count = mas_table_label_count(one->table);
    one->tallies = mas_pool_take(&work->pool, one->label_count, sizeof(mas_tally *));
    one->paired = mas_pool_take(&work->pool, one->table->count, sizeof *one->paired);
    return one->grain != NULL && !work->pool.failed;
}

/* Most rows have a twin, and need no other look-up. */
static bool pair_rows(comparison *work)
{
    const mas_table *table = work->candidate.table;
    mas_grain *grain = work->expected.grain;
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *twin =
            mas_grain_find(grain, mas_grain_key_of_row(grain, table, &table->rows[i])).row;
        work->want[i] = twin != NULL ? twin->value : NAN;
        if (twin != NULL) {
            work->candidate.paired[i] = work->expected.paired[twin - work->expected.table->rows] =
                true;
        }
    }
    return !mas_grain_failed(grain);
}

static bool find_unmet(comparison *work, side *one, const side *other, unsigned ignored)
{
    const mas_table *table = one->table;
    one->unmet = (mas_table){.labels = table->labels,
                             .rows = mas_pool_take(&work->pool, table->count, sizeof *table->rows)};
    for (size_t i = 0; i < table->count && !work->pool.failed; i++) {
        if (one->paired[i]) {
            continue;
        }
        mas_grain_key key = mas_grain_key_of_row(other->grain, table, &table->rows[i]);
        if (mas_grain_find(other->grain, key).match == MAS_ABSENT &&
            mas_grain_cover(other->grain, key) == NULL) {
            one->unmet.rows[one->unmet.count++] = table->rows[i];
        }
    }
    one->unmet_grain = mas_grain_create(&one->unmet, (mas_grain_options){.ignored = ignored});
    return one->unmet_grain != NULL && !work->pool.failed;
}

/* Whether a table holds parts of its own row that the other lacks. The other's total or share is
 * then not the same thing. */
static bool other_lacks_parts(const side *own, const mas_row *row, mas_found other)
{
    if (other.match != MAS_TOTAL && other.match != MAS_DERIVED) {
        return false;
    }
    mas_grain_key key = mas_grain_key_of_row(own->unmet_grain, own->table, row);
    if (other.match == MAS_DERIVED) {
        key.index[MAS_AGE] = MAS_BLANK;
    }
    return mas_grain_find(own->unmet_grain, key).match != MAS_ABSENT;
}

static bool open_comparison(comparison *work)
{
    const mas_table *candidate = work->candidate.table;
    mas_grain_options options = {.ignored = needless_axes(work->expected.table, candidate)};
    work->rounding = mas_pool_doubles(&work->pool, candidate->count);
    work->want = mas_pool_doubles(&work->pool, candidate->count);
    work->part = mas_pool_take(&work->pool, work->expected.table->count, sizeof(const mas_row *));
    bool ready = open_side(work, &work->expected, options) &&
                 (!work->tolerance.widen || mas_find_rounding(candidate, work->rounding));
    options.rounding = work->rounding;
    return ready && open_side(work, &work->candidate, options) && pair_rows(work) &&
           find_unmet(work, &work->expected, &work->candidate, options.ignored) &&
           find_unmet(work, &work->candidate, &work->expected, options.ignored);
}

/* A row is judged now if the reference can meet its grain, and later if it is part of a total. */
static void judge_candidate_row(comparison *work, size_t position)
{
    const mas_table *table = work->candidate.table;
    const mas_row *row = &table->rows[position];
    mas_tally *tally = tally_of(work, &work->candidate, row);
    if (work->candidate.paired[position]) {
        mas_tally_value(tally, work->tolerance,
                        (mas_witness){table, row, row->line, work->want[position], row->value},
                        work->rounding[position]);
        return;
    }
    mas_grain_key key = mas_grain_key_of_row(work->expected.grain, table, row);
    mas_found want = mas_grain_find(work->expected.grain, key);
    if (other_lacks_parts(&work->candidate, row, want)) {
        mas_tally_unchecked(tally, MAS_NOTE_INCOMPLETE, row);
        return;
    }
    if (want.match >= MAS_EXACT) {
        work->want[position] = want.value;
        mas_tally_value(tally, work->tolerance,
                        (mas_witness){table, row, row->line, want.value, row->value},
                        work->rounding[position]);
        return;
    }
    const mas_row *total = mas_grain_cover(work->expected.grain, key);
    if (want.match == MAS_AMBIGUOUS) {
        mas_tally_unchecked(tally, MAS_NOTE_AMBIGUOUS, row);
    } else if (total != NULL) {
        work->part[total - work->expected.table->rows] = row;
    } else {
        mas_tally_unchecked(
            tally, mas_grain_has_quantity(key) ? MAS_NOTE_UNKNOWN_INDEX : MAS_NOTE_UNKNOWN_QUANTITY,
            row);
    }
}

/* Expected totals are judged from the candidate's parts, also where the parts were judged too. */
static void judge_expected_row(comparison *work, size_t position)
{
    const mas_table *table = work->expected.table;
    const mas_row *row = &table->rows[position];
    const mas_row *part = work->part[position];
    if (work->expected.paired[position] && part == NULL) {
        return;
    }
    mas_tally *tally = tally_of(work, &work->expected, row);
    mas_grain_key key = mas_grain_key_of_row(work->candidate.grain, table, row);
    mas_found got = mas_grain_find(work->candidate.grain, key);
    bool judged = got.match == MAS_EXACT ||
                  (part == NULL && mas_grain_cover(work->candidate.grain, key) != NULL);
    if (judged && part != NULL) {
        /* The candidate's own total was judged; its parts have nothing to meet. */
        mas_tally_unchecked(tally_of(work, &work->candidate, part), MAS_NOTE_UNKNOWN_INDEX, part);
    }
    if (judged) {
        return;
    }
    if (part == NULL && got.match != MAS_TOTAL) {
        mas_tally_unchecked(tally,
                            mas_grain_has_quantity(key) ? MAS_NOTE_LEFT_OUT : MAS_NOTE_ABSENT, row);
    } else if (got.match < MAS_EXACT) {
        mas_tally_unchecked(tally, MAS_NOTE_AMBIGUOUS, row);
    } else if (other_lacks_parts(&work->expected, row, got)) {
        mas_tally_unchecked(tally, MAS_NOTE_INCOMPLETE, row);
    } else {
        mas_row same = {0};
        mas_table_find_label(work->candidate.table, mas_table_text(table, row->quantity),
                             &same.quantity);
        mas_tally_value(tally_of(work, &work->candidate, &same), work->tolerance,
                        (mas_witness){table, row, 0, row->value, got.value}, got.rounding);
    }
}

static void report(comparison *work, mas_verdict *verdict)
{
    const side *expected = &work->expected;
    const char **known = mas_pool_take(&work->pool, expected->label_count, sizeof *known);
    bool *listed = mas_pool_take(&work->pool, expected->label_count, sizeof *listed);
    size_t known_count = 0;
    for (size_t i = 0; i < expected->table->count && !work->pool.failed; i++) {
        mas_label quantity = expected->table->rows[i].quantity;
        if (!listed[quantity]) {
            listed[quantity] = true;
            known[known_count++] = mas_table_text(expected->table, quantity);
        }
    }
    const side *sides[] = {&work->candidate, expected};
    for (size_t i = 0; i < 2; i++) {
        for (size_t label = 0; label < sides[i]->label_count; label++) {
            if (sides[i]->tallies[label] == NULL) {
                continue;
            }
            if (work->has_case && mas_check_of_quantity(mas_table_text(sides[i]->table, label)) ==
                                      MAS_CHECK_REFERENCE_POINTS) {
                work->has_points = true;
            } else {
                mas_tally_report(sides[i]->tallies[label], sides[i]->table, known, known_count,
                                 verdict);
            }
        }
    }
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        mas_check check = mas_check_of_quantity(summary->quantity);
        verdict->checks[check].compared += summary->compared;
        verdict->checks[check].failed += summary->failed;
    }
}

mas_status mas_compare(const mas_table *expected, const mas_table *candidate,
                       mas_compare_options options, mas_verdict *verdict, mas_messages *messages)
{
    comparison work = {.expected.table = expected,
                       .candidate.table = candidate,
                       .tolerance = options.tolerance,
                       .has_case = options.model != NULL};
    verdict->tolerance = options.tolerance;
    verdict->expected = mas_verdict_format(
        verdict, "%s", options.expected_name != NULL ? options.expected_name : "the reference");
    verdict->candidate = mas_verdict_format(
        verdict, "%s", options.candidate_name != NULL ? options.candidate_name : "the candidate");
    bool whole = open_comparison(&work);
    if (whole) {
        for (size_t position = 0; position < candidate->count; position++) {
            judge_candidate_row(&work, position);
        }
        for (size_t position = 0; position < expected->count; position++) {
            judge_expected_row(&work, position);
        }
        report(&work, verdict);
        whole = !work.pool.failed && !verdict->pool.failed &&
                !mas_grain_failed(work.expected.grain) && !mas_grain_failed(work.candidate.grain);
    }
    mas_grain_free(work.expected.unmet_grain);
    mas_grain_free(work.candidate.unmet_grain);
    mas_grain_free(work.candidate.grain);
    mas_status status = whole ? MAS_OK : mas_out_of_memory(messages);
    if (status == MAS_OK && (verdict->failed > 0 || work.has_points)) {
        mas_reference reference = {expected, work.expected.grain, work.want};
        status = mas_find_causes(candidate, reference, options, verdict, messages);
    }
    if (status == MAS_OK) {
        mas_add_series(verdict, candidate, work.want);
    }
    mas_grain_free(work.expected.grain);
    mas_pool_free(&work.pool);
    if (status != MAS_OK || verdict->pool.failed) {
        return status != MAS_OK ? status : mas_out_of_memory(messages);
    }
    if (verdict->compared == 0) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: nothing to compare; expected rows whose quantity and indices are in %s%s%s",
            verdict->candidate, verdict->expected, verdict->note_count > 0 ? ". " : "",
            verdict->note_count > 0 ? verdict->notes[0].message : "");
    }
    /* A failure stands, with its findings. */
    return verdict->failed > 0 ? MAS_OK
                               : mas_check_labels(candidate, verdict->candidate, expected,
                                                  verdict->expected, messages);
}
