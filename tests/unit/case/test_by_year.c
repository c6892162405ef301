/* Every parameter that the field table lets vary by year does so in a run. Origin: analytic, since
 * a run must equal one that makes all its schedules anew each year. */
#include "case/case_record.h"
#include "case/fields.h"
#include "masref/case_io.h"
#include "model/population/population.h"
#include "support.h"

#define SIZES "'a_min': 1, 'a_max': 4, 'l_min': 20, 'l_max': 60"
#define ALLOMETRIC "'weight': {'model': 'allometric', 'a': 1e-5, 'b': 3.1}"
#define LOGISTIC "{'model': 'logistic', 'a50': 2.5, 'slope': 0.4}"
#define THOMPSON "{'model': 'thompson', 'a50': 2.5, 'slope': 0.4, 'shape': 0.2}"
#define EMPIRICAL "{'model': 'empirical', 'at_age': 0.6}"
#define BY_A95 "{'model': 'logistic', 'a50': 2.5, 'a95': 4}"
#define BY_RATE "{'model': 'logistic', 'a50': 2.5, 'rate': 1.4}"
#define DOME                                                                                       \
    "{'model': 'double_logistic', 'a50': 2, 'slope': 0.4, 'a50_descending': 4,"                    \
    " 'slope_descending': 0.7}"

/* It holds each row that may vary by year at least once. */
static const char every_form[] =
    "{'masref': 1, 'ages': {'first': 1, 'plus': 4}, 'years': {'first': 1, 'last': 2},"
    " 'areas': ['in', 'out'], 'populations': ["
    "{'name': 'a', 'natural_mortality': 0.2, 'spawning_time': 0.3, 'maturity': " LOGISTIC ","
    " 'growth': {'model': 'von_bertalanffy', 'l_inf': 80, 'k': 0.3, 'a0': -0.5},"
    " 'weight': {'model': 'allometric', 'a': 1e-5, 'b': 3.1, 'density_dependence': 1e-5},"
    " 'fecundity': {'model': 'proportional', 'eggs_per_weight': 30},"
    " 'movement': [[0.9, 0.1], [0.3, 0.7]],"
    " 'recruitment': {'model': 'beverton_holt', 'r0': 1000, 'steepness': 0.7, 'deviations': 0.2, "
    "'sigma': 0.4,"
    " 'distribution': [[0.8, 0.2], [0.4, 0.6]]}},"
    "{'name': 'b', 'natural_mortality': {'model': 'hoenig', 'maximum_age': 20},"
    " 'growth': {'model': 'modified_von_bertalanffy', " SIZES ", 'c': 0.7}, " ALLOMETRIC ","
    " 'maturity': " DOME ", 'fecundity': {'model': 'linear', 'intercept': 5, 'slope': 2},"
    " 'recruitment': {'model': 'ricker', 'r0': 1000, 'steepness': 0.7}},"
    "{'name': 'c', 'natural_mortality': 0.2, 'maturity': " THOMPSON ", " ALLOMETRIC ","
    " 'growth': {'model': 'schnute', " SIZES ", 'alpha': 0.3, 'beta': 0.8},"
    " 'recruitment': {'model': 'beverton_holt', 'alpha': 1000, 'beta': 50}},"
    "{'name': 'd', 'natural_mortality': 0.2, 'maturity': " EMPIRICAL ", " ALLOMETRIC ","
    " 'growth': {'model': 'schnute_gompertz', " SIZES ", 'alpha': 0.3},"
    " 'recruitment': {'model': 'shepherd', 'alpha': 9, 'beta': 50, 'c': 1.2}},"
    "{'name': 'e', 'natural_mortality': 0.2, 'maturity': " LOGISTIC ","
    " 'weight': {'model': 'empirical', 'at_age': 2, 'spawning_at_age': 3},"
    " 'recruitment': {'model': 'mean', 'r0': 1000}},"
    "{'name': 'f', 'natural_mortality': 0.2, 'maturity': " BY_A95 ","
    " 'weight': {'model': 'empirical', 'at_age': 2}, 'movement_rates': [[0, 0.1], [0.3, 0]],"
    " 'recruitment': {'model': 'mean', 'r0': 1000, 'area_shares': 0.5}},"
    "{'name': 'g', 'natural_mortality': 0.2, 'maturity': " BY_RATE ", 'f_before_spawning': 0.3,"
    " 'm_before_spawning': 0.6, 'weight': {'model': 'empirical', 'at_age': 2},"
    " 'survival': {'deviations': 0.1}, 'recruitment': {'model': 'mean', 'r0': 1000}}],"
    " 'fleets': [{'name': 'f', 'f': 0.2, 'initial_f': 0.1, 'time': 0.4, 'selectivity': " DOME "},"
    " {'name': 'g', 'catch': 50, 'weight_at_age': 2, 'selectivity': " THOMPSON "},"
    " {'name': 'h', 'f': 0.1, 'selectivity': " EMPIRICAL ", 'retention': " EMPIRICAL
    ", 'discard_mortality': 0.4},"
    " {'name': 'i', 'f': 0.1, 'selectivity': " BY_A95 ", 'retention': " BY_A95 "},"
    " {'name': 'j', 'f': 0.1, 'selectivity': " BY_RATE ", 'retention': " BY_RATE "},"
    " {'name': 'k', 'f': 0.1, 'selectivity': " LOGISTIC ", 'retention': " LOGISTIC "},"
    " {'name': 'l', 'f': 0.1, 'selectivity': " LOGISTIC ", 'retention': " DOME "},"
    " {'name': 'm', 'f': 0.1, 'selectivity': " LOGISTIC ", 'retention': " THOMPSON "}],"
    " 'surveys': [{'name': 's', 'time': 0.6, 'catchability': 0.1, 'weight_at_age': 2,"
    " 'selectivity': " LOGISTIC "}]}";

