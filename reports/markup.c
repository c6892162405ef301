#include "markup.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    ESCAPE_SIZE = 16
};

static size_t decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (*code < 0x80) {
        return 1;
    }
    if (*code < 0xc0 || *code > 0xf4) {
        return 0;
    }
    size_t size = 2 + (size_t)(*code >= 0xe0) + (size_t)(*code >= 0xf0);
    *code &= 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < least[size] || *code > 0x10ffff || surrogate ? 0 : size;
}

size_t mas_character_size(const char *text)
{
    uint32_t code = 0;
    return decode(text, &code);
}

/* Also what breaks a line, what reverses the text around it, and what XML forbids. */
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xfffe || code == 0xffff;
}

/* Takes one character, and fills `escape` if it cannot be shown as it is. */
static size_t next_character(const char *text, uint32_t *code, char escape[ESCAPE_SIZE])
{
    size_t size = decode(text, code);
    *escape = '\0';
    if (size == 0 || (size == 1 && is_control(*code))) {
        snprintf(escape, ESCAPE_SIZE, "\\x%02x", (unsigned char)*text);
    } else if (is_control(*code)) {
        snprintf(escape, ESCAPE_SIZE, "\\u%04x", (unsigned)*code);
    }
    return size == 0 ? 1 : size;
}

static bool is_letter_or_digit(char character)
{
    return (character >= '0' && character <= '9') || (character >= 'a' && character <= 'z') ||
           (character >= 'A' && character <= 'Z');
}

/* At the start of a line, "-", "+" and "1." open a list. GitHub also makes links of "www." and
 * "http://", and pictures of ":name:". */
static bool is_markdown(const char *start, const char *at)
{
    bool numbers_an_item = at > start && at[1] == ' ' && start + strspn(start, " 0123456789") == at;
    switch (*at) {
    case '-':
    case '+':
        return start + strspn(start, " ") == at;
    case ')':
        return numbers_an_item;
    case '_':
        return at == start || !is_letter_or_digit(at[-1]) || !is_letter_or_digit(at[1]);
    case ':':
        return at[1] != ' ' && at[1] != '\0';
    case '.':
        return numbers_an_item || (at - start >= 3 && strncmp(at - 3, "www", 3) == 0);
    default:
        return strchr("\\`*[]<>&|#~$@", *at) != NULL;
    }
}

void mas_put_text(FILE *stream, mas_markup markup, const char *text)
{
    for (const char *at = text; at != NULL && *at != '\0';) {
        uint32_t code = 0;
        char escape[ESCAPE_SIZE];
        size_t size = next_character(at, &code, escape);
        if (*escape != '\0') {
            fputs(escape, stream);
        } else if (markup == MAS_AS_XML && strchr("<>&\"'", *at) != NULL) {
            fprintf(stream, "&#%d;", *at);
        } else if (markup == MAS_AS_MARKDOWN && is_markdown(text, at)) {
            fprintf(stream, "\\%c", *at);
        } else {
            fwrite(at, 1, size, stream);
        }
        at += size;
    }
}

/* Accents take no column; East Asian scripts and pictures take two. wcwidth needs a locale. */
static int columns_of(uint32_t code)
{
    if (code >= 0x300 && code <= 0x36f) {
        return 0;
    }
    bool wide = (code >= 0x2e80 && code <= 0xa4cf) || (code >= 0xac00 && code <= 0xd7a3) ||
                (code >= 0xff01 && code <= 0xff60) || (code >= 0x1f300 && code <= 0x3ffff);
    return wide ? 2 : 1;
}

int mas_text_width(const char *text)
{
    int width = 0;
    while (text != NULL && *text != '\0') {
        uint32_t code = 0;
        char escape[ESCAPE_SIZE];
        text += next_character(text, &code, escape);
        width += *escape != '\0' ? (int)strlen(escape) : columns_of(code);
    }
    return width;
}

void mas_put_padded(FILE *stream, const char *text, int width)
{
    int spaces = width - mas_text_width(text);
    mas_put_text(stream, MAS_AS_PLAIN, text);
    fprintf(stream, "%*s", spaces > 0 ? spaces : 0, "");
}

void mas_put_coloured(FILE *stream, mas_colour colour, const char *word)
{
    const char *terminal = getenv("TERM");
    if (getenv("NO_COLOR") == NULL && (terminal == NULL || strcmp(terminal, "dumb") != 0) &&
        isatty(fileno(stream))) {
        fprintf(stream, "\033[1;%dm%s\033[0m", (int)colour, word);
    } else {
        fputs(word, stream);
    }
}

mas_status mas_write_report(const char *path, void (*write)(FILE *stream, const void *subject),
                            const void *subject, mas_messages *messages)
{
    mas_output output;
    mas_status status = mas_output_open(&output, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    write(output.stream, subject);
    return mas_output_finish(&output, messages);
}

void mas_say(char *text, const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, MAS_MESSAGE_SIZE - used, format, arguments);
    va_end(arguments);
}
