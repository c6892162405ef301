/* Where SPoRC's equations are not the audit's, and its faults. */
#include <string.h>

#include "readers/sporc/sporc.h"

static bool has_regions(const void *data)
{
    return ((const sporc_fit *)data)->regions > 1;
}

/* The audit's move ends the year before. It takes the shares as they are, whatever their sum. */
static mas_figure movement(mas_auditor *audit, mas_cell at)
{
    if (at.year >= sporc_fit_of(audit)->years) {
        return mas_usual(audit, MAS_TERM_MOVEMENT, at);
    }
    at.year++;
    return exact(mas_sporc_moving(sporc_fit_of(audit), at));
}

/* A region's recruits of one sex before they move, in the first year too. */
static mas_figure recruits(mas_auditor *audit, mas_cell at)
{
    if (at.year >= sporc_fit_of(audit)->years) {
        return mas_usual(audit, MAS_TERM_RECRUITS, at);
    }
    mas_figure produced = mas_get(audit, MAS_TERM_PRODUCTION, at);
    return product(produced, mas_get(audit, MAS_TERM_SEX_SHARE, at));
}

static mas_figure parents(mas_auditor *audit, mas_cell at)
{
    return mas_lagged_output(audit, at, sporc_fit_of(audit)->recruitment.lag);
}

static mas_figure output_of_all_regions(mas_auditor *audit, mas_cell at)
{
    at.sex = MAS_FEMALE;
    return mas_total(audit, MAS_TERM_SPAWNING_BIOMASS, MAS_BY_AREA, at);
}

static mas_figure spawners_of_any_age(mas_auditor *audit, mas_cell at)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    mas_figure fish =
        mas_fish_alive(audit, at, at.year, mas_get(audit, MAS_TERM_SPAWNING_TIME, at));
    return scaled(product(fish, mas_get(audit, MAS_TERM_MATURITY, at)),
                  fit->sexes == 1 ? 0.5 : 1.0);
}

static mas_figure survey_time(mas_auditor *audit, mas_cell at)
{
    return exact(mas_sporc_at(&sporc_fit_of(audit)->survey_time, at));
}

/* Σ over the regions left, of fish before they move × the share that comes to the cell's region. */
static mas_figure after_moving(mas_auditor *audit, mas_cell at, mas_equation *before)
{
    mas_figure fish = exact(0.0);
    for (size_t from = 0; from < sporc_fit_of(audit)->regions; from++) {
        mas_cell route = mas_between(at, from, at.area);
        double share = mas_sporc_moving(sporc_fit_of(audit), route);
        route.fleet = 0;
        fish = share == 0.0 ? fish : sum(fish, scaled(before(audit, route), share));
    }
    return fish;
}

static mas_figure reported_recruits(mas_auditor *audit, mas_cell at)
{
    const sporc_recruitment *recruitment = &sporc_fit_of(audit)->recruitment;
    if (recruitment->reported.value == NULL) {
        return recruits(audit, at);
    }
    double both_sexes = mas_sporc_at(&recruitment->reported, at);
    mas_show_input(audit, "recruits", MAS_BY_AREA | MAS_BY_YEAR, at, both_sexes);
    return exact(both_sexes * mas_sporc_at(&recruitment->sex_ratio, at));
}

static mas_figure numbers(mas_auditor *audit, mas_cell at)
{
    return at.age == 0 && at.year < sporc_fit_of(audit)->years
               ? after_moving(audit, at, reported_recruits)
               : mas_usual(audit, MAS_TERM_NUMBERS, at);
}

/* R0 exp(deviation − Σ Z) × the sex's share, with a plus group. The first fleet takes init_F. With
 * init_age_strc 1, the Z of every earlier age is taken to be the age's own. */
