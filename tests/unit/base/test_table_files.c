/* The result table as CSV, and through it the CSV reader. */
#include <math.h>
#include <stdlib.h>

#include "masref/files.h"
#include "support.h"

static mas_table parse(const char *text)
{
    mas_table table = {0};
    mas_messages messages = {0};
    assert_ok(mas_table_parse(text, "t.csv", &table, &messages), &messages);
    return table;
}

static void dialects_give_the_same_rows(void **state)
{
    (void)state;
    const char *const texts[] = {
        "quantity,sex,age,value\nnumbers,female,9,1234.5\nmsy,,,0.125\n",
        "Results, by quantity\n\n Value ; Age ;Gender;QUANTITY;\n1234,5;9+;F;numbers;\n;;;;\n"
        "0,125;;;msy;",
        "sep=;\nquantity;sex;age;value\nnumbers;Female;9,0;1.234,5\nmsy;;;1,25E-01\n",
        "quantity\tsex\tage\tvalue\nnumbers\tf\t9.0\t1.2345D+03\nmsy\t\t\t.125\n",
        "quantity,sex,age,value\nnumbers,female,09,\"1,234.5\"\nmsy,#N/A,,0.125\nmsy,,,0.1250\n",
        /* R's write.csv and write.table */
        "\"\",\"quantity\",\"sex\",\"age\",\"value\"\n\"1\",\"numbers\",\"female\",9,1234.5\n"
        "\"2\",\"msy\",NA,NA,0.125\n",
        "\"quantity\" \"sex\" \"age\" \"value\"\n\"1\" \"numbers\" \"female\" 9 1234.5\n"
        "\"2\" \"msy\" NA NA 0.125\n",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        mas_table table = parse(texts[i]);
        assert_int_equal(table.count, 2);
        assert_close(table_value(&table, "numbers", (mas_key){.sex = "female", .age = "9"}), 1234.5,
                     0.0);
        assert_close(table_value(&table, "msy", (mas_key){0}), 0.125, 0.0);
        mas_table_free(&table);
    }
}

static void a_wide_table_has_a_column_for_each_age(void **state)
{
    (void)state;
    mas_table table = parse("quantity,year,0,Age 1,X2,3+\nnumbers,2001,40,30,20,10\n");
    const char *const ages[] = {"0", "1", "2", "3"};
    assert_int_equal(table.count, 4);
    for (int age = 0; age < 4; age++) {
        const mas_key key = {.age = ages[age], .year = "2001"};
        assert_close(table_value(&table, "numbers", key), 40.0 - 10.0 * age, 0.0);
    }
    mas_table_free(&table);
}

static void rows_keep_their_lines_digits_and_missing_values(void **state)
{
    (void)state;
    mas_table table = parse("quantity,item,value\n\na,\"x\ny\",NA\nb,,\nc,,0.0120\n");
    assert_int_equal(table.count, 3);
    assert_true(isnan(table.rows[0].value) && isnan(table.rows[1].value));
    assert_int_equal(table.rows[0].line, 3);
    assert_int_equal(table.rows[2].line, 6);
    assert_int_equal(table.rows[2].digits, 3);
    mas_table_free(&table);
}

static void the_column_settles_a_doubtful_decimal_mark(void **state)
{
    (void)state;
    const char *const texts[] = {"quantity\tvalue\na\t1,234\nb\t0,5\n", "quantity;value\na;1,234\n",
                                 "quantity;value\na;1.234\nb;0.5\n"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        mas_table table = parse(texts[i]);
        assert_close(table.rows[0].value, 1.234, 0.0);
        mas_table_free(&table);
    }
}

