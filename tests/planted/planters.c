#include "planted/planters.h"

#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/objective.h"
#include "masref/refpoints.h"
#include "planted/faulty_model.h"
#include "planted/misprints.h"
#include "support.h"

#define ANNUAL                                                                                     \
    (MAS_FEATURE(DEVIATIONS) | MAS_FEATURE(LATE_RECRUITS) | MAS_FEATURE(TIME_VARYING) |            \
     MAS_FEATURE(OTHER_OGIVES) | MAS_FEATURE(POOLED_SEXES) | MAS_FEATURE(SCHNUTE) |                \
     MAS_FEATURE(LONGEVITY))

void planting_free(planting *made)
{
    mas_case_free(made->model);
    mas_observations_free(&made->observations);
    mas_table_free(&made->right);
    mas_table_free(&made->faulty);
}

void round_to_digits(mas_table *table, int digits)
{
    for (size_t i = 0; i < table->count; i++) {
        char text[40];
        snprintf(text, sizeof text, "%.*g", digits, table->rows[i].value);
        table->rows[i].value = strtod(text, NULL);
        table->rows[i].digits = digits;
    }
}

static void draw(const planter *how, uint64_t seed, planting *made)
{
    mas_messages messages = {0};
    assert_ok(mas_random_case(seed, how->features, &made->model, &messages), &messages);
}

/* Sets a key of the case, or of each of its populations. */
static void set_key(planting *made, bool in_populations, const char *key, const char *json)
{
    mas_messages messages = {0};
    cJSON *document = mas_case_document(made->model);
    cJSON *block = in_populations ? cJSON_GetObjectItem(document, "populations")->child : document;
    for (; block != NULL; block = block->next) {
        cJSON_DeleteItemFromObject(block, key);
        cJSON_AddItemToObject(block, key, cJSON_Parse(json));
    }
    mas_case_free(made->model);
    assert_ok(mas_case_from_document(document, "planted", &made->model, &messages), &messages);
    cJSON_Delete(document);
}

static bool in_equations(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    run_faulty_model(made->model, "", &made->right);
    run_faulty_model(made->model, how->fault, &made->faulty);
    return true;
}

static bool tabulate(planting *made, mas_case *model, mas_table *table)
{
    mas_messages messages = {0};
    mas_run *run = NULL;
    bool done =
        mas_run_create(model, &run, &messages) == MAS_OK && mas_run_all(run, &messages) == MAS_OK &&
        mas_run_table(run, table, &messages) == MAS_OK &&
        (!mas_has_objective(model) ||
         mas_objective_results(model, run, &made->observations, table, &messages) == MAS_OK);
    if (done && model->reference_points.percentage_count == 1) {
        mas_refpoint_options grid = {.f_step = 0.1, .f_max = 0.2, .surface = true};
        done = mas_reference_points(model, &grid, table, &messages) == MAS_OK;
    }
    mas_run_free(run);
    return done;
}

/* The reference itself, on a spoiled copy of the case or with its table misprinted. */
static bool run_both(const planter *how, planting *made)
{
    mas_messages messages = {0};
    mas_case *copy = NULL;
    assert_ok(mas_case_copy(made->model, &copy, &messages), &messages);
    if (how->spoil != NULL) {
        how->spoil(copy);
    }
    bool done = (how->ran == NULL || change_fields(&copy, how->ran)) &&
                tabulate(made, made->model, &made->right) && tabulate(made, copy, &made->faulty);
    if (done && how->misprint != NULL) {
        how->misprint(made->model, &made->faulty);
    }
    mas_case_free(copy);
    return done;
}

static bool in_reference(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    return run_both(how, made);
}

static bool with_choice(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    return change_fields(&made->model, how->given) && run_both(how, made);
}

static bool in_two_areas(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    return made->model->area_count == 2 && change_fields(&made->model, how->given) &&
           run_both(how, made);
}

static bool with_curves(const planter *how, uint64_t seed, planting *made)
{
    bool done = in_two_areas(how, seed, made);
    keep_only(&made->right, "ypr");
    keep_only(&made->faulty, "ypr");
    return done;
}

static bool with_seasonal_mortality(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    if (made->model->season_count != 2) {
        return false;
    }
    set_key(made, true, "natural_mortality", "{\"by\": [\"season\"], \"values\": [0.1, 0.15]}");
    return run_both(how, made);
}

