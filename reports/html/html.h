/* What the writers of a page's parts share. */
#ifndef MASREPORTS_HTML_H
#define MASREPORTS_HTML_H

#include <stdarg.h>

#include "masreports/page.h"

extern const char mas_page_style[];   /* style.css, embedded by the build */
extern const char mas_build_commit[]; /* written by cmake/commit.cmake */

/* Writes text that is safe in an element and in a quoted attribute. */
void mas_html_part(FILE *stream, const char *text, size_t length);

/* Writes markup, escaped text (NULL is empty), and markup. */
void mas_html_element(mas_page *page, const char *start, const char *text, const char *end);

/* Closes the open table, list or group of plots. Returns the page's stream. */
FILE *mas_html_close_block(mas_page *page);

/* The same, and opens another, unless the one that is open ends with this very `end`. */
FILE *mas_html_block(mas_page *page, const char *start, const char *end);

const char *mas_tone_class(mas_tone tone);

mas_status mas_page_set_date(mas_page *page, mas_messages *messages);
void mas_page_write_provenance(mas_page *page);

#endif
