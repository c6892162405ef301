/* The MAS authors' own input files, read as they are and run. Expected values are from an outside
 * program: what their 2018 and 2021 R programs print for those files (Brodziak, NOAA PIFSC). */
#include <math.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "support.h"

static mas_table results_of(const char *input)
{
    mas_case *model = NULL;
    mas_table table = {0};
    mas_messages messages = {0};
    assert_ok(mas_case_read(outside_path(input), &model, &messages), &messages);
    assert_contains(messages.warnings[0], "NaturalMortality: 87 values where 80 are needed");
    assert_ok(mas_case_results(model, &table, &messages), &messages);
    mas_case_free(model);
    return table;
}

static void equilibria_are_as_the_programs_print_them(void **state)
{
    (void)state;
    const struct {
        const char *input;
        double unfished_iterations, initial_iterations;
        double unfished_tonnes, initial_tonnes;
    } examples[] = {
        {"r-2018/case_study_v1_input.txt", 48, 88, 55878.42, 35429.13},
        {"r-2021/test0.txt", 31, 55, 55853.77, 35416.19},
        {"r-2021/test1.txt", 32, 59, 52649.81, 28834.33},
    };
    const mas_key females = {.population = "1", .area = "1", .sex = "female"};
    const double half_a_printed_digit = 0.005;
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        mas_table table = results_of(examples[i].input);
        assert_close(table_value(&table, "unfished_iterations", (mas_key){0}),
                     examples[i].unfished_iterations, 0.0);
        assert_close(table_value(&table, "initial_iterations", (mas_key){0}),
                     examples[i].initial_iterations, 0.0);
        assert_within(table_value(&table, "unfished_spawning_biomass", females) / 1000.0,
                      examples[i].unfished_tonnes, half_a_printed_digit);
        assert_within(table_value(&table, "initial_spawning_biomass", females) / 1000.0,
                      examples[i].initial_tonnes, half_a_printed_digit);
        mas_table_free(&table);
    }
}

/* The output that comes with this file is not the equilibrium of its input, so the expected value
 * is analytic: the von Bertalanffy curve at age 3, with the file's Length.c as t0. */
static void growth_model_2_takes_t0_from_length_c(void **state)
{
    (void)state;
    mas_table table = results_of("r-2021/input_a0.txt");
    const mas_key key = {.population = "1", .area = "1", .sex = "female", .age = "3", .year = "1"};
    assert_close(table_value(&table, "length", key), 80.0 * (1.0 - exp(-0.18 * (3.0 + 1.36))),
                 1e-14);
    mas_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equilibria_are_as_the_programs_print_them),
        cmocka_unit_test(growth_model_2_takes_t0_from_length_c),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
