/* What a FIMS file does not state: its ages, each fleet's selectivity and units, and what each
 * density is of. Each is the choice that fits most values, so one wrong value cannot change it. */
#include <stdio.h>
#include <string.h>

#include "readers/fims/fims.h"

/* From 0 for the same to 1 for unlike or unknown. */
static double misfit(double one, double other)
{
    return fabs(one - other) < 1.0 ? fabs(one - other) : 1.0;
}

/* The mean distance of a curve from index/(q N), over the first years. */
static double curve_misfit(const fims_file *file, const fims_fleet *fleet, const fims_curve *curve,
                           size_t years)
{
    const fims_series *index = &fleet->sides[FIMS_INDEX].numbers_at_age;
    double total = 0.0;
    for (size_t year = 0; year < years; year++) {
        double q = fims_catchability(fleet, year).value;
        for (size_t age = 0, i = year * file->ages; age < file->ages; age++, i++) {
            total += misfit(fims_value(index, i) / (q * fims_value(&file->numbers, i)),
                            fims_on_curve(file, curve, year, age).value);
        }
    }
    return total / (double)(years * file->ages);
}

static const fims_curve *nearest_curve(const fims_file *file, const fims_fleet *fleet, size_t years,
                                       double *least)
{
    const fims_curve *nearest = NULL;
    *least = 1.0;
    for (const fims_curve *curve = file->curves; curve < file->curves + file->curve_count;
         curve++) {
        double distance = curve->module.known ? curve_misfit(file, fleet, curve, years) : INFINITY;
        if (distance < *least || (nearest == NULL && curve->module.known)) {
            nearest = curve;
            *least = distance;
        }
    }
    return nearest;
}

/* Maturity shows the ages. Where it is too steep to, or unknown, the first fleet's index does. */
static void find_ages(fims_file *file)
{
    const int oldest_first_age = 50;
    const double weight_of_index = 1e-3;
    double least = INFINITY;
    int best = 2;
    for (int halves = 0; halves <= 2 * oldest_first_age; halves++) {
        double distance = 0.0;
        file->first_age = halves / 2;
        file->age_offset = 0.5 * (halves % 2);
        nearest_curve(file, file->fleets, 1, &distance);
        distance *= weight_of_index;
        for (size_t age = 0; age < file->ages && file->maturity_curve.module.known; age++) {
            distance += misfit(fims_value(&file->maturity, age),
                               fims_on_curve(file, &file->maturity_curve, 0, age).value);
        }
        if (distance < least || (distance == least && halves == 2)) {
            least = distance;
            best = halves;
        }
    }
    file->first_age = best / 2;
    file->age_offset = 0.5 * (best % 2);
}

/* A fleet that no known curve fits has one of the unknown ones, if there are any. With several
 * populations, a fleet's numbers are those of populations that the file does not name. */
static void find_selectivity(const fims_file *file, fims_fleet *fleet)
{
    const double rounding = 2e-4;
    double distance = 0.0;
    fleet->selectivity =
        file->population_count > 1 ? NULL : nearest_curve(file, fleet, file->years, &distance);
    for (size_t i = 0; i < file->curve_count; i++) {
        if (!file->curves[i].module.known && distance > rounding) {
            fleet->selectivity = NULL;
        }
    }
}

/* The share of a list's values that are another's, to the digits of both. */
static double share_copied(const fims_series *copy, const fims_series *original)
{
    size_t same = 0;
    for (size_t i = 0; i < copy->count && copy->count == original->count; i++) {
        mas_figure gap = difference(fims_figure(copy, i), fims_figure(original, i));
        same += fabs(gap.value) <= gap.error;
    }
    return same == 0 ? 0.0 : (double)same / (double)copy->count;
}

/* A density of data may be given any quantity of its fleet; the first listed is the usual one. */
static void link_to_fleet(fims_density *density, const fims_fleet *fleet)
{
    const fims_side *landings = &fleet->sides[FIMS_LANDINGS];
    const fims_side *side = density->data == landings->data ? landings : &fleet->sides[FIMS_INDEX];
    const fims_composition *composition = density->data == fleet->ages.data      ? &fleet->ages
                                          : density->data == fleet->lengths.data ? &fleet->lengths
                                                                                 : NULL;
    if (composition == NULL && density->data != side->data) {
        return;
    }
    side = composition != NULL ? fims_sampled_side(fleet) : side;
    const fims_series *const totals[] = {&side->log_expected, &side->expected, &side->weight,
                                         &side->numbers};
    const fims_composition *bins = composition != NULL ? composition : &fleet->ages;
    const fims_series *const shares[] = {&bins->proportion, &bins->expected, &side->numbers_at_age,
                                         &side->numbers_at_length};
    double most =
        density->fleet == NULL ? -1.0 : share_copied(&density->expected, density->expected_from);
    for (size_t i = 0; i < sizeof totals / sizeof(const fims_series *); i++) {
        const fims_series *candidate = composition != NULL ? shares[i] : totals[i];
        double copied = share_copied(&density->expected, candidate);
        if (copied > most) {
            most = copied;
            density->fleet = fleet;
            density->composition = composition;
            density->expected_from = candidate;
            density->bins = composition != NULL ? composition->bins : 1;
        }
    }
}

