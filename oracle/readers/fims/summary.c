/* A FIMS assessment in the terms that all programs share, over the years that were fitted. */
#include "readers/fims/fims.h"

static void add(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                const char *item, double value)
{
    if (isfinite(value)) {
        mas_program_row(rows, quantity, axes, at, item, value, 0);
    }
}

static void add_year(mas_program_rows *rows, const fims_file *file, size_t year,
                     mas_reading *reading)
{
    mas_cell at = {.year = year};
    double recruits = fims_value(&file->numbers, year * file->ages);
    double largest_f = NAN;
    for (; at.age < file->ages; at.age++) {
        size_t cell = year * file->ages + at.age;
        add(rows, "numbers", MAS_BY_YEAR | MAS_BY_AGE, at, NULL, fims_value(&file->numbers, cell));
        largest_f = fmax(largest_f, fims_value(&file->f, cell));
    }
    at.age = 0;
    add(rows, "spawning_biomass", MAS_BY_YEAR, at, NULL, fims_value(&file->spawning_biomass, year));
    add(rows, "biomass", MAS_BY_YEAR, at, NULL, fims_value(&file->biomass, year));
    add(rows, "recruits", MAS_BY_YEAR, at, NULL, recruits);
    add(rows, "fishing_mortality", MAS_BY_YEAR, at, NULL, largest_f);
    if (fims_has_deviation(file, year)) {
        double deviation = fims_deviation(file, year).value;
        add(rows, "recruitment_deviation", MAS_BY_YEAR, at, NULL, deviation);
        add(rows, "recruits", MAS_BY_YEAR, at, "expected", recruits / exp(deviation));
        add(rows, "spawning_biomass", MAS_BY_YEAR, at, "parents",
            fims_value(&file->spawning_biomass, year - 1));
        mas_note_process_error(reading, "recruits, against the stock-recruit curve",
                               exp(deviation));
    }
}

/* NULL unless the data have a lognormal density. */
static const fims_series *log_sd_of(const fims_file *file, const fims_series *data)
{
    for (size_t i = 0; i < file->density_count; i++) {
        const fims_density *density = &file->densities[i];
        if (density->data == data && density->family == FIMS_LOG_NORMAL) {
            return &density->log_sd;
        }
    }
    return NULL;
}

static void add_totals(mas_program_rows *rows, const fims_file *file, const fims_side *side)
{
    const unsigned axes = MAS_BY_FLEET | MAS_BY_YEAR;
    const fims_amount_rules *names = &fims_rules_of_side[side->kind].of_gear;
    const char *fitted = side->weighed ? names->weight.quantity : names->numbers.quantity;
    const fims_series *log_sd = side->data != NULL ? log_sd_of(file, side->data) : NULL;
    for (mas_cell at = {.fleet = side->gear}; at.year < file->years; at.year++) {
        double observed = side->data != NULL ? fims_value(side->data, at.year) : NAN;
        if (side->kind == FIMS_LANDINGS || side->weighed) {
            add(rows, names->weight.quantity, axes, at, NULL, fims_value(&side->weight, at.year));
        }
        if (side->kind == FIMS_LANDINGS || !side->weighed) {
            add(rows, names->numbers.quantity, axes, at, NULL, fims_value(&side->numbers, at.year));
        }
        add(rows, fitted, axes, at, "observed", observed);
        if (log_sd != NULL && !isnan(observed)) {
            add(rows, fitted, axes, at, "log_sd", exp(fims_figure(log_sd, at.year).value));
        }
    }
}

static void add_ages(mas_program_rows *rows, const fims_file *file, const fims_fleet *fleet)
{
    const unsigned axes = MAS_BY_FLEET | MAS_BY_YEAR;
    const fims_side *side = fims_sampled_side(fleet);
    const fims_composition *ages = &fleet->ages;
    const char *quantity = fims_rules_of_side[side->kind].age_proportion.quantity;
    for (mas_cell at = {.fleet = side->gear}; at.year < file->years; at.year++) {
        bool sampled = ages->data != NULL && !fims_is_missing(ages->data, at.year, ages->bins) &&
                       !fims_lacks_ages(fleet, at.year);
        double size = sampled ? fims_sample_size(ages, at.year).value : NAN;
        add(rows, quantity, axes, at, "n", size);
        for (at.age = 0; at.age < ages->bins; at.age++) {
            size_t cell = at.year * ages->bins + at.age;
            add(rows, quantity, axes | MAS_BY_AGE, at, NULL, fims_value(&ages->proportion, cell));
            add(rows, quantity, axes | MAS_BY_AGE, at, "observed",
                sampled ? fims_value(ages->data, cell) / size : NAN);
        }
    }
}

mas_status fims_summarise(const fims_file *file, mas_reading *reading, mas_messages *messages)
{
    mas_program_rows rows;
    mas_program_rows_open(&rows, reading->model, &reading->summary, 0);
    for (size_t year = 0; year < file->years; year++) {
        add_year(&rows, file, year, reading);
    }
    add(&rows, "unfished_spawning_biomass", 0, (mas_cell){0}, NULL,
        fims_value(&file->unfished_spawning_biomass, 0));
    add(&rows, "f_measure", 0, (mas_cell){0}, "apical", 1.0);
    add(&rows, "spawning_measure", 0, (mas_cell){0}, "mature females", 1.0);
    for (const fims_fleet *fleet = file->fleets; fleet < file->fleets + file->fleet_count;
         fleet++) {
        for (const fims_side *side = fleet->sides; side < fleet->sides + FIMS_SIDES; side++) {
            if (side->has_gear) {
                add_totals(&rows, file, side);
            }
        }
        add_ages(&rows, file, fleet);
    }
    return mas_row_writer_close(&rows.writer, messages);
}
