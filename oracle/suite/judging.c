#include "suite/judging.h"

#include <math.h>
#include <stdio.h>

#include "masoracle/compare.h"
#include "masoracle/grain.h"

static bool agrees(const mas_tier *tier, double least_rtol, const mas_row *expected, double got)
{
    mas_tolerance tolerance = {.rtol = fmax(tier->rtol, least_rtol)};
    double want = expected->value;
    if (tier->digits == MAS_DIGITS_IGNORED || want == 0.0) {
        return mas_within(tolerance, want, got, 0.0);
    }
    double half_unit =
        mas_rounding((mas_precision){.by_digits = true, .digits = expected->digits}, expected);
    double middle = tier->digits == MAS_DIGITS_TRUNCATED ? want + copysign(half_unit, want) : want;
    return mas_within(tolerance, middle, got, half_unit);
}

static const char *describe(const mas_table *expected, const mas_row *row, const mas_found *found,
                            mas_pool *pool)
{
    mas_verdict texts = {0};
    mas_place place = mas_verdict_place(&texts, expected, row);
    char where[MAS_PLACE_SIZE];
    char got[32] = "no such value";
    if (found->match >= MAS_EXACT) {
        snprintf(got, sizeof got, "%.15g", found->value);
    }
    const char *message = mas_pool_text(
        pool,
        mas_verdict_format(&texts, "expected.csv line %u, %s (%s): wanted %.15g, got %s", row->line,
                           place.quantity, mas_place_text(&place, where), row->value, got));
    mas_verdict_free(&texts);
    return message;
}

static const char *describe_left_out(const mas_table *expected, const mas_row *row,
                                     mas_grain_key key, mas_pool *pool)
{
    char words[MAS_MESSAGE_SIZE];
    snprintf(words, sizeof words,
             mas_grain_has_quantity(key) ? "it gives %s only as totals" : "it gives no %s",
             mas_table_text(expected, row->quantity));
    return mas_pool_text(pool, words);
}

/* The axes on which a case has one label, so that a total over them is that label's value. */
static unsigned sole_axes(const mas_case *model)
{
    unsigned axes = model != NULL && mas_gear_count(model) == 1 ? MAS_BY_FLEET : 0;
    for (mas_axis axis = 0; axis < MAS_ITEM && model != NULL; axis++) {
        axes |= axis != MAS_FLEET && mas_axis_length(model, axis) == 1 ? 1U << axis : 0;
    }
    return axes;
}

/* By a quantity's label, the axes that some row of it names. NULL when out of memory. */
static unsigned *named_axes(const mas_table *table, mas_pool *pool)
{
    size_t labels = 0;
    for (size_t i = 0; i < table->count; i++) {
        labels = table->rows[i].quantity >= labels ? (size_t)table->rows[i].quantity + 1 : labels;
    }
    unsigned *named = mas_pool_take(pool, labels, sizeof *named);
    for (size_t i = 0; i < table->count && named != NULL; i++) {
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            named[table->rows[i].quantity] |=
                table->rows[i].index[axis] != MAS_BLANK ? 1U << axis : 0;
        }
    }
    return named;
}

