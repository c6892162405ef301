/* A forecast's risks in words, for the top of its summary and of its page. */
#ifndef MASREPORTS_FORECAST_RISKS_H
#define MASREPORTS_FORECAST_RISKS_H

#include "masref/forecast.h"

enum {
    MAS_MOST_RISK_LINES = 12
};

typedef struct {
    char lines[MAS_MOST_RISK_LINES][MAS_MESSAGE_SIZE]; /* the headline, and then the rest */
    size_t count;
    double worst;    /* the headline's probability */
    bool is_partial; /* risks were asked for, and F or spawning biomass has no limit */
} mas_risks;

/* The headline is the likeliest breach of any limit, in any population, area or year. */
void mas_find_risks(const mas_forecast *forecast, const mas_table *table, mas_risks *risks);

#endif
