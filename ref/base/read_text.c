/* Reading a file as text: its size, compression, encoding and line ends are settled here and
 * nowhere else. */
#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/gzip.h"
#include "masref/files.h"

/* `data` has room for a terminator after `size` bytes. */
typedef struct {
    char *data;
    size_t size;
} bytes;

static mas_status too_large(mas_messages *messages)
{
    mas_fail(messages, MAS_BAD_INPUT, "larger than the limit of %d MiB", MAS_LARGEST_FILE_MIB);
    return MAS_BAD_INPUT;
}

static mas_status cannot_read(mas_messages *messages)
{
    if (errno == ENOMEM) {
        mas_out_of_memory(messages);
        return MAS_NO_MEMORY;
    }
    mas_fail(messages, MAS_BAD_INPUT, "cannot read: %s", strerror(errno));
    return MAS_BAD_INPUT;
}

static mas_status read_bytes(FILE *stream, bytes *content, mas_messages *messages)
{
    const size_t limit = (size_t)MAS_LARGEST_FILE_MIB * 1024 * 1024;
    size_t capacity = BUFSIZ;
    struct stat about;
    if (fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode)) {
        if (about.st_size > (off_t)limit) {
            return too_large(messages);
        }
        capacity = (size_t)about.st_size + 1;
    }
    while (content->size <= limit) {
        char *data = realloc(content->data, capacity + 1);
        if (!data) {
            mas_out_of_memory(messages);
            return MAS_NO_MEMORY;
        }
        content->data = data;
        content->size += fread(data + content->size, 1, capacity - content->size, stream);
        if (content->size < capacity) {
            return ferror(stream) ? cannot_read(messages) : MAS_OK;
        }
        capacity = 2 * capacity > limit ? limit + 1 : 2 * capacity;
    }
    return too_large(messages);
}

static bool starts_with(const bytes *content, const char *mark, size_t size)
{
    return content->size >= size && memcmp(content->data, mark, size) == 0;
}

/* The wide encoding that a byte-order mark, or the zeros of two ASCII letters, give away. */
static const char *wide_encoding(const bytes *content)
{
    const char *at = content->data;
    const bool two_letters = content->size >= 4;
    if (starts_with(content, "\xFF\xFE\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(content, "\0\0\xFE\xFF", 4)) {
        return "UTF-32BE";
    }
    if (starts_with(content, "\xFF\xFE", 2) ||
        (two_letters && at[0] && !at[1] && at[2] && !at[3])) {
        return "UTF-16LE";
    }
    if (starts_with(content, "\xFE\xFF", 2) ||
        (two_letters && !at[0] && at[1] && !at[2] && at[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

static bool is_ascii(const bytes *content)
{
    for (size_t i = 0; i < content->size; i++) {
        if ((unsigned char)content->data[i] > 0x7F) {
            return false;
        }
    }
    return true;
}

/* An accented Latin letter in UTF-8. Windows-1252 would show it as two signs that no word has. */
static bool has_utf8_letter(const bytes *content)
{
    const unsigned char *at = (const unsigned char *)content->data;
    for (size_t i = 1; i < content->size; i++) {
        if (at[i - 1] == 0xC3 && at[i] >= 0x80 && at[i] <= 0xBF) {
            return true;
        }
    }
    return false;
}

/* Replaces the content by its UTF-8, or leaves it alone if it is not in that encoding. */
static mas_status convert(bytes *content, const char *encoding, mas_messages *messages)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return errno == ENOMEM
                   ? mas_out_of_memory(messages)
                   : mas_fail(messages, MAS_BAD_INPUT, "this system cannot read %s", encoding);
    }
    size_t room = 3 * content->size; /* no byte becomes more than three */
    char *converted = malloc(room + 1);
    char *from = content->data;
    char *to = converted;
    size_t left = content->size;
    const bool done = converted && iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (!converted) {
        return mas_out_of_memory(messages);
    }
    if (!done) {
        size_t line = 1;
        for (const char *at = converted; at < to; at++) {
            line += *at == '\n' || (*at == '\r' && (at + 1 == to || at[1] != '\n'));
        }
        free(converted);
        return mas_fail(messages, MAS_BAD_INPUT,
                        "line %zu: byte %zu is not %s text; save the file as UTF-8", line,
                        content->size - left + 1, encoding);
    }
    free(content->data);
    *content = (bytes){converted, (size_t)(to - converted)};
    return MAS_OK;
}

/* R's own format, by its first bytes. Under bzip2 or xz only the file's name tells. */
static bool is_saved_by_r(const bytes *content, const char *name)
{
    const char *ending = strrchr(name, '.') != NULL ? strrchr(name, '.') : "";
    bool packed = starts_with(content, "BZh", 3) || starts_with(content,
                                                                "\xFD"
                                                                "7zXZ",
                                                                5);
    return starts_with(content, "X\n\0\0\0", 5) || starts_with(content, "RDX2\n", 5) ||
           starts_with(content, "RDX3\n", 5) ||
           (packed && (strcasecmp(ending, ".rds") == 0 || strcasecmp(ending, ".rda") == 0 ||
                       strcasecmp(ending, ".rdata") == 0));
}

/* Stock Synthesis copies names and comments from its inputs into its report byte for byte, in any
 * encoding and with their carriage returns. */
static bool has_copied_bytes(const bytes *content)
{
    return starts_with(content, "#V3.", 4) && memchr(content->data, '\n', content->size) != NULL;
}

static mas_status decode(bytes *content, const char *name, mas_messages *messages)
{
    if (is_saved_by_r(content, name)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "this is an object saved by R; load it in R and give it to masref_audit() "
                        "of the package masref, which takes fits of WHAM, SAM and SPoRC");
    }
    const char *wide = wide_encoding(content);
    mas_status status = wide ? convert(content, wide, messages) : MAS_OK;
    if (status == MAS_OK && memchr(content->data, '\0', content->size)) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "not a text file; save a workbook as CSV, and unpack any compression but gzip");
    }
    if (wide || is_ascii(content)) {
        return status;
    }
    status = convert(content, "UTF-8", messages);
    if (status == MAS_BAD_INPUT && has_copied_bytes(content)) {
        messages->error[0] = '\0';
        return convert(content, "ISO-8859-1", messages);
    }
    if (status == MAS_BAD_INPUT && !starts_with(content, "\xEF\xBB\xBF", 3) &&
        !has_utf8_letter(content)) {
        messages->error[0] = '\0';
        status = convert(content, "WINDOWS-1252", messages);
        if (status == MAS_OK) {
            mas_warn(messages, "%s: not UTF-8, so read as Windows-1252", name);
        }
    }
    return status;
}

