/* What the CSV reader keeps between records. */
#ifndef MASREF_IO_CSV_STATE_H
#define MASREF_IO_CSV_STATE_H

#include <csv.h>

#include "masref/csv.h"
#include "masref/limits.h"
#include "masref/pool.h"

enum {
    MAS_CSV_MOST_FIELDS = MAS_MOST_COLUMNS + 1 /* one more shows that there are too many */
};

struct mas_csv_state {
    const char *text;
    const char *const *required;
    mas_header_test *is_header; /* in place of `required` */
    void *context;
    char delimiter;
    bool aligned;       /* columns are lined up with runs of spaces, as when R prints them */
    bool row_names;     /* records start with a field that the header lacks, as from write.table */
    bool unnamed_first; /* the same under `is_header`, where that field is a column */
    int least_fields;   /* enough to reach every required column */
    size_t records;
    mas_pool pool;
    unsigned char *decimal_marks; /* by column; NULL until a number needs them */

    struct csv_parser parser;
    size_t block_size;
    const char *record, *next;
    size_t lines_read;
    bool record_ended, out_of_memory;

    /* The current record: its fields one after another, and where each starts. */
    char *characters;
    size_t used, capacity;
    int field_count;
    size_t starts[MAS_CSV_MOST_FIELDS];
};

static inline char *mas_csv_field_at(const struct mas_csv_state *state, int position)
{
    return state->characters + state->starts[position];
}

void mas_csv_use_delimiter(struct mas_csv_state *state, char delimiter);

/* Splits the record at `next`, of at most so many lines. False if its quotation marks are wrong. */
bool mas_csv_split(struct mas_csv_state *state, size_t most_lines);

/* The number of fields up to the last that holds something. */
int mas_csv_filled_fields(const struct mas_csv_state *state);

/* A second reader of the same table, at its header. */
mas_status mas_csv_open_again(const mas_csv *csv, mas_csv *again, mas_messages *messages);

/* The bytes of the space, tab or no-break space that ends so many bytes of text, or 0. */
size_t mas_csv_final_padding(const char *text, size_t size);

#endif