static bool with_observations(const planter *how, uint64_t seed, planting *made)
{
    mas_messages messages = {0};
    draw(how, seed, made);
    set_key(made, false, "observations",
            "{\"components\": [{\"quantity\": \"catch_biomass\", \"fleet\": \"fleet1\", "
            "\"likelihood\": \"lognormal\", \"cv\": 0.3},"
            "{\"quantity\": \"survey_proportion\", \"fleet\": \"survey1\", \"likelihood\": "
            "\"multinomial\", \"n\": 40}]}");
    assert_true(how->given == NULL || change_fields(&made->model, how->given));
    mas_run *run = NULL;
    mas_objective *objective = NULL;
    gsl_rng *generator = mas_random_stream(seed, 1);
    assert_ok(mas_case_observations(made->model, NULL, &made->observations, &messages), &messages);
    assert_ok(mas_run_create(made->model, &run, &messages), &messages);
    bool done = mas_run_all(run, &messages) == MAS_OK &&
                mas_objective_create(made->model, run, &made->observations, true, &objective,
                                     &messages) == MAS_OK &&
                mas_simulate_observations(objective, generator, &messages) == MAS_OK;
    for (size_t i = 0; i < made->observations.table.count; i++) {
        made->observations.errors[i].cv = made->observations.errors[i].sd =
            NAN; /* the component's */
    }
    gsl_rng_free(generator);
    mas_objective_free(objective);
    mas_run_free(run);
    return done && run_both(how, made);
}

static bool with_grid(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    if (made->model->area_count != 2) {
        return false;
    }
    set_key(made, false, "reference_points", "{\"percentages\": [40]}");
    set_key(made, false, "equilibrium",
            "{\"method\": \"iterate\", \"tolerance\": 0.01, \"max_iterations\": 20000}");
    bool done = run_both(how, made);
    keep_only(&made->right, "surface_spawning_biomass");
    keep_only(&made->faulty, "surface_spawning_biomass");
    return done;
}

/* The candidate solves exactly what the case asks to have iterated. */
static bool with_iteration(const planter *how, uint64_t seed, planting *made)
{
    draw(how, seed, made);
    set_key(made, false, "equilibrium",
            "{\"method\": \"iterate\", \"tolerance\": 0.5, \"max_iterations\": 20000}");
    return run_both(how, made);
}

static bool with_standard_errors(const planter *how, uint64_t seed, planting *made)
{
    bool done = in_reference(how, seed, made);
    mas_table *tables[] = {&made->right, &made->faulty};
    for (size_t which = 0; which < 2; which++) {
        mas_table *table = tables[which];
        keep_only(table, "spawning_biomass");
        for (size_t i = 0, count = table->count; i < count; i++) {
            mas_row row = table->rows[i];
            row.index[MAS_ITEM] = mas_table_label(table, "se");
            row.value = pow(0.1 * row.value, 1.0 + (double)which);
            mas_table_append(table, &row);
        }
    }
    made->by_comparison = true;
    return done;
}

/* Spoiled settings */

static void yearly_mortality(mas_case *model)
{
    for (size_t i = 0; i < 2 * model->population_count; i++) {
        model->populations[i / 2].natural_mortality.values[i % 2] /= model->seasons[i % 2];
    }
}

static void stop_at_three(mas_case *model)
{
    model->equilibrium = (mas_equilibrium_settings){MAS_METHOD_ITERATE, 1e30, 100};
}

static void solve(mas_case *model)
{
    model->equilibrium.method = MAS_METHOD_SOLVE;
}

static void rescale_fleets(mas_case *model)
{
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        model->fleets[fleet].selectivity.rescale = true;
    }
}

static void never_rescale(mas_case *model)
{
    for (size_t gear = 0; gear < mas_gear_count(model); gear++) {
        ((mas_gear *)mas_case_gear(model, gear))->selectivity.rescale = false;
    }
}

static void next_conventions(mas_case *model)
{
    model->conventions = (model->conventions + 1) % 3;
}

static void spawn_at_once(mas_case *model)
{
    for (size_t population = 0; population < model->population_count; population++) {
        mas_parameter *time = &model->populations[population].spawning_time;
        memset(time->values, 0, time->count * sizeof *time->values);
    }
}

static void survey_at_once(mas_case *model)
{
    for (size_t survey = 0; survey < model->survey_count; survey++) {
        mas_parameter *time = &model->surveys[survey].time;
        memset(time->values, 0, time->count * sizeof *time->values);
    }
}

