/* The words of an R expression. */
#ifndef MASORACLE_RDAT_TOKENS_H
#define MASORACLE_RDAT_TOKENS_H

#include "readers/rdat/rdat.h"

typedef struct {
    mas_rdat *file;
    const char *at;
    uint32_t line;
} mas_rdat_cursor;

/* Moves past spaces and comments, and returns the next character; 0 at the end and after an error.
 */
char mas_rdat_peek(mas_rdat_cursor *cursor);

/* Sets the error, which also says what stands at the cursor. */
void mas_rdat_expected(mas_rdat_cursor *cursor, const char *what);

/* Each moves past what it finds, and stays if that is not next. */
bool mas_rdat_skip(mas_rdat_cursor *cursor, char sign);
bool mas_rdat_skip_word(mas_rdat_cursor *cursor, const char *word);
bool mas_rdat_scan_number(mas_rdat_cursor *cursor, double *number, bool *missing);
const char *mas_rdat_scan_text(mas_rdat_cursor *cursor);
const char *mas_rdat_scan_name(mas_rdat_cursor *cursor); /* with its equals sign */

#endif
