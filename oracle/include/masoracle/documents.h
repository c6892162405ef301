/* Changing a case's JSON document. */
#ifndef MASORACLE_DOCUMENTS_H
#define MASORACLE_DOCUMENTS_H

#include <cjson/cJSON.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Gives an axis new positions, each a copy of the old one that `from` names, in every array. Lists
 * of names, and matrices, are left to the caller. */
void mas_document_reindex(cJSON *document, const char *axis, const size_t *from, size_t count);

/* The same for the entries of one list. */
void mas_list_reindex(cJSON *list, const size_t *from, size_t count);

/* Calls `change` on each object, at any depth, that has this key. */
typedef void mas_key_change(cJSON *object, const char *key, const void *how);
void mas_document_visit(cJSON *document, const char *key, mas_key_change *change, const void *how);

void mas_document_remove(cJSON *document, const char *key);

#ifdef __cplusplus
}
#endif

#endif