static mas_figure in_first_equilibrium(mas_auditor *audit, mas_cell at)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    double z = 0.0;
    double earlier = 0.0;
    for (size_t age = 0; age <= at.age; age++) {
        mas_cell cell = mas_at_age(at, fit->initial_method == 1.0 ? at.age : age);
        earlier += z;
        z = mas_sporc_at(&fit->m, cell) +
            fit->initial_f * mas_sporc_at(&fit->fleets.selectivity, cell);
    }
    double deviation = mas_sporc_at(&fit->initial_deviations, mas_at_age(at, at.age - 1));
    bool is_plus = at.age + 1 == fit->ages;
    deviation = is_plus && fit->initial_deviations.length.age + 2 == fit->ages ? 0.0 : deviation;
    mas_show_input(audit, "R0", MAS_BY_AREA, at, fit->recruitment.r0[sporc_place(fit, at)]);
    mas_show_input(audit, "initial deviation", MAS_BY_AREA | MAS_BY_AGE, at, deviation);
    mas_show_input(audit, "Σ Z", MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE, at, earlier);
    return exact(fit->recruitment.r0[sporc_place(fit, at)] *
                 mas_sporc_at(&fit->recruitment.sex_ratio, at) * exp(deviation - earlier) /
                 (is_plus ? -expm1(-z) : 1.0));
}

static bool is_of_first_year(const mas_claim *claim)
{
    return claim->at.year == 0 && claim->at.age > 0;
}

static mas_figure first_numbers(mas_auditor *audit, mas_claim *claim)
{
    if (!is_of_first_year(claim)) {
        return lacking(MAS_LACKS_PLACE);
    }
    claim->check = MAS_CHECK_INITIAL_STATE;
    claim->formula =
        "N = R0 × the sex's share × exp(deviation − Σ Z), over 1 − exp(−Z) in the plus group";
    mas_figure fish = after_moving(audit, claim->at, in_first_equilibrium);
    return isnan(fish.value) || sporc_fit_of(audit)->recruitment.unknown != NULL
               ? mas_needs(audit, "R0, init_F and the estimates of ln_InitDevs")
               : fish;
}

static mas_figure estimated_f(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    double mean = mas_sporc_at(&fit->log_mean_f, claim->at);
    double deviation = mas_sporc_at(&fit->f_deviations, claim->at);
    if (isnan(mean + deviation)) {
        return mas_needs(audit,
                         "the estimates of ln_F_mean and ln_F_devs, with an F for each region");
    }
    mas_show_input(audit, "ln_F_mean", MAS_BY_AREA | MAS_BY_FLEET, claim->at, mean);
    mas_show_input(audit, "ln_F_devs", MAS_BY_AREA | MAS_BY_FLEET | MAS_BY_YEAR, claim->at,
                   deviation);
    return exact(mas_sporc_at(&fit->catches.used, claim->at) == 0.0 ? 0.0 : exp(mean + deviation));
}

static mas_figure fleet_f(mas_auditor *audit, mas_claim *claim)
{
    mas_figure f = mas_get(audit, MAS_TERM_F, claim->at);
    return product(f, mas_get(audit, MAS_TERM_SELECTIVITY, claim->at));
}

static mas_figure selected_at(mas_auditor *audit, mas_cell at, mas_figure time)
{
    mas_figure fish = mas_fish_alive(audit, at, at.year, time);
    return product(fish, mas_get(audit, MAS_TERM_SELECTIVITY, at));
}

static mas_figure in_survey(mas_auditor *audit, mas_claim *claim)
{
    return selected_at(audit, claim->at, mas_get(audit, MAS_TERM_SURVEY_TIME, claim->at));
}

static mas_figure fishery_index(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    mas_cell at = claim->at;
    double q = mas_sporc_at(&fit->fleets.q, at);
    bool weighed = mas_sporc_at(&fit->fleets.index_type, at) == SPORC_BIOMASS;
    mas_show_input(audit, "catchability", MAS_BY_AREA | MAS_BY_FLEET | MAS_BY_YEAR, at, q);
    mas_figure total = exact(0.0);
    for (at.sex = 0; at.sex < fit->sexes; at.sex++) {
        for (at.age = 0; at.age < fit->ages; at.age++) {
            mas_figure fish = selected_at(audit, at, exact(0.5));
            total = sum(total,
                        weighed ? product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at)) : fish);
        }
    }
    return isnan(q) ? mas_needs(audit, "rep$fish_q") : scaled(total, q);
}

