/* Holds one result table against another, each at any grain (docs/compare.md). */
#ifndef MASORACLE_COMPARE_H
#define MASORACLE_COMPARE_H

#include "masoracle/readers.h"
#include "masoracle/verdict.h"
#include "masref/case.h"
#include "masref/observations.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    mas_tolerance tolerance;
    const char *expected_name, *candidate_name; /* for reports; may be NULL */
    /* If the expected table is a run of this case, more causes can be named, and the rows that a
     * run lacks are held against the case's equations. Both may be NULL. */
    const mas_case *model;
    mas_observations *observations;
} mas_compare_options;

/* Fills an empty verdict, which the caller frees whatever the status. A failed comparison is
 * MAS_OK; a misspelt name, or tables with nothing in common, are MAS_BAD_INPUT. */
mas_status mas_compare(const mas_table *expected, const mas_table *candidate,
                       mas_compare_options options, mas_verdict *verdict, mas_messages *messages);

/* The same from files. Either may be a program's output, and `expected` a case, which is run. */
mas_status mas_compare_files(const char *expected, const char *candidate, mas_tolerance tolerance,
                             mas_verdict *verdict, mas_messages *messages);

/* The same for a candidate of several files, or with rules for reading it. `expected` may also be a
 * folder. */
mas_status mas_compare_candidate(const char *expected, mas_candidate candidate,
                                 mas_tolerance tolerance, mas_verdict *verdict,
                                 mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
