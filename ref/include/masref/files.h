/* The one place where files are read and replaced. */
#ifndef MASREF_FILES_H
#define MASREF_FILES_H

#include <stdio.h>

#include "masref/limits.h"
#include "masref/pool.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reads a whole file ("-" is standard input) as UTF-8 with "\n" line ends, whatever its encoding
 * and line ends were. The caller frees `text`. */
mas_status mas_read_text(const char *path, char **text, mas_messages *messages);

/* The files that were read with some `mas_messages`, in order. Start with it zeroed. */
typedef struct mas_input_list {
    struct mas_input {
        const char *path;
        struct mas_input *next;
        bool is_part; /* it was read by mas_read_part */
    } * first, *last;
    mas_pool pool;
    /* If not NULL, fails for a part that the caller means to write over. */
    mas_status (*protect)(const void *context, const char *path, mas_messages *messages);
    const void *context;
} mas_input_list;

/* As mas_read_text, for a file that holds a part of another, such as an array of a case. */
mas_status mas_read_part(const char *path, char **text, mas_messages *messages);

/* What a file at `path` is to call `file`, so that the two can be moved together. `way` has room
 * for PATH_MAX bytes. False unless `file` is an ordinary file. */
bool mas_way_to_file(const char *file, const char *path, char *way);

/* What messages call the file. */
const char *mas_input_name(const char *path);

enum {
    MAS_SHA256_SIZE = 65
};

/* In hexadecimal. MAS_BAD_INPUT unless it is an ordinary file that can be read. */
mas_status mas_file_sha256(const char *path, char digest[MAS_SHA256_SIZE]);

/* A file being written. The old one stays whole until the new one is complete. */
typedef struct {
    FILE *stream;
    char *path, *temporary_path;
} mas_output;

/* A path of "-" is standard output. */
mas_status mas_output_open(mas_output *output, const char *path, mas_messages *messages);

/* Puts the file in place if every write succeeded; else removes it and says why. */
mas_status mas_output_finish(mas_output *output, mas_messages *messages);

/* Instead adds the text of the file at `temporary_path`, which must not be NULL, to the old file
 * after a blank line: all of it, or none. */
mas_status mas_output_append(mas_output *output, mas_messages *messages);

void mas_output_abandon(mas_output *output);

#ifdef __cplusplus
}
#endif

#endif
