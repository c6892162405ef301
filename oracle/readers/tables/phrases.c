/* Every way to divide a text into known words is tried, so that a second reading is noticed. */
#include <math.h>
#include <string.h>

#include "masref/csv.h"
#include "masref/table_files.h"
#include "readers/tables/lexicon.h"

enum {
    MOST_STEPS = 2000
};

/* A reading of the first words of a text. */
typedef struct {
    mas_phrase phrase;
    size_t name_length; /* in words */
} attempt;

typedef struct {
    mas_lexicon *lexicon;
    mas_words words;
    attempt labels_alone, with_quantity;
    int steps;
} parser;

unsigned mas_axes_of(const mas_usual_name *name)
{
    const char *meanings[] = {name->quantity, name->at_age, name->on_curve};
    unsigned axes = name->quantity == NULL ? ~0U : 0;
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++) {
        const mas_quantity *about = meanings[i] != NULL ? mas_quantity_find(meanings[i]) : NULL;
        axes |= about != NULL ? about->axes : 0;
    }
    return axes;
}

unsigned mas_axes_named(const mas_phrase *phrase)
{
    unsigned axes = 0;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        axes |= phrase->index[axis] != NULL ? 1U << axis : 0;
    }
    return axes;
}

bool mas_is_objective(const mas_usual_name *name)
{
    return name != NULL && name->quantity != NULL && strcmp(name->quantity, "objective") == 0;
}

const char *mas_phrase_text(mas_lexicon *lexicon, const mas_phrase *phrase)
{
    const char *names = phrase->name != NULL ? phrase->name->names : NULL;
    const char *text = names != NULL ? mas_next_in_list(lexicon, &names) : "";
    if (names != NULL && phrase->name->quantity != NULL && !phrase->name->females &&
        phrase->name->at_age == NULL && phrase->name->item == NULL) {
        text = phrase->name->quantity;
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (phrase->index[axis] != NULL) {
            /* These would end the label or the shell's word, and a label is found without them. */
            char *label = mas_pool_text(&lexicon->pool, phrase->index[axis]);
            for (char *at = label; at != NULL && (at = strpbrk(at, ",'")) != NULL;) {
                *at = ' ';
            }
            text = mas_lexicon_text(lexicon, "%s%s%s=%s", text, *text != '\0' ? "," : "",
                                    mas_axis_name(axis), label != NULL ? label : "");
        }
    }
    return text;
}

/* Whether one has every label of the other. */
static bool covers(const mas_phrase *one, const mas_phrase *other)
{
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (other->index[axis] != NULL &&
            (one->index[axis] == NULL || strcmp(one->index[axis], other->index[axis]) != 0)) {
            return false;
        }
    }
    return true;
}

/* A name beats its pieces: "SSB0" is not SSB at age 0, nor "catch at age" a catch and two idle
 * words. One with a meaning beats one without. Readings that differ in any other way are rivals. */
static void offer(parser *work, attempt found)
{
    mas_phrase *phrase = &found.phrase;
    attempt *best = phrase->name != NULL ? &work->with_quantity : &work->labels_alone;
    if (phrase->name != NULL &&
        (mas_axes_named(phrase) & ~(mas_axes_of(phrase->name) | MAS_BY_ITEM))) {
        return;
    }
    bool more = covers(phrase, &best->phrase);
    bool fewer = covers(&best->phrase, phrase);
    bool better = false;
    if (!best->phrase.understood || phrase->numbered != best->phrase.numbered) {
        better = !best->phrase.understood || !phrase->numbered;
    } else if (more && fewer) {
        better = found.name_length > best->name_length;
        phrase->rival = best->phrase.rival;
    } else if (phrase->name != NULL &&
               (phrase->name->quantity == NULL) != (best->phrase.name->quantity == NULL)) {
        better = phrase->name->quantity != NULL;
    } else if (phrase->name == best->phrase.name && (more || fewer)) {
        better = more;
        phrase->rival = best->phrase.rival;
    } else {
        best->phrase.rival = mas_phrase_text(work->lexicon, phrase);
    }
    phrase->understood = true;
    *best = better ? found : *best;
}

