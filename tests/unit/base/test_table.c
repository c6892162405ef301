#include "masref/text.h"
#include "support.h"

static void labels_keep_their_numbers_as_the_table_grows(void **state)
{
    (void)state;
    mas_table table = {0};
    mas_label label = MAS_BLANK;
    char year[MAS_NUMBER_SIZE];
    assert_false(mas_table_find_label(&table, "msy", &label));
    const mas_label msy = mas_table_label(&table, "msy");
    for (int i = 0; i < 3000; i++) {
        mas_table_add(&table, "msy", (mas_key){.year = mas_format_number(i, year)}, i);
    }
    assert_int_equal(mas_table_label_count(&table), 3002);
    for (int i = 0; i < 3000; i++) {
        assert_true(mas_table_find_label(&table, mas_format_number(i, year), &label));
        assert_string_equal(mas_table_text(&table, label), year);
        assert_int_equal(table.rows[i].index[MAS_YEAR], label);
        assert_int_equal(table.rows[i].index[MAS_AGE], MAS_BLANK);
        assert_int_equal(table.rows[i].quantity, msy);
    }
    assert_false(mas_table_find_label(&table, "3000", &label));
    mas_table_free(&table);
}

static void a_failed_table_is_neither_added_to_nor_written(void **state)
{
    (void)state;
    mas_table table = {.failed = true};
    mas_messages messages = {0};
    mas_table_add(&table, "msy", (mas_key){0}, 1.0);
    assert_int_equal(table.count, 0);
    assert_int_equal(mas_table_write(&table, temporary_path("t.csv"), &messages), MAS_NO_MEMORY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_keep_their_numbers_as_the_table_grows),
        cmocka_unit_test(a_failed_table_is_neither_added_to_nor_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
