/* From each equation of the source documents to its function and its evidence
 * (docs/traceability.md). */
#ifndef MASORACLE_TRACE_H
#define MASORACLE_TRACE_H

#include "masoracle/suite.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_STATE_IMPLEMENTED, /* a case must show it */
    MAS_STATE_TESTED,      /* implemented; a test outside the suite shows it */
    MAS_STATE_RESTATED,    /* another entry says the same, and holds the evidence */
    MAS_STATE_NOTATION,    /* there is nothing to compute */
    MAS_STATE_NOT_IMPLEMENTED,
    MAS_STATES
} mas_equation_state;

typedef struct mas_equation {
    const char *name, *title; /* like "SDD 58" */
    mas_equation_state state;
    const char *see; /* the test's file, or the entry that it restates */
    const char *reason;
    const struct mas_equation *original; /* itself, unless it is restated */
    mas_texts functions, files;   /* that cite it: "mortality.c: mas_baranov_catch"; "ledger.h" */
    const mas_suite_case **cases; /* that cite it, without the pinned ones */
    size_t case_count;
} mas_equation;

/* Start with `mas_trace trace = {0};`. */
typedef struct {
    mas_equation *equations;
    size_t count;
    bool has_source;
    mas_texts gaps; /* what the list, the cases and the source fail to account for */
    mas_pool pool;
} mas_trace;

/* Reads an equations.csv. */
mas_status mas_trace_read(const char *path, mas_trace *trace, mas_messages *messages);

/* Adds the citations in the comments under `root`/ref, unless `root` is NULL, and those of the
 * suite, which must outlive the trace. Then lists the gaps. */
mas_status mas_trace_fill(mas_trace *trace, const char *root, const mas_suite *suite,
                          mas_messages *messages);

/* NULL if it is not listed. */
mas_equation *mas_trace_find(const mas_trace *trace, const char *name);

/* As equations.csv has it, like "not implemented". */
const char *mas_equation_state_name(mas_equation_state state);

/* Where an equation stands today. */
typedef enum {
    MAS_STANDING_PASSED,  /* its cases did, or those of the entry that it restates */
    MAS_STANDING_FAILED,  /* one of them failed or errored */
    MAS_STANDING_NOT_RUN, /* the other program supports none of them */
    MAS_STANDING_TESTED,
    MAS_STANDING_NOTATION,
    MAS_STANDING_NOT_IMPLEMENTED,
    MAS_STANDING_NO_EVIDENCE,
    MAS_STANDINGS
} mas_standing;

mas_standing mas_equation_standing(const mas_equation *equation);
const char *mas_standing_name(mas_standing standing);

/* Over the same cases; NaN if none gave a value. */
double mas_equation_worst_error(const mas_equation *equation);

/* The entry whose cases speak for it: itself, or if it has none, the one that it restates. */
const mas_equation *mas_equation_witness(const mas_equation *equation);

/* The functions that cite it or the entry that it restates; failing those, the files. */
mas_texts mas_equation_code(const mas_equation *equation);

void mas_trace_free(mas_trace *trace);

#ifdef __cplusplus
}
#endif

#endif
