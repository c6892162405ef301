/* The quantities of a FIMS fleet that are no terms of the audit: what is fitted to its data, and
 * the landings of a survey or an index without data, which FIMS computes too. */
#include "readers/fims/fims.h"

/* Ten decimals leave few digits to a small total, and none to the landings of a survey. */
static bool is_coarse(mas_figure total)
{
    return total.lacks == 0 && !(total.error < 1e-5 * total.value);
}

/* Landings are N s F (1 − exp(−Z))/Z, and an index q s N. */
static mas_figure from_parameters(fims_work *work, size_t age, bool weighed)
{
    const fims_origin *of = work->of;
    mas_auditor *audit = work->audit;
    const mas_cell at = {.fleet = of->side->gear, .age = age, .year = of->year};
    bool index = of->side->kind == FIMS_INDEX;
    mas_figure level = index ? fims_catchability(of->fleet, of->year)
                             : fims_fishing_mortality(work->file, of->fleet, of->year);
    mas_show_input(audit, index ? "catchability" : "F", MAS_BY_YEAR, at, level.value);
    mas_figure fish = fims_get(work, &work->file->numbers, of->year * work->file->ages + age);
    fish = product(product(fish, level), mas_get(audit, MAS_TERM_SELECTIVITY, at));
    fish = index ? fish : product(fish, mean_decay(mas_get(audit, MAS_TERM_Z, at)));
    return weighed ? product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at)) : fish;
}

static mas_figure total_from_parameters(fims_work *work, bool weighed)
{
    mas_figure total = exact(0.0);
    for (size_t age = 0; age < work->file->ages; age++) {
        total = sum(total, from_parameters(work, age, weighed));
    }
    return total;
}

static mas_figure numbers_at_age(fims_work *work)
{
    return from_parameters(work, work->of->bin, false);
}

static mas_figure weight_at_age(fims_work *work)
{
    const fims_origin *of = work->of;
    const mas_cell at = {.fleet = of->side->gear, .age = of->bin, .year = of->year};
    mas_figure fish = fims_get(work, &of->side->numbers_at_age, of->position);
    return product(fish, mas_get(work->audit, MAS_TERM_GEAR_WEIGHT, at));
}

static mas_figure over_ages(fims_work *work)
{
    const fims_side *side = work->of->side;
    return fims_year_total(
        work, work->of->series == &side->weight ? &side->weight_at_age : &side->numbers_at_age,
        work->of->year, work->file->ages);
}

static mas_figure expected(fims_work *work)
{
    const fims_side *side = work->of->side;
    return fims_get(work, side->weighed ? &side->weight : &side->numbers, work->of->year);
}

/* Totals that print as 0 do not show their unit either, so the nearer is taken. */
static mas_figure log_expected(fims_work *work)
{
    mas_figure total = fims_get(work, &work->of->side->expected, work->of->year);
    if (!is_coarse(total)) {
        return fims_log(total);
    }
    double own = fims_value(work->of->series, work->of->position);
    mas_figure weight = fims_log(total_from_parameters(work, true));
    mas_figure numbers = fims_log(total_from_parameters(work, false));
    return weight.lacks == 0 && fabs(numbers.value - own) < fabs(weight.value - own) ? numbers
                                                                                     : weight;
}

static mas_figure age_proportion(fims_work *work)
{
    const fims_origin *of = work->of;
    mas_figure part = fims_get(work, &of->side->numbers_at_age, of->position);
    mas_figure total = fims_year_total(work, &of->side->numbers_at_age, of->year, work->file->ages);
    return is_coarse(total)
               ? quotient(from_parameters(work, of->bin, false), total_from_parameters(work, false))
               : quotient(part, total);
}

static mas_figure share_of(fims_work *work, mas_figure part, mas_figure total)
{
    return is_coarse(total) ? mas_needs(work->audit, "numbers at length that have more digits")
                            : quotient(part, total);
}

static mas_figure length_proportion(fims_work *work)
{
    const fims_origin *of = work->of;
    const fims_series *numbers = &of->side->numbers_at_length;
    mas_figure part = fims_get(work, numbers, of->position);
    return share_of(work, part, fims_year_total(work, numbers, of->year, of->composition->bins));
}

static mas_figure as_sampled(fims_work *work)
{
    const fims_origin *of = work->of;
    mas_figure size = fims_sample_size(of->composition, of->year);
    mas_show_input(work->audit, "the year's observed total", 0, (mas_cell){0}, size.value);
    return product(fims_get(work, &of->composition->proportion, of->position), size);
}

