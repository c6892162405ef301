/* The objective through the library's calls. Origin: analytic.
 *
 * With M = F = log 2, three eighths of the fish are caught. They number 1000, 500 and 500 in the
 * first year and 1000, 250 and 250 in the second, so the catches are 750 and 562.5. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/fitted.h"
#include "masref/given_predictions.h"
#include "support.h"

#define CATCH "{'quantity': 'catch_numbers', 'likelihood': 'normal', 'sd': 2, 'weight': 3}"
#define AGES "{'quantity': 'catch_proportion', 'likelihood': 'multinomial', 'n': 40}"
#define SIZES                                                                                      \
    "{'quantity': 'catch_length_proportion', 'likelihood': 'dirichlet_multinomial', 'beta': 4,"    \
    " 'n': 2, 'length_cv': 0.1}"

/* Every fish is 10 long and weighs 2. `rows` may be NULL, for no file. */
static mas_case *stock(const char *rows, const char *components, const char *fleet)
{
    char text[4096];
    char file[1024] = "";
    if (rows != NULL) {
        snprintf(text, sizeof text, "quantity,fleet,age,year,item,value\n%s", rows);
        snprintf(file, sizeof file, "'file': '%s',", temporary_file("observed.csv", text));
    }
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
             " 'sexes': ['both'], 'populations': [{'name': 'p', 'natural_mortality': %.17g,"
             " 'growth': {'model': 'von_bertalanffy', 'l_inf': 10, 'k': 100, 'a0': 0},"
             " 'weight': {'model': 'empirical', 'at_age': 2},"
             " 'maturity': {'model': 'empirical', 'at_age': 1},"
             " 'initial': {'deviations': 0, 'sigma': 0.25, 'bias_correction': false},"
             " 'recruitment': {'model': 'mean', 'r0': 1000, 'deviations': 0, 'sigma': 0.5,"
             " 'bias_correction': false}}],"
             " 'fleets': [{'name': '%s', 'f': %.17g,"
             " 'selectivity': {'model': 'empirical', 'at_age': 1}}],"
             " 'penalties': [{'name': 'r', 'model': 'squares', 'weight': 7,"
             " 'parameter': 'populations.p.recruitment.sigma'}],"
             " 'observations': {%s 'length_bins': [0, 9, 10, 11, 18], 'components': [%s]}}",
             log(2.0), fleet, log(2.0), file, components);
    return case_from_text(text);
}

typedef struct {
    mas_case *model;
    mas_run *run;
    mas_observations observations;
    mas_objective *objective;
    mas_pool pool;
} problem;

static void set_up(problem *made, const char *rows, const char *components, bool to_simulate)
{
    mas_messages messages = {0};
    *made = (problem){.model = stock(rows, components, "f")};
    assert_ok(mas_run_create(made->model, &made->run, &messages), &messages);
    assert_ok(mas_run_all(made->run, &messages), &messages);
    assert_ok(mas_case_observations(made->model, NULL, &made->observations, &messages), &messages);
    assert_ok(mas_objective_create(made->model, made->run, &made->observations, to_simulate,
                                   &made->objective, &messages),
              &messages);
}

static void tear_down(problem *made)
{
    mas_pool_free(&made->pool);
    mas_objective_free(made->objective);
    mas_observations_free(&made->observations);
    mas_run_free(made->run);
    mas_case_free(made->model);
}

/* Frees the case. */
static mas_table all_results(mas_case *model)
{
    mas_messages messages = {0};
    mas_table table = {0};
    assert_ok(mas_case_all_results(model, &table, &messages), &messages);
    mas_case_free(model);
    return table;
}

static const char observed[] = "catch_numbers,,,1,,754\ncatch_numbers,,,2,,560.5\n"
                               "catch_proportion,,1,1,,0.6\ncatch_proportion,,2,1,,0\n"
                               "catch_proportion,,3,1,,0.4\n";

static void without_a_file_each_active_component_gets_empty_rows(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_observations rows = {0};
    mas_case *model =
        stock(NULL,
              CATCH ", {'quantity': 'recruits', 'likelihood': 'normal', 'active': false}, " AGES
                    ", {'quantity': 'maturity', 'likelihood': 'normal'}, " SIZES,
              "f");
    assert_ok(mas_case_observations(model, NULL, &rows, &messages), &messages);
    const mas_table *table = &rows.table;
    assert_int_equal(table->count, 2 * (1 + 3 + 5));
    assert_true(isnan(table_value(table, "catch_numbers", (mas_key){.year = "1"})));
    assert_true(isnan(table_value(table, "catch_proportion", (mas_key){.year = "2", .age = "3"})));
    assert_true(
        isnan(table_value(table, "catch_length_proportion", (mas_key){.year = "2", .item = "18"})));
    mas_observations_free(&rows);
    mas_case_free(model);
}

