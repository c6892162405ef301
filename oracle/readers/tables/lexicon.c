#include "readers/tables/lexicon.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/text.h"

static const char *const index_names[MAS_AXES] = {"population populations pop stock",
                                                  "area areas region",
                                                  "fleet fleets fishery gear survey",
                                                  "sex gender",
                                                  "age ages",
                                                  "year years yr yrs time",
                                                  "season seasons",
                                                  "item"};

static const char units[] = "t mt kt kg g lb lbs tonnes tons thousand thousands million millions "
                            "000 000s 1000 1000s x1000 cm mm";

/* Words that add nothing to what a name says. */
static const char fillers[] =
    "at by in of and total tot sum all x value values estimate estimates est pred predicted "
    "matrix table out output result results components parts freq";

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bool is_capital(char character)
{
    return character >= 'A' && character <= 'Z';
}

static bool is_small(char character)
{
    return character >= 'a' && character <= 'z';
}

static size_t separator_at(const char *at)
{
    return strncmp(at, "\xC2\xA0", 2) == 0 ? 2 : strchr(" \t_.,:-()[]%'\"*", *at) != NULL;
}

static const char *sign_in_words(char sign)
{
    return sign == '+' ? "plus" : (sign == '/' || sign == '\\' ? "per" : NULL);
}

/* As after the first words of "age3", "catchTrawl" and "SSBNorth". */
static bool ends_a_word(const char *at)
{
    return at[1] == '\0' || separator_at(at + 1) > 0 || sign_in_words(at[1]) != NULL ||
           *at == '#' || at[1] == '#' || is_digit(*at) != is_digit(at[1]) ||
           (is_capital(at[1]) && (is_small(*at) || is_small(at[2])));
}

mas_words mas_split_words(const char *text)
{
    mas_words words = {0};
    size_t used = 0;
    /* numpy starts its header as a comment. */
    for (const char *at = text + (*text == '#'); *at != '\0';) {
        if (separator_at(at) > 0) {
            at += separator_at(at);
            continue;
        }
        const char *sign = sign_in_words(*at);
        size_t length = 1;
        while (sign == NULL && !ends_a_word(at + length - 1)) {
            length++;
        }
        if (words.count == MAS_MOST_WORDS || used + length + sizeof "_plus" > MAS_LONGEST_KEY) {
            return (mas_words){0};
        }
        if (used > 0 && is_digit(words.key[used - 1]) && is_digit(*at)) {
            words.key[used++] = '_';
        }
        words.start[words.count] = used;
        const char *word = sign != NULL ? sign : at;
        for (size_t i = 0; i < (sign != NULL ? strlen(sign) : length); i++) {
            words.key[used++] = (char)(is_capital(word[i]) ? word[i] - 'A' + 'a' : word[i]);
        }
        words.end[words.count++] = used;
        at += length;
    }
    return words;
}

int mas_number_at(const mas_words *words, size_t at)
{
    const size_t most_digits = 4;
    return at < words->count && is_digit(words->key[words->start[at]]) &&
                   words->end[at] - words->start[at] <= most_digits
               ? (int)strtol(words->key + words->start[at], NULL, 10)
               : -1;
}

bool mas_same_words(const char *one, const char *other)
{
    mas_words first = mas_split_words(one);
    mas_words second = mas_split_words(other);
    return strcmp(one, other) == 0 || (first.count > 0 && strcmp(first.key, second.key) == 0);
}

bool mas_is_among(const char *text, const char *list)
{
    while (*list != '\0') {
        char member[MAS_LONGEST_KEY];
        size_t length = strcspn(list, " ");
        snprintf(member, sizeof member, "%.*s", (int)length, list);
        if (mas_same_words(text, member)) {
            return true;
        }
        list += length + (list[length] == ' ');
    }
    return false;
}

const char *mas_lexicon_text(mas_lexicon *lexicon, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = mas_pool_format(&lexicon->pool, format, arguments);
    va_end(arguments);
    return text;
}

const char *mas_next_in_list(mas_lexicon *lexicon, const char **list)
{
    const char *member = *list;
    if (member == NULL || *member == '\0') {
        return NULL;
    }
    size_t length = strcspn(member, " ");
    *list += length + (member[length] == ' ');
    return mas_lexicon_text(lexicon, "%.*s", (int)length, member);
}

const mas_word *mas_look_up(const mas_lexicon *lexicon, const mas_words *words, size_t first,
                            size_t end, size_t masked)
{
    if (first >= end) {
        return NULL;
    }
    char key[MAS_LONGEST_KEY];
    size_t stop = words->end[end - 1];
    size_t cut = masked < end ? words->start[masked] : stop;
    size_t resume = masked < end ? words->end[masked] : stop;
    snprintf(key, sizeof key, "%.*s%s%.*s", (int)(cut - words->start[first]),
             words->key + words->start[first], masked < end ? "#" : "", (int)(stop - resume),
             words->key + resume);
    mas_label label = MAS_BLANK;
    return mas_table_find_label(&lexicon->keys, key, &label) && label < lexicon->capacity
               ? lexicon->by_key[label]
               : NULL;
}

