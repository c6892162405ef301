/* Each fault of the catalogue, planted in whole runs of random cases, and runs without any.
 * MASREF_PLANTED_RUNS sets the number of runs for each fault, and MASREF_PLANTED_FROM the fault to
 * start at, with no other test. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "diagnose/diagnose.h"
#include "masoracle/adopt.h"
#include "masoracle/compare.h"
#include "masoracle/random_case.h"
#include "masref/files.h"
#include "planted/planters.h"
#include "support.h"

static bool is_cause(const char *fault, const char *cause)
{
    return cause != NULL && strcspn(fault, "/") == strlen(cause) &&
           strncmp(fault, cause, strlen(cause)) == 0;
}

/* Whether the fault changes anything by more than `least`. One that changes nothing cannot be
 * found. */
static bool shows(const planting *made, double least)
{
    bool changed = made->right.count != made->faulty.count;
    for (size_t i = 0; i < made->right.count && !changed; i++) {
        const mas_row *right = &made->right.rows[i];
        const mas_row *faulty = &made->faulty.rows[i];
        changed = memcmp(right->index, faulty->index, sizeof right->index) != 0 ||
                  (right->value > 1e-6 && mas_relative_error(right->value, faulty->value) > least);
    }
    return changed;
}

/* What many programs report: no equilibria, mortality or recruits. */
static void make_lean(mas_table *table)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        const char *quantity = mas_table_text(table, table->rows[i].quantity);
        table->rows[kept] = table->rows[i];
        kept += strncmp(quantity, "unfished_", strlen("unfished_")) != 0 &&
                strncmp(quantity, "initial_", strlen("initial_")) != 0 &&
                strcmp(quantity, "total_mortality") != 0;
    }
    table->count = kept;
}

static mas_verdict judge(planting *made, const mas_table *candidate, const mas_case *model)
{
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    mas_tolerance tolerance = mas_default_tolerance();
    mas_status status =
        made->by_comparison
            ? mas_compare(&made->right, candidate, (mas_compare_options){.tolerance = tolerance},
                          &verdict, &messages)
            : mas_audit(candidate,
                        (mas_audit_options){tolerance, model, .observations = &made->observations},
                        &verdict, &messages);
    assert_ok(status, &messages);
    return verdict;
}

typedef struct {
    size_t runs, first, alone, adopted;
} score;

