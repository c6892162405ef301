/* The report of a run that ended without a verdict. */
#ifndef MASREPORTS_ERROR_REPORT_H
#define MASREPORTS_ERROR_REPORT_H

#include "masref/status.h"

/* One test, with one error that holds the text. A path of "-" is standard output. */
mas_status mas_write_error_junit(const char *command, const char *error, const char *path,
                                 mas_messages *messages);

#endif
