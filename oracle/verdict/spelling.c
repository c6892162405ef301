#include "verdict/spelling.h"

#include <stdlib.h>
#include <string.h>

#include "masref/text.h"

enum {
    SHORTEST_WITH_SWAP = 3,   /* in shorter words, such a slip too often gives another word */
    SHORTEST_WITH_GAP = 4,    /* a letter lost or gained */
    SHORTEST_WITH_CHANGE = 5, /* one letter for another */
    WORD_SIZE = 64
};

static const char digits[] = "0123456789";
static const char separators[] = " _.-/";

/* A run of digits, or of other characters, in lower case. */
typedef struct {
    char text[WORD_SIZE];
    size_t length;
    bool plain; /* ASCII letters only, and not a code like NEFSC or VIIa */
} word;

static bool is_capital(char character)
{
    return character >= 'A' && character <= 'Z';
}

static bool is_small(char character)
{
    return character >= 'a' && character <= 'z';
}

static bool starts_a_word(const char *at)
{
    return (strchr(digits, at[-1]) == NULL) != (strchr(digits, *at) == NULL) ||
           (is_small(at[-1]) && is_capital(*at));
}

/* Its length is 0 at the end of the name. */
static word next_word(const char **name)
{
    word found = {.plain = true};
    const char *at = *name + strspn(*name, separators);
    for (; strchr(separators, *at) == NULL && found.length + 1 < WORD_SIZE &&
           (found.length == 0 || !starts_a_word(at));
         at++) {
        found.plain = found.plain && (is_small(*at) || (is_capital(*at) && found.length == 0));
        found.text[found.length++] = (char)(is_capital(*at) ? *at - 'A' + 'a' : *at);
    }
    *name = at;
    return found;
}

/* Series are lettered from a, like stocka and stockb, or are x, y and z. */
static bool is_of_a_series(char typed, char meant)
{
    return abs(typed - meant) <= 2 && (meant <= 'j' || meant >= 'x');
}

/* Another first letter makes another word, like height. */
static bool is_one_slip(const word *given, const word *known)
{
    size_t same = 0;
    while (given->text[same] == known->text[same]) {
        same++;
    }
    const char *typed = given->text + same;
    const char *meant = known->text + same;
    if (given->length != known->length) {
        return known->length >= SHORTEST_WITH_GAP &&
               (given->length > known->length ? strcmp(typed + 1, meant)
                                              : strcmp(typed, meant + 1)) == 0;
    }
    if (strcmp(typed + 1, meant + 1) == 0) {
        return known->length >= SHORTEST_WITH_CHANGE && same > 0 &&
               (meant[1] != '\0' || !is_of_a_series(*typed, *meant));
    }
    return known->length >= SHORTEST_WITH_SWAP && typed[0] == meant[1] && typed[1] == meant[0] &&
           strcmp(typed + 2, meant + 2) == 0;
}

/* 1.5 is not 15. */
static bool has_same_numbers(const char *one, const char *other)
{
    size_t length = 0;
    do {
        one += length + strcspn(one + length, digits);
        other += length + strcspn(other + length, digits);
        length = strspn(one, digits);
        if (length != strspn(other, digits)) {
            return false;
        }
    } while (length > 0);
    return true;
}

bool mas_is_misspelling(const char *given, const char *known)
{
    if (mas_same_name(given, known)) {
        return has_same_numbers(given, known);
    }
    for (;;) {
        word typed = next_word(&given);
        word meant = next_word(&known);
        if (typed.length == 0 || meant.length == 0) {
            return typed.length == meant.length;
        }
        if (strcmp(typed.text, meant.text) != 0 && !(meant.plain && is_one_slip(&typed, &meant))) {
            return false;
        }
    }
}
