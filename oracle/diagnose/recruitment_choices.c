/* Choices about recruitment and the initial state. */
#include "diagnose/choices.h"

static size_t position_of(const mas_offers *offers)
{
    return (size_t)(offers->population - offers->model->populations);
}

/* Shares of the areas */

static bool has_areas_of_its_own(const mas_offers *offers)
{
    const mas_recruitment *recruitment = &offers->population->recruitment;
    return offers->model->area_count > 1 && recruitment->r0.given &&
           !recruitment->area_shares.given && !recruitment->natal_area.given &&
           recruitment->r0.axis_count == mas_varies(&recruitment->r0, MAS_AREA);
}

/* The one row that the matrix has for every area. */
static bool shares_of_distribution(const mas_parameter *matrix, size_t areas, double *shares)
{
    for (size_t i = 0; i < matrix->count; i++) {
        if (matrix->values[i] != matrix->values[i % areas]) {
            return false;
        }
        shares[i % areas] = matrix->values[i];
    }
    return true;
}

/* The shortest decimal within a figure's error. */
static double shortest(mas_figure figure)
{
    for (int decimals = 1; decimals < 12; decimals++) {
        double value = mas_to_decimals(figure.value, decimals);
        if (fabs(value - figure.value) <= figure.error + 1e-13) {
            return value;
        }
    }
    return figure.value;
}

/* Of the candidate's recruits in the last year. The largest share makes up the sum. */
static bool shares_of_candidate(mas_offers *offers, double *shares)
{
    mas_auditor *audit = offers->audit;
    mas_cell at = {position_of(offers), .year = offers->model->year_count - 1};
    mas_figure total = mas_total(audit, MAS_TERM_RECRUITS, MAS_BY_AREA | MAS_BY_SEASON, at);
    size_t largest = 0;
    double rest = 1.0;
    for (at.area = 0; at.area < offers->model->area_count; at.area++) {
        if (!mas_owns(audit, MAS_TERM_RECRUITS, at) && !mas_owns(audit, MAS_TERM_NUMBERS, at)) {
            return false;
        }
        shares[at.area] =
            shortest(quotient(mas_total(audit, MAS_TERM_RECRUITS, MAS_BY_SEASON, at), total));
        largest = shares[at.area] > shares[largest] ? at.area : largest;
        rest -= shares[at.area];
    }
    shares[largest] = shortest(exact(shares[largest] + rest));
    return total.value > 0.0 && isfinite(rest);
}

static double total_r0(const mas_offers *offers)
{
    double total = 0.0;
    for (mas_cell at = {0}; at.area < offers->model->area_count; at.area++) {
        total += offers->population->habitat[at.area]
                     ? mas_value(&offers->population->recruitment.r0, &at)
                     : 0.0;
    }
    return total;
}

/* The candidate's own serve only where the case states none, so that wrong ones are not adopted.
 * NULL if there are none. */
static double *area_shares(mas_offers *offers)
{
    const mas_recruitment *recruitment = &offers->population->recruitment;
    size_t areas = offers->model->area_count;
    double *shares = mas_pool_doubles(&offers->audit->pool, areas);
    if (shares == NULL || recruitment->distribution.given) {
        return shares != NULL && shares_of_distribution(&recruitment->distribution, areas, shares)
                   ? shares
                   : NULL;
    }
    if (recruitment->r0.count == 1 && shares_of_candidate(offers, shares)) {
        return shares;
    }
    for (mas_cell at = {0}; at.area < areas; at.area++) {
        double own = offers->population->habitat[at.area] ? mas_value(&recruitment->r0, &at) : 0.0;
        shares[at.area] = shortest(exact(own / total_r0(offers)));
    }
    return total_r0(offers) > 0.0 ? shares : NULL;
}

static void set_by_area(mas_offers *offers, const char *key, const double *shares, double whole)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t area = 0; area < offers->model->area_count; area++) {
        cJSON *value = cJSON_CreateNumber(shortest(exact(whole * shares[area])));
        if (!cJSON_AddItemToArray(list, value)) {
            cJSON_Delete(value);
            offers->audit->pool.failed = true;
        }
    }
    mas_pool *pool = &offers->audit->pool;
    mas_set_field(
        offers, key,
        mas_pool_words(pool, "{\"by\": [\"area\"], \"values\": %s}", mas_json_line(list, pool)));
    cJSON_Delete(list);
}

enum {
    R0_OF_STOCK, /* one `r0`, which the case gives to every area */
    R0_OF_AREAS
};

