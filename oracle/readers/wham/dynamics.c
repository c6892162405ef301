/* Numbers, spawners, catch and indices, held to the audit's terms. */
#include "readers/wham/checks.h"

/* Survivors that move by shares have made their season's whole move when they are counted. */
static mas_figure counted(mas_auditor *audit, mas_cell at, mas_term time)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_figure elapsed = mas_get(audit, time, at);
    if (fit->sizes.regions == 1 || fit->stocks[at.population].has_rates) {
        return mas_fish_alive(audit, at, at.year, elapsed);
    }
    mas_figure total = exact(0.0);
    for (size_t from = 0; from < fit->sizes.regions; from++) {
        mas_cell route = mas_between(at, from, at.area);
        mas_figure fish = mas_fish_alive(audit, route, at.year, elapsed);
        total = sum(total, product(fish, mas_get(audit, MAS_TERM_MOVEMENT, route)));
    }
    return total;
}

static mas_figure spawners(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = counted(audit, at, MAS_TERM_SPAWNING_TIME);
    return product(fish, mas_get(audit, MAS_TERM_MATURITY, at));
}

static mas_figure surveyed(mas_auditor *audit, mas_cell at)
{
    mas_figure q = mas_get(audit, MAS_TERM_CATCHABILITY, at);
    mas_figure seen = product(q, mas_get(audit, MAS_TERM_SELECTIVITY, at));
    return product(seen, counted(audit, at, MAS_TERM_SURVEY_TIME));
}

static bool counts_after_moving(const void *data)
{
    const wham_fit *fit = data;
    bool found = false;
    for (size_t stock = 0; stock < fit->sizes.stocks; stock++) {
        found = found || (fit->sizes.regions > 1 && !fit->stocks[stock].has_rates);
    }
    return found;
}

static mas_figure spawning_time(mas_auditor *audit, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    at = mas_parameter_cell(mas_model(audit), at);
    return exact(mas_wham_spawning_time(fit, at) / mas_wham_season_length(fit, at));
}

static mas_figure survey_time(mas_auditor *audit, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    double time = mas_wham_index_time(fit, mas_parameter_cell(mas_model(audit), at));
    return time < 0.0 && !fit->is_old ? mas_needs(audit, "a time of 0 or more for the index")
                                      : exact(time / mas_wham_season_length(fit, at));
}

static bool spawns_past_season(const void *data)
{
    const wham_fit *fit = data;
    size_t indices[2] = {0};
    bool past = false;
    do {
        mas_cell at = mas_wham_cell(&fit->sizes, "py", indices, (mas_cell){0});
        double time = mas_wham_spawning_time(fit, at);
        past = time != mas_wham_time_within(fit, fit->stocks[at.population].season, time);
    } while (!past && mas_wham_next(&fit->sizes, "py", indices));
    return past;
}

static bool surveys_past_season(const void *data)
{
    const wham_fit *fit = data;
    size_t indices[2] = {0};
    bool past = false;
    do {
        mas_cell at = mas_wham_cell(&fit->sizes, "ih", indices, (mas_cell){0});
        double time = mas_wham_index_time(fit, at);
        past = time != mas_wham_time_within(fit, fit->gears[at.fleet].season, time);
    } while (!past && mas_wham_next(&fit->sizes, "ih", indices));
    return past;
}

static bool has_regions(const void *data)
{
    return ((const wham_fit *)data)->sizes.regions > 1;
}

const mas_habit mas_wham_habits[] = {
    {.words = "There is one sex, and spawning biomass counts all mature fish."},
    {.words = "The fit names no units; they are taken to be thousands of fish, kg and tonnes."},
    {.words = "Spawning biomass counts only the fish that are in their stock's spawning region.",
     .applies = has_regions},
    {"Spawners are counted after their season's whole movement, whatever their time in it.",
     counts_after_moving, MAS_TERM_SPAWNERS, spawners, NULL},
    {"An index sees the fish after its season's whole movement, whatever its time in it.",
     counts_after_moving, MAS_TERM_SURVEY, surveyed,
     "I = q × selectivity × Σ N × exp(−time × Z) × movement, over the regions left"},
    {"Fish that spawn at or after the end of their season die at its rates until then.",
     spawns_past_season, MAS_TERM_SPAWNING_TIME, spawning_time, NULL},
    {"An index whose time lies outside its season still has that season's mortality.",
     surveys_past_season, MAS_TERM_SURVEY_TIME, survey_time, NULL},
    {.words = NULL}};

