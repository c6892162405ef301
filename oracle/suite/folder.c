#include "suite/folder.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

bool mas_has_tag(const mas_about *about, const char *tag)
{
    for (size_t i = 0; i < about->tags.count; i++) {
        if (strcmp(about->tags.texts[i], tag) == 0) {
            return true;
        }
    }
    return false;
}

const char *mas_joined(mas_pool *pool, const char *folder, const char *name)
{
    size_t size = strlen(folder) + strlen(name) + 2;
    char *path = mas_pool_take(pool, size, 1);
    if (path == NULL) {
        return "";
    }
    snprintf(path, size, "%s/%s", folder, name);
    return path;
}

const char *mas_existing(mas_pool *pool, const char *folder, const char *name)
{
    struct stat status;
    const char *path = mas_joined(pool, folder, name);
    return stat(path, &status) == 0 ? path : NULL;
}

mas_status mas_run_folder(const mas_suite_case *entry, mas_case_runner *runner, mas_pool *pool,
                          mas_table *results, mas_messages *messages)
{
    const mas_texts *command = &entry->about.command;
    const char *input = mas_existing(pool, entry->folder, "case.json");
    input = input != NULL ? input : mas_existing(pool, entry->folder, "input.txt");
    input = input != NULL ? input : mas_existing(pool, entry->folder, "models.csv");
    input = input != NULL ? input : mas_existing(pool, entry->folder, "study.json");
    const char **words = mas_pool_take(pool, command->count + 2, sizeof *words);
    if (words == NULL) {
        return mas_out_of_memory(messages);
    }
    size_t count = 0;
    words[count++] = command->count > 0 ? command->texts[0] : "run";
    if (input != NULL) {
        words[count++] = input;
    }
    for (size_t i = 1; i < command->count; i++) {
        words[count++] = command->texts[i];
    }
    return runner(words, count, results, messages);
}
