/* The report of a judging command. */
#include "masreports/verdict_page.h"

#include <math.h>

#include "pages/pages.h"
#include "pages/verdict_gaps.h"
#include "verdict_phrases.h"

enum {
    MOST_ROWS = 300,
    OPEN_ROWS = 12,
    DOUBLE_DIGITS = 16
};

/* "All 1,200 values agree", with how many were checked if some were not. */
static const char *counts_of(mas_page *page, const mas_verdict *verdict)
{
    const char *compared = mas_counted(page, verdict->compared);
    bool agree = verdict->failed == 0 && verdict->compared > 0;
    const char *counts = mas_page_format(
        page, "%s%s.",
        !agree ? mas_page_format(page, "%s of %s values differ", mas_counted(page, verdict->failed),
                                 compared)
        : verdict->rows_not_checked > 0 ? "Those agree"
                                        : mas_page_format(page, "All %s values agree", compared),
        verdict->audited ? ", each equation checked on its own" : "");
    return verdict->rows_not_checked == 0
               ? counts
               : mas_page_format(page, "%s of %s values checked%s. %s",
                                 mas_counted(page, verdict->rows - verdict->rows_not_checked),
                                 mas_counted(page, verdict->rows),
                                 verdict->strict ? MAS_STRICT_WORDS : "", counts);
}

static void write_missing(mas_page *page, const mas_verdict *verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        if (verdict->notes[i].kind == MAS_NOTE_LEFT_OUT && count++ < MAS_MISSING_AT_TOP) {
            mas_page_fact(page, "Missing", "%s", verdict->notes[i].message);
        }
    }
    if (count > MAS_MISSING_AT_TOP) {
        mas_page_fact(page, "Missing", MAS_MORE_MISSING, count - MAS_MISSING_AT_TOP);
    }
}

void mas_page_record_tolerance(mas_page *page, const mas_verdict *verdict)
{
    mas_page_record(page, "Tolerance",
                    "|got \u2212 wanted| \u2264 atol + rtol |wanted|, with rtol %g and atol %g%s",
                    verdict->tolerance.rtol, verdict->tolerance.atol,
                    verdict->tolerance.widen ? ", widened to the digits that were printed" : "");
}

static void write_outcome(mas_page *page, const mas_verdict *verdict)
{
    const mas_finding *first = NULL;
    size_t accepted = 0;
    for (size_t i = verdict->finding_count; i-- > 0;) {
        accepted += verdict->findings[i].accepted != NULL;
        first = verdict->findings[i].accepted == NULL ? &verdict->findings[i] : first;
    }
    bool passed = mas_verdict_passed(verdict);
    char words[MAS_MESSAGE_SIZE];
    mas_page_banner(
        page,
        !passed                                         ? MAS_TONE_BAD
        : accepted > 0 || verdict->rows_not_checked > 0 ? MAS_TONE_DOUBTFUL
                                                        : MAS_TONE_GOOD,
        mas_page_format(page, "%s%s", mas_outcome_words(verdict),
                        passed && accepted > 0 ? ", with accepted findings" : ""),
        "%s%s %s%s", counts_of(page, verdict),
        first != NULL ? mas_page_format(page, " %s: %s.",
                                        verdict->finding_count - accepted == 1
                                            ? "There is one finding"
                                            : mas_page_format(page, "The first of %zu findings",
                                                              verdict->finding_count - accepted),
                                        mas_finding_title(page, first))
                      : "",
        mas_sentence(page, mas_lack_words(verdict, words)),
        verdict->gap_count + verdict->note_count > 0 ? "What was not checked is listed below."
                                                     : "");
    if (verdict->candidate != NULL) {
        mas_page_fact(page, "Candidate", "%s", verdict->candidate);
    }
    if (verdict->expected != NULL) {
        mas_page_fact(page, verdict->audited ? "Case" : "Expected", "%s", verdict->expected);
    }
    write_missing(page, verdict);
    mas_page_record_tolerance(page, verdict);
}

static void write_readings(mas_page *page, const mas_verdict *verdict)
{
    if (verdict->reading_count == 0) {
        return;
    }
    mas_page_heading(page, "How the files were read");
    mas_page_table(page, "File|Column|Read as");
    for (size_t i = 0; i < verdict->reading_count && i < MOST_ROWS; i++) {
        mas_page_cell(page, "%s", verdict->readings[i].file);
        mas_page_cell(page, "%s", verdict->readings[i].column);
        mas_page_cell(page, "%s", verdict->readings[i].read_as);
    }
    if (verdict->reading_count > MOST_ROWS) {
        mas_page_text(page, "Only the first %d are shown; --json has them all.", MOST_ROWS);
    }
}

static void write_summary(mas_page *page, const mas_summary *summary, bool always_rounded)
{
    double error = summary->worst.error;
    /* fmax turns the NaN of a value that is not a number into no digits. */
    double digits = fmin(fmax(-log10(error), 0.0), DOUBLE_DIGITS);
    mas_page_cell(page, "%s", summary->quantity);
    mas_page_meter(page,
                   summary->failed > 0                       ? MAS_TONE_BAD
                   : summary->widened > 0 && !always_rounded ? MAS_TONE_DOUBTFUL
                                                             : MAS_TONE_GOOD,
                   digits / DOUBLE_DIGITS,
                   error == 0.0 ? "all"
                                : mas_page_format(page, "%.1f", floor(10.0 * digits) / 10.0 + 0.0));
    mas_page_number(page, (double)summary->failed);
    mas_page_number(page, (double)summary->compared);
}

