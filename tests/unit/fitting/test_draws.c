/* The file of draws. Expected values are those written in it. */
#include "masref/case_io.h"
#include "masref/draws.h"
#include "support.h"

#define R0 "populations.Cod.recruitment.r0"
#define MOVE "populations.Cod.movement"
#define HEADER "chain,iteration," R0 ",\"" MOVE "[from=a,to=b]\",\"" MOVE "[from=a,to=c]\""

static mas_case *model;
static mas_estimation *estimation;

static int set_up(void **state)
{
    (void)state;
    mas_messages messages = {0};
    model =
        case_from_text("{'masref': 1, 'areas': ['a', 'b', 'c'], 'ages': {'first': 1, 'plus': 3},"
                       " 'years': {'first': 1, 'last': 2}, 'populations': [{'name': 'Cod',"
                       " 'natural_mortality': 0.3, 'weight': {'model': 'empirical', 'at_age': 2},"
                       " 'maturity': {'model': 'logistic', 'a50': 2, 'slope': 1},"
                       " 'recruitment': {'model': 'mean', 'r0': 100},"
                       " 'movement': [[0.7, 0.2, 0.1], [0.4, 0.6, 0], [0, 0, 1]]}],"
                       " 'estimate': [{'parameter': '" R0 "', 'scale': 'log'},"
                       " {'parameter': '" MOVE "', 'areas': ['a']}]}");
    return mas_estimation_create(model, &estimation, &messages) != MAS_OK;
}

static int tear_down(void **state)
{
    (void)state;
    mas_estimation_free(estimation);
    mas_case_free(model);
    return 0;
}

static mas_status read_text(const char *text, mas_draws *draws, mas_messages *messages)
{
    return mas_draws_read(temporary_file("draws.csv", text), estimation, model, draws, messages);
}

static void draws_round_trip_and_go_into_a_case(void **state)
{
    (void)state;
    const char *text = HEADER "\n1,5,123.45678901234567,0.25,0.125\n2,10,1e-30,0.5,0.375\n";
    mas_messages messages = {0};
    mas_draws draws = {0};
    mas_draws again = {0};
    assert_ok(read_text(text, &draws, &messages), &messages);
    const char *path = temporary_path("again.csv");
    assert_ok(mas_draws_write(&draws, estimation, path, &messages), &messages);
    assert_ok(mas_draws_read(path, estimation, model, &again, &messages), &messages);
    assert_int_equal(again.count, 2);
    assert_int_equal(again.chain[1], 2);
    assert_int_equal(again.iteration[1], 10);
    assert_memory_equal(again.values, draws.values, 6 * sizeof(double));

    assert_ok(mas_draw_apply(estimation, mas_draw(&again, 0), model, &messages), &messages);
    assert_close(model->populations[0].recruitment.r0.values[0], 123.45678901234567, 0.0);
    const double movement[] = {0.625, 0.25, 0.125, 0.4, 0.6, 0, 0, 0, 1};
    assert_memory_equal(model->populations[0].movement.values, movement, sizeof movement);
    mas_draws_free(&draws);
    mas_draws_free(&again);
}

static void columns_are_found_as_r_renames_them(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_draws draws = {0};
    assert_ok(read_text("\"\"," MOVE ".from.a.to.c.," MOVE ".from.a.to.b.,iteration,chain," R0
                        "\n\"1\",0.1,0.3,7,1,50\n",
                        &draws, &messages),
              &messages);
    assert_memory_equal(draws.values, ((double[]){50, 0.3, 0.1}), 3 * sizeof(double));
    mas_draws_free(&draws);
}

static void mistakes_are_named(void **state)
{
    (void)state;
    const char *const mistakes[][2] = {
        {"quantity,value\n", "\"chain\" and \"iteration\""},
        {HEADER "\n", "at least one draw"},
        {"chain,iteration," R0 "\n1,1,5\n", "free parameter " MOVE "[from=a,to=b], found 0"},
        {HEADER ",steepness\n1,1,5,0.1,0.1,0.7\n", "column 6 (steepness)"},
        {HEADER "\n1,1.5,5,0.1,0.1\n", "line 2: iteration: expected a whole number"},
        {HEADER "\n1,1,5,0.1,0.1\n1,2,NA,0.1,0.1\n", "line 3: " R0 ": expected a finite number"},
        {HEADER "\n1,1,5,0.1\n", "to=c]: expected a finite number"},
        {HEADER "\n1,1,-5,0.1,0.1\n", "recruitment.r0"},
        {HEADER "\n1,1,5,0.6,0.7\n", "movement"}};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        mas_messages messages = {0};
        mas_draws draws = {0};
        assert_int_equal(read_text(mistakes[i][0], &draws, &messages), MAS_BAD_INPUT);
        assert_contains(messages.error, "draws.csv: ");
        assert_contains(messages.error, mistakes[i][1]);
        mas_draws_free(&draws);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(draws_round_trip_and_go_into_a_case),
                                       cmocka_unit_test(columns_are_found_as_r_renames_them),
                                       cmocka_unit_test(mistakes_are_named)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
