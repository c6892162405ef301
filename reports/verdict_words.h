/* What the terminal, Markdown and JUnit say alike about a verdict. */
#ifndef MASREPORTS_VERDICT_WORDS_H
#define MASREPORTS_VERDICT_WORDS_H

#include "markup.h"
#include "masoracle/verdict.h"

/* "all 12 values agree (rtol 1e-09, atol 0)", without a line end. */
void mas_put_counts(FILE *stream, const mas_verdict *verdict);

/* A finding's cause, equation, worked value and reason for being accepted: one a line, each after
 * `prefix`. */
void mas_put_finding_details(FILE *stream, mas_markup markup, const char *prefix,
                             const mas_finding *finding);

/* "catch: catch_biomass; needs the case", without a line end. */
void mas_put_gap(FILE *stream, mas_markup markup, const mas_gap *gap);

/* A paragraph, if some values passed only by the allowance for printed digits. */
void mas_put_widened(FILE *stream, const mas_verdict *verdict);

/* Every gap and note, one a line, each after `prefix`. */
void mas_put_not_checked(FILE *stream, mas_markup markup, const char *prefix,
                         const mas_verdict *verdict);

#endif
