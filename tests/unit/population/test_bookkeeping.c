/* Totals, and the schedules that are made anew each year. Origin: analytic. */
#include <math.h>
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/habitat.h"
#include "masref/results.h"
#include "model/population/population.h"
#include "support.h"

/* With M = 0 before the plus group, each area holds 100 fish of age 1 in both seasons. */
static const char stock[] =
    "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 1, 'last': 3},"
    " 'seasons': [0.4, 0.6], 'areas': ['north', 'south'], 'populations': [{'name': 'cod',"
    " 'natural_mortality': {'by': ['age'], 'values': [0, 0.2]}, 'spawning_time': 0.3,"
    " 'weight': {'model': 'empirical', 'at_age': 2},"
    " 'maturity': {'model': 'logistic', 'a50': 2, 'slope': {'by': ['year'], 'values': [1, 2, 3]}},"
    " 'recruitment': {'model': 'mean', 'r0': 100}}]}";

static void a_total_starts_every_axis_afresh(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_case *model = case_from_text(stock);
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    unsigned over = MAS_EACH_GROUP | MAS_BY_YEAR | MAS_BY_SEASON;
    mas_cell last = {.population = 1, .area = 1, .sex = 1, .year = 2, .season = 1};
    assert_close(mas_result_total(run, mas_result_named("numbers"), over, last), 1200.0, 1e-14);
    mas_run_free(run);
    mas_case_free(model);
}

static void only_what_changes_is_made_again(void **state)
{
    (void)state;
    mas_case *model = case_from_text(stock);
    assert_int_equal(mas_varying_schedules(model), MAS_SCHEDULE_MATURITY);
    mas_case_free(model);
}

static void staying_is_no_path(void **state)
{
    (void)state;
    double found[4];
    mas_adjacency(2, (double[]){0.7, 0.3, 0.0, 1.0}, found);
    assert_memory_equal(found, ((double[]){0, 1, 0, 0}), sizeof found);
}

/* SDD App. 5.2. Without any, it stays as it is. */
static void the_plus_length_is_weighted_by_survivors(void **state)
{
    (void)state;
    mas_case *model = case_from_text(stock);
    const mas_cell plus = {.age = 1};
    mas_step step = {.model = model, .survivors = (double[]){0.5, 0.5}};
    assert_close(mas_weighted_plus_length(&step, plus, 40.0, 60.0), 50.0, 0.0);
    step.survivors = (double[]){0.0, 0.0};
    assert_close(mas_weighted_plus_length(&step, plus, 40.0, 60.0), 60.0, 0.0);
    mas_case_free(model);
}

/* Ages 1 to 3+ with M = log 2 hold 1000, 500 and 500 fish. Maturity changes by year. */
static mas_table fished_with(const char *selectivity, const char *fishing)
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
             " 'sexes': ['both'], 'populations': [{'name': 'p', 'natural_mortality': %.17g,"
             " 'weight': {'model': 'empirical', 'at_age': 2}, 'spawning_time': 0.3,"
             " 'maturity': {'model': 'empirical', 'rescale': true, 'at_age':"
             " {'by': ['year', 'age'], 'values': [[0.1, 0.2, 0.8], [0.1, 0.3, 0.4]]}},"
             " 'recruitment': {'model': 'mean', 'r0': 1000}}],"
             " 'fleets': [{'name': 'f', %s, 'selectivity': {'model': 'empirical',"
             " 'at_age': {'by': ['age'], 'values': %s}}}]}",
             log(2.0), fishing, selectivity);
    return results_from_text(text);
}

static void a_new_maturity_leaves_selectivity_alone(void **state)
{
    (void)state;
    mas_table table = fished_with("[0.3, 0.7, 1]", "'f': 0.2");
    const mas_key youngest = {.year = "2", .age = "1"};
    assert_close(table_sum(&table, "maturity", youngest), 0.25, 1e-15);
    assert_close(table_sum(&table, "total_mortality", youngest), log(2.0) + 0.2 * 0.3, 1e-15);
    mas_table_free(&table);
}

/* F = M takes half of the 375 that die in the plus group. With nothing to select, F stays 0. */
static void a_catch_is_taken_from_whatever_is_selected(void **state)
{
    (void)state;
    const mas_key first_year = {.year = "1"};
    mas_table table = fished_with("[0, 0, 1]", "'catch': 375");
    assert_close(table_sum(&table, "fishing_mortality", first_year), log(2.0), 1e-14);
    mas_table_free(&table);
    table = fished_with("[0, 0, 0]", "'catch': 375");
    assert_close(table_sum(&table, "fishing_mortality", first_year), 0.0, 0.0);
    assert_close(table_sum(&table, "catch_shortfall", first_year), 375.0, 0.0);
    mas_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_total_starts_every_axis_afresh),
                                       cmocka_unit_test(only_what_changes_is_made_again),
                                       cmocka_unit_test(a_new_maturity_leaves_selectivity_alone),
                                       cmocka_unit_test(a_catch_is_taken_from_whatever_is_selected),
                                       cmocka_unit_test(staying_is_no_path),
                                       cmocka_unit_test(the_plus_length_is_weighted_by_survivors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
