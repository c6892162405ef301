/* An R expression as a tree. Nothing is evaluated: only the calls that hold data are known. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/limits.h"
#include "readers/rdat/tokens.h"

/* An entry of a vector or list that is not yet closed. */
typedef struct {
    const char *name;
    union {
        double number;
        const char *text;
        mas_rdat_value *item;
    };
    uint32_t line;
    unsigned char kind;
    bool missing;
} open_entry;

typedef struct {
    mas_rdat_cursor cursor;
    open_entry *entries; /* a stack */
    size_t count, capacity;
    size_t values, elements; /* so far */
} parser;

static bool is_well(const parser *state)
{
    return state->cursor.file->status == MAS_OK;
}

static void refuse_size(parser *state, int most, const char *what)
{
    mas_rdat *file = state->cursor.file;
    if (is_well(state)) {
        file->status =
            mas_fail(file->messages, MAS_BAD_INPUT, "%s: line %u: too many %s; expected at most %d",
                     file->source, state->cursor.line, what, most);
    }
}

static void *take(parser *state, size_t count, size_t size)
{
    mas_rdat *file = state->cursor.file;
    void *memory = is_well(state) ? mas_pool_take(&file->reading->pool, count, size) : NULL;
    if (memory == NULL && is_well(state)) {
        file->status = mas_out_of_memory(file->messages);
    }
    return memory;
}

static void push(parser *state, open_entry entry)
{
    if (++state->values > MAS_MOST_VALUES) {
        refuse_size(state, MAS_MOST_VALUES, "values");
    }
    if (is_well(state) && state->count == state->capacity) {
        size_t capacity = 2 * state->capacity + 256;
        open_entry *larger = realloc(state->entries, capacity * sizeof *larger);
        if (larger == NULL) {
            state->cursor.file->status = mas_out_of_memory(state->cursor.file->messages);
            return;
        }
        state->entries = larger;
        state->capacity = capacity;
    }
    if (is_well(state)) {
        state->entries[state->count++] = entry;
    }
}

/* Pushes a text, a number or a range like 1:6. */
static void push_constant(parser *state, const char *name, const char *expected)
{
    mas_rdat_cursor *cursor = &state->cursor;
    const char *text = mas_rdat_scan_text(cursor);
    open_entry entry = {name, .line = cursor->line, .kind = MAS_RDAT_NUMBERS};
    if (text != NULL) {
        push(state, (open_entry){name, .text = text, .line = entry.line, .kind = MAS_RDAT_TEXTS});
        return;
    }
    if (!mas_rdat_scan_number(cursor, &entry.number, &entry.missing)) {
        mas_rdat_expected(cursor, expected);
        return;
    }
    push(state, entry);
    if (!mas_rdat_skip(cursor, ':')) {
        return;
    }
    double last = 0.0;
    if (!mas_rdat_scan_number(cursor, &last, &entry.missing) ||
        !(fabs(last - entry.number) < MAS_MOST_VALUES)) {
        mas_rdat_expected(cursor, "a range like 1:6, of at most ten million numbers");
        return;
    }
    double step = last < entry.number ? -1.0 : 1.0;
    for (size_t left = (size_t)fabs(last - entry.number); left > 0 && is_well(state); left--) {
        entry.number += step;
        push(state, entry);
    }
}

static void fill(mas_rdat_value *value, size_t i, const open_entry *entry)
{
    if (value->names != NULL) {
        value->names[i] = entry->name != NULL ? entry->name : "";
    }
    if (value->kind == MAS_RDAT_NUMBERS) {
        value->numbers[i] = entry->number;
        value->lines[i] = entry->line;
        value->uses[i] = entry->missing ? MAS_RDAT_NA : MAS_RDAT_UNUSED;
    } else if (value->kind == MAS_RDAT_TEXTS) {
        value->texts[i] = entry->kind == MAS_RDAT_TEXTS ? entry->text : "";
    } else {
        value->items[i] = entry->item;
        entry->item->parent = value;
        entry->item->position = i;
    }
}

/* Pops the entries from `first` on into a value. As in R, one text makes a vector texts. */
static mas_rdat_value *close_value(parser *state, size_t first, mas_rdat_kind kind, uint32_t line)
{
    size_t count = state->count - first;
    bool named = false;
    for (size_t i = first; i < state->count; i++) {
        kind = state->entries[i].kind == MAS_RDAT_TEXTS ? MAS_RDAT_TEXTS : kind;
        named = named || state->entries[i].name != NULL;
    }
    if (++state->elements > MAS_RDAT_MOST_ELEMENTS) {
        refuse_size(state, MAS_RDAT_MOST_ELEMENTS, "vectors and lists");
    }
    mas_rdat_value made = {kind, line, count, .rank = 1, .dim = {count}};
    made.names = named ? take(state, count, sizeof *made.names) : NULL;
    if (kind == MAS_RDAT_NUMBERS) {
        made.numbers = take(state, count, sizeof *made.numbers);
        made.lines = take(state, count, sizeof *made.lines);
        made.rows = take(state, count, sizeof *made.rows);
        made.uses = take(state, count, sizeof *made.uses);
    }
    made.texts = kind == MAS_RDAT_TEXTS ? take(state, count, sizeof *made.texts) : NULL;
    made.items = kind == MAS_RDAT_LIST ? take(state, count, sizeof(mas_rdat_value *)) : NULL;
    mas_rdat_value *value = take(state, 1, sizeof *value);
    if (value != NULL) {
        *value = made;
        for (size_t i = 0; i < count; i++) {
            fill(value, i, &state->entries[first + i]);
        }
    }
    state->count = first;
    return value;
}

