/* The suite's page: the outcome, what went wrong, the evidence, then every case. */
#include <math.h>
#include <string.h>

#include "pages/pages.h"
#include "suite_words.h"

static void write_banner(mas_page *page, const mas_suite_report *report)
{
    const mas_suite *suite = report->suite;
    char counts[MAS_SUITE_WORDS_SIZE];
    const char *remark = "";
    if (suite->passed + suite->failed + suite->errored == 0) {
        remark = " Nothing was checked.";
    } else if (mas_fails_tracing(report)) {
        remark = " Some equations are not accounted for.";
    }
    char extent[MAS_EXTENT_SIZE];
    const bool passed = mas_suite_report_passed(report);
    if (suite->in_part > 0) {
        mas_page_banner(page, passed ? MAS_TONE_DOUBTFUL : MAS_TONE_BAD,
                        passed ? "Passed in part" : "Failed", "Cases: %s; %s%s.%s",
                        mas_suite_counts(suite, counts), mas_suite_extent(suite, extent),
                        mas_strict_remark(report), remark);
    } else {
        mas_page_banner(page, passed ? MAS_TONE_GOOD : MAS_TONE_BAD, passed ? "Passed" : "Failed",
                        "Cases: %s.%s", mas_suite_counts(suite, counts), remark);
    }
    if (suite->untested.count > 0) {
        char untested[MAS_DECLARED_SIZE];
        mas_page_fact(page, MAS_UNTESTED, "%s", mas_untested_words(suite, untested));
    }
    mas_page_fact(page, "Implementation", "%s",
                  report->implementation != NULL ? report->implementation : "masref itself");
    if (report->declaration != NULL) {
        char declared[MAS_DECLARED_SIZE];
        mas_page_fact(page, "Declaration", "%s", mas_declared_words(report, declared));
    }
    if (suite->not_offered > 0) {
        mas_page_fact(page, "Not offered", "%zu of the unsupported cases", suite->not_offered);
    }
    if (suite->pinned > 0) {
        mas_page_fact(page, "Pinned",
                      "%zu of those passed hold masref's own output, and verify nothing",
                      suite->pinned);
    }
    if (report->trace != NULL) {
        mas_page_fact(page, "Traceability", "%s", mas_trace_counts(report->trace, counts));
    }
    if (report->coverage != NULL) {
        mas_page_fact(page, "Line coverage", "%.1f%%",
                      mas_covered_percent(report->coverage->folders));
    }
}

static void write_wrong_case(mas_page *page, const mas_suite_case *entry)
{
    const mas_about *about = &entry->about;
    bool failed = entry->outcome == MAS_CASE_FAILED;
    mas_page_card(page, MAS_TONE_BAD, "%s: %s", failed ? "Failed" : "Could not be run",
                  entry->name);
    if (about->title != NULL) {
        mas_page_text(page, "%s", about->title);
    }
    if (entry->failed > 0) {
        mas_page_fact(page, "Wrong", "%zu of %zu values, by up to %.1e", entry->failed,
                      entry->compared, entry->worst_error);
    }
    mas_page_fact(page, entry->failed > 0 ? "The first" : "Why", "%s", entry->message);
    if (entry->finding != NULL) {
        mas_page_fact(page, "Finding", "%s", entry->finding);
    }
    if (entry->cause != NULL) {
        mas_page_fact(page, "Cause", "%s", entry->cause);
    }
    if (entry->failed > 0 && about->catches != NULL) {
        mas_page_fact(page, "Made to catch", "%s", about->catches);
        mas_page_fact(page, "Answer from", "%s: %s", about->origin, about->source);
    }
    mas_page_end(page);
}

static void write_problems(mas_page *page, const mas_suite_report *report)
{
    const mas_suite *suite = report->suite;
    mas_texts gaps = report->trace != NULL ? report->trace->gaps : (mas_texts){0};
    if (suite->failed + suite->errored + gaps.count > 0) {
        mas_page_heading(page, "What to look at");
    }
    for (size_t i = 0; i < suite->count; i++) {
        if (mas_case_went_wrong(&suite->cases[i])) {
            write_wrong_case(page, &suite->cases[i]);
        }
    }
    if (gaps.count > 0) {
        mas_page_card(page, report->gaps_fail ? MAS_TONE_BAD : MAS_TONE_DOUBTFUL,
                      "Gaps in the traceability");
        for (size_t i = 0; i < gaps.count; i++) {
            mas_page_item(page, "%s", gaps.texts[i]);
        }
        mas_page_end(page);
    }
}

static void write_reasons(mas_page *page, const mas_suite *suite)
{
    mas_page_heading(page, "Unsupported");
    mas_page_table(page, ">Cases|Standing|Why|Example");
    for (size_t i = 0; i < suite->reason_count; i++) {
        const mas_reason *reason = &suite->reasons[i];
        mas_page_number(page, (double)reason->count);
        mas_page_cell(page, "%s", mas_reason_kind(reason->not_offered));
        mas_page_cell(page, "%s", reason->words);
        mas_page_cell(page, "%s", reason->example);
    }
}

