/* Where the program's own case suite is. */
#include <string.h>
#include <unistd.h>

#include "cli.h"

const char *cli_own_cases(char *path, size_t size)
{
    ssize_t length = readlink("/proc/self/exe", path, size - 1);
    path[length > 0 ? length : 0] = '\0';
    char *slash = strrchr(path, '/');
    if (slash != NULL) {
        snprintf(slash, size - (size_t)(slash - path), "/%s", MASREF_INSTALLED_CASES);
    }
    return slash != NULL && access(path, F_OK) == 0 ? path : MASREF_CASES;
}
