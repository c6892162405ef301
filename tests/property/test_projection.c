/* What must hold of a projection of any case. */
#include <math.h>
#include <string.h>

#include "documents.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/projection.h"
#include "masref/results.h"
#include "support.h"

enum {
    CASES = 60,
    YEARS = 3
};

static mas_messages messages;

/* Calls `check` with a projection of each random case. */
static void for_each_case(void (*check)(const mas_case *model, mas_projection *projection))
{
    for (uint64_t seed = 0; seed < CASES; seed++) {
        cJSON *document = random_document(seed, MAS_EVERY_FEATURE);
        mas_case *model = case_from_document(document);
        mas_projection *projection = NULL;
        assert_ok(mas_projection_create(model, YEARS, &projection, &messages), &messages);
        check(model, projection);
        mas_projection_free(projection);
        mas_case_free(model);
        cJSON_Delete(document);
    }
}

static void prepare(mas_projection *projection)
{
    assert_ok(mas_projection_prepare(projection, &messages), &messages);
}

static mas_year_totals take(mas_projection *projection)
{
    assert_ok(mas_projection_take(projection, &messages), &messages);
    return mas_run_scope_totals(projection->run, projection->year - 1, 0);
}

static void check_history(const mas_case *model, mas_projection *projection)
{
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_all(run, &messages), &messages);
    assert_ok(mas_projection_update(projection, model, &messages), &messages);
    for (size_t i = 0; i < model->year_count * model->season_count + 1; i++) {
        assert_memory_equal(run->steps[i].numbers, projection->run->steps[i].numbers,
                            run->steps->cells * sizeof(double));
    }
    mas_run_free(run);
}

static void history_is_the_run(void **state)
{
    (void)state;
    for_each_case(check_history);
}

/* Gives the first fleet a share of the biomass as its catch. */
static mas_year_totals fish_a_share(mas_projection *projection, double share)
{
    mas_year_totals totals = mas_run_scope_totals(projection->run, projection->history - 1, 0);
    mas_projection_rewind(projection, 0);
    for (size_t year = 0; year < YEARS; year++) {
        prepare(projection);
        if (projection->model->fleet_count > 0) {
            mas_projection_set_catch(projection, 0, share * totals.biomass);
        }
        totals = take(projection);
    }
    return totals;
}

static void check_replicates(const mas_case *model, mas_projection *projection)
{
    (void)model;
    mas_year_totals first = fish_a_share(projection, 0.01);
    fish_a_share(projection, 0.05);
    mas_year_totals again = fish_a_share(projection, 0.01);
    assert_memory_equal(&first, &again, sizeof first);
    assert_int_equal(mas_projection_prepare(projection, &messages), MAS_BAD_INPUT);
}

static void a_replicate_does_not_depend_on_the_one_before(void **state)
{
    (void)state;
    for_each_case(check_replicates);
}

static void check_catch(const mas_case *model, mas_projection *projection)
{
    double caught = 0.0;
    double shortfall = 0.0;
    prepare(projection);
    mas_projection_set_f(projection, 0.3);
    assert_ok(mas_projection_try(projection, &caught, &messages), &messages);
    if (caught == 0.0 || model->removal.max_f < 0.3) {
        return;
    }
    mas_projection_set_f(projection, 0.0);
    assert_ok(mas_projection_set_total_catch(projection, caught, &shortfall, &messages), &messages);
    assert_close(take(projection).f, 0.3, 1e-10);
    assert_close(shortfall, 0.0, 0.0);

    prepare(projection);
    mas_projection_set_f(projection, 0.1);
    assert_ok(mas_projection_set_total_catch(projection, 1e3 * caught, &shortfall, &messages),
              &messages);
    mas_year_totals totals = take(projection);
    assert_close(totals.f, model->removal.max_f, 1e-10);
    assert_close(totals.catch_biomass + shortfall, 1e3 * caught, 1e-12);
}

static void a_total_catch_gives_back_its_f(void **state)
{
    (void)state;
    for_each_case(check_catch);
}

static void check_recruits(const mas_case *model, mas_projection *projection)
{
    prepare(projection);
    for (size_t season = 0; season < model->season_count; season++) {
        mas_projection_set_recruits(projection, season, projection->run->steps[season].recruits);
    }
    take(projection);
    for (size_t season = 0; season < model->season_count; season++) {
        const mas_step *step = mas_run_step(projection->run, projection->history, season);
        for (size_t group = 0; group < step->groups; group++) {
            assert_close(step->recruits[group], projection->run->steps[season].recruits[group],
                         1e-14);
        }
    }
    prepare(projection);
    const mas_step *next = mas_run_step(projection->run, projection->year, 0);
    assert_int_equal(next->curve->model, model->populations->recruitment.model);
}

static void given_recruits_enter_for_one_year(void **state)
{
    (void)state;
    for_each_case(check_recruits);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(history_is_the_run),
        cmocka_unit_test(a_replicate_does_not_depend_on_the_one_before),
        cmocka_unit_test(a_total_catch_gives_back_its_f),
        cmocka_unit_test(given_recruits_enter_for_one_year)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
