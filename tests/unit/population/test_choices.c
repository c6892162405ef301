/* The modelling choices that are off by default, on a stock small enough to follow by hand.
 * Origin: analytic. */
#include <math.h>
#include <stdio.h>

#include "masref/curves.h"
#include "support.h"

#define START "'initial': {'numbers': {'by': ['area'], 'values': [100, 40]}}, "
#define MEAN "'recruitment': {'model': 'mean', 'r0': 50}"
#define CURVE "'recruitment': {'model': 'beverton_holt', 'r0': 50, 'steepness': 0.6"
#define MOVES "'movement': [[0.7, 0.3], [0.1, 0.9]], "
#define F "'f': {'by': ['area'], 'values': [0.6, 0.2]}"
#define KEEPS "'retention': {'model': 'empirical', 'at_age': 0.7}, 'discard_mortality': 0.4"

/* M is 0.2 and selectivity 0.5, so with F the areas' Z are 0.5 and 0.3. Weight is 2 (age + time),
 * and fish spawn at 0.25. */
static mas_table stock(const char *population, const char *fleet, const char *more)
{
    char text[2048];
    snprintf(
        text, sizeof text,
        "{'masref': 1, 'ages': {'first': 1, 'plus': 3}, 'years': {'first': 1, 'last': 3},"
        " 'sexes': ['both'], 'areas': ['a', 'b'], 'populations': [{'name': 'p',"
        " 'natural_mortality': 0.2, 'spawning_time': 0.25,"
        " 'weight': {'model': 'empirical', 'time': 0,"
        "  'at_age': {'by': ['age'], 'values': [2, 4, 6]}},"
        " 'maturity': {'model': 'empirical', 'at_age': {'by': ['age'], 'values': [0, 0.8, 0]}},"
        " %s}], 'fleets': [{'name': 'f', 'selectivity': {'model': 'empirical', 'at_age': 0.5},"
        " %s}], 'surveys': [{'name': 's', 'time': 0.4,"
        " 'selectivity': {'model': 'empirical', 'at_age': 1}}]%s}",
        population, fleet, more);
    return results_from_text(text);
}

static double of(const mas_table *table, const char *quantity, const char *area, const char *age,
                 const char *year)
{
    return table_sum(table, quantity, (mas_key){.area = area, .age = age, .year = year});
}

static void a_logistic_has_three_spellings(void **state)
{
    (void)state;
    assert_close(mas_logistic_by_a95(5.5, 3.2, 5.5), 0.95, 1e-15);
    assert_close(mas_logistic_by_a95(0.9, 3.2, 5.5), 0.05, 1e-15);
    assert_close(mas_logistic_by_rate(5.2, 3.2, log(3.0)), 0.9, 1e-15);
}

static void fish_can_be_weighed_at_the_start(void **state)
{
    (void)state;
    mas_table table = stock(START MEAN, F ", 'weighed_at_start': true", "");
    assert_close(of(&table, "catch_biomass", "a", "2", "1"), 4 * 60 * (1 - exp(-0.5)), 1e-14);
    assert_close(of(&table, "survey_biomass", "a", "2", "1"), 4.8 * 100 * exp(-0.2), 1e-14);
    mas_table_free(&table);
}

static void age_zero_can_follow_the_curve(void **state)
{
    (void)state;
    mas_table table = results_from_text(
        "{'masref': 1, 'ages': {'first': 0, 'plus': 1}, 'years': {'first': 1, 'last': 1},"
        " 'sexes': ['both'], 'populations': [{'name': 'p', 'natural_mortality': 0.2, " MEAN ","
        " 'growth': {'model': 'von_bertalanffy', 'l_inf': 80, 'k': 0.3, 'a0': -0.5, 'age_zero':"
        " 'curve'}, 'weight': {'model': 'allometric', 'a': 2, 'b': 3},"
        " 'maturity': {'model': 'empirical', 'at_age': 1}}]}");
    assert_close(of(&table, "length", NULL, "0", "1"), 80 * (1 - exp(-0.15)), 1e-14);
    mas_table_free(&table);
}

