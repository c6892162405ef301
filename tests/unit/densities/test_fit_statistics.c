/* Expected values are analytic. */
#include <math.h>

#include "masref/fit_statistics.h"
#include "support.h"

static void statistics_and_tests(void **state)
{
    (void)state;
    const double observed[] = {1.0, 3.0, 5.0};
    const double predicted[] = {2.0, 1.0, 6.0};
    assert_close(mas_rmse(observed, predicted, 3), sqrt(2.0), 1e-15);
    assert_close(mas_modelling_efficiency(observed, predicted, 3), 0.25, 1e-15);
    assert_close(mas_correlation(observed, predicted, 3), 8.0 / sqrt(112.0), 1e-15);
    /* With three residuals the statistic is 1 + 2 sin^2 of a uniform angle. */
    mas_test test = mas_durbin_watson_test(predicted, 3);
    assert_close(test.statistic, 26.0 / 14.0, 1e-15);
    assert_close(test.p_value, 2.0 / M_PI * asin(sqrt(6.0 / 14.0)), 1e-10);
    /* Two runs, where 3 are expected with variance 2/3. */
    assert_close(mas_runs_test((double[]){1, 2, 0, -1, -3}, 5).statistic, -sqrt(1.5), 1e-15);
    assert_close(mas_mohn_rho((double[]){100, 100, 150}, 3, (double[]){110}, 1), 0.1, 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(statistics_and_tests)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
