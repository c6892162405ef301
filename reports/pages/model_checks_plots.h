/* The plots on the page of `masref diagnose`. */
#ifndef MASREPORTS_PAGES_MODEL_CHECKS_PLOTS_H
#define MASREPORTS_PAGES_MODEL_CHECKS_PLOTS_H

#include "masref/model_checks.h"
#include "masreports/page.h"

/* At least one of the check's refits must have converged. */
void mas_plot_model_check(mas_page *page, const mas_model_checks *checks, mas_model_check check);

#endif
