/* The closed loop, seen through an outside assessment that the tests play. Origin: analytic. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/strategy_evaluation.h"
#include "support.h"

static const char truth[] =
    "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 11, 'last': 13},"
    " 'populations': [{'name': 'cod', 'natural_mortality': 0.3, 'spawning_time': 0.2,"
    "   'weight': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [1, 2, 4]}},"
    "   'maturity': {'model': 'logistic', 'a50': 2, 'slope': 0.4},"
    "   'recruitment': {'model': 'mean', 'r0': 1000, 'female_fraction': 0.4, 'sigma': 0.6}}],"
    " 'fleets': [{'name': 'trawl', 'f': 0.2, 'initial_f': 0.1,"
    "   'selectivity': {'model': 'logistic', 'a50': 2, 'slope': 0.5}}],"
    " 'surveys': [{'name': 'young', 'selectivity': {'model': 'empirical',"
    "   'at_age': {'by': ['age'], 'values': [1, 0, 0]}}}],"
    " 'observations': {'components': ["
    "   {'quantity': 'catch_proportion', 'fleet': 'trawl', 'likelihood': 'multinomial', 'n': 500},"
    "   {'quantity': 'survey_numbers', 'fleet': 'young', 'likelihood': 'lognormal', 'cv': 0.3}]}}";

static const char *json_file(const char *name, const char *text)
{
    char json[4096];
    snprintf(json, sizeof json, "%s", text);
    for (char *quote = strchr(json, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    return temporary_file(name, json);
}

/* The results of a study of that truth. `rest` is the study's other fields. */
static mas_table evaluate(const char *rest, mas_outside_assessment *outside, const void *context,
                          mas_status checked)
{
    char text[2048];
    snprintf(text, sizeof text,
             "{'masref_study': 1, 'operating_models': [{'name': 'm', 'case': 'truth.json'}], %s}",
             rest);
    json_file("truth.json", truth);
    mas_messages messages = {0};
    mas_study *study = NULL;
    mas_replicates replicates;
    mas_evaluation evaluation = {0};
    mas_table table = {0};
    const mas_evaluation_options options = {.outside = outside, .context = context};
    assert_ok(mas_study_read(json_file("study.json", text), &study, &messages), &messages);
    assert_ok(mas_evaluation_run(study, &options, &replicates, &messages), &messages);
    assert_ok(mas_evaluation_summarise(study, &replicates, &evaluation, &messages), &messages);
    assert_int_equal(mas_evaluation_check(&evaluation, &messages), checked);
    mas_evaluation_table(&evaluation, &table);
    assert_ok(mas_evaluation_replicate_table(study, &replicates, &table, &messages), &messages);
    mas_evaluation_free(&evaluation);
    mas_replicates_free(&replicates);
    mas_study_free(study);
    return table;
}

static double yearly_catch(const mas_table *table, const char *item, const char *year)
{
    return table_value(table, "strategy_yearly_catch", (mas_key){.year = year, .item = item});
}

typedef struct {
    size_t calls;
    int last_year[8], latest_row[8];
    double recruits[8], last_catch[8];
} notebook;

/* Always finds an unfished stock, with 100 times the last year's label to be caught. */
static bool take_notes(const void *context, const mas_case *model,
                       const mas_observations *observations, mas_table *wanted,
                       mas_messages *messages)
{
    (void)messages;
    notebook *notes = *(notebook *const *)context;
    const size_t call = notes->calls++;
    char year[MAS_LABEL_SIZE];
    snprintf(year, sizeof year, "%d", model->years.last);
    notes->last_year[call] = model->years.last;
    notes->latest_row[call] = model->years.first - 1 + (int)observations->table.count / 4;
    notes->recruits[call] =
        table_sum(&observations->table, "survey_numbers", (mas_key){.year = year});
    notes->last_catch[call] = model->fleets->given_catch.values[model->year_count - 1];
    for (size_t i = 0; i < wanted->count; i++) {
        wanted->rows[i].value = 100.0 * model->years.last;
    }
    return true;
}

#define BY_COMMAND "'assessment': {'model': 'command', 'case': 'truth.json'}"

static void strategies_see_the_past_and_share_their_errors(void **state)
{
    (void)state;
    notebook notes = {0};
    notebook *context = &notes;
    mas_table table =
        evaluate("'years': 6, 'replicates': 1, 'strategies': ["
                 "{'name': 'light', 'interval': 2, 'lag': 2, 'rule': {'f': 0.1}, " BY_COMMAND "},"
                 "{'name': 'heavy', 'interval': 2, 'lag': 2, 'rule': {'f': 0.4}, " BY_COMMAND "}]",
                 take_notes, (const void *)&context, MAS_OK);
    assert_int_equal(notes.calls, 6);
    for (size_t call = 0; call < 3; call++) {
        assert_int_equal(notes.last_year[call], 12 + 2 * call);
        assert_int_equal(notes.latest_row[call], 12 + 2 * call);
        /* Recruits do not depend on fishing, though the compositions drawn before them do. */
        assert_close(notes.recruits[3 + call], notes.recruits[call], 1e-14);
    }
    assert_false(is_close(notes.recruits[1], notes.recruits[2], 1e-3, 0.0));
    assert_close(yearly_catch(&table, "heavy/m/1", "17"), 1400.0 * (1.0 - exp(-0.4)), 1e-10);
    assert_close(notes.last_catch[2], 1400.0 * (1.0 - exp(-0.1)), 1e-10);
    mas_table_free(&table);
}

