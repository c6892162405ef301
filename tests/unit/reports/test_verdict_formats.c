/* Every part of a verdict reaches every format, and text stays text. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "markup.h"
#include "masreports/verdict_report.h"
#include "support.h"

typedef mas_status verdict_writer(const mas_verdict *, const char *, mas_messages *);

static void print_verdict(FILE *stream, const void *verdict)
{
    mas_print_verdict(verdict, stream);
}

static mas_status write_text(const mas_verdict *verdict, const char *path, mas_messages *messages)
{
    return mas_write_report(path, print_verdict, verdict, messages);
}

/* The caller frees it. */
static char *written(verdict_writer *write, const mas_verdict *verdict)
{
    mas_messages messages = {0};
    const char *path = temporary_path("report");
    char *text = NULL;
    assert_ok(write(verdict, path, &messages), &messages);
    assert_ok(mas_read_text(path, &text, &messages), &messages);
    return text;
}

static const mas_place cell = {
    "numbers", {"", "north", "", "", "3", "", "", ""}, 17, 812.5, 640.25, 0.2, NULL};

static void every_part_is_shown(void **state)
{
    (void)state;
    mas_finding finding = {.check = MAS_CHECK_SURVIVAL,
                           .cause = "movement_transposed",
                           .message = "the message",
                           .place = cell,
                           .failed = 4321,
                           .explanation = "rows are read as columns",
                           .equation = "survivors move (SDD 49)",
                           .inputs = {{"total mortality", 0.4375}},
                           .input_count = 1,
                           .accepted = "known since May"};
    mas_gap gap = {MAS_CHECK_CATCH, "the catch weight", "a fleet table"};
    mas_summary summary = {.quantity = "numbers", .compared = 9876, .failed = 4321, .worst = cell};
    mas_verdict verdict = {.candidate = "theirs.csv",
                           .compared = 9876,
                           .failed = 4321,
                           .summaries = &summary,
                           .summary_count = 1,
                           .findings = &finding,
                           .finding_count = 1,
                           .audited = true,
                           .checks[MAS_CHECK_SURVIVAL] = {9876, 4321},
                           .gaps = &gap,
                           .gap_count = 1};
    verdict_writer *const writers[] = {write_text, mas_write_verdict_json, mas_write_verdict_junit,
                                       mas_write_verdict_markdown};
    const char *const parts[] = {
        "survival",       finding.cause,     finding.message, finding.explanation,
        finding.equation, "total mortality", "0.4375",        finding.accepted,
        "north",          "812.5",           "640.25",        "4321",
        "9876",           gap.what,          gap.needs,       verdict.candidate};
    for (size_t i = 0; i < sizeof writers / sizeof *writers; i++) {
        char *text = written(writers[i], &verdict);
        for (size_t part = 0; part < sizeof parts / sizeof *parts; part++) {
            assert_contains(text, parts[part]);
        }
        free(text);
    }
    /* Accepted; not accepted; and values that differ with no finding. */
    const char *const failures[] = {"failures=\"0\"", "failures=\"1\"", "failures=\"1\""};
    for (size_t i = 0; i < 3; i++) {
        char *text = written(mas_write_verdict_junit, &verdict);
        assert_contains(text, failures[i]);
        free(text);
        finding.accepted = NULL;
        verdict.finding_count = i == 0;
    }
}

static void a_strict_verdict_fails_and_says_why(void **state)
{
    (void)state;
    mas_note unread = {MAS_NOTE_UNREAD, .message = "not read: the echo", .example = cell};
    mas_verdict verdict = {
        .compared = 7, .rows = 20, .rows_not_checked = 13, .notes = &unread, .note_count = 1};
    verdict_writer *const writers[] = {write_text, mas_write_verdict_json, mas_write_verdict_junit,
                                       mas_write_verdict_markdown};
    for (size_t i = 0; i < 2 * sizeof writers / sizeof *writers; i++) {
        verdict.strict = i % 2 == 1;
        char *text = written(writers[i / 2], &verdict);
        assert_contains(text, verdict.strict ? "FAIL: 7 of 20 values checked, and --strict asks"
                                             : "PASS in part: 7 of 20 values checked; those agree");
        assert_contains(text, "1 part of the files was not read");
        if (writers[i / 2] == mas_write_verdict_junit) {
            assert_contains(text, verdict.strict ? "tests=\"2\" failures=\"1\""
                                                 : "tests=\"2\" failures=\"0\"");
            assert_int_equal(strstr(text, "<failure") != NULL, verdict.strict);
        }
        free(text);
    }
}

/* Origin: the XML 1.0, CommonMark and Unicode standards. */
static void assert_says(const mas_verdict *verdict, verdict_writer *write, const char *words)
{
    char *text = written(write, verdict);
    if (strstr(text, words) == NULL) {
        fail_msg("\"%s\" is not in %s", words, text);
    }
    free(text);
}

