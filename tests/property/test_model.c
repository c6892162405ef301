/* Properties that hold for every case, each with a broken model on which it must fail.
 * Usage: test_model [CASES FOR EACH PROPERTY [FIRST SEED]] */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "documents.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/quantities.h"
#include "masref/results.h"
#include "support.h"

static unsigned long case_count = 100;
static unsigned long first_seed = 0;

/* Broken models: each spoils a step after it is prepared. */

typedef void fault(mas_step *step);

static void movement_leaks(mas_step *step)
{
    step->movement[0] *= 0.99;
}

static void recruits_are_negative(mas_step *step)
{
    step->multiplier[0] = -1e-3;
}

static void first_place_is_fished_harder(mas_step *step)
{
    step->f[0] *= 2.0;
}

static void fish_appear(mas_step *step)
{
    step->numbers[1] += 10.0;
}

static void first_sex_dies_faster(mas_step *step)
{
    step->natural_mortality[1] += 0.1;
}

static void discards_are_spared(mas_step *step)
{
    for (size_t i = 0; step->retention != NULL && i < step->model->fleet_count * step->cells; i++) {
        step->discard_mortality[i] = 0.5;
    }
}

static void rates_are_added(mas_step *step)
{
    if (step->model->populations->movement_rates.given && step->model->area_count > 1) {
        step->movement[1] += 0.01;
    }
}

static void f_counts_populations(mas_step *step)
{
    step->f[0] *= (double)step->model->population_count;
}

/* Running and comparing */

static mas_run *run_with(const mas_case *model, fault *spoil)
{
    mas_messages messages = {0};
    mas_run *run = NULL;
    assert_ok(mas_run_create(model, &run, &messages), &messages);
    assert_ok(mas_run_start(run, &messages), &messages);
    for (size_t year = 0; year < model->year_count; year++) {
        assert_ok(mas_run_prepare_year(run, year, &messages), &messages);
        for (size_t season = 0; season < model->season_count && spoil != NULL; season++) {
            spoil(mas_run_step(run, year, season));
        }
        assert_ok(mas_run_take_year(run, year, &messages), &messages);
    }
    assert_ok(mas_run_finish(run, &messages), &messages);
    return run;
}

/* How the results of a changed case should follow from those of the original. */
typedef struct {
    unsigned summed;   /* axes over which both are added up */
    unsigned reversed; /* axes that run the other way */
    double factor;
} relation;

static bool same_results(const mas_run *one, const mas_run *other, const char *name, relation is)
{
    mas_result *value = mas_result_named(name);
    unsigned axes = mas_quantity_find(name)->axes;
    mas_cell at = {0};
    bool same = true;
    do {
        mas_cell there = at;
        for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
            if (is.reversed & (1U << axis)) {
                *mas_cell_member(&there, axis) =
                    mas_axis_length(one->model, axis) - 1 - *mas_cell_member(&at, axis);
            }
        }
        double want = is.factor * mas_result_total(one, value, is.summed & axes, at);
        double got = mas_result_total(other, value, is.summed & axes, there);
        same = (isnan(want) && isnan(got)) || is_close(got, want, 1e-11, 0.0);
    } while (same && mas_next_cell(one->model, axes & ~is.summed, &at));
    return same;
}

/* Deletes both documents. */
static bool related(cJSON *original, cJSON *changed, fault *spoil, relation is)
{
    mas_case *cases[] = {case_from_document(original), case_from_document(changed)};
    mas_run *runs[] = {run_with(cases[0], spoil), run_with(cases[1], spoil)};
    bool same = same_results(runs[0], runs[1], "final_numbers", is) &&
                same_results(runs[0], runs[1], "spawning_biomass", is) &&
                same_results(runs[0], runs[1], "catch_numbers", is);
    for (size_t i = 0; i < 2; i++) {
        mas_run_free(runs[i]);
        mas_case_free(cases[i]);
    }
    cJSON_Delete(original);
    cJSON_Delete(changed);
    return same;
}

