/* An audit on a page, as a review panel reads it. */
#ifndef MASREPORTS_REVIEW_PAGE_H
#define MASREPORTS_REVIEW_PAGE_H

#include "masoracle/readers.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The verdict on `reading`, and then, if that has a case, the assessment as the reading gives it.
 */
void mas_page_review(mas_page *page, const mas_verdict *verdict, const mas_reading *reading);

#ifdef __cplusplus
}
#endif

#endif
