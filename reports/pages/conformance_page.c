/* Several implementations' verdicts, side by side. */
#include "conformance_words.h"
#include "masreports/conformance_report.h"

static void write_grid(mas_page *page, const mas_conformance *table)
{
    static const mas_tone tones[MAS_MARKINGS] = {[MAS_MARKED_PASS] = MAS_TONE_GOOD,
                                                 [MAS_MARKED_FAIL] = MAS_TONE_BAD,
                                                 [MAS_MARKED_ERROR] = MAS_TONE_BAD,
                                                 [MAS_MARKED_ACCEPTED] = MAS_TONE_DOUBTFUL,
                                                 [MAS_MARKED_IN_PART] = MAS_TONE_DOUBTFUL};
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
        if ((mas_marked_wrong(cell->marking) || cell->marking == MAS_MARKED_ACCEPTED) &&
            cell->why) {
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
    char counts[MAS_COUNTS_SIZE];
    snprintf(counts, sizeof counts, "%zu of %zu passed", passed, table->column_count);
    mas_page_banner(page, passed == table->column_count ? MAS_TONE_GOOD : MAS_TONE_DOUBTFUL, counts,
                    "An implementation passes on what it supports and what could be checked.");
    mas_page_table(page, "Name|Verdict|Rows");
    for (const mas_conformance_column *column = table->columns;
         column < table->columns + table->column_count; column++) {
        mas_page_cell(page, "%s", column->name);
        if (mas_passed_in_part(column)) {
            mas_page_badge(page, MAS_TONE_DOUBTFUL, "pass in part");
        } else {
            mas_page_badge(page, column->passed ? MAS_TONE_GOOD : MAS_TONE_BAD,
                           column->passed ? "pass" : "fail");
        }
        mas_page_cell(page, "%s", mas_conformance_counts(column, counts));
        mas_page_record(page, "Judged", "%s: %s", column->name, column->candidate);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        write_reasons(page, table, i);
    }
    write_grid(page, table);
}
