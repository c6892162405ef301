/* What the readers of ASAP and BAM share. Much of an .rdat file is derived from other numbers that
 * it prints: residuals, ratios, likelihoods, curves. A statement says what one such number should
 * be, and remembers the numbers that it cited. Statements are made a series at a time:
 *
 *     mas_open_series(said, "total", MAS_CHECK_TOTALS, MAS_BY_YEAR, "total = one + other");
 *     mas_state_at(said, at, total, year, sum(mas_cite(said, one, year), mas_cite(said, other,
 * year))); mas_close_series(said);
 */
#ifndef MASORACLE_RDAT_STATEMENTS_H
#define MASORACLE_RDAT_STATEMENTS_H

#include "audit/program.h"
#include "readers/rdat/rdat.h"

enum {
    MAS_RDAT_DIGITS = 7,
    MAS_RDAT_MOST_AGES = 200,
    MAS_RDAT_MOST_YEARS = 1000,
    MAS_RDAT_MOST_GEARS = 100, /* fleets, and again indices */
    MAS_RDAT_MOST_RULES = 100
};

/* It is the first member of what a reader gives its dialect as data. */
typedef struct {
    mas_rdat *file; /* only while reading */
    mas_program_rows rows;
    mas_program program;
    mas_row_rule rules[MAS_RDAT_MOST_RULES + 1];
    size_t rule_count;

    /* The open series. `item` may be set for each statement, to a text that lasts. */
    const char *quantity, *formula, *item;
    mas_check check;
    unsigned axes;

    struct mas_statement *statements;
    struct mas_citation *citations;
    size_t count, closed, capacity; /* of statements */
    size_t cited, first_cited, citation_capacity;
} mas_statements;

/* statements.c */

/* Sets the reading's dialect and opens its table, once it has a case. */
void mas_open_statements(mas_statements *said, mas_program dialect);
void mas_close_statements(mas_statements *said);

/* With no formula, the rows are held to the audit's own equation, and the statements only show
 * whether that is the program's. */
void mas_open_series(mas_statements *said, const char *quantity, mas_check check, unsigned axes,
                     const char *formula);

/* A number with its rounding, which is an input once the series is closed. One that is absent or NA
 * is lacking. */
mas_figure mas_cite(mas_statements *said, const mas_rdat_value *value, size_t position);

/* Nothing is stated if that number is absent or NA, or if `want` is lacking. */
void mas_state_at(mas_statements *said, mas_cell at, const mas_rdat_value *value, size_t position,
                  mas_figure want);

/* Makes the statements rows. */
void mas_close_series(mas_statements *said);

/* The share of the series that is off by more than a relative `allowed`, among its values that are
 * not 0. It is 1 for an empty series. */
double mas_series_misfit(const mas_statements *said, double allowed);

/* What is printed over what it should be, where that is furthest from 1. */
double mas_series_ratio(const mas_statements *said);

/* Multiplies what the series should be, as another unit does. */
void mas_scale_series(mas_statements *said, double factor);

/* Closes it as rows that are not checked. They say what they need, and how far off they are. */
void mas_doubt_series(mas_statements *said, const char *needs);

/* Forgets the series. */
void mas_drop_series(mas_statements *said);

/* A series of one number, which a path finds. */
void mas_state_one(mas_statements *said, const char *path, mas_figure want);

const char *mas_rdat_words(mas_rdat *file, const char *format, ...) MAS_PRINTF(2, 3);

static inline mas_figure log_of(mas_figure figure)
{
    return from_both(figure, figure, log(figure.value),
                     figure.error / fmax(figure.value - figure.error, 1e-300));
}

static inline mas_figure root_of(mas_figure figure)
{
    double value = sqrt(figure.value);
    return from_both(figure, figure, value, value - sqrt(fmax(figure.value - figure.error, 0.0)));
}

static inline mas_figure square_of(mas_figure figure)
{
    return product(figure, figure);
}

static inline mas_figure larger(mas_figure one, mas_figure other)
{
    return from_both(one, other, fmax(one.value, other.value), fmax(one.error, other.error));
}

/* The variance of the log of a lognormal: log(1 + cv²). */
static inline mas_figure log_variance(mas_figure cv)
{
    return log_of(sum(exact(1.0), square_of(cv)));
}

/* stock.c: a case of one area and one sex. */

/* Numbers that lie a stride apart, as a row of a matrix does. */
typedef struct {
    const mas_rdat_value *value;
    size_t first, stride;
} mas_strip;

static inline size_t mas_along(mas_strip strip, size_t index)
{
    return strip.first + index * strip.stride;
}

static inline mas_figure mas_cite_along(mas_statements *said, mas_strip strip, size_t index)
{
    return mas_cite(said, strip.value, mas_along(strip, index));
}

/* An input from 0 to `most`, which is 1 or infinite; any other is an error. But NaN and infinity,
 * which a fit that failed leaves, are flagged and become 0. */
double mas_rdat_amount(mas_rdat *file, const mas_rdat_value *value, size_t position, double most);

/* A copy of such inputs. NULL when out of memory. */
double *mas_rdat_amounts(mas_rdat *file, mas_strip strip, size_t count, double most);

/* A parameter from values by year and age, in R's order. Either length may be 1. */
cJSON *mas_by_year_and_age(const double *values, size_t years, size_t ages);

/* The same from all of a matrix by year and age, or of a vector by age. */
cJSON *mas_rdat_schedule(mas_rdat *file, const mas_rdat_value *value, double most);

/* A block whose model is `empirical`. */
cJSON *mas_empirical(cJSON *at_age);

/* A case with one population, which is returned in `population`. */
cJSON *mas_stock_document(const char *title, mas_span years, mas_span ages, cJSON **population);

/* Adds a gear to a list of the document. */
cJSON *mas_add_gear(cJSON *document, const char *list, const char *name, cJSON *selectivity);

/* Flags `failed_fit`, unless that was done. */
void mas_flag_failed_fit(mas_rdat *file, const mas_rdat_value *value, size_t position,
                         const char *reason);

/* Names the sections of which nothing was used, and for which no reason was given. */
void mas_name_unknown_sections(mas_rdat *file);

/* The fish at each age for each recruit, with a plus group. */
void mas_survivorship(const mas_figure *z, size_t ages, mas_figure *fish);

/* Σ fish × exp(−time × Z) × fecundity, for each recruit. */
mas_figure mas_spawners_per_recruit(const mas_figure *z, size_t ages, const mas_figure *fecundity,
                                    mas_figure time);

#endif
