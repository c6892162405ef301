/* When two numbers agree, and how much a table lost by printing few digits. */
#ifndef MASORACLE_TOLERANCE_H
#define MASORACLE_TOLERANCE_H

#include <stdbool.h>

#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double rtol, atol;
    bool widen; /* also allow for the candidate's rounding; false when the user gave rtol */
} mas_tolerance;

/* rtol 1e-9, atol 0, widened. */
mas_tolerance mas_default_tolerance(void);

/* |got - want| <= atol + rtol |want| + rounding. NaN never passes; an infinity only itself. */
bool mas_within(mas_tolerance tolerance, double want, double got, double rounding);

/* |got - want| / |want|; the plain difference where want is 0. */
double mas_relative_error(double want, double got);

/* How values were rounded for printing. Where both limits are set, the coarser one holds. */
typedef struct {
    bool by_digits, by_decimals; /* neither: there is no sign of rounding */
    int digits, decimals;
} mas_precision;

/* The precision of each quantity of a table that was read from a file, as an array indexed by the
 * quantity's label (docs/compare.md, "Rounded results"). The caller frees it. NULL when out of
 * memory. */
mas_precision *mas_printed_precisions(const mas_table *table);

/* The most that printing can have changed a row's value: half a unit in the last place. */
double mas_rounding(mas_precision precision, const mas_row *row);

/* How far rounding may have moved each row of a table, into `rounding`. False when out of memory.
 */
bool mas_find_rounding(const mas_table *table, double *rounding);

#ifdef __cplusplus
}
#endif

#endif
