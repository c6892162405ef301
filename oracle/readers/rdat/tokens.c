#include "readers/rdat/tokens.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "masref/text.h"

char mas_rdat_peek(mas_rdat_cursor *cursor)
{
    if (cursor->file->status != MAS_OK) {
        return '\0';
    }
    for (;; cursor->at++) {
        if (*cursor->at == '#') {
            cursor->at += strcspn(cursor->at, "\n");
        }
        char next = *cursor->at;
        if (next != ' ' && next != '\n' && next != '\t' && next != '\r') {
            return next;
        }
        cursor->line += next == '\n' && cursor->at[1] != '\0';
    }
}

void mas_rdat_expected(mas_rdat_cursor *cursor, const char *what)
{
    mas_rdat *file = cursor->file;
    if (file->status != MAS_OK) {
        return;
    }
    int length = 0;
    while (length < 20 && cursor->at[length] >= ' ' && cursor->at[length] <= '~') {
        length++;
    }
    file->status =
        strchr(cursor->at, ')') == NULL && strcmp(what, "the end of the file") != 0
            ? mas_fail(file->messages, MAS_BAD_INPUT,
                       "%s: line %u: the file is cut short; expected %s", file->source,
                       cursor->line, what)
            : mas_fail(file->messages, MAS_BAD_INPUT, "%s: line %u: found \"%.*s\"; expected %s",
                       file->source, cursor->line, length, cursor->at, what);
}

bool mas_rdat_skip(mas_rdat_cursor *cursor, char sign)
{
    bool found = mas_rdat_peek(cursor) == sign;
    cursor->at += found;
    return found;
}

static bool is_digit(char sign)
{
    return sign >= '0' && sign <= '9';
}

/* Of a name, or of a number up to any sign in its exponent. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    for (;; length++) {
        char sign = text[length];
        if (!(is_digit(sign) || sign == '.' || sign == '_' || (sign >= 'a' && sign <= 'z') ||
              (sign >= 'A' && sign <= 'Z') || (unsigned char)sign > 127)) {
            return length;
        }
    }
}

bool mas_rdat_skip_word(mas_rdat_cursor *cursor, const char *word)
{
    size_t length = strlen(word);
    bool found = mas_rdat_peek(cursor) == *word && strncmp(cursor->at, word, length) == 0 &&
                 word_length(cursor->at + length) == 0;
    cursor->at += found ? length : 0;
    return found;
}

static bool scan_named_number(mas_rdat_cursor *cursor, double *number, bool *missing)
{
    static const struct {
        const char *word;
        double number;
    } words[] = {{"NA", NAN},       {"NA_real_", NAN}, {"NA_integer_", NAN}, {"NA_character_", NAN},
                 {"NaN", NAN},      {"nan(ind)", NAN}, {"nan(snan)", NAN},   {"nan", NAN},
                 {"Inf", INFINITY}, {"inf", INFINITY}, {"TRUE", 1.0},        {"FALSE", 0.0}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (mas_rdat_skip_word(cursor, words[i].word)) {
            *number = words[i].number;
            *missing = strncmp(words[i].word, "NA", 2) == 0;
            return true;
        }
    }
    return false;
}

/* Like 0x1.f08p+10, as dput writes exact numbers. strtod would take the locale's decimal point. */
static bool scan_hexadecimal(mas_rdat_cursor *cursor, double *number)
{
    static const char digits[] = "0123456789abcdefABCDEF";
    const char *whole = cursor->at + 2;
    const char *point = whole + strspn(whole, digits);
    size_t places = *point == '.' ? strspn(point + 1, digits) : 0;
    const char *end = point + (*point == '.') + places;
    double mantissa = 0.0;
    for (const char *at = whole; at < end; at++) {
        ptrdiff_t digit = at == point ? 0 : strchr(digits, *at) - digits;
        mantissa =
            at == point ? mantissa : 16.0 * mantissa + (double)(digit < 16 ? digit : digit - 6);
    }
    double power = 0.0;
    if ((*end == 'p' || *end == 'P') && is_digit(end[1 + (end[1] == '+' || end[1] == '-')])) {
        char *after = NULL;
        power = (double)strtol(end + 1, &after, 10);
        end = after;
    }
    end += *end == 'L';
    *number = ldexp(mantissa, (int)fmax(fmin(power - 4.0 * (double)places, 1e4), -1e4));
    bool found = point > whole && word_length(end) == 0;
    cursor->at = found ? end : cursor->at;
    return found;
}