/* Fails on the data of one year, or with 0 of all. */
static bool fail_in(const void *context, const mas_case *model,
                    const mas_observations *observations, mas_table *wanted, mas_messages *messages)
{
    (void)observations;
    (void)messages;
    const int year = *(const int *)context;
    for (size_t i = 0; i < wanted->count; i++) {
        wanted->rows[i].value = model->years.last == year ? NAN : 10.0 * model->years.last;
    }
    return year != 0;
}

static void a_failed_assessment_is_counted_and_keeps_the_advice(void **state)
{
    (void)state;
    static const char study[] =
        "'years': 4, 'replicates': 3, 'strategies': [{'name': 's', 'rule': {'f': 0.5}, " BY_COMMAND
        "}]";
    const mas_key total = {.item = "s/m/total"};
    mas_table table = evaluate(study, fail_in, &(int){15}, MAS_OK);
    assert_close(table_value(&table, "strategy_assessments", total), 12.0, 0.0);
    assert_close(table_value(&table, "strategy_failed_assessments", total), 3.0, 0.0);
    assert_close(yearly_catch(&table, "s/m/2", "16"), 140.0 * (1.0 - exp(-0.5)), 1e-10);
    assert_close(yearly_catch(&table, "s/m/2", "17"), 160.0 * (1.0 - exp(-0.5)), 1e-10);
    mas_table_free(&table);
    table = evaluate(study, fail_in, &(int){0}, MAS_FAILED_CHECK);
    assert_close(table_value(&table, "strategy_failed_assessments", total), 12.0, 0.0);
    assert_close(yearly_catch(&table, "s/m/1", "14"), yearly_catch(&table, "s/m/1", "13"), 1e-10);
    mas_table_free(&table);
}

static void implementation_error_has_mean_1_and_the_given_cv(void **state)
{
    (void)state;
    const double count = 3000.0;
    const double cv = 0.5;
    mas_table table = evaluate("'years': 1, 'replicates': 3000, 'implementation_cv': 0.5, "
                               "'strategies': [{'name': 'a', 'rule': {'f': 1, 'max_catch': 10}},"
                               "{'name': 'b', 'rule': {'f': 1, 'max_catch': 30}}]",
                               NULL, NULL, MAS_OK);
    /* Four standard errors. That of a standard deviation follows from the kurtosis, 8.04. */
    assert_close(yearly_catch(&table, "a/m/mean", "14"), 10.0, 4.0 * cv / sqrt(count));
    assert_close(yearly_catch(&table, "a/m/se", "14") * sqrt(count), 10.0 * cv,
                 4.0 * sqrt(7.04 / (4.0 * count)));
    assert_close(table_value(&table, "strategy_catch", (mas_key){.item = "b/m/difference_se"}),
                 2.0 * yearly_catch(&table, "a/m/se", "14"), 1e-9);
    mas_table_free(&table);
}

static bool find_far_too_many(const void *context, const mas_case *model,
                              const mas_observations *observations, mas_table *wanted,
                              mas_messages *messages)
{
    fail_in(&(int){1}, model, observations, wanted, messages);
    for (size_t i = 0; i < wanted->count; i++) {
        wanted->rows[i].value *= *(const double *)context;
    }
    return true;
}

static void a_closed_fishery_and_an_impossible_catch_behave(void **state)
{
    (void)state;
    mas_table table = evaluate("'years': 8, 'replicates': 2, 'strategies': ["
                               "{'name': 'shut', 'rule': {'f': 0}, 'assessment': {'model': 'index',"
                               " 'quantity': 'survey_numbers'}},"
                               "{'name': 'none', 'control': 'f', 'rule': {'f': 0}},"
                               "{'name': 'greedy', 'rule': {'f': 0.2}, " BY_COMMAND "},"
                               "{'name': 'most', 'control': 'f', 'rule': {'f': 5}}]",
                               find_far_too_many, &(double){1e9}, MAS_OK);
    assert_within(table_value(&table, "strategy_catch", (mas_key){.item = "shut/m/p95"}), 0.0, 0.0);
    assert_within(table_value(&table, "strategy_depletion", (mas_key){.item = "none/m/difference"}),
                  0.0, 0.0);
    /* A limit that cannot be taken is fished at removal.max_f, 5. */
    assert_close(yearly_catch(&table, "greedy/m/1", "15"), yearly_catch(&table, "most/m/1", "15"),
                 1e-9);
    mas_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strategies_see_the_past_and_share_their_errors),
        cmocka_unit_test(a_failed_assessment_is_counted_and_keeps_the_advice),
        cmocka_unit_test(implementation_error_has_mean_1_and_the_given_cv),
        cmocka_unit_test(a_closed_fishery_and_an_impossible_catch_behave)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