static void one_curve(mas_offers *offers)
{
    const mas_parameter *r0 = &offers->population->recruitment.r0;
    const double *shares = area_shares(offers);
    if (shares == NULL) {
        return;
    }
    set_by_area(offers, "recruitment/area_shares", shares, 1.0);
    if (offers->choice->variant == R0_OF_AREAS || r0->count > 1) {
        mas_set_number(offers, "recruitment/r0", total_r0(offers));
    }
    mas_set_field(offers, "recruitment/distribution", NULL);
    mas_set_field(offers, "recruitment/spawning_areas", NULL);
}

static void curve_in_each_area(mas_offers *offers)
{
    const mas_recruitment *recruitment = &offers->population->recruitment;
    const mas_parameter *given = &recruitment->area_shares;
    if (recruitment->r0.count != 1) {
        return;
    }
    const double *shares = given->given && given->axis_count == 1 && given->by[0] == MAS_AREA
                               ? given->values
                           : has_areas_of_its_own(offers) ? area_shares(offers)
                                                          : NULL;
    if (shares != NULL) {
        set_by_area(offers, "recruitment/r0", shares, recruitment->r0.values[0]);
        mas_set_field(offers, "recruitment/area_shares", NULL);
        mas_set_field(offers, "recruitment/distribution", NULL);
    }
}

/* Deviations */

static bool has_deviations(const mas_offers *offers)
{
    return offers->population->recruitment.deviations.given;
}

static bool deviates_in(const mas_offers *offers, size_t year)
{
    const mas_parameter *deviations = &offers->population->recruitment.deviations;
    mas_cell at = {position_of(offers), .year = year};
    do {
        if (mas_value(deviations, &at) != 0.0) {
            return true;
        }
    } while (mas_next_cell(offers->model, MAS_BY_AREA | MAS_BY_SEASON, &at));
    return false;
}

/* The years that are left out: those at either end whose deviations are 0, or one whatever it has.
 */
enum {
    ZEROS_AT_START = 1 << 0,
    ZEROS_AT_END = 1 << 1,
    FIRST_YEAR = 1 << 2,
    LAST_YEAR = 1 << 3
};

static void some_years(mas_offers *offers)
{
    const mas_case *model = offers->model;
    int without = offers->choice->variant;
    int count = (int)model->year_count;
    int first = (without & FIRST_YEAR) != 0;
    int last = count - 1 - ((without & LAST_YEAR) != 0);
    while ((without & ZEROS_AT_START) && first <= last && !deviates_in(offers, (size_t)first)) {
        first++;
    }
    while ((without & ZEROS_AT_END) && first <= last && !deviates_in(offers, (size_t)last)) {
        last--;
    }
    if (has_deviations(offers) && first <= last && last - first + 1 < count) {
        mas_set_field(offers, "recruitment/deviation_years",
                      mas_pool_words(&offers->audit->pool, "{\"first\": %d, \"last\": %d}",
                                     model->years.first + first, model->years.first + last));
    }
}

/* The case has each deviation in the year in which its recruits enter. */
static void deviations_of_spawning_year(mas_offers *offers)
{
    const mas_parameter *deviations = &offers->population->recruitment.deviations;
    size_t lag = (size_t)offers->model->ages.first;
    size_t years = offers->model->year_count;
    size_t stride = deviations->stride.year;
    double *values =
        lag == 0 || stride == 0 ? NULL : mas_pool_doubles(&offers->audit->pool, deviations->count);
    for (size_t i = 0; i < deviations->count && values != NULL; i++) {
        values[i] = i / stride % years < lag ? 0.0 : deviations->values[i - lag * stride];
    }
    if (values != NULL) {
        mas_set_like(offers, "recruitment/deviations", "recruitment/deviations", values);
    }
}

/* The initial state */

/* The objective alone shows only that the year has no term. */
static bool has_first_recruits(const mas_offers *offers)
{
    return !offers->population->initial.numbers.given &&
           offers->failing != 1U << MAS_CHECK_LIKELIHOOD;
}

static bool starts_fished(const mas_offers *offers)
{
    bool fished = false;
    for (size_t i = 0; i < offers->model->fleet_count; i++) {
        const mas_gear *fleet = &offers->model->fleets[i];
        fished = fished || mas_in_use(&fleet->initial_f) || fleet->initial_catch.given;
    }
    return fished;
}

static bool has_initial_deviations(const mas_offers *offers)
{
    return offers->population->initial.deviations.given;
}

