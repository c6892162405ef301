/* An ensemble on a page, from the table that mas_ensemble_results filled. */
#ifndef MASREPORTS_ENSEMBLE_PAGE_H
#define MASREPORTS_ENSEMBLE_PAGE_H

#include "masref/ensemble.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The models with their criteria and weights, and the averages with their uncertainty. */
void mas_page_ensemble(mas_page *page, const mas_ensemble *ensemble,
                       const mas_ensemble_options *options, const mas_table *table);

#ifdef __cplusplus
}
#endif

#endif
