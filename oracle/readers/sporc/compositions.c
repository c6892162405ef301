/* Shares at age or length. A bin is in a cell's `season`. */
#include "masref/limits.h"
#include "readers/sporc/sporc.h"

/* data$FishAgeComps_Type and the like */
enum {
    EACH_SEX = 1,
    SEXES_JOINTLY = 2
};

/* The fish of a bin, as they would be read. */
static double expected_in(const sporc_fit *fit, const sporc_composition *composition, mas_cell at)
{
    if (!composition->of_ages || fit->ageing_error.value == NULL) {
        return mas_sporc_at(&composition->expected, mas_at_age(at, at.season));
    }
    double fish = 0.0;
    for (at.age = 0; at.age < fit->ages; at.age++) {
        fish += mas_sporc_at(&composition->expected, at) * mas_sporc_at(&fit->ageing_error, at);
    }
    return fish;
}

/* The sexes whose shares sum to 1 together, from the cell's own on. */
typedef struct {
    size_t cells; /* sexes x bins */
    double observed, expected;
} group;

static mas_cell cell_of(const sporc_composition *composition, mas_cell at, size_t position)
{
    at.sex += position / composition->observed.length.season;
    at.season = position % composition->observed.length.season;
    return at;
}

/* Data that are pooled over the sexes leave the second blank. */
static double observed_in(const sporc_composition *composition, mas_cell at)
{
    return fmax(mas_sporc_at(&composition->observed, at), 0.0);
}

static group group_at(const sporc_fit *fit, const sporc_composition *composition, mas_cell at)
{
    bool alone = mas_sporc_at(&composition->grouping, at) == EACH_SEX;
    group all = {.cells = (alone ? 1 : fit->sexes - at.sex) * composition->observed.length.season};
    for (size_t i = 0; i < all.cells; i++) {
        all.observed += observed_in(composition, cell_of(composition, at, i));
        all.expected += expected_in(fit, composition, cell_of(composition, at, i));
    }
    return all;
}

static double sample_size(const sporc_composition *composition, mas_cell at)
{
    return mas_sporc_at(&composition->size, at) * mas_sporc_or(&composition->weight, at, 1.0);
}

/* n Σ (o + c) log((o + c)/(p + c)) */
double mas_sporc_composition_term(const sporc_fit *fit, const sporc_composition *composition,
                                  mas_cell at)
{
    double grouping = mas_sporc_at(&composition->grouping, at);
    if (mas_sporc_at(&composition->likelihood, at) != 0.0 || composition->observed.value == NULL ||
        (grouping != EACH_SEX && grouping != SEXES_JOINTLY && fit->sexes * fit->regions > 1)) {
        return NAN;
    }
    if (mas_sporc_at(&composition->used, at) == 0.0 || (grouping != EACH_SEX && at.sex > 0)) {
        return 0.0;
    }
    group all = group_at(fit, composition, at);
    double total = 0.0;
    for (size_t i = 0; i < all.cells; i++) {
        mas_cell bin = cell_of(composition, at, i);
        double observed = observed_in(composition, bin) / all.observed + fit->added_to_shares;
        double expected = expected_in(fit, composition, bin) / all.expected + fit->added_to_shares;
        total += observed > 0.0 ? observed * log(observed / expected) : 0.0;
    }
    return sample_size(composition, at) * total;
}

/* A fleet's shares in a year are the mean of its groups' shares. */
void mas_sporc_summarise_ages(const sporc_fit *fit, mas_program_rows *rows, mas_cell at)
{
    const sporc_composition *ages = &sporc_gears_of(fit, at)->ages;
    const char *quantity = at.fleet < fit->fleets.count ? "catch_proportion" : "survey_proportion";
    double observed[MAS_MOST_AGES] = {0};
    double expected[MAS_MOST_AGES] = {0};
    double groups = 0.0;
    double size = 0.0;
    for (at.area = 0; at.area < fit->regions && ages->observed.length.season == fit->ages;
         at.area++) {
        for (at.sex = 0; at.sex < fit->sexes && mas_sporc_or(&ages->used, at, 1.0) == 1.0;) {
            group all = group_at(fit, ages, at);
            for (size_t i = 0; i < all.cells && all.observed > 0.0; i++) {
                mas_cell bin = cell_of(ages, at, i);
                observed[bin.season] += observed_in(ages, bin) / all.observed;
                expected[bin.season] += expected_in(fit, ages, bin) / all.expected;
            }
            groups += all.observed > 0.0;
            size += sample_size(ages, at);
            at.sex += all.cells / fit->ages;
        }
    }
    at.area = at.sex = 0;
    for (at.age = 0; at.age < fit->ages && groups > 0.0; at.age++) {
        const unsigned axes = MAS_BY_FLEET | MAS_BY_AGE;
        mas_fit_summarise(rows, quantity, axes, at, NULL, expected[at.age] / groups);
        mas_fit_summarise(rows, quantity, axes, at, "observed", observed[at.age] / groups);
    }
    mas_fit_summarise(rows, quantity, MAS_BY_FLEET, mas_at_age(at, 0), "n",
                      groups > 0.0 ? size : NAN);
}
