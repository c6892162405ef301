/* How one F is shared out, and how a year's fishing is stated as one F. Origin: analytic.
 *
 * Over the two years the trawl's mean F is 0.3 in the north and 0.1 in the south, and the line's
 * 0.1 and 0.2. The line lands half of age 2, and 40% of its discards die, so it kills 0.7 of what
 * it selects there. The females' F at ages 1 to 3 is then north  0.3 (0.5, 1, 0.4) + 0.1 (0, 0.7 *
 * 0.6, 1) = (0.15, 0.342, 0.22) south  0.1 (0.5, 1, 0.4) + 0.2 (0, 0.7 * 0.6, 1) = (0.05, 0.184,
 * 0.24) and the males', whom the trawl selects by (0.2, 0.5, 0.9), is largest at age 3: 0.37 and
 * 0.29. */
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/projection.h"
#include "model/refpoints/basis.h"
#include "support.h"

static const char by_year_and_area[] = "{'by': ['year', 'area'], 'values': [[0.4, 0], [0.2, 0.2]]}";
static const double past_f[] = {0.3, 0.1, 0.1, 0.2}; /* [fleet][area] */

static mas_case *stock(const char *pattern, const char *measure, const char *trawl_f,
                       const char *line_f)
{
    char text[2048];
    snprintf(
        text, sizeof text,
        "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
        " 'areas': ['north', 'south'], 'populations': [{'name': 'cod', 'natural_mortality': 0.2,"
        " 'weight': {'model': 'empirical', 'at_age': 2}, 'movement': [[0.9, 0.1], [0.3, 0.7]],"
        " 'maturity': {'model': 'empirical', 'at_age': 1},"
        " 'recruitment': {'model': 'mean', 'r0': 1000, 'female_fraction': 0.4}}],"
        " 'fleets': [{'name': 'trawl', 'f': %s, 'selectivity': {'model': 'empirical', 'at_age':"
        " {'by': ['sex', 'age'], 'values': [[0.5, 1, 0.4], [0.2, 0.5, 0.9]]}}},"
        " {'name': 'line', 'f': %s, 'discard_mortality': 0.4,"
        " 'selectivity': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0, 0.6, 1]}},"
        " 'retention': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0, 0.5, 1]}}}],"
        " 'reference_points': {'f_years': {'first': 1, 'last': 2}, 'f_pattern': '%s',"
        " 'f_measure': '%s', 'mean_f_ages': {'first': 2, 'last': 3}}}",
        trawl_f, line_f, pattern, measure);
    return case_from_text(text);
}

/* The grid and a forecast give each fleet F × pattern / the area's divisor, and the forecast's year
 * is stated as that F again. Frees the case. */
static void check_shares(mas_case *model, const double *pattern, double north, double south)
{
    const double f = 0.25;
    mas_messages messages = {0};
    mas_projection *projection = NULL;
    mas_basis basis;
    assert_ok(mas_projection_create(model, 1, &projection, &messages), &messages);
    assert_ok(mas_projection_prepare(projection, &messages), &messages);
    mas_projection_set_f(projection, f);
    assert_ok(mas_projection_take(projection, &messages), &messages);
    mas_basis_open(&basis, model, NULL, (mas_span){0}, &messages);
    assert_ok(basis.status, &messages);
    mas_basis_fish_evenly(&basis, f);
    for (size_t i = 0; i < 4; i++) {
        double want = f * pattern[i] / (i % 2 == 0 ? north : south);
        assert_close(basis.equilibrium->steps->f[i], want, 1e-14);
        assert_close(mas_run_step(projection->run, 2, 0)->f[i], want, 1e-14);
    }
    for (size_t scope = 0; scope < mas_scope_count(model); scope++) {
        assert_close(mas_run_scope_totals(projection->run, 2, scope).f, f, 1e-14);
    }
    mas_basis_free(&basis);
    mas_projection_free(projection);
    mas_case_free(model);
}

static void check_fished(const char *pattern, const char *measure, double north, double south)
{
    check_shares(
        stock(pattern, measure, by_year_and_area, "{'by': ['area'], 'values': [0.1, 0.2]}"), past_f,
        north, south);
}

static void each_area_is_scaled_by_its_own_measure(void **state)
{
    (void)state;
    check_fished("same_in_every_area", "summed", 0.4, 0.3);
    check_fished("same_in_every_area", "apical", 0.37, 0.29);
    check_fished("same_in_every_area", "mean", 0.281, 0.212);
}

static void as_fished_has_one_factor(void **state)
{
    (void)state;
    check_fished("as_fished", "summed", 0.7, 0.7);
    check_fished("as_fished", "apical", 0.37, 0.37);
    check_fished("as_fished", "mean", 0.2465, 0.2465);
}

/* The trawl alone has its apical F on females of age 2, and their mean is 0.7 of it. At F = 1 for
 * each fleet, the females have (0.5, 1.42, 1.4). */
static void an_unfished_area_stays_so_unless_all_were(void **state)
{
    (void)state;
    check_shares(stock("as_fished", "apical", "{'by': ['area'], 'values': [0.3, 0]}", "0"),
                 (const double[]){0.3, 0.0, 0.0, 0.0}, 0.3, 0.3);
    check_shares(stock("as_fished", "mean", "0", "0"), (const double[]){1.0, 1.0, 1.0, 1.0}, 1.41,
                 1.41);
    check_shares(stock("same_in_every_area", "mean", "{'by': ['area'], 'values': [0.3, 0]}", "0"),
                 (const double[]){0.3, 1.0, 0.0, 1.0}, 0.21, 1.41);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_area_is_scaled_by_its_own_measure),
                                       cmocka_unit_test(as_fished_has_one_factor),
                                       cmocka_unit_test(an_unfished_area_stays_so_unless_all_were)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