static void require(parser *state, char sign, const char *words)
{
    if (!mas_rdat_skip(&state->cursor, sign)) {
        mas_rdat_expected(&state->cursor, words);
    }
}

static bool opens(parser *state, const char *function)
{
    bool found = mas_rdat_skip_word(&state->cursor, function);
    if (found) {
        require(state, '(', "an opening bracket");
    }
    return found;
}

static mas_rdat_value *parse_value(parser *state, size_t depth);

static void push_arguments(parser *state, bool of_list, size_t depth)
{
    if (mas_rdat_skip(&state->cursor, ')')) {
        return;
    }
    do {
        const char *name = mas_rdat_scan_name(&state->cursor);
        if (of_list) {
            mas_rdat_value *item = parse_value(state, depth + 1);
            push(state, (open_entry){name, .item = item, .kind = MAS_RDAT_LIST});
        } else {
            push_constant(state, name, "a number or a text");
        }
    } while (mas_rdat_skip(&state->cursor, ','));
    require(state, ')', "a comma or a closing bracket");
}

static void refuse_attribute(parser *state, const mas_rdat_value *value,
                             const mas_rdat_value *attribute, const char *name)
{
    mas_rdat *file = state->cursor.file;
    file->status = mas_fail(file->messages, MAS_BAD_INPUT,
                            "%s: line %u: these %s do not fit what starts on line %u; expected %s "
                            "for %zu values",
                            file->source, attribute->line, name, value->line, name, value->count);
}

static void set_dimensions(parser *state, mas_rdat_value *value, const mas_rdat_value *dim)
{
    bool fits = dim->kind == MAS_RDAT_NUMBERS && dim->count > 0;
    if (dim->count > MAS_RDAT_MOST_RANK) {
        refuse_size(state, MAS_RDAT_MOST_RANK, "dimensions");
        return;
    }
    double cells = 1.0;
    for (size_t i = 0; i < dim->count && fits; i++) {
        double length = dim->numbers[i];
        fits = length >= 0.0 && length <= MAS_MOST_VALUES && length == floor(length);
        value->dim[i] = fits ? (size_t)length : 0;
        cells *= length;
    }
    value->rank = dim->count;
    if (!fits || cells != (double)value->count) {
        refuse_attribute(state, value, dim, "dimensions");
    }
}

static mas_rdat_value *parse_structure(parser *state, size_t depth)
{
    mas_rdat_value *value = parse_value(state, depth + 1);
    while (value != NULL && mas_rdat_skip(&state->cursor, ',')) {
        const char *name = mas_rdat_scan_name(&state->cursor);
        if (name == NULL) {
            mas_rdat_expected(&state->cursor, "an attribute, like dim = c(2, 3)");
            return NULL;
        }
        const mas_rdat_value *attribute = parse_value(state, depth + 1);
        if (attribute == NULL || attribute->kind == MAS_RDAT_NULL) {
            continue;
        }
        if (strcmp(name, ".Dim") == 0 || strcmp(name, "dim") == 0) {
            set_dimensions(state, value, attribute);
        } else if (strcmp(name, ".Dimnames") == 0 || strcmp(name, "dimnames") == 0) {
            value->dimnames = attribute->kind == MAS_RDAT_LIST ? attribute : NULL;
        } else if (strcmp(name, ".Names") == 0 || strcmp(name, "names") == 0) {
            value->names = attribute->texts;
            if (attribute->count != value->count) {
                refuse_attribute(state, value, attribute, "names");
            }
        }
    }
    require(state, ')', "a comma or a closing bracket");
    return is_well(state) ? value : NULL;
}

/* NULL after an error. */
static mas_rdat_value *parse_value(parser *state, size_t depth)
{
    if (depth > MAS_DEEPEST_NESTING) {
        refuse_size(state, MAS_DEEPEST_NESTING, "levels of brackets");
        return NULL;
    }
    mas_rdat_peek(&state->cursor);
    uint32_t line = state->cursor.line;
    size_t first = state->count;
    mas_rdat_kind kind = MAS_RDAT_NUMBERS;
    if (opens(state, "structure")) {
        return parse_structure(state, depth);
    }
    if (opens(state, "list")) {
        kind = MAS_RDAT_LIST;
        push_arguments(state, true, depth);
    } else if (opens(state, "c")) {
        push_arguments(state, false, depth);
    } else if (opens(state, "numeric") || opens(state, "integer") || opens(state, "logical") ||
               opens(state, "character")) {
        require(state, '0', "a length of 0");
        require(state, ')', "a closing bracket");
    } else if (mas_rdat_skip_word(&state->cursor, "NULL")) {
        kind = MAS_RDAT_NULL;
    } else {
        push_constant(state, NULL, "a number, a text, or a call of c, list or structure");
    }
    return close_value(state, first, kind, line);
}

void mas_rdat_parse(mas_rdat *file, const char *text)
{
    parser state = {.cursor = {file, text, 1}};
    file->root = parse_value(&state, 0);
    if (mas_rdat_peek(&state.cursor) != '\0') {
        mas_rdat_expected(&state.cursor, "the end of the file");
    }
    free(state.entries);
}
