/* Lists whose entries hold too much for a table on a phone: four columns that can stack. */
#ifndef MASREPORTS_MATRIX_H
#define MASREPORTS_MATRIX_H

#include "suite_words.h"

/* Line breaks in its texts are kept. */
typedef struct {
    const char *name, *description, *second, *third;
    mas_tone tone;
    const char *outcome;
    double worst_error; /* NaN is left out */
} mas_entry;

void mas_html_entry_headers(mas_page *page, const char *first, const char *second,
                            const char *third);
void mas_html_entry(mas_page *page, mas_entry entry);

/* The traceability matrix. */
void mas_page_matrix(mas_page *page, const mas_trace *trace);

#endif
