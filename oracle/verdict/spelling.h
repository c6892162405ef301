/* Telling a misspelt name from another name. */
#ifndef MASORACLE_SPELLING_H
#define MASORACLE_SPELLING_H

#include <stdbool.h>

/* Whether `given` differs from `known` only in its separators, or by one slip of the keys in some
 * of its words. It errs towards false: `area3`, `stock_b` and `onshore` are names of their own
 * beside `area1`, `stock_a` and `inshore`. */
bool mas_is_misspelling(const char *given, const char *known);

#endif
