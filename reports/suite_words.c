#include "suite_words.h"

#include <string.h>

bool mas_suite_report_passed(const mas_suite_report *report)
{
    return mas_suite_passed(report->suite) && !(report->strict && report->suite->too_little > 0) &&
           !mas_fails_tracing(report);
}

const char *mas_outcome_name(mas_outcome outcome)
{
    static const char *const names[] = {"pass", "fail", "error", "unsupported"};
    return names[outcome];
}

const char *mas_suite_headline(const mas_suite_report *report)
{
    if (!mas_suite_report_passed(report)) {
        return "FAIL";
    }
    return report->suite->in_part > 0 ? "PASS in part" : "PASS";
}

const char *mas_case_standing(const mas_suite_report *report, const mas_suite_case *entry)
{
    if (mas_fails_strictly(report, entry)) {
        return "too little";
    }
    return entry->outcome == MAS_CASE_PASSED && mas_case_in_part(entry)
               ? "in part"
               : mas_outcome_name(entry->outcome);
}

mas_suite_case mas_suite_totals(const mas_suite *suite)
{
    mas_suite_case totals = {0};
    for (const mas_suite_case *entry = suite->cases; entry < suite->cases + suite->count; entry++) {
        totals.compared += entry->compared;
        totals.left_out += entry->left_out;
        totals.rows += entry->rows;
        totals.rows_not_checked += entry->rows_not_checked;
    }
    return totals;
}

static const char *extent(const mas_suite_case *counts, char buffer[MAS_EXTENT_SIZE])
{
    const int used = snprintf(buffer, MAS_EXTENT_SIZE, "%zu of %zu values compared",
                              counts->compared, counts->compared + counts->left_out);
    if (counts->rows_not_checked > 0) {
        snprintf(buffer + used, MAS_EXTENT_SIZE - used,
                 "; %zu of the program's %zu rows not checked", counts->rows_not_checked,
                 counts->rows);
    }
    return buffer;
}

const char *mas_suite_extent(const mas_suite *suite, char buffer[MAS_EXTENT_SIZE])
{
    const mas_suite_case totals = mas_suite_totals(suite);
    return extent(&totals, buffer);
}

const char *mas_case_extent(const mas_suite_case *entry, char buffer[MAS_MESSAGE_SIZE])
{
    char counts[MAS_EXTENT_SIZE];
    const bool example = entry->unchecked != NULL;
    snprintf(buffer, MAS_MESSAGE_SIZE, "%s%s%s", extent(entry, counts), example ? "; " : "",
             example ? entry->unchecked : "");
    return buffer;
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

const char *mas_reason_kind(bool not_offered)
{
    return not_offered ? "Not offered" : "Offered, but not supported";
}

const char *mas_declared_words(const mas_suite_report *report, char buffer[MAS_DECLARED_SIZE])
{
    *buffer = '\0';
    if (report->declaration != NULL) {
        const char *words = mas_declaration_words(report->declaration);
        snprintf(buffer, MAS_DECLARED_SIZE, "Only cases that fit the declaration in %s were %s: %s",
                 mas_declaration_source(report->declaration),
                 strcmp(report->command, "stress") == 0 ? "drawn" : "offered",
                 *words != '\0' ? words : "the plainest model");
    }
    return buffer;
}

const char *mas_untested_words(const mas_suite *suite, char buffer[MAS_DECLARED_SIZE])
{
    *buffer = '\0';
    for (size_t i = 0; i < suite->untested.count; i++) {
        const size_t used = strlen(buffer);
        snprintf(buffer + used, MAS_DECLARED_SIZE - used, "%s%s", i > 0 ? ", " : "",
                 suite->untested.texts[i]);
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
    if (entry->failed > 0 && entry->about.catches != NULL) {
        fprintf(stream, "%sMade to catch: ", prefix);
        mas_put_text(stream, markup, entry->about.catches);
        fputc('\n', stream);
    }
}
