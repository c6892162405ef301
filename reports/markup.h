/* Keeping the user's text as text. In every format a control character is shown as \x1b or
 * \u202e, and a byte that is not UTF-8 as \xff. */
#ifndef MASREPORTS_MARKUP_H
#define MASREPORTS_MARKUP_H

#include <stdbool.h>
#include <stdio.h>

#include "masref/files.h"

typedef enum {
    MAS_AS_PLAIN,
    MAS_AS_XML,
    MAS_AS_MARKDOWN
} mas_markup;

/* NULL is written as nothing. */
void mas_put_text(FILE *stream, mas_markup markup, const char *text);

/* The columns that the text takes as MAS_AS_PLAIN. */
int mas_text_width(const char *text);

/* Plain text, then spaces up to `width` columns. */
void mas_put_padded(FILE *stream, const char *text, int width);

/* The bytes in the character that `text` starts with, or 0 if it is not UTF-8. */
size_t mas_character_size(const char *text);

typedef enum {
    MAS_GREEN = 32,
    MAS_RED = 31,
    MAS_YELLOW = 33
} mas_colour;

/* A word of our own, in colour if the stream is a terminal and NO_COLOR is not set. */
void mas_put_coloured(FILE *stream, mas_colour colour, const char *word);

/* Adds to a text that has room for MAS_MESSAGE_SIZE bytes. */
void mas_say(char *text, const char *format, ...) MAS_PRINTF(2, 3);

/* Replaces a file by what `write` prints of `subject`. */
mas_status mas_write_report(const char *path, void (*write)(FILE *stream, const void *subject),
                            const void *subject, mas_messages *messages);

#endif
