/* The audit knows each of a case's modelling choices from its absence, on random cases that have
 * other choices too. Origin: analytic, since each table is right or wrong by construction.
 * MASREF_VERDICT_RUNS sets the number of cases for each choice. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audit/auditor.h"
#include "candidates.h"
#include "documents.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/random.h"
#include "support.h"

enum {
    MOST_QUANTITIES = 64,
    MOST_SEEDS_FOR_A_CASE = 200
};

/* A key of a case, with its value if that is a word. A logistic needs a slope in its place. */
typedef struct {
    const char *key, *word;
    bool needs_slope;
} choice;

static const choice choices[] = {{"a95", .needs_slope = true},
                                 {"rate", .needs_slope = true},
                                 {.key = "weighed_at_start"},
                                 {.key = "spawning_at_start"},
                                 {.key = "area_shares"},
                                 {.key = "deviation_years"},
                                 {.key = "first_recruits"},
                                 {.key = "keeps_r0"},
                                 {.key = "bias_ramp"},
                                 {.key = "female_share"},
                                 {.key = "f_before_spawning"},
                                 {.key = "m_before_spawning"},
                                 {"movement_timing", .word = "after_ageing"},
                                 {"movement_timing", .word = "before_mortality"},
                                 {.key = "movement_rates"},
                                 {.key = "retention"},
                                 {.key = "discard_mortality"},
                                 {.key = "survival"}};

static void take_out(cJSON *object, const char *key, const void *how)
{
    const choice *chosen = how;
    if (chosen->word == NULL ||
        strcmp(cJSON_GetObjectItem(object, key)->valuestring, chosen->word) == 0) {
        cJSON_DeleteItemFromObject(object, key);
    }
    if (chosen->needs_slope) {
        object_set(object, "slope", "0.7");
    }
    if (strcmp(key, "retention") == 0) {
        cJSON_DeleteItemFromObject(object, "discard_mortality");
    }
}

typedef struct {
    mas_case *model;
    mas_table results;
} version;

/* False if it cannot be run, as when its initial catch has become too large. */
static bool open_version(const cJSON *document, version *made)
{
    mas_messages messages = {0};
    made->model = case_from_document(document);
    return mas_case_results(made->model, &made->results, &messages) == MAS_OK;
}

static void close_version(version *made)
{
    mas_case_free(made->model);
    mas_table_free(&made->results);
}

/* The quantities of `results` that `other` has too. */
static mas_table printed(const mas_table *results, const mas_table *other, rounding_rule rule)
{
    const char *names[MOST_QUANTITIES];
    mas_table table = {0};
    for (size_t i = list_quantities(other, names, MOST_QUANTITIES); i-- > 0;) {
        add_quantity(results, names[i], 0, rule, &table);
    }
    return table;
}

/* Coarser rounding may leave a quantity only zeros, which are taken to be exact. */
static rounding_rule rounding_for(uint64_t seed)
{
    return (rounding_rule){seed % 3 == 0 ? AS_FLOAT32 : BY_DIGITS, 3 + (int)(seed % 5)};
}

static size_t broken;

static void expect(bool holds, const mas_case *model, const char *what, const char *detail)
{
    if (!holds) {
        print_message("%s: %s: %s\n", model->title, what, detail);
        broken++;
    }
}

/* With the case, every row must also be checked, and none be missing. */
static void expect_a_pass(const version *run, const mas_case *model, rounding_rule rule)
{
    mas_messages messages = {0};
    mas_verdict verdict = {.strict = model != NULL};
    mas_table table = printed(&run->results, &run->results, rule);
    assert_ok(mas_audit(&table, (mas_audit_options){mas_default_tolerance(), .model = model},
                        &verdict, &messages),
              &messages);
    expect(mas_verdict_passed(&verdict) && verdict.rows_missing == 0, run->model,
           "a right table does not pass",
           verdict.finding_count > 0 ? verdict.findings[0].message : "rows are left over");
    mas_verdict_free(&verdict);
    mas_table_free(&table);
}

/* Whether one row fails, or with NULL any. The search for causes, which is slow, is left out. */
static bool fails(const mas_table *table, const mas_case *model, const mas_row *row)
{
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    mas_auditor audit;
    assert_ok(mas_auditor_open(&audit, table,
                               (mas_audit_options){mas_default_tolerance(), .model = model},
                               (mas_reference){0}, &verdict, &messages),
              &messages);
    mas_judge_rows(&audit);
    bool failed = false;
    for (size_t i = 0; i < table->count; i++) {
        failed = failed || (audit.judged[i].state == MAS_ROW_FAILED &&
                            (row == NULL || row == &table->rows[i]));
    }
    mas_auditor_free(&audit);
    mas_verdict_free(&verdict);
    return failed;
}

