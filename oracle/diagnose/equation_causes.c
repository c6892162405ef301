/* Known mistakes in an equation. Each gives one term as the faulty program would compute it. */
#include "diagnose/diagnose.h"

static mas_figure nothing(mas_auditor *audit, mas_cell at)
{
    (void)audit;
    (void)at;
    return exact(0.0);
}

static mas_figure one(mas_auditor *audit, mas_cell at)
{
    return sum(nothing(audit, at), exact(1.0));
}

static mas_figure identity(mas_auditor *audit, mas_cell at)
{
    (void)audit;
    return exact(at.area == at.fleet);
}

static bool is_plus(const mas_auditor *audit, mas_cell at)
{
    return at.age + 1 == mas_model(audit)->age_count;
}

/* Mortality */

static mas_figure yearly_natural_mortality(mas_auditor *audit, mas_cell at)
{
    const double *seasons = mas_model(audit)->seasons;
    return scaled(mas_right(audit, MAS_TERM_NATURAL_MORTALITY, at),
                  seasons == NULL ? 1.0 : 1.0 / seasons[at.season]);
}

static mas_figure f_by_divided_year(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    at.year = at.year < model->year_count ? at.year / model->age_count : at.year;
    return mas_right(audit, MAS_TERM_F, at);
}

static mas_figure fleet_rate(mas_auditor *audit, mas_cell at)
{
    mas_figure f = mas_get(audit, MAS_TERM_F, at);
    return product(f, mas_get(audit, MAS_TERM_SELECTIVITY, at));
}

static mas_figure z_of_last_fleet(mas_auditor *audit, mas_cell at)
{
    mas_figure z = mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at);
    for (at.fleet = mas_model(audit)->fleet_count; at.fleet-- > 0;) {
        if (mas_applies(audit, MAS_TERM_F, at)) {
            return sum(z, fleet_rate(audit, at));
        }
    }
    return z;
}

static mas_figure z_of_first_fleet(mas_auditor *audit, mas_cell at)
{
    mas_figure z = mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at);
    for (at.fleet = 0; at.fleet < mas_model(audit)->fleet_count; at.fleet++) {
        if (mas_applies(audit, MAS_TERM_F, at)) {
            return sum(z, fleet_rate(audit, at));
        }
    }
    return z;
}

/* Survival and movement */

static mas_figure movement_transposed(mas_auditor *audit, mas_cell at)
{
    return mas_right(audit, MAS_TERM_MOVEMENT, mas_between(at, at.fleet, at.area));
}

static mas_figure movement_of_next_age(mas_auditor *audit, mas_cell at)
{
    return mas_right(audit, MAS_TERM_MOVEMENT, mas_at_age(at, at.age + !is_plus(audit, at)));
}

static mas_figure plus_group_staying(mas_auditor *audit, mas_cell at)
{
    return is_plus(audit, at) ? identity(audit, at) : mas_right(audit, MAS_TERM_MOVEMENT, at);
}

static mas_figure moved_numbers(mas_auditor *audit, mas_cell at)
{
    mas_figure moved = exact(0.0);
    for (size_t from = 0; from < mas_model(audit)->area_count; from++) {
        mas_cell route = mas_between(at, from, at.area);
        moved = sum(moved, product(mas_get(audit, MAS_TERM_NUMBERS, route),
                                   mas_get(audit, MAS_TERM_MOVEMENT, route)));
    }
    return moved;
}

static mas_figure moved_then_killed(mas_auditor *audit, mas_cell at)
{
    return product(moved_numbers(audit, at), decay(mas_get(audit, MAS_TERM_Z, at)));
}

static mas_figure local_plus_group(mas_auditor *audit, mas_cell at)
{
    mas_cell before = mas_step_before(mas_model(audit), at);
    return sum(mas_get(audit, MAS_TERM_SURVIVORS, mas_at_age(before, at.age - 1)),
               mas_get(audit, MAS_TERM_SURVIVORS, before));
}

static mas_figure entrants_only(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_ARRIVALS,
                   mas_at_age(mas_step_before(mas_model(audit), at), at.age - 1));
}

/* The initial state */

static mas_figure unfished_start(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_figure right = mas_right(audit, MAS_TERM_FIRST_NUMBERS, at);
    mas_figure unfished =
        mas_get(audit, MAS_TERM_NUMBERS, mas_in_period(model, at, MAS_UNFISHED_YEAR));
    mas_figure fished =
        mas_get(audit, MAS_TERM_NUMBERS, mas_in_period(model, at, MAS_INITIAL_YEAR));
    return at.age == 0 ? right : product(right, quotient(unfished, fished));
}

