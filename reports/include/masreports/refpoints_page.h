/* The reference points in a result table, on a page. */
#ifndef MASREPORTS_REFPOINTS_PAGE_H
#define MASREPORTS_REFPOINTS_PAGE_H

#include "masref/refpoints.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `surface` holds the rows of the surface, if there are any. It may be `table` itself. */
void mas_page_refpoints(mas_page *page, const mas_case *model, const mas_refpoint_options *options,
                        const mas_table *table, const mas_table *surface);

#ifdef __cplusplus
}
#endif

#endif
