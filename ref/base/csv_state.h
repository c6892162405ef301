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
    char delimiter;
    bool aligned;     /* columns are lined up with runs of spaces, as when R prints them */
    bool row_names;   /* records start with a field that the header lacks, as from write.table */
    int least_fields; /* enough to reach every required column */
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

/* The bytes of the space, tab or no-break space that ends so many bytes of text, or 0. */
size_t mas_csv_final_padding(const char *text, size_t size);

#endif