mas_status mas_judge_answer(mas_suite_case *entry, const mas_suite_options *options,
                            const mas_case *model, const mas_table *expected,
                            const mas_table *results, mas_messages *messages)
{
    const unsigned sole = sole_axes(model);
    const unsigned *named = named_axes(results, &entry->pool);
    mas_grain *grain = named != NULL ? mas_grain_create(results, (mas_grain_options){0}) : NULL;
    if (grain == NULL) {
        return mas_out_of_memory(messages);
    }
    for (const mas_row *row = expected->rows; row < expected->rows + expected->count; row++) {
        mas_grain_key key = mas_grain_key_of_row(grain, expected, row);
        mas_label quantity = MAS_BLANK;
        const bool given =
            mas_grain_has_quantity(key) &&
            mas_table_find_label(results, mas_table_text(expected, row->quantity), &quantity);
        const unsigned unnamed = given ? ~named[quantity] : 0;
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            key.index[axis] = sole & unnamed & (1U << axis) ? MAS_BLANK : key.index[axis];
        }
        const bool lacks_items = (unnamed & MAS_BY_ITEM) && row->index[MAS_ITEM] != MAS_BLANK;
        mas_found found = mas_grain_find(grain, key);
        bool present = found.match >= MAS_EXACT;
        if (!present && options->adapter != NULL &&
            (!given || lacks_items || mas_grain_cover(grain, key) != NULL)) {
            if (entry->left_out++ == 0) {
                entry->unchecked = describe_left_out(expected, row, key, &entry->pool);
            }
            continue;
        }
        entry->compared++;
        double error = present ? mas_relative_error(row->value, found.value) : NAN;
        entry->worst_error =
            isnan(error) || error > entry->worst_error ? error : entry->worst_error;
        if (!(present && agrees(entry->about.tier, options->least_rtol, row, found.value)) &&
            entry->failed++ == 0) {
            entry->message = describe(expected, row, &found, &entry->pool);
        }
    }
    bool failed = mas_grain_failed(grain) || results->failed;
    mas_grain_free(grain);
    return failed ? mas_out_of_memory(messages) : MAS_OK;
}

const char *mas_unchecked_example(const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->note_count && verdict->rows_not_checked > 0; i++) {
        const mas_note *note = &verdict->notes[i];
        if (note->kind != MAS_NOTE_LEFT_OUT && note->kind != MAS_NOTE_ABSENT) {
            return note->message;
        }
    }
    return verdict->rows_not_checked > 0 ? "the reference has nothing to hold a row against" : NULL;
}

static const char *describe_difference(mas_verdict *verdict)
{
    const mas_place *place = &verdict->findings[0].place;
    char where[MAS_PLACE_SIZE];
    return mas_verdict_format(
        verdict, "rows that differ from a run of the reference: %zu; the fault starts at %s (%s)",
        verdict->failed, place->quantity, mas_place_text(place, where));
}

static void take_verdict(mas_suite_case *entry, mas_verdict *verdict)
{
    const char *unchecked = mas_unchecked_example(verdict);
    entry->rows_not_checked = verdict->rows_not_checked;
    entry->rows_failed = verdict->failed;
    if (unchecked != NULL) {
        entry->unchecked = mas_pool_text(&entry->pool, unchecked);
    }
    if (verdict->finding_count > 0) {
        const mas_finding *root = &verdict->findings[0];
        entry->finding = mas_pool_text(&entry->pool, root->message);
        entry->cause = root->cause != NULL ? mas_pool_text(&entry->pool, root->cause) : NULL;
        if (entry->failed == 0) {
            entry->message = mas_pool_text(&entry->pool, describe_difference(verdict));
        }
    }
}

mas_status mas_judge_whole_run(mas_suite_case *entry, const mas_suite_options *options,
                               const mas_case *model, const mas_table *reference,
                               const mas_table *results, mas_messages *messages)
{
    mas_verdict verdict = {0};
    mas_compare_options how = {
        .tolerance = mas_default_tolerance(), .candidate_name = "its table", .model = model};
    how.tolerance.rtol = fmax(entry->about.tier->rtol, options->least_rtol);
    how.tolerance.atol =
        1e-14; /* what a difference leaves where it should be 0, as in a residual */
    mas_status status = mas_compare(reference, results, how, &verdict, messages);
    if (status == MAS_OK) {
        take_verdict(entry, &verdict);
    } else if (status == MAS_BAD_INPUT) {
        entry->unchecked = mas_pool_text(&entry->pool, messages->error);
    }
    status = verdict.pool.failed ? mas_out_of_memory(messages) : status;
    mas_verdict_free(&verdict);
    return status;
}