static const char one_curve_words[] =
    "one stock-recruit curve takes the spawners of all areas, and each area gets a share of its "
    "recruits";
static const char some_years_words[] =
    "only some years have a recruitment deviation, and the others no bias correction and no term "
    "in the objective";

#define SOME_YEARS(without)                                                                        \
    {                                                                                              \
        "deviation_years", MAS_CHECKS, some_years_words, MAS_IN_POPULATIONS, .offer = some_years,  \
                                                                             .variant = (without)  \
    }
#define ONE_CURVE(r0)                                                                              \
    {                                                                                              \
        "one_curve_for_all_areas", MAS_CHECK_RECRUITMENT, one_curve_words, MAS_IN_POPULATIONS,     \
            .applies = has_areas_of_its_own, .offer = one_curve, .variant = (r0),                  \
            .needs_recruits = true                                                                 \
    }

const mas_choice mas_recruitment_choices[] = {
    {"first_recruits_of_equilibrium", MAS_CHECK_RECRUITMENT,
     "the first year keeps the initial equilibrium's recruits", MAS_IN_POPULATIONS,
     "initial/first_recruits", "\"equilibrium\"", "\"curve\"", .applies = has_first_recruits},
    {"first_recruits_from_curve", MAS_CHECK_RECRUITMENT,
     "the first year's recruits come from the curve, with their deviation", MAS_IN_POPULATIONS,
     "initial/first_recruits", "\"curve\"", .absent = "\"curve\""},
    {"initial_state_keeps_r0", MAS_CHECK_INITIAL_STATE,
     "the initial equilibrium has the unfished recruits, although it is fished", MAS_IN_POPULATIONS,
     "initial/keeps_r0", "true", "false", .applies = starts_fished},
    {"initial_state_on_curve", MAS_CHECK_INITIAL_STATE,
     "the initial equilibrium has the recruits that its own spawners produce", MAS_IN_POPULATIONS,
     "initial/keeps_r0", "false", .absent = "false"},
    {"bias_correction_missing", MAS_CHECK_RECRUITMENT,
     "σ²/2 is not taken off the recruitment deviations", MAS_IN_POPULATIONS,
     "recruitment/bias_correction", "false", "true", .applies = has_deviations},
    {"bias_correction_unwanted", MAS_CHECK_RECRUITMENT,
     "σ²/2 is taken off the recruitment deviations, which the case does not ask for",
     MAS_IN_POPULATIONS, "recruitment/bias_correction", "true", "true", .applies = has_deviations},
    {"bias_correction_missing", MAS_CHECK_INITIAL_STATE,
     "σ²/2 is not taken off the initial deviations", MAS_IN_POPULATIONS, "initial/bias_correction",
     "false", "true", .applies = has_initial_deviations},
    {"bias_correction_unwanted", MAS_CHECK_INITIAL_STATE,
     "σ²/2 is taken off the initial deviations, which the case does not ask for",
     MAS_IN_POPULATIONS, "initial/bias_correction", "true", "true",
     .applies = has_initial_deviations},
    {"bias_ramp_ignored", MAS_CHECK_RECRUITMENT, "every year has the whole bias correction",
     MAS_IN_POPULATIONS, .key = "recruitment/bias_ramp"},
    SOME_YEARS(ZEROS_AT_END),
    SOME_YEARS(ZEROS_AT_START),
    SOME_YEARS(FIRST_YEAR),
    SOME_YEARS(LAST_YEAR),
    SOME_YEARS(ZEROS_AT_START | ZEROS_AT_END),
    SOME_YEARS(FIRST_YEAR | ZEROS_AT_END),
    {"deviations_in_every_year", MAS_CHECKS, "every year has a recruitment deviation",
     MAS_IN_POPULATIONS, .key = "recruitment/deviation_years"},
    {"deviations_of_spawning_year", MAS_CHECK_RECRUITMENT,
     "recruits have the deviation of the year in which they were spawned", MAS_IN_POPULATIONS,
     .applies = has_deviations, .offer = deviations_of_spawning_year,
     .overrides = "recruitment/deviations", .needs_recruits = true},
    {"curve_in_each_area", MAS_CHECK_RECRUITMENT,
     "each area has a stock-recruit curve of its own, with its share of `r0`", MAS_IN_POPULATIONS,
     .offer = curve_in_each_area, .needs_recruits = true},
    ONE_CURVE(R0_OF_STOCK),
    ONE_CURVE(R0_OF_AREAS),
    {.name = NULL}};