static void bad_tables_are_refused_by_line(void **state)
{
    (void)state;
    const char *const examples[][2] = {
        {"", "t.csv: the file is empty"},
        {"quantity,amount\nmsy,1\n", "the columns \"quantity\" and \"value\""},
        {"quantity,2001,2002\nmsy,1,2\n", "the columns \"quantity\" and \"value\""},
        {"quantity,value,Value\n", "line 1: two columns are named \"value\""},
        {"quantity,sex,gender,value\n", "\"sex\" and \"gender\" are the same index"},
        {"quantity,yaer,value\n", "unknown column \"yaer\"; did you mean \"year\"?"},
        {"quantity,value\nmsy,much\n", "line 2: value: expected a number or NA, found \"much\""},
        {"quantity,value\nmsy,1,5\n", "line 2: 3 fields, but the header has 2"},
        {"quantity,age,value\nmsy,1\n", "line 2: 2 fields, but the header has 3"},
        {"quantity,value\n\"msy,1\nb,2\n", "line 2: a quotation mark"},
        {"quantity,value\n,1\n", "line 2: quantity"},
        {"quantity,value\nmsy,\"1,234\"\n", "decimals or thousands"},
        {"quantity;value\na;1.234\nb;0,5\n", "line 2: value: the \".\" in \"1.234\""},
        {"quantity,age,value\na,9,1\nb,9,1\na,9+,2\n", "line 2 and line 4 give a"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        mas_table table = {0};
        mas_messages messages = {0};
        assert_int_equal(mas_table_parse(examples[i][0], "t.csv", &table, &messages),
                         MAS_BAD_INPUT);
        assert_contains(messages.error, examples[i][1]);
        assert_int_equal(table.count, 0);
    }
}

static void an_unused_column_is_reported(void **state)
{
    (void)state;
    mas_table table = {0};
    mas_messages messages = {0};
    assert_ok(mas_table_parse("quantity,value,cv\nmsy,1\n", "t.csv", &table, &messages), &messages);
    assert_contains(messages.warnings[0], "the column \"cv\" is not used");
    mas_table_free(&table);
}

static void names_and_values_round_trip(void **state)
{
    (void)state;
    const char *const names[] = {"=1+1", "'=1+1", "@a",      "-a",   "+",  "'t Zand",
                                 "NA",   "4.0",   "a,\"b\"", "a\nb", " a", "-3"};
    const size_t count = sizeof names / sizeof *names;
    const size_t rows = 400 * count; /* more than the writer's block and its memory of values */
    const char *path = temporary_path("round-trip.csv");
    mas_table table = {0};
    mas_table back = {0};
    mas_messages messages = {0};
    for (size_t i = 0; i < rows; i++) {
        char year[MAS_LABEL_SIZE];
        snprintf(year, sizeof year, "%d", (int)i);
        mas_table_add(&table, "msy", (mas_key){.area = names[i % count], .year = year},
                      (double)i / 7.0);
    }
    assert_ok(mas_table_write(&table, path, &messages), &messages);
    assert_ok(mas_table_read(path, &back, &messages), &messages);
    assert_int_equal(back.count, rows);
    for (size_t i = 0; i < rows; i++) {
        assert_string_equal(mas_table_text(&back, back.rows[i].index[MAS_AREA]), names[i % count]);
        assert_close(back.rows[i].value, table.rows[i].value, 0.0);
    }
    char *text = NULL;
    assert_ok(mas_read_text(path, &text, &messages), &messages);
    assert_contains(text, "quantity,population,area,fleet,sex,age,year,season,item,value\n"
                          "msy,,'=1+1,,,,0,,,0\n");
    free(text);
    mas_table_free(&table);
    mas_table_free(&back);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dialects_give_the_same_rows),
        cmocka_unit_test(a_wide_table_has_a_column_for_each_age),
        cmocka_unit_test(rows_keep_their_lines_digits_and_missing_values),
        cmocka_unit_test(the_column_settles_a_doubtful_decimal_mark),
        cmocka_unit_test(bad_tables_are_refused_by_line),
        cmocka_unit_test(an_unused_column_is_reported),
        cmocka_unit_test(names_and_values_round_trip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
