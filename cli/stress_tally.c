#include "stress_tally.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/stress.h"
#include "suite_options.h"

mas_status cli_begin_batches(const cli_arguments *arguments, const mas_sharding *sharding,
                             size_t count, mas_replicates *batches, mas_messages *messages)
{
    static const char lacking[] = "does not record how much of each case was compared";
    const mas_shard_set *set = arguments->merged;
    if (set == NULL || mas_shard_set_width(set) != MAS_CASE_NOT_CHOSEN) {
        return mas_replicates_begin(sharding, count, CLI_BATCH_WIDTH, batches, messages);
    }
    if (cli_strict(arguments)) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: %s; for --strict, run the shards again",
                        mas_shard_set_path(set, 0), lacking);
    }
    mas_warn(messages, "%s %s", mas_shard_set_path(set, 0), lacking);
    return mas_replicates_begin(sharding, count, MAS_CASE_NOT_CHOSEN, batches, messages);
}

/* A declined case's line is like "seed 7: no areas". Past this size, a batch's are only counted. */
static const char seed_word[] = "seed ";
enum {
    LONGEST_REASONS = 4096
};

static const char *after_reasons(const char *note)
{
    while (strncmp(note, seed_word, strlen(seed_word)) == 0 && strchr(note, '\n') != NULL) {
        note = strchr(note, '\n') + 1;
    }
    return note;
}

static const char *note_of(const mas_replicates *batches, size_t batch)
{
    const char *note = mas_replicate_note(batches, batch);
    return note != NULL ? note : "";
}

/* The note becomes its reasons, then `added`, then `rest`. */
static bool rewrite_note(mas_replicates *batches, size_t batch, const char *added, const char *rest)
{
    const char *old = note_of(batches, batch);
    const int kept = (int)(after_reasons(old) - old);
    const size_t size = (size_t)kept + strlen(added) + strlen(rest) + 1;
    char *note = malloc(size);
    if (note != NULL) {
        snprintf(note, size, "%.*s%s%s", kept, old, kept < LONGEST_REASONS ? added : "", rest);
    }
    const bool set = note != NULL && mas_replicate_set_note(batches, batch, note);
    free(note);
    return set;
}

bool cli_note_reason(mas_replicates *batches, size_t batch, uint64_t seed, const char *reason)
{
    char line[2 * MAS_MESSAGE_SIZE];
    snprintf(line, sizeof line, "%s%" PRIu64 ": %.*s\n", seed_word, seed,
             (int)strcspn(reason, "\n"), reason);
    return rewrite_note(batches, batch, line, after_reasons(note_of(batches, batch)));
}

bool cli_set_note(mas_replicates *batches, size_t batch, const char *failure_or_example)
{
    return rewrite_note(batches, batch, "", failure_or_example);
}

/* Returns how many there were. */
static size_t add_reasons(const char *note, mas_suite *declined)
{
    size_t count = 0;
    for (const char *end = after_reasons(note); note < end; note = strchr(note, '\n') + 1) {
        char line[MAS_MESSAGE_SIZE];
        snprintf(line, sizeof line, "%.*s", (int)strcspn(note, "\n"), note);
        char *colon = strstr(line, ": ");
        if (colon != NULL) {
            *colon = '\0';
            mas_suite_add_reason(declined, (mas_reason){colon + 2, line, 1, false});
            count++;
        }
    }
    return count;
}

/* The reference's rows that the program does not give, whole quantities included. */
static size_t left_out_of(const mas_verdict *verdict)
{
    size_t rows = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        const mas_note *note = &verdict->notes[i];
        rows += note->kind == MAS_NOTE_LEFT_OUT || note->kind == MAS_NOTE_ABSENT ? note->rows : 0;
    }
    return rows;
}

mas_status cli_count_extent(const mas_verdict *verdict, uint64_t seed, mas_replicates *batches,
                            size_t batch, mas_messages *messages)
{
    double *counts = mas_replicate(batches, batch);
    const char *too_little = mas_stress_too_little(verdict);
    const size_t left_out = left_out_of(verdict);
    const bool in_part = left_out + verdict->rows_not_checked > 0;
    const bool first =
        too_little != NULL ? counts[CLI_TOO_LITTLE] == 0.0 : in_part && counts[CLI_IN_PART] == 0.0;
    counts[CLI_IN_PART] += in_part;
    counts[CLI_TOO_LITTLE] += too_little != NULL;
    counts[CLI_COMPARED] += (double)verdict->compared;
    counts[CLI_LEFT_OUT] += (double)left_out;
    counts[CLI_ROWS] += (double)verdict->rows;
    counts[CLI_ROWS_NOT_CHECKED] += (double)verdict->rows_not_checked;
    if (!first || verdict->note_count == 0) {
        return MAS_OK;
    }
    char example[MAS_MESSAGE_SIZE];
    snprintf(example, sizeof example, "with seed %" PRIu64 ", %s", seed,
             too_little != NULL ? too_little : verdict->notes[0].message);
    return cli_set_note(batches, batch, example) ? MAS_OK : mas_out_of_memory(messages);
}

