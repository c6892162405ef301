/* Phrases about a verdict that every format shares. None holds a user's text, so none needs
 * escaping. A buffer is room for the result. */
#ifndef MASREPORTS_VERDICT_PHRASES_H
#define MASREPORTS_VERDICT_PHRASES_H

#include "program_words.h"

enum {
    MAS_MISSING_AT_TOP = 3 /* notes of missing rows that stand under the headline */
};

#define MAS_MORE_MISSING "other quantities with missing rows: %zu; see \"Not checked\""
#define MAS_CHOICE_WORDS "This is a modelling choice. If you meant it, "
#define MAS_STRICT_WORDS ", and --strict asks for all"

/* "PASS", "PASS in part" or "FAIL". */
const char *mas_outcome_words(const mas_verdict *verdict);

/* "PASS: all 12 values agree (rtol 1e-09, atol 0)" */
const char *mas_verdict_headline(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE]);

/* "108 rows are missing; 2 parts of the files were not read", or "". */
const char *mas_lack_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE]);

/* A sentence on the values that passed only by the allowance for rounding. */
const char *mas_widened_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE]);

/* Why an error of 1% would not show: Monte Carlo error, or else rounding. */
const char *mas_coarse_words(bool sampled);

/* "errors above about 25%" */
const char *mas_resolution_words(const mas_summary *summary, char buffer[MAS_MESSAGE_SIZE]);

/* What follows "24 values": ", with errors up to 1.2e-01", or "". */
const char *mas_extent_words(const mas_finding *finding, char buffer[MAS_MESSAGE_SIZE]);

/* The wanted value, or if there is none, "a finite number" or "no value". */
const char *mas_wanted_words(const mas_place *place, char buffer[MAS_MESSAGE_SIZE]);

/* Whether its place has a wanted value and one that was got. */
bool mas_has_worked_value(const mas_finding *finding);

/* Whether it is of a check for which the candidate has no rows. */
bool mas_is_idle(const mas_gap *gap);

#endif
