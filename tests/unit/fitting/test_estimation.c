/* Free parameters, their scales and the derivatives. Origin: analytic. */
#include <math.h>

#include "fit_fixture.h"

static void cells_are_chosen_named_and_written(void **state)
{
    (void)state;
    fixture made;
    fixture_open(&made,
                 case_with("'estimate': [{'parameter': 'populations.p.natural_mortality',"
                           " 'ages': {'first': 3, 'last': 4}, 'sexes': 'male', 'shared': true},"
                           " {'parameter': 'populations.p.natural_mortality', 'scale': 'log',"
                           " 'ages': {'first': 2, 'last': 2}}, {'parameter': "
                           "'populations.p.movement', 'areas': ['a', 'c']}]"));
    const mas_estimation *estimation = made.estimation;
    const char *const names[] = {"populations.p.natural_mortality[sex=male,age=3]",
                                 "populations.p.natural_mortality[sex=female,age=2]",
                                 "populations.p.natural_mortality[sex=male,age=2]",
                                 "populations.p.movement[from=a,to=b]",
                                 "populations.p.movement[from=a,to=c]",
                                 "populations.p.movement[from=c,to=a]"};
    const double start[] = {0.25, log(0.3), log(0.4), log(2.0 / 7), log(1.0 / 7), log(1.0 / 3)};
    const double x[] = {0.11, log(0.12), log(0.13), log(3.0), log(4.0), log(4.0)};
    const double m[] = {0.5, 0.6, 0.12, 0.13, 0.2, 0.11, 0.2, 0.11};
    const double movement[] = {0.125, 0.375, 0.5, 0, 0.6, 0.4, 0.8, 0.2, 0};
    double back[6];
    mas_messages messages = {0};
    assert_int_equal(estimation->count, 6);
    assert_ok(mas_estimation_apply(estimation, x, made.model, &messages), &messages);
    assert_ok(mas_estimation_read(estimation, made.model, back, &messages), &messages);
    for (size_t i = 0; i < 6; i++) {
        size_t position = 0;
        assert_ok(mas_estimation_find(estimation, names[i], &position, &messages), &messages);
        assert_int_equal(position, i);
        assert_close(estimation->start[i], start[i], 1e-14);
        assert_close(back[i], x[i], 1e-14);
    }
    for (size_t i = 0; i < 9; i++) {
        assert_close(made.model->populations->natural_mortality.values[i % 8], m[i % 8], 1e-14);
        assert_close(made.model->populations->movement.values[i], movement[i], 1e-14);
    }
    assert_true(mas_set_natural_value(estimation, back, 3, 0.75));
    assert_close(mas_natural_value(estimation, back, 3), 0.75, 1e-14);
    assert_close(mas_natural_value(estimation, back, 4), 0.2, 1e-14);
    assert_false(mas_set_natural_value(estimation, back, 0, -0.1));
    fixture_close(&made);
}

static void only_rates_shares_and_deviations_that_matter_are_free(void **state)
{
    (void)state;
    mas_case *model = case_from_text(
        "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 1, 'last': 3},"
        " 'areas': ['a', 'b'], 'populations': [{'name': 'p', 'natural_mortality': 0.2,"
        " 'weight': {'model': 'empirical', 'at_age': 2}, 'movement_rates': [[0, 0], [0.3, 0]],"
        " 'maturity': {'model': 'logistic', 'a50': 1, 'a95': 2},"
        " 'survival': {'deviations': {'by': ['age', 'year'], 'values': [[0, 0, 0], [0, 0, 0]]}},"
        " 'recruitment': {'model': 'mean', 'r0': 9, 'deviation_years': {'first': 2, 'last': 2},"
        "  'deviations': {'by': ['year'], 'values': [0, 0, 0]}, 'area_shares': {'by': ['area',"
        "  'year'], 'values': [[0.2, 0.4, 1], [0.8, 0.6, 0]]}}}], 'estimate': ["
        " {'parameter': 'populations.p.movement_rates', 'scale': 'log'},"
        " {'parameter': 'populations.p.recruitment.area_shares'},"
        " {'parameter': 'populations.p.recruitment.deviations'},"
        " {'parameter': 'populations.p.survival.deviations'},"
        " {'parameter': 'populations.p.maturity.a50'}]}");
    const char *const names[] = {"populations.p.movement_rates[from=b,to=a]",
                                 "populations.p.recruitment.area_shares[year=1,area=b]",
                                 "populations.p.recruitment.area_shares[year=2,area=b]",
                                 "populations.p.recruitment.deviations[year=2]",
                                 "populations.p.survival.deviations[age=2,year=2]",
                                 "populations.p.survival.deviations[age=2,year=3]",
                                 "populations.p.maturity.a50"};
    const double x[] = {log(0.5), log(3.0), log(0.25), 0, 0, 0, 1};
    const double shares[] = {0.25, 0.8, 1, 0.75, 0.2, 0};
    mas_messages messages = {0};
    mas_estimation *estimation = NULL;
    assert_ok(mas_estimation_create(model, &estimation, &messages), &messages);
    assert_int_equal(estimation->count, 7);
    assert_true(estimation->tied);
    assert_ok(mas_estimation_apply(estimation, x, model, &messages), &messages);
    for (size_t i = 0; i < 7; i++) {
        assert_string_equal(estimation->parameters[i].name, names[i]);
        assert_close(model->populations->recruitment.area_shares.values[i % 6], shares[i % 6],
                     1e-14);
    }
    assert_close(model->populations->movement_rates.values[2], 0.5, 1e-15);
    mas_estimation_free(estimation);
    mas_case_free(model);
}

