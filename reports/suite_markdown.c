/* The suite's outcome as Markdown, for a CI job's summary; and the list of equations as a page. */
#include <string.h>

#include "suite_words.h"

static void put_cell(FILE *stream, const char *text)
{
    fputs("| ", stream);
    mas_put_text(stream, MAS_AS_MARKDOWN, text);
    fputc(' ', stream);
}

static void put_cases(FILE *stream, const mas_suite_report *report)
{
    const mas_suite *suite = report->suite;
    fputs("\n### Cases\n\n| Case | Outcome | Origin | Tolerance | Values | Worst error | Note |\n"
          "|---|---|---|---|--:|--:|---|\n",
          stream);
    for (const mas_suite_case *entry = suite->cases; entry < suite->cases + suite->count; entry++) {
        const char *strong =
            mas_case_went_wrong(entry) || mas_fails_strictly(report, entry) ? "**" : "";
        put_cell(stream, entry->name);
        fprintf(stream, "| %s%s%s ", strong, mas_case_standing(report, entry), strong);
        put_cell(stream, entry->about.origin);
        put_cell(stream, entry->about.tier != NULL ? entry->about.tier->name : NULL);
        if (entry->compared > 0 && entry->about.tier == NULL) { /* random cases keep no error */
            fprintf(stream, "| %zu | ", entry->compared);
        } else if (entry->compared > 0) {
            fprintf(stream, "| %zu | %.1e ", entry->compared, entry->worst_error);
        } else {
            fputs("| | ", stream);
        }
        char extent[MAS_MESSAGE_SIZE];
        const char *note = entry->outcome == MAS_CASE_UNSUPPORTED ? entry->message : NULL;
        put_cell(stream, mas_case_has_gaps(entry) ? mas_case_extent(entry, extent) : note);
        fputs("|\n", stream);
    }
}

static void put_reasons(FILE *stream, const mas_suite *suite)
{
    fputs("\n### Unsupported\n\n| Cases | Standing | Why | Example |\n|--:|---|---|---|\n", stream);
    for (size_t i = 0; i < suite->reason_count; i++) {
        const mas_reason *reason = &suite->reasons[i];
        fprintf(stream, "| %zu | %s ", reason->count, mas_reason_kind(reason->not_offered));
        put_cell(stream, reason->words);
        put_cell(stream, reason->example);
        fputs("|\n", stream);
    }
}

static void put_trace(FILE *stream, const mas_trace *trace)
{
    char counts[MAS_SUITE_WORDS_SIZE];
    fprintf(stream, "\n### Traceability\n\n%s.\n%s", mas_trace_counts(trace, counts),
            trace->gaps.count > 0 ? "\n" : "");
    for (size_t i = 0; i < trace->gaps.count; i++) {
        fputs("- **Gap:** ", stream);
        mas_put_text(stream, MAS_AS_MARKDOWN, trace->gaps.texts[i]);
        fputc('\n', stream);
    }
}

static void put_coverage(FILE *stream, const mas_coverage *coverage)
{
    fputs("\n### Line coverage\n\n| Folder | Lines | Run |\n|---|--:|--:|\n", stream);
    for (size_t i = 0; i < coverage->count; i++) {
        const mas_covered_folder *folder = &coverage->folders[i];
        put_cell(stream, folder->name);
        fprintf(stream, "| %zu | %.1f%% |\n", folder->lines, mas_covered_percent(folder));
    }
}

