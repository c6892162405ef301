/* Debian's cJSON comes without cJSON_Utils. A patch here only adds and removes members of objects,
 * and only that much is applied. */
#include "verdict/case_edit.h"

#include <stdlib.h>
#include <string.h>

#include "masref/json.h"

enum {
    KEY_SIZE = 64
};

const char *mas_pool_words(mas_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = mas_pool_format(pool, format, arguments);
    va_end(arguments);
    return text;
}

/* Reads the first key of a pointer, and returns the rest. */
static const char *next_key(const char *pointer, char key[KEY_SIZE])
{
    size_t length = strcspn(pointer + 1, "/");
    snprintf(key, KEY_SIZE, "%.*s", (int)length, pointer + 1);
    return pointer + 1 + length;
}

static cJSON *member_of(const cJSON *holder, const char *key)
{
    return cJSON_IsArray(holder) ? cJSON_GetArrayItem(holder, (int)strtol(key, NULL, 10))
                                 : cJSON_GetObjectItemCaseSensitive(holder, key);
}

cJSON *mas_item_at(const cJSON *document, const char *pointer)
{
    char key[KEY_SIZE];
    const char *rest = next_key(pointer, key);
    cJSON *item = member_of(document, key);
    return *rest == '\0' || item == NULL ? item : mas_item_at(item, rest);
}

const char *mas_json_line(const cJSON *item, mas_pool *pool)
{
    char *printed = NULL;
    size_t size = 0;
    FILE *stream = item == NULL ? NULL : open_memstream(&printed, &size);
    if (stream != NULL) {
        mas_json_print(item, stream);
    }
    char *line = stream != NULL && fclose(stream) == 0 ? mas_pool_text(pool, printed) : NULL;
    free(printed);
    if (line == NULL) {
        pool->failed = true;
        return "";
    }
    char *end = line;
    for (const char *at = line; *at != '\0'; at++) {
        if (*at != '\n') {
            *end++ = *at;
            continue;
        }
        at += strspn(at + 1, " ");
        if (end[-1] == ',') {
            *end++ = ' ';
        }
    }
    *end = '\0';
    return line;
}

/* Takes over `item`; NULL removes the member. */
static bool put_at(cJSON *holder, const char *pointer, cJSON *item)
{
    char key[KEY_SIZE];
    const char *rest = next_key(pointer, key);
    cJSON *member = member_of(holder, key);
    if (member == NULL && item == NULL) {
        return true;
    }
    if (*rest != '\0' && member == NULL && cJSON_IsObject(holder)) {
        member = cJSON_AddObjectToObject(holder, key);
    }
    if (*rest != '\0' && member != NULL) {
        return put_at(member, rest, item);
    }
    bool done = *rest == '\0' && cJSON_IsObject(holder);
    if (done && item == NULL) {
        cJSON_DeleteItemFromObjectCaseSensitive(holder, key);
        return true;
    }
    done = done && (member != NULL ? cJSON_ReplaceItemInObjectCaseSensitive(holder, key, item)
                                   : cJSON_AddItemToObject(holder, key, item));
    cJSON_Delete(done ? NULL : item);
    return done && item->string != NULL;
}

static cJSON *parsed(const char *text)
{
    mas_messages unheard = {0};
    cJSON *item = NULL;
    return mas_json_parse(text, "an edit", &item, &unheard) == MAS_OK ? item : NULL;
}

bool mas_apply_changes(cJSON *document, const mas_change *changes)
{
    bool done = true;
    for (const mas_change *change = changes; change != NULL && done; change = change->next) {
        if (!change->if_absent || mas_item_at(document, change->pointer) == NULL) {
            cJSON *item = change->value == NULL ? NULL : parsed(change->value);
            done =
                (item != NULL || change->value == NULL) && put_at(document, change->pointer, item);
        }
    }
    return done;
}

static const char *path_of(const cJSON *operation)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(operation, "path"));
}