static void spawners_follow_their_fractions_and_share(void **state)
{
    (void)state;
    mas_table table = stock(START MEAN ", 'f_before_spawning': 0.6, 'female_share': 0.45", F, "");
    assert_close(of(&table, "spawning_biomass", "a", NULL, "1"),
                 100 * exp(-0.6 * 0.3 - 0.25 * 0.2) * 0.8 * 0.45 * 4.5, 1e-14);
    mas_table_free(&table);
    table = stock(START MEAN ", 'm_before_spawning': 0.9", F, "");
    assert_close(of(&table, "spawning_biomass", "b", NULL, "1"),
                 40 * exp(-0.25 * 0.1 - 0.9 * 0.2) * 0.8 * 4.5, 1e-14);
    mas_table_free(&table);
}

/* The pulse takes 21 of the 140 * 3 * 0.5 exp(-0.1) that it can select. */
static void a_pulse_precedes_spawning_if_most_of_f_does(void **state)
{
    (void)state;
    mas_table table =
        stock(START MEAN ", 'f_before_spawning': 0.6", "'catch': 21, 'catch_unit': 'numbers'",
              ", 'removal': {'method': 'pulse'}");
    assert_close(of(&table, "spawning_biomass", "a", NULL, "1"),
                 100 * exp(-0.05) * (1 - 0.05 * exp(0.1)) * 0.8 * 4.5, 1e-14);
    mas_table_free(&table);
}

static void one_curve_serves_all_areas(void **state)
{
    (void)state;
    mas_table table =
        stock(START CURVE ", 'area_shares': {'by': ['area'], 'values': [0.3, 0.7]}}", F, "");
    double unfished = 50 * exp(-0.25) * 0.8 * 4.5;
    double spawners = (100 * exp(-0.125) + 40 * exp(-0.075)) * 0.8 * 4.5;
    double recruits = 2.4 * 50 * spawners / (0.4 * unfished + 2 * spawners);
    assert_close(of(&table, "unfished_spawning_biomass", NULL, NULL, NULL), unfished, 1e-14);
    assert_close(of(&table, "recruits", "a", NULL, "2"), 0.3 * recruits, 1e-14);
    assert_close(of(&table, "recruits", "b", NULL, "2"), 0.7 * recruits, 1e-14);
    mas_table_free(&table);
}

static void deviations_keep_to_their_years_and_ramp(void **state)
{
    (void)state;
    mas_table table = stock("'recruitment': {'model': 'mean', 'r0': 50, 'autocorrelation': 0.6,"
                            " 'deviations': 0.4, 'deviation_years': {'first': 2, 'last': 3},"
                            " 'sigma': {'by': ['year'], 'values': [0.1, 0.8, 0.4]},"
                            " 'bias_ramp': {'by': ['year'], 'values': [1, 0.3, 0.9]}}",
                            F, "");
    assert_close(of(&table, "recruits", "a", NULL, "1"), 50.0, 0.0);
    assert_close(of(&table, "recruits", "a", NULL, "2"), 50 * exp(0.5 - 0.3 / 2), 1e-14);
    assert_close(of(&table, "recruits", "a", NULL, "3"), 50 * exp(0.7 - 0.9 * 0.25 / 2), 1e-14);
    mas_table_free(&table);
}

/* At this F the stock could not replace itself. */
static void a_fished_start_can_keep_r0(void **state)
{
    (void)state;
    static const char *const methods[] = {"", ", 'equilibrium': {'method': 'iterate'}"};
    for (size_t i = 0; i < 2; i++) {
        mas_table table = stock(CURVE ", 'deviations': 0.4}, 'initial': {'keeps_r0': true,"
                                      " 'first_recruits': 'equilibrium'}",
                                "'initial_f': 6", methods[i]);
        double share = exp(-3.0); /* of unfished spawners, in year 1 */
        assert_close(of(&table, "initial_numbers", "a", "2", NULL), 50 * exp(-3.2), 1e-14);
        assert_close(of(&table, "initial_collapsed", NULL, NULL, NULL), 0.0, 0.0);
        assert_close(of(&table, "recruits", "b", NULL, "1"), 50.0, 1e-14);
        assert_close(of(&table, "recruits", "b", NULL, "2"),
                     exp(0.4) * 50 * 2.4 * share / (0.4 + 2 * share), 1e-14);
        mas_table_free(&table);
    }
}