static bool is_a_choice(const char *fault)
{
    for (const mas_choice *const *list = mas_choice_lists; *list != NULL; list++) {
        for (const mas_choice *choice = *list; choice->name != NULL; choice++) {
            if (!choice->is_slip && is_cause(fault, choice->name)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the findings' edits give a case against which the faulty table passes. */
static bool passes_once_adopted(planting *made, const mas_verdict *verdict)
{
    mas_messages messages = {0};
    mas_adoption adoption = {0};
    mas_audit_options options = {verdict->tolerance, made->model,
                                 .observations = &made->observations};
    assert_ok(mas_adopt(&made->faulty, options, verdict, &adoption, &messages), &messages);
    bool passes = adoption.model != NULL && mas_verdict_passed(&adoption.verdict);
    mas_adoption_free(&adoption);
    return passes;
}

/* Runs take turns at being whole or lean, and exact or rounded to 6 digits. */
static void plant_once(const planter *how, uint64_t seed, score *total)
{
    planting made = {0};
    bool usable = how->plant(how, seed, &made);
    bool rounded = total->runs % 2 == 1;
    if (usable && total->runs % 4 >= 2 && how->misprint == NULL) {
        make_lean(&made.right);
        make_lean(&made.faulty);
    }
    bool slight = is_cause(how->fault, "deviation_added") ||
                  is_cause(how->fault, "iteration_stopped_elsewhere");
    if (usable && shows(&made, slight ? 1e-7 : 1e-3)) {
        if (rounded && !slight) {
            round_to_digits(&made.faulty, 6);
        }
        mas_verdict verdict = judge(&made, &made.faulty, made.model);
        bool first = verdict.finding_count > 0 && is_cause(how->fault, verdict.findings[0].cause);
        if (!first || verdict.finding_count > 1) {
            print_message("%s, seed %d, run %zu: %s of %zu: %s\n", how->fault, (int)seed,
                          total->runs, first ? "last" : "first", verdict.finding_count,
                          verdict.finding_count == 0
                              ? ""
                              : verdict.findings[first ? verdict.finding_count - 1 : 0].message);
        }
        bool adopted = passes_once_adopted(&made, &verdict);
        bool has_edit = verdict.finding_count == 1 && verdict.findings[0].case_edit != NULL;
        if (adopted ? !is_a_choice(how->fault) : has_edit) {
            print_message("%s, seed %d: %s once adopted\n", how->fault, (int)seed,
                          adopted ? "passes" : "fails");
        }
        *total =
            (score){total->runs + 1, total->first + first,
                    total->alone + (first && verdict.finding_count == 1), total->adopted + adopted};
        mas_verdict_free(&verdict);
    }
    planting_free(&made);
}

static void the_right_root_comes_first(void **state)
{
    (void)state;
    const char *asked = getenv("MASREF_PLANTED_RUNS");
    size_t runs = asked != NULL ? strtoul(asked, NULL, 10) : 2;
    score all = {0};
    const planter *how = planters;
    const char *from = getenv("MASREF_PLANTED_FROM");
    while (from != NULL && how->fault != NULL && strcmp(how->fault, from) != 0) {
        how++;
    }
    assert_non_null(how->fault);
    for (; how->fault != NULL; how++) {
        score own = {0};
        for (uint64_t seed = 0; own.runs < runs && seed < 100 * runs; seed++) {
            plant_once(how, 10000 * (uint64_t)(how - planters) + seed, &own);
        }
        assert_int_equal(own.runs, runs);
        assert_true(2 * own.first > runs);
        /* A slip is never adopted, and a field that was changed is. */
        assert_true(is_a_choice(how->fault) || own.adopted == 0);
        assert_true(how->ran == NULL || 2 * own.adopted > runs);
        all = (score){all.runs + own.runs, all.first + own.first, all.alone + own.alone,
                      all.adopted + own.adopted};
    }
    print_message(
        "%zu runs: the right cause first in %zu, and alone in %zu; %zu pass once adopted\n",
        all.runs, all.first, all.alone, all.adopted);
    assert_true(100 * all.first >= 95 * all.runs);
}

static void assert_planted(const char *cause)
{
    const planter *how = planters;
    while (how->fault != NULL && !is_cause(how->fault, cause)) {
        how++;
    }
    assert_string_equal(how->fault != NULL ? cause : "not planted", cause);
}

static void every_cause_is_planted_and_in_the_manual(void **state)
{
    (void)state;
    mas_messages messages = {0};
    char *manual = NULL;
    assert_ok(mas_read_text(source_path("docs/audit.md"), &manual, &messages), &messages);
    for (const planter *how = planters; how->fault != NULL; how++) {
        char name[64];
        snprintf(name, sizeof name, "`%.*s`", (int)strcspn(how->fault, "/"), how->fault);
        assert_contains(manual, name);
    }
    free(manual);
    const mas_cause *const lists[] = {mas_equation_causes, mas_misprint_causes};
    for (size_t list = 0; list < 2; list++) {
        for (const mas_cause *cause = lists[list]; cause->name != NULL; cause++) {
            assert_planted(cause->name);
        }
    }
    for (const mas_choice *const *list = mas_choice_lists; *list != NULL; list++) {
        for (const mas_choice *choice = *list; choice->name != NULL; choice++) {
            assert_planted(choice->name);
        }
    }
}

static void assert_clean(planting *made, const mas_case *model, uint64_t seed)
{
    mas_verdict verdict = judge(made, &made->right, model);
    if (!mas_verdict_passed(&verdict)) {
        char where[MAS_PLACE_SIZE];
        const mas_finding *finding = verdict.findings;
        fail_msg("seed %d, %s a case: %s (%s: %.15g for %.15g)", (int)seed,
                 model != NULL ? "with" : "without", finding->message,
                 mas_place_text(&finding->place, where), finding->place.got, finding->place.want);
    }
    /* With a case, only counts of iterates and the flag of collapse have no equation. */
    assert_true(model == NULL ||
                verdict.compared + 2 + model->population_count >= made->right.count);
    mas_verdict_free(&verdict);
}

/* Every fourth also without its case. */
static void faultless_runs_raise_no_finding(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 500; seed++) {
        mas_messages messages = {0};
        planting made = {0};
        assert_ok(mas_random_case(seed, MAS_ALL_FEATURES, &made.model, &messages), &messages);
        assert_ok(mas_case_results(made.model, &made.right, &messages), &messages);
        assert_clean(&made, made.model, seed);
        round_to_digits(&made.right, 6);
        assert_clean(&made, made.model, seed);
        if (seed % 4 == 0) {
            assert_clean(&made, NULL, seed);
        }
        planting_free(&made);
    }
}

/* So a finding in a planted run is the planted fault's. */
static void the_faulty_model_is_right_without_a_fault(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        planting made = {0};
        planters[0].plant(&planters[0], seed, &made);
        assert_clean(&made, made.model, seed);
        planting_free(&made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_cause_is_planted_and_in_the_manual),
                                       cmocka_unit_test(the_faulty_model_is_right_without_a_fault),
                                       cmocka_unit_test(faultless_runs_raise_no_finding),
                                       cmocka_unit_test(the_right_root_comes_first)};
    if (getenv("MASREF_PLANTED_FROM") != NULL) {
        cmocka_set_test_filter("the_right_root_comes_first");
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
