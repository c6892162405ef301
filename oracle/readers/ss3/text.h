/* A Report.sso as sections, lines and words, with a record of what became of each number. */
#ifndef MASORACLE_SS3_TEXT_H
#define MASORACLE_SS3_TEXT_H

#include <stdint.h>

#include "readers/programs.h"

enum {
    MAS_SS3_DIGITS = 6, /* significant ones, of every number */
    MAS_SS3_MOST_WORDS = 30000000,
    MAS_SS3_MOST_SECTIONS = 1000
};

#define MAS_SS3_NO_COLUMN SIZE_MAX

typedef struct {
    char **words;
    unsigned char *uses;    /* by word; see mas_ss3_use */
    uint32_t count, number; /* of its words, and its own in the file */
} mas_ss3_line;

/* A title and all the lines up to the next, blank ones too. */
typedef struct {
    const char *name;
    const mas_ss3_line *title, *end;
    const char *reason; /* why some of its numbers are not read; may be NULL */
} mas_ss3_section;

typedef struct {
    const char *path;
    mas_messages *messages; /* only while the file is being read */
    mas_status status;      /* the first refusal's, so a reader can carry on and look once */
    mas_ss3_line *lines;
    mas_ss3_section *sections; /* the first is the file's head, before any title */
    size_t line_count, section_count;
} mas_ss3_text;

/* Its rows are `first` to before `end`: those under the header, up to a blank line, a "#" or a line
 * of text that is shorter than the header. With no such table, `header` is NULL and it has no rows.
 */
typedef struct {
    const mas_ss3_line *header, *first, *end;
} mas_ss3_table;

/* Refuses a file that was cut short. All that it makes is in the reading's pool. */
mas_status mas_ss3_text_open(mas_ss3_text *text, const mas_file *file, mas_reading *reading,
                             mas_messages *messages);

/* Counts every number under its section. */
void mas_ss3_count_parts(const mas_ss3_text *text, mas_reading *reading);

/* The words follow "PATH: line N: ". Only the first refusal is kept. */
void mas_ss3_refuse(mas_ss3_text *text, const mas_ss3_line *line, const char *format, ...)
    MAS_PRINTF(3, 4);

/* In all of these, `names` are alternatives like "Yr|Year", in which case does not matter. One that
 * ends in "*" stands for all that start so. A NULL section or line holds nothing. */

bool mas_ss3_is(const char *word, const char *names);

/* The first of that name; NULL if it was switched off. */
mas_ss3_section *mas_ss3_section_named(const mas_ss3_text *text, const char *names);

/* The section's first line, its title included, whose first word is one of these; or NULL. */
const mas_ss3_line *mas_ss3_line_starting(const mas_ss3_section *section, const char *names);

/* The first such word's position; or MAS_SS3_NO_COLUMN. */
size_t mas_ss3_column(const mas_ss3_line *line, const char *names);

/* The section's first table whose header has both columns. */
mas_ss3_table mas_ss3_table_with(const mas_ss3_section *section, const char *one,
                                 const char *other);
mas_ss3_table mas_ss3_table_under(const mas_ss3_section *section, const mas_ss3_line *header);

/* "" if the line has no such column. */
const char *mas_ss3_word(const mas_ss3_line *line, size_t column);

/* NaN for no such column, and for a word that is no number. It is not counted as read. */
double mas_ss3_peek(const mas_ss3_line *line, size_t column);

/* Records a number's use. Being checked outranks being an input. */
void mas_ss3_use(const mas_ss3_line *line, size_t column, mas_part_use use);

/* A number that is counted as an input. It is NaN for no such column, for "_", "-" and "NA", and
 * for what SS3 prints for NaN. Any other word is refused, as is a row that ends before the column.
 */
double mas_ss3_number(mas_ss3_text *text, const mas_ss3_line *line, size_t column);

/* A whole number that says where a row belongs. Any other is refused, and gives `least`. */
int mas_ss3_label(mas_ss3_text *text, const mas_ss3_line *line, size_t column, const char *what,
                  int least, int most);

/* What SS3 prints where its arithmetic failed, like "nan" or "-1.#IND". */
bool mas_ss3_is_nan(const mas_ss3_line *line, size_t column);

/* Whether a number was read, and no row checks it. */
bool mas_ss3_is_input(const mas_ss3_line *line, size_t column);

/* Whether the file says that there is no value here, which a NaN does not. */
bool mas_ss3_is_blank(const mas_ss3_line *line, size_t column);

#endif
