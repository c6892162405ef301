/* What a verdict promises, on random cases with random quantities, totals and roundings. Origin:
 * analytic, since each candidate is right or wrong by construction. MASREF_VERDICT_RUNS sets the
 * number of cases for each property. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "candidates.h"
#include "masoracle/audit.h"
#include "masoracle/compare.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/random.h"
#include "masref/run.h"
#include "support.h"

enum {
    MOST_QUANTITIES = 64
};

/* A case, its results, and how a candidate gives each of their quantities. */
typedef struct {
    uint64_t seed;
    gsl_rng *generator;
    mas_case *model;
    mas_table right;
    bool mixed; /* each quantity is rounded in its own way */
    size_t count;
    const char *names[MOST_QUANTITIES];
    bool given[MOST_QUANTITIES];
    unsigned summed_over[MOST_QUANTITIES];
    rounding_rule rules[MOST_QUANTITIES];
} trial;

static bool chance(const trial *run, double probability)
{
    return gsl_rng_uniform(run->generator) < probability;
}

/* How many different values other than 0 a quantity has, up to 4. */
static size_t variety(const trial *run, size_t which)
{
    mas_table rows = {0};
    add_quantity(&run->right, run->names[which], run->summed_over[which], run->rules[which], &rows);
    double seen[5] = {0.0};
    size_t count = 1;
    for (size_t i = 0; i < rows.count && count < 5; i++) {
        size_t same = 0;
        for (seen[count] = rows.rows[i].value; seen[same] != seen[count]; same++) {
        }
        count += same == count;
    }
    mas_table_free(&rows);
    return count - 1;
}

/* A third of the candidates round each quantity in its own way. Zeros alone, or a few round
 * numbers, are taken to be exact (docs/compare.md), so the first is left out and the second keeps
 * all its digits. */
static void draw_candidate(trial *run)
{
    const rounding_rule common = draw_rounding(run->generator);
    run->mixed = chance(run, 1.0 / 3.0);
    double share = chance(run, 0.5) ? 0.2 : 0.7;
    double summed = chance(run, 0.5) ? 0.0 : 0.4;
    run->count = list_quantities(&run->right, run->names, MOST_QUANTITIES);
    for (size_t i = 0; i < run->count; i++) {
        run->given[i] = chance(run, share);
        run->summed_over[i] = 0;
        run->rules[i] = run->mixed ? draw_rounding(run->generator) : common;
        for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
            run->summed_over[i] |= axis != MAS_YEAR && chance(run, summed) ? 1U << axis : 0;
        }
        run->given[i] = run->given[i] && variety(run, i) > 0;
        if (run->mixed && variety(run, i) < 4) {
            run->rules[i] = (rounding_rule){BY_DIGITS, 17};
        }
    }
}

static trial open_trial(uint64_t seed, unsigned features)
{
    mas_messages messages = {0};
    trial run = {seed, .generator = mas_random_stream(seed, 15)};
    assert_ok(mas_random_case(seed, features, &run.model, &messages), &messages);
    assert_ok(mas_case_results(run.model, &run.right, &messages), &messages);
    draw_candidate(&run);
    return run;
}

static void close_trial(trial *run)
{
    gsl_rng_free(run->generator);
    mas_case_free(run->model);
    mas_table_free(&run->right);
}

static size_t position_of(const trial *run, const char *quantity)
{
    size_t which = 0;
    while (which < run->count && strcmp(run->names[which], quantity) != 0) {
        which++;
    }
    return which;
}

static mas_table candidate_of(const trial *run, const mas_table *results)
{
    mas_table table = {0};
    for (size_t i = 0; i < run->count; i++) {
        if (run->given[i]) {
            add_quantity(results, run->names[i], run->summed_over[i], run->rules[i], &table);
        }
    }
    return table;
}

typedef enum {
    AUDIT,
    COMPARE,
    COMPARE_SWAPPED,
    METHODS
} method;

typedef struct {
    bool judged, passed, whole;
    size_t findings;
    char cause[64], message[256];
} outcome;