static bool scan_digits(mas_rdat_cursor *cursor, double *number)
{
    const char *start = cursor->at;
    if (strncmp(start, "0x", 2) == 0) {
        return scan_hexadecimal(cursor, number);
    }
    size_t length = word_length(start);
    /* Windows writes 1.#INF00e+000, and for NaN 1.#IND00e+000 or 1.#QNAN0e+000. */
    bool infinite = strncmp(start, "1.#INF", 6) == 0;
    bool windows = infinite || strncmp(start, "1.#IND", 6) == 0 ||
                   strncmp(start, "1.#QNAN", 7) == 0 || strncmp(start, "1.#SNAN", 7) == 0;
    length = windows ? 3 + word_length(start + 3) : length;
    if ((start[length] == '+' || start[length] == '-') && strchr("eE", start[length - 1]) != NULL) {
        length += 1 + word_length(start + length + 1);
    }
    char word[2 * MAS_NUMBER_SIZE] = "";
    memcpy(word, start, length < sizeof word ? length - (start[length - 1] == 'L') : 0);
    *number = infinite ? INFINITY : NAN;
    bool found = windows || mas_parse_number(word, number, NULL);
    cursor->at += found ? length : 0;
    return found;
}

bool mas_rdat_scan_number(mas_rdat_cursor *cursor, double *number, bool *missing)
{
    mas_rdat_cursor ahead = *cursor;
    bool negative = mas_rdat_skip(&ahead, '-');
    char first = mas_rdat_peek(&ahead);
    *missing = false;
    if (!(is_digit(first) || first == '.' ? scan_digits(&ahead, number)
                                          : scan_named_number(&ahead, number, missing))) {
        return false;
    }
    *number = negative && *number != 0.0 ? -*number : *number;
    *cursor = ahead;
    return true;
}

static char *room_for(mas_rdat *file, size_t length)
{
    char *text = mas_pool_take(&file->reading->pool, length + 1, 1);
    file->status = text == NULL ? mas_out_of_memory(file->messages) : file->status;
    return text;
}

/* Of a quoted text, with both quotes; 0 if it is not closed. */
static size_t quoted_length(const char *text)
{
    size_t length = 1;
    while (text[length] != '\0' && text[length] != *text) {
        length += text[length] == '\\' && text[length + 1] != '\0' ? 2 : 1;
    }
    return text[length] == '\0' ? 0 : length + 1;
}

const char *mas_rdat_scan_text(mas_rdat_cursor *cursor)
{
    char quote = mas_rdat_peek(cursor);
    size_t length = quote == '"' || quote == '\'' || quote == '`' ? quoted_length(cursor->at) : 0;
    char *text = length == 0 ? NULL : room_for(cursor->file, length);
    if (text == NULL) {
        return NULL;
    }
    char *end = text;
    for (size_t i = 1; i + 1 < length; i++) {
        i += cursor->at[i] == '\\' && strchr("\\\"'`", cursor->at[i + 1]) != NULL;
        cursor->line += cursor->at[i] == '\n';
        *end++ = (char)((unsigned char)cursor->at[i] < ' ' ? ' ' : cursor->at[i]);
    }
    cursor->at += length;
    return text;
}

const char *mas_rdat_scan_name(mas_rdat_cursor *cursor)
{
    char first = mas_rdat_peek(cursor);
    bool quoted = first == '"' || first == '\'' || first == '`';
    size_t length = quoted ? quoted_length(cursor->at) : word_length(cursor->at);
    mas_rdat_cursor ahead = {cursor->file, cursor->at + length, cursor->line};
    if (length == 0 || !mas_rdat_skip(&ahead, '=')) {
        return NULL;
    }
    char *plain = quoted ? NULL : room_for(cursor->file, length);
    const char *name =
        plain != NULL ? memcpy(plain, cursor->at, length) : mas_rdat_scan_text(cursor);
    *cursor = ahead;
    return name;
}
