/* The assessment in the terms that all programs share (readers/programs.h). */
#include <stdio.h>

#include "readers/rdat/fits.h"
#include "readers/wham/checks.h"

typedef struct {
    const wham_fit *fit;
    mas_program_rows rows;
} summary;

static void add(summary *to, const char *quantity, unsigned axes, mas_cell at, const char *item,
                double value)
{
    if (isfinite(value)) {
        mas_program_row(&to->rows, quantity, axes, at, item, value, 0);
    }
}

/* Reading a number here does not make it an input of the audit. */
static double look(const wham_array *array, mas_cell at)
{
    return mas_rdat_at(array->value, mas_wham_position(array, at, 0));
}

static double total(const wham_fit *fit, const wham_array *array, const char *over, mas_cell at)
{
    size_t indices[2] = {0};
    double all = 0.0;
    do {
        all += look(array, mas_wham_cell(&fit->sizes, over, indices, at));
    } while (mas_wham_next(&fit->sizes, over, indices));
    return all;
}

static void add_stocks(summary *to, mas_cell at)
{
    const wham_fit *fit = to->fit;
    double recruits = total(fit, &fit->numbers, "pr", at);
    add(to, "spawning_biomass", MAS_BY_YEAR, at, NULL, total(fit, &fit->spawning_biomass, "p", at));
    add(to, "recruits", MAS_BY_YEAR, at, NULL, recruits);
    add(to, "fishing_mortality", MAS_BY_YEAR, at, NULL, mas_wham_apical_f(fit, at));
    if (at.year > 0) {
        add(to, "spawning_biomass", MAS_BY_YEAR, at, "parents",
            total(fit, &fit->spawning_biomass, "p", wham_in_year(at, at.year - 1)));
    }
    if (at.year > 0 && fit->stocks[0].process != WHAM_FIXED_RECRUITS) {
        double expected = total(fit, &fit->expected, "pr", at);
        add(to, "recruits", MAS_BY_YEAR, at, "expected", expected);
        add(to, "recruitment_deviation", MAS_BY_YEAR, at, NULL, log(recruits / expected));
    }
    for (; at.age < fit->sizes.ages; at.age++) {
        add(to, "numbers", MAS_BY_YEAR | MAS_BY_AGE, at, NULL, total(fit, &fit->numbers, "pr", at));
    }
}

static void add_gear(summary *to, mas_cell at)
{
    const unsigned axes = MAS_BY_FLEET | MAS_BY_YEAR;
    const wham_fit *fit = to->fit;
    const wham_series *series = wham_series_of(fit, at);
    bool is_fleet = series == &fit->catches;
    const char *amount = is_fleet                       ? "catch_biomass"
                         : fit->gears[at.fleet].weighed ? "survey_biomass"
                                                        : "survey_numbers";
    const char *shares = is_fleet ? "catch_proportion" : "survey_proportion";
    bool observed = look(&series->used, at) == 1.0;
    if (observed || is_fleet) {
        add(to, amount, axes, at, NULL, look(&series->predicted, at));
    }
    if (observed) {
        add(to, amount, axes, at, "observed", look(&series->observed, at));
        add(to, amount, axes, at, "log_sd", mas_wham_log_sd(fit, at));
    }
    if (look(&series->shares_used, at) == 1.0) {
        add(to, shares, axes, at, "n", look(&series->sample_size, at));
        for (; at.age < fit->sizes.ages; at.age++) {
            add(to, shares, axes | MAS_BY_AGE, at, NULL, look(&series->predicted_shares, at));
            add(to, shares, axes | MAS_BY_AGE, at, "observed", look(&series->shares, at));
        }
    }
}

/* An element's last number is its total. */
static void add_static(summary *to, const char *quantity, const char *item, const char *element,
                       double factor)
{
    const mas_rdat_value *value = mas_rdat_find(to->fit->file, "rep$log_%s_static", element);
    if (value != NULL) {
        add(to, quantity, 0, (mas_cell){0}, item,
            factor * exp(mas_rdat_at(value, value->count - 1)));
    }
}

/* The static points, with their F at the age where it is largest, as the years' is. */
static void add_points(summary *to)
{
    const wham_fit *fit = to->fit;
    const wham_setting means = {.year = fit->sizes.years};
    double largest = 0.0;
    for (size_t age = 0; age < fit->sizes.ages; age++) {
        largest = fmax(largest, mas_wham_setting_f(fit, means, age));
    }
    double to_apical = largest / mas_wham_setting_f(fit, means, fit->reference_ages[means.year]);
    char percent[MAS_PLACE_SIZE];
    snprintf(percent, sizeof percent, "%.10g", fit->percent);
    add_static(to, "f_spr", percent, "FXSPR", to_apical);
    add_static(to, "spawning_biomass_spr", percent, "SSB_FXSPR", 1.0);
    add_static(to, "yield_spr", percent, "Y_FXSPR", 1.0);
    add_static(to, "f_msy", NULL, "FMSY", to_apical);
    add_static(to, "spawning_biomass_msy", NULL, "SSB_MSY", 1.0);
    add_static(to, "msy", NULL, "MSY", 1.0);
}

void mas_wham_summarise(const wham_fit *fit)
{
    const wham_sizes *sizes = &fit->sizes;
    mas_rdat *file = fit->file;
    summary to = {.fit = fit};
    mas_program_rows_open(&to.rows, file->reading->model, &file->reading->summary, 0);
    for (mas_cell at = {0}; at.year < sizes->history; at.year++) {
        add_stocks(&to, at);
        for (at.fleet = 0; at.fleet < sizes->fleets + sizes->indices; at.fleet++) {
            add_gear(&to, at);
        }
    }
    for (mas_cell at = {.year = sizes->history}; at.year < sizes->years; at.year++) {
        add(&to, "forecast_spawning_biomass", MAS_BY_YEAR, at, NULL,
            total(fit, &fit->spawning_biomass, "p", at));
        add(&to, "forecast_catch", MAS_BY_YEAR, at, NULL,
            total(fit, &fit->catches.predicted, "f", at));
    }
    if (fit->unknown_statics == NULL) {
        add_points(&to);
    }
    mas_fit_state_measures(file->reading,
                           sizes->regions == 1 ? "apical"
                                               : "apical, summed over the fleets of all regions",
                           "mature fish of both sexes");
    mas_rdat_close_rows(file, &to.rows);
}