/* Those that failed come first, and all but the first few are folded away. */
static void write_summaries(mas_page *page, const mas_verdict *verdict)
{
    const char *headers = "Quantity|Digits|>Failed|>Values";
    size_t count = verdict->summary_count;
    size_t failing = 0;
    for (size_t i = 0; i < count; i++) {
        failing += verdict->summaries[i].failed > 0;
    }
    size_t open = count <= OPEN_ROWS + 2 ? count : OPEN_ROWS;
    size_t rows = 0;
    mas_page_table(page, headers);
    for (size_t turn = 0; turn < 2 * count && rows < MOST_ROWS; turn++) {
        const mas_summary *summary = &verdict->summaries[turn % count];
        if ((summary->failed > 0) != (turn < count)) {
            continue;
        }
        if (rows++ == open) {
            mas_page_details(page, "%zu more quantities, %s", count - open,
                             failing > open
                                 ? mas_page_format(page, "%zu of them failing", failing - open)
                                 : "all of which agree");
            mas_page_table(page, headers);
        }
        write_summary(page, summary, mas_is_of_program(verdict));
    }
    if (count > rows) {
        mas_page_text(page, "%zu more are not shown; --json has them all.", count - rows);
    }
    if (count > open) {
        mas_page_end(page);
    }
}

/* Whether a finding on what cannot be meant belongs to this check. */
static bool is_flagged(const mas_verdict *verdict, mas_check check)
{
    bool flagged = false;
    for (size_t i = 0; i < verdict->finding_count; i++) {
        flagged = flagged || (verdict->findings[i].of_input && verdict->findings[i].check == check);
    }
    return flagged;
}

static bool has_gap(const mas_verdict *verdict, mas_check check)
{
    bool any = false;
    for (size_t i = 0; i < verdict->gap_count; i++) {
        any = any || verdict->gaps[i].check == check;
    }
    return any;
}

static void write_check_outcome(mas_page *page, const mas_verdict *verdict, mas_check check)
{
    if (verdict->checks[check].failed > 0) {
        mas_page_badge(page, MAS_TONE_BAD, "fail");
    } else if (is_flagged(verdict, check)) {
        mas_page_badge(page, MAS_TONE_BAD, "has a finding");
    } else if (verdict->checks[check].compared == 0) {
        mas_page_badge(page, MAS_TONE_PLAIN, "not checked");
    } else if (mas_is_of_program(verdict) && has_gap(verdict, check)) {
        mas_page_badge(page, MAS_TONE_DOUBTFUL, "pass in part");
    } else {
        mas_page_badge(page, MAS_TONE_GOOD, "pass");
    }
}

void mas_page_checks(mas_page *page, const mas_verdict *verdict)
{
    mas_page_table(page, "Check|Outcome|>Failed|>Values");
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        size_t compared = verdict->checks[check].compared;
        size_t failed = verdict->checks[check].failed;
        if (!mas_check_applies(verdict, check)) {
            continue;
        }
        mas_page_cell(page, "%s", mas_in_words(page, mas_check_name(check)));
        write_check_outcome(page, verdict, check);
        mas_page_number(page, compared == 0 ? NAN : (double)failed);
        mas_page_number(page, compared == 0 ? NAN : (double)compared);
    }
}

static void write_resolutions(mas_page *page, const mas_verdict *verdict, bool sampled)
{
    char words[MAS_MESSAGE_SIZE];
    size_t listed = 0;
    for (size_t i = 0; i < verdict->summary_count && listed < MOST_ROWS; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        if (summary->resolution > 0.0 && summary->sampled == sampled) {
            if (listed++ == 0) {
                mas_page_text(page, "%s", mas_coarse_words(sampled));
            }
            mas_page_item(page, "%s: %s", summary->quantity, mas_resolution_words(summary, words));
        }
    }
}

static void write_rounding(mas_page *page, const mas_verdict *verdict)
{
    char words[MAS_MESSAGE_SIZE];
    if (verdict->widened > 0) {
        mas_page_text(page, "%s", mas_widened_words(verdict, words));
    }
    write_resolutions(page, verdict, false);
    write_resolutions(page, verdict, true);
}

void mas_page_digits(mas_page *page, const mas_verdict *verdict)
{
    mas_page_text(page,
                  "How many significant digits agree in each quantity's worst value. A double "
                  "holds about %d.",
                  DOUBLE_DIGITS);
    write_rounding(page, verdict);
    write_summaries(page, verdict);
}

void mas_page_verdict(mas_page *page, const mas_verdict *verdict)
{
    write_outcome(page, verdict);
    mas_page_findings(page, verdict);
    write_readings(page, verdict);
    mas_page_heading(page, "Digits of agreement");
    mas_page_digits(page, verdict);
    if (verdict->audited) {
        mas_page_subheading(page, "By equation");
        mas_page_checks(page, verdict);
    }
    mas_page_verdict_plots(page, verdict);
    mas_page_verdict_gaps(page, verdict);
}