static outcome judge(const trial *run, const mas_table *candidate, method how)
{
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    mas_tolerance tolerance = mas_default_tolerance();
    mas_status status =
        how == AUDIT ? mas_audit(candidate, (mas_audit_options){tolerance, .model = run->model},
                                 &verdict, &messages)
        : how == COMPARE
            ? mas_compare(&run->right, candidate,
                          (mas_compare_options){tolerance, .model = run->model}, &verdict,
                          &messages)
            : mas_compare(candidate, &run->right, (mas_compare_options){.tolerance = tolerance},
                          &verdict, &messages);
    outcome result = {status == MAS_OK, mas_verdict_passed(&verdict),
                      verdict.compared == candidate->count, .findings = verdict.finding_count};
    for (size_t i = verdict.finding_count; i-- > 0;) {
        const mas_finding *finding = &verdict.findings[i];
        snprintf(result.message, sizeof result.message, "%s: %.15g for %.15g", finding->message,
                 finding->place.got, finding->place.want);
        if (finding->cause != NULL) {
            snprintf(result.cause, sizeof result.cause, "%s", finding->cause);
        }
    }
    assert_true(status == MAS_OK || verdict.compared == 0);
    mas_verdict_free(&verdict);
    return result;
}

static size_t broken;

static void expect(bool holds, const trial *run, method how, const char *what,
                   const outcome *result)
{
    if (!holds) {
        print_message("seed %d, method %d: %s; %zu findings: %s\n", (int)run->seed, how, what,
                      result->findings, result->message);
        broken++;
    }
}

/* `property` returns whether the case could show anything; most must. */
static void hold(bool (*property)(trial *), uint64_t first_seed, unsigned features, size_t runs)
{
    const char *asked = getenv("MASREF_VERDICT_RUNS");
    runs = asked != NULL ? strtoul(asked, NULL, 10) : runs;
    size_t telling = 0;
    broken = 0;
    for (uint64_t seed = first_seed; seed < first_seed + runs; seed++) {
        trial run = open_trial(seed, features);
        telling += property(&run);
        close_trial(&run);
    }
    print_message("%zu of %zu cases could show it; broken: %zu\n", telling, runs, broken);
    assert_int_equal(broken, 0);
    assert_true(2 * telling > runs);
}

static bool right_passes(trial *run)
{
    mas_table candidate = candidate_of(run, &run->right);
    bool judged = false;
    for (method how = 0; how < METHODS; how++) {
        outcome result = judge(run, &candidate, how);
        expect(result.passed || !result.judged, run, how, "a right result fails", &result);
        judged = judged || result.judged;
    }
    mas_table_free(&candidate);
    return judged;
}

/* Changes one value by ten times its rounding, or the tolerance if that is more. A quantity with
 * few values shows only so many digits, which may be fewer than it was rounded to. */
static const char *change_one(trial *run, mas_table *candidate)
{
    size_t position = gsl_rng_uniform_int(run->generator, candidate->count);
    mas_row *row = &candidate->rows[position];
    const char *quantity = mas_table_text(candidate, row->quantity);
    size_t which = position_of(run, quantity);
    rounding_rule rule = run->rules[which];
    double change = 10.0 * fmax(most_rounding(rule, row->value), 1e-9 * fabs(row->value));
    /* A value that is taken past a power of ten is rounded ten times as coarsely. */
    change = fmax(change, 10.0 * most_rounding(rule, fabs(row->value) + change));
    float single = (float)row->value;
    row->value = round_by(rule, row->value + change);
    bool is_float32_of_it = fabs(row->value - single) < 0.1 * change;
    return change > 0.0 && !is_float32_of_it && variety(run, which) >= 4 ? quantity : NULL;
}

/* Age 0 and the F for a given catch follow from each other, so the audit keeps the candidate's
 * rounded age 0, and sees less than a comparison does (docs/audit.md). */
static bool rests_on_rounded_age_0(const trial *run)
{
    bool given_catch = false;
    for (size_t i = 0; i < run->model->fleet_count; i++) {
        given_catch = given_catch || run->model->fleets[i].given_catch.given;
    }
    return given_catch && run->model->ages.first == 0 && run->mixed;
}

