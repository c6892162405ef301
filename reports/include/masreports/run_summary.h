/* A finished run in about a screen. */
#ifndef MASREPORTS_RUN_SUMMARY_H
#define MASREPORTS_RUN_SUMMARY_H

#include <stdio.h>

#include "masref/run.h"

/* The case's title and dimensions. */
void mas_print_case_heading(const mas_case *model, FILE *stream);

void mas_print_run_summary(const mas_run *run, FILE *stream);

#endif
