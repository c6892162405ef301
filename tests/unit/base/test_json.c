/* Strict parsing and exact printing. */
#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "masref/json.h"
#include "support.h"

static char *printed(const cJSON *document)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    mas_json_print(document, stream);
    fclose(stream);
    return text;
}

static void faults_have_a_place(void **state)
{
    (void)state;
    const char *const faults[][2] = {
        {"{\n \"\xc3\xa9\": NA}", "x.json: line 2, column 7: at 'NA}'"},
        {"{\"a\": [1,\n", "ends before it is complete"},
        {"{\"a\": 1,\n}", "line 1, column 8: at ',': JSON allows no comma"},
        {"[1, ]", "line 1, column 3: at ', ]': JSON allows no comma"},
        {"{} {}", "line 1, column 4"},
        {"{\"a\": \"b\\u0000c\"}", "the character 0"},
        {"{\"a\": [{\"name\": \"n\", \"k\": 1, \"k\": 2}]}",
         "x.json: a.n.k: this key is repeated"}};
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        mas_messages messages = {0};
        cJSON *document = NULL;
        assert_int_equal(mas_json_parse(faults[i][0], "x.json", &document, &messages),
                         MAS_BAD_INPUT);
        assert_contains(messages.error, faults[i][1]);
        assert_null(document);
    }
}

static void small_things_stay_on_one_line(void **state)
{
    (void)state;
    const char *text = "{\n  \"a\": {\"b\": [[1, 0.30000000000000004], []], \"c\": true},\n"
                       "  \"d\": \"\\\"\\\\u0000\\n\\u0001\"\n}\n";
    mas_messages messages = {0};
    cJSON *document = NULL;
    assert_ok(mas_json_parse(text, "x.json", &document, &messages), &messages);
    char *again = printed(document);
    assert_string_equal(again, text);
    free(again);
    cJSON_Delete(document);
}

static void long_lists_wrap_and_read_back_exactly(void **state)
{
    (void)state;
    cJSON *list = cJSON_CreateArray();
    for (int i = 1; i <= 500; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateNumber(0.1 / i));
    }
    char *text = printed(list);
    for (const char *line = text; *line != '\0'; line += strcspn(line, "\n") + 1) {
        assert_in_range(strcspn(line, "\n"), 1, 120);
    }
    cJSON *again = cJSON_Parse(text);
    for (int i = 1; i <= 500; i++) {
        assert_close(cJSON_GetNumberValue(cJSON_GetArrayItem(again, i - 1)), 0.1 / i, 0.0);
    }
    free(text);
    cJSON_Delete(list);
    cJSON_Delete(again);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(faults_have_a_place),
                                       cmocka_unit_test(small_things_stay_on_one_line),
                                       cmocka_unit_test(long_lists_wrap_and_read_back_exactly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
