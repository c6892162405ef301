/* A run that keeps its equilibria must equal a whole one, to the last bit. */
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/run.h"
#include "support.h"

static void change(mas_parameter *parameter)
{
    for (size_t i = 0; i < parameter->count && parameter->given; i++) {
        parameter->values[i] *= 0.9;
    }
}

static void check_case(mas_case *model)
{
    mas_messages messages = {0};
    mas_run *run = NULL;
    mas_table again = {0};
    mas_table whole = {0};
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    for (size_t i = 0; i < model->population_count; i++) {
        change(&model->populations[i].recruitment.deviations);
    }
    for (size_t i = 0; i < model->fleet_count; i++) {
        change(&model->fleets[i].f);
    }
    assert_ok(mas_run_again(run, &messages), &messages);
    assert_ok(mas_run_table(run, &again, &messages), &messages);
    assert_ok(mas_case_results(model, &whole, &messages), &messages);
    assert_int_equal(again.count, whole.count);
    for (size_t i = 0; i < whole.count; i++) {
        assert_close(again.rows[i].value, whole.rows[i].value, 0.0);
    }
    mas_table_free(&again);
    mas_table_free(&whole);
    mas_run_free(run);
}

static void running_again_changes_nothing(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 100; seed++) {
        mas_messages messages = {0};
        mas_case *model = NULL;
        assert_ok(mas_random_case(seed, MAS_EVERY_FEATURE, &model, &messages), &messages);
        check_case(model);
        mas_case_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(running_again_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
