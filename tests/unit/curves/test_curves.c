/* Every expected value is analytic: a point where the equation can be worked without it. */
#include <math.h>

#include "masref/curves.h"
#include "support.h"

static void von_bertalanffy_halves_its_gap(void **state)
{
    (void)state;
    assert_close(mas_von_bertalanffy_length(1.5, 80.0, log(2.0), -0.5), 60.0, 1e-15);
    /* 20 + 50 (1 - 1/4) / (1 - 1/64) */
    assert_close(mas_modified_von_bertalanffy_length(4.0, 2.0, 8.0, 20.0, 70.0, 0.5),
                 20.0 + 800.0 / 21.0, 1e-15);
}

static void the_two_forms_convert_both_ways(void **state)
{
    (void)state;
    /* 96 (1 - 2^-(a + 1)) is 84 at age 2 and 94.5 at age 5. */
    mas_von_bertalanffy plain = mas_von_bertalanffy_from_modified(2.0, 5.0, 84.0, 94.5, 0.5);
    assert_close(plain.l_inf, 96.0, 1e-14);
    assert_close(plain.k, log(2.0), 1e-15);
    assert_close(plain.a0, -1.0, 1e-14);
    mas_modified_von_bertalanffy modified =
        mas_modified_from_von_bertalanffy(2.0, 5.0, 96.0, log(2.0), -1.0);
    assert_close(modified.l_min, 84.0, 1e-15);
    assert_close(modified.l_max, 94.5, 1e-15);
    assert_close(modified.c, 0.5, 1e-15);
}

/* From ages 1 to 3, age 2 is 2/3 of the way at alpha = log 2, and half way at alpha = 0. */
static void schnute_has_four_forms(void **state)
{
    (void)state;
    assert_close(mas_schnute_length(2, 1, 3, 10, 80, log(2.0), 2), sqrt(4300.0), 1e-15);
    assert_close(mas_schnute_length(2, 1, 3, 10, 80, log(2.0), 0), 40.0, 1e-15);
    assert_close(mas_schnute_length(2, 1, 3, 10, 70, 0, 2), 50.0, 1e-15);
    assert_close(mas_schnute_length(2, 1, 3, 10, 90, 0, 0), 30.0, 1e-15);
}

static void weights_and_eggs(void **state)
{
    (void)state;
    assert_close(mas_allometric_weight(16.0, 0.003, 2.5), 3.072, 1e-15);
    assert_close(mas_density_dependent_weight(9.0, 0.002, 750.0), 7.5, 1e-15);
    assert_close(mas_interpolated_weight(2.0, 6.0, 0.25), 3.0, 1e-15);
    assert_close(mas_proportional_eggs(2.5, 300.0), 750.0, 1e-15);
    assert_close(mas_linear_eggs(40.0, -600.0, 25.0), 400.0, 1e-15);
    assert_within(mas_linear_eggs(20.0, -600.0, 25.0), 0.0, 0.0);
}

static void ogives(void **state)
{
    (void)state;
    double age = 3.0 + 0.7 * log(3.0);
    assert_close(mas_logistic(age, 3.0, 0.7), 0.75, 1e-15);
    assert_close(mas_double_logistic(age, 3.0, 0.7, age + 1.3 * log(4.0), 1.3), 0.6, 1e-15);
    /* Thompson's peak of 1 is at a50 + slope log((1 - shape) / shape), on either side of a50. */
    assert_close(mas_thompson(age, 3.0, 0.7, 0.25), 1.0, 1e-15);
    assert_close(mas_thompson(6.0 - age, 3.0, 0.7, 0.75), 1.0, 1e-15);
    assert_close(mas_thompson(3.0, 3.0, 0.7, 0.2), pow(4.0, 0.2) / 1.6, 1e-15);
    assert_within(mas_thompson(0.0, 3.0, 1e-4, 0.2), 0.0, 0.0);
}

static void mortality(void **state)
{
    (void)state;
    assert_close(log(mas_hoenig_mortality(exp(3.0))), log(4.31) - 3.03, 1e-14);
    assert_close(log(mas_then_mortality(exp(3.0))), log(4.899) - 2.748, 1e-14);
    assert_close(mas_hamel_mortality(18.0), 0.243, 1e-15);
    assert_close(mas_baranov_catch(1000.0, log(2.0), log(8.0)), 875.0 / 3.0, 1e-15);
    assert_close(mas_mean_survival(1e-12), 1.0 - 5e-13, 1e-15);
    assert_close(mas_mean_survival(0.0), 1.0, 0.0);
    assert_within(mas_baranov_catch(1000.0, 0.0, 0.0), 0.0, 0.0);
}

/* Steepness is the share of R0 at a fifth of S0. */
static void stock_and_recruitment(void **state)
{
    (void)state;
    assert_close(mas_beverton_holt_steepness(700.0, 700.0, 50.0, 0.6), 50.0, 1e-15);
    assert_close(mas_beverton_holt_steepness(140.0, 700.0, 50.0, 0.6), 30.0, 1e-15);
    assert_within(mas_beverton_holt_steepness(0.0, 700.0, 50.0, 1.0), 0.0, 0.0);
    assert_within(mas_beverton_holt(0.0, 80.0, 0.0), 0.0, 0.0);
    assert_within(mas_ricker_steepness(0.0, 0.0, 50.0, 1.3), 0.0, 0.0);
    assert_close(mas_ricker_steepness(700.0, 700.0, 50.0, 1.3), 50.0, 1e-15);
    assert_close(mas_ricker_steepness(140.0, 700.0, 50.0, 1.3), 65.0, 1e-15);
    assert_close(mas_beverton_holt(300.0, 80.0, 100.0), 60.0, 1e-15);
    assert_close(mas_ricker(200.0, 3.0, log(2.0) / 100.0), 150.0, 1e-15);
    assert_close(mas_shepherd(300.0, 4.0, 100.0, 2.0), 120.0, 1e-15);
    assert_close(mas_stationary_sigma(0.4, -0.6), 0.5, 1e-15);
    assert_close(mas_lognormal_multiplier(0.18 + log(2.0), 0.6), 2.0, 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(von_bertalanffy_halves_its_gap),
        cmocka_unit_test(the_two_forms_convert_both_ways),
        cmocka_unit_test(schnute_has_four_forms),
        cmocka_unit_test(weights_and_eggs),
        cmocka_unit_test(ogives),
        cmocka_unit_test(mortality),
        cmocka_unit_test(stock_and_recruitment),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
