/* Expected values are analytic. The survey sees q r0 with a normal error, so a fit is a mean. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/model_checks.h"
#include "support.h"

#define R0 "populations.cod.recruitment.r0"
#define NORMAL "'likelihood': 'normal', 'sd': 4"
#define FREE_R0 "{'parameter': '" R0 "'}"

static const char *const four_years = "52 47 58 44";

typedef struct {
    mas_case *model;
    mas_observations observations;
    mas_model_checks checks;
    mas_messages messages;
} study;

/* `indices` has one for each year from 2001, with spaces between. */
static mas_status check_model(study *it, const char *recruitment, const char *likelihood,
                              const char *estimate, const char *indices,
                              mas_model_check_options options)
{
    char text[2048] = "quantity,fleet,year,value\n";
    for (int year = 2001; *indices != '\0'; year++) {
        size_t used = strlen(text);
        size_t length = strcspn(indices, " ");
        snprintf(text + used, sizeof text - used, "survey_numbers,young,%d,%.*s\n", year,
                 (int)length, indices);
        indices += length + (indices[length] == ' ');
    }
    *it = (study){0};
    assert_ok(mas_observations_read(temporary_file("observed.csv", text), &it->observations,
                                    &it->messages),
              &it->messages);
    snprintf(
        text, sizeof text,
        "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 2001, 'last': 2004},"
        " 'populations': [{'name': 'cod', 'natural_mortality': 0.7, 'spawning_time': 0.3,"
        "   'weight': {'model': 'empirical', 'at_age': 2},"
        "   'maturity': {'model': 'logistic', 'a50': 1.5, 'slope': 0.4},"
        "   'recruitment': {'model': 'mean', 'female_fraction': 0.4, %s}}],"
        " 'surveys': [{'name': 'young', 'catchability': 0.5, 'selectivity':"
        "   {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [1, 0]}}}],"
        " 'observations': {'components': [{'name': 'index', 'quantity': 'survey_numbers', %s}]},"
        " 'estimate': [%s]}",
        recruitment, likelihood, estimate);
    it->model = case_from_text(text);
    return mas_model_checks_make(it->model, &it->observations, &options, &it->checks,
                                 &it->messages);
}

static void finish(study *it)
{
    mas_model_checks_free(&it->checks);
    mas_observations_free(&it->observations);
    mas_case_free(it->model);
}

static void every_check_that_suits_is_made(void **state)
{
    (void)state;
    study it;
    assert_ok(
        check_model(&it, "'r0': 80", NORMAL, FREE_R0, four_years, (mas_model_check_options){0}),
        &it.messages);
    const mas_model_checks *checks = &it.checks;
    assert_contains(checks->of[MAS_REWEIGHTING].unsuited, "multinomial");
    assert_int_equal(checks->same_starts, 20);
    /* The mean is 100.5, with a standard error of 4 / 0.5 / sqrt(4). */
    assert_close(checks->options.profile_values[0], 100.5 - 3 * 4.0, 1e-6);
    assert_close(mas_profile_rise(checks, checks->of[MAS_PROFILE].refits, 0), 4.5, 1e-5);
    assert_close(checks->profile_upper, 100.5 + 1.959964 * 4.0, 1e-6);
    assert_close(checks->trends[MAS_TREND_RECRUITS].rho, (314.0 / 3 + 99) / 2 / 100.5 - 1, 1e-4);
    /* Leaving one of n out stretches its residual by n / (n - 1). */
    assert_close(checks->cv_score, 16.0 / 9.0 * 112.75 / 4, 1e-6);
    finish(&it);
}

static void log_errors_are_those_of_logs(void **state)
{
    (void)state;
    study it;
    mas_model_check_options options = {.wanted[MAS_CROSS_VALIDATION] = true, .log_errors = true};
    assert_ok(check_model(&it, "'r0': 80", NORMAL, FREE_R0, "30 NA 60 NA", options), &it.messages);
    assert_int_equal(it.checks.of[MAS_CROSS_VALIDATION].count, 2);
    assert_close(it.checks.cv_score, log(2.0) * log(2.0), 1e-6);
    finish(&it);
    assert_int_equal(check_model(&it, "'r0': 80", NORMAL, FREE_R0, "30 0 60", options),
                     MAS_BAD_INPUT);
    assert_contains(it.messages.error, "line 3");
    finish(&it);
}