static mas_figure stray_initial_factor(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    double deviation = mas_value(&model->populations[at.population].initial.deviations, &at);
    mas_figure rate =
        sum(mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at),
            mas_total(audit, MAS_TERM_F, MAS_BY_FLEET, mas_in_period(model, at, MAS_INITIAL_YEAR)));
    return product(mas_get(audit, MAS_TERM_NUMBERS, mas_in_period(model, at, MAS_UNFISHED_YEAR)),
                   decay(sum(rate, exact(0.5 - (isnan(deviation) ? 0.0 : deviation)))));
}

/* Spawning */

static mas_figure without_first_age(mas_auditor *audit, mas_cell at)
{
    return at.age == 0 ? exact(0.0) : mas_right(audit, MAS_TERM_SPAWNERS, at);
}

static mas_figure biomass_times_share(mas_auditor *audit, mas_cell at)
{
    mas_figure biomass = mas_right(audit, MAS_TERM_SPAWNING_BIOMASS, at);
    return product(biomass, mas_right(audit, MAS_TERM_SEX_SHARE, at));
}

static mas_figure starting_weight(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_WEIGHT, at);
}

static mas_figure weight_at_spawning(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_SPAWNING_WEIGHT, at);
}

static mas_figure weighed_as_last_year(mas_auditor *audit, mas_term fish, mas_term weight,
                                       mas_cell at)
{
    mas_figure numbers = mas_get(audit, fish, at);
    at.year -= at.year > 0 && !mas_is_equilibrium(mas_model(audit), at);
    return is_zero(numbers) ? numbers : product(numbers, mas_get(audit, weight, at));
}

static mas_figure spawners_as_last_year(mas_auditor *audit, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < mas_model(audit)->age_count; at.age++) {
        total = sum(total,
                    weighed_as_last_year(audit, MAS_TERM_SPAWNERS, MAS_TERM_SPAWNING_WEIGHT, at));
    }
    return total;
}

static mas_figure catch_as_last_year(mas_auditor *audit, mas_cell at)
{
    return weighed_as_last_year(audit, MAS_TERM_CATCH, MAS_TERM_GEAR_WEIGHT, at);
}

static mas_figure survey_as_last_year(mas_auditor *audit, mas_cell at)
{
    return weighed_as_last_year(audit, MAS_TERM_SURVEY, MAS_TERM_GEAR_WEIGHT, at);
}

static const mas_replacement gears_as_last_year[] = {{MAS_TERM_CATCH_BIOMASS, catch_as_last_year},
                                                     {MAS_TERM_SURVEY_BIOMASS, survey_as_last_year},
                                                     {MAS_NO_TERM, NULL}};

/* Recruitment */

static mas_figure parents_too_early(mas_auditor *audit, mas_cell at)
{
    return mas_lagged_output(audit, at, (size_t)mas_model(audit)->ages.first + 1);
}

static mas_figure parents_of_last_year(mas_auditor *audit, mas_cell at)
{
    return mas_lagged_output(audit, at, 1);
}

/* The spawners of the year of entry are counted before the recruits join them. */
static mas_figure parents_too_late(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (model->ages.first > 1) {
        return mas_lagged_output(audit, at, (size_t)model->ages.first - 1);
    }
    if (model->ages.first < 1 || mas_is_equilibrium(model, at)) {
        return mas_right(audit, MAS_TERM_PARENTS, at);
    }
    mas_figure total = exact(0.0);
    at.sex = MAS_FEMALE;
    for (at.age = 1; at.age < model->age_count; at.age++) {
        total = sum(total, product(mas_get(audit, MAS_TERM_SPAWNERS, at),
                                   mas_get(audit, MAS_TERM_SPAWNING_WEIGHT, at)));
    }
    return total;
}

static mas_figure both_sexes(mas_auditor *audit, mas_cell at)
{
    return mas_total(audit, MAS_TERM_SPAWNING_BIOMASS, MAS_BY_SEX, at);
}

static mas_figure first_recruits_kept(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return at.year == 0 && model->season_count == 1
               ? mas_get(audit, MAS_TERM_NUMBERS,
                         mas_in_period(model, mas_at_age(at, 0), MAS_INITIAL_YEAR))
               : mas_right(audit, MAS_TERM_SETTLED, at);
}

static const mas_replacement no_bias[] = {{MAS_TERM_BIAS, nothing}, {MAS_NO_TERM, NULL}};

static mas_figure pooled_half(mas_auditor *audit, mas_cell at)
{
    return mas_model(audit)->sex_count == 1 ? exact(0.5) : mas_right(audit, MAS_TERM_SEX_SHARE, at);
}

