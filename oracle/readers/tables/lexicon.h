/* Looking up the words of a text: what lexicon.c gives to phrases.c. */
#ifndef MASORACLE_LEXICON_H
#define MASORACLE_LEXICON_H

#include "readers/tables/phrases.h"

enum {
    MAS_LONGEST_KEY = 128,
    MAS_MOST_WORDS = 16
};

/* A text in lower case and without separators, but for one between two numbers. */
typedef struct {
    char key[MAS_LONGEST_KEY];
    size_t start[MAS_MOST_WORDS], end[MAS_MOST_WORDS];
    size_t count; /* 0 also if the text is too long */
} mas_words;

mas_words mas_split_words(const char *text);

/* The whole number that a word is, or -1. */
int mas_number_at(const mas_words *words, size_t at);

typedef enum {
    MAS_WORD_QUANTITY,
    MAS_WORD_LABEL,
    MAS_WORD_INDEX,
    MAS_WORD_UNIT,
    MAS_WORD_PLUS,
    MAS_WORD_FILLER
} mas_word_kind;

typedef struct mas_word {
    mas_word_kind kind;
    const mas_usual_name *name;
    mas_axis axis;
    const char *label;
    const struct mas_word *next; /* another meaning */
} mas_word;

/* The meanings of the words from `first` to before `end`, taken as one. Unless `masked` is `end`,
 * the word there is looked up as "#". */
const mas_word *mas_look_up(const mas_lexicon *lexicon, const mas_words *words, size_t first,
                            size_t end, size_t masked);

/* The first of some meanings that is of a kind; NULL if none is. */
const mas_word *mas_word_of_kind(const mas_word *word, mas_word_kind kind);

#endif
