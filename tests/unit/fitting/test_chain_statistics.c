/* Expected values are analytic. */
#include <gsl/gsl_randist.h>
#include <math.h>

#include "masref/chain_statistics.h"
#include "masref/random.h"
#include "support.h"

enum {
    LENGTH = 20000
};

/* With errors of variance 1, the spectrum at 0 is 1/(1 - phi)^2 and the variance 1/(1 - phi^2). */
static void an_autoregression_has_its_effective_size(void **state)
{
    (void)state;
    static double chain[LENGTH];
    gsl_rng *generator = mas_random_stream(3, 0);
    for (size_t i = 1; i < LENGTH; i++) {
        chain[i] = 0.6 * chain[i - 1] + gsl_ran_ugaussian(generator);
    }
    gsl_rng_free(generator);
    mas_chains halves = {chain, 2, LENGTH / 2};
    assert_close(mas_spectrum_at_zero(chain, LENGTH), 6.25, 0.1);
    assert_close(mas_effective_size(&halves), LENGTH * 0.4 / 1.6, 0.1);
    assert_close(mas_monte_carlo_error(&halves), 2.5 / sqrt(LENGTH), 0.05);
    assert_within(mas_gelman_rubin(&halves).estimate, 1.0, 0.002);
    assert_within(mas_geweke(chain, LENGTH, 0.1, 0.5), 0.0, 3.0);
    assert_int_equal(mas_heidelberger_welch(chain, LENGTH).start, 1);

    /* The first tenth and the last half have means of variance 6.25/2001 and 6.25/10001. */
    double before = mas_geweke(chain, LENGTH, 0.1, 0.5);
    for (size_t i = 0; i < LENGTH * 15 / 100; i++) {
        chain[i] += 5.0;
    }
    assert_close(mas_geweke(chain, LENGTH, 0.1, 0.5) - before, 81.7, 0.1);
    assert_int_equal(mas_heidelberger_welch(chain, LENGTH).start, LENGTH / 5 + 1);
}

/* Variances 1 and 1, means 2 and 4: W = 1, B = 6, V = 11/3 with variance 18, d = 121/81. The
 * variances are equal, so F is the square of the normal's 98.75% point. */
static void two_short_chains(void **state)
{
    (void)state;
    mas_scale_reduction factor =
        mas_gelman_rubin(&(mas_chains){(double[]){1, 2, 3, 5, 3, 4}, 2, 3});
    assert_close(factor.estimate, sqrt(364.0 / 202.0 * 11.0 / 3.0), 1e-14);
    assert_close(factor.upper, sqrt(364.0 / 202.0 * (2.0 / 3.0 + 3.0 * 5.023886187314888)), 1e-10);
}

static void a_chain_that_does_not_move_passes_nothing(void **state)
{
    (void)state;
    double chain[40];
    for (size_t i = 0; i < 40; i++) {
        chain[i] = 0.1;
    }
    assert_close(mas_effective_size(&(mas_chains){chain, 2, 20}), 0.0, 0.0);
    assert_true(isnan(mas_gelman_rubin(&(mas_chains){chain, 2, 20}).estimate));
    assert_true(isnan(mas_geweke(chain, 40, 0.1, 0.5)));
    assert_false(mas_heidelberger_welch(chain, 40).stationary);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_autoregression_has_its_effective_size),
                                       cmocka_unit_test(two_short_chains),
                                       cmocka_unit_test(a_chain_that_does_not_move_passes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