/* The determinant is r0, times (h - 0.2)(1 - h)/0.8, times the row's three shares. */
static void the_jacobian_is_that_of_the_scales(void **state)
{
    (void)state;
    fixture made;
    fixture_open(&made, case_with("'estimate': [{'parameter': 'populations.p.recruitment.r0', "
                                  "'scale': 'log'}, {'parameter': "
                                  "'populations.p.recruitment.steepness', 'scale': 'logit'}, "
                                  "{'parameter': 'populations.p.movement', 'areas': 'a'}]"));
    const double *x = made.estimation->start;
    const double want[] = {1.0, 1.0 - 2.0 * 0.5 / 0.8, 1.0 - 3.0 * 0.2, 1.0 - 3.0 * 0.1};
    double gradient[4];
    assert_close(mas_log_jacobian(made.estimation, x, gradient),
                 log(900 * (0.5 * 0.3 / 0.8) * (0.7 * 0.2 * 0.1)), 1e-13);
    for (size_t i = 0; i < 4; i++) {
        assert_close(gradient[i], want[i], 1e-13);
    }
    assert_close(mas_natural_derivative(made.estimation, x, 2, 2), 0.2 * 0.8, 1e-13);
    assert_close(mas_natural_derivative(made.estimation, x, 2, 3), -0.2 * 0.1, 1e-13);
    assert_close(mas_natural_derivative(made.estimation, x, 2, 1), 0.0, 0.0);
    fixture_close(&made);
}

static void bounds_come_from_the_field_the_prior_and_the_season(void **state)
{
    (void)state;
    fixture made;
    fixture_open(&made, case_with("'priors': [{'parameter': 'fleets.g.initial_f', 'model': "
                                  "'uniform', 'lower': 0.01, 'upper': 0.5}], 'estimate': ["
                                  "{'parameter': 'populations.p.recruitment.steepness', 'upper': "
                                  "7}, {'parameter': 'fleets.g.initial_f', 'upper': 0.4}, "
                                  "{'parameter': 'populations.p.spawning_time'}]"));
    const double want[][2] = {{0.2, 1.0}, {0.01, 0.4}, {0.3, 1.0}};
    for (size_t i = 0; i < 3; i++) {
        assert_close(made.estimation->lower[i], want[i][0], 1e-8);
        assert_close(made.estimation->upper[i], want[i][1], 1e-8);
    }
    assert_true(isinf(mas_problem_value(made.problem, (double[]){0.7, 0.41, 0.4})));
    fixture_close(&made);
}

/* Deviations have a term only if they are given. */
static void a_freed_default_counts_as_given(void **state)
{
    (void)state;
    fixture made;
    fixture_open(&made,
                 case_with("'estimate': [{'parameter': 'populations.p.recruitment.deviations'}]"));
    assert_close(mas_problem_value(made.problem, (double[]){0.2}), log(0.5) + 0.08, 1e-14);
    fixture_close(&made);
}

