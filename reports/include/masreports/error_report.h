/* Warnings, and the report of a run that ended without a verdict. */
#ifndef MASREPORTS_ERROR_REPORT_H
#define MASREPORTS_ERROR_REPORT_H

#include <stdio.h>

#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One a line. They may quote any text, so control characters are shown as in a report. */
void mas_print_warnings(const mas_messages *messages, FILE *stream);

/* One test, with one error that holds the text. A path of "-" is standard output. */
mas_status mas_write_error_junit(const char *command, const char *error, const char *path,
                                 mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
