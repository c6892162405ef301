/* The names that a candidate can be expected to use. */
#ifndef MASORACLE_VOCABULARY_H
#define MASORACLE_VOCABULARY_H

#include "verdict/names.h"

/* A name's role is the axis that it labels, or to be a quantity. */
enum {
    MAS_ROLE_QUANTITY = MAS_AXES,
    MAS_ROLES
};

static inline mas_label mas_name_in(const mas_row *row, int role)
{
    return role == MAS_ROLE_QUANTITY ? row->quantity : row->index[role];
}

/* Ages, years and seasons are numbers, which have no spelling. */
static inline bool mas_is_spelt(int role)
{
    return role < MAS_AGE || role >= MAS_ITEM;
}

/* The names of each role are the labels of a table without rows, masref's own first. */
typedef struct {
    mas_table names[MAS_ROLES];
    mas_table
        parts; /* a row for each part of the objective: what it is of, and its name as `item` */
} mas_vocabulary;

/* Fills a zeroed vocabulary; false when out of memory. Free it in either case. */
bool mas_vocabulary_fill(mas_vocabulary *vocabulary, mas_known_names known);
void mas_vocabulary_free(mas_vocabulary *vocabulary);

#endif
