/* Replacing a file: write a new one beside it, then rename that over it. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "masref/files.h"
#include "masref/interrupt.h"

enum {
    MOST_LINKS = 40,
    MOST_ATTEMPTS = 1000
};

/* The length of the path up to and including its last slash. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* `name` in the folder of `path`, or NULL. The caller frees it. */
static char *beside(const char *path, const char *name)
{
    const size_t size = strlen(path) + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined) {
        snprintf(joined, size, "%.*s%s", folder_length(path), path, name);
    }
    return joined;
}

/* Moves the path to where its links lead. That file need not exist yet. */
static bool follow_links(mas_output *output)
{
    for (int i = 0; i < MOST_LINKS; i++) {
        char target[PATH_MAX] = "";
        if (readlink(output->path, target, sizeof target - 1) < 0) {
            return true;
        }
        char *next = beside(target[0] == '/' ? "" : output->path, target);
        if (!next) {
            return false;
        }
        free(output->path);
        output->path = next;
    }
    errno = ELOOP;
    return false;
}

/* Unlike mkstemp, this leaves a new file's permissions to the umask. */
static int create_temporary(mas_output *output, mode_t permissions)
{
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char name[NAME_MAX];
        snprintf(name, sizeof name, ".masref-%ld-%d.tmp", (long)getpid(), attempt);
        char *path = beside(output->path, name);
        const int file =
            path ? open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions) : -1;
        if (file >= 0) {
            output->temporary_path = path;
            return file;
        }
        free(path);
        if (errno != EEXIST) {
            break;
        }
    }
    return -1;
}

/* `old` describes the file to be replaced, if there is one. */
static FILE *open_replacement(mas_output *output, const struct stat *old)
{
    if (!follow_links(output) || (old && access(output->path, W_OK) != 0)) {
        return NULL;
    }
    const mode_t permissions = old ? old->st_mode & 0777U : 0666U;
    mas_interrupt_hold();
    const int file = create_temporary(output, permissions);
    const bool listed = file >= 0 && mas_unfinished_add(output->temporary_path);
    mas_interrupt_release();
    if (file < 0) {
        return NULL;
    }
    if (old) {
        fchmod(file, permissions); /* undoes the umask; some file systems have no permissions */
    }
    errno = EMFILE;
    FILE *stream = listed ? fdopen(file, "w") : NULL;
    if (!stream) {
        close(file);
    }
    return stream;
}

/* Such a name may lead to a regular file, but one that the shell holds open. */
static bool names_open_stream(const char *path)
{
    return strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0 ||
           strstr(path, "/dev/fd/") == path || strstr(path, "/proc/self/fd/") == path;
}

static void forget(mas_output *output)
{
    if (output->temporary_path) {
        mas_interrupt_hold();
        mas_unfinished_drop(output->temporary_path);
        mas_interrupt_release();
    }
    free(output->temporary_path);
    free(output->path);
    *output = (mas_output){0};
}

static mas_status give_up(mas_output *output, mas_messages *messages)
{
    mas_fail(messages, MAS_CANNOT_WRITE, "%s: cannot write: %s",
             output->path ? output->path : "standard output", strerror(errno ? errno : EIO));
    mas_output_abandon(output);
    return MAS_CANNOT_WRITE;
}

mas_status mas_output_open(mas_output *output, const char *path, mas_messages *messages)
{
    *output = (mas_output){0};
    if (strcmp(path, "-") == 0) {
        output->stream = stdout;
        return MAS_OK;
    }
    output->path = strdup(path);
    if (!output->path) {
        return mas_out_of_memory(messages);
    }
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && (!S_ISREG(old.st_mode) || names_open_stream(path))) {
        output->stream = fopen(path, "a");
    } else {
        output->stream = open_replacement(output, exists ? &old : NULL);
    }
    return output->stream ? MAS_OK : give_up(output, messages);
}

mas_status mas_output_finish(mas_output *output, mas_messages *messages)
{
    bool written = fflush(output->stream) == 0 && !ferror(output->stream);
    if (written && output->stream != stdout) {
        written = fclose(output->stream) == 0;
        output->stream = NULL;
    }
    if (!written || (output->temporary_path && rename(output->temporary_path, output->path) != 0)) {
        return give_up(output, messages);
    }
    forget(output);
    return MAS_OK;
}

static bool write_all(int file, const char *bytes, size_t size)
{
    for (ssize_t written = 0; size > 0; bytes += written, size -= (size_t)written) {
        written = write(file, bytes, size);
        if (written <= 0) {
            return false;
        }
    }
    return true;
}

/* After a failure the file is cut back to what it was. */
static bool copy_to_end(int from, int to)
{
    flock(to, LOCK_EX); /* runs take turns, where the file system has locks */
    const off_t size = lseek(to, 0, SEEK_END);
    char bytes[BUFSIZ];
    bool whole = size == 0 || (pread(to, bytes, 1, size - 1) == 1 &&
                               write_all(to, "\n\n", *bytes == '\n' ? 1 : 2));
    for (ssize_t count = 1; whole && count > 0;) {
        count = read(from, bytes, sizeof bytes);
        whole = count >= 0 && write_all(to, bytes, (size_t)count);
    }
    const int error = errno;
    if (!whole && ftruncate(to, size) == 0) {
        errno = error;
    }
    return whole;
}

/* In place, not by a rename: other programs may be adding to the same file. */
mas_status mas_output_append(mas_output *output, mas_messages *messages)
{
    mas_interrupt_hold();
    const int from = open(output->temporary_path, O_RDONLY | O_CLOEXEC);
    const int to =
        from >= 0 ? open(output->path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666) : -1;
    bool whole = to >= 0 && copy_to_end(from, to);
    whole = (to < 0 || close(to) == 0) && whole;
    if (from >= 0) {
        close(from);
    }
    const int error = errno;
    mas_interrupt_release();
    if (!whole) {
        errno = error;
        return give_up(output, messages);
    }
    mas_output_abandon(output);
    return MAS_OK;
}

void mas_output_abandon(mas_output *output)
{
    if (output->stream && output->stream != stdout) {
        fclose(output->stream);
    }
    if (output->temporary_path) {
        unlink(output->temporary_path);
    }
    forget(output);
}
