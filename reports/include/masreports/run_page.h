/* A finished run on a page. */
#ifndef MASREPORTS_RUN_PAGE_H
#define MASREPORTS_RUN_PAGE_H

#include "masref/objective.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The whole report. `objective` is NULL if there is none; else `table` holds its rows. */
void mas_page_run(mas_page *page, const mas_run *run, const mas_objective *objective,
                  const mas_table *table);

/* One section of it: the parts of an evaluated objective, and each component's fit and residuals.
 * `table` holds the rows of mas_objective_table. */
void mas_page_fits(mas_page *page, const mas_case *model, const mas_objective *objective,
                   const mas_table *table);

#ifdef __cplusplus
}
#endif

#endif
