/* Rows that the candidate lacks, of a quantity that it gives. */
#ifndef MASORACLE_MISSING_H
#define MASORACLE_MISSING_H

#include "verdict/label_list.h"

/* The places of one quantity at a time. */
typedef struct {
    const mas_table *table;         /* has their labels */
    struct mas_sighting *sightings; /* by label */
    mas_label *met;                 /* the labels of this quantity's places */
    mas_numbered_label *listed;
    size_t met_count;
    mas_row example;
} mas_missing;

/* After the table has all its labels. It lasts as long as the pool; look at `pool->failed`. */
mas_missing mas_missing_open(const mas_table *table, mas_pool *pool);

/* A place that the reference has, blank on the axes that the candidate does not name. */
void mas_missing_see(mas_missing *missing, const mas_row *place, bool given);

/* Counts so many missing rows in the verdict, says which, and starts afresh. */
void mas_missing_report(mas_missing *missing, size_t rows, mas_verdict *verdict);

/* All of that for the rows of `expected` that are marked in `lacked`. */
mas_status mas_report_lacked_rows(const mas_table *expected, const bool *lacked,
                                  const mas_table *candidate, mas_verdict *verdict,
                                  mas_messages *messages);

#endif
