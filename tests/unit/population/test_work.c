/* The estimates of work and memory that the limits rest on. Origin: analytic. */
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "masref/work.h"
#include "support.h"

/* Two sexes, three areas and a fleet. */
static mas_case *stock(int ages, int years, const char *more)
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': %d}, 'years': {'first': 1, 'last': %d},"
             " 'areas': ['a', 'b', 'c'], %s 'populations': [{'name': 'p', 'natural_mortality': 0.2,"
             " 'weight': {'model': 'empirical', 'at_age': 2},"
             " 'maturity': {'model': 'empirical', 'at_age': 1},"
             " 'recruitment': {'model': 'mean', 'r0': 100}}],"
             " 'fleets': [{'name': 'f', 'selectivity': {'model': 'empirical', 'at_age': 1}}]}",
             ages, years, more);
    return case_from_text(text);
}

static void work_is_counted_in_cells(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_case *model = stock(5, 3, "'seasons': [0.4, 0.6],");
    assert_close(mas_year_cells(model), 3 * 2 * 5 * 2 * (3 + 1), 0.0);
    /* Three years, and two equilibria of ten steps in six unknowns. */
    assert_close(mas_run_years(model), 123.0, 0.0);
    assert_close(mas_search_runs(3.0), 120.0, 0.0);
    assert_int_equal(mas_most_iterations(model), 0);
    assert_ok(mas_check_work(model, 1e13 / 240.5, "", &messages), &messages);
    assert_int_equal(mas_check_work(model, (1e13 + 5.0) / 240.0, "do less", &messages),
                     MAS_BAD_INPUT);
    assert_contains(messages.error, "about 11 trillion");
    mas_case_free(model);
}

/* The pool counts what is asked of it. */
static void check_memory(mas_case *model)
{
    mas_messages messages = {0};
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_close(mas_run_bytes(model), run->pool.asked, 0.03);
    mas_run_free(run);
    mas_case_free(model);
}

static void memory_is_known_beforehand(void **state)
{
    (void)state;
    check_memory(stock(2, 200, ""));
    check_memory(stock(200, 1, ""));
    check_memory(stock(200, 1,
                       "'seasons': [0.4, 0.6], 'equilibrium': {'method': 'iterate'},"
                       " 'plus_group': {'first_age': 200, 'last_age': 2000},"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(work_is_counted_in_cells),
                                       cmocka_unit_test(memory_is_known_beforehand)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
