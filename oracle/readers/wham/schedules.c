/* F, catchability, M, movement, weights and maturity, against what WHAM made them from. */
#include "readers/wham/checks.h"

static bool is_projected(const wham_fit *fit, const mas_claim *claim)
{
    return (claim->named & MAS_BY_YEAR) && claim->at.year >= fit->sizes.history;
}

static bool lacks_means(const wham_fit *fit, const mas_claim *claim)
{
    return !(claim->named & MAS_BY_YEAR) && fit->unknown_statics != NULL;
}

static mas_figure selected(mas_auditor *audit, const char *name, double level, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    double block = wham_at(&wham_series_of(fit, at)->blocks, at);
    double selectivity = block >= 1.0 && block <= (double)fit->block_count
                             ? wham_at(&fit->selectivity[(size_t)block - 1], at)
                             : NAN;
    mas_show_input(audit, name, MAS_BY_FLEET | MAS_BY_YEAR, at, level);
    mas_show_input(audit, "selAA", MAS_BY_FLEET | MAS_BY_YEAR | MAS_BY_AGE, at, selectivity);
    return wham_known(audit, level * selectivity, "rep$selAA, and the fully selected values");
}

/* A year's value from the data, a projected year's mean, or a static mean. */
static mas_figure input_of(mas_auditor *audit, mas_claim *claim, wham_mean what, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    if (is_projected(fit, claim)) {
        return mas_wham_projected_value(audit, claim, what, at);
    }
    wham_setting setting = mas_wham_setting(audit, claim);
    if (claim->named & MAS_BY_YEAR) {
        setting.faults = 0;
    } else {
        claim->check = MAS_CHECK_REFERENCE_POINTS;
        claim->formula = "a static value is the mean over the years chosen for it";
    }
    return lacks_means(fit, claim) ? mas_needs(audit, fit->unknown_statics)
                                   : exact(mas_wham_setting_value(fit, setting, what, at));
}

static mas_figure fleet_f(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = claim->at;
    if (!(claim->named & MAS_BY_YEAR)) {
        return input_of(audit, claim, WHAM_MEAN_F, at);
    }
    if (is_projected(fit, claim)) {
        return mas_wham_projected_f(audit, claim);
    }
    double log_f = 0.0;
    for (size_t year = fit->f_accumulates ? 0 : at.year; year <= at.year; year++) {
        log_f += wham_at(&fit->f_parameters, wham_in_year(at, year));
    }
    return selected(audit, "F", fit->is_old ? wham_at(&fit->f_parameters, at) : exp(log_f), at);
}

double mas_wham_covered_f(const wham_fit *fit, const mas_claim *claim, wham_setting setting,
                          size_t age)
{
    double total = 0.0;
    for (mas_cell at = {.age = age}; at.fleet < fit->sizes.fleets; at.fleet++) {
        if (mas_wham_covers(fit, claim, at.fleet)) {
            total += setting.f_scale * mas_wham_setting_value(fit, setting, WHAM_MEAN_F, at);
        }
    }
    return total;
}

mas_figure mas_wham_mean_f(mas_auditor *audit, const mas_claim *claim, wham_setting setting)
{
    const wham_fit *fit = wham_fit_of(audit);
    size_t count = fit->mean_f_ages.length[0];
    double total = 0.0;
    for (size_t k = 0; k < count; k++) {
        double age = wham_entry(&fit->mean_f_ages, claim->at, k);
        total += age >= 1.0 && age <= (double)fit->sizes.ages
                     ? mas_wham_covered_f(fit, claim, setting, (size_t)age - 1)
                     : NAN;
    }
    return wham_known(audit, count == 0 ? NAN : total / (double)count, "one list of Fbar_ages");
}

static mas_figure summed_f(mas_auditor *audit, mas_claim *claim)
{
    return exact(mas_wham_covered_f(wham_fit_of(audit), claim, mas_wham_setting(audit, claim),
                                    claim->at.age));
}

static mas_figure mean_f(mas_auditor *audit, mas_claim *claim)
{
    return mas_wham_mean_f(audit, claim, mas_wham_setting(audit, claim));
}

static mas_figure catchability_at_age(mas_auditor *audit, mas_claim *claim)
{
    return selected(audit, "q", wham_at(&wham_fit_of(audit)->q, claim->at), claim->at);
}

static mas_figure catchability(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    double lower = wham_at(&fit->q_lower, claim->at);
    double range = wham_at(&fit->q_upper, claim->at) - lower;
    return wham_known(audit, lower + range / (1.0 + exp(-wham_at(&fit->logit_q, claim->at))),
                      "rep$logit_q_mat, and the bounds of q");
}

static mas_figure yearly_m(mas_auditor *audit, mas_claim *claim)
{
    return input_of(audit, claim, WHAM_MEAN_M, claim->at);
}

static mas_figure m_as_reported(mas_auditor *audit, mas_claim *claim)
{
    return is_projected(wham_fit_of(audit), claim)
               ? exact(mas_wham_m(wham_fit_of(audit), claim->at))
               : yearly_m(audit, claim);
}

static mas_figure movement(mas_auditor *audit, mas_claim *claim)
{
    const double last_bits = 1e-14;
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = mas_between(claim->at, claim->at.area, mas_wham_fate_of(audit, claim));
    mas_figure wanted = exact(0.0);
    if (at.area == at.fleet && fit->stocks[at.population].has_rates) {
        for (at.fleet = 0; at.fleet < fit->sizes.regions; at.fleet++) {
            wanted.value -= mas_wham_movement(fit, at);
        }
    } else {
        wanted = input_of(audit, claim, WHAM_MEAN_MOVEMENT, at);
    }
    wanted.error += last_bits;
    return wanted;
}