/* TMB searches for the modes of the random effects anew at each call, so those in `parList` and
 * those behind `rep` differ by the search's last step. On the log scale that is well within this.
 */
static const double modes_found_to = 1e-5;

static mas_figure at_a_mode(mas_figure numbers)
{
    numbers.error += numbers.lacks == 0 ? modes_found_to * numbers.value : 0.0;
    return numbers;
}

static const char *unknown_recruits(const wham_fit *fit, mas_cell at)
{
    return at.year >= fit->sizes.history && !fit->projection.on_curve
               ? "projected recruits that stay on their curve (proj_R_opt 1)"
               : fit->stocks[at.population].unknown_recruits;
}

/* The codes of N1_model. */
enum {
    GIVEN,
    EQUILIBRIUM,
    RANDOM
};

/* An equilibrium has two parameters: its recruits, and its F at the reference age. */
static mas_figure first_numbers(mas_auditor *audit, mas_claim *claim)
{

    const wham_fit *fit = wham_fit_of(audit);
    const wham_stock *stock = &fit->stocks[claim->at.population];
    mas_cell at = claim->at;
    claim->check = MAS_CHECK_INITIAL_STATE;
    claim->formula = "N = exp(log_N1) where NAA_where allows fish";
    if (!mas_wham_may_live(fit, at)) {
        return exact(0.0);
    }
    if (stock->first_numbers == GIVEN || (stock->first_numbers == RANDOM && !fit->is_old)) {
        mas_figure given = wham_known(audit, exp(wham_entry(&fit->log_first_numbers, at, at.age)),
                                      "the parameters of the first year's numbers");
        return stock->first_numbers == RANDOM ? at_a_mode(given) : given;
    }
    if (stock->first_numbers != EQUILIBRIUM || fit->is_old || fit->unknown_points != NULL) {
        return mas_needs(audit, "an N1_model that masref knows");
    }
    claim->formula = "N = the first recruits × the numbers per recruit at the initial F";
    mas_cell home = {at.population, .area = stock->region};
    wham_setting setting = mas_wham_setting(audit, claim);
    setting.f_scale = exp(wham_entry(&fit->log_first_numbers, home, 1)) /
                      mas_wham_setting_f(fit, setting, fit->reference_ages[0]);
    return wham_known(audit,
                      exp(wham_entry(&fit->log_first_numbers, home, 0)) *
                          mas_wham_life(fit, setting, at).numbers[at.age],
                      "the parameters of the first year's numbers");
}

/* Where the case's deviation was worked out from these very numbers, only their parameter can
 * check them. */
static mas_figure numbers(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = claim->at;
    if (at.year == 0) {
        return first_numbers(audit, claim);
    }
    if (!mas_wham_is_estimated(fit, at)) {
        return mas_usually_wanted(audit, claim);
    }
    claim->check = at.age == 0 ? MAS_CHECK_RECRUITMENT : MAS_CHECK_SURVIVAL;
    if (!mas_wham_lists_deviations(fit, at.population)) {
        claim->formula = "N = exp(log_NAA)";
        double estimate = at.year < fit->sizes.history ? wham_at(&fit->log_numbers, at) : NAN;
        return at_a_mode(wham_known(audit, exp(estimate), "parList$log_NAA"));
    }
    if (at.age == 0 && unknown_recruits(fit, at) != NULL) {
        claim->formula = "N = pred_NAA × exp(NAA_devs)";
        return exact(wham_at(&fit->expected, at) * exp(wham_at(&fit->deviations, at)));
    }
    return mas_usually_wanted(audit, claim);
}

