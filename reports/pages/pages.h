/* What the pages share. They write through page.h and plot.h; only html/ knows the markup. */
#ifndef MASREPORTS_PAGES_H
#define MASREPORTS_PAGES_H

#include "masoracle/trace.h"
#include "masoracle/verdict.h"
#include "masref/quantities.h"
#include "masref/results.h"
#include "masreports/plot.h"

/* A run's quantity against age or year, with a line for each cell of some axes. */
typedef struct {
    const char *title, *label;
    const char *quantity; /* its name, or NULL if `value` is given */
    mas_result *value;
    mas_axis along;
    unsigned lines;  /* lines that are all alike become one, unless something is summed */
    unsigned summed; /* the season too, or else the first that has a value is taken */
    bool surveys;    /* the fleet axis is the surveys and not the fleets */
} mas_run_plot;

/* Draws nothing if the quantity has no values. Against age it draws the last year. */
void mas_page_run_plot(mas_page *page, const mas_run *run, mas_run_plot wanted);

/* `name` with one more label, like "cod, area 2": a short label or a number comes with its axis. */
const char *mas_add_label(mas_page *page, const char *name, mas_axis axis, const char *label);

/* A cell's labels on some axes; "" for none. */
const char *mas_cell_name(mas_page *page, const mas_case *model, unsigned axes, mas_cell at);

/* The numbers of the case's ages or years. NULL if the page's pool failed. */
double *mas_axis_numbers(mas_page *page, const mas_case *model, mas_axis axis);

/* "Catch biomass" for catch_biomass. */
const char *mas_in_words(mas_page *page, const char *name);

/* With a capital, unless it starts with a name like catch_biomass, and with its end: a full stop
 * if it has none, and a space. "" for NULL. */
const char *mas_sentence(mas_page *page, const char *text);
const char *mas_sentence_end(const char *text);

/* "12,345" */
const char *mas_counted(mas_page *page, size_t count);

/* "Yield (t)", or "Yield (case units)" if `unit`, one of `page->units`, is NULL. */
const char *mas_unit_label(mas_page *page, const char *words, const char *unit);

/* The page's unit of spawning biomass, or NULL. */
const char *mas_spawning_unit(const mas_page *page);

/* NULL where the page does not know it. */
const char *mas_quantity_unit(const mas_page *page, const mas_quantity *known);

/* "Catch biomass (t)", with the page's unit or that of the table of quantities. */
const char *mas_quantity_label(mas_page *page, const char *quantity);

void mas_page_surface(mas_page *page, const mas_case *model, const mas_table *table,
                      const mas_table *cells);

/* These need only a run's schedules. */
void mas_page_selectivity(mas_page *page, const mas_run *run);
void mas_page_leavers(mas_page *page, const mas_run *run);
void mas_page_matrices(mas_page *page, const mas_run *run);

/* The parts of a verdict's page. Only the first two have headings. */
void mas_page_findings(mas_page *page, const mas_verdict *verdict);
void mas_page_verdict_plots(mas_page *page, const mas_verdict *verdict);
void mas_page_checks(mas_page *page, const mas_verdict *verdict);
void mas_page_digits(mas_page *page, const mas_verdict *verdict);
void mas_page_record_tolerance(mas_page *page, const mas_verdict *verdict);

/* "Survival — Movement transposed" */
const char *mas_finding_title(mas_page *page, const mas_finding *finding);

/* The traceability matrix. */
void mas_page_matrix(mas_page *page, const mas_trace *trace);

#endif
