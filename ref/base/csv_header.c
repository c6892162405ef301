/* Finding a table's header and delimiter. */
#include <stdlib.h>
#include <string.h>

#include "base/csv_state.h"

enum {
    LAST_HEADER_LINE = 100,
    MOST_WRAPPED_LINES = 20 /* of one record, as a spreadsheet's headings may have line breaks */
};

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

static bool has_required_columns(struct mas_csv_state *state)
{
    for (int i = 0; i < state->field_count; i++) {
        tidy_column_name(mas_csv_field_at(state, i));
    }
    state->least_fields = 0;
    for (const char *const *name = state->required; *name; name++) {
        int i = 0;
        while (i < state->field_count && strcmp(mas_csv_field_at(state, i), *name) != 0) {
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

/* Splits the record that starts at a line, counted from 1, under the present delimiter. */
static bool split_at(struct mas_csv_state *state, const char *line, size_t number)
{
    mas_csv_use_delimiter(state, state->delimiter);
    state->next = line;
    state->lines_read = number - 1;
    return mas_csv_split(state, state->is_header ? MOST_WRAPPED_LINES : 1);
}

/* Looks at the row below the current record: whether it starts with a name for which the record has
 * no field, and where its last number is. Between commas such a name must be quoted, or the columns
 * numbered, or else the surplus field could be the second half of a number with a decimal comma. */
static int look_below(struct mas_csv_state *state)
{
    const int width = state->field_count;
    const char *first = mas_csv_field_at(state, 0);
    const bool numbered = *first && strchr("0123456789", first[strlen(first) - 1]);
    int filled = 0;
    while (filled == 0 && state->lines_read <= LAST_HEADER_LINE && mas_csv_split(state, 1)) {
        filled = mas_csv_filled_fields(state);
    }
    state->unnamed_first =
        filled == width + 1 && (state->delimiter != ',' || *state->record == '"' || numbered);
    while (filled > 0 && !mas_csv_is_number(mas_csv_field_at(state, filled - 1))) {
        filled--;
    }
    return filled - 1;
}

static bool passes_test(struct mas_csv_state *state, const char *line, size_t number)
{
    /* Any line is one field under a delimiter that it lacks. */
    if (mas_csv_filled_fields(state) < (state->delimiter == ' ' ? 1 : 2)) {
        return false;
    }
    mas_csv_heading heading = {.last_number_below = look_below(state)};
    const char **fields =
        split_at(state, line, number)
            ? (const char **)calloc((size_t)state->field_count + 1, sizeof *fields)
            : NULL;
    if (!fields) {
        state->out_of_memory = true;
        return false;
    }
    fields[0] = "";
    heading.count = state->unnamed_first + mas_csv_filled_fields(state);
    for (int i = 0; i < state->field_count; i++) {
        char *field = mas_csv_field_at(state, i);
        for (char *end = strchr(field, '\n'); end; end = strchr(end, '\n')) {
            *end = ' ';
        }
        fields[state->unnamed_first + i] = field;
    }
    heading.fields = fields;
    const bool passed = state->is_header(&heading, state->context);
    free((void *)fields);
    return passed;
}

/* Looks for the header under each of some delimiters, and leaves it as the current record. */
static bool find_header(mas_csv *csv, const char *delimiters)
{
    struct mas_csv_state *state = csv->state;
    const char *line = state->text;
    for (size_t number = 1; *line && number <= LAST_HEADER_LINE; number++) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            state->delimiter = *delimiter;
            state->aligned = *delimiter == ' ' && (state->is_header || has_run_of_spaces(line));
            if (split_at(state, line, number) &&
                (state->is_header ? passes_test(state, line, number)
                                  : has_required_columns(state))) {
                csv->line = number;
                return true;
            }
        }
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return false;
}

static mas_status keep_header(mas_csv *csv, mas_messages *messages)
{
    struct mas_csv_state *state = csv->state;
    const int count = state->unnamed_first + state->field_count;
    if (count > MAS_MOST_COLUMNS) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: more than the limit of %d columns",
                        csv->source, csv->line, MAS_MOST_COLUMNS);
    }
    /* Where spaces line the columns up, a missing field would shift those after it. */
    state->least_fields = state->aligned || state->unnamed_first ? count : state->least_fields;
    csv->columns = (char **)mas_pool_take(&state->pool, (size_t)count, sizeof(char *));
    for (int i = -state->unnamed_first; i < state->field_count && !state->pool.failed; i++) {
        const char *name = i < 0 ? "" : mas_csv_field_at(state, i);
        if (*name && mas_csv_column(csv, name) != MAS_NO_COLUMN) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: two columns are named \"%s\"",
                            csv->source, csv->line, name);
        }
        csv->columns[csv->column_count++] = mas_pool_text(&state->pool, name);
    }
    return state->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
}

static mas_status open_table(mas_csv *csv, const char *text, const char *source,
                             const char *const *required, mas_header_test *is_header, void *context,
                             const char *expected, mas_messages *messages)
{
    *csv = (mas_csv){.source = source, .state = calloc(1, sizeof *csv->state)};
    if (!csv->state) {
        return mas_out_of_memory(messages);
    }
    csv->state->text = text;
    csv->state->required = required;
    csv->state->is_header = is_header;
    csv->state->context = context;
    /* libcsv grows a long field by one block at a time. */
    csv->state->block_size = strnlen(text, (size_t)1024 * 1024) + 2;
    /* Spaces come last, because the words of a title could pass for columns. Headings that can be
     * anything may also hold a comma. */
    const bool found = find_header(csv, is_header ? "\t;|," : ",;\t|") || find_header(csv, " ");
    if (csv->state->out_of_memory) {
        return mas_out_of_memory(messages);
    }
    return found ? keep_header(csv, messages)
                 : mas_fail(messages, MAS_BAD_INPUT, "%s: %sexpected %s", source,
                            *text ? "" : "the file is empty; ", expected);
}

mas_status mas_csv_open(mas_csv *csv, const char *text, const char *source,
                        const char *const *required, mas_messages *messages)
{
    char expected[MAS_MESSAGE_SIZE] = "a header line with the columns ";
    for (const char *const *name = required; *name; name++) {
        const size_t used = strlen(expected);
        snprintf(expected + used, sizeof expected - used, "%s\"%s\"",
                 name > required ? " and " : "", *name);
    }
    return open_table(csv, text, source, required, NULL, NULL, expected, messages);
}

mas_status mas_csv_open_where(mas_csv *csv, const char *text, const char *source,
                              mas_header_test *is_header, void *context, const char *expected,
                              mas_messages *messages)
{
    return open_table(csv, text, source, NULL, is_header, context, expected, messages);
}

mas_status mas_csv_open_again(const mas_csv *csv, mas_csv *again, mas_messages *messages)
{
    const struct mas_csv_state *state = csv->state;
    return open_table(again, state->text, csv->source, state->required, state->is_header,
                      state->context, "a header", messages);
}
