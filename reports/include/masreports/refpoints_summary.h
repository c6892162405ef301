/* The reference points in a result table, for a person. */
#ifndef MASREPORTS_REFPOINTS_SUMMARY_H
#define MASREPORTS_REFPOINTS_SUMMARY_H

#include <stdio.h>

#include "masref/refpoints.h"

#ifdef __cplusplus
extern "C" {
#endif

void mas_print_refpoints(const mas_case *model, const mas_refpoint_options *options,
                         const mas_table *table, FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
