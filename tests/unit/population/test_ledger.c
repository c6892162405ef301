/* The ledger balances, and measures by how much it does not. Origin: analytic. */
#include <math.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "support.h"

/* Half of the fish die each year, and half of a's survivors go to b. */
static const char unfished[] =
    "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 1, 'last': 2},"
    " 'sexes': ['both'], 'areas': ['a', 'b'], 'populations': [{'name': 'p',"
    " 'natural_mortality': 0.6931471805599453, 'movement': [[0.5, 0.5], [0, 1]],"
    " 'weight': {'model': 'empirical', 'at_age': 2}, 'initial': {'numbers': 100},"
    " 'maturity': {'model': 'empirical', 'at_age': 1},"
    " 'recruitment': {'model': 'mean', 'r0': 100}}]}";

/* Fish grow and move both ways, two fleets catch them, and the third area is empty. */
static const char fished[] =
    "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 2},"
    " 'areas': ['a', 'b', 'c'], 'populations': [{'name': 'p', 'habitat': ['a', 'b'],"
    " 'natural_mortality': 0.2, 'movement': [[0.7, 0.3, 0], [0.1, 0.9, 0], [0, 0, 1]],"
    " 'weight': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0.5, 2, 3]}},"
    " 'maturity': {'model': 'empirical', 'at_age': 1},"
    " 'recruitment': {'model': 'mean', 'r0': 100, 'female_fraction': 0.4}}], 'fleets': ["
    " {'name': 'f', 'f': 0.1, 'selectivity': {'model': 'empirical', 'at_age': 1}},"
    " {'name': 'g', 'f': 0.4, 'weight_at_age': 5,"
    " 'selectivity': {'model': 'empirical', 'at_age': 1}}]}";

/* With fish added to one cell of the second year, after the run. */
static mas_imbalance imbalance_with(const char *text, size_t cell, double added)
{
    mas_messages messages = {0};
    mas_case *model = case_from_text(text);
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    mas_run_step(run, 1, 0)->numbers[cell] += added;
    mas_imbalance worst = mas_run_imbalance(run);
    mas_run_free(run);
    mas_case_free(model);
    return worst;
}

static void a_run_balances(void **state)
{
    (void)state;
    mas_imbalance worst = imbalance_with(fished, 0, 0.0);
    assert_within(worst.numbers, 0.0, 1e-15);
    assert_within(worst.biomass, 0.0, 1e-15);
}

/* In the first year b has 200 fish, and gains 50 immigrants and 100 recruits. */
static void a_gap_is_a_share_of_the_larger_side(void **state)
{
    (void)state;
    const size_t plus_group_in_b = 3;
    assert_close(imbalance_with(unfished, plus_group_in_b, -35.0).numbers, 35.0 / 350.0, 1e-14);
    assert_close(imbalance_with(unfished, plus_group_in_b, 150.0).biomass, 150.0 / 500.0, 1e-14);
    /* It is not forgotten when b, which comes later, balances. */
    assert_true(isnan(imbalance_with(unfished, 0, NAN).numbers));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_run_balances),
                                       cmocka_unit_test(a_gap_is_a_share_of_the_larger_side)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
