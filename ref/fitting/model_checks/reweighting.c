/* Scaling the compositions' sample sizes, and refitting, until they agree with the residuals. */
#include <math.h>

#include "fitting/model_checks/refit.h"

enum {
    MOST_ROUNDS = 50
};

static const double settled_within = 1e-3;

/* What the method would multiply a part's sample sizes by. Its `weight` multiplies them already. */
static double change_of(const mas_model_checks *checks, const mas_part *part, mas_pool *pool)
{
    bool francis = !checks->options.mcallister_ianelli;
    return mas_data_weight(checks->problem->model, part, francis, pool) / part->weight;
}

/* The Dirichlet-multinomial and the logistic-normal have a parameter for this. A variance takes two
 * compositions. */
static bool is_reweighted(const mas_part *part)
{
    size_t whole = 0;
    for (size_t i = 0; i < part->sample_count; i++) {
        whole += part->samples[i].whole;
    }
    return whole >= 2 && part->weight > 0.0 && mas_has_sample_size(part->component) &&
           part->component->likelihood != MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL;
}

static void scale_sample_sizes(const mas_model_checks *checks, const double *multipliers,
                               mas_observations *observations)
{
    const mas_row *rows = checks->problem->observations->table.rows;
    for (size_t i = 0; i < checks->part_count; i++) {
        const mas_part *part = &checks->problem->objective->parts[i];
        for (size_t j = 0; j < part->sample_count && is_reweighted(part); j++) {
            const mas_sample *sample = &part->samples[j];
            for (size_t k = 0; k < sample->count; k++) {
                observations->errors[sample->data[k].row - rows].n = multipliers[i] * sample->n;
            }
        }
    }
}

/* The multipliers that a fit asks for. `now` is NULL for the full fit. */
static mas_status propose(const mas_model_checks *checks, const mas_objective *objective,
                          const double *now, double *next, mas_messages *messages)
{
    mas_pool pool = {0};
    mas_status status = MAS_OK;
    for (size_t i = 0; i < objective->part_count && status == MAS_OK; i++) {
        const mas_part *part = &objective->parts[i];
        if (is_reweighted(part)) {
            next[i] = (now != NULL ? now[i] : 1.0) * change_of(checks, part, &pool);
            status = isfinite(next[i]) && next[i] > 0.0
                         ? MAS_OK
                         : mas_fail(messages, MAS_NOT_CONVERGED,
                                    "the residuals of %s give no finite weight", part->name);
        }
    }
    status = pool.failed ? mas_out_of_memory(messages) : status;
    mas_pool_free(&pool);
    return status;
}

/* A round leaves its proposal as the multipliers of the next. */
static mas_status fit_round(const mas_model_checks *checks, size_t task, mas_attempt *attempt,
                            mas_messages *messages)
{
    mas_refit *round = attempt->refit;
    mas_status status =
        task > 0 ? MAS_OK
                 : propose(checks, checks->problem->objective, NULL, round->multipliers, messages);
    if (status != MAS_OK) {
        return status;
    }
    scale_sample_sizes(checks, round->multipliers, &attempt->observations);
    attempt->options.standard_errors = false;
    status = mas_attempt_fit(checks, attempt, messages);
    return status == MAS_OK ? propose(checks, attempt->problem->objective, round->multipliers,
                                      round[1].multipliers, messages)
                            : status;
}

static bool has_settled(const mas_model_checks *checks, const mas_refit *round)
{
    bool settled = round->converged;
    for (size_t i = 0; i < checks->part_count; i++) {
        double change = round[1].multipliers[i] / round->multipliers[i];
        settled = settled && (isnan(change) || fabs(change - 1.0) < settled_within);
    }
    return settled;
}

mas_status mas_plan_reweighting(mas_model_checks *checks, mas_messages *messages)
{
    checks->of[MAS_REWEIGHTING].count = MOST_ROUNDS + 1;
    for (size_t i = 0; i < checks->part_count; i++) {
        if (is_reweighted(&checks->problem->objective->parts[i])) {
            return MAS_OK;
        }
    }
    return mas_fail(messages, MAS_BAD_INPUT,
                    "expected a multinomial or robust_normal component with two or more whole "
                    "compositions");
}

mas_status mas_make_reweighting(mas_model_checks *checks, mas_messages *messages)
{
    mas_refits *rounds = &checks->of[MAS_REWEIGHTING];
    for (size_t i = 0; i < rounds->count; i++) {
        mas_refit_label(checks, &rounds->refits[i], "reweighting %zu", i + 1);
        rounds->refits[i].multipliers = mas_pool_unknowns(&checks->pool, checks->part_count);
    }
    mas_status status =
        mas_observations_copy(checks->problem->observations, &checks->reweighted, messages);
    size_t made = 0;
    for (;
         made < MOST_ROUNDS && status == MAS_OK && rounds->failed == 0 && !checks->weights_settled;
         made++) {
        status = mas_make_refits(checks, MAS_REWEIGHTING, made, made + 1, fit_round, messages);
        checks->weights_settled = status == MAS_OK && has_settled(checks, &rounds->refits[made]);
    }
    rounds->count = made;
    if (checks->weights_settled) {
        scale_sample_sizes(checks, rounds->refits[made - 1].multipliers, &checks->reweighted);
    }
    return status;
}
