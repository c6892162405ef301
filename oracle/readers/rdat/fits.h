/* What the readers of fits in R share. The R package writes those files (r/R/fit.R). */
#ifndef MASORACLE_FITS_H
#define MASORACLE_FITS_H

#include "audit/program.h"
#include "readers/rdat/rdat.h"

/* fits.c */

/* Counts what the R package left out of the file as not read. */
void mas_fit_count_unwritten(mas_rdat *file);

/* In TMB's vectors the values of one name stand together. Returns their number. */
size_t mas_fit_span_named(const mas_rdat_value *values, const char *name, size_t *start);

/* Whether the optimiser's list has an objective that is not a finite number. */
bool mas_fit_lacks_objective(mas_rdat *file, const char *optimiser);

/* Flags a fit that did not converge, from the optimiser's list and TMB's report of errors. */
void mas_fit_flag_failure(mas_rdat *file, const char *optimiser, const char *errors);

/* The nearest time within the year. One outside it is flagged. */
double mas_fit_survey_time(mas_rdat *file, const char *survey, double time);

/* A parameter of a case from a value for each cell. `lengths` has those of its axes among area,
 * sex, age and year. With `lengths.fleet` it is a matrix, from `area` to the area in `fleet`. */
typedef double mas_fit_value(const void *data, mas_cell at);
cJSON *mas_fit_parameter(mas_cell lengths, mas_cell at, mas_fit_value *value, const void *data);

/* A case's document with its title, ages and years. */
cJSON *mas_fit_case(const mas_rdat *file, int first_age, size_t ages, int first_year, size_t years);

/* Adds a block of that name to a list of the document, and returns the block. */
cJSON *mas_fit_add_entry(cJSON *document, const char *key, const char *name);

/* Adds a block with `at_age` to an object, and returns the block. */
cJSON *mas_fit_add_empirical(cJSON *object, const char *key, cJSON *at_age);

/* A row of the summary, by year and these further axes, if the value is finite. */
void mas_fit_summarise(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                       const char *item, double value);

/* The summary's rows on how F and spawning biomass are measured. */
void mas_fit_state_measures(mas_reading *reading, const char *f, const char *spawning);

/* doubts.c
 *
 * Some equations are known from a program's description alone, or changed between versions that a
 * fit does not name. They are used where they fit, and so catch a stray value. Where they miss many
 * of a quantity's values, the program has another equation, and those values are not checked. */

typedef mas_figure mas_fit_equation(mas_auditor *audit, mas_claim *claim);

typedef struct {
    struct mas_fit_trial *trials;
    size_t count, capacity;
} mas_fit_doubts;

/* NULL when out of memory. */
mas_fit_doubts *mas_fit_doubts_for(mas_rdat *file, size_t gears);

/* What `equation` gives. `doubt` is NULL if it is certain, and else follows "needs". */
mas_figure mas_fit_unless_doubted(mas_auditor *audit, mas_claim *claim, mas_fit_equation *equation,
                                  mas_fit_doubts *doubts, const char *doubt);

#endif
