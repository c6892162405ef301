#include "planted/planters.h"

#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/objective.h"
#include "masref/quantities.h"
#include "masref/refpoints.h"
#include "planted/faulty_model.h"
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
    bool done = tabulate(made, made->model, &made->right) && tabulate(made, copy, &made->faulty);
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
    mas_run *run = NULL;
    mas_objective *objective = NULL;
    gsl_rng *generator = mas_random_stream(seed, 1);
    assert_ok(mas_case_observations(made->model, NULL, &made->observations, &messages), &messages);
    assert_ok(mas_run_create(made->model, &run, &messages), &messages);
    bool done = mas_run_all(run, &messages) == MAS_OK &&
                mas_objective_create(made->model, run, &made->observations, true, &objective,
                                     &messages) == MAS_OK &&
                mas_simulate_observations(objective, generator, &messages) == MAS_OK;
    gsl_rng_free(generator);
    mas_objective_free(objective);
    mas_run_free(run);
    return done && run_both(how, made);
}

static void keep_only(mas_table *table, const char *quantity)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        table->rows[kept] = table->rows[i];
        kept += strcmp(mas_table_text(table, table->rows[i].quantity), quantity) == 0;
    }
    table->count = kept;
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

/* Misprints */

static void swap_first_two(const mas_case *model, mas_table *table, mas_axis axis)
{
    char buffer[MAS_LABEL_SIZE];
    mas_label one = mas_table_label(table, mas_axis_label(model, axis, 0, buffer));
    mas_label other = mas_table_label(
        table, mas_axis_label(model, axis, mas_axis_length(model, axis) > 1, buffer));
    for (size_t i = 0; i < table->count; i++) {
        mas_label *label = &table->rows[i].index[axis];
        *label = *label == one ? other : (*label == other ? one : *label);
    }
}

static void swap_populations(const mas_case *model, mas_table *table)
{
    swap_first_two(model, table, MAS_POPULATION);
}

static void swap_areas(const mas_case *model, mas_table *table)
{
    swap_first_two(model, table, MAS_AREA);
}

static void swap_fleets(const mas_case *model, mas_table *table)
{
    if (model->fleet_count > 1) {
        swap_first_two(model, table, MAS_FLEET);
    }
}

static void swap_sexes(const mas_case *model, mas_table *table)
{
    swap_first_two(model, table, MAS_SEX);
}

static void shift(mas_table *table, mas_axis axis, long by)
{
    for (size_t i = 0; i < table->count; i++) {
        char text[32];
        mas_label *label = &table->rows[i].index[axis];
        snprintf(text, sizeof text, "%ld", strtol(mas_table_text(table, *label), NULL, 10) + by);
        *label = *label == MAS_BLANK ? MAS_BLANK : mas_table_label(table, text);
    }
}

static void shift_ages(const mas_case *model, mas_table *table)
{
    shift(table, MAS_AGE, model->ages.first == 0 ? 1 : -1);
}

static void shift_years(const mas_case *model, mas_table *table)
{
    shift(table, MAS_YEAR, model->age_count % 2 == 0 ? 1 : -1);
}

static void in_thousands(const mas_case *model, mas_table *table)
{
    (void)model;
    for (size_t i = 0; i < table->count; i++) {
        const char *unit = mas_quantity_find(mas_table_text(table, table->rows[i].quantity))->unit;
        bool scaled = strcmp(unit, "numbers") == 0 || strcmp(unit, "biomass") == 0 ||
                      strcmp(unit, "eggs") == 0;
        table->rows[i].value /= scaled ? 1000.0 : 1.0;
    }
}

/* Adds a quantity's totals by year, with the last position on an axis and the others weighted, plus
 * a constant. */
static void add_totals(const mas_case *model, mas_table *table, const char *quantity, mas_axis axis,
                       double others, double last, double constant)
{
    char buffers[2][MAS_LABEL_SIZE];
    size_t count = axis == MAS_FLEET ? model->fleet_count : model->sex_count;
    mas_label name = mas_table_label(table, quantity);
    mas_label final = mas_table_label(table, mas_axis_label(model, axis, count - 1, buffers[0]));
    for (size_t year = 0, rows = table->count; year < model->year_count && count > 1; year++) {
        mas_row total = {name, .value = constant};
        total.index[MAS_YEAR] =
            mas_table_label(table, mas_axis_label(model, MAS_YEAR, year, buffers[1]));
        for (const mas_row *row = table->rows; row < table->rows + rows; row++) {
            if (row->quantity == name && row->index[MAS_YEAR] == total.index[MAS_YEAR]) {
                total.value += row->value * (row->index[axis] == final ? last : others);
            }
        }
        mas_table_append(table, &total);
    }
}

static void males_in_thousands(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "recruits", MAS_SEX, 1.0, 1e-3, 0.0);
}

static void last_fleet(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "catch_biomass", MAS_FLEET, 0.0, 1.0, 0.0);
}

static void empty_totals(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "numbers", MAS_SEX, 0.0, 0.0, 0.0);
}

static void padded_totals(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "catch_biomass", MAS_SEX, 1.0, 1.0, 5000.0);
}

static void diagonal_cells(const mas_case *model, mas_table *table)
{
    (void)model;
    keep_only(table, "surface_spawning_biomass");
    for (size_t i = table->count; i-- > 0;) {
        mas_key key = mas_row_key(table, &table->rows[i]);
        char *end = NULL;
        char item[64];
        double first = strtod(key.item, &end);
        double second = strtod(end, NULL);
        snprintf(item, sizeof item, "%g %g", second, second);
        key.item = item;
        table->rows[i].value =
            second > first ? 0.0 : table_value(table, "surface_spawning_biomass", key);
    }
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
    {.fault = NULL}};
