/* The outcome of the case suite, for a person and for a program. */
#ifndef MASREPORTS_SUITE_REPORT_H
#define MASREPORTS_SUITE_REPORT_H

#include <stdio.h>

#include "masoracle/suite.h"

void mas_print_suite(const mas_suite *suite, FILE *stream);
mas_status mas_write_suite_json(const mas_suite *suite, const char *path, mas_messages *messages);

#endif
