/* What the case reader keeps, and what its stages share. Their messages start at the field's path;
 * the entry points put the file's name in front. */
#ifndef MASREF_IO_CASE_RECORD_H
#define MASREF_IO_CASE_RECORD_H

#include <cjson/cJSON.h>

#include "masref/fields.h"

/* A parameter that applies to the case, whether or not it holds values. */
typedef struct mas_case_entry {
    const char *path;
    const mas_field *field;
    mas_parameter *parameter;
    struct mas_case_entry *next;
} mas_case_entry;

struct mas_case_record {
    cJSON *document;              /* as it was written, so naming the files of its arrays */
    mas_case_entry *first, *last; /* in the order of reading */
    size_t values_in_files;
};

/* One field while it is being read. */
typedef struct {
    mas_case *model;
    mas_messages *messages;
    const mas_field *field;
    char *owner; /* the struct that the field's offsets count from */
    const char *path;
} mas_reading;

static inline void *mas_reading_member(const mas_reading *reading)
{
    return reading->owner + reading->field->offset;
}

/* The stages, in order. */
mas_status mas_read_fields(mas_case *model, mas_messages *messages);
mas_status mas_list_schedule_inputs(mas_case *model, mas_messages *messages);
mas_status mas_attach_links(mas_case *model, mas_messages *messages);
void mas_rescale_shares(mas_case *model, mas_messages *messages);
mas_status mas_check_ranges(const mas_case *model, mas_messages *messages);
mas_status mas_check_rules(const mas_case *model, mas_messages *messages);

/* The first part of mas_check_ranges. */
mas_status mas_check_size(const mas_case *model, mas_messages *messages);

/* Reads a document that is no case by another table, which has no parameters or areas. `holder`
 * only lends its pool. */
mas_status mas_read_document(mas_case *holder, const mas_block *block, void *owner,
                             const cJSON *document, mas_messages *messages);

/* Reading one value (case_values.c, case_parameter.c). */
mas_status mas_read_value(const mas_reading *reading, const cJSON *item);
mas_status mas_read_absent(const mas_reading *reading);
mas_status mas_read_parameter(const mas_reading *reading, const cJSON *item);

/* Checks the length of a list and stores it. */
mas_status mas_read_count(const mas_reading *reading, size_t found, bool may_be_empty);

/* A list of names may be written as one bare name, which is what R makes of a list of one. */
const cJSON *mas_first_name(const cJSON *names);
const cJSON *mas_next_name(const cJSON *names, const cJSON *name);

/* Paths (case_paths.c). */
mas_status mas_record_parameter(const mas_reading *reading);
mas_status mas_find_entry(const mas_case *model, const char *path, const mas_case_entry **entry,
                          mas_messages *messages);
const char *mas_path_of(const mas_case *model, const mas_parameter *parameter);

/* Messages (case_messages.c). Each returns MAS_BAD_INPUT. */
mas_status mas_refuse(mas_messages *messages, const char *path, const char *format, ...)
    MAS_PRINTF(3, 4);
mas_status mas_refuse_item(mas_messages *messages, const char *path, const char *expected,
                           const cJSON *found);

/* The position of a name among the known ones, or a refusal that suggests the nearest. */
mas_status mas_find_name(mas_messages *messages, const char *path, const char *what,
                         const char *name, const char *const *known, size_t count,
                         size_t *position);

/* Writes "PATH (area north, age 3)", and returns `text`. */
const char *mas_describe_cell(const mas_case *model, const char *path, unsigned axes, mas_cell at,
                              char text[MAS_MESSAGE_SIZE]);

/* The axes along which a parameter's value can differ, links included. */
unsigned mas_varying_axes(const mas_parameter *parameter);

/* Whether shares sum to 1, but for rounding. */
bool mas_sums_to_one(double total);

/* A population's rules about where fish may be (case_spatial.c). */
mas_status mas_check_spatial(const mas_case *model, const mas_population *population,
                             mas_messages *messages);

#endif
