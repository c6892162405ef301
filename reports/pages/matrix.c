/* The traceability matrix: equation, function, cases, origin of the evidence, worst error. */
#include <math.h>
#include <string.h>

#include "pages/pages.h"
#include "suite_words.h"

enum {
    CELL_SIZE = 4096
};

/* The entries of one document stand together, and their names start with its short name. */
static size_t document_size(const mas_equation *first, const mas_equation *end)
{
    size_t length = strcspn(first->name, " ");
    const mas_equation *next = first;
    while (next < end && strcspn(next->name, " ") == length &&
           strncmp(next->name, first->name, length) == 0) {
        next++;
    }
    return (size_t)(next - first);
}

static const char *document_title(const mas_equation *first)
{
    static const char *const titles[][2] = {{"SDD", "SDD: Software Design Document 1.1"},
                                            {"MSY", "MSY: Reference Point Calculations"},
                                            {"CS1", "CS1: Case Study 1 Vignette"},
                                            {"CSv1", "CSv1: Case Study v1"},
                                            {"INIT", "INIT: Initial population distribution"}};
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++) {
        if (strncmp(first->name, titles[i][0], strlen(titles[i][0])) == 0) {
            return titles[i][1];
        }
    }
    return "Other equations";
}

static void write_totals(mas_page *page, const mas_trace *trace)
{
    const mas_equation *end = trace->equations + trace->count;
    bool occurs[MAS_STANDINGS] = {false};
    for (const mas_equation *row = trace->equations; row < end; row++) {
        occurs[mas_equation_standing(row)] = true;
    }
    mas_page_table(page, NULL);
    mas_page_column(page, "Document", false);
    for (mas_standing standing = 0; standing < MAS_STANDINGS; standing++) {
        if (occurs[standing]) {
            mas_page_column(page, mas_standing_name(standing), true);
        }
    }
    for (const mas_equation *row = trace->equations; row < end;) {
        size_t counts[MAS_STANDINGS] = {0};
        mas_page_cell(page, "%.*s", (int)strcspn(row->name, " "), row->name);
        for (size_t left = document_size(row, end); left > 0; left--) {
            counts[mas_equation_standing(row++)]++;
        }
        for (mas_standing standing = 0; standing < MAS_STANDINGS; standing++) {
            if (occurs[standing]) {
                mas_page_number(page, counts[standing] > 0 ? (double)counts[standing] : NAN);
            }
        }
    }
}

static void append(char cell[CELL_SIZE], const char *separator, const char *text)
{
    size_t used = strlen(cell);
    snprintf(cell + used, CELL_SIZE - used, "%s%s", used > 0 ? separator : "", text);
}

static void write_row(mas_page *page, const mas_equation *equation)
{
    static const mas_tone tones[MAS_STANDINGS] = {[MAS_STANDING_PASSED] = MAS_TONE_GOOD,
                                                  [MAS_STANDING_FAILED] = MAS_TONE_BAD,
                                                  [MAS_STANDING_NOT_IMPLEMENTED] =
                                                      MAS_TONE_DOUBTFUL,
                                                  [MAS_STANDING_NO_EVIDENCE] = MAS_TONE_BAD};
    const mas_equation *witness = mas_equation_witness(equation);
    mas_texts functions = mas_equation_code(equation);
    char what[CELL_SIZE] = "";
    char code[CELL_SIZE] = "";
    char cases[CELL_SIZE] = "";
    append(what, "", equation->title);
    if (equation->original != equation) {
        append(what, ". As ", equation->original->name);
    }
    if (*equation->reason != '\0') {
        append(what, ". ", equation->reason);
    }
    for (size_t i = 0; i < functions.count; i++) {
        append(code, "\n", functions.texts[i]);
    }
    for (size_t i = 0; i < witness->case_count; i++) {
        append(cases, "\n", witness->cases[i]->name);
        append(cases, " (", witness->cases[i]->about.origin);
        append(cases, "", ")");
    }
    if (equation->original->state == MAS_STATE_TESTED) {
        append(cases, "\n", equation->original->see);
    }
    mas_standing standing = mas_equation_standing(equation);
    mas_page_entry(page,
                   (mas_entry){equation->name, what, code, cases, tones[standing],
                               mas_standing_name(standing), mas_equation_worst_error(equation)});
}

static void write_not_implemented(mas_page *page, const mas_trace *trace)
{
    bool any = false;
    for (const mas_equation *row = trace->equations; row < trace->equations + trace->count; row++) {
        if (row->state == MAS_STATE_NOT_IMPLEMENTED) {
            if (!any) {
                mas_page_subheading(page, "Not implemented in masref");
            }
            any = true;
            mas_page_item(page, "%s (%s). %s.", row->title, row->name, row->reason);
        }
    }
}

void mas_page_matrix(mas_page *page, const mas_trace *trace)
{
    mas_page_heading(page, "Traceability");
    mas_page_text(
        page,
        "Every numbered equation and algorithm of the source documents, with %sthe cases "
        "that test it. The worst error is relative, over all values of those cases; where "
        "an answer was printed to a few digits, it is that rounding.",
        trace->has_source ? "the functions of masref that cite it and " : "");
    write_totals(page, trace);
    const mas_equation *end = trace->equations + trace->count;
    for (const mas_equation *row = trace->equations; row < end;) {
        size_t left = document_size(row, end);
        mas_page_details(page, "%s (%zu)", document_title(row), left);
        mas_page_entry_headers(page, "Equation", trace->has_source ? "Function" : "",
                               "Cases, and their origin");
        for (; left > 0; left--) {
            write_row(page, row++);
        }
        mas_page_end(page);
    }
    write_not_implemented(page, trace);
}