static void fish_can_move_before_they_die(void **state)
{
    (void)state;
    mas_table table = stock(START MOVES MEAN ", 'movement_timing': 'before_mortality'", F, "");
    assert_close(of(&table, "numbers", "a", "2", "1"), 100.0, 0.0);
    assert_close(of(&table, "numbers", "b", "2", "2"), 66 * exp(-0.3), 1e-14);
    assert_close(of(&table, "catch_numbers", "a", "1", "1"), 74 * 0.6 * (1 - exp(-0.5)), 1e-14);
    assert_close(of(&table, "survey_numbers", "a", "1", "1"), 74 * exp(-0.2), 1e-14);
    assert_close(of(&table, "spawning_biomass", "a", NULL, "1"), 74 * exp(-0.125) * 3.6, 1e-14);
    assert_close(of(&table, "emigrants", "a", NULL, "1"), 90.0, 1e-14);
    mas_table_free(&table);
}

static void fish_can_move_by_their_new_age(void **state)
{
    (void)state;
    mas_table table = stock(START MEAN ", 'movement_timing': 'after_ageing', 'movement': {'by':"
                                       " ['age'], 'values': [[[0, 1], [1, 0]], [[0.7, 0.3],"
                                       " [0.1, 0.9]], [[1, 0], [0.5, 0.5]]]}",
                            F, "");
    assert_close(of(&table, "numbers", "a", "2", "2"), 70 * exp(-0.5) + 4 * exp(-0.3), 1e-14);
    assert_close(of(&table, "numbers", "b", "3", "2"), 40 * exp(-0.3), 1e-14);
    mas_table_free(&table);
}

/* With a rate of 0.4 from a to b alone, a(x) = 100 exp(-0.9 x), and
 * b(x) = 40 exp(-0.3 x) + 40 (exp(-0.3 x) - exp(-0.9 x)) / 0.6. */
static void fish_can_move_while_they_die(void **state)
{
    (void)state;
    mas_table table = stock(START MEAN ", 'movement_rates': [[0, 0.4], [0, 0]]", F, "");
    const double slow = 40 + 40 / 0.6;
    const double fast = -40 / 0.6;
    double mean_a = 100 * (1 - exp(-0.9)) / 0.9;
    double mean_b = slow * (1 - exp(-0.3)) / 0.3 + fast * (1 - exp(-0.9)) / 0.9;
    assert_close(of(&table, "numbers", "a", "2", "2"), 100 * exp(-0.9), 1e-13);
    assert_close(of(&table, "numbers", "b", "2", "2"), slow * exp(-0.3) + fast * exp(-0.9), 1e-13);
    assert_close(of(&table, "catch_numbers", "b", "1", "1"), 0.1 * mean_b, 1e-13);
    assert_close(of(&table, "survey_numbers", "b", "1", "1"), slow * exp(-0.12) + fast * exp(-0.36),
                 1e-13);
    assert_close(of(&table, "spawning_biomass", "a", NULL, "1"), 100 * exp(-0.225) * 3.6, 1e-13);
    assert_close(of(&table, "immigrants", "b", NULL, "1"), 3 * 0.4 * mean_a, 1e-13);
    assert_close(of(&table, "unfished_numbers", "a", "3", NULL), 50 * exp(-1.2) / (1 - exp(-0.6)),
                 1e-13);
    mas_table_free(&table);
}

