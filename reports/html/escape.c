/* Any bytes as HTML text. */
#include <string.h>

#include "html/html.h"
#include "markup.h"

void mas_html_part(FILE *stream, const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        char character[5] = "";
        size_t size = mas_character_size(&text[at]);
        size = size > 0 ? size : 1;
        memcpy(character, &text[at], size);
        if (*character == '\n') {
            fputc('\n', stream);
        } else {
            mas_put_text(stream, MAS_AS_XML, character);
        }
        at += size;
    }
}

void mas_html_element(mas_page *page, const char *start, const char *text, const char *end)
{
    fputs(start, page->output.stream);
    mas_html_part(page->output.stream, text, text != NULL ? strlen(text) : 0);
    fputs(end, page->output.stream);
}

const char *mas_page_format(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *text = mas_pool_format(&page->pool, format, values);
    va_end(values);
    return text;
}
