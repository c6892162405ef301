/* Expected values are analytic. */
#include <math.h>

#include "masref/harvest_rule.h"
#include "support.h"

static const mas_harvest_rule rule = {.given = true,
                                      .f = 0.5,
                                      .f_min = 0.1,
                                      .trigger = 0.4,
                                      .limit = 0.15,
                                      .max_change = NAN,
                                      .max_catch = NAN};

static void f_follows_the_stock(void **state)
{
    (void)state;
    assert_close(mas_harvest_rule_f(&rule, 90.0, 200.0), 0.5, 0.0);
    assert_close(mas_harvest_rule_f(&rule, 40.0, 200.0), 0.18, 1e-15);
    assert_close(mas_harvest_rule_f(&rule, 20.0, 200.0), 0.1, 0.0);
    assert_close(mas_harvest_rule_f(&rule, 0.0, 0.0), 0.1, 0.0);
    mas_harvest_rule other = rule;
    other.biomass = MAS_RULE_ABSOLUTE;
    assert_close(mas_harvest_rule_f(&other, 0.2, 200.0), 0.18, 1e-15);
    other.limit = other.trigger = 0.0;
    assert_close(mas_harvest_rule_f(&other, 0.0, 200.0), 0.5, 0.0);
}

static void the_catch_is_limited(void **state)
{
    (void)state;
    mas_harvest_rule limited = rule;
    assert_close(mas_harvest_rule_catch(&limited, 500.0, 100.0), 500.0, 0.0);
    limited.max_change = 0.25;
    assert_close(mas_harvest_rule_catch(&limited, 500.0, 100.0), 125.0, 0.0);
    assert_close(mas_harvest_rule_catch(&limited, 0.0, 100.0), 75.0, 0.0);
    assert_close(mas_harvest_rule_catch(&limited, 110.0, 100.0), 110.0, 0.0);
    assert_close(mas_harvest_rule_catch(&limited, 500.0, 0.0), 500.0, 0.0);
    limited.max_catch = 60.0;
    assert_close(mas_harvest_rule_catch(&limited, 0.0, 100.0), 60.0, 0.0);
}

static void a_rule_that_rises_as_the_stock_falls_is_refused(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_harvest_rule wrong = rule;
    assert_ok(mas_harvest_rule_check(&wrong, "rule", &messages), &messages);
    wrong.f_min = 0.6;
    assert_int_equal(mas_harvest_rule_check(&wrong, "rule", &messages), MAS_BAD_INPUT);
    assert_contains(messages.error, "rule.f_min: expected at most f (0.5), found 0.6");
    wrong.limit = 0.5;
    assert_int_equal(mas_harvest_rule_check(&wrong, "rule", &messages), MAS_BAD_INPUT);
    assert_contains(messages.error, "rule.limit: expected at most trigger (0.4), found 0.5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(f_follows_the_stock), cmocka_unit_test(the_catch_is_limited),
        cmocka_unit_test(a_rule_that_rises_as_the_stock_falls_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
