/* What every format says alike about the suite. */
#ifndef MASREPORTS_SUITE_WORDS_H
#define MASREPORTS_SUITE_WORDS_H

#include "markup.h"
#include "masreports/suite_report.h"

enum {
    MAS_SUITE_WORDS_SIZE = 256,
    MAS_DECLARED_SIZE = 8192
};

/* "pass", "fail", "error" or "unsupported". */
const char *mas_outcome_name(mas_outcome outcome);

/* "PASS", "PASS in part" or "FAIL". */
const char *mas_suite_headline(const mas_suite_report *report);

/* For a table of cases: mas_outcome_name, or "in part", or "too little" if that fails the run. */
const char *mas_case_standing(const mas_suite_report *report, const mas_suite_case *entry);

/* The sums of the cases' counts of values and rows. */
mas_suite_case mas_suite_totals(const mas_suite *suite);

/* As mas_suite_extent for one case, with an example of what was not compared. */
const char *mas_case_extent(const mas_suite_case *entry, char buffer[MAS_MESSAGE_SIZE]);

static inline bool mas_fails_strictly(const mas_suite_report *report, const mas_suite_case *entry)
{
    return report->strict && entry->too_little;
}

static inline const char *mas_strict_remark(const mas_suite_report *report)
{
    return report->strict && report->suite->too_little > 0 ? "; too little for --strict" : "";
}

static inline bool mas_fails_tracing(const mas_suite_report *report)
{
    return report->gaps_fail && report->trace != NULL && report->trace->gaps.count > 0;
}

/* Whether mas_case_extent has something to tell, whatever the outcome. */
static inline bool mas_case_has_gaps(const mas_suite_case *entry)
{
    return entry->outcome != MAS_CASE_ERRORED && entry->left_out + entry->rows_not_checked > 0;
}

/* "3 passed, 1 failed, 2 errored". Each returns `buffer`. */
const char *mas_suite_counts(const mas_suite *suite, char buffer[MAS_SUITE_WORDS_SIZE]);

/* "Not offered" or "Offered, but not supported". */
const char *mas_reason_kind(bool not_offered);

/* "Only cases that fit the declaration in adapter.R were offered: areas movement". It is empty
 * without one. */
const char *mas_declared_words(const mas_suite_report *report, char buffer[MAS_DECLARED_SIZE]);

#define MAS_UNTESTED "Declared, but not tested"

/* "movement, fleets.f[area]" */
const char *mas_untested_words(const mas_suite *suite, char buffer[MAS_DECLARED_SIZE]);

/* "200 equations and algorithms: 190 passed, 10 not implemented". */
const char *mas_trace_counts(const mas_trace *trace, char buffer[MAS_SUITE_WORDS_SIZE]);

/* Why a case failed or errored, and what it was made to catch: one a line, each after `prefix`. */
void mas_put_case_details(FILE *stream, mas_markup markup, const char *prefix,
                          const mas_suite_case *entry);

static inline bool mas_case_went_wrong(const mas_suite_case *entry)
{
    return entry->outcome == MAS_CASE_FAILED || entry->outcome == MAS_CASE_ERRORED;
}

#endif
