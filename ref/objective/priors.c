/* The parts of the objective that are priors and penalties (SDD 3.2.4.4.3.9). */
#include <math.h>
#include <string.h>

#include "masref/case_io.h"
#include "objective/objective.h"

static mas_status plan_multivariate(mas_part *part, mas_pool *pool, mas_messages *messages)
{
    const mas_prior *prior = part->prior;
    size_t count = part->value_count;
    if (prior->mean_count != count || prior->covariance_count != count * count) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "expected %zu means and %zu covariances, found %zu and %zu", count,
                        count * count, prior->mean_count, prior->covariance_count);
    }
    part->factor = mas_pool_doubles(pool, count * count);
    part->scratch = mas_pool_doubles(pool, count);
    if (pool->failed) {
        return mas_out_of_memory(messages);
    }
    memcpy(part->factor, prior->covariance, count * count * sizeof *part->factor);
    return mas_factorise_covariance(part->factor, count)
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT,
                          "covariance: expected a symmetric, positive definite matrix");
}

static mas_status find_values(mas_case *model, mas_part *part, mas_pool *pool,
                              mas_messages *messages)
{
    const mas_prior *prior = part->prior;
    mas_parameter **found = mas_pool_take(pool, prior->parameter_count, sizeof(mas_parameter *));
    size_t count = 0;
    for (size_t i = 0; i < prior->parameter_count && found != NULL; i++) {
        if (mas_case_parameter(model, prior->parameter[i], &found[i], messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        count += found[i]->count;
    }
    part->values = mas_pool_take(pool, count, sizeof *part->values);
    if (found == NULL || part->values == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < prior->parameter_count; i++) {
        for (size_t value = 0; value < found[i]->count; value++) {
            part->values[part->value_count++] = &found[i]->values[value];
        }
    }
    return MAS_OK;
}

mas_status mas_plan_prior(mas_case *model, mas_part *part, const char *list, mas_pool *pool,
                          mas_messages *messages)
{
    mas_status status = find_values(model, part, pool, messages);
    if (status == MAS_OK && part->prior->model == MAS_PRIOR_MULTIVARIATE_NORMAL) {
        status = plan_multivariate(part, pool, messages);
    }
    return status == MAS_OK ? MAS_OK
                            : mas_fail_within(messages, status, "%s: %s.%s", model->source, list,
                                              part->prior->name);
}

/* Full densities. A prior's own parameters have paths, so they can have priors too. */
static double one_value(const mas_prior *prior, double value)
{
    switch (prior->model) {
    case MAS_PRIOR_NORMAL:
        return mas_normal_nll(value, prior->mean.values[0], prior->sd.values[0]) +
               mas_normal_constant();
    case MAS_PRIOR_LOGNORMAL:
        return mas_normal_nll(log(value), prior->mean_log.values[0], prior->sd_log.values[0]) +
               mas_lognormal_constant(value);
    case MAS_PRIOR_BETA:
        return mas_beta_nll(value, prior->alpha.values[0], prior->beta.values[0]);
    case MAS_PRIOR_GAMMA:
        return mas_gamma_nll(value, prior->shape.values[0], prior->rate.values[0]);
    case MAS_PRIOR_UNIFORM:
        return mas_uniform_nll(value, prior->lower.values[0], prior->upper.values[0]);
    default:
        return value * value;
    }
}

/* SDD 3.2.4.4.3.9. */
double mas_prior_nll(const mas_part *part)
{
    const mas_prior *prior = part->prior;
    double total = 0.0;
    for (size_t i = 0; i < part->value_count; i++) {
        double value = *part->values[i];
        if (prior->model == MAS_PRIOR_MULTIVARIATE_NORMAL) {
            part->scratch[i] = value - prior->means[i];
        } else if (prior->model == MAS_PENALTY_SUM) {
            total += value;
        } else if (prior->model == MAS_PENALTY_DIFFERENCES) {
            total += i == 0 ? 0.0 : one_value(prior, value - *part->values[i - 1]);
        } else {
            total += one_value(prior, value);
        }
    }
    if (prior->model == MAS_PRIOR_MULTIVARIATE_NORMAL) {
        return mas_multivariate_normal_nll(part->scratch, part->factor, part->value_count);
    }
    return prior->model == MAS_PENALTY_SUM ? total * total : total;
}
