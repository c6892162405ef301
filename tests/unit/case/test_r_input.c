/* Expected values are analytic: R fills an array with its first index running fastest. */
#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>

#include "masref/r_input.h"
#include "support.h"

enum {
    TEXT_SIZE = 4096
};

/* 1 population, 3 areas, 2 genders, 4 ages, 2 years, 1 fleet, no survey. */
static const char input_2018[] =
    "# NPopulation, a comment\n1\n# NAge\n4\n# MaxPlusGroupAge\n9\n# NGender\n2\n# NArea\n3\n"
    "# NFleet\n1\n# FleetArea\n2\n# NSurvey\n0\n# NYear\n2\n# NSeason\n1\n# MaxIteration\n70\n"
    "# EquilibriumConvergenceCriterion\n0.25\n# StartZFraction\n0 0 0\n"
    "# SpawningZFraction\n0.3 0.3 0.3\n# CatchZFraction\n0.4 0.6 0.7\n# SurveyZFraction\n0 0 0\n"
    "# MovementProbability\n.7 .1 0 .2 .6 .5 .1 .3 .5\n# RecruitmentDistribution\n1 0 0 0 1 0 0 0 "
    "1\n"
    "# NaturalMortality\n.5 .5 .5 .6 .6 .6\n.4 .4 .4 .45 .45 .45\n.3 .3 .3 .3 .3 .3\n"
    ".2 .2 .2 .2 .2 .2\n# Maturity.a50\n1 2 3 4 5 6\n# Maturity.slope\n1 1 1 1 1 1\n"
    "# Length.Amin\n1 1 1 1 1 1\n# Length.Amax\n7 7 7 7 7 7\n# Length.Lmin\n9 9 9 9 9 9\n"
    "# Length.Lmax\n70 70 70 70 70 70\n# Length.c\n.8 .8 .8 .8 .8 .8\n"
    "# WeightAtLength.A\n2 2 2 2 2 2\n# WeightAtLength.B\n3 3 3 3 3 3\n"
    "# Recruitment.SpawningBiomassUnits\n1000 1000 1000\n"
    "# Recruitment.GenderFraction\n.4 .4 .4 .6 .6 .6\n# Recruitment.UnfishedR\n1e6 2e6 3e6\n"
    "# EquilibriumFishingMortality\n0 .1 0\n# FishingMortality\n0 0 .15 .25 0 0\n"
    "# FisherySelectivity.a50\n2 3\n# FisherySelectivity.slope\n1 1\n# Recruitment.h\n.7 .7 .7\n";

#define BLOCKS_2021(growth_models)                                                                 \
    "# RecAge\n1\n# Maturity.model\n1 1 1\n# WeightAtLength.model\n1 1 1\n"                        \
    "# Recruitment.model\n1 1 1\n# FisherySelectivity.model\n1 1 1\n"                              \
    "# SurveySelectivity.model\n1 1 1\n# Growth.model\n" growth_models "\n"                        \
    "# Length.Linf\n80 80 80 80 80 80\n# Length.K\n.2 .2 .2 .2 .2 .2\n# Recruitment.steepness"

/* Converts the input above, with the first `old` in it replaced. */
static mas_status convert(const char *old, const char *new, cJSON **document,
                          mas_messages *messages)
{
    char text[TEXT_SIZE];
    const char *at = strstr(input_2018, old);
    assert_non_null(at);
    snprintf(text, sizeof text, "%.*s%s%s", (int)(at - input_2018), input_2018, new,
             at + strlen(old));
    return mas_r_input_document(text, "folder/in.txt", document, messages);
}

/* The case as compact JSON, with ' for ". */
static void convert_to_text(const char *old, const char *new, char json[TEXT_SIZE],
                            mas_messages *messages)
{
    cJSON *document = NULL;
    assert_ok(convert(old, new, &document, messages), messages);
    assert_true(cJSON_PrintPreallocated(document, json, TEXT_SIZE, false));
    cJSON_Delete(document);
    for (char *quote = strchr(json, '"'); quote; quote = strchr(quote, '"')) {
        *quote = '\'';
    }
}