static bool one_change_fails(trial *run)
{
    mas_table candidate = candidate_of(run, &run->right);
    const char *quantity = candidate.count == 0 ? NULL : change_one(run, &candidate);
    for (method how = 0; how < METHODS && quantity != NULL; how++) {
        outcome result = judge(run, &candidate, how);
        bool excused =
            how == AUDIT && (!result.judged || !result.whole || rests_on_rounded_age_0(run));
        expect(!result.passed || excused, run, how, quantity, &result);
        expect(*result.cause == '\0', run, how, result.cause, &result);
    }
    mas_table_free(&candidate);
    return quantity != NULL;
}

static void scale(mas_parameter *parameter, double factor)
{
    for (size_t i = 0; i < parameter->count; i++) {
        parameter->values[i] *= factor;
    }
}

/* Shares must go on summing to 1. */
static bool is_free(const mas_case *model, const mas_parameter *parameter, bool is_matrix)
{
    for (size_t i = 0; i < model->population_count; i++) {
        is_matrix = (is_matrix && parameter != &model->populations[i].movement_rates) ||
                    parameter == &model->populations[i].recruitment.area_shares;
    }
    return parameter->given && !is_matrix;
}

static void give_all_digits(mas_parameter *parameter, bool is_matrix, void *context)
{
    const trial *run = context;
    for (size_t i = 0; i < parameter->count && is_free(run->model, parameter, is_matrix); i++) {
        double *value = &parameter->values[i];
        *value *= fmod(*value, 0.125) == 0.0 ? 1.0 : 1.0 - 0.05 * gsl_rng_uniform(run->generator);
    }
}

static void round_values(mas_parameter *parameter, bool is_matrix, void *context)
{
    const trial *run = context;
    rounding_rule rule = {BY_DIGITS, 5 + (int)(run->seed % 4)};
    for (size_t i = 0; i < parameter->count && is_free(run->model, parameter, is_matrix); i++) {
        parameter->values[i] = round_by(rule, parameter->values[i]);
    }
}

/* The program ran with every digit, and its case was copied from a report with 5 to 8. */
static bool rounded_case_passes(trial *run)
{
    mas_messages messages = {0};
    mas_case_each_parameter(run->model, give_all_digits, run);
    mas_table_free(&run->right);
    bool valid = mas_case_validate(run->model, &messages) == MAS_OK &&
                 mas_case_results(run->model, &run->right, &messages) == MAS_OK;
    mas_case_each_parameter(run->model, round_values, run);
    draw_candidate(run);
    mas_table candidate = candidate_of(run, &run->right);
    outcome result = valid ? judge(run, &candidate, AUDIT) : (outcome){0};
    expect(result.passed || !result.judged, run, AUDIT, "a right result fails", &result);
    mas_table_free(&candidate);
    return result.judged;
}

/* A program with 3% more natural mortality reports its numbers, and then right rows.
 */
static bool right_rows_do_not_help(trial *run)
{
    mas_messages messages = {0};
    mas_case *other = NULL;
    mas_table wrong = {0};
    mas_table candidate = {0};
    assert_ok(mas_case_copy(run->model, &other, &messages), &messages);
    scale(&other->populations[0].natural_mortality, 1.03);
    size_t numbers = position_of(run, "numbers");
    if (mas_case_results(other, &wrong, &messages) == MAS_OK) {
        add_quantity(&wrong, "numbers", run->summed_over[numbers], run->rules[numbers], &candidate);
    }
    outcome result = judge(run, &candidate, AUDIT);
    bool failed = result.judged && !result.passed;
    for (size_t i = 0; i < run->count && failed; i++) {
        if (run->given[i] && i != numbers) {
            add_quantity(&run->right, run->names[i], run->summed_over[i], run->rules[i],
                         &candidate);
        }
    }
    result = failed ? judge(run, &candidate, AUDIT) : result;
    expect(!(failed && result.passed), run, AUDIT, "right rows made it pass", &result);
    mas_table_free(&candidate);
    mas_table_free(&wrong);
    mas_case_free(other);
    return failed;
}

