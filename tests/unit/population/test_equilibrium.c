/* Expected values are analytic, worked in the comments. */
#include <math.h>
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "support.h"

/* Ages 1 to 3+, half surviving each year unfished, and everything mature with weight 2. */
static const char *stock(const char *top, const char *recruitment, const char *more, double f)
{
    static char text[2048];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
             " 'areas': ['a', 'b'], %s 'populations': [{'name': 'p', 'natural_mortality': %.17g,"
             " 'weight': {'model': 'empirical', 'at_age': 2}, %s"
             " 'maturity': {'model': 'empirical', 'at_age': 1},"
             " 'recruitment': {'female_fraction': 0.25, %s}}],"
             " 'fleets': [{'name': 'f', 'area': 'a', 'initial_f': %.17g,"
             " 'selectivity': {'model': 'empirical', 'at_age': 1}}]}",
             top, log(2.0), more, recruitment, f);
    return text;
}

static double females(const mas_table *table, const char *quantity, const char *area,
                      const char *age)
{
    return table_value(table, quantity,
                       (mas_key){.population = "p", .area = area, .sex = "female", .age = age});
}

static const char *const steep = "'model': 'beverton_holt', 'r0': 400, 'steepness': 0.6";

/* Half of a's survivors go to b and stay. Age 2 is (25, 75); the plus group has
 * a = (25 + a)/4 and b = (25 + a)/4 + (75 + b)/2. */
static void the_plus_group_moves(void **state)
{
    (void)state;
    mas_table table = results_from_text(stock("", steep, "'movement': [[0.5, 0.5], [0, 1]],", 0));
    assert_close(females(&table, "unfished_numbers", "a", "3"), 25.0 / 3.0, 1e-14);
    assert_close(females(&table, "unfished_numbers", "b", "3"), 275.0 / 3.0, 1e-14);
    assert_close(females(&table, "initial_numbers", "b", "3"), 275.0 / 3.0, 1e-14);
    mas_table_free(&table);
}

/* F = log 2 leaves 2/3 of a spawner's output per recruit, where it was 1. Then
 * R = R0 (4h 2/3 - (1 - h)) / ((5h - 1) 2/3) = 0.9 R0. */
static void fished_recruitment_has_its_closed_form(void **state)
{
    (void)state;
    mas_table table = results_from_text(stock("", steep, "", log(2.0)));
    assert_close(females(&table, "initial_numbers", "a", "1"), 90.0, 1e-14);
    assert_close(females(&table, "initial_numbers", "b", "1"), 100.0, 1e-14);
    mas_table_free(&table);
    /* Nor does it depend on the unit of numbers. */
    const char *tiny = "'model': 'beverton_holt', 'r0': 4e-120, 'steepness': 0.6";
    table = results_from_text(stock("", tiny, "", log(2.0)));
    assert_close(females(&table, "initial_numbers", "a", "1"), 9e-121, 1e-14);
    mas_table_free(&table);
}

/* Ricker: S = log(alpha phi) / beta, at which plain iteration would never settle. */
static void an_unstable_equilibrium_is_found(void **state)
{
    (void)state;
    const char *ricker = "'model': 'ricker', 'alpha': 60, 'beta': 0.01";
    mas_table table = results_from_text(stock("", ricker, "", log(2.0)));
    assert_close(females(&table, "unfished_spawning_biomass", "a", NULL), 100 * log(60.0), 1e-14);
    assert_close(females(&table, "initial_spawning_biomass", "a", NULL), 100 * log(40.0), 1e-14);
    mas_table_free(&table);
}

/* At h = 0.25 a stock needs 3/4 of its unfished output per recruit, and area a has 2/3. */
static void one_area_can_collapse_alone(void **state)
{
    (void)state;
    const char *flat = "'model': 'beverton_holt', 'r0': 400, 'steepness': 0.25";
    mas_table table = results_from_text(stock("", flat, "", log(2.0)));
    assert_within(females(&table, "initial_numbers", "a", "1"), 0.0, 0.0);
    assert_close(females(&table, "initial_numbers", "b", "1"), 100.0, 1e-14);
    assert_within(table_value(&table, "initial_collapsed", (mas_key){.population = "p"}), 0, 0);
    mas_table_free(&table);

    table = results_from_text(stock("", flat, "'habitat': ['a'],", log(2.0)));
    assert_within(table_sum(&table, "numbers", (mas_key){0}), 0.0, 0.0);
    assert_within(table_value(&table, "initial_collapsed", (mas_key){.population = "p"}), 1, 0);
    mas_table_free(&table);
}

