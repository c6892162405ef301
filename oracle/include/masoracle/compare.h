/* Holds one result table against another, each at any grain (docs/compare.md). */
#ifndef MASORACLE_COMPARE_H
#define MASORACLE_COMPARE_H

#include "masoracle/verdict.h"
#include "masref/status.h"
#include "masref/table.h"

typedef struct {
    mas_tolerance tolerance;
    const char *expected_name, *candidate_name; /* for reports; may be NULL */
} mas_compare_options;

/* Fills an empty verdict, which the caller frees whatever the status. A failed comparison is
 * MAS_OK; tables with nothing in common are MAS_BAD_INPUT. */
mas_status mas_compare(const mas_table *expected, const mas_table *candidate,
                       mas_compare_options options, mas_verdict *verdict, mas_messages *messages);

/* The same from files. `expected` is a result table, or a case, which is run. */
mas_status mas_compare_files(const char *expected, const char *candidate, mas_tolerance tolerance,
                             mas_verdict *verdict, mas_messages *messages);

#endif
