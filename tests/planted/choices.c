/* Modelling choices are planted as other fields of the case. */
#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "planted/planters.h"
#include "support.h"

static void set_at(cJSON *holder, const char *pointer, const cJSON *value)
{
    char key[64] = {0};
    size_t length = strcspn(pointer + 1, "/");
    const char *rest = pointer + 1 + length;
    memcpy(key, pointer + 1, length);
    if (*rest == '\0') {
        cJSON_DeleteItemFromObject(holder, key);
        if (!cJSON_IsNull(value)) {
            cJSON_AddItemToObject(holder, key, cJSON_Duplicate(value, true));
        }
    } else if (cJSON_IsArray(holder)) {
        long position = 0;
        for (cJSON *entry = holder->child; entry != NULL; entry = entry->next, position++) {
            if (*key == '*' || strtol(key, NULL, 10) == position) {
                set_at(entry, rest, value);
            }
        }
    } else {
        cJSON *block = cJSON_GetObjectItem(holder, key);
        set_at(block != NULL ? block : cJSON_AddObjectToObject(holder, key), rest, value);
    }
}

bool change_fields(mas_case **model, const char *fields)
{
    mas_messages unheard = {0};
    mas_case *changed = NULL;
    cJSON *document = mas_case_document(*model);
    char *text = strdup(fields);
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    cJSON *holder = cJSON_Parse(text);
    free(text);
    assert_non_null(holder);
    for (const cJSON *field = holder->child; field != NULL; field = field->next) {
        set_at(document, field->string, field);
    }
    bool loads = mas_case_from_document(document, "planted", &changed, &unheard) == MAS_OK;
    if (loads) {
        mas_case_free(*model);
        *model = changed;
    }
    cJSON_Delete(holder);
    cJSON_Delete(document);
    return loads;
}