/* The properties */

static bool the_ledger_balances(const mas_case *model, fault *spoil)
{
    mas_run *run = run_with(model, spoil);
    mas_imbalance worst = mas_run_imbalance(run);
    bool holds = worst.numbers <= 1e-12 && worst.biomass <= 1e-12;
    /* Within a population, movement adds nothing: so its totals balance, and the system's. */
    static const char *const moving[][2] = {{"immigrants", "emigrants"},
                                            {"immigrant_biomass", "emigrant_biomass"}};
    mas_cell at = {0};
    do {
        for (size_t unit = 0; unit < 2; unit++) {
            double in = mas_result_total(run, mas_result_named(moving[unit][0]), MAS_BY_AREA, at);
            double out = mas_result_total(run, mas_result_named(moving[unit][1]), MAS_BY_AREA, at);
            holds = holds && is_close(in, out, 1e-12, 0.0);
        }
    } while (
        mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_SEX | MAS_BY_YEAR | MAS_BY_SEASON, &at));
    mas_run_free(run);
    return holds;
}

static bool all_valid(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]) || values[i] < 0.0) {
            return false;
        }
    }
    return true;
}

static bool nothing_is_negative_or_infinite(const mas_case *model, fault *spoil)
{
    mas_run *run = run_with(model, spoil);
    bool holds = true;
    for (const mas_step *step = run->steps; step <= mas_run_step(run, model->year_count, 0);
         step++) {
        holds = holds && all_valid(step->numbers, step->cells) && all_valid(step->z, step->cells) &&
                all_valid(step->weight, step->uses * step->cells) &&
                all_valid(step->recruits, step->groups) &&
                all_valid(step->spawning_biomass, step->groups) &&
                all_valid(step->gear_numbers, mas_gear_count(model) * step->cells) &&
                all_valid(step->gear_biomass, mas_gear_count(model) * step->cells);
    }
    mas_run_free(run);
    return holds;
}

static void fish_at_initial_f(cJSON *fleet, const char *key, const void *unused)
{
    (void)unused;
    cJSON_ReplaceItemInObject(fleet, "f", cJSON_Duplicate(cJSON_GetObjectItem(fleet, key), true));
}

static bool an_equilibrium_stays_put(const mas_case *model, fault *spoil)
{
    cJSON *document = mas_case_document(model);
    mas_document_visit(document, "initial_f", fish_at_initial_f, NULL);
    mas_document_remove(document, "update");
    mas_case *steady = case_from_document(document);
    mas_run *run = run_with(steady, spoil);
    bool holds = true;
    for (size_t i = 0; i < model->year_count * model->season_count; i++) {
        const mas_step *start = &run->initial->steps[i % model->season_count];
        for (size_t cell = 0; cell < start->cells; cell++) {
            holds =
                holds && is_close(run->steps[i].numbers[cell], start->numbers[cell], 1e-12, 0.0);
        }
    }
    mas_run_free(run);
    mas_case_free(steady);
    cJSON_Delete(document);
    return holds;
}

/* The positions of an axis of up to 4, backwards. */
static const size_t *backwards(size_t count)
{
    static const size_t positions[] = {3, 2, 1, 0};
    return &positions[4 - count];
}

static void reverse_matrices(cJSON *item, size_t areas)
{
    if (cJSON_IsObject(item)) {
        reverse_matrices(cJSON_GetObjectItem(item, "values"), areas);
        return;
    }
    if (cJSON_IsNumber(item->child) || cJSON_IsNumber(item->child->child)) {
        mas_list_reindex(item, backwards(areas), areas);
    }
    for (cJSON *inner = item->child; cJSON_IsArray(inner); inner = inner->next) {
        reverse_matrices(inner, areas);
    }
}

static void reverse_key(cJSON *object, const char *key, const void *areas)
{
    reverse_matrices(cJSON_GetObjectItem(object, key), *(const size_t *)areas);
}