static void without_plus_mean(mas_case *model)
{
    model->plus_group.given = false;
}

static void delay_deviations(mas_case *model)
{
    size_t lag = (size_t)model->ages.first;
    for (size_t population = 0; population < model->population_count; population++) {
        double *values = model->populations[population].recruitment.deviations.values;
        for (size_t year = model->year_count; year-- > 0;) {
            values[year] = year < lag ? 0.0 : values[year - lag];
        }
    }
}

static void without_own_weights(mas_case *model)
{
    model->fleets[0].weight_at_age = (mas_parameter){0};
}

static void use_median(mas_case *model)
{
    model->observations.components[0].bias_correction = false;
}

static void penalise_as_printed(mas_case *model)
{
    model->observations.recruitment_deviations.as_printed = true;
}

static void keep_constants(mas_case *model)
{
    model->observations.full_densities = true;
}

static void fix_plus_size(mas_case *model)
{
    model->reference_points.as_r2021_grid = true;
}

#define EQUATION(fault)                                                                            \
    {                                                                                              \
        fault, in_equations, .features = ANNUAL                                                    \
    }
#define SETTING(fault, plant, features, how)                                                       \
    {                                                                                              \
        fault, plant, features, .spoil = (how)                                                     \
    }
#define MISPRINT(fault, how)                                                                       \
    {                                                                                              \
        fault, in_reference, MAS_ALL_FEATURES, .misprint = (how)                                   \
    }

#define CHOICE(fault, features, pointer, in_case, in_run)                                          \
    {                                                                                              \
        fault, with_choice, features, .given = "{'" pointer "': " in_case "}",                     \
                                      .ran = "{'" pointer "': " in_run "}"                         \
    }
#define SEASONAL (ANNUAL | MAS_FEATURE(SEASONS))
#define POPULATIONS "/populations/*/"
#define RECRUITMENT POPULATIONS "recruitment/"
#define LOGISTIC(steepness)                                                                        \
    "{'/fleets/0/selectivity': {'model': 'logistic', 'a50': 2.5, " steepness "}}"
#define CURVE(fields)                                                                              \
    "{'" POPULATIONS "recruitment': {'model': 'beverton_holt', 'steepness': 0.6, " fields "}}"
#define SHARES "'area_shares': {'by': 'area', 'values': [0.35, 0.65]}"
#define R0_BY_AREA "'r0': {'by': 'area', 'values': [35000, 65000]}"
#define FOUR_YEARS(span)                                                                           \
    "{'/years': {'first': 1, 'last': 4}, '" RECRUITMENT "sigma': 0.5, '" RECRUITMENT               \
    "bias_correction': true, '" RECRUITMENT                                                        \
    "deviations': {'by': 'year', 'values': [0, 0.3, -0.2, 0]}, '" RECRUITMENT                      \
    "deviation_years': " span "}"
#define COMPONENT "/observations/components/0/"
#define SPREAD(cv, sd) "{'" COMPONENT "cv': " cv ", '" COMPONENT "sd': " sd "}"
#define POINTS(fields) "{'/reference_points': {'percentages': [40]" fields "}}"

