/* Edits of a case's document: as changes to try, as a JSON Patch (RFC 6902), and in words. */
#ifndef MASORACLE_CASE_EDIT_H
#define MASORACLE_CASE_EDIT_H

#include <cjson/cJSON.h>

#include "masref/pool.h"

/* One field set or removed. Blocks on the way to it are made if they are missing. */
typedef struct mas_change {
    const char *pointer; /* RFC 6901; a case's keys need no escapes */
    const char *value;   /* JSON, or NULL to remove the field */
    bool if_absent;      /* it only writes out what the case means without the field */
    const struct mas_change *next;
} mas_change;

/* NULL if there is nothing at the pointer. */
cJSON *mas_item_at(const cJSON *document, const char *pointer);

/* JSON on one line, with every digit. "" with `failed` set when out of memory. */
const char *mas_json_line(const cJSON *item, mas_pool *pool);

/* Each is false when out of memory, or if a pointer leads through what is not a block. */
bool mas_apply_changes(cJSON *document, const mas_change *changes);
bool mas_apply_patch(cJSON *document, const char *patch);

/* Whether the two lists set one field, so that they cannot both hold. */
bool mas_changes_conflict(const mas_change *one, const mas_change *other);

/* Applies changes to `edited`, and adds them to a patch. The patch suits `original` as well as
 * `edited` as it was, since a block that `original` lacks is added whole. */
bool mas_add_to_patch(cJSON *patch, const cJSON *original, cJSON *edited,
                      const mas_change *changes);

/* As messages and `estimate` have it: an entry of a list goes by its name, or its place from 1. */
const char *mas_field_path(const cJSON *item, const char *pointer, mas_pool *pool);

/* Adds to `words`, which may be "": "set fleets.trawl.time to 0 (it was 0.5) and remove ...". */
const char *mas_change_words(const char *words, const cJSON *original, const mas_change *changes,
                             mas_pool *pool);

/* Formatted text in a pool. */
const char *mas_pool_words(mas_pool *pool, const char *format, ...) MAS_PRINTF(2, 3);

#endif
