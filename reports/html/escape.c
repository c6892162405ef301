/* Any bytes as HTML text. */
#include <string.h>

#include "html/html.h"

/* The length of the well-formed UTF-8 character here (Unicode, table 3-7), or 0. */
static size_t character_length(const unsigned char *at, size_t left)
{
    if (at[0] < 0x80) {
        return (at[0] >= ' ' && at[0] != 0x7f) || at[0] == '\n' || at[0] == '\t';
    }
    size_t length = at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
    if (at[0] < 0xc2 || at[0] > 0xf4 || length > left) {
        return 0;
    }
    unsigned least = at[0] == 0xe0 ? 0xa0 : at[0] == 0xf0 ? 0x90 : 0x80;
    unsigned most = at[0] == 0xed ? 0x9f : at[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, least = 0x80, most = 0xbf) {
        if (at[i] < least || at[i] > most) {
            return 0;
        }
    }
    return length;
}

void mas_html_part(FILE *stream, const char *text, size_t length)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    for (size_t at = 0; at < length;) {
        size_t size = character_length((const unsigned char *)&text[at], length - at);
        const char *found = strchr(special, text[at]);
        if (size == 0) {
            fputs("\uFFFD", stream);
        } else if (found != NULL) {
            fputs(entities[found - special], stream);
        } else {
            fwrite(&text[at], 1, size, stream);
        }
        at += size > 0 ? size : 1;
    }
}

void mas_html_text(FILE *stream, const char *text)
{
    mas_html_part(stream, text, text != NULL ? strlen(text) : 0);
}

const char *mas_html_format(mas_page *page, const char *format, va_list values)
{
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = length < 0 ? NULL : mas_pool_take(&page->pool, (size_t)length + 1, 1);
    if (text == NULL) {
        return "";
    }
    vsnprintf(text, (size_t)length + 1, format, values);
    return text;
}

void mas_html_element(mas_page *page, const char *start, const char *text, const char *end)
{
    fputs(start, page->output.stream);
    mas_html_text(page->output.stream, text);
    fputs(end, page->output.stream);
}
