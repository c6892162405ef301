/* What the audit says of a case's modelling choices, and of discards and survival gains without the
 * case. Origin: analytic; each table is right or wrong by construction. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "audit/auditor.h"
#include "audit/equations/flow.h"
#include "candidates.h"
#include "masoracle/audit.h"
#include "masref/case_io.h"
#include "support.h"

#define MOVEMENT "'movement': [[0.7, 0.3], [0.1, 0.9]]"
#define FIRST MOVEMENT ", 'movement_timing': 'before_mortality'"
#define AGEING MOVEMENT ", 'movement_timing': 'after_ageing'"
#define RATES "'movement_rates': [[0, 0.6], [0.15, 0]]"
#define SURVIVAL                                                                                   \
    MOVEMENT ", 'survival': {'sigma': 0.2, 'bias_correction': true, 'deviations': {'by': "         \
             "['age'], 'values': [0, 0.1, -0.35, 0.15, -0.2]}}"
#define RETENTION                                                                                  \
    ", 'discard_mortality': 0.4, 'retention': {'model': 'logistic', 'a50': 2.6, 'rate': 1.3}"

/* Members to add to the population, to its recruitment, to the fleet and to the weights. */
typedef struct {
    const char *population, *recruitment, *fleet, *weight;
} additions;

static const char *case_text(additions more)
{
    static char text[2048];
    snprintf(
        text, sizeof text,
        "{'masref': 1, 'ages': {'first': 1, 'plus': 5}, 'years': {'first': 1, 'last': 4},"
        " 'sexes': ['both'], 'areas': ['north', 'south'], 'populations': [{'name': 'cod',"
        "  'natural_mortality': {'by': ['area'], 'values': [0.2, 0.35]}, 'spawning_time': 0.3,"
        "  'growth': {'model': 'von_bertalanffy', 'l_inf': 80, 'k': 0.3, 'a0': -0.2},"
        "  'weight': {'model': 'allometric', 'a': 1e-5, 'b': 3%s},"
        "  'maturity': {'model': 'logistic', 'a50': 2.5, 'a95': 4}, %s,"
        "  'recruitment': {'model': 'beverton_holt', 'r0': 1000, 'steepness': 0.7,"
        "   'sigma': 0.4, 'deviations': {'by': ['year'], 'values': [0.1, -0.3, 0.2, 0.4]}%s}}],"
        " 'fleets': [{'name': 'trawl', 'initial_f': 0.1,"
        "  'f': {'by': ['area'], 'values': [0.45, 0.15]},"
        "  'selectivity': {'model': 'logistic', 'a50': 2, 'slope': 0.6}%s}],"
        " 'surveys': [{'name': 'survey', 'time': 0.6, 'catchability': 0.01,"
        "  'selectivity': {'model': 'logistic', 'a50': 1.5, 'slope': 0.6}}]}",
        more.weight != NULL ? more.weight : "",
        more.population != NULL ? more.population : MOVEMENT,
        more.recruitment != NULL ? more.recruitment : "", more.fleet != NULL ? more.fleet : "");
    return text;
}

/* Changes the south's value at an age and year, where the quantity has those. */
static void change(mas_table *table, const char *quantity, const char *age, const char *year)
{
    const char *const wanted[MAS_AXES] = {[MAS_AREA] = "south", [MAS_AGE] = age, [MAS_YEAR] = year};
    for (mas_row *row = table->rows; row < table->rows + table->count; row++) {
        bool found = strcmp(mas_table_text(table, row->quantity), quantity) == 0;
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            found = found && (wanted[axis] == NULL || row->index[axis] == MAS_BLANK ||
                              strcmp(mas_table_text(table, row->index[axis]), wanted[axis]) == 0);
        }
        if (found) {
            row->value *= 1.0137;
            return;
        }
    }
    fail_msg("no row of %s", quantity);
}