static cJSON *reindexed(const mas_case *model, mas_axis axis, const char *list, const size_t *from,
                        size_t count)
{
    cJSON *document = mas_case_document(model);
    mas_list_reindex(cJSON_GetObjectItem(document, list), from, count);
    mas_document_reindex(document, mas_axis_name(axis), from, count);
    return document;
}

static bool relabelling_areas_relabels_results(const mas_case *model, fault *spoil)
{
    size_t areas = model->area_count;
    cJSON *changed = reindexed(model, MAS_AREA, "areas", backwards(areas), areas);
    mas_document_visit(changed, "movement", reverse_key, &areas);
    mas_document_visit(changed, "movement_rates", reverse_key, &areas);
    mas_document_visit(changed, "distribution", reverse_key, &areas);
    mas_document_visit(changed, "adjacency", reverse_key, &areas);
    return related(mas_case_document(model), changed, spoil, (relation){0, MAS_BY_AREA, 1.0});
}

static bool relabelling_populations_relabels_results(const mas_case *model, fault *spoil)
{
    size_t count = model->population_count;
    return related(mas_case_document(model),
                   reindexed(model, MAS_POPULATION, "populations", backwards(count), count), spoil,
                   (relation){0, MAS_BY_POPULATION, 1.0});
}

static const size_t first_only[] = {0, 0, 0};

static bool populations_do_not_affect_each_other(const mas_case *model, fault *spoil)
{
    return related(reindexed(model, MAS_POPULATION, "populations", first_only, 1),
                   mas_case_document(model), spoil, (relation){0, 0, 1.0});
}

static bool scaling_r0_scales_results(const mas_case *model, fault *spoil)
{
    cJSON *changed = mas_case_document(model);
    document_scale(changed, "r0", 3.0);
    document_scale(changed, "numbers", 3.0);
    document_scale(changed, "catch", 3.0);
    document_scale(changed, "initial_catch", 3.0);
    document_scale(changed, "density_dependence", 1.0 / 3.0);
    return related(mas_case_document(model), changed, spoil, (relation){0, 0, 3.0});
}

static bool identical_areas_collapse(const mas_case *model, fault *spoil)
{
    cJSON *one = reindexed(model, MAS_AREA, "areas", first_only, 1);
    mas_document_remove(one, "area");
    mas_document_remove(one, "movement");
    mas_document_remove(one, "movement_rates");
    mas_document_remove(one, "distribution");
    cJSON *three = cJSON_Duplicate(one, true);
    mas_document_reindex(three, "area", first_only, 3);
    object_set(three, "areas", "['a', 'b', 'c']");
    object_set(cJSON_GetObjectItem(three, "populations")->child, "movement",
               "[[0.5, 0.4, 0.1], [0.1, 0.5, 0.4], [0.4, 0.1, 0.5]]");
    return related(one, three, spoil, (relation){MAS_BY_AREA, 0, 3.0});
}

static bool identical_sexes_collapse(const mas_case *model, fault *spoil)
{
    cJSON *two = mas_case_document(model);
    mas_document_reindex(two, "sex", first_only, 2);
    mas_document_visit(two, "female_fraction", object_set, "0.3");
    cJSON *one = reindexed(model, MAS_SEX, "sexes", first_only, 1);
    mas_document_remove(one, "female_fraction");
    return related(one, two, spoil, (relation){MAS_BY_SEX, 0, 1.0});
}

static bool identical_fleets_collapse(const mas_case *model, fault *spoil)
{
    cJSON *split = mas_case_document(model);
    cJSON *fleets = cJSON_GetObjectItem(split, "fleets");
    cJSON *twin = cJSON_Duplicate(fleets->child, true);
    object_set(twin, "name", "'twin'");
    static const char *const shared[] = {"f", "initial_f", "initial_catch"};
    for (size_t i = 0; i < 3; i++) {
        document_scale(fleets->child, shared[i], 0.3);
        document_scale(twin, shared[i], 0.7);
    }
    cJSON_AddItemToArray(fleets, twin);
    return related(mas_case_document(model), split, spoil, (relation){MAS_BY_FLEET, 0, 1.0});
}