/* A prior, or a density of random effects, has a parameter's values as its observed ones. */
static void link_to_parameter(fims_file *file, fims_density *density)
{
    const fims_series *deviations = &file->log_deviations;
    const fims_series *observed = &density->observed;
    if (density->random && share_copied(observed, deviations) > 0.5) {
        density->observed_from = deviations;
        return;
    }
    size_t recruits = 0;
    for (size_t i = 0; i < observed->count && observed->count + 1 == file->years; i++) {
        double logged = log(fims_value(&file->numbers, (i + 1) * file->ages));
        recruits += misfit(fims_value(observed, i), logged) < 0.1;
    }
    if (density->random && deviations->count + 1 != file->years && 2 * recruits > observed->count &&
        density->expected.count >= observed->count) {
        file->log_recruits = density;
    }
    for (const fims_series *series = file->all; series != NULL; series = series->next) {
        if (series->digits > 0 && strcmp(series->section, observed->section) != 0 &&
            share_copied(observed, series) > 0.5) {
            density->observed_from = series;
        }
    }
}

/* Whether the first term of a lognormal is nearer to the one with -log(observed). */
static bool shows_jacobian(const fims_density *density)
{
    double logged = log(fims_value(&density->observed, 0));
    double log_sd = fims_value(&density->log_sd, 0);
    double residual = (logged - fims_value(&density->expected, 0)) / exp(log_sd);
    double left = fims_value(&density->values, 0) + log_sd + 0.5 * log(2.0 * acos(-1.0)) +
                  0.5 * residual * residual;
    return fabs(left + logged) <= fabs(left);
}

static void link_density(fims_file *file, fims_density *density, mas_reading *reading)
{
    density->bins = 1;
    density->observed_from = density->data;
    for (size_t i = 0; i < file->fleet_count && density->data != NULL; i++) {
        link_to_fleet(density, &file->fleets[i]);
    }
    if (density->data == NULL) {
        link_to_parameter(file, density);
    }
    if (density->family == FIMS_LOG_NORMAL) {
        density->has_jacobian = density->data != NULL || shows_jacobian(density);
        if (!density->has_jacobian) {
            mas_note_convention(reading, "A lognormal prior is the normal density of the "
                                         "parameter's log, without the term -log(parameter).");
        }
    }
}

static bool is_taken(const fims_file *file, const fims_fleet *fleet, const char *name)
{
    bool taken = name[strspn(name, " \t")] == '\0' || strcmp(name, "NA") == 0;
    for (const fims_fleet *other = file->fleets; other < fleet; other++) {
        taken = taken || strcmp(other->name, name) == 0;
    }
    return taken;
}

/* A survey is a fleet whose log F is -200. One that both fishes and has an index is two gears. */
static void find_gears(fims_file *file, mas_pool *pool)
{
    const double no_fishing = -100.0;
    size_t gears = 0;
    for (fims_fleet *fleet = file->fleets; fleet < file->fleets + file->fleet_count; fleet++) {
        fims_side *landings = &fleet->sides[FIMS_LANDINGS];
        fims_side *index = &fleet->sides[FIMS_INDEX];
        landings->has_gear = landings->data != NULL;
        for (size_t i = 0; i < fleet->log_f.count; i++) {
            landings->has_gear = landings->has_gear || fleet->log_f.at[i].value > no_fishing;
        }
        index->has_gear = index->data != NULL || landings->data == NULL;
        for (size_t number = (size_t)(fleet - file->fleets) + 1;
             !pool->failed && is_taken(file, fleet, fleet->name); number++) {
            char name[2 * MAS_LABEL_SIZE];
            snprintf(name, sizeof name, "fleet%zu", number);
            const char *kept = mas_pool_text(pool, name);
            fleet->name = kept != NULL ? kept : fleet->name;
        }
    }
    for (fims_side_kind kind = 0; kind < FIMS_SIDES; kind++) {
        for (fims_fleet *fleet = file->fleets; fleet < file->fleets + file->fleet_count; fleet++) {
            if (fleet->sides[kind].has_gear) {
                fims_side *other = &fleet->sides[FIMS_INDEX - kind];
                other->gear = other->has_gear ? other->gear : gears;
                fleet->sides[kind].gear = gears;
                file->fleet_of_gear[gears++] = fleet;
            }
        }
    }
}

void fims_link(fims_file *file, mas_reading *reading)
{
    find_ages(file);
    find_gears(file, &reading->pool);
    for (fims_fleet *fleet = file->fleets; fleet < file->fleets + file->fleet_count; fleet++) {
        find_selectivity(file, fleet);
        for (fims_side *side = fleet->sides; side < fleet->sides + FIMS_SIDES; side++) {
            side->weighed = share_copied(&side->expected, &side->weight) >=
                            share_copied(&side->expected, &side->numbers);
        }
        if (file->growth.known && file->population_count == 1) {
            fims_fit_length_key(file, fleet, &reading->pool);
        }
    }
    for (size_t i = 0; i < file->density_count; i++) {
        if (file->densities[i].module.known) {
            link_density(file, &file->densities[i], reading);
        }
    }
    double first = file->first_age + file->age_offset;
    mas_note_convention(
        reading,
        "The file states no ages or years. Its curves fit ages %g to %g, and its "
        "years are counted from 1; year %zu is the start of the year after the last.",
        first, first + (double)file->ages - 1.0, file->years + 1);
    mas_hint(reading, "maturity f_at_age summed_selectivity",
             "Ages that are not one year apart, which the file does not show, would also do this.");
    if (file->female.count == 0) {
        mas_hint(reading, "spawning_biomass yearly_unfished_spawning_biomass",
                 "The file has no proportion_female, so half the fish were taken to be female.");
    }
    if (file->population_count > 1) {
        mas_leave_out(reading, "populations: all but the first of %zu", file->population_count);
    }
}