static mas_verdict audited(const mas_table *table, const mas_case *model)
{
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    assert_ok(mas_audit(table, (mas_audit_options){mas_default_tolerance(), .model = model},
                        &verdict, &messages),
              &messages);
    return verdict;
}

static const mas_finding *finding_on(const mas_verdict *verdict, const char *quantity)
{
    for (size_t i = 0; i < verdict->finding_count; i++) {
        if (strcmp(verdict->findings[i].place.quantity, quantity) == 0) {
            return &verdict->findings[i];
        }
    }
    fail_msg("no finding on %s", quantity);
    return NULL;
}

static void findings_give_the_equation_of_the_option_and_its_inputs(void **state)
{
    (void)state;
    static const struct {
        additions more;
        const char *quantity, *age, *year, *equation, *input;
    } rows[] = {
        {{.weight = ", 'spawning_at_start': true"},
         "spawning_weight",
         "3",
         "2",
         "the weight at the start",
         "weight (area"},
        {{0}, "maturity", "3", "2", "log(19) × (age − a50)/(a95 − a50)", "a95"},
        {{.fleet = RETENTION}, "retention", "3", "2", "exp(−rate × (age − a50))", "rate"},
        {{.fleet = RETENTION}, "total_mortality", "3", "2", "× discard_mortality)", "discard_mort"},
        {{.fleet = RETENTION}, "catch_numbers", "3", "2", "selectivity × retention", "retention"},
        {{.fleet = RETENTION}, "discard_numbers", "3", "2", "(1 − retention)", "retention"},
        {{.fleet = RETENTION}, "dead_discards", "", "2", "× discard_mortality", "discard_numbers"},
        {{.population = FIRST}, "numbers", "3", "2", "N = N′ × exp(−Z), of", "movement from"},
        {{.population = FIRST}, "numbers", "5", "2", "N = Σ N′ × exp(−Z), over the last", "movem"},
        {{.population = FIRST}, "catch_numbers", "3", "2", "C = N′ × sel", "movement from"},
        {{.population = FIRST}, "spawning_biomass", "", "2", "SB = Σ N′ × exp", "movement from"},
        {{.population = FIRST}, "immigrants", "", "2", "at the start of the step", "numbers"},
        {{.population = AGEING}, "numbers", "3", "2", "after the birthday", "south (age 3"},
        {{.population = AGEING}, "emigrants", "", "2", "next age's movement", "north (age 2"},
        {{.population = RATES}, "numbers", "3", "2", "N = Σ N × exp(A)", "rate of movement"},
        {{.population = RATES},
         "catch_numbers",
         "3",
         "2",
         "mean numbers × selectivity × F,",
         "mean"},
        {{.population = RATES}, "survey_numbers", "3", "2", "(N × exp(time × A))", "rate of mov"},
        {{.population = RATES}, "natural_deaths", "", "2", "Σ mean numbers × M (", "mean numbers"},
        {{.population = RATES}, "emigrants", "", "2", "mean numbers × the rate", "rate of mov"},
        {{.population = SURVIVAL}, "numbers", "3", "2", "survival deviation − σ²/2", "survival d"},
        {{.population = SURVIVAL}, "survival_gain", "", "2", "deviation − σ²/2) − 1", "survival d"},
        {{.population = "'female_share': 0.4"}, "spawning_biomass", "", "2", "× female_sh", "fem"},
        {{.population = "'m_before_spawning': 0.7"},
         "spawning_biomass",
         "",
         "2",
         "−time × (Z − M) − m_before_spawning × M",
         "m_before"},
        {{.population = "'initial': {'first_recruits': 'equilibrium'}"},
         "recruits",
         "",
         "1",
         "the initial equilibrium's",
         "of the initial equilibrium"},
        {{.population = "'initial': {'keeps_r0': true}"},
         "initial_numbers",
         "1",
         "",
         "unfished recruits",
         "r0"},
        {{.recruitment = ", 'bias_ramp': 0.6"}, "recruits", "", "2", "bias_ramp × σ²", "bias_ramp"},
        {{.recruitment = ", 'deviation_years': {'first': 3, 'last': 4}"},
         "recruits",
         "",
         "2",
         "curve(spawners) × sex's",
         "spawning_biomass"},
        {{.recruitment = ", 'area_shares': {'by': ['area'], 'values': [0.3, 0.7]}"},
         "recruits",
         "",
         "2",
         "curve(spawners of all areas)",
         "area's share (area south"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        mas_case *model = case_from_text(case_text(rows[i].more));
        mas_table table = results_from_text(case_text(rows[i].more));
        change(&table, rows[i].quantity, rows[i].age, rows[i].year);
        mas_verdict verdict = audited(&table, model);
        const mas_finding *finding = finding_on(&verdict, rows[i].quantity);
        char inputs[4096] = "";
        for (size_t input = 0; input < finding->input_count; input++) {
            size_t length = strlen(inputs);
            snprintf(inputs + length, sizeof inputs - length, "%s; ", finding->inputs[input].name);
        }
        assert_contains(finding->equation, rows[i].equation);
        assert_contains(inputs, rows[i].input);
        mas_verdict_free(&verdict);
        mas_table_free(&table);
        mas_case_free(model);
    }
}

static void without_a_case_discards_and_gains_must_balance(void **state)
{
    (void)state;
    static const char *const quantities[] = {"numbers",
                                             "total_mortality",
                                             "retention",
                                             "catch_numbers",
                                             "discard_numbers",
                                             "discard_biomass",
                                             "dead_discards",
                                             "dead_discard_biomass",
                                             "survival_gain",
                                             "survival_gain_biomass",
                                             "emigrants",
                                             "final_numbers",
                                             NULL};
    for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++) {
        mas_table table = results_from_text(case_text((additions){SURVIVAL, .fleet = RETENTION}));
        if (quantities[i] != NULL) {
            change(&table, quantities[i], "3", "2");
        }
        mas_verdict verdict = audited(&table, NULL);
        if (mas_verdict_passed(&verdict) != (quantities[i] == NULL)) {
            fail_msg("the wrong verdict when %s is changed",
                     quantities[i] != NULL ? quantities[i] : "nothing");
        }
        mas_verdict_free(&verdict);
        mas_table_free(&table);
    }
}

