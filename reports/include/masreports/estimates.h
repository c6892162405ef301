/* A finished fit for a person. `table` holds the rows of mas_fit_table. */
#ifndef MASREPORTS_ESTIMATES_H
#define MASREPORTS_ESTIMATES_H

#include <stdio.h>

#include "masref/fit_results.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One of the few results that a reader wants first; `se` is NaN if it has none. */
typedef struct {
    char name[64];
    double value, se;
} mas_headline;

enum {
    MAS_MOST_HEADLINES = 12
};

/* Those of the whole system. Returns their count. */
size_t mas_fit_headlines(const mas_run *run, const mas_table *table,
                         mas_headline headlines[MAS_MOST_HEADLINES]);

void mas_print_estimates(const mas_problem *problem, const mas_fit_result *fit,
                         const mas_table *table, FILE *stream);

void mas_page_estimates(mas_page *page, const mas_problem *problem, const mas_fit_result *fit,
                        const mas_table *table);

#ifdef __cplusplus
}
#endif

#endif