/* Drops the byte-order mark and DOS's end-of-file mark, and makes every line end "\n". */
static void tidy(bytes *content)
{
    char *text = content->data;
    const char lone_return = has_copied_bytes(content) ? ' ' : '\n';
    const bool end_mark = content->size > 0 && text[content->size - 1] == '\x1A';
    text[content->size - end_mark] = '\0';
    const char *from = text + (starts_with(content, "\xEF\xBB\xBF", 3) ? 3 : 0);
    for (; *from; from++) {
        if (*from != '\r') {
            *text++ = *from;
        } else if (from[1] != '\n') {
            *text++ = lone_return;
        }
    }
    *text = '\0';
}

const char *mas_input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool list_input(mas_input_list *inputs, const char *path)
{
    struct mas_input *input = mas_pool_take(&inputs->pool, 1, sizeof *input);
    const char *kept = mas_pool_text(&inputs->pool, path);
    if (input == NULL || kept == NULL) {
        return false;
    }
    input->path = kept;
    *(inputs->first == NULL ? &inputs->first : &inputs->last->next) = input;
    inputs->last = input;
    return true;
}

mas_status mas_read_text(const char *path, char **text, mas_messages *messages)
{
    *text = NULL;
    if (messages->inputs != NULL && !list_input(messages->inputs, path)) {
        return mas_out_of_memory(messages);
    }
    const bool standard = strcmp(path, "-") == 0;
    FILE *stream = standard ? stdin : fopen(path, "rb");
    bytes content = {0};
    mas_status status = stream ? read_bytes(stream, &content, messages) : cannot_read(messages);
    if (stream && !standard) {
        fclose(stream);
    }
    if (status == MAS_OK && starts_with(&content, "\x1F\x8B", 2)) {
        status = mas_gunzip(&content.data, &content.size, messages);
    }
    if (status == MAS_OK) {
        status = decode(&content, mas_input_name(path), messages);
    }
    if (status != MAS_OK) {
        free(content.data);
        return mas_fail_within(messages, status, "%s", mas_input_name(path));
    }
    tidy(&content);
    *text = content.data;
    return MAS_OK;
}