/* Without `movement`, which happens each season, and from age 1, which enters with the year. */
static bool identical_seasons_collapse(const mas_case *model, fault *spoil)
{
    cJSON *one = mas_case_document(model);
    mas_document_remove(one, "movement");
    mas_document_remove(one, "adjacency");
    cJSON *ages = cJSON_GetObjectItem(one, "ages");
    cJSON_GetObjectItem(ages, "first")->valuedouble += 1.0;
    cJSON_GetObjectItem(ages, "plus")->valuedouble += 1.0;
    cJSON *four = cJSON_Duplicate(one, true);
    object_set(four, "seasons", "[0.25, 0.25, 0.25, 0.25]");
    mas_document_visit(one, "spawning_time", object_set, "0.6");
    mas_document_visit(four, "spawning_time", object_set, "0.6");
    document_scale(four, "f", 0.25);
    document_scale(four, "initial_f", 0.25);
    return related(one, four, spoil, (relation){MAS_BY_SEASON, 0, 1.0});
}

/* Only the fish that are landed may differ. */
static bool discards_that_all_die_leave_the_stock_as_it_was(const mas_case *model, fault *spoil)
{
    cJSON *documents[] = {mas_case_document(model), mas_case_document(model)};
    mas_document_remove(documents[0], "discard_mortality");
    mas_document_remove(documents[1], "discard_mortality");
    mas_document_remove(documents[1], "retention");
    mas_case *cases[] = {case_from_document(documents[0]), case_from_document(documents[1])};
    mas_run *runs[] = {run_with(cases[0], spoil), run_with(cases[1], NULL)};
    bool same = same_results(runs[0], runs[1], "final_numbers", (relation){0, 0, 1.0});
    for (size_t i = 0; i < 2; i++) {
        mas_run_free(runs[i]);
        mas_case_free(cases[i]);
        cJSON_Delete(documents[i]);
    }
    return same;
}

/* The matrix exponential then only does what exp(-Z) does. */
static bool rates_of_zero_are_no_movement(const mas_case *model, fault *spoil)
{
    cJSON *still = mas_case_document(model);
    mas_document_remove(still, "movement_rates");
    cJSON *changed = mas_case_document(model);
    document_scale(changed, "movement_rates", 0.0);
    return related(still, changed, spoil, (relation){0, 0, 1.0});
}

typedef struct {
    bool (*holds)(const mas_case *model, fault *spoil);
    fault *control;
    unsigned without; /* features under which it is not true */
    mas_case *model;  /* the one being tried, until it is known not to fail the test */
    unsigned long seed;
} property;

static bool holds_for(property *tested, unsigned long seed, fault *spoil)
{
    mas_messages messages = {0};
    tested->seed = seed;
    assert_ok(
        mas_random_case(seed, MAS_EVERY_FEATURE & ~tested->without, &tested->model, &messages),
        &messages);
    bool holds = tested->holds(tested->model, spoil);
    if (holds || spoil != NULL) {
        mas_case_free(tested->model);
        tested->model = NULL;
    }
    return holds;
}

/* A teardown, so that it also follows a run that ended in an error. */
static int save_failing_case(void **state)
{
    property *tested = *state;
    if (tested->model == NULL) {
        return 0;
    }
    mas_messages messages = {0};
    char path[64];
    snprintf(path, sizeof path, "failed-property-%lu-without-%x.json", tested->seed,
             tested->without);
    bool saved = mas_case_write(tested->model, path, &messages) == MAS_OK;
    print_error("Fails at seed %lu; the case is %s %s\n", tested->seed,
                saved ? "saved as" : "not saved:", saved ? path : messages.error);
    mas_case_free(tested->model);
    tested->model = NULL;
    return 0;
}

