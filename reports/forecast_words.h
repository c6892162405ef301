/* What a forecast's summary and its page both say. */
#ifndef MASREPORTS_FORECAST_WORDS_H
#define MASREPORTS_FORECAST_WORDS_H

#include "masref/forecast.h"

typedef struct {
    const char *quantity, *words, *heading;
    bool is_target;
} mas_event_words;

/* Ends with a NULL quantity. */
extern const mas_event_words mas_forecast_events[];

/* A value in a year, which counts from the forecast's first; NaN if there is none. */
double mas_forecast_value(const mas_forecast *forecast, const mas_table *table,
                          const char *quantity, mas_key key, long year);

/* The years after the first that a table of about a dozen rows shows. */
bool mas_forecast_shows_year(const mas_forecast *forecast, size_t year);

/* Like "Years 21 to 30 at F = 0.3; 1000 replicates, seed 1". Returns `text`. */
const char *mas_describe_forecast(const mas_forecast *forecast, char text[MAS_MESSAGE_SIZE]);

/* The catch limit of a row of the whole system's risk curve for "at least once"; else NaN. */
double mas_curve_catch(const mas_table *table, const mas_row *row, const char *quantity);

/* If a row gives the outcome of a search: what was sought, and what was found. */
bool mas_describe_search(const mas_forecast *forecast, const mas_table *table, const mas_row *row,
                         char sought[MAS_MESSAGE_SIZE], char found[MAS_MESSAGE_SIZE]);

#endif
