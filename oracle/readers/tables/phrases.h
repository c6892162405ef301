/* What a heading, a row's name or a file's name says, like "SSB_North" or "age 12+". */
#ifndef MASORACLE_PHRASES_H
#define MASORACLE_PHRASES_H

#include "masref/usual_names.h"
#include "verdict/vocabulary.h"

enum {
    MAS_NO_ROLE = MAS_ROLES,
    MAS_OLDEST_NUMBERED_AGE = 999 /* a larger number is a year */
};

typedef struct {
    const mas_usual_name *name;  /* NULL if it names no quantity */
    const char *index[MAS_AXES]; /* NULL where it says nothing; "" is a total */
    bool understood;             /* every word of it is */
    bool has_unit;
    bool numbered; /* it has a number that is not tied to an index by a word */
    bool position; /* the number is R's for a column without a name, as in V3 */
    bool plus;     /* its age is a plus group */
    int number;
    const char *stray; /* from mas_phrase_within: the first word that it does not account for */
    const char *rival; /* another way to read it, as --read would say it; NULL if there is none */
} mas_phrase;

/* The words that phrases are made of. Start with it zeroed, and free it whatever happens. */
typedef struct {
    mas_vocabulary known;
    mas_table keys;
    const struct mas_word **by_key;
    size_t capacity;
    mas_usual_name *own_names; /* by position in the table of quantities */
    mas_pool pool;
} mas_lexicon;

/* False when out of memory. */
bool mas_lexicon_fill(mas_lexicon *lexicon, mas_known_names known);
bool mas_lexicon_failed(const mas_lexicon *lexicon);
void mas_lexicon_free(mas_lexicon *lexicon);

/* Text that lasts as long as the lexicon; "" when out of memory. */
const char *mas_lexicon_text(mas_lexicon *lexicon, const char *format, ...) MAS_PRINTF(2, 3);

/* Whether two texts have the same letters and digits, whatever their case and separators. */
bool mas_same_words(const char *one, const char *other);

/* Whether a text is, in that sense, in a list that has spaces between its members. */
bool mas_is_among(const char *text, const char *list);

/* The member of such a list at `*list`, which moves on; NULL at its end. */
const char *mas_next_in_list(mas_lexicon *lexicon, const char **list);

/* Where a text can be a quantity or labels alone, it is the labels if `holds` is another quantity.
 */
mas_phrase mas_phrase_of(mas_lexicon *lexicon, const char *text, const mas_usual_name *holds);

/* The labels among other words, and in `name` the first quantity there. It is not `understood`. */
mas_phrase mas_phrase_within(mas_lexicon *lexicon, const char *text);

/* A quantity's name with no other word. */
mas_phrase mas_quantity_named(mas_lexicon *lexicon, const char *text);

/* One of masref's quantities as a name with no other meaning; NULL if there is none. */
const mas_usual_name *mas_own_name(const mas_lexicon *lexicon, const char *text);

/* The index of which a text is the name, or MAS_NO_ROLE. */
int mas_index_named(const mas_lexicon *lexicon, const char *text);

/* The label on an axis that a cell stands for. It may use `buffer`. */
const char *mas_label_for(mas_lexicon *lexicon, mas_axis axis, const char *text, char *buffer);

/* What is left of "nll_rec" or "rec NLL" without the name of the objective; else NULL. */
const char *mas_beside_objective(mas_lexicon *lexicon, const char *text);

bool mas_is_objective(const mas_usual_name *name);

/* The indices that it has under any of its meanings. */
unsigned mas_axes_of(const mas_usual_name *name);

unsigned mas_axes_named(const mas_phrase *phrase);

/* As --read would say it, like "numbers,area=North". */
const char *mas_phrase_text(mas_lexicon *lexicon, const mas_phrase *phrase);

#endif
