/* A search checks its own answer. Here it is misled, so that the check must fail. */
#include <math.h>

#include "masref/case_io.h"
#include "model/refpoints/basis.h"
#include "support.h"

/* The stock of cases/one-area-reference-points. */
static const char stock[] =
    "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'populations': [{'name': 'cod',"
    " 'natural_mortality': 0.2, 'spawning_time': 0.3,"
    " 'weight': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [1, 2, 4]}},"
    " 'maturity': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0, 0.6, 1]}},"
    " 'recruitment': {'model': 'beverton_holt', 'r0': 1000, 'steepness': 0.6,"
    " 'female_fraction': 0.4}}], 'fleets': [{'name': 'trawl', 'f': 0.1,"
    " 'selectivity': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0.3, 1, 1]}}}]}";

static const double f_msy = 0.194704284985107;

enum {
    SCOPES = 3
};

/* Sets `found` to the best F, or NaN. A huge `unfished_total` flattens the yield that is climbed.
 */
static mas_status find_optimum(double unfished_total, double keep, const double starts[SCOPES],
                               double *found, mas_messages *messages)
{
    mas_case *model = case_from_text(stock);
    mas_basis basis;
    mas_basis_open(&basis, model, NULL, (mas_span){0}, messages);
    mas_basis_fish_evenly(&basis, 0.0);
    mas_measure_equilibrium(&basis);
    mas_measures unfished[SCOPES] = {basis.measures[0], basis.measures[1], basis.measures[2]};
    unfished[0].of[MAS_SPAWNERS] *= unfished_total;
    mas_refpoint_options options = {.f_step = 0.1, .f_max = 3.0, .least_depletion = keep};
    mas_table table = {0};
    mas_write_optimum(&basis, &options, unfished, starts, &table);
    mas_status status = basis.status;
    *found = table.count > 0 ? table_sum(&table, "optimal_f", (mas_key){0}) : NAN;
    mas_table_free(&table);
    mas_basis_free(&basis);
    mas_case_free(model);
    return status;
}

static void the_best_f_is_checked(void **state)
{
    (void)state;
    mas_messages messages = {0};
    double f = NAN;
    /* At every start, 3 or 1.5, the stock has collapsed. */
    assert_ok(find_optimum(1.0, 0.1, (double[]){3.0, 3.0, 3.0}, &f, &messages), &messages);
    assert_close(f, f_msy, 1e-5);
    /* The climb does not move. It is enough that one start is at the peak: the whole system's
     * F_MSY, half of that, or the area's own. */
    const double at_peak[][SCOPES] = {
        {f_msy, 0.01, 0.01}, {2 * f_msy, 0.01, 0.01}, {0.01, 0.01, f_msy}};
    for (size_t i = 0; i < sizeof at_peak / sizeof *at_peak; i++) {
        assert_ok(find_optimum(1e200, 0.0, at_peak[i], &f, &messages), &messages);
    }
    /* Just below or above it, or far away, is not. */
    const double starts[] = {f_msy - 0.002, f_msy + 0.002, 0.05};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        assert_int_equal(find_optimum(1e200, 0.0, (double[SCOPES]){starts[i]}, &f, &messages),
                         MAS_NOT_CONVERGED);
        assert_true(isnan(f));
    }
    assert_int_equal(find_optimum(1.0, 1.5, at_peak[0], &f, &messages), MAS_NOT_CONVERGED);
    assert_contains(messages.error, "did not end at a maximum");
}

/* Refines on a grid of 0, 0.2 and 0.4 that claims these values. */
static mas_status refine_on(mas_measure measure, const double values[3], double level,
                            mas_messages *messages)
{
    mas_case *model = case_from_text(stock);
    mas_basis basis;
    mas_basis_open(&basis, model, NULL, (mas_span){0}, messages);
    mas_measures measures[3 * SCOPES] = {0};
    for (size_t point = 0; point < 3; point++) {
        measures[point * SCOPES].of[measure] = values[point];
    }
    mas_refpoint_options options = {.f_step = 0.2, .f_max = 0.4, .refine = true};
    mas_grid grid = {&basis, &options, 3, measures};
    if (isnan(level)) {
        mas_find_maximum(&grid, 0, measure);
    } else {
        mas_find_percentage(&grid, 0, measure, 100.0 * level / values[0]);
    }
    mas_status status = basis.status;
    mas_basis_free(&basis);
    mas_case_free(model);
    return status;
}

/* MSY is 985.11, and the yield passes 900 on its way up, before 0.2, and down, after it. */
static void a_refined_point_is_checked(void **state)
{
    (void)state;
    mas_messages messages = {0};
    assert_ok(refine_on(MAS_YIELD, (double[]){0, 985.1, 1}, NAN, &messages), &messages);
    assert_int_equal(refine_on(MAS_YIELD, (double[]){0, 985.2, 1}, NAN, &messages),
                     MAS_NOT_CONVERGED);
    assert_contains(messages.error, "near F = 0.1947");
    assert_ok(refine_on(MAS_YIELD, (double[]){999, 999, 0}, 900.0, &messages), &messages);
    assert_int_equal(refine_on(MAS_YIELD, (double[]){999, 0, 0}, 900.0, &messages),
                     MAS_NOT_CONVERGED);
    /* The yield is 0 at F = 0, but does not come down to it there. */
    assert_int_equal(refine_on(MAS_YIELD, (double[]){999, 0, 0}, 0.0, &messages),
                     MAS_NOT_CONVERGED);
    assert_int_equal(refine_on(MAS_YIELD, (double[]){999, 0, 0}, 990.0, &messages),
                     MAS_NOT_CONVERGED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_best_f_is_checked),
                                       cmocka_unit_test(a_refined_point_is_checked)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