static mas_figure expected_numbers(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = claim->at;
    if (at.year == 0) {
        claim->check = MAS_CHECK_INITIAL_STATE;
        claim->formula = "the first year's numbers are as expected, unless they are random";
        return mas_get(audit, MAS_TERM_NUMBERS, at);
    }
    if (at.age == 0) {
        claim->check = MAS_CHECK_RECRUITMENT;
        claim->formula = "expected recruits = their mean, or the curve at last year's spawning "
                         "biomass, in the spawning region";
        return unknown_recruits(fit, at) != NULL
                   ? mas_needs(audit, unknown_recruits(fit, at))
                   : scaled(mas_get(audit, MAS_TERM_SETTLED, at),
                            mas_wham_may_live(fit, at) ? exp(-mas_wham_deviation(fit, at)) : 0.0);
    }
    if (at.age + 1 == fit->sizes.ages) {
        claim->check = MAS_CHECK_PLUS_GROUP;
        claim->formula = audit->terms[MAS_TERM_PLUS_GROUP].entry.formula;
        return mas_get(audit, MAS_TERM_PLUS_GROUP, at);
    }
    return mas_get(audit, MAS_TERM_ARRIVALS,
                   mas_at_age(mas_step_before(mas_model(audit), at), at.age - 1));
}

static mas_figure estimated_numbers(mas_auditor *audit, mas_claim *claim)
{
    return at_a_mode(mas_get(audit, MAS_TERM_NUMBERS, claim->at));
}

static mas_figure projected_deviation(mas_auditor *audit, mas_claim *claim)
{

    mas_figure deviation = mas_wham_expected_deviation(audit, claim->at);
    deviation.error += modes_found_to;
    return deviation;
}

static mas_figure numbers_at_spawning(mas_auditor *audit, mas_claim *claim)
{
    return counted(audit, claim->at, MAS_TERM_SPAWNING_TIME);
}

static mas_figure numbers_at_index(mas_auditor *audit, mas_claim *claim)
{
    const wham_gear *gear = &wham_fit_of(audit)->gears[claim->at.fleet];
    mas_cell at = claim->at;
    at.area = gear->region;
    at.season = gear->season;
    return counted(audit, at, MAS_TERM_SURVEY_TIME);
}

/* A share that is the remainder of others, or part of an exponential, is good to the last bits of 1
 * and not of itself. */
static mas_figure share_meeting(mas_auditor *audit, mas_claim *claim, wham_span span)
{
    const double last_bits = 1e-14;
    const wham_fates *fates = mas_wham_fates(
        wham_fit_of(audit), (wham_setting){claim->at.year, .f_scale = 1.0}, span, claim->at);
    return (mas_figure){fates->share[claim->at.area][mas_wham_fate_of(audit, claim)], last_bits,
                        .assumed = 1U << MAS_CHECK_MORTALITY};
}

static mas_figure seasonal_fate(mas_auditor *audit, mas_claim *claim)
{
    return share_meeting(audit, claim, WHAM_THE_SEASON);
}

static mas_figure yearly_fate(mas_auditor *audit, mas_claim *claim)
{
    return share_meeting(audit, claim, WHAM_THE_YEAR);
}

static mas_figure alive_at_spawning(mas_auditor *audit, mas_claim *claim)
{
    return share_meeting(audit, claim, WHAM_UNTIL_SPAWNING);
}

static bool on_first_day(const wham_fit *fit, wham_place *place)
{
    (void)fit;
    place->axes |= MAS_BY_SEASON;
    return true;
}

static bool unless_random_start(const wham_fit *fit, wham_place *place)
{
    mas_cell at = place->at;
    return on_first_day(fit, place) &&
           (at.year > 0 || (mas_wham_may_live(fit, at) &&
                            fit->stocks[at.population].first_numbers <= EQUILIBRIUM));
}

static bool where_listed(const wham_fit *fit, wham_place *place)
{
    return mas_wham_is_estimated(fit, place->at) &&
           mas_wham_lists_deviations(fit, place->at.population);
}

static bool at_its_mode(const wham_fit *fit, wham_place *place)
{
    return fit->projection.at_modes && place->at.year >= fit->sizes.history &&
           where_listed(fit, place);
}

static bool at_spawning(const wham_fit *fit, wham_place *place)
{
    place->at.area = fit->stocks[place->at.population].region;
    place->at.season = fit->stocks[place->at.population].season;
    place->axes |= MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON;
    return true;
}

static bool in_last_year(const wham_fit *fit, wham_place *place)
{
    place->at.year = fit->sizes.history - 1;
    place->axes |= MAS_BY_YEAR;
    return true;
}

static bool if_weighed(const wham_fit *fit, wham_place *place)
{
    return fit->gears[place->at.fleet].weighed;
}

