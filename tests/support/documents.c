#include "documents.h"

#include <stdio.h>
#include <string.h>

#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "support.h"

cJSON *random_document(uint64_t seed, unsigned features)
{
    mas_messages messages = {0};
    mas_case *model = NULL;
    assert_ok(mas_random_case(seed, features, &model, &messages), &messages);
    cJSON *document = mas_case_document(model);
    mas_case_free(model);
    return document;
}

mas_case *case_from_document(const cJSON *document)
{
    mas_messages messages = {0};
    mas_case *model = NULL;
    const char *title = cJSON_GetStringValue(cJSON_GetObjectItem(document, "title"));
    assert_ok(mas_case_from_document(document, title, &model, &messages), &messages);
    return model;
}

static void scale_numbers(cJSON *item, double factor)
{
    item->valuedouble *= factor;
    for (cJSON *inner = item->child; inner != NULL; inner = inner->next) {
        scale_numbers(inner, factor);
    }
}

static void scale_key(cJSON *object, const char *key, const void *factor)
{
    scale_numbers(cJSON_GetObjectItem(object, key), *(const double *)factor);
}

void document_scale(cJSON *document, const char *key, double factor)
{
    mas_document_visit(document, key, scale_key, &factor);
}

void object_set(cJSON *object, const char *key, const void *json)
{
    char text[256];
    snprintf(text, sizeof text, "%s", (const char *)json);
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    cJSON_DeleteItemFromObject(object, key);
    assert_true(cJSON_AddItemToObject(object, key, cJSON_Parse(text)));
}