static mas_figure at_length(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    mas_cell at = mas_at_age(claim->at, 0);
    at.season = mas_sporc_item(audit, claim);
    const sporc_array *at_age = &sporc_gears_of(fit, at)->at_age;
    size_t fish = mas_sporc_position(at_age, at);
    size_t share = mas_sporc_position(&fit->length_key, at);
    if (at_age->value == NULL || fish == SIZE_MAX || share == SIZE_MAX) {
        return mas_needs(audit, "the same fish by age, and a key with the same bins");
    }
    double total = 0.0;
    for (size_t age = 0; age < fit->ages; age++) {
        total += at_age->value->numbers[fish + age * at_age->stride.age] *
                 fit->length_key.value->numbers[share + age * fit->length_key.stride.age];
    }
    return exact(total);
}

static mas_figure unfished_path(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    size_t end = claim->named & MAS_BY_AREA ? claim->at.area + 1 : fit->regions;
    double total = 0.0;
    for (mas_cell at = claim->at; at.area < end; at.area++) {
        total += fit->unfished[sporc_place(fit, at)];
    }
    return exact(total);
}

static mas_figure on_curve(mas_auditor *audit, mas_claim *claim)
{
    const char *unknown = sporc_fit_of(audit)->recruitment.unknown;
    return unknown != NULL ? mas_needs(audit, unknown) : mas_usually_wanted(audit, claim);
}

static mas_figure joint_likelihood(mas_auditor *audit, mas_claim *claim)
{
    double total = sporc_fit_of(audit)->joint_likelihood;
    return isnan(total) && !isnan(claim->got.value)
               ? mas_needs(audit, "one weight for each part, or for each term")
               : exact(total);
}

/* Defines a rule from an equation, which is in doubt in another version, or with an option that the
 * fits examined did not use. */
#define RULE(name, equation, unexamined, option)                                                   \
    static mas_figure name(mas_auditor *audit, mas_claim *claim)                                   \
    {                                                                                              \
        const sporc_fit *fit = sporc_fit_of(audit);                                                \
        return mas_fit_unless_doubted(audit, claim, equation, fit->doubts,                         \
                                      (unexamined) ? "SPoRC's equation for it with " option        \
                                                   : fit->doubt);                                  \
    }
#define PLAIN_RULE(name, equation) RULE(name, equation, false, "")

static bool starts_otherwise(const sporc_fit *fit)
{
    return fit->regions > 1 || fit->initial_method != 1.0 || fit->initial_deviates != 1.0;
}

static bool groups_otherwise(const sporc_fit *fit, const sporc_composition *composition,
                             mas_cell at)
{
    return fit->regions > 1 || mas_sporc_at(&composition->grouping, at) != 2.0;
}

PLAIN_RULE(usual_rule, mas_usually_wanted)
PLAIN_RULE(f_rule, estimated_f)
PLAIN_RULE(survey_rule, in_survey)
PLAIN_RULE(length_rule, at_length)
PLAIN_RULE(total_rule, joint_likelihood)
PLAIN_RULE(catch_term_rule, mas_sporc_catch_term)
PLAIN_RULE(index_term_rule, mas_sporc_index_term)
PLAIN_RULE(f_term_rule, mas_sporc_f_term)
PLAIN_RULE(m_term_rule, mas_sporc_m_term)
RULE(biomass_rule, mas_usually_wanted, fit->spawning_time > 0.0, "spawning later in the year")
RULE(index_rule, fishery_index, mas_sporc_at(&fit->fleets.index_type, claim->at) != SPORC_BIOMASS,
     "an index in numbers")
RULE(recruits_rule, on_curve, fit->recruitment.has_curve || fit->regions > 1,
     "a stock-recruit curve or several regions")
RULE(first_rule, first_numbers, starts_otherwise(fit), "this initial state")
RULE(initial_term_rule, mas_sporc_initial_term, starts_otherwise(fit), "this initial state")
RULE(unfished_rule, unfished_path,
     fit->recruitment.has_curve || fit->regions > 1 || fit->spawning_time > 0.0 || fit->sexes == 1,
     "a stock-recruit curve, several regions, one sex or spawning later in the year")
RULE(recruitment_term_rule, mas_sporc_recruitment_term,
     !fit->recruitment.is_ramped || fit->regions > 1, "no bias ramp or several regions")
RULE(age_term_rule, mas_sporc_age_term,
     groups_otherwise(fit, &sporc_gears_of(fit, claim->at)->ages, claim->at), "this grouping")
RULE(length_term_rule, mas_sporc_length_term,
     groups_otherwise(fit, &sporc_gears_of(fit, claim->at)->lengths, claim->at), "this grouping")
