/* Splitting a table's records with libcsv. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/csv_state.h"

/* The bytes of a space, tab or no-break space at `at`, or 0. */
static size_t padding_at(const char *at, size_t left)
{
    if (left >= 1 && (at[0] == ' ' || at[0] == '\t')) {
        return 1;
    }
    return left >= 2 && at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

size_t mas_csv_final_padding(const char *text, size_t size)
{
    if (size >= 1 && padding_at(text + size - 1, 1) == 1) {
        return 1;
    }
    return size >= 2 && padding_at(text + size - 2, 2) == 2 ? 2 : 0;
}

static const char *trim(const char *field, size_t *size)
{
    for (size_t skip = padding_at(field, *size); skip > 0; skip = padding_at(field, *size)) {
        field += skip;
        *size -= skip;
    }
    while (mas_csv_final_padding(field, *size) > 0) {
        *size -= mas_csv_final_padding(field, *size);
    }
    return field;
}

static void keep_field(void *data, size_t size, void *context)
{
    struct mas_csv_state *state = context;
    if (state->field_count == MAS_CSV_MOST_FIELDS || (state->aligned && size == 0)) {
        return;
    }
    const char *field = trim(data ? data : "", &size);
    if (state->used + size >= state->capacity) {
        const size_t capacity = 2 * (state->used + size + 1);
        char *characters = realloc(state->characters, capacity);
        if (!characters) {
            state->out_of_memory = true;
            return;
        }
        state->characters = characters;
        state->capacity = capacity;
    }
    state->starts[state->field_count++] = state->used;
    memcpy(state->characters + state->used, field, size);
    state->used += size;
    state->characters[state->used++] = '\0';
}

static void end_record(int terminator, void *context)
{
    (void)terminator;
    ((struct mas_csv_state *)context)->record_ended = true;
}

void mas_csv_use_delimiter(struct mas_csv_state *state, char delimiter)
{
    csv_free(&state->parser);
    csv_init(&state->parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_blk_size(&state->parser, state->block_size);
    csv_set_delim(&state->parser, (unsigned char)delimiter);
    state->delimiter = delimiter;
}

/* Gives libcsv one more line, so that each record's line number is known. False if it objects. */
static bool feed_line(struct mas_csv_state *state)
{
    const char *line = state->next;
    const size_t length = strcspn(line, "\n");
    state->next += length + (line[length] == '\n');
    const bool accepted =
        csv_parse(&state->parser, line, length, keep_field, end_record, state) == length &&
        csv_parse(&state->parser, "\n", 1, keep_field, end_record, state) == 1;
    state->out_of_memory |= csv_error(&state->parser) == CSV_ENOMEM;
    return accepted;
}

bool mas_csv_split(struct mas_csv_state *state, size_t most_lines)
{
    state->record = state->next;
    state->used = 0;
    state->field_count = 0;
    state->record_ended = false;
    bool accepted = true;
    for (; accepted && !state->record_ended && *state->next && most_lines > 0; most_lines--) {
        accepted = feed_line(state);
        state->lines_read++;
    }
    return accepted && state->record_ended;
}

static mas_status split_record(mas_csv *csv, mas_messages *messages)
{
    csv->line = csv->state->lines_read + 1;
    const bool whole = mas_csv_split(csv->state, SIZE_MAX);
    if (csv->state->out_of_memory) {
        return mas_out_of_memory(messages);
    }
    if (!whole) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: a quotation mark is not closed, or is in the middle of a "
                        "field; quote the whole field and double any mark within it",
                        csv->source, csv->line);
    }
    return MAS_OK;
}

int mas_csv_filled_fields(const struct mas_csv_state *state)
{
    int count = state->field_count;
    while (count > 0 && !*mas_csv_field_at(state, count - 1)) {
        count--;
    }
    return count;
}

/* R numbers its rows. Between commas it must also have quoted them, or else the surplus field could
 * be the second half of a number with a decimal comma. */
static bool starts_with_row_name(const mas_csv *csv)
{
    const struct mas_csv_state *state = csv->state;
    const char *first = mas_csv_field_at(state, 0);
    return mas_csv_filled_fields(state) == csv->column_count + 1 && *first &&
           first[strspn(first, "0123456789")] == '\0' &&
           (state->delimiter != ',' || *state->record == '"');
}

static mas_status check_width(mas_csv *csv, mas_messages *messages)
{
    struct mas_csv_state *state = csv->state;
    if (state->records++ == 0 && !state->is_header) {
        state->row_names = starts_with_row_name(csv);
    }
    const int count = state->field_count - state->row_names;
    const bool too_many = mas_csv_filled_fields(state) - state->row_names > csv->column_count;
    if (too_many || count < state->least_fields) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: %d fields, but the header has %d columns%s", csv->source,
                        csv->line, count, csv->column_count,
                        too_many ? "; a field that holds the delimiter needs quotes" : "");
    }
    return MAS_OK;
}

/* The first column may hold row names. In another without a name, a field may be a note, or a sign
 * that the row has shifted, as after a decimal comma. */
static mas_status check_unnamed_columns(const mas_csv *csv, mas_messages *messages)
{
    const int count = csv->state->field_count - csv->state->row_names;
    for (int column = 1; column < csv->column_count && column < count; column++) {
        const char *field = *csv->columns[column] ? "" : mas_csv_field(csv, column);
        if (*field >= '0' && *field <= '9' && *csv->columns[column - 1]) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: \"%.60s\" is in column %d, which has no name; name it, "
                            "or quote a field that holds the delimiter",
                            csv->source, csv->line, field, column + 1);
        }
    }
    return MAS_OK;
}

bool mas_csv_next(mas_csv *csv, mas_status *status, mas_messages *messages)
{
    *status = MAS_OK;
    while (*status == MAS_OK && *csv->state->next) {
        *status = split_record(csv, messages);
        if (*status == MAS_OK && mas_csv_filled_fields(csv->state) > 0) {
            *status = check_width(csv, messages);
            *status = *status == MAS_OK ? check_unnamed_columns(csv, messages) : *status;
            return *status == MAS_OK;
        }
    }
    return false;
}

void mas_csv_close(mas_csv *csv)
{
    if (csv->state) {
        csv_free(&csv->state->parser);
        mas_pool_free(&csv->state->pool);
        free(csv->state->characters);
    }
    free(csv->state);
    *csv = (mas_csv){0};
}

int mas_csv_column(const mas_csv *csv, const char *name)
{
    for (int i = 0; i < csv->column_count; i++) {
        if (strcmp(csv->columns[i], name) == 0) {
            return i;
        }
    }
    return MAS_NO_COLUMN;
}

void mas_csv_require(mas_csv *csv, int column)
{
    if (column >= csv->state->least_fields) {
        csv->state->least_fields = column + 1;
    }
}

void mas_csv_warn_unused(const mas_csv *csv, int column, mas_messages *messages)
{
    const char *name = csv->columns[column];
    if (*name && !(column == 0 && strcmp(name, "x") == 0)) { /* read.csv names them X */
        mas_warn(messages, "%s: line %zu: the column \"%s\" is not used", csv->source, csv->line,
                 name);
    }
}

const char *mas_csv_field(const mas_csv *csv, int column)
{
    const int position = column + csv->state->row_names;
    if (column == MAS_NO_COLUMN || position >= csv->state->field_count) {
        return "";
    }
    return mas_csv_field_at(csv->state, position);
}
