/* Lists whose entries hold too much for a table on a phone: four columns that can stack. */
#include <math.h>

#include "html/html.h"

void mas_page_entry_headers(mas_page *page, const char *first, const char *second,
                            const char *third)
{
    mas_html_close_block(page);
    mas_html_element(page, "<div class=\"entry head\"><div>", first, "</div>");
    mas_html_element(page, "<div>", second, "</div>");
    mas_html_element(page, "<div>", third, "</div><div>Worst error</div></div>\n");
}

void mas_page_entry(mas_page *page, mas_entry entry)
{
    FILE *stream = mas_html_close_block(page);
    mas_html_element(page, "<div class=\"entry\"><div><b>", entry.name, "</b> ");
    mas_html_element(page, "", entry.description, "</div>");
    mas_html_element(page, "<div>", entry.second, "</div>");
    mas_html_element(page, "<div>", entry.third, "</div><div>");
    if (!isnan(entry.worst_error)) {
        fprintf(stream, entry.worst_error == 0.0 ? "%.0f " : "%.0e ", entry.worst_error);
    }
    fprintf(stream, "<span class=\"badge %s\">", mas_tone_class(entry.tone));
    mas_html_element(page, "", entry.outcome, "</span></div></div>\n");
}
