/* clang-format puts a function's name and braces in the first column, so no C parser is needed. */
#include "suite/citations.h"

#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "masref/files.h"

enum {
    NAME_SIZE = 160,
    LONGEST_RANGE = 200
};

typedef struct {
    mas_trace *trace;
    const char *file;
    char function[NAME_SIZE]; /* "" if the comment is about the whole file */
} citer;

void mas_texts_add(mas_texts *list, const char *text, mas_pool *pool)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->texts[i], text) == 0) {
            return;
        }
    }
    const char **longer = mas_pool_take(pool, list->count + 1, sizeof *longer);
    const char *copy = mas_pool_text(pool, text);
    if (longer != NULL && copy != NULL) {
        for (size_t i = 0; i < list->count; i++) {
            longer[i] = list->texts[i];
        }
        longer[list->count] = copy;
        *list = (mas_texts){longer, list->count + 1};
    }
}

/* Comments also cite sections that hold no equation, and those are passed over. */
static void cite(const citer *by, const char *document, const char *kind, const char *number)
{
    char text[NAME_MAX + 2 * NAME_SIZE];
    snprintf(text, sizeof text, "%s%s%s", document, kind, number);
    mas_equation *equation = mas_trace_find(by->trace, text);
    if (equation != NULL && *by->function != '\0') {
        snprintf(text, sizeof text, "%s: %s", by->file, by->function);
        mas_texts_add(&equation->functions, text, &by->trace->pool);
    } else if (equation != NULL) {
        mas_texts_add(&equation->files, by->file, &by->trace->pool);
    }
}

static void cite_between(const citer *by, const char *document, const char *kind, long first,
                         long last)
{
    for (long number = first; number < last && number - first < LONGEST_RANGE; number++) {
        char text[NAME_SIZE];
        snprintf(text, sizeof text, "%ld", number);
        cite(by, document, kind, text);
    }
}

static bool is_document(const char *word)
{
    return strcmp(word, "SDD") == 0 || strcmp(word, "CS1") == 0 || strcmp(word, "CSv1") == 0 ||
           strcmp(word, "MSY") == 0 || strcmp(word, "EXT") == 0;
}

/* Numbers count while they follow a document's name, "eq." or "App.", with only "and" or "to"
 * between them. It cuts the comment into words. */
static void read_comment(const citer *by, char *comment)
{
    static const char separators[] = " \n(),;:*/'";
    const char *document = "SDD";
    const char *kind = NULL; /* what a number would be; NULL outside a citation */
    const char *before = "";
    long last = 0;
    char *rest = NULL;
    for (char *word = strtok_r(comment, separators, &rest); word != NULL;
         before = word, word = strtok_r(NULL, separators, &rest)) {
        size_t length = strlen(word);
        bool full_stop = word[length - 1] == '.';
        word[length - full_stop] = '\0';
        if (is_document(word)) {
            document = word;
            kind = " ";
        } else if (strcmp(word, "INIT") == 0) {
            cite(by, word, "", "");
        } else if (strcmp(word, "eq") == 0 || strcmp(word, "Eq") == 0) {
            kind = " ";
        } else if (strcmp(word, "App") == 0) {
            kind = " App. ";
        } else if (kind != NULL && strncmp(word, "step", strlen("step")) == 0) {
            kind = " step ";
        } else if (kind != NULL && (isdigit((unsigned char)*word) || strncmp(word, "F_", 2) == 0)) {
            long number = strtol(word, NULL, 10);
            cite_between(by, document, kind, strcmp(before, "to") == 0 ? last : number, number);
            cite(by, document, kind, word);
            last = number;
            kind = full_stop ? NULL : kind;
        } else if (strcmp(word, "and") != 0 && strcmp(word, "to") != 0) {
            kind = NULL;
        }
    }
}

/* The name before the first "(" of a line that starts with a word; else "". */
static void function_on_line(const char *line, char name[NAME_SIZE])
{
    const char *end = line + strcspn(line, "(=\n");
    const char *start = end;
    while (start > line && (isalnum((unsigned char)start[-1]) || start[-1] == '_')) {
        start--;
    }
    bool found = *end == '(' && isalpha((unsigned char)*line);
    snprintf(name, NAME_SIZE, "%.*s", found ? (int)(end - start) : 0, start);
}

/* The last character of the string or character constant that starts at `quote`. */
static char *end_of_literal(char *quote)
{
    char *at = quote;
    while (at[1] != '\0' && at[1] != '\n') {
        at++;
        if (*at == *quote) {
            break;
        }
        at += *at == '\\' && at[1] != '\0';
    }
    return at;
}

/* A comment in the first column belongs to the function under it; any other, to the one that it is
 * in. */
static void read_source(citer *by, char *text)
{
    for (char *at = text; *at != '\0'; at++) {
        bool first_column = at == text || at[-1] == '\n';
        char *end = at[0] == '/' && at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (end != NULL) {
            *end = '\0';
            if (first_column) {
                function_on_line(end + 2 + (end[2] == '\n'), by->function);
            }
            read_comment(by, at);
            at = end + 1;
        } else if (*at == '"' || *at == '\'') {
            at = end_of_literal(at);
        } else if (first_column && (isalpha((unsigned char)*at) || *at == '}')) {
            function_on_line(at, by->function);
        }
    }
}

mas_status mas_find_citations(const char *folder, mas_trace *trace, mas_messages *messages)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    mas_status status = MAS_OK;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const char *extension = strrchr(name, '.');
        char path[PATH_MAX];
        char *text = NULL;
        bool go = snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX && status == MAS_OK;
        if (go && extension == NULL) {
            status = mas_find_citations(path, trace, messages);
        } else if (go && (strcmp(extension, ".c") == 0 || strcmp(extension, ".h") == 0)) {
            status = mas_read_text(path, &text, messages);
        }
        if (status == MAS_OK && text != NULL) {
            read_source(&(citer){.trace = trace, .file = name}, text);
        }
        free(text);
        free(entries[i]);
    }
    free(entries);
    return status;
}
