#include "compare/tally.h"

#include <math.h>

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
static bool is_worse(const mas_witness *one, const mas_witness *other)
{
    double so_far = mas_relative_error(other->want, other->got);
    return !isnan(so_far) && !(mas_relative_error(one->want, one->got) <= so_far);
}

void mas_tally_value(mas_tally *tally, mas_tolerance tolerance, mas_witness value, double rounding)
{
    bool passed = mas_within(tolerance, value.want, value.got, rounding);
    bool first_failure = !passed && tally->failed == 0;
    bool eligible = !passed || tally->failed == 0;
    if (tally->compared++ == 0 || first_failure || (eligible && is_worse(&value, &tally->worst))) {
        tally->worst = value;
    }
    if (first_failure || (!passed && is_earlier(&value, &tally->first_failure))) {
        tally->first_failure = value;
    }
    tally->failed += !passed;
    if (passed && !mas_within(tolerance, value.want, value.got, 0.0)) {
        tally->widened++;
        tally->widest = fmax(tally->widest, mas_relative_error(value.want, value.got));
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
    if (value->row == NULL) {
        return (mas_place){0};
    }
    mas_place place = mas_verdict_place(verdict, value->table, value->row);
    place.line = value->line;
    place.want = value->want;
    place.got = value->got;
    place.error = mas_relative_error(value->want, value->got);
    return place;
}

static const char *note_message(mas_verdict *verdict, const mas_note *note)
{
    static const char *const words[MAS_NOTE_KINDS] = {
        "at places that the reference does not have",
        "with a blank index over values that differ and cannot be summed",
        "of a quantity that the reference does not have",
        "whose parts are not all in the other table",
        "not read",
        "left out by the candidate",
        "left out by the candidate, which has none"};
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

void mas_tally_report(const mas_tally *tally, const mas_table *table, const char *const *known,
                      size_t known_count, mas_verdict *verdict)
{
    mas_summary *summary = tally->compared > 0 ? mas_verdict_add_summary(verdict) : NULL;
    if (summary != NULL) {
        *summary = (mas_summary){.compared = tally->compared,
                                 .failed = tally->failed,
                                 .worst = place_of(verdict, &tally->worst),
                                 .first_failure = place_of(verdict, &tally->first_failure),
                                 .widened = tally->widened,
                                 .widest = tally->widest};
        summary->quantity = summary->worst.quantity;
        verdict->compared += tally->compared;
        verdict->failed += tally->failed;
        verdict->widened += tally->widened;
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

static void add_in_order(mas_verdict *verdict, mas_finding finding)
{
    mas_finding *slot = mas_verdict_add_finding(verdict);
    if (slot == NULL) {
        return;
    }
    for (; slot > verdict->findings && starts_before(&finding.place, &slot[-1].place); slot--) {
        slot[0] = slot[-1];
    }
    *slot = finding;
}

void mas_find_first_failures(mas_verdict *verdict)
{
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        const mas_place *first = NULL;
        size_t failed = 0;
        for (size_t i = 0; i < verdict->summary_count; i++) {
            const mas_summary *summary = &verdict->summaries[i];
            if (summary->failed > 0 && mas_check_of_quantity(summary->quantity) == check) {
                failed += summary->failed;
                if (first == NULL || starts_before(&summary->first_failure, first)) {
                    first = &summary->first_failure;
                }
            }
        }
        if (first != NULL) {
            char where[MAS_PLACE_SIZE];
            const char *message = mas_verdict_format(
                verdict, "%zu wrong, first %s (%s): wanted %.15g, got %.15g", failed,
                first->quantity, mas_place_text(first, where), first->want, first->got);
            add_in_order(verdict,
                         (mas_finding){.check = check, .message = message, .place = *first});
        }
    }
}
