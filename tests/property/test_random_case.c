/* The generator repeats itself, and the cases held against R use every option between them. */
#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "documents.h"
#include "masoracle/random_case.h"
#include "masref/fields.h"
#include "support.h"

enum {
    CASES = 200
};

static void a_seed_gives_one_case(void **state)
{
    (void)state;
    cJSON *documents[] = {random_document(7, MAS_EVERY_FEATURE),
                          random_document(7, MAS_EVERY_FEATURE),
                          random_document(8, MAS_EVERY_FEATURE)};
    assert_true(cJSON_Compare(documents[0], documents[1], true));
    assert_false(cJSON_Compare(cJSON_GetObjectItem(documents[0], "populations"),
                               cJSON_GetObjectItem(documents[2], "populations"), true));
    for (size_t i = 0; i < 3; i++) {
        cJSON_Delete(documents[i]);
    }
}

/* Counts the keys and choices, other than defaults, that the text lacks. */
static size_t count_unused(const mas_block *block, const char *text)
{
    size_t unused = 0;
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        if (block == &mas_case_block &&
            strstr("units reference_points observations priors penalties estimate forecast",
                   field->key) != NULL) {
            continue; /* no part of the population model */
        }
        char sought[128];
        snprintf(sought, sizeof sought, "\"%s\":", field->key);
        for (size_t choice = 1; true; choice++) {
            if (strstr(text, sought) == NULL) {
                print_error("No case has %s\n", sought);
                unused++;
            }
            if (field->choices == NULL || field->choices[choice] == NULL) {
                break;
            }
            snprintf(sought, sizeof sought, "\"%s\":\"%s\"", field->key, field->choices[choice]);
        }
        unused += field->block != NULL ? count_unused(field->block, text) : 0;
        unused += field->with_model != NULL ? count_unused(field->with_model->block, text) : 0;
    }
    return unused;
}

static void every_option_is_used(void **state)
{
    (void)state;
    cJSON *all = cJSON_CreateArray();
    for (uint64_t seed = 0; seed < CASES; seed++) {
        cJSON_AddItemToArray(all, random_document(seed, MAS_EVERY_FEATURE));
    }
    char *text = cJSON_PrintUnformatted(all);
    assert_int_equal(count_unused(&mas_case_block, text), 0);
    free(text);
    cJSON_Delete(all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_seed_gives_one_case),
                                       cmocka_unit_test(every_option_is_used)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
