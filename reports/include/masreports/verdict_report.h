/* A verdict, for a person and for a program. */
#ifndef MASREPORTS_VERDICT_REPORT_H
#define MASREPORTS_VERDICT_REPORT_H

#include <stdio.h>

#include "masoracle/adopt.h"

#ifdef __cplusplus
extern "C" {
#endif

/* In colour if the stream is a terminal and NO_COLOR is not set. */
void mas_print_verdict(const mas_verdict *verdict, FILE *stream);

/* What was changed in the case that was written to `path`, and the verdict against it in short. */
void mas_print_adoption(const mas_adoption *adoption, const char *path, FILE *stream);

/* A path of "-" is standard output. The JSON follows schemas/verdict.schema.json. */
mas_status mas_write_verdict_json(const mas_verdict *verdict, const char *path,
                                  mas_messages *messages);
mas_status mas_write_verdict_junit(const mas_verdict *verdict, const char *path,
                                   mas_messages *messages);
mas_status mas_write_verdict_markdown(const mas_verdict *verdict, const char *path,
                                      mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
