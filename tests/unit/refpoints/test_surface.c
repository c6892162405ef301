/* The surface of two areas between which nothing moves. Origin: analytic. */
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/refpoints.h"
#include "support.h"

/* Every fish weighs 2 and is fully selected. The second year's M is for `biology_years` to pass
 * over, and for the 2021 program's grid, which takes the first year's. */
static mas_status surface(const char *settings, const mas_refpoint_options *options,
                          mas_table *table, mas_messages *messages)
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 1, 'last': 2},"
             " 'sexes': ['both'], 'areas': ['a', 'b'], %s, 'populations': [{'name': 'p',"
             " 'natural_mortality': {'by': ['year'], 'values': [0.3, 0.7]}, 'spawning_time': 0.4,"
             " 'weight': {'model': 'empirical', 'at_age': 2},"
             " 'maturity': {'model': 'empirical', 'at_age': 1}, 'recruitment': {'model':"
             " 'beverton_holt', 'beta': 10, 'alpha': {'by': ['area'], 'values': [100, 700]}}}],"
             " 'fleets': [{'name': 'f', 'selectivity': {'model': 'empirical', 'at_age': 1}}]}",
             settings);
    mas_case *model = case_from_text(text);
    mas_status status = mas_reference_points(model, options, table, messages);
    mas_case_free(model);
    return status;
}

/* SDD eq. 80. */
static double spawners(double alpha, double f)
{
    return alpha * 2.0 * exp(-0.4 * (0.3 + f)) / -expm1(-0.3 - f) - 10.0;
}

static void check_cells(const mas_table *table, size_t points, double rtol)
{
    for (size_t cell = 0; cell < points * points; cell++) {
        const size_t row = cell / points;
        const double f[] = {0.125 * (double)row, 0.125 * (double)(cell % points)};
        char item[32];
        snprintf(item, sizeof item, "%g %g", f[0], f[1]);
        mas_key key = {.population = "p", .area = "a", .item = item};
        assert_close(table_value(table, "surface_spawning_biomass", key), spawners(100, f[0]),
                     rtol);
        key.area = "b";
        assert_close(table_value(table, "surface_spawning_biomass", key), spawners(700, f[1]),
                     rtol);
    }
}

static atomic_size_t last_done, last_total;

static void note_progress(size_t done, size_t total)
{
    last_done = done;
    last_total = total;
}

/* More cells than one thread takes at a time. */
static void every_cell_is_solved_once(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_table table = {0};
    mas_refpoint_options options = {0.125, 2.0, .surface = true, .progress = note_progress};
    assert_ok(surface("'reference_points': {'biology_years': {'first': 1, 'last': 1}}", &options,
                      &table, &messages),
              &messages);
    check_cells(&table, 17, 1e-13);
    assert_int_equal(last_done, 17 * 17);
    assert_int_equal(last_total, 17 * 17);
    mas_table_free(&table);
}

#define AS_2021 "'reference_points': {'as_r2021_grid': true}, 'equilibrium': {'tolerance': 1e-9,"

static void the_2021_grid_iterates_with_the_first_years_biology(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_table table = {0};
    mas_refpoint_options options = {0.125, 0.25, .surface = true};
    assert_ok(surface(AS_2021 " 'method': 'iterate'}", &options, &table, &messages), &messages);
    check_cells(&table, 3, 1e-9);
    mas_table_free(&table);
    /* Unfished, it starts at the answer; a fished cell needs more iterates. */
    assert_int_equal(
        surface(AS_2021 " 'method': 'iterate', 'max_iterations': 3}", &options, &table, &messages),
        MAS_NOT_CONVERGED);
    assert_contains(messages.error, "did not converge in 3 iterations");
    mas_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cell_is_solved_once),
        cmocka_unit_test(the_2021_grid_iterates_with_the_first_years_biology)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
