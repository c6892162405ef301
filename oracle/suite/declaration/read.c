/* Finding a declaration's lines, and putting their words in order. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wordexp.h>

#include "masref/files.h"
#include "suite/declaration/rules.h"

static const char marker[] = "masref-takes:";

/* What every declaration starts from. */
static const char *const plainest[] = {
    "title",      "years",         "populations=1", "areas=1",        "seasons=1",
    "sexes=1",    "ages.first=1",  "growth",        "recruitment.r0", "recruitment.steepness",
    "fleets=0:1", "fleets.f[year]"};

enum {
    LARGEST_SCRIPT = 1 << 22,
    MOST_WORDS = 1000
};

typedef struct {
    const char *text;
    size_t line, place;
} declared_word;

typedef struct {
    declared_word *words;
    size_t count;
    bool found;
} word_list;

/* What follows the marker, if that starts a comment: first on its line, or after a #. */
static const char *declared_part(const char *line, const char *end)
{
    bool starts_comment = true;
    for (const char *at = line; at < end; at++) {
        if (starts_comment && strncmp(at, marker, strlen(marker)) == 0) {
            return at + strlen(marker);
        }
        starts_comment = (*at == '#' && (at == line || isspace((unsigned char)at[-1]))) ||
                         (starts_comment && !isalnum((unsigned char)*at) && *at != '"');
    }
    return NULL;
}

/* A space does not end a word next to = or within a list. */
static void add_words(const char *at, const char *end, size_t line, word_list *list, mas_pool *pool)
{
    char *to = mas_pool_take(pool, (size_t)(end - at) + 1, 1);
    const char *word = to;
    for (; to != NULL && at <= end && list->count <= MOST_WORDS; at++) {
        if (at < end && !isspace((unsigned char)*at)) {
            *to++ = *at;
        } else if (to > word && (at == end ||
                                 (strchr(",[=:", to[-1]) == NULL &&
                                  strchr(",[]=:", at[strspn(at, " \t")]) == NULL) ||
                                 at + strspn(at, " \t") == end)) {
            *to++ = '\0';
            list->words[list->count] = (declared_word){word, line, list->count};
            list->count += strcmp(word, "*/") != 0;
            word = to;
        }
    }
}

/* `every` comes first, and a block before what is in it, so that the narrower word has its way. */
static size_t narrowness(const char *word)
{
    size_t rank = strcmp(word, "every") == 0 ? 0 : strncmp(word, "populations", 11) == 0 ? 2 : 4;
    for (; *word != '\0' && strchr("[=", *word) == NULL; word++) {
        rank += *word != '.' ? 0 : word[1] == '*' ? (size_t)-1 : 2;
    }
    return rank;
}

static int by_narrowness(const void *first, const void *second)
{
    const declared_word *one = first;
    const declared_word *other = second;
    const size_t ranks[] = {narrowness(one->text), narrowness(other->text)};
    return ranks[0] != ranks[1] ? (ranks[0] > ranks[1]) - (ranks[0] < ranks[1])
                                : (one->place > other->place) - (one->place < other->place);
}

static bool same_field(const char *one, const char *other)
{
    one += *one == '-';
    other += *other == '-';
    const size_t length = strcspn(one, "[=!");
    return length == strcspn(other, "[=!") && strncmp(one, other, length) == 0;
}

static mas_status apply_copy(mas_declaration *declaration, const char *word, mas_messages *messages)
{
    char *copy = mas_pool_text(&declaration->pool, word);
    return copy != NULL ? mas_apply_word(declaration, copy, messages) : mas_out_of_memory(messages);
}

static mas_status apply_words(mas_declaration *declaration, word_list list, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t i = 0; i < sizeof plainest / sizeof *plainest && status == MAS_OK; i++) {
        status = apply_copy(declaration, plainest[i], messages);
    }
    declaration->claim_count = 0; /* only the program's own words claim anything */
    qsort(list.words, list.count, sizeof *list.words, by_narrowness);
    for (const declared_word *word = list.words; word < list.words + list.count && status == MAS_OK;
         word++) {
        status = apply_copy(declaration, word->text, messages);
        for (const declared_word *other = list.words; other < word && status == MAS_OK; other++) {
            if (same_field(word->text, other->text)) {
                status = mas_fail(messages, MAS_BAD_INPUT,
                                  "expected one word for a field, found %s too", other->text);
            }
        }
        if (status == MAS_BAD_INPUT) {
            mas_fail_within(messages, status, "%s: line %zu: %s %.100s", declaration->source,
                            word->line, marker, word->text);
        }
    }
    return declaration->pool.failed ? mas_out_of_memory(messages) : status;
}

