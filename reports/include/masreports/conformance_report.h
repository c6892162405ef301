/* A conformance table: a row for each case or check, and a column for each implementation. */
#ifndef MASREPORTS_CONFORMANCE_REPORT_H
#define MASREPORTS_CONFORMANCE_REPORT_H

#include "masoracle/conformance.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

void mas_print_conformance(const mas_conformance *table, FILE *stream);
mas_status mas_write_conformance_markdown(const mas_conformance *table, const char *path,
                                          mas_messages *messages);
void mas_page_conformance(mas_page *page, const mas_conformance *table);

#ifdef __cplusplus
}
#endif

#endif