static mas_status run_text(const char *text, mas_messages *messages)
{
    mas_case *model = case_from_text(text);
    mas_table table = {0};
    mas_status status = mas_case_results(model, &table, messages);
    mas_table_free(&table);
    mas_case_free(model);
    return status;
}

static void running_out_of_iterations_is_an_error(void **state)
{
    (void)state;
    mas_messages messages = {0};
    const char *few = "'equilibrium': {'method': 'iterate', 'max_iterations': 4},";
    assert_int_equal(run_text(stock(few, steep, "", 0.3), &messages), MAS_NOT_CONVERGED);
    assert_contains(messages.error, "initial equilibrium did not converge in 4 iterations");
    assert_contains(messages.error, "last distance");
    /* Unfished it starts at the answer, and the third iterate is the first that is tested. */
    few = "'equilibrium': {'method': 'iterate', 'max_iterations': 3},";
    assert_ok(run_text(stock(few, steep, "", 0.0), &messages), &messages);
}

static void a_curve_needs_unfished_spawners(void **state)
{
    (void)state;
    mas_messages messages = {0};
    const char *emptied = "'model': 'beverton_holt', 'r0': 400, 'steepness': 0.6,"
                          " 'distribution': [[1, 0], [1, 0]]";
    assert_int_equal(run_text(stock("", emptied, "", 0.3), &messages), MAS_BAD_INPUT);
    assert_contains(messages.error, "populations.p.recruitment.r0: area b");
}

static void a_new_year_is_unfished(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_pool pool = {0};
    mas_case *model = case_from_text(stock("", steep, "", 0.0));
    mas_equilibrium *equilibrium = mas_equilibrium_allocate(model, &pool);
    equilibrium->steps->f[0] = equilibrium->steps->f[1] = 0.3;
    assert_ok(mas_equilibrium_set_year(equilibrium, 1, NULL, &messages), &messages);
    assert_memory_equal(equilibrium->steps->f, ((double[]){0, 0}), 2 * sizeof(double));
    mas_pool_free(&pool);
    mas_case_free(model);
}

/* At steepness 0.2 the curve is the unfished replacement line, so R0 is one of many equilibria and
 * is the one taken, whichever way the rounding falls. Any fishing collapses the fished area. */
static void the_least_steepness_keeps_r0_until_fished(void **state)
{
    (void)state;
    for (int r0 = 400; r0 < 420; r0++) {
        char flat[80];
        snprintf(flat, sizeof flat, "'model': 'beverton_holt', 'r0': %d, 'steepness': 0.2", r0);
        mas_table table = results_from_text(stock("", flat, "", 0.0));
        assert_close(females(&table, "initial_numbers", "a", "1"), 0.25 * r0, 1e-14);
        mas_table_free(&table);
    }
    const char *flat = "'model': 'beverton_holt', 'r0': 400, 'steepness': 0.2";
    mas_table table = results_from_text(stock("", flat, "'habitat': ['a'],", 1e-9));
    assert_within(females(&table, "initial_numbers", "a", "1"), 0.0, 0.0);
    mas_table_free(&table);
}

/* Z = log 2 gives a mean survival of (1 - 1/2) / log 2. */
static void a_step_without_a_pulse_has_no_catch_by_pulse(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_pool pool = {0};
    mas_case *model = case_from_text(stock("", steep, "", 0.0));
    mas_step *step = mas_steps_allocate(model, 1, &pool);
    assert_ok(mas_step_schedule(step, 0, NULL, &messages), &messages);
    mas_step_mortality(step);
    assert_close(step->exposure[0], 0.5 / log(2.0), 1e-15);
    assert_within(step->pulse_exposure[0], 0.0, 0.0);
    mas_pool_free(&pool);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plus_group_moves),
        cmocka_unit_test(fished_recruitment_has_its_closed_form),
        cmocka_unit_test(an_unstable_equilibrium_is_found),
        cmocka_unit_test(one_area_can_collapse_alone),
        cmocka_unit_test(running_out_of_iterations_is_an_error),
        cmocka_unit_test(a_curve_needs_unfished_spawners),
        cmocka_unit_test(a_new_year_is_unfished),
        cmocka_unit_test(the_least_steepness_keeps_r0_until_fished),
        cmocka_unit_test(a_step_without_a_pulse_has_no_catch_by_pulse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
