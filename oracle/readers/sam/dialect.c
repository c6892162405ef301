/* Where SAM's equations are not the audit's. */
#include <string.h>

#include "readers/sam/sam.h"

static const sam_fit *fit_of(const mas_auditor *audit)
{
    return mas_program_data(audit);
}

static mas_figure estimated_numbers(mas_auditor *audit, mas_cell at)
{
    const sam_fit *fit = fit_of(audit);
    return at.year < fit->years ? exact(fit->numbers[sam_cell(fit, at)])
                                : mas_usual(audit, MAS_TERM_NUMBERS, at);
}

static mas_figure fleet_f(mas_auditor *audit, mas_cell at)
{
    mas_figure f = mas_get(audit, MAS_TERM_F, at);
    return product(f, mas_get(audit, MAS_TERM_SELECTIVITY, at));
}

/* Whether a case cannot say who spawns. */
static bool spawns_by_age(const void *data)
{
    const sam_fit *fit = data;
    bool differs = false;
    for (size_t cell = 0; cell < fit->years * fit->ages; cell++) {
        size_t youngest = cell - cell % fit->ages;
        differs = differs || fit->m_before_spawning[cell] != fit->m_before_spawning[youngest] ||
                  fit->maturity[cell] > (fit->first_age == 0 && cell == youngest ? 0.0 : 1.0);
        for (const sam_gear *fleet = fit->gears; fleet < fit->gears + fit->fleets; fleet++) {
            differs = differs ||
                      fleet->f_before_spawning[cell] != fit->gears->f_before_spawning[youngest];
        }
    }
    return differs;
}

/* N exp(−propM M − Σ propF F) × propMat */
static mas_figure spawners(mas_auditor *audit, mas_cell at)
{
    const sam_fit *fit = fit_of(audit);
    if (at.year >= fit->years) {
        return mas_usual(audit, MAS_TERM_SPAWNERS, at);
    }
    size_t cell = sam_cell(fit, at);
    mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, at);
    mas_figure before =
        scaled(mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at), fit->m_before_spawning[cell]);
    for (at.fleet = 0; at.fleet < fit->fleets; at.fleet++) {
        before =
            sum(before, scaled(fleet_f(audit, at), fit->gears[at.fleet].f_before_spawning[cell]));
    }
    return scaled(product(fish, decay(before)), fit->maturity[cell]);
}

static bool has_own_surveys(const void *data)
{
    const sam_fit *fit = data;
    bool has = false;
    for (const sam_gear *gear = fit->gears; gear < fit->gears + fit->gear_count; gear++) {
        has = has || (gear->type == SAM_SURVEY &&
                      (gear->doubt != NULL || gear->time < 0.0 || gear->time > 1.0));
    }
    return has;
}

/* Σ N exp(−time Z), from the age of `at` to `last`. */
static mas_figure alive_in_survey(mas_auditor *audit, mas_cell at, size_t last)
{
    mas_figure time = exact(fit_of(audit)->gears[at.fleet].time);
    mas_figure fish = exact(0.0);
    for (; at.age <= last; at.age++) {
        fish = sum(fish, mas_fish_alive(audit, at, at.year, time));
    }
    return fish;
}

/* q × fish^power */
static mas_figure as_index(mas_auditor *audit, mas_cell at, mas_figure fish)
{
    const sam_gear *gear = &fit_of(audit)->gears[at.fleet];
    mas_show_input(audit, "catchability", MAS_BY_FLEET | MAS_BY_AGE, at, gear->q[at.age]);
    return from_both(fish, fish, gear->q[at.age] * pow(fish.value, gear->power[at.age]), 0.0);
}

static mas_figure survey_numbers(mas_auditor *audit, mas_cell at)
{
    const sam_fit *fit = fit_of(audit);
    size_t last = at.age == fit->gears[at.fleet].plus_age ? fit->ages - 1 : at.age;
    return as_index(audit, at, alive_in_survey(audit, at, last));
}

static mas_figure scaled_catch(mas_auditor *audit, mas_claim *claim)
{
    const sam_fit *fit = fit_of(audit);
    double scale = fit->catch_scale[sam_cell(fit, claim->at)];
    mas_show_input(audit, "exp(logScale)", MAS_BY_YEAR, claim->at, scale);
    return scaled(mas_get(audit, MAS_TERM_CATCH, claim->at), 1.0 / scale);
}