static void put_suite(FILE *stream, const void *subject)
{
    const mas_suite_report *report = subject;
    const mas_suite *suite = report->suite;
    char counts[MAS_SUITE_WORDS_SIZE];
    fprintf(stream, "## %s: %s", mas_suite_headline(report), mas_suite_counts(suite, counts));
    if (suite->in_part > 0) {
        fprintf(stream, "; %s%s", mas_suite_extent(suite, counts), mas_strict_remark(report));
    }
    if (suite->untested.count > 0) {
        char untested[MAS_DECLARED_SIZE];
        fputs("\n\n**" MAS_UNTESTED ":** ", stream);
        mas_put_text(stream, MAS_AS_MARKDOWN, mas_untested_words(suite, untested));
    }
    fputs("\n\n- Implementation: ", stream);
    mas_put_text(stream, MAS_AS_MARKDOWN,
                 report->implementation != NULL ? report->implementation : "the reference");
    fprintf(stream, "\n- Judged by: masref %s %s\n", mas_version(), report->command);
    if (report->declaration != NULL) {
        char declared[MAS_DECLARED_SIZE];
        fputs("- ", stream);
        mas_put_text(stream, MAS_AS_MARKDOWN, mas_declared_words(report, declared));
        fputc('\n', stream);
    }
    if (suite->not_offered > 0) {
        fprintf(stream, "- Not offered: %zu of the unsupported cases\n", suite->not_offered);
    }
    if (suite->pinned > 0) {
        fprintf(stream, "- Pinned, and so no verification: %zu of those passed\n", suite->pinned);
    }
    for (const mas_suite_case *entry = suite->cases; entry < suite->cases + suite->count; entry++) {
        if (mas_case_went_wrong(entry)) {
            fputs(entry->outcome == MAS_CASE_FAILED ? "\n### Failed: " : "\n### Errored: ", stream);
            mas_put_text(stream, MAS_AS_MARKDOWN, entry->name);
            fputs("\n\n", stream);
            mas_put_case_details(stream, MAS_AS_MARKDOWN, "- ", entry);
        }
    }
    if (suite->reason_count > 0) {
        put_reasons(stream, suite);
    }
    if (report->trace != NULL) {
        put_trace(stream, report->trace);
    }
    if (report->coverage != NULL) {
        put_coverage(stream, report->coverage);
    }
    put_cases(stream, report);
}

mas_status mas_write_suite_markdown(const mas_suite_report *report, const char *path,
                                    mas_messages *messages)
{
    return mas_write_report(path, put_suite, report, messages);
}

static void put_state(FILE *stream, const mas_trace *trace, mas_equation_state state)
{
    bool tested = state == MAS_STATE_TESTED;
    fputs(tested ? "| Where | What | Test | How |\n|---|---|---|---|\n"
                 : "| Where | What | Why |\n|---|---|---|\n",
          stream);
    for (const mas_equation *row = trace->equations; row < trace->equations + trace->count; row++) {
        if (row->state == state) {
            put_cell(stream, row->name);
            put_cell(stream, row->title);
            if (tested) {
                put_cell(stream, row->see);
            }
            put_cell(stream, row->reason);
            fputs("|\n", stream);
        }
    }
}

void mas_print_traceability(const mas_trace *trace, FILE *stream)
{
    size_t counts[MAS_STATES] = {0};
    for (size_t i = 0; i < trace->count; i++) {
        counts[trace->equations[i].state]++;
    }
    fprintf(
        stream,
        "# What is implemented\n\n"
        "Printed by `masref reference traceability` from `cases/equations.csv`. That lists the\n"
        "numbered equations and algorithms of the five source documents, and the SDD's\n"
        "sections that only name a method: %zu entries. Of these, %zu are implemented and have\n"
        "cases, %zu restate another entry, and the rest are below. `masref verify --html FILE`\n"
        "shows [each with its functions, cases and worst error](cases.md#traceability).\n",
        trace->count, counts[MAS_STATE_IMPLEMENTED], counts[MAS_STATE_RESTATED]);
    fputs("\n## Not implemented\n\n", stream);
    put_state(stream, trace, MAS_STATE_NOT_IMPLEMENTED);
    fputs("\n## Implemented, and tested outside the case suite\n\n", stream);
    put_state(stream, trace, MAS_STATE_TESTED);
    fputs("\n## Nothing to compute\n\n", stream);
    put_state(stream, trace, MAS_STATE_NOTATION);
}