static const char *number_text(mas_lexicon *lexicon, int number)
{
    char buffer[MAS_NUMBER_SIZE];
    return mas_table_text(&lexicon->keys,
                          mas_table_label(&lexicon->keys, mas_format_number(number, buffer)));
}

static bool set_label(mas_phrase *phrase, mas_axis axis, const char *label)
{
    bool unset = phrase->index[axis] == NULL;
    phrase->index[axis] = label;
    return unset;
}

static bool set_number(mas_lexicon *lexicon, mas_phrase *phrase, int number)
{
    bool unset = !phrase->numbered;
    phrase->numbered = true;
    phrase->number = number;
    return unset && (number <= MAS_OLDEST_NUMBERED_AGE ||
                     set_label(phrase, MAS_YEAR, number_text(lexicon, number)));
}

/* "age 3" or "area 2", unless the case's areas have other names. */
static bool set_numbered_label(mas_lexicon *lexicon, mas_phrase *phrase, mas_axis axis, int number)
{
    const mas_table *names = &lexicon->known.names[axis];
    const char *text = number_text(lexicon, number);
    mas_label label = MAS_BLANK;
    return (axis >= MAS_AGE || mas_table_label_count(names) == 1 ||
            mas_table_find_label(names, text, &label)) &&
           set_label(phrase, axis, text);
}

static void parse_from(parser *work, size_t at, attempt so_far);

static void take_word(parser *work, const mas_word *word, size_t first, size_t end, attempt next)
{
    mas_phrase *phrase = &next.phrase;
    bool fits = true;
    if (word->kind == MAS_WORD_QUANTITY) {
        fits = phrase->name == NULL;
        phrase->name = word->name;
        next.name_length = end - first;
    } else if (word->kind == MAS_WORD_LABEL) {
        fits = set_label(phrase, word->axis, word->label);
    } else if (word->kind == MAS_WORD_INDEX && mas_number_at(&work->words, end) >= 0) {
        fits = set_numbered_label(work->lexicon, phrase, word->axis,
                                  mas_number_at(&work->words, end++));
    } else if (word->kind == MAS_WORD_PLUS) {
        fits = first > 0 && mas_number_at(&work->words, first - 1) >= 0;
        phrase->plus = true;
    }
    phrase->has_unit = phrase->has_unit || word->kind == MAS_WORD_UNIT;
    if (fits) {
        parse_from(work, end, next);
    }
}

/* The quantity that some words are with a percentage among them, which becomes the item. Other
 * numbers, as in F12, are more likely ages. */
static const mas_word *with_percentage(parser *work, size_t first, size_t end, mas_phrase *phrase)
{
    for (size_t at = first + 1; at < end; at++) {
        int number = mas_number_at(&work->words, at);
        if (number >= 20 && number < 100 && number % 5 == 0) {
            const mas_word *word = mas_look_up(work->lexicon, &work->words, first, end, at);
            return word != NULL && set_label(phrase, MAS_ITEM, number_text(work->lexicon, number))
                       ? mas_word_of_kind(word, MAS_WORD_QUANTITY)
                       : NULL;
        }
    }
    return NULL;
}

static void parse_from(parser *work, size_t at, attempt so_far)
{
    if (at == work->words.count) {
        offer(work, so_far);
        return;
    }
    for (size_t end = at + 1; end <= work->words.count && work->steps++ < MOST_STEPS; end++) {
        const mas_word *word = mas_look_up(work->lexicon, &work->words, at, end, end);
        for (; word != NULL; word = word->next) {
            take_word(work, word, at, end, so_far);
        }
        attempt next = so_far;
        word = with_percentage(work, at, end, &next.phrase);
        if (word != NULL) {
            take_word(work, word, at, end, next);
        }
    }
    int number = mas_number_at(&work->words, at);
    if (number >= 0 && set_number(work->lexicon, &so_far.phrase, number)) {
        parse_from(work, at + 1, so_far);
    }
}

