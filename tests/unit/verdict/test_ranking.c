/* Origin: analytic. */
#include <math.h>

#include "masoracle/accepted.h"
#include "support.h"
#include "verdict/ranking.h"

static void add(mas_verdict *verdict, const char *cause, mas_effect effect)
{
    mas_finding *finding = mas_verdict_add_finding(verdict);
    assert_non_null(finding);
    *finding = (mas_finding){MAS_CHECK_SURVEY, cause, "words", .of_input = true, .effect = effect};
}

static void the_largest_effect_comes_first_and_none_last(void **state)
{
    (void)state;
    static const char *const order[] = {"large", "small", "unmeasured", "unknown", "none"};
    mas_verdict verdict = {0};
    add(&verdict, "none", (mas_effect){true, 0.0, 0.0, 0.0});
    add(&verdict, "unmeasured", (mas_effect){0});
    add(&verdict, "small", (mas_effect){true, 0.01, 0.02, 0.0});
    add(&verdict, "unknown", (mas_effect){true, 0.0, 0.0, NAN});
    add(&verdict, "large", (mas_effect){true, NAN, NAN, 0.03});
    mas_rank_by_effect(&verdict);
    for (size_t i = 0; i < verdict.finding_count; i++) {
        assert_string_equal(verdict.findings[i].cause, order[i]);
    }
    assert_true(verdict.findings[2].effect.measured && isnan(verdict.findings[2].effect.f));
    mas_verdict_free(&verdict);
}

static bool passes_with(const char *accepted)
{
    mas_messages messages = {0};
    mas_verdict verdict = {.compared = 1};
    add(&verdict, "survey_before_year", (mas_effect){true, 0.2, NAN, NAN});
    assert_ok(mas_accept_findings(temporary_file("accepted.csv", accepted), &verdict, &messages),
              &messages);
    bool passed = mas_verdict_passed(&verdict);
    mas_verdict_free(&verdict);
    return passed;
}

static void a_flag_is_accepted_by_its_check_and_cause(void **state)
{
    (void)state;
    assert_true(passes_with("check,cause,reason\nsurvey,survey_before_year,known\n"));
    assert_false(passes_with("check,cause,reason\nsurvey,,known\n"));
    assert_false(passes_with("check,cause,reason\ncatch,survey_before_year,known\n"));
}

static void a_limit_on_a_flag_holds_its_effect(void **state)
{
    (void)state;
    assert_true(passes_with("check,cause,reason,largest_error\nsurvey,survey_before_year,a,0.3\n"));
    assert_false(
        passes_with("check,cause,reason,largest_error\nsurvey,survey_before_year,a,0.1\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_largest_effect_comes_first_and_none_last),
        cmocka_unit_test(a_flag_is_accepted_by_its_check_and_cause),
        cmocka_unit_test(a_limit_on_a_flag_holds_its_effect)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
