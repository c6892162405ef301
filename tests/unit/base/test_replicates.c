/* What jobs of many replicates share. Origin: analytic. */
#include <math.h>

#include "base/threads.h"
#include "masref/statistics.h"
#include "support.h"

static void values_are_described_without_their_gaps(void **state)
{
    (void)state;
    double values[] = {9.0, NAN, 1.0, 4.0, NAN, 2.0};
    mas_description found = mas_describe(values, 6);
    assert_int_equal(found.count, 4);
    assert_close(found.mean, 4.0, 1e-15);
    assert_close(found.sd, sqrt(38.0 / 3.0), 1e-15);
    assert_close(found.se, sqrt(38.0 / 12.0), 1e-15);
    assert_close(mas_percentile(&found, 0.0), 1.0, 0.0);
    assert_close(mas_percentile(&found, 0.75), 5.25, 1e-15);
    assert_close(mas_percentile(&found, 1.0), 9.0, 0.0);
}

static void too_few_values_give_nan(void **state)
{
    (void)state;
    mas_description one = mas_describe((double[]){NAN, 3.0}, 2);
    assert_close(one.mean, 3.0, 0.0);
    assert_close(mas_percentile(&one, 0.95), 3.0, 0.0);
    assert_true(isnan(one.sd) && isnan(one.se));
    mas_description none = mas_describe((double[]){NAN}, 1);
    assert_true(isnan(none.mean) && isnan(mas_percentile(&none, 0.5)));
}

static void the_earliest_failure_is_kept_in_any_order(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_first_failure first = {.messages = &messages};
    mas_note_outcome(&first, 0, MAS_OK, "none");
    assert_false(mas_failed_before(&first, 9));
    mas_note_outcome(&first, 5, MAS_BAD_INPUT, "fifth");
    mas_note_outcome(&first, 3, MAS_NOT_CONVERGED, "third");
    mas_note_outcome(&first, 4, MAS_NO_MEMORY, "fourth");
    assert_int_equal(first.status, MAS_NOT_CONVERGED);
    assert_string_equal(messages.error, "third");
    assert_true(mas_failed_before(&first, 4));
    assert_false(mas_failed_before(&first, 2));
}

static void count_if_next(void *context, const char *stage, size_t done, size_t total)
{
    (void)stage;
    (void)total;
    size_t *seen = context;
    *seen += done == *seen + 1;
}

static void threads_report_each_count_once_and_in_order(void **state)
{
    (void)state;
    size_t seen = 0;
    size_t done = 0;
#pragma omp parallel for num_threads(3)
    for (int i = 0; i < 1000; i++) {
        mas_count_done((mas_progress){count_if_next, &seen}, "stage", &done, 1000);
    }
    assert_int_equal(seen, 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_described_without_their_gaps),
        cmocka_unit_test(too_few_values_give_nan),
        cmocka_unit_test(the_earliest_failure_is_kept_in_any_order),
        cmocka_unit_test(threads_report_each_count_once_and_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
