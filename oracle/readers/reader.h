/* What the readers share. */
#ifndef MASORACLE_READER_H
#define MASORACLE_READER_H

#include <cjson/cJSON.h>

#include "masoracle/readers.h"

/* reader.c */

/* Lists something once. */
void mas_leave_out(mas_reading *reading, const char *format, ...) MAS_PRINTF(2, 3);

/* Says what a check's equations need and the files did not give, in words that follow "needs". */
void mas_unread(mas_reading *reading, mas_check check, const char *format, ...) MAS_PRINTF(3, 4);

/* A sentence for any finding without a cause in these quantities, which spaces separate. */
void mas_hint(mas_reading *reading, const char *quantities, const char *format, ...)
    MAS_PRINTF(3, 4);

/* A text with a further sentence. The verdict owns it. */
const char *mas_followed_by(mas_verdict *verdict, const char *text, const char *sentence);

/* A place as other programs give it: each from 1, and 0 for a total. */
typedef struct {
    int population, area, fleet, survey, sex, age, year;
} mas_numbered;

/* A row with the case's labels if there is one. Else populations and areas are 1, 2, ..., gears are
 * fleet1 and survey1, years count from 1, and ages from `first_age`. */
mas_row mas_numbered_row(const mas_case *model, mas_table *table, const char *quantity,
                         mas_numbered at, int first_age);

/* parameters.c */

enum {
    MAS_SHAPE_AXES = 6
};

/* parameters.c: a parameter without the axes along which it is constant. Each cell is a number,
 * or with `areas` above 0 a matrix. */
typedef struct {
    const char *names[MAS_SHAPE_AXES];
    size_t lengths[MAS_SHAPE_AXES];
    size_t areas;
} mas_shape;

cJSON *mas_parameter_document(mas_shape shape, const double *values);

/* r_output.c */
bool mas_is_r_output(const char *text);
mas_status mas_read_r_output(const mas_file *file, mas_reading *reading, mas_messages *messages);

#endif