/* Any one quantity shows that Z, or survival, is not the plain one. */
static void without_a_case_a_total_of_discards_or_gains_is_enough(void **state)
{
    (void)state;
    static const char *const common[] = {"numbers",         "natural_mortality", "selectivity",
                                         "total_mortality", "fishing_mortality", "catch_numbers"};
    static const char *const signs[] = {"retention", "discard_numbers", "discard_proportion",
                                        "dead_discard_biomass", "survival_gain_biomass"};
    const rounding_rule rule = {BY_DIGITS, 6};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        mas_table results =
            results_from_text(case_text(signs[i][0] == 's' ? (additions){.population = SURVIVAL}
                                                           : (additions){.fleet = RETENTION}));
        mas_table table = {0};
        for (size_t j = 0; j < sizeof common / sizeof *common; j++) {
            add_quantity(&results, common[j], 0, rule, &table);
        }
        mas_verdict verdict = audited(&table, NULL);
        assert_false(mas_verdict_passed(&verdict));
        mas_verdict_free(&verdict);
        add_quantity(&results, signs[i], ~(unsigned)MAS_BY_YEAR, rule, &table);
        verdict = audited(&table, NULL);
        assert_true(mas_verdict_passed(&verdict));
        mas_verdict_free(&verdict);
        mas_table_free(&table);
        mas_table_free(&results);
    }
}

