/* Reference points and forecasts of random cases, under every way of stating F. Origin: the audit
 * is the second opinion, and the long run is analytic, since an equilibrium is what a constant F
 * leads to. MASREF_POINT_RUNS sets the number of cases for each property. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "documents.h"
#include "masoracle/audit.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/forecast.h"
#include "masref/refpoints.h"
#include "support.h"

static mas_messages messages;

static uint64_t runs(void)
{
    const char *text = getenv("MASREF_POINT_RUNS");
    return text == NULL ? 7 : strtoull(text, NULL, 10);
}

/* Any six seeds in a row have every pattern with every measure. */
static cJSON *document_of(uint64_t seed, unsigned features, bool mean_biology)
{
    static const char *const measures[] = {"apical", "mean", "summed"};
    cJSON *document = random_document(seed, features);
    mas_case *model = case_from_document(document);
    char years[64];
    char text[512];
    snprintf(years, sizeof years, "{'first': %d, 'last': %d}", model->years.first,
             model->years.last - (model->year_count > 2));
    snprintf(text, sizeof text,
             "{'f_pattern': '%s', 'f_measure': '%s', 'mean_f_ages': {'first': %d, 'last': %d},"
             " 'percentages': [40], %s%s%s %s%s%s 'plus_group': true}",
             seed % 2 == 0 ? "as_fished" : "same_in_every_area", measures[seed % 3],
             model->ages.first + 1, model->ages.plus, seed % 5 < 3 ? "'f_years': " : "",
             seed % 5 < 3 ? years : "", seed % 5 < 3 ? "," : "",
             mean_biology ? "'biology_years': " : "", mean_biology ? years : "",
             mean_biology ? "," : "");
    object_set(document, "reference_points", text);
    mas_case_free(model);
    return document;
}

static bool passes(const mas_case *model, const mas_table *table, bool strict)
{
    mas_verdict verdict = {0};
    mas_audit_options options = {.tolerance = mas_default_tolerance(), .model = model};
    assert_ok(mas_audit(table, options, &verdict, &messages), &messages);
    verdict.strict = strict;
    bool passed = mas_verdict_passed(&verdict);
    if (!passed && strict) {
        print_error("%s: %zu values fail, and %zu rows are not checked\n", model->source,
                    verdict.failed, verdict.rows_not_checked);
    }
    mas_verdict_free(&verdict);
    return passed;
}

/* It passes as it is, and fails with the last large value of a quantity 1% larger. */
static void check_audit(const mas_case *model, mas_table *table, const char *quantity)
{
    assert_true(passes(model, table, true));
    for (size_t i = table->count; i-- > 0;) {
        mas_row *row = &table->rows[i];
        if (strcmp(mas_table_text(table, row->quantity), quantity) == 0 && row->value > 0.03) {
            row->value *= 1.01;
            assert_false(passes(model, table, false));
            break;
        }
    }
    mas_table_free(table);
}

static void reference_points_pass_their_audit(void **state)
{
    (void)state;
    static const char *const changed[] = {"ypr", "relative_f", "equilibrium_yield_closed", "sbpr"};
    for (uint64_t seed = 0; seed < runs(); seed++) {
        cJSON *document = document_of(seed, MAS_EVERY_FEATURE, seed % 4 == 1);
        mas_case *model = case_from_document(document);
        mas_refpoint_options options = {0.1, 1.0, .refine = seed % 3 == 0};
        mas_table table = {0};
        assert_ok(mas_reference_points(model, &options, &table, &messages), &messages);
        check_audit(model, &table, changed[seed % 4]);
        mas_case_free(model);
        cJSON_Delete(document);
    }
}

static const mas_forecast_options deterministic = {
    .f = NAN,
    .total_catch = NAN,
    .probability = NAN,
    .rebuilding = NAN,
    .summarised = {[MAS_FORECAST_F] = true, [MAS_FORECAST_CATCH_BIOMASS] = true}};

/* Summaries alone cannot show a pulse that takes the recruits which it helps to decide. */
static bool shows_every_year(const mas_case *model)
{
    return model->ages.first > 0 || model->removal.method != MAS_REMOVAL_PULSE;
}

