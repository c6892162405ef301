/* One R expression of plain data, as ADMB2R and R's dput write it, for the readers of ASAP, BAM,
 * WHAM, SAM and SPoRC.
 *
 * The first error is kept in `status`. After it, whatever is asked for is an empty value, whose
 * numbers read as NaN, so a reader may fetch all that it needs and then look at the status once.
 * The tree is in the reading's pool, and so lasts through the audit. */
#ifndef MASORACLE_RDAT_H
#define MASORACLE_RDAT_H

#include <stdint.h>

#include "readers/programs.h"

enum {
    MAS_RDAT_MOST_RANK = 8,
    MAS_RDAT_MOST_ELEMENTS =
        200000 /* vectors and lists; their values are MAS_MOST_VALUES at most */
};

typedef enum {
    MAS_RDAT_NULL,
    MAS_RDAT_NUMBERS, /* TRUE is 1, FALSE is 0, and NA is NaN */
    MAS_RDAT_TEXTS,   /* NA is "" */
    MAS_RDAT_LIST
} mas_rdat_kind;

/* What became of a number. A later use replaces only one that is above it here. */
typedef enum {
    MAS_RDAT_UNUSED,
    MAS_RDAT_INPUT,
    MAS_RDAT_CHECKED,
    MAS_RDAT_NA /* it is no number, and is never counted */
} mas_rdat_use;

typedef struct mas_rdat_value {
    mas_rdat_kind kind;
    uint32_t line;
    size_t count;
    double *numbers; /* the first index is the fastest */
    uint32_t *lines;
    unsigned char *uses;
    const char **texts;
    struct mas_rdat_value **items;
    const char **names; /* one for each entry, or NULL */
    size_t rank;        /* 1 without a dim attribute */
    size_t dim[MAS_RDAT_MOST_RANK];
    const struct mas_rdat_value *dimnames; /* a list, or NULL */
    const struct mas_rdat_value *parent;
    size_t position;    /* in the parent */
    const char *reason; /* why its unused numbers are not read */
    uint32_t *rows;     /* by number: 1 + the position of its row in the table, or 0 */
} mas_rdat_value;

typedef struct {
    const char *source; /* the file's name, for messages */
    mas_reading *reading;
    mas_messages *messages;
    mas_status status;
    mas_rdat_value *root;
    size_t section_depth; /* of the names in the account of the file: 1 unless the reader sets it */
} mas_rdat;

/* parse.c: sets `root`, or `status`. */
void mas_rdat_parse(mas_rdat *file, const char *text);

/* access.c. A path is a format that gives "rep$NAA" or "rep$selAA[[2]]"; its last name may be one
 * of a named vector. */

/* NULL if it is absent or R's NULL. */
const mas_rdat_value *mas_rdat_find(mas_rdat *file, const char *path, ...) MAS_PRINTF(2, 3);

/* The rest must be there, and are never NULL. */
const mas_rdat_value *mas_rdat_list(mas_rdat *file, const char *path, ...) MAS_PRINTF(2, 3);

typedef struct {
    size_t rank; /* 0 for any shape */
    size_t dim[MAS_RDAT_MOST_RANK];
} mas_rdat_shape;

#define MAS_RDAT_ANY SIZE_MAX /* as a length */
#define MAS_RDAT_ANY_SHAPE ((mas_rdat_shape){0})
#define MAS_DIM(...)                                                                               \
    ((mas_rdat_shape){sizeof((size_t[]){__VA_ARGS__}) / sizeof(size_t), {__VA_ARGS__}})

/* Numbers of a shape, like MAS_DIM(years, ages). None is marked as used. */
const mas_rdat_value *mas_rdat_array(mas_rdat *file, mas_rdat_shape shape, const char *path, ...)
    MAS_PRINTF(3, 4);

/* The same, all marked as input. */
const mas_rdat_value *mas_rdat_inputs(mas_rdat *file, mas_rdat_shape shape, const char *path, ...)
    MAS_PRINTF(3, 4);

/* The same as mas_rdat_array, but an empty value and no error if it is absent. */
const mas_rdat_value *mas_rdat_optional(mas_rdat *file, mas_rdat_shape shape, const char *path, ...)
    MAS_PRINTF(3, 4);

