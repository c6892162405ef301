/* Resampled residuals. Expected values are analytic. */
#include <math.h>

#include "masref/case_io.h"
#include "masref/sampling.h"
#include "support.h"

enum {
    ROWS = 8,
    ROUNDS = 40
};

/* Half the fish die each year, so the numbers at age are 100, 50 and 50 in every year.
 * `drawn` gets the rows' values in each round. */
static void resample(const char *component, const char *rows, double drawn[ROUNDS][ROWS])
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 3},"
             " 'sexes': ['both'], 'areas': ['a'], 'populations': [{'name': 'cod',"
             " 'natural_mortality': 0.6931471805599453,"
             " 'weight': {'model': 'empirical', 'at_age': 2},"
             " 'maturity': {'model': 'empirical', 'at_age': 1},"
             " 'recruitment': {'model': 'mean', 'r0': 100}}],"
             " 'surveys': [{'name': 's', 'time': 0, 'catchability': 1,"
             " 'selectivity': {'model': 'empirical', 'at_age': 1}}],"
             " 'observations': {'components': [{%s}]}}",
             component);
    mas_case *model = case_from_text(text);
    mas_messages messages = {0};
    mas_run *run = NULL;
    mas_observations real = {0};
    gsl_rng *generator = mas_random_stream(1, 0);
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    assert_ok(mas_observations_read(temporary_file("rows.csv", rows), &real, &messages), &messages);
    for (size_t round = 0; round < ROUNDS; round++) {
        mas_observations copy = {0};
        mas_objective *objective = NULL;
        double value = 0.0;
        assert_ok(mas_observations_copy(&real, &copy, &messages), &messages);
        assert_ok(mas_objective_create(model, run, &copy, false, &objective, &messages), &messages);
        assert_ok(mas_objective_evaluate(objective, &value, &messages), &messages);
        assert_ok(mas_resample_residuals(objective, generator, &messages), &messages);
        for (size_t i = 0; i < copy.table.count; i++) {
            drawn[round][i] = copy.table.rows[i].value;
        }
        mas_objective_free(objective);
        mas_observations_free(&copy);
    }
    gsl_rng_free(generator);
    mas_observations_free(&real);
    mas_run_free(run);
    mas_case_free(model);
}

/* A row takes both of these values, and no other. */
static void check_row(double drawn[ROUNDS][ROWS], size_t row, double one, double other)
{
    size_t ones = 0;
    size_t others = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        ones += is_close(drawn[round][row], one, 1e-12, 0.0);
        others += is_close(drawn[round][row], other, 1e-12, 0.0);
    }
    assert_true(ones > 0 && others > 0);
    assert_int_equal(ones + others, one == other ? 2 * ROUNDS : ROUNDS);
}

static void values_take_a_residual_in_their_own_errors(void **state)
{
    (void)state;
    double drawn[ROUNDS][ROWS];
    const char *rows =
        "quantity,year,value,sd\nrecruits,1,106,2\nrecruits,2,90,10\nrecruits,3,NA,1";
    resample("'quantity': 'recruits', 'likelihood': 'student_t', 'df': 4", rows, drawn);
    check_row(drawn, 0, 106.0, 98.0); /* residuals of 3 and -1 */
    check_row(drawn, 1, 130.0, 90.0);
    assert_true(isnan(drawn[0][2]));
    resample("'quantity': 'recruits', 'likelihood': 'normal'", rows, drawn);
    check_row(drawn, 1, 120.0, 80.0); /* centred, they are 2 and -2 */

    resample("'quantity': 'recruits', 'likelihood': 'lognormal', 'sd': 0.4",
             "quantity,year,value\nrecruits,1,40\nrecruits,2,160\n", drawn);
    check_row(drawn, 0, 200.0 * exp(-0.08), 50.0 * exp(-0.08));

    /* The first residual, -5, would make the second value negative. */
    resample("'quantity': 'recruits', 'likelihood': 'gamma'",
             "quantity,year,value,cv\nrecruits,1,50,0.1\nrecruits,2,160,0.3\n", drawn);
    check_row(drawn, 0, 50.0, 120.0);
    check_row(drawn, 1, 160.0, 160.0);
}

static void compositions_take_a_whole_set_of_residuals(void **state)
{
    (void)state;
    double drawn[ROUNDS][ROWS];
    resample("'quantity': 'survey_proportion', 'likelihood': 'multinomial'",
             "quantity,fleet,year,age,value,n\n"
             "survey_proportion,s,1,1,0.6,400\nsurvey_proportion,s,1,2,0.3,400\n"
             "survey_proportion,s,1,3,0.1,400\nsurvey_proportion,s,2,1,0.3,100\n"
             "survey_proportion,s,2,2,0.25,100\nsurvey_proportion,s,2,3,0.45,100\n"
             "survey_proportion,s,3,1,0.3,100\nsurvey_proportion,s,3,3,0.45,100\n",
             drawn);
    /* Year 2's errors are halved in year 1. Year 1's are doubled in year 2, which gives 0.7, 0.35
     * and -0.05. Year 3 lacks a bin, so it gives to no other and is not rescaled. */
    check_row(drawn, 0, 0.6, 0.4);
    check_row(drawn, 2, 0.1, 0.35);
    check_row(drawn, 3, 0.3, 0.7 / 1.05);
    check_row(drawn, 5, 0.45, 0.0);
    check_row(drawn, 6, 0.3, 0.7);
    for (size_t round = 0; round < ROUNDS; round++) {
        assert_int_equal(drawn[round][0] > 0.5, drawn[round][2] < 0.25);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_take_a_residual_in_their_own_errors),
        cmocka_unit_test(compositions_take_a_whole_set_of_residuals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
