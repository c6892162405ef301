/* A verdict on a page. */
#ifndef MASREPORTS_VERDICT_PAGE_H
#define MASREPORTS_VERDICT_PAGE_H

#include "masoracle/verdict.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The outcome, the findings, digits of agreement, plots and what was not checked. Records the
 * tolerances for the page's provenance. */
void mas_page_verdict(mas_page *page, const mas_verdict *verdict);

#ifdef __cplusplus
}
#endif

#endif
