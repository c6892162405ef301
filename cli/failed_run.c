#include "failed_run.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "masreports/error_report.h"

typedef enum {
    HOLDS_NOTHING, /* it is absent, empty, or a stream */
    HOLDS_REPORT,
    HOLDS_OTHER
} holding;

/* The path, if this word is that of --junit PATH or --junit=PATH. */
static const char *junit_path(const char *const *words, size_t position)
{
    static const char attached[] = "--junit=";
    const char *word = words[position];
    if (strncmp(word, attached, strlen(attached)) == 0) {
        return word + strlen(attached);
    }
    return strcmp(words[position - 1], "--junit") == 0 && strncmp(word, "--", 2) != 0 ? word : NULL;
}

static bool is_named_otherwise(const char *const *words, size_t count, const char *path)
{
    for (size_t i = 1; i < count; i++) {
        const char *equals = *words[i] == '-' ? strchr(words[i], '=') : NULL;
        const char *other = equals != NULL ? equals + 1 : words[i];
        if (junit_path(words, i) == NULL &&
            (strcmp(other, path) == 0 || cli_would_replace(path, other))) {
            return true;
        }
    }
    return false;
}

static holding holding_of(const char *path)
{
    struct stat file;
    if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !S_ISREG(file.st_mode) ||
        file.st_size == 0) {
        return HOLDS_NOTHING;
    }
    char start[256] = "";
    FILE *stream = fopen(path, "r");
    if (stream != NULL) {
        start[fread(start, 1, sizeof start - 1, stream)] = '\0';
        fclose(stream);
    }
    return *start == '<' && strstr(start, "<testsuite") != NULL ? HOLDS_REPORT : HOLDS_OTHER;
}

/* A misspelt command may have been meant for one that has the option. */
static bool may_take_junit(const char *name)
{
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return cli_has_option(*command, "--junit");
        }
    }
    return true;
}

/* False if an earlier report is still there. */
static bool write_error(const char *const *words, size_t count, const char *error, bool even_if_new)
{
    bool cleared = true;
    for (size_t i = 1; i < count && strcmp(words[i], "--") != 0; i++) {
        const char *path = junit_path(words, i);
        if (path == NULL || *path == '\0' || !may_take_junit(words[0]) ||
            is_named_otherwise(words, count, path)) {
            continue;
        }
        const holding held = holding_of(path);
        mas_messages ignored = {0};
        if (held == HOLDS_NOTHING && even_if_new) {
            mas_write_error_junit(words[0], error, path, &ignored);
        } else if (held == HOLDS_REPORT &&
                   mas_write_error_junit(words[0], error, path, &ignored) != MAS_OK) {
            cleared = truncate(path, 0) == 0 && cleared; /* which needs no room on the disk */
        }
    }
    return cleared;
}

void cli_retire_junit(const char *const *words, size_t count)
{
    write_error(words, count, "the run did not finish", false);
}

void cli_write_failed_junit(const char *const *words, size_t count, mas_messages *messages)
{
    if (!write_error(words, count, messages->error, true)) {
        mas_warn(messages, "the file of --junit cannot be replaced, and is not this run's report");
    }
}
