/* Properties of reference points on random cases, each with a control on which it must fail. */
#include <math.h>
#include <stdio.h>

#include "documents.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/curves.h"
#include "masref/refpoints.h"
#include "masref/results.h"
#include "support.h"

enum {
    CASES = 25
};

static const mas_key whole = {0};

/* Movement with mortality is slow, and has test_points_and_forecasts.c. */
static const unsigned quick_features = MAS_EVERY_FEATURE & ~MAS_FEATURE(MOVEMENT_TIMING);

static mas_table points_of(const mas_case *model)
{
    mas_messages messages = {0};
    mas_table table = {0};
    mas_refpoint_options options = {.f_step = 0.05, .f_max = 4.0, .refine = true};
    assert_ok(mas_reference_points(model, &options, &table, &messages), &messages);
    return table;
}

/* Deletes the document. */
static mas_case *case_of(cJSON *document)
{
    mas_case *model = case_from_document(document);
    cJSON_Delete(document);
    return model;
}

static bool found(const mas_table *table, const char *status)
{
    return table_value(table, status, whole) == MAS_POINT_FOUND;
}

/* The last year's catch, after a long time at one F. */
static double long_run_yield(mas_case *model, double f)
{
    mas_messages messages = {0};
    mas_run *run = NULL;
    model->fleets->f.values[0] = f / (double)model->season_count;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    unsigned all_but_year = ~(unsigned)(MAS_BY_YEAR | MAS_BY_ITEM);
    double yield = mas_result_total(run, mas_result_named("catch_biomass"), all_but_year,
                                    (mas_cell){.year = model->year_count - 1});
    mas_run_free(run);
    return yield;
}

static void fishing_at_f_msy_ends_at_msy(void **state)
{
    (void)state;
    size_t tried = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        cJSON *document = random_document(
            seed, MAS_FEATURE(SEASONS) | MAS_FEATURE(POOLED_SEXES) | MAS_FEATURE(NATAL_HOMING) |
                      MAS_FEATURE(LATE_RECRUITS) | MAS_FEATURE(DENSITY_DEPENDENCE));
        mas_list_reindex(cJSON_GetObjectItem(document, "fleets"), (const size_t[]){0}, 1);
        mas_document_visit(document, "f", object_set, "0.1");
        mas_document_remove(document, "area");
        object_set(document, "years", "{'first': 1, 'last': 2000}");
        mas_case *model = case_of(document);
        mas_table table = points_of(model);
        if (found(&table, "status_msy")) {
            double f = table_value(&table, "f_msy", whole);
            double msy = table_value(&table, "msy", whole);
            assert_close(long_run_yield(model, f), msy, 1e-6);
            assert_true(long_run_yield(model, 0.9 * f) < msy * (1.0 - 1e-5));
            tried++;
        }
        mas_table_free(&table);
        mas_case_free(model);
    }
    assert_true(tried > CASES / 2);
}

/* Whether the whole system's curve falls at every step. */
static bool curve_falls(const mas_table *table, const char *quantity)
{
    double before = INFINITY;
    bool falls = true;
    for (int point = 0; point <= 80; point++) {
        char item[32];
        snprintf(item, sizeof item, "%.10g", 0.05 * point);
        double value = table_value(table, quantity, (mas_key){.item = item});
        falls = falls && value < before;
        before = value;
    }
    return falls;
}

static void curves_and_points_are_in_order(void **state)
{
    (void)state;
    size_t maxima = 0;
    size_t crashes = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        mas_case *model = case_of(random_document(seed, quick_features));
        mas_table table = points_of(model);
        assert_true(curve_falls(&table, "spr"));
        assert_false(curve_falls(&table, "ypr"));
        if (found(&table, "status_max")) {
            assert_true(table_value(&table, "f_0_1", whole) < table_value(&table, "f_max", whole));
            maxima++;
        }
        if (found(&table, "status_crash")) {
            double crash = table_value(&table, "f_crash", whole);
            char past[32];
            char before[32];
            snprintf(past, sizeof past, "%.10g", 0.05 * ceil(crash / 0.05));
            snprintf(before, sizeof before, "%.10g", 0.05 * floor(crash / 0.05));
            assert_true(table_value(&table, "equilibrium_yield", (mas_key){.item = past}) == 0.0);
            assert_true(table_value(&table, "equilibrium_yield", (mas_key){.item = before}) > 0.0);
            crashes++;
        }
        mas_table_free(&table);
        mas_case_free(model);
    }
    assert_true(maxima > 0 && crashes > 0);
}