/* Each value is off by its own factor, of an order that is drawn for the quantity. */
static bool spoil(trial *run, mas_table *candidate, const char *quantity)
{
    double size = pow(10.0, -2.0 * gsl_rng_uniform(run->generator));
    bool changed = false;
    for (size_t i = 0; i < candidate->count; i++) {
        mas_row *row = &candidate->rows[i];
        if (strcmp(mas_table_text(candidate, row->quantity), quantity) == 0) {
            row->value *= 1.0 + size * (0.1 + gsl_rng_uniform(run->generator));
            changed = changed || row->value > 0.0;
        }
    }
    return changed;
}

static bool has_finding(const mas_verdict *verdict, const char *quantity)
{
    for (size_t i = 0; i < verdict->finding_count; i++) {
        if (strcmp(verdict->findings[i].place.quantity, quantity) == 0) {
            return true;
        }
    }
    return false;
}

static bool two_faults_show(trial *run)
{
    static const char *const equations[] = {"total_mortality",  "spawning_weight", "numbers",
                                            "spawning_biomass", "recruits",        "catch_numbers",
                                            "catch_biomass",    "survey_numbers"};
    const size_t count = sizeof equations / sizeof *equations;
    size_t first = gsl_rng_uniform_int(run->generator, count);
    const char *both[] = {
        equations[first],
        equations[(first + 1 + gsl_rng_uniform_int(run->generator, count - 1)) % count]};
    for (size_t i = 0; i < run->count; i++) {
        run->rules[i] = (rounding_rule){BY_DIGITS, run->seed % 2 == 0 ? 17 : 7};
        run->given[i] = run->given[i] || strcmp(run->names[i], both[0]) == 0 ||
                        strcmp(run->names[i], both[1]) == 0;
    }
    mas_table candidate = candidate_of(run, &run->right);
    bool planted = spoil(run, &candidate, both[0]) && spoil(run, &candidate, both[1]);
    if (planted) {
        mas_messages messages = {0};
        mas_verdict verdict = {0};
        assert_ok(mas_audit(&candidate,
                            (mas_audit_options){mas_default_tolerance(), .model = run->model},
                            &verdict, &messages),
                  &messages);
        for (size_t i = 0; i < 2; i++) {
            outcome result = {.findings = verdict.finding_count};
            snprintf(result.message, sizeof result.message, "the other is in %s", both[1 - i]);
            expect(has_finding(&verdict, both[i]), run, AUDIT, both[i], &result);
        }
        mas_verdict_free(&verdict);
    }
    mas_table_free(&candidate);
    return planted;
}

static void right_results_pass_however_they_are_rounded(void **state)
{
    (void)state;
    hold(right_passes, 0, MAS_EVERY_FEATURE, 50);
}

static void right_results_pass_against_a_rounded_case(void **state)
{
    (void)state;
    /* The published iteration may stop one iterate sooner for a rounded case. */
    hold(rounded_case_passes, 400000, MAS_EVERY_FEATURE & ~MAS_FEATURE(ITERATE), 24);
}

static void one_changed_value_fails_and_has_no_cause(void **state)
{
    (void)state;
    hold(one_change_fails, 100000, MAS_EVERY_FEATURE, 50);
}

static void adding_right_rows_never_makes_a_pass(void **state)
{
    (void)state;
    hold(right_rows_do_not_help, 200000, MAS_EVERY_FEATURE, 10);
}

static void two_faults_are_two_findings(void **state)
{
    (void)state;
    hold(two_faults_show, 300000, MAS_EVERY_FEATURE, 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(right_results_pass_however_they_are_rounded),
        cmocka_unit_test(right_results_pass_against_a_rounded_case),
        cmocka_unit_test(one_changed_value_fails_and_has_no_cause),
        cmocka_unit_test(adding_right_rows_never_makes_a_pass),
        cmocka_unit_test(two_faults_are_two_findings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