static void a_catch_can_be_of_fish_that_have_yet_to_arrive(void **state)
{
    (void)state;
    mas_table table = stock("'initial': {'numbers': {'by': ['area'], 'values': [100, 0]}}, " MEAN
                            ", 'movement_rates': [[0, 0.4], [0, 0]]",
                            "'area': 'b', 'catch': 7", "");
    assert_close(of(&table, "catch_biomass", NULL, NULL, "1"), 7.0, 1e-11);
    mas_table_free(&table);
}

/* The fleet kills 0.7 + 0.3 * 0.4 = 0.82 of what it catches. */
static void only_dead_discards_add_to_z(void **state)
{
    (void)state;
    mas_table table = stock(START MEAN, F ", " KEEPS, "");
    double z = 0.2 + 0.3 * 0.82;
    double caught = 100 * 0.3 * (1 - exp(-z)) / z;
    assert_close(of(&table, "total_mortality", "a", "2", "1"), z, 1e-15);
    assert_close(of(&table, "catch_numbers", "a", "2", "1"), 0.7 * caught, 1e-14);
    assert_close(of(&table, "discard_biomass", "a", "2", "1"), 0.3 * caught * 5, 1e-14);
    assert_close(of(&table, "dead_discard_biomass", "a", NULL, "1"), 0.12 * caught * 12, 1e-14);
    mas_table_free(&table);
}

static void a_given_catch_is_the_landings(void **state)
{
    (void)state;
    static const char *const methods[] = {"", ", 'removal': {'method': 'pulse'}"};
    for (size_t i = 0; i < 2; i++) {
        mas_table table = stock(START MEAN, "'catch': 35, " KEEPS, methods[i]);
        assert_close(of(&table, "catch_biomass", NULL, NULL, "1"), 35.0, 1e-12);
        assert_close(of(&table, "discard_biomass", NULL, NULL, "1"), 15.0, 1e-12);
        mas_table_free(&table);
    }
}

static void survival_deviations_act_on_the_age_entered(void **state)
{
    (void)state;
    mas_table table = stock(START MEAN ", 'survival': {'sigma': 0.4, 'bias_correction': true,"
                                       " 'deviations': {'by': ['year', 'age'], 'values':"
                                       " [[9, 9, 9], [9, 0.3, -0.2], [9, 0, 0]]}}",
                            F, "");
    double alive = 100 * exp(-0.5);
    assert_close(of(&table, "numbers", "a", "2", "1"), 100.0, 0.0);
    assert_close(of(&table, "numbers", "a", "1", "2"), 50.0, 0.0);
    assert_close(of(&table, "numbers", "a", "2", "2"), alive * exp(0.22), 1e-14);
    assert_close(of(&table, "numbers", "a", "3", "2"), 2 * alive * exp(-0.28), 1e-14);
    assert_close(of(&table, "survival_gain_biomass", "a", NULL, "1"),
                 alive * (4 * expm1(0.22) + 12 * expm1(-0.28)), 1e-14);
    assert_close(of(&table, "survival_gain", "a", NULL, "3"), 0.0, 0.0);
    mas_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_logistic_has_three_spellings),
        cmocka_unit_test(fish_can_be_weighed_at_the_start),
        cmocka_unit_test(age_zero_can_follow_the_curve),
        cmocka_unit_test(spawners_follow_their_fractions_and_share),
        cmocka_unit_test(a_pulse_precedes_spawning_if_most_of_f_does),
        cmocka_unit_test(one_curve_serves_all_areas),
        cmocka_unit_test(deviations_keep_to_their_years_and_ramp),
        cmocka_unit_test(a_fished_start_can_keep_r0),
        cmocka_unit_test(fish_can_move_before_they_die),
        cmocka_unit_test(fish_can_move_by_their_new_age),
        cmocka_unit_test(fish_can_move_while_they_die),
        cmocka_unit_test(a_catch_can_be_of_fish_that_have_yet_to_arrive),
        cmocka_unit_test(only_dead_discards_add_to_z),
        cmocka_unit_test(a_given_catch_is_the_landings),
        cmocka_unit_test(survival_deviations_act_on_the_age_entered)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