/* A choice may make no difference, as a female share does in an area without fish. */
static bool differ(const mas_table *one, const mas_table *other)
{
    bool different = one->count != other->count;
    for (size_t i = 0; i < one->count && !different; i++) {
        different = !is_close(one->rows[i].value, other->rows[i].value, 1e-3, 1e-6);
    }
    return different;
}

/* Rows that only one of the two has would give it away, so they are left out. */
static bool are_told_apart(const version *with, const version *without, const choice *chosen,
                           rounding_rule rule)
{
    mas_table made_with = printed(&with->results, &without->results, rule);
    mas_table made_without = printed(&without->results, &without->results, rule);
    bool telling = differ(&made_with, &made_without);
    if (telling) {
        expect(fails(&made_with, without->model, NULL), with->model,
               "the table passes against the case without", chosen->key);
        expect(fails(&made_without, with->model, NULL), with->model,
               "the case passes a table made without", chosen->key);
    }
    mas_table_free(&made_with);
    mas_table_free(&made_without);
    return telling;
}

static bool shows_choice(uint64_t seed, const choice *chosen)
{
    cJSON *document = random_document(seed, MAS_EVERY_FEATURE);
    cJSON *plain = cJSON_Duplicate(document, true);
    mas_document_visit(plain, chosen->key, take_out, chosen);
    version with = {0};
    version without = {0};
    bool telling =
        !cJSON_Compare(document, plain, true) && open_version(document, &with) &&
        open_version(plain, &without) &&
        are_told_apart(&with, &without, chosen, (rounding_rule){BY_DIGITS, seed % 2 == 0 ? 17 : 7});
    if (telling) {
        expect_a_pass(&with, with.model, (rounding_rule){BY_DIGITS, 17});
        expect_a_pass(&with, with.model, rounding_for(seed));
    }
    close_version(&with);
    close_version(&without);
    cJSON_Delete(document);
    cJSON_Delete(plain);
    return telling;
}

static size_t runs_or(size_t usual)
{
    const char *asked = getenv("MASREF_VERDICT_RUNS");
    return asked != NULL ? strtoul(asked, NULL, 10) : usual;
}

static void a_table_passes_only_against_its_own_choices(void **state)
{
    (void)state;
    broken = 0;
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        size_t runs = runs_or(2);
        size_t telling = 0;
        for (uint64_t tried = 0; telling < runs && tried < runs * MOST_SEEDS_FOR_A_CASE; tried++) {
            telling += shows_choice(500000 + 10000 * i + tried, &choices[i]);
        }
        assert_int_equal(telling, runs);
    }
    assert_int_equal(broken, 0);
}

/* A quantity alone is worked out from the case, through every equation before it. A pulse on
 * recruits of age 0 cannot be. */
static void each_quantity_alone_passes_and_fails_with_one_change(void **state)
{
    (void)state;
    broken = 0;
    for (uint64_t seed = 700000; seed < 700000 + runs_or(8); seed++) {
        cJSON *document = random_document(seed, MAS_EVERY_FEATURE & ~MAS_FEATURE(PULSE));
        gsl_rng *generator = mas_random_stream(seed, 15);
        version run = {0};
        assert_true(open_version(document, &run));
        const char *names[MOST_QUANTITIES];
        for (size_t i = list_quantities(&run.results, names, MOST_QUANTITIES); i-- > 0;) {
            mas_table table = {0};
            add_quantity(&run.results, names[i], 0, (rounding_rule){BY_DIGITS, 17}, &table);
            expect(!fails(&table, run.model, NULL), run.model, "right, but fails", names[i]);
            mas_row *row = &table.rows[gsl_rng_uniform_int(generator, table.count)];
            row->value += 1e-4 * M_PI * (fabs(row->value) + 1.0);
            expect(fails(&table, run.model, row), run.model, "changed, but passes", names[i]);
            mas_table_free(&table);
        }
        gsl_rng_free(generator);
        close_version(&run);
        cJSON_Delete(document);
    }
    assert_int_equal(broken, 0);
}

/* Without a case, fish are taken to move at the end of the step (docs/audit.md). */
static void right_tables_pass_without_a_case(void **state)
{
    (void)state;
    broken = 0;
    for (uint64_t seed = 800000; seed < 800000 + runs_or(20); seed++) {
        cJSON *document = random_document(seed, MAS_EVERY_FEATURE & ~MAS_FEATURE(MOVEMENT_TIMING));
        version run = {0};
        assert_true(open_version(document, &run));
        expect_a_pass(&run, NULL, (rounding_rule){BY_DIGITS, 17});
        expect_a_pass(&run, NULL, rounding_for(seed));
        close_version(&run);
        cJSON_Delete(document);
    }
    assert_int_equal(broken, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_table_passes_only_against_its_own_choices),
        cmocka_unit_test(each_quantity_alone_passes_and_fails_with_one_change),
        cmocka_unit_test(right_tables_pass_without_a_case)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
