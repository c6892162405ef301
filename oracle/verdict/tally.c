#include "verdict/tally.h"

#include <math.h>
#include <string.h>

#include "masref/quantities.h"
#include "masref/text.h"

/* Orders numbered labels. A blank year is an equilibrium's, and so comes first. */
static int compare_labels(const char *one, const char *other)
{
    double first = -INFINITY;
    double second = -INFINITY;
    if (!mas_parse_number(one, &first, NULL)) {
        first = -INFINITY;
    }
    if (!mas_parse_number(other, &second, NULL)) {
        second = -INFINITY;
    }
    return (first > second) - (first < second);
}

static bool is_earlier(const mas_witness *one, const mas_witness *other)
{
    static const mas_axis axes[] = {MAS_YEAR, MAS_SEASON, MAS_AGE};
    int order = 0;
    for (size_t i = 0; i < sizeof axes / sizeof *axes && order == 0; i++) {
        order = compare_labels(mas_table_text(one->table, one->row->index[axes[i]]),
                               mas_table_text(other->table, other->row->index[axes[i]]));
    }
    return order < 0;
}

/* NaN is worse than any number. */
static bool is_worse(double error, double so_far)
{
    return !isnan(so_far) && !(error <= so_far);
}

/* Two infinities have no error that could be 0. */
static double error_of(const mas_witness *value)
{
    return isfinite(value->want) ? mas_relative_error(value->want, value->got) : NAN;
}

static void tally_allowance(mas_tally *tally, double want, double allowance)
{
    const double fine_enough = 0.01;
    if (!isnormal(want)) {
        return;
    }
    tally->sized++;
    double share = allowance / fabs(want);
    if (share > fine_enough) {
        size_t class = (size_t)fmin(10.0 * log10(share / fine_enough), MAS_COARSE_CLASSES - 1);
        tally->coarse[class].count++;
        tally->coarse[class].widest = fmax(tally->coarse[class].widest, share);
    }
}

/* The upper quartile of the relative allowances, rounded up to the widest of its class. The very
 * widest belong to values near 0, and say little of the rest. */
static double resolution_of(const mas_tally *tally)
{
    size_t wider = 0;
    for (size_t class = MAS_COARSE_CLASSES; class -- > 0;) {
        wider += tally->coarse[class].count;
        if (4 * wider > tally->sized) {
            return tally->coarse[class].widest;
        }
    }
    return 0.0;
}

void mas_tally_value(mas_tally *tally, mas_tolerance tolerance, mas_witness value, double rounding)
{
    double error = error_of(&value);
    bool passed = isfinite(value.got) && mas_within(tolerance, value.want, value.got, rounding);
    bool first_failure = !passed && tally->failed == 0;
    bool eligible = !passed || tally->failed == 0;
    if (tally->compared++ == 0 || first_failure ||
        (eligible && is_worse(error, error_of(&tally->worst)))) {
        tally->worst = value;
    }
    if (first_failure || (!passed && is_earlier(&value, &tally->first_failure))) {
        tally->first_failure = value;
    }
    if (!passed) {
        tally->failed++;
        tally->largest_error = fmax(tally->largest_error, error);
        tally->impossible =
            tally->impossible || !isfinite(value.want) ||
            mas_is_impossible(mas_table_text(value.table, value.row->quantity), value.got);
    }
    tally_allowance(tally, value.want, rounding);
    /* What is left of a difference that should be 0 is the arithmetic's, not the candidate's. */
    bool is_noise = value.got == 0.0 && fabs(value.want) < 1e-3 * rounding;
    if (passed && !is_noise && !mas_within(tolerance, value.want, value.got, 0.0)) {
        tally->widened++;
        tally->widest = fmax(tally->widest, error);
    }
}

void mas_tally_unchecked(mas_tally *tally, mas_note_kind kind, const mas_row *row)
{
    if (tally->unchecked[kind]++ == 0) {
        tally->example[kind] = row;
    }
}

