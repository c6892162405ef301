#ifndef MASREPORTS_VERDICT_GAPS_H
#define MASREPORTS_VERDICT_GAPS_H

#include "masoracle/verdict.h"
#include "masreports/page.h"

/* The section "Not checked". */
void mas_page_verdict_gaps(mas_page *page, const mas_verdict *verdict);

/* The same for a program's file, under a lesser heading, and only if there is something to list. */
void mas_page_program_gaps(mas_page *page, const mas_verdict *verdict);

#endif
