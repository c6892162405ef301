/* What a comparison counts for each quantity, before it is put into words. */
#ifndef MASORACLE_TALLY_H
#define MASORACLE_TALLY_H

#include "masoracle/verdict.h"

/* One compared value. */
typedef struct {
    const mas_table *table;
    const mas_row *row; /* NULL if there is none yet */
    uint32_t line;      /* in the candidate's file */
    double want, got;
} mas_witness;

enum {
    MAS_COARSE_CLASSES = 40
};

typedef struct {
    size_t compared, failed, widened;
    double widest, largest_error;
    bool impossible;
    size_t sized; /* values that are not 0 */
    struct {
        size_t count;
        double widest;
    } coarse[MAS_COARSE_CLASSES]; /* those with an allowance above 1%, in ten classes a decade */
    mas_witness worst, first_failure;
    size_t unchecked[MAS_NOTE_KINDS];
    const mas_row *example[MAS_NOTE_KINDS];
    bool sampled; /* as in a summary; the caller sets this */
} mas_tally;

/* Judges one value and counts it. */
void mas_tally_value(mas_tally *tally, mas_tolerance tolerance, mas_witness value, double rounding);

void mas_tally_unchecked(mas_tally *tally, mas_note_kind kind, const mas_row *row);

/* Adds a tally's counts, summary and notes to the verdict. Its examples are rows of `table`; a name
 * is suggested from `known`. */
void mas_tally_report(const mas_tally *tally, const mas_table *table, const char *const *known,
                      size_t known_count, mas_verdict *verdict);

/* One finding for each check that has a failure, the earliest first. */
void mas_find_first_failures(mas_verdict *verdict);

/* A finding for all the failures of one tally. */
void mas_find_tally_failures(const mas_tally *tally, mas_verdict *verdict);

/* Round numbers that all agree exactly show no sign of rounding, and so none of coarseness. */
void mas_settle_resolutions(mas_verdict *verdict);

#endif
