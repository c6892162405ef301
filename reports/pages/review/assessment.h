/* An assessment as a table gives it, for drawing: a program's summary (oracle/readers/programs.h),
 * or a user's own results with the observations of their case. Nothing here runs the model. */
#ifndef MASREPORTS_ASSESSMENT_H
#define MASREPORTS_ASSESSMENT_H

#include "pages/pages.h"

/* A table whose rows can be found by quantity and gear. */
typedef struct {
    const mas_table *table;
    uint32_t **first; /* [quantity][gear, or the count of gears for none]: a row, counted from 1 */
    uint32_t *next;   /* [row] */
    int *positions[MAS_ITEM]; /* [axis][label]; for years, the year itself */
} mas_row_index;

typedef struct {
    mas_page *page;
    const mas_case *model;
    bool of_program;
    mas_row_index results, data;
    int first_year; /* these span the case's years and those that the tables have near them */
    size_t year_count;
} mas_assessment;

/* `data` holds the items "observed", "log_sd" and "n", and may be `results`. False if the page's
 * pool failed. */
bool mas_assessment_open(mas_assessment *assessment, const mas_table *results,
                         const mas_table *data);

/* Some rows of a quantity. An axis that is in no set must be blank, or have one label only. */
typedef struct {
    const char *quantity, *item;
    unsigned along;  /* the year, season and age that the values are laid out by */
    unsigned fixed;  /* as in `at` */
    unsigned summed; /* added up, unless the table has the total */
    unsigned first;  /* the first is taken: the first season's numbers, the females' biomass */
    mas_cell at;
} mas_selection;

/* The values as [year][season][age], NaN where there is none or a sum lacks a part. NULL if there
 * are none at all. */
double *mas_select(const mas_assessment *from, mas_selection wanted);

/* Times of a layout along years, or years and seasons. */
size_t mas_time_count(const mas_assessment *from, unsigned along);
double mas_time_at(const mas_assessment *from, unsigned along, size_t position);

/* Values by time as a series, without the times that have none. `low` and `high` go along. */
mas_plot_series mas_through_time(const mas_assessment *from, unsigned along,
                                 mas_plot_series series);

/* The item of a row like "f_measure", or NULL. */
const char *mas_stated(const mas_assessment *from, const char *quantity);

/* The first half of the page on a program's own file: the outcome, what was checked, the findings,
 * the conventions and process error. */
void mas_page_account(const mas_assessment *from, const mas_verdict *verdict);

/* Its long tables, which come last so that on paper they do not hold up the findings. */
void mas_page_appendix(mas_page *page, const mas_verdict *verdict);

/* The sections. Each writes nothing if the table lacks its rows. */
void mas_page_stock(const mas_assessment *from);
void mas_page_recruitment(const mas_assessment *from);
void mas_page_gear_fits(const mas_assessment *from);
void mas_page_compositions(const mas_assessment *from);
void mas_page_schedules(const mas_assessment *from);

/* "Spawning biomass (t)", or "Spawning output (eggs)". */
const char *mas_spawning_label(const mas_assessment *from);

/* Of the whole stock by year, or NULL. */
double *mas_spawners_by_year(const mas_assessment *from);
double *mas_recruits_by_year(const mas_assessment *from);

/* The case's last year that has a spawning biomass, counted from 0: it may go on to projections. */
size_t mas_last_year(const mas_assessment *from);

/* A value of the whole stock that has no year, or NaN. */
double mas_stock_value(const mas_assessment *from, const char *quantity, const char *item);

#endif
