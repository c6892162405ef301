/* Fish that move while they die: N(x) = N exp(xA), where N is a row over the areas and A holds the
 * step's rates of movement, with −(Z + the rates of leaving) on its diagonal. */
#ifndef MASORACLE_AUDIT_FLOW_H
#define MASORACLE_AUDIT_FLOW_H

#include "audit/terms.h"

typedef enum {
    MAS_FLOW_UNTIL, /* N(x) */
    MAS_FLOW_END,   /* N(1) */
    MAS_FLOW_MEAN,  /* the integral of N(x) from 0 to 1 */
    MAS_FLOW_KINDS
} mas_flow_kind;

/* One area's fish, from the numbers that `year` has in every area. `elapsed` is x, or else 1. */
mas_figure mas_flowed_numbers(mas_auditor *audit, mas_cell at, size_t year, mas_flow_kind kind,
                              double elapsed);

/* exp(A), or with `mean` the integral of exp(xA) from 0 to 1. Both matrices are [areas][areas], and
 * may be the same one. The result is NaN unless A is finite. False when out of memory. */
bool mas_exponentiate(size_t areas, const double *exponent, bool mean, double *result);

#endif
