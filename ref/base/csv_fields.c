/* What a CSV field means: a missing value, a name, or a number in one of several notations. */
#include <math.h>
#include <string.h>

#include "base/csv_state.h"
#include "masref/text.h"

#define DIGITS "0123456789"

enum {
    LONGEST_NUMBER = 128,
    POINT_SEEN = 1,
    COMMA_SEEN = 2
};

/* Blank, or the missing value of R or of a spreadsheet. */
static bool is_missing(const char *field)
{
    return !*field || (*field == 'N' && (strcmp(field, "NA") == 0 || strcmp(field, "NaN") == 0)) ||
           (*field == '#' && strcmp(field, "#N/A") == 0) ||
           (*field == '<' && strcmp(field, "<NA>") == 0);
}

/* Where the ".0" of a name like "1.0" starts, or 0. pandas writes a column with gaps that way. */
static size_t needless_decimal(const char *name)
{
    size_t length = 0;
    while (name[length] >= '0' && name[length] <= '9') {
        length++;
    }
    const char *rest = name + length;
    return (rest[0] == '.' || rest[0] == ',') && rest[1] == '0' && !rest[2] ? length : 0;
}

static bool needs_apostrophe(const char *name)
{
    name += strspn(name, "'");
    if (*name == '-' && name[1] && !name[1 + strspn(name + 1, DIGITS)]) {
        return false; /* a year may be negative */
    }
    return *name && (strchr("=+-@ \t\r\n", *name) || strncmp(name, "\xC2\xA0", 2) == 0 ||
                     is_missing(name) || needless_decimal(name));
}

/* Whether padding ends the name, or comes before the apostrophes that end it. */
static bool ends_in_padding(const char *name)
{
    size_t length = strlen(name);
    while (length > 0 && name[length - 1] == '\'') {
        length--;
    }
    return mas_csv_final_padding(name, length) > 0;
}

void mas_csv_write_name(FILE *stream, const char *name)
{
    const bool quoted = strpbrk(name, ",;\"\t\r\n") != NULL;
    fputs(quoted ? "\"" : "", stream);
    fputs(needs_apostrophe(name) ? "'" : "", stream);
    for (const char *at = name; *at; at++) {
        if (*at == '"') {
            fputc('"', stream);
        }
        fputc(*at, stream);
    }
    fputs(ends_in_padding(name) ? "'" : "", stream);
    fputs(quoted ? "\"" : "", stream);
}

const char *mas_csv_name(mas_csv *csv, int column)
{
    const char *field = mas_csv_field(csv, column);
    if (is_missing(field)) {
        return "";
    }
    char *changed = csv->state->characters + (field - csv->state->characters);
    const size_t last = strlen(field) - 1;
    if (field[last] == '\'' && ends_in_padding(field)) {
        changed[last] = '\0';
    }
    if (*field == '\'' && needs_apostrophe(field)) {
        return field + 1;
    }
    const size_t length = needless_decimal(field);
    if (length > 0) {
        changed[length] = '\0';
    }
    return field;
}

/* The bytes of a separator of thousands at `at`, or 0. */
static size_t separator_at(const char *at, char decimal_mark)
{
    const char *const separators[] = {decimal_mark == '.' ? "," : ".", " ", "'", "\xC2\xA0",
                                      "\xE2\x80\xAF"};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++) {
        if (strncmp(at, separators[i], strlen(separators[i])) == 0) {
            return strlen(separators[i]);
        }
    }
    return 0;
}

/* Reads a number that has this decimal mark, and perhaps thousands in groups of three. */
static bool parse_with_mark(const char *field, char mark, double *value, int *digits)
{
    char plain[LONGEST_NUMBER];
    if (strlen(field) >= sizeof plain) {
        return false;
    }
    char *to = plain;
    const char *const minus_sign = "\xE2\x88\x92";
    if (strncmp(field, minus_sign, strlen(minus_sign)) == 0) {
        *to++ = '-';
        field += strlen(minus_sign);
    } else if (*field == '-' || *field == '+') {
        *to++ = *field++;
    }
    size_t group = strspn(field, DIGITS);
    const bool may_be_grouped = group >= 1 && group <= 3 && *field != '0';
    while (group > 0) {
        memcpy(to, field, group);
        to += group;
        field += group;
        const size_t separator = may_be_grouped ? separator_at(field, mark) : 0;
        group = separator > 0 && strspn(field + separator, DIGITS) == 3 ? 3 : 0;
        field += group > 0 ? separator : 0;
    }
    if (strchr(field, mark == '.' ? ',' : '.')) {
        return false;
    }
    for (; *field; field++) {
        *to++ = (char)(*field == mark ? '.' : *field);
    }
    *to = '\0';
    return mas_parse_number(plain, value, digits);
}