static mas_place place_of(mas_verdict *verdict, const mas_witness *value)
{
    mas_place place = mas_verdict_place(verdict, value->table, value->row);
    place.line = value->line;
    place.want = value->want;
    place.got = value->got;
    place.error = error_of(value);
    return place;
}

static const char *note_message(mas_verdict *verdict, const mas_note *note)
{
    static const char *const words[MAS_NOTE_KINDS] = {
        "at places that the reference does not have",
        "with a blank index over values that differ and cannot be summed",
        "of a quantity that the reference does not have",
        "whose parts are not all in the other table",
        [MAS_NOTE_ABSENT] = "left out by the candidate, which has none",
        "finer than the reference's, and in no total that was compared"};
    char where[MAS_PLACE_SIZE];
    const char *start =
        mas_verdict_format(verdict, "%s: %zu row%s %s", note->example.quantity, note->rows,
                           note->rows == 1 ? "" : "s", words[note->kind]);
    if (note->nearest != NULL) {
        return mas_verdict_format(verdict, "%s; did you mean %s?", start, note->nearest);
    }
    return note->kind == MAS_NOTE_ABSENT || note->kind == MAS_NOTE_UNKNOWN_QUANTITY
               ? start
               : mas_verdict_format(verdict, "%s, such as %s", start,
                                    mas_place_text(&note->example, where));
}

static mas_summary summary_of(const mas_tally *tally, mas_verdict *verdict)
{
    mas_place worst = place_of(verdict, &tally->worst);
    /* A shortfall is 0 but for the solver's error, and rests on the size of the catch. */
    bool has_a_size = strcmp(worst.quantity, "catch_shortfall") != 0;
    mas_summary summary = {.quantity = worst.quantity,
                           .compared = tally->compared,
                           .failed = tally->failed,
                           .worst = worst,
                           .widened = tally->widened,
                           .widest = tally->widest,
                           .resolution = has_a_size ? resolution_of(tally) : 0.0,
                           .largest_error = tally->largest_error,
                           .impossible = tally->impossible,
                           .sampled = tally->sampled};
    if (tally->failed > 0) {
        summary.first_failure = place_of(verdict, &tally->first_failure);
    }
    return summary;
}

/* `more` has the later rows. */
static void merge(mas_summary *into, const mas_summary *more)
{
    if ((more->failed > 0) != (into->failed > 0) ? more->failed > 0
                                                 : is_worse(more->worst.error, into->worst.error)) {
        into->worst = more->worst;
    }
    into->first_failure = into->failed > 0 ? into->first_failure : more->first_failure;
    into->compared += more->compared;
    into->failed += more->failed;
    into->widened += more->widened;
    into->widest = fmax(into->widest, more->widest);
    into->resolution = fmax(into->resolution, more->resolution);
    into->largest_error = fmax(into->largest_error, more->largest_error);
    into->impossible = into->impossible || more->impossible;
    into->sampled = into->sampled || more->sampled;
}

/* One of masref's quantities can have rows that were compared, and others that were audited. */
static void add_summary(mas_verdict *verdict, mas_summary summary)
{
    verdict->compared += summary.compared;
    verdict->failed += summary.failed;
    verdict->widened += summary.widened;
    size_t earlier = mas_quantity_find(summary.quantity) != NULL ? verdict->summary_count : 0;
    for (size_t i = 0; i < earlier; i++) {
        if (strcmp(verdict->summaries[i].quantity, summary.quantity) == 0) {
            merge(&verdict->summaries[i], &summary);
            return;
        }
    }
    mas_summary *slot = mas_verdict_add_summary(verdict);
    if (slot != NULL) {
        *slot = summary;
    }
}

