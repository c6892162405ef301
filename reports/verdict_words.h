/* What the terminal, Markdown and JUnit say alike about a verdict. */
#ifndef MASREPORTS_VERDICT_WORDS_H
#define MASREPORTS_VERDICT_WORDS_H

#include "markup.h"
#include "verdict_phrases.h"

/* A finding's cause, edit, equation, worked value and reason for being accepted: one a line, each
 * after `prefix`. */
void mas_put_finding_details(FILE *stream, mas_markup markup, const char *prefix,
                             const mas_finding *finding);

/* How each column was read, one a line, each after `prefix`. */
void mas_put_readings(FILE *stream, mas_markup markup, const char *prefix,
                      const mas_verdict *verdict);

/* "catch: catch_biomass; needs the case", without a line end. */
void mas_put_gap(FILE *stream, mas_markup markup, const mas_gap *gap);

/* A paragraph if some values passed only by the allowance for rounding, and a list of the
 * quantities in which it could hide an error of 1%, each after `prefix`. */
void mas_put_rounding(FILE *stream, mas_markup markup, const char *prefix,
                      const mas_verdict *verdict);

/* The first few notes of missing rows, one a line, each after `prefix`. */
void mas_put_missing(FILE *stream, mas_markup markup, const char *prefix,
                     const mas_verdict *verdict);

/* The largest parts of a program's file that were not read, as one paragraph of plain text. */
void mas_put_unread_parts(FILE *stream, const char *prefix, const mas_verdict *verdict);

/* Every gap and note, one a line, each after `prefix`. What has no rows at all comes last. */
void mas_put_not_checked(FILE *stream, mas_markup markup, const char *prefix,
                         const mas_verdict *verdict);

#endif
