/* Finding a table's header and delimiter, and splitting its records with libcsv. */
#include <stdlib.h>
#include <string.h>

#include "base/csv_state.h"

enum {
    LAST_HEADER_LINE = 100
};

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

static void use_delimiter(struct mas_csv_state *state, char delimiter)
{
    csv_free(&state->parser);
    csv_init(&state->parser, CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
    csv_set_blk_size(&state->parser, state->block_size);
    csv_set_delim(&state->parser, (unsigned char)delimiter);
    state->delimiter = delimiter;
}

static void start_record(struct mas_csv_state *state)
{
    state->record = state->next;
    state->used = 0;
    state->field_count = 0;
    state->record_ended = false;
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

static char *field_at(const struct mas_csv_state *state, int position)
{
    return state->characters + state->starts[position];
}

/* "Model Name" and R's "Model.Name" become "model_name". */
static void tidy_column_name(char *name)
{
    for (; *name; name++) {
        if (*name >= 'A' && *name <= 'Z') {
            *name = (char)(*name - 'A' + 'a');
        } else if (strchr(" .-", *name)) {
            *name = '_';
        }
    }
}

static bool is_header(struct mas_csv_state *state)
{
    for (int i = 0; i < state->field_count; i++) {
        tidy_column_name(field_at(state, i));
    }
    state->least_fields = 0;
    for (const char *const *name = state->required; *name; name++) {
        int i = 0;
        while (i < state->field_count && strcmp(field_at(state, i), *name) != 0) {
            i++;
        }
        if (i == state->field_count) {
            return false;
        }
        state->least_fields = i < state->least_fields ? state->least_fields : i + 1;
    }
    return true;
}

static bool has_run_of_spaces(const char *line)
{
    for (const char *at = line; *at && *at != '\n'; at++) {
        if (*at == ' ' && (at == line || at[1] == ' ')) {
            return true;
        }
    }
    return false;
}

/* Looks for the header under each of some delimiters, and leaves it as the current record. */
static bool find_header(struct mas_csv_state *state, const char *delimiters)
{
    const char *line = state->text;
    for (state->lines_read = 1; *line && state->lines_read <= LAST_HEADER_LINE;
         state->lines_read++) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            use_delimiter(state, *delimiter);
            state->aligned = *delimiter == ' ' && has_run_of_spaces(line);
            state->next = line;
            start_record(state);
            if (feed_line(state) && state->record_ended && is_header(state)) {
                return true;
            }
        }
        line = state->next;
    }
    return false;
}

static mas_status no_header(const mas_csv *csv, mas_messages *messages)
{
    char names[MAS_MESSAGE_SIZE] = "";
    for (const char *const *name = csv->state->required; *name; name++) {
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s\"%s\"", used ? " and " : "", *name);
    }
    return mas_fail(messages, MAS_BAD_INPUT, "%s: %sexpected a header line with the columns %s",
                    csv->source, *csv->state->text ? "" : "the file is empty; ", names);
}

static mas_status keep_header(mas_csv *csv, mas_messages *messages)
{
    struct mas_csv_state *state = csv->state;
    csv->line = state->lines_read;
    if (state->field_count > MAS_MOST_COLUMNS) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: more than the limit of %d columns",
                        csv->source, csv->line, MAS_MOST_COLUMNS);
    }
    /* Where spaces line the columns up, a missing field would shift those after it. */
    state->least_fields = state->aligned ? state->field_count : state->least_fields;
    csv->columns = (char **)mas_pool_take(&state->pool, (size_t)state->field_count, sizeof(char *));
    for (int i = 0; i < state->field_count && !state->pool.failed; i++) {
        const char *name = field_at(state, i);
        if (*name && mas_csv_column(csv, name) != MAS_NO_COLUMN) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: two columns are named \"%s\"",
                            csv->source, csv->line, name);
        }
        csv->columns[csv->column_count++] = mas_pool_text(&state->pool, name);
    }
    return state->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
}

mas_status mas_csv_open(mas_csv *csv, const char *text, const char *source,
                        const char *const *required, mas_messages *messages)
{
    *csv = (mas_csv){.source = source, .state = calloc(1, sizeof *csv->state)};
    if (!csv->state) {
        return mas_out_of_memory(messages);
    }
    csv->state->text = text;
    csv->state->required = required;
    /* libcsv grows a long field by one block at a time. */
    csv->state->block_size = strnlen(text, (size_t)1024 * 1024) + 2;
    /* Spaces come last, because the words of a title could pass for columns. */
    const bool found = find_header(csv->state, ",;\t|") || find_header(csv->state, " ");
    if (csv->state->out_of_memory) {
        return mas_out_of_memory(messages);
    }
    return found ? keep_header(csv, messages) : no_header(csv, messages);
}

static mas_status split_record(mas_csv *csv, mas_messages *messages)
{
    struct mas_csv_state *state = csv->state;
    csv->line = state->lines_read + 1;
    start_record(state);
    bool accepted = true;
    while (accepted && !state->record_ended && *state->next) {
        accepted = feed_line(state);
        state->lines_read++;
    }
    if (state->out_of_memory) {
        return mas_out_of_memory(messages);
    }
    if (!accepted || !state->record_ended) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: a quotation mark is not closed, or is in the middle of a "
                        "field; quote the whole field and double any mark within it",
                        csv->source, csv->line);
    }
    return MAS_OK;
}

/* The number of fields up to the last that holds something. */
static int filled_fields(const struct mas_csv_state *state)
{
    int count = state->field_count;
    while (count > 0 && !*field_at(state, count - 1)) {
        count--;
    }
    return count;
}

/* R numbers its rows. Between commas it must also have quoted them, or else the surplus field could
 * be the second half of a number with a decimal comma. */
static bool starts_with_row_name(const mas_csv *csv)
{
    const struct mas_csv_state *state = csv->state;
    const char *first = field_at(state, 0);
    return filled_fields(state) == csv->column_count + 1 && *first &&
           first[strspn(first, "0123456789")] == '\0' &&
           (state->delimiter != ',' || *state->record == '"');
}

static mas_status check_width(mas_csv *csv, mas_messages *messages)
{
    struct mas_csv_state *state = csv->state;
    if (state->records++ == 0) {
        state->row_names = starts_with_row_name(csv);
    }
    const int count = state->field_count - state->row_names;
    const bool too_many = filled_fields(state) - state->row_names > csv->column_count;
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
        if (*status == MAS_OK && filled_fields(csv->state) > 0) {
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
    return field_at(csv->state, position);
}
