/* A page's frame and its prose. */
#include "html/html.h"

const char *mas_tone_class(mas_tone tone)
{
    static const char *const classes[] = {"plain", "good", "doubtful", "bad"};
    return classes[tone];
}

FILE *mas_html_close_block(mas_page *page)
{
    if (page->block_end != NULL) {
        fputs(page->block_end, page->output.stream);
    }
    page->block_end = NULL;
    page->columns = 0;
    return page->output.stream;
}

FILE *mas_html_block(mas_page *page, const char *start, const char *end)
{
    if (page->block_end != end) {
        fputs(start, mas_html_close_block(page));
        page->block_end = end;
    }
    return page->output.stream;
}

static void paragraph(mas_page *page, const char *start, const char *text, const char *end)
{
    mas_html_close_block(page);
    mas_html_element(page, start, text, end);
}

mas_status mas_page_open(mas_page *page, const char *path, const char *kind, const char *title,
                         mas_messages *messages)
{
    *page = (mas_page){.messages = messages};
    mas_status status = mas_page_set_date(page, messages);
    status = status == MAS_OK ? mas_output_open(&page->output, path, messages) : status;
    if (status != MAS_OK) {
        return status;
    }
    FILE *stream = page->output.stream;
    bool titled = title != NULL && *title != '\0';
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
          stream);
    mas_html_element(page, "<title>", kind, titled ? ": " : "");
    mas_html_element(page, "", title, "</title>\n");
    fprintf(stream, "<style>\n%s</style>\n</head>\n<body>\n<main>\n", mas_page_style);
    mas_html_element(page, titled ? "<header><p>masref \u00B7 " : "<header><p>masref",
                     titled ? kind : "", "</p>");
    mas_html_element(page, "<h1>", titled ? title : kind, "</h1></header>\n");
    return MAS_OK;
}

/* Those that have come since the last call. */
static void write_warnings(mas_page *page)
{
    if (page->warnings_shown == page->messages->warning_count) {
        return;
    }
    mas_page_card(page, MAS_TONE_DOUBTFUL, "Warnings");
    for (; page->warnings_shown < page->messages->warning_count; page->warnings_shown++) {
        mas_page_item(page, "%s", page->messages->warnings[page->warnings_shown]);
    }
    if (page->messages->warnings_dropped > 0) {
        mas_page_item(page, "and %zu more", page->messages->warnings_dropped);
    }
    mas_page_end(page);
}

mas_status mas_page_finish(mas_page *page, mas_messages *messages)
{
    while (page->open_sections != 0) {
        mas_page_end(page);
    }
    write_warnings(page);
    mas_page_write_provenance(page);
    fputs("</main>\n</body>\n</html>\n", mas_html_close_block(page));
    bool whole = !page->pool.failed;
    mas_pool_free(&page->pool);
    if (!whole) {
        mas_output_abandon(&page->output);
        return mas_out_of_memory(messages);
    }
    return mas_output_finish(&page->output, messages);
}

void mas_page_banner(mas_page *page, mas_tone tone, const char *headline, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fprintf(mas_html_close_block(page), "<div class=\"banner %s\">", mas_tone_class(tone));
    mas_html_element(page, "<strong>", headline, "</strong>");
    mas_html_element(page, "<p>", mas_pool_format(&page->pool, format, values), "</p></div>\n");
    va_end(values);
    write_warnings(page);
}

void mas_page_heading(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    paragraph(page, "<h2>", mas_pool_format(&page->pool, format, values), "</h2>\n");
    va_end(values);
}

void mas_page_subheading(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    paragraph(page, "<h3>", mas_pool_format(&page->pool, format, values), "</h3>\n");
    va_end(values);
}

void mas_page_text(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    paragraph(page, "<p>", mas_pool_format(&page->pool, format, values), "</p>\n");
    va_end(values);
}

void mas_page_code(mas_page *page, const char *text)
{
    paragraph(page, "<pre>", text, "</pre>\n");
}

void mas_page_item(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    static const char end[] = "</ul>\n";
    mas_html_block(page, "<ul>\n", end);
    mas_html_element(page, "<li>", mas_pool_format(&page->pool, format, values), "</li>\n");
    va_end(values);
}

void mas_page_fact(mas_page *page, const char *name, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    static const char end[] = "</dl>\n";
    mas_html_block(page, "<dl>\n", end);
    mas_html_element(page, "<dt>", name, "</dt>");
    mas_html_element(page, "<dd>", mas_pool_format(&page->pool, format, values), "</dd>\n");
    va_end(values);
}

/* `open_sections` is a stack, a digit in base 3 for each section. */
enum {
    DETAILS = 1,
    CARD = 2,
    SECTION_BASE = 3
};

void mas_page_details(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    paragraph(page, "<details><summary>", mas_pool_format(&page->pool, format, values),
              "</summary>\n");
    page->open_sections = page->open_sections * SECTION_BASE + DETAILS;
    va_end(values);
}

void mas_page_card(mas_page *page, mas_tone tone, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fprintf(mas_html_close_block(page), "<section class=\"card %s\">", mas_tone_class(tone));
    mas_html_element(page, "<h3>", mas_pool_format(&page->pool, format, values), "</h3>\n");
    page->open_sections = page->open_sections * SECTION_BASE + CARD;
    va_end(values);
}

void mas_page_beside(mas_page *page)
{
    fputs("<section class=\"beside\">\n", mas_html_close_block(page));
    page->open_sections = page->open_sections * SECTION_BASE + CARD;
}

void mas_page_end(mas_page *page)
{
    static const char *const ends[] = {"", [DETAILS] = "</details>\n", [CARD] = "</section>\n"};
    fputs(ends[page->open_sections % SECTION_BASE], mas_html_close_block(page));
    page->open_sections /= SECTION_BASE;
}

enum {
    MOST_UNFOLDED = 12
};

void mas_page_fold(mas_page *page, size_t rows, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (rows > MOST_UNFOLDED) {
        mas_page_details(page, "%s", mas_pool_format(&page->pool, format, values));
    }
    va_end(values);
}

void mas_page_end_fold(mas_page *page, size_t rows)
{
    if (rows > MOST_UNFOLDED) {
        mas_page_end(page);
    }
}
