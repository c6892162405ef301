/* The logistic-normal, and constants that are chosen apart. Expected values are analytic. */
#include <math.h>

#include "masref/densities.h"
#include "support.h"

static const double expected[] = {0.5, 0.3, 0.2};

static double nll_of(const double *observed, const double *shares, size_t bins, mas_constants kept)
{
    return mas_logistic_normal_nll(&(mas_composition){NAN, bins, observed, shares}, 0.7, kept);
}

static void each_constant_is_added_alone(void **state)
{
    (void)state;
    const double half_log_two_pi = 0.91893853320467274;
    const double observed = 100.0 * exp(1.0);
    for (unsigned flags = 0; flags < 8; flags++) {
        const mas_constants kept = {true, flags & 1U, flags & 2U, flags & 4U, false};
        double normal = kept.log_sigma * log(0.5) + kept.two_pi * half_log_two_pi;
        assert_close(mas_normal_nll_with(4.0, 3.0, 0.5, kept), 2.0 + normal, 1e-15);
        assert_close(mas_deviation_nll_with(0.875, 0.5, true, kept), 2.0 + normal, 1e-15);
        assert_close(mas_lognormal_nll_with(observed, 100.0, 0.5, false, kept),
                     2.0 + normal + kept.log_observed * (log(100.0) + 1.0), 1e-14);
    }
}

/* With two bins, the log of the odds is normal with a variance of 2 sigma^2. */
static void two_bins_have_normal_log_odds(void **state)
{
    (void)state;
    double z = (log(0.25 / 0.75) - log(0.5 / 0.3)) / (0.7 * M_SQRT2);
    double density = exp(-z * z / 2.0) / (0.7 * M_SQRT2 * sqrt(2.0 * M_PI)) / (0.25 * 0.75);
    assert_close(nll_of((double[]){0.25, 0.75}, expected, 2, mas_usual_constants(true)),
                 -log(density), 1e-14);
    assert_close(nll_of((double[]){0.25, 0.75}, expected, 2, (mas_constants){0}), z * z / 2.0,
                 1e-14);
}

/* Over the shares (u, (1 - u) v, (1 - u)(1 - v)), whose area element is (1 - u) du dv. The density
 * vanishes smoothly at the edges, so the midpoint rule is close. */
static void the_full_density_of_three_bins_integrates_to_one(void **state)
{
    (void)state;
    const int steps = 400;
    double total = 0.0;
    for (int i = 0; i < steps; i++) {
        for (int j = 0; j < steps; j++) {
            double u = (i + 0.5) / steps;
            double v = (j + 0.5) / steps;
            const double observed[] = {u, (1.0 - u) * v, (1.0 - u) * (1.0 - v)};
            total += (1.0 - u) * exp(-nll_of(observed, expected, 3, mas_usual_constants(true)));
        }
    }
    assert_close(total / (steps * steps), 1.0, 1e-6);
}

static void bins_observed_as_zero_are_left_out(void **state)
{
    (void)state;
    const mas_constants full = mas_usual_constants(true);
    const mas_composition sample = {NAN, 3, (double[]){0.2, 0.6, 0.0}, expected};
    assert_close(mas_logistic_normal_nll(&sample, 0.7, full),
                 nll_of((double[]){0.25, 0.75}, (double[]){0.625, 0.375}, 2, full), 1e-14);
    assert_close(mas_logistic_normal_residual(&sample, 1, 0.7), log(5.0) / (0.7 * M_SQRT2), 1e-14);
    assert_true(isnan(mas_logistic_normal_residual(&sample, 2, 0.7)));

    const mas_composition alone = {NAN, 3, (double[]){0.0, 1.0, 0.0}, expected};
    assert_close(mas_logistic_normal_nll(&alone, 0.7, full), 0.0, 0.0);
    assert_true(isnan(mas_logistic_normal_residual(&alone, 1, 0.7)));
    assert_close(nll_of(expected, (double[]){0.5, 0.5, 0.0}, 3, full), INFINITY, 0.0);
}

static void huge_logs_still_give_shares(void **state)
{
    (void)state;
    double logs[] = {2000.0, -INFINITY, 2000.0 + log(3.0)};
    mas_shares_from_logs(logs, 3, 0.8);
    assert_close(logs[0], 0.2, 1e-12);
    assert_close(logs[1], 0.0, 0.0);
    assert_close(logs[2], 0.6, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_constant_is_added_alone),
        cmocka_unit_test(two_bins_have_normal_log_odds),
        cmocka_unit_test(the_full_density_of_three_bins_integrates_to_one),
        cmocka_unit_test(bins_observed_as_zero_are_left_out),
        cmocka_unit_test(huge_logs_still_give_shares),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