bool mas_apply_patch(cJSON *document, const char *patch)
{
    cJSON *operations = parsed(patch);
    bool done = operations != NULL;
    for (cJSON *one = done ? operations->child : NULL; one != NULL && done; one = one->next) {
        done =
            put_at(document, path_of(one), cJSON_DetachItemFromObjectCaseSensitive(one, "value"));
    }
    cJSON_Delete(operations);
    return done;
}

bool mas_changes_conflict(const mas_change *one, const mas_change *other)
{
    for (; one != NULL; one = one->next) {
        for (const mas_change *change = other; change != NULL; change = change->next) {
            if (!one->if_absent && !change->if_absent &&
                strcmp(one->pointer, change->pointer) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* A later operation on a path takes the place of an earlier one. */
static bool add_operation(cJSON *patch, const char *path, const cJSON *value)
{
    for (cJSON *earlier = patch->child; earlier != NULL; earlier = earlier->next) {
        if (strcmp(path_of(earlier), path) == 0) {
            cJSON_Delete(cJSON_DetachItemViaPointer(patch, earlier));
            break;
        }
    }
    cJSON *operation = cJSON_CreateObject();
    return cJSON_AddItemToArray(patch, operation) &&
           cJSON_AddStringToObject(operation, "op", value != NULL ? "add" : "remove") != NULL &&
           cJSON_AddStringToObject(operation, "path", path) != NULL &&
           (value == NULL || put_at(operation, "/value", cJSON_Duplicate(value, true))) &&
           (value == NULL || mas_item_at(operation, "/value") != NULL);
}

bool mas_add_to_patch(cJSON *patch, const cJSON *original, cJSON *edited, const mas_change *changes)
{
    bool done = mas_apply_changes(edited, changes);
    for (const mas_change *change = changes; change != NULL && done; change = change->next) {
        char key[KEY_SIZE];
        char path[MAS_MESSAGE_SIZE];
        const char *rest = change->pointer;
        for (const cJSON *item = original; item != NULL && *rest != '\0';) {
            rest = next_key(rest, key);
            item = member_of(item, key);
        }
        snprintf(path, sizeof path, "%.*s", (int)(rest - change->pointer), change->pointer);
        done = add_operation(patch, path, mas_item_at(edited, path));
    }
    return done;
}

const char *mas_field_path(const cJSON *item, const char *pointer, mas_pool *pool)
{
    const char *path = "";
    while (*pointer != '\0') {
        char key[KEY_SIZE];
        pointer = next_key(pointer, key);
        bool listed = cJSON_IsArray(item);
        item = member_of(item, key);
        const char *name = cJSON_GetStringValue(member_of(item, "name"));
        name = !listed        ? key
               : name != NULL ? name
                              : mas_pool_words(pool, "%ld", strtol(key, NULL, 10) + 1);
        path = mas_pool_words(pool, "%s%s%s", path, *path != '\0' ? "." : "", name);
    }
    return path;
}

const char *mas_change_words(const char *words, const cJSON *original, const mas_change *changes,
                             mas_pool *pool)
{
    const size_t longest_recalled = 60;
    const char *joint = *words != '\0' ? "; " : "";
    for (const mas_change *change = changes; change != NULL; change = change->next) {
        if (change->if_absent) {
            continue;
        }
        const cJSON *item = mas_item_at(original, change->pointer);
        const char *was = item == NULL ? "" : mas_json_line(item, pool);
        bool sets = change->value != NULL;
        words = mas_pool_words(pool, "%s%s%s %s%s%s", words, joint, sets ? "set" : "remove",
                               mas_field_path(original, change->pointer, pool), sets ? " to " : "",
                               sets ? change->value : "");
        joint = " and ";
        if (item != NULL && strlen(was) <= longest_recalled) {
            words = mas_pool_words(pool, "%s (it was %s)", words, was);
        }
    }
    return words;
}
