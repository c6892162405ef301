/* Finding each row's counterpart in the other of two tables. */
#ifndef MASORACLE_PAIRING_H
#define MASORACLE_PAIRING_H

#include "masoracle/grain.h"
#include "masref/pool.h"

/* One of the two tables. */
typedef struct {
    const mas_table *table;
    bool rounded; /* its printed digits are to be allowed for */
    mas_grain *grain;
    double *rounding; /* by row; NULL unless it is rounded */
    bool *paired;     /* by row: the other table has the very same key */
    mas_table unmet;  /* its rows that the other table has no counterpart for; shares its labels */
    mas_grain *unmet_grain;
} mas_side;

/* Start with each side's `table` and `rounded`, and `is_run`; all else is zeroed. */
typedef struct {
    mas_side expected, candidate;
    bool is_run;                  /* the expected table is a run of a case */
    double *want, *want_rounding; /* by the candidate's row: its twin's, or NaN and 0 */
    mas_pool pool;
} mas_pairing;

/* False when out of memory. Free it in either case. */
bool mas_pair_tables(mas_pairing *pairing);
void mas_pairing_free(mas_pairing *pairing);

/* Frees all but the expected table's grain and the arrays. False if a look-up ran out of memory. */
bool mas_end_look_ups(mas_pairing *pairing);

/* Whether a table holds parts of its own row that the other lacks. The other's total, share or
 * ratio is then not the same thing. */
bool mas_other_lacks_parts(const mas_side *own, const mas_row *row, mas_found other);

#endif
