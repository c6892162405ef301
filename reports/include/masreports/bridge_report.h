/* A bridging run, for a person. */
#ifndef MASREPORTS_BRIDGE_REPORT_H
#define MASREPORTS_BRIDGE_REPORT_H

#include "masoracle/bridge.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The last shared year and the reference points, side by side. It follows mas_print_verdict. */
void mas_print_bridge(const mas_bridge *bridge, FILE *stream);

/* The outcome, that table, and the two assessments overlaid with their relative differences. */
void mas_page_bridge(mas_page *page, const mas_bridge *bridge, const mas_verdict *verdict);

#ifdef __cplusplus
}
#endif

#endif
