#include "suite_words.h"

bool mas_suite_report_passed(const mas_suite_report *report)
{
    return mas_suite_passed(report->suite) &&
           !(report->gaps_fail && report->trace != NULL && report->trace->gaps.count > 0);
}

const char *mas_outcome_name(mas_outcome outcome)
{
    static const char *const names[] = {"pass", "fail", "error", "unsupported"};
    return names[outcome];
}

const char *mas_suite_counts(const mas_suite *suite, char buffer[MAS_SUITE_WORDS_SIZE])
{
    const int size = MAS_SUITE_WORDS_SIZE;
    int used = snprintf(buffer, size, "%zu passed, %zu failed", suite->passed, suite->failed);
    if (suite->errored > 0) {
        used += snprintf(buffer + used, size - used, ", %zu errored", suite->errored);
    }
    if (suite->unsupported > 0) {
        snprintf(buffer + used, size - used, ", %zu unsupported", suite->unsupported);
    }
    return buffer;
}

const char *mas_trace_counts(const mas_trace *trace, char buffer[MAS_SUITE_WORDS_SIZE])
{
    size_t counts[MAS_STANDINGS] = {0};
    for (size_t i = 0; i < trace->count; i++) {
        counts[mas_equation_standing(&trace->equations[i])]++;
    }
    int used = snprintf(buffer, MAS_SUITE_WORDS_SIZE, "%zu equations and algorithms", trace->count);
    const char *separator = ":";
    for (mas_standing standing = 0; standing < MAS_STANDINGS; standing++) {
        if (counts[standing] > 0) {
            used += snprintf(buffer + used, MAS_SUITE_WORDS_SIZE - used, "%s %zu %s", separator,
                             counts[standing], mas_standing_name(standing));
            separator = ",";
        }
    }
    return buffer;
}

void mas_put_case_details(FILE *stream, mas_markup markup, const char *prefix,
                          const mas_suite_case *entry)
{
    fputs(prefix, stream);
    if (entry->failed > 0) {
        fprintf(stream, "%zu wrong; the first is ", entry->failed);
    }
    mas_put_text(stream, markup, entry->message);
    fputc('\n', stream);
    if (entry->finding != NULL) {
        fprintf(stream, "%sFinding: ", prefix);
        mas_put_text(stream, markup, entry->finding);
        fputc('\n', stream);
    }
    if (entry->cause != NULL) {
        fprintf(stream, "%sCause: ", prefix);
        mas_put_text(stream, markup, entry->cause);
        fputc('\n', stream);
    }
    if (entry->outcome == MAS_CASE_FAILED && entry->about.catches != NULL) {
        fprintf(stream, "%sMade to catch: ", prefix);
        mas_put_text(stream, markup, entry->about.catches);
        fputc('\n', stream);
    }
}
