/* SAM estimates every number at age, so what its equations expect of them is no check. The
 * difference is process error. */
#include <stdio.h>

#include "readers/sam/sam.h"

double mas_sam_spawning_biomass(const sam_fit *fit, size_t year)
{
    double total = 0.0;
    for (size_t cell = year * fit->ages; cell < (year + 1) * fit->ages; cell++) {
        double before = fit->m[cell] * fit->m_before_spawning[cell];
        for (const sam_gear *fleet = fit->gears; fleet < fit->gears + fit->fleets; fleet++) {
            before += fleet->f[cell] * fleet->f_before_spawning[cell];
        }
        total += fit->numbers[cell] * exp(-before) * fit->maturity[cell] * fit->weight[cell];
    }
    return total;
}

/* Recruits that were spawned before the first year are given the first year's spawners. */
double mas_sam_parents(const sam_fit *fit, size_t year)
{
    size_t lag = (size_t)fit->first_age;
    return mas_sam_spawning_biomass(fit, year > lag ? year - lag : 0);
}

double mas_sam_f(const sam_fit *fit, size_t cell)
{
    double f = 0.0;
    for (const sam_gear *fleet = fit->gears; fleet < fit->gears + fit->fleets; fleet++) {
        f += fleet->f[cell];
    }
    return f;
}

static double left_of(const sam_fit *fit, size_t cell)
{
    return fit->numbers[cell] * exp(-fit->m[cell] - mas_sam_f(fit, cell));
}

double mas_sam_survivors(const sam_fit *fit, mas_cell at, bool plus_group)
{
    size_t same_age = sam_cell(fit, at) - fit->ages;
    return left_of(fit, same_age - 1) +
           (plus_group && at.age + 1 == fit->ages ? left_of(fit, same_age) : 0.0);
}

/* Code 1 is a S exp(-b S), and code 2 is a S/(1 + b S). */
double mas_sam_on_curve(const sam_fit *fit, double spawners)
{
    return fit->alpha * spawners *
           (fit->curve == 1 ? exp(-fit->beta * spawners) : 1.0 / (1.0 + fit->beta * spawners));
}

/* Code 0 is a random walk. */
double mas_sam_expected_recruits(const sam_fit *fit, size_t year)
{
    if (year == 0) {
        return NAN;
    }
    return fit->curve == 0 ? fit->numbers[(year - 1) * fit->ages]
                           : mas_sam_on_curve(fit, mas_sam_parents(fit, year));
}

void mas_sam_note_process_error(const sam_fit *fit)
{
    mas_reading *reading = fit->file->reading;
    char older[MAS_PLACE_SIZE];
    snprintf(older, sizeof older, "numbers at ages %d to %d, against the survivors",
             fit->first_age + 1, fit->first_age + (int)fit->ages - 1);
    for (mas_cell at = {.year = 1}; at.year < fit->years; at.year++) {
        for (at.age = 1; at.age < fit->ages; at.age++) {
            mas_note_process_error(reading, older,
                                   fit->numbers[sam_cell(fit, at)] /
                                       mas_sam_survivors(fit, at, fit->has_plus_group));
        }
        mas_note_process_error(reading,
                               fit->curve == 0 ? "recruits, against those of the year before"
                                               : "recruits, against the stock-recruit curve",
                               fit->numbers[at.year * fit->ages] /
                                   mas_sam_expected_recruits(fit, at.year));
    }
}
