/* The outcome of the case suite, for a person and for a program. */
#ifndef MASREPORTS_SUITE_REPORT_H
#define MASREPORTS_SUITE_REPORT_H

#include <stdio.h>

#include "masoracle/coverage.h"
#include "masoracle/trace.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* All but the first two may be NULL. */
typedef struct {
    const mas_suite *suite;
    const char *command;        /* verify or stress */
    const char *implementation; /* the other program's command; NULL for the reference */
    const mas_trace *trace;
    bool gaps_fail; /* those of the trace */
    const mas_coverage *coverage;
    bool strict;                        /* a case of which too little was compared fails the run */
    const mas_declaration *declaration; /* the other program's */
} mas_suite_report;

bool mas_suite_report_passed(const mas_suite_report *report);

/* "40 of 52 values compared; 3 of 90 rows not checked", over the cases that the program answered.
 */
enum {
    MAS_EXTENT_SIZE = 160
};
const char *mas_suite_extent(const mas_suite *suite, char buffer[MAS_EXTENT_SIZE]);

/* If some case was compared in part, a line like "PASS in part: 40 of 52 values compared". */
void mas_print_suite_extent(const mas_suite_report *report, FILE *stream);

/* What the pass does not reach: the unsupported cases by reason, and the declaration. */
void mas_print_suite_reach(const mas_suite_report *report, FILE *stream);

/* In colour if the stream is a terminal and NO_COLOR is not set. */
void mas_print_suite(const mas_suite *suite, FILE *stream);
void mas_print_suite_report(const mas_suite_report *report, FILE *stream);

/* A path of "-" is standard output. The JSON follows schemas/suite.schema.json. */
mas_status mas_write_suite_json(const mas_suite *suite, const char *path, mas_messages *messages);
mas_status mas_write_suite_report_json(const mas_suite_report *report, const char *path,
                                       mas_messages *messages);
mas_status mas_write_suite_junit(const mas_suite_report *report, const char *path,
                                 mas_messages *messages);
mas_status mas_write_suite_markdown(const mas_suite_report *report, const char *path,
                                    mas_messages *messages);
void mas_page_suite(mas_page *page, const mas_suite_report *report);

/* docs/traceability.md, from the list of equations alone. */
void mas_print_traceability(const mas_trace *trace, FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
