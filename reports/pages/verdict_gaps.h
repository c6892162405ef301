#ifndef MASREPORTS_VERDICT_GAPS_H
#define MASREPORTS_VERDICT_GAPS_H

#include "masoracle/verdict.h"
#include "masreports/page.h"

/* The section "Not checked". */
void mas_page_verdict_gaps(mas_page *page, const mas_verdict *verdict);

#endif
