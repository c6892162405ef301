/* Tables on a page, and numbers rounded for reading. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "html/html.h"

enum {
    ALIGNED_COLUMNS = 64,
    LONG_TEXT = 20 /* may be broken anywhere, so that the numbers beside it stay in sight */
};

const char *mas_rounded(double value, char buffer[MAS_ROUNDED_SIZE])
{
    if (!isfinite(value)) {
        snprintf(buffer, MAS_ROUNDED_SIZE, "%s",
                 isnan(value) ? "\u2013"
                 : value > 0  ? "Inf"
                              : "-Inf");
    } else if (fabs(value) < 9999.5 || fabs(value) >= 1e12) {
        /* Final zeros stay if they are rounded digits, so that columns line up. */
        snprintf(buffer, MAS_ROUNDED_SIZE, "%.4g", value == 0.0 ? 0.0 : value);
        if (fabs(value) < 999.95 && fabs(strtod(buffer, NULL) - value) > 1e-12 * fabs(value)) {
            snprintf(buffer, MAS_ROUNDED_SIZE, "%#.4g", value);
        }
    } else {
        char digits[MAS_ROUNDED_SIZE];
        int count = snprintf(digits, sizeof digits, "%.0f", fabs(value));
        char *at = buffer;
        if (value < 0.0) {
            *at++ = '-';
        }
        for (int i = 0; i <= count; i++) {
            if (i > 0 && i < count && (count - i) % 3 == 0) {
                *at++ = ',';
            }
            *at++ = digits[i];
        }
    }
    return buffer;
}

static void add_column(mas_page *page, const char *header, size_t length, bool right_aligned)
{
    FILE *stream = page->output.stream;
    fputs(right_aligned ? "<th class=\"r\">" : "<th>", stream);
    mas_html_part(stream, header, length);
    fputs("</th>", stream);
    if (right_aligned && page->columns < ALIGNED_COLUMNS) {
        page->right_aligned |= (uint64_t)1 << page->columns;
    }
    page->columns++;
}

void mas_page_column(mas_page *page, const char *header, bool right_aligned)
{
    add_column(page, header, strlen(header), right_aligned);
}

void mas_page_table(mas_page *page, const char *headers)
{
    fputs("<div class=\"table\"><table>\n<thead><tr>", mas_html_close_block(page));
    page->block_end = "</tr></thead></table></div>\n";
    page->column = 0;
    page->right_aligned = 0;
    while (headers != NULL) {
        bool right_aligned = *headers == '>';
        headers += right_aligned;
        size_t length = strcspn(headers, "|");
        add_column(page, headers, length, right_aligned);
        headers = headers[length] == '|' ? &headers[length + 1] : NULL;
    }
}

/* `column` counts the cells written so far. */
static FILE *start_cell(mas_page *page, bool is_long)
{
    FILE *stream = page->output.stream;
    if (page->columns == 0) {
        mas_page_table(page, "");
    }
    size_t column = page->column % page->columns;
    if (column == 0) {
        fputs(page->column == 0 ? "</tr></thead>\n<tbody><tr>" : "</tr>\n<tr>", stream);
        page->block_end = "</tr></tbody></table></div>\n";
    }
    bool right = column < ALIGNED_COLUMNS && ((page->right_aligned >> column) & 1U) != 0;
    fputs(right ? "<td class=\"r\">" : is_long ? "<td class=\"long\">" : "<td>", stream);
    page->column++;
    return stream;
}

void mas_page_cell(mas_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *text = mas_pool_format(&page->pool, format, values);
    start_cell(page, strlen(text) > LONG_TEXT);
    mas_html_element(page, "", text, "</td>");
    va_end(values);
}

void mas_page_number(mas_page *page, double value)
{
    char text[MAS_ROUNDED_SIZE];
    fprintf(start_cell(page, false), "%s</td>", mas_rounded(value, text));
}

void mas_page_badge(mas_page *page, mas_tone tone, const char *text)
{
    fprintf(start_cell(page, false), "<span class=\"badge %s\">", mas_tone_class(tone));
    mas_html_element(page, "", text, "</span></td>");
}

void mas_page_meter(mas_page *page, mas_tone tone, double share, const char *text)
{
    fprintf(start_cell(page, false),
            "<span class=\"meter %s\"><svg aria-hidden=\"true\">"
            "<rect width=\"%.0f%%\" height=\"100%%\"/></svg>",
            mas_tone_class(tone), 100.0 * fmin(fmax(share, 0.0), 1.0));
    mas_html_element(page, "", text, "</span></td>");
}
