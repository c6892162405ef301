/* Expected values are analytic: the decimal forms of IEEE 754 doubles. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "masref/text.h"
#include "support.h"

static void numbers_print_without_needless_digits(void **state)
{
    (void)state;
    const struct {
        double value;
        const char *text;
    } examples[] = {
        {0.1, "0.1"},
        {0.0, "0"},
        {-0.0, "-0"},
        {48.0, "48"},
        {1e7, "10000000"},
        {-12.5, "-12.5"},
        {0.00025, "0.00025"},
        {2.5e-5, "2.5e-05"},
        {1e15, "1e+15"},
        {1e23, "1e+23"},
        {1.0 / 3.0, "0.3333333333333333"},
        {0.1 + 0.2, "0.30000000000000004"},
        {-DBL_MAX, "-1.7976931348623157e+308"},
        {NAN, "NaN"},
        {-INFINITY, "-Inf"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        char buffer[MAS_NUMBER_SIZE];
        assert_string_equal(mas_format_number(examples[i].value, buffer), examples[i].text);
    }
}

static void doubles_of_every_size_round_trip(void **state)
{
    (void)state;
    for (int power = DBL_MIN_EXP - DBL_MANT_DIG; power < DBL_MAX_EXP; power++) {
        for (int step = 0; step < 13; step++) {
            const double value = ldexp(1.0 + step / 13.0, power);
            char buffer[MAS_NUMBER_SIZE];
            double back = 0.0;
            assert_true(mas_parse_number(mas_format_number(value, buffer), &back, NULL));
            assert_close(back, value, 0.0);
        }
    }
}

static void numbers_are_read_with_their_digits(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double value;
        int digits;
    } examples[] = {
        {"1.5", 1.5, 2},        {"-0.00120", -0.0012, 3}, {"1.0D+03", 1000.0, 2},
        {"+.5e-3", 0.0005, 1},  {"100.", 100.0, 3},       {"0", 0.0, 1},
        {"-inf", -INFINITY, 1},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        double value = 0.0;
        int digits = 0;
        assert_true(mas_parse_number(examples[i].text, &value, &digits));
        assert_close(value, examples[i].value, 0.0);
        assert_int_equal(digits, examples[i].digits);
    }
}

static void other_text_is_not_a_number(void **state)
{
    (void)state;
    const char *const texts[] = {"",           "-",    ".",   "1e", "1e+",   "1.2.3",
                                 "1,5",        "0x10", "1 2", "5%", "1e999", "1e99999999999999",
                                 "information"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        double value = 0.0;
        assert_false(mas_parse_number(texts[i], &value, NULL));
    }
}

static void only_near_names_are_suggested(void **state)
{
    (void)state;
    const char *const known[] = {"steepness", "area", "year", "r0"};
    assert_string_equal(mas_nearest_name("stepness", known, 4), "steepness");
    assert_string_equal(mas_nearest_name("yaer", known, 4), "year");
    assert_string_equal(mas_nearest_name("R0", known, 4), "r0");
    assert_null(mas_nearest_name("movement", known, 4));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_print_without_needless_digits),
        cmocka_unit_test(doubles_of_every_size_round_trip),
        cmocka_unit_test(numbers_are_read_with_their_digits),
        cmocka_unit_test(other_text_is_not_a_number),
        cmocka_unit_test(only_near_names_are_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
