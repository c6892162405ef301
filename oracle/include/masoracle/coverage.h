/* Line coverage by folder, from an lcov tracefile. */
#ifndef MASORACLE_COVERAGE_H
#define MASORACLE_COVERAGE_H

#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAS_MOST_FOLDERS = 64,
    MAS_FOLDER_NAME_SIZE = 128
};

typedef struct {
    char name[MAS_FOLDER_NAME_SIZE]; /* like "ref" or "ref/curves" */
    size_t lines, run;
} mas_covered_folder;

/* First "all", then by name the two levels of folders under the one that holds every file. */
typedef struct {
    mas_covered_folder folders[MAS_MOST_FOLDERS];
    size_t count;
} mas_coverage;

mas_status mas_coverage_read(const char *path, mas_coverage *coverage, mas_messages *messages);

/* In percent, cut to one decimal, so that 94.99 is not shown as 95.0. */
double mas_covered_percent(const mas_covered_folder *folder);

#ifdef __cplusplus
}
#endif

#endif
