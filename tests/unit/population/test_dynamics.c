/* Given catches, the initial state and the ledger. Expected values are analytic. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "masref/case_io.h"
#include "masref/habitat.h"
#include "masref/run.h"
#include "support.h"

/* Pooled, ages 1 to 3+, weight 2 and M = log 2: unfished there are 2000 fish. */
static const char *stock(const char *top, const char *population, const char *fleet)
{
    static char text[2048];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
             " 'sexes': ['both'], %s 'populations': [{'name': 'p', 'natural_mortality': %.17g, %s"
             " 'weight': {'model': 'empirical', 'at_age': 2},"
             " 'maturity': {'model': 'empirical', 'at_age': 1},"
             " 'recruitment': {'model': 'mean', 'r0': 1000}}],"
             " 'fleets': [{'name': 'f', %s, 'selectivity': {'model': 'empirical', 'at_age': 1}}]}",
             top, log(2.0), population, fleet);
    return text;
}

static mas_status results(const char *text, mas_table *table, mas_messages *messages)
{
    mas_case *model = case_from_text(text);
    mas_status status = mas_case_results(model, table, messages);
    mas_case_free(model);
    return status;
}

static const mas_key first_year = {.year = "1"};

/* F = M takes half of the 1500 fish that die. */
static void a_catch_gives_its_f(void **state)
{
    (void)state;
    mas_table table = results_from_text(stock("", "", "'catch': 1500"));
    assert_close(table_sum(&table, "fishing_mortality", first_year), log(2.0), 1e-14);
    assert_close(table_sum(&table, "natural_deaths", first_year), 750.0, 1e-14);
    assert_close(table_sum(&table, "growth_biomass", first_year), 0.0, 0.0);
    mas_table_free(&table);
}

/* At the end of the year 1000 fish are left, of which 0.8 may be taken. */
static void a_pulse_that_cannot_be_taken_is_reported(void **state)
{
    (void)state;
    const char *pulse = "'removal': {'method': 'pulse', 'season_fraction': 1, 'max_harvest': 0.8},";
    mas_messages messages = {0};
    mas_table table = {0};
    assert_ok(results(stock(pulse, "", "'catch': 2500"), &table, &messages), &messages);
    assert_close(table_sum(&table, "catch_shortfall", first_year), 900.0, 1e-14);
    assert_close(table_sum(&table, "numbers", (mas_key){.year = "2"}), 1200.0, 1e-14);
    assert_int_equal(messages.warning_count, 1);
    assert_contains(messages.warnings[0], "fleets.f.catch: could not be taken in full in 2 steps");
    mas_table_free(&table);
}

/* In equilibrium the catch is 2000 F/(F + M), which never reaches 2000. */
static void an_initial_catch_is_solved_or_infeasible(void **state)
{
    (void)state;
    mas_table table = results_from_text(stock("", "", "'initial_catch': 1500"));
    assert_close(table_sum(&table, "initial_fishing_mortality", (mas_key){0}), log(8.0), 1e-13);
    mas_table_free(&table);
    mas_messages messages = {0};
    assert_int_equal(results(stock("", "", "'initial_catch': 2200"), &table, &messages),
                     MAS_NOT_CONVERGED);
    assert_contains(messages.error, "fleets.f.initial_catch: 2200 is infeasible");
}

static void an_overflow_is_an_error(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_table table = {0};
    const char *text = stock("", "'initial': {'deviations': 900},", "'f': 0.1");
    assert_int_equal(results(text, &table, &messages), MAS_BAD_INPUT);
    assert_contains(messages.error, "populations.p: recruits are 1000 and spawning biomass is inf");
}

/* Estimation runs one model many times. */
static void a_run_forgets_the_one_before(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_case *model = case_from_text(stock("", "", "'catch': 300, 'initial_f': 0.4"));
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    model->fleets->initial_f.values[0] = 0.0;
    model->fleets->given_catch.values[0] = 1500.0;
    assert_ok(mas_run_all(run, &messages), &messages);
    assert_close(run->steps->f[0], log(2.0), 1e-14);
    /* Only the year's catch changes: an F of 2 M takes two thirds of the 1750 that die. */
    model->fleets->given_catch.values[0] = 2.0 * 1750.0 * 2.0 / 3.0;
    run->steps->numbers[1] = NAN; /* the first year's numbers are set afresh */
    assert_ok(mas_run_again(run, &messages), &messages);
    assert_close(run->steps->f[0], log(4.0), 1e-14);
    mas_run_free(run);
    mas_case_free(model);
}

/* 0 -> 1, 0 -> 2, 1 -> 2, 2 -> 0 */
static void paths_are_counted(void **state)
{
    (void)state;
    const double movement[] = {0.5, 0.2, 0.3, 0.0, 0.6, 0.4, 1.0, 0.0, 0.0};
    const double want[] = {1, 0, 1, 1, 0, 0, 0, 1, 1};
    double adjacency[9];
    double *paths = malloc(sizeof want); /* where the sanitizer guards it */
    double scratch[9];
    mas_adjacency(3, movement, adjacency);
    mas_path_counts(3, adjacency, 2, paths, scratch);
    assert_memory_equal(paths, want, sizeof want);
    free(paths);
}

/* No valid case is known to defeat the search, so this one is spoilt. */
static void a_search_for_f_that_fails_names_its_step(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_case *model = case_from_text(
        stock("'seasons': [0.2, 0.3, 0.5],", "",
              "'catch': {'by': ['year', 'season'], 'values': [[0, 0, 0], [0, 0, 300]]}"));
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    mas_step *step = mas_run_step(run, 1, 2);
    step->natural_mortality[0] = model->removal.max_f = NAN;
    assert_int_equal(mas_run_take_year(run, 1, &messages), MAS_NOT_CONVERGED);
    assert_contains(messages.error, "no F was found for the catch of year 2, season 3");
    mas_run_free(run);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_catch_gives_its_f),
        cmocka_unit_test(a_pulse_that_cannot_be_taken_is_reported),
        cmocka_unit_test(an_initial_catch_is_solved_or_infeasible),
        cmocka_unit_test(an_overflow_is_an_error),
        cmocka_unit_test(a_run_forgets_the_one_before),
        cmocka_unit_test(paths_are_counted),
        cmocka_unit_test(a_search_for_f_that_fails_names_its_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
