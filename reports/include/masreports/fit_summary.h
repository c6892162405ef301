/* The objective, or an ensemble, in a result table, for a person. */
#ifndef MASREPORTS_FIT_SUMMARY_H
#define MASREPORTS_FIT_SUMMARY_H

#include <stdio.h>

#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

void mas_print_objective(const mas_table *table, FILE *stream);
void mas_print_ensemble(const mas_table *table, FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
