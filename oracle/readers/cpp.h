/* What the readers of C++ MAS's files share. Its JSON repeats keys, so members are walked. */
#ifndef MASORACLE_CPP_H
#define MASORACLE_CPP_H

#include <cjson/cJSON.h>

#include "readers/reader.h"

/* One file being read. After a failure nothing more is refused, so a reader looks at `status`
 * once. */
typedef struct {
    cJSON *document;
    const char *source;
    mas_reading *reading;
    mas_messages *messages;
    mas_status status;
} mas_cpp_file;

/* cpp_json.c */
mas_cpp_file mas_cpp_open(mas_file *file, mas_reading *reading, mas_messages *messages);

/* Says what was expected of a member of a block, like `selectivity` with id 2. */
void mas_cpp_refuse(mas_cpp_file *file, const cJSON *block, const char *member,
                    const char *expected);

/* The first member of that name, or NULL. `object` may be NULL. */
const cJSON *mas_cpp_member(const cJSON *object, const char *key);
const char *mas_cpp_text(const cJSON *object, const char *key);

/* Lists the members that are not among the `known` words, each of which has a space on both sides.
 */
void mas_cpp_list_others(mas_cpp_file *file, const cJSON *object, const char *known,
                         const char *whose);

/* A number, or the `value` of a block. */
double mas_cpp_number(const cJSON *object, const char *key, double fallback);

/* As mas_cpp_number, for an input: the fallback stands only for one that is absent. */
double mas_cpp_setting(mas_cpp_file *file, const cJSON *block, const char *key, double fallback);

/* A block's sex as in mas_numbered: 1 for females, 2 for males, and 0 for both. */
int mas_cpp_sex(const cJSON *block);

/* A whole number from 1; 0 for anything else. */
int mas_cpp_id(const cJSON *object, const char *key);

/* The next block after `after` (NULL at first) under a repeated key, or in the list `KEYs`. */
const cJSON *mas_cpp_next(const cJSON *object, const char *key, const cJSON *after);

typedef struct {
    double *values;
    size_t count;
} mas_cpp_array;

/* A block's `values` or `value`; anything else as it is. */
const cJSON *mas_cpp_values(const cJSON *item);

/* The numbers of nested lists, or of a block's `value` or `values`, in order. */
mas_cpp_array mas_cpp_flatten(mas_cpp_file *file, const cJSON *item);

/* In an output: the females of the first population in its first area. */
const cJSON *mas_cpp_first_females(const mas_cpp_file *output);

/* cpp_estimates.c */
typedef struct {
    char stem[MAS_MESSAGE_SIZE / 8]; /* the name without its indices and id */
    int id, index, area;             /* index -1 and area 0 where it has none */
    double value;
    bool used;
} mas_cpp_estimate;

typedef struct {
    mas_cpp_estimate *list;
    size_t count;
} mas_cpp_estimates;

mas_cpp_estimates mas_cpp_read_estimates(mas_cpp_file *output);

/* The estimate whose stem ends in these words, or else `fallback`. */
double mas_cpp_estimated(const mas_cpp_estimates *estimates, const char *words, int id, int index,
                         int area, double fallback);

/* Replaces the reading's case by one with the output's estimates and units. */
void mas_cpp_fill_case(mas_cpp_file *output, const mas_cpp_estimates *estimates);

/* cpp_dialect.c */

/* Keeps what the program's name for a likelihood means for that part of the objective. */
void mas_cpp_note_likelihood(mas_reading *reading, const char *part, const char *likelihood);
bool mas_cpp_is_padded(const mas_reading *reading, const char *part);
void mas_cpp_report_padding(mas_reading *reading, mas_purpose purpose, mas_messages *messages);
void mas_cpp_list_unused(mas_cpp_file *output, const mas_cpp_estimates *estimates,
                         const mas_files *files);

/* cpp_times.c: says where the output's times of year are not those of the reading's case. */
void mas_cpp_check_times(mas_cpp_file *output);

/* cpp_output.c; the observed values only if `observed`. */
void mas_cpp_read_output(mas_cpp_file *file, bool observed, mas_purpose purpose);

/* cpp_config.c: the case as a document; NULL after a failure in either file. `data` has no document
 * unless the observations are in the program's own format. */
cJSON *mas_cpp_config_document(mas_cpp_file *file, mas_cpp_file *data,
                               const mas_cpp_estimates *estimates, bool with_data);

/* cpp_data.c; `with_config` if a config has taken the gears' weights. */
void mas_cpp_read_data(mas_cpp_file *file, bool with_config);

#endif
