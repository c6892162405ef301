/* The averages of an ensemble's page. */
#ifndef MASREPORTS_ENSEMBLE_AVERAGES_H
#define MASREPORTS_ENSEMBLE_AVERAGES_H

#include "masref/ensemble.h"
#include "masreports/page.h"

/* Standard errors on either side of a mean that hold 95% of a normal distribution. */
#define MAS_NORMAL_95 1.959964

/* For models that are result tables: time series, and the values that have no year. */
void mas_page_averaged_results(mas_page *page, const mas_ensemble *ensemble,
                               const mas_table *table);

#endif
