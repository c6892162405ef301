/* A parameter's values from a CSV file, whose rows and columns are known by their labels. */
#ifndef MASREF_CASE_ARRAY_H
#define MASREF_CASE_ARRAY_H

#include "case/case_record.h"
#include "masref/csv.h"

enum {
    MAS_MOST_LEVELS = MAS_AXES + 2,
    MAS_NO_LEVEL = -1
};

/* The levels of an array are its parameter's axes and then, for a matrix, "from" and "to". */
typedef struct {
    const mas_case *model;
    int count;
    struct mas_level {
        const char *name;
        mas_axis axis;
        size_t length, stride;
    } at[MAS_MOST_LEVELS];
} mas_levels;

/* Where a table has each level's labels, and its values. */
typedef struct {
    int column_of[MAS_MOST_LEVELS]; /* MAS_NO_COLUMN for the level that runs across */
    int across;                     /* the level whose labels are in the header, if any */
    int value_count;
    struct mas_value_column {
        int column;
        size_t position; /* along that level; its length if the column's name is no label */
    } * values;
} mas_layout;

/* {"file": ..., "column": ..., "where": {...}}; the last two may be NULL. */
typedef struct {
    mas_levels levels;
    const char *column;
    const cJSON *where;
} mas_array_request;

/* Labels (case_array_labels.c). */
bool mas_same_title(const char *one, const char *other);
bool mas_names_level(const char *title, const struct mas_level *level);

/* The position of a label, or the level's length if it has no such label. */
size_t mas_find_label(const mas_levels *levels, int level, const char *text);

/* Writes "year 2001 to 2020", and returns `text`. */
const char *mas_describe_level(const mas_levels *levels, int level, char text[MAS_MESSAGE_SIZE]);

/* Opens a table at its header, and works out its layout (case_array_layout.c). */
mas_status mas_open_array(mas_csv *csv, const char *text, const char *path,
                          const mas_array_request *request, mas_layout *layout, mas_pool *pool,
                          mas_messages *messages);

/* The column with this name, or MAS_NO_COLUMN. */
int mas_titled_column(const mas_csv *csv, const char *name);

/* Fills the values of a parameter whose axes are read already (case_array_file.c). */
mas_status mas_read_array_file(const mas_reading *reading, const cJSON *object);

#endif
