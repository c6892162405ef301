/* A file's SHA-256, so that a reader can check a report's inputs with sha256sum. */
#include <errno.h>
#include <sha2.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>

#include "masref/files.h"

static bool digest_stream(FILE *stream, char digest[MAS_SHA256_SIZE])
{
    SHA2_CTX hash;
    SHA256Init(&hash);
    uint8_t block[BUFSIZ];
    size_t got = 0;
    while ((got = fread(block, 1, sizeof block, stream)) > 0) {
        SHA256Update(&hash, block, got);
    }
    SHA256End(&hash, digest);
    return !ferror(stream);
}

mas_status mas_file_sha256(const char *path, char digest[MAS_SHA256_SIZE])
{
    /* A pipe has been read to its end already, and opening it again could wait for ever. */
    struct stat about;
    bool regular = strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    FILE *stream = regular ? fopen(path, "rb") : NULL;
    if (stream == NULL) {
        return regular && errno == ENOMEM ? MAS_NO_MEMORY : MAS_BAD_INPUT;
    }
    bool whole = digest_stream(stream, digest);
    fclose(stream);
    return whole ? MAS_OK : MAS_BAD_INPUT;
}