/* The decimal marks under which the field is a number. */
static unsigned possible_marks(const char *field)
{
    double value = 0.0;
    return (parse_with_mark(field, '.', &value, NULL) ? POINT_SEEN : 0U) |
           (parse_with_mark(field, ',', &value, NULL) ? COMMA_SEEN : 0U);
}

bool mas_csv_is_number(const char *field)
{
    return possible_marks(field) != 0;
}

/* Goes through the whole table for numbers that can be read only one way. */
static mas_status survey_decimal_marks(mas_csv *csv, mas_messages *messages)
{
    struct mas_csv_state *state = csv->state;
    state->decimal_marks = mas_pool_take(&state->pool, (size_t)csv->column_count, 1);
    if (!state->decimal_marks) {
        return mas_out_of_memory(messages);
    }
    mas_csv again;
    mas_status status = mas_csv_open_again(csv, &again, messages);
    while (status == MAS_OK && mas_csv_next(&again, &status, messages)) {
        for (int column = 0; column < csv->column_count && column < again.state->field_count;
             column++) {
            const char *field = mas_csv_field(&again, column);
            const unsigned marks = strpbrk(field, ".,") ? possible_marks(field) : 0;
            state->decimal_marks[column] |= marks == (POINT_SEEN | COMMA_SEEN) ? 0 : marks;
        }
    }
    mas_csv_close(&again);
    return status;
}

/* 1,234 and 1.234 may each be a fraction or a thousand. The mark is taken as decimal if the rest of
 * the column shows that it is, or shows nothing and the mark is the delimiter's usual partner. */
static mas_status check_mark_is_decimal(mas_csv *csv, int column, char mark, mas_messages *messages)
{
    const mas_status status =
        csv->state->decimal_marks ? MAS_OK : survey_decimal_marks(csv, messages);
    if (status != MAS_OK) {
        return status;
    }
    const unsigned usual = csv->state->delimiter == ';' ? COMMA_SEEN : POINT_SEEN;
    const unsigned seen = csv->state->decimal_marks[column];
    if ((seen ? seen : usual) == (mark == ',' ? COMMA_SEEN : POINT_SEEN)) {
        return MAS_OK;
    }
    return mas_fail(messages, MAS_BAD_INPUT,
                    "%s: line %zu: %s: the \"%c\" in \"%s\" could mark decimals or thousands; save "
                    "the table with commas, decimal points and no separator of thousands",
                    csv->source, csv->line, csv->columns[column], mark, mas_csv_field(csv, column));
}

mas_status mas_csv_number(mas_csv *csv, int column, double *value, int *digits,
                          mas_messages *messages)
{
    const char *field = mas_csv_field(csv, column);
    if (is_missing(field)) {
        field = "NaN";
    }
    const bool has_mark = strpbrk(field, ".,") != NULL;
    if ((!has_mark || csv->state->delimiter == ',') && mas_parse_number(field, value, digits)) {
        return MAS_OK;
    }
    const unsigned marks = possible_marks(field);
    if (marks == 0) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: %s: expected a number or NA, found \"%.60s\"", csv->source,
                        csv->line, csv->columns[column], field);
    }
    const bool either = marks == (POINT_SEEN | COMMA_SEEN);
    const char mark = marks == COMMA_SEEN || (either && strchr(field, ',')) ? ',' : '.';
    parse_with_mark(field, mark, value, digits);
    return either && has_mark ? check_mark_is_decimal(csv, column, mark, messages) : MAS_OK;
}