static bool if_not_weighed(const wham_fit *fit, wham_place *place)
{
    return !if_weighed(fit, place);
}

/* Nothing has no shares. */
static bool has_shares(const wham_fit *fit, mas_cell at, bool weighed)
{
    return fit->gears[at.fleet].shares_weighed == weighed &&
           wham_at(&wham_series_of(fit, at)->predicted, at) != 0.0;
}

static bool if_shares_weighed(const wham_fit *fit, wham_place *place)
{
    return has_shares(fit, place->at, true);
}

static bool if_shares_counted(const wham_fit *fit, wham_place *place)
{
    return has_shares(fit, place->at, false);
}

/* The old layout may weigh the index at age along with its shares. */
static bool if_surely_numbers(const wham_fit *fit, wham_place *place)
{
    return !fit->is_old || !fit->gears[place->at.fleet].shares_weighed;
}

#define FATES "a fish survives, moves, is caught or dies by M, L, each open fleet's F and mu"

const wham_check mas_wham_dynamics_checks[] = {
    {"ZAA", NULL, "ya", .quantity = "total_mortality"},
    {"NAA", "prya", "ya", 0, "numbers", MAS_CHECK_SURVIVAL, numbers, "N = pred_NAA × exp(NAA_devs)",
     on_first_day},
    {"pred_NAA", "prya", "ya", 0, "expected_numbers", MAS_CHECK_SURVIVAL, expected_numbers,
     "expected numbers = last year's N, survived and moved through each season, and aged",
     unless_random_start},
    {"parList$log_NAA", "prna", NULL, WHAM_LOGGED, "estimated_numbers", MAS_CHECK_SURVIVAL,
     estimated_numbers, "the parameter log_NAA is the log of the reported numbers", where_listed},
    {"NAA_devs", "prya", NULL, 0, "projected_deviation", MAS_CHECK_FORECAST, projected_deviation,
     "deviation + σ²/2 = ρ × (last year's + σ²/2), with σ = 0 unless bias is corrected",
     at_its_mode},
    {"seasonal_Ps_terminal_year", "ptasS", NULL, 0, "seasonal_fate", MAS_CHECK_SURVIVAL,
     seasonal_fate, "in a season " FATES, in_last_year},
    {"annual_Ps", "pyasS", NULL, 0, "yearly_fate", MAS_CHECK_SURVIVAL, yearly_fate,
     "in each season of the year " FATES, NULL},
    {"annual_SAA_spawn", "pyard", NULL, 0, "survival_to_spawning", MAS_CHECK_SPAWNING_BIOMASS,
     alive_at_spawning, "in each season until spawning " FATES, NULL},
    {"NAA_spawn", "pya", NULL, 0, "numbers_at_spawning", MAS_CHECK_SPAWNING_BIOMASS,
     numbers_at_spawning, "the fish alive in the spawning region at spawning", at_spawning},
    {"SSB", "yp", "y", .quantity = "spawning_biomass", .place = at_spawning},
    {"pred_stock_CAA", "fpya", NULL, .quantity = "catch_numbers"},
    {"pred_CAA", "fya", "yfa", .quantity = "catch_numbers"},
    {"pred_stock_catch", "fpy", NULL, .quantity = "catch_biomass"},
    {"pred_catch", "yf", "yf", .quantity = "catch_biomass"},
    {"pred_catch_paa", "fha", "hfa", .quantity = "catch_proportion", .place = if_shares_counted},
    {"NAA_index", "piha", NULL, 0, "numbers_at_index", MAS_CHECK_SURVEY, numbers_at_index,
     "the fish alive in the index's region at its time", NULL},
    {"pred_IAA", "iha", "hia", .quantity = "survey_numbers", .place = if_surely_numbers},
    {"pred_indices", "hi", "hi", .quantity = "survey_biomass", .place = if_weighed},
    {"pred_indices", "hi", "hi", .quantity = "survey_numbers", .place = if_not_weighed},
    {"pred_index_paa", "iha", "hia", .quantity = "survey_proportion", .place = if_shares_counted},
    {"pred_index_paa", "iha", "hia", .quantity = "survey_biomass_proportion",
     .place = if_shares_weighed},
    {.element = NULL}};
