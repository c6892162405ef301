/* The result table: one value a row, named by its quantity and labelled by its indices. */
#ifndef MASREF_TABLE_H
#define MASREF_TABLE_H

#include <stdbool.h>
#include <stdint.h>

#include "masref/axes.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A text that a table keeps once. Within one table, equal texts have equal numbers. */
typedef uint32_t mas_label;

enum {
    MAS_BLANK = 0
};

typedef struct {
    mas_label quantity;
    mas_label index[MAS_AXES];
    uint32_t line; /* in the file that it was read from; 0 if computed */
    int digits;    /* significant digits printed there; 0 if computed; -7 if known to be 7 */
    double value;
} mas_row;

/* Start with `mas_table table = {0};`. After a failed allocation `failed` is set and later
 * additions do nothing, so a writer of many rows checks once. */
typedef struct {
    mas_row *rows;
    size_t count, capacity;
    struct mas_labels *labels;
    bool failed;
} mas_table;

/* The label for a text, added if new. NULL and "" are MAS_BLANK. */
mas_label mas_table_label(mas_table *table, const char *text);

/* The same without adding: false if the table does not have the text. */
bool mas_table_find_label(const mas_table *table, const char *text, mas_label *label);

const char *mas_table_text(const mas_table *table, mas_label label);

/* Every label, MAS_BLANK included, is below this. */
size_t mas_table_label_count(const mas_table *table);

void mas_table_append(mas_table *table, const mas_row *row);

/* A hash of a row's labels along a set of axes. */
static inline uint64_t mas_index_hash(const mas_label *index, unsigned axes)
{
    uint64_t hash = 0;
    for (unsigned axis = 0; axis < MAS_AXES; axis++) {
        hash = (hash + (axes & (1U << axis) ? index[axis] : 0)) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 29U;
    }
    return hash;
}

/* A row's indices as text; those left out are blank. */
typedef struct {
    const char *population, *area, *fleet, *sex, *age, *year, *season, *item;
} mas_key;

/* Its texts last until a label is added to the table; blanks are "". */
mas_key mas_row_key(const mas_table *table, const mas_row *row);

/* mas_table_add(table, "msy", (mas_key){.area = "north"}, value) */
void mas_table_add(mas_table *table, const char *quantity, mas_key key, double value);

/* The same, unless the value is NaN or infinite: a statistic that has no value has no row. */
void mas_table_add_finite(mas_table *table, const char *quantity, mas_key key, double value);

/* MAS_OK, or why `failed` is set: no memory, or more than MAS_MOST_ROWS. */
mas_status mas_table_status(const mas_table *table, mas_messages *messages);

/* Sets a row's labels without adding any: false if the table lacks one of the texts. */
bool mas_table_find_key(const mas_table *table, const char *quantity, mas_key key, mas_row *row);

/* The value with exactly these indices, by a search of every row; NaN if there is none. */
double mas_table_value(const mas_table *table, const char *quantity, mas_key key);

/* Refuses two rows with the same indices and different values. With `drop`, only the first of
 * those that agree is kept. */
mas_status mas_check_repeats(mas_table *table, bool drop, const char *source,
                             mas_messages *messages);

void mas_table_free(mas_table *table);

/* CSV. Reading adds to an empty table; `source` names the text in messages. A failed read
 * leaves the table empty. */
mas_status mas_table_parse(const char *text, const char *source, mas_table *table,
                           mas_messages *messages);
mas_status mas_table_read(const char *path, mas_table *table, mas_messages *messages);

/* Writes every column. A path of "-" is standard output. */
mas_status mas_table_write(const mas_table *table, const char *path, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
