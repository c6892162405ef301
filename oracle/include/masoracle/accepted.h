/* Findings that a user has chosen to live with (docs/audit.md). */
#ifndef MASORACLE_ACCEPTED_H
#define MASORACLE_ACCEPTED_H

#include "masoracle/verdict.h"

/* Reads a CSV file with the columns check, cause, reason and optionally quantity and failed, and
 * gives each finding that a line matches its reason. A line that matches none is a warning. */
mas_status mas_accept_findings(const char *path, mas_verdict *verdict, mas_messages *messages);

#endif
