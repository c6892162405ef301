/* The C library does the conversions, but is never shown a decimal mark: that is the only part of
 * a number that depends on the locale. */
#include "masref/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAFE_DIGITS = 15,      /* any decimal of this many digits survives being a double */
    EXACT_DIGITS = 17,     /* any double survives being a decimal of this many digits */
    LONGEST_NUMBER = 400,  /* 1e308 written out in full fits */
    LARGEST_POWER = 99999, /* far outside the range of a double */
    LONGEST_NAME = 64
};

/* The number digits * 10^power. */
typedef struct {
    uint64_t digits;
    int power;
} decimal;

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* Not tolower: in a Turkish locale, that of I is not i. */
static int lower_case(char character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool mas_same_word(const char *one, const char *other)
{
    for (; *one != '\0' && lower_case(*one) == lower_case(*other); one++) {
        other++;
    }
    return *one == *other;
}

bool mas_same_name(const char *one, const char *other)
{
    for (;; one++, other++) {
        one += strspn(one, " _.-/");
        other += strspn(other, " _.-/");
        if (*one == '\0' || lower_case(*one) != lower_case(*other)) {
            return *one == *other;
        }
    }
}

const char *mas_standard_sex(const char *name)
{
    static const char *const spellings[] = {"female", "male", "f", "m", "females", "males"};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        if (mas_same_word(name, spellings[i])) {
            return spellings[i % 2];
        }
    }
    return name;
}

/* Returns the end of what it wrote. Tables call this too often for printf. */
static char *put_whole(char *at, uint64_t whole)
{
    char reversed[MAS_NUMBER_SIZE];
    size_t count = 0;
    do {
        reversed[count++] = (char)('0' + whole % 10);
        whole /= 10;
    } while (whole > 0);
    while (count > 0) {
        *at++ = reversed[--count];
    }
    *at = '\0';
    return at;
}

static void put_power(char *at, int power)
{
    *at++ = 'e';
    *at++ = power < 0 ? '-' : '+';
    if (abs(power) < 10) {
        *at++ = '0';
    }
    put_whole(at, (uint64_t)abs(power));
}

