#include "masref/given_predictions.h"

#include <math.h>

#include "likelihood/objective.h"

static void add_sample(const mas_objective *objective, const mas_part *part, mas_sample *sample,
                       const double *errors, mas_part_value *total)
{
    bool full = objective->model->observations.full_densities;
    double nll = mas_sample_nll(objective, part->component, sample, full);
    total->value += nll;
    for (size_t i = 0; i < sample->count; i++) {
        double expected = sample->expected[i];
        total->value += isnan(expected) ? NAN : 0.0;
        if (errors[i] > 0.0) {
            sample->expected[i] += errors[i];
            total->error += fabs(mas_sample_nll(objective, part->component, sample, full) - nll);
            sample->expected[i] = expected;
        }
    }
}

const mas_part_value *mas_objective_parts_from(mas_objective *objective, mas_predictor *predict,
                                               void *context, size_t *count)
{
    *count = objective->part_count;
    mas_part_value *totals = mas_pool_take(&objective->pool, *count, sizeof *totals);
    double *errors = mas_pool_doubles(&objective->pool, objective->observations->table.count);
    for (size_t position = 0; position < *count && totals != NULL && errors != NULL; position++) {
        const mas_part *part = &objective->parts[position];
        mas_part_value total = {.name = part->name};
        for (size_t i = 0; i < part->sample_count; i++) {
            mas_sample *sample = &part->samples[i];
            for (size_t bin = 0; bin < sample->count; bin++) {
                const mas_datum *datum = &sample->data[bin];
                mas_observed_value observed = {part->name, part->component, datum->row, datum->at,
                                               datum->axes};
                sample->expected[bin] = predict(context, &observed, &errors[bin]);
            }
            add_sample(objective, part, sample, errors, &total);
        }
        if (part->component == NULL) {
            total.value = part->prior != NULL ? mas_prior_nll(part)
                                              : mas_deviations_nll(objective->model, part);
        }
        totals[position] =
            (mas_part_value){part->name, part->weight * total.value, part->weight * total.error};
    }
    return errors == NULL ? NULL : totals;
}
