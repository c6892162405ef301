/* Stochastic forecasts. Expected values are analytic. */
#include <math.h>
#include <stdio.h>

#include "documents.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/forecast.h"
#include "support.h"

static const double percentiles[] = {5.0, 50.0};

static mas_table results(const mas_case *model, size_t replicates)
{
    mas_forecast_options options = {.replicates = replicates,
                                    .seed = 3,
                                    .f = NAN,
                                    .total_catch = NAN,
                                    .percentiles = percentiles,
                                    .percentile_count = 2,
                                    .probability = NAN,
                                    .rebuilding = NAN};
    for (size_t measure = 0; measure < MAS_FORECAST_MEASURES; measure++) {
        options.summarised[measure] = true;
    }
    mas_forecast_model given = {.model = model, .name = "case", .weight = 1.0};
    mas_messages messages = {0};
    mas_forecast forecast;
    mas_table table = {0};
    assert_ok(mas_forecast_open(&forecast, &given, 1, &options, &messages), &messages);
    assert_ok(mas_forecast_results(&forecast, &table, &messages), &messages);
    mas_forecast_close(&forecast);
    return table;
}

/* Every mean and percentile is the deterministic value to the last bit, and every spread is 0. */
static void without_variance_it_is_deterministic(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        cJSON *document = random_document(seed, MAS_EVERY_FEATURE);
        object_set(document, "forecast", "{'years': 3}");
        mas_case *plain = case_from_document(document);
        object_set(document, "forecast",
                   "{'years': 3, 'recruitment': {'sigma': 0}, 'implementation': {'sigma': 0}}");
        mas_case *random = case_from_document(document);
        mas_table want = results(plain, 0);
        mas_table got = results(random, 3);
        assert_int_equal(got.count, want.count);
        for (size_t i = 0; i < got.count; i++) {
            assert_close(got.rows[i].value, want.rows[i].value, 0.0);
        }
        mas_table_free(&want);
        mas_table_free(&got);
        mas_case_free(plain);
        mas_case_free(random);
        cJSON_Delete(document);
    }
}

enum {
    REPLICATES = 10000,
    YEARS = 6
};

/* The curve gives 1 recruit and the fleet has an F of 1, so both are their multipliers. */
static mas_table multipliers(const char *recruitment, const char *block)
{
    char text[1024];
    snprintf(
        text, sizeof text,
        "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': -1, 'last': 0},"
        " 'sexes': ['both'], 'populations': [{'name': 'p', 'natural_mortality': 0.3,"
        " 'weight': {'model': 'empirical', 'at_age': 2}, 'maturity': {'model': 'empirical', "
        "'at_age': 1},"
        " 'recruitment': {'model': 'mean', 'r0': 1, %s}}],"
        " 'fleets': [{'name': 'f', 'f': 1, 'selectivity': {'model': 'empirical', 'at_age': 1}}],"
        " 'forecast': {'years': %d, %s}}",
        recruitment, YEARS, block);
    mas_case *model = case_from_text(text);
    mas_table table = results(model, REPLICATES);
    mas_case_free(model);
    return table;
}

/* The mean within four standard errors, and the median likewise on the log scale. */
static void check_lognormal(const mas_table *table, const char *quantity, int year, double mean,
                            double variance)
{
    char label[MAS_LABEL_SIZE];
    snprintf(label, sizeof label, "%d", year);
    assert_close(table_value(table, quantity, (mas_key){.year = label, .item = "mean"}), mean,
                 4.0 * sqrt(expm1(variance) / REPLICATES));
    assert_within(log(table_value(table, quantity, (mas_key){.year = label, .item = "p50"})),
                  log(mean) - 0.5 * variance, 4.0 * 1.2533 * sqrt(variance / REPLICATES));
}

static void multipliers_average_1_in_every_year(void **state)
{
    (void)state;
    mas_table table = multipliers("'sigma': 0.5, 'autocorrelation': 0.8",
                                  "'implementation': {'sigma': 0.4, 'bias': 1.2}");
    for (int year = 1; year <= YEARS; year++) {
        check_lognormal(&table, "forecast_recruits", year, 1.0,
                        0.25 * (1.0 - pow(0.64, year)) / 0.36);
        check_lognormal(&table, "forecast_f", year, 1.2, 0.16);
    }
    mas_table_free(&table);
}

/* The series has the stationary variance 0.25, and its last value is 0.9. */
static void the_last_deviation_fades(void **state)
{
    (void)state;
    mas_table table = multipliers(
        "'sigma': 0.4, 'autocorrelation': 0.6, 'deviations': {'by': 'year', 'values': [0, 0.9]}",
        "'f': 1");
    for (int year = 1; year <= YEARS; year++) {
        double left = pow(0.6, year);
        check_lognormal(&table, "forecast_recruits", year, exp(0.9 * left - 0.125 * left * left),
                        0.25 * (1.0 - left * left));
    }
    mas_table_free(&table);
}

static void without_bias_correction_the_median_is_1(void **state)
{
    (void)state;
    mas_table table = multipliers("'sigma': 0.6, 'bias_correction': false", "'f': 1");
    check_lognormal(&table, "forecast_recruits", YEARS, exp(0.18), 0.36);
    mas_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(without_variance_it_is_deterministic),
                                       cmocka_unit_test(multipliers_average_1_in_every_year),
                                       cmocka_unit_test(the_last_deviation_fades),
                                       cmocka_unit_test(without_bias_correction_the_median_is_1)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
