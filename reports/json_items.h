/* Building JSON. Each function says whether there was memory for it. */
#ifndef MASREPORTS_JSON_ITEMS_H
#define MASREPORTS_JSON_ITEMS_H

#include <cjson/cJSON.h>
#include <stdbool.h>

#include "markup.h"
#include "masref/json.h"

/* NULL becomes null. A byte that is not UTF-8, as a file's name may hold, becomes "?". */
static inline cJSON *text_item(const char *text)
{
    cJSON *item = text != NULL ? cJSON_CreateString(text) : cJSON_CreateNull();
    for (char *at = cJSON_GetStringValue(item); at != NULL && *at != '\0';) {
        if (mas_character_size(at) == 0) {
            *at = '?';
        }
        at += mas_character_size(at);
    }
    return item;
}

static inline bool add_text(cJSON *object, const char *key, const char *text)
{
    cJSON *item = text_item(text);
    bool added = cJSON_AddItemToObject(object, key, item);
    cJSON_Delete(added ? NULL : item);
    return added;
}

static inline bool add_number(cJSON *object, const char *key, double number)
{
    return cJSON_AddNumberToObject(object, key, number) != NULL;
}

static inline bool add_count(cJSON *object, const char *key, size_t count)
{
    return add_number(object, key, (double)count);
}

/* A new object at the end of a list, or NULL. */
static inline cJSON *add_entry(cJSON *list)
{
    cJSON *entry = list == NULL ? NULL : cJSON_CreateObject();
    return cJSON_AddItemToArray(list, entry) ? entry : NULL;
}

/* Writes a document if it is whole, and deletes it. */
static inline mas_status write_and_delete(cJSON *document, bool whole, const char *path,
                                          mas_messages *messages)
{
    mas_status status =
        whole ? mas_json_write(document, path, messages) : mas_out_of_memory(messages);
    cJSON_Delete(document);
    return status;
}

#endif
