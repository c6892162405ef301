/* More ways to change a case's JSON document. */
#ifndef MASREF_TEST_DOCUMENTS_H
#define MASREF_TEST_DOCUMENTS_H

#include "masoracle/documents.h"

void document_scale(cJSON *document, const char *key, double factor);

/* Sets a key of one object to JSON in which ' stands for ". */
void object_set(cJSON *object, const char *key, const void *json);

#endif