RULE(tags_rule, mas_sporc_tags_available, fit->tags.lose_more, "these losses of tags")
RULE(recaptures_rule, mas_sporc_recaptures, fit->tags.lose_more, "these losses of tags")

static mas_figure numbers_rule(mas_auditor *audit, mas_claim *claim)
{
    return is_of_first_year(claim) ? first_rule(audit, claim) : mas_usually_wanted(audit, claim);
}

/* Every version takes the same spawning biomass at the start of the year. */
static mas_figure spawning_rule(mas_auditor *audit, mas_claim *claim)
{
    return (sporc_fit_of(audit)->spawning_time > 0.0 ? biomass_rule : mas_usually_wanted)(audit,
                                                                                          claim);
}

enum {
    BY_PLACE = MAS_BY_AREA | MAS_BY_YEAR,
    BY_GEAR = BY_PLACE | MAS_BY_FLEET,
    BY_FISH = MAS_BY_SEX | MAS_BY_AGE
};

#define KNOWN(quantity, check, rule)                                                               \
    {                                                                                              \
        {.name = (quantity)}, check, NULL, rule                                                    \
    }
#define OWN(quantity, axes, check, rule, formula)                                                  \
    {                                                                                              \
        {quantity, axes, .unit = ""}, check, formula, rule                                         \
    }
#define TERM(quantity, axes, rule, formula) OWN(quantity, axes, MAS_CHECK_LIKELIHOOD, rule, formula)
#define NORMAL "the term = log σ + log(2π)/2 + (x/σ)²/2"
#define MULTINOMIAL "the term = n Σ (o + c) log((o + c)/(p + c)), with c = addtocomp"

static const mas_row_rule rules[] = {
    KNOWN("numbers", MAS_CHECK_SURVIVAL, numbers_rule),
    KNOWN("spawning_biomass", MAS_CHECK_SPAWNING_BIOMASS, spawning_rule),
    KNOWN("biomass", MAS_CHECK_TOTALS, biomass_rule),
    KNOWN("recruits", MAS_CHECK_RECRUITMENT, recruits_rule),
    KNOWN("catch_biomass", MAS_CHECK_CATCH, usual_rule),
    KNOWN("survey_numbers", MAS_CHECK_SURVEY, usual_rule),
    KNOWN("survey_biomass", MAS_CHECK_SURVEY, usual_rule),
    {{.name = "fishing_mortality"},
     MAS_CHECK_MORTALITY,
     "F = exp(ln_F_mean + ln_F_devs), or 0 in a year without a catch",
     f_rule},
    OWN("fleet_f_at_age", BY_GEAR | BY_FISH, MAS_CHECK_MORTALITY, fleet_f, "F × selectivity"),
    OWN("numbers_in_survey", BY_GEAR | BY_FISH, MAS_CHECK_SURVEY, survey_rule,
        "selectivity × N × exp(−time × Z), without q"),
    OWN("fishery_index", BY_GEAR, MAS_CHECK_SURVEY, index_rule,
        "q Σ selectivity × N × exp(−Z/2), times weight for an index of biomass"),
    OWN("numbers_at_length", BY_GEAR | MAS_BY_SEX | MAS_BY_ITEM, MAS_CHECK_SIZE, length_rule,
        "Σ the fish of an age × their share in the bin (SizeAgeTrans)"),
    OWN("unfished_path", BY_PLACE, MAS_CHECK_SPAWNING_BIOMASS, unfished_rule,
        "the spawning biomass that the same first year and recruits give without fishing"),
    OWN("tags_available", BY_PLACE | BY_FISH | MAS_BY_ITEM, MAS_CHECK_SURVIVAL, tags_rule,
        "tags = Σ those released, or last year's × exp(−time × Z), × movement"),
    OWN("tag_recaptures", BY_PLACE | BY_FISH | MAS_BY_ITEM, MAS_CHECK_CATCH, recaptures_rule,
        "recaptures = tags × reporting rate × F/Z × (1 − exp(−time × Z))"),
    TERM("catch_likelihood", BY_GEAR, catch_term_rule, NORMAL),
    TERM("index_likelihood", BY_GEAR, index_term_rule, NORMAL),
    TERM("age_likelihood", BY_GEAR | MAS_BY_SEX, age_term_rule, MULTINOMIAL),
    TERM("length_likelihood", BY_GEAR | MAS_BY_SEX, length_term_rule, MULTINOMIAL),
    TERM("f_penalty", BY_GEAR, f_term_rule, NORMAL),
    TERM("recruitment_penalty", BY_PLACE, recruitment_term_rule,
         NORMAL " − (1 − bias_ramp/2) log σ"),
    TERM("initial_penalty", MAS_BY_AREA | MAS_BY_AGE, initial_term_rule, NORMAL),
    TERM("m_prior", 0, m_term_rule, NORMAL),
    TERM("joint_likelihood", 0, total_rule, "jnLL = Σ each part × its weight in data"),
    {.about.name = NULL}};

