#include "masreports/conformance_report.h"

#include <string.h>

#include "conformance_words.h"
#include "markup.h"

const char *mas_conformance_counts(const mas_conformance_column *column,
                                   char buffer[MAS_COUNTS_SIZE])
{
    int used = 0;
    *buffer = '\0';
    for (mas_marking marking = MAS_MARKED_PASS; marking < MAS_MARKINGS; marking++) {
        if (column->counts[marking] > 0) {
            used +=
                snprintf(buffer + used, MAS_COUNTS_SIZE - used, "%s%zu %s", used > 0 ? ", " : "",
                         column->counts[marking], mas_marking_name(marking));
        }
    }
    return buffer;
}

static void put_columns(FILE *stream, mas_markup markup, const char *prefix,
                        const mas_conformance *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        char counts[MAS_COUNTS_SIZE];
        fputs(prefix, stream);
        mas_put_text(stream, markup, table->columns[i].name);
        fprintf(stream, ": %s%s; %s (", table->columns[i].passed ? "PASS" : "FAIL",
                mas_passed_in_part(&table->columns[i]) ? " in part" : "",
                mas_conformance_counts(&table->columns[i], counts));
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
            mas_put_coloured(stream, mas_marked_wrong(marking) ? MAS_RED : colour, word);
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
            const char *strong = mas_marked_wrong(row->cells[i].marking) ? "**" : "";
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
