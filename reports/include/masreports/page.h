/* One self-contained HTML page: no script, no network, fit for a phone and for print.
 *
 *     mas_page page;
 *     if (mas_page_open(&page, "fit.html", "Fit", model->title, messages) != MAS_OK) { ... }
 *     mas_page_banner(&page, MAS_TONE_GOOD, "Converged", "after %zu steps.", steps);
 *     mas_page_heading(&page, "Estimates");
 *     mas_page_table(&page, "Parameter|>Estimate");
 *     mas_page_cell(&page, "%s", name);
 *     mas_page_number(&page, estimate);
 *     return mas_page_finish(&page, messages);
 *
 * Every text is escaped, so none can hold markup. A table, a list or a group of plots (plot.h) ends
 * by itself when something else is written. Only opening and finishing report errors. */
#ifndef MASREPORTS_PAGE_H
#define MASREPORTS_PAGE_H

#include <stdint.h>

#include "masref/case.h"
#include "masref/files.h"
#include "masref/pool.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_TONE_PLAIN,
    MAS_TONE_GOOD,
    MAS_TONE_DOUBTFUL,
    MAS_TONE_BAD
} mas_tone;

/* Its members are the library's own, but a plot's arrays may be taken from `pool`. */
typedef struct {
    mas_output output;
    mas_pool pool;
    struct mas_page_record *records, *last_record;
    const char *block_end; /* closes the table, list or group of plots that is open */
    size_t columns, column, open_sections;
    uint64_t right_aligned; /* a bit a column */
    char date[32];
    const mas_messages *messages;
    size_t warnings_shown;
    mas_units units; /* for labels; whoever writes of a case sets them to the case's */
} mas_page;

/* `kind` names the sort of report, like "Reference points". `title` is its subject and may be NULL.
 * The date is SOURCE_DATE_EPOCH if that is set. After a failure there is nothing to close. */
mas_status mas_page_open(mas_page *page, const char *path, const char *kind, const char *title,
                         mas_messages *messages);

/* Ends the page with its provenance (version, commit, compiler, date and all that was recorded),
 * and only then replaces the file. */
mas_status mas_page_finish(mas_page *page, mas_messages *messages);

/* At any time, for the provenance: a setting such as a tolerance or a seed; a file's SHA-256. */
void mas_page_record(mas_page *page, const char *name, const char *format, ...) MAS_PRINTF(3, 4);
void mas_page_record_input(mas_page *page, const char *path);

/* Text that lasts as long as the page, for a title or a name in a legend. */
const char *mas_page_format(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);

/* The outcome, which goes first: a headline of a few words and a sentence or two. The warnings in
 * the `messages` that the page was opened with follow it. */
void mas_page_banner(mas_page *page, mas_tone tone, const char *headline, const char *format, ...)
    MAS_PRINTF(4, 5);

void mas_page_heading(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);
void mas_page_subheading(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);
void mas_page_text(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);

/* An equation or a command, in fixed-width type with its line breaks kept. */
void mas_page_code(mas_page *page, const char *text);

/* One entry of a bulleted list; one of a list of names and values. */
void mas_page_item(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);
void mas_page_fact(mas_page *page, const char *name, const char *format, ...) MAS_PRINTF(3, 4);

/* Starts a table. `headers` is like "Fleet|>Catch|>F": a leading > aligns a column to the right.
 * Cells then fill it row by row. */
void mas_page_table(mas_page *page, const char *headers);

/* For headers that hold a user's text: start with mas_page_table(page, NULL) and add each. */
void mas_page_column(mas_page *page, const char *header, bool right_aligned);

void mas_page_cell(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);

/* A cell with about four significant digits; NaN is a dash. */
void mas_page_number(mas_page *page, double value);

/* A cell with a coloured word, like "pass". */
void mas_page_badge(mas_page *page, mas_tone tone, const char *text);

/* A cell with a bar that fills `share` (0 to 1) of it, and a short text. */
void mas_page_meter(mas_page *page, mas_tone tone, double share, const char *text);

/* One of a list of checks that hold too much for a table on a phone: four columns that can stack.
 * Line breaks in its texts are kept. */
typedef struct {
    const char *name, *description, *second, *third;
    mas_tone tone;
    const char *outcome;
    double worst_error; /* NaN is left out */
} mas_entry;

void mas_page_entry_headers(mas_page *page, const char *first, const char *second,
                            const char *third);
void mas_page_entry(mas_page *page, mas_entry entry);

/* Each starts a section that lasts until mas_page_end: one that is folded away under its summary
 * until the reader opens or prints it, and a framed one. They may be nested. */
void mas_page_details(mas_page *page, const char *format, ...) MAS_PRINTF(2, 3);
void mas_page_card(mas_page *page, mas_tone tone, const char *format, ...) MAS_PRINTF(3, 4);
void mas_page_end(mas_page *page);

/* Until mas_page_end: on a wide screen, the last thing written stands beside the others. */
void mas_page_beside(mas_page *page);

/* About a table or list of `rows` rows: folds it away under this summary if it is long. */
void mas_page_fold(mas_page *page, size_t rows, const char *format, ...) MAS_PRINTF(3, 4);
void mas_page_end_fold(mas_page *page, size_t rows);

enum {
    MAS_ROUNDED_SIZE = 32
};

/* The text of mas_page_number, like 0.2346 or 12,346 or 1.235e-07. Returns `buffer`. */
const char *mas_rounded(double value, char buffer[MAS_ROUNDED_SIZE]);

#ifdef __cplusplus
}
#endif

#endif
