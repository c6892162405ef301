/* What a bridge's summary and its page both say. */
#ifndef MASREPORTS_BRIDGE_WORDS_H
#define MASREPORTS_BRIDGE_WORDS_H

#include "masoracle/bridge.h"

/* The candidate's value over the expected, less 1; NaN where they are not compared. */
double mas_bridge_difference(const mas_bridge_series *series, size_t position);

enum {
    MAS_BRIDGE_WORDS_SIZE = 32
};

/* A series as one line of a table. */
typedef struct {
    double values[2]; /* in the last shared year, or at the reference point */
    char difference[MAS_BRIDGE_WORDS_SIZE], largest[MAS_BRIDGE_WORDS_SIZE]; /* like "+3.1%" */
    char tolerance[MAS_BRIDGE_WORDS_SIZE];
    const char *outcome;
} mas_bridge_line;

mas_bridge_line mas_bridge_line_of(const mas_bridge *bridge, const mas_bridge_series *series);

#endif
