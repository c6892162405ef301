/* Writing an edited case so that it goes on naming the user's files. */
#include <limits.h>
#include <string.h>

#include "case/case_record.h"
#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/json.h"

/* The functions that return bool return false when out of memory. */
static cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool rename_file(const mas_case *model, cJSON *name, const char *path)
{
    if (!cJSON_IsString(name) || *name->valuestring == '/') {
        return true;
    }
    char file[PATH_MAX];
    char way[PATH_MAX];
    mas_case_file(model, name->valuestring, file, sizeof file);
    return !mas_way_to_file(file, path, way) || cJSON_SetValuestring(name, way) != NULL;
}

static bool put_back(const mas_case *model, const cJSON *reference, cJSON *array, const char *path)
{
    cJSON *copy = cJSON_Duplicate(reference, true);
    const bool whole = copy != NULL && rename_file(model, member(copy, "file"), path);
    if (whole) {
        cJSON *values = array->child;
        array->type = cJSON_Object; /* a matrix without axes was a list */
        array->child = copy->child;
        copy->child = values;
    }
    cJSON_Delete(copy);
    return whole;
}

/* Walks the case as it was written, the same with its values filled in, and the edited one. */
static bool keep_arrays(const mas_case *model, const cJSON *written, const cJSON *filled,
                        cJSON *edited, const char *path)
{
    if (filled == NULL || edited == NULL) {
        return true;
    }
    if (member(written, "file") != NULL && member(filled, "file") == NULL) {
        return !cJSON_Compare(filled, edited, true) || put_back(model, written, edited, path);
    }
    bool whole = true;
    if (cJSON_IsObject(written)) {
        for (const cJSON *item = written->child; item != NULL && whole; item = item->next) {
            whole = keep_arrays(model, item, member(filled, item->string),
                                member(edited, item->string), path);
        }
        return whole;
    }
    for (written = written->child, filled = filled->child, edited = edited->child;
         written != NULL && filled != NULL && edited != NULL && whole;
         written = written->next, filled = filled->next, edited = edited->next) {
        whole = keep_arrays(model, written, filled, edited, path);
    }
    return whole;
}

mas_status mas_case_write_edited(const mas_case *original, const cJSON *edited, const char *path,
                                 mas_messages *messages)
{
    static const char *const files[][2] = {
        {"observations", "file"}, {"forecast", "states"}, {"forecast", "draws"}};
    cJSON *filled = mas_case_document(original);
    cJSON *document = cJSON_Duplicate(edited, true);
    bool whole = filled != NULL && document != NULL &&
                 keep_arrays(original, original->record->document, filled, document, path);
    for (size_t i = 0; i < sizeof files / sizeof *files && whole; i++) {
        whole = rename_file(original, member(member(document, files[i][0]), files[i][1]), path);
    }
    const mas_status status =
        whole ? mas_json_write(document, path, messages) : mas_out_of_memory(messages);
    cJSON_Delete(filled);
    cJSON_Delete(document);
    return status;
}
