/* A verdict as JUnit XML. A finding is a failure, or skipped if it is accepted. A quantity whose
 * values differ is skipped too, since the findings hold the root causes: so a CI system shows one
 * failure for each fault, and fails exactly when masref does. */
#include "junit.h"
#include "masreports/verdict_report.h"
#include "verdict_words.h"

static mas_junit_counts count_tests(const mas_verdict *verdict)
{
    mas_junit_counts counts = {.skipped = verdict->gap_count + verdict->note_count};
    counts.tests = counts.skipped + verdict->finding_count + verdict->summary_count;
    for (size_t i = 0; i < verdict->finding_count; i++) {
        counts.failures += verdict->findings[i].accepted == NULL;
        counts.skipped += verdict->findings[i].accepted != NULL;
    }
    for (size_t i = 0; i < verdict->summary_count; i++) {
        counts.skipped += verdict->summaries[i].failed > 0;
        counts.skipped += verdict->summaries[i].resolution > 0.0;
        counts.tests += verdict->summaries[i].resolution > 0.0;
    }
    counts.tests += mas_verdict_is_partial(verdict);
    counts.failures += mas_verdict_is_partial(verdict) && verdict->strict;
    counts.skipped += mas_verdict_is_partial(verdict) && !verdict->strict;
    return counts;
}

static void put_finding(FILE *stream, size_t number, const mas_finding *finding)
{
    const char *element = finding->accepted == NULL ? "failure" : "skipped";
    mas_junit_test(stream, "findings");
    fprintf(stream, "%zu. %s%s", number, mas_check_name(finding->check),
            finding->cause != NULL ? ": " : "");
    mas_put_text(stream, MAS_AS_XML, finding->cause);
    mas_junit_outcome(stream, element, finding->message);
    mas_put_finding_details(stream, MAS_AS_XML, "", finding);
    mas_junit_test_end(stream, element);
}

static void put_summary(FILE *stream, const mas_summary *summary)
{
    const char *element = summary->failed > 0 ? "skipped" : NULL;
    char message[128];
    snprintf(message, sizeof message, "%zu of %zu values differ, by up to %.1e; see the findings",
             summary->failed, summary->compared, summary->worst.error);
    mas_junit_test(stream, "quantities");
    mas_put_text(stream, MAS_AS_XML, summary->quantity);
    mas_junit_outcome(stream, element, message);
    mas_junit_test_end(stream, element);
}

static void put_resolution(FILE *stream, const mas_summary *summary)
{
    char words[MAS_MESSAGE_SIZE];
    char message[2 * MAS_MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s %s", mas_coarse_words(summary->sampled),
             mas_resolution_words(summary, words));
    mas_junit_test(stream, "rounding");
    mas_put_text(stream, MAS_AS_XML, summary->quantity);
    mas_junit_outcome(stream, "skipped", message);
    mas_junit_test_end(stream, "skipped");
}

static void put_rows(FILE *stream, const mas_verdict *verdict)
{
    const char *element = verdict->strict ? "failure" : "skipped";
    char headline[MAS_MESSAGE_SIZE];
    mas_junit_test(stream, "rows");
    fputs("every row is checked", stream);
    mas_junit_outcome(stream, element, mas_verdict_headline(verdict, headline));
    mas_put_not_checked(stream, MAS_AS_XML, "", verdict);
    mas_junit_test_end(stream, element);
}

static void put_not_checked(FILE *stream, const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->gap_count; i++) {
        mas_junit_test(stream, "not_checked");
        mas_put_gap(stream, MAS_AS_XML, &verdict->gaps[i]);
        mas_junit_outcome(stream, "skipped", "could not be checked");
        mas_junit_test_end(stream, "skipped");
    }
    for (size_t i = 0; i < verdict->note_count; i++) {
        const mas_note *note = &verdict->notes[i];
        mas_junit_test(stream, "not_checked");
        fprintf(stream, "%s: ", mas_note_kind_name(note->kind));
        mas_put_text(stream, MAS_AS_XML, note->example.quantity);
        mas_junit_outcome(stream, "skipped", note->message);
        mas_junit_test_end(stream, "skipped");
    }
}

/* JUnit has no other place for what is neither a pass nor a failure. */
static void put_program(FILE *stream, const mas_verdict *verdict)
{
    char headline[MAS_MESSAGE_SIZE];
    fputs("    <system-out>", stream);
    mas_put_text(stream, MAS_AS_XML, mas_verdict_headline(verdict, headline));
    fputs("\nprogram: ", stream);
    mas_put_text(stream, MAS_AS_XML, verdict->program.name);
    fputc('\n', stream);
    mas_put_process_errors(stream, MAS_AS_XML, "process error: ", verdict);
    mas_put_conventions(stream, MAS_AS_XML, "convention: ", verdict);
    mas_put_parts(stream, MAS_AS_XML, "section: ", verdict);
    fputs("</system-out>\n", stream);
}

static void put_verdict(FILE *stream, const void *subject)
{
    const mas_verdict *verdict = subject;
    mas_junit_counts counts = count_tests(verdict);
    bool unexplained = !mas_verdict_passed(verdict) && counts.failures == 0;
    counts.tests += unexplained;
    counts.failures += unexplained;
    mas_junit_begin(stream, verdict->audited ? "audit" : "compare", verdict->candidate, counts);
    if (unexplained) {
        char words[MAS_MESSAGE_SIZE];
        mas_junit_test(stream, "findings");
        fputs("verdict", stream);
        mas_junit_outcome(stream, "failure", "it failed, and no finding says why");
        fputs(mas_verdict_headline(verdict, words), stream);
        mas_junit_test_end(stream, "failure");
    }
    for (size_t i = 0; i < verdict->finding_count; i++) {
        put_finding(stream, i + 1, &verdict->findings[i]);
    }
    if (mas_verdict_is_partial(verdict)) {
        put_rows(stream, verdict);
    }
    for (size_t i = 0; i < verdict->summary_count; i++) {
        put_summary(stream, &verdict->summaries[i]);
        if (verdict->summaries[i].resolution > 0.0) {
            put_resolution(stream, &verdict->summaries[i]);
        }
    }
    put_not_checked(stream, verdict);
    if (mas_is_of_program(verdict)) {
        put_program(stream, verdict);
    }
    mas_junit_end(stream);
}

mas_status mas_write_verdict_junit(const mas_verdict *verdict, const char *path,
                                   mas_messages *messages)
{
    return mas_write_report(path, put_verdict, verdict, messages);
}
