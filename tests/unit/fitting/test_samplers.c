/* The samplers on targets whose moments are known. Expected values are analytic. */
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "masref/chain_statistics.h"
#include "masref/samplers.h"
#include "support.h"

enum {
    CHAINS = 4,
    DRAWS = 4000,
    ALL = CHAINS * DRAWS,
    MOST_DIMENSIONS = 12
};

static const char *const names[] = {"metropolis", "gibbs", "nuts"};
static const double centre[MOST_DIMENSIONS] = {0.5, 0.5, 0.5};

static struct {
    size_t dimension;
    double points[ALL * MOST_DIMENSIONS];
    mas_chain_record records[CHAINS];
} drawn;

static void draw(double (*log_density)(void *, size_t, const double *), size_t dimension,
                 mas_sampler sampler, size_t draws)
{
    mas_messages messages = {0};
    mas_target target = {.dimension = dimension, .log_density = log_density, .centre = centre};
    mas_chain_options options = {.sampler = sampler,
                                 .chains = CHAINS,
                                 .warmup = 1000,
                                 .draws = draws,
                                 .seed = 11,
                                 .thin = sampler == MAS_METROPOLIS ? dimension : 1};
    drawn.dimension = dimension;
    assert_ok(mas_run_chains(&target, &options, drawn.points, drawn.records, &messages), &messages);
}

/* The mean of (x_i - a)(x_j - b), or of x_i - a if b is NaN, is within 4 Monte Carlo errors of
 * `want`, and that error is small enough to mean something. */
static void check_moment(mas_sampler sampler, size_t i, double a, size_t j, double b, double want)
{
    static double series[ALL];
    for (size_t k = 0; k < ALL; k++) {
        const double *point = &drawn.points[k * drawn.dimension];
        series[k] = (point[i] - a) * (isnan(b) ? 1.0 : point[j] - b);
    }
    mas_chains chains = {series, CHAINS, DRAWS};
    double got = gsl_stats_mean(series, 1, ALL);
    double error = mas_monte_carlo_error(&chains);
    if (!(fabs(got - want) < 4.0 * error && mas_effective_size(&chains) > 1000.0)) {
        fail_msg("%s, moment %zu, %zu: %g, not %g; error %g, effective size %g", names[sampler], i,
                 j, got, want, error, mas_effective_size(&chains));
    }
}

static void check_mean_and_variance(mas_sampler sampler, size_t i, double mean, double variance)
{
    check_moment(sampler, i, 0.0, i, NAN, mean);
    check_moment(sampler, i, mean, i, mean, variance);
}

/* Means 30, -0.02 and 2; standard deviations 50, 0.01 and 1; the first two correlate by -0.95. */
static double stretched_normal(void *context, size_t chain, const double *x)
{
    (void)context, (void)chain;
    double a = (x[0] - 30.0) / 50.0;
    double b = (x[1] + 0.02) / 0.01;
    return -(a * a + 1.9 * a * b + b * b) / (2.0 * (1.0 - 0.9025)) - pow(x[2] - 2.0, 2.0) / 2.0;
}

static void warm_up_finds_scales_and_correlation(void **state)
{
    (void)state;
    for (mas_sampler sampler = MAS_METROPOLIS; sampler <= MAS_NUTS; sampler++) {
        draw(stretched_normal, 3, sampler, DRAWS);
        check_mean_and_variance(sampler, 0, 30.0, 2500.0);
        check_mean_and_variance(sampler, 1, -0.02, 1e-4);
        check_mean_and_variance(sampler, 2, 2.0, 1.0);
        check_moment(sampler, 0, 30.0, 1, -0.02, -0.475);
        for (size_t chain = 0; chain < CHAINS; chain++) {
            const double aims[] = {0.234 + 0.206 / 3.0, 0.44, 0.85};
            assert_within(drawn.records[chain].acceptance, aims[sampler], 0.1);
            assert_int_equal(drawn.records[chain].divergent + drawn.records[chain].cut_short, 0);
        }
    }
}

/* Beta(3, 8); and the log of a Gamma(2, 1), whose mean is digamma(2) and variance trigamma(2). */
static double skewed(void *context, size_t chain, const double *x)
{
    (void)context, (void)chain;
    return 2.0 * log(x[0]) + 7.0 * log(1.0 - x[0]) + 2.0 * x[1] - exp(x[1]);
}

static void skewed_and_bounded_targets(void **state)
{
    (void)state;
    for (mas_sampler sampler = MAS_METROPOLIS; sampler <= MAS_NUTS; sampler++) {
        draw(skewed, 2, sampler, DRAWS);
        check_mean_and_variance(sampler, 0, 3.0 / 11.0, 24.0 / (121.0 * 12.0));
        check_mean_and_variance(sampler, 1, 0.42278433509846714, M_PI * M_PI / 6.0 - 1.0);
        assert_true(gsl_stats_min(drawn.points, 2, ALL) > 0.0);
    }
}

/* A random walk from 0 in unit steps: the covariance of points i <= j is i + 1. */
static double walk(void *context, size_t chain, const double *x)
{
    (void)context, (void)chain;
    double total = x[0] * x[0];
    for (size_t i = 1; i < MOST_DIMENSIONS; i++) {
        total += (x[i] - x[i - 1]) * (x[i] - x[i - 1]);
    }
    return -total / 2.0;
}

static void many_dimensions(void **state)
{
    (void)state;
    for (mas_sampler sampler = MAS_METROPOLIS; sampler <= MAS_NUTS; sampler++) {
        draw(walk, MOST_DIMENSIONS, sampler, DRAWS);
        for (size_t i = 0; i < MOST_DIMENSIONS; i += 3) {
            check_mean_and_variance(sampler, i, 0.0, (double)i + 1.0);
            check_moment(sampler, i, 0.0, MOST_DIMENSIONS - 1, 0.0, (double)i + 1.0);
        }
    }
}

static void threads_change_nothing(void **state)
{
    (void)state;
#ifdef _OPENMP
    for (mas_sampler sampler = MAS_METROPOLIS; sampler <= MAS_NUTS; sampler++) {
        double alone[CHAINS * 50 * 2];
        omp_set_num_threads(1);
        draw(skewed, 2, sampler, 50);
        memcpy(alone, drawn.points, sizeof alone);
        omp_set_num_threads(3);
        draw(skewed, 2, sampler, 50);
        assert_memory_equal(alone, drawn.points, sizeof alone);
        assert_memory_not_equal(alone, &alone[100], 100 * sizeof *alone);
    }
#else
    skip();
#endif
}

static void a_bad_first_guess_is_refused(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_chain_options options = {.chains = 1, .draws = 1, .thin = 1};
    mas_target target = {2, skewed, NULL, (double[]){-1.0, 0.0}, NULL};
    assert_int_equal(mas_run_chains(&target, &options, drawn.points, drawn.records, &messages),
                     MAS_BAD_INPUT);
    assert_contains(messages.error, "no probability");
    target = (mas_target){2, skewed, NULL, centre, (double[]){1.0, 2.0, 2.0, 1.0}};
    assert_int_equal(mas_run_chains(&target, &options, drawn.points, drawn.records, &messages),
                     MAS_BAD_INPUT);
    assert_contains(messages.error, "positive definite");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(warm_up_finds_scales_and_correlation),
        cmocka_unit_test(skewed_and_bounded_targets), cmocka_unit_test(many_dimensions),
        cmocka_unit_test(threads_change_nothing), cmocka_unit_test(a_bad_first_guess_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