/* The counts are analytic: of 600 results, 50 were not checked. */
static void a_program_s_account_is_shown(void **state)
{
    (void)state;
    mas_file_part parts[] = {{"NUMBERS", MAS_PART_CHECKED, 600, .next = &parts[1]},
                             {"PARAMETERS", MAS_PART_INPUT, 100, .next = &parts[2]},
                             {"LENGTHS", MAS_PART_NOT_READ, 300, "no case has them", NULL}};
    mas_process_error error = {"survivors at sea", 280, 0.52, 1.9, 0.21, NULL};
    mas_convention convention = {"A tenth is added to spawners", NULL};
    mas_finding flag = {MAS_CHECK_SURVEY, "survey_before_year", "too early", .of_input = true,
                        .effect = {true, 0.24, 0.0, NAN}};
    mas_verdict verdict = {.compared = 550,
                           .rows = 600,
                           .rows_not_checked = 50,
                           .findings = &flag,
                           .finding_count = 1,
                           .program = {"Program 1.2", &convention, &error, parts}};
    const char *const all_say[] = {
        "FAIL: 1 finding on what cannot be meant; the 550 checked values agree",
        "1000 numbers, 550 (55%) were checked, 50 (5%) read but not checked, ",
        "100 (10%) taken as inputs and 300 (30%) not read",
        "Program 1.2",
        convention.words,
        error.what,
        "0.52",
        "0.21",
        "LENGTHS"};
    verdict_writer *const writers[] = {mas_write_verdict_json, write_text, mas_write_verdict_junit,
                                       mas_write_verdict_markdown};
    for (size_t i = 0; i < sizeof writers / sizeof *writers; i++) {
        for (size_t j = 0; j < sizeof all_say / sizeof *all_say; j++) {
            assert_says(&verdict, writers[i], all_say[j]);
        }
        assert_says(&verdict, writers[i],
                    i == 0 ? "0.24" : "spawning biomass 24%; F none; reference points not known");
    }

    /* A reader that counts more as results than it made rows of is not believed. */
    verdict.finding_count = verdict.rows_not_checked = 0;
    verdict.compared = verdict.rows = 5;
    assert_says(&verdict, write_text, "PASS: the 5 checked values agree");
    assert_says(&verdict, write_text, "5 (under 1%) were checked, 595 (60%) read but not checked");

    mas_note unknown = {MAS_NOTE_UNREAD, .message = "not read: option 7"};
    verdict.notes = &unknown;
    verdict.note_count = 1;
    assert_says(&verdict, write_text, "PASS in part");
}

static void markup_is_escaped(void **state)
{
    (void)state;
    static const struct {
        mas_markup markup;
        const char *text, *want;
    } rows[] = {
        {MAS_AS_PLAIN, "a\033[2J\r\n<b>", "a\\x1b[2J\\x0d\\x0a<b>"},
        {MAS_AS_PLAIN, "\xc2\x9b \xe2\x80\xa8 \xef\xbf\xbe", "\\u009b \\u2028 \\ufffe"},
        {MAS_AS_PLAIN, "\xff \xc0\xaf \xed\xa0\x80 \xe2\x82",
         "\\xff \\xc0\\xaf \\xed\\xa0\\x80 \\xe2\\x82"},
        {MAS_AS_PLAIN, "Tromsø 鱈 🐟", "Tromsø 鱈 🐟"},
        {MAS_AS_XML, "<a b='c'>&\"]]>", "&#60;a b=&#39;c&#39;&#62;&#38;&#34;]]&#62;"},
        {MAS_AS_MARKDOWN, "[a](b) *c* `d` <e> |\\", "\\[a\\](b) \\*c\\* \\`d\\` \\<e\\> \\|\\\\"},
        {MAS_AS_MARKDOWN, "_a_ catch_numbers: 1.5", "\\_a\\_ catch_numbers: 1.5"},
        {MAS_AS_MARKDOWN, "http://a www.b :fish: @c", "http\\://a www\\.b \\:fish: \\@c"},
        {MAS_AS_MARKDOWN, "- a-b", "\\- a-b"},
        {MAS_AS_MARKDOWN, "12. a", "12\\. a"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        char got[128] = "";
        FILE *stream = fmemopen(got, sizeof got, "w");
        assert_non_null(stream);
        mas_put_text(stream, rows[i].markup, rows[i].text);
        fclose(stream);
        assert_string_equal(got, rows[i].want);
    }
    assert_int_equal(mas_text_width("ø鱈e\xcc\x81\t"), 1 + 2 + 1 + 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_part_is_shown),
                                       cmocka_unit_test(a_strict_verdict_fails_and_says_why),
                                       cmocka_unit_test(a_program_s_account_is_shown),
                                       cmocka_unit_test(markup_is_escaped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