static mas_figure share_squared(mas_auditor *audit, mas_cell at)
{
    mas_figure share = mas_right(audit, MAS_TERM_SEX_SHARE, at);
    return product(share, share);
}

static mas_figure even_share(mas_auditor *audit, mas_cell at)
{
    return scaled(one(audit, at), 1.0 / (double)mas_model(audit)->sex_count);
}

static mas_figure bias_doubled(mas_auditor *audit, mas_cell at)
{
    return scaled(mas_right(audit, MAS_TERM_BIAS, at), 2.0);
}

static mas_figure distribution_transposed(mas_auditor *audit, mas_cell at)
{
    return mas_right(audit, MAS_TERM_DISTRIBUTION, mas_between(at, at.fleet, at.area));
}

/* Recruits that equal the first age show no addition, and this would fit any fault of theirs. */
static mas_figure deviation_added(mas_auditor *audit, mas_cell at)
{
    at.age = 0;
    const mas_row *own = mas_own_row(audit, MAS_TERM_RECRUITS, at);
    if (at.year != 0 || own == NULL || mas_schedules(audit, at) == NULL ||
        !mas_owns(audit, MAS_TERM_NUMBERS, at)) {
        return mas_right(audit, MAS_TERM_RECRUITS, at);
    }
    mas_figure numbers = mas_get(audit, MAS_TERM_NUMBERS, at);
    return numbers.value == mas_row_figure(audit, own).value
               ? mas_right(audit, MAS_TERM_RECRUITS, at)
               : sum(numbers, mas_get(audit, MAS_TERM_DEVIATION, at));
}

/* Catch */

static mas_figure catch_as_if_alone(mas_auditor *audit, mas_cell at)
{
    mas_figure rate = fleet_rate(audit, at);
    mas_figure z = sum(mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at), rate);
    return product(product(mas_get(audit, MAS_TERM_NUMBERS, at), rate), mean_decay(z));
}

static mas_figure alive_at_midstep(mas_auditor *audit, mas_cell at)
{
    return mas_alive_at(audit, at, exact(0.5));
}

#define CAUSE(name, check, term_replaced, faulty, words)                                           \
    {                                                                                              \
        name, MAS_CHECK_##check, words, MAS_TERM_##term_replaced, .equation = (faulty)             \
    }

