#include "base/gzip.h"

#include <stdlib.h>
#include <zlib.h>

#include "masref/limits.h"

/* Returns zlib's status. A file may be several members, one after another. */
static int inflate_all(z_stream *stream, size_t limit, char **unpacked, size_t *size)
{
    int status = Z_OK;
    size_t capacity = 0;
    while (status == Z_OK && *size <= limit) {
        if (*size == capacity) {
            capacity = 2 * capacity + 65536 > limit ? limit + 1 : 2 * capacity + 65536;
            char *larger = realloc(*unpacked, capacity + 1);
            if (larger == NULL) {
                return Z_MEM_ERROR;
            }
            *unpacked = larger;
        }
        stream->next_out = (Bytef *)*unpacked + *size;
        stream->avail_out = (uInt)(capacity - *size);
        status = inflate(stream, Z_NO_FLUSH);
        *size = capacity - stream->avail_out;
        if (status == Z_STREAM_END && stream->avail_in > 0) {
            status = inflateReset(stream);
        }
    }
    return status;
}

mas_status mas_gunzip(char **data, size_t *size, mas_messages *messages)
{
    const size_t limit = (size_t)MAS_LARGEST_FILE_MIB * 1024 * 1024;
    const int gzip_header = 16;
    z_stream stream = {.next_in = (Bytef *)*data, .avail_in = (uInt)*size};
    if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) {
        return mas_out_of_memory(messages);
    }
    char *unpacked = NULL;
    size_t length = 0;
    int status = inflate_all(&stream, limit, &unpacked, &length);
    inflateEnd(&stream);
    if (status == Z_STREAM_END && length <= limit) {
        free(*data);
        *data = unpacked;
        *size = length;
        return MAS_OK;
    }
    size_t line = 1;
    for (size_t i = 0; i < length; i++) {
        line += unpacked[i] == '\n';
    }
    free(unpacked);
    if (status == Z_MEM_ERROR) {
        return mas_out_of_memory(messages);
    }
    return length > limit
               ? mas_fail(messages, MAS_BAD_INPUT,
                          "unpacked, it is larger than the limit of %d MiB", MAS_LARGEST_FILE_MIB)
               : mas_fail(messages, MAS_BAD_INPUT,
                          "line %zu: the compressed data %s; expected a whole gzip file", line,
                          status == Z_BUF_ERROR ? "stop here" : "are damaged, here or before");
}