static void write_origins(mas_page *page, const mas_suite *suite)
{
    static const char *const origins[][2] = {
        {"published", "A figure printed in the source documents"},
        {"outside program", "The output of a program that is not part of masref"},
        {"analytic", "Worked from the equations, without masref"},
        {"R oracle", "masref's second implementation, in R"},
        {"pinned", "masref's own output, which verifies nothing"}};
    mas_page_heading(page, "Where the answers come from");
    mas_page_table(page, "Origin|Meaning|>Cases|>Values");
    for (size_t origin = 0; origin < sizeof origins / sizeof *origins; origin++) {
        size_t cases = 0;
        size_t values = 0;
        for (const mas_suite_case *at = suite->cases; at < suite->cases + suite->count; at++) {
            bool counts = at->compared > 0 && strcmp(at->about.origin, origins[origin][0]) == 0;
            cases += counts;
            values += counts ? at->compared : 0;
        }
        if (cases > 0) {
            mas_page_cell(page, "%s", origins[origin][0]);
            mas_page_cell(page, "%s", origins[origin][1]);
            mas_page_number(page, (double)cases);
            mas_page_number(page, (double)values);
        }
    }
}

static void write_coverage_rows(mas_page *page, const mas_coverage *coverage, bool inner)
{
    mas_page_table(page, "Folder|>Lines|>Not run|Run by the tests");
    for (size_t i = 0; i < coverage->count; i++) {
        const mas_covered_folder *folder = &coverage->folders[i];
        char percent[MAS_ROUNDED_SIZE];
        snprintf(percent, sizeof percent, "%.1f%%", mas_covered_percent(folder));
        if ((strchr(folder->name, '/') != NULL) == inner) {
            mas_page_cell(page, "%s", folder->name);
            mas_page_number(page, (double)folder->lines);
            mas_page_number(page, (double)(folder->lines - folder->run));
            mas_page_meter(page, MAS_TONE_GOOD, mas_covered_percent(folder) / 100.0, percent);
        }
    }
}

static void write_coverage(mas_page *page, const mas_coverage *coverage)
{
    mas_page_heading(page, "Line coverage");
    write_coverage_rows(page, coverage, false);
    mas_page_details(page, "By inner folder");
    write_coverage_rows(page, coverage, true);
    mas_page_end(page);
}

static void write_case(mas_page *page, const mas_suite_report *report, const mas_suite_case *entry)
{
    static const mas_tone tones[] = {MAS_TONE_GOOD, MAS_TONE_BAD, MAS_TONE_BAD, MAS_TONE_PLAIN};
    const mas_about *about = &entry->about;
    char answer[MAS_MESSAGE_SIZE] = "";
    char checked[MAS_MESSAGE_SIZE] = "";
    if (about->origin != NULL) {
        snprintf(answer, sizeof answer, "%s: %s", about->origin,
                 about->source != NULL ? about->source : "");
    }
    if (mas_case_has_gaps(entry)) {
        mas_case_extent(entry, checked);
    } else if (entry->outcome == MAS_CASE_UNSUPPORTED) {
        snprintf(checked, sizeof checked, "%s", entry->message);
    } else if (entry->compared > 0) {
        snprintf(checked, sizeof checked, "Values: %zu", entry->compared);
    }
    if (entry->compared > 0 && about->tier != NULL) {
        snprintf(checked + strlen(checked), sizeof checked - strlen(checked), "; tolerance: %s",
                 about->tier->name);
    }
    const mas_tone tone = mas_case_in_part(entry) ? MAS_TONE_DOUBTFUL : tones[entry->outcome];
    mas_page_entry(page, (mas_entry){entry->name, about->title, answer, checked,
                                     mas_fails_strictly(report, entry) ? MAS_TONE_BAD : tone,
                                     mas_case_standing(report, entry),
                                     entry->compared > 0 ? entry->worst_error : NAN});
}

static void write_cases(mas_page *page, const mas_suite_report *report)
{
    const mas_suite *suite = report->suite;
    mas_page_heading(page, "Cases");
    mas_page_fold(page, suite->count, "All %zu cases", suite->count);
    mas_page_entry_headers(page, "Case", "Its answer", "Checked");
    for (size_t i = 0; i < suite->count; i++) {
        write_case(page, report, &suite->cases[i]);
    }
    mas_page_end_fold(page, suite->count);
}

void mas_page_suite(mas_page *page, const mas_suite_report *report)
{
    bool known_answers = strcmp(report->command, "verify") == 0;
    write_banner(page, report);
    write_problems(page, report);
    if (report->suite->reason_count > 0) {
        write_reasons(page, report->suite);
    }
    if (known_answers) {
        write_origins(page, report->suite);
    }
    if (report->trace != NULL) {
        mas_page_matrix(page, report->trace);
    }
    write_cases(page, report);
    if (report->coverage != NULL) {
        write_coverage(page, report->coverage);
    }
    if (known_answers) {
        mas_page_record(
            page, "Tolerances",
            "Relative: exact 1e-12, tight 1e-10, loose 1e-6; printed is half a unit in "
            "the last place, and truncated one unit. Another program gets at least 1e-9, "
            "or --rtol.");
    }
}
