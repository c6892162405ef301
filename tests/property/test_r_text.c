/* A random case and its text in the R programs' format are one model. */
#include <stdlib.h>

#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/r_input.h"
#include "masref/run.h"
#include "suite/text_labels.h"
#include "support.h"

static void assert_same_rows(const mas_table *got, const mas_table *want)
{
    assert_int_equal(got->count, want->count);
    for (size_t i = 0; i < want->count; i++) {
        assert_memory_equal(&got->rows[i].value, &want->rows[i].value, sizeof(double));
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            assert_string_equal(mas_table_text(got, got->rows[i].index[axis]),
                                mas_table_text(want, want->rows[i].index[axis]));
        }
    }
}

static void text_gives_the_same_results_and_the_same_text(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        mas_messages messages = {0};
        mas_case *cases[2] = {0};
        mas_table tables[2] = {{0}, {0}};
        char *texts[2] = {0};
        assert_ok(mas_random_text_case(seed, MAS_ALL_FEATURES, &cases[0], &messages), &messages);
        assert_int_equal(cases[0]->conventions,
                         seed % 2 == 0 ? MAS_CONVENTIONS_R2018 : MAS_CONVENTIONS_R2021);
        assert_ok(mas_r_input_text(cases[0], &texts[0], &messages), &messages);
        assert_ok(mas_case_parse(texts[0], "input.txt", &cases[1], &messages), &messages);
        assert_ok(mas_r_input_text(cases[1], &texts[1], &messages), &messages);
        assert_string_equal(texts[0], texts[1]);
        for (size_t i = 0; i < 2; i++) {
            assert_ok(mas_case_results(cases[i], &tables[i], &messages), &messages);
        }
        assert_ok(mas_restore_labels(cases[0], &tables[1], &messages), &messages);
        assert_same_rows(&tables[1], &tables[0]);
        for (size_t i = 0; i < 2; i++) {
            free(texts[i]);
            mas_table_free(&tables[i]);
            mas_case_free(cases[i]);
        }
    }
}

/* Their surveys have another catchability, if nothing else stands in the way. */
static void other_cases_are_refused(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        mas_messages messages = {0};
        mas_case *model = NULL;
        char *text = NULL;
        const unsigned features = seed % 2 == 0 ? MAS_ALL_FEATURES : MAS_TEXT_FEATURES;
        assert_ok(mas_random_case(seed, features & ~MAS_FEATURE(INITIAL_CATCH), &model, &messages),
                  &messages);
        model->conventions = MAS_CONVENTIONS_R2021;
        assert_int_equal(mas_r_input_text(model, &text, &messages), MAS_BAD_INPUT);
        assert_contains(messages.error, "format cannot hold it: ");
        assert_null(text);
        mas_case_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_gives_the_same_results_and_the_same_text),
        cmocka_unit_test(other_cases_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
