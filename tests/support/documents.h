/* Changing a case's JSON document. */
#ifndef MASREF_TEST_DOCUMENTS_H
#define MASREF_TEST_DOCUMENTS_H

#include <cjson/cJSON.h>
#include <stddef.h>

/* Gives an axis new positions, each a copy of the old one that `from` names, in every array. Lists
 * of names, and matrices, are left to the caller. */
void document_reindex(cJSON *document, const char *axis, const size_t *from, size_t count);

/* The same for the entries of one list. */
void list_reindex(cJSON *list, const size_t *from, size_t count);

/* Calls `change` on each object, at any depth, that has this key. */
typedef void key_change(cJSON *object, const char *key, const void *how);
void document_visit(cJSON *document, const char *key, key_change *change, const void *how);

void document_scale(cJSON *document, const char *key, double factor);
void document_remove(cJSON *document, const char *key);

/* Sets a key of one object to JSON in which ' stands for ". */
void object_set(cJSON *object, const char *key, const void *json);

#endif