/* One number, marked as input; `otherwise` if it is absent. */
double mas_rdat_number(mas_rdat *file, const char *path, ...) MAS_PRINTF(2, 3);
double mas_rdat_number_or(mas_rdat *file, double otherwise, const char *path, ...) MAS_PRINTF(3, 4);

/* The first text; "" if there is none. */
const char *mas_rdat_text(mas_rdat *file, const char *path, ...) MAS_PRINTF(2, 3);

/* A size, code or pointer, marked as input: a whole number within bounds, and else an error and
 * `least`. */
int mas_rdat_whole(mas_rdat *file, int least, int most, const char *path, ...) MAS_PRINTF(4, 5);
int mas_rdat_whole_at(mas_rdat *file, int least, int most, const mas_rdat_value *value,
                      size_t position);

/* The position of a cell, like MAS_AT(numbers, year, age), counting from 0. It is past the end if
 * an index is. */
size_t mas_rdat_position(const mas_rdat_value *value, mas_rdat_shape indices);
#define MAS_AT(value, ...) mas_rdat_position(value, MAS_DIM(__VA_ARGS__))

/* NaN past the end, and for NULL. */
double mas_rdat_at(const mas_rdat_value *value, size_t position);
#define MAS_CELL(value, ...) mas_rdat_at(value, MAS_AT(value, __VA_ARGS__))

/* Whether there is a number there, be it NaN, and not NA. */
bool mas_rdat_has(const mas_rdat_value *value, size_t position);

/* A name along a dimension; "" if it has none. */
const char *mas_rdat_label(const mas_rdat_value *value, size_t dimension, size_t position);

/* Like "rep$NAA". */
const char *mas_rdat_path(const mas_rdat_value *value, char buffer[MAS_PLACE_SIZE]);

/* Sets the error "FILE: line N: PATH: WORDS", unless there is one. The line is that of the number
 * at `position`, if there is one. Returns the status. */
mas_status mas_rdat_fail(mas_rdat *file, const mas_rdat_value *value, size_t position,
                         const char *format, ...) MAS_PRINTF(4, 5);

/* Makes the reading's case, and deletes the document. Returns whether all is well. */
bool mas_rdat_make_case(mas_rdat *file, cJSON *document);

/* account.c. `value` may be NULL or empty in all of these. */

/* Marks one number, and returns it. */
double mas_rdat_take(const mas_rdat_value *value, size_t position, mas_rdat_use use);

/* Marks all the numbers of a vector or list, and returns it. */
const mas_rdat_value *mas_rdat_mark(const mas_rdat_value *value, mas_rdat_use use);

/* Says why the numbers of it that stay unused are not read. The reason must last. */
void mas_rdat_pass_over(const mas_rdat_value *value, const char *reason);

/* A row from one number, with its line, unless it is NA. A row of the reading's table marks the
 * number as checked; one of the summary marks nothing. */
void mas_rdat_row(mas_rdat *file, mas_program_rows *rows, const char *quantity, unsigned axes,
                  mas_cell at, const char *item, const mas_rdat_value *value, size_t position);

/* The same from a whole array. `layout` has a letter for each dimension: p population, r area,
 * f fleet, s sex, a age, y year, t season. Its indices are added to `first`, and `axes` are further
 * ones that the rows have. Cells beyond the case are left unused. */
void mas_rdat_rows(mas_rdat *file, mas_program_rows *rows, const char *quantity, unsigned axes,
                   mas_cell first, const char *item, const mas_rdat_value *value,
                   const char *layout);

/* Counts every number of the file. It is called for a reader, after it. */
void mas_rdat_account(mas_rdat *file);

/* The readers, each in its folder. They leave any error in the file's status. */
void mas_read_asap(mas_rdat *file);
void mas_read_bam(mas_rdat *file);
void mas_read_wham(mas_rdat *file);
void mas_read_sam(mas_rdat *file);
void mas_read_sporc(mas_rdat *file);

/* Closes some rows, and keeps the file's first failure. */
void mas_rdat_close_rows(mas_rdat *file, mas_program_rows *rows);

#endif
