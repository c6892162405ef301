#include "readers/r_print.h"

#include <stdlib.h>
#include <string.h>

static void add_word(mas_r_print *print, char *word)
{
    if (print->count == print->capacity) {
        size_t capacity = 2 * print->capacity + 16;
        char **words = realloc((void *)print->words, capacity * sizeof *words);
        if (words == NULL) {
            print->failed = true;
            return;
        }
        print->words = words;
        print->capacity = capacity;
    }
    print->words[print->count++] = word;
}

/* Positions, like [5] or [2,], are not words. */
static void split_line(mas_r_print *print, char *line)
{
    for (line += strspn(line, " \t"); *line != '\0'; line += strspn(line, " \t")) {
        bool position = *line == '[';
        bool quoted = *line == '"';
        char *word = line + quoted;
        line = word + strcspn(word, quoted ? "\"" : (position ? "]" : " \t"));
        if (*line != '\0') {
            *line++ = '\0';
        }
        if (!position) {
            add_word(print, word);
        }
    }
}

bool mas_r_next(mas_r_print *print)
{
    print->count = 0;
    while (*print->rest != '\0' && !print->failed) {
        char *line = print->rest;
        if (print->count > 0 && strncmp(line + strspn(line, " \t"), "[1]", strlen("[1]")) == 0) {
            break;
        }
        print->lines_read++;
        print->line = print->count == 0 ? print->lines_read : print->line;
        print->rest += strcspn(line, "\n");
        if (*print->rest != '\0') {
            *print->rest++ = '\0';
        }
        split_line(print, line);
    }
    return print->count > 0 && !print->failed;
}

void mas_r_print_free(mas_r_print *print)
{
    free((void *)print->words);
}