void mas_tally_report(const mas_tally *tally, const mas_table *table, const char *const *known,
                      size_t known_count, mas_verdict *verdict)
{
    if (tally->compared > 0) {
        add_summary(verdict, summary_of(tally, verdict));
    }
    for (mas_note_kind kind = 0; kind < MAS_NOTE_KINDS; kind++) {
        mas_note *note = tally->unchecked[kind] > 0 ? mas_verdict_add_note(verdict) : NULL;
        if (note == NULL) {
            continue;
        }
        *note = (mas_note){.kind = kind,
                           .rows = tally->unchecked[kind],
                           .example = mas_verdict_place(verdict, table, tally->example[kind])};
        const char *nearest = kind == MAS_NOTE_UNKNOWN_QUANTITY
                                  ? mas_nearest_name(note->example.quantity, known, known_count)
                                  : NULL;
        note->nearest = nearest == NULL ? NULL : mas_verdict_format(verdict, "%s", nearest);
        note->message = note_message(verdict, note);
    }
}

/* The state after the last year has no year, yet comes last. */
static bool starts_before(const mas_place *one, const mas_place *other)
{
    bool one_last = *one->index[MAS_YEAR] == '\0' &&
                    mas_check_of_quantity(one->quantity) != MAS_CHECK_INITIAL_STATE;
    bool other_last = *other->index[MAS_YEAR] == '\0' &&
                      mas_check_of_quantity(other->quantity) != MAS_CHECK_INITIAL_STATE;
    int order = (int)one_last - (int)other_last;
    order = order != 0 ? order : compare_labels(one->index[MAS_YEAR], other->index[MAS_YEAR]);
    order = order != 0 ? order : compare_labels(one->index[MAS_SEASON], other->index[MAS_SEASON]);
    return order < 0;
}

/* It stays behind the first `kept` findings. */
static void add_in_order(mas_verdict *verdict, size_t kept, mas_finding finding)
{
    mas_finding *slot = mas_verdict_add_finding(verdict);
    if (slot == NULL) {
        return;
    }
    for (; slot > verdict->findings + kept && starts_before(&finding.place, &slot[-1].place);
         slot--) {
        slot[0] = slot[-1];
    }
    *slot = finding;
}

static void add_finding(mas_verdict *verdict, size_t kept, const mas_summary *failures)
{
    const mas_place *first = &failures->first_failure;
    char where[MAS_PLACE_SIZE];
    const char *values =
        isfinite(first->want)
            ? mas_verdict_format(verdict, "wanted %.15g, got %.15g", first->want, first->got)
        : isfinite(first->got) ? "the expected value is not a finite number"
                               : "it is not a finite number";
    add_in_order(verdict, kept,
                 (mas_finding){.check = mas_check_of_quantity(first->quantity),
                               .message = mas_verdict_format(
                                   verdict, "%zu wrong, first %s (%s): %s", failures->failed,
                                   first->quantity, mas_place_text(first, where), values),
                               .place = *first,
                               .failed = failures->failed,
                               .largest_error = failures->largest_error,
                               .impossible = failures->impossible});
}

void mas_find_first_failures(mas_verdict *verdict)
{
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        mas_summary failures = {0};
        for (size_t i = 0; i < verdict->summary_count; i++) {
            const mas_summary *summary = &verdict->summaries[i];
            if (summary->failed > 0 && mas_check_of_quantity(summary->quantity) == check) {
                merge(&failures, summary);
                if (starts_before(&summary->first_failure, &failures.first_failure)) {
                    failures.first_failure = summary->first_failure;
                }
            }
        }
        if (failures.failed > 0) {
            add_finding(verdict, 0, &failures);
        }
    }
}

void mas_find_tally_failures(const mas_tally *tally, mas_verdict *verdict)
{
    mas_summary failures = summary_of(tally, verdict);
    if (failures.failed > 0) {
        add_finding(verdict, verdict->finding_count, &failures);
    }
}

void mas_settle_resolutions(mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->summary_count && verdict->widened == 0; i++) {
        verdict->summaries[i].resolution = 0.0;
    }
}
