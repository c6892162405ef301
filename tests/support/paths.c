#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/pool.h"

/* These outlive each test, because a failed assertion jumps past a test's own cleaning up. */
static mas_pool paths;
static const char *temporary_folder;

static char *joined(const char *folder, const char *name)
{
    size_t size = strlen(folder) + strlen(name) + 2;
    char *path = mas_pool_take(&paths, size, 1);
    assert_non_null(path);
    snprintf(path, size, "%s/%s", folder, name);
    return path;
}

static int remove_entry(const char *path, const struct stat *details, int kind, struct FTW *walk)
{
    (void)details;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_temporary_folder(void)
{
    const int most_open_folders = 8;
    nftw(temporary_folder, remove_entry, most_open_folders, FTW_DEPTH | FTW_PHYS);
}

const char *temporary_path(const char *name)
{
    if (temporary_folder == NULL) {
        const char *parent = getenv("TMPDIR");
        temporary_folder = mkdtemp(joined(parent == NULL ? "/tmp" : parent, "masref-test-XXXXXX"));
        assert_non_null(temporary_folder);
        atexit(remove_temporary_folder);
    }
    return joined(temporary_folder, name);
}

const char *temporary_file(const char *name, const char *text)
{
    const char *path = temporary_path(name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
    return path;
}

static const char *path_under(const char *variable, const char *relative)
{
    const char *folder = getenv(variable);
    if (folder == NULL) {
        fail_msg("%s is not set: run this test through ctest", variable);
        return NULL;
    }
    return joined(folder, relative);
}

const char *source_path(const char *relative)
{
    return path_under("MASREF_SOURCE", relative);
}

const char *outside_path(const char *relative)
{
    return path_under("MASREF_OUTSIDE_DATA", relative);
}