static mas_figure of_stock(mas_auditor *audit, mas_claim *claim, wham_mean what)
{
    mas_cell at = claim->at;
    at.area = wham_fit_of(audit)->stocks[at.population].region;
    return input_of(audit, claim, what, at);
}

static mas_figure maturity(mas_auditor *audit, mas_claim *claim)
{
    return of_stock(audit, claim, WHAM_MEAN_MATURITY);
}

static mas_figure spawning_weight(mas_auditor *audit, mas_claim *claim)
{
    return of_stock(audit, claim, WHAM_MEAN_SPAWNING_WEIGHT);
}

static mas_figure catch_weight(mas_auditor *audit, mas_claim *claim)
{
    return input_of(audit, claim, WHAM_MEAN_CATCH_WEIGHT, claim->at);
}

static mas_figure curve_a(mas_auditor *audit, mas_claim *claim)
{
    return wham_known(audit, exp(mas_wham_log_a(wham_fit_of(audit), claim->at)), "parList");
}

static mas_figure curve_b(mas_auditor *audit, mas_claim *claim)
{
    return wham_known(audit, exp(mas_wham_log_b(wham_fit_of(audit), claim->at)), "parList");
}

static bool if_curve_is_constant(const wham_fit *fit, wham_place *place)
{
    const wham_stock *stock = &fit->stocks[place->at.population];
    return wham_has_curve(stock) && !stock->yearly_curve;
}

static bool if_projected(const wham_fit *fit, wham_place *place)
{
    return place->at.year >= fit->sizes.history;
}

/* In the model's years the moves are inputs, and only the diagonal follows from them. A mean of
 * rates has no diagonal. */
static bool if_movement_follows(const wham_fit *fit, wham_place *place)
{
    mas_cell at = place->at;
    bool is_mean = !(place->axes & MAS_BY_YEAR) || if_projected(fit, place);
    return fit->sizes.regions > 1 &&
           (is_mean ? at.area != at.fleet || !fit->stocks[at.population].has_rates
                    : at.area == at.fleet);
}

#define SUMMED "the sum of the fleets' F at age"
#define FROM_DATA "the value in the data"

const wham_check mas_wham_schedule_checks[] = {
    {"FAA", "fya", "yfa", WHAM_STATIC, "fleet_f", MAS_CHECK_MORTALITY, fleet_f,
     "FAA = the fleet's F × selAA", NULL},
    {"FAA_tot", NULL, "ya", 0, "summed_f", MAS_CHECK_MORTALITY, summed_f, SUMMED, NULL},
    {"FAA_by_region", "rya", NULL, 0, "summed_f", MAS_CHECK_MORTALITY, summed_f, SUMMED, NULL},
    {"log_FAA_by_region", "rya", NULL, WHAM_LOGGED | WHAM_REPEATED, "summed_f", MAS_CHECK_MORTALITY,
     summed_f, SUMMED, NULL},
    {"log_FAA_tot", "ya", NULL, WHAM_LOGGED, "summed_f", MAS_CHECK_MORTALITY, summed_f, SUMMED,
     NULL},
    {"Fbar", "yG", "y", 0, "mean_f", MAS_CHECK_MORTALITY, mean_f,
     "the mean over Fbar_ages of " SUMMED, NULL},
    {"QAA", "iha", "hia", 0, "catchability_at_age", MAS_CHECK_SURVEY, catchability_at_age,
     "QAA = q × selAA", NULL},
    {"q", "hi", "hi", 0, "catchability", MAS_CHECK_SURVEY, catchability,
     "q = lower + (upper − lower)/(1 + exp(−logit_q_mat))", NULL},
    {"MAA", "prya", NULL, 0, "projected_m", MAS_CHECK_FORECAST, yearly_m, "", if_projected},
    {"log_M", "prya", NULL, WHAM_LOGGED | WHAM_STATIC, "m_at_age", MAS_CHECK_MORTALITY,
     m_as_reported, "exp(log_M) = MAA", NULL},
    {"mu", "patyrd", NULL, WHAM_STATIC, "movement", MAS_CHECK_SURVIVAL, movement,
     "a row of shares sums to 1, and one of rates to 0", if_movement_follows},
    {"mature_all", "pya", NULL, 0, "maturity_at_age", MAS_CHECK_SPAWNING_BIOMASS, maturity,
     FROM_DATA, NULL},
    {"mature_static", "pa", NULL, 0, "maturity_at_age", MAS_CHECK_SPAWNING_BIOMASS, maturity,
     FROM_DATA, NULL},
    {"waa_ssb", "pya", NULL, WHAM_STATIC, "stock_weight", MAS_CHECK_SIZE, spawning_weight,
     FROM_DATA, NULL},
    {"waa_catch", "fya", NULL, WHAM_STATIC, "fleet_weight", MAS_CHECK_SIZE, catch_weight, FROM_DATA,
     NULL},
    {"log_SR_a", "yp", "y", WHAM_LOGGED, "curve_a", MAS_CHECK_RECRUITMENT, curve_a,
     "a = exp(the first of mean_rec_pars)", if_curve_is_constant},
    {"log_SR_b", "yp", "y", WHAM_LOGGED, "curve_b", MAS_CHECK_RECRUITMENT, curve_b,
     "b = exp(the second of mean_rec_pars)", if_curve_is_constant},
    {.element = NULL}};
