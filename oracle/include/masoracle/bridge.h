/* A bridging run: two assessments of one stock, held against each other by their totals over the
 * years that they share (docs/bridge.md). At least one is an assessment program's own file. */
#ifndef MASORACLE_BRIDGE_H
#define MASORACLE_BRIDGE_H

#include "masoracle/readers.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_BRIDGE_SPAWNING_BIOMASS,
    MAS_BRIDGE_DEPLETION,
    MAS_BRIDGE_BIOMASS,
    MAS_BRIDGE_RECRUITS,
    MAS_BRIDGE_F,
    MAS_BRIDGE_CATCH,
    MAS_BRIDGE_POINTS,
    MAS_BRIDGE_PARTS
} mas_bridge_part;

/* Each is a quantity's name, and the last is "reference_points". */
extern const char *const mas_bridge_part_names[MAS_BRIDGE_PARTS];

typedef struct {
    mas_tolerance tolerance;
    const double *rtols; /* by part, in place of the tolerance's unless NaN; may be NULL */
    bool every_value;    /* compare all that the programs computed, and make no bridge */
    int first_year;      /* of a side whose years count from 1; 0 to leave them so */
} mas_bridge_options;

/* Each pair has the expected side first. */
typedef struct mas_bridge_series {
    mas_bridge_part part;
    const char *quantity, *item; /* the item is "" if there is none */
    const char *unit;            /* of both sides, if they are compared; may be NULL */
    const char *unlike;          /* why they are not, in words that follow "needs"; else NULL */
    size_t count;                /* the bridge's years, or 1 for a reference point */
    double *values[2];           /* NaN where a side has none */
    double rtol;
    size_t compared, failed;
    struct mas_bridge_series *next;
} mas_bridge_series;

/* Its verdict owns all that it points to. */
typedef struct {
    mas_bridge_series *series; /* NULL if the comparison was no bridge */
    const char *programs[2];   /* with their versions; NULL for a case or tables */
    size_t year_count;
    double *years;                    /* those of either side */
    size_t first_shared, last_shared; /* positions among them */
} mas_bridge;

/* As mas_compare_candidate, which calls it. If either side is an assessment program's file, it also
 * fills an empty bridge. */
mas_status mas_compare_or_bridge(const char *expected, mas_candidate candidate,
                                 mas_bridge_options options, mas_bridge *bridge,
                                 mas_verdict *verdict, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