static mas_table results_of(const mas_case *model, bool all_anew)
{
    mas_messages messages = {0};
    mas_table table = {0};
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    for (size_t year = 0; year <= model->year_count && all_anew; year++) {
        mas_run_step(run, year, 0)->varying = ~0U;
    }
    assert_ok(mas_run_all(run, &messages), &messages);
    assert_ok(mas_run_table(run, &table, &messages), &messages);
    mas_run_free(run);
    return table;
}

static bool are_alike(const mas_table *one, const mas_table *other)
{
    bool alike = one->count == other->count;
    for (size_t i = 0; i < one->count && alike; i++) {
        alike = is_close(one->rows[i].value, other->rows[i].value, 1e-10, 1e-10);
    }
    return alike;
}

/* Takes a tenth off a parameter in the second year, in place, and says whether results change. */
static bool reaches_results(mas_case *model, const mas_case_entry *entry, const mas_table *steady)
{
    const mas_parameter given = *entry->parameter;
    double *values = mas_pool_doubles(&model->pool, 2 * given.count);
    assert_non_null(values);
    for (size_t i = 0; i < given.count; i++) {
        values[i] = given.values[i];
        values[given.count + i] = 0.9 * given.values[i];
    }
    *entry->parameter = (mas_parameter){.values = values,
                                        .count = 2 * given.count,
                                        .by = {MAS_YEAR},
                                        .axis_count = 1,
                                        .stride = {.year = given.count},
                                        .given = true};
    mas_table got = results_of(model, false);
    mas_table want = results_of(model, true);
    if (!are_alike(&got, &want)) {
        fail_msg("%s is frozen in a schedule that its row does not name", entry->path);
    }
    bool changed = !are_alike(&got, steady);
    mas_table_free(&got);
    mas_table_free(&want);
    *entry->parameter = given;
    return changed;
}

static void check_field(mas_case *model, const mas_field *field, const mas_table *steady)
{
    if (field->with_model != NULL) {
        check_field(model, field->with_model, steady);
    }
    if (field->block != NULL) {
        for (const mas_field *inner = field->block->fields; inner->key != NULL; inner++) {
            check_field(model, inner, steady);
        }
    }
    bool reached = !(field->axes & MAS_BY_YEAR);
    for (const mas_case_entry *entry = model->record->first; entry != NULL && !reached;
         entry = entry->next) {
        reached = entry->field == field && entry->parameter->values != NULL &&
                  reaches_results(model, entry, steady);
    }
    if (!reached) {
        fail_msg("%s (%s) by year changes no result, or is not in this test's case", field->key,
                 field->meaning);
    }
}

static void each_parameter_by_year_reaches_the_results(void **state)
{
    (void)state;
    mas_case *model = case_from_text(every_form);
    mas_table steady = results_of(model, false);
    check_field(model, &(mas_field){.block = &mas_population_block}, &steady);
    check_field(model, &(mas_field){.block = &mas_fleet_block}, &steady);
    check_field(model, &(mas_field){.block = &mas_survey_block}, &steady);
    mas_table_free(&steady);
    mas_case_free(model);
}

static void controls_make_no_schedule_vary(void **state)
{
    (void)state;
    mas_case *model = case_from_text(every_form);
    const mas_parameter by_year = {.by = {MAS_YEAR}, .axis_count = 1, .stride = {.year = 1}};
    model->populations->recruitment.deviations = by_year;
    model->fleets->f = model->fleets->given_catch = by_year;
    assert_int_equal(mas_varying_schedules(model), 0);
    mas_case_free(model);
}

/* The row of a weight's `time` names none. */
static void a_row_that_names_no_schedule_renews_all_even_in_a_copy(void **state)
{
    (void)state;
    mas_case *model = case_from_text(every_form);
    mas_population population = model->populations[0];
    mas_case copy = *model;
    copy.populations = &population;
    copy.population_count = 1;
    population.weight.time =
        (mas_parameter){.by = {MAS_YEAR}, .axis_count = 1, .stride = {.year = 1}};
    assert_int_equal(mas_varying_schedules(&copy), ~0U);
    assert_int_equal(mas_varying_schedules(model), 0);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_parameter_by_year_reaches_the_results),
        cmocka_unit_test(controls_make_no_schedule_vary),
        cmocka_unit_test(a_row_that_names_no_schedule_renews_all_even_in_a_copy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
