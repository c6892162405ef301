/* The suite's outcome as JUnit XML: a test for each case. */
#include "junit.h"
#include "suite_words.h"

static void put_case(FILE *stream, const mas_suite_case *entry)
{
    static const char *const elements[] = {NULL, "failure", "error", "skipped"};
    mas_junit_test(stream, "cases");
    mas_put_text(stream, MAS_AS_XML, entry->name);
    mas_junit_outcome(stream, elements[entry->outcome], entry->message);
    if (mas_case_went_wrong(entry)) {
        mas_put_case_details(stream, MAS_AS_XML, "", entry);
    }
    mas_junit_test_end(stream, elements[entry->outcome]);
}

/* A test of its own, so that a CI system shows it beside the case's. */
static void put_extent(FILE *stream, const mas_suite_report *report, const mas_suite_case *entry)
{
    const char *element = mas_fails_strictly(report, entry) ? "failure" : "skipped";
    char extent[MAS_MESSAGE_SIZE];
    mas_junit_test(stream, "not_checked");
    mas_put_text(stream, MAS_AS_XML, entry->name);
    mas_junit_outcome(stream, element, mas_case_extent(entry, extent));
    mas_junit_test_end(stream, element);
}

static void put_traceability(FILE *stream, mas_texts gaps)
{
    const char *element = gaps.count > 0 ? "failure" : NULL;
    mas_junit_test(stream, "suite");
    fputs("traceability", stream);
    mas_junit_outcome(stream, element, "some equations are not accounted for");
    for (size_t i = 0; i < gaps.count; i++) {
        mas_put_text(stream, MAS_AS_XML, gaps.texts[i]);
        fputc('\n', stream);
    }
    mas_junit_test_end(stream, element);
}

/* As the suite's output, since the cases are tests already. */
static void put_reach(FILE *stream, const mas_suite_report *report)
{
    char declared[MAS_DECLARED_SIZE];
    fputs("    <system-out>", stream);
    mas_put_text(stream, MAS_AS_XML, mas_declared_words(report, declared));
    if (report->suite->untested.count > 0) {
        fputs("\n" MAS_UNTESTED ": ", stream);
        mas_put_text(stream, MAS_AS_XML, mas_untested_words(report->suite, declared));
    }
    for (size_t i = 0; i < report->suite->reason_count; i++) {
        const mas_reason *reason = &report->suite->reasons[i];
        fprintf(stream, "\n%s: %zu: ", mas_reason_kind(reason->not_offered), reason->count);
        mas_put_text(stream, MAS_AS_XML, reason->words);
    }
    fputs("\n</system-out>\n", stream);
}

static void put_suite(FILE *stream, const void *subject)
{
    const mas_suite_report *report = subject;
    const mas_suite *suite = report->suite;
    size_t outcomes[MAS_CASE_NOT_CHOSEN] = {0};
    size_t in_part = 0;
    size_t too_little = 0;
    for (size_t i = 0; i < suite->count; i++) {
        outcomes[suite->cases[i].outcome]++;
        in_part += mas_case_in_part(&suite->cases[i]);
        too_little += mas_fails_strictly(report, &suite->cases[i]);
    }
    bool traced = report->gaps_fail && report->trace != NULL;
    /* A CI system would pass a run in which every case was skipped. */
    bool empty = outcomes[MAS_CASE_UNSUPPORTED] == suite->count;
    mas_junit_counts counts = {.tests = suite->count + in_part + traced + empty,
                               .failures = outcomes[MAS_CASE_FAILED] + too_little +
                                           mas_fails_tracing(report) + empty,
                               .errors = outcomes[MAS_CASE_ERRORED],
                               .skipped = outcomes[MAS_CASE_UNSUPPORTED] + in_part - too_little};
    mas_junit_begin(stream, report->command, report->implementation, counts);
    for (size_t i = 0; i < suite->count; i++) {
        put_case(stream, &suite->cases[i]);
        if (mas_case_in_part(&suite->cases[i])) {
            put_extent(stream, report, &suite->cases[i]);
        }
    }
    if (traced) {
        put_traceability(stream, report->trace->gaps);
    }
    if (empty) {
        mas_junit_test(stream, "suite");
        fputs("support", stream);
        mas_junit_outcome(stream, "failure", "no case is supported, so nothing was checked");
        mas_junit_test_end(stream, "failure");
    }
    if (report->declaration != NULL || suite->reason_count > 0) {
        put_reach(stream, report);
    }
    mas_junit_end(stream);
}

mas_status mas_write_suite_junit(const mas_suite_report *report, const char *path,
                                 mas_messages *messages)
{
    return mas_write_report(path, put_suite, report, messages);
}
