/* What an audit must know of another program's files that a case cannot say. */
#ifndef MASORACLE_DIALECT_H
#define MASORACLE_DIALECT_H

#include "masoracle/verdict.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A part of the objective whose expected shares each get a constant, and are then rescaled. */
typedef struct mas_padded_part {
    const char *name;
    double constant;
    const struct mas_padded_part *next;
} mas_padded_part;

/* Zeroed, it says that the case is the whole truth. */
typedef struct mas_dialect {
    /* What the reader could not give a check, in words that follow "needs"; else NULL. Whatever
     * rests on that check's equations is not checked. */
    const char *unread[MAS_CHECKS];
    bool unread_f;           /* F is among what mortality lacks, and not only M or selectivity */
    const bool *uneven_ages; /* by age, or NULL: the program takes its lengths at another age */
    const mas_padded_part *padded;

    /* For an assessment program's own file; else NULL and 0. */
    const struct mas_program *program;
    const void *data; /* what its reader kept for its equations */
    int input_digits; /* to which the case's values were printed; 0 if they are exact */
} mas_dialect;

#ifdef __cplusplus
}
#endif

#endif