static mas_figure mean_f(mas_auditor *audit, mas_claim *claim)
{
    const sam_fit *fit = fit_of(audit);
    mas_figure total = exact(0.0);
    for (size_t age = fit->mean_f_from; age <= fit->mean_f_to; age++) {
        total = sum(total, mas_get(audit, MAS_TERM_F_AT_AGE, mas_at_age(claim->at, age)));
    }
    return scaled(total, 1.0 / (double)(fit->mean_f_to - fit->mean_f_from + 1));
}

static mas_figure landings(mas_auditor *audit, mas_claim *claim)
{
    const sam_fit *fit = fit_of(audit);
    mas_figure total = exact(0.0);
    mas_cell at = claim->at;
    for (at.fleet = 0; at.fleet < fit->fleets; at.fleet++) {
        const sam_gear *fleet = &fit->gears[at.fleet];
        for (at.age = 0; at.age < fit->ages; at.age++) {
            size_t cell = sam_cell(fit, at);
            total = sum(total, scaled(mas_get(audit, MAS_TERM_CATCH, at),
                                      fleet->landed_share[cell] * fleet->landed_weight[cell]));
        }
    }
    return isnan(total.value) ? mas_needs(audit, "data$landFrac and data$landMeanWeight") : total;
}

/* Σ F/ΣF × N exp(−Z/2) × catch weight */
static mas_figure fishable_biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (at.fleet = at.age = 0; at.age < fit_of(audit)->ages; at.age++) {
        mas_figure fish = product(mas_get(audit, MAS_TERM_F_AT_AGE, at),
                                  mas_fish_alive(audit, at, at.year, exact(0.5)));
        total = sum(total, product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at)));
    }
    return quotient(total, mas_total(audit, MAS_TERM_F_AT_AGE, MAS_BY_AGE, at));
}

static mas_figure stock_index(mas_auditor *audit, mas_claim *claim)
{
    const sam_fit *fit = fit_of(audit);
    const unsigned catches = MAS_BY_FLEET | MAS_BY_AGE;
    mas_cell at = claim->at;
    switch (fit->gears[at.fleet].follows) {
    case SAM_OF_SPAWNERS:
        return as_index(audit, at, mas_get(audit, MAS_TERM_SPAWNING_BIOMASS, at));
    case SAM_OF_CATCH:
        return as_index(audit, at, mas_total(audit, MAS_TERM_CATCH_BIOMASS, catches, at));
    case SAM_OF_FISHABLE:
        return as_index(audit, at, fishable_biomass(audit, at));
    case SAM_IS_CATCH:
        return mas_total(audit, MAS_TERM_CATCH_BIOMASS, catches, at);
    case SAM_IS_LANDINGS:
        return landings(audit, claim);
    case SAM_OF_BIOMASS:
        return as_index(audit, at, mas_total(audit, MAS_TERM_BIOMASS, MAS_BY_AGE, at));
    case SAM_OF_NUMBERS:
        return as_index(audit, at, alive_in_survey(audit, at, fit->ages - 1));
    default:
        return mas_needs(audit, fit->gears[at.fleet].doubt);
    }
}

static mas_figure repeated(mas_auditor *audit, mas_claim *claim)
{
    const char *item = mas_table_text(audit->table, claim->row->index[MAS_ITEM]);
    const sam_repeat *repeat = fit_of(audit)->repeats;
    while (repeat != NULL && strcmp(repeat->item, item) != 0) {
        repeat = repeat->next;
    }
    return repeat == NULL ? lacking(MAS_LACKS_PLACE) : exact(repeat->value);
}

static mas_figure variance(mas_auditor *audit, mas_claim *claim)
{
    double sd = fit_of(audit)->gears[claim->at.fleet].sd[claim->at.age];
    mas_show_input(audit, "exp(logSdLogObs)", MAS_BY_FLEET | MAS_BY_AGE, claim->at, sd);
    return exact(sd * sd);
}

