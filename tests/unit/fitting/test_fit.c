/* Fits to objectives whose minimum is known. Origin: analytic. */
#include <math.h>

#include "fit_fixture.h"

/* A normal density of a50 and the deviation, with means 3 and -1, sds 2 and 0.5, correlation 0.6.
 */
static void open_normal(fixture *made, const char *bounds)
{
    char text[1024];
    snprintf(text, sizeof text,
             "'observations': {'recruitment_deviations': {'active': false}}, 'priors': [{'model': "
             "'multivariate_normal', 'parameter': ['populations.p.maturity.a50', "
             "'populations.p.recruitment.deviations'], 'means': [3, -1], 'covariance': [4, 0.6, "
             "0.6, 0.25]}], 'estimate': [{'parameter': 'populations.p.maturity.a50'%s}, "
             "{'parameter': 'populations.p.recruitment.deviations', 'phase': 2}]",
             bounds);
    fixture_open(made, case_with(text));
}

static mas_fit_result fitted(const fixture *made, mas_fit_options options)
{
    mas_messages messages = {0};
    mas_fit_result fit = {0};
    assert_ok(mas_fit(made->problem, &options, &fit, &messages), &messages);
    return fit;
}

static bool derive_sum(const mas_problem *own, const void *context, double *values)
{
    (void)context;
    const mas_population *population = own->model->populations;
    values[0] = population->maturity.a50.values[0] + population->recruitment.deviations.values[0];
    values[1] = population->maturity.a50.values[0];
    return true;
}

static void a_normal_density_gives_back_its_moments(void **state)
{
    (void)state;
    fixture made;
    open_normal(&made, "");
    mas_fit_result fit = fitted(&made, (mas_fit_options){.standard_errors = true});
    const double covariance[] = {4, 0.6, 0.6, 0.25};
    assert_true(fit.converged);
    for (size_t i = 0; i < 4; i++) {
        assert_close(fit.x[i % 2], i % 2 == 0 ? 3.0 : -1.0, 1e-7);
        assert_close(fit.covariance[i], covariance[i], 1e-8);
    }
    assert_close(fit.eigenvalues[0] * fit.eigenvalues[1], 1.0 / 0.64, 1e-8);
    double se[2];
    mas_messages messages = {0};
    assert_ok(mas_delta_method(made.problem, &fit, derive_sum, NULL, 2, se, &messages), &messages);
    assert_close(se[0], sqrt(4 + 2 * 0.6 + 0.25), 1e-8);
    assert_close(made.problem->model->populations->maturity.a50.values[0], fit.x[0], 0.0);
    mas_fit_free(&fit);
    fixture_close(&made);
}

/* Given a50 = 2.75, the other has the mean -1 + 0.15 (2.75 - 3) and the sd 0.4. */
static void a_parameter_held_or_at_a_bound_counts_as_known(void **state)
{
    (void)state;
    const char *const bounds[] = {"", ", 'upper': 2.75", ", 'scale': 'log', 'upper': 2.75",
                                  ", 'scale': 'logit', 'lower': 0, 'upper': 2.75"};
    for (size_t i = 0; i < 4; i++) {
        fixture made;
        open_normal(&made, bounds[i]);
        mas_fit_result fit =
            fitted(&made, (mas_fit_options){.start = i == 0 ? (double[]){2.75, 0} : NULL,
                                            .fixed = (bool[]){i == 0, false},
                                            .standard_errors = true});
        assert_true(fit.converged);
        assert_int_equal(fit.status[0], i == 0 ? MAS_HELD_FIXED : MAS_AT_UPPER_BOUND);
        assert_close(mas_natural_value(made.estimation, fit.x, 0), 2.75, 1e-8);
        assert_close(fit.x[1], -1.0375, 1e-7);
        assert_true(isnan(mas_parameter_se(made.estimation, &fit, 0)));
        assert_close(mas_parameter_se(made.estimation, &fit, 1), 0.4, 1e-8);
        mas_fit_free(&fit);
        fixture_close(&made);
    }
}

