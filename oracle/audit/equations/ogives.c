/* Maturity, selectivity and retention at age. */
#include "audit/auditor.h"
#include "masref/curves.h"

static double on_ogive(const mas_case *model, const mas_ogive *ogive, mas_cell at)
{
    double age = model->ages.first + (double)at.age;
    double a50 = mas_value(&ogive->a50, &at);
    double slope = mas_value(&ogive->slope, &at);
    if (ogive->a95.given) {
        return 1.0 / (1.0 + exp(-log(19.0) * (age - a50) / (mas_value(&ogive->a95, &at) - a50)));
    }
    if (ogive->rate.given) {
        return 1.0 / (1.0 + exp(-mas_value(&ogive->rate, &at) * (age - a50)));
    }
    switch (ogive->model) {
    case MAS_OGIVE_LOGISTIC:
        return mas_logistic(age, a50, slope);
    case MAS_OGIVE_DOUBLE_LOGISTIC:
        return mas_double_logistic(age, a50, slope, mas_value(&ogive->a50_descending, &at),
                                   mas_value(&ogive->slope_descending, &at));
    case MAS_OGIVE_THOMPSON:
        return mas_thompson(age, a50, slope, mas_value(&ogive->shape, &at));
    default:
        return mas_value(&ogive->at_age, &at);
    }
}

mas_figure mas_ogive_at(mas_auditor *audit, const mas_ogive *ogive, mas_cell at, double scheduled)
{
    if (audit->worked != NULL) {
        mas_show_ogive(audit, ogive, at);
    }
    if (!isnan(scheduled) && !ogive->a95.given && !ogive->rate.given) {
        return exact(scheduled);
    }
    const mas_case *model = mas_model(audit);
    at = mas_parameter_cell(model, at);
    double largest = 0.0;
    for (size_t age = 0; age < model->age_count && ogive->rescale; age++) {
        largest = fmax(largest, on_ogive(model, ogive, mas_at_age(at, age)));
    }
    return exact(on_ogive(model, ogive, at) / (largest > 0.0 ? largest : 1.0));
}