static decimal exact_decimal(double magnitude)
{
    char text[2 * MAS_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*e", EXACT_DIGITS - 1, magnitude);
    decimal number = {0};
    const char *at = text;
    for (; *at != 'e'; at++) {
        if (is_digit(*at)) {
            number.digits = 10 * number.digits + (uint64_t)(*at - '0');
        }
    }
    number.power = (int)strtol(at + 1, NULL, 10) - (EXACT_DIGITS - 1);
    return number;
}

static bool reads_back(decimal number, double magnitude)
{
    char text[MAS_NUMBER_SIZE];
    put_power(put_whole(text, number.digits), number.power);
    return strtod(text, NULL) == magnitude;
}

/* The first of 15, 16 and 17 digits that reads back, without its final zeros. */
static decimal short_decimal(double magnitude)
{
    decimal number = exact_decimal(magnitude);
    const decimal fifteen = {(number.digits + 50) / 100, number.power + 2};
    const decimal sixteen = {(number.digits + 5) / 10, number.power + 1};
    /* Half the gap between doubles is under 12 in the 17th digit, which rules most out cheaply. */
    const bool fifteen_is_near = (number.digits + 12) % 100 <= 24;
    if (fifteen_is_near && reads_back(fifteen, magnitude)) {
        number = fifteen;
    } else if (reads_back(sixteen, magnitude)) {
        number = sixteen;
    }
    while (number.digits > 0 && number.digits % 10 == 0) {
        number.digits /= 10;
        number.power++;
    }
    return number.digits > 0 ? number : (decimal){0};
}

/* Lays the digits out as printf's %.15g does. */
static void put_decimal(char *at, decimal number)
{
    char digits[MAS_NUMBER_SIZE];
    const int count = (int)(put_whole(digits, number.digits) - digits);
    const int magnitude = number.power + count - 1;
    const bool scientific = magnitude < -4 || magnitude >= SAFE_DIGITS;
    const int before_point = scientific ? 1 : magnitude + 1;
    for (int i = before_point > 0 ? 0 : before_point - 1; i < count || i < before_point; i++) {
        if (i == before_point) {
            *at++ = '.';
        }
        *at++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    *at = '\0';
    if (scientific) {
        put_power(at, magnitude);
    }
}

const char *mas_format_number(double value, char buffer[MAS_NUMBER_SIZE])
{
    char *at = buffer;
    if (signbit(value) && !isnan(value)) {
        *at++ = '-';
    }
    if (isfinite(value)) {
        put_decimal(at, short_decimal(fabs(value)));
    } else {
        memcpy(at, isnan(value) ? "NaN" : "Inf", sizeof "NaN");
    }
    return buffer;
}

/* Reads what follows the digits: nothing, or a power of ten such as e-3 or D+03. */
static bool parse_power(const char *at, int *power)
{
    *power = 0;
    if (*at == '\0') {
        return true;
    }
    if (!strchr("eEdD", *at++)) {
        return false;
    }
    const bool negative = *at == '-';
    at += negative || *at == '+';
    if (!is_digit(*at)) {
        return false;
    }
    for (; is_digit(*at); at++) {
        *power = *power > LARGEST_POWER ? *power : 10 * *power + (*at - '0');
    }
    *power = negative ? -*power : *power;
    return *at == '\0';
}

static bool parse_magnitude(const char *at, double *magnitude, int *significant)
{
    char plain[LONGEST_NUMBER + MAS_NUMBER_SIZE];
    int count = 0;
    int decimals = 0;
    bool after_point = false;
    for (; count < LONGEST_NUMBER && (is_digit(*at) || (*at == '.' && !after_point)); at++) {
        if (*at == '.') {
            after_point = true;
        } else {
            plain[count++] = *at;
            decimals += after_point;
            *significant += *significant > 0 || *at != '0';
        }
    }
    int power = 0;
    if (count == 0 || !parse_power(at, &power)) {
        return false;
    }
    put_power(plain + count, power - decimals);
    *magnitude = strtod(plain, NULL);
    return isfinite(*magnitude);
}

bool mas_parse_number(const char *text, double *value, int *digits)
{
    const bool negative = *text == '-';
    const char *at = text + (negative || *text == '+');
    double magnitude = 0.0;
    int significant = 0;
    if (!parse_magnitude(at, &magnitude, &significant)) {
        if (mas_same_word(at, "nan")) {
            magnitude = NAN;
        } else if (mas_same_word(at, "inf") || mas_same_word(at, "infinity")) {
            magnitude = INFINITY;
        } else {
            return false;
        }
    }
    *value = negative ? -magnitude : magnitude;
    if (digits) {
        *digits = significant > 0 ? significant : 1;
    }
    return true;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(const char *a, const char *b)
{
    return lower_case(*a) == lower_case(*b);
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t rows = strnlen(a, LONGEST_NAME);
    const size_t columns = strnlen(b, LONGEST_NAME);
    size_t edits[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = smaller(edits[i - 1][j], edits[i][j - 1]) + 1;
                best = smaller(best, edits[i - 1][j - 1] + !same_letter(a + i - 1, b + j - 1));
            }
            if (i > 1 && j > 1 && same_letter(a + i - 1, b + j - 2) &&
                same_letter(a + i - 2, b + j - 1)) {
                best = smaller(best, edits[i - 2][j - 2] + 1);
            }
            edits[i][j] = best;
        }
    }
    return edits[rows][columns];
}

const char *mas_nearest_name(const char *name, const char *const *known, size_t count)
{
    /* Near is one slip, or one for every three letters. */
    const size_t length = strnlen(name, LONGEST_NAME);
    size_t too_far = (length < 3 ? 1 : length / 3) + 1;
    const char *nearest = NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t distance = edit_distance(name, known[i]);
        if (distance < too_far) {
            too_far = distance;
            nearest = known[i];
        }
    }
    return nearest;
}
