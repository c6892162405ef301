/* Files that another file names. */
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "masref/files.h"

mas_status mas_read_part(const char *path, char **text, mas_messages *messages)
{
    mas_input_list *inputs = messages->inputs;
    *text = NULL;
    mas_status status = inputs != NULL && inputs->protect != NULL
                            ? inputs->protect(inputs->context, path, messages)
                            : MAS_OK;
    status = status == MAS_OK ? mas_read_text(path, text, messages) : status;
    if (status == MAS_OK && inputs != NULL) {
        inputs->last->is_part = true;
    }
    return status;
}

/* Both are absolute and free of links. Where they share only the root, the absolute path is the
 * safer. */
static void way_from(const char *folder, const char *file, char way[PATH_MAX])
{
    size_t shared = 0;
    for (size_t i = 0; file[i] != '\0'; i++) {
        if (file[i] == '/' && (folder[i] == '/' || folder[i] == '\0')) {
            shared = i;
        }
        if (folder[i] != file[i]) {
            break;
        }
    }
    size_t used = 0;
    for (const char *rest = folder + shared; *rest != '\0' && used < PATH_MAX; rest++) {
        used += *rest == '/' ? (size_t)snprintf(way + used, PATH_MAX - used, "../") : 0;
    }
    if (shared == 0 || used + strlen(file + shared + 1) >= PATH_MAX) {
        snprintf(way, PATH_MAX, "%s", file);
    } else {
        snprintf(way + used, PATH_MAX - used, "%s", file + shared + 1);
    }
}

bool mas_way_to_file(const char *file, const char *path, char *way)
{
    char real[PATH_MAX];
    struct stat about;
    if (strcmp(file, "-") == 0 || realpath(file, real) == NULL || stat(real, &about) != 0 ||
        !S_ISREG(about.st_mode)) {
        return false;
    }
    char copy[PATH_MAX];
    char folder[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const bool placed = strcmp(path, "-") != 0 && realpath(dirname(copy), folder) != NULL;
    way_from(placed ? folder : "", real, way);
    return true;
}
