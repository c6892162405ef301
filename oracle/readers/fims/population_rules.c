/* The population's quantities that only FIMS has. Its unfished stock starts in equilibrium, and
 * then follows each year's M and weights with R0 recruits. */
#include "readers/fims/fims.h"

static mas_figure summed_selectivity(fims_work *work)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < work->file->fleet_count; i++) {
        mas_cell at = {.fleet = work->file->fleets[i].sides[FIMS_LANDINGS].gear,
                       .age = work->of->bin,
                       .year = work->of->year};
        total = sum(total, mas_get(work->audit, MAS_TERM_SELECTIVITY, at));
    }
    return total;
}

static mas_figure staying_alive(fims_work *work, size_t year, size_t age)
{
    return decay(
        mas_get(work->audit, MAS_TERM_NATURAL_MORTALITY, (mas_cell){.age = age, .year = year}));
}

static mas_figure survivors(fims_work *work, size_t year, size_t age)
{
    mas_figure fish = fims_get(work, &work->file->unfished_numbers, year * work->file->ages + age);
    return product(fish, staying_alive(work, year, age));
}

mas_figure fims_unfished_numbers(fims_work *work, fims_survivorship how)
{
    size_t year = work->of->year;
    size_t age = work->of->bin;
    if (age == 0) {
        return work->file->recruitment.known ? fims_exp(fims_get(work, &work->file->log_r0, 0))
                                             : mas_needs(work->audit, "a known recruitment module");
    }
    mas_figure entering = survivors(work, year == 0 ? 0 : year - 1, age - 1);
    if (age + 1 < work->file->ages) {
        return entering;
    }
    if (year > 0) {
        return sum(entering, survivors(work, year - 1, age));
    }
    mas_figure staying = staying_alive(work, 0, age);
    return how == FIMS_WITH_SHORT_PLUS_GROUP ? product(entering, sum(exact(1.0), staying))
                                             : quotient(entering, difference(exact(1.0), staying));
}

static mas_figure unfished_numbers(fims_work *work)
{
    return fims_unfished_numbers(work, FIMS_RIGHTLY);
}

static mas_figure unfished_biomass(fims_work *work)
{
    const fims_file *file = work->file;
    mas_figure total = exact(0.0);
    for (mas_cell at = {.year = work->of->year}; at.age < file->ages; at.age++) {
        mas_figure fish = fims_get(work, &file->unfished_numbers, at.year * file->ages + at.age);
        if (work->of->series == &file->unfished_spawning_biomass) {
            fish = product(fish, mas_get(work->audit, MAS_TERM_MATURITY, at));
            fish = product(fish, mas_get(work->audit, MAS_TERM_FEMALE_SHARE, at));
        }
        total = sum(total, product(fish, mas_get(work->audit, MAS_TERM_WEIGHT, at)));
    }
    return total;
}

mas_figure fims_ratio(fims_work *work, fims_survivorship how)
{
    const fims_file *file = work->file;
    mas_figure spawners = fims_get(work, &file->spawning_biomass, work->of->year);
    mas_figure r0 = fims_get(work, &file->unfished_numbers, 0);
    return quotient(spawners, product(r0, fims_spawners_per_recruit(work->audit, file, how)));
}

static mas_figure ratio(fims_work *work)
{
    return fims_ratio(work, FIMS_RIGHTLY);
}

const fims_rule fims_summed_selectivity_rule = {
    "summed_selectivity", MAS_CHECK_MORTALITY, summed_selectivity,
    "the sum of every fleet's selectivity, surveys included"};

const fims_rule fims_unfished_numbers_rule = {
    "yearly_unfished_numbers", MAS_CHECK_INITIAL_STATE, unfished_numbers,
    "R0 at the first age, and then N × exp(−M) of the age before; in the first year the plus group "
    "is its entrants/(1 − exp(−M)), and later its entrants and its survivors"};

const fims_rule fims_unfished_biomass_rule = {"yearly_unfished_biomass", MAS_CHECK_INITIAL_STATE,
                                              unfished_biomass,
                                              "Σ unfished numbers × weight, over ages"};

const fims_rule fims_unfished_spawners_rule = {
    "yearly_unfished_spawning_biomass", MAS_CHECK_INITIAL_STATE, unfished_biomass,
    "Σ unfished numbers × maturity × female share × weight, over ages"};

const fims_rule fims_ratio_rule = {"spawning_biomass_ratio", MAS_CHECK_SPAWNING_BIOMASS, ratio,
                                   "spawning biomass over that of the first year's unfished "
                                   "equilibrium, R0 × spawners per recruit"};
