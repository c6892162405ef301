/* The state of a comparison. */
#ifndef MASORACLE_COMPARISON_H
#define MASORACLE_COMPARISON_H

#include "judge/pairing.h"
#include "masoracle/compare.h"
#include "verdict/tally.h"

/* What is counted for one quantity of one table. */
typedef struct {
    mas_tally all;
    mas_tally apart; /* those of its values that the search for causes does not see */
} mas_account;

typedef struct {
    mas_pairing pairs;
    mas_compare_options options;
    mas_account **of_expected,
        **of_candidate; /* by the label of a quantity; NULL until it has one */
    mas_account spare;  /* takes the counts when memory has run out */
    bool *checked;      /* by the candidate's row: it was compared, alone or in a total */
    unsigned char *why; /* likewise: the mas_note_kind that says why not */
    bool *for_audit;    /* likewise: it is left to the case's equations */
    bool *lacked;       /* by expected row: the candidate has the quantity, but not there */
    size_t checked_count, audit_count;
} mas_comparison;

/* Pairs the tables, judges every row that has a counterpart, and puts the counts and notes into the
 * verdict. False when out of memory. */
bool mas_hold_rows(mas_comparison *work, mas_verdict *verdict);

#endif
