/* New observations from a fit's own residuals (SDD 5.1.5.3). */
#include <math.h>

#include "masref/curves.h"
#include "masref/sampling.h"
#include "objective/objective.h"

static bool is_logistic_normal(const mas_component *component)
{
    return component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL;
}

/* `residuals` is [sample][bin]; one that is certain counts as 0. Normal and lognormal residuals are
 * centred, or the refits would move by their mean. A logistic-normal's are log(observed/expected),
 * whose mean over the bins drops out when shares are made of them. */
static void find_residuals(const mas_part *part, size_t bins, double *residuals)
{
    double total = 0.0;
    double count = 0.0;
    for (size_t i = 0; i < part->sample_count; i++) {
        for (size_t j = 0; j < part->samples[i].count; j++) {
            const mas_sample *sample = &part->samples[i];
            double residual = is_logistic_normal(part->component)
                                  ? log(sample->observed[j] / sample->expected[j])
                                  : mas_residual(part->component, sample, j);
            residuals[i * bins + sample->data[j].bin] = isfinite(residual) ? residual : 0.0;
            total += isfinite(residual) ? residual : 0.0;
            count += isfinite(residual) != 0;
        }
    }
    mas_likelihood likelihood = part->component->likelihood;
    bool centred = likelihood == MAS_LIKELIHOOD_NORMAL || likelihood == MAS_LIKELIHOOD_LOGNORMAL;
    for (size_t i = 0; i < part->sample_count * bins && centred && count > 0.0; i++) {
        residuals[i] -= total / count;
    }
}

/* False if the likelihood does not allow it. */
static bool rebuild_value(const mas_component *component, mas_sample *sample, double residual)
{
    double expected = sample->expected[0];
    double spread = mas_spread(component, sample->data, expected);
    bool gamma = component->likelihood == MAS_LIKELIHOOD_GAMMA;
    sample->observed[0] =
        component->likelihood == MAS_LIKELIHOOD_LOGNORMAL
            ? expected * mas_lognormal_multiplier(residual * spread,
                                                  component->bias_correction ? spread : 0.0)
            : expected + residual * (gamma ? spread * expected : spread);
    return !gamma || sample->observed[0] > 0.0 || expected == 0.0;
}

/* The logistic-normal leaves out a bin that was observed as 0. */
static bool has_term(const mas_component *component, const mas_sample *sample, size_t i)
{
    return !is_logistic_normal(component) || sample->observed[i] > 0.0;
}

static bool has_bins_of(const mas_component *component, const mas_sample *donor,
                        const mas_sample *sample)
{
    for (size_t i = 0, j = 0; i < sample->count; i++) {
        while (j < donor->count && donor->data[j].bin < sample->data[i].bin) {
            j++;
        }
        bool found = j < donor->count && donor->data[j].bin == sample->data[i].bin &&
                     has_term(component, donor, j);
        if (!found && has_term(component, sample, i)) {
            return false;
        }
    }
    return true;
}

/* observed is in proportion to expected x exp(residual). It keeps its zeros and its total. */
static void rebuild_logistic_normal(mas_sample *sample, const double *residuals)
{
    double total = 0.0;
    size_t seen = 0;
    for (size_t i = 0; i < sample->count; i++) {
        total += sample->observed[i];
        seen += sample->observed[i] > 0.0;
    }
    if (seen < 2) {
        return;
    }
    for (size_t i = 0; i < sample->count; i++) {
        sample->observed[i] = sample->observed[i] > 0.0
                                  ? log(sample->expected[i]) + residuals[sample->data[i].bin]
                                  : -INFINITY;
    }
    mas_shares_from_logs(sample->observed, sample->count, fmin(total, 1.0));
}

/* A share below 0 becomes 0, and the rest are scaled back to a sum of 1. */
static bool rebuild_composition(const mas_component *component, mas_sample *sample,
                                const double *residuals)
{
    if (is_logistic_normal(component)) {
        rebuild_logistic_normal(sample, residuals);
        return true;
    }
    double total = 0.0;
    for (size_t i = 0; i < sample->count; i++) {
        double error = residuals[sample->data[i].bin] * mas_share_sd(component, sample, i);
        sample->observed[i] = fmax(0.0, sample->expected[i] + error);
        total += sample->observed[i];
    }
    for (size_t i = 0; i < sample->count && (sample->whole || total > 1.0); i++) {
        sample->observed[i] /= total;
    }
    return total > 0.0 || !sample->whole;
}

/* A composition takes all its residuals from one other, which keeps their correlation. A sample's
 * own residuals always serve, so the search for a donor ends. */
static void resample_part(mas_part *part, size_t bins, double *residuals, gsl_rng *generator)
{
    find_residuals(part, bins, residuals);
    for (size_t i = 0; i < part->sample_count; i++) {
        mas_sample *sample = &part->samples[i];
        for (bool done = false; !done;) {
            size_t donor = gsl_rng_uniform_int(generator, part->sample_count);
            const double *taken = &residuals[donor * bins];
            done = mas_is_composition(part->component)
                       ? has_bins_of(part->component, &part->samples[donor], sample) &&
                             rebuild_composition(part->component, sample, taken)
                       : rebuild_value(part->component, sample, *taken);
            done = done || donor == i;
        }
        for (size_t j = 0; j < sample->count; j++) {
            sample->data[j].row->value = sample->observed[j];
        }
    }
}

mas_status mas_resample_residuals(mas_objective *objective, gsl_rng *generator,
                                  mas_messages *messages)
{
    mas_pool pool = {0};
    for (size_t i = 0; i < objective->part_count && !pool.failed; i++) {
        mas_part *part = &objective->parts[i];
        if (part->component != NULL) {
            size_t bins = mas_bin_count(objective->model, &part->observable);
            double *residuals = mas_pool_doubles(&pool, part->sample_count * bins);
            if (residuals != NULL) {
                resample_part(part, bins, residuals, generator);
            }
        }
    }
    bool failed = pool.failed;
    mas_pool_free(&pool);
    return failed ? mas_out_of_memory(messages) : MAS_OK;
}
