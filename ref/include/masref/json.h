/* JSON on top of cJSON: errors with a place, and printing that is exact and compact. */
#ifndef MASREF_JSON_H
#define MASREF_JSON_H

#include <stdio.h>

#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

struct cJSON;

/* Parses UTF-8 text and applies mas_json_check. A syntax error gives its line and column.
 * `source` names the text in messages. The caller deletes the document. */
mas_status mas_json_parse(const char *text, const char *source, struct cJSON **document,
                          mas_messages *messages);

/* The same without mas_json_check, for formats in which repeated keys carry data. */
mas_status mas_json_parse_unchecked(const char *text, const char *source, struct cJSON **document,
                                    mas_messages *messages);

/* Refuses a key that is repeated within an object. */
mas_status mas_json_check(const struct cJSON *document, const char *source, mas_messages *messages);

/* Prints a document and a line end. What fits on one line stays on one. Numbers read back
 * exactly; one that is not finite becomes null. */
void mas_json_print(const struct cJSON *document, FILE *stream);

/* The same into a file, which is replaced only when complete. "-" is standard output. */
mas_status mas_json_write(const struct cJSON *document, const char *path, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
