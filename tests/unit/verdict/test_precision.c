/* Origin: analytic. Each allowance is half a unit in the last digit that was kept. */
#include <stdio.h>

#include "masoracle/tolerance.h"
#include "support.h"

enum {
    MOST_ROWS = 16
};

/* The allowance of one row of a table whose rows are "quantity,item,value". */
static double allowance(const char *rows, size_t position)
{
    char text[1024];
    mas_messages messages = {0};
    mas_table table = {0};
    double rounding[MOST_ROWS];
    snprintf(text, sizeof text, "quantity,item,value\n%s", rows);
    assert_ok(mas_table_parse(text, "table.csv", &table, &messages), &messages);
    assert_true(position < table.count && table.count <= MOST_ROWS);
    assert_true(mas_find_rounding(&table, rounding));
    mas_table_free(&table);
    return rounding[position];
}

static void decimals_are_read_from_the_values(void **state)
{
    (void)state;
    const char *rows =
        "numbers,1,612.34000000000003\nnumbers,2,1023.2000000000000\nnumbers,3,7.15\n";
    assert_close(allowance(rows, 0), 0.005, 0.01);
    assert_close(allowance(rows, 2), 0.005, 0.01);
}

static void significant_digits_follow_the_size(void **state)
{
    (void)state;
    const char *rows = "numbers,1,530000\nnumbers,2,49000\nnumbers,3,1100\n";
    assert_close(allowance(rows, 0), 5000.0, 1e-4);
    assert_close(allowance(rows, 2), 50.0, 1e-4);
}

static void a_float32_has_24_bits_however_it_is_written(void **state)
{
    (void)state;
    assert_close(allowance("numbers,1,529256.375\nnumbers,2,1134.71545410156\n", 0),
                 529256.375 * 0x1p-24, 1e-3);
    /* The float32 is 1048576.125, and its neighbours are 0.125 away. */
    assert_close(allowance("numbers,1,1048576.1\nnumbers,2,1134.7155\nnumbers,3,0.123456791\n", 0),
                 0.025 + 0.0625, 1e-3);
}

static void one_full_value_does_not_hide_the_rounding_of_the_rest(void **state)
{
    (void)state;
    const char *rows =
        "numbers,1,604.89\nnumbers,2,605.212279073086\nnumbers,3,380.91\nnumbers,4,577.64\n";
    assert_close(allowance(rows, 0), 0.005, 0.01);
    assert_true(allowance(rows, 1) < 1e-10);
}

static void zeros_and_lone_round_numbers_are_exact(void **state)
{
    (void)state;
    assert_close(allowance("numbers,1,1023\nnumbers,2,605\nfishing_mortality,1,0\n", 2), 0.0, 0.0);
    assert_true(allowance("numbers,1,605.212279073086\nnatural_mortality,1,0.2\n", 1) < 1e-10);
    assert_close(allowance("numbers,1,1000\n", 0), 0.0, 0.0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_are_read_from_the_values),
        cmocka_unit_test(significant_digits_follow_the_size),
        cmocka_unit_test(a_float32_has_24_bits_however_it_is_written),
        cmocka_unit_test(one_full_value_does_not_hide_the_rounding_of_the_rest),
        cmocka_unit_test(zeros_and_lone_round_numbers_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