#define IS(name, condition)                                                                        \
    static bool name(const void *data)                                                             \
    {                                                                                              \
        const sporc_fit *fit = data;                                                               \
        return condition;                                                                          \
    }

IS(has_one_sex, fit->sexes == 1)
IS(moves_recruits, fit->recruitment.moves && fit->regions > 1)
IS(has_age_zero, fit->first_age == 0)
IS(has_curve, fit->recruitment.has_curve)
IS(has_one_curve, fit->recruitment.has_curve && fit->recruitment.is_global)
IS(has_survey_times, fit->survey_time.value != NULL)
IS(lacks_survey_times, fit->survey_time.value == NULL)
IS(moves_at_the_end, fit->moves_after_last_year)
IS(starts_by_own_z, fit->initial_method == 1.0)
IS(has_examined_terms, !fit->is_simulation && fit->doubt == NULL)
IS(is_ramped, fit->recruitment.is_ramped && fit->doubt == NULL)

static const mas_habit habits[] = {
    {"", has_regions, MAS_TERM_MOVEMENT, .equation = movement},
    {"Fish move as a year begins, by that year's matrix and their new age. The numbers at age are "
     "those after the move.",
     .applies = has_regions},
    {"The numbers after the last year have been moved too, by that year's matrix.",
     .applies = moves_at_the_end},
    {"A region's recruits are counted before they move.", .applies = moves_recruits},
    {"", NULL, MAS_TERM_RECRUITS, recruits,
     "R = R0, or the curve, × exp(deviation − bias_ramp × σ²/2)"},
    {"", NULL, MAS_TERM_NUMBERS, .equation = numbers},
    {"The curve takes the spawning biomass of data$rec_lag years before.", has_curve,
     MAS_TERM_PARENTS, .equation = parents},
    {"The curve takes the spawning biomass of all regions together.", has_one_curve,
     MAS_TERM_OUTPUT, .equation = output_of_all_regions},
    {"With one sex, spawning biomass is half of the mature biomass.", .applies = has_one_sex},
    {"Fish of age 0 spawn if they are mature.", has_age_zero, MAS_TERM_SPAWNERS,
     .equation = spawners_of_any_age},
    {"", has_survey_times, MAS_TERM_SURVEY_TIME, .equation = survey_time},
    {"Surveys take place in the middle of the year.", .applies = lacks_survey_times},
    {"In the first year, an age's numbers are found as if every younger age had had its Z. Where Z "
     "differs by age, that is not quite an equilibrium.",
     .applies = starts_by_own_z},
    {"The likelihood adds 0.0001 to each index, and data$addtocomp to each share of a composition.",
     .applies = has_examined_terms},
    {"The penalty on a recruitment deviation has log σ times half of the bias ramp.",
     .applies = is_ramped},
    {0}};

static mas_figure one_more(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    return strcmp(mas_table_text(audit->table, claim->row->quantity), "catch_likelihood") == 0
               ? sum(right, exact(1.0))
               : right;
}

static const mas_cause faults[] = {
    {"sporc_catch_term_plus_one", MAS_CHECK_LIKELIHOOD,
     "1 is added to each catch's term; that is a constant, so the estimates are not affected",
     .misprint = one_more},
    {"sporc_release_year_recaptures", MAS_CHECK_CATCH,
     "in the year of release Z is scaled by the time at risk, and F is not",
     .misprint = mas_sporc_undiminished_f},
    {0}};

const mas_program mas_sporc_dialect = {habits, rules, faults};
