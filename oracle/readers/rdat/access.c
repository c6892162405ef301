/* Finds the elements of an R expression, and checks their kinds and shapes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "readers/rdat/rdat.h"

static const mas_rdat_value nothing = {MAS_RDAT_NULL, .rank = 1};

const char *mas_rdat_path(const mas_rdat_value *value, char buffer[MAS_PLACE_SIZE])
{
    const mas_rdat_value *parent = value == NULL ? NULL : value->parent;
    *buffer = '\0';
    if (parent == NULL) {
        return buffer;
    }
    size_t used = strlen(mas_rdat_path(parent, buffer));
    if (parent->names != NULL && *parent->names[value->position] != '\0') {
        snprintf(buffer + used, MAS_PLACE_SIZE - used, "%s%s", used > 0 ? "$" : "",
                 parent->names[value->position]);
    } else {
        snprintf(buffer + used, MAS_PLACE_SIZE - used, "[[%zu]]", value->position + 1);
    }
    return buffer;
}

mas_status mas_rdat_fail(mas_rdat *file, const mas_rdat_value *value, size_t position,
                         const char *format, ...)
{
    if (file->status != MAS_OK) {
        return file->status;
    }
    char words[MAS_MESSAGE_SIZE];
    char path[MAS_PLACE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    value = value == NULL || value->line == 0 ? file->root : value;
    mas_rdat_path(value, path);
    uint32_t line =
        value->lines != NULL && position < value->count ? value->lines[position] : value->line;
    file->status = mas_fail(file->messages, MAS_BAD_INPUT, "%s: line %u: %s%s%s", file->source,
                            line, path, *path == '\0' ? "" : ": ", words);
    return file->status;
}

/* One number of a vector is a value that shares its mark. */
static const mas_rdat_value *entry_of(mas_rdat *file, const mas_rdat_value *value, size_t position)
{
    if (position >= value->count || value->kind == MAS_RDAT_TEXTS) {
        return NULL;
    }
    if (value->kind == MAS_RDAT_LIST) {
        return value->items[position]->kind == MAS_RDAT_NULL ? NULL : value->items[position];
    }
    mas_rdat_value *one = mas_pool_take(&file->reading->pool, 1, sizeof *one);
    if (one != NULL) {
        *one = (mas_rdat_value){MAS_RDAT_NUMBERS,
                                value->lines[position],
                                1,
                                &value->numbers[position],
                                &value->lines[position],
                                &value->uses[position],
                                .rank = 1,
                                .dim = {1},
                                .parent = value,
                                .position = position,
                                .rows = &value->rows[position]};
    }
    return one;
}

static size_t position_named(const mas_rdat_value *value, const char *name, size_t length)
{
    if (strncmp(name, "[[", 2) == 0) {
        return strtoul(name + 2, NULL, 10) - 1;
    }
    for (size_t i = 0; value->names != NULL && i < value->count; i++) {
        if (strncmp(value->names[i], name, length) == 0 && value->names[i][length] == '\0') {
            return i;
        }
    }
    return SIZE_MAX;
}

MAS_PRINTF(3, 0)
static const mas_rdat_value *look_up(mas_rdat *file, bool needed, const char *format,
                                     va_list arguments)
{
    char path[MAS_PLACE_SIZE];
    vsnprintf(path, sizeof path, format, arguments);
    const mas_rdat_value *value = file->status == MAS_OK ? file->root : NULL;
    for (const char *rest = path; value != NULL && *rest != '\0';) {
        size_t length = *rest == '[' ? 2 + strcspn(rest + 1, "]") : strcspn(rest, "$[");
        length = strnlen(rest, length + (*rest == '['));
        const mas_rdat_value *entry = entry_of(file, value, position_named(value, rest, length));
        if (entry == NULL && needed) {
            mas_rdat_fail(file, value, SIZE_MAX, "%.*s is missing; expected %s", (int)length, rest,
                          length == strlen(path) ? "an element of that name" : path);
        }
        value = entry;
        rest += length + (rest[length] == '$');
    }
    return value;
}

/* Declares `value`, in a function whose last named parameter is `path`. */
#define LOOK_UP(needed)                                                                            \
    va_list arguments;                                                                             \
    va_start(arguments, path);                                                                     \
    const mas_rdat_value *value = look_up(file, needed, path, arguments);                          \
    va_end(arguments)

const mas_rdat_value *mas_rdat_find(mas_rdat *file, const char *path, ...)
{
    LOOK_UP(false);
    return value;
}

const mas_rdat_value *mas_rdat_list(mas_rdat *file, const char *path, ...)
{
    LOOK_UP(true);
    if (value != NULL && value->kind != MAS_RDAT_LIST) {
        mas_rdat_fail(file, value, SIZE_MAX, "expected a list");
    }
    return value != NULL && file->status == MAS_OK ? value : &nothing;
}

static const char *shape_text(size_t rank, const size_t *dim, char buffer[MAS_PLACE_SIZE])
{
    int used = 0;
    for (size_t i = 0; i < rank; i++) {
        char length[MAS_LABEL_SIZE];
        snprintf(length, sizeof length, "%zu", dim[i]);
        used += snprintf(buffer + used, MAS_PLACE_SIZE - (size_t)used, "%s%s", i > 0 ? " by " : "",
                         dim[i] == MAS_RDAT_ANY ? "any" : length);
    }
    return buffer;
}

