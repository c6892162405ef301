/* Reading, paths and writing. Expected values are analytic: the input's own, or the defaults. */
#include "case_fixture.h"
#include "masref/fields.h"

static mas_case *changed(const char *changes)
{
    mas_messages messages = {0};
    mas_case *model = NULL;
    assert_ok(read_changed(changes, &model, &messages), &messages);
    return model;
}

static mas_parameter *at_path(mas_case *model, const char *path)
{
    mas_messages messages = {0};
    mas_parameter *parameter = NULL;
    assert_ok(mas_case_parameter(model, path, &parameter, &messages), &messages);
    return parameter;
}

static void absent_fields_hold_their_defaults(void **state)
{
    (void)state;
    mas_case *model = changed("{}");
    const mas_population *cod = &model->populations[0];
    assert_int_equal(model->sex_count, 2);
    assert_int_equal(model->equilibrium.max_iterations, 1000);
    assert_close(model->removal.season_fraction.values[0], 0.5, 0.0);
    assert_close(model->surveys[0].catchability.values[0], 1.0, 0.0);
    assert_close(cod->initial.deviations.values[0], 0.0, 0.0);
    assert_false(cod->initial.deviations.given || model->plus_group.given);
    assert_true(cod->initial.bias_correction && cod->habitat[1] && cod->movement.given);
    assert_null(model->fleets[0].time.values);
    assert_null(cod->initial.numbers.values);
    assert_false(model->fleets[0].area.given);
    assert_int_equal(model->surveys[0].area.index, 1);
    mas_case_free(model);
}

static void axes_nest_in_the_order_given(void **state)
{
    (void)state;
    mas_case *model = changed("{" POPULATION(
        "'natural_mortality': {'by': ['year', 'area'], 'values': [[1, 2], [3, 4], [5, 6]]},"
        "'-movement': {'by': 'sex', 'values': [[[1, 0], [0, 1]], [[0.8, 0.2], [0.4, 0.6]]]}") "}");
    const mas_population *cod = &model->populations[0];
    assert_close(mas_value(&cod->natural_mortality, &(mas_cell){.year = 2}), 5.0, 0.0);
    assert_close(mas_value(&cod->natural_mortality, &(mas_cell){.year = 1, .area = 1}), 4.0, 0.0);
    double matrix[4];
    mas_matrix(&cod->movement, &(mas_cell){.sex = 1}, 2, matrix);
    assert_close(matrix[2], 0.4, 0.0);
    mas_case_free(model);
}

static void links_apply_in_order(void **state)
{
    (void)state;
    mas_case *model =
        changed("{'links': [{'parameter': 'fleets.trawl.selectivity.a50', 'series': 'heat', "
                "'coefficient': 3},"
                " {'name': 'b.2', 'parameter': 'fleets.trawl.selectivity.a50', 'series': 'depth',"
                "  'form': 'log_linear', 'coefficient': 0.6931471805599453}]}");
    const mas_parameter *a50 = at_path(model, "fleets.trawl.selectivity.a50");
    assert_close(mas_value(a50, &(mas_cell){.year = 1}), (2.0 + 3.0) * 2.0, 1e-15);
    assert_ptr_equal(at_path(model, "links.1.coefficient"), &model->links[0].coefficient);
    assert_ptr_equal(at_path(model, "links.b.2.coefficient"), &model->links[1].coefficient);
    assert_string_equal(mas_case_field(model, a50)->key, "a50");
    mas_case_free(model);
}

static void rows_outside_the_habitat_may_be_empty(void **state)
{
    (void)state;
    mas_case *model = changed("{" POPULATION("'habitat': 'in', 'movement': [[1, 0], [0, 0]]") "}");
    assert_true(model->populations[0].habitat[0] && !model->populations[0].habitat[1]);
    mas_case_free(model);
}

static void a_pooled_model_warns_of_a_female_fraction(void **state)
{
    (void)state;
    mas_messages messages = {0};
    mas_case *model = NULL;
    const char *changes = "{'sexes': ['all'], " RECRUITMENT("'female_fraction': 0.4") "}";
    assert_ok(read_changed(changes, &model, &messages), &messages);
    assert_contains(messages.warnings[0], "female_fraction: unused");
    mas_case_free(model);
}

static void changed_values_survive_writing(void **state)
{
    (void)state;
    const char *const paths[] = {"populations.N. cod.natural_mortality.maximum_age",
                                 "populations.N. cod.initial.sigma", "removal.season_fraction",
                                 "fleets.trawl.f", "environment.heat.value"};
    const size_t count = sizeof paths / sizeof paths[0];
    mas_case *model =
        changed("{" POPULATION("'natural_mortality': {'model': 'then', 'maximum_age': 20}") "}");
    for (size_t i = 0; i < count; i++) {
        at_path(model, paths[i])->values[0] = 0.1 + 0.2;
    }
    model->equilibrium.method = MAS_METHOD_ITERATE;
    mas_messages messages = {0};
    mas_case *again = NULL;
    assert_ok(mas_case_write(model, temporary_path("out.json"), &messages), &messages);
    assert_ok(mas_case_read(temporary_path("out.json"), &again, &messages), &messages);
    for (size_t i = 0; i < count; i++) {
        assert_close(at_path(again, paths[i])->values[0], 0.1 + 0.2, 0.0);
    }
    assert_int_equal(again->equilibrium.method, MAS_METHOD_ITERATE);
    assert_int_equal(again->populations[0].longevity.model, MAS_LONGEVITY_THEN);
    assert_close(again->populations[0].movement.values[2], 0.3, 0.0);
    assert_false(again->populations[0].recruitment.deviations.given || again->plus_group.given);
    mas_case_free(model);
    mas_case_free(again);
}

static void a_copy_is_independent_and_validated(void **state)
{
    (void)state;
    mas_case *model = changed("{}");
    mas_messages messages = {0};
    mas_case *copy = NULL;
    assert_ok(mas_case_copy(model, &copy, &messages), &messages);
    model->populations[0].natural_mortality.values[0] = -1.0;
    assert_int_equal(mas_case_validate(model, &messages), MAS_BAD_INPUT);
    mas_case_free(model);
    assert_close(copy->populations[0].natural_mortality.values[0], 0.2, 0.0);
    mas_case_free(copy);
}

static void the_reference_lists_nested_fields(void **state)
{
    (void)state;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    mas_fields_print_reference(stream);
    fclose(stream);
    assert_contains(text, "## `populations.NAME.natural_mortality`");
    assert_contains(text,
                    "| `steepness` (ricker) | parameter by area, year, season; 0.2 or more |");
    assert_null(strstr(text, "(null)"));
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(absent_fields_hold_their_defaults),
                                       cmocka_unit_test(axes_nest_in_the_order_given),
                                       cmocka_unit_test(links_apply_in_order),
                                       cmocka_unit_test(rows_outside_the_habitat_may_be_empty),
                                       cmocka_unit_test(a_pooled_model_warns_of_a_female_fraction),
                                       cmocka_unit_test(changed_values_survive_writing),
                                       cmocka_unit_test(a_copy_is_independent_and_validated),
                                       cmocka_unit_test(the_reference_lists_nested_fields)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
