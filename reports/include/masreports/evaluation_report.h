/* A management strategy evaluation, for a person. */
#ifndef MASREPORTS_EVALUATION_REPORT_H
#define MASREPORTS_EVALUATION_REPORT_H

#include "masref/strategy_evaluation.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

void mas_print_evaluation(const mas_evaluation *evaluation, FILE *stream);

/* Trade-offs between strategies, their performance, and their paths under each operating model. */
void mas_page_evaluation(mas_page *page, const mas_evaluation *evaluation);

/* The largest share of years that any one population spends below the limit, on average. NaN for
 * the mean over operating models. */
double mas_worst_time_below_limit(const mas_trial *trial);

#ifdef __cplusplus
}
#endif

#endif