const mas_word *mas_word_of_kind(const mas_word *word, mas_word_kind kind)
{
    while (word != NULL && word->kind != kind) {
        word = word->next;
    }
    return word;
}

/* A text is one quantity at most: the first to claim it. */
static void add_word(mas_lexicon *lexicon, const char *text, mas_word word)
{
    mas_words words = mas_split_words(text);
    mas_label label = mas_table_label(&lexicon->keys, words.key);
    if (label >= lexicon->capacity) {
        size_t capacity = 2 * (size_t)label + 1;
        const mas_word **larger =
            (const mas_word **)mas_pool_take(&lexicon->pool, capacity, sizeof(mas_word *));
        if (larger == NULL) {
            return;
        }
        for (size_t i = 0; i < lexicon->capacity; i++) {
            larger[i] = lexicon->by_key[i];
        }
        lexicon->by_key = larger;
        lexicon->capacity = capacity;
    }
    word.next = lexicon->by_key[label];
    bool claimed = word.kind == MAS_WORD_QUANTITY && mas_word_of_kind(word.next, word.kind) != NULL;
    mas_word *kept =
        label == MAS_BLANK || claimed ? NULL : mas_pool_take(&lexicon->pool, 1, sizeof *kept);
    if (kept != NULL) {
        *kept = word;
        lexicon->by_key[label] = kept;
    }
}

static void add_words(mas_lexicon *lexicon, const char *list, mas_word word)
{
    for (const char *text = NULL; (text = mas_next_in_list(lexicon, &list)) != NULL;) {
        add_word(lexicon, text, word);
    }
}

/* A label that is a number is left to the shape of the table, as ages and years are. */
static void add_labels(mas_lexicon *lexicon, mas_axis axis)
{
    const mas_table *names = &lexicon->known.names[axis];
    for (mas_label label = 1; label < mas_table_label_count(names); label++) {
        const char *text = mas_table_text(names, label);
        double number = 0.0;
        if (!mas_parse_number(text, &number, NULL)) {
            add_word(lexicon, text, (mas_word){MAS_WORD_LABEL, .axis = axis, .label = text});
        }
    }
}

bool mas_lexicon_fill(mas_lexicon *lexicon, mas_known_names known)
{
    lexicon->own_names =
        mas_pool_take(&lexicon->pool, mas_quantity_count(), sizeof *lexicon->own_names);
    if (!mas_vocabulary_fill(&lexicon->known, known) || lexicon->own_names == NULL) {
        return false;
    }
    for (size_t i = 0; i < mas_usual_name_count(); i++) {
        const mas_usual_name *name = mas_usual_name_at(i);
        add_words(lexicon, name->names, (mas_word){MAS_WORD_QUANTITY, .name = name});
    }
    for (size_t i = 0; i < mas_quantity_count(); i++) {
        const char *name = mas_quantity_at(i)->name;
        lexicon->own_names[i] = (mas_usual_name){.names = name, .quantity = name};
        add_word(lexicon, name, (mas_word){MAS_WORD_QUANTITY, .name = &lexicon->own_names[i]});
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        add_words(lexicon, index_names[axis], (mas_word){MAS_WORD_INDEX, .axis = axis});
        if (axis < MAS_AGE) {
            add_labels(lexicon, axis);
        }
    }
    add_words(lexicon, "female females fem",
              (mas_word){MAS_WORD_LABEL, .axis = MAS_SEX, .label = "female"});
    add_words(lexicon, "male males", (mas_word){MAS_WORD_LABEL, .axis = MAS_SEX, .label = "male"});
    add_words(lexicon, "se", (mas_word){MAS_WORD_LABEL, .axis = MAS_ITEM, .label = "se"});
    add_words(lexicon, "plus", (mas_word){.kind = MAS_WORD_PLUS});
    add_words(lexicon, units, (mas_word){.kind = MAS_WORD_UNIT});
    add_words(lexicon, fillers, (mas_word){.kind = MAS_WORD_FILLER});
    return !mas_lexicon_failed(lexicon);
}

bool mas_lexicon_failed(const mas_lexicon *lexicon)
{
    return lexicon->pool.failed || lexicon->keys.failed;
}

void mas_lexicon_free(mas_lexicon *lexicon)
{
    mas_vocabulary_free(&lexicon->known);
    mas_table_free(&lexicon->keys);
    mas_pool_free(&lexicon->pool);
}

const mas_usual_name *mas_own_name(const mas_lexicon *lexicon, const char *text)
{
    for (size_t i = 0; i < mas_quantity_count(); i++) {
        if (mas_same_word(text, lexicon->own_names[i].quantity)) {
            return &lexicon->own_names[i];
        }
    }
    return NULL;
}

int mas_index_named(const mas_lexicon *lexicon, const char *text)
{
    mas_words words = mas_split_words(text);
    const mas_word *word =
        mas_word_of_kind(mas_look_up(lexicon, &words, 0, words.count, words.count), MAS_WORD_INDEX);
    return word != NULL ? (int)word->axis : MAS_NO_ROLE;
}
