/* A finished run in about a screen. */
#ifndef MASREPORTS_RUN_SUMMARY_H
#define MASREPORTS_RUN_SUMMARY_H

#include <stdio.h>

#include "masref/run.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAS_DIMENSIONS_SIZE = 320
};

/* Its title, or else its file's name. */
const char *mas_case_title(const mas_case *model);

/* Writes "2 populations, 2 areas, ...". Returns `buffer`. */
const char *mas_case_dimensions(const mas_case *model, char buffer[MAS_DIMENSIONS_SIZE]);

/* A quantity summed over every index but those in `kept`; 0 if it has no values. */
double mas_run_total(const mas_run *run, const char *quantity, unsigned kept, mas_cell at);

/* The case's title and dimensions. */
void mas_print_case_heading(const mas_case *model, FILE *stream);

void mas_print_run_summary(const mas_run *run, FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
