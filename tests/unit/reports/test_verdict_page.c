/* Pages of verdicts that are made up to reach every text and every limit. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "masreports/verdict_page.h"
#include "support.h"

/* Frees the verdict. The caller frees the page. */
static char *page_of(mas_verdict *verdict)
{
    char path[] = "verdict-page-XXXXXX";
    close(mkstemp(path));
    mas_messages messages = {0};
    mas_page page;
    char *text = NULL;
    mas_warn(&messages, "a warning <x>");
    assert_int_equal(mas_page_open(&page, path, "Audit", NULL, &messages), MAS_OK);
    mas_page_verdict(&page, verdict);
    assert_int_equal(mas_page_finish(&page, &messages), MAS_OK);
    assert_int_equal(mas_read_text(path, &text, &messages), MAS_OK);
    unlink(path);
    mas_verdict_free(verdict);
    return text;
}

static void every_text_is_shown_and_stays_text(void **state)
{
    (void)state;
    static const double two[] = {1.0, 2.0};
    static const double errors[] = {NAN, -1.0, 0.0, 1e-3};
    mas_verdict verdict = {"case<x>", "candidate<x>", .compared = 9, .failed = 2, .audited = true};
    *mas_verdict_add_finding(&verdict) = (mas_finding){
        MAS_CHECK_CATCH,
        "cause<x>",
        "Message<x>",
        {"quantity<x>", {"label<x>", "", "", "", "", "", "", ""}, .got = NAN, .error = NAN},
        2,
        "Explanation<x>",
        "equation<x>",
        {{"input<x>", 1.5}},
        1,
        .accepted = "reason<x>"};
    *mas_verdict_add_summary(&verdict) = (mas_summary){"summary<x>", 9, 2, .worst.error = NAN};
    *mas_verdict_add_gap(&verdict) = (mas_gap){MAS_CHECK_SIZE, "what<x>", "needs<x>"};
    *mas_verdict_add_note(&verdict) = (mas_note){.message = "note<x>"};
    *mas_verdict_add_note(&verdict) = (mas_note){MAS_NOTE_ABSENT, .example.quantity = "absent<x>"};
    *mas_verdict_add_trajectory(&verdict) =
        (mas_trajectory){"Series<x>", "stock<x>", "area<x>", 2, two, two, errors};
    *mas_verdict_add_error_map(&verdict) = (mas_error_map){"Map<x>", 2, 2, two, two, errors};
    char *page = page_of(&verdict);
    static const char *const texts[] = {
        "case",     "candidate", "cause",  "Message", "quantity", "label",     "Explanation",
        "equation", "input",     "reason", "summary", "what",     "needs",     "note",
        "absent",   "Series",    "stock",  "area",    "Map",      "a warning "};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        char escaped[64];
        snprintf(escaped, sizeof escaped, "%s&#60;x&#62;", texts[i]);
        assert_non_null(strstr(page, escaped));
    }
    assert_null(strstr(page, "<x>"));
    /* A NaN has no digits of agreement, and the darkest shade; the cell beside it is blank. */
    assert_non_null(strstr(page, "width=\"0%\" height=\"100%\"/></svg>0.0<"));
    assert_non_null(strstr(page, "<path d=\"M0 1.5h1\" stroke=\"#14225c\"/>"));
    assert_null(strstr(page, "M1 1H2v1"));
    free(page);
}

static void a_huge_verdict_gives_a_small_page_that_says_what_it_left_out(void **state)
{
    (void)state;
    const size_t side = 120;
    mas_verdict verdict = {.compared = 1000000, .failed = 1000000};
    double *steps = mas_pool_doubles(&verdict.pool, side * side);
    double *noise = mas_pool_doubles(&verdict.pool, side * side);
    for (size_t i = 0; i < side * side; i++) {
        steps[i] = (double)i;
        noise[i] = pow(10.0, -(double)(i * 7 % 11));
    }
    for (size_t i = 0; i < 1000; i++) {
        *mas_verdict_add_finding(&verdict) = (mas_finding){.message = "wrong"};
        *mas_verdict_add_summary(&verdict) = (mas_summary){"numbers", .failed = 1};
        *mas_verdict_add_note(&verdict) = (mas_note){.message = "unknown"};
        *mas_verdict_add_trajectory(&verdict) =
            (mas_trajectory){"numbers", "1", "1", 1000, steps, noise, noise};
        *mas_verdict_add_error_map(&verdict) =
            (mas_error_map){"numbers", side, side, steps, steps, noise};
    }
    char *page = page_of(&verdict);
    assert_in_range(strlen(page), 1, 3000000);
    static const char *const admissions[] = {"Only the first 100 are", "700 more are not",
                                             "700 more notes", "904 more series", "992 more maps"};
    for (size_t i = 0; i < sizeof admissions / sizeof *admissions; i++) {
        assert_non_null(strstr(page, admissions[i]));
    }
    free(page);
}

static void a_strict_verdict_fails_and_says_why(void **state)
{
    (void)state;
    mas_verdict verdict = {.compared = 7, .rows = 20, .rows_not_checked = 13, .strict = true};
    char *page = page_of(&verdict);
    assert_contains(page, "FAIL");
    assert_contains(page, "7 of 20 values checked, and --strict asks for all. Those agree.");
    free(page);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_text_is_shown_and_stays_text),
        cmocka_unit_test(a_strict_verdict_fails_and_says_why),
        cmocka_unit_test(a_huge_verdict_gives_a_small_page_that_says_what_it_left_out)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
