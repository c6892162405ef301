/* A verdict as text for a person and as JSON for a program. */
#ifndef MASREPORTS_VERDICT_REPORT_H
#define MASREPORTS_VERDICT_REPORT_H

#include <stdio.h>

#include "masoracle/verdict.h"
#include "masref/status.h"

struct cJSON;

void mas_verdict_print(const mas_verdict *verdict, FILE *stream);

/* The caller deletes it. NULL when out of memory. */
struct cJSON *mas_verdict_document(const mas_verdict *verdict);

/* A path of "-" is standard output. */
mas_status mas_verdict_write_json(const mas_verdict *verdict, const char *path,
                                  mas_messages *messages);

#endif