static void check_property(void **state)
{
    property *tested = *state;
    for (unsigned long seed = first_seed; seed < first_seed + case_count; seed++) {
        assert_true(holds_for(tested, seed, NULL));
    }
    bool noticed = false;
    for (unsigned long seed = 0; seed < 20 && !noticed; seed++) {
        noticed = !holds_for(tested, seed, tested->control);
    }
    assert_true(noticed);
}

#define PROPERTY(holds, control, without)                                                          \
    {                                                                                              \
#holds, check_property, NULL, save_failing_case, &(property)                               \
        {                                                                                          \
            holds, control, without, NULL, 0                                                       \
        }                                                                                          \
    }

int main(int argc, char **argv)
{
    const unsigned catches = MAS_FEATURE(GIVEN_CATCH) | MAS_FEATURE(INITIAL_CATCH);
    const unsigned as_published = MAS_FEATURE(ITERATE) | MAS_FEATURE(CONVENTIONS);
    const unsigned changing = MAS_FEATURE(DEVIATIONS) | MAS_FEATURE(TIME_VARYING) |
                              MAS_FEATURE(ENVIRONMENT) | MAS_FEATURE(INITIAL_STATE) |
                              MAS_FEATURE(BIAS_RAMP) | MAS_FEATURE(SURVIVAL_DEVIATIONS) |
                              MAS_FEATURE(INITIAL_RECRUITS);
    const struct CMUnitTest tests[] = {
        PROPERTY(the_ledger_balances, movement_leaks, 0),
        PROPERTY(nothing_is_negative_or_infinite, recruits_are_negative, 0),
        PROPERTY(an_equilibrium_stays_put, first_place_is_fished_harder,
                 catches | as_published | changing),
        PROPERTY(relabelling_areas_relabels_results, first_place_is_fished_harder,
                 MAS_FEATURE(CONVENTIONS)),
        PROPERTY(relabelling_populations_relabels_results, first_place_is_fished_harder, 0),
        PROPERTY(populations_do_not_affect_each_other, f_counts_populations,
                 catches | MAS_FEATURE(ITERATE)),
        PROPERTY(scaling_r0_scales_results, fish_appear,
                 MAS_FEATURE(OTHER_CURVES) | MAS_FEATURE(ITERATE)),
        PROPERTY(identical_areas_collapse, first_place_is_fished_harder,
                 catches | as_published | MAS_FEATURE(HABITAT) | MAS_FEATURE(NATAL_HOMING) |
                     MAS_FEATURE(AREA_SHARES) | MAS_FEATURE(ENVIRONMENT)),
        PROPERTY(identical_sexes_collapse, first_sex_dies_faster,
                 MAS_FEATURE(POOLED_SEXES) | MAS_FEATURE(OTHER_CURVES) |
                     MAS_FEATURE(INITIAL_STATE) | MAS_FEATURE(ITERATE)),
        PROPERTY(identical_fleets_collapse, first_place_is_fished_harder, MAS_FEATURE(GIVEN_CATCH)),
        PROPERTY(identical_seasons_collapse, first_sex_dies_faster,
                 catches | as_published | MAS_FEATURE(SEASONS) | MAS_FEATURE(PLUS_GROUP) |
                     MAS_FEATURE(DENSITY_DEPENDENCE) | MAS_FEATURE(ENVIRONMENT) |
                     MAS_FEATURE(START_WEIGHTS) | MAS_FEATURE(SPAWNING_FRACTIONS)),
        PROPERTY(discards_that_all_die_leave_the_stock_as_it_was, discards_are_spared, catches),
        PROPERTY(rates_of_zero_are_no_movement, rates_are_added,
                 MAS_FEATURE(INITIAL_CATCH) | MAS_FEATURE(NATAL_HOMING)),
    };
    case_count = argc > 1 ? strtoul(argv[1], NULL, 10) : case_count;
    first_seed = argc > 2 ? strtoul(argv[2], NULL, 10) : first_seed;
    return cmocka_run_group_tests(tests, NULL, NULL);
}