bool cli_batch_failed(const mas_replicates *batches, size_t batch)
{
    const double *counts = mas_replicate(batches, batch);
    return counts[MAS_CASE_FAILED] + counts[MAS_CASE_ERRORED] > 0.0;
}

cli_stress_tally cli_sum_batches(const mas_replicates *batches)
{
    cli_stress_tally tally = {.whole = batches->whole};
    size_t explained = 0;
    const size_t end = batches->held_from + batches->held;
    for (size_t batch = batches->held_from; batch < end && tally.failure == NULL; batch++) {
        const bool had_too_little = tally.counts[CLI_TOO_LITTLE] > 0;
        for (size_t i = 0; i < batches->width; i++) {
            const double count = mas_replicate(batches, batch)[i];
            tally.counts[i] +=
                count > 0.0 && count < 0x1p53 ? (size_t)count : 0; /* NaN if not run */
        }
        explained += add_reasons(note_of(batches, batch), &tally.declined);
        const char *note = after_reasons(note_of(batches, batch));
        if (cli_batch_failed(batches, batch)) {
            tally.failure = note;
        } else if (tally.example == NULL || (!had_too_little && tally.counts[CLI_TOO_LITTLE] > 0)) {
            tally.example = *note != '\0' ? note : NULL;
        }
    }
    if (explained < tally.counts[MAS_CASE_UNSUPPORTED]) {
        const size_t rest = tally.counts[MAS_CASE_UNSUPPORTED] - explained;
        mas_suite_add_reason(
            &tally.declined,
            (mas_reason){explained > 0 ? MAS_OTHER_REASONS : MAS_NO_REASON, "", rest, false});
    }
    return tally;
}

/* The cases of one outcome make one entry, so that a report does not grow with --cases. */
static mas_suite_case entry_of(const cli_stress_tally *tally, mas_outcome outcome,
                               const char *failure)
{
    static const char *const names[] = {"agreeing", "differing", "broken", "unsupported"};
    const char *const reasons[] = {NULL, failure, failure, "the program does not support them"};
    mas_suite_case entry = {.name = names[outcome],
                            .outcome = outcome,
                            .worst_error = NAN,
                            .message = reasons[outcome]};
    if (outcome == MAS_CASE_PASSED) {
        entry.compared = tally->counts[CLI_COMPARED];
        entry.left_out = tally->counts[CLI_LEFT_OUT];
        entry.rows = tally->counts[CLI_ROWS];
        entry.rows_not_checked = tally->counts[CLI_ROWS_NOT_CHECKED];
        entry.unchecked = tally->example;
        entry.too_little = tally->counts[CLI_TOO_LITTLE] > 0;
    }
    return entry;
}

mas_status cli_report_stress(const cli_arguments *arguments, const cli_stress_tally *tally,
                             const char *failure, bool *passed, mas_messages *messages)
{
    const size_t *counts = tally->counts;
    char titles[MAS_CASE_NOT_CHOSEN][64];
    mas_suite_case entries[MAS_CASE_NOT_CHOSEN];
    mas_suite suite = {.cases = entries,
                       .passed = counts[MAS_CASE_PASSED],
                       .failed = counts[MAS_CASE_FAILED],
                       .errored = counts[MAS_CASE_ERRORED],
                       .unsupported = counts[MAS_CASE_UNSUPPORTED],
                       .in_part = counts[CLI_IN_PART],
                       .too_little = counts[CLI_TOO_LITTLE],
                       .reasons = tally->declined.reasons,
                       .reason_count = tally->declined.reason_count,
                       .untested = tally->declined.untested};
    if (tally->declined.pool.failed) {
        return mas_out_of_memory(messages);
    }
    for (mas_outcome outcome = 0; outcome < MAS_CASE_NOT_CHOSEN; outcome++) {
        snprintf(titles[outcome], sizeof *titles, "Random cases: %zu", counts[outcome]);
        entries[suite.count] = entry_of(tally, outcome, failure);
        entries[suite.count].about.title = titles[outcome];
        suite.count += counts[outcome] > 0;
    }
    const mas_suite_report report = {.suite = &suite,
                                     .command = "stress",
                                     .implementation = cli_text(arguments, "--with"),
                                     .strict = cli_strict(arguments),
                                     .declaration = tally->declaration};
    const mas_status status = cli_write_suite(arguments, &report, messages);
    if (status == MAS_OK) {
        FILE *text = cli_text_stream(arguments);
        mas_print_suite_reach(&report, text);
        mas_print_suite_extent(&report, text);
        fprintf(text, "%zu passed, %zu failed, %zu errored, %zu unsupported\n", suite.passed,
                suite.failed, suite.errored, suite.unsupported);
        /* Other shards may have cases that the program supports. */
        *passed = mas_suite_report_passed(&report) ||
                  (!tally->whole && suite.passed + suite.failed + suite.errored == 0);
    }
    return status;
}