/* A number alone, or after one letter: R's X3 and V3, a3 for an age and y3 for a year. */
static mas_phrase numbered_phrase(parser *work, const char *text)
{
    mas_phrase phrase = {0};
    const mas_words *words = &work->words;
    char buffer[MAS_NUMBER_SIZE];
    double value = 0.0;
    if (mas_csv_is_number(text)) {
        phrase.understood =
            mas_parse_number(mas_standard_label(MAS_AGE, text, buffer), &value, NULL) &&
            value == floor(value) && value >= 0.0 && value < 1e9 &&
            set_number(work->lexicon, &phrase, (int)value);
        return phrase;
    }
    int number = mas_number_at(words, 1);
    phrase.plus = words->count == 3 && strcmp(words->key + words->start[2], "plus") == 0;
    if (number < 0 || words->end[0] != 1 || words->count != 2U + phrase.plus) {
        return phrase;
    }
    if (words->key[0] == 'a' || words->key[0] == 'y') {
        phrase.understood = set_numbered_label(work->lexicon, &phrase,
                                               words->key[0] == 'a' ? MAS_AGE : MAS_YEAR, number);
    } else if ((words->key[0] == 'x' || words->key[0] == 'v') && text[1] != '.') {
        phrase.understood = set_number(work->lexicon, &phrase, number);
        phrase.position = words->key[0] == 'v';
    }
    return phrase;
}

mas_phrase mas_phrase_of(mas_lexicon *lexicon, const char *text, const mas_usual_name *holds)
{
    parser work = {lexicon, mas_split_words(text), .steps = 0};
    size_t count = work.words.count;
    if (mas_word_of_kind(mas_look_up(lexicon, &work.words, 0, count, count), MAS_WORD_LABEL) ==
        NULL) {
        if (mas_own_name(lexicon, text) != NULL) {
            return mas_quantity_named(lexicon, text);
        }
        mas_phrase numbered = numbered_phrase(&work, text);
        if (numbered.understood || mas_csv_is_number(text)) {
            return numbered;
        }
    }
    if (count > 0) {
        parse_from(&work, 0, (attempt){0});
    }
    const mas_phrase *alone = &work.labels_alone.phrase;
    const mas_phrase *named = &work.with_quantity.phrase;
    if (work.steps >= MOST_STEPS) {
        return (mas_phrase){0};
    }
    return !named->understood ||
                   (holds != NULL && holds != named->name && mas_axes_named(alone) != 0)
               ? *alone
               : *named;
}

mas_phrase mas_quantity_named(mas_lexicon *lexicon, const char *text)
{
    parser work = {lexicon, mas_split_words(text), .steps = 0};
    size_t count = work.words.count;
    mas_phrase phrase = {0};
    const mas_word *word =
        mas_word_of_kind(mas_look_up(lexicon, &work.words, 0, count, count), MAS_WORD_QUANTITY);
    word = word != NULL ? word : with_percentage(&work, 0, count, &phrase);
    phrase.name = word != NULL ? word->name : NULL;
    phrase.understood = word != NULL;
    return phrase;
}

/* The longest label that starts at a word, and in `*end` where it stops. */
static mas_phrase label_at(mas_lexicon *lexicon, const mas_words *words, size_t first, size_t *end)
{
    mas_phrase found = {0};
    for (*end = words->count; *end > first; --*end) {
        const mas_word *word = mas_look_up(lexicon, words, first, *end, *end);
        for (; word != NULL; word = word->next) {
            if (word->kind == MAS_WORD_LABEL) {
                found.index[word->axis] = word->label;
            } else if (word->kind == MAS_WORD_INDEX && word->axis < MAS_AGE &&
                       mas_number_at(words, *end) >= 0) {
                set_numbered_label(lexicon, &found, word->axis, mas_number_at(words, *end));
            }
        }
        if (mas_axes_named(&found) != 0) {
            return found;
        }
    }
    *end = first + 1;
    return found;
}

