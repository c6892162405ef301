/* The files that make up a candidate. */
#ifndef MASORACLE_FOLDER_H
#define MASORACLE_FOLDER_H

#include "readers/tables/tables.h"

typedef struct mas_entry {
    const char *path;
    bool in_folder;    /* it was not named itself */
    bool is_aside;     /* it is in a subfolder that is not named after labels */
    mas_phrase labels; /* of its subfolders */
    struct mas_entry *next;
} mas_entry;

typedef struct {
    mas_tables all;
    mas_entry *first, *last;
    const struct mas_input *last_input; /* that was read for the case */
    size_t table_count;
    size_t lines; /* that the tables so far have taken */
} mas_gathering;

/* Lists the entries, and names the reading. */
mas_status mas_list_files(mas_gathering *work);

/* Whether a file is no part of the result: by its name or what kind of file it is, and then by its
 * content. If so, the verdict will say why. */
bool mas_is_left_out_unseen(const mas_gathering *work, const mas_entry *file,
                            const mas_sheet *sheet);
bool mas_is_left_out(const mas_file *file, const mas_sheet *sheet);

const char *mas_base_name(const char *path);
const char *mas_extension_of(const char *path);
bool mas_is_named_as_table(const char *path);

/* Its own name, or its path if another file has that name too. */
const char *mas_short_name(const mas_gathering *work, const mas_entry *file);

#endif
