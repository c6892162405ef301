/* A SAM fit in the terms that all programs share. */
#include <stdio.h>

#include "readers/sam/sam.h"

static void add_year(const sam_fit *fit, mas_program_rows *rows, mas_cell at)
{
    for (at.age = 0; at.age < fit->ages; at.age++) {
        mas_fit_summarise(rows, "numbers", MAS_BY_AGE, at, NULL, fit->numbers[sam_cell(fit, at)]);
    }
    double recruits = fit->numbers[at.year * fit->ages];
    double expected = mas_sam_expected_recruits(fit, at.year);
    mas_fit_summarise(rows, "recruits", 0, at, NULL, recruits);
    mas_fit_summarise(rows, "recruitment_deviation", 0, at, NULL, log(recruits / expected));
    if (at.year >= (size_t)fit->first_age) {
        mas_fit_summarise(rows, "recruits", 0, at, "expected", fit->curve == 0 ? NAN : expected);
        mas_fit_summarise(rows, "spawning_biomass", 0, at, "parents",
                          mas_sam_parents(fit, at.year));
    }
}

static double biomass(const sam_fit *fit, size_t year)
{
    double total = 0.0;
    for (size_t cell = year * fit->ages; cell < (year + 1) * fit->ages; cell++) {
        total += fit->numbers[cell] * fit->weight[cell];
    }
    return total;
}

static double mean_f(const sam_fit *fit, size_t year)
{
    double total = 0.0;
    for (size_t age = fit->mean_f_from; age <= fit->mean_f_to; age++) {
        total += mas_sam_f(fit, year * fit->ages + age);
    }
    return total / (double)(fit->mean_f_to - fit->mean_f_from + 1);
}

/* SAM's own series, or without it the one that its estimates imply. */
static void add_series(const sam_fit *fit, mas_program_rows *rows, const char *name,
                       const char *quantity, double (*implied)(const sam_fit *, size_t))
{
    const mas_rdat_value *logs = mas_rdat_optional(fit->file, MAS_RDAT_ANY_SHAPE, "sdrep$value");
    size_t start = 0;
    size_t count = mas_fit_span_named(logs, name, &start);
    for (mas_cell at = {0}; at.year < fit->years; at.year++) {
        mas_fit_summarise(rows, quantity, 0, at, NULL,
                          at.year < count ? exp(mas_rdat_at(logs, start + at.year))
                                          : implied(fit, at.year));
    }
}

/* SAM fits each age by itself. Here the ages that were observed are added up, and shared out. */
static void add_fit(const sam_fit *fit, mas_program_rows *rows, mas_cell at, const double *values,
                    const char *item)
{
    const sam_gear *gear = &fit->gears[at.fleet];
    bool is_catch = gear->type == SAM_CATCH;
    double numbers = 0.0;
    double biomass = 0.0;
    for (size_t cell = at.year * fit->ages; cell < (at.year + 1) * fit->ages; cell++) {
        if (!isnan(gear->observed[cell])) {
            numbers += values[cell];
            biomass += is_catch ? values[cell] * gear->weight[cell] : 0.0;
        }
    }
    if (!(numbers > 0.0)) {
        return;
    }
    bool weighed = gear->type == SAM_STOCK_INDEX && gear->follows != SAM_OF_NUMBERS;
    mas_fit_summarise(rows,
                      is_catch ? "catch_biomass" : (weighed ? "survey_biomass" : "survey_numbers"),
                      MAS_BY_FLEET, at, item, is_catch ? biomass : numbers);
    for (at.age = 0; at.age < fit->ages && gear->type != SAM_STOCK_INDEX; at.age++) {
        size_t cell = sam_cell(fit, at);
        mas_fit_summarise(rows, is_catch ? "catch_proportion" : "survey_proportion",
                          MAS_BY_FLEET | MAS_BY_AGE, at, item,
                          isnan(gear->observed[cell]) ? NAN : values[cell] / numbers);
    }
}

void mas_sam_summary(const sam_fit *fit)
{
    mas_reading *reading = fit->file->reading;
    mas_program_rows rows;
    mas_program_rows_open(&rows, reading->model, &reading->summary, 0);
    add_series(fit, &rows, "logssb", "spawning_biomass", mas_sam_spawning_biomass);
    add_series(fit, &rows, "logtsb", "biomass", biomass);
    add_series(fit, &rows, "logfbar", "fishing_mortality", mean_f);
    for (mas_cell at = {0}; at.year < fit->years; at.year++) {
        add_year(fit, &rows, at);
        for (at.fleet = 0; at.fleet < fit->gear_count; at.fleet++) {
            add_fit(fit, &rows, at, fit->gears[at.fleet].predicted, NULL);
            add_fit(fit, &rows, at, fit->gears[at.fleet].observed, "observed");
        }
    }
    mas_rdat_close_rows(fit->file, &rows);
    char measure[MAS_PLACE_SIZE];
    snprintf(measure, sizeof measure, "mean over ages %d to %d",
             fit->first_age + (int)fit->mean_f_from, fit->first_age + (int)fit->mean_f_to);
    mas_fit_state_measures(reading, measure, "mature fish of both sexes");
}