/* Cauchy errors give a minimum at each cluster, and the lower one at the three values. */
static void jitter_finds_the_lower_minimum(void **state)
{
    (void)state;
    study it;
    const char *cauchy = "'likelihood': 'cauchy', 'sd': 1";
    mas_model_check_options options = {.wanted[MAS_JITTER] = true, .jitter_sd = 0.3};
    assert_int_equal(check_model(&it, "'r0': 80.2", cauchy, FREE_R0, "40 55 55 55", options),
                     MAS_FAILED_CHECK);
    assert_contains(it.messages.error, "not the minimum");
    assert_close(it.checks.better->estimates[0], 110.0, 1e-3);
    assert_int_equal(it.checks.worse_starts, 0);
    assert_true(it.checks.better_starts > 0);
    finish(&it);
    options.jitters = 100;
    assert_ok(check_model(&it, "'r0': 110", cauchy, FREE_R0, "40 55 55 55", options), &it.messages);
    assert_true(it.checks.worse_starts > 0);
    assert_int_equal(it.checks.same_starts + it.checks.worse_starts, 100);
    finish(&it);
}

static void a_fixed_parameter_can_be_profiled(void **state)
{
    (void)state;
    study it;
    mas_model_check_options options = {.wanted[MAS_PROFILE] = true,
                                       .profiled = "surveys.young.catchability"};
    assert_ok(check_model(&it, "'r0': 80", NORMAL, FREE_R0, four_years, options), &it.messages);
    const mas_refit *first = it.checks.of[MAS_PROFILE].refits;
    assert_close(first->setting, 0.35, 1e-15);
    assert_close(first->estimates[0], 50.25 / 0.35, 1e-6);
    assert_true(isnan(it.checks.profile_lower));
    finish(&it);
}

static void the_path_of_one_free_cell_is_that_cell(void **state)
{
    (void)state;
    study it;
    assert_ok(check_model(&it, "'r0': {'by': ['area'], 'values': [80]}", NORMAL, FREE_R0,
                          four_years,
                          (mas_model_check_options){.wanted[MAS_PROFILE] = true, .profiled = R0}),
              &it.messages);
    assert_close(it.checks.profile_lower, 100.5 - 1.959964 * 4.0, 1e-6);
    finish(&it);
}

static void a_profile_stops_at_a_bound(void **state)
{
    (void)state;
    study it;
    assert_ok(check_model(&it, "'r0': 80", NORMAL, "{'parameter': '" R0 "', 'upper': 105}",
                          four_years, (mas_model_check_options){.wanted[MAS_PROFILE] = true}),
              &it.messages);
    assert_int_equal(it.checks.of[MAS_PROFILE].count, 10);
    assert_close(it.checks.of[MAS_PROFILE].refits[9].setting, 105.0, 1e-15);
    assert_close(it.checks.profile_lower, 100.5 - 1.959964 * 4.0, 1e-6);
    assert_true(isnan(it.checks.profile_upper));
    finish(&it);
}

/* With an r0 for each year, a year without its index would keep the full fit's, and score 0. */
static void failed_refits_are_counted_and_give_no_score(void **state)
{
    (void)state;
    study it;
    assert_int_equal(check_model(&it, "'r0': {'by': ['year'], 'values': [80, 80, 80, 80]}", NORMAL,
                                 FREE_R0, four_years,
                                 (mas_model_check_options){.wanted[MAS_CROSS_VALIDATION] = true}),
                     MAS_FAILED_CHECK);
    assert_contains(it.messages.error, "4 of 4 refits failed");
    assert_contains(it.checks.of[MAS_CROSS_VALIDATION].refits[2].failure,
                    "[year=2003] is not ident");
    assert_true(isnan(it.checks.cv_score));
    finish(&it);

    assert_int_equal(check_model(&it, "'r0': 80", NORMAL, FREE_R0, "NA NA 58 44",
                                 (mas_model_check_options){.wanted[MAS_RETROSPECTIVE] = true}),
                     MAS_FAILED_CHECK);
    assert_int_equal(it.checks.of[MAS_RETROSPECTIVE].failed, 1);
    assert_contains(it.messages.warnings[0], "in 1 of 2 refits, first peel 2: ");
    assert_close(it.checks.of[MAS_RETROSPECTIVE].refits[0].estimates[0], 116.0, 1e-6);
    assert_true(isnan(it.checks.trends[MAS_TREND_RECRUITS].rho));
    finish(&it);
}

