/* One table, case or R input, saved in every way that people do, gives one result. Expected values
 * are analytic: those in the text. An argument names a locale to run in. */
#include <iconv.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/observations.h"
#include "masref/text.h"
#include "support.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum {
    TEXT_SIZE = 16384
};

static const struct {
    const char *encoding, *mark, *line_end;
} savings[] = {
    {"UTF-8", "", "\n"},    {"UTF-8", "\uFEFF", "\r\n"},  {"UTF-16LE", "\uFEFF", "\r\n"},
    {"UTF-16BE", "", "\n"}, {"UTF-16BE", "\uFEFF", "\r"}, {"WINDOWS-1252", "", "\r\n"},
};

/* Replaces every `old`, of which there must be one at least. */
static void replace(char text[TEXT_SIZE], const char *old, const char *new)
{
    assert_non_null(strstr(text, old));
    for (char *at = strstr(text, old); at != NULL; at = strstr(at + strlen(new), old)) {
        char rest[TEXT_SIZE];
        snprintf(rest, sizeof rest, "%s", at + strlen(old));
        snprintf(at, TEXT_SIZE - (size_t)(at - text), "%s%s", new, rest);
    }
}

static const char *save(const char *text, size_t way)
{
    char plain[TEXT_SIZE];
    char saved[2 * TEXT_SIZE];
    snprintf(plain, sizeof plain, "%s%s", savings[way].mark, text);
    replace(plain, "\n", savings[way].line_end);
    char *from = plain;
    char *to = saved;
    size_t left = strlen(plain);
    size_t room = sizeof saved;
    iconv_t converter = iconv_open(savings[way].encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    const char *path = temporary_path("saved");
    FILE *stream = fopen(path, "wb");
    assert_non_null(stream);
    fwrite(saved, 1, (size_t)(to - saved), stream);
    assert_int_equal(fclose(stream), 0);
    return path;
}

static void expect_rows(const mas_table *table)
{
    const mas_key female = {.area = "Été", .sex = "female", .age = "9"};
    assert_int_equal(table->count, 2);
    assert_close(table_value(table, "numbers", female), 1234.5, 0.0);
    assert_close(table_value(table, "numbers", (mas_key){.sex = "male", .age = "9"}), 0.125, 0.0);
}

static void tables_and_observations_have_every_form(void **state)
{
    (void)state;
    const char *const texts[] = {
        "quantity,area,sex,age,value\nnumbers,Été,female,9,1234.5\nnumbers,,male,9,0.125\n",
        "quantity\tarea\tsex\tage\tvalue\nnumbers\tÉté\tF\t9+\t1234,5\nnumbers\t\tM\t9+\t0,125\n",
        "quantity;area;gender;age;value\nnumbers;Été;f;9;1234,5\nnumbers;;m;9;0,125\n",
        " QUANTITY , Area,SEX, Age , Value\nnumbers,Été,FEMALE,9,1.2345D+03\nnumbers,,Male,9,.125",
        "Run 3, final\n\nquantity,area,sex,age,value\n\nnumbers,Été,F,9,1234.5\n,,,,\n"
        "numbers,,M,9,1.25d-1\n\n",
        /* R's write.csv, write.csv2, write.table and print */
        "\"\",\"quantity\",\"area\",\"sex\",\"age\",\"value\"\n"
        "\"1\",\"numbers\",\"Été\",\"F\",9,1234.5\n\"2\",\"numbers\",NA,\"M\",9,0.125\n",
        "\"\";\"quantity\";\"area\";\"sex\";\"age\";\"value\"\n"
        "\"1\";\"numbers\";\"Été\";\"F\";9;1234,5\n\"2\";\"numbers\";NA;\"M\";9;0,125\n",
        "quantity area sex age value\n1 numbers Été F 9 1234.5\n2 numbers NA M 9 0.125\n",
        "  quantity area sex age    value\n1  numbers  Été   F   9 1234.500\n"
        "2  numbers <NA>   M   9    0.125\n",
        /* Wide */
        "quantity,area,sex,9+\nnumbers,Été,F,1234.5\nnumbers,,M,0.125\n",
        "Title\nquantity;area;sex;Age 9 plus\nnumbers;Été;F;1234,5\nnumbers;;M;0,125\n",
        "X.1,X,quantity,area,sex,X9.\n1,1,numbers,Été,F,1234.5\n2,2,numbers,NA,M,0.125\n",
        "quantity,area,sex,9.00E+00\nnumbers,Été,F,1234.5\nnumbers,,M,0.125\n",
    };
    for (size_t i = 0; i < COUNT(texts) * COUNT(savings); i++) {
        const char *path = save(texts[i / COUNT(savings)], i % COUNT(savings));
        mas_table table = {0};
        mas_observations observations = {0};
        mas_messages messages = {0};
        assert_ok(mas_table_read(path, &table, &messages), &messages);
        assert_ok(mas_observations_read(path, &observations, &messages), &messages);
        expect_rows(&table);
        expect_rows(&observations.table);
        mas_table_free(&table);
        mas_observations_free(&observations);
    }
}

static void wide_observations_share_their_row_s_errors(void **state)
{
    (void)state;
    const char *path =
        save("quantity;year;N;1;2;3+;se\ncatch_proportion;7;50,5;0,2;-999;NA;1\n", 0);
    mas_observations read = {0};
    mas_messages messages = {0};
    assert_ok(mas_observations_read(path, &read, &messages), &messages);
    assert_int_equal(read.table.count, 3);
    assert_close(table_value(&read.table, "catch_proportion", (mas_key){.age = "1", .year = "7"}),
                 0.2, 0.0);
    for (size_t i = 0; i < 3; i++) {
        assert_close(read.errors[i].n, 50.5, 0.0);
        assert_true(isnan(read.table.rows[i].value) == (i > 0));
    }
    assert_int_equal(messages.warning_count, 1);
    assert_contains(messages.warnings[0], "the column \"se\" is not used");
    mas_observations_free(&read);
}

static void what_is_ambiguous_names_its_line(void **state)
{
    (void)state;
    const char *const examples[][2] = {
        {"quantity,age,value\na,9,1\nb,9,1\na,9+,2\n", "line 2 and line 4 give a"},
        {"quantity,sex,value\na,F,1\na,female,NA\n", "line 2 and line 3 give a"},
        {"quantity,yaer,value\n", "line 1: unknown column \"yaer\""},
        {"quantity\tvalue\na\t1,234\n", "line 2: value: the \",\" in \"1,234\""},
        {"quantity,value,\na,1,5\n", "line 2: \"5\" is in column 3, which has no name"},
        {"quantity  value  age\na  1  2\nb     3\n", "line 3: 2 fields"},
        {"quantity,1,2,3\na,1,2\n", "line 2: 3 fields"},
        {"quantity,8,9,9+\n", "line 1: column 4, \"9+\""},
        {"quantity,0,0.5\n", "line 1: column 3"},
        {"quantity,0,1-3\n", "line 1: column 3"},
        {"quantity,0,2001\n", "line 1: column 3"},
        {"quantity,area,value\r\na,\xC3\xA9,1\r\nb,\xE9,2\r\n", "line 3: byte 32 is not UTF-8"},
    };
    for (size_t i = 0; i < COUNT(examples); i++) {
        const char *path = temporary_file("ambiguous", examples[i][0]);
        mas_table table = {0};
        mas_observations observations = {0};
        mas_messages messages[2] = {0};
        assert_int_equal(mas_table_read(path, &table, &messages[0]), MAS_BAD_INPUT);
        assert_int_equal(mas_observations_read(path, &observations, &messages[1]), MAS_BAD_INPUT);
        assert_contains(messages[0].error, examples[i][1]);
        assert_contains(messages[1].error, examples[i][1]);
        mas_observations_free(&observations);
    }
}

static void observations_keep_formulas_as_text(void **state)
{
    (void)state;
    const char *const names[] = {"=1+1",          "+a",  "-a", "@a", "\ta", "a ", "a '", "=a ",
                                 "\u00A0a\u00A0", "<NA>"};
    const char *path = temporary_path("names");
    mas_observations written = {0};
    mas_observations read = {0};
    mas_messages messages = {0};
    for (size_t i = 0; i < COUNT(names); i++) {
        const mas_row row = {.quantity = mas_table_label(&written.table, names[i]), .value = -1.5};
        mas_observations_add(&written, &row, (mas_observation_error){0.25, NAN, NAN});
    }
    assert_ok(mas_observations_write(&written, path, &messages), &messages);
    assert_ok(mas_observations_read(path, &read, &messages), &messages);
    assert_int_equal(read.table.count, COUNT(names));
    for (size_t i = 0; i < COUNT(names); i++) {
        assert_string_equal(mas_table_text(&read.table, read.table.rows[i].quantity), names[i]);
    }
    char *text = NULL;
    assert_ok(mas_read_text(path, &text, &messages), &messages);
    assert_contains(text, "\n'=1+1,,,,,,,,,-1.5,0.25,,\n'+a,,,,,,,,,-1.5,0.25,,\n'-a,");
    free(text);
    mas_observations_free(&written);
    mas_observations_free(&read);
}

static void a_case_has_every_form(void **state)
{
    (void)state;
    const char *const forms[][3] = {{"9", "'female', 'male'", "sex"},
                                    {"'9+'", "'F', 'M'", "gender"},
                                    {"9", "'Female', 'MALE'", "SEX"}};
    for (size_t i = 0; i < COUNT(forms) * COUNT(savings); i++) {
        const char *const *form = forms[i / COUNT(savings)];
        char text[TEXT_SIZE];
        snprintf(text, sizeof text,
                 "\n{'masref': 1, 'ages': {'first': 1, 'plus': %s},\n\t'sexes': [%s],\n\n"
                 "'populations': [{'name': 'Été', 'weight': {'model': 'empirical', 'at_age': 2},\n"
                 "'maturity': {'model': 'empirical', 'at_age': 1},\n"
                 "'natural_mortality': {'by': ['%s'], 'values': [0.25, 3.75e-1]}}]}\n",
                 form[0], form[1], form[2]);
        replace(text, "'", "\"");
        mas_case *model = NULL;
        mas_messages messages = {0};
        assert_ok(mas_case_read(save(text, i % COUNT(savings)), &model, &messages), &messages);
        for (int written = 0; written < 2; written++) {
            assert_int_equal(model->age_count, 9);
            assert_string_equal(model->sexes[0], "female");
            assert_string_equal(model->sexes[1], "male");
            assert_string_equal(model->populations->name, "Été");
            assert_close(mas_value(&model->populations->natural_mortality, &(mas_cell){.sex = 1}),
                         0.375, 0.0);
            assert_ok(mas_case_write(model, temporary_path("case"), &messages), &messages);
            mas_case_free(model);
            assert_ok(mas_case_read(temporary_path("case"), &model, &messages), &messages);
        }
        mas_case_free(model);
    }
}

/* The example, with the weight exponent 3.125, after each pair of replacements. Gives the case as
 * JSON, or NULL. */
static char *converted(const char *const *changes, size_t way, mas_messages *messages)
{
    char text[TEXT_SIZE];
    char *read = NULL;
    assert_ok(mas_read_text(source_path("examples/asymmetric-input.txt"), &read, messages),
              messages);
    snprintf(text, sizeof text, "%s", read);
    free(read);
    read = NULL;
    replace(text, "3.09", "3.125");
    for (; *changes != NULL; changes += 2) {
        replace(text, changes[0], changes[1]);
    }
    mas_case *model = NULL;
    if (mas_case_read(save(text, way), &model, messages) == MAS_OK) {
        assert_ok(mas_case_write(model, temporary_path("case"), messages), messages);
        assert_ok(mas_read_text(temporary_path("case"), &read, messages), messages);
    }
    mas_case_free(model);
    return read;
}

#define DECIMAL_COMMAS ".", ",", "y,", "y.", "h,", "h.", "t,", "t."

static void the_r_input_has_every_form(void **state)
{
    (void)state;
    const char *const forms[][13] = {
        {"# Verbose", "Été 2.5, run 3\n\n# Verbose", "\n", "\n\n"},
        {" ", "\t"},
        {DECIMAL_COMMAS, " ", ";", "\n", ";;\n"},
        {"8700000 10000000", "\"8.7D+06\" \"1.0d7\"", "# NAge", "\"# NAge, with a comma\""},
        {"# Fishing", "#FISHING", "# NAge", "  ## nage"},
        {"NaturalMortality", "Natural mortality", "Length.Amin", "Length A min (years)"},
        {"NGender", "NSex", "GenderFraction", "sex fraction"},
    };
    mas_messages messages = {0};
    char *plain = converted((const char *const[]){NULL}, 0, &messages);
    assert_contains(plain, "3.125");
    for (size_t i = 0; i < COUNT(forms) + COUNT(savings); i++) {
        const bool by_form = i < COUNT(forms);
        char *json = converted(forms[by_form ? i : 0], by_form ? 0 : i - COUNT(forms), &messages);
        assert_string_equal(json != NULL ? json : messages.error, plain);
        free(json);
    }
    free(plain);
}

static void a_doubtful_r_input_names_its_line(void **state)
{
    (void)state;
    const char *const forms[][12] = {
        {"line 26: MaxIteration: expected the other numbers' decimal mark", "\n900", "\n1,900"},
        {"line 26: MaxIteration: expected the other", DECIMAL_COMMAS, "\n900", "\n1.900"},
        {"line 26: MaxIteration: expected numbers", "\n900", "\nNA"},
        {"line 25: NAge: already given at line 5", "MaxIteration", "N age"},
    };
    for (size_t i = 0; i < COUNT(forms); i++) {
        mas_messages messages = {0};
        assert_null(converted(forms[i] + 1, 0, &messages));
        assert_contains(messages.error, forms[i][0]);
    }
}

static void numbers_are_the_same_in_any_locale(void **state)
{
    (void)state;
    char text[MAS_NUMBER_SIZE];
    double value = 0.0;
    assert_true(mas_parse_number("-INF", &value, NULL) && value == -INFINITY);
    assert_true(mas_parse_number("1.5", &value, NULL) && value == 1.5);
    assert_string_equal(mas_format_number(value, text), "1.5");
}

int main(int argc, char **argv)
{
    if (argc > 1 && (!setlocale(LC_ALL, argv[1]) || *localeconv()->decimal_point != ',')) {
        fprintf(stderr, "%s is not a locale with decimal commas\n", argv[1]);
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_and_observations_have_every_form),
        cmocka_unit_test(wide_observations_share_their_row_s_errors),
        cmocka_unit_test(what_is_ambiguous_names_its_line),
        cmocka_unit_test(observations_keep_formulas_as_text),
        cmocka_unit_test(a_case_has_every_form),
        cmocka_unit_test(the_r_input_has_every_form),
        cmocka_unit_test(a_doubtful_r_input_names_its_line),
        cmocka_unit_test(numbers_are_the_same_in_any_locale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
