/* In a tracefile, "SF:PATH" starts a file, and "DA:LINE,COUNT" is one of its lines. */
#include "masoracle/coverage.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "masref/files.h"

static const char *next_line(const char *line)
{
    const char *end = strchr(line, '\n');
    return end != NULL ? end + 1 : NULL;
}

/* The length of the folder that every path starts with. */
static size_t common_length(const char *text)
{
    const char *first = NULL;
    size_t length = 0;
    for (const char *line = text; line != NULL; line = next_line(line)) {
        if (strncmp(line, "SF:", 3) != 0) {
            continue;
        }
        length = first == NULL ? strcspn(line + 3, "\n") : length;
        first = first == NULL ? line + 3 : first;
        while (length > 0 && (first[length - 1] != '/' || strncmp(first, line + 3, length) != 0)) {
            length--;
        }
    }
    return length;
}

/* A folder past the most that are kept still counts in those above it. */
static void count_line(mas_coverage *coverage, const char *folder, size_t length, bool run)
{
    mas_covered_folder own = {.name = ""};
    snprintf(own.name, sizeof own.name, "%.*s", (int)length, folder);
    size_t i = 1;
    while (i < coverage->count && strcmp(coverage->folders[i].name, own.name) != 0) {
        i++;
    }
    if (i == coverage->count && i < MAS_MOST_FOLDERS) {
        coverage->folders[coverage->count++] = own;
    }
    if (i < MAS_MOST_FOLDERS) {
        coverage->folders[i].lines++;
        coverage->folders[i].run += run;
    }
}

static void count_in_folders(mas_coverage *coverage, const char *file, bool run)
{
    coverage->folders[0].lines++;
    coverage->folders[0].run += run;
    size_t length = strcspn(file, "/\n");
    for (int level = 0; level < 2 && file[length] == '/'; level++) {
        count_line(coverage, file, length, run);
        length += 1 + strcspn(file + length + 1, "/\n");
    }
}

static int by_name(const void *one, const void *other)
{
    return strcmp(((const mas_covered_folder *)one)->name,
                  ((const mas_covered_folder *)other)->name);
}

mas_status mas_coverage_read(const char *path, mas_coverage *coverage, mas_messages *messages)
{
    *coverage = (mas_coverage){.folders = {{.name = "all"}}, .count = 1};
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    size_t common = status == MAS_OK ? common_length(text) : 0;
    const char *file = NULL;
    size_t number = 1;
    for (const char *line = text; status == MAS_OK && line != NULL;
         line = next_line(line), number++) {
        file = strncmp(line, "SF:", 3) == 0 ? line + 3 + common : file;
        if (strncmp(line, "DA:", 3) != 0) {
            continue;
        }
        const char *comma = line + 3 + strspn(line + 3, "0123456789");
        if (file == NULL || *comma != ',' || strspn(comma + 1, "-0123456789") == 0) {
            status = mas_fail(messages, MAS_BAD_INPUT,
                              "%s: line %zu: expected DA:LINE,COUNT after SF:FILE", path, number);
        } else {
            count_in_folders(coverage, file, strtod(comma + 1, NULL) > 0.0);
        }
    }
    free(text);
    if (status == MAS_OK && coverage->folders[0].lines == 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: no lines; expected an lcov tracefile", path);
    }
    qsort(coverage->folders + 1, coverage->count - 1, sizeof *coverage->folders, by_name);
    return status;
}

double mas_covered_percent(const mas_covered_folder *folder)
{
    return floor(1000.0 * (double)folder->run / (double)folder->lines) / 10.0;
}
