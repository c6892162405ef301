/* Expected values are analytic. */
#include <math.h>
#include <string.h>

#include "masref/ensemble.h"
#include "support.h"

static void criteria(void **state)
{
    (void)state;
    assert_close(mas_aicc(-10.0, 3.0, 10.0), 30.0, 1e-15);
    assert_true(isnan(mas_aicc(-10.0, 3.0, 4.0)));
    assert_close(mas_bic(-10.0, 3.0, exp(2.0)), 26.0, 1e-15);
    assert_close(mas_dic((double[]){8.0, 12.0}, 2, 7.0).value, 13.0, 1e-15);
    assert_close(mas_waic((double[]){-1001.0, -1003.0}, 2, 1).value,
                 2006.0 - 2.0 * log(0.5 + 0.5 * exp(-2.0)), 1e-15);
    /* Three draws of two observations, whose logs have variances of 1 and 4. */
    double densities = (exp(-1.0) + exp(-2.0) + exp(-3.0)) * (exp(-9.0) + exp(-5.0) + exp(-7.0));
    assert_close(mas_waic((double[]){-1.0, -9.0, -2.0, -5.0, -3.0, -7.0}, 3, 2).value,
                 10.0 - 2.0 * log(densities / 9.0), 1e-15);
}

static void weights(void **state)
{
    (void)state;
    mas_messages messages = {0};
    double found[3];
    /* The best model has no prior, and the others are far behind it. */
    mas_information_weights((double[]){0.0, 1e6, 1e6 + 2.0 * log(3.0)}, (double[]){0, 1, 1}, 3, NAN,
                            found);
    assert_close(found[1], 0.75, 1e-9);
    assert_close(found[0] + found[1] + found[2], 1.0, 1e-15);
    assert_ok(mas_covariance_weights((double[]){4, 5, 5, 9}, 2, found, &messages), &messages);
    assert_close(found[0], 4.0 / 3.0, 1e-14);
    assert_close(mas_bates_granger_weight(4.0, 9.0, 5.0), 4.0 / 3.0, 1e-15);
}

/* The first model's weight, or NaN if stacking gives up. The arrays are on the heap, where the
 * sanitizer guards them. */
static double stacked(const double *log_density, size_t observations, size_t models)
{
    mas_messages messages = {0};
    mas_pool pool = {0};
    double *copy = mas_pool_doubles(&pool, observations * models);
    double *found = mas_pool_doubles(&pool, models);
    memcpy(copy, log_density, observations * models * sizeof *copy);
    double weight =
        mas_stacking_weights(copy, observations, models, found, &messages) == MAS_OK ? *found : NAN;
    mas_pool_free(&pool);
    return weight;
}

static void stacking(void **state)
{
    (void)state;
    /* Each observation is possible under one model only. */
    assert_close(stacked((double[]){-900, 0, -900, 0, 0, -900}, 3, 2), 1.0 / 3.0, 1e-12);
    /* log(2 - w) + log(1 + 3w) is largest at 5/6, and log(1 + 2w) + log(4 - 3w) at 5/12. */
    assert_close(stacked((double[]){0, log(2.0), log(4.0), 0}, 2, 2), 5.0 / 6.0, 1e-10);
    assert_close(stacked((double[]){log(3.0), 0, 0, log(4.0)}, 2, 2), 5.0 / 12.0, 1e-10);
    assert_close(stacked((double[]){-3.0}, 1, 1), 1.0, 0.0);
    /* The better of two models that are so alike gains too slowly. */
    assert_true(isnan(stacked((double[]){0, 1e-6}, 1, 2)));
}

static void averages(void **state)
{
    (void)state;
    mas_average average =
        mas_model_average((double[]){0.75, 0.25}, (double[]){7, 23}, (double[]){9, 25}, 2);
    assert_close(average.mean, 11.0, 1e-15);
    assert_close(average.variance, 49.0, 1e-15);
    assert_close(average.variance_revised, 61.0, 1e-15);
    assert_close(mas_trimmed_mean((double[]){90, 2, 1, 7, 3}, 5, 0.25), 4.0, 1e-15);
}

static void result_files(void **state)
{
    (void)state;
    const char *const paths[] = {
        temporary_file("a.csv", "quantity,year,value\nbiomass,2,30\nrecruits,1,5\nbiomass,1,10\n"),
        temporary_file("b.csv", "quantity,year,value\nbiomass,1,20\nbiomass,2,50\n")};
    mas_messages messages = {0};
    mas_ensemble ensemble = {0};
    mas_table table = {0};
    assert_ok(mas_ensemble_read(paths, 2, &ensemble, &messages), &messages);
    assert_ok(mas_ensemble_results(&ensemble, &(mas_ensemble_options){"equal", NAN, 0.0}, &table,
                                   &messages),
              &messages);
    assert_close(table_value(&table, "biomass", (mas_key){.year = "1"}), 15.0, 1e-15);
    assert_close(table_value(&table, "biomass", (mas_key){.year = "2"}), 40.0, 1e-15);
    /* Two weights, and for each year a mean, a median and a trimmed mean. */
    assert_int_equal(table.count, 8);
    mas_table_free(&table);
    mas_ensemble_free(&ensemble);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(criteria), cmocka_unit_test(weights),
                                       cmocka_unit_test(stacking), cmocka_unit_test(averages),
                                       cmocka_unit_test(result_files)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
