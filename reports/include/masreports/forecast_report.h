/* A forecast for a person, from the table that mas_forecast_results filled. */
#ifndef MASREPORTS_FORECAST_REPORT_H
#define MASREPORTS_FORECAST_REPORT_H

#include "masref/forecast.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

void mas_print_forecast(const mas_forecast *forecast, const mas_table *table, FILE *stream);

/* Fan charts, risk curves and the advice. */
void mas_page_forecast(mas_page *page, const mas_forecast *forecast, const mas_table *table);

#ifdef __cplusplus
}
#endif

#endif
