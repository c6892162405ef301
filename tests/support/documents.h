/* More ways to change a case's JSON document. */
#ifndef MASREF_TEST_DOCUMENTS_H
#define MASREF_TEST_DOCUMENTS_H

#include <stdint.h>

#include "masoracle/documents.h"
#include "masref/case.h"

/* A random case's document, which the caller deletes. */
cJSON *random_document(uint64_t seed, unsigned features);

/* A case that must be valid; messages call it by its title. */
mas_case *case_from_document(const cJSON *document);

void document_scale(cJSON *document, const char *key, double factor);

/* Sets a key of one object to JSON in which ' stands for ". */
void object_set(cJSON *object, const char *key, const void *json);

#endif