const mas_cause mas_equation_causes[] = {
    {"iteration_stopped_elsewhere", MAS_CHECK_INITIAL_STATE,
     .words = "the equilibria are as exact as the case's stopping rule asks, but are not the "
              "published iteration's"},
    CAUSE("season_length_ignored", MORTALITY, NATURAL_MORTALITY, yearly_natural_mortality,
          "every season has the whole year's natural mortality"),
    CAUSE("wrong_year_index", MORTALITY, F, f_by_divided_year,
          "the year's position is divided by the number of ages before F is looked up"),
    CAUSE("one_fleet_in_z", MORTALITY, STEADY_RATE, z_of_last_fleet,
          "Z holds only each area's last fleet"),
    CAUSE("one_fleet_in_z", MORTALITY, STEADY_RATE, z_of_first_fleet,
          "Z holds only each area's first fleet"),
    CAUSE("movement_transposed", SURVIVAL, MOVEMENT, movement_transposed,
          "the movement matrix is transposed"),
    CAUSE("movement_absent", SURVIVAL, MOVEMENT, identity, "no fish move"),
    CAUSE("movement_before_mortality", SURVIVAL, ARRIVALS, moved_then_killed,
          "fish move first, and then die at the rate of the area that they moved to"),
    CAUSE("movement_by_wrong_age", SURVIVAL, MOVEMENT, movement_of_next_age,
          "fish move by the matrix of the age that they will have, not the one that they had"),
    CAUSE("plus_group_not_moving", PLUS_GROUP, MOVEMENT, plus_group_staying,
          "the plus group does not move (as SDD eq. 50 is printed)"),
    CAUSE("plus_group_not_moving", PLUS_GROUP, PLUS_GROUP, local_plus_group,
          "neither the plus group nor the fish that enter it move"),
    CAUSE("plus_group_not_accumulating", PLUS_GROUP, PLUS_GROUP, entrants_only,
          "the plus group loses its own survivors, and holds only the fish that enter it"),
    CAUSE("plus_group_dropped", PLUS_GROUP, PLUS_GROUP, nothing, "no fish reach the plus group"),
    CAUSE("initial_state_unfished", INITIAL_STATE, FIRST_NUMBERS, unfished_start,
          "the first year starts from the unfished equilibrium, not the fished one"),
    CAUSE("initial_stray_factor", INITIAL_STATE, FIRST_NUMBERS, stray_initial_factor,
          "the first year is the unfished equilibrium × exp(deviation − M − initial F − 0.5)"),
    CAUSE("spawning_time_ignored", SPAWNING_BIOMASS, SPAWNING_TIME, nothing,
          "no fish die before spawning"),
    CAUSE("spawning_weight_untimed", SIZE, SPAWNING_WEIGHT, starting_weight,
          "spawners have their weight at the start of the step"),
    {"weights_of_year_before", MAS_CHECKS,
     "fish that spawn, are caught or are surveyed have the weights of the year before",
     MAS_TERM_SPAWNING_BIOMASS, spawners_as_last_year, .also = gears_as_last_year},
    CAUSE("first_age_left_out", SPAWNING_BIOMASS, SPAWNERS, without_first_age,
          "the first age is left out of the spawners"),
    CAUSE("sex_ratio_twice", SPAWNING_BIOMASS, SPAWNING_BIOMASS, biomass_times_share,
          "each sex's spawning biomass is multiplied by its share of the recruits again"),
    CAUSE("sex_ratio_twice", RECRUITMENT, SEX_SHARE, share_squared,
          "recruits are split by sex twice"),
    CAUSE("sex_ratio_missing", RECRUITMENT, SEX_SHARE, one, "each sex gets all the recruits"),
    CAUSE("sex_ratio_even", RECRUITMENT, SEX_SHARE, even_share,
          "the sexes get half of the recruits each, whatever the case's female fraction"),
    CAUSE("sex_ratio_unwanted", RECRUITMENT, SEX_SHARE, pooled_half,
          "recruits are halved, although the sexes are pooled"),
    CAUSE("spawners_of_both_sexes", RECRUITMENT, OUTPUT, both_sexes,
          "the spawning biomass of both sexes drives recruitment, not the females'"),
    CAUSE("recruitment_lag", RECRUITMENT, PARENTS, parents_too_early,
          "recruits come from the spawners of one year too early"),
    CAUSE("recruitment_lag", RECRUITMENT, PARENTS, parents_of_last_year,
          "recruits come from last year's spawners, whatever the first age"),
    CAUSE("recruitment_lag", RECRUITMENT, PARENTS, parents_too_late,
          "recruits come from the spawners of one year too late"),
    CAUSE("first_recruits_of_equilibrium", RECRUITMENT, SETTLED, first_recruits_kept,
          "the first year keeps the initial equilibrium's recruits"),
    CAUSE("bias_correction_missing", RECRUITMENT, BIAS, nothing,
          "σ²/2 is not taken off the recruitment deviations"),
    CAUSE("bias_correction_doubled", RECRUITMENT, BIAS, bias_doubled,
          "σ²/2 is taken off the recruitment deviations twice"),
    {"deviations_missing", MAS_CHECK_RECRUITMENT, "recruits have no deviations", MAS_TERM_DEVIATION,
     nothing, .also = no_bias},
    CAUSE("deviations_missing", RECRUITMENT, DEVIATION, nothing,
          "the recruitment deviations are 0, though σ²/2 is still taken off"),
    CAUSE("distribution_transposed", RECRUITMENT, DISTRIBUTION, distribution_transposed,
          "the matrix that spreads recruits is transposed"),
    CAUSE("distribution_absent", RECRUITMENT, DISTRIBUTION, identity,
          "recruits stay in the area that produced them"),
    CAUSE("deviation_added", RECRUITMENT, RECRUITS, deviation_added,
          "the first year's log deviation is added to the first age's numbers"),
    CAUSE("one_fleet_in_z", CATCH, CATCH, catch_as_if_alone,
          "each fleet's catch equation has only its own F in Z (as SDD eq. 58 is printed)"),
    CAUSE("catch_at_midstep", CATCH, EXPOSURE, alive_at_midstep,
          "the catch is F times the fish alive at the middle of the step, not Baranov's"),
    CAUSE("gear_weight_untimed", SIZE, GEAR_WEIGHT, starting_weight,
          "fish that are caught or surveyed have their weight at the start of the step"),
    CAUSE("gear_weight_of_spawning", SIZE, GEAR_WEIGHT, weight_at_spawning,
          "fish that are caught or surveyed have their weight at spawning"),
    CAUSE("survey_time_ignored", SURVEY, SURVEY_TIME, nothing, "no fish die before the survey"),
    CAUSE("catchability_missing", SURVEY, CATCHABILITY, one,
          "catchability is left out of the survey's numbers (as CS1 2.3.8 is printed)"),
    {.name = NULL}};