/* Only the sum of two parameters is identified, with the variance 1/2; the third stands apart. */
static void a_ridge_is_named_and_what_it_leaves_has_a_standard_error(void **state)
{
    (void)state;
    fixture made;
    fixture_open(
        &made,
        case_with("'observations': {'recruitment_deviations': {'active': false}}, 'penalties': "
                  "[{'model': 'sum', 'parameter': ['populations.p.maturity.a50', "
                  "'populations.p.recruitment.deviations']}], 'priors': [{'model': 'normal', "
                  "'parameter': 'populations.p.recruitment.r0', 'mean': 800, 'sd': 30}], "
                  "'estimate': [{'parameter': 'populations.p.maturity.a50', 'scale': 'log'}, "
                  "{'parameter': 'populations.p.recruitment.deviations'}, {'parameter': "
                  "'populations.p.recruitment.r0'}]"));
    mas_fit_result fit = fitted(&made, (mas_fit_options){.standard_errors = true});
    assert_true(fit.stationary && !fit.converged && !fit.saddle);
    assert_int_equal(fit.flat_count, 1);
    for (size_t i = 0; i < 3; i++) {
        assert_int_equal(fit.status[i], i < 2 ? MAS_UNIDENTIFIED : MAS_ESTIMATED);
    }
    assert_close(mas_parameter_se(made.estimation, &fit, 2), 30.0, 1e-7);
    double se[2];
    mas_messages messages = {0};
    assert_ok(mas_delta_method(made.problem, &fit, derive_sum, NULL, 2, se, &messages), &messages);
    assert_close(se[0], sqrt(0.5), 1e-6);
    assert_true(isnan(se[1]));
    mas_fit_free(&fit);
    fixture_close(&made);
}

/* A linear parameter may start at 0 in any unit; a log may run off towards 0; a beta density with
 * shapes below 1 has a maximum of the objective at its centre. An unused prior lends its
 * parameters, which can take any size. */
static void curvature_is_judged_in_any_unit(void **state)
{
    (void)state;
    const struct {
        const char *path, *prior, *scale;
        double start, se;
        bool saddle;
    } trials[] = {
        {"priors.2.mean", "'normal', 'mean': 3e6, 'sd': 1e6", "linear", 0.0, 1e6, false},
        {"priors.2.mean", "'normal', 'mean': 3e-6, 'sd': 1e-7", "linear", 0.0, 1e-7, false},
        {"priors.2.sd", "'normal', 'mean': -1, 'sd': 1", "log", 0.0, NAN, false},
        {"priors.2.sd", "'beta', 'alpha': 0.5, 'beta': 0.5", "linear", 0.5, NAN, true}};
    for (size_t i = 0; i < sizeof trials / sizeof *trials; i++) {
        char text[512];
        snprintf(text, sizeof text,
                 "'priors': [{'parameter': '%s', 'model': %s}, {'parameter': 'fleets.g.f', "
                 "'active': false, 'model': 'normal', 'mean': 0, 'sd': 0.5}], 'estimate': "
                 "[{'parameter': '%s', 'scale': '%s'}]",
                 trials[i].path, trials[i].prior, trials[i].path, trials[i].scale);
        fixture made;
        fixture_open(&made, case_with(text));
        mas_fit_result fit = fitted(&made, (mas_fit_options){.start = &trials[i].start,
                                                             .standard_errors = true,
                                                             .no_search = trials[i].saddle});
        assert_int_equal(fit.converged, !isnan(trials[i].se));
        assert_int_equal(fit.saddle, trials[i].saddle);
        if (fit.converged) {
            assert_close(mas_parameter_se(made.estimation, &fit, 0), trials[i].se, 1e-6);
        }
        mas_fit_free(&fit);
        fixture_close(&made);
    }
}

/* Each refit starts a standard error away, from the first fit's Hessian. */
static void refits_run_side_by_side(void **state)
{
    (void)state;
    mas_case *model = NULL;
    mas_messages messages = {0};
    assert_ok(mas_case_read(source_path("examples/small-fit.json"), &model, &messages), &messages);
    fixture made;
    fixture_open(&made, model);
    mas_fit_result first = fitted(&made, (mas_fit_options){.standard_errors = true});
    mas_fit_result refits[2] = {{0}};
    double start[36];
    assert_int_equal(first.count, 36);
    for (size_t i = 0; i < first.count; i++) {
        start[i] = first.x[i] + sqrt(first.covariance[i * first.count + i]);
    }
#pragma omp parallel for
    for (size_t i = 0; i < 2; i++) {
        mas_messages own = {0};
        mas_problem *problem = NULL;
        if (mas_problem_create(made.estimation, model, &made.observations, &problem, &own) ==
            MAS_OK) {
            mas_fit(problem, &(mas_fit_options){.start = start, .hessian = first.hessian},
                    &refits[i], &own);
        }
        mas_problem_free(problem);
    }
    for (size_t i = 0; i < 2; i++) {
        assert_true(refits[i].converged);
        assert_int_equal(refits[i].iterations, 0);
        assert_close(refits[i].objective, first.objective, 1e-12);
        mas_fit_free(&refits[i]);
    }
    mas_fit_free(&first);
    fixture_close(&made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_normal_density_gives_back_its_moments),
        cmocka_unit_test(a_parameter_held_or_at_a_bound_counts_as_known),
        cmocka_unit_test(a_ridge_is_named_and_what_it_leaves_has_a_standard_error),
        cmocka_unit_test(curvature_is_judged_in_any_unit),
        cmocka_unit_test(refits_run_side_by_side)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
