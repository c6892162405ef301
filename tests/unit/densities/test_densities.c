/* Expected values are analytic. */
#include <math.h>

#include "masref/densities.h"
#include "masref/fit_statistics.h"
#include "support.h"

static void single_values(void **state)
{
    (void)state;
    assert_close(mas_log_sd(sqrt(exp(0.25) - 1.0)), 0.5, 1e-15);
    assert_close(mas_normal_nll(7.0, 1.0, 2.0), log(2.0) + 4.5, 1e-15);
    assert_close(mas_lognormal_nll(100.0 * exp(0.875), 100.0, 0.5, true), log(0.5) + 2.0, 1e-14);
    assert_close(mas_lognormal_nll(100.0 * exp(1.0), 100.0, 0.5, false), log(0.5) + 2.0, 1e-14);
    assert_close(mas_cauchy_nll(5.0, 1.0, 2.0), log(10.0 * M_PI), 1e-14);
    assert_close(mas_student_t_nll(2.0, 0.0, 1.0, 2.0), 1.5 * log(6.0), 1e-14);
    assert_close(mas_gamma_error_nll(3.0, 2.0, 1.0), log(2.0) + 1.5, 1e-14);
    assert_close(mas_deviation_nll(0.42, 0.6, true), log(0.6) + 0.5, 1e-13);
    assert_close(mas_autocorrelated_nll((double[]){-1.5, 0.3}, 2, 0.4, 0.6), log(0.2) + 9.0, 1e-14);
}

static void priors(void **state)
{
    (void)state;
    assert_close(mas_beta_nll(0.25, 2.0, 3.0), -log(12.0 * 0.25 * 0.5625), 1e-14);
    assert_close(mas_uniform_nll(2.0, 1.0, 4.0), log(3.0), 1e-15);
    assert_true(isinf(mas_uniform_nll(5.0, 1.0, 4.0)) && isinf(mas_beta_nll(1.5, 2.0, 3.0)));
    /* The inverse of [4 2; 2 2] is [0.5 -0.5; -0.5 1], and its determinant is 4. */
    double covariance[] = {4.0, 2.0, 2.0, 2.0};
    assert_true(mas_factorise_covariance(covariance, 2));
    assert_close(mas_multivariate_normal_nll((double[]){2.0, -1.0}, covariance, 2),
                 log(4.0 * M_PI) + 2.5, 1e-14);
    assert_false(mas_factorise_covariance((double[]){4.0, 1.0, 2.0, 2.0}, 2));
    assert_true(mas_factorise_covariance((double[]){4, 1, 0.5, 1, 3, -1, 0.5, -1, 5}, 3));
    assert_false(mas_factorise_covariance((double[]){4, 1, 0.5, 1, 3, -1, 0.5, -1.1, 5}, 3));
    assert_false(mas_factorise_covariance((double[]){1.0, 2.0, 2.0, 1.0}, 2));
    /* Symmetry is judged at any unit. */
    assert_true(mas_factorise_covariance((double[]){4e12, 1e12, 1e12 + 1.0, 2e12}, 2));
    assert_false(mas_factorise_covariance((double[]){4e-12, 1e-12, 2e-12, 2e-12}, 2));
}

static void compositions(void **state)
{
    (void)state;
    mas_composition sample = {4.0, 2, (double[]){0.75, 0.25}, (double[]){0.5, 0.5}};
    assert_close(mas_multinomial_nll(&sample, 0.0) + mas_multinomial_constant(&sample), log(4.0),
                 1e-14);
    /* With beta = 2 each of the five counts is as likely as any other. */
    assert_close(mas_dirichlet_multinomial_nll(&sample, 2.0) + mas_multinomial_constant(&sample),
                 log(5.0), 1e-14);
    assert_close(mas_robust_normal_nll(&sample),
                 log(0.2375) - 2.0 * log(exp(-0.125 / 0.2375) + 0.01), 1e-14);
    assert_close(mas_chi_square_test(&sample).statistic, 1.0, 1e-15);
    mas_composition both[] = {sample, {4.0, 2, (double[]){0.0, 1.0}, sample.expected}};
    assert_close(mas_mcallister_ianelli_weight(both, 2), 0.4, 1e-15);
    assert_close(mas_francis_weight(both, 2), 1.0 / 4.5, 1e-15);
    sample.expected = (double[]){1.0, 0.0};
    assert_close(mas_multinomial_nll(&sample, 0.0), INFINITY, 0.0);
    assert_close(mas_dirichlet_multinomial_nll(&sample, 2.0), INFINITY, 0.0);
    assert_close(mas_multinomial_nll(&sample, 0.01), log(100.0), 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(single_values), cmocka_unit_test(priors),
                                       cmocka_unit_test(compositions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
