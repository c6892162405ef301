#include "masoracle/documents.h"

#include <stdbool.h>
#include <string.h>

void mas_list_reindex(cJSON *list, const size_t *from, size_t count)
{
    int old_count = cJSON_GetArraySize(list);
    for (size_t i = 0; i < count; i++) {
        cJSON_AddItemToArray(list, cJSON_Duplicate(cJSON_GetArrayItem(list, (int)from[i]), true));
    }
    for (int i = 0; i < old_count; i++) {
        cJSON_DeleteItemFromArray(list, 0);
    }
}

static void reindex_values(cJSON *values, const cJSON *by, const char *axis, const size_t *from,
                           size_t count)
{
    if (by != NULL && strcmp(by->valuestring, axis) == 0) {
        mas_list_reindex(values, from, count);
    } else if (by != NULL) {
        for (cJSON *inner = values->child; inner != NULL; inner = inner->next) {
            reindex_values(inner, by->next, axis, from, count);
        }
    }
}

void mas_document_reindex(cJSON *document, const char *axis, const size_t *from, size_t count)
{
    const cJSON *by = cJSON_GetObjectItem(document, "by");
    if (by != NULL) {
        reindex_values(cJSON_GetObjectItem(document, "values"), by->child, axis, from, count);
        return;
    }
    for (cJSON *inner = document->child; inner != NULL; inner = inner->next) {
        mas_document_reindex(inner, axis, from, count);
    }
}

void mas_document_visit(cJSON *document, const char *key, mas_key_change *change, const void *how)
{
    for (cJSON *inner = document->child; inner != NULL; inner = inner->next) {
        if (inner->child != NULL &&
            (inner->string == NULL || strcmp(inner->string, "values") != 0)) {
            mas_document_visit(inner, key, change, how);
        }
    }
    if (cJSON_IsObject(document) && cJSON_HasObjectItem(document, key)) {
        change(document, key, how);
    }
}

static void remove_key(cJSON *object, const char *key, const void *unused)
{
    (void)unused;
    cJSON_DeleteItemFromObject(object, key);
}

void mas_document_remove(cJSON *document, const char *key)
{
    mas_document_visit(document, key, remove_key, NULL);
}
