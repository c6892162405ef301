/* The digits that a number has, whatever was used to write it. */
#ifndef MASORACLE_PRECISION_H
#define MASORACLE_PRECISION_H

#include "masoracle/tolerance.h"

/* Arithmetic and printing leave noise beyond this many. */
enum {
    MAS_FULL_DIGITS = 14
};

/* A row whose `digits` are this, less n, is known to have n decimals. */
enum {
    MAS_KNOWN_DECIMALS = -100
};

/* Of a normal number: 612.34000000000003 has 5 digits and 2 decimals, and 5300 has 2 and -2. */
mas_precision mas_precision_of(double value);

#endif
