/* Several implementations' verdicts side by side. */
#ifndef MASORACLE_CONFORMANCE_H
#define MASORACLE_CONFORMANCE_H

#include "masref/pool.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_MARKED_ABSENT, /* the verdict does not name it */
    MAS_MARKED_PASS,
    MAS_MARKED_FAIL,
    MAS_MARKED_ERROR,
    MAS_MARKED_UNSUPPORTED,
    MAS_MARKED_ACCEPTED, /* it fails, and the user has accepted every finding */
    MAS_MARKED_UNCHECKED,
    MAS_MARKED_IN_PART, /* nothing is wrong, but not all was compared */
    MAS_MARKINGS
} mas_marking;

const char *mas_marking_name(mas_marking marking);

typedef struct {
    mas_marking marking;
    const char *why; /* the first failure; may be NULL */
} mas_conformance_cell;

typedef struct mas_conformance_row {
    const char *name;            /* of a case, or of a check */
    mas_conformance_cell *cells; /* by column */
    struct mas_conformance_row *next;
} mas_conformance_row;

typedef struct {
    const char *name;      /* the file's, without folder and extension if it then stays unique */
    const char *candidate; /* what was judged */
    bool passed;
    size_t counts[MAS_MARKINGS];
    bool in_part;
} mas_conformance_column;

/* Start with `mas_conformance table = {0};`, and free its pool. */
typedef struct {
    mas_conformance_column *columns;
    size_t column_count, row_count;
    mas_conformance_row *rows;
    mas_pool pool;
} mas_conformance;

/* Each file is from --json: of `verify` or `stress`, whose cases become rows, or of `compare` or
 * `audit`, whose checks do. */
mas_status mas_conformance_read(const char *const *paths, size_t count, mas_conformance *table,
                                mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