static void f_msy_is_f_max_under_constant_recruitment(void **state)
{
    (void)state;
    size_t tried = 0;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        for (int constant = 0; constant <= 1; constant++) {
            cJSON *document = random_document(seed, MAS_FEATURE(SEASONS) | MAS_FEATURE(PLUS_GROUP));
            mas_document_remove(document, "area");
            mas_document_visit(document, "steepness", object_set, constant ? "1" : "0.6");
            mas_case *model = case_of(document);
            mas_table table = points_of(model);
            if (found(&table, "status_max")) {
                assert_int_equal(is_close(table_value(&table, "f_msy", whole),
                                          table_value(&table, "f_max", whole), 1e-8, 0.0),
                                 constant);
                tried++;
            }
            mas_table_free(&table);
            mas_case_free(model);
        }
    }
    assert_true(tried > 0);
}

/* The search checks its own answer. Fishing evenly is one of its choices, so it cannot do worse. */
static void the_best_f_by_area_is_found(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < CASES; seed++) {
        mas_case *model = case_of(random_document(seed, quick_features));
        for (int keeping = 0; keeping <= 1; keeping++) {
            mas_messages messages = {0};
            mas_table table = {0};
            mas_refpoint_options options = {0.1, 3.0, .by_area = true,
                                            .least_depletion = 0.3 * keeping};
            assert_ok(mas_reference_points(model, &options, &table, &messages), &messages);
            if (!keeping && found(&table, "status_msy")) {
                assert_true(table_value(&table, "optimal_yield", whole) >=
                            table_value(&table, "msy", whole));
            }
            mas_table_free(&table);
        }
        mas_case_free(model);
    }
}

/* Analytic: equal areas that exchange fish are the one area of SDD eq. 74, 77 and 81. */
static void equal_areas_collapse_to_the_one_area_formulas(void **state)
{
    (void)state;
    mas_case *model = case_from_text(
        "{'masref': 1, 'ages': {'first': 1, 'plus': 2}, 'areas': ['a', 'b'], 'populations': [{"
        " 'name': 'p', 'natural_mortality': 0.3, 'spawning_time': 0.25,"
        " 'weight': {'model': 'empirical', 'at_age': 2}, 'movement': [[0.6, 0.4], [0.4, 0.6]],"
        " 'maturity': {'model': 'empirical', 'at_age': 1},"
        " 'recruitment': {'model': 'ricker', 'alpha': 3, 'beta': 0.01, 'female_fraction': 0.4}}],"
        " 'fleets': [{'name': 'f', 'selectivity': {'model': 'empirical', 'at_age': 1}}]}");
    mas_table table = points_of(model);
    mas_key in_a = {.area = "a", .item = "0.5"};
    double sbpr = 0.8 * exp(-0.2) / (1.0 - exp(-0.8));
    assert_close(table_value(&table, "ypr", in_a), 2.0 * 0.5 / 0.8, 1e-14);
    assert_close(table_value(&table, "sbpr", in_a), sbpr, 1e-14);
    assert_close(table_value(&table, "equilibrium_spawning_biomass", in_a),
                 mas_ricker_equilibrium(sbpr, 3.0, 0.01), 1e-14);
    mas_table_free(&table);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fishing_at_f_msy_ends_at_msy),
        cmocka_unit_test(curves_and_points_are_in_order),
        cmocka_unit_test(f_msy_is_f_max_under_constant_recruitment),
        cmocka_unit_test(the_best_f_by_area_is_found),
        cmocka_unit_test(equal_areas_collapse_to_the_one_area_formulas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