/* The pulse takes 50 of the 500 fish that are landed, and as large a share of the others. */
static void a_pulse_that_kills_no_young_fish_still_discards_them(void **state)
{
    (void)state;
    const char *text =
        "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 1},"
        " 'sexes': ['both'], 'removal': {'method': 'pulse', 'season_fraction': 0.25},"
        " 'populations': [{'name': 'cod', 'natural_mortality': 0.2,"
        "  'weight': {'model': 'empirical', 'at_age': 2},"
        "  'maturity': {'model': 'logistic', 'a50': 2, 'rate': 2},"
        "  'initial': {'numbers': {'by': ['age'], 'values': [900, 400, 100]}},"
        "  'recruitment': {'model': 'mean', 'r0': 1000}}],"
        " 'fleets': [{'name': 'trawl', 'catch': 50, 'catch_unit': 'numbers',"
        "  'discard_mortality': 0, 'selectivity': {'model': 'empirical', 'at_age': 1},"
        "  'retention': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0, 1, 1]}}}]}";
    mas_case *model = case_from_text(text);
    mas_table table = results_from_text(text);
    assert_close(table_sum(&table, "discard_numbers", (mas_key){0}), 900.0 * 50.0 / 500.0, 1e-12);
    mas_verdict verdict = audited(&table, model);
    assert_true(mas_verdict_passed(&verdict));
    assert_int_equal(verdict.compared, table.count);
    mas_verdict_free(&verdict);
    mas_table_free(&table);
    mas_case_free(model);
}

/* Fish go one way at a rate q, and are lost from the two areas at rates a and b. */
static void the_exponential_and_its_integral_match_the_closed_form(void **state)
{
    (void)state;
    const double q = 0.6;
    const double a = 1.1;
    const double b = 0.25;
    const double exponent[] = {-a, q, 0.0, -b};
    for (int mean = 0; mean <= 1; mean++) {
        double first = mean ? -expm1(-a) / a : exp(-a);
        double second = mean ? -expm1(-b) / b : exp(-b);
        double got[4];
        assert_true(mas_exponentiate(2, exponent, mean, got));
        assert_close(got[0], first, 1e-13);
        assert_close(got[1], q * (second - first) / (a - b), 1e-13);
        assert_within(got[2], 0.0, 0.0);
        assert_close(got[3], second, 1e-13);
    }
}

/* Z is printed to two decimals in both areas. If both are 0.005 lower, every share of exp(A) is
 * exp(0.005) times as large, and no error of theirs can do more. Z is also allowed to be a float32.
 */
static void the_rounding_of_z_carries_through_the_exponential(void **state)
{
    (void)state;
    const char *text = case_text((additions){.population = RATES});
    mas_case *model = case_from_text(text);
    mas_table results = results_from_text(text);
    mas_table table = {0};
    add_quantity(&results, "numbers", 0, (rounding_rule){BY_DIGITS, 17}, &table);
    add_quantity(&results, "total_mortality", 0, (rounding_rule){BY_DECIMALS, 2}, &table);
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    mas_auditor audit;
    assert_ok(mas_auditor_open(&audit, &table,
                               (mas_audit_options){mas_default_tolerance(), .model = model},
                               (mas_reference){0}, &verdict, &messages),
              &messages);
    mas_figure survivors = mas_get(&audit, MAS_TERM_SURVIVORS, (mas_cell){.area = 1, .age = 2});
    assert_close(survivors.error, survivors.value * expm1(0.005), 1e-4);
    mas_auditor_free(&audit);
    mas_verdict_free(&verdict);
    mas_table_free(&table);
    mas_table_free(&results);
    mas_case_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(findings_give_the_equation_of_the_option_and_its_inputs),
        cmocka_unit_test(without_a_case_discards_and_gains_must_balance),
        cmocka_unit_test(without_a_case_a_total_of_discards_or_gains_is_enough),
        cmocka_unit_test(a_pulse_that_kills_no_young_fish_still_discards_them),
        cmocka_unit_test(the_exponential_and_its_integral_match_the_closed_form),
        cmocka_unit_test(the_rounding_of_z_carries_through_the_exponential)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
