/* Findings that a user has chosen to live with (docs/audit.md). */
#ifndef MASORACLE_ACCEPTED_H
#define MASORACLE_ACCEPTED_H

#include "masoracle/verdict.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reads a CSV file with the columns check, cause, reason and optionally quantity, failed and
 * largest_error, and gives each finding that a line matches its reason. A finding with an
 * impossible value is never accepted. A line that accepts none is a warning, which says why. */
mas_status mas_accept_findings(const char *path, mas_verdict *verdict, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
