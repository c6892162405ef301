/* Reading a scientist's tables as they were saved (docs/result-table.md). */
#ifndef MASORACLE_TABLES_H
#define MASORACLE_TABLES_H

#include "masref/table_files.h"
#include "readers/reader.h"
#include "readers/tables/phrases.h"

/* What --read says of a file or a column. */
typedef struct {
    mas_phrase says;         /* its quantity and labels */
    int role, rows, columns; /* the index that it, its row names or its headings are; MAS_NO_ROLE */
    double factor;           /* 0 if none is given */
    bool skip, gaps;
    enum {
        MAS_NOT_SAID,
        MAS_IN_ORDER,
        MAS_AS_LABELLED
    } numbering; /* of rows and columns */
    bool given;
} mas_rule;

/* How something was read, and what to say if its values fail. */
typedef struct mas_record {
    const char *file, *column, *read_as;
    const char *last_column; /* of several that differ only in age or year; else NULL */
    const char *quantity;    /* NULL if it gave no rows that can be checked */
    const char *index[MAS_AXES];
    const char *target;    /* what --read calls it */
    const char *hint;      /* at its other meanings; NULL if it has none */
    const char *other_sex; /* "all" or "female", if it is spawning biomass read as the other */
    double factor;
    size_t gaps;   /* that were passed over */
    size_t unread; /* numbers that were left out, though the user did not ask for that */
    size_t values; /* that are not 0 */
    bool doubtful; /* its name often means something else */
    bool is_long;
    struct mas_record *next;
} mas_record;

/* The work on all the files of a result. */
typedef struct {
    const mas_files *files;
    const mas_case *model;  /* may be NULL */
    const mas_table *other; /* the table that this one is to be compared with; may be NULL */
    mas_lexicon lexicon;
    mas_rule *rules;
    const char **targets; /* by rule */
    size_t rule_count;
    mas_record *last_record;
    mas_reading *reading;
    mas_messages *messages;
} mas_tables;

#define mas_text(all, ...) mas_lexicon_text(&(all)->lexicon, __VA_ARGS__)

/* The work on one file. */
typedef struct {
    mas_tables *all;
    const char *path, *text;
    const char *name; /* the end of its path that tells it from the others */
    mas_rule rule;
    mas_phrase title;         /* what its name says */
    const char *title_source; /* in words */
    bool is_long;             /* masref's own layout */
    bool by_f;                /* its items are values of F */
    bool has_males;
    const char *sex_letter; /* the sex that an F or M at the end of its name may stand for */
    mas_phrase caption;     /* the labels in the lines above its header */
    size_t known_count;     /* of its columns that are quantities, or are left out by --read */
    size_t line_count;      /* 0 until it is needed */
    mas_table table;
} mas_sheet;

/* gather.c */

/* Fills the reading's table from `files->result` if that has been read, else from the candidate. */
mas_status mas_read_tables(const mas_files *files, mas_reading *reading, mas_messages *messages);

/* rules.c */

mas_status mas_parse_rules(mas_tables *all);

/* All that the rules say of a file, or of one of its columns; the later rule wins. */
mas_rule mas_file_rule(mas_tables *all, const char *path);
mas_rule mas_column_rule(const mas_sheet *sheet, const char *column);

bool mas_rules_name_column(const mas_sheet *sheet, const char *column);

/* A rule that was never used is more likely a slip than harmless. */
mas_status mas_check_rules_used(const mas_tables *all);

/* "FILE:COLUMN" as short as it can be, and "--read 'FILE:COLUMN=HOW'". NULL stands for the file. */
const char *mas_rule_target(const mas_sheet *sheet, const char *column);
const char *mas_advice(const mas_sheet *sheet, const char *column, const char *how);

/* records.c */

/* The texts are copied. NULL when out of memory. */
mas_record *mas_add_record(mas_tables *all, mas_record record);

/* How a column was read, or with "" the file. */
void mas_state(const mas_sheet *sheet, const char *column, const char *format, ...)
    MAS_PRINTF(3, 4);

/* The same for what is not read, so that the verdict's first line counts it. Its `numbers` are
 * values that were not checked, unless --read skips it. */
void mas_state_left_out(const mas_sheet *sheet, const char *column, size_t numbers,
                        const char *why);

/* Of a text that is no table. A whole number among words, as in "Table 3", is not counted. */
size_t mas_count_numbers(const mas_sheet *sheet, const char *text, size_t length);

void mas_report_records(const mas_reading *reading, mas_verdict *verdict);

/* subjects.c */

/* A column's heading, or a name in a column of names. */
typedef struct {
    const char *text;
    mas_phrase phrase;
    mas_rule rule;
    unsigned keyed; /* the indices that its rows have */
    unsigned idle;  /* those of them that are no indices of its own if its quantity lacks them */
    bool varies;
} mas_naming;

/* What becomes of the values under a naming. */
typedef struct mas_subject {
    mas_label quantity;
    mas_label index[MAS_AXES]; /* for a row that has none */
    unsigned fixed;            /* the axes on which that is for every row */
    double factor;
    bool skip, gaps;
    mas_record *record; /* NULL if it is skipped */
    unsigned keyed;
    struct mas_subject *next; /* for the same name in rows with other indices */
} mas_subject;

mas_status mas_subject_of(mas_sheet *sheet, const mas_naming *naming, mas_subject *subject);

/* Gives a row of the file its subject's quantity, labels and factor. False if it is to be dropped.
 */
bool mas_apply_subject(mas_sheet *sheet, const mas_subject *subject, mas_row *row);

/* Refuses a row whose own label is not the one that its subject or --read gives it. */
mas_status mas_check_row_labels(const mas_sheet *sheet, const mas_subject *subject,
                                const mas_row *row);

/* How many line numbers each part of the sheet's table takes. */
size_t mas_lines_of(mas_sheet *sheet);

/* meanings.c */

/* A name's meaning in one table. */
typedef struct {
    const char *quantity; /* NULL if it is not one of masref's */
    const char *label;    /* what its rows are called */
    const char *index[MAS_AXES];
    unsigned fixed;
    const char *words;
    const char *hint; /* may be NULL */
    const char *other_sex;
    bool doubtful;
} mas_meaning;

mas_status mas_meaning_of(const mas_sheet *sheet, const mas_naming *naming, mas_meaning *meaning);

/* The quantity that --read or its name gives to a whole file; NULL if there is none. */
const mas_usual_name *mas_file_holds(const mas_sheet *sheet);

/* " --read 'COLUMN=A' or --read 'COLUMN=B'" for the members of a list, but for one of them. */
const char *mas_choices(const mas_sheet *sheet, const char *column, const char *list,
                        const char *but);

/* titles.c */

/* Adds what the file's name says to the labels of its folders. */
mas_status mas_read_title(mas_sheet *sheet);

/* Refuses a table that has been read if it is not for the labels that its name or title gives. */
mas_status mas_check_titles(const mas_sheet *sheet);

/* long_table.c */
mas_status mas_read_long_table(mas_sheet *sheet);

/* grid_rows.c */

/* Any other layout. `found` is cleared if the text has no header. */
mas_status mas_read_grid(mas_sheet *sheet, bool *found);

#endif
