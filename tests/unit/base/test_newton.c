/* Expected values are analytic. */
#include <math.h>

#include "masref/newton.h"
#include "support.h"

/* x y = 12 and x + y^2 = 19 */
static void coupled(void *context, const double *x, double *residual)
{
    (void)context;
    residual[0] = log(x[0] * x[1] / 12.0);
    residual[1] = log((x[0] + x[1] * x[1]) / 19.0);
}

/* x exp(-x) never reaches 1. */
static void rootless(void *context, const double *x, double *residual)
{
    (void)context;
    residual[0] = log(x[0]) - x[0];
}

static void finds_a_root_or_says_that_it_did_not(void **state)
{
    (void)state;
    mas_pool pool = {0};
    mas_newton newton;
    mas_newton_allocate(&newton, 2, &pool);
    newton.unknowns[0] = 0.01;
    newton.unknowns[1] = 500.0;
    assert_true(mas_newton_solve(&newton, 2, coupled, NULL));
    assert_close(newton.unknowns[0], 3.0, 1e-14);
    assert_close(newton.unknowns[1], 4.0, 1e-14);
    assert_true(newton.rising);
    newton.unknowns[0] = 0.01;
    assert_false(mas_newton_solve(&newton, 1, rootless, NULL));
    assert_true(newton.distance >= 1.0);
    mas_pool_free(&pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(finds_a_root_or_says_that_it_did_not)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
