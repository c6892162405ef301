/* The quantities of a finished run, one value at a time or as rows of a table. */
#ifndef MASREF_RESULTS_H
#define MASREF_RESULTS_H

#include "masref/run.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One quantity in one cell of its finest grain. NaN where it has no value, as a fleet has none
 * outside its area. */
typedef double mas_result(const mas_run *run, const mas_cell *at);

typedef struct {
    const char *quantity;
    mas_result *value; /* NULL for a share or ratio, which follows from other quantities */
} mas_run_quantity;

/* What a run gives, in order; the list ends with a NULL name. */
const mas_run_quantity *mas_run_quantities(void);

/* NULL if a run has no value of that name. */
mas_result *mas_result_named(const char *quantity);

/* The sum of a quantity's values over a set of axes, with the others as in `at`. */
double mas_result_total(const mas_run *run, mas_result *value, unsigned over, mas_cell at);

/* Writes rows whose labels are those of a case. */
typedef struct {
    mas_table *table;
    mas_label *labels[MAS_ITEM]; /* [axis][position] */
    mas_pool pool;
} mas_row_writer;

void mas_row_writer_open(mas_row_writer *writer, const mas_case *model, mas_table *table);

/* A row labelled along a set of axes. The season is left blank in a one-season model. */
void mas_row_write(mas_row_writer *writer, mas_label quantity, unsigned axes, mas_cell at,
                   mas_label item, double value);

/* Says whether every row was added. */
mas_status mas_row_writer_close(mas_row_writer *writer, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
