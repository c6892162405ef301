#include "masreports/conformance_report.h"

#include <string.h>

#include "markup.h"

enum {
    COUNTS_SIZE = 256
};

static bool is_wrong(mas_marking marking)
{
    return marking == MAS_MARKED_FAIL || marking == MAS_MARKED_ERROR;
}

/* "40 pass, 2 fail, 9 unsupported". Returns `buffer`. */
static const char *counts_of(const mas_conformance_column *column, char buffer[COUNTS_SIZE])
{
    int used = 0;
    *buffer = '\0';
    for (mas_marking marking = MAS_MARKED_PASS; marking < MAS_MARKINGS; marking++) {
        if (column->counts[marking] > 0) {
            used += snprintf(buffer + used, COUNTS_SIZE - used, "%s%zu %s", used > 0 ? ", " : "",
                             column->counts[marking], mas_marking_name(marking));
        }
    }
    return buffer;
}

static void put_columns(FILE *stream, mas_markup markup, const char *prefix,
                        const mas_conformance *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        char counts[COUNTS_SIZE];
        fputs(prefix, stream);
        mas_put_text(stream, markup, table->columns[i].name);
        fprintf(stream, ": %s; %s (", table->columns[i].passed ? "PASS" : "FAIL",
                counts_of(&table->columns[i], counts));
        mas_put_text(stream, markup, table->columns[i].candidate);
        fputs(")\n", stream);
    }
}

/* With the gap before the next; the last is not padded. */
static int column_width(const mas_conformance *table, size_t column)
{
    int least = mas_text_width(mas_marking_name(MAS_MARKED_UNSUPPORTED));
    int own = mas_text_width(table->columns[column].name);
    return column + 1 == table->column_count ? 0 : 2 + (own > least ? own : least);
}

void mas_print_conformance(const mas_conformance *table, FILE *stream)
{
    int width = 0;
    for (const mas_conformance_row *row = table->rows; row != NULL; row = row->next) {
        width = mas_text_width(row->name) > width ? mas_text_width(row->name) : width;
    }
    mas_put_padded(stream, "", width + 2);
    for (size_t i = 0; i < table->column_count; i++) {
        mas_put_padded(stream, table->columns[i].name, column_width(table, i));
    }
    for (const mas_conformance_row *row = table->rows; row != NULL; row = row->next) {
        fputc('\n', stream);
        mas_put_padded(stream, row->name, width + 2);
        for (size_t i = 0; i < table->column_count; i++) {
            mas_marking marking = row->cells[i].marking;
            const char *word = mas_marking_name(marking);
            mas_colour colour = marking == MAS_MARKED_PASS ? MAS_GREEN : MAS_YELLOW;
            mas_put_coloured(stream, is_wrong(marking) ? MAS_RED : colour, word);
            mas_put_padded(stream, "", column_width(table, i) - (int)strlen(word));
        }
    }
    fputs("\n\n", stream);
    put_columns(stream, MAS_AS_PLAIN, "", table);
}

static void put_markdown(FILE *stream, const void *subject)
{
    const mas_conformance *table = subject;
    fputs("## Conformance\n\n", stream);
    put_columns(stream, MAS_AS_MARKDOWN, "- ", table);
    fputs("\n| Case or check |", stream);
    for (size_t i = 0; i < table->column_count; i++) {
        fputc(' ', stream);
        mas_put_text(stream, MAS_AS_MARKDOWN, table->columns[i].name);
        fputs(" |", stream);
    }
    fputs("\n|---|", stream);
    for (size_t i = 0; i < table->column_count; i++) {
        fputs("---|", stream);
    }
    for (const mas_conformance_row *row = table->rows; row != NULL; row = row->next) {
        fputs("\n| ", stream);
        mas_put_text(stream, MAS_AS_MARKDOWN, row->name);
        for (size_t i = 0; i < table->column_count; i++) {
            const char *strong = is_wrong(row->cells[i].marking) ? "**" : "";
            fprintf(stream, " | %s%s%s", strong, mas_marking_name(row->cells[i].marking), strong);
        }
        fputs(" |", stream);
    }
    fputc('\n', stream);
}

mas_status mas_write_conformance_markdown(const mas_conformance *table, const char *path,
                                          mas_messages *messages)
{
    return mas_write_report(path, put_markdown, table, messages);
}

static void write_grid(mas_page *page, const mas_conformance *table)
{
    static const mas_tone tones[MAS_MARKINGS] = {[MAS_MARKED_PASS] = MAS_TONE_GOOD,
                                                 [MAS_MARKED_FAIL] = MAS_TONE_BAD,
                                                 [MAS_MARKED_ERROR] = MAS_TONE_BAD,
                                                 [MAS_MARKED_ACCEPTED] = MAS_TONE_DOUBTFUL};
    mas_page_heading(page, "Side by side");
    mas_page_table(page, "Case or check");
    for (size_t i = 0; i < table->column_count; i++) {
        mas_page_column(page, table->columns[i].name, false);
    }
    for (const mas_conformance_row *row = table->rows; row != NULL; row = row->next) {
        mas_page_cell(page, "%s", row->name);
        for (size_t i = 0; i < table->column_count; i++) {
            mas_marking marking = row->cells[i].marking;
            mas_page_badge(page, tones[marking], mas_marking_name(marking));
        }
    }
}

static void write_reasons(mas_page *page, const mas_conformance *table, size_t column)
{
    const size_t *counts = table->columns[column].counts;
    if (counts[MAS_MARKED_FAIL] + counts[MAS_MARKED_ERROR] + counts[MAS_MARKED_ACCEPTED] == 0) {
        return;
    }
    mas_page_details(page, "What goes wrong in %s", table->columns[column].name);
    for (const mas_conformance_row *row = table->rows; row != NULL; row = row->next) {
        const mas_conformance_cell *cell = &row->cells[column];
        if ((is_wrong(cell->marking) || cell->marking == MAS_MARKED_ACCEPTED) && cell->why) {
            mas_page_fact(page, row->name, "%s", cell->why);
        }
    }
    mas_page_end(page);
}

void mas_page_conformance(mas_page *page, const mas_conformance *table)
{
    size_t passed = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        passed += table->columns[i].passed;
    }
    char counts[COUNTS_SIZE];
    snprintf(counts, sizeof counts, "%zu of %zu passed", passed, table->column_count);
    mas_page_banner(page, passed == table->column_count ? MAS_TONE_GOOD : MAS_TONE_DOUBTFUL, counts,
                    "An implementation passes on what it supports and what could be checked.");
    mas_page_table(page, "Name|Verdict|Rows");
    for (const mas_conformance_column *column = table->columns;
         column < table->columns + table->column_count; column++) {
        mas_page_cell(page, "%s", column->name);
        mas_page_badge(page, column->passed ? MAS_TONE_GOOD : MAS_TONE_BAD,
                       column->passed ? "pass" : "fail");
        mas_page_cell(page, "%s", counts_of(column, counts));
        mas_page_record(page, "Judged", "%s: %s", column->name, column->candidate);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        write_reasons(page, table, i);
    }
    write_grid(page, table);
}
