/* JUnit XML, as Jenkins, GitLab and GitHub's reporters read it. Times are 0, so that the same input
 * gives the same bytes. */
#ifndef MASREPORTS_JUNIT_H
#define MASREPORTS_JUNIT_H

#include "markup.h"

typedef struct {
    size_t tests, failures, errors, skipped;
} mas_junit_counts;

/* Opens the document and its one suite. `subject` is what was judged, and may be NULL. */
void mas_junit_begin(FILE *stream, const char *command, const char *subject,
                     mas_junit_counts counts);
void mas_junit_end(FILE *stream);

/* Writes a test up to the value of its name, which the caller then writes. */
void mas_junit_test(FILE *stream, const char *group);

/* Ends the name, and opens `element` (failure, error, skipped) with this message. The caller may
 * write its body. With NULL for `element` the test passed. */
void mas_junit_outcome(FILE *stream, const char *element, const char *message);
void mas_junit_test_end(FILE *stream, const char *element);

#endif