static void a_missing_value_is_simulated_only_if_all_are_missing(void **state)
{
    (void)state;
    const char *rows = "catch_numbers,,,1,,NA\ncatch_numbers,,,2,,NA\n"
                       "catch_proportion,,1,1,,0.6\ncatch_proportion,,2,1,,NA\n";
    for (size_t to_simulate = 0; to_simulate <= 1; to_simulate++) {
        problem made;
        mas_fitted fitted;
        set_up(&made, rows, CATCH "," AGES, to_simulate);
        assert_true(mas_objective_fitted(made.objective, 0, &made.pool, &fitted));
        assert_int_equal(fitted.count, 2 * to_simulate);
        assert_true(mas_objective_fitted(made.objective, 1, &made.pool, &fitted));
        assert_int_equal(fitted.count, 1);
        tear_down(&made);
    }
}

static void observations_stand_beside_their_predictions(void **state)
{
    (void)state;
    mas_messages messages = {0};
    problem made;
    mas_fitted fitted;
    double value = 0.0;
    set_up(&made, observed, CATCH "," AGES, false);
    assert_ok(mas_objective_evaluate(made.objective, &value, &messages), &messages);
    assert_true(mas_objective_fitted(made.objective, 0, &made.pool, &fitted));
    assert_int_equal(fitted.count, 2);
    assert_close(fitted.values[0].residual, 2.0, 1e-12);
    assert_close(fitted.values[1].predicted, 562.5, 1e-14);
    assert_true(mas_objective_fitted(made.objective, 1, &made.pool, &fitted));
    assert_int_equal(fitted.count, 3);
    assert_close(fitted.values[2].residual, 0.15 / sqrt(0.25 * 0.75 / 40.0), 1e-13);
    /* Deviations and penalties have none, and then the list ends. */
    for (size_t position = 2; position <= 5; position++) {
        assert_false(mas_objective_fitted(made.objective, position, &made.pool, &fitted));
    }
    tear_down(&made);
}

/* Takes the next prediction and its error from a list. */
static double next_in_list(void *context, const mas_observed_value *value, double *error)
{
    (void)value;
    const double **list = context;
    *list += 2;
    *error = (*list)[-1];
    return (*list)[-2];
}

static const mas_part_value *parts_from(problem *made, const double *list, size_t *count)
{
    return mas_objective_parts_from(made->objective, next_in_list, (void *)&list, count);
}

static void parts_follow_from_predictions_made_elsewhere(void **state)
{
    (void)state;
    problem made;
    size_t count = 0;
    set_up(&made, observed, CATCH "," AGES, false);
    const mas_part_value *parts =
        parts_from(&made, (double[]){752, 0.5, 566.5, 1, 0.5, 0.125, 0.3, 0.0, 0.2, 0.1}, &count);
    assert_int_equal(count, 5);
    /* The residuals are 1 and -3, and the errors take them to 0.75 and -3.5. */
    assert_close(parts[0].value, 3.0 * (log(4.0) + 5.0), 1e-15);
    assert_close(parts[0].error, 1.5 * (0.4375 + 3.25), 1e-14);
    assert_close(parts[1].value, 24.0 * log(2.0) + 16.0 * log(5.0), 1e-15);
    assert_close(parts[1].error, 24.0 * log(1.25) + 16.0 * log(1.5), 1e-14);
    assert_close(parts[2].value, log(0.5), 1e-15);
    assert_close(parts[4].value, 7.0 * 0.25, 1e-15);
    /* A prediction is needed even for a bin in which nothing was seen. */
    parts = parts_from(&made, (double[]){752, 0, 566.5, 0, 0.5, 0, NAN, 0, 0.2, 0}, &count);
    assert_true(isnan(parts[1].value));
    tear_down(&made);
}

#define SIZE_ROWS                                                                                  \
    "catch_length_proportion,,,1,9,0.5\ncatch_length_proportion,,,1,10,0.5\n"                      \
    "catch_length_proportion,,,1,11,0\ncatch_length_proportion,,,1,18,0\n"

/* Lengths are normal about 10, with a standard deviation of 1. The first bin is missing, which
 * leaves a concentration of 4 Phi(1); one fish is in each of two bins with 4 (Phi(1) - 1/2). */
