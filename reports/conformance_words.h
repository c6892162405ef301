/* What the text, the Markdown and the page of a conformance table share. */
#ifndef MASREPORTS_CONFORMANCE_WORDS_H
#define MASREPORTS_CONFORMANCE_WORDS_H

#include "masoracle/conformance.h"

enum {
    MAS_COUNTS_SIZE = 256
};

static inline bool mas_marked_wrong(mas_marking marking)
{
    return marking == MAS_MARKED_FAIL || marking == MAS_MARKED_ERROR;
}

static inline bool mas_passed_in_part(const mas_conformance_column *column)
{
    return column->passed && column->in_part;
}

/* "40 pass, 2 fail, 9 unsupported". Returns `buffer`. */
const char *mas_conformance_counts(const mas_conformance_column *column,
                                   char buffer[MAS_COUNTS_SIZE]);

#endif