const planter planters[] = {
    EQUATION("wrong_year_index"),
    EQUATION("one_fleet_in_z/first"),
    EQUATION("one_fleet_in_z/last"),
    EQUATION("one_fleet_in_z/catch"),
    EQUATION("movement_transposed"),
    EQUATION("movement_absent"),
    EQUATION("movement_before_mortality"),
    EQUATION("movement_by_wrong_age"),
    EQUATION("plus_group_not_moving"),
    EQUATION("plus_group_not_accumulating"),
    EQUATION("plus_group_dropped"),
    EQUATION("initial_state_unfished"),
    EQUATION("initial_stray_factor"),
    EQUATION("spawning_time_ignored"),
    EQUATION("spawning_weight_untimed"),
    EQUATION("weights_of_year_before"),
    EQUATION("first_age_left_out"),
    EQUATION("sex_ratio_twice/spawners"),
    EQUATION("sex_ratio_twice/recruits"),
    EQUATION("sex_ratio_missing"),
    EQUATION("sex_ratio_even"),
    EQUATION("recruitment_lag/early"),
    EQUATION("recruitment_lag/last"),
    EQUATION("bias_correction_missing"),
    EQUATION("bias_correction_doubled"),
    EQUATION("bias_correction_unwanted"),
    EQUATION("distribution_transposed"),
    EQUATION("distribution_absent"),
    EQUATION("deviation_added"),
    EQUATION("gear_weight_untimed"),
    EQUATION("gear_weight_of_spawning"),
    EQUATION("survey_time_ignored"),
    EQUATION("catchability_missing"),
    SETTING("season_length_ignored", with_seasonal_mortality, ANNUAL | MAS_FEATURE(SEASONS),
            yearly_mortality),
    SETTING("false_convergence", in_reference, ANNUAL | MAS_FEATURE(SEASONS), stop_at_three),
    SETTING("iteration_stopped_elsewhere", with_iteration, ANNUAL, solve),
    SETTING("selectivity_rescaled", in_reference, MAS_ALL_FEATURES, rescale_fleets),
    SETTING("selectivity_not_rescaled", in_reference, MAS_ALL_FEATURES, never_rescale),
    SETTING("other_conventions", in_reference,
            ANNUAL | MAS_FEATURE(CONVENTIONS) | MAS_FEATURE(PLUS_GROUP), next_conventions),
    SETTING("spawning_time_ignored/and_weight", in_reference, ANNUAL, spawn_at_once),
    SETTING("lognormal_mean_or_median", with_observations, ANNUAL, use_median),
    SETTING("deviation_penalty_centre", with_observations, ANNUAL, penalise_as_printed),
    SETTING("density_constants", with_observations, ANNUAL, keep_constants),
    SETTING("plus_group_size_fixed", with_grid, MAS_FEATURE(PLUS_GROUP), fix_plus_size),
    {"wrong_grid_cell", with_grid, .misprint = diagonal_cells},
    {"variance_as_standard_deviation", with_standard_errors, .features = ANNUAL},
    MISPRINT("populations_swapped", swap_populations),
    MISPRINT("areas_swapped", swap_areas),
    MISPRINT("fleets_swapped", swap_fleets),
    MISPRINT("sexes_swapped", swap_sexes),
    MISPRINT("ages_shifted", shift_ages),
    MISPRINT("years_shifted", shift_years),
    MISPRINT("constant_factor", in_thousands),
    MISPRINT("constant_added", padded_totals),
    MISPRINT("one_sex_in_other_units", males_in_thousands),
    MISPRINT("last_fleet_only", last_fleet),
    MISPRINT("left_at_zero", empty_totals),
    EQUATION("movement_before_mortality/and_all_else"),
    EQUATION("plus_group_not_moving/nor_entrants"),
    EQUATION("recruitment_lag/late"),
    EQUATION("first_recruits_of_equilibrium"),
    EQUATION("deviations_missing"),
    EQUATION("deviations_missing/still_corrected"),
    EQUATION("spawners_of_both_sexes"),
    EQUATION("sex_ratio_unwanted"),
    EQUATION("catch_at_midstep"),
    SETTING("survey_time_ignored/and_weight", in_reference, ANNUAL, survey_at_once),
    SETTING("plus_group_mean_ignored", in_reference, ANNUAL | MAS_FEATURE(PLUS_GROUP),
            without_plus_mean),
    MISPRINT("areas_swapped/rotated", rotate_areas),
    MISPRINT("sexes_swapped/spawners", swap_sexes_of_spawners),
    CHOICE("spawning_weight_timed", ANNUAL, POPULATIONS "weight/spawning_at_start", "true",
           "false"),
    CHOICE("gear_weight_timed", ANNUAL, "/fleets/0/weighed_at_start", "true", "false"),
    CHOICE("gear_weight_untimed/one_survey", ANNUAL, "/surveys/0/weighed_at_start", "null", "true"),
    CHOICE("movement_after_mortality", SEASONAL, POPULATIONS "movement_timing",
           "'before_mortality'", "null"),
    CHOICE("movement_before_mortality/in_seasons", SEASONAL, POPULATIONS "movement_timing", "null",
           "'before_mortality'"),
    {"movement_with_mortality", in_two_areas, ANNUAL,
     .given = "{'" POPULATIONS "movement': [[0.9, 0.1], [0.3, 0.7]]}",
     .ran = "{'" POPULATIONS "movement': null, '" POPULATIONS
            "movement_rates': [[0, 0.1], [0.3, 0]]}"},
    {"fractions_before_spawning", with_choice, ANNUAL,
     .given = "{'" POPULATIONS "spawning_time': null}",
     .ran = "{'" POPULATIONS "f_before_spawning': 0.15}"},
    CHOICE("fractions_before_spawning/ignored", ANNUAL, POPULATIONS "m_before_spawning", "0.95",
           "null"),
    {"female_share", with_choice, ANNUAL, .given = "{'" RECRUITMENT "female_fraction': null}",
     .ran = "{'" POPULATIONS "female_share': 0.45}"},
    CHOICE("female_share_ignored", ANNUAL, POPULATIONS "female_share", "0.45", "null"),
    {"slope_as_rate", with_choice, ANNUAL, .given = LOGISTIC("'slope': 1.7"),
     .ran = LOGISTIC("'rate': 1.7")},
    {"rate_as_slope", with_choice, ANNUAL, .given = LOGISTIC("'rate': 1.7"),
     .ran = LOGISTIC("'slope': 1.7")},
    {"slope_as_a95", with_choice, ANNUAL, .given = LOGISTIC("'slope': 4.5"),
     .ran = LOGISTIC("'a95': 4.5")},
    {"slope_as_a95/width", with_choice, ANNUAL, .given = LOGISTIC("'slope': 1.5"),
     .ran = LOGISTIC("'a95': 4")},
    {"slope_rounded", with_choice, ANNUAL, .given = LOGISTIC("'slope': 0.68"),
     .ran = LOGISTIC("'a95': 4.5")},
    CHOICE("first_recruits_from_curve", ANNUAL, POPULATIONS "initial/first_recruits",
           "'equilibrium'", "null"),
    CHOICE("initial_state_keeps_r0", SEASONAL, POPULATIONS "initial/keeps_r0", "null", "true"),
    CHOICE("initial_state_on_curve", SEASONAL, POPULATIONS "initial/keeps_r0", "true", "null"),
    CHOICE("bias_ramp_ignored", ANNUAL, RECRUITMENT "bias_ramp", "0.4", "null"),
    {"deviation_years", with_choice, ANNUAL, .given = FOUR_YEARS("null"),
     .ran = FOUR_YEARS("{'first': 2, 'last': 3}")},
    {"deviations_in_every_year", with_choice, ANNUAL,
     .given = FOUR_YEARS("{'first': 2, 'last': 3}"), .ran = FOUR_YEARS("null")},
    {"one_curve_for_all_areas", in_two_areas, ANNUAL, .given = CURVE("'r0': 1e5"),
     .ran = CURVE("'r0': 1e5, " SHARES)},
    {"one_curve_for_all_areas/by_r0", in_two_areas, ANNUAL, .given = CURVE(R0_BY_AREA),
     .ran = CURVE("'r0': 1e5, " SHARES)},
    {"curve_in_each_area", in_two_areas, ANNUAL, .given = CURVE("'r0': 1e5, " SHARES),
     .ran = CURVE(R0_BY_AREA)},
    {"f_pattern", with_curves, 0, .given = POINTS(""),
     .ran = POINTS(", 'f_pattern': 'as_fished', 'f_measure': 'apical'")},
    {"f_measure", with_curves, 0, .given = POINTS(""), .ran = POINTS(", 'f_measure': 'apical'")},
    {"deviations_of_spawning_year", with_choice, ANNUAL,
     .given = "{'/years': {'first': 1, 'last': 4}, '" RECRUITMENT
              "deviations': {'by': 'year', 'values': [0.4, 0.3, -0.2, 0.1]}}",
     .spoil = delay_deviations},
    {"cv_as_sd", with_observations, ANNUAL, .ran = SPREAD("null", "0.3")},
    {"sd_as_cv", with_observations, ANNUAL, .given = SPREAD("null", "0.3"),
     .ran = SPREAD("0.3", "null")},
    {"density_constants/one", with_observations, ANNUAL,
     .given = "{'/observations/full_densities': true}",
     .ran = "{'" COMPONENT "constants': {'two_pi': true}}"},
    {"own_weights_ignored", with_choice, ANNUAL, .given = "{'/fleets/0/weight_at_age': 1.5}",
     .spoil = without_own_weights},
    CHOICE("age_zero_on_curve", ANNUAL, POPULATIONS "growth/age_zero", "null", "'curve'"),
    CHOICE("age_zero_on_line", ANNUAL, POPULATIONS "growth/age_zero", "'curve'", "null"),
    {.fault = NULL}};
