/* Origin: analytic. The summaries are written here, as the readers of two programs would. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "judge/bridge_side.h"
#include "support.h"

#define HEADER "quantity,fleet,sex,age,year,season,item,value\n"

/* Recruits of age 0, in tonnes and thousands. */
static const char young[] =
    HEADER "spawning_measure,,,,,,mature females,1\nf_measure,,,,,,apical,1\n"
           "spawning_biomass,,,,2000,,,90.125\nspawning_biomass,,,,2001,,,100.125\n"
           "spawning_biomass,,,,2002,,,80.125\nbiomass,,,,2001,,,300.125\n"
           "recruits,,,,2001,,,50.125\nnumbers,,,1,2001,,,30.125\n"
           "fishing_mortality,,,,2001,,,0.3125\nf_msy,,,,,,,0.2125\nmsy,,,,,,,21.125\n";

typedef struct {
    mas_status status;
    mas_messages messages;
    mas_bridge bridge;
    mas_verdict verdict;
} outcome;

/* With no units it is the user's table. */
static mas_reading reading_of(const char *rows, int first_age, const char *units)
{
    char text[MAS_MESSAGE_SIZE];
    mas_messages messages = {0};
    mas_reading reading = {0};
    assert_ok(
        mas_table_parse(rows, "rows", units != NULL ? &reading.summary : &reading.table, &messages),
        &messages);
    if (units != NULL) {
        snprintf(text, sizeof text,
                 "{'masref': 1, 'ages': {'first': %d, 'plus': 3}, 'units': {%s}, 'populations': "
                 "[{'name': 'p', 'natural_mortality': 0.2, 'weight': {'model': 'empirical', "
                 "'at_age': 1}, 'maturity': {'model': 'empirical', 'at_age': 1}}]}",
                 first_age, units);
        reading.model = case_from_text(text);
        reading.program.name = "a program";
    }
    return reading;
}

static void bridge_to(mas_reading other, const double *rtols, outcome *out)
{
    mas_reading first = reading_of(young, 0, "'biomass': 't', 'numbers': 'thousands'");
    *out = (outcome){.verdict = {.expected = "one", .candidate = "other"}};
    out->status = mas_bridge_readings((const mas_reading *[]){&first, &other},
                                      (mas_bridge_options){mas_default_tolerance(), .rtols = rtols},
                                      &out->bridge, &out->verdict, &out->messages);
    mas_reading_free(&first);
    mas_reading_free(&other);
}

static void units_and_the_age_of_recruits_are_brought_together(void **state)
{
    (void)state;
    outcome out;
    bridge_to(reading_of(HEADER
                         "spawning_biomass,,,,2001,,,100125\nspawning_biomass,,,,2002,,,80125\n"
                         "spawning_biomass,,,,2003,,,70125\nrecruits,,,,2001,,,30125\n"
                         "msy,,,,,,,21125\n",
                         1, "'biomass': 'kg', 'numbers': 'fish'"),
              NULL, &out);
    assert_ok(out.status, &out.messages);
    assert_true(mas_verdict_passed(&out.verdict));
    assert_int_equal(out.verdict.compared, 4);
    assert_int_equal(out.verdict.rows_not_checked, 1); /* 2003 */
    assert_int_equal(out.verdict.rows_missing, 1);     /* 2000 */
    assert_close(out.bridge.years[out.bridge.last_shared], 2002.0, 0.0);
    mas_verdict_free(&out.verdict);
}

static void equal_numbers_of_different_things_do_not_count(void **state)
{
    (void)state;
#define UNLIKE                                                                                     \
    HEADER "spawning_measure,,,,,,eggs,1\nf_measure,,,,,,catch over biomass,1\n"                   \
           "spawning_biomass,,,,2001,,,100.125\nfishing_mortality,,,,2001,,,0.3125\n"              \
           "f_msy,,,,,,,0.2125\nrecruits,,,,2001,,,50.125\nmsy,,,,,,,21.125\n"
    outcome out;
    bridge_to(reading_of(UNLIKE "biomass,,,,2001,,,300.125\n", 2, ""), NULL, &out);
    assert_ok(out.status, &out.messages);
    assert_int_equal(out.verdict.compared, 2);
    assert_int_equal(out.verdict.rows_not_checked, 4);
    assert_int_equal(out.verdict.gap_count, 4);
    assert_contains(out.verdict.gaps[0].needs, "\"mature females\" in one and \"eggs\" in other");
    mas_verdict_free(&out.verdict);

    bridge_to(reading_of(UNLIKE, 2, ""), NULL, &out);
    assert_int_equal(out.status, MAS_BAD_INPUT);
    assert_contains(out.messages.error, "nothing to compare");
    mas_verdict_free(&out.verdict);
}

static void each_quantity_has_its_own_tolerance(void **state)
{
    (void)state;
    const double rtols[MAS_BRIDGE_PARTS] = {0.05, NAN, NAN, 0.2, NAN, NAN, NAN};
    outcome out;
    bridge_to(reading_of(HEADER
                         "spawning_biomass,,,,2001,,,104.13\nspawning_biomass,,,,2002,,,72.1125\n"
                         "recruits,,,,2001,,,55.1375\n",
                         0, ""),
              rtols, &out);
    assert_int_equal(out.verdict.failed, 1);
    assert_int_equal(out.verdict.finding_count, 1);
    assert_string_equal(
        out.verdict.findings->message,
        "spawning_biomass differs by more than 5% in 1 of 2 years, most in year 2002, "
        "where the candidate's is 10% lower");
    assert_close(out.verdict.tolerance.rtol, 0.2, 0.0);
    mas_verdict_free(&out.verdict);
}

static void a_table_gives_its_females_and_its_first_season(void **state)
{
    (void)state;
    outcome out;
    bridge_to(reading_of(HEADER "spawning_biomass,,female,,2001,1,,100.125\n"
                                "spawning_biomass,,male,,2001,1,,70.5\nbiomass,,,1,2001,1,,100\n"
                                "biomass,,,2,2001,1,,200.125\nbiomass,,,1,2001,2,,95.5\n"
                                "fishing_mortality,a,,,2001,1,,0.3125\n"
                                "fishing_mortality,b,,,2001,1,,0.3125\n",
                         0, NULL),
              NULL, &out);
    assert_ok(out.status, &out.messages);
    assert_true(mas_verdict_passed(&out.verdict));
    assert_int_equal(out.verdict.compared, 2);
    assert_contains(out.verdict.gaps->needs, "summed over fleets");
    mas_verdict_free(&out.verdict);
}

static void a_value_that_is_no_number_fails_and_other_years_are_refused(void **state)
{
    (void)state;
    outcome out;
    bridge_to(reading_of(HEADER "biomass,,,,2001,,,NaN\n", 0, ""), NULL, &out);
    assert_int_equal(out.verdict.failed, 1);
    mas_verdict_free(&out.verdict);
    bridge_to(reading_of(HEADER "biomass,,,,1,,,300.125\n", 0, ""), NULL, &out);
    assert_int_equal(out.status, MAS_BAD_INPUT);
    assert_contains(out.messages.error, "expected some of those of one, 2000 to 2002");
    mas_verdict_free(&out.verdict);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_and_the_age_of_recruits_are_brought_together),
        cmocka_unit_test(equal_numbers_of_different_things_do_not_count),
        cmocka_unit_test(each_quantity_has_its_own_tolerance),
        cmocka_unit_test(a_table_gives_its_females_and_its_first_season),
        cmocka_unit_test(a_value_that_is_no_number_fails_and_other_years_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
