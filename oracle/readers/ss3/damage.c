/* What is wrong with a report whatever its equations say: rows that are too long, repeated or
 * missing, and values that are not numbers. */
#include <stdlib.h>
#include <string.h>

#include "readers/ss3/parts.h"

static const char *const no_spaces = "A fleet's name must have no space in it";

/* In some versions every row of a table has more words than its header, at its end. */
static void refuse_long_rows(mas_ss3 *ss3, mas_ss3_table table)
{
    size_t name = mas_ss3_column(table.header, "Fleet_Name|Name");
    bool named = name != MAS_SS3_NO_COLUMN;
    bool regular = named && name + 1 == table.header->count;
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        regular = regular || row->count == table.header->count;
    }
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        if (row->count <= table.header->count || *row->words[table.header->count] == '#') {
            continue;
        }
        if (regular || (named && isnan(mas_ss3_peek(row, name + 1)) &&
                        !mas_ss3_is(mas_ss3_word(row, name + 1), "INIT"))) {
            mas_ss3_refuse(&ss3->text, row,
                           "the row has %u columns; expected %u, as its header has%s%s",
                           (unsigned)row->count, (unsigned)table.header->count, named ? ". " : "",
                           named ? no_spaces : "");
        }
    }
}

static int by_first_word(const void *one, const void *other)
{
    const mas_ss3_line *first = one;
    const mas_ss3_line *second = other;
    int order = strcmp(first->words[0], second->words[0]);
    return order != 0 ? order : (first->number > second->number) - (first->number < second->number);
}

/* Rows that start with the same word must have the same words up to a column. With `labels`, only
 * those that start so count; and else those that start with a number. */
static void refuse_repeats(mas_ss3 *ss3, mas_ss3_table table, const char *labels, size_t last)
{
    mas_ss3_line *rows =
        table.header == NULL
            ? NULL
            : mas_ss3_take(ss3, (size_t)(table.end - table.first) + 1, sizeof *rows);
    size_t count = 0;
    if (rows == NULL) {
        return;
    }
    for (const mas_ss3_line *row = table.first; row != table.end; row++) {
        if (labels != NULL ? mas_ss3_is(row->words[0], labels) : !isnan(mas_ss3_peek(row, 0))) {
            rows[count++] = *row;
        }
    }
    qsort(rows, count, sizeof *rows, by_first_word);
    for (size_t i = 1; i < count; i++) {
        for (size_t column = 1;
             column <= last && strcmp(rows[i].words[0], rows[i - 1].words[0]) == 0; column++) {
            if (strcmp(mas_ss3_word(&rows[i], column), mas_ss3_word(&rows[i - 1], column)) != 0) {
                mas_ss3_refuse(&ss3->text, &rows[i],
                               "it repeats line %u with other values; expected one row for each",
                               (unsigned)rows[i - 1].number);
            }
        }
    }
}

static void check_years(mas_ss3 *ss3, const char *title)
{
    mas_ss3_table table = mas_ss3_table_in(ss3, title, MAS_SS3_YEAR, "SPR|B/Bmsy");
    for (const mas_ss3_line *row = table.first; row != table.end && row + 1 != table.end; row++) {
        double year = mas_ss3_peek(row, 0);
        double next = mas_ss3_peek(row + 1, 0);
        if (next == year) {
            mas_ss3_refuse(&ss3->text, row + 1,
                           "it repeats line %u; expected one row for each year",
                           (unsigned)row->number);
        } else if (next > year + 1.0) {
            mas_leave_out(ss3->reading, "the row for %g that %.*s lacks after line %u", year + 1.0,
                          (int)strcspn(title, "*"), title, (unsigned)row->number);
        }
    }
    refuse_repeats(ss3, table, NULL, table.header == NULL ? 0 : table.header->count);
}

void mas_ss3_find_damage(mas_ss3 *ss3)
{
    refuse_long_rows(ss3, mas_ss3_table_in(ss3, "DEFINITIONS", "fleet_type", "Fleet_name"));
    refuse_long_rows(ss3, mas_ss3_table_in(ss3, "TIME_SERIES", "Era", "Area"));
    refuse_long_rows(ss3, mas_ss3_table_in(ss3, "CATCH", "Fleet", "Obs"));
    refuse_long_rows(ss3, mas_ss3_table_in(ss3, "INDEX_2", "Fleet", "Obs"));
    refuse_long_rows(ss3, mas_ss3_table_in(ss3, "DISCARD_OUTPUT", "Fleet", "Obs"));
    refuse_repeats(ss3, mas_ss3_table_in(ss3, "PARAMETERS", "Label", "Value"), NULL, 2);
    refuse_repeats(ss3, mas_ss3_table_in(ss3, "DERIVED_QUANTITIES", "Label", "Value"),
                   "SSB_*|SPB_*|Recr_*|SPR*|F_*|Bratio_*|annF_*|Fstd_*|Dead_Catch_*|Ret_Catch_*|"
                   "TotYield_*|ForeCatch*|OFLCatch_*",
                   1);
    check_years(ss3, "SPR_SERIES*");
    check_years(ss3, "Kobe_Plot");
}

/* Every parameter and catch limit is needed, though few of them are read. */
static bool is_needed(const mas_ss3_section *section, const mas_ss3_line *line, size_t column)
{
    return mas_ss3_is_input(line, column) ||
           (column == 2 && strcmp(section->name, "PARAMETERS") == 0 &&
            !isnan(mas_ss3_peek(line, 0))) ||
           (column == 1 && mas_ss3_is(line->words[0], "OFLCatch_*"));
}

static void flag_section(mas_ss3 *ss3, const mas_ss3_section *section)
{
    const mas_ss3_line *first = NULL;
    size_t first_column = 0;
    size_t count = 0;
    for (const mas_ss3_line *line = section->title; line < section->end; line++) {
        for (size_t column = 1; column < line->count; column++) {
            if (strpbrk(line->words[column], "nN#") != NULL && mas_ss3_is_nan(line, column) &&
                is_needed(section, line, column) && count++ == 0) {
                first = line;
                first_column = column;
            }
        }
    }
    mas_finding *finding = first == NULL
                               ? NULL
                               : mas_flag(ss3->reading, MAS_CHECK_TOTALS, "ss3_not_a_number",
                                          "%.60s has '%.20s' where a number is needed, in line %u, "
                                          "column %zu (%zu in all in that section)",
                                          section->name, first->words[first_column],
                                          (unsigned)first->number, first_column + 1, count);
    if (finding != NULL) {
        finding->explanation = "SS3 prints this where its arithmetic failed. What follows from the "
                               "value could not be checked.";
    }
}

/* The profile goes on to an F at which no stock is left, and there its ratios are 0 over 0. */
void mas_ss3_flag_nans(mas_ss3 *ss3)
{
    for (size_t i = 1; i < ss3->text.section_count; i++) {
        if (!mas_ss3_is(ss3->text.sections[i].name, "SPR/YPR_Profile")) {
            flag_section(ss3, &ss3->text.sections[i]);
        }
    }
}