static const char *joined(word_list list, mas_pool *pool)
{
    size_t size = 1;
    for (size_t i = 0; i < list.count; i++) {
        size += strlen(list.words[i].text) + 1;
    }
    char *text = mas_pool_take(pool, size, 1);
    for (size_t i = 0, used = 0; i < list.count && text != NULL; i++) {
        used += (size_t)snprintf(text + used, size - used, "%s%s", i > 0 ? " " : "",
                                 list.words[i].text);
    }
    return text;
}

mas_status mas_declaration_parse(const char *text, const char *source,
                                 mas_declaration **declaration, mas_messages *messages)
{
    *declaration = NULL;
    mas_declaration *read = calloc(1, sizeof *read);
    if (read == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_pool *pool = &read->pool;
    word_list list = {mas_pool_take(pool, MOST_WORDS + 1, sizeof *list.words), 0, false};
    for (size_t line = 1; *text != '\0' && !pool->failed; line++) {
        const char *end = text + strcspn(text, "\n");
        const char *part = declared_part(text, end);
        if (part != NULL) {
            list.found = true;
            add_words(part, end, line, &list, pool);
        }
        text = end + (*end == '\n');
    }
    if (list.found) {
        read->source = mas_pool_text(pool, source);
        read->words = joined(list, pool);
        read->root = mas_rules_create(pool);
    }
    const mas_status status =
        pool->failed ? mas_out_of_memory(messages)
        : list.count > MOST_WORDS
            ? mas_fail(messages, MAS_BAD_INPUT, "%s: %s expected at most %d words", source, marker,
                       MOST_WORDS)
        : list.found ? apply_words(read, list, messages)
                     : MAS_OK;
    *declaration = status == MAS_OK && list.found ? read : NULL;
    mas_declaration_free(*declaration == NULL ? read : NULL);
    return status;
}

/* Most words of a command are no file, and a file may be no text. Neither is an error. */
static mas_status try_file(const char *path, mas_declaration **declaration, mas_messages *messages)
{
    struct stat file;
    if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !S_ISREG(file.st_mode) ||
        file.st_size > LARGEST_SCRIPT) {
        return MAS_OK;
    }
    mas_messages unheard = {0};
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, &unheard);
    status = status == MAS_OK          ? mas_declaration_parse(text, path, declaration, messages)
             : status == MAS_NO_MEMORY ? mas_out_of_memory(messages)
                                       : MAS_OK;
    free(text);
    return status;
}

static size_t shell_word_length(const char *word)
{
    size_t length = 0;
    for (char quote = '\0'; word[length] != '\0'; length++) {
        if (word[length] == '\\' && quote != '\'' && word[length + 1] != '\0') {
            length++;
        } else if (quote != '\0') {
            quote = word[length] == quote ? '\0' : quote;
        } else if (strchr("'\"", word[length]) != NULL) {
            quote = word[length];
        } else if (strchr(" \t\n;&|<>()", word[length]) != NULL) {
            break;
        }
    }
    return length;
}

/* Quotes, ~ and variables mean what they do to the shell, but nothing is run or computed. */
static mas_status try_word(const char *start, size_t length, mas_declaration **declaration,
                           mas_messages *messages)
{
    char *word = strndup(start, length);
    mas_status status = word != NULL ? MAS_OK : mas_out_of_memory(messages);
    wordexp_t paths = {0};
    const bool plain = word != NULL && strstr(word, "$(") == NULL && strstr(word, "$[") == NULL &&
                       (strstr(word, "${") == NULL || strpbrk(word, "=?") == NULL);
    const int error = plain ? wordexp(word, &paths, WRDE_NOCMD) : WRDE_CMDSUB;
    if (error == 0 && paths.we_wordc == 1) {
        status = try_file(paths.we_wordv[0], declaration, messages);
    }
    if (error == 0 || error == WRDE_NOSPACE) {
        wordfree(&paths);
    }
    free(word);
    return error == WRDE_NOSPACE ? mas_out_of_memory(messages) : status;
}

mas_status mas_declaration_find(const char *command, mas_declaration **declaration,
                                mas_messages *messages)
{
    mas_status status = mas_declaration_parse(command, "--with", declaration, messages);
    while (status == MAS_OK && *declaration == NULL && *command != '\0') {
        const size_t length = shell_word_length(command);
        status = length > 0 ? try_word(command, length, declaration, messages) : MAS_OK;
        command += length > 0 ? length : 1;
    }
    return status;
}

void mas_declaration_free(mas_declaration *declaration)
{
    if (declaration != NULL) {
        mas_pool_free(&declaration->pool);
        free(declaration);
    }
}

const char *mas_declaration_source(const mas_declaration *declaration)
{
    return declaration->source;
}

const char *mas_declaration_words(const mas_declaration *declaration)
{
    return declaration->words;
}
