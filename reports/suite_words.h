/* What every format says alike about the suite. */
#ifndef MASREPORTS_SUITE_WORDS_H
#define MASREPORTS_SUITE_WORDS_H

#include "markup.h"
#include "masreports/suite_report.h"

enum {
    MAS_SUITE_WORDS_SIZE = 256
};

/* "pass", "fail", "error" or "unsupported". */
const char *mas_outcome_name(mas_outcome outcome);

/* "3 passed, 1 failed, 2 errored". Each returns `buffer`. */
const char *mas_suite_counts(const mas_suite *suite, char buffer[MAS_SUITE_WORDS_SIZE]);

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
