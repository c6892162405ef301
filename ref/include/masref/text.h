/* Numbers as text, and suggestions for misspelt names. Neither depends on the locale. */
#ifndef MASREF_TEXT_H
#define MASREF_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAS_NUMBER_SIZE = 32
};

/* Writes a number, without needless digits, so that it reads back exactly. Returns `buffer`. */
const char *mas_format_number(double value, char buffer[MAS_NUMBER_SIZE]);

/* Reads all of `text` as one decimal number (1.5, 1e-3, 1.0D+03, NaN, Inf). `digits`, if not
 * NULL, gets the count of significant digits printed. */
bool mas_parse_number(const char *text, double *value, int *digits);

/* Whether two texts differ at most in the case of ASCII letters. */
bool mas_same_word(const char *one, const char *other);

/* Whether they have the same letters and digits: "Low M" and "low.m". */
bool mas_same_name(const char *one, const char *other);

/* "female" for "F", "Females" and the like, and so for "male". Any other name is returned. */
const char *mas_standard_sex(const char *name);

/* The known name that is nearest to `name`, or NULL if none is near. */
const char *mas_nearest_name(const char *name, const char *const *known, size_t count);

#ifdef __cplusplus
}
#endif

#endif