static void bad_entries_are_refused(void **state)
{
    (void)state;
    const char *const refusals[][2] = {
        {"'fleets.g.ff'", "\"fleets.g.f\""},
        {"'fleets.g.f', 'scale': 'log'", "estimate.1: fleets.g.f[year=2002]: expected a starting "
                                         "value above 0"},
        {"'fleets.g.f', 'scale': 'logit'", "needs `upper`"},
        {"'fleets.g.f', 'scale': 'logit', 'upper': 1", "strictly between the bounds 0 and 1"},
        {"'fleets.g.f', 'upper': 0.2", "between the bounds 0 and 0.2, found 0.3"},
        {"'fleets.g.f', 'lower': 2, 'upper': 1", "a lower bound below the upper"},
        {"'fleets.g.f', 'years': {'first': 2002, 'last': 2004}", "within 2001 to 2003"},
        {"'fleets.g.f', 'areas': 'a'", "no separate cells by area"},
        {"'fleets.g.f', 'shared': true", "one starting value"},
        {"'fleets.g.f'}, {'parameter': 'fleets.g.f'", "freed by two entries"},
        {"'populations.p.natural_mortality', 'sexes': 'mael'", "\"male\""},
        {"'populations.p.movement', 'upper': 0.9", "take no lower or upper"}};
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
        char text[256];
        snprintf(text, sizeof text, "'estimate': [{'parameter': %s}]", refusals[i][0]);
        mas_case *model = case_with(text);
        mas_estimation *estimation = NULL;
        mas_messages messages = {0};
        assert_int_equal(mas_estimation_create(model, &estimation, &messages), MAS_BAD_INPUT);
        assert_contains(messages.error, refusals[i][1]);
        mas_case_free(model);
    }
}

/* The objective is (u + v + w)^2, with u = exp(x0) and v = x1. Bounds are `beside` both. */
static void check_derivatives(bool beside, mas_difference_order order, double rtol)
{
    char text[1024];
    snprintf(text, sizeof text,
             "'penalties': [{'model': 'sum', 'parameter': ['populations.p.maturity.slope', "
             "'populations.p.maturity.a50', 'fleets.g.initial_f']}], 'estimate': ["
             "{'parameter': 'populations.p.maturity.slope', 'scale': 'log'%s}, "
             "{'parameter': 'populations.p.maturity.a50'%s}, {'parameter': 'fleets.g.initial_f'}]",
             beside ? ", 'lower': 0.5" : "", beside ? ", 'upper': 2.50001" : "");
    fixture made;
    fixture_open(&made, case_with(text));
    const bool fixed[] = {false, false, true};
    const double u = 0.5;
    const double sum = 3.02;
    const double want_gradient[] = {2 * sum * u, 2 * sum, 0};
    const double want_hessian[] = {2 * u * (u + sum), 2 * u, 0, 2 * u, 2, 0, 0, 0, 0};
    double gradient[3];
    double hessian[9];
    const double *x = made.estimation->start;
    assert_true(mas_problem_gradient(made.problem, x, fixed, order, gradient));
    assert_true(mas_problem_hessian(made.problem, x, fixed, order, (mas_progress){0}, hessian));
    for (size_t i = 0; i < 9; i++) {
        assert_close(gradient[i % 3], want_gradient[i % 3], rtol / 100);
        assert_close(hessian[i], want_hessian[i], rtol);
    }
    fixture_close(&made);
}

static void derivatives_have_their_order_of_accuracy(void **state)
{
    (void)state;
    for (int beside = 0; beside < 2; beside++) {
        check_derivatives(beside, MAS_FIRST_ORDER, 1e-3);
        check_derivatives(beside, MAS_SECOND_ORDER, 1e-4);
        check_derivatives(beside, MAS_FOURTH_ORDER, 1e-8);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_are_chosen_named_and_written),
        cmocka_unit_test(only_rates_shares_and_deviations_that_matter_are_free),
        cmocka_unit_test(the_jacobian_is_that_of_the_scales),
        cmocka_unit_test(bounds_come_from_the_field_the_prior_and_the_season),
        cmocka_unit_test(a_freed_default_counts_as_given),
        cmocka_unit_test(bad_entries_are_refused),
        cmocka_unit_test(derivatives_have_their_order_of_accuracy)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