mas_phrase mas_phrase_within(mas_lexicon *lexicon, const char *text)
{
    mas_words words = mas_split_words(text);
    mas_phrase phrase = {0};
    unsigned unclear = MAS_BY_ITEM;
    size_t name_end = 0;
    for (size_t first = 0, end = 0; first < words.count; first = end) {
        mas_phrase found = label_at(lexicon, &words, first, &end);
        unsigned axes = mas_axes_named(&found);
        unclear |= (axes & (axes - 1)) != 0 ? axes : axes & mas_axes_named(&phrase);
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            const char *label = found.index[axis] != NULL ? found.index[axis] : phrase.index[axis];
            phrase.index[axis] = unclear & (1U << axis) ? NULL : label;
        }
        for (size_t last = words.count; axes == 0 && phrase.name == NULL && last > first; last--) {
            const mas_word *word = mas_word_of_kind(mas_look_up(lexicon, &words, first, last, last),
                                                    MAS_WORD_QUANTITY);
            phrase.name = word != NULL ? word->name : NULL;
            name_end = word != NULL ? last : name_end;
        }
        const mas_word *word = mas_look_up(lexicon, &words, first, end, end);
        if (phrase.stray == NULL && first >= name_end && (axes & ~unclear) == 0 &&
            mas_word_of_kind(word, MAS_WORD_FILLER) == NULL) {
            phrase.stray =
                mas_lexicon_text(lexicon, "%.*s", (int)(words.end[end - 1] - words.start[first]),
                                 words.key + words.start[first]);
        }
    }
    return phrase;
}

const char *mas_label_for(mas_lexicon *lexicon, mas_axis axis, const char *text, char *buffer)
{
    const char *standard = mas_standard_label(axis, text, buffer);
    mas_label label = MAS_BLANK;
    double number = 0.0;
    if (mas_table_find_label(&lexicon->known.names[axis], standard, &label) ||
        mas_parse_number(standard, &number, NULL) || axis == MAS_ITEM) {
        return standard;
    }
    if (mas_is_among(text, "total sum all both unique")) {
        return "";
    }
    mas_phrase phrase =
        mas_phrase_of(lexicon, text, &(mas_usual_name){0}); /* a label if it can be */
    if (phrase.name != NULL || phrase.rival != NULL || phrase.position) {
        return standard;
    }
    if (mas_axes_named(&phrase) == 1U << axis) {
        return phrase.index[axis];
    }
    return phrase.numbered && !mas_is_spelt(axis) ? number_text(lexicon, phrase.number) : standard;
}

static bool names_objective(const mas_lexicon *lexicon, const mas_words *words, size_t first,
                            size_t end)
{
    const mas_word *word =
        mas_word_of_kind(mas_look_up(lexicon, words, first, end, end), MAS_WORD_QUANTITY);
    return word != NULL && mas_is_objective(word->name);
}

const char *mas_beside_objective(mas_lexicon *lexicon, const char *text)
{
    mas_words words = mas_split_words(text);
    bool is_name = mas_quantity_named(lexicon, text).understood;
    for (size_t cut = 1; cut < words.count && !is_name; cut++) {
        if (names_objective(lexicon, &words, 0, cut)) {
            return mas_lexicon_text(lexicon, "%s", words.key + words.start[cut]);
        }
        if (names_objective(lexicon, &words, cut, words.count)) {
            return mas_lexicon_text(lexicon, "%.*s", (int)words.end[cut - 1], words.key);
        }
    }
    return NULL;
}
