/* Result tables as other programs might give them: some quantities, at some grain, rounded. */
#ifndef MASREF_TEST_CANDIDATES_H
#define MASREF_TEST_CANDIDATES_H

#include <gsl/gsl_rng.h>

#include "masref/table.h"

typedef struct {
    enum {
        BY_DIGITS,
        BY_DECIMALS,
        AS_FLOAT32
    } kind;
    int count; /* of digits or decimals */
} rounding_rule;

/* 2 to 17 significant digits, 0 to 8 decimals, or float32. */
rounding_rule draw_rounding(gsl_rng *generator);

double round_by(rounding_rule rule, double value);

/* The most that the rule changes a value like this one. */
double most_rounding(rounding_rule rule, double value);

/* Adds a quantity's rows, summed over a set of axes where it can be summed, and rounded. */
void add_quantity(const mas_table *from, const char *quantity, unsigned summed_over,
                  rounding_rule rule, mas_table *to);

/* The quantities of a table, in order; `names` has room for `most`. Returns their count. */
size_t list_quantities(const mas_table *table, const char **names, size_t most);

#endif
