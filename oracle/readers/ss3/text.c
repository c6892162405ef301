/* Lines, words and tables. */
#include "readers/ss3/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "masref/text.h"

void mas_ss3_refuse(mas_ss3_text *text, const mas_ss3_line *line, const char *format, ...)
{
    if (text->status != MAS_OK) {
        return;
    }
    char words[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    text->status = mas_fail(text->messages, MAS_BAD_INPUT, "%s: line %u: %s", text->path,
                            (unsigned)line->number, words);
}

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool mas_ss3_is(const char *word, const char *names)
{
    for (const char *name = names; name != NULL; name = name == NULL ? NULL : name + 1) {
        const char *rest = word;
        while (*rest != '\0' && *name != '|' && lower(*rest) == lower(*name)) {
            rest++;
            name++;
        }
        const char *end = *name == '*' ? name + 1 : name;
        if ((*end == '|' || *end == '\0') && (*rest == '\0' || *name == '*')) {
            return true;
        }
        name = strchr(name, '|');
    }
    return false;
}

mas_ss3_section *mas_ss3_section_named(const mas_ss3_text *text, const char *names)
{
    for (size_t i = 1; i < text->section_count; i++) {
        if (mas_ss3_is(text->sections[i].name, names)) {
            return &text->sections[i];
        }
    }
    return NULL;
}

const char *mas_ss3_word(const mas_ss3_line *line, size_t column)
{
    return line != NULL && column < line->count ? line->words[column] : "";
}

const mas_ss3_line *mas_ss3_line_starting(const mas_ss3_section *section, const char *names)
{
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        if (mas_ss3_is(mas_ss3_word(line, 0), names)) {
            return line;
        }
    }
    return NULL;
}

size_t mas_ss3_column(const mas_ss3_line *line, const char *names)
{
    for (size_t column = 0; line != NULL && column < line->count; column++) {
        if (mas_ss3_is(line->words[column], names)) {
            return column;
        }
    }
    return MAS_SS3_NO_COLUMN;
}

static bool is_row(const mas_ss3_line *line, const mas_ss3_line *header)
{
    return line->count > 0 && *line->words[0] != '#' &&
           (line->count >= header->count || !isnan(mas_ss3_peek(line, 0)) ||
            !isnan(mas_ss3_peek(line, 1)) || !isnan(mas_ss3_peek(line, 2)));
}

mas_ss3_table mas_ss3_table_under(const mas_ss3_section *section, const mas_ss3_line *header)
{
    if (header == NULL) {
        return (mas_ss3_table){0};
    }
    mas_ss3_table table = {header, header + 1, header + 1};
    while (table.end < section->end && is_row(table.end, header)) {
        table.end++;
    }
    for (size_t column = 0; column < header->count; column++) {
        mas_ss3_use(header, column, MAS_PART_INPUT);
    }
    return table;
}

mas_ss3_table mas_ss3_table_with(const mas_ss3_section *section, const char *one, const char *other)
{
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title + 1;
         line != NULL && line < section->end; line++) {
        if (*mas_ss3_word(line, 0) != '#' && mas_ss3_column(line, one) != MAS_SS3_NO_COLUMN &&
            mas_ss3_column(line, other) != MAS_SS3_NO_COLUMN) {
            return mas_ss3_table_under(section, line);
        }
    }
    return (mas_ss3_table){0};
}

double mas_ss3_peek(const mas_ss3_line *line, size_t column)
{
    double value = NAN;
    return mas_parse_number(mas_ss3_word(line, column), &value, NULL) ? value : NAN;
}

/* A word's record is 0 until it is read, and is then higher for the use that ranks higher. */
void mas_ss3_use(const mas_ss3_line *line, size_t column, mas_part_use use)
{
    unsigned char rank = (unsigned char)(MAS_PART_NOT_READ - use);
    if (line != NULL && column < line->count && line->uses[column] < rank) {
        line->uses[column] = rank;
    }
}

bool mas_ss3_is_blank(const mas_ss3_line *line, size_t column)
{
    return mas_ss3_is(mas_ss3_word(line, column), "|_|-|NA");
}

bool mas_ss3_is_nan(const mas_ss3_line *line, size_t column)
{
    return mas_ss3_is(mas_ss3_word(line, column), "nan|-nan|nan(*|-nan(*|1.#*|-1.#*|inf|-inf");
}

bool mas_ss3_is_input(const mas_ss3_line *line, size_t column)
{
    return line->uses[column] == MAS_PART_NOT_READ - MAS_PART_INPUT;
}

double mas_ss3_number(mas_ss3_text *text, const mas_ss3_line *line, size_t column)
{
    if (line == NULL || column == MAS_SS3_NO_COLUMN) {
        return NAN;
    }
    double value = mas_ss3_peek(line, column);
    if (column >= line->count) {
        mas_ss3_refuse(text, line, "the row ends after %u columns; expected a number in column %zu",
                       (unsigned)line->count, column + 1);
    } else if (isnan(value) && !mas_ss3_is_blank(line, column) && !mas_ss3_is_nan(line, column)) {
        mas_ss3_refuse(text, line, "column %zu is '%.40s'; expected a number", column + 1,
                       line->words[column]);
    }
    mas_ss3_use(line, column, MAS_PART_INPUT);
    return value;
}

int mas_ss3_label(mas_ss3_text *text, const mas_ss3_line *line, size_t column, const char *what,
                  int least, int most)
{
    double value = mas_ss3_peek(line, column);
    if (!(value >= least && value <= most && value == floor(value))) {
        mas_ss3_refuse(text, line, "the %s is '%.40s'; expected a whole number from %d to %d", what,
                       mas_ss3_word(line, column), least, most);
        return least;
    }
    mas_ss3_use(line, column, MAS_PART_INPUT);
    return (int)value;
}