static mas_figure expected_ages(fims_work *work)
{
    const fims_origin *of = work->of;
    return of->composition->data != NULL ? as_sampled(work)
                                         : fims_get(work, &of->side->numbers_at_age, of->position);
}

/* Without length data, they are the expected ages put through the key. */
static mas_figure expected_lengths(fims_work *work)
{
    const fims_origin *of = work->of;
    size_t ages = work->file->ages;
    if (of->composition->data != NULL) {
        return as_sampled(work);
    }
    mas_figure fish = fims_get(work, &of->side->numbers_at_length, of->position);
    fish = product(fish, fims_year_total(work, &of->fleet->ages.expected, of->year, ages));
    return share_of(work, fish, fims_year_total(work, &of->side->numbers_at_age, of->year, ages));
}

static mas_figure at_length(fims_work *work)
{
    const fims_origin *of = work->of;
    const mas_figure *keyed = of->side->keyed;
    fims_year_total(work, &of->side->numbers_at_age, of->year, work->file->ages);
    if (work->corrects) {
        return mas_needs(work->audit, "numbers at age that hold");
    }
    return keyed != NULL && keyed[of->position].error > 0.0
               ? keyed[of->position]
               : mas_needs(work->audit, "the age-length key, which FIMS does not write, or enough "
                                        "years to solve for it");
}

static const char weighed[] = "weight at age = numbers at age × the weight of one fish";
static const char summed[] = "a total is the sum of its ages";
static const char in_unit[] = "the total in weight or in numbers, whichever the other years have";
static const char logged[] = "the log of the expected total";
static const char by_key[] =
    "numbers at length = Σ numbers at age × one age-length key, which the fleet's other years show";
static const char of_ages[] = "an age's numbers over those of all ages";
static const char of_lengths[] = "a length's numbers over those of all lengths";

const fims_side_rules fims_rules_of_side[FIMS_SIDES] = {
    {{{.quantity = "catch_numbers"},
      {.quantity = "catch_biomass"},
      {.quantity = "catch_numbers"},
      {.quantity = "catch_biomass"}},
     {{"survey_landings_numbers", MAS_CHECK_CATCH, numbers_at_age,
       "C = N × selectivity × F × (1 − exp(−Z))/Z"},
      {"survey_landings_biomass", MAS_CHECK_CATCH, weight_at_age, weighed},
      {"survey_landings_numbers", MAS_CHECK_TOTALS, over_ages, summed},
      {"survey_landings_biomass", MAS_CHECK_TOTALS, over_ages, summed}},
     {"expected_landings", MAS_CHECK_CATCH, expected, in_unit},
     {"log_expected_landings", MAS_CHECK_CATCH, log_expected, logged},
     {"landings_at_length", MAS_CHECK_CATCH, at_length, by_key},
     {"catch_proportion", MAS_CHECK_TOTALS, age_proportion, of_ages},
     {"landings_proportion_at_length", MAS_CHECK_TOTALS, length_proportion, of_lengths}},
    {{{.quantity = "survey_numbers"},
      {.quantity = "survey_biomass"},
      {.quantity = "survey_numbers"},
      {.quantity = "survey_biomass"}},
     {{"fleet_index_numbers", MAS_CHECK_SURVEY, numbers_at_age, "I = q × selectivity × N"},
      {"fleet_index_biomass", MAS_CHECK_SURVEY, weight_at_age, weighed},
      {"fleet_index_numbers", MAS_CHECK_TOTALS, over_ages, summed},
      {"fleet_index_biomass", MAS_CHECK_TOTALS, over_ages, summed}},
     {"expected_index", MAS_CHECK_SURVEY, expected, in_unit},
     {"log_expected_index", MAS_CHECK_SURVEY, log_expected, logged},
     {"index_at_length", MAS_CHECK_SURVEY, at_length, by_key},
     {"survey_proportion", MAS_CHECK_TOTALS, age_proportion, of_ages},
     {"index_proportion_at_length", MAS_CHECK_TOTALS, length_proportion, of_lengths}}};

const fims_rule fims_expected_ages_rule = {
    "expected_sample_at_age", MAS_CHECK_TOTALS, expected_ages,
    "the age's proportion × the year's observed total; without age data, the numbers at age"};

const fims_rule fims_expected_lengths_rule = {
    "expected_sample_at_length", MAS_CHECK_TOTALS, expected_lengths,
    "the length's proportion × the year's observed total; without length data, the expected sample "
    "at age put through the age-length key"};