static void forecasts_pass_their_audit(void **state)
{
    (void)state;
    static const char *const blocks[] = {
        "{'years': 3, 'f': [0.3, 0.2]}",
        "{'years': 3, 'f_reference': {'point': 'f_spr', 'percentage': 60, 'share': [1, 0.7]}}",
        "{'years': 3, 'rule': {'f': 0.3, 'trigger': 0.9, 'limit': 0.1}, 'rule_by_area': true}",
        "{'years': 3, 'rule': {'f': 0.3, 'trigger': 0.6, 'max_change': 0.1}}",
        "{'years': 3, 'f_reference': {'point': 'f_0_1'}}",
        "{'years': 3}",
        "{'years': 2, 'catch': 10}"};
    for (uint64_t seed = 0; seed < runs(); seed++) {
        cJSON *document = document_of(seed, MAS_EVERY_FEATURE, seed % 4 == 1);
        object_set(document, "forecast", blocks[seed % 7]);
        mas_case *model = case_from_document(document);
        mas_forecast forecast;
        mas_table path = {0};
        mas_table summaries = {0};
        const mas_forecast_model given = {model, "case", .weight = 1.0};
        assert_ok(mas_forecast_open(&forecast, &given, 1, &deterministic, &messages), &messages);
        assert_ok(mas_forecast_run_table(&forecast, &path, &messages), &messages);
        assert_ok(mas_forecast_results(&forecast, &summaries, &messages), &messages);
        check_audit(model, &path, "fishing_mortality");
        assert_true(passes(model, &summaries, shows_every_year(model)));
        mas_table_free(&summaries);
        mas_forecast_close(&forecast);
        mas_case_free(model);
        cJSON_Delete(document);
    }
}

/* False if a population had died out before the first year, from which it cannot come back. */
static bool long_run(const mas_case *model, double f, mas_year_totals *last)
{
    const size_t years = 1000;
    mas_projection *projection = NULL;
    assert_ok(mas_projection_create(model, years, &projection, &messages), &messages);
    for (size_t year = 0; year < years; year++) {
        assert_ok(mas_projection_prepare(projection, &messages), &messages);
        mas_projection_set_f(projection, f);
        assert_ok(mas_projection_take(projection, &messages), &messages);
    }
    *last = mas_run_scope_totals(projection->run, projection->year - 1, 0);
    bool alive = true;
    for (size_t population = 0; population < model->population_count; population++) {
        alive = alive && !mas_equilibrium_collapsed(projection->run->initial, population);
    }
    mas_projection_free(projection);
    return alive;
}

/* Left out: a run keeps the plus group's first size, an iterated S0, and no spawners of age 0. */
static void a_constant_f_leads_to_its_equilibrium(void **state)
{
    (void)state;
    const unsigned features = MAS_EVERY_FEATURE & ~(MAS_FEATURE(PLUS_GROUP) | MAS_FEATURE(ITERATE) |
                                                    MAS_FEATURE(CONVENTIONS));
    const mas_refpoint_options options = {.f_step = 0.05, .f_max = 0.1};
    const mas_key at_f = {.item = "0.05"};
    size_t compared = 0;
    for (uint64_t seed = 0; seed < runs(); seed++) {
        cJSON *document = document_of(seed, features, false);
        mas_case *model = case_from_document(document);
        mas_table points = {0};
        assert_ok(mas_reference_points(model, &options, &points, &messages), &messages);
        mas_year_totals last;
        if (long_run(model, 0.05, &last)) {
            assert_close(last.f, 0.05, 1e-12);
            assert_close(last.catch_biomass, table_value(&points, "equilibrium_yield", at_f), 1e-6);
            assert_close(last.recruits, table_value(&points, "equilibrium_recruits", at_f), 1e-6);
            assert_close(last.spawning_biomass,
                         table_value(&points, "equilibrium_spawning_biomass", at_f), 1e-6);
            compared++;
        }
        mas_table_free(&points);
        mas_case_free(model);
        cJSON_Delete(document);
    }
    assert_true(compared > runs() / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(reference_points_pass_their_audit),
                                       cmocka_unit_test(forecasts_pass_their_audit),
                                       cmocka_unit_test(a_constant_f_leads_to_its_equilibrium)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
