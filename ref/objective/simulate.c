/* Simulated observations (SDD 3.2.4.4.7). */
#include <float.h>
#include <gsl/gsl_randist.h>
#include <math.h>

#include "masref/curves.h"
#include "objective/objective.h"

static double draw_value(const mas_component *component, const mas_sample *sample,
                         gsl_rng *generator)
{
    double expected = sample->expected[0];
    double spread = mas_spread(component, sample->data, expected);
    switch (component->likelihood) {
    case MAS_LIKELIHOOD_LOGNORMAL:
        return expected * mas_lognormal_multiplier(gsl_ran_gaussian(generator, spread),
                                                   component->bias_correction ? spread : 0.0);
    case MAS_LIKELIHOOD_NORMAL:
        return expected + gsl_ran_gaussian(generator, spread);
    case MAS_LIKELIHOOD_STUDENT_T:
        return expected + spread * gsl_ran_tdist(generator, component->df.values[0]);
    case MAS_LIKELIHOOD_CAUCHY:
        return expected + gsl_ran_cauchy(generator, spread);
    default:
        return gsl_ran_gamma(generator, 1.0 / (spread * spread), expected * spread * spread);
    }
}

/* One Dirichlet draw serves the whole sample. The robust normal is a way to fit multinomial
 * samples, so it draws those. Missing bins share one more. There is no sample of an empty catch. */
static void draw_composition(const mas_component *component, mas_sample *sample, gsl_rng *generator,
                             double *shares, unsigned *counts)
{
    size_t bins = sample->count + !sample->whole;
    double total = 0.0;
    for (size_t bin = 0; bin < sample->count; bin++) {
        shares[bin] = sample->expected[bin];
        total += shares[bin];
    }
    shares[sample->count] = fmax(0.0, 1.0 - total);
    if (component->likelihood == MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL && total > 0.0) {
        double *concentration = shares + bins;
        for (size_t bin = 0; bin < bins; bin++) {
            concentration[bin] =
                fmax(DBL_MIN, mas_concentration(component, sample->n) * shares[bin]);
        }
        gsl_ran_dirichlet(generator, bins, concentration, shares);
    }
    double n = fmin(fmax(1.0, round(sample->n)), 1e9);
    gsl_ran_multinomial(generator, bins, (unsigned)n, shares, counts);
    for (size_t bin = 0; bin < sample->count; bin++) {
        sample->observed[bin] = total > 0.0 ? counts[bin] / n : NAN;
    }
}

/* observed is in proportion to expected x exp(sigma z). Missing bins keep their expected share. */
static void draw_logistic_normal(const mas_component *component, mas_sample *sample,
                                 gsl_rng *generator)
{
    double total = 0.0;
    for (size_t bin = 0; bin < sample->count; bin++) {
        total += sample->expected[bin];
        sample->observed[bin] =
            log(sample->expected[bin]) + gsl_ran_gaussian(generator, component->sigma.values[0]);
    }
    mas_shares_from_logs(sample->observed, sample->count, fmin(total, 1.0));
}

mas_status mas_simulate_part(mas_objective *objective, const mas_part *part, const size_t *year,
                             gsl_rng *generator, mas_messages *messages)
{
    const mas_case *model = objective->model;
    mas_observations *observations = objective->observations;
    size_t most_bins = mas_most_bins(model) + 1;
    mas_pool pool = {0};
    double *shares = mas_pool_doubles(&pool, 2 * most_bins);
    unsigned *counts = mas_pool_take(&pool, most_bins, sizeof *counts);
    for (size_t i = 0; i < part->sample_count && counts != NULL; i++) {
        mas_sample *sample = &part->samples[i];
        if (year != NULL && sample->data->at.year != *year) {
            continue;
        }
        mas_predict(objective, part->component, sample);
        if (part->component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
            draw_logistic_normal(part->component, sample, generator);
        } else if (mas_is_composition(part->component)) {
            draw_composition(part->component, sample, generator, shares, counts);
        } else {
            sample->observed[0] = draw_value(part->component, sample, generator);
        }
        for (size_t bin = 0; bin < sample->count; bin++) {
            mas_datum *datum = &sample->data[bin];
            datum->row->value = sample->observed[bin];
            observations->errors[datum->row - observations->table.rows] = datum->error;
        }
    }
    mas_pool_free(&pool);
    return counts == NULL ? mas_out_of_memory(messages) : MAS_OK;
}

mas_status mas_simulate_observations(mas_objective *objective, gsl_rng *generator,
                                     mas_messages *messages)
{
    /* Rows that are not drawn must not keep their real values among the simulated ones. */
    for (size_t i = 0; i < objective->observations->table.count; i++) {
        objective->observations->table.rows[i].value = NAN;
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < objective->part_count && status == MAS_OK; i++) {
        status = mas_simulate_part(objective, &objective->parts[i], NULL, generator, messages);
    }
    return status;
}