/* Defines a rule from an equation, with the doubts of the row's fleet and of the fit. */
#define RULE(name, equation, further_doubt)                                                        \
    static mas_figure name(mas_auditor *audit, mas_claim *claim)                                   \
    {                                                                                              \
        const sam_fit *fit = fit_of(audit);                                                        \
        const char *doubt =                                                                        \
            claim->named & MAS_BY_FLEET ? fit->gears[claim->at.fleet].doubt : NULL;                \
        doubt = doubt != NULL ? doubt : fit->doubt;                                                \
        return mas_fit_unless_doubted(audit, claim, equation, fit->doubts,                         \
                                      doubt != NULL ? doubt : (further_doubt));                    \
    }

RULE(usual_rule, mas_usually_wanted, NULL)
RULE(scaled_catch_rule, scaled_catch, NULL)
RULE(mean_f_rule, mean_f, NULL)
RULE(stock_index_rule, stock_index, NULL)
RULE(landings_rule, landings, fit->version_doubt)
RULE(repeated_rule, repeated, fit->version_doubt)
RULE(variance_rule, variance, "the form that the covariance of these observations has")

static const mas_row_rule rules[] = {
    {{.name = "spawning_biomass"}, MAS_CHECK_SPAWNING_BIOMASS, NULL, usual_rule},
    {{.name = "biomass"}, MAS_CHECK_TOTALS, NULL, usual_rule},
    {{.name = "catch_numbers"}, MAS_CHECK_CATCH, NULL, usual_rule},
    {{.name = "catch_biomass"}, MAS_CHECK_CATCH, NULL, usual_rule},
    {{.name = "survey_numbers"}, MAS_CHECK_SURVEY, NULL, usual_rule},
    {{"scaled_catch_numbers", MAS_BY_FLEET | MAS_BY_AGE | MAS_BY_YEAR, .unit = "numbers"},
     MAS_CHECK_CATCH,
     "the predicted catch = Baranov's catch / exp(logScale)",
     scaled_catch_rule},
    {{"mean_f", MAS_BY_YEAR, .unit = "per step"},
     MAS_CHECK_MORTALITY,
     "Fbar = the mean of F at age, over conf$fbarRange",
     mean_f_rule},
    {{"landed_biomass", MAS_BY_YEAR, .unit = "biomass"},
     MAS_CHECK_CATCH,
     "landings = Σ catch × landFrac × landMeanWeight, over ages",
     landings_rule},
    {{"stock_index", MAS_BY_FLEET | MAS_BY_YEAR, .unit = "biomass"},
     MAS_CHECK_SURVEY,
     "the index = q × the total that conf$keyBiomassTreat names",
     stock_index_rule},
    {{"repeated_estimate", MAS_BY_ITEM, .unit = ""},
     MAS_CHECK_TOTALS,
     "an estimate is the same in sdrep as in pl; both are shown as exp of the log that is stored",
     repeated_rule},
    {{"observation_variance", MAS_BY_FLEET | MAS_BY_AGE, .unit = ""},
     MAS_CHECK_TOTALS,
     "the variance of a log observation = exp(2 logSdLogObs)",
     variance_rule},
    {.about.name = NULL}};

static bool scales_catches(const void *data)
{
    const sam_fit *fit = data;
    bool scales = false;
    for (size_t cell = 0; cell < fit->years * fit->ages; cell++) {
        scales = scales || !isnan(fit->catch_scale[cell]);
    }
    return scales;
}

static bool lacks_plus_group(const void *data)
{
    return !((const sam_fit *)data)->has_plus_group;
}

static const mas_habit habits[] = {
    {"", NULL, MAS_TERM_NUMBERS, .equation = estimated_numbers},
    {.words = "Every number at age is an estimate, so survival, the plus group and recruitment "
              "cannot be "
              "checked. How far the numbers are from those equations is given as process error."},
    {.words = "Spawning biomass counts the mature fish of both sexes."},
    {"Each age and fleet has its own share of mortality before spawning, and any age may spawn.",
     spawns_by_age, MAS_TERM_SPAWNERS, .equation = spawners},
    {"A survey's oldest age may count the older fish too, and its index may follow a power of the "
     "numbers.",
     has_own_surveys, MAS_TERM_SURVEY, survey_numbers, "I = q × (Σ N × exp(−time × Z))^power"},
    {"In the years of conf$keyScaledYears, the reported catch is taken to be the true catch "
     "divided "
     "by an estimated factor.",
     .applies = scales_catches},
    {"The oldest age is no plus group: its survivors leave the model.",
     .applies = lacks_plus_group},
    {0}};

const mas_program mas_sam_dialect = {habits, rules, NULL};