static void more_length_bins_than_ages_with_one_missing(void **state)
{
    (void)state;
    const double phi = 0.5 * erfc(-M_SQRT1_2);
    mas_table table = all_results(stock(SIZE_ROWS, SIZES, "f"));
    assert_close(table_value(&table, "objective", (mas_key){.item = "catch_length_proportion"}),
                 log(4.0 * phi * (4.0 * phi + 1.0)) - 2.0 * log(4.0 * phi - 2.0), 1e-13);
    assert_close(table_sum(&table, "predicted", (mas_key){.item = "catch_length_proportion 18"}),
                 0.5 * erfc(8.0 * M_SQRT1_2), 1e-12);
    assert_close(table_sum(&table, "catch_numbers", (mas_key){.year = "2"}), 562.5, 1e-14);
    mas_table_free(&table);

    problem made;
    size_t count = 0;
    set_up(&made, SIZE_ROWS, SIZES, false);
    assert_close(parts_from(&made, (double[8]){0}, &count)->value, INFINITY, 0.0);
    tear_down(&made);
}

static void a_mean_may_be_of_one_cell(void **state)
{
    (void)state;
    mas_table table = all_results(stock(
        "catch_mean_weight,,2,1,,3\n",
        "{'name': 'w', 'quantity': 'catch_mean_weight', 'likelihood': 'normal', 'sd': 1}", "f"));
    assert_close(table_sum(&table, "predicted", (mas_key){.item = "w"}), 2.0, 1e-15);
    mas_table_free(&table);
}

static void a_fleet_has_no_survey_biomass(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_table table = {0};
    mas_case *model = stock("survey_biomass,f,,1,,3\n",
                            "{'quantity': 'survey_biomass', 'likelihood': 'normal', 'sd': 1}", "f");
    assert_int_equal(mas_case_all_results(model, &table, &messages), MAS_BAD_INPUT);
    assert_contains(messages.error, "line 2: survey_biomass: fleet: expected a survey");
    mas_table_free(&table);
    mas_case_free(model);
}

static void a_case_without_an_objective_gives_only_its_run(void **state)
{
    (void)state;
    mas_case *model = stock(NULL, "", "f");
    model->observations.given = false;
    model->penalty_count = 0;
    mas_table table = all_results(model);
    assert_false(mas_table_find_label(&table, "objective", &(mas_label){0}));
    mas_table_free(&table);
}

static void a_long_name_is_cut(void **state)
{
    (void)state;
    char fleet[MAS_MESSAGE_SIZE] = "";
    char component[2 * MAS_MESSAGE_SIZE];
    memset(fleet, 'f', sizeof fleet - 1);
    snprintf(component, sizeof component,
             "{'quantity': 'catch_numbers', 'fleet': '%s', 'likelihood': 'normal', 'sd': 2}",
             fleet);
    mas_table table = all_results(stock("", component, fleet));
    snprintf(component, sizeof component, "catch_numbers.%s", fleet);
    component[MAS_MESSAGE_SIZE - 1] = '\0';
    assert_within(table_value(&table, "objective", (mas_key){.item = component}), 0.0, 0.0);
    mas_table_free(&table);
}

static void terms_are_listed_with_their_observations(void **state)
{
    (void)state;
    problem made;
    size_t count = 0;
    set_up(&made, observed, CATCH "," AGES, false);
    const mas_listed_part *parts = mas_objective_list(made.objective, &count);
    assert_int_equal(count, 5);
    assert_close(parts[0].weight, 3.0, 0.0);
    assert_int_equal(parts[0].term_count, 2);
    const mas_listed_term *second = &parts[0].terms[1];
    assert_int_equal(second->count, 1);
    assert_int_equal(second->values->at.year, 1);
    assert_close(second->values->row->value, 560.5, 0.0);
    assert_close(second->values->error.sd, 2.0, 0.0);
    assert_close(parts[0].terms->values->row->value, 754.0, 0.0);
    assert_int_equal(parts[1].term_count, 1);
    assert_int_equal(parts[1].terms->count, 3);
    assert_true(parts[1].terms->whole);
    assert_int_equal(parts[1].terms->values[2].bin, 2);

    /* The residual is -3, and another prediction makes it 1. */
    *second->predicted = 566.5;
    assert_close(mas_listed_nll(made.objective, 0, 1, false), log(2.0) + 4.5, 1e-15);
    assert_close(mas_listed_nll(made.objective, 0, 1, true), 0.5 * log(8.0 * M_PI) + 4.5, 1e-15);
    assert_close(mas_listed_change(made.objective, 0, 1, 0, 558.5), -4.0, 1e-15);
    assert_close(*second->predicted, 566.5, 0.0);
    tear_down(&made);
}

