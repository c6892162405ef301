/* The suite's outcome on the terminal. The counts come last, where the eye is. */
#include <string.h>

#include "suite_words.h"

/* The others are counted under their reasons. */
static bool is_listed(const mas_suite_case *entry)
{
    return entry->outcome != MAS_CASE_UNSUPPORTED || mas_case_has_gaps(entry);
}

static void print_case(const mas_suite_report *report, const mas_suite_case *entry, int width,
                       FILE *stream)
{
    static const char *const marks[] = {"pass", "FAIL", "ERROR", "-"};
    static const mas_colour colours[] = {MAS_GREEN, MAS_RED, MAS_RED, MAS_YELLOW};
    const mas_outcome shown = mas_fails_strictly(report, entry) ? MAS_CASE_FAILED : entry->outcome;
    const char *mark = marks[shown];
    mas_put_coloured(stream, colours[shown], mark);
    fprintf(stream, "%*s", 6 - (int)strlen(mark), "");
    mas_put_padded(stream, entry->name, entry->outcome == MAS_CASE_ERRORED ? 0 : width);
    if (entry->outcome == MAS_CASE_UNSUPPORTED) {
        fputs("  unsupported: ", stream);
        mas_put_text(stream, MAS_AS_PLAIN, entry->message);
    } else if (entry->outcome != MAS_CASE_ERRORED) {
        fprintf(stream, "  %-15s  %-9s  %6zu  %11.1e", entry->about.origin, entry->about.tier->name,
                entry->compared, entry->worst_error);
    }
    fputc('\n', stream);
    if (mas_case_has_gaps(entry)) {
        char extent[MAS_MESSAGE_SIZE];
        fputs("      in part: ", stream);
        mas_put_text(stream, MAS_AS_PLAIN, mas_case_extent(entry, extent));
        fputc('\n', stream);
    }
    if (mas_case_went_wrong(entry)) {
        mas_put_case_details(stream, MAS_AS_PLAIN, "      ", entry);
    }
}

static void print_trace(const mas_trace *trace, FILE *stream)
{
    char counts[MAS_SUITE_WORDS_SIZE];
    fprintf(stream, "\n%s\n", mas_trace_counts(trace, counts));
    for (size_t i = 0; i < trace->gaps.count; i++) {
        mas_put_coloured(stream, MAS_RED, "GAP");
        fputs("   ", stream);
        mas_put_text(stream, MAS_AS_PLAIN, trace->gaps.texts[i]);
        fputc('\n', stream);
    }
}

static void print_reasons(const mas_suite *suite, bool not_offered, FILE *stream)
{
    const size_t count = not_offered ? suite->not_offered : suite->unsupported - suite->not_offered;
    if (count > 0) {
        fprintf(stream, "%s: %zu\n", mas_reason_kind(not_offered), count);
    }
    for (size_t i = 0; i < suite->reason_count; i++) {
        const mas_reason *reason = &suite->reasons[i];
        if (reason->not_offered != not_offered) {
            continue;
        }
        fprintf(stream, "%5zu  ", reason->count);
        mas_put_text(stream, MAS_AS_PLAIN, reason->words);
        if (*reason->example != '\0') {
            fputs(reason->count > 1 ? " (like " : " (", stream);
            mas_put_text(stream, MAS_AS_PLAIN, reason->example);
            fputc(')', stream);
        }
        fputc('\n', stream);
    }
}

void mas_print_suite_reach(const mas_suite_report *report, FILE *stream)
{
    const mas_suite *suite = report->suite;
    char declared[MAS_DECLARED_SIZE];
    if (report->declaration != NULL) {
        mas_put_text(stream, MAS_AS_PLAIN, mas_declared_words(report, declared));
        fputc('\n', stream);
    }
    /* If the program gave no reason, the count says all that is known. */
    if (suite->reason_count > 1 ||
        (suite->reason_count == 1 && strcmp(suite->reasons->words, MAS_NO_REASON) != 0)) {
        print_reasons(suite, true, stream);
        print_reasons(suite, false, stream);
    }
    if (suite->untested.count > 0) {
        mas_put_coloured(stream, MAS_YELLOW, MAS_UNTESTED ": ");
        mas_put_text(stream, MAS_AS_PLAIN, mas_untested_words(suite, declared));
        fputc('\n', stream);
    }
}

void mas_print_suite_extent(const mas_suite_report *report, FILE *stream)
{
    char extent[MAS_EXTENT_SIZE];
    if (report->suite->in_part > 0) {
        mas_put_coloured(stream, mas_suite_report_passed(report) ? MAS_YELLOW : MAS_RED,
                         mas_suite_headline(report));
        fprintf(stream, ": %s%s\n", mas_suite_extent(report->suite, extent),
                mas_strict_remark(report));
    }
}

void mas_print_suite_report(const mas_suite_report *report, FILE *stream)
{
    const mas_suite *suite = report->suite;
    int width = mas_text_width("case");
    for (size_t i = 0; i < suite->count; i++) {
        int own = is_listed(&suite->cases[i]) ? mas_text_width(suite->cases[i].name) : 0;
        width = own > width ? own : width;
    }
    fprintf(stream, "      %-*s  %-15s  %-9s  %6s  %11s\n", width, "case", "origin", "tolerance",
            "values", "worst error");
    for (size_t i = 0; i < suite->count; i++) {
        if (is_listed(&suite->cases[i])) {
            print_case(report, &suite->cases[i], width, stream);
        }
    }
    if (report->gaps_fail && report->trace != NULL) {
        print_trace(report->trace, stream);
    }
    if (suite->pinned > 0) {
        fprintf(stream, "\nPinned, and so no verification: %zu of those passed", suite->pinned);
    }
    char counts[MAS_SUITE_WORDS_SIZE];
    fputc('\n', stream);
    mas_print_suite_reach(report, stream);
    mas_print_suite_extent(report, stream);
    mas_put_coloured(stream, mas_suite_report_passed(report) ? MAS_GREEN : MAS_RED,
                     mas_suite_counts(suite, counts));
    if (mas_suite_passed(suite) && mas_fails_tracing(report)) {
        fputs("; but the traceability has gaps", stream);
    }
    fputc('\n', stream);
}

void mas_print_suite(const mas_suite *suite, FILE *stream)
{
    mas_print_suite_report(&(mas_suite_report){.suite = suite, .command = "verify"}, stream);
}