static const mas_rdat_value *shaped(mas_rdat *file, const mas_rdat_value *value,
                                    mas_rdat_shape shape)
{
    if (value == NULL) {
        return &nothing;
    }
    bool fits = shape.rank == 0 || shape.rank == value->rank;
    for (size_t i = 0; i < shape.rank && fits; i++) {
        fits = shape.dim[i] == MAS_RDAT_ANY || shape.dim[i] == value->dim[i];
    }
    if (value->kind != MAS_RDAT_NUMBERS) {
        mas_rdat_fail(file, value, SIZE_MAX, "this is %s; expected numbers",
                      value->kind == MAS_RDAT_LIST ? "a list" : "text");
    } else if (!fits) {
        char has[MAS_PLACE_SIZE];
        char wanted[MAS_PLACE_SIZE];
        mas_rdat_fail(file, value, SIZE_MAX, "it has %s values; expected %s",
                      shape_text(value->rank, value->dim, has),
                      shape_text(shape.rank, shape.dim, wanted));
    }
    return file->status == MAS_OK ? value : &nothing;
}

const mas_rdat_value *mas_rdat_array(mas_rdat *file, mas_rdat_shape shape, const char *path, ...)
{
    LOOK_UP(true);
    return shaped(file, value, shape);
}

const mas_rdat_value *mas_rdat_inputs(mas_rdat *file, mas_rdat_shape shape, const char *path, ...)
{
    LOOK_UP(true);
    return mas_rdat_mark(shaped(file, value, shape), MAS_RDAT_INPUT);
}

const mas_rdat_value *mas_rdat_optional(mas_rdat *file, mas_rdat_shape shape, const char *path, ...)
{
    LOOK_UP(false);
    return shaped(file, value, shape);
}

double mas_rdat_number(mas_rdat *file, const char *path, ...)
{
    LOOK_UP(true);
    return mas_rdat_take(shaped(file, value, MAS_DIM(1)), 0, MAS_RDAT_INPUT);
}

double mas_rdat_number_or(mas_rdat *file, double otherwise, const char *path, ...)
{
    LOOK_UP(false);
    return value == NULL ? otherwise
                         : mas_rdat_take(shaped(file, value, MAS_DIM(1)), 0, MAS_RDAT_INPUT);
}

const char *mas_rdat_text(mas_rdat *file, const char *path, ...)
{
    LOOK_UP(false);
    return value != NULL && value->kind == MAS_RDAT_TEXTS ? value->texts[0] : "";
}

int mas_rdat_whole_at(mas_rdat *file, int least, int most, const mas_rdat_value *value,
                      size_t position)
{
    double number = mas_rdat_take(value, position, MAS_RDAT_INPUT);
    if (number >= least && number <= most && number == floor(number)) {
        return (int)number;
    }
    mas_rdat_fail(file, value, position, "found %.10g; expected a whole number from %d to %d",
                  number, least, most);
    return least;
}

int mas_rdat_whole(mas_rdat *file, int least, int most, const char *path, ...)
{
    LOOK_UP(true);
    return mas_rdat_whole_at(file, least, most, shaped(file, value, MAS_DIM(1)), 0);
}

size_t mas_rdat_position(const mas_rdat_value *value, mas_rdat_shape indices)
{
    if (value == NULL || value->rank != indices.rank) {
        return SIZE_MAX;
    }
    size_t position = 0;
    for (size_t i = indices.rank; i-- > 0;) {
        if (indices.dim[i] >= value->dim[i]) {
            return SIZE_MAX;
        }
        position = position * value->dim[i] + indices.dim[i];
    }
    return position;
}

double mas_rdat_at(const mas_rdat_value *value, size_t position)
{
    return mas_rdat_has(value, position) ? value->numbers[position] : NAN;
}

bool mas_rdat_has(const mas_rdat_value *value, size_t position)
{
    return value != NULL && value->kind == MAS_RDAT_NUMBERS && position < value->count &&
           value->uses[position] != MAS_RDAT_NA;
}

const char *mas_rdat_label(const mas_rdat_value *value, size_t dimension, size_t position)
{
    const mas_rdat_value *all = value == NULL ? NULL : value->dimnames;
    if (all == NULL) {
        bool named = value != NULL && value->names != NULL && dimension == 0;
        return named && position < value->count ? value->names[position] : "";
    }
    const mas_rdat_value *names = dimension < all->count ? all->items[dimension] : &nothing;
    return names->kind == MAS_RDAT_TEXTS && position < names->count ? names->texts[position] : "";
}

bool mas_rdat_make_case(mas_rdat *file, cJSON *document)
{
    if (file->status == MAS_OK) {
        file->status = document == NULL
                           ? mas_out_of_memory(file->messages)
                           : mas_case_from_document(document, file->source, &file->reading->model,
                                                    file->messages);
    }
    cJSON_Delete(document);
    return file->status == MAS_OK;
}