/* One fish is in each of two bins whose concentrations are a and b, which has the probability
 * 2ab / ((a + b)(a + b + 1)): 1/3 if both are 1, and 3/10 if b is 3. */
static void a_dirichlet_multinomial_with_a_bin_missing_changes_as_a_whole(void **state)
{
    (void)state;
    problem made;
    size_t count = 0;
    set_up(&made, SIZE_ROWS, SIZES, false);
    const mas_listed_term *term = mas_objective_list(made.objective, &count)->terms;
    assert_false(term->whole);
    memcpy(term->predicted, (double[]){0.25, 0.25, 0.0, 0.0}, 4 * sizeof *term->predicted);
    assert_close(mas_listed_change(made.objective, 0, 0, 1, 0.75), log(10.0 / 9.0), 1e-13);
    tear_down(&made);
}

/* A prediction that moves from its observation by one standard deviation adds a half. */
static void the_last_prediction_changes_its_own_term(void **state)
{
    (void)state;
    problem made;
    size_t count = 0;
    set_up(&made, "catch_numbers,,,1,,754\ncatch_numbers,,,2,,560.5\n", CATCH, false);
    mas_objective_list(made.objective, &count)->terms[1].predicted[0] = 560.5;
    assert_close(mas_listed_change(made.objective, 0, 1, 0, 562.5), 0.5, 1e-14);
    tear_down(&made);
}

static void a_simulated_row_is_refused_by_its_year_and_not_by_a_line(void **state)
{
    (void)state;
    mas_messages messages = {0};
    problem made = {.model = stock("catch_numbers,,,9,,754\n", CATCH, "f")};
    assert_ok(mas_run_create(made.model, &made.run, &messages), &messages);
    assert_ok(mas_case_observations(made.model, NULL, &made.observations, &messages), &messages);
    made.observations.table.rows[0].line = 0;
    assert_int_equal(mas_objective_create(made.model, made.run, &made.observations, false,
                                          &made.objective, &messages),
                     MAS_BAD_INPUT);
    assert_contains(messages.error, "observed.csv: catch_numbers, year 9");
    tear_down(&made);
}

/* Three areas, with the given keys in the population's `recruitment` and `initial`. */
static void set_up_areas(problem *made, const char *recruitment, const char *initial,
                         mas_messages *messages)
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
             " 'areas': ['x', 'y', 'z'], 'populations': [{'name': 'p', 'natural_mortality': 0.2,"
             " 'weight': {'model': 'empirical', 'at_age': 2},"
             " 'maturity': {'model': 'empirical', 'at_age': 1},"
             " 'recruitment': {'model': 'mean', 'r0': 1000, %s}, 'initial': {%s}}],"
             " 'penalties': [{'name': 'r', 'model': 'squares',"
             " 'parameter': 'populations.p.recruitment.sigma'}]}",
             recruitment, initial);
    *made = (problem){.model = case_from_text(text)};
    assert_ok(mas_run_create(made->model, &made->run, messages), messages);
    assert_ok(mas_objective_create(made->model, made->run, &made->observations, false,
                                   &made->objective, messages),
              messages);
}

#define SIGMAS(values) "'sigma': {'by': ['area'], 'values': [" values "]}"
#define BY_AREA "'deviations': {'by': ['area'], 'values': [0.1, 0.2, 0.3]}, "
#define BY_AGE "'deviations': {'by': ['age'], 'values': [9, 0.5, -1]}, "

static void shared_deviations_with_unequal_sigmas_draw_a_warning(void **state)
{
    (void)state;
    const struct {
        const char *recruitment, *initial, *warning;
    } rows[] = {{"'deviations': 0.1, " SIGMAS("0.5, 0.7, 0.5"), "", "recruitment_deviations.p"},
                {"'deviations': 0.1, " SIGMAS("0.5, 0.7, 0.7"), "", "recruitment_deviations.p"},
                {"'sigma': 1", BY_AGE SIGMAS("0.5, 0.5, 0.2"), "initial_deviations.p"},
                {"'deviations': 0.1, " SIGMAS("0.5, 0.5, 0.5"), "", NULL},
                {BY_AREA SIGMAS("0.5, 0.7, 0.2"), SIGMAS("0.5, 0.7, 0.2"), NULL}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        problem made;
        mas_messages messages = {0};
        set_up_areas(&made, rows[i].recruitment, rows[i].initial, &messages);
        assert_int_equal(messages.warning_count, rows[i].warning != NULL);
        if (rows[i].warning != NULL) {
            assert_contains(messages.warnings[0], rows[i].warning);
            assert_contains(messages.warnings[0], "uses only that of x (0.5)");
        }
        tear_down(&made);
    }
}