/* Each bound below is four standard errors of the simulation. */
static void the_self_test_finds_no_bias_in_a_mean(void **state)
{
    (void)state;
    study it;
    mas_model_check_options options = {.wanted[MAS_SELF_TEST] = true, .replicates = 400};
    assert_ok(check_model(&it, "'r0': 80", NORMAL, FREE_R0, four_years, options), &it.messages);
    assert_within(it.checks.recovery[0].bias, 0.0, 4 * 0.2);
    assert_close(it.checks.recovery[0].bias_se, 0.2, 4 / sqrt(800.0));
    double margin = 4 * sqrt(0.95 * 0.05 / 400);
    assert_within(it.checks.recovery[0].coverage, 0.95, margin);
    assert_within(it.checks.recovery[it.checks.estimate_count - 5].coverage, 0.95, margin);
    finish(&it);

    /* A weight of 4 halves the standard error, and |z| < 0.98 has a chance of 0.6729. */
    assert_ok(check_model(&it, "'r0': 80", NORMAL ", 'weight': 4", FREE_R0, four_years, options),
              &it.messages);
    assert_within(it.checks.recovery[0].coverage, 0.6729, 4 * sqrt(0.6729 * 0.3271 / 400));
    assert_within(it.checks.recovery[1].coverage, 0.6729, 4 * sqrt(0.6729 * 0.3271 / 400));
    finish(&it);
}

/* With equal variances, the penalty halves a deviation: 2 is estimated as 1, and 1 as 0.5. New
 * deviations come from the penalty's own distribution, so its intervals are exact. */
static void the_self_test_finds_the_shrinkage_of_deviations(void **state)
{
    (void)state;
    const char *recruitment = "'r0': 2, 'sigma': 0.5, 'bias_correction': false,"
                              "'deviations': {'by': ['year'], 'values': [0, 0, 0, 0]}";
    const char *lognormal = "'likelihood': 'lognormal', 'sd': 0.5, 'bias_correction': false";
    const char *estimate = "{'parameter': 'populations.cod.recruitment.deviations'}";
    mas_model_check_options options = {.wanted[MAS_SELF_TEST] = true, .replicates = 400};
    study it;
    assert_ok(check_model(&it, recruitment, lognormal, estimate, "7.389056099 1 1 1", options),
              &it.messages);
    assert_within(it.checks.recovery[0].bias, -0.5, 4 * 0.25 / 20);
    assert_within(it.checks.recovery[0].median_relative_error, -0.5, 4 * 1.25 * 0.25 / 20);
    finish(&it);
    options.new_deviations = true;
    assert_ok(check_model(&it, recruitment, lognormal, estimate, "7.389056099 1 1 1", options),
              &it.messages);
    assert_within(it.checks.recovery[0].bias, 0.0, 4 * sqrt(0.125) / 20);
    assert_close(it.checks.recovery[0].bias_se, sqrt(0.125) / 20, 4 / sqrt(800.0));
    assert_within(it.checks.recovery[0].coverage, 0.95, 4 * sqrt(0.95 * 0.05 / 400));
    finish(&it);
}

static void a_peel_shortens_parameters_and_spans(void **state)
{
    (void)state;
    mas_case *model = case_from_text(
        "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 5, 'last': 7},"
        " 'reference_points': {'biology_years': {'first': 7, 'last': 7}},"
        " 'populations': [{'name': 'cod', 'weight': {'model': 'empirical', 'at_age': 2},"
        "   'maturity': {'model': 'empirical', 'at_age': 1}, 'natural_mortality':"
        "   {'by': ['sex', 'year', 'age'], 'values':"
        "    [[[1, 2], [3, 4], [5, 6]], [[7, 8], [9, 10], [11, 12]]]}}],"
        " 'estimate': ["
        "   {'parameter': 'populations.cod.natural_mortality', 'years': {'first': 7, 'last': 7}},"
        "   {'parameter': 'populations.cod.natural_mortality', 'years': {'first': 6, 'last': "
        "7}}]}");
    mas_messages messages = {0};
    mas_case *peeled = NULL;
    assert_int_equal(mas_case_peel(model, 3, &peeled, &messages), MAS_BAD_INPUT);
    assert_ok(mas_case_peel(model, 1, &peeled, &messages), &messages);
    const double kept[] = {1, 2, 3, 4, 7, 8, 9, 10};
    assert_int_equal(peeled->populations->natural_mortality.count, 8);
    assert_memory_equal(peeled->populations->natural_mortality.values, kept, sizeof kept);
    assert_int_equal(peeled->estimate_count, 1);
    assert_int_equal(peeled->estimate->years.last, 6);
    mas_case_free(peeled);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_check_that_suits_is_made),
        cmocka_unit_test(log_errors_are_those_of_logs),
        cmocka_unit_test(jitter_finds_the_lower_minimum),
        cmocka_unit_test(a_fixed_parameter_can_be_profiled),
        cmocka_unit_test(the_path_of_one_free_cell_is_that_cell),
        cmocka_unit_test(a_profile_stops_at_a_bound),
        cmocka_unit_test(failed_refits_are_counted_and_give_no_score),
        cmocka_unit_test(the_self_test_finds_no_bias_in_a_mean),
        cmocka_unit_test(the_self_test_finds_the_shrinkage_of_deviations),
        cmocka_unit_test(a_peel_shortens_parameters_and_spans)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