static void arrays_are_column_major_and_lose_idle_axes(void **state)
{
    (void)state;
    char json[TEXT_SIZE];
    mas_messages messages = {0};
    convert_to_text("", "", json, &messages);
    assert_int_equal(messages.warning_count, 0);
    assert_contains(json, "'title':'in.txt','ages':{'first':0,'plus':3}");
    assert_contains(json, "'plus_group':{'first_age':4,'last_age':8},'conventions':'r2018'");
    assert_contains(json, "'tolerance':250,'max_iterations':70");
    assert_contains(json, "{'by':['sex','age'],'values':[[0.5,0.4,0.3,0.2],[0.6,0.45,0.3,0.2]]}");
    assert_contains(json, "'a50':{'by':['area','sex'],'values':[[1,4],[2,5],[3,6]]},'slope':1");
    assert_contains(json, "'female_fraction':0.4");
    assert_contains(json, "'movement':[[0.7,0.2,0.1],[0.1,0.6,0.3],[0,0.5,0.5]]");
    assert_contains(json, "'name':'fleet1','area':'2','time':0.6");
    assert_contains(json, "'initial_f':0.1,'f':{'by':['year'],'values':[0.15,0.25]}");
}

static void the_2021_format_has_its_own_ages_and_growth(void **state)
{
    (void)state;
    char json[TEXT_SIZE];
    mas_messages messages = {0};
    convert_to_text("# Recruitment.h", BLOCKS_2021("2 2 2"), json, &messages);
    assert_contains(json, "'ages':{'first':1,'plus':4}");
    assert_contains(json, "'plus_group':{'first_age':4,'last_age':8},'conventions':'r2021'");
    assert_contains(json, "{'model':'von_bertalanffy','l_inf':80,'k':0.2,'a0':0.8}");
    assert_contains(json, "'steepness':0.7");
    assert_contains(messages.warnings[0], "Length.Amin: not used");
}

static void extra_values_warn_and_decimal_commas_are_read(void **state)
{
    (void)state;
    char json[TEXT_SIZE];
    mas_messages messages = {0};
    convert_to_text("0.3 0.3 0.3", "0,125;0,125\t1,25e-1 9 # note\n# a remark", json, &messages);
    assert_contains(json, "'spawning_time':0.125");
    assert_contains(messages.warnings[0], "line 27: SpawningZFraction: 4 values where 3");
}

static void faults_are_named_by_line_and_block(void **state)
{
    (void)state;
    const char *const examples[][3] = {
        {"1 2 3 4 5 6", "1 2 3",
         "Maturity.a50: expected 6 values (sizes: population 1, area 3, gender 2), found 3"},
        {"# NYear\n2\n", "", "in.txt: NYear: the block is missing"},
        {"# NYear", "# NYeer", "line 17: unknown block \"NYeer\"; did you mean \"NYear\"?"},
        {"# NYear", "# NAge", "line 17: NAge: already given at line 3"},
        {"# NAge\n4", "# NAge\nfour", "line 4: NAge: expected numbers"},
        {"# NAge\n4", "# NAge\n4.5", "line 3: NAge: expected a whole number"},
        {"1e6", "1,000", "found \"1,000\""},
        {"# FleetArea\n2", "# FleetArea\n4", "from 1 to 3, found 4 for fleet 1"},
        {"# NSeason\n1", "# NSeason\n4", "line 19: NSeason: expected 1"},
        {"0 0 0", "0 0 0.1", "StartZFraction: expected 0"},
        {"0 0 .15", "0 .1 .15", "FleetArea, found 0.1 for year 2, fleet 1, area 1"},
        {"0 .1 0", "0 .1 .1", "EquilibriumFishingMortality: expected 0 outside"},
        {"GenderFraction\n.4", "GenderFraction\n.5", "sum to 1"},
        {"1000 1000 1000", "1000 1 1000", "the same positive unit"},
        {"# Recruitment.h", BLOCKS_2021("2 1 2"), "Growth.model: expected the same model"},
        {"# NYear", "# Growth.model\n1 1 1\n# NYear", "RecAge is missing"},
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        cJSON *document = NULL;
        mas_messages messages = {0};
        assert_int_equal(convert(examples[i][0], examples[i][1], &document, &messages),
                         MAS_BAD_INPUT);
        assert_contains(messages.error, examples[i][2]);
        assert_null(document);
    }
}

static void the_format_is_told_by_its_headers(void **state)
{
    (void)state;
    assert_true(mas_is_r_input(input_2018));
    assert_false(mas_is_r_input("{\"masref\": 1}"));
    assert_false(mas_is_r_input("# NAge is 10\nquantity,value\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_are_column_major_and_lose_idle_axes),
        cmocka_unit_test(the_2021_format_has_its_own_ages_and_growth),
        cmocka_unit_test(extra_values_warn_and_decimal_commas_are_read),
        cmocka_unit_test(faults_are_named_by_line_and_block),
        cmocka_unit_test(the_format_is_told_by_its_headers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
