/* A fit of SPoRC in the terms that all programs share. */
#include "readers/sporc/sporc.h"

/* The sum over the regions and sexes that the array has. */
static double total_of(const sporc_array *array, mas_cell at)
{
    double total = 0.0;
    for (at.area = 0; at.area < array->length.area; at.area++) {
        for (at.sex = 0; at.sex == 0 || at.sex < array->length.sex; at.sex++) {
            total += mas_sporc_at(array, at);
        }
    }
    return array->value == NULL ? NAN : total;
}

static void add_year(const sporc_fit *fit, mas_program_rows *rows, mas_cell at)
{
    const sporc_recruitment *recruitment = &fit->recruitment;
    double f = 0.0;
    for (mas_cell fleet = at; fleet.fleet < fit->fleets.count; fleet.fleet++) {
        f += total_of(&fit->f, fleet);
    }
    mas_fit_summarise(rows, "spawning_biomass", 0, at, NULL, total_of(&fit->spawning_biomass, at));
    mas_fit_summarise(rows, "biomass", 0, at, NULL, total_of(&fit->biomass, at));
    mas_fit_summarise(rows, "fishing_mortality", 0, at, NULL, f / (double)fit->regions);
    mas_fit_summarise(rows, "recruits", 0, at, NULL, total_of(&fit->numbers, at));
    for (mas_cell age = at; age.age < fit->ages; age.age++) {
        mas_fit_summarise(rows, "numbers", MAS_BY_AGE, age, NULL, total_of(&fit->numbers, age));
    }
    size_t lag = recruitment->has_curve ? recruitment->lag : (size_t)fit->first_age;
    if (at.year >= lag) {
        mas_fit_summarise(rows, "spawning_biomass", 0, at, "parents",
                          total_of(&fit->spawning_biomass, (mas_cell){.year = at.year - lag}));
    }
    if (recruitment->unknown != NULL) {
        return;
    }
    bool deviates = at.year < recruitment->deviation_years;
    double expected = 0.0;
    double deviated = 0.0;
    for (mas_cell region = at; region.area < fit->regions; region.area++) {
        size_t place = sporc_place(fit, region);
        double sigma = deviates ? recruitment->sigma[place] : 0.0;
        double bias = recruitment->ramp[at.year] * sigma * sigma / 2.0;
        double mean = recruitment->has_curve ? mas_sporc_at(&recruitment->reported, region) *
                                                   exp(bias - recruitment->deviation[place])
                                             : recruitment->r0[place];
        expected += mean;
        deviated += mean * exp(recruitment->deviation[place]);
    }
    mas_fit_summarise(rows, "recruits", 0, at, "expected", expected);
    mas_fit_summarise(rows, "recruitment_deviation", 0, at, NULL,
                      deviates ? log(deviated / expected) : NAN);
}

/* The regions that have data are added up; in a year without any, all of them. */
static void add_series(const sporc_fit *fit, mas_program_rows *rows, const char *quantity,
                       const sporc_series *series, mas_cell at, double log_sd)
{
    double observed = 0.0;
    double predicted = 0.0;
    size_t regions = 0;
    for (mas_cell region = at; region.area < fit->regions; region.area++) {
        if (mas_sporc_or(&series->used, region, 1.0) == 1.0) {
            observed += mas_sporc_at(&series->observed, region);
            predicted += mas_sporc_at(&series->predicted, region);
            regions++;
        }
    }
    mas_fit_summarise(rows, quantity, MAS_BY_FLEET, at, NULL,
                      regions > 0 ? predicted : total_of(&series->predicted, at));
    if (regions > 0) {
        mas_fit_summarise(rows, quantity, MAS_BY_FLEET, at, "observed", observed);
        mas_fit_summarise(rows, quantity, MAS_BY_FLEET, at, "log_sd",
                          fit->regions == 1 ? log_sd : NAN);
    }
}

static void add_gear(const sporc_fit *fit, mas_program_rows *rows, mas_cell at)
{
    const sporc_gears *gears = sporc_gears_of(fit, at);
    if (gears == &fit->fleets) {
        add_series(fit, rows, "catch_biomass", &fit->catches, at,
                   exp(mas_sporc_at(&fit->catches.sd, at)));
    }
    double type = mas_sporc_or(&gears->index_type, at, SPORC_NUMBERS);
    if (type == SPORC_NUMBERS || type == SPORC_BIOMASS) {
        add_series(fit, rows, type == SPORC_BIOMASS ? "survey_biomass" : "survey_numbers",
                   &gears->index, at,
                   fit->doubt == NULL ? mas_sporc_at(&gears->index.sd, at) : NAN);
    }
    mas_sporc_summarise_ages(fit, rows, at);
}

void mas_sporc_summary(const sporc_fit *fit)
{
    mas_reading *reading = fit->file->reading;
    mas_program_rows rows;
    mas_program_rows_open(&rows, reading->model, &reading->summary, 0);
    for (size_t year = 0; year < fit->years; year++) {
        add_year(fit, &rows, (mas_cell){.year = year});
        for (size_t fleet = 0; fleet < fit->fleets.count + fit->surveys.count; fleet++) {
            add_gear(fit, &rows, (mas_cell){.fleet = fleet, .year = year});
        }
    }
    mas_rdat_close_rows(fit->file, &rows);
    mas_fit_state_measures(reading,
                           fit->regions == 1 ? "summed over fleets"
                                             : "summed over fleets, and averaged over regions",
                           "mature females");
}
