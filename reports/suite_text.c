/* The suite's outcome on the terminal. The counts come last, where the eye is. */
#include <string.h>

#include "suite_words.h"

static void print_case(const mas_suite_case *entry, int width, FILE *stream)
{
    static const char *const marks[] = {"pass", "FAIL", "ERROR", "-"};
    static const mas_colour colours[] = {MAS_GREEN, MAS_RED, MAS_RED, MAS_YELLOW};
    const char *mark = marks[entry->outcome];
    mas_put_coloured(stream, colours[entry->outcome], mark);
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
    if (entry->left_out > 0 && entry->outcome != MAS_CASE_UNSUPPORTED) {
        fprintf(stream, "      not checked: %zu that it does not give\n", entry->left_out);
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

void mas_print_suite_report(const mas_suite_report *report, FILE *stream)
{
    const mas_suite *suite = report->suite;
    int width = mas_text_width("case");
    for (size_t i = 0; i < suite->count; i++) {
        int own = mas_text_width(suite->cases[i].name);
        width = own > width ? own : width;
    }
    fprintf(stream, "      %-*s  %-15s  %-9s  %6s  %11s\n", width, "case", "origin", "tolerance",
            "values", "worst error");
    for (size_t i = 0; i < suite->count; i++) {
        print_case(&suite->cases[i], width, stream);
    }
    if (report->gaps_fail && report->trace != NULL) {
        print_trace(report->trace, stream);
    }
    if (suite->pinned > 0) {
        fprintf(stream, "\nPinned, and so no verification: %zu of those passed", suite->pinned);
    }
    char counts[MAS_SUITE_WORDS_SIZE];
    fputc('\n', stream);
    mas_put_coloured(stream, mas_suite_report_passed(report) ? MAS_GREEN : MAS_RED,
                     mas_suite_counts(suite, counts));
    if (mas_suite_passed(suite) && !mas_suite_report_passed(report)) {
        fputs("; but the traceability has gaps", stream);
    }
    fputc('\n', stream);
}

void mas_print_suite(const mas_suite *suite, FILE *stream)
{
    mas_print_suite_report(&(mas_suite_report){.suite = suite, .command = "verify"}, stream);
}
