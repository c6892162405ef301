/* Each fault in a case gets a message with the file, the field and what was expected. */
#include "case_fixture.h"

static const struct {
    const char *changes, *message;
} faults[] = {
    {"{'-masref': null}", "masref: missing"},
    {"{'masref': 2, 'novelty': 1}", "masref: expected 1,"},
    {"{'fleet': []}", "unknown key \"fleet\"; did you mean \"fleets\"?"},
    {"{'title': null}", "title: expected a text in quotes, found null"},
    {"{'ages': 3}", "ages: expected an object"},
    {"{'ages': {'plus': 1}}", "ages.plus: expected more than ages.first (1), found 1"},
    {"{'ages': {'plus': 4.5}}", "ages.plus: expected a whole number, found 4.5"},
    {"{'ages': {'plus': 5000}}", "at most 1000 ages, found 5000"},
    {"{'years': {'last': 2000}}", "years.last: expected years.first (2001) or later"},
    {"{'years': {'last': 90000}}", "at most 10000 years"},
    {"{'years': {'last': 12000}, 'ages': {'plus': 1000}, '-environment': null, 'seasons': [0.25, "
     "0.25, 0.25, 0.25]}",
     "the model is too large"},
    {"{'equilibrium': {'max_iterations': 1e12}}", "no larger than 2147483647"},
    {"{'sexes': ['male', 'female']}", "sexes: expected [\"female\", \"male\"]"},
    {"{'areas': ['a', 'a']}", "areas: the name \"a\" is repeated"},
    {"{'areas': [1, 2]}", "areas: expected a name in quotes, found 1"},
    {"{'seasons': [1, 0]}", "seasons (entry 2): expected more than 0, found 0"},
    {"{'seasons': [0.3, 0.6]}", "seasons: expected lengths that sum to 1, found 0.9"},
    {"{'conventions': 'r2018'}", "need one season, found 2"},
    {"{'plus_group': {'first_age': 3, 'last_age': 9}}",
     "plus_group.first_age: expected ages.plus (4)"},
    {"{'plus_group': {'first_age': 5, 'last_age': 4}}",
     "plus_group.last_age: expected first_age (5)"},
    {"{'populations': []}", "populations: expected at least one entry"},
    {"{'environment': [{'name': 'x', 'value': 1}, {'name': 'x', 'value': 2}]}",
     "\"x\" is repeated (entries 1 and 2)"},
    {"{" POPULATION("'name': ''") "}", "populations.1.name: expected a name that is not empty"},
    {"{" POPULATION("'-maturity': null") "}", "populations.N. cod.maturity: missing"},
    {"{" POPULATION("'natural_mortality': {'by': ['age'], 'values': [1, 1, -0.1, 1]}") "}",
     "populations.N. cod.natural_mortality (age 3): expected 0 or more, found -0.1"},
    {"{" POPULATION(
         "'natural_mortality': {'by': ['area', 'age'], 'values': [[1, 1, 1, 1], [1, 1]]}") "}",
     "(area out): expected a list of 4, one for each age (1 to 4), found a list of 2"},
    {"{" POPULATION("'natural_mortality': {'by': ['year'], 'values': [1, null, 1]}") "}",
     "(year 2002): expected a number, found null"},
    {"{" POPULATION("'natural_mortality': 1e999") "}", "found a number that is not finite"},
    {"{" POPULATION("'natural_mortality': [1, 1, 1, 1]") "}", "expected a number, or {\"by\""},
    {"{" POPULATION("'natural_mortality': {'by': ['age']}") "}", "\"values\" is missing"},
    {"{" POPULATION("'natural_mortality': {'by': ['sex', 'sex'], 'values': 1}") "}",
     "the axis \"sex\" is repeated"},
    {"{" POPULATION("'natural_mortality': {'model': 'hoenig'}") "}",
     "natural_mortality.maximum_age: missing"},
    {"{" POPULATION("'growth': {'k': {'by': ['season'], 'values': [1, 1]}}") "}",
     "growth.k: cannot be given by season; its axes: area, sex, year"},
    {"{" POPULATION("'growth': {'c': 0.5}") "}",
     "growth.c: does not belong to the model \"von_bertalanffy\""},
    {"{" POPULATION("'growth': {'model': 'von_bertalanfy'}") "}",
     "did you mean \"von_bertalanffy\"?"},
    {"{" POPULATION("'-growth': null") "}", "growth: missing; allometric weight needs it"},
    {"{" POPULATION("'-growth': {'model': 'modified_von_bertalanffy', 'a_min': 1, 'a_max': 3, "
                    "'l_min': 9, 'l_max': 60, 'c': 1}") "}",
     "growth.c: expected more than 0, and not 1"},
    {"{" POPULATION("'-growth': {'model': 'schnute_power', 'a_min': 1, 'a_max': 1, 'l_min': 9, "
                    "'l_max': 60, 'beta': -1}") "}",
     "a_max: expected more than a_min (1), found 1"},
    {"{" POPULATION("'-growth': {'model': 'schnute_power', 'a_min': 1, 'a_max': 3, 'l_min': 0, "
                    "'l_max': 60, 'beta': -1}") "}",
     "l_min: expected more than 0 where beta"},
    {"{" POPULATION("'-growth': {'model': 'schnute_power', 'a_min': 1, 'a_max': 3, 'l_min': 9, "
                    "'l_max': 60, 'beta': -1}, 'weight': {'density_dependence': 0.1}") "}",
     "density_dependence: needs von_bertalanffy"},
    {"{" POPULATION("'-weight': {'model': 'empirical', 'time': 0.5, 'at_age': {'by': ['season'], "
                    "'values': [1, 2]}}") "}",
     "weight.time: cannot be used when at_age is given by season"},
    {"{" POPULATION("'-weight': {'model': 'empirical', 'at_age': 1}, '-growth': null, 'fecundity': "
                    "{'model': 'linear', 'intercept': 1, 'slope': 2}") "}",
     "linear fecundity needs it"},
    {"{" POPULATION("'-maturity': {'model': 'empirical', 'at_age': 1.5}") "}",
     "maturity.at_age: expected 0 to 1, found 1.5"},
    {"{" POPULATION("'maturity': {'rescale': 1}") "}", "rescale: expected true or false, found 1"},
    {"{" POPULATION("'spawning_time': {'by': ['season'], 'values': [0.1, 0.2]}") "}",
     "(season 2): expected a time of year within that season, 0.3 to 1, found 0.2"},
    {"{" POPULATION("'spawning_time': {'by': ['area'], 'values': [0.1, 0.3]}") "}",
     "(area out): expected the same season (1)"},
    {"{" POPULATION("'spawning_time': {'by': ['season'], 'values': [0.3, 0.3]}, 'recruitment': "
                    "{'season_share': 0.4}") "}",
     "shares to sum to 1, found 0.8"},
    {"{" RECRUITMENT("'season_share': 0.5") "}", "needs spawning_time to be given by season"},
    {"{" RECRUITMENT("'steepness': 1.2") "}", "steepness: expected 0.2 to 1, found 1.2"},
    {"{" RECRUITMENT("'model': 'ricker', 'steepness': 0.1") "}", "steepness: expected 0.2 or more"},
    {"{" RECRUITMENT("'alpha': 1, 'beta': 1") "}", "either r0 and steepness, or alpha and beta"},
    {"{" RECRUITMENT("'-steepness': null") "}", "either r0 and steepness, or alpha and beta"},
    {"{" RECRUITMENT("'autocorrelation': -1") "}", "expected more than -1 and below 1"},
    {"{" RECRUITMENT("'spawning_output': 'eggs'") "}", "fecundity: missing"},
    {"{" RECRUITMENT("'distribution': [[1, 0], [0.5, 0.4]]") "}",
     "distribution, from area out: expected the row to sum to 1, found 0.9"},
    {"{" POPULATION("'movement': [[1.1, -0.1], [0, 1]]") "}",
     "movement, from area in to area in: expected 0 to 1, found 1.1"},
    {"{" POPULATION("'movement': [[1, 0], [0, 0]]") "}",
     "from area out: expected the row to sum to 1, found 0"},
    {"{" POPULATION("'movement': [[1, 0], [1]]") "}",
     "movement (from area out): expected a list of 2"},
    {"{" POPULATION("'habitat': ['in']") "}",
     "from area in: expected 0 to area out, which is outside the habitat"},
    {"{" POPULATION("'habitat': []") "}", "habitat: expected at least one area"},
    {"{" POPULATION("'adjacency': [[1, 1], [0, 1]]") "}",
     "from area out: expected 0 to area in, for which adjacency is 0"},
    {"{" POPULATION("'adjacency': [[1, 0.5], [1, 1]]") "}", "expected 0 or 1, found 0.5"},
    {"{" POPULATION("'-movement': null, 'habitat': ['in'], 'initial': {'numbers': 5}") "}",
     "(area out): expected 0 outside the habitat, found 5"},
    {"{" POPULATION("'habitat': ['in'], 'recruitment': {'natal_area': 'out'}") "}",
     "natal_area: expected an area inside the habitat"},
    {"{" POPULATION("'initial': {'numbers': 5, 'deviations': 0}") "}",
     "initial.numbers: cannot be used together with"},
    {"{" POPULATION("'maturity': {'-slope': null}") "}",
     "maturity.slope: missing; expected one of slope, a95 and rate"},
    {"{" POPULATION("'maturity': {'rate': 2}") "}",
     "maturity.slope: expected one of slope, a95 and rate, found several"},
    {"{" POPULATION("'maturity': {'-slope': null, 'a95': 0.1}") "}",
     "maturity.a95: expected more than a50"},
    {"{" POPULATION("'female_share': 0.4") "}", "female_share: is for a pooled model"},
    {"{" POPULATION("'weight': {'spawning_at_start': true, 'spawning_at_age': 2}") "}",
     "spawning_at_start: cannot be used"},
    {"{" POPULATION("'recruitment': {'area_shares': 0.5, 'natal_area': 'in'}") "}",
     "area_shares: cannot be used together"},
    {"{" POPULATION("'recruitment': {'area_shares': 0.4, 'r0': 9}") "}",
     "area_shares: expected the areas' shares to sum to 1, found 0.8"},
    {"{" POPULATION(
         "'recruitment': {'area_shares': 0.5, 'r0': {'by': 'area', 'values': [1, 2]}}") "}",
     "r0: cannot vary by area"},
    {"{" POPULATION(
         "'-movement': null, 'habitat': ['in'], 'recruitment': {'area_shares': 0.5, 'r0': 9}") "}",
     "area_shares (area out): expected 0 outside the habitat"},
    {"{" POPULATION("'recruitment': {'deviation_years': {'first': 1999, 'last': 2002}}") "}",
     "deviation_years: expected first to last within 2001"},
    {"{" POPULATION("'initial': {'numbers': 5, 'first_recruits': 'equilibrium'}") "}",
     "first_recruits: cannot be"},
    {"{" POPULATION("'movement_rates': [[0, 1], [2, 0]]") "}",
     "movement_rates: cannot be used together with movement"},
    {"{" POPULATION("'-movement': null, 'movement_rates': [[0.5, 1], [2, 0]]") "}",
     "from area in: expected a rate of 0 to the area itself, found 0.5"},
    {"{" POPULATION("'-movement': null, 'movement_rates': [[0, 1], [2, 0]], 'adjacency': [[1, 1], "
                    "[0, 1]]") "}",
     "for which adjacency is 0, found 2"},
    {"{" POPULATION("'-movement': null, 'movement_rates': [[0, 1], [2, 0]], 'movement_timing': "
                    "'after_ageing'") "}",
     "movement_timing: cannot be used with movement_rates"},
    {"{" POPULATION(
         "'-movement': null, 'movement_rates': [[0, 1], [2, 0]], 'm_before_spawning': 0.2") "}",
     "cannot be used together with f_before_spawning"},
    {"{'removal': {'method': 'pulse'}, " POPULATION(
         "'-movement': null, 'movement_rates': [[0, 1], [2, 0]]") ", " FLEET("'-f': null, 'catch': "
                                                                             "5") "}",
     "taken as a pulse"},
    {"{" FLEET("'discard_mortality': 0.4") "}",
     "fleets.trawl.retention: missing; discard_mortality needs it"},
    {"{" FLEET("'weighed_at_start': true, 'weight_at_age': 2") "}",
     "weighed_at_start: cannot be used"},
    {"{" FLEET("'retention': {'model': 'logistic', 'a50': 2}") "}", "retention.slope: missing"},
    {"{" FLEET("'area': 'elsewhere'") "}",
     "fleets.trawl.area: unknown area \"elsewhere\"; expected one of: in, out"},
    {"{" FLEET("'name': 'sonar'") "}", "the name \"sonar\" is a fleet's too"},
    {"{" FLEET("'f': 0, 'catch': 5") "}",
     "fleets.trawl.f: cannot be used together with fleets.trawl.catch"},
    {"{" FLEET("'initial_f': 0, 'initial_catch': 5") "}",
     "initial_f: cannot be used together with"},
    {"{" FLEET("'time': {'by': ['season'], 'values': [0.4, 0.5]}") "}",
     "fleets.trawl.time (season 1): expected a time"},
    {"{" LINK("populations.N. cod.natural_mortality", "heat", 0.5) "}",
     "(year 2003): expected 0 or more, found -0.8 after its links"},
    {"{" LINK("populations.N. cod.movement", "depth", 0.2) "}", "after its links"},
    {"{" POPULATION("'movement': [[0.5, 0.1], [0.3, 0.7]]") ", " LINK("populations.N. cod.movement",
                                                                      "depth", 0.01) "}",
     "sum to 1, found 0.6"},
    {"{" LINK("populations.N. cod.recruitment.autocorrelation", "heat", 0) "}",
     "cannot vary by year"},
    {"{" LINK("fleets.trawl.ff", "heat", 0) "}",
     "links.1.parameter: unknown parameter \"fleets.trawl.ff\"; did you mean \"fleets.trawl.f\"?"},
    {"{" LINK("fleets.trawl.catch", "heat", 0) "}", "fleets.trawl.catch: holds no values"},
    {"{" LINK("fleets.trawl.f", "salinity", 0) "}", "links.1.series: unknown series \"salinity\""},
    {"{" LINK("environment.heat.value", "heat", 0) "}", "cannot be linked"},
    {"{" FLEET("'catch': 5") ", " LINK("fleets.trawl.f", "heat", 0) "}",
     "cannot be used together with"},
};

static void each_fault_is_named(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        mas_messages messages = {0};
        mas_case *model = NULL;
        mas_status status = read_changed(faults[i].changes, &model, &messages);
        assert_contains(messages.error, faults[i].message);
        assert_memory_equal(messages.error, "case.json: ", strlen("case.json: "));
        assert_int_equal(status, MAS_BAD_INPUT);
        assert_null(model);
    }
}

static void other_text_is_not_a_case(void **state)
{
    (void)state;
    const char *const texts[] = {"", "quantity,value\nmsy,1\n", "[{}]", "{\"verdict\": 1}"};
    for (size_t i = 0; i < sizeof texts / sizeof texts[0]; i++) {
        mas_messages messages = {0};
        mas_case *model = NULL;
        assert_false(mas_is_case_text(texts[i]));
        assert_int_equal(mas_case_parse(texts[i], "x", &model, &messages), MAS_BAD_INPUT);
        assert_contains(messages.error, "\"masref\": 1");
    }
    assert_true(mas_is_case_text(" {\"masref\": 1, "));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_fault_is_named),
                                       cmocka_unit_test(other_text_is_not_a_case)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