/* The first age has no initial deviation, and shared deviations have the first area's sigma. */
static void parameters_are_listed_with_their_sigmas(void **state)
{
    (void)state;
    problem made;
    mas_messages messages = {0};
    size_t count = 0;
    set_up_areas(&made, BY_AREA SIGMAS("1, 2, 3"), BY_AGE SIGMAS("0.5, 4, 4"), &messages);
    const mas_listed_part *parts = mas_objective_list(made.objective, &count);
    assert_int_equal(count, 3);
    assert_int_equal(parts[0].parameter_count, 3);
    assert_memory_equal(parts[0].parameters, ((double[]){0.1, 0.2, 0.3}), 3 * sizeof(double));
    assert_memory_equal(parts[0].sigmas, ((double[]){1, 2, 3}), 3 * sizeof(double));
    assert_close(parts[0].nll, log(6.0) + 0.015, 1e-15);
    assert_int_equal(parts[1].parameter_count, 2);
    assert_memory_equal(parts[1].parameters, ((double[]){0.5, -1}), 2 * sizeof(double));
    assert_memory_equal(parts[1].sigmas, ((double[]){0.5, 0.5}), 2 * sizeof(double));
    assert_close(parts[1].nll, log(0.25) + 2.5, 1e-15);
    assert_int_equal(parts[2].parameter_count, 3);
    assert_memory_equal(parts[2].parameters, ((double[]){1, 2, 3}), 3 * sizeof(double));
    assert_close(parts[2].nll, 14.0, 0.0);
    tear_down(&made);
}

/* The second year alone has a deviation, and its own sigma. */
static void a_year_without_a_deviation_is_not_listed(void **state)
{
    (void)state;
    problem made;
    mas_messages messages = {0};
    size_t count = 0;
    set_up_areas(&made,
                 "'deviations': {'by': ['year'], 'values': [9, 0.5]}, 'sigma': {'by': ['year'], "
                 "'values': [7, 0.25]}",
                 "'first_recruits': 'equilibrium'", &messages);
    const mas_listed_part *part = mas_objective_list(made.objective, &count);
    assert_int_equal(messages.warning_count, 0);
    assert_int_equal(part->parameter_count, 1);
    assert_close(part->nll, log(0.25) + 2.0, 1e-15);
    tear_down(&made);
}

/* Shares of 0.6 and 0.4 have log odds of log 1.5, with a variance of 2 sigma^2 = 1/2. */
static void a_logistic_normal_changes_as_a_whole(void **state)
{
    (void)state;
    problem made;
    size_t count = 0;
    set_up(&made, observed,
           "{'quantity': 'catch_proportion', 'likelihood': 'logistic_normal', 'sigma': 0.5, "
           "'constants': {'log_sigma': false}}",
           false);
    const mas_part_value *part = parts_from(&made, (double[]){0.5, 0, 0.25, 0, 0.25, 0}, &count);
    assert_close(part->value, pow(log(1.5 / 2.0), 2.0), 1e-14);
    assert_close(mas_listed_change(made.objective, 0, 0, 2, 1.0 / 3.0), -part->value, 1e-14);
    assert_close(mas_listed_change(made.objective, 0, 0, 1, 0.1), 0.0, 0.0);
    tear_down(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_a_file_each_active_component_gets_empty_rows),
        cmocka_unit_test(a_missing_value_is_simulated_only_if_all_are_missing),
        cmocka_unit_test(observations_stand_beside_their_predictions),
        cmocka_unit_test(parts_follow_from_predictions_made_elsewhere),
        cmocka_unit_test(more_length_bins_than_ages_with_one_missing),
        cmocka_unit_test(a_mean_may_be_of_one_cell),
        cmocka_unit_test(a_fleet_has_no_survey_biomass),
        cmocka_unit_test(a_case_without_an_objective_gives_only_its_run),
        cmocka_unit_test(a_long_name_is_cut),
        cmocka_unit_test(terms_are_listed_with_their_observations),
        cmocka_unit_test(a_dirichlet_multinomial_with_a_bin_missing_changes_as_a_whole),
        cmocka_unit_test(the_last_prediction_changes_its_own_term),
        cmocka_unit_test(a_simulated_row_is_refused_by_its_year_and_not_by_a_line),
        cmocka_unit_test(shared_deviations_with_unequal_sigmas_draw_a_warning),
        cmocka_unit_test(parameters_are_listed_with_their_sigmas),
        cmocka_unit_test(a_year_without_a_deviation_is_not_listed),
        cmocka_unit_test(a_logistic_normal_changes_as_a_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
