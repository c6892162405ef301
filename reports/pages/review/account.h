#ifndef MASREPORTS_ACCOUNT_H
#define MASREPORTS_ACCOUNT_H

#include "masoracle/readers.h"
#include "masreports/page.h"

/* The first half of the page on a program's own file: the outcome, what was checked, the findings,
 * the conventions and process error. */
void mas_page_account(mas_page *page, const mas_verdict *verdict, const mas_case *model);

#endif
