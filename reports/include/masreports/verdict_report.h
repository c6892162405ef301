/* A verdict, for a person and for a program. */
#ifndef MASREPORTS_VERDICT_REPORT_H
#define MASREPORTS_VERDICT_REPORT_H

#include <stdio.h>

#include "masoracle/verdict.h"

void mas_print_verdict(const mas_verdict *verdict, FILE *stream);
mas_status mas_write_verdict_json(const mas_verdict *verdict, const char *path,
                                  mas_messages *messages);

#endif
