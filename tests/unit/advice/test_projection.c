/* A projection through the library's calls. Origin: analytic.
 *
 * M = log 2, and the fleets' F are a quarter and three quarters of that. The stock stays at 4/3 of
 * its 300 recruits, of which three eighths are caught, and a fish weighs 2. The second
 * fleet is given as its catch, but goes on at its F. */
#include <math.h>
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/projection.h"
#include "support.h"

#define ONE "{'model': 'empirical', 'at_age': 1}"

static mas_case *settled_stock(void)
{
    char text[1024];
    snprintf(text, sizeof text,
             "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'years': {'first': 1, 'last': 2},"
             " 'sexes': ['both'], 'populations': [{'name': 'p', 'natural_mortality': %.17g,"
             " 'weight': {'model': 'empirical', 'at_age': 2}, 'maturity': " ONE ","
             " 'recruitment': {'model': 'mean', 'r0': 300}}], 'fleets': ["
             " {'name': 'a', 'f': %.17g, 'initial_f': %.17g, 'selectivity': " ONE "},"
             " {'name': 'b', 'catch': 225, 'initial_f': %.17g, 'selectivity': " ONE "}]}",
             M_LN2, 0.25 * M_LN2, 0.25 * M_LN2, 0.75 * M_LN2);
    return case_from_text(text);
}

static double catch_as_set(mas_projection *projection)
{
    mas_messages messages = {0};
    double biomass = NAN;
    assert_ok(mas_projection_try(projection, &biomass, &messages), &messages);
    return biomass;
}

/* A year without fishing leaves 300 + 400 / 2 fish. */
static void a_prepared_year_has_every_fleet_at_its_last_historical_f(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_case *model = settled_stock();
    mas_projection *projection = NULL;
    assert_ok(mas_projection_create(model, 2, &projection, &messages), &messages);
    assert_ok(mas_projection_prepare(projection, &messages), &messages);
    assert_close(catch_as_set(projection), 2.0 * 0.375 * 400.0, 1e-12);
    mas_projection_set_f(projection, 0.0);
    assert_ok(mas_projection_take(projection, &messages), &messages);
    assert_ok(mas_projection_prepare(projection, &messages), &messages);
    assert_close(catch_as_set(projection), 2.0 * 0.375 * 500.0, 1e-12);
    mas_projection_free(projection);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_prepared_year_has_every_fleet_at_its_last_historical_f)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
