/* The inputs of a worked value. */
#include <string.h>

#include "audit/auditor.h"

void mas_show_input(mas_auditor *audit, const char *name, unsigned axes, mas_cell at, double value)
{
    static const char *const periods[] = {"after the last", "of the unfished equilibrium",
                                          "of the initial equilibrium"};
    const mas_case *model = mas_model(audit);
    mas_finding *finding = audit->worked;
    if (finding == NULL || finding->more_inputs) {
        return;
    }
    char labels[MAS_ITEM][MAS_LABEL_SIZE];
    char where[MAS_PLACE_SIZE];
    mas_place place = {.index[MAS_ITEM] = ""};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t position = *mas_cell_member(&at, axis);
        place.index[axis] = !(axes & audit->long_axes & (1U << axis)) ? ""
                            : axis == MAS_YEAR && position >= model->year_count
                                ? periods[position - model->year_count]
                                : mas_axis_label(model, axis, position, labels[axis]);
    }
    name = mas_verdict_format(audit->verdict, axes & audit->long_axes ? "%s (%s)" : "%s", name,
                              mas_place_text(&place, where));
    for (size_t i = 0; i < finding->input_count; i++) {
        if (strcmp(finding->inputs[i].name, name) == 0) {
            return;
        }
    }
    finding->more_inputs = finding->input_count == MAS_MOST_INPUTS;
    if (!finding->more_inputs) {
        finding->inputs[finding->input_count++] = (mas_input){name, value};
    }
}

void mas_show_parameter(mas_auditor *audit, const char *name, const mas_parameter *parameter,
                        mas_cell at)
{
    if (audit->worked != NULL && parameter->values != NULL) {
        at = mas_parameter_cell(mas_model(audit), at);
        mas_show_input(audit, name, 0, at, mas_value(parameter, &at));
    }
}

void mas_show_ogive(mas_auditor *audit, const mas_ogive *ogive, mas_cell at)
{
    mas_show_parameter(audit, "a50", &ogive->a50, at);
    mas_show_parameter(audit, "slope", &ogive->slope, at);
    mas_show_parameter(audit, "a95", &ogive->a95, at);
    mas_show_parameter(audit, "rate", &ogive->rate, at);
    mas_show_parameter(audit, "a50_descending", &ogive->a50_descending, at);
    mas_show_parameter(audit, "slope_descending", &ogive->slope_descending, at);
    mas_show_parameter(audit, "shape", &ogive->shape, at);
    mas_show_parameter(audit, "the case's value at that age", &ogive->at_age, at);
}

void mas_show_growth(mas_auditor *audit, const mas_growth *growth, mas_cell at)
{
    mas_show_parameter(audit, "l_inf", &growth->l_inf, at);
    mas_show_parameter(audit, "k", &growth->k, at);
    mas_show_parameter(audit, "a0", &growth->a0, at);
    mas_show_parameter(audit, "a_min", &growth->a_min, at);
    mas_show_parameter(audit, "a_max", &growth->a_max, at);
    mas_show_parameter(audit, "l_min", &growth->l_min, at);
    mas_show_parameter(audit, "l_max", &growth->l_max, at);
    mas_show_parameter(audit, "c", &growth->c, at);
    mas_show_parameter(audit, "alpha", &growth->alpha, at);
    mas_show_parameter(audit, "beta", &growth->beta, at);
}
